//! What is decided for each word.

use foldhash::fast::FixedState;
use indexmap::IndexSet;
use rayon::prelude::*;

use super::held_back::HeldBack;
use crate::memory;
use crate::reason::Reason;
use crate::syntax::{Document, WordId};

const WORDS_AT_ONCE: usize = 32_768;

#[derive(Debug, Clone, Default)]
pub(crate) struct Plan {
    /// For each word: its new value, and the place in `grounds` of the rest of its verdict.
    values: Vec<f64>,
    places: Vec<u32>,
    grounds: IndexSet<Grounds, FixedState>,
    /// In file order.
    pub additions: Vec<Addition>,
    /// F words that stay while their S moves, as a change of chip makes up for it. In file order.
    pub steady: Vec<WordId>,
    /// The greatest first.
    pub held_back: Vec<HeldBack>,
}

/// A verdict without its value. A million words have few that differ.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Grounds {
    Change { decimals: usize, limit: Option<Reason> },
    Keep(Reason),
}

impl Plan {
    /// With a verdict for every F and S word of `document`.
    pub fn new(document: &Document, verdict: impl Fn(WordId) -> Verdict + Sync) -> Self {
        let count = document.word_count();
        let mut plan = Self { values: memory::filled(0.0, count), places: vec![0; count], ..Self::default() };
        let mut verdicts = Vec::new();
        for start in (0..count as u32).step_by(WORDS_AT_ONCE) {
            let words = start..(count as u32).min(start + WORDS_AT_ONCE as u32);
            words
                .clone()
                .into_par_iter()
                .with_min_len(WORDS_AT_ONCE / 8)
                .map(|word| verdict(WordId(word)))
                .collect_into_vec(&mut verdicts);
            for (word, verdict) in words.zip(&verdicts) {
                plan.set(WordId(word), *verdict);
            }
        }
        plan
    }

    pub fn verdict(&self, word: WordId) -> Verdict {
        match self.grounds[self.places[word.0 as usize] as usize] {
            Grounds::Change { decimals, limit } => {
                Verdict::Change { value: self.values[word.0 as usize], decimals, limit }
            }
            Grounds::Keep(reason) => Verdict::Keep(reason),
        }
    }

    /// In file order.
    pub fn verdicts(&self) -> impl Iterator<Item = (WordId, Verdict)> {
        (0..self.places.len() as u32).map(|word| (WordId(word), self.verdict(WordId(word))))
    }

    pub(super) fn set(&mut self, word: WordId, verdict: Verdict) {
        let (value, grounds) = match verdict {
            Verdict::Change { value, decimals, limit } => (value, Grounds::Change { decimals, limit }),
            Verdict::Keep(reason) => (0.0, Grounds::Keep(reason)),
        };
        self.values[word.0 as usize] = value;
        self.places[word.0 as usize] = self.grounds.insert_full(grounds).0 as u32;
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
