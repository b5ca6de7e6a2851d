//! Moves in, cuts out: how much of each move is in metal, how deep, and whether its surface stays on the part.
//!
//! G-code does not state the depth of cut. In order of trust it is simulated against the job's stock,
//! taken from the tool's `depth`, or simulated against stock inferred from the program.
//! A simulation is a guess until it has checked itself, so each cut says how certain it is.

mod air;
mod block_height;
mod checks;
mod cut;
mod lathe;
mod mill;
mod pieces;
mod precision;
mod profile;
mod settle;
mod setups;
mod sources;
mod store;

pub(crate) use air::AirSpan;
pub(crate) use checks::CONTRADICTIONS;
pub(crate) use cut::{Certainty, Contact, Cut, DepthSource, Engagement, Room, Slice};
pub(crate) use lathe::NO_OUTSIDE;
#[cfg(feature = "cli")]
pub(crate) use mill::LARGEST_END_MILL;
pub(crate) use mill::LARGEST_PLAIN_CUTTER;
pub(crate) use pieces::{Blank, BlankSource, RawFaces};
pub(crate) use precision::Precision;
pub(crate) use profile::{Profile, likeness};
use settle::RunFindings;
pub(crate) use settle::{Findings, Settled, Survey};
pub(crate) use setups::SetupSpan;
use setups::{Numbering, Piece};
use sources::Table;
use store::{Cuts, Pool};
pub(crate) use store::{ProfileId, measure};

use crate::config::{Job, Source};
use crate::control::{Reading, RunKind};
use crate::diagnostic::Warnings;

pub(crate) fn survey<'a>(reading: &'a Reading<'a>, job: &'a Job, raw: RawFaces, precision: Precision) -> Findings<'a> {
    let (mut warnings, mut numbering) = (Warnings::default(), Numbering::default());
    let (mut pool, mut runs) = (Pool::new(precision), Vec::new());
    let is_mill = reading.machine.dialect.mill;
    let mut table = Table::new(job);
    for (index, run) in reading.runs.iter().enumerate() {
        let mut cuts = Cuts::new(&mut pool, run.length());
        if run.kind == RunKind::Primary && Table::needs_choice(job) {
            let pieces = setups::split(run, job, &table.setups, &mut numbering.clone());
            table.choose(reading, index, &pieces, job, &mut warnings);
        }
        // What was cut before a branch on an unknown value is not known.
        let mut pieces = if run.kind == RunKind::Partial {
            Vec::new()
        } else {
            setups::split(run, job, &table.setups, &mut numbering)
        };
        for piece in &mut pieces {
            piece.is_disputed = piece.number.is_some_and(|number| table.disputed.contains(&number));
        }
        let (outcome, unmapped) = if is_mill {
            mill::simulate(reading, index, &pieces, job, raw, &mut cuts)
        } else {
            (lathe::simulate(reading, index, &pieces, job, raw, &mut cuts), Default::default())
        };
        if run.kind == RunKind::Primary {
            warn_of_setups(&pieces, &mut warnings);
        }
        let setups = pieces.into_iter().map(SetupSpan::from).collect();
        runs.push(RunFindings::new(cuts.found, outcome.blanks, setups, unmapped));
        warnings.absorb(outcome.warnings);
    }
    if job.setups.len() > numbering.count.max(1) && job.stocks().any(|stock| stock.source == Source::Job) {
        let (listed, found) = (job.setups.len(), numbering.count);
        let message = format!(
            "The job lists {listed} `setups`, but the program has {found}. Check that each entry is for the right setup."
        );
        warnings.general("unused-key", message);
    }
    if !job.by_offset.is_empty() {
        let cutting = reading.runs.iter().flat_map(|run| &run.segments).filter(|segment| segment.cutting.is_some());
        sources::warn_of_unused_offsets(job, &cutting.map(|segment| segment.setup).collect::<Vec<_>>(), &mut warnings);
    }
    Findings::new(reading, job, pool, runs, warnings)
}

/// Says where the job's stock stops counting, once for each cause.
fn warn_of_setups(pieces: &[Piece], warnings: &mut Warnings) {
    for piece in pieces.iter().filter(|piece| piece.stock.is_none() && piece.earlier_stock.is_some()) {
        let Some(start) = piece.start else { continue };
        let message = format!(
            "After {} the part may have moved, so no feed rises in air or in light cuts. Give the stock again under `setups` in the job, or `stock: previous` if the part has not moved.",
            start.cause
        );
        warnings.at(start.line, "setup-change", message);
    }
}
