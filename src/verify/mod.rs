//! Proves a rewrite against its original, or refuses it. It reads the output afresh and never sees the plan.
//!
//! The floor comes first, and rests on no guess. Then come the limits that rest on the job and the simulation.

mod limits;

use std::collections::BTreeSet;

use crate::config::ToolSpec;
use crate::control::Reading;
use crate::diagnostic::{Error, Fault};
use crate::floor::{self, DO_NOT_RUN, Difference, Program, Terms};
use crate::rules::Rules;
use crate::study::Study;
use crate::syntax::{Block, Document};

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

/// Carries a proof over to the annotated program: with the same words in the same blocks, it makes the same moves.
pub(crate) fn only_comments_added(
    proven: &Document,
    annotated: &Document,
    compensated: &BTreeSet<usize>,
    terms: &Terms<'_>,
) -> Result<(), Error> {
    let Difference { changed, added, mut faults, .. } =
        floor::compare_text(proven, annotated, compensated, terms).map_err(|fault| annotated.error(fault))?;
    let [mut was, mut now] = [proven, annotated].map(|document| document.blocks().filter(|block| block.has_code()));
    let words = |document: &Document, block: Block| -> Vec<_> {
        document.content(block).words.iter().map(|word| (word.letter, word.skip, word.value)).collect()
    };
    let is_same = |old: Block, new: Block| {
        let has_same_text = proven.slice(old.span) == annotated.slice(new.span);
        old.is_doubtful() == new.is_doubtful() && (has_same_text || words(proven, old) == words(annotated, new))
    };
    let has_same_code = was.all(|old| now.next().is_some_and(|new| is_same(old, new))) && now.next().is_none();
    if !changed.is_empty() || !added.is_empty() || !has_same_code {
        faults.push(Fault::new(0..0, "the added comments change how the program reads", DO_NOT_RUN));
    }
    annotated.check(faults)
}
