//! The machine's rpm and feed, the `change` bounds, and the chip that a lower S must not thicken.

use std::f64::consts::PI;

use super::Terms;
use super::air::AirFeed;
use crate::config::{FeedMode, SpeedMode, ToolId};
use crate::control::{Move, MoveKind, Origin, Regime, Work};
use crate::model::Diameter;

/// Room for the last bits of a float.
const SLACK: f64 = 1.0 + 1e-7;
/// How far the feed per revolution may grow by rounding.
const CHIP_DRIFT: f64 = 1.01;

/// All that these rules ask of a move, before and after. So two moves with equal cases get the same answer.
#[derive(PartialEq)]
pub(super) struct Case {
    pub was: Regime,
    pub now: Regime,
    /// Its least and its greatest, where they set the rpm.
    diameters: Option<[Diameter; 2]>,
    tool: ToolId,
    is_fed: bool,
    is_plain_cut: bool,
    /// A block of its own makes it, with no compensation and not in inverse time.
    is_plain_block: bool,
    is_fast: bool,
    makes_no_chip: bool,
    may_separate: bool,
}

impl Case {
    pub fn new(old: &Move, now: Regime) -> Self {
        Self {
            was: old.regime(),
            now,
            diameters: if now.speed.mode == SpeedMode::Surface { old.diameters() } else { None },
            tool: old.modal.tool,
            is_fed: old.is_fed(),
            is_plain_cut: old.kind == MoveKind::Feed && old.work != Work::Idle,
            is_plain_block: old.origin == Origin::Block
                && old.modal.compensation.is_none()
                && old.feed.mode != FeedMode::InverseTime,
            is_fast: old.is_fast,
            makes_no_chip: old.is_posted_rapid || old.timed_length() == Some(0.0),
            may_separate: old.may_separate,
        }
    }
}

fn is_untouchable(case: &Case, terms: &Terms<'_>) -> bool {
    case.is_fed && (!case.is_plain_cut || terms.locked.contains(&case.tool))
}

/// The rpm that the program asks for at the least and at the greatest diameter of a move.
fn asked_rpm(case: &Case, regime: &Regime) -> Option<[f64; 2]> {
    let speed = regime.speed.value?;
    if regime.speed.mode == SpeedMode::Rpm {
        return Some([speed; 2]);
    }
    Some(
        case.diameters?.map(|diameter| (1000.0 * speed / (PI * diameter.0)).min(regime.clamp.unwrap_or(f64::INFINITY))),
    )
}

pub(super) fn speed_trouble(case: &Case, terms: &Terms<'_>) -> Option<&'static str> {
    let Case { was, now, .. } = case;
    let ratio = Some(now.speed.value? / was.speed.value?).filter(|ratio| *ratio != 1.0)?;
    let (spindle, bounds) = (&terms.machine.spindle, &terms.machine.change.speed);
    let is_surface = now.speed.mode == SpeedMode::Surface;
    if is_untouchable(case, terms) {
        return Some("a thread, a tap, a probe or a locked tool uses it");
    }
    if ratio > bounds.end() * SLACK || ratio * SLACK < *bounds.start() {
        return Some("it is outside the profile's `change.speed`");
    }
    if ratio > 1.0 && case.may_separate {
        return Some("the rpm rises where the part may come off");
    }
    if ratio > 1.0 && is_surface && now.clamp.is_none() {
        return Some("a surface speed rises with no rpm clamp in force");
    }
    let ([was_most, was_least], [most, least]) = asked_rpm(case, was).zip(asked_rpm(case, now))?;
    // Under G96 a control holds the spindle at its top rpm, and between cuts at its least.
    let top = now.top_rpm.filter(|top| !(is_surface && was_most >= *top));
    if most > was_most * SLACK && top.is_some_and(|top| most > top * SLACK) {
        return Some("it exceeds the machine's `spindle.max_rpm`");
    }
    let bottom = if case.is_fed || !is_surface { spindle.min_rpm } else { None };
    let is_slower = least * SLACK < was_least && bottom.is_some_and(|bottom| least * SLACK < bottom);
    is_slower.then_some("it falls below the machine's `spindle.min_rpm`")
}

/// At the least and at the greatest diameter of a move: the mm a revolution that the tool takes, and the mm/min asked for.
fn feeds(case: &Case, regime: &Regime) -> Option<[(f64, f64); 2]> {
    let feed = regime.feed.value?;
    let rpm = asked_rpm(case, regime)?.map(|rpm| rpm.min(regime.top_rpm.unwrap_or(f64::INFINITY)));
    let capped = feed.min(regime.top_feed.unwrap_or(f64::INFINITY));
    Some(rpm.map(|rpm| if regime.feed.is_timed() { (capped / rpm, feed) } else { (feed, feed * rpm) }))
}

/// There is an `air` feed where feeds are set block by block.
pub(super) fn feed_trouble(case: &Case, terms: &Terms<'_>, air: Option<AirFeed>) -> Option<&'static str> {
    let Case { was, now, .. } = case;
    let feed_ratio = now.feed.value? / was.feed.value?;
    let speed_ratio = now.speed.value.zip(was.speed.value).map_or(1.0, |(now, was)| now / was);
    if feed_ratio == 1.0 && speed_ratio == 1.0 {
        return None;
    }
    if feed_ratio != 1.0 && is_untouchable(case, terms) {
        return Some("a thread, a tap, a probe, a stopped spindle or a locked tool uses it");
    }
    let change = &terms.machine.change;
    let Some((before, after)) = feeds(case, was).zip(feeds(case, now)) else {
        return chip_trouble(case, if was.feed.is_timed() { feed_ratio / speed_ratio } else { feed_ratio }, terms);
    };
    let [(_, fastest_before), (_, fastest)] = [before[0], after[0]];
    let may_be_air = case.is_plain_block && air.is_some_and(|air| fastest <= air.most(fastest_before) * SLACK);
    for ((chip_before, rate_before), (chip, rate)) in before.into_iter().zip(after) {
        let is_too_fast = terms.machine.feed.max_mm_min.is_some_and(|most| rate > most * SLACK);
        if is_too_fast && rate > rate_before * SLACK {
            return Some("it exceeds the machine's `feed.max_mm_min`");
        }
        if may_be_air && chip >= chip_before {
            continue;
        }
        if case.makes_no_chip && feed_ratio > change.speed.end() * change.feed.end() * CHIP_DRIFT * SLACK {
            return Some("it is outside the profile's `change.feed`");
        }
        if !case.makes_no_chip
            && chip_before > 0.0
            && let Some(why) = chip_trouble(case, chip / chip_before, terms)
        {
            return Some(why);
        }
    }
    None
}

/// `ratio` is the new feed per revolution over the old.
fn chip_trouble(case: &Case, ratio: f64, terms: &Terms<'_>) -> Option<&'static str> {
    let bounds = &terms.machine.change.feed;
    let is_free = terms.adapts_feed || terms.may_feed_more.contains(&case.tool);
    if ratio > terms.most_feed_ratio * CHIP_DRIFT * SLACK && !is_free {
        return Some(if terms.most_feed_ratio == 1.0 {
            "the feed per revolution rises by more than 1%, and no rise in feed was asked for"
        } else {
            "the feed per revolution rises by more than `feed_rise`"
        });
    }
    let is_too_thick = ratio > bounds.end().max(CHIP_DRIFT) * SLACK;
    if terms.adapts_feed && case.is_plain_block && is_too_thick {
        return Some("it exceeds both the profile's `change.feed` and the air feed");
    }
    let is_too_thin = ratio * SLACK < bounds.start().min(2.0 - CHIP_DRIFT) && !case.is_fast;
    (is_too_thick || is_too_thin).then_some("the feed per revolution is outside the profile's `change.feed`")
}
