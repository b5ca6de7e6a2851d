//! The cycles that work to a profile between blocks P and Q: roughing (G71, G72, G73) and finishing (G70).

use std::ops::RangeInclusive;

use super::passes::{Flat, Pass, passes_at};
use super::steps::{pass_count, step_of};
use crate::config::GMeaning;
use crate::control::axes::Path;
use crate::control::cnc::Cnc;
use crate::control::command::Command;
use crate::control::geometry::{Point, X, Z, known};
use crate::control::moves::{Move, MoveKind, Origin};
use crate::control::state::State;
use crate::reason::Reason;
use crate::syntax::WordId;

pub const CYCLES: [GMeaning; 4] =
    [GMeaning::FinishProfile, GMeaning::RoughTurn, GMeaning::RoughFace, GMeaning::RoughPattern];

pub fn origin(cycle: GMeaning) -> Origin {
    match cycle {
        GMeaning::RoughTurn => Origin::TurnCycle,
        GMeaning::RoughFace => Origin::FaceCycle,
        GMeaning::RoughPattern => Origin::PatternCycle { step: [0; 2] },
        _ => Origin::FinishCycle,
    }
}

/// A profile as moves in the program's coordinates. The first leads from the start point to the profile.
pub struct Shape {
    start: Point,
    moves: Vec<Move>,
    /// Type II: the first block names both axes.
    pockets: bool,
}

impl Shape {
    /// From the moves that `blocks` make, if all of them are known.
    pub fn of(cnc: &Cnc<'_>, mut moves: Vec<Move>, blocks: RangeInclusive<usize>) -> Option<Self> {
        let document = cnc.log.file().source.document;
        let lead_in = blocks.map(|at| document.block(at)).find(|block| block.has_any(b"XZUW"));
        let pockets = lead_in.is_some_and(|block| block.has_any(b"XU") && block.has_any(b"ZW"));
        moves.retain(|motion| !matches!(motion.kind, MoveKind::Dwell { .. }));
        let is_whole = !moves.is_empty() && moves.iter().all(|motion| motion.points().is_some());
        is_whole.then_some(Self { start: known(cnc.state.axes.position)?, moves, pockets })
    }
}

/// What roughing leaves: U and W for finishing, and I and K besides.
pub struct Allowances(Point, [f64; 2]);

impl Allowances {
    pub fn of(cnc: &mut Cnc<'_>, command: &Command) -> Self {
        let mut word = |letter: u8| cnc.length_of(command, letter).unwrap_or(0.0);
        Self([word(b'U') / 2.0, 0.0, word(b'W')], [word(b'I'), word(b'K')])
    }
}

/// Goes back to where the tool stood `before` a finishing cycle.
pub fn leave_finishing(cnc: &mut Cnc<'_>, before: &State) {
    cnc.go(MoveKind::Rapid, &[(X, before.axes.position[X]), (Z, before.axes.position[Z])]);
    // Controls differ on whether the profile's F and S stay in force after the cycle.
    let State { feeds, spindles, modes, .. } = &mut cnc.state;
    let rival = |old: Option<WordId>, new| old.filter(|old| Some(*old) != new).map(|old| (old, Reason::Ambiguous));
    feeds.rivals.extend(rival(before.feeds.word(), feeds.word()));
    spindles.speed.rivals.extend(rival(before.spindles.speed.word, spindles.speed.word));
    modes.motion = before.modes.motion;
}

pub fn rough(cnc: &mut Cnc<'_>, command: &Command, cycle: GMeaning, shape: Option<Shape>, allowances: Allowances) {
    let Allowances(allowance, extra) = allowances;
    let depth = step_of(cnc, command, b'D').or(cnc.state.cycles.rough_depth);
    let pattern = command.value(b'D').map(|passes| (extra, passes)).or(cnc.state.cycles.pattern);
    match (shape, cycle, depth, pattern) {
        (Some(shape), GMeaning::RoughPattern, _, Some((relief, passes))) => {
            repeat_pattern(cnc, &shape, allowance, relief, passes)
        }
        (Some(shape), GMeaning::RoughTurn | GMeaning::RoughFace, Some(depth), _) => {
            let (along, step) = if cycle == GMeaning::RoughTurn { (Z, X) } else { (X, Z) };
            // I and K leave more on the level passes, for the pass along the profile to take.
            let rough = [allowance[X] + extra[0], 0.0, allowance[Z] + extra[1]];
            clear_levels(cnc, &shape, rough, depth, along, step);
            follow(cnc, &shape, allowance);
        }
        _ => {
            let message =
                "A roughing cycle's start, depth or profile is not known, so its passes are not in the figures.";
            cnc.log.warn("cycle-not-expanded", message);
            cnc.emit(MoveKind::Feed, &Path { to: cnc.state.axes.position, ..Path::default() });
        }
    }
}

fn remember_first_block(cnc: &mut Cnc<'_>, command: &Command, cycle: GMeaning) {
    if cycle == GMeaning::RoughPattern {
        let relief = [b'U', b'W'].map(|letter| cnc.length_of(command, letter).unwrap_or(0.0));
        cnc.state.cycles.pattern = command.value(b'R').map(|passes| (relief, passes));
        return;
    }
    if let Some(arg) = command.get(if cycle == GMeaning::RoughTurn { b'U' } else { b'W' }) {
        cnc.state.cycles.rough_depth = cnc.length(arg).map(f64::abs).filter(|depth| *depth > 0.0);
    }
    if let Some(retract) = cnc.length_of(command, b'R') {
        cnc.state.cycles.rough_retract = retract.abs();
    }
}

/// The blocks of a cycle's profile. The first block of a two-block roughing cycle has none, and only sets values.
pub fn find(cnc: &mut Cnc<'_>, command: &Command, cycle: GMeaning) -> Option<RangeInclusive<usize>> {
    let finishing = cycle == GMeaning::FinishProfile;
    if !finishing && !command.has_any(b"PQ") {
        remember_first_block(cnc, command, cycle);
        return None;
    }
    let (Some(p), Some(q)) = (command.get(b'P'), command.get(b'Q')) else {
        let help = "Give the first and last block of the profile on this line, as P10 Q20.";
        cnc.log.fault(None, "this cycle needs both P and Q", help);
        return None;
    };
    let (Some(first), Some(last)) = (p.value, q.value) else {
        cnc.lose_track(Reason::UnknownBranch);
        return None;
    };
    let (file, key) = (cnc.log.file(), (cnc.log.place.file, first as u32, last as u32));
    if finishing && let Some(blocks) = cnc.state.cycles.profiles.get(&key) {
        return Some(blocks.clone());
    }
    let start = file.label(key.1, cnc.log.place.block);
    let end = start.and_then(|start| file.label_from(key.2, start));
    let Some((start, end)) = start.zip(end) else {
        let (arg, number, place) =
            if start.is_none() { (p, key.1, "in this program") } else { (q, key.2, "after the profile's first block") };
        let help =
            format!("Number the profile's block N{number}, or correct this word. The control would stop here too.");
        cnc.log.fault(Some(arg.span), format!("there is no block N{number} {place}"), help);
        return None;
    };
    cnc.state.cycles.profiles.insert(key, start..=end);
    Some(start..=end)
}

fn clear_levels(cnc: &mut Cnc<'_>, shape: &Shape, offset: Point, depth: f64, along: usize, step: usize) {
    let mut points: Vec<Point> = known(shape.moves[0].to).into_iter().collect();
    points.extend(shape.moves[1..].iter().flat_map(|part| part.points().unwrap_or_default().into_iter().skip(1)));
    let furthest = |axis: usize, from: f64| {
        points
            .iter()
            .map(|point| point[axis] - from)
            .fold(0.0, |far: f64, at| if at.abs() > far.abs() { at } else { far })
    };
    let onwards = furthest(along, points[0][along]).signum();
    let lead_in = points[0][step] - shape.start[step];
    let upwards = -if lead_in.abs() > 1e-6 { lead_in } else { furthest(step, shape.start[step]) }.signum();
    let mut profile: Vec<Flat> = Vec::new();
    for point in &points {
        let flat = [onwards * (point[along] + offset[along]), upwards * (point[step] + offset[step])];
        // A last block that runs back to the start is no part of the shape.
        if profile.last().is_none_or(|last| flat[0] >= last[0] - 1e-6) {
            profile.push(flat);
        }
    }
    let top = upwards * shape.start[step];
    let lowest = profile.iter().map(|point| point[1]).fold(top, f64::min);
    let place = |[a, level]: Flat| [(along, Some(onwards * a)), (step, Some(upwards * level))];
    let entry = onwards * shape.start[along];
    for index in 1..pass_count(cnc, (top - lowest) / depth).unwrap_or(0) {
        let level = top - depth * index as f64;
        for Pass { points, in_pocket } in passes_at(&profile, level, level + depth, shape.pockets) {
            let [first, last] = [points[0], points[points.len() - 1]];
            if in_pocket {
                cnc.go(MoveKind::Rapid, &place([0.0, top])[1..]);
                cnc.go(MoveKind::Rapid, &place(first)[..1]);
                cnc.go(MoveKind::Rapid, &place(first));
            } else {
                cnc.go(MoveKind::Rapid, &place([entry.min(first[0] - onwards * offset[along]), 0.0])[..1]);
                cnc.go(shape.moves[0].kind, &place(first)[1..]);
            }
            for point in &points[1..] {
                cnc.go(MoveKind::Feed, &place(*point));
            }
            let retract = cnc.state.cycles.rough_retract;
            cnc.go(MoveKind::Feed, &place([last[0] - retract, last[1] + retract]));
            if shape.pockets {
                cnc.go(MoveKind::Rapid, &place([0.0, top])[1..]);
            }
        }
    }
    cnc.go(MoveKind::Rapid, &[(along, Some(shape.start[along]))]);
}

fn repeat_pattern(cnc: &mut Cnc<'_>, shape: &Shape, allowance: Point, relief: [f64; 2], passes: f64) {
    let passes = pass_count(cnc, passes.max(1.0)).unwrap_or(0);
    let step = relief.map(|mm| (1000.0 * mm / passes.saturating_sub(1).max(1) as f64) as i32);
    cnc.origin = Origin::PatternCycle { step };
    for left in (0..passes).rev() {
        let share = left as f64 / (passes - 1).max(1) as f64;
        follow(cnc, shape, [allowance[X] + share * relief[0], 0.0, allowance[Z] + share * relief[1]]);
    }
}

/// One pass along the profile moved by `offset`, and back to the start point.
fn follow(cnc: &mut Cnc<'_>, shape: &Shape, offset: Point) {
    for (index, part) in shape.moves.iter().enumerate() {
        let to: [Option<f64>; 3] = std::array::from_fn(|axis| part.to[axis].map(|at| at + offset[axis]));
        match index {
            0 => cnc.go(part.kind, &[(X, to[X]), (Z, to[Z])]),
            _ => cnc.emit(part.kind, &Path { to, arc: part.arc, length: part.length, ..Path::default() }),
        }
    }
    cnc.go(MoveKind::Rapid, &[(X, Some(shape.start[X])), (Z, Some(shape.start[Z]))]);
}
