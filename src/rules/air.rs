//! Rules 4 and 13 in air: the air feed, and the room that it takes to come back from it.

use super::{Rules, exceeds};
use crate::config::FeedMode;
use crate::control::{MoveKind, Regime};
use crate::reason::Reason;
use crate::study::{Row, Study};

/// With no `feed.air_mm_min`, air is crossed at this many times the programmed feed at most.
const TIMES_PROGRAMMED: f64 = 5.0;
/// A control with no look-ahead starts to slow down only in the next block. It is allowed this many minutes for that.
const MINUTES_TO_SLOW: f64 = 0.001;
const LEAST_ROOM: f64 = 0.5;
/// In mm. A greater feed per revolution would look like a feed per minute to whoever reads the program.
const MOST_PER_REV: f64 = 10.0;

/// The fastest plain feeds of the posted program.
#[derive(Default)]
pub(super) struct FastestFeeds {
    mm_min: f64,
    mm_rev: f64,
}

impl FastestFeeds {
    pub fn of(study: &Study<'_>) -> Self {
        let mut fastest = Self::default();
        for row in study.rows().filter(|row| row.motion.kind == MoveKind::Feed && row.motion.work.is_modelled()) {
            let regime = row.at_top_feed(&row.posted());
            if regime.feed.mode != FeedMode::InverseTime && row.motion.turn == 0.0 {
                fastest.mm_min = fastest.mm_min.max(top_rate(&row, &regime).unwrap_or(0.0));
            }
            if regime.feed.mode == FeedMode::PerRev {
                fastest.mm_rev = fastest.mm_rev.max(regime.feed.value.unwrap_or(0.0));
            }
        }
        fastest
    }
}

/// In mm/min, where the spindle turns fastest.
fn top_rate(row: &Row<'_>, regime: &Regime) -> Option<f64> {
    regime.commanded_mm_per_min(row.span()[0]).filter(|rate| rate.is_finite())
}

/// How fast a move may cross air.
#[derive(Debug, Clone, Copy)]
pub(crate) struct AirFeed {
    /// Over its posted rate.
    pub ratio: f64,
    pub mm_min: f64,
    pub limit: Reason,
}

impl Rules<'_> {
    /// With all the room that it needs.
    pub fn air_feed(&self, row: &Row<'_>) -> Option<AirFeed> {
        let (feeds, regime) = (&self.machine.feed, row.at_top_feed(&row.motion.regime()));
        let posted = top_rate(row, &regime)?;
        let (mm_min, mm_rev, limit) = match (feeds.air_mm_min, feeds.max_mm_min) {
            (Some(air), most) => (air.min(most.unwrap_or(air)), MOST_PER_REV, Reason::AirFeed),
            (None, Some(most)) => (most.min(TIMES_PROGRAMMED * posted), MOST_PER_REV, Reason::AirFeed),
            (None, None) => (self.fastest_feeds.mm_min, self.fastest_feeds.mm_rev, Reason::NoAirFeed),
        };
        let by_rev = if regime.feed.is_timed() { f64::INFINITY } else { mm_rev / regime.feed.value? };
        let ratio = by_rev.min(mm_min / posted);
        Some(AirFeed { ratio, mm_min: ratio * posted, limit })
    }

    /// What the air feed would be over the posted rate, if the profile gave no more than the machine's top feed.
    pub fn usual_air_ratio(&self, row: &Row<'_>) -> f64 {
        self.air_feed(row).filter(|air| air.limit != Reason::NoAirFeed).map_or(TIMES_PROGRAMMED, |air| air.ratio)
    }

    /// In mm, from a feed of `mm_min`.
    pub fn room_to_slow(&self, mm_min: f64) -> f64 {
        let braking = self.machine.feed.accel_mm_s2.map_or(0.0, |accel| (mm_min / 60.0).powi(2) / (2.0 * accel));
        braking.max(mm_min * MINUTES_TO_SLOW).max(LEAST_ROOM)
    }

    /// To a feed that only air could take.
    pub fn air_objection(&self, row: &Row<'_>, new: &Regime) -> Option<Reason> {
        let (Some(room), Some(air), Some(rate)) = (row.cut.room, self.air_feed(row), top_rate(row, new)) else {
            return Some(Reason::NearMetal);
        };
        let ratio = new.feed.value? / row.posted().feed.value?;
        if new.feed_per_rev(row.span()[1]) < row.posted().feed_per_rev(row.span()[1]) {
            Some(Reason::ChipLoad)
        } else if exceeds(rate, air.mm_min) || exceeds(ratio, air.ratio) {
            Some(air.limit)
        } else {
            exceeds(self.room_to_slow(rate), room.mm()).then_some(Reason::NearMetal)
        }
    }
}
