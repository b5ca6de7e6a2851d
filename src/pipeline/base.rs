//! The program that a rewrite starts from: the input, with an earlier rewrite undone.

use std::collections::BTreeSet;

use crate::diagnostic::{Error, Fault};
use crate::render::Report;
use crate::rewrite::{History, Note, Past};
use crate::solve::tied_words;
use crate::stock::Certainty;
use crate::study::{Shop, Site, Study};
use crate::syntax::{Document, WordId};

pub(super) struct Base<'a> {
    pub study: Study<'a>,
    /// Words that a hand edit has locked as they stand.
    pub pinned: BTreeSet<WordId>,
    /// The earlier notes of those words.
    pub carried: Vec<Note>,
    /// Why an earlier rewrite cannot be undone.
    pub sealed: Option<Fault>,
    pub was_rewritten: bool,
}

impl<'a> Base<'a> {
    pub fn of(shop: &'a Shop, name: &str, program: &[u8]) -> Result<Self, Error> {
        let input = Study::new(shop, Document::parse_past_faults(name, program)?)?;
        let as_it_stands =
            |study, sealed| Self { study, pinned: BTreeSet::new(), carried: Vec::new(), sealed, was_rewritten: false };
        let history = match Past::of(&input.reading.document) {
            Past::Fresh => return Ok(as_it_stands(input, None)),
            Past::Sealed(why) => return Ok(as_it_stands(input, Some(why))),
            Past::Recorded(history) => history,
        };
        let pinned = pinned(&input, &history);
        if let Some(why) = history.is_all_or_nothing().filter(|_| !pinned.is_empty()) {
            return Ok(as_it_stands(input, Some(why)));
        }
        let mut document =
            Document::parse(name, history.undo(&input.reading.document, |note| !pinned.contains(&note.word)))?;
        // Messages count the lines of the file that the user has.
        let had = &input.reading.document;
        let kept = (0..had.block_count()).filter(|at| history.added_blocks.binary_search(at).is_err());
        if kept.clone().count() == document.block_count() {
            document.renumber(kept.map(|at| had.line(at)));
        }
        document.warnings = input.reading.document.warnings.clone();
        drop(input);
        let carried = history.notes.into_iter().filter(|note| pinned.contains(&note.word)).collect();
        Ok(Self {
            study: Study::new(shop, (document, Vec::new()))?,
            pinned,
            carried,
            sealed: None,
            was_rewritten: true,
        })
    }

    pub fn explain(&self, report: &mut Report, changes_nothing: bool) {
        if self.was_rewritten && changes_nothing {
            report.warn(1, "rewrite-undone", "An earlier rewrite is undone, as these settings change nothing. To keep it, give the job that it was made with.");
        }
        if let Some(note) = self.carried.first() {
            let message =
                "The program was edited by hand after its last rewrite. The words concerned stay as they stand.";
            report.warn(self.study.reading.document.line_of(note.word), "hand-edited", message);
        }
    }
}

/// Whoever edited the program saw the new values. So a word stays as it stands if it was edited, if a thread or
/// the like now uses it, or if it is tied to such a word or to one that was written in since.
fn pinned(input: &Study<'_>, history: &History) -> BTreeSet<WordId> {
    let is_touched =
        |note: &&Note| note.is_edited(&input.reading.document) || input.reading.holds.get(note.word).is_some();
    let mut pinned: BTreeSet<WordId> = history.notes.iter().filter(is_touched).map(|note| note.word).collect();
    let has_note = |word: &WordId| history.notes.binary_search_by_key(word, |note| note.word).is_ok();
    // The first release left a feed in air behind with no note, so only the others must have one.
    let may_cut = |site: &Site<'_>| site.cuts() || site.cut.certainty == Certainty::NoStock;
    let cutting: BTreeSet<WordId> = input.sites().filter(may_cut).filter_map(|site| site.step.feed.word).collect();
    let is_written_in =
        |word: &WordId| !has_note(word) && (input.reading.document.letter(*word) == b'S' || cutting.contains(word));
    for group in tied_words(input) {
        let has_noted_speed = group.iter().any(|word| has_note(word) && input.reading.document.letter(*word) == b'S');
        if group.iter().any(|word| pinned.contains(word)) || has_noted_speed && group.iter().any(is_written_in) {
            pinned.extend(group);
        }
    }
    pinned
}
