//! Rule 6, and rule 7 for feed: the chip stays as programmed unless the job says how thick it may be.

use super::{Excess, Rules, both, doubt, exceeds, outside, rises_past};
use crate::config::{FeedMode, ToolKind};
use crate::control::{MoveKind, Regime};
use crate::model::{Diameter, FeedPerRev};
use crate::reason::Reason;
use crate::stock::{Certainty, Contact};
use crate::study::Row;

/// How far the feed per revolution may drift when a per-minute F follows its S.
pub(crate) const FEED_DRIFT: f64 = 0.01;

/// A whole F under this has one digit.
const LEAST_WHOLE_FEED: f64 = 10.0;

/// The largest F that a control reads in inverse time.
const MOST_INVERSE_TIME: f64 = 9999.999;

/// Whether a move's F need not follow its S. The stock is only a guess, so air is not enough: it must be a posted rapid.
fn may_stay_behind(row: &Row<'_>) -> bool {
    row.cut.contact == Contact::None || row.motion.is_posted_rapid && !row.cut.cuts()
}

/// Whether a move's F has to fall when its S does.
pub(crate) fn must_follow(row: &Row<'_>) -> bool {
    row.motion.feed.is_timed() && !may_stay_behind(row)
}

/// Whether its F may stay when its S rises, as a link that is already as fast as the post dares.
pub(crate) fn may_lag_a_rise(row: &Row<'_>) -> bool {
    row.motion.is_fast && !row.cut.cuts()
}

impl Rules<'_> {
    pub(super) fn feed_objection(&self, row: &Row<'_>, new: &Regime, may_adapt: bool) -> Option<Reason> {
        let (old, span) = (&row.posted(), row.span());
        let (change, ratio) = (&self.machine.change, new.feed.value? / old.feed.value?);
        let typed = old.feed.word.map(|word| self.document.word(word)).filter(|word| !word.has_point());
        if ratio != 1.0
            && typed.and_then(|word| word.number()).is_some_and(|typed| exceeds(LEAST_WHOLE_FEED, typed * ratio))
        {
            return Some(Reason::OneDigitFeed);
        }
        let lags = may_lag_a_rise(row) && ratio == 1.0 && new.speed.value > old.speed.value;
        let on_chip = if may_stay_behind(row) || lags {
            outside(
                ratio,
                &(change.speed.start() * change.feed.start() * (1.0 - FEED_DRIFT)
                    ..=change.speed.end() * change.feed.end() * (1.0 + FEED_DRIFT)),
            )
            .then_some(Reason::ChangeFeed)
        } else {
            span.into_iter().find_map(|at| self.chip_objection(row, new, at))
        };
        let on_chip = match on_chip {
            Some(reason) if may_adapt => self.block_objection(row, new, reason),
            _ => on_chip,
        };
        if on_chip.is_some() {
            return on_chip;
        }
        if new.feed.mode == FeedMode::InverseTime
            && new.feed.value > old.feed.value
            && exceeds(row.entry.inverse_time * ratio, MOST_INVERSE_TIME)
        {
            return Some(Reason::InverseTime);
        }
        let rates = |regime: &Regime| both(span.map(|at| regime.commanded_mm_per_min(at)));
        let most = self.machine.feed.max_mm_min?;
        let (was, now) = rates(old).zip(rates(new)).or_else(|| {
            // Under G96 at an unknown diameter the rpm may be anything up to the clamp.
            let rises = new.feed.value > old.feed.value || new.speed.value > old.speed.value;
            rises.then(|| ([0.0; 2], [new.feed.value.zip(new.clamp).map_or(f64::INFINITY, |(f, rpm)| f * rpm); 2]))
        })?;
        rises_past(most, was, now).then_some(Reason::MachineFeed)
    }

    fn chip_objection(&self, row: &Row<'_>, new: &Regime, at: Option<Diameter>) -> Option<Reason> {
        let Some((was, now)) = row.posted().feed_per_rev(at).zip(new.feed_per_rev(at)) else {
            return Some(Reason::ChipLoad);
        };
        // Both are zero on the centre line under an unclamped G96.
        let ratio = if was.0 > 0.0 { now.0 / was.0 } else { 1.0 };
        let drift = if new.feed.is_timed() { FEED_DRIFT } else { 0.0 };
        let is_stated = row.tool.states_a_feed();
        let past_change = outside(ratio, &self.machine.change.feed).then_some(Reason::ChangeFeed);
        if !outside(ratio, &(1.0 - drift..=1.0 + drift)) {
            return None;
        }
        if ratio < 1.0 {
            let may_fall = is_stated || self.permissions.feed_may_fall || row.tool.deflection_limit().is_some();
            return if may_fall { past_change } else { Some(Reason::ChipLoad) };
        }
        let follows_speed = drift > 0.0 && new.speed.value != row.motion.modal.speed.value;
        let by_tool = if follows_speed && !is_stated { Some(Reason::ChipLoad) } else { rise_objection(row, new, now) };
        let most = row.job.most_feed_ratio();
        if by_tool.is_none() || most == 1.0 {
            return by_tool.or(past_change);
        }
        let rounding = if follows_speed { 1.0 + drift } else { 1.0 };
        let past_rise = exceeds(ratio, most * rounding).then_some(Reason::FeedRise);
        match feed_rise_objection(row, new, now).or(past_rise) {
            None => past_change,
            Some(_) if matches!(by_tool, Some(Reason::MaxFeed | Reason::Roughness)) => by_tool,
            Some(Reason::NoMaxFeed) if row.tool.max_feed.is_some() => by_tool,
            found => found,
        }
    }

    pub(super) fn feed_figures(&self, row: &Row<'_>, regime: &Regime) -> [Option<Excess>; 4] {
        let [least, greatest] = row.span();
        let rate = regime
            .commanded_mm_per_min(least)
            .filter(|rate| rate.is_finite() && row.motion.may_cut() && !may_lag_a_rise(row));
        let turns_metal =
            row.cut.contact == Contact::Metal && row.motion.kind == MoveKind::Feed && row.motion.work.is_modelled();
        let feed = if turns_metal { regime.feed_per_rev(greatest).map(|feed| feed.0) } else { None };
        let roughness = if row.cut.finishing { row.tool.roughness_feed() } else { None };
        // A chip that is over by no more than rounding explains is at its limit.
        let chip = row.tool.max_chip.filter(|_| row.cuts() && row.motion.kind == MoveKind::Feed).and_then(|most| {
            let thickest = row.extremes().filter_map(|point| row.chip_thickness(regime, point)).reduce(f64::max);
            thickest.filter(|chip| exceeds(*chip, most * (1.0 + FEED_DRIFT)))
        });
        [
            Excess::of(Reason::ChipThickness, chip, row.tool.max_chip),
            Excess::of(Reason::MachineFeed, rate, self.machine.feed.max_mm_min),
            Excess::of(Reason::MaxFeed, feed, row.tool.max_feed.map(|most| most.0)),
            Excess::of(Reason::Roughness, feed, roughness.map(|most| most.0)),
        ]
    }
}

/// Whether `feed_rise` is for a tool of this kind. One that works in its own slot or hole needs a `max_feed`.
pub(crate) fn takes_feed_rise(row: &Row<'_>) -> bool {
    matches!(row.cut.kind, ToolKind::Turn | ToolKind::EndMill | ToolKind::BallMill | ToolKind::FaceMill)
}

/// To a feed per revolution that rises to `now` under the job's `feed_rise`.
fn feed_rise_objection(row: &Row<'_>, new: &Regime, now: FeedPerRev) -> Option<Reason> {
    if !takes_feed_rise(row) || row.cut.may_separate {
        Some(Reason::NoMaxFeed)
    } else if row.cut.kind_in_doubt {
        Some(Reason::UnknownKind)
    } else if let Some(why) = doubt(row.cut.certainty).filter(|_| !row.tool.roughing) {
        Some(why)
    } else if row.cut.finishing {
        Some(Reason::NoRoughness)
    } else if row.may_be_hss() {
        Some(Reason::MayBeHss)
    } else if row.is_mill && row.cuts() && row.plunges() {
        Some(Reason::Plunge)
    } else if row.tool.max_chip.is_some_and(|most| row.is_chip_over(most, new)) {
        Some(Reason::ChipThickness)
    } else {
        row.tool.max_feed.is_some_and(|most| exceeds(now.0, most.0)).then_some(Reason::MaxFeed)
    }
}

/// To a feed per revolution that rises to `now` under the tool's own `max_feed` or `ra`.
fn rise_objection(row: &Row<'_>, new: &Regime, now: FeedPerRev) -> Option<Reason> {
    let (max_feed, roughness) = (row.tool.max_feed, row.tool.roughness_feed());
    if row.cut.finishing && roughness.is_none() {
        return Some(Reason::NoRoughness);
    }
    if !row.tool.states_a_feed() || row.cut.kind != ToolKind::Turn && max_feed.is_none() {
        return Some(Reason::NoMaxFeed);
    }
    if row.cut.kind_in_doubt {
        return Some(Reason::UnknownKind);
    }
    // Only the simulation says that this cut's surface does not remain.
    if roughness.is_none() && !row.tool.roughing && row.cut.certainty != Certainty::Proven {
        return doubt(row.cut.certainty);
    }
    if row.tool.max_chip.is_some_and(|most| row.is_chip_over(most, new)) {
        return Some(Reason::ChipThickness);
    }
    if roughness.is_some_and(|most| exceeds(now.0, most.0) && max_feed.is_none_or(|other| most <= other)) {
        return Some(Reason::Roughness);
    }
    max_feed.is_some_and(|most| exceeds(now.0, most.0)).then_some(Reason::MaxFeed)
}

impl Row<'_> {
    fn plunges(&self) -> bool {
        let is_unmeasured = self.cut.contact == Contact::Unknown && self.motion.descends();
        is_unmeasured || self.extremes().any(|point| point.engagement.is_some_and(|cut| cut.plunges))
    }

    /// Whether the chip may be thicker than `most` under any reading of the cut.
    pub(super) fn is_chip_over(&self, most: f64, regime: &Regime) -> bool {
        self.worst_cases()
            .any(|point| self.chip_thickness(regime, point).is_none_or(|chip| exceeds(chip, most * (1.0 + FEED_DRIFT))))
    }
}
