//! Milling: each piece of stock as a height map, cut by one tool after another.

mod batch;
mod clearance;
mod cutter;
mod infer;
mod inspect;
mod machining;
mod map;
mod mounting;
mod path;
mod relief;
mod stroke;
mod sweep;
mod tooling;
mod top;
mod unmapped;
mod window;

use machining::Mill;
#[cfg(feature = "cli")]
pub(crate) use tooling::LARGEST_END_MILL;
pub(crate) use tooling::LARGEST_PLAIN_CUTTER;
pub(super) use unmapped::{ToolSize, Unmapped, UnmappedPieces};

use super::pieces::{self, Outcome, RawFaces};
use super::setups::Piece;
use super::store::Cuts;
use crate::config::{Compensation, Job};
use crate::control::{Contour, Reading};

/// The top of a piece with no map is guessed from this many moves.
const MOVES_FOR_A_GUESS: usize = 10_000;

pub(super) fn simulate(
    reading: &Reading,
    run: usize,
    pieces: &[Piece],
    job: &Job,
    raw: RawFaces,
    cuts: &mut Cuts<'_>,
) -> (Outcome, UnmappedPieces) {
    let segments = &reading.runs[run].segments;
    let (tools, contours) = (tooling::tools(segments, job), &reading.runs[run].contours);
    for segment in segments {
        let tool = tools[&segment.tool];
        cuts.update(segment.moves.clone(), |cut| (cut.kind, cut.kind_in_doubt) = (tool.kind, tool.is_in_doubt));
    }
    let finds_air = raw == RawFaces::Proud;
    let mill = |offsets, raw| Mill { reading, run, job, tools: &tools, pieces: pieces.len(), offsets, raw, finds_air };
    let mut outcome = pieces::machine_all(&mill(None, RawFaces::AsStated), pieces, cuts);
    let machine_again = |offsets, raw, cuts: &mut Cuts<'_>| pieces::machine_again(&mill(offsets, raw), pieces, cuts);

    // A G41 offset holds the radius or only wear, and only the control knows which.
    let mut readings = vec![None];
    let mut others = Vec::new();
    let has_map = outcome.blanks.iter().any(Option::is_some);
    if has_map && segments.iter().any(|segment| segment.is_compensated && job.tool(segment.tool).compensation.is_none())
    {
        readings.push(Some(Compensation::Wear));
        let against_first = (outcome.contradictions, idle(contours, cuts));
        let mut other = cuts.found.main.clone();
        let second = machine_again(readings[1], RawFaces::AsStated, cuts);
        if (second.contradictions, idle(contours, cuts)) < against_first {
            outcome = second;
        } else {
            std::mem::swap(&mut cuts.found.main, &mut other);
        }
        for (at, id) in other.iter().enumerate() {
            if cuts.cut(*id).finishing && !cuts.get(at).finishing {
                cuts.update(at..at + 1, |cut| cut.finishing = true);
            }
        }
        others.push(other);
    }
    if has_map && raw == RawFaces::Proud {
        for offsets in readings {
            let main = cuts.found.main.clone();
            // A short lead-in is a good sign of a wear offset, but no proof: not every control refuses it.
            machine_again(offsets.or(Some(Compensation::Radius)), raw, cuts);
            others.push(std::mem::replace(&mut cuts.found.main, main));
        }
    }
    cuts.found.others = others;
    let mut unmapped = UnmappedPieces::default();
    for (at, piece) in pieces.iter().enumerate().filter(|(at, _)| outcome.blanks[*at].is_none()) {
        let guess = mill(None, raw).infer_top(piece, MOVES_FOR_A_GUESS);
        unmapped.pieces.insert(at, Unmapped::new(piece.clone(), guess));
        for stretch in &piece.stretches {
            unmapped.segments.insert(stretch.segment, (at, ToolSize::of(&tools[&segments[stretch.segment].tool])));
        }
    }
    (outcome, unmapped)
}

/// How many compensated paths cut nothing.
fn idle(contours: &[Contour], cuts: &Cuts<'_>) -> usize {
    contours.iter().filter(|contour| !contour.moves.clone().any(|at| cuts.get(at).cuts())).count()
}
