//! The moves that share their words, their tool and their conditions.

use crate::control::{Move, Regime, X};
use crate::model::Diameter;
use crate::stock::{Cut, Profile, measure};

pub(crate) struct Entry {
    pub run: usize,
    /// The first of them, with the leaders of its words' groups and the mean of their feeds.
    pub motion: Move,
    pub cut: Cut,
    /// What they meet together.
    pub profile: Profile,
    /// And under the other readings of the facts that have two.
    pub other: Profile,
    /// The depth to assume where it is not known: the tool's deepest known cut.
    pub fallback_depth: Option<f64>,
    pub amount: Amount,
    /// A pass or a hole of many moves counts at its first.
    pub thread_passes: usize,
    pub holes: usize,
    /// On a lathe, the least and the greatest diameter that they pass, air included.
    pub span: Option<[Diameter; 2]>,
    /// Their least and greatest feed, in mm/rev or mm/min.
    pub feeds: Option<[f64; 2]>,
    /// The greatest feed over length, which is the F of a move in inverse time.
    pub inverse_time: f64,
}

/// How much some like moves come to. Of each figure, all of them are known or none.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Amount {
    pub moves: usize,
    pub mm: Option<f64>,
    /// The length over which their feed rate counts.
    pub timed_mm: f64,
    pub feed_minutes: Option<f64>,
    /// Their lengths over their feeds, by which the mean feed keeps the time right.
    pub per_feed: f64,
}

impl Amount {
    pub fn of(motion: &Move, feed_minutes: Option<f64>) -> Self {
        let timed_mm = measure(motion);
        Self {
            moves: 1,
            mm: motion.length,
            timed_mm,
            feed_minutes,
            per_feed: timed_mm / motion.feed.value.unwrap_or(1.0),
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        let add = |a: Option<f64>, b: Option<f64>| Some(a? + b?);
        self.moves += other.moves;
        self.mm = add(self.mm, other.mm);
        self.timed_mm += other.timed_mm;
        self.feed_minutes = add(self.feed_minutes, other.feed_minutes);
        self.per_feed += other.per_feed;
    }

    pub(super) fn mean_feed(&self) -> f64 {
        self.timed_mm / self.per_feed
    }
}

/// The least and the greatest diameter of a move. A rapid to an unknown X is going home, so it is nearest the centre at its start.
pub(super) fn span(motion: &Move) -> Option<[Diameter; 2]> {
    match motion.diameters() {
        None if !motion.is_fed() => motion.from[X].map(|radius| [Diameter::at_radius(radius); 2]),
        span => span,
    }
}

impl Entry {
    /// With nothing in it but the totals of `motion`.
    pub(super) fn new(run: usize, motion: Move, cut: Cut, amount: Amount, span: Option<[Diameter; 2]>) -> Self {
        let feeds = motion.feed.value.map(|feed| [feed; 2]);
        Self {
            run,
            inverse_time: motion.feed.value.unwrap_or(0.0) / amount.timed_mm,
            motion,
            cut,
            profile: Profile::default(),
            other: Profile::default(),
            fallback_depth: None,
            amount,
            thread_passes: 0,
            holes: 0,
            span,
            feeds,
        }
    }

    pub(super) fn add(&mut self, motion: &Move, amount: &Amount, span: Option<[Diameter; 2]>) {
        self.amount.absorb(amount);
        if let (Some([least, most]), Some([low, high])) = (&mut self.span, span) {
            (least.0, most.0) = (least.0.min(low.0), most.0.max(high.0));
        }
        if let (Some([least, most]), Some(feed)) = (&mut self.feeds, motion.feed.value) {
            (*least, *most) = (least.min(feed), most.max(feed));
            self.inverse_time = self.inverse_time.max(feed / amount.timed_mm);
        }
    }

    /// Its least and its greatest feed over the mean.
    pub fn feed_spread(&self) -> [f64; 2] {
        self.feeds.zip(self.motion.feed.value).map_or([1.0; 2], |(ends, mean)| ends.map(|feed| feed / mean))
    }

    /// How its moves run if the F is `feed_ratio` times the posted one and the S is `speed`.
    pub fn regime_at(&self, feed_ratio: f64, speed: Option<f64>) -> Regime {
        let mut regime = self.motion.regime().feed_times(feed_ratio);
        regime.speed.value = speed;
        regime
    }
}
