//! Where the time that a rewrite wins or loses comes from.

use schemars::JsonSchema;
use serde::Serialize;

use crate::control::Regime;
use crate::study::Row;

/// A feed per revolution within this share of the posted one has only followed its speed.
const SAME_FEED: f64 = 0.011;

/// Time saved, in minutes of feed, with no acceleration. A loss is negative.
#[derive(Debug, Clone, Copy, Default, Serialize, JsonSchema)]
pub(crate) struct TimeWon {
    /// By other feeds for moves that cut nothing.
    pub air: f64,
    /// By other feeds per revolution for moves that cut.
    pub light_cuts: f64,
    /// By other speeds, with the feeds that follow them.
    pub speed: f64,
}

impl TimeWon {
    /// `row` is the part of an entry that now runs at `regime`.
    pub(super) fn add(&mut self, row: &Row<'_>, regime: &Regime) {
        if *regime == row.posted() {
            return;
        }
        let (whole, at) = (row.entry.amount, row.span()[1]);
        let Some((posted, now)) = whole.feed_minutes.zip(row.amount.feed_minutes) else { return };
        let posted = posted * row.amount.per_feed / whole.per_feed;
        let feeds = row.posted().feed_per_rev(at).zip(regime.feed_per_rev(at));
        let chip = feeds.map(|(was, now)| now.0 / was.0).filter(|chip| chip.is_finite()).unwrap_or(1.0);
        if (chip - 1.0).abs() <= SAME_FEED {
            self.speed += posted - now;
        } else if !row.cuts() {
            self.air += posted - now;
        } else if regime.speed == row.posted().speed {
            self.light_cuts += posted - now;
        } else {
            self.light_cuts += now * (chip - 1.0);
            self.speed += posted - now * chip;
        }
    }

    pub fn absorb(&mut self, other: Self) {
        self.air += other.air;
        self.light_cuts += other.light_cuts;
        self.speed += other.speed;
    }
}
