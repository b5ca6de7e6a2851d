//! A calculation's figures, as text or JSON, metric or inch.

use serde_json::{Map, Value};

use crate::config::Units;
use crate::diagnostic::printable;
use crate::text::{Quantity, columns, pretty, wrap};

pub(super) struct Answer {
    units: Units,
    /// Each with its JSON key, its label and its unit.
    figures: Vec<(&'static str, &'static str, Value, &'static str)>,
    notes: Vec<String>,
}

impl Answer {
    pub fn new(units: Units) -> Self {
        Self { units, figures: Vec::new(), notes: Vec::new() }
    }

    /// A value that the user gave.
    pub fn metric(&self, quantity: Quantity, value: f64) -> f64 {
        value / quantity.unit(self.units).1
    }

    pub fn give(&mut self, key: &'static str, label: &'static str, quantity: Quantity, metric: impl Into<Option<f64>>) {
        let (unit, factor) = quantity.unit(self.units);
        self.figures.push((key, label, metric.into().map(|value| value * factor).into(), unit));
    }

    pub fn word(&mut self, key: &'static str, label: &'static str, word: impl ToString) {
        self.figures.push((key, label, word.to_string().into(), ""));
    }

    pub fn note(&mut self, note: impl AsRef<str>) {
        self.notes.push(printable(note.as_ref()));
    }

    pub fn to_json(&self) -> String {
        let pairs = self.figures.iter().map(|(key, _, value, _)| (*key, value.clone()));
        let rest =
            [("schema", 1.into()), ("units", self.units.to_string().into()), ("notes", self.notes.clone().into())];
        pretty(&pairs.chain(rest).map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>())
    }

    pub fn to_text(&self) -> String {
        let rows = self.figures.iter().filter_map(|(_, label, value, unit)| {
            let shown = value.as_f64().map(to_four_figures).or(value.as_str().map(str::to_owned))?;
            Some(vec![(*label).to_owned(), shown, (*unit).to_owned()])
        });
        let notes: String = self.notes.iter().map(|note| format!("\n{}", wrap(note, "", ""))).collect();
        format!("{}\n{notes}", columns(&["Figure", "Value", "Unit"], rows, 1..2)).trim_end().to_owned() + "\n"
    }
}

fn to_four_figures(value: f64) -> String {
    format!("{value:.3e}").parse::<f64>().unwrap_or(value).to_string()
}
