//! The file of a fitted law. `docs/calibration.md` gives the format.

use super::fitted::{EXPONENTS, Fit, TERMS};
use super::life::{Band, Law, Process, Trust};
use crate::diagnostic::Error;
use crate::yaml::{self, Entry};

const FORMAT_VERSION: u32 = 1;

impl Law {
    pub fn from_file(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        yaml::read(name, bytes, |root| Ok(read(root)))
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
        let lines: String = keys.into_iter().filter_map(|(key, value)| Some(format!("{key}: {}\n", value?))).collect();
        format!("# A tool-life law from `edgelife fit`, in m/min, mm and minutes. A job names it under `law`.\n{lines}")
    }
}

fn numbers<const N: usize>(entry: Entry, least: f64) -> [f64; N] {
    let found: Vec<f64> = entry.items().iter().map(|item| item.number(least..=1e9).unwrap_or_default()).collect();
    found.try_into().unwrap_or_else(|_| {
        entry.reject(format!("`{}` must be {N} numbers", entry.key), "Write it again with `edgelife fit`.");
        [0.0; N]
    })
}

fn read(root: Entry) -> Law {
    let keys = root.fields();
    keys.need("version").version(FORMAT_VERSION);
    let text = |key| keys.get(key).string().unwrap_or_default();
    let exponent = |key| keys.get(key).number(-10.0..=10.0).unwrap_or(0.0);
    let cells: [f64; TERMS * TERMS] = numbers(keys.need("covariance"), -1e9);
    Law {
        material: text("material"),
        grade: text("grade"),
        process: keys.need("process").choice(Process::NAMES).unwrap_or(Process::Turning),
        x: exponent("x"),
        bands: vec![Band::only(keys.figure("cv", 1e-6..=1e9), exponent("y"))],
        built_up_edge: keys.get("built_up_edge").number(1.0..=1e3),
        feeds: keys.get("feeds").interval(1e-6..=1e6),
        depths: keys.get("depths").interval(1e-6..=1e6),
        fit: Some(Fit {
            speeds: keys.need("speeds").interval(1e-6..=1e6).unwrap_or_default(),
            centre: numbers(keys.need("centre"), 1e-6),
            bend: keys.get("bend").number(-1e3..=0.0).unwrap_or(0.0),
            scatter: keys.figure("scatter", 0.0..=10.0),
            t90: keys.figure("t90", 1.0..=10.0),
            covariance: std::array::from_fn(|row| std::array::from_fn(|column| cells[row * TERMS + column])),
        }),
        ..Law::of_exponent(keys.figure("m", EXPONENTS), Trust::Fitted, text("source"))
    }
}
