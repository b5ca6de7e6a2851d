//! Runs of plain blocks that are always carried out in the order in which they stand.
//!
//! Only within one can an F be set and taken back with no jump, call or skip coming between.

use super::problem::Problem;
use crate::control::{MoveKind, Origin};
use crate::rules::can_adapt;
use crate::study::Site;
use crate::syntax::{Block, Document, WordId};

/// Room on a line for ` F1234.56`.
const ADDED_LENGTH: usize = 11;

/// A block that moves.
pub(super) struct PlainBlock {
    pub index: usize,
    /// The F word of all its moves. A rapid has none.
    pub in_force: Option<WordId>,
    /// The F word that it holds.
    pub own: Option<WordId>,
    sites: Vec<u32>,
}

impl PlainBlock {
    pub fn sites<'p, 'a>(&self, problem: &'p Problem<'a>) -> impl Iterator<Item = &'p Site<'a>> {
        self.sites.iter().map(|at| &problem.sites[*at as usize])
    }
}

pub(super) fn stretches(problem: &Problem<'_>) -> Vec<Vec<PlainBlock>> {
    let document = &problem.study.reading.document;
    let mut sites = vec![Vec::new(); document.blocks.len()];
    (0..).zip(&problem.sites).for_each(|(at, site)| sites[site.step.block as usize].push(at));
    let can_jump = document.blocks.iter().any(|block| jumps(document, block));
    let mut stretches = vec![Vec::new()];
    for (at, (block, sites)) in document.blocks.iter().zip(sites).enumerate() {
        let is_label = can_jump && document.words_of(block).any(|(_, word)| word.letter == b'N');
        let is_empty = block.statement.is_none() && document.words_of(block).all(|(_, word)| word.letter == b'N');
        let plain = plain_block(problem, at, sites);
        if is_label || plain.is_none() && !is_empty {
            stretches.push(Vec::new());
        }
        stretches.last_mut().into_iter().zip(plain).for_each(|(stretch, plain)| stretch.push(plain));
    }
    stretches.retain(|stretch| !stretch.is_empty());
    stretches
}

fn jumps(document: &Document, block: &Block) -> bool {
    let words = || document.words_of(block).map(|(_, word)| (word.letter, word.number()));
    let names_block = |code: f64, letters: &[u8]| {
        words().any(|word| word == (b'M', Some(code))) && words().any(|(letter, _)| letters.contains(&letter))
    };
    block.statement.is_some()
        || names_block(97.0, b"P")
        || names_block(98.0, b"QH")
        || names_block(99.0, b"P")
        || names_block(96.0, b"P")
}

/// `None` unless the block only makes rapids, or only makes feeds that may be adapted.
fn plain_block(problem: &Problem<'_>, at: usize, sites: Vec<u32>) -> Option<PlainBlock> {
    let document = &problem.study.reading.document;
    let block = &document.blocks[at];
    let is_plain = document.words_of(block).all(|(_, word)| {
        let is_motion = word.letter == b'G'
            && word.number().is_some_and(|code| {
                [0.0, 1.0, 2.0, 3.0, 17.0, 18.0, 19.0, 40.0, 41.0, 42.0, 90.0, 91.0].contains(&code)
            });
        word.skip == 0 && !word.comma && (is_motion || b"NXYZIJKRDF".contains(&word.letter))
    });
    let has_room = document.length_of(block) + ADDED_LENGTH <= problem.study.shop.machine.max_line_length;
    let own = document.words_of(block).find(|(_, word)| word.letter == b'F').map(|(id, _)| id);
    let in_force = problem.sites[*sites.first()? as usize].step.feed.word;
    let plain = PlainBlock { index: at, in_force, own, sites };
    let is_alike = plain.sites(problem).all(|site| match in_force {
        Some(word) => can_adapt(site) && site.step.feed.word == in_force && problem.free_words.get(word).is_some(),
        None => site.step.kind == MoveKind::Rapid && site.step.origin == Origin::Block,
    });
    (is_plain && has_room && is_alike && block.statement.is_none()).then_some(plain)
}
