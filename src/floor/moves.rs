//! Rules 2 and 3, the machine's rpm and feed, the `change` bounds, and the chip that a lower S must not thicken.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;

use super::text::Difference;
use super::{DO_NOT_RUN, Program, Terms};
use crate::config::SpeedMode;
use crate::control::{Feed, Modal, Move, MoveKind, Regime, Speed, Work};
use crate::diagnostic::Fault;
use crate::reason::Reason;
use crate::syntax::WordId;

/// Room for the last bits of a float.
const SLACK: f64 = 1.0 + 1e-7;
/// How far the feed per revolution may grow by rounding.
const CHIP_DRIFT: f64 = 1.01;

/// One fault at most for each word of the rewrite. It fails if the rewrite makes other moves.
pub(crate) fn check(
    original: Program<'_>,
    rewritten: Program<'_>,
    found: &Difference,
    terms: &Terms<'_>,
) -> Result<Vec<Fault>, Fault> {
    let strayed = || Fault::new(0..0, "the program no longer makes the original's moves", DO_NOT_RUN);
    let [old_moves, new_moves] =
        [original, rewritten].map(|program| program.reading.runs.iter().flat_map(|run| &run.moves));
    if old_moves.clone().count() != new_moves.clone().count() {
        return Err(strayed());
    }
    let mut troubles = held_words(original, rewritten, found);
    let mut cutting_speeds = BTreeSet::new();
    for (old, new) in old_moves.zip(new_moves) {
        let (was, now) = (&old.regime(), &new.regime());
        let is_added = now.feed.word.is_some_and(|word| found.added.binary_search(&word).is_ok());
        let has_same_words = was.speed.word.map(|word| found.in_rewrite(word)) == now.speed.word
            && (is_added || was.feed.word.map(|word| found.in_rewrite(word)) == now.feed.word);
        if !has_same_words || !is_same_path(old, new) || was.feed.value.is_some() != now.feed.value.is_some() {
            // A changed word that must stay explains it better.
            return if troubles.is_empty() { Err(strayed()) } else { Ok(faults(rewritten, troubles)) };
        }
        cutting_speeds.extend(now.speed.word.filter(|_| old.may_cut()));
        let held = was.feed.word.and_then(|word| original.reading.holds.get(word)).filter(|_| is_added);
        let has_point =
            |program: Program<'_>, word: Option<WordId>| word.map(|word| program.document.word(word).has_point());
        let restyled = (is_added && has_point(original, was.feed.word) != has_point(rewritten, now.feed.word))
            .then(|| "it has a decimal point where the F in force has none, or none where that has one".to_owned());
        let on_feed = held
            .map(|(hold, _)| hold.to_string())
            .or(restyled)
            .or_else(|| feed_trouble(old, now, terms).map(String::from));
        let on_speed = speed_trouble(old, now, terms).map(String::from);
        // An F that stays behind is the fault of the S that left it.
        let feed_or_speed = now.feed.word.filter(|_| is_added || was.feed.value != now.feed.value).or(now.speed.word);
        for (word, why) in [(now.speed.word, on_speed), (feed_or_speed, on_feed)] {
            if let Some(why) = why {
                let word = word.ok_or_else(strayed)?;
                troubles.entry(word).or_insert_with(|| format!("for the move on line {}, {why}", new.line));
            }
        }
    }
    for word in found.changed.iter().map(|word| found.in_rewrite(*word)) {
        if rewritten.document.letter(word) == b'S' && !cutting_speeds.contains(&word) {
            troubles.entry(word).or_insert_with(|| "it governs no cutting".to_owned());
        }
    }
    Ok(faults(rewritten, troubles))
}

fn faults(rewritten: Program<'_>, troubles: BTreeMap<WordId, String>) -> Vec<Fault> {
    let fault = |(word, why): (WordId, String)| {
        let span = rewritten.document.word(word).span();
        Fault::new(span.range(), format!("{} is not allowed: {why}", rewritten.document.show(span)), DO_NOT_RUN)
    };
    troubles.into_iter().map(fault).collect()
}

/// The changed and added words that a thread, a clamp, an unseen call or the like needs as they were.
fn held_words(original: Program<'_>, rewritten: Program<'_>, found: &Difference) -> BTreeMap<WordId, String> {
    let changed = found.changed.iter().map(|word| (found.in_rewrite(*word), original.reading.holds.get(*word)));
    let added = found.added.iter().map(|word| (*word, rewritten.reading.holds.get(*word)));
    let explain = |(word, held): (WordId, Option<(Reason, u32)>)| {
        Some((word, format!("the original's must stay, as {}", held?.0)))
    };
    changed.chain(added).filter_map(explain).collect()
}

/// Whether two moves differ only in F and S, and in what follows from those or from added comments.
fn is_same_path(old: &Move, new: &Move) -> bool {
    let feed = Feed { word: old.feed.word, value: old.feed.value, ..new.feed };
    let speed = Speed { word: old.modal.speed.word, value: old.modal.speed.value, ..new.modal.speed };
    let modal = Modal { speed, ..(*new.modal).clone() }.into();
    let Move { line, block, grip, disturbance, is_fast, is_posted_rapid, may_separate, .. } = *old;
    *old == Move { line, block, grip, disturbance, is_fast, is_posted_rapid, may_separate, feed, modal, ..new.clone() }
}

fn is_untouchable(step: &Move, terms: &Terms<'_>) -> bool {
    let is_plain_cut = step.kind == MoveKind::Feed && step.work != Work::Idle;
    step.is_fed() && (!is_plain_cut || terms.locked.contains(&step.modal.tool))
}

/// The rpm that the program asks for at the least and at the greatest diameter of a move.
fn asked_rpm(step: &Move, regime: &Regime) -> Option<[f64; 2]> {
    let speed = regime.speed.value?;
    if regime.speed.mode == SpeedMode::Rpm {
        return Some([speed; 2]);
    }
    Some(
        step.diameters()?
            .map(|diameter| (1000.0 * speed / (PI * diameter.0)).min(regime.clamp.unwrap_or(f64::INFINITY))),
    )
}

fn speed_trouble(old: &Move, now: &Regime, terms: &Terms<'_>) -> Option<&'static str> {
    let ratio = Some(now.speed.value? / old.modal.speed.value?).filter(|ratio| *ratio != 1.0)?;
    let (spindle, bounds) = (&terms.machine.spindle, &terms.machine.change.speed);
    let is_surface = now.speed.mode == SpeedMode::Surface;
    if is_untouchable(old, terms) {
        return Some("a thread, a tap, a probe or a locked tool uses it");
    }
    if ratio > bounds.end() * SLACK || ratio * SLACK < *bounds.start() {
        return Some("it leaves the profile's `change.speed`");
    }
    if ratio > 1.0 && old.may_separate {
        return Some("the rpm rises where the part may come off");
    }
    if ratio > 1.0 && is_surface && now.clamp.is_none() {
        return Some("a surface speed rises with no rpm clamp in force");
    }
    let ([was_most, was_least], [most, least]) = asked_rpm(old, &old.regime()).zip(asked_rpm(old, now))?;
    // Under G96 a control holds the spindle at its top rpm, and between cuts at its least.
    let top = now.top_rpm.filter(|top| !(is_surface && was_most >= *top));
    if most > was_most * SLACK && top.is_some_and(|top| most > top * SLACK) {
        return Some("it passes the machine's `spindle.max_rpm`");
    }
    let bottom = spindle.min_rpm.filter(|_| old.is_fed() || !is_surface);
    let is_slower = least * SLACK < was_least && bottom.is_some_and(|bottom| least * SLACK < bottom);
    is_slower.then_some("it falls below the machine's `spindle.min_rpm`")
}

/// At the least and at the greatest diameter of a move: the mm a revolution that the tool takes, and the mm/min asked for.
fn feeds(step: &Move, regime: &Regime) -> Option<[(f64, f64); 2]> {
    let feed = regime.feed.value?;
    let rpm = asked_rpm(step, regime)?.map(|rpm| rpm.min(regime.top_rpm.unwrap_or(f64::INFINITY)));
    let capped = feed.min(regime.top_feed.unwrap_or(f64::INFINITY));
    Some(rpm.map(|rpm| if regime.feed.is_timed() { (capped / rpm, feed) } else { (feed, feed * rpm) }))
}

fn feed_trouble(old: &Move, now: &Regime, terms: &Terms<'_>) -> Option<&'static str> {
    let was = &old.regime();
    let feed_ratio = now.feed.value? / was.feed.value?;
    let speed_ratio = now.speed.value.zip(was.speed.value).map_or(1.0, |(now, was)| now / was);
    if feed_ratio == 1.0 && speed_ratio == 1.0 {
        return None;
    }
    if feed_ratio != 1.0 && is_untouchable(old, terms) {
        return Some("a thread, a tap, a probe, a stopped spindle or a locked tool uses it");
    }
    let change = &terms.machine.change;
    let Some((before, after)) = feeds(old, was).zip(feeds(old, now)) else {
        return chip_trouble(old, if was.feed.is_timed() { feed_ratio / speed_ratio } else { feed_ratio }, terms);
    };
    for ((chip_before, rate_before), (chip, rate)) in before.into_iter().zip(after) {
        let is_too_fast = terms.machine.feed.max_mm_min.is_some_and(|most| rate > most * SLACK);
        if is_too_fast && rate > rate_before * SLACK {
            return Some("it passes the machine's `feed.max_mm_min`");
        }
        let makes_no_chip = old.is_posted_rapid || old.timed_length() == Some(0.0);
        if makes_no_chip && feed_ratio > change.speed.end() * change.feed.end() * CHIP_DRIFT * SLACK {
            return Some("it leaves the profile's `change.feed`");
        }
        if !makes_no_chip
            && chip_before > 0.0
            && let Some(why) = chip_trouble(old, chip / chip_before, terms)
        {
            return Some(why);
        }
    }
    None
}

/// `ratio` is the new feed per revolution over the old.
fn chip_trouble(old: &Move, ratio: f64, terms: &Terms<'_>) -> Option<&'static str> {
    let bounds = &terms.machine.change.feed;
    if ratio > CHIP_DRIFT * SLACK && !terms.adapts_feed && !terms.may_feed_more.contains(&old.modal.tool) {
        return Some("the feed per revolution grows by over 1%, and no rise in feed was asked for");
    }
    let is_too_thick = ratio > bounds.end().max(CHIP_DRIFT) * SLACK;
    let is_too_thin = ratio * SLACK < bounds.start().min(2.0 - CHIP_DRIFT) && !old.is_fast;
    (is_too_thick || is_too_thin).then_some("the feed per revolution leaves the profile's `change.feed`")
}
