//! The time of a whole run: feeds, rapids, dwells and tool changes.

use std::collections::BTreeSet;

use super::ramps::Ramps;
use super::sum::Sum;
use crate::config::Machine;
use crate::control::{Move, MoveKind, Regime, RunNotes, X};

#[derive(Default, Clone)]
pub(crate) struct Cycle {
    pub minutes: Sum,
    pub omits: BTreeSet<&'static str>,
}

impl Cycle {
    fn add(&mut self, minutes: Option<f64>, what: &'static str) {
        self.minutes.add(minutes);
        if minutes.is_none() {
            self.omits.insert(what);
        }
    }
}

/// Times a run, one move after another.
pub(crate) struct Clock<'a> {
    machine: &'a Machine,
    cycle: Cycle,
    ramps: Option<Ramps>,
}

impl<'a> Clock<'a> {
    pub fn new(notes: &RunNotes, machine: &'a Machine) -> Self {
        let mut cycle = Cycle { omits: notes.omits.clone(), ..Cycle::default() };
        if notes.tool_changes > 0 {
            cycle.add(machine.tool_change_s.map(|seconds| notes.tool_changes as f64 * seconds / 60.0), "tool changes");
        }
        Self { machine, cycle, ramps: machine.feed.accel_mm_s2.map(Ramps::new) }
    }

    /// Adds a move as it runs at `regime`. Gives its minutes if it is a feed, and they are known.
    pub fn add(&mut self, motion: &Move, regime: &Regime) -> Option<f64> {
        let minutes = minutes_of(motion, regime, self.machine);
        let what = match motion.kind {
            MoveKind::Rapid if self.machine.feed.rapid_mm_min.is_none() => "rapids",
            MoveKind::Rapid => "rapids to and from home",
            MoveKind::Dwell { .. } => "dwells of unknown length",
            _ => "feed moves of unknown length or rate",
        };
        self.cycle.add(minutes, what);
        if let Some(ramps) = &mut self.ramps {
            ramps.add(motion, minutes);
        }
        if motion.is_fed() { minutes } else { None }
    }

    pub fn stop(mut self) -> Cycle {
        if let Some(ramps) = self.ramps {
            self.cycle.minutes.add(Some(ramps.lost_minutes()));
        }
        self.cycle
    }
}

/// With no acceleration.
pub(crate) fn minutes_of(motion: &Move, regime: &Regime, machine: &Machine) -> Option<f64> {
    let minutes = match motion.kind {
        MoveKind::Rapid => rapid_minutes(motion, machine.feed.rapid_mm_min?, machine),
        MoveKind::Dwell { minutes } => minutes,
        _ => motion.feed_minutes(regime),
    };
    minutes.filter(|minutes| minutes.is_finite())
}

/// Each axis runs at its own top rate, so the slowest to arrive sets the time.
fn rapid_minutes(motion: &Move, rate: f64, machine: &Machine) -> Option<f64> {
    let along = |axis: usize| {
        let rate = if axis == X { machine.feed.rapid_x_mm_min.unwrap_or(rate) } else { rate };
        Some((motion.to[axis]? - motion.from[axis]?).abs() / rate)
    };
    let by_axes = (0..3).try_fold(0.0, |longest: f64, axis| Some(longest.max(along(axis)?)));
    by_axes.or(motion.length.map(|length| length / rate))
}
