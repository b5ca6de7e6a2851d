//! A shop's measured lives in, a life law out. `docs/calibration.md` gives the method and its errors.

mod choose;
mod columns;
mod log;
mod regress;
mod text;

use std::sync::Arc;

use choose::{BEND, Form, Variation};
pub(crate) use log::{Selection, read_log};
use regress::{Estimate, Model, Term};
use serde::Serialize;

use crate::diagnostic::Error;
use crate::model::fitted::{EXPONENTS, Fit};
use crate::model::{Band, FeedPerRev, Grade, Law, Material, Process, Trust};

/// Real tests scatter by 0.2 to 0.3. Past the first of these that is worth saying, and past the second there is no law.
const HIGH_SCATTERS: [f64; 2] = [0.5, 0.8];
const NAMES: [&str; 3] = ["speed", "feed", "depth"];

/// One edge.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Record {
    /// Speed, feed and depth. The speed is always there.
    pub at: [Option<f64>; 3],
    pub life_min: f64,
    /// If not, it was pulled early and would have lasted longer.
    pub worn: bool,
}

/// What the catalogue knows of the work that was measured.
pub(crate) struct Handbook {
    pub process: Process,
    pub material: Option<Arc<Material>>,
    pub grade: Option<Arc<Grade>>,
    pub law: Option<Arc<Law>>,
}

impl Handbook {
    /// Of ln T against the logs of speed, feed and depth.
    fn slopes(&self, feed: f64) -> [Option<f64>; 3] {
        let Some(law) = self.law.as_ref().or(self.grade.as_ref().map(|grade| &grade.bare)) else { return [None; 3] };
        [1.0, law.band(FeedPerRev(feed)).y, law.x].map(|exponent| (exponent > 0.0).then(|| -exponent / law.m))
    }
}

#[derive(Debug, Clone, Copy, Serialize)]
struct Exponents<T> {
    m: Option<T>,
    y: Option<T>,
    x: Option<T>,
}

impl<T> From<[Option<T>; 3]> for Exponents<T> {
    fn from([m, y, x]: [Option<T>; 3]) -> Self {
        Self { m, y, x }
    }
}

#[derive(Debug, Clone, Copy, Serialize)]
struct Conditions<T> {
    v_m_min: Option<T>,
    f_mm_rev: Option<T>,
    ap_mm: Option<T>,
}

impl<T> From<[Option<T>; 3]> for Conditions<T> {
    fn from([v_m_min, f_mm_rev, ap_mm]: [Option<T>; 3]) -> Self {
        Self { v_m_min, f_mm_rev, ap_mm }
    }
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
    #[serde(flatten)]
    exponents: Exponents<f64>,
    cv: Option<f64>,
    scatter: f64,
    cross_validated_error: Option<f64>,
    r_squared: Option<f64>,
    records: usize,
    pulled_early: usize,
    /// At 90%.
    intervals: Exponents<[f64; 2]>,
    basis: Exponents<&'static str>,
    range: Conditions<[f64; 2]>,
    /// Life goes as each condition to this power.
    life_exponents: Conditions<f64>,
    hump: Option<Hump>,
    notes: Vec<String>,
    #[serde(skip)]
    law: Option<Law>,
}

/// `source` says where the records come from, and `notes` what was noticed in reading them.
pub(crate) fn fit(
    records: &[Record],
    handbook: &Handbook,
    source: &str,
    mut notes: Vec<String>,
) -> Result<Fitted, Error> {
    let worn = records.iter().filter(|record| record.worn).count();
    if worn == 0 {
        return Err(Error::configuration(
            format!("{source} has no edge that was run until it wore out"),
            "Record at least one, and fit again.",
        ));
    }
    let varied = choose::variations(records);
    let (form, model) = choose::choose(records, handbook, varied);
    let estimate = model.estimate(records);
    let slopes = [1, 2, 3].map(|term| (model.terms[term] != Term::Absent).then_some(estimate.slopes[term]));
    let m = slopes[0].map(|slope| -1.0 / slope).filter(|m| EXPONENTS.contains(m));
    let exponents = [m, slopes[1].zip(m).map(|(slope, m)| -slope * m), slopes[2].zip(m).map(|(slope, m)| -slope * m)];
    let cv = m.map(|m| {
        (m * estimate.slopes[0]).exp()
            * model.centre[0]
            * (1..3).map(|axis| model.centre[axis].powf(exponents[axis].unwrap_or(0.0))).product::<f64>()
    });
    let basis = |axis: usize| match (model.terms[axis + 1], varied[axis]) {
        (Term::Free, _) => "data",
        (_, Variation::Own) => "data and catalogue",
        _ => "catalogue",
    };
    let range = [0, 1, 2].map(|axis| {
        let values = records.iter().filter_map(|record| record.at[axis]).filter(|_| varied[axis] != Variation::Absent);
        values.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    });
    notes.extend(remarks(varied, slopes, m));
    let disagree = "The lives scatter about this law far more than tool life does. Look for a slip, a mix of metals, or a wrong unit.";
    notes.extend((estimate.scatter > HIGH_SCATTERS[0]).then(|| disagree.to_owned()));

    let law = m.zip(cv).zip(range[0]).map(|((m, cv), speeds)| Law {
        material: handbook.material.as_ref().map_or(String::new(), |material| material.names.id.clone()),
        grade: handbook.grade.as_ref().map_or(String::new(), |grade| grade.names.id.clone()),
        process: handbook.process,
        x: exponents[2].unwrap_or(0.0),
        bands: vec![Band { up_to: None, cv, y: exponents[1].unwrap_or(0.0), trust: None }],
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
        ..Law::of_exponent(m, Trust::Fitted, format!("{} of {source}", crate::text::counted(records.len(), "edge")))
    });
    Ok(Fitted {
        schema: 1,
        form,
        exponents: exponents.into(),
        cv: cv.filter(|_| form != Form::Hump),
        scatter: estimate.scatter,
        cross_validated_error: choose::cross_validate(&model, records, false).map(median_error),
        r_squared: r_squared(records, &model, &estimate).filter(|_| worn == records.len() && worn > model.free_terms()),
        records: records.len(),
        pulled_early: records.len() - worn,
        intervals: [0, 1, 2].map(|axis| Some(interval(&estimate, axis, exponents[axis]?))).into(),
        basis: [0, 1, 2].map(|axis| exponents[axis].map(|_| basis(axis))).into(),
        range: range.into(),
        life_exponents: slopes.into(),
        hump: (form == Form::Hump).then(|| hump(&model, &estimate)),
        notes,
        law,
    })
}

impl Fitted {
    /// The text of a law file.
    pub fn to_law(&self) -> Result<String, Error> {
        if self.scatter > HIGH_SCATTERS[1] {
            return Err(Error::configuration(
                format!("these data contradict any law: they scatter by {:.2}", self.scatter),
                "Look for a slip, a mix of metals, or a wrong unit.",
            ));
        }
        let text = self.law.as_ref().and_then(|law| Some(law.to_file(law.fit.as_ref()?)));
        let help = "Check the log for a slip. With one speed only, --grade lends the catalogue's exponent.";
        let text = text.ok_or_else(|| {
            Error::configuration("these data give no law, as they do not show how speed bears on life", help)
        })?;
        let help = "Check the log for a slip, or pass --material and --grade to steady the fit.";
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
                "The {name} does not vary, so nothing is claimed of it. --material and --grade would lend the catalogue's exponent."
            ),
            (Variation::Confounded, None) => format!(
                "The {name} varies only in step with another condition, whose exponent holds the effect of both."
            ),
            (Variation::Own, None) => {
                format!("The {name} varies, but counting it predicts no better, so it is left out.")
            }
            (_, Some(_)) if axis == 0 && m.is_none() => {
                "Life does not fall with speed as Taylor's law has it, so there is no m.".to_owned()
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
