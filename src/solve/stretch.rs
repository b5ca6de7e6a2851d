//! Runs of plain blocks that are always carried out in the order in which they stand.
//!
//! Only within one can an F be set and taken back with no jump, call or skip coming between.

use super::problem::Problem;
use crate::control::{MoveKind, Origin};
use crate::rules::can_adapt;
use crate::study::Row;
use crate::syntax::{Block, Content, WordId};

/// Room on a line for ` F1234.56`.
const ADDED_LENGTH: usize = 11;

/// A block that moves.
pub(super) struct PlainBlock<'m> {
    pub index: usize,
    /// The F word of all its moves. A rapid has none.
    pub in_force: Option<WordId>,
    /// The F word that it holds.
    pub own: Option<WordId>,
    moves: &'m [Made],
}

/// A move that a block makes.
struct Made {
    block: u32,
    row: u32,
    feed: Option<WordId>,
    length: Option<f32>,
}

impl PlainBlock<'_> {
    pub fn rows<'p, 'a>(&self, problem: &'p Problem<'a>) -> impl Iterator<Item = &'p Row<'a>> {
        self.moves.iter().map(|made| &problem.rows[made.row as usize])
    }

    /// In mm.
    pub fn length(&self) -> f64 {
        self.moves.iter().find_map(|made| made.length).map_or(0.0, f64::from)
    }
}

/// Visits each stretch, in file order.
pub(super) fn for_each(problem: &Problem<'_>, mut visit: impl FnMut(&[PlainBlock<'_>])) {
    let reading = &problem.study.reading;
    let mut moves = Vec::new();
    for (run, places) in problem.study.table.places.iter().enumerate() {
        reading.replay(run).for_each(0..places.len(), |at, motion| {
            let length = motion.length.map(|length| length as f32);
            moves.push(Made { block: motion.block, row: places[at], feed: motion.feed.word, length });
        });
    }
    moves.sort_by_key(|made| made.block);
    let (mut rest, can_jump) = (moves.as_slice(), reading.can_jump());
    let (mut stretch, mut buffer) = (Vec::new(), Content::default());
    for block in reading.document.blocks() {
        let own;
        (own, rest) = rest.split_at(rest.iter().take_while(|made| made.block as usize == block.at).count());
        let is_label = can_jump && block.has_any(b"N");
        let is_empty = !block.has_statement() && block.has_only(b"N");
        let plain = plain_block(problem, block, own, &mut buffer);
        if is_label || plain.is_none() && !is_empty {
            visit(&stretch);
            stretch.clear();
        }
        stretch.extend(plain);
    }
    visit(&stretch);
}

/// `None` unless the block only makes rapids, or only makes feeds that may be adapted.
fn plain_block<'m>(
    problem: &Problem<'_>,
    block: Block,
    moves: &'m [Made],
    buffer: &mut Content,
) -> Option<PlainBlock<'m>> {
    let document = &problem.study.reading.document;
    let has_room = document.length_of(block) + ADDED_LENGTH <= problem.study.shop.machine.max_line_length;
    let own = block.word_ids().find(|id| document.letter(*id) == b'F');
    let in_force = moves.first()?.feed;
    let plain = PlainBlock { index: block.at, in_force, own, moves };
    let is_alike = plain.rows(problem).zip(moves).all(|(row, made)| match in_force {
        Some(word) => {
            can_adapt(row)
                && made.feed == in_force
                && problem.free_words.get(problem.study.groups.leader(word)).is_some()
        }
        None => row.motion.kind == MoveKind::Rapid && row.motion.origin == Origin::Block,
    });
    (has_room && is_alike && problem.study.reading.only_moves(block, buffer)).then_some(plain)
}
