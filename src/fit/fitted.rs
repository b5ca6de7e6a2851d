//! A fit: its figures, and the law that they make.

use serde::{Serialize, Serializer};

use super::choose::{self, BEND, Folds, Form, Variation};
use super::columns::ColumnUsed;
use super::log::Edges;
use super::record::{Handbook, Record};
use super::regress::{Estimate, Model, Term};
use crate::diagnostic::{Error, printable};
use crate::model::fitted::{EXPONENTS, Fit};
use crate::model::{Band, Law, Trust};
use crate::text::{columns, counted, percent, round, series, wrap};

/// Real tests scatter by 0.2 to 0.3. Past the first of these that is worth saying, and past the second there is no law.
const HIGH_SCATTERS: [f64; 2] = [0.5, 0.8];
const NAMES: [&str; 3] = ["speed", "feed", "depth"];
const LETTERS: [&str; 3] = ["m", "y", "x"];
const SUSPECTS: &str = "Look for a typing error, a mix of materials, or a wrong unit.";

/// For speed, feed and depth.
type ByAxis<T> = [Option<T>; 3];

fn as_exponents<S: Serializer>(values: &ByAxis<impl Serialize>, to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(LETTERS.iter().zip(values))
}

fn as_conditions<S: Serializer>(values: &ByAxis<impl Serialize>, to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(["v_m_min", "f_mm_rev", "ap_mm"].iter().zip(values))
}

/// T = a·v^b·e^(cv), at a feed and a depth of 1.
#[derive(Debug, Clone, Copy, Serialize)]
struct Hump {
    a: f64,
    b: f64,
    c: f64,
    most_minutes_m_min: f64,
    most_path_m_min: f64,
}

/// A fit, as its JSON report. An exponent that nothing supports is `None`.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Fitted {
    schema: u32,
    form: Form,
    #[serde(flatten, serialize_with = "as_exponents")]
    exponents: ByAxis<f64>,
    cv: Option<f64>,
    scatter: f64,
    cross_validated_error: Option<f64>,
    r_squared: Option<f64>,
    records: usize,
    pulled_early: usize,
    /// At 90%.
    #[serde(serialize_with = "as_exponents")]
    intervals: ByAxis<[f64; 2]>,
    #[serde(serialize_with = "as_exponents")]
    basis: ByAxis<&'static str>,
    #[serde(serialize_with = "as_conditions")]
    range: ByAxis<[f64; 2]>,
    /// Life goes as each condition to this power.
    #[serde(serialize_with = "as_conditions")]
    life_exponents: ByAxis<f64>,
    hump: Option<Hump>,
    /// Of a log. A ledger has none.
    columns: Vec<ColumnUsed>,
    notes: Vec<String>,
    #[serde(skip)]
    law: Option<Law>,
}

/// `source` says where the edges come from.
pub(crate) fn fit(edges: Edges, handbook: &Handbook, source: &str) -> Result<Fitted, Error> {
    let Edges { records, columns, mut notes } = edges;
    let records = records.as_slice();
    let worn = records.iter().filter(|record| record.worn).count();
    if worn == 0 {
        let message = format!("{source} has no edge that was run until it wore out");
        return Err(Error::configuration(message, "Record at least one, and fit again."));
    }
    let varied = choose::variations(records);
    let (form, model) = choose::choose(records, handbook, varied);
    let estimate = model.estimate(records);
    let slopes = [1, 2, 3].map(|term| (model.terms[term] != Term::Absent).then_some(estimate.slopes[term]));
    let m = slopes[0].map(|slope| -1.0 / slope).filter(|m| EXPONENTS.contains(m));
    let exponents = [m, slopes[1].zip(m).map(|(slope, m)| -slope * m), slopes[2].zip(m).map(|(slope, m)| -slope * m)];
    let by_chip: f64 = (1..3).map(|axis| model.centre[axis].powf(exponents[axis].unwrap_or(0.0))).product();
    let cv = m.map(|m| (m * estimate.slopes[0]).exp() * model.centre[0] * by_chip);
    let basis = |axis: usize| match (model.terms[axis + 1], varied[axis]) {
        (Term::Free, _) => "data",
        (_, Variation::Own) => "data and catalogue",
        _ => "catalogue",
    };
    let range = [0, 1, 2].map(|axis| {
        let values: Vec<f64> = records.iter().map(|record| record.at[axis]).collect::<Option<_>>()?;
        values.into_iter().map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    });
    notes.extend(remarks(varied, slopes, m));
    if estimate.scatter > HIGH_SCATTERS[0] {
        notes.push(format!("These lives scatter much more than is normal for tool life. {SUSPECTS}"));
    }

    let law = m.zip(cv).zip(range[0]).map(|((m, cv), speeds)| Law {
        material: handbook.material.as_ref().map_or(String::new(), |material| material.names.id.clone()),
        grade: handbook.grade.as_ref().map_or(String::new(), |grade| grade.names.id.clone()),
        process: handbook.process,
        x: exponents[2].unwrap_or(0.0),
        bands: vec![Band::only(cv, exponents[1].unwrap_or(0.0))],
        built_up_edge: handbook.law.as_ref().and_then(|law| law.built_up_edge),
        feeds: range[1],
        depths: range[2],
        fit: Some(Fit {
            speeds,
            centre: model.centre,
            bend: estimate.slopes[BEND],
            scatter: estimate.scatter,
            t90: estimate.t90(),
            covariance: estimate.covariance,
        }),
        ..Law::of_exponent(m, Trust::Fitted, format!("{} of {source}", counted(records.len(), "edge")))
    });
    Ok(Fitted {
        schema: 1,
        form,
        exponents,
        cv: if form == Form::Hump { None } else { cv },
        scatter: estimate.scatter,
        cross_validated_error: choose::cross_validate(&model, records, Folds::ByCondition).map(median_error),
        r_squared: r_squared(records, &model, &estimate),
        records: records.len(),
        pulled_early: records.len() - worn,
        intervals: [0, 1, 2].map(|axis| Some(interval(&estimate, axis, exponents[axis]?))),
        basis: [0, 1, 2].map(|axis| exponents[axis].and(Some(basis(axis)))),
        range,
        life_exponents: slopes,
        hump: (form == Form::Hump).then(|| hump(&model, &estimate)),
        columns,
        notes,
        law,
    })
}

impl Fitted {
    pub fn to_text(&self) -> String {
        let pulled = if self.pulled_early > 0 {
            format!(", {} of them removed early", self.pulled_early)
        } else {
            String::new()
        };
        let span =
            |[low, high]: [f64; 2]| if low == high { round(low) } else { format!("{} to {}", round(low), round(high)) };
        let row = |axis: usize| {
            Some(vec![
                NAMES[axis].to_owned(),
                format!("{} {}", span(self.range[axis]?), ["m/min", "mm/rev", "mm"][axis]),
                self.exponents[axis].map_or("none".to_owned(), |value| format!("{} = {value:.3}", LETTERS[axis])),
                self.intervals[axis].map(span).unwrap_or_default(),
                self.basis[axis].unwrap_or_default().to_owned(),
            ])
        };
        let table = columns(&["", "Measured range", "Exponent", "90% interval", "From"], (0..3).filter_map(row), 0..0);
        let error = match self.cross_validated_error.map(percent) {
            Some(error) => format!(
                "Cross-validated error: {error}. This is the typical (median) error when the law predicts a cutting condition that was left out of the fit."
            ),
            None => "There are too few different cutting conditions to test the law's predictions.".to_owned(),
        };
        let form = format!("Form: {}, from {}{pulled}.", self.form, counted(self.records, "edge"));
        let scatter = format!(
            "Scatter: {:.2}. This is how much the lives differ from the law (the standard deviation of ln T). 0.1 is about 10%, and up to 0.3 is usual.",
            self.scatter
        );
        let [scatter, error] = [scatter, error].map(|text| wrap(&text, "", "  "));
        let notes: String = self.notes.iter().map(|note| wrap(&printable(note), "Note: ", "  ") + "\n").collect();
        format!("{form}\n{}\n\n{table}\n\n{scatter}\n{error}\n{}{notes}", self.formula(), self.columns_read())
    }

    fn columns_read(&self) -> String {
        let line = |ColumnUsed { quantity, column, heading, units, unit_assumed }: &ColumnUsed| {
            let unit = if units.is_empty() { String::new() } else { format!(", in {}", series(units)) };
            let doubt = if *unit_assumed { " (assumed)" } else { "" };
            printable(&format!("Read: {quantity} from column {column}, `{heading}`{unit}{doubt}.")) + "\n"
        };
        self.columns.iter().map(line).collect()
    }

    fn formula(&self) -> String {
        let powers = |names: &[&str], exponents: &[Option<f64>]| -> String {
            names
                .iter()
                .zip(exponents)
                .filter_map(|(name, exponent)| Some(format!(" * {name}^{:.3}", (*exponent)?)))
                .collect()
        };
        match (self.hump, self.cv) {
            (Some(Hump { a, b, c, most_minutes_m_min, most_path_m_min }), _) => format!(
                "T = {a:.4e} * v^{b:.3} * e^({c:.5} v){}\nAn edge lasts the most minutes at {} m/min, and makes the most parts at {} m/min.",
                powers(&["f", "ap"], &self.life_exponents[1..]),
                round(most_minutes_m_min),
                round(most_path_m_min)
            ),
            (None, Some(cv)) => format!("v{} = {}", powers(&["T", "f", "ap"], &self.exponents), round(cv)),
            (None, None) => format!("T = constant{}", powers(&["v", "f", "ap"], &self.life_exponents)),
        }
    }

    /// The text of a law file.
    pub fn to_law(&self) -> Result<String, Error> {
        if self.scatter > HIGH_SCATTERS[1] {
            let message = format!("no law fits these data: their scatter is {:.2}", self.scatter);
            return Err(Error::configuration(message, SUSPECTS));
        }
        let Some(law @ Law { fit: Some(fit), .. }) = &self.law else {
            let message = "these data give no law, because they do not show how speed affects life";
            let help = "Check the log for typing errors. If it has only one speed, add --grade to use the catalogue's exponent.";
            return Err(Error::configuration(message, help));
        };
        let text = law.to_file(fit);
        let help =
            "Check the log for typing errors, or add --material and --grade so that the catalogue supports the fit.";
        Law::from_file("the law", text.as_bytes())
            .map_err(|error| Error::configuration(format!("these data give no usable law: {error}"), help))?;
        Ok(text)
    }
}

fn remarks(varied: [Variation; 3], slopes: [Option<f64>; 3], m: Option<f64>) -> Vec<String> {
    let remark = |axis: usize| {
        let name = NAMES[axis];
        Some(match (varied[axis], slopes[axis]) {
            (Variation::Constant, None) => format!(
                "The {name} does not vary, so its effect on life is not known. Add --material and --grade to use the catalogue's exponent."
            ),
            (Variation::Confounded, None) => format!(
                "The {name} varies only together with another condition. The exponent of that condition includes both effects."
            ),
            (Variation::Own, None) => {
                format!("The {name} varies, but it does not improve the predictions, so the law does not use it.")
            }
            (_, Some(_)) if axis == 0 && m.is_none() => {
                "Life does not fall with speed as Taylor's law expects, so there is no exponent m.".to_owned()
            }
            (_, Some(slope)) if axis > 0 && slope > 0.0 => {
                format!("Life rises with {name} in these data, which is unusual. Check the log.")
            }
            _ => return None,
        })
    };
    (0..3).filter_map(remark).collect()
}

/// m is −1 over the slope for speed, and y and x are ratios of slopes; their errors follow to first order.
fn interval(estimate: &Estimate, axis: usize, value: f64) -> [f64; 2] {
    let (term, cell) = (axis + 1, |row: usize, column: usize| estimate.covariance[row][column]);
    let own = if axis == 0 { 0.0 } else { cell(term, term) - 2.0 * value * cell(1, term) };
    let reach = estimate.t90() * (own + value * value * cell(1, 1)).max(0.0).sqrt() / estimate.slopes[1].abs();
    [value - reach, value + reach]
}

fn median_error(errors: Vec<f64>) -> f64 {
    let mut shares: Vec<f64> = errors.into_iter().map(|error| error.exp_m1().abs()).collect();
    shares.sort_by(f64::total_cmp);
    (shares[(shares.len() - 1) / 2] + shares[shares.len() / 2]) / 2.0
}

fn r_squared(records: &[Record], model: &Model, estimate: &Estimate) -> Option<f64> {
    if records.iter().any(|record| !record.worn) || records.len() <= model.free_terms() {
        return None;
    }
    let mean = records.iter().map(|record| record.life_min.ln()).sum::<f64>() / records.len() as f64;
    let squares = |from: &dyn Fn(&Record) -> f64| {
        records.iter().map(|record| (record.life_min.ln() - from(record)).powi(2)).sum::<f64>()
    };
    Some(1.0 - squares(&|record| model.predict(estimate, record)) / squares(&|_| mean))
        .filter(|share| share.is_finite())
}

fn hump(model: &Model, estimate: &Estimate) -> Hump {
    let ([level, slope, by_feed, by_depth, bend], [speed, feed, depth]) = (estimate.slopes, model.centre);
    let (b, c) = (slope - bend, bend / speed);
    let a = (level - bend - b * speed.ln() - by_feed * feed.ln() - by_depth * depth.ln()).exp();
    Hump { a, b, c, most_minutes_m_min: -b / c, most_path_m_min: -(b + 1.0) / c }
}
