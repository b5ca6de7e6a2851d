//! The air feed. The floor cannot see what is air, but it can see that nothing runs faster than that.

use crate::config::{FeedMode, Machine};
use crate::control::{MoveKind, Reading};

const TIMES_PROGRAMMED: f64 = 5.0;

#[derive(Clone, Copy)]
pub(super) enum AirFeed {
    /// In mm/min.
    Fixed(f64),
    Relative,
}

impl AirFeed {
    pub fn of(machine: &Machine, original: &Reading<'_>) -> Self {
        match (machine.feed.air_mm_min, machine.feed.max_mm_min) {
            (Some(stated), _) => Self::Fixed(stated),
            (None, Some(_)) => Self::Relative,
            (None, None) => Self::Fixed(fastest_feed(original)),
        }
    }

    /// In mm/min, for a move that was posted at `posted`. The machine's top feed is checked apart.
    pub fn most(self, posted: f64) -> f64 {
        match self {
            Self::Fixed(most) => most,
            Self::Relative => TIMES_PROGRAMMED * posted,
        }
    }
}

fn fastest_feed(original: &Reading<'_>) -> f64 {
    let mut fastest = 0.0_f64;
    for (index, run) in original.runs.iter().enumerate() {
        original.replay(index).for_each(0..run.length(), |_, motion| {
            if motion.kind == MoveKind::Feed && motion.feed.mode != FeedMode::InverseTime && motion.turn == 0.0 {
                let regime = motion.regime();
                let rate = regime.commanded_mm_per_min(None);
                let rate = rate.or_else(|| regime.commanded_mm_per_min(Some(motion.diameters()?[0])));
                fastest = fastest.max(rate.filter(|rate| rate.is_finite()).unwrap_or(0.0));
            }
        });
    }
    fastest
}
