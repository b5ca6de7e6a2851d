//! Rules 2 and 3: both programs make the same moves, and the words that must stay do. Each move is also put to the limits.

use std::collections::BTreeMap;

use super::air::AirFeed;
use super::limits::{Case, feed_trouble, speed_trouble};
use super::text::Difference;
use super::{DO_NOT_RUN, Terms};
use crate::control::{Modal, Move, MoveKind, Reading, Regime, Run};
use crate::diagnostic::Fault;
use crate::syntax::WordId;

/// Is shown each move of both programs in turn, and finds one fault at most for each word of the rewrite.
pub(crate) struct MoveChecker<'a> {
    original: &'a Reading<'a>,
    found: &'a Difference,
    terms: &'a Terms<'a>,
    air: Option<AirFeed>,
    troubles: BTreeMap<WordId, String>,
    /// For each word of the rewrite: it is the S of a move that may cut.
    governs_cutting: Vec<bool>,
    /// Each added F, with the one that was in force and the line of a move that uses it.
    additions: Vec<(WordId, Option<WordId>, u32)>,
    last_sound_case: Option<Case>,
    moves_checked: usize,
    has_strayed: bool,
}

impl<'a> MoveChecker<'a> {
    pub fn new(original: &'a Reading<'a>, found: &'a Difference, terms: &'a Terms<'a>) -> Self {
        let governs_cutting = vec![false; original.document.word_count() + found.added.len()];
        Self {
            original,
            found,
            terms,
            air: terms.adapts_feed.then(|| AirFeed::of(terms.machine, original)),
            troubles: BTreeMap::new(),
            governs_cutting,
            additions: Vec::new(),
            last_sound_case: None,
            moves_checked: 0,
            has_strayed: false,
        }
    }

    /// Gives the F and S at which `old` now runs, unless the rewrite has come to make other moves.
    pub fn check(&mut self, old: &Move, new: &Move) -> Option<Regime> {
        let found = self.found;
        self.moves_checked += 1;
        let case = Case::new(old, Regime { feed: new.feed, speed: new.modal.speed, ..old.regime() });
        let Case { was, now, .. } = case;
        let added = now.feed.word.filter(|word| found.added.binary_search(word).is_ok());
        let has_same_words = was.speed.word.map(|word| found.in_rewrite(word)) == now.speed.word
            && (added.is_some() || was.feed.word.map(|word| found.in_rewrite(word)) == now.feed.word);
        self.has_strayed |=
            !has_same_words || !is_same_path(old, new) || was.feed.value.is_some() != now.feed.value.is_some();
        if self.has_strayed {
            return None;
        }
        if let Some(word) = now.speed.word
            && old.may_cut()
        {
            self.governs_cutting[word.0 as usize] = true;
        }
        if let Some(word) = added
            && self.additions.last().is_none_or(|last| (last.0, last.1) != (word, was.feed.word))
        {
            self.additions.push((word, was.feed.word, new.line));
        }
        if self.last_sound_case.as_ref() != Some(&case) {
            let [on_speed, on_feed] = [speed_trouble(&case, self.terms), feed_trouble(&case, self.terms, self.air)];
            // An F that stays behind is the fault of the S that left it.
            let is_changed = added.is_some() || was.feed.value != now.feed.value;
            let feed_or_speed = if is_changed { now.feed.word.or(now.speed.word) } else { now.speed.word };
            self.blame(now.speed.word, new.line, on_speed);
            self.blame(feed_or_speed, new.line, on_feed);
            self.last_sound_case = (on_speed.is_none() && on_feed.is_none()).then_some(case);
        }
        Some(now)
    }

    fn blame(&mut self, word: Option<WordId>, line: u32, trouble: Option<&str>) {
        match (word, trouble) {
            (_, None) => {}
            (None, Some(_)) => self.has_strayed = true,
            (Some(word), Some(why)) => {
                _ = self.troubles.entry(word).or_insert_with(|| format!("for the move on line {line}, {why}"))
            }
        }
    }

    /// To be asked once every move has been shown.
    pub fn faults(mut self, rewritten: &Reading) -> Vec<Fault> {
        let (original, found, document) = (self.original, self.found, &rewritten.document);
        let lengths = original.runs.iter().map(Run::length);
        self.has_strayed |=
            self.moves_checked != lengths.clone().sum::<usize>() || !lengths.eq(rewritten.runs.iter().map(Run::length));
        // A thread, a clamp, an unseen call or the like needs some words as they were.
        let changed = found.changed.iter().map(|word| (found.in_rewrite(*word), original.holds.get(*word)));
        for (word, held) in changed.chain(found.added.iter().map(|word| (*word, rewritten.holds.get(*word)))) {
            if let Some((reason, _)) = held {
                self.troubles.insert(word, format!("the original value must stay, because {reason}"));
            }
        }
        for (added, in_force, line) in std::mem::take(&mut self.additions) {
            let held = in_force.and_then(|word| original.holds.get(word)).map(|(reason, _)| reason.to_string());
            let is_restyled =
                in_force.map(|word| original.document.word(word).has_point()) != Some(document.word(added).has_point());
            let restyled = "only one of this F and the F in force has a decimal point";
            self.blame(Some(added), line, held.as_deref().or(is_restyled.then_some(restyled)));
        }
        // A faulty word, or a changed one that must stay, would explain it better.
        if self.has_strayed && self.troubles.is_empty() && found.faults.is_empty() {
            return vec![Fault::new(0..0, "the program no longer makes the original's moves", DO_NOT_RUN)];
        }
        for word in found.changed.iter().map(|word| found.in_rewrite(*word)) {
            if !self.has_strayed && !self.governs_cutting[word.0 as usize] && document.letter(word) == b'S' {
                self.troubles.entry(word).or_insert_with(|| "no cut uses it".to_owned());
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
/// A tap that is written by hand is a feed until its run has been read to the end.
/// Every field is named, so that a new one cannot be forgotten.
pub(super) fn is_same_path(old: &Move, new: &Move) -> bool {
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
            is_plain_line: _,
            is_fast: _,
            is_posted_rapid: _,
            may_separate: _,
        } = motion;
        let Modal { tool, length_offset, setup, compensation, speed, clamp, top_rpm, top_feed, gear, reversed } =
            &**modal;
        (
            (
                if *kind == MoveKind::Tap { MoveKind::Feed } else { *kind },
                origin,
                work,
                from,
                to,
                arc,
                length,
                turn,
                tilted,
                height,
            ),
            (feed.mode, feed.in_inches, speed.mode),
            (tool, length_offset, setup, compensation, clamp, top_rpm, top_feed, gear, reversed),
        )
    }
    path(old) == path(new)
}
