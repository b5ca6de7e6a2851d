//! A law fitted to a shop's own measurements, and its file. `docs/calibration.md` gives the format.

use super::catalogue::Trust;
use super::life::{Band, Law, Process};
use super::units::{Chip, SurfaceSpeed};
use crate::diagnostic::Error;
use crate::yaml::{self, Entry, Fields};

const FORMAT_VERSION: u32 = 1;
/// Outside these, a fit shows noise and not Taylor's law.
pub(crate) const EXPONENTS: std::ops::RangeInclusive<f64> = 0.02..=0.95;
/// ln T is a sum of this many terms: a constant, speed, feed, depth and the bend.
pub(crate) const TERMS: usize = 5;

/// What a fit adds to Taylor's law.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Fit {
    pub speeds: [f64; 2],
    /// The speed, feed and depth that the terms are measured from.
    pub centre: [f64; 3],
    /// Below zero where the data show a hump. m then holds at the centre's speed only.
    pub bend: f64,
    /// The standard deviation of ln T.
    pub scatter: f64,
    /// Student's t for a 90% range.
    pub t90: f64,
    pub covariance: [[f64; TERMS]; TERMS],
}

/// The terms at a speed, feed and depth. With the last, T = a·v^b·e^(cv).
pub(crate) fn terms(centre: [f64; 3], at: [f64; 3]) -> [f64; TERMS] {
    let [speed, feed, depth] = [0, 1, 2].map(|axis| at[axis] / centre[axis]);
    [1.0, speed.ln(), feed.ln(), depth.ln(), speed - 1.0 - speed.ln()]
}

impl Fit {
    /// Whether lives were measured at several speeds.
    pub fn spans_speeds(&self) -> bool {
        self.speeds[1] >= 1.05 * self.speeds[0]
    }

    pub fn covers(&self, speed: SurfaceSpeed) -> bool {
        (0.99 * self.speeds[0]..=1.01 * self.speeds[1]).contains(&speed.0)
    }

    /// Nine edges in ten last between the law's life over this factor and times it.
    pub fn spread(&self, speed: SurfaceSpeed, chip: Chip) -> f64 {
        let at = terms(self.centre, [speed.0.max(1.0), chip.feed.0.max(1e-3), chip.depth_mm.max(1e-2)]);
        let across = |row: &[f64; TERMS]| row.iter().zip(at).map(|(cell, term)| cell * term).sum::<f64>();
        let of_law: f64 = self.covariance.iter().zip(at).map(|(row, term)| across(row) * term).sum();
        (self.t90 * (self.scatter.powi(2) + of_law.max(0.0)).sqrt()).min(10.0).exp()
    }
}

impl Law {
    pub fn from_file(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let incomplete =
            || Error::configuration(format!("{name} is not a whole law"), "Write it again with `edgelife fit`.");
        yaml::read(name, bytes, read)?.ok_or_else(incomplete)
    }

    pub fn to_file(&self, fit: &Fit) -> String {
        let short = |value: f64| format!("{value:.6e}").parse::<f64>().unwrap_or(value).to_string();
        let list = |values: &[f64]| format!("[{}]", values.iter().copied().map(short).collect::<Vec<_>>().join(", "));
        let quoted = |text: &str| (!text.is_empty()).then(|| serde_json::Value::from(text).to_string());
        let keys = [
            ("version", Some(FORMAT_VERSION.to_string())),
            ("source", quoted(&self.source)),
            ("process", Some(self.process.to_string())),
            ("material", quoted(&self.material)),
            ("grade", quoted(&self.grade)),
            ("cv", Some(short(self.bands[0].cv))),
            ("m", Some(short(self.m))),
            ("y", Some(short(self.bands[0].y))),
            ("x", Some(short(self.x))),
            ("bend", Some(short(fit.bend))),
            ("built_up_edge", self.built_up_edge.map(short)),
            ("speeds", Some(list(&fit.speeds))),
            ("feeds", self.feeds.map(|range| list(&range))),
            ("depths", self.depths.map(|range| list(&range))),
            ("centre", Some(list(&fit.centre))),
            ("scatter", Some(short(fit.scatter))),
            ("t90", Some(short(fit.t90))),
            ("covariance", Some(list(fit.covariance.as_flattened()))),
        ];
        let lines = keys.into_iter().filter_map(|(key, value)| Some(format!("{key}: {}\n", value?)));
        format!(
            "# A tool-life law from `edgelife fit`, in m/min, mm and minutes. A job names it under `law`.\n{}",
            lines.collect::<String>()
        )
    }
}

fn numbers<const N: usize>(fields: &Fields<'_>, key: &str, least: f64) -> Option<[f64; N]> {
    let entry = fields.need(key)?;
    let found: Vec<f64> = entry.items().into_iter().map(|item| item.number(least..=1e9)).collect::<Option<_>>()?;
    found
        .try_into()
        .map_err(|_| entry.reject(format!("`{key}` must be {N} numbers"), "Write it again with `edgelife fit`."))
        .ok()
}

fn read(root: Entry<'_>) -> Option<Law> {
    let fields = root.record(&[
        "version",
        "source",
        "process",
        "material",
        "grade",
        "cv",
        "m",
        "y",
        "x",
        "bend",
        "built_up_edge",
        "speeds",
        "feeds",
        "depths",
        "centre",
        "scatter",
        "t90",
        "covariance",
    ]);
    fields.need("version")?.version(FORMAT_VERSION);
    let text = |key: &str| fields.get(key).and_then(Entry::text).unwrap_or_default().to_owned();
    let range = |entry: Entry<'_>| entry.interval(1e-6..=1e6).map(|range| [*range.start(), *range.end()]);
    let cells = numbers::<{ TERMS * TERMS }>(&fields, "covariance", -1e9)?;
    let fit = Fit {
        speeds: range(fields.need("speeds")?)?,
        centre: numbers(&fields, "centre", 1e-6)?,
        bend: fields.number("bend", -1e3..=0.0).unwrap_or(0.0),
        scatter: fields.need("scatter")?.number(0.0..=10.0)?,
        t90: fields.need("t90")?.number(1.0..=10.0)?,
        covariance: std::array::from_fn(|row| std::array::from_fn(|column| cells[row * TERMS + column])),
    };
    let (cv, y) = (fields.need("cv")?.number(1e-6..=1e9)?, fields.number("y", -10.0..=10.0).unwrap_or(0.0));
    Some(Law {
        material: text("material"),
        grade: text("grade"),
        process: fields.need("process")?.choice(Process::NAMES)?,
        x: fields.number("x", -10.0..=10.0).unwrap_or(0.0),
        bands: vec![Band { up_to: None, cv, y, trust: None }],
        built_up_edge: fields.number("built_up_edge", 1.0..=1e3),
        feeds: fields.get("feeds").and_then(range),
        depths: fields.get("depths").and_then(range),
        fit: Some(fit),
        ..Law::of_exponent(fields.need("m")?.number(EXPONENTS)?, Trust::Fitted, text("source"))
    })
}
