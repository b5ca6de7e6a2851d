//! The bar size that a program states for its control's graphics or its setter.

use crate::control::Reading;
use crate::model::Diameter;

/// From `G1901 D42.`, `[BILLET X42 Z82` or a comment such as `(STOCK DIA 42)`.
pub(in crate::stock) fn stated_diameter(reading: &Reading<'_>) -> Option<Diameter> {
    let document = &reading.document;
    let mut texts =
        document.remarks().iter().chain(document.comments()).map(|span| document.show(*span).to_uppercase());
    let size = reading.stated_bar().or_else(|| texts.find_map(|text| diameter_in(&text)))?;
    Some(Diameter(size * reading.units?.mm_each()))
}

fn diameter_in(text: &str) -> Option<f64> {
    let text = text.trim_start_matches(['(', '[', ' ']);
    let (rest, marks): (&str, &[&str]) = match text.strip_prefix("BILLET") {
        Some(rest) => (rest, &["X", "DIA", "D"]),
        None => (
            ["STOCK", "BAR", "BLANK"].iter().find_map(|word| text.strip_prefix(word))?,
            &["DIAMETER", "DIA", "OD", "D", "Ø"],
        ),
    };
    let rest = rest.trim_start_matches([' ', ':', '=', '-']);
    let number = marks.iter().find_map(|mark| rest.strip_prefix(mark))?.trim_start_matches([' ', ':', '=']);
    let number = number.strip_prefix(". ").unwrap_or(number);
    number.split(|c: char| !c.is_ascii_digit() && c != '.').next()?.parse().ok()
}
