//! Proves a rewrite against its original, or refuses it. It reads the output afresh and never sees the plan.
//!
//! The floor comes first, and rests on no guess. Then come the limits that rest on the job and the simulation.

mod comments;
mod limits;

pub(crate) use comments::only_comments_added;

use crate::config::ToolSpec;
use crate::control::Reading;
use crate::diagnostic::Error;
use crate::floor::{self, Program, Terms};
use crate::rules::Rules;
use crate::study::Study;
use crate::syntax::Document;

/// What a rewrite was found to do.
pub(crate) struct Proof<'a> {
    /// How many F and S words differ.
    pub changed: usize,
    pub reading: Reading<'a>,
}

/// What the user has ordered. No comment and no simulation sets any of it.
pub(crate) fn terms<'a>(study: &Study<'a>, adapts_feed: bool) -> Terms<'a> {
    let runs = study.reading.runs.iter();
    let tools =
        runs.flat_map(|run| run.moves.chunk_by(|a, b| a.modal.tool == b.modal.tool)).map(|moves| moves[0].modal.tool);
    let those = |is: fn(&ToolSpec) -> bool| tools.clone().filter(|tool| is(study.job.tool(*tool))).collect();
    Terms {
        machine: &study.shop.machine,
        adapts_feed,
        locked: those(|tool| tool.locked),
        may_feed_more: those(|tool| tool.max_feed.is_some() || tool.ra_um.is_some()),
        may_be_older: false,
    }
}

/// The error points into `rewritten`.
pub(crate) fn verify<'a>(
    original: &Study<'a>,
    rules: &Rules<'_>,
    terms: &Terms<'_>,
    rewritten: Document,
) -> Result<Proof<'a>, Error> {
    let found =
        floor::compare_text(&original.reading.document, &rewritten, &original.reading.compensated_blocks, terms)
            .map_err(|fault| rewritten.error(fault))?;
    let reading = original.shop.run(rewritten, Vec::new())?;
    let rewritten = &reading.document;
    let posted = Program { document: &original.reading.document, reading: &original.reading };
    let of_floor = match floor::check_moves(posted, Program { document: rewritten, reading: &reading }, &found, terms) {
        Ok(faults) => faults,
        Err(strayed) => return Err(rewritten.error(found.faults.first().cloned().unwrap_or(strayed))),
    };
    // Where both object to a word, the rule's own reason says more.
    let mut faults =
        [found.faults.clone(), limits::check(original, rules, rewritten, &reading, &found), of_floor].concat();
    faults.sort_by_key(|fault| fault.span.start);
    faults.dedup_by_key(|fault| fault.span.start);
    rewritten.check(faults)?;
    Ok(Proof { changed: found.changed.len() + found.added.len(), reading })
}
