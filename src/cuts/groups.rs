//! In a program with very many F and S words, like words change together, as one.
//!
//! A group is judged by the moves of all its words, so it is as safe as they would be apart, and only less free.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::grid::Grid;
use crate::config::{FeedMode, ToolId};
use crate::control::{Move, Reading};
use crate::syntax::WordId;

/// Up to this many words, each is judged by itself. A fuzzer's short inputs should reach the groups too.
const MOST_WORDS: usize = if cfg!(fuzzing) { 8 } else { 20_000 };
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
    /// For each leader: its group has words of other values.
    is_uneven: Vec<bool>,
}

/// How a word is used, by its first move and by any.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Use {
    tool: ToolId,
    /// Of an F: its S, its mode and whether it is in inches.
    speed: Option<WordId>,
    mode: FeedMode,
    in_inches: bool,
    cuts: bool,
    is_fast: bool,
    may_separate: bool,
    /// It, or a word that it runs with, may never change.
    meets_hold: bool,
}

impl WordGroups {
    pub fn of(reading: &Reading) -> Self {
        let document = &reading.document;
        if document.word_count() <= MOST_WORDS {
            return Self::default();
        }
        let words = (0..document.word_count() as u32).map(WordId);
        let mut groups = Self { leaders: words.clone().collect(), is_uneven: vec![false; words.len()] };
        let (uses, mut firsts) = (uses(reading), HashMap::with_hasher(FixedState::default()));
        // An F is grouped by the group of its S, so those come first.
        for letter in [b'S', b'F'] {
            for word in words.clone().filter(|word| document.letter(*word) == letter) {
                let Some(mut used) = uses[word.0 as usize] else { continue };
                used.speed = used.speed.map(|speed| groups.leader(speed));
                let is_held = reading.holds.get(word).is_some();
                let grid = Grid::of(document, word, used.mode, used.in_inches).filter(|_| !is_held);
                let likeness = grid.map(|grid| match letter == b'F' && grid.old >= FINE_GRID {
                    true => (grid.decimals, -(((grid.old as f64).to_bits() >> (52 - BITS_OF_A_GROUP)) as i64)),
                    false => (grid.decimals, grid.old),
                });
                let (leader, first_grid) = *firsts.entry((letter, used, likeness)).or_insert((word, grid));
                groups.leaders[word.0 as usize] = leader;
                groups.is_uneven[leader.0 as usize] |= grid != first_grid;
            }
        }
        groups
    }

    /// The word that stands for this one in the table.
    pub fn leader(&self, word: WordId) -> WordId {
        self.leaders.get(word.0 as usize).copied().unwrap_or(word)
    }

    /// Whether the words of a leader's group round each in its own way.
    pub fn is_uneven(&self, leader: WordId) -> bool {
        self.is_uneven.get(leader.0 as usize) == Some(&true)
    }
}

fn uses(reading: &Reading) -> Vec<Option<Use>> {
    let mut uses = vec![None; reading.document.word_count()];
    let mut note = |word: WordId, motion: &Move, first: Use| {
        let used: &mut Use = uses[word.0 as usize].get_or_insert(first);
        used.cuts |= motion.may_cut();
        used.may_separate |= motion.may_separate;
        used.meets_hold |= first.meets_hold;
    };
    for (index, run) in reading.runs.iter().enumerate() {
        reading.with_replay(index, 0..run.length(), |replay| {
            replay.for_each(0..run.length(), |_, motion| {
                let (feed, speed) = (motion.feed, motion.modal.speed.word);
                let of_speed = Use {
                    tool: motion.modal.tool,
                    speed: None,
                    mode: FeedMode::PerMinute,
                    in_inches: false,
                    cuts: false,
                    is_fast: false,
                    may_separate: false,
                    meets_hold: [feed.word, speed].into_iter().flatten().any(|word| reading.holds.get(word).is_some()),
                };
                if let Some(word) = speed {
                    note(word, motion, of_speed);
                }
                if let Some(word) = feed.word {
                    let is_fast = motion.is_fast;
                    note(word, motion, Use { speed, mode: feed.mode, in_inches: feed.in_inches, is_fast, ..of_speed });
                }
            })
        });
    }
    uses
}
