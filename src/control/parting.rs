//! Finds, from the program alone, the plunges that go so near the centre that the part may come off.
//!
//! Facing reaches the centre too. It is told apart by where it stands and by how the tool leaves.

use std::ops::Range;

use super::geometry::{X, Z};
use super::moves::{Move, MoveKind, Origin, Work};
use crate::config::SpindleRole;

/// A pip has at most this radius in mm, or this share of the radius that the plunge starts from.
const PIP_RADIUS: f64 = 2.5;
const PIP_SHARE: f64 = 0.2;
/// A neck that is this much thicker than the pip still holds: in mm of radius, or as a share of the start.
const NECK_RADIUS: f64 = 3.0;
const NECK_SHARE: f64 = 0.1;
/// The most that one facing cut takes, in mm; and the most for a tool that comes straight back out, as a blade does.
const DEEPEST_FACING: f64 = 6.0;
const DEEPEST_FACING_IN_AND_OUT: f64 = 1.2;

/// Feed moves inwards at one Z, with the pecks and dwells between them.
struct Plunge {
    moves: Range<usize>,
    z: Option<f64>,
    /// The side of the centre line that the tool comes from.
    side: f64,
    start_radius: f64,
    /// Negative past the centre.
    end_radius: f64,
    comes_straight_out: bool,
    /// It goes more in than along, as facing does.
    is_steep: bool,
}

pub(super) fn mark(moves: &mut [Move]) {
    for in_setup in moves.chunk_by_mut(|a, b| a.modal.setup == b.modal.setup) {
        let (mut face, mut at) = (None, 0);
        // The furthest forward that a pass along Z has ended. There is metal in front of it.
        let mut turned_to = f64::NEG_INFINITY;
        while at < in_setup.len() {
            let step = &in_setup[at];
            // New stock may have come up to where the first piece stood.
            face = face.filter(|z| step.disturbance.is_none() || *z > 0.0);
            let Some(plunge) = Plunge::at(in_setup, at) else {
                if let (true, Some(from), Some(to)) = (step.may_cut() && !step.is_fast, step.from[Z], step.to[Z])
                    && to < from
                {
                    turned_to = turned_to.max(to);
                }
                at += 1;
                continue;
            };
            at = plunge.moves.end;
            if plunge.end_radius > PIP_RADIUS.max(PIP_SHARE * plunge.start_radius) {
                continue;
            }
            if plunge.is_facing(step, face, turned_to) {
                face = if plunge.is_steep { plunge.z } else { face };
            } else {
                plunge.mark(in_setup);
            }
        }
    }
}

fn along(step: &Move) -> Option<f64> {
    Some((step.to[Z]? - step.from[Z]?).abs())
}

/// The radii that a feed move runs between, on the side that it starts from: if it goes more in than along, or by a
/// taper or an arc to the centre. A move across whose X only the control knows may go as far as there is to go.
fn inwards(step: &Move) -> Option<[f64; 2]> {
    if step.kind != MoveKind::Feed || step.work != Work::Turning {
        return None;
    }
    let (Some(from), Some(to)) = (step.from[X], step.to[X]) else {
        let end = step.to[X].map_or(0.0, f64::abs);
        let goes_across = along(step) == Some(0.0) && step.length != Some(0.0);
        return goes_across.then_some([step.from[X].map_or(end, f64::abs), end]);
    };
    let [start, end] = [from.abs(), to * from.signum()];
    let is_plunge = start - end > along(step).unwrap_or(0.0).max(1e-6);
    (is_plunge || start > PIP_RADIUS && end <= PIP_SHARE * start).then_some([start, end])
}

impl Plunge {
    fn at(moves: &[Move], first: usize) -> Option<Self> {
        let [start_radius, mut end_radius] = inwards(&moves[first])?;
        let is_steep = start_radius - end_radius >= along(&moves[first]).unwrap_or(0.0);
        let (z, side) = (moves[first].to[Z], moves[first].from[X].map_or(1.0, f64::signum));
        let stays_at_z = |step: &Move| step.to[Z].zip(z).map_or(step.to[Z] == z, |(a, b)| (a - b).abs() < 1e-3);
        let (mut last, mut comes_straight_out) = (first, false);
        for (at, step) in moves.iter().enumerate().skip(first + 1) {
            let radius = step.to[X].map_or(f64::INFINITY, |x| x * side);
            if step.modal.tool != moves[first].modal.tool || !stays_at_z(step) {
                break;
            }
            if step.kind == MoveKind::Feed && radius < end_radius {
                (last, end_radius, comes_straight_out) = (at, radius, false);
            }
            comes_straight_out |= radius > end_radius + 1e-6;
        }
        Some(Self { moves: first..last + 1, z, side, start_radius, end_radius, comes_straight_out, is_steep })
    }

    /// `face` is where the last facing cut left the end of the work.
    fn is_facing(&self, first: &Move, face: Option<f64>, turned_to: f64) -> bool {
        if first.origin == Origin::FaceCycle {
            return true;
        }
        let Some(z) = self.z else { return !self.comes_straight_out && first.origin != Origin::GrooveCycle };
        let deepest = if self.comes_straight_out { DEEPEST_FACING_IN_AND_OUT } else { DEEPEST_FACING };
        match face {
            Some(face) if first.modal.setup.spindle == SpindleRole::Sub => (face - z).abs() <= deepest,
            Some(face) => face - z <= deepest,
            // The work of a sub-spindle may lie on either side of its zero.
            None if first.modal.setup.spindle == SpindleRole::Sub => z.abs() <= deepest,
            None if turned_to > z + DEEPEST_FACING => false,
            // Z0 is at one end of the part, and by custom at the face.
            None => z >= -deepest && (z <= DEEPEST_FACING || !self.comes_straight_out),
        }
    }

    fn mark(&self, moves: &mut [Move]) {
        let neck = self.end_radius.max(0.0) + NECK_RADIUS.max(NECK_SHARE * self.start_radius);
        for step in moves[self.moves.clone()].iter_mut().filter(|step| step.kind == MoveKind::Feed) {
            step.may_separate = step.to[X].is_none_or(|x| x * self.side <= neck);
        }
    }
}
