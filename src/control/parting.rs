//! Finds, from the program alone, the plunges that go so near the centre that the part may come off.
//!
//! Facing reaches the centre too. It is told apart by where it stands and by how the tool leaves.

use std::ops::Range;

use super::geometry::{X, Z};
use super::moves::{Move, MoveKind, Origin, Work};
use super::replay::Replay;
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

/// The moves, of a run of `length`, during which the part may come off.
pub(super) fn find(replay: &mut Replay<'_>, length: usize) -> Vec<usize> {
    let (mut found, mut setup, mut face, mut at) = (Vec::new(), None, None, 0);
    // The furthest forward that a pass along Z has ended. There is metal in front of it.
    let mut turned_to = f64::NEG_INFINITY;
    while at < length {
        let motion = &replay.get(at..at + 1)[0];
        if setup.replace(motion.modal.setup) != Some(motion.modal.setup) {
            (face, turned_to) = (None, f64::NEG_INFINITY);
        }
        // New stock may have come up to where the first piece stood.
        face = face.filter(|z| motion.disturbance.is_none() || *z > 0.0);
        let Some(mut plunge) = Plunge::starting(at, motion) else {
            if let (true, Some(from), Some(to)) = (motion.may_cut() && !motion.is_fast, motion.from[Z], motion.to[Z])
                && to < from
            {
                turned_to = turned_to.max(to);
            }
            at += 1;
            continue;
        };
        plunge.follow(replay, length);
        at = plunge.moves.end;
        if plunge.end_radius > PIP_RADIUS.max(PIP_SHARE * plunge.start_radius) {
            continue;
        }
        let moves = replay.get(plunge.moves.clone());
        if !plunge.is_facing(&moves[0], face, turned_to) {
            let numbered = plunge.moves.clone().zip(moves);
            found.extend(numbered.filter(|(_, motion)| plunge.reaches_neck(motion)).map(|(at, _)| at));
        } else if plunge.is_steep {
            face = plunge.z;
        }
    }
    found
}

fn along(motion: &Move) -> Option<f64> {
    Some((motion.to[Z]? - motion.from[Z]?).abs())
}

/// The radii that a feed move runs between, on the side that it starts from: if it goes more in than along, or by a
/// taper or an arc to the centre. A move across whose X only the control knows may go as far as there is to go.
fn inwards(motion: &Move) -> Option<[f64; 2]> {
    if motion.kind != MoveKind::Feed || motion.work != Work::Turning {
        return None;
    }
    let (Some(from), Some(to)) = (motion.from[X], motion.to[X]) else {
        let end = motion.to[X].map_or(0.0, f64::abs);
        let goes_across = along(motion) == Some(0.0) && motion.length != Some(0.0);
        return goes_across.then_some([motion.from[X].map_or(end, f64::abs), end]);
    };
    let [start, end] = [from.abs(), to * from.signum()];
    let is_plunge = start - end > along(motion).unwrap_or(0.0).max(1e-6);
    (is_plunge || start > PIP_RADIUS && end <= PIP_SHARE * start).then_some([start, end])
}

impl Plunge {
    fn starting(at: usize, first: &Move) -> Option<Self> {
        let [start_radius, end_radius] = inwards(first)?;
        let is_steep = start_radius - end_radius >= along(first).unwrap_or(0.0);
        let (z, side) = (first.to[Z], first.from[X].map_or(1.0, f64::signum));
        Some(Self { moves: at..at + 1, z, side, start_radius, end_radius, comes_straight_out: false, is_steep })
    }

    /// Takes in the moves after its first.
    fn follow(&mut self, replay: &mut Replay<'_>, length: usize) {
        for end in self.moves.end + 1..=length {
            let [first, .., motion] = replay.get(self.moves.start..end) else { break };
            let stays_at_z = motion.to[Z].zip(self.z).map_or(motion.to[Z] == self.z, |(a, b)| (a - b).abs() < 1e-3);
            if (motion.modal.tool, motion.modal.setup) != (first.modal.tool, first.modal.setup) || !stays_at_z {
                break;
            }
            let radius = motion.to[X].map_or(f64::INFINITY, |x| x * self.side);
            if motion.kind == MoveKind::Feed && radius < self.end_radius {
                (self.moves.end, self.end_radius, self.comes_straight_out) = (end, radius, false);
            }
            self.comes_straight_out |= radius > self.end_radius + 1e-6;
        }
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

    fn reaches_neck(&self, motion: &Move) -> bool {
        let neck = self.end_radius.max(0.0) + NECK_RADIUS.max(NECK_SHARE * self.start_radius);
        motion.kind == MoveKind::Feed && motion.to[X].is_none_or(|x| x * self.side <= neck)
    }
}
