//! A program's moves gathered by condition, so that the search does not grow with the program.

use std::collections::BTreeMap;

use super::problem::Problem;
use crate::control::{Regime, RunKind};
use crate::model::Diameter;
use crate::study::{Bite, Edge, Running, Site};
use crate::syntax::WordMap;

/// The width of a bin, as a share of its diameter, feed, depth and width. Each bin keeps its mean diameter and depth.
const DIAMETER_STEP: f64 = 0.03;
const FEED_STEP: f64 = 0.005;
const DEPTH_STEP: f64 = 0.1;
const WIDTH_STEP: f64 = 0.2;
/// A move whose rate changes with its diameter is timed in this many parts.
const PARTS_OF_A_FACE: usize = 16;

/// Stretches of cutting that share their words, tool and conditions.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bin<'a> {
    /// One of its moves, as an index into [`Problem::sites`].
    pub site: usize,
    length: f64,
    edge: Edge<'a>,
    bite: Bite,
}

/// Feed moves, in metal or not, whose time scales alike.
#[derive(Debug, Clone, Copy)]
pub(super) struct Leg {
    pub site: usize,
    posted_minutes: f64,
    at: Option<Diameter>,
}

impl Bin<'_> {
    pub fn run(&self, site: &Site<'_>, regime: &Regime) -> Option<Running> {
        site.running(&self.edge, regime, self.length, self.bite)
    }
}

impl Leg {
    pub fn minutes(&self, site: &Site<'_>, regime: &Regime) -> Option<f64> {
        Some(self.posted_minutes * site.step.regime().mm_per_min(self.at)? / regime.mm_per_min(self.at)?)
    }
}

/// The feed moves of the primary runs. Another run counts only for a word that those skip.
fn counted<'p, 'a>(problem: &'p Problem<'a>) -> impl Iterator<Item = (usize, &'p Site<'a>)> {
    let is_primary = |site: &Site<'_>| site.run_kind == RunKind::Primary;
    let mut primary_words = WordMap::default();
    problem
        .sites
        .iter()
        .filter(|site| site.is_evidence() && is_primary(site))
        .flat_map(Site::words)
        .for_each(|word| _ = primary_words.or_insert(word, ()));
    let is_skipped =
        move |site: &Site<'_>| site.is_evidence() && site.words().any(|word| primary_words.get(word).is_none());
    problem
        .sites
        .iter()
        .enumerate()
        .filter(move |(_, site)| site.step.is_fed() && (is_primary(site) || is_skipped(site)))
}

/// Moves scale alike if they have the same factors. Their feeds are then alike, or one word's.
fn governed_by(problem: &Problem<'_>, site: &Site<'_>) -> impl Ord + use<> {
    let regime = &site.step.regime();
    let factors = regime
        .feed
        .word
        .and_then(|word| problem.free_words.get(word))
        .map(|free_word| (free_word.speed_factor, free_word.feed_factor));
    let feed = regime.feed.value.map(|value| (value.ln() / FEED_STEP).floor() as i32);
    (site.run, regime.speed.word, factors, regime.feed.mode, feed, regime.clamp.map(f64::to_bits))
}

pub(super) fn cuts<'a>(problem: &Problem<'a>) -> Vec<Bin<'a>> {
    let mut bins = BTreeMap::new();
    for (index, site) in counted(problem).filter(|(_, site)| site.is_evidence()) {
        let Ok(edge) = site.edge() else { continue };
        for (length, bite) in site.stretches() {
            let (Some(at), Some(depth)) = (bite.at, edge.depth(bite)) else { continue };
            let conditions = (
                (at.0.ln() / DIAMETER_STEP) as i32,
                (depth.ln() / DEPTH_STEP) as i32,
                bite.engagement.map(|cut| (cut.width.ln() / WIDTH_STEP) as i32),
            );
            let empty = Bin { site: index, length: 0.0, edge, bite };
            let bin = bins.entry((governed_by(problem, site), site.key(), site.cut.kind, conditions)).or_insert(empty);
            bin.length += length;
            let mean = |so_far: f64, next: f64| so_far + (next - so_far) * length / bin.length;
            bin.bite.at = bin.bite.at.map(|so_far| Diameter(mean(so_far.0, at.0)));
            bin.bite.depth = bin.bite.depth.map(|so_far| mean(so_far, depth));
        }
    }
    let can_run = |bin: &Bin| bin.run(&problem.sites[bin.site], &problem.sites[bin.site].step.regime()).is_some();
    bins.into_values().filter(|bin| bin.length > 0.0 && can_run(bin)).collect()
}

pub(super) fn legs(problem: &Problem<'_>) -> Vec<Leg> {
    let mut legs = BTreeMap::new();
    for (index, site) in counted(problem) {
        let (regime, Some(length)) = (&site.step.regime(), site.step.timed_length()) else { continue };
        let span = site.step.diameters().filter(|_| regime.mm_per_min(None).is_none());
        let parts = if span.is_some_and(|[least, most]| least < most) { PARTS_OF_A_FACE } else { 1 };
        for part in 0..parts {
            let at =
                span.map(|[least, most]| Diameter(least.0 + (most.0 - least.0) * (part as f64 + 0.5) / parts as f64));
            let Some(rate) = regime.mm_per_min(at).filter(|rate| rate.is_finite()) else { continue };
            let key = (governed_by(problem, site), at.map(|at| (at.0.ln() / DIAMETER_STEP) as i32));
            legs.entry(key).or_insert(Leg { site: index, posted_minutes: 0.0, at }).posted_minutes +=
                length / parts as f64 / rate;
        }
    }
    legs.into_values().collect()
}
