//! Splits a run into operations, and reads from their moves alone which way each tool faces.

use std::ops::Range;

use super::geometry::{HAIR, Spot};
use crate::config::{Job, ToolKind};
use crate::control::{Move, MoveKind, Origin, Point, Work, X, Z};

/// An insert drill may run this far off the centre line, in mm.
pub(super) const ON_CENTRE: f64 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Outside,
    Inside,
}

impl Side {
    /// The direction in r that leads away from the metal.
    pub fn away(self) -> f64 {
        if self == Self::Outside { 1.0 } else { -1.0 }
    }
}

/// Maps the program's axes onto the section's: the free end towards +z, the tool at positive r.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    pub z_sign: f64,
    pub x_sign: f64,
}

impl Frame {
    pub fn spot(self, point: Point) -> Spot {
        Spot { z: self.z_sign * point[Z], r: self.x_sign * point[X] }
    }

    pub fn path(self, step: &Move) -> Option<Vec<Spot>> {
        Some(step.points()?.into_iter().map(|point| self.spot(point)).collect())
    }

    pub fn ends(self, step: &Move) -> Option<[Spot; 2]> {
        let spot = |at: [Option<f64>; 3]| Some(self.spot([at[X]?, 0.0, at[Z]?]));
        Some([spot(step.from)?, spot(step.to)?])
    }

    /// The move in z and in r, where known.
    pub fn travel(self, step: &Move) -> (Option<f64>, Option<f64>) {
        let along = |axis: usize, sign: f64| match (step.from[axis], step.to[axis]) {
            (Some(from), Some(to)) => Some(sign * (to - from)),
            _ => None,
        };
        (along(Z, self.z_sign), along(X, self.x_sign))
    }
}

/// Consecutive moves of one tool in one setup at one S.
#[derive(Debug, Clone)]
pub(super) struct Operation {
    pub moves: Range<usize>,
    pub frame: Frame,
    /// `None` if the moves do not show it.
    pub side: Option<Side>,
    /// From the job, or from the moves where they leave no doubt.
    pub kind: Option<ToolKind>,
}

pub(super) fn turns(step: &Move) -> bool {
    step.is_fed() && step.work == Work::Turning
}

pub(super) fn is_cutting_feed(step: &Move) -> bool {
    step.kind == MoveKind::Feed && step.work == Work::Turning
}

/// The ranges of moves that make operations.
pub(super) fn split(moves: &[Move], within: Range<usize>) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let (mut start, mut speed) = (within.start, None);
    for (at, step) in within.clone().zip(&moves[within.clone()]) {
        let after_rapid = at > 0 && moves[at - 1].kind == MoveKind::Rapid;
        let new_speed = turns(step) && after_rapid && speed.is_some_and(|word| word != step.modal.speed.word);
        if new_speed || (step.modal.tool, step.modal.setup) != (moves[start].modal.tool, moves[start].modal.setup) {
            ranges.push(start..at);
            (start, speed) = (at, None);
        }
        if turns(step) {
            speed = Some(step.modal.speed.word);
        }
    }
    ranges.extend((start < within.end).then_some(start..within.end));
    ranges
}

/// +1 if the free end of a setup's stock is towards +Z. Tools wait beyond the free end, and mostly cut away from it.
pub(super) fn z_sign<'a>(moves: impl Iterator<Item = &'a Move> + Clone) -> f64 {
    let span = |fed: bool| {
        let ends = moves.clone().filter(|step| step.is_fed() == fed && step.work == Work::Turning);
        let ends = ends.filter_map(|step| step.to[Z]);
        ends.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), z| (low.min(z), high.max(z)))
    };
    let (fed, rapid) = (span(true), span(false));
    let waits_above = (rapid.1 - fed.1).max(0.0) - (fed.0 - rapid.0).max(0.0);
    let feeds_down: f64 =
        moves.clone().filter(|step| turns(step)).filter_map(|step| Some(step.from[Z]? - step.to[Z]?)).sum();
    let looks_reversed = waits_above < -HAIR || waits_above.abs() <= HAIR && feeds_down < -HAIR;
    // Z0 is at one end of the part or the other, so work that lies below it has its free end there.
    if looks_reversed && fed.0 + fed.1 > 0.0 { -1.0 } else { 1.0 }
}

impl Operation {
    pub fn new(all: &[Move], range: Range<usize>, z_sign: f64, job: &Job) -> Self {
        let moves = &only_cutting(&all[range.clone()], |_, step| !step.is_fast);
        let offside: f64 = moves
            .iter()
            .filter(|step| turns(step))
            .filter_map(|step| Some(step.to[X]? + step.from[X].or(step.to[X])?))
            .sum();
        let frame = Frame { z_sign, x_sign: if offside < 0.0 { -1.0 } else { 1.0 } };
        let kind = job.tool(moves[0].modal.tool).kind.or_else(|| plain_kind(moves));
        let side = match kind {
            Some(ToolKind::Bore) => Some(Side::Inside),
            _ => side_by_moves(moves, frame),
        };
        Self { moves: range, frame, side, kind }
    }
}

/// The moves with each feed that does not cut made a rapid, so that an approach or a retract reads alike however
/// it is written. If none cuts, they are left as they are.
pub(super) fn only_cutting(moves: &[Move], cuts: impl Fn(usize, &Move) -> bool) -> Vec<Move> {
    let mut kept = moves.to_vec();
    for (at, step) in kept.iter_mut().enumerate() {
        if is_cutting_feed(step) && !cuts(at, step) {
            step.kind = MoveKind::Rapid;
        }
    }
    if kept.iter().any(is_cutting_feed) { kept } else { moves.to_vec() }
}

pub(super) fn side_by_moves(moves: &[Move], frame: Frame) -> Option<Side> {
    side_by_pattern(moves, frame).or_else(|| side_by_exits(moves, frame)).or_else(|| side_by_plunges(moves, frame))
}

/// G73 starts further out on the outside, and further in in a bore.
fn side_by_pattern(moves: &[Move], frame: Frame) -> Option<Side> {
    moves.iter().find_map(|step| match step.origin {
        Origin::PatternCycle { step: [x, _] } if x != 0 => {
            Some(if f64::from(x) * frame.x_sign > 0.0 { Side::Outside } else { Side::Inside })
        }
        _ => None,
    })
}

pub(super) fn plain_kind(moves: &[Move]) -> Option<ToolKind> {
    let length = |kind: MoveKind| -> f64 {
        moves.iter().filter(|step| step.kind == kind).map(|step| step.length.unwrap_or(1.0)).sum()
    };
    let feeds = || moves.iter().filter(|step| is_cutting_feed(step));
    let stays_at =
        |step: &Move| step.from[X].is_none_or(|from| step.to[X].is_some_and(|to| (to - from).abs() < ON_CENTRE));
    let first_x = feeds().next().map(|step| step.to[X]);
    // Some shops touch a drill off at its rim, so a hole cycle is a hole wherever X stands, as long as X stays there.
    let drills = |step: &Move| match step.origin {
        Origin::HoleCycle => Some(step.to[X]) == first_x,
        _ => stays_at(step) && step.to[X].is_some_and(|x| x.abs() <= ON_CENTRE),
    };
    match () {
        _ if length(MoveKind::Tap) > 0.0 => Some(ToolKind::Tap),
        _ if length(MoveKind::Probe) > 0.0 => Some(ToolKind::Probe),
        _ if length(MoveKind::Thread) > 2.0 * length(MoveKind::Feed) => Some(ToolKind::Thread),
        _ if first_x.is_some() && feeds().all(drills) => Some(ToolKind::Drill),
        _ if first_x.is_some() && feeds().all(|step| step.origin == Origin::GrooveCycle) => Some(ToolKind::Groove),
        _ if first_x.is_none() && length(MoveKind::Feed) > 0.0 => Some(ToolKind::Other),
        _ => None,
    }
}

/// A pass along Z ends by moving off the metal: outwards on the outside, inwards in a bore. Long passes count for more.
fn side_by_exits(moves: &[Move], frame: Frame) -> Option<Side> {
    let (mut outwards, mut progress) = (0.0, 0.0);
    let (mut along, mut exit, mut last_level) = (0.0, 0.0, None::<f64>);
    for step in moves.iter().filter(|step| !matches!(step.kind, MoveKind::Dwell { .. })) {
        let (dz, dr) = frame.travel(step);
        if turns(step) && dz.is_some_and(|dz| dz < -HAIR) {
            along -= dz.unwrap_or(0.0);
            exit = 0.0;
            if let Some([from, _]) = frame.ends(step).filter(|_| dr.is_some_and(|dr| dr.abs() < HAIR) && along > 3.0) {
                progress += last_level.replace(from.r).map_or(0.0, |last| last - from.r);
            }
        } else if turns(step) && dz.is_some_and(|dz| dz <= HAIR) {
            exit = dr.unwrap_or(0.0);
        } else {
            // Going home in X with the tool still at the cut is possible only on the outside.
            let leaves = dr.unwrap_or(if step.to[Z].is_some() { 1.0 } else { 0.0 });
            let way = if exit != 0.0 { exit } else { leaves };
            // A short approach and then a long way in is facing.
            if way.abs() > HAIR && along > -0.5 * exit {
                outwards += along * way.signum();
            }
            (along, exit) = (0.0, 0.0);
        }
    }
    let evidence = if f64::abs(outwards) > HAIR { outwards } else { progress };
    (evidence.abs() > HAIR).then_some(if evidence > 0.0 { Side::Outside } else { Side::Inside })
}

/// A groove is cut inwards on the outside and outwards in a bore, and then left the way that it was entered.
pub(super) fn side_by_plunges(moves: &[Move], frame: Frame) -> Option<Side> {
    let radial = |step: &Move| match frame.travel(step) {
        (Some(dz), Some(dr)) if dz.abs() < HAIR && dr.abs() > HAIR => Some(dr),
        _ => None,
    };
    let first = moves.iter().position(|step| turns(step) && radial(step).is_some())?;
    let plunge = radial(&moves[first])?;
    let next = moves[first..]
        .iter()
        .filter(|step| step.length != Some(0.0))
        .find(|step| radial(step).is_none_or(|dr| dr * plunge < 0.0));
    match plunge < 0.0 {
        true => Some(Side::Outside),
        false => next.and_then(radial).map(|_| Side::Inside),
    }
}
