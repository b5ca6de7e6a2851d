//! Milling: each piece of stock as a height map, cut by one tool after another.

mod batch;

mod cutter;
mod infer;
mod inspect;

mod machining;
mod map;
mod mounting;
mod path;
mod stroke;
mod sweep;
mod tooling;
mod window;

use machining::Mill;
pub(crate) use machining::RawFaces;
pub(crate) use tooling::LARGEST_PLAIN_CUTTER;

use super::cut::Contact;
use super::pieces::{self, Outcome};
use super::setups::Piece;
use super::store::Cuts;
use crate::config::{Compensation, Job};
use crate::control::{Contour, Reading};

pub(super) fn simulate(
    reading: &Reading,
    run: usize,
    pieces: &[Piece],
    job: &Job,
    raw: RawFaces,
    cuts: &mut Cuts<'_>,
) -> Outcome {
    let segments = &reading.runs[run].segments;
    let (tools, contours) = (tooling::tools(segments, job), &reading.runs[run].contours);
    let machine_all = |offsets, raw, cuts: &mut Cuts<'_>| {
        for segment in segments {
            let tool = tools[&segment.tool];
            cuts.update(segment.moves.clone(), |cut| (cut.kind, cut.kind_in_doubt) = (tool.kind, tool.is_in_doubt));
        }
        let mill = Mill { reading, run, job, tools: &tools, pieces: pieces.len(), offsets, raw };
        pieces::machine_all(&mill, pieces, cuts)
    };
    let mut outcome = machine_all(None, RawFaces::AsStated, cuts);

    // A G41 offset holds the radius or only wear, and only the control knows which.
    let mut readings = vec![None];
    let mut others = Vec::new();
    let has_map = outcome.blanks.iter().any(|blank| blank.cell.is_some());
    if has_map && segments.iter().any(|segment| segment.is_compensated && job.tool(segment.tool).compensation.is_none())
    {
        readings.push(Some(Compensation::Wear));
        let against_first = (outcome.contradictions, idle(contours, cuts).len());
        let mut other = cuts.found.main.clone();
        let second = machine_all(readings[1], RawFaces::AsStated, cuts);
        if (second.contradictions, idle(contours, cuts).len()) < against_first {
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
            machine_all(offsets, raw, cuts);
            others.push(std::mem::replace(&mut cuts.found.main, main));
        }
    }
    cuts.found.others = others;
    // Another offset number may hold a size that takes a little more.
    let mut replay = reading.replay(run);
    for contour in idle(contours, cuts) {
        replay.for_each(contour.moves.clone(), |at, motion| {
            if motion.may_cut() && !motion.is_fast && !motion.is_upright() && !cuts.get(at).hovers {
                cuts.update(at..at + 1, |cut| (cut.contact, cut.finishing) = (Contact::Unknown, true));
            }
        });
    }
    outcome
}

/// The compensated paths that cut nothing. No one programs such a path on purpose.
fn idle<'c>(contours: &'c [Contour], cuts: &Cuts<'_>) -> Vec<&'c Contour> {
    contours.iter().filter(|contour| !contour.moves.clone().any(|at| cuts.get(at).cuts())).collect()
}
