//! The feeds that a block can have besides the programmed one, and which of them the rules allow a row.

use crate::control::Regime;
use crate::model::Bits;
use crate::reason::Reason;
use crate::rules::{Rules, cannot_adapt, speed_ratio};
use crate::stock::Contact;
use crate::study::Row;

/// Few levels make few added words. Feeds in metal rise in these steps, and fall in half of them.
const CHIP_STEP: f64 = 0.1;
/// What a move runs at that has too little room for the whole air feed, over its posted rate.
pub(super) const AIR_STEPS: [f64; 8] = [16.0, 8.0, 5.0, 4.0, 3.0, 2.0, 1.5, 1.2];

/// The whole air feed and each step under it, over the posted rate.
pub(super) fn air_ratios(whole: f64) -> impl Iterator<Item = f64> {
    std::iter::once(whole).chain(AIR_STEPS.into_iter().filter(move |step| *step < whole))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Level {
    /// That of its F word.
    Programmed,
    /// Over the posted feed per revolution.
    Chip(Bits),
    /// Over the posted rate.
    Air(Bits),
}

impl Level {
    pub fn ratio(self) -> f64 {
        match self {
            Self::Programmed => 1.0,
            Self::Chip(ratio) | Self::Air(ratio) => ratio.value(),
        }
    }

    /// The new F over the posted one, where the S is `speed` times the posted one. `None` if it is that of the word.
    /// No chip grows by more than `most_chip`.
    pub fn on_feed(self, is_timed: bool, speed: f64, most_chip: f64) -> Option<f64> {
        match self {
            Self::Programmed => None,
            Self::Chip(ratio) => {
                let chip = ratio.value().min(most_chip);
                (chip != 1.0).then_some(if is_timed { chip * speed } else { chip })
            }
            Self::Air(ratio) => Some(if is_timed { ratio.value() } else { ratio.value() / speed.max(1.0) }),
        }
    }

    /// Of a row whose words give it `by_words`.
    pub fn regime(self, row: &Row<'_>, by_words: Regime, most_chip: f64) -> Regime {
        let feed = self.on_feed(by_words.feed.is_timed(), speed_ratio(row, &by_words), most_chip);
        let Some(own) = feed.map(|ratio| row.posted().feed_times(ratio).feed.value) else { return by_words };
        let mut regime = by_words;
        if (own < by_words.feed.value) == (self.ratio() < 1.0) {
            regime.feed.value = own;
        }
        regime
    }
}

/// The most that the rules allow a row or a block, at the present speeds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Allowance {
    /// As [`Level::Chip`]. It is under 1 where a cut is past a limit.
    pub chip: f64,
    /// As [`Level::Air`].
    pub air: f64,
    /// What allows no more.
    pub limit: Reason,
}

impl Allowance {
    pub fn none(limit: Reason) -> Self {
        Self { chip: 1.0, air: 1.0, limit }
    }

    pub fn best(self) -> f64 {
        if self.chip < 1.0 { self.chip } else { self.chip.max(self.air) }
    }

    /// What suits the moves of both. A fall for one must be allowed for the other too.
    pub fn with(self, other: Self) -> Self {
        let stricter = if other.best() < self.best() { other } else { self };
        let chip = if stricter.chip < 1.0 { self.chip.max(other.chip).min(1.0) } else { self.chip.min(other.chip) };
        Self { chip, air: self.air.min(other.air), limit: stricter.limit }
    }
}

/// Finds allowances.
pub(super) struct Ladder<'r> {
    rules: &'r Rules<'r>,
    /// From the feed as posted outwards.
    pub rises: Vec<f64>,
    falls: Vec<f64>,
}

impl<'r> Ladder<'r> {
    /// `feed_rise` is a step of its own, and so are the ends of the profile's `change.feed`.
    pub fn new(rules: &'r Rules<'r>, [least, most]: [f64; 2], feed_rise: f64, may_fall: bool) -> Self {
        let steps = |size: f64| (1..).map(move |step| (1e3 + 1e3 * size * f64::from(step)).round() / 1e3);
        let mut rises: Vec<f64> = steps(CHIP_STEP).take_while(|rise| *rise < most).chain([feed_rise, most]).collect();
        rises.retain(|rise| *rise > 1.01 && *rise <= most);
        rises.sort_by(f64::total_cmp);
        rises.dedup();
        let mut falls: Vec<f64> = steps(-CHIP_STEP / 2.0).take_while(|fall| *fall > least).chain([least]).collect();
        falls.retain(|fall| *fall < 0.99 && may_fall);
        Self { rules, rises, falls }
    }

    /// `by_words` is how its words would have it run.
    pub fn allowance(&self, row: &Row<'_>, by_words: Regime) -> Allowance {
        if let Some(why) = cannot_adapt(row) {
            return Allowance::none(why);
        }
        if let Some(limit) = self.rules.overload(row, &by_words) {
            return self.fall(row, by_words, limit);
        }
        let in_metal = self.rise(row, by_words);
        match row.cut.room {
            Some(_) => Allowance { chip: in_metal.chip, ..self.in_air(row, by_words) },
            None if row.cuts() || row.cut.finishing => in_metal,
            // Only its height shows that it is in air: the map cannot follow this tool.
            None if row.is_mill && row.cut.contact == (Contact::Air { proven: true }) => {
                Allowance::none(Reason::CutUnseen)
            }
            None => Allowance { limit: Reason::NearMetal, ..in_metal },
        }
    }

    fn objection(&self, row: &Row<'_>, by_words: Regime, level: Level) -> Option<Reason> {
        self.rules.objection(row, &level.regime(row, by_words, f64::INFINITY))
    }

    /// No further than brings it inside.
    fn fall(&self, row: &Row<'_>, by_words: Regime, limit: Reason) -> Allowance {
        let mut found = Allowance::none(limit);
        for &chip in self.falls.iter().filter(|_| !row.cut.finishing) {
            let level = Level::Chip(Bits::new(chip));
            if self.objection(row, by_words, level).is_some() {
                break;
            }
            found.chip = chip;
            if self.rules.overload(row, &level.regime(row, by_words, f64::INFINITY)).is_none() {
                break;
            }
        }
        found
    }

    fn rise(&self, row: &Row<'_>, by_words: Regime) -> Allowance {
        if row.cut.finishing {
            return Allowance::none(Reason::FinishingCut);
        }
        if row.motion.is_fast {
            return Allowance::none(Reason::NearMetal);
        }
        if row.cuts() && row.is_unverified(&by_words) {
            return Allowance::none(Reason::Unverified);
        }
        // The word may be risen already, and that is not to hide what the rules say of a level under it.
        let speed = if by_words.feed.is_timed() { speed_ratio(row, &by_words) } else { 1.0 };
        let unrisen = Regime { feed: row.posted().feed_times(speed).feed, ..by_words };
        let mut found = Allowance::none(Reason::ChangeFeed);
        for &chip in &self.rises {
            match self.objection(row, unrisen, Level::Chip(Bits::new(chip))) {
                Some(Reason::PostedChip | Reason::PostedForce | Reason::PostedBending)
                    if row.job.most_feed_ratio() > 1.0 =>
                {
                    return Allowance { limit: Reason::FeedRise, ..found };
                }
                Some(limit) => return Allowance { limit, ..found },
                None => found.chip = chip,
            }
        }
        found
    }

    fn in_air(&self, row: &Row<'_>, by_words: Regime) -> Allowance {
        let Some(feed) = self.rules.air_feed(row) else { return Allowance::none(Reason::NotPlain) };
        let mut limit = feed.limit;
        for air in air_ratios(feed.ratio).filter(|air| *air > 1.05) {
            let regime = Level::Air(Bits::new(air)).regime(row, by_words, f64::INFINITY);
            match self.rules.air_objection(row, &regime).or_else(|| self.rules.objection(row, &regime)) {
                Some(found) => limit = found,
                None => return Allowance { chip: 1.0, air, limit },
            }
        }
        Allowance::none(limit)
    }
}
