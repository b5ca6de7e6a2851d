//! In a program with very many F and S words, like words change together, as one.
//!
//! A group is judged by the moves of all its words, so it is as safe as they would be apart, and only less free.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;
use foldhash::fast::FixedState;

use super::duty::Duty;
use super::grid::Grid;
use crate::config::{FeedMode, ToolId};
use crate::control::{Move, Reading};
use crate::memory;
use crate::syntax::{Document, WordId};

/// Up to this many words, each is judged by itself. A fuzzer's short inputs should reach the groups too.
const MOST_WORDS: usize = if cfg!(fuzzing) { 8 } else { 20_000 };
/// In a program of more blocks than this each word comes to many rows, so fewer words stay apart.
pub(crate) const LONG_PROGRAM: usize = 100_000;
const MOST_WORDS_IF_LONG: usize = 5_000;
/// A program has few S words as a rule, and then they stay apart however many F words it has.
const MOST_SPEEDS: usize = if cfg!(fuzzing) { 2 } else { 100 };
/// An F with this many steps follows any ratio closely, so it may share a group with one of another value.
const FINE_GRID: i64 = 5_000;
/// How far such an F may then stand from its leader's ratio: a step and a half.
pub(crate) const ROUNDING: f64 = 1.5 / FINE_GRID as f64;
/// The values in such a group differ by up to 1/2^this.
const BITS_OF_A_GROUP: u32 = 3;

#[derive(Default)]
pub(crate) struct WordGroups {
    /// For each word, the first of its group. It is empty if no words are grouped.
    leaders: Vec<WordId>,
    /// The leaders that stand for other words too, and those that stand for other values.
    shared: FixedBitSet,
    uneven: FixedBitSet,
}

/// How a word is used, by its first move and by any.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Use {
    tool: ToolId,
    /// Of an F: its S, its mode and whether it is in inches.
    speed: Option<WordId>,
    mode: FeedMode,
    in_inches: bool,
    may_cut: bool,
    /// Of an S: one of its F words may never change.
    meets_hold: bool,
}

/// Is shown the moves of a file as it is read.
pub(crate) struct WordUses(Vec<Option<Use>>);

impl WordUses {
    pub fn new(document: &Document) -> Self {
        let most = if document.block_count() > LONG_PROGRAM { MOST_WORDS_IF_LONG } else { MOST_WORDS };
        Self(if document.word_count() > most { memory::filled(None, document.word_count()) } else { Vec::new() })
    }

    pub fn are_needed(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn add(&mut self, moves: &[Move]) {
        for motion in moves {
            let (feed, speed) = (motion.feed, motion.modal.speed.word);
            let of_speed = Use {
                tool: motion.modal.tool,
                speed: None,
                mode: FeedMode::PerMinute,
                in_inches: false,
                may_cut: false,
                meets_hold: false,
            };
            for (word, first) in
                [(speed, of_speed), (feed.word, Use { speed, mode: feed.mode, in_inches: feed.in_inches, ..of_speed })]
            {
                if let Some(word) = word {
                    self.0[word.0 as usize].get_or_insert(first).may_cut |= motion.may_cut();
                }
            }
        }
    }
}

impl WordGroups {
    /// Only the stock shows the `duties` of the words, so at first there are none.
    pub fn new(reading: &Reading, WordUses(uses): &mut WordUses, duties: &[Duty]) -> Self {
        let document = &reading.document;
        let words = (0..uses.len() as u32).map(WordId);
        let mut groups = Self { leaders: words.clone().collect(), ..Self::default() };
        let has_many_speeds = words.clone().filter(|word| document.letter(*word) == b'S').nth(MOST_SPEEDS).is_some();
        for held in words.clone().filter(|word| reading.holds.get(*word).is_some()) {
            if let Some(Use { speed: Some(speed), .. }) = uses[held.0 as usize]
                && let Some(used) = &mut uses[speed.0 as usize]
            {
                used.meets_hold = true;
            }
        }
        let mut firsts = HashMap::with_hasher(FixedState::default());
        // An F is grouped by the group of its S, so those come first.
        for &letter in if has_many_speeds { b"SF".as_slice() } else { b"F" } {
            for word in words.clone().filter(|word| document.letter(*word) == letter) {
                let Some(mut used) = uses[word.0 as usize] else { continue };
                used.speed = used.speed.map(|speed| groups.leader(speed));
                let is_held = reading.holds.get(word).is_some();
                let grid = if !is_held { Grid::of(document, word, used.mode, used.in_inches) } else { None };
                let likeness = grid.map(|grid| {
                    let is_fine = letter == b'F' && grid.old >= FINE_GRID;
                    let bin = (grid.old as f64).to_bits() >> (52 - BITS_OF_A_GROUP);
                    (grid.decimals, is_fine, if is_fine { bin } else { grid.old as u64 })
                });
                let (leader, first_grid) = *firsts
                    .entry((letter, used, likeness, duties.get(word.0 as usize).copied()))
                    .or_insert((word, grid));
                groups.leaders[word.0 as usize] = leader;
                if word != leader {
                    groups.shared.grow_and_insert(leader.0 as usize);
                }
                if grid != first_grid {
                    groups.uneven.grow_and_insert(leader.0 as usize);
                }
            }
        }
        groups
    }

    /// How many words it places. That is none unless words are grouped.
    pub fn word_count(&self) -> usize {
        self.leaders.len()
    }

    /// Whether the words of some group differ in their `duties`.
    pub fn mixes(&self, duties: &[Duty]) -> bool {
        duties.iter().zip(&self.leaders).any(|(duty, leader)| *duty != duties[leader.0 as usize])
    }

    pub fn is_shared(&self, leader: WordId) -> bool {
        self.shared.contains(leader.0 as usize)
    }

    /// The word that stands for this one in the table.
    pub fn leader(&self, word: WordId) -> WordId {
        self.leaders.get(word.0 as usize).copied().unwrap_or(word)
    }

    /// Whether the words of a leader's group round each in its own way.
    pub fn is_uneven(&self, leader: WordId) -> bool {
        self.uneven.contains(leader.0 as usize)
    }
}
