//! Finds the words that the job's `keep` names. Where lines have moved, it keeps more words and never fewer.

use crate::config::KeptWord;
use crate::control::Reading;
use crate::reason::Reason;
use crate::syntax::{Document, WordId};

/// The words that one entry holds.
pub(crate) enum Found {
    /// The word is on its line.
    InPlace(Vec<WordId>),
    /// It is not. These have its letter, and its value or its line.
    Alike(Vec<WordId>),
}

impl Found {
    pub fn words(&self) -> &[WordId] {
        let (Self::InPlace(words) | Self::Alike(words)) = self;
        words
    }
}

pub(super) fn hold(reading: &mut Reading<'_>, keep: &[KeptWord]) {
    for found in find(&reading.document, keep) {
        for word in found.words() {
            reading.holds.add(*word, Reason::Kept, reading.document.line_of(*word));
        }
    }
}

/// One for each entry.
pub(crate) fn find(document: &Document, keep: &[KeptWord]) -> Vec<Found> {
    if keep.is_empty() {
        return Vec::new();
    }
    let values: Vec<Option<f64>> = document.feeds_and_speeds().map(|(_, word)| word.number().map(f64::abs)).collect();
    keep.iter().map(|entry| find_one(document, &values, entry)).collect()
}

fn find_one(document: &Document, values: &[Option<f64>], entry: &KeptWord) -> Found {
    let has_value = |word: &WordId| values[word.0 as usize] == Some(entry.value);
    // A rewrite adds lines, so only the original's line numbers are the same in every run.
    let is_on_line = |word: &WordId| document.original_line(document.block_of(*word).at) == entry.line;
    let with_letter = (0..values.len() as u32).map(WordId).filter(|word| document.letter(*word) == entry.letter);
    let in_place: Vec<WordId> = with_letter.clone().filter(has_value).filter(is_on_line).collect();
    if in_place.is_empty() {
        Found::Alike(with_letter.filter(|word| has_value(word) || is_on_line(word)).collect())
    } else {
        Found::InPlace(in_place)
    }
}
