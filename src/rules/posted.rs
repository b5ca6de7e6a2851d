//! The posted program as evidence: what a tool takes over a real share of its path, it may take in any roughing cut.

use std::collections::BTreeMap;

use super::{FEED_DRIFT, exceeds};
use crate::config::ToolKey;
use crate::control::{MoveKind, Regime};
use crate::model::Diameter;
use crate::reason::Reason;
use crate::stock::{Certainty, Contact};
use crate::study::{CutPoint, Row, Study};

/// What a tool meets over less of its path than this share may be a corner that it only just survives.
const REAL_SHARE: f64 = 0.1;
/// Turned diameters are told apart in bands of this ratio.
const BAND: f64 = 1.25;

/// The chip, the force, the power and two deflections. A tool whose bending is not modelled has none.
type Figures = [f64; 5];

/// A run, a tool, and a grip on the part: a second setup is often held more lightly.
type Work = (usize, ToolKey, u32);

/// For each band of diameters, the limits that the cuts in it and in the thinner bands show.
/// A thin part bends and chatters, so a cut on a thick one is no evidence for it. A mill has one band.
#[derive(Default)]
pub(super) struct PostedLoads(BTreeMap<(Work, i32), Figures>);

struct Sample {
    band: i32,
    length: f64,
    figures: Figures,
}

fn work_of(row: &Row<'_>) -> Work {
    (row.run, row.key(), row.motion.grip)
}

fn band_of(row: &Row<'_>, at: Option<Diameter>) -> i32 {
    if row.is_mill { 0 } else { at.map_or(0, |at| at.0.max(1.0).log(BAND) as i32) }
}

fn figures(row: &Row<'_>, regime: &Regime, point: CutPoint) -> Option<Figures> {
    let load = row.load(regime, point)?;
    let [if_short, if_long] = row.possible_deflections(regime, point).unwrap_or_default();
    Some([row.chip_thickness(regime, point)?, load.newtons, load.kw, if_short, if_long])
}

/// The greatest value of one figure that the samples reach over `length` of path.
fn reached_over(length: f64, samples: &mut [Sample], figure: usize) -> f64 {
    samples.sort_by(|a, b| b.figures[figure].total_cmp(&a.figures[figure]));
    let mut left = length;
    for sample in samples {
        left -= sample.length;
        if left <= 0.0 {
            return sample.figures[figure];
        }
    }
    0.0
}

impl PostedLoads {
    pub fn of(study: &Study<'_>) -> Self {
        let mut samples: BTreeMap<Work, Vec<Sample>> = BTreeMap::new();
        for row in study.rows().filter(is_evidence) {
            for (length, point) in row.stretches().filter(|(_, point)| !point.assumed) {
                if let Some(figures) = figures(&row, &row.posted(), point) {
                    let sample = Sample { band: band_of(&row, point.at), length, figures };
                    samples.entry(work_of(&row)).or_default().push(sample);
                }
            }
        }
        let mut limits = BTreeMap::new();
        for (work, mut samples) in samples {
            let length = REAL_SHARE * samples.iter().map(|sample| sample.length).sum::<f64>();
            while let Some(band) = samples.iter().map(|sample| sample.band).max() {
                limits.insert((work, band), std::array::from_fn(|figure| reached_over(length, &mut samples, figure)));
                samples.retain(|sample| sample.band < band);
            }
        }
        Self(limits)
    }

    /// To a cut whose feed per revolution is `ratio` times the posted one. A limit that the job states takes the place
    /// of the posted one, and `feed_rise` lifts them all. The speed is left as posted, since its own rules judge that.
    pub fn objection(&self, row: &Row<'_>, ratio: f64) -> Option<Reason> {
        let (tool, work) = (row.tool, work_of(row));
        let regime = row.posted().feed_times(ratio / row.job.most_feed_ratio());
        let states_chip = tool.max_chip.is_some() || tool.max_feed.is_some();
        let states_bending = tool.deflection_limit().is_some();
        let states_force = states_bending || tool.max_force.or(row.job.max_force).is_some();
        let checks = [
            (states_chip, Reason::PostedChip),
            (states_force, Reason::PostedForce),
            (states_force, Reason::PostedForce),
            (states_bending, Reason::PostedBending),
            (states_bending, Reason::PostedBending),
        ];
        row.worst_cases().find_map(|point| {
            let Some(now) = figures(row, &regime, point) else { return Some(Reason::UnknownLoad) };
            let nearest = self.0.range((work, 0)..=(work, band_of(row, point.at))).next_back();
            let limits = nearest.map_or([0.0; 5], |(_, limits)| *limits);
            let is_passed = |at: &usize| !checks[*at].0 && exceeds(now[*at], limits[*at] * (1.0 + FEED_DRIFT));
            (0..checks.len()).find(is_passed).map(|at| checks[at].1)
        })
    }
}

/// A ramp or a plunge loads a cutter along its axis, which says nothing of what it takes from the side.
fn is_evidence(row: &Row<'_>) -> bool {
    let is_proven = row.cut.contact == Contact::Metal && row.cut.certainty == Certainty::Proven;
    is_proven && row.motion.kind == MoveKind::Feed && !(row.is_mill && row.motion.descends())
}
