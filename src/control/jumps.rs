//! The blocks that a jump may lead to, and those that a cycle or a modal macro works with.
//!
//! It is read from the text, so it also holds for a branch that no run takes until someone edits a variable.

use std::collections::BTreeSet;

use super::cycles::profile::CYCLES;
use super::log::BlockSet;
use super::written::Source;
use crate::config::{Code, GMeaning, MMeaning};
use crate::syntax::{Action, Expression};

/// A Haas's jump on an input and its local call. Where the dialect lacks them, they may still lead to a block.
const HAAS_JUMP: f64 = 96.0;
pub(super) const HAAS_LOCAL_CALL: f64 = 97.0;

pub(crate) struct Jumps {
    /// The blocks that may be reached by their N number.
    pub targets: BlockSet,
    /// The blocks of a cycle's profile, and those after each of whose moves a macro is called.
    pub borrowed: BlockSet,
}

impl Jumps {
    pub(super) fn of(source: Source<'_>) -> Self {
        let count = source.document.block_count();
        let mut jumps = Self { targets: BlockSet::with_capacity(count), borrowed: BlockSet::with_capacity(count) };
        let (named, profiles) = (named_numbers(source), profile_numbers(source));
        if !named.is_empty() || !profiles.is_empty() {
            let labels: Vec<(u32, usize)> = source.labels().collect();
            for &(number, at) in &labels {
                jumps.targets.set(at, named.contains(&Some(number)) || named.contains(&None));
            }
            for ends in profiles {
                jumps.borrow_profile(ends, &labels);
            }
        }
        jumps.borrow_modal_calls(source);
        jumps
    }

    /// Numbers may repeat, so each block with the first number opens a profile.
    fn borrow_profile(&mut self, ends: Option<[u32; 2]>, labels: &[(u32, usize)]) {
        let Some([first, last]) = ends else { return self.borrowed.insert_range(..) };
        let mut start = None;
        for &(number, at) in labels {
            if number == first {
                start = start.or(Some(at));
            }
            if let Some(start) = start.take_if(|_| number == last) {
                self.borrowed.insert_range(start..at + 1);
            }
        }
    }

    fn borrow_modal_calls(&mut self, source: Source<'_>) {
        let cancels = source.find_g(&[GMeaning::CancelModalMacro]);
        let leaves = source.find_m(&[MMeaning::Call, MMeaning::LocalCall, MMeaning::Return]);
        for start in source.find_g(&[GMeaning::ModalMacro]) {
            match cancels.iter().find(|end| **end > start) {
                Some(&end) if !leaves.iter().any(|at| (start..end).contains(at)) => {
                    self.borrowed.insert_range(start..end)
                }
                _ => return self.borrowed.insert_range(..),
            }
        }
    }
}

/// The N numbers that a jump, a call or a cycle needs, as far as they are written out.
pub(super) fn needed_numbers(source: Source<'_>) -> BTreeSet<u32> {
    let of_profiles = profile_numbers(source).into_iter().flatten().flatten();
    named_numbers(source).into_iter().flatten().chain(of_profiles).collect()
}

/// The N numbers that jumps and calls name. `None` stands for one that is computed.
fn named_numbers(source: Source<'_>) -> BTreeSet<Option<u32>> {
    let (document, mut named) = (source.document, BTreeSet::new());
    let statements = document.blocks().filter(|block| block.has_statement());
    for action in statements.filter_map(|block| document.statement(block)).flat_map(|found| &found.actions) {
        match action {
            Action::Goto(Expression::Number(number)) => _ = named.insert(Some(*number as u32)),
            Action::Goto(_) => _ = named.insert(None),
            _ => {}
        }
    }
    let is_of_a_haas = |code: Code| code.letter == b'M' && [HAAS_JUMP, HAAS_LOCAL_CALL].contains(&code.number());
    let by_word: [(Vec<usize>, &[u8]); 3] = [
        (source.find_m(&[MMeaning::LocalCall, MMeaning::Return]), b"P"),
        (source.find_m(&[MMeaning::Call]), b"QH"),
        (source.find(is_of_a_haas), b"P"),
    ];
    for (blocks, letters) in by_word {
        let words = source.blocks(blocks).flat_map(|block| block.words).filter(|word| letters.contains(&word.letter));
        named.extend(words.map(|word| word.number().map(|number| number as u32)));
    }
    named
}

/// The P and Q of each cycle that works to a profile. `None` stands for a pair that is computed.
fn profile_numbers(source: Source<'_>) -> BTreeSet<Option<[u32; 2]>> {
    let cycles = source.blocks(source.find_g(&CYCLES)).filter(|block| block.has_all(b"PQ"));
    cycles.map(|block| Some([block.number(b'P')? as u32, block.number(b'Q')? as u32])).collect()
}
