//! Milling: each piece of stock as a height map, cut by one tool after another.

mod cutter;
mod infer;
mod inspect;
mod line;
mod map;
mod mounting;
mod path;
mod stroke;
mod tooling;
mod window;

use std::ops::Range;

use mounting::Mill;
pub(crate) use tooling::LARGEST_PLAIN_CUTTER;

use super::cut::{Contact, Cut};
use super::pieces::{self, Outcome};
use super::setups::Piece;
use crate::config::{Compensation, Job};
use crate::control::Move;

/// Whether limits and proofs of air allow for raw faces that stand proud by `stock.margin`. That takes a second
/// simulation, so it is done only where a feed may rise on the result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RawFaces {
    AsStated,
    Proud,
}

/// `share` is this run's share of the work that one file may take.
pub(super) fn simulate(
    moves: &[Move],
    pieces: &[Piece],
    job: &Job,
    share: f64,
    raw: RawFaces,
    cuts: &mut Vec<Cut>,
) -> Outcome {
    let tools = tooling::tools(moves, job);
    for (step, cut) in moves.iter().zip(cuts.iter_mut()) {
        let tool = tools[&step.modal.tool];
        (cut.kind, cut.kind_in_doubt) = (tool.kind, tool.is_in_doubt);
    }
    let share = share / pieces.len().max(1) as f64;
    let mill = |offsets, raw| Mill { moves, job, tools: &tools, share, pieces: pieces.len(), offsets, raw };
    let mut outcome = pieces::machine_all(&mill(None, RawFaces::AsStated), pieces, moves, cuts);

    // A G41 offset holds the radius or only wear, and only the control knows which.
    let has_two_readings =
        moves.iter().any(|step| step.modal.compensation.is_some() && job.tool(step.modal.tool).compensation.is_none());
    let readings = if has_two_readings { vec![None, Some(Compensation::Wear)] } else { vec![None] };
    if has_two_readings {
        let mut other = cuts.clone();
        let other_outcome = pieces::machine_all(&mill(readings[1], RawFaces::AsStated), pieces, moves, &mut other);
        let against = |outcome: &Outcome, cuts: &[Cut]| (outcome.contradictions, idle_contours(moves, cuts).len());
        if against(&other_outcome, &other) < against(&outcome, cuts) {
            std::mem::swap(cuts, &mut other);
            outcome = other_outcome;
        }
        cuts.iter_mut().zip(&other).for_each(|(cut, other)| cut.finishing |= other.finishing);
        allow_for(cuts, other);
    }
    if raw == RawFaces::Proud {
        for offsets in readings {
            let mut other = cuts.clone();
            pieces::machine_all(&mill(offsets, raw), pieces, moves, &mut other);
            allow_for(cuts, other);
        }
    }
    // Another offset number may hold a size that takes a little more.
    for at in idle_contours(moves, cuts).into_iter().flatten() {
        if moves[at].may_cut() && !moves[at].is_fast && !moves[at].is_upright() && !cuts[at].hovers {
            (cuts[at].contact, cuts[at].finishing) = (Contact::Unknown, true);
        }
    }
    outcome
}

/// The compensated paths that cut nothing. No one programs such a path on purpose.
fn idle_contours(moves: &[Move], cuts: &[Cut]) -> Vec<Range<usize>> {
    let (mut idle, mut start) = (Vec::new(), 0);
    for contour in moves.chunk_by(|a, b| a.modal.compensation == b.modal.compensation) {
        let own = start..start + contour.len();
        start = own.end;
        if contour[0].modal.compensation.is_some() && !cuts[own.clone()].iter().any(Cut::cuts) {
            idle.push(own);
        }
    }
    idle
}

/// Adds what another reading of the same moves meets.
fn allow_for(cuts: &mut [Cut], others: Vec<Cut>) {
    for (cut, other) in cuts.iter_mut().zip(others) {
        if cut.contact == (Contact::Air { proven: true }) && other.contact != cut.contact {
            cut.contact = Contact::Air { proven: false };
        }
        if !other.slices.is_empty() && other.slices != cut.slices {
            cut.other_slices = [&cut.other_slices[..], &other.slices].concat().into();
        }
    }
}
