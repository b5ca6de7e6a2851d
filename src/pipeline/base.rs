//! The program that a rewrite starts from: the input, with an earlier rewrite undone.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::diagnostic::{Error, Fault};
use crate::reason::Reason;
use crate::render::Report;
use crate::rewrite::{History, Notes, Past};
use crate::solve::tied_words;
use crate::stock::Certainty;
use crate::study::kept::{self, Found};
use crate::study::{Shop, Study};
use crate::syntax::{Document, WordId};
use crate::text::counted;

pub(super) struct Base<'a> {
    pub study: Study<'a>,
    /// Words that a hand edit has locked as they stand.
    pub pinned: BTreeSet<WordId>,
    /// The earlier notes of those words.
    pub carried: Notes,
    /// Why an earlier rewrite cannot be undone.
    pub sealed: Option<Fault>,
    pub was_rewritten: bool,
    /// The program as posted, unless the study's own text is to serve.
    posted: Option<Cow<'a, [u8]>>,
}

impl<'a> Base<'a> {
    pub fn of(shop: &'a Shop, name: &str, program: Cow<'a, [u8]>) -> Result<Self, Error> {
        let posted = if let Cow::Borrowed(lent) = program { Some(lent.into()) } else { None };
        let input = Study::new(shop, Document::parse_past_faults(name, program)?)?;
        let (pinned, carried) = Default::default();
        let as_it_stands = |study, sealed| Self { study, pinned, carried, sealed, was_rewritten: false, posted };
        let history = match Past::of(&input.reading.document) {
            Past::Fresh => return Ok(as_it_stands(input, None)),
            Past::Sealed(why) => return Ok(as_it_stands(input, Some(why))),
            Past::Recorded(history) => history,
        };
        if let Some(why) = history.reaches_into(&input.reading.document, &input.reading.untouched_blocks) {
            return Ok(as_it_stands(input, Some(why)));
        }
        let pinned = pinned_words(&input, &history);
        if let Some(why) = history.is_all_or_nothing()
            && !pinned.is_empty()
        {
            return Ok(as_it_stands(input, Some(why)));
        }
        let (had, mut carried) = (&input.reading.document, Notes::default());
        for note in history.notes.iter().filter(|note| pinned.contains(&note.word)) {
            carried.push(note);
        }
        let (mut document, faults) =
            Document::parse_past_faults(name, history.undo(had, |word| !pinned.contains(&word)))?;
        // Messages count the lines of the file that the user has.
        if had.block_count() - history.added_blocks.len() == document.block_count() {
            let mut added = history.added_blocks.iter().peekable();
            let shown = (0..had.block_count()).filter(|at| added.next_if_eq(&at).is_none()).map(|at| had.line(at));
            let original = (0..document.block_count()).map(|at| document.line(at)).collect();
            document.renumber(shown.collect(), original);
        }
        document.warnings = had.warnings.clone();
        let posted = (!carried.is_empty()).then(|| history.undo(had, |_| true).into());
        drop((input, history));
        let study = Study::new(shop, (document, faults))?;
        Ok(Self { study, pinned, carried, sealed: None, was_rewritten: true, posted })
    }

    /// Goes on with the same program, split.
    pub fn split_into(&mut self, split: Study<'a>) {
        let whole = std::mem::replace(&mut self.study, split);
        self.posted.get_or_insert_with(|| whole.reading.document.into_bytes().into());
    }

    /// The bytes that a restore has to give.
    pub fn into_posted(self) -> Cow<'a, [u8]> {
        self.posted.unwrap_or_else(|| self.study.reading.document.into_bytes().into())
    }

    pub fn explain(&self, report: &mut Report, changes_nothing: bool) {
        let keep = &self.study.job.keep;
        for (entry, found) in keep.iter().zip(kept::find(&self.study.reading.document, keep)) {
            if let Found::Alike(words) = found {
                let message = format!(
                    "The job keeps {} on line {}, but that line does not have this word. In its place, edgelife keeps the words with the same value or on the same line: {}. Correct `keep` in the job.",
                    entry.text(),
                    entry.line,
                    counted(words.len(), "word")
                );
                report.warn_of_file("keep-moved", message);
            }
        }
        if self.was_rewritten && changes_nothing {
            report.warn(1, "rewrite-undone", "An earlier rewrite is undone, because these settings change nothing. To keep that rewrite, use the job that it was made with.");
        }
        if let Some(note) = self.carried.iter().next() {
            let message = "The program was edited by hand after its last rewrite. The edited words, and the words that depend on them, are not changed.";
            report.warn(self.study.reading.document.line_of(note.word), "hand-edited", message);
        }
    }
}

/// Whoever edited the program saw the new values. So a word stays as it stands if it was edited, if a thread or
/// the like now uses it, or if it is tied to such a word or to one that was written in since.
fn pinned_words(input: &Study<'_>, history: &History) -> BTreeSet<WordId> {
    let (document, mut pinned) = (&input.reading.document, BTreeSet::new());
    let [mut noted, mut may_cut] = [(); 2].map(|()| vec![false; document.word_count()]);
    for note in history.notes.iter() {
        noted[note.word.0 as usize] = true;
        // The job's `keep` is about the original values, and finds its words once those are back.
        let is_held = input.reading.holds.get(note.word).is_some_and(|(reason, _)| reason != Reason::Kept);
        if note.is_edited(document) || is_held {
            pinned.insert(note.word);
        }
    }
    // The first release left a feed in air behind with no note, so only the others must have one.
    let cuts = input.rows().filter(|row| row.cuts() || row.cut.certainty == Certainty::NoStock);
    for word in cuts.filter_map(|row| row.motion.feed.word) {
        may_cut[word.0 as usize] = true;
    }
    let is_speed = |word: &WordId| document.letter(*word) == b'S';
    let is_written_in =
        |word: &WordId| !noted[word.0 as usize] && (is_speed(word) || may_cut[input.groups.leader(*word).0 as usize]);
    for group in tied_words(input) {
        let has_noted_speed = group.iter().any(|word| noted[word.0 as usize] && is_speed(word));
        if group.iter().any(|word| pinned.contains(word)) || has_noted_speed && group.iter().any(is_written_in) {
            pinned.extend(group);
        }
    }
    pinned
}
