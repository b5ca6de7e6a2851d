//! What is decided for each word.

use std::collections::BTreeMap;

use crate::reason::Reason;
use crate::syntax::{Document, WordId};

#[derive(Debug, Default)]
pub(crate) struct Plan {
    verdicts: BTreeMap<WordId, Verdict>,
    /// In file order.
    pub additions: Vec<Addition>,
    /// F words that stay while their S moves, as a change of chip makes up for it. In file order.
    pub steady: Vec<WordId>,
}

impl Plan {
    /// With a verdict for every F and S word of `document`.
    pub fn new(document: &Document, verdict: impl Fn(WordId) -> Verdict) -> Self {
        let verdicts = document.feeds_and_speeds().map(|(word, _)| (word, verdict(word))).collect();
        Self { verdicts, ..Self::default() }
    }

    pub fn verdict(&self, word: WordId) -> Verdict {
        self.verdicts[&word]
    }

    /// In file order.
    pub fn verdicts(&self) -> impl Iterator<Item = (WordId, Verdict)> {
        self.verdicts.iter().map(|(word, verdict)| (*word, *verdict))
    }

    pub(super) fn set(&mut self, word: WordId, verdict: Verdict) {
        self.verdicts.insert(word, verdict);
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    /// `value` is in the program's units, and exact to `decimals`.
    Change {
        value: f64,
        decimals: usize,
        limit: Option<Reason>,
    },
    Keep(Reason),
}

/// An F word for a block that has none.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Addition {
    pub block: usize,
    /// The word that was in force there, whose style it takes.
    pub like: WordId,
    pub value: f64,
    pub decimals: usize,
    pub limit: Option<Reason>,
}
