//! Rules 2 and 3, the machine's rpm and feed, the `change` bounds, and the chip that a lower S must not thicken.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::text::Difference;
use super::{DO_NOT_RUN, Terms};
use crate::config::SpeedMode;
use crate::control::{Modal, Move, MoveKind, Reading, Regime, Run, Work};
use crate::diagnostic::Fault;
use crate::syntax::WordId;

/// Room for the last bits of a float.
const SLACK: f64 = 1.0 + 1e-7;
/// How far the feed per revolution may grow by rounding.
const CHIP_DRIFT: f64 = 1.01;

/// Is shown each move of both programs in turn, and finds one fault at most for each word of the rewrite.
pub(crate) struct MoveChecker<'a> {
    original: &'a Reading<'a>,
    rewritten: &'a Reading<'a>,
    found: &'a Difference,
    terms: &'a Terms<'a>,
    troubles: BTreeMap<WordId, String>,
    /// For each word of the rewrite: it is the S of a move that may cut.
    governs_cutting: Vec<bool>,
}

/// The rewrite makes other moves than the original.
pub(crate) struct Strayed;

impl<'a> MoveChecker<'a> {
    pub fn new([original, rewritten]: [&'a Reading<'a>; 2], found: &'a Difference, terms: &'a Terms<'a>) -> Self {
        // A thread, a clamp, an unseen call or the like needs some words as they were.
        let changed = found.changed.iter().map(|word| (found.in_rewrite(*word), original.holds.get(*word)));
        let added = found.added.iter().map(|word| (*word, rewritten.holds.get(*word)));
        let held = changed
            .chain(added)
            .filter_map(|(word, held)| Some((word, format!("the original's must stay, as {}", held?.0))));
        let governs_cutting = vec![false; rewritten.document.word_count()];
        Self { original, rewritten, found, terms, troubles: held.collect(), governs_cutting }
    }

    /// The two must go the same ways before their moves can be compared.
    pub fn check_runs(&self) -> Result<(), Strayed> {
        let [old, new] = [self.original, self.rewritten].map(|reading| reading.runs.iter().map(Run::length));
        if old.eq(new) { Ok(()) } else { Err(Strayed) }
    }

    pub fn check(&mut self, old: &Move, new: &Move) -> Result<(), Strayed> {
        let (was, now, found) = (&old.regime(), &new.regime(), self.found);
        let is_added = now.feed.word.is_some_and(|word| found.added.binary_search(&word).is_ok());
        let has_same_words = was.speed.word.map(|word| found.in_rewrite(word)) == now.speed.word
            && (is_added || was.feed.word.map(|word| found.in_rewrite(word)) == now.feed.word);
        if !has_same_words || !is_same_path(old, new) || was.feed.value.is_some() != now.feed.value.is_some() {
            return Err(Strayed);
        }
        if let Some(word) = now.speed.word
            && old.may_cut()
        {
            self.governs_cutting[word.0 as usize] = true;
        }
        if let Some(why) = speed_trouble(old, now, self.terms) {
            self.blame(now.speed.word, new, why)?;
        }
        if is_added && let Some(why) = self.trouble_of_adding(was.feed.word, now.feed.word) {
            self.blame(now.feed.word, new, &why)?;
        }
        if let Some(why) = feed_trouble(old, now, self.terms) {
            // An F that stays behind is the fault of the S that left it.
            let is_changed = is_added || was.feed.value != now.feed.value;
            self.blame(if is_changed { now.feed.word.or(now.speed.word) } else { now.speed.word }, new, why)?;
        }
        Ok(())
    }

    fn trouble_of_adding(&self, in_force: Option<WordId>, added: Option<WordId>) -> Option<String> {
        if let Some((hold, _)) = in_force.and_then(|word| self.original.holds.get(word)) {
            return Some(hold.to_string());
        }
        let has_point =
            |reading: &Reading, word: Option<WordId>| word.map(|word| reading.document.word(word).has_point());
        let is_restyled = has_point(self.original, in_force) != has_point(self.rewritten, added);
        is_restyled
            .then(|| "it has a decimal point where the F in force has none, or none where that has one".to_owned())
    }

    fn blame(&mut self, word: Option<WordId>, motion: &Move, why: &str) -> Result<(), Strayed> {
        self.troubles
            .entry(word.ok_or(Strayed)?)
            .or_insert_with(|| format!("for the move on line {}, {why}", motion.line));
        Ok(())
    }

    /// `outcome` is that of checking the runs and every move.
    pub fn faults(mut self, outcome: Result<(), Strayed>) -> Vec<Fault> {
        let document = &self.rewritten.document;
        match outcome {
            // A changed word that must stay would explain it better.
            Err(Strayed) if self.troubles.is_empty() => {
                return vec![Fault::new(0..0, "the program no longer makes the original's moves", DO_NOT_RUN)];
            }
            Err(Strayed) => {}
            Ok(()) => {
                for word in self.found.changed.iter().map(|word| self.found.in_rewrite(*word)) {
                    if document.letter(word) == b'S' && !self.governs_cutting[word.0 as usize] {
                        self.troubles.entry(word).or_insert_with(|| "it governs no cutting".to_owned());
                    }
                }
            }
        }
        let fault = |(word, why): (WordId, String)| {
            let span = document.word(word).span();
            Fault::new(span.range(), format!("{} is not allowed: {why}", document.show(span)), DO_NOT_RUN)
        };
        self.troubles.into_iter().map(fault).collect()
    }
}

/// Whether two moves differ only in F and S, and in what follows from those or from added comments.
/// Every field is named, so that a new one cannot be forgotten.
fn is_same_path(old: &Move, new: &Move) -> bool {
    fn path(motion: &Move) -> impl PartialEq {
        let Move {
            kind,
            origin,
            work,
            from,
            to,
            arc,
            length,
            turn,
            tilted,
            feed,
            modal,
            height,
            line: _,
            block: _,
            grip: _,
            disturbance: _,
            is_fast: _,
            is_posted_rapid: _,
            may_separate: _,
        } = motion;
        let Modal { tool, length_offset, setup, compensation, speed, clamp, top_rpm, top_feed, gear, reversed } =
            &**modal;
        (
            (kind, origin, work, from, to, arc, length, turn, tilted, height),
            (feed.mode, feed.in_inches, speed.mode),
            (tool, length_offset, setup, compensation, clamp, top_rpm, top_feed, gear, reversed),
        )
    }
    path(old) == path(new)
}

fn is_untouchable(motion: &Move, terms: &Terms<'_>) -> bool {
    let is_plain_cut = motion.kind == MoveKind::Feed && motion.work != Work::Idle;
    motion.is_fed() && (!is_plain_cut || terms.locked.contains(&motion.modal.tool))
}

/// The rpm that the program asks for at the least and at the greatest diameter of a move.
fn asked_rpm(motion: &Move, regime: &Regime) -> Option<[f64; 2]> {
    let speed = regime.speed.value?;
    if regime.speed.mode == SpeedMode::Rpm {
        return Some([speed; 2]);
    }
    Some(
        motion
            .diameters()?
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
fn feeds(motion: &Move, regime: &Regime) -> Option<[(f64, f64); 2]> {
    let feed = regime.feed.value?;
    let rpm = asked_rpm(motion, regime)?.map(|rpm| rpm.min(regime.top_rpm.unwrap_or(f64::INFINITY)));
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
