//! Runs of plain blocks that are always carried out in the order in which they stand.
//!
//! Only within one can an F be set and taken back with no jump, call or skip coming between.

use super::problem::Problem;
use crate::control::{MoveKind, Origin};
use crate::rules::can_adapt;
use crate::study::Site;
use crate::syntax::{Block, Content, WordId};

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
    let mut sites = vec![Vec::new(); document.block_count()];
    (0..).zip(&problem.sites).for_each(|(at, site)| sites[site.step.block as usize].push(at));
    let can_jump = problem.study.reading.can_jump();
    let (mut stretches, mut buffer) = (vec![Vec::new()], Content::default());
    for (block, sites) in document.blocks().zip(sites) {
        let is_label = can_jump && block.has_any(b"N");
        let is_empty = !block.has_statement() && block.has_only(b"N");
        let plain = plain_block(problem, block, sites, &mut buffer);
        if is_label || plain.is_none() && !is_empty {
            stretches.push(Vec::new());
        }
        stretches.last_mut().into_iter().zip(plain).for_each(|(stretch, plain)| stretch.push(plain));
    }
    stretches.retain(|stretch| !stretch.is_empty());
    stretches
}

/// `None` unless the block only makes rapids, or only makes feeds that may be adapted.
fn plain_block(problem: &Problem<'_>, block: Block, sites: Vec<u32>, buffer: &mut Content) -> Option<PlainBlock> {
    let document = &problem.study.reading.document;
    let has_room = document.length_of(block) + ADDED_LENGTH <= problem.study.shop.machine.max_line_length;
    let own = block.word_ids().find(|id| document.letter(*id) == b'F');
    let in_force = problem.sites[*sites.first()? as usize].step.feed.word;
    let plain = PlainBlock { index: block.at, in_force, own, sites };
    let is_alike = plain.sites(problem).all(|site| match in_force {
        Some(word) => can_adapt(site) && site.step.feed.word == in_force && problem.free_words.get(word).is_some(),
        None => site.step.kind == MoveKind::Rapid && site.step.origin == Origin::Block,
    });
    (has_room && is_alike && problem.study.reading.only_moves(block, buffer)).then_some(plain)
}
