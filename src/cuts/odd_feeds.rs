//! The lines of feed moves that the user should look at, whatever the rewrite does.

use super::entry::Entry;
use crate::config::{FeedMode, SpeedMode};
use crate::control::{Move, MoveKind, Origin, Reading, RunKind, Work, Z};
use crate::stock::Certainty;

/// A feed under both of these only rubs. Either alone is normal: for a very large part, or for a very small tool.
const SLOWEST_MM_MIN: f64 = 5.0;
const SLOWEST_MM_REV: f64 = 0.002;
/// Far beyond any turning tool.
const FASTEST_TURNING_MM_REV: f64 = 5.0;
/// Beyond a cutter with many teeth, and beyond what people feed through air that a guessed stock may take for metal.
const FASTEST_MM_REV: f64 = 20.0;

#[derive(Default)]
pub(crate) struct OddFeeds {
    /// Cuts that run to the centre under G96 with no clamp.
    pub unclamped: Vec<u32>,
    /// Moves whose length is not known.
    pub unmeasured: Vec<u32>,
    /// Moves whose F must be a slip, such as one that was meant per revolution or in inches.
    pub too_slow: Vec<u32>,
    /// Cuts whose F per revolution must be a slip too.
    pub too_fast: Vec<u32>,
    /// Moves down on a mill whose spindle is at rest.
    pub without_spindle: Vec<u32>,
}

impl OddFeeds {
    /// `motion` is a fed move of `entry`.
    pub(super) fn note(&mut self, motion: &Move, entry: &Entry, reading: &Reading<'_>) {
        if motion.length.is_none() && reading.runs[entry.run].kind == RunKind::Primary {
            self.unmeasured.push(motion.line);
        }
        if entry.cut.cuts() && turns_centre_unclamped(motion) {
            self.unclamped.push(motion.line);
        }
        if entry.cut.cuts() && is_too_fast(motion, entry) {
            self.too_fast.push(motion.line);
        }
        if motion.kind != MoveKind::Feed || motion.feed.mode != FeedMode::PerMinute {
            return;
        }
        if motion.work.is_modelled() && is_too_slow(motion) {
            self.too_slow.push(motion.line);
        }
        let is_idle = reading.machine.dialect.mill && motion.work == Work::Idle && !motion.is_posted_rapid;
        if is_idle && motion.to[Z].is_some() && motion.descends() {
            self.without_spindle.push(motion.line);
        }
    }
}

fn turns_centre_unclamped(motion: &Move) -> bool {
    let is_unclamped = motion.modal.speed.mode == SpeedMode::Surface && motion.modal.clamp.is_none();
    is_unclamped && motion.work == Work::Turning && motion.diameters().is_some_and(|[least, _]| least.0 < 1.0)
}

fn is_too_slow(motion: &Move) -> bool {
    // The F of a rotary move may be in degrees.
    if motion.turn != 0.0 || motion.feed.value.is_none_or(|mm_min| mm_min >= SLOWEST_MM_MIN) {
        return false;
    }
    let greatest = motion.diameters().map(|[_, greatest]| greatest);
    motion.regime().feed_per_rev(greatest).is_some_and(|feed| feed.0 < SLOWEST_MM_REV)
}

fn is_too_fast(motion: &Move, entry: &Entry) -> bool {
    let surely_cuts = motion.origin != Origin::Block || entry.cut.certainty == Certainty::Proven;
    let fastest = if motion.work == Work::Turning && surely_cuts { FASTEST_TURNING_MM_REV } else { FASTEST_MM_REV };
    motion.kind == MoveKind::Feed && motion.feed.mode == FeedMode::PerRev && motion.feed.value > Some(fastest)
}
