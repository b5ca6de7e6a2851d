//! A program's moves gathered by condition, so that the search does not grow with the program.

use std::collections::BTreeMap;

use super::blocks::Share;
use super::level::Level;
use super::problem::Problem;
use crate::control::{Regime, RunKind};
use crate::model::{Diameter, SurfaceSpeed};
use crate::study::{CutPoint, Edge, Row, Running};
use crate::syntax::WordMap;

/// The width of a bin, as a share of its diameter, feed, depth and width. Each bin keeps its mean diameter and depth.
const DIAMETER_STEP: f64 = 0.03;
const FEED_STEP: f64 = 0.005;
/// For a very long program.
const COARSE_FEED_STEP: f64 = 0.06;
const DEPTH_STEP: f64 = 0.1;
const WIDTH_STEP: f64 = 0.2;
/// A move whose rate changes with its diameter is timed in this many parts.
const PARTS_OF_A_FACE: usize = 16;

/// Stretches of cutting that share their words, tool and conditions.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bin<'a> {
    /// One of its moves, as an index into [`Problem::rows`].
    pub row: usize,
    pub level: Level,
    length: f64,
    pub edge: Edge<'a>,
    point: CutPoint,
    posted_speed: SurfaceSpeed,
}

/// Feed moves, in metal or not, whose time scales alike.
#[derive(Debug, Clone, Copy)]
pub(super) struct Leg {
    pub row: usize,
    pub level: Level,
    posted_minutes: f64,
    at: Option<Diameter>,
}

impl Bin<'_> {
    pub fn run(&self, row: &Row<'_>, regime: &Regime) -> Option<Running> {
        row.running(&self.edge, regime, self.length, self.point)
    }

    pub fn run_as_posted(&self, problem: &Problem<'_>) -> Option<Running> {
        let row = &problem.rows[self.row];
        self.run(row, &row.posted())
    }

    /// The most that makers list for this cut, over its speed as posted.
    pub fn most_listed_ratio(&self) -> Option<f64> {
        Some(self.edge.most_listed_speed(self.point)? / self.posted_speed.0)
    }

    /// The life used, but with no credit for a higher speed unless the curve was measured. Below the knee a catalogue's
    /// law has the path fall with speed, and tests show only that it stops growing.
    pub fn life_used_with_no_gain_from_speed(&self, run: &Running) -> f64 {
        if run.curve.is_measured() || run.speed <= self.posted_speed {
            return run.life_used();
        }
        let path_at_posted_speed = self.posted_speed.0 * run.curve.life(self.posted_speed);
        run.life_used().max(run.minutes * run.speed.0 / path_at_posted_speed)
    }
}

impl Leg {
    pub fn minutes(&self, row: &Row<'_>, regime: &Regime) -> Option<f64> {
        Some(self.posted_minutes * row.posted().mm_per_min(self.at)? / regime.mm_per_min(self.at)?)
    }
}

/// The feed moves of the primary runs. Another run counts only for a word that those skip.
fn counted<'p, 'a>(problem: &'p Problem<'a>) -> impl Iterator<Item = (usize, &'p Row<'a>)> {
    let is_primary = |row: &Row<'_>| row.run_kind == RunKind::Primary;
    let mut primary_words = WordMap::default();
    problem
        .rows
        .iter()
        .filter(|row| row.is_evidence() && is_primary(row))
        .flat_map(Row::words)
        .for_each(|word| _ = primary_words.or_insert(word, ()));
    let is_skipped =
        move |row: &Row<'_>| row.is_evidence() && row.words().any(|word| primary_words.get(word).is_none());
    problem.rows.iter().enumerate().filter(move |(_, row)| row.motion.is_fed() && (is_primary(row) || is_skipped(row)))
}

/// Moves scale alike if they have the same factors. Their feeds are then alike, or one word's.
fn governed_by(problem: &Problem<'_>, index: usize, level: Level) -> impl Ord + use<> {
    let row = &problem.rows[index];
    let (regime, by_block) = (&row.posted(), (level, problem.cap_at(index, level)));
    let factors = regime
        .feed
        .word
        .and_then(|word| problem.free_words.get(word))
        .map(|free_word| (free_word.speed_factor, free_word.feed_factor));
    let feed_step = if problem.is_very_long() { COARSE_FEED_STEP } else { FEED_STEP };
    let feed = regime.feed.value.map(|value| (value.ln() / feed_step).floor() as i32);
    (row.run, regime.speed.word, factors, by_block, regime.feed.mode, feed, regime.clamp.map(f64::to_bits))
}

pub(super) fn cuts<'a>(problem: &Problem<'a>) -> Vec<Bin<'a>> {
    let mut bins = BTreeMap::new();
    for (index, row) in counted(problem).filter(|(_, row)| row.is_evidence()) {
        let Ok(edge) = row.edge() else { continue };
        let shares = || problem.blocks.shares_of(index);
        for ((length, point), share) in row.stretches().flat_map(|stretch| shares().map(move |share| (stretch, share)))
        {
            let (length, level) = (length * share.part, share.level);
            let (Some(at), Some(depth)) = (point.at, edge.depth(point)) else { continue };
            let conditions = (
                (at.0.ln() / DIAMETER_STEP) as i32,
                (depth.ln() / DEPTH_STEP) as i32,
                point.engagement.map(|cut| (cut.width.ln() / WIDTH_STEP) as i32),
            );
            let empty = Bin { row: index, level, length: 0.0, edge, point, posted_speed: SurfaceSpeed(0.0) };
            let bin =
                bins.entry((governed_by(problem, index, level), row.key(), row.cut.kind, conditions)).or_insert(empty);
            bin.length += length;
            let mean = |so_far: f64, next: f64| so_far + (next - so_far) * length / bin.length;
            bin.point.at = bin.point.at.map(|so_far| Diameter(mean(so_far.0, at.0)));
            bin.point.depth = bin.point.depth.map(|so_far| mean(so_far, depth));
        }
    }
    let as_posted = |bin: Bin<'a>| Some(Bin { posted_speed: bin.run_as_posted(problem)?.speed, ..bin });
    bins.into_values().filter(|bin| bin.length > 0.0).filter_map(as_posted).collect()
}

pub(super) fn legs(problem: &Problem<'_>) -> Vec<Leg> {
    let mut legs = BTreeMap::new();
    for (index, row) in counted(problem) {
        let (regime, length) = (&row.posted(), row.amount.timed_mm);
        if row.motion.timed_length().is_none_or(|length| length == 0.0) {
            continue;
        }
        let span = if regime.mm_per_min(None).is_none() { row.entry.span } else { None };
        let parts = if span.is_some_and(|[least, most]| least < most) { PARTS_OF_A_FACE } else { 1 };
        for part in 0..parts {
            let at =
                span.map(|[least, most]| Diameter(least.0 + (most.0 - least.0) * (part as f64 + 0.5) / parts as f64));
            let Some(rate) = regime.mm_per_min(at).filter(|rate| rate.is_finite()) else { continue };
            for Share { level, part } in problem.blocks.shares_of(index) {
                let key = (governed_by(problem, index, level), at.map(|at| (at.0.ln() / DIAMETER_STEP) as i32));
                legs.entry(key).or_insert(Leg { row: index, level, posted_minutes: 0.0, at }).posted_minutes +=
                    part * length / parts as f64 / rate;
            }
        }
    }
    legs.into_values().collect()
}
