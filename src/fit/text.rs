//! A fit, for a terminal.

use super::{Fitted, NAMES};
use crate::diagnostic::printable;
use crate::text::{columns, counted, round, wrap};

impl Fitted {
    pub fn to_text(&self) -> String {
        let pulled = if self.pulled_early == 0 {
            String::new()
        } else {
            format!(", {} of them pulled early", self.pulled_early)
        };
        let mut lines =
            vec![format!("Form: {}, from {}{pulled}.", self.form, counted(self.records, "edge")), self.formula()];
        let (found, within, basis) = (self.exponents, self.intervals, self.basis);
        let exponents =
            [("m", found.m, within.m, basis.m), ("y", found.y, within.y, basis.y), ("x", found.x, within.x, basis.x)];
        let ranges = [(self.range.v_m_min, "m/min"), (self.range.f_mm_rev, "mm/rev"), (self.range.ap_mm, "mm")];
        let span =
            |[low, high]: [f64; 2]| if low == high { round(low) } else { format!("{} to {}", round(low), round(high)) };
        let rows = NAMES.iter().zip(exponents).zip(ranges).filter_map(
            |((name, (letter, value, within, basis)), (range, unit))| {
                let exponent = value.map_or("none".to_owned(), |value| format!("{letter} = {value:.3}"));
                Some(vec![
                    (*name).to_owned(),
                    format!("{} {unit}", span(range?)),
                    exponent,
                    within.map(span).unwrap_or_default(),
                    basis.unwrap_or_default().to_owned(),
                ])
            },
        );
        lines.extend([
            String::new(),
            columns(&["", "Measured over", "Exponent", "90% interval", "From"], rows, 0..0),
            String::new(),
        ]);
        lines.push(format!("Scatter: {:.2}, as the standard deviation of ln T.", self.scatter));
        lines.push(self.cross_validated_error.map_or(
            "There are too few conditions to cross-validate.".to_owned(),
            |error| {
                format!(
                    "Cross-validated error: {:.0}%, the median with one condition left out at a time.",
                    100.0 * error
                )
            },
        ));
        lines.extend(self.notes.iter().map(|note| wrap(&printable(note), "Note: ", "  ")));
        lines.join("\n") + "\n"
    }

    fn formula(&self) -> String {
        let power = |name: &str, exponent: Option<f64>| {
            exponent.map_or(String::new(), |exponent| format!(" * {name}^{exponent:.3}"))
        };
        let others = power("f", self.life_exponents.f_mm_rev) + &power("ap", self.life_exponents.ap_mm);
        match (self.hump, self.cv) {
            (Some(hump), _) => format!(
                "T = {:.4e} * v^{:.3} * e^({:.5} v){others}\nMost minutes at {} m/min, and most parts at {}.",
                hump.a,
                hump.b,
                hump.c,
                round(hump.most_minutes_m_min),
                round(hump.most_path_m_min)
            ),
            (None, Some(cv)) => format!(
                "v{}{}{} = {}",
                power("T", self.exponents.m),
                power("f", self.exponents.y),
                power("ap", self.exponents.x),
                round(cv)
            ),
            (None, None) => format!("T = constant{}{others}", power("v", self.life_exponents.v_m_min)),
        }
    }
}
