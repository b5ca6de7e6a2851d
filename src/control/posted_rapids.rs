//! Finds the rapids that a post wrote as G1, from the program alone. Only these may stay behind a lower S.

use std::collections::HashMap;
use std::ops::Range;

use foldhash::fast::FixedState;

use super::geometry::Z;
use super::moves::{Height, Move, MoveKind, Origin, Work};
use crate::config::ToolId;

/// On a mill a fast feed is this many mm/min or the machine's top feed, and this many times the tool's usual one.
const FAST_MM_MIN: f64 = 2500.0;
const TIMES_USUAL: u64 = 3;
/// No lathe tool cuts at this many mm a revolution.
const RAPID_MM_REV: f64 = 2.0;
/// People feed through air at this many, and hardly any tool cuts so.
const FAST_MM_REV: f64 = 1.0;

pub(super) fn mark_turning(moves: &mut [Move]) {
    for motion in moves.iter_mut().filter(|motion| motion.work == Work::Turning && motion.kind == MoveKind::Feed) {
        let at_least_diameter = || motion.regime().feed_per_rev(Some(motion.diameters()?[0]));
        let feed = motion.regime().feed_per_rev(None).or_else(at_least_diameter).map_or(0.0, |feed| feed.0);
        (motion.is_fast, motion.is_posted_rapid) = (feed >= FAST_MM_REV, feed >= RAPID_MM_REV);
    }
}

fn is_milling_feed(motion: &Move) -> bool {
    motion.kind == MoveKind::Feed && motion.work == Work::Milling
}

/// The whole mm/min of a milling feed that is fast unless its tool usually feeds nearly so.
#[inline]
fn high_rate(motion: &Move) -> Option<u64> {
    let rate = motion.regime().commanded_mm_per_min(None)?;
    let is_high = rate >= FAST_MM_MIN || motion.modal.top_feed.is_some_and(|top| rate >= top);
    (is_high && motion.origin == Origin::Block && motion.turn == 0.0).then_some(rate as u64)
}

/// What tells the fast feeds of a mill's tool, from one tool change to the next.
pub(super) struct FastFeeds {
    least_rate: u64,
    /// Where the tool slows down to go in, the programmer takes the work to begin.
    clear_level: Option<f64>,
}

impl FastFeeds {
    pub fn mark(&self, moves: &mut [Move]) {
        let is_fast = |motion: &Move| is_milling_feed(motion) && high_rate(motion) >= Some(self.least_rate);
        for motion in moves.iter_mut().filter(|motion| is_fast(motion)) {
            let is_above = |level: f64| {
                let is_flat = motion.arc.is_none_or(|arc| arc.plane.axes()[2] == Z);
                let mut heights = [motion.from[Z], motion.to[Z]].into_iter();
                is_flat && heights.all(|z| z.map_or(motion.height == Height::FromHome, |z| z >= level - 1e-6))
            };
            let is_clear =
                motion.height == Height::AtHome || motion.is_upright() || self.clear_level.is_some_and(is_above);
            (motion.is_fast, motion.is_posted_rapid) = (true, is_clear && !motion.tilted);
        }
    }
}

/// The highest Z at which some feeds start down, and the highest at which they end after going across.
#[derive(Clone, Copy)]
struct Levels([f64; 2]);

impl Default for Levels {
    fn default() -> Self {
        Self([f64::NEG_INFINITY; 2])
    }
}

impl Levels {
    fn raise(&mut self, Self([start, end]): Self) {
        self.0 = [self.0[0].max(start), self.0[1].max(end)];
    }
}

/// Gathers how each tool of a run feeds.
#[derive(Default)]
pub(super) struct Rates {
    found: Vec<(Range<usize>, FastFeeds)>,
    /// The rest is of the tool at work.
    tool: ToolId,
    moves: Range<usize>,
    /// By whole mm/min.
    minutes: HashMap<u64, f64, FixedState>,
    of_high_rates: HashMap<u64, Levels, FixedState>,
    of_slow_feeds: Levels,
}

impl Rates {
    #[inline]
    pub fn add(&mut self, at: usize, motion: &Move) {
        if motion.modal.tool != self.tool {
            *self = Self {
                found: std::mem::take(self).finish(),
                tool: motion.modal.tool,
                moves: at..at,
                ..Self::default()
            };
        }
        self.moves.end = at + 1;
        if !is_milling_feed(motion) {
            return;
        }
        if let Some(rate) = motion.regime().mm_per_min(None) {
            *self.minutes.entry(rate as u64).or_default() += motion.length.unwrap_or(0.0) / rate;
        }
        let start = if motion.descends() { motion.from[Z] } else { None };
        let end = if motion.is_upright() { None } else { motion.to[Z] };
        let levels =
            high_rate(motion).map_or(&mut self.of_slow_feeds, |rate| self.of_high_rates.entry(rate).or_default());
        levels.raise(Levels([start, end].map(|z| z.unwrap_or(f64::NEG_INFINITY))));
    }

    /// The moves of each tool that has fast feeds.
    pub fn finish(mut self) -> Vec<(Range<usize>, FastFeeds)> {
        let least_rate = self.usual_rate().map(|usual| usual.saturating_mul(TIMES_USUAL));
        if let Some(least_rate) = least_rate.filter(|least| self.of_high_rates.keys().any(|rate| rate >= least)) {
            for (_, levels) in self.of_high_rates.iter().filter(|(rate, _)| **rate < least_rate) {
                self.of_slow_feeds.raise(*levels);
            }
            let Levels([start, end]) = self.of_slow_feeds;
            self.found
                .push((self.moves, FastFeeds { least_rate, clear_level: start.is_finite().then(|| start.max(end)) }));
        }
        self.found
    }

    /// The mm/min that the tool feeds at, or slower, for half of its time.
    fn usual_rate(&self) -> Option<u64> {
        let mut minutes: Vec<(&u64, &f64)> = self.minutes.iter().collect();
        minutes.sort_unstable_by_key(|(rate, _)| **rate);
        let mut left = minutes.iter().map(|(_, time)| *time).sum::<f64>() / 2.0;
        for (rate, time) in minutes {
            left -= time;
            if left <= 0.0 && *time > 0.0 {
                return Some(*rate);
            }
        }
        None
    }
}
