//! Drilling, tapping and boring cycles, and the bolt patterns of a Haas mill.

use super::steps::{pass_count, pecks};
use crate::config::GMeaning;
use crate::control::axes::{ROTARY_RAPIDS, Target, names_axis};
use crate::control::cnc::Cnc;
use crate::control::command::Command;
use crate::control::cycle_memory::Hole;
use crate::control::geometry::{X, Y, Z};
use crate::control::moves::{MoveKind, Origin};
use crate::control::state::State;
use crate::reason::Reason;

pub(in crate::control) fn hole(cnc: &mut Cnc<'_>, command: &Command, cycle: GMeaning) {
    let Some(hole) = read_hole(cnc, command, cycle) else { return };
    let in_k = if cnc.log.machine().dialect.haas { None } else { command.value(b'K') };
    let repeats = command.value(b'L').or(in_k);
    cnc.within(Origin::HoleCycle, |cnc| {
        // With no repeat at all it still goes over the hole.
        let repeats = pass_count(cnc, repeats.unwrap_or(1.0)).unwrap_or(0);
        for _ in 0..repeats.max(1) {
            let Target { to, .. } = &cnc.target(command);
            let (mut over, mut count) = ([(X, None); 2], 0);
            for axis in [X, Y, Z].into_iter().filter(|axis| *axis != hole.axis) {
                if names_axis(command, axis, &cnc.state.modes) || to[axis] != cnc.state.axes.position[axis] {
                    over[count] = (axis, to[axis]);
                    count += 1;
                }
            }
            cnc.go(MoveKind::Rapid, &over[..count]);
            if repeats > 0 {
                make_hole(cnc, cycle, &hole);
            }
        }
    });
}

/// G70 makes L holes round a circle of radius I from the angle J. G71 steps by K degrees, and G72 by I along J.
pub(in crate::control) fn bolt_pattern(cnc: &mut Cnc<'_>, command: &Command, pattern: GMeaning) {
    let Some(cycle) = cnc.state.modes.hole else { return };
    let (Some(hole), centre) = (read_hole(cnc, command, cycle), cnc.target(command).to) else { return };
    let count = command.value(b'L').and_then(|holes| pass_count(cnc, holes)).unwrap_or(0);
    let (size, first) = (cnc.length_of(command, b'I'), cnc.state.modes.angle_of(command, b'J').unwrap_or(0.0));
    let step =
        if pattern == GMeaning::BoltArc { cnc.state.modes.angle_of(command, b'K') } else { Some(360.0 / count as f64) };
    cnc.within(Origin::HoleCycle, |cnc| {
        for index in (0..count).map(|index| index as f64) {
            let polar = match pattern {
                GMeaning::BoltLine => size.map(|pitch| (pitch * index, first)),
                _ => size.zip(step.map(|step| first + step * index)),
            };
            let along =
                |axis: usize, part: fn(f64) -> f64| Some(centre[axis]? + polar?.0 * part(polar?.1.to_radians()));
            cnc.go(MoveKind::Rapid, &[(X, along(X, f64::cos)), (Y, along(Y, f64::sin))]);
            make_hole(cnc, cycle, &hole);
        }
    });
}

/// Takes the block's levels into the cycle in force. `None` until it has a depth.
#[inline(always)]
fn read_hole(cnc: &mut Cnc<'_>, command: &Command, cycle: GMeaning) -> Option<Hole> {
    let sideways = matches!(cycle, GMeaning::SideDrill | GMeaning::SideTap | GMeaning::SideBore);
    if matches!(cycle, GMeaning::Tap | GMeaning::SideTap) {
        cnc.hold_regime(Reason::Tap);
    }
    let State { modes, axes, spindles, .. } = &mut cnc.state;
    let (axis, turn) = if modes.is_mill {
        let turn = axes.turn(command, modes, &cnc.log);
        axes.is_z_home = false;
        axes.place_at_origin(&mut cnc.log);
        (modes.plane.axes()[2], turn)
    } else {
        let turn = if spindles.engages_c(command, cycle) { spindles.turn_c(command, modes) } else { Some(0.0) };
        // Only a live tool can drill across the work.
        spindles.c_axis |= sideways;
        (if sideways { X } else { Z }, turn)
    };
    if turn != Some(0.0) {
        cnc.log.omit(ROTARY_RAPIDS);
    }
    let (here, target, has_depth) =
        (cnc.state.axes.position[axis], cnc.target(command), names_axis(command, axis, &cnc.state.modes));
    let fresh = Hole { axis, initial: here, r: here, bottom: None, peck: None, dwell_s: None };
    let mut hole = cnc.state.cycles.hole.or(has_depth.then_some(fresh))?;
    let is_step = cnc.state.modes.is_mill && cnc.state.modes.incremental;
    if has_depth {
        hole.bottom = target.to[axis];
    }
    if let Some(arg) = command.get(b'R') {
        hole.r = cnc
            .length(arg)
            .and_then(|r| if is_step { Some(hole.initial? + r) } else { r_level(cnc, r, &hole, sideways) });
    }
    if has_depth && is_step {
        hole.bottom = hole.r.zip(target.travel[axis]).map(|(r, depth)| r + depth);
    }
    if let Some(p) = command.get(b'P') {
        hole.dwell_s = p.or_thousandths();
    }
    if matches!(cycle, GMeaning::PeckDrill | GMeaning::ChipBreakDrill) {
        hole.peck = cnc.length_of(command, b'Q').map(f64::abs).or(hole.peck);
    }
    cnc.state.cycles.hole = Some(hole);
    Some(hole)
}

/// R is a level on a mill or a Haas. On a Fanuc lathe it is a distance from the initial level, unless a
/// parameter makes it a level: so it is read as a distance wherever that lands between the start and the bottom.
fn r_level(cnc: &Cnc<'_>, r: f64, hole: &Hole, sideways: bool) -> Option<f64> {
    let as_level = if sideways { r / 2.0 } else { r };
    if cnc.log.machine().dialect.haas || cnc.state.modes.is_mill {
        return Some(as_level);
    }
    let (initial, bottom) = (hole.initial?, hole.bottom?);
    Some(if (0.0..=1.0).contains(&(r / (bottom - initial))) { initial + r } else { as_level })
}

fn make_hole(cnc: &mut Cnc<'_>, cycle: GMeaning, hole: &Hole) {
    let (down, up) = match cycle {
        GMeaning::Tap | GMeaning::SideTap => (MoveKind::Tap, MoveKind::Tap),
        GMeaning::Bore | GMeaning::SideBore => (MoveKind::Feed, MoveKind::Feed),
        _ => (MoveKind::Feed, MoveKind::Rapid),
    };
    let level = |at: Option<f64>| [(hole.axis, at)];
    cnc.go(MoveKind::Rapid, &level(hole.r));
    if let (GMeaning::PeckDrill | GMeaning::ChipBreakDrill, Some(top), Some(bottom), Some(peck)) =
        (cycle, hole.r, hole.bottom, hole.peck)
    {
        for [reached, clear] in pecks(top, bottom, peck, cnc.log.machine().feed.peck_clearance_mm.unwrap_or(0.0)) {
            cnc.go(MoveKind::Feed, &level(reached));
            if cycle == GMeaning::PeckDrill {
                cnc.go(MoveKind::Rapid, &level(hole.r));
            }
            cnc.go(MoveKind::Rapid, &level(clear));
        }
    }
    cnc.go(down, &level(hole.bottom));
    if hole.dwell_s.is_some_and(|seconds| seconds > 0.0) {
        cnc.wait(hole.dwell_s);
    }
    // A back bore has its R below the work, and leaves through the top.
    if cycle != GMeaning::BackBore {
        cnc.go(up, &level(hole.r));
    }
    if !cnc.state.modes.return_to_r || cycle == GMeaning::BackBore {
        cnc.go(MoveKind::Rapid, &level(hole.initial));
    }
}
