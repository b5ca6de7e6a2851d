//! Proves a rewrite against its original, or refuses it. It reads the output afresh and never sees the plan.
//!
//! The floor comes first, and rests on no guess. Then come the limits that rest on the job and the simulation.

mod comments;
mod limits;

pub(crate) use comments::only_comments_added;

use limits::Limits;

use crate::config::ToolSpec;
use crate::control::Reading;
use crate::cuts::{Clock, Portions, PortionsBuilder};
use crate::diagnostic::Error;
use crate::floor::{self, MoveChecker, Terms};
use crate::rules::Rules;
use crate::study::{Study, in_step};
use crate::syntax::Document;

/// What a rewrite was found to do.
pub(crate) struct Proof<'a> {
    /// How many F and S words differ.
    pub changed: usize,
    pub reading: Reading<'a>,
    /// The figures after the rewrite come from these.
    pub portions: Portions,
}

/// What the user has ordered. No comment and no simulation sets any of it.
pub(crate) fn terms<'a>(study: &Study<'a>, adapts_feed: bool) -> Terms<'a> {
    let tools = study.reading.runs.iter().flat_map(|run| &run.segments).map(|segment| segment.tool);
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
    let (rewritten, programs) = (&reading.document, [&original.reading, &reading]);
    let (mut floor, mut limits) = (MoveChecker::new(programs, &found, terms), Limits::new(original, rules, &found));
    let (mut portions, mut cycles) = (PortionsBuilder::default(), Vec::new());
    let mut outcome = floor.check_runs();
    for (run, places) in original.table.places.iter().enumerate() {
        if outcome.is_err() {
            break;
        }
        let mut clock = Clock::new(&original.reading.runs[run].notes, terms.machine);
        outcome = in_step(programs, run, |at, old, new| {
            floor.check(old, new)?;
            let feed_ratio = new.feed.value.zip(old.feed.value).map_or(1.0, |(new, old)| new / old);
            let portion = portions.add(places[at] as usize, new, feed_ratio, clock.add(new, &new.regime()));
            limits.check(old, new, feed_ratio, portion);
            Ok(())
        });
        cycles.push(clock.stop());
    }
    // Where both object to a word, the rule's own reason says more.
    let mut faults = [found.faults.clone(), limits.faults(rewritten), floor.faults(outcome)].concat();
    faults.sort_by_key(|fault| fault.span.start);
    faults.dedup_by_key(|fault| fault.span.start);
    rewritten.check(faults)?;
    Ok(Proof { changed: found.changed.len() + found.added.len(), reading, portions: portions.finish(cycles) })
}
