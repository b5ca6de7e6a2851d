//! Which exponents the data can give, and which form of law predicts them best.

use std::collections::{BTreeMap, BTreeSet};

use super::record::{Handbook, Record};
use super::regress::{Estimate, Model, Term};
use crate::model::fitted::{EXPONENTS, TERMS};
use crate::yaml::named;

/// A condition that varies by less than this deviation of its log, apart from the others, gives no exponent.
const LEAST_VARIATION: f64 = 0.02;
/// How far a catalogue's slopes for speed, feed and depth are doubted, as shares of them, and at least.
const DOUBTS: [f64; 3] = [0.25, 0.5, 0.5];
const LEAST_DOUBT: f64 = 0.3;
const MOST_FOLDS: usize = 50;
/// Another form must cut the extended law's cross-validated squared error by this share to replace it.
const WORTH_CHANGING: f64 = 0.1;
pub(super) const BEND: usize = 4;

named! {
    Form {
        Taylor = "taylor",
        Extended = "extended-taylor",
        Hump = "hump",
    }
}

/// Whether the data vary speed, feed and depth.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Variation {
    Absent,
    Constant,
    /// Only in step with an earlier one.
    Confounded,
    Own,
}

pub(super) fn variations(records: &[Record]) -> [Variation; 3] {
    let worn: Vec<&Record> = records.iter().filter(|record| record.worn).collect();
    let mean = |values: &mut dyn Iterator<Item = f64>| values.sum::<f64>() / worn.len() as f64;
    let mut earlier: Vec<Vec<f64>> = vec![vec![1.0; worn.len()]];
    [0, 1, 2].map(|axis| {
        if records.iter().any(|record| record.at[axis].is_none()) {
            return Variation::Absent;
        }
        let mut rest: Vec<f64> = worn.iter().filter_map(|record| record.at[axis]).map(f64::ln).collect();
        for (at, other) in earlier.iter().enumerate() {
            let along = mean(&mut rest.iter().zip(other).map(|(a, b)| a * b)) / mean(&mut other.iter().map(|b| b * b));
            rest = rest.iter().zip(other).map(|(a, b)| a - along * b).collect();
            if mean(&mut rest.iter().map(|a| a * a)).sqrt() < LEAST_VARIATION {
                return if at == 0 { Variation::Constant } else { Variation::Confounded };
            }
        }
        earlier.push(rest);
        Variation::Own
    })
}

/// What is left out at a time.
#[derive(Clone, Copy)]
pub(super) enum Folds {
    ByCondition,
    ByRecord,
}

/// The error in ln T of each worn edge, predicted from the other folds. `None` if those are too few.
pub(super) fn cross_validate(model: &Model, records: &[Record], folds: Folds) -> Option<Vec<f64>> {
    let (mut conditions, mut dealt) = (BTreeMap::new(), Vec::new());
    for (at, record) in records.iter().enumerate() {
        let (key, next) = (record.at.map(|value| Some((value?.ln() * 200.0).round() as i64)), conditions.len());
        let fold = match folds {
            Folds::ByCondition => *conditions.entry(key).or_insert(next),
            Folds::ByRecord => at,
        };
        dealt.push((fold % MOST_FOLDS, *record));
    }
    let tested: BTreeSet<usize> = dealt.iter().filter(|(_, record)| record.worn).map(|(fold, _)| *fold).collect();
    let errors = |&fold: &usize| {
        let others: Vec<Record> = dealt.iter().filter(|(of, _)| *of != fold).map(|(_, record)| *record).collect();
        let estimate = model.estimate(&others);
        let own = dealt.iter().filter(move |(of, record)| *of == fold && record.worn);
        own.map(move |(_, record)| model.predict(&estimate, record) - record.life_min.ln())
    };
    (tested.len() > model.free_terms()).then(|| tested.iter().flat_map(errors).collect())
}

pub(super) fn choose(records: &[Record], handbook: &Handbook, varied: [Variation; 3]) -> (Form, Model) {
    let values = |axis: usize| records.iter().filter_map(move |record| record.at[axis]);
    let centre = [0, 1, 2].map(|axis| (values(axis).map(f64::ln).sum::<f64>() / records.len() as f64).exp());
    let (mut extended, slopes) = (Model { terms: [Term::Absent; TERMS], centre }, handbook.slopes(centre[1]));
    extended.terms[0] = Term::Free;
    for axis in 0..3 {
        extended.terms[axis + 1] = match (varied[axis], slopes[axis]) {
            (Variation::Absent, _) => Term::Absent,
            (_, Some(mean)) => Term::Leaning { mean, deviation: (DOUBTS[axis] * mean.abs()).max(LEAST_DOUBT) },
            (Variation::Own, None) => Term::Free,
            _ => Term::Absent,
        };
    }
    let mut taylor = extended;
    for term in taylor.terms[2..4].iter_mut().filter(|term| **term == Term::Free) {
        *term = Term::Absent;
    }
    // The hump's slope is taken at the top speed, where it is most like Taylor's.
    let mut hump = Model { centre: [values(0).fold(0.0, f64::max), centre[1], centre[2]], ..extended };
    (hump.terms[1], hump.terms[BEND]) = (Term::Free, Term::Free);

    let slowest = values(0).fold(f64::INFINITY, f64::min);
    let has_hump = varied[0] == Variation::Own && shows_hump(&hump.estimate(records), slowest / hump.centre[0]);
    let has_few_conditions = has_hump && cross_validate(&hump, records, Folds::ByCondition).is_none();
    let folds = if has_few_conditions { Folds::ByRecord } else { Folds::ByCondition };
    let error = |model: &Model| Some(cross_validate(model, records, folds)?.iter().map(|by| by * by).sum::<f64>());
    let to_beat = error(&extended).map(|error| error * (1.0 - WORTH_CHANGING));
    let rivals = [(taylor != extended && varied[0] == Variation::Own).then_some(taylor), has_hump.then_some(hump)];
    let rivals = rivals.into_iter().flatten().filter_map(|model| Some((error(&model)?, model)));
    let best = rivals.filter(|(error, _)| to_beat.is_some_and(|most| *error < most)).min_by(|a, b| a.0.total_cmp(&b.0));
    let model = best.map_or(extended, |(_, model)| model);
    let form = match model.terms {
        [.., Term::Free] => Form::Hump,
        [_, _, Term::Absent, Term::Absent, _] => Form::Taylor,
        _ => Form::Extended,
    };
    (form, model)
}

/// Whether the bend is beyond doubt, and the most path lies within the speeds. `slowest` is a share of the top one.
fn shows_hump(estimate: &Estimate, slowest: f64) -> bool {
    let (slope, bend) = (estimate.slopes[1], estimate.slopes[BEND]);
    let is_sure = bend + estimate.t90() * estimate.covariance[BEND][BEND].sqrt() < -1e-3;
    is_sure && EXPONENTS.contains(&(-1.0 / slope)) && 1.0 - (slope + 1.0) / bend > slowest
}
