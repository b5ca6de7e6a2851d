//! The words that reading shows may never change.

use std::collections::BTreeMap;

use crate::reason::Reason;
use crate::syntax::WordId;

/// For each held word, the reason and the line where that arises.
#[derive(Debug, Clone, Default)]
pub(crate) struct Holds(BTreeMap<WordId, (Reason, u32)>);

impl Holds {
    pub fn add(&mut self, word: WordId, hold: Reason, line: u32) {
        let held = self.0.entry(word).or_insert((hold, line));
        *held = (*held).min((hold, line));
    }

    pub fn get(&self, word: WordId) -> Option<(Reason, u32)> {
        self.0.get(&word).copied()
    }
}
