//! F words: which one is in force, what it comes to, and when a move needs it as it is.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::check::{Action, Checked};
use super::command::{AXES, Arg};
use super::log::Log;
use super::modes::Modes;
use super::moves::Feed;
use crate::config::{FeedMode, GMeaning, Machine, NoPoint, Units};
use crate::reason::Reason;
use crate::syntax::WordId;

/// No one feeds this slowly by the minute, so a smaller F shows that the feed is per revolution.
const SURELY_PER_REV_MM: f64 = 1.0;

/// Nor does anyone feed this far in a revolution.
const SURELY_TIMED_MM: f64 = 12.0;

#[derive(Debug, Clone)]
pub(super) struct Feeds {
    pub mode: FeedMode,
    /// Set once unseen code may have changed `mode`: the words that have relied on it since, with their first lines.
    pub unconfirmed: Option<HashMap<WordId, u32, FixedState>>,
    word: Option<FeedWord>,
    /// While a lead is the modal F, the feed that it replaced.
    before_lead: Option<WordId>,
    /// Words that would be in force instead on some controls. If any is, all stay.
    pub rivals: Vec<(WordId, Reason)>,
    /// Unseen code may have set it.
    pub lost: bool,
}

#[derive(Debug, Clone, Copy)]
struct FeedWord {
    arg: Arg,
    units: Option<Units>,
    mode: FeedMode,
    is_lead: bool,
}

/// What an F with no point is known to count.
fn step(machine: &Machine, mode: FeedMode, units: Units) -> Option<f64> {
    let is_metric_per_minute = mode == FeedMode::PerMinute && units == Units::Mm && !machine.dialect.haas;
    machine.feed_no_point.or(is_metric_per_minute.then_some(1.0))
}

impl Feeds {
    pub fn new(mode: FeedMode) -> Self {
        Self { mode, unconfirmed: None, word: None, before_lead: None, rivals: Vec::new(), lost: false }
    }

    pub fn lose_track(&mut self) {
        *self = Self { unconfirmed: Some(HashMap::default()), lost: true, ..Self::new(self.mode) };
    }

    pub fn word(&self) -> Option<WordId> {
        self.word.as_ref()?.arg.id
    }

    /// Every F word that code running now could use.
    pub fn in_force(&self) -> impl Iterator<Item = WordId> {
        self.word().into_iter().chain(self.before_lead).chain(self.rivals.iter().map(|(word, _)| *word))
    }

    pub fn set_mode(&mut self, mode: FeedMode, log: &mut Log<'_>) {
        self.hold_unconfirmed(log);
        self.mode = mode;
    }

    /// Holds the words that relied on a feed mode which nothing has borne out.
    pub fn hold_unconfirmed(&mut self, log: &mut Log<'_>) {
        for (word, line) in self.unconfirmed.take().into_iter().flatten() {
            log.record(|findings| findings.holds.add(word, Reason::ModeUnknown, line));
        }
    }

    /// Takes the F of a block.
    pub fn set(&mut self, arg: &Arg, block: &Checked<'_>, modes: &Modes, log: &mut Log<'_>) {
        if let Some(reason) = block.doubt() {
            log.hold(arg.id, reason);
            self.rivals.extend(self.word().map(|earlier| (earlier, reason)));
            // With no move beside it, it is more likely data than a feed.
            if !block.command().has_any(AXES) {
                return;
            }
        } else {
            self.rivals.clear();
        }
        if arg.value.is_some_and(|value| value < 0.0) {
            log.fault(Some(arg.span), "a feed cannot be negative", "Remove the sign.");
        }
        let is_lead = match block.action {
            Action::Once(meaning) => meaning == GMeaning::ThreadCycle,
            _ => modes.hole.is_none() && matches!(modes.motion, Some(GMeaning::ThreadPass | GMeaning::ThreadBox)),
        };
        if is_lead {
            // Some controls keep a lead apart from the feed, and go back to the feed after the thread.
            log.hold(arg.id, Reason::Thread);
            self.before_lead = self.word.filter(|word| !word.is_lead).and(self.word()).or(self.before_lead);
        } else {
            self.before_lead = None;
        }
        let units = if arg.value == Some(0.0) { modes.units } else { modes.units_at(arg, log) };
        (self.word, self.lost) = (Some(FeedWord { arg: *arg, units, mode: self.mode, is_lead }), arg.value.is_none());
        let bears_mode_out = |(value, units): (f64, Units)| match self.mode {
            FeedMode::PerRev => arg.point && value * units.mm_each() < SURELY_PER_REV_MM,
            _ => value * units.mm_each() > SURELY_TIMED_MM && (arg.point || modes.is_mill),
        };
        if self.unconfirmed.is_some() && !is_lead && arg.value.zip(units).is_some_and(bears_mode_out) {
            self.unconfirmed = None;
        }
    }

    /// The F in force in mm, or why its size is not known.
    #[inline]
    pub fn value(&self, mode: FeedMode, machine: &Machine) -> Result<f64, Reason> {
        let Some(FeedWord { arg: Arg { value: Some(mut value), point, .. }, units: Some(units), .. }) = self.word
        else {
            return Err(Reason::Expression);
        };
        if value <= 0.0 {
            return Err(Reason::Zero);
        }
        if !point {
            let stand_in = (machine.no_point == Some(NoPoint::Whole)).then_some(1.0);
            value *= step(machine, mode, units).or(stand_in).ok_or(Reason::FeedUnit)?;
        }
        Ok(if mode == FeedMode::InverseTime { value } else { value * units.mm_each() })
    }

    /// Holds the F of a feed move if it is in doubt, and with it the `speed` word that it would have to follow.
    #[inline]
    pub fn judge(&mut self, feed: &Feed, speed: Option<WordId>, modes: &Modes, log: &mut Log<'_>) {
        if let Some(relying) = &mut self.unconfirmed {
            for word in feed.word.into_iter().chain(speed) {
                relying.entry(word).or_insert(log.line);
            }
        }
        // A per-minute F that cannot change cannot follow its S either.
        let tied = if feed.is_timed() { speed } else { None };
        match self.value(feed.mode, log.machine()) {
            Err(Reason::FeedUnit) => {
                log.hold(feed.word.into_iter().chain(tied), Reason::FeedUnit);
                log.warn("feed-unit", "An F has no decimal point, so its unit depends on the control's parameters. The time and wear of its moves are not known. Give `feed_no_point` in the profile.");
            }
            Err(reason) => {
                log.hold(feed.word, reason);
                log.hold(tied, Reason::FeedUnseen);
                if !self.lost {
                    log.warn(
                        "no-feed",
                        "A feed move has no F, or F0. Its time and wear are not known. Give this move an F.",
                    );
                }
            }
            Ok(_) => {
                let units = self.word.as_ref().filter(|word| !word.arg.point).and_then(|word| word.units);
                if units.is_some_and(|units| step(log.machine(), feed.mode, units).is_none()) {
                    log.warn("feed-no-point", "An F has no decimal point, and is read as a whole number because of `no_point`. But the control has a separate setting for the unit of F (Setting 77 on a Haas). Give `feed_no_point` in the profile.");
                }
            }
        }
        let Some(word) = &self.word else { return };
        let is_one_digit = !word.arg.point && word.arg.value.is_some_and(|value| (1.0..10.0).contains(&value));
        if word.is_lead {
            log.hold(self.before_lead, Reason::Ambiguous);
            let message =
                "A feed move has no F of its own, so it uses the lead of the thread as its feed. Give this move an F.";
            log.warn("inherited-lead", message);
        } else if word.mode != feed.mode || word.units != modes.units {
            log.hold(feed.word.into_iter().chain(speed), Reason::Ambiguous);
            let message = "The feed mode or the units have changed since the last F. So this move may be far too slow or too fast, and the cycle time may be wrong. Give this move an F.";
            log.warn("feed-mode-changed", message);
        } else if feed.mode == FeedMode::PerMinute && is_one_digit {
            log.hold(feed.word.into_iter().chain(tied), Reason::StoredFeed);
        }
    }
}
