//! `--split-moves`: the program that a rewrite starts from gets its pieces first, and is then studied afresh.
//!
//! So each piece is simulated, judged and verified as any other block is.

use std::collections::BTreeSet;

use crate::diagnostic::Error;
use crate::floor;
use crate::rewrite::write_pieces;
use crate::rules::{Permissions, Rules};
use crate::solve::{Problem, may_have_splits};
use crate::study::Study;
use crate::syntax::Document;

/// `None` if no move is worth splitting.
pub(super) fn choose<'a>(posted: &Study<'a>, permissions: Permissions) -> Result<Option<Study<'a>>, Error> {
    if !may_have_splits(posted) {
        return Ok(None);
    }
    let pinned = BTreeSet::new();
    let mut splits = Problem::new(posted, &Rules::new(posted, permissions), &pinned).splits();
    // Each round has fewer pieces than the last. It is rare to need a third.
    while !splits.is_empty() {
        let study = with_pieces(posted, write_pieces(&posted.reading.document, &posted.shop.machine, &splits))?;
        if !Problem::new(&study, &Rules::new(&study, permissions), &pinned).drop_idle_pieces(&mut splits) {
            return Ok(Some(study));
        }
    }
    Ok(None)
}

/// Studies `text`, and has the floor check that it is the posted program with pieces put in.
pub(super) fn with_pieces<'a>(posted: &Study<'a>, text: Vec<u8>) -> Result<Study<'a>, Error> {
    let original = &posted.reading.document;
    let (mut document, faults) = Document::parse_past_faults(&original.name, text)?;
    // Messages count the lines of the file that the user has: a piece has the line of its block.
    let (mut wholes, mut next) = (Vec::new(), 0);
    for block in document.blocks() {
        let whole = original.block(next.min(original.block_count() - 1));
        wholes.push(whole.at);
        next += usize::from(original.slice(whole.span) == document.slice(block.span));
    }
    let shown = wholes.iter().map(|whole| original.line(*whole)).collect();
    document.renumber(shown, wholes.iter().map(|whole| original.original_line(*whole)).collect());
    document.warnings = original.warnings.clone();
    floor::check_untouched(original, &document, &posted.reading.set_aside, &posted.shop.machine.dialect)
        .map_err(|fault| document.error(fault))?;
    let mut study = Study::new(posted.shop, (document, faults))?;
    study.pieces =
        floor::check_pieces(&posted.reading, &study.reading).map_err(|fault| study.reading.document.error(fault))?;
    Ok(study)
}
