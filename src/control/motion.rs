//! Phase 4, moving: axis words into lines and arcs, and the codes that set or lose the position.

use super::axes::{Path, ROTARY_RAPIDS, names_axis};
use super::check::{Action, Checked};
use super::cnc::Cnc;
use super::command::{AXES, Command};
use super::cycles;
use super::disturbance::Cause;
use super::geometry::{Arc, X, Y, Z, hypot};
use super::moves::{MoveKind, Origin};
use super::state::State;
use crate::config::{GMeaning, NoPoint, SpindleRole};
use crate::reason::Reason;

const CENTRE: [u8; 3] = *b"IJK";
/// A G53 that ends this near machine zero, in mm, has the spindle at the top of its travel.
const NEAR_HOME: f64 = 26.0;

/// Does what a block's axis words ask for.
#[inline]
pub(super) fn act(cnc: &mut Cnc<'_>, block: &Checked<'_>) {
    let command = block.command();
    match block.action {
        Action::Nothing | Action::Transform => {}
        Action::Once(meaning) => act_once(cnc, block, meaning),
        Action::Hole(cycle) => cycles::hole(cnc, command, cycle),
        Action::Arc(way) => arc(cnc, command, way),
        Action::BoxCycle(cycle) => cycles::box_cycle(cnc, command, cycle),
        Action::Straight(motion) => straight(cnc, command, motion),
        Action::UnknownMotion => {
            // Unseen code may have left a thread or a tap modal.
            cnc.hold_in_force(Reason::ModeUnknown);
            straight(cnc, command, GMeaning::Rapid);
        }
        Action::Unclear => {
            let message = "Two G codes in this block use the same words. The F and S that the block may use do not change. Put each code in its own block.";
            cnc.log.warn("unclear-block", message);
            cnc.lose_track(Reason::Ambiguous);
        }
    }
}

/// Every meaning that holds for one block has its arm here, but for those that run other blocks.
fn act_once(cnc: &mut Cnc<'_>, block: &Checked<'_>, meaning: GMeaning) {
    let (State { modes, axes, .. }, log, command) = (&mut cnc.state, &mut cnc.log, block.command());
    match meaning {
        GMeaning::DataInput => {
            // G10 with no values of its own opens a list that runs to G11.
            modes.data_input = !block.written.has_any(b"PRXYZUVWCQ") || block.written.value(b'L') == Some(3.0);
            axes.disturb(Cause::ZeroShift, log);
        }
        GMeaning::DataEnd => modes.data_input = false,
        GMeaning::Dwell => dwell(cnc, command),
        GMeaning::Probe => probe(cnc, command),
        GMeaning::RapidOnce => straight(cnc, command, GMeaning::Rapid),
        GMeaning::Home | GMeaning::MachinePosition => leave_work_coordinates(cnc, command, meaning),
        GMeaning::LocalShift => axes.shift_locally(command, modes, log),
        GMeaning::SetPosition if command.has_any(AXES) => axes.set_position(command, modes, log),
        GMeaning::SetPosition => {}
        GMeaning::CancelPosition => {
            (axes.shifts[1], axes.position) = ([0.0; 3], axes.nowhere);
            axes.disturb(Cause::ZeroShift, log);
        }
        GMeaning::BoltCircle | GMeaning::BoltArc | GMeaning::BoltLine => cycles::bolt_pattern(cnc, command, meaning),
        GMeaning::RoundPocket | GMeaning::HiddenPath => hidden_path(cnc, command, meaning),
        _ if cnc.origin != Origin::Block => {
            let help = "Check the P and Q of the cycle that uses this profile.";
            log.fault(None, "a cycle is inside the profile of another cycle", help);
        }
        GMeaning::PeckFace => cnc.within(Origin::HoleCycle, |cnc| cycles::peck(cnc, command, meaning)),
        GMeaning::PeckGroove => cnc.within(Origin::GrooveCycle, |cnc| cycles::peck(cnc, command, meaning)),
        GMeaning::ThreadCycle => cnc.within(Origin::ThreadCycle, |cnc| cycles::thread(cnc, command)),
        _ => {}
    }
}

fn straight(cnc: &mut Cnc<'_>, command: &Command, motion: GMeaning) {
    let (kind, motion) = match motion {
        GMeaning::Rapid => (MoveKind::Rapid, motion),
        GMeaning::ThreadPass => (MoveKind::Thread, motion),
        GMeaning::Probe => (MoveKind::Probe, motion),
        _ => (MoveKind::Feed, GMeaning::Line),
    };
    if kind != MoveKind::Rapid {
        cnc.state.axes.place_at_origin(&mut cnc.log);
    }
    let mut target = cnc.target(command);
    let State { modes, axes, spindles, corners, .. } = &mut cnc.state;
    let turns_c = !modes.is_mill && spindles.engages_c(command, motion);
    let is_turned_line = kind == MoveKind::Feed && !turns_c && !modes.is_mill;
    let is_plain_line = !modes.incremental && axes.are_plain() && corners.are_done();
    if is_turned_line {
        corners.aim_by_angle(command, &mut target, axes, cnc.moves.last_mut());
    }
    let mut path = Path { is_plain_line, ..target.straight() };
    if modes.is_mill {
        let turn = axes.turn(command, modes, &cnc.log);
        add_turn(cnc, kind, turn, &mut path);
    } else {
        let turn = if turns_c { spindles.turn_c(command, modes) } else { Some(0.0) };
        add_turn(cnc, kind, turn, &mut path);
        note_side_axis(cnc, command, kind, &mut path);
    }
    emit_block(cnc, command, kind, &mut path);
    cnc.state.corners.round(command, is_turned_line, &mut cnc.moves, &cnc.state.modes, &mut cnc.log);
}

/// B moves a sub-spindle or a tailstock. So does an A by itself on some lathes, where on others it is a line's angle.
fn note_side_axis(cnc: &mut Cnc<'_>, command: &Command, kind: MoveKind, path: &mut Path) {
    let is_alone = !command.has_any(AXES) && !command.has_any(b"CH");
    let may_be_axis = command.has_any(b"B") || command.has_any(b"A") && is_alone;
    if may_be_axis && kind != MoveKind::Rapid {
        cnc.hold_regime(Reason::SideAxis);
    }
    if command.has_any(b"B") {
        cnc.disturb(Cause::SideAxis);
        path.side_axis = is_alone;
        match kind {
            MoveKind::Rapid => cnc.log.omit("sub-spindle and tailstock moves"),
            _ => path.length = None,
        }
    }
}

/// Takes into `path` how far rotary axes turn.
#[inline]
fn add_turn(cnc: &mut Cnc<'_>, kind: MoveKind, turn: Option<f64>, path: &mut Path) {
    if turn == Some(0.0) {
        return;
    } else if kind == MoveKind::Rapid {
        return cnc.log.omit(ROTARY_RAPIDS);
    }
    cnc.state.axes.has_turned_in_cut |= cnc.state.modes.is_mill;
    (path.length, path.turn) = (turn.and(path.length), turn.unwrap_or(0.0));
}

/// Puts down a block's own move. One with a Z word leaves the reference point.
#[inline]
fn emit_block(cnc: &mut Cnc<'_>, command: &Command, kind: MoveKind, path: &mut Path) {
    path.leaves_home = cnc.state.axes.is_z_home && names_axis(command, Z, &cnc.state.modes);
    cnc.state.axes.is_z_home &= !path.leaves_home;
    cnc.emit(kind, path);
}

fn probe(cnc: &mut Cnc<'_>, command: &Command) {
    straight(cnc, command, GMeaning::Probe);
    // It stops wherever it is tripped.
    for axis in [X, Y, Z].into_iter().filter(|axis| names_axis(command, *axis, &cnc.state.modes)) {
        cnc.state.axes.position[axis] = None;
    }
}

fn arc(cnc: &mut Cnc<'_>, command: &Command, way: GMeaning) {
    cnc.state.axes.place_at_origin(&mut cnc.log);
    let (target, plane, clockwise) = (cnc.target(command), cnc.state.modes.plane, way == GMeaning::ArcCw);
    let ([first, second, across], mut path) = (plane.axes(), target.straight());
    if !cnc.state.modes.is_mill && cnc.state.spindles.engages_c(command, way) {
        cnc.state.spindles.turn_c(command, &cnc.state.modes);
        path.length = None;
    } else if let (Some(a), Some(b), Some(rise)) = (target.travel[first], target.travel[second], target.travel[across])
    {
        let centre = [first, second].map(|axis| command.get(CENTRE[axis]).map_or(Some(0.0), |arg| cnc.length(arg)));
        match (command.get(b'R').map(|arg| cnc.length(arg)), centre) {
            (Some(Some(radius)), _) => path.arc = Arc::of_radius(plane, [a, b], radius, clockwise),
            (None, [Some(i), Some(k)]) => {
                let radius = hypot(i, k);
                let ends_on_circle = (hypot(a - i, b - k) - radius).abs() < 0.1 + 0.01 * radius;
                path.arc = (ends_on_circle && radius > 0.0).then(|| Arc::about(plane, [a, b], [i, k], clockwise));
            }
            _ => path.length = None,
        }
        cnc.log.record(|findings| findings.notes.arcs += 1);
        if let Some(arc) = path.arc {
            path.length = Some(hypot(arc.radius() * arc.sweep, rise));
        } else if path.length.is_some_and(|length| length > 0.0) {
            let line = cnc.log.line;
            cnc.log.record(|findings| findings.notes.bad_arcs.push(line));
            cnc.log.warn("bad-arc", "The R or the centre of an arc does not fit its end points, and the control may stop there. edgelife treats it as a straight line. Check the arc.");
        }
    }
    if cnc.state.modes.is_mill {
        let turn = cnc.state.axes.turn(command, &cnc.state.modes, &cnc.log);
        add_turn(cnc, MoveKind::Feed, turn, &mut path);
    }
    emit_block(cnc, command, MoveKind::Feed, &mut path);
    cnc.state.corners.round(command, false, &mut cnc.moves, &cnc.state.modes, &mut cnc.log);
}

fn dwell(cnc: &mut Cnc<'_>, command: &Command) {
    let seconds = match (command.get(b'P'), command.get(b'X').or(command.get(b'U')), cnc.state.modes.no_point) {
        (Some(arg), ..) | (None, Some(arg), Some(NoPoint::Increment)) => arg.or_thousandths(),
        (None, Some(arg), None) if !arg.point => None,
        (None, Some(arg), _) => arg.value,
        (None, None, _) => return,
    };
    cnc.wait(seconds);
}

/// G28, G30 and G53 go to a place whose work coordinates only the control knows.
fn leave_work_coordinates(cnc: &mut Cnc<'_>, command: &Command, meaning: GMeaning) {
    if !cnc.state.modes.is_mill && cnc.state.spindles.engages_c(command, meaning) {
        cnc.state.spindles.c_angle = None;
    }
    if meaning == GMeaning::Home && command.has_any(b"XYZUW") {
        let by_way_of = cnc.target(command).straight();
        if by_way_of.length.is_some_and(|length| length > 0.0) {
            cnc.emit(MoveKind::Rapid, &by_way_of);
        }
    }
    let State { modes, axes, spindles, .. } = &mut cnc.state;
    if modes.is_mill {
        axes.home_rotary(command, meaning, modes, &mut cnc.log);
    } else if command.has_any(b"B") && spindles.work == SpindleRole::Sub {
        axes.disturb(Cause::SideAxis, &cnc.log);
    }
    let all = meaning == GMeaning::Home && !command.has_any(AXES) && !command.has_any(b"ABCH");
    let mut to = Vec::new();
    for axis in [X, Y, Z].into_iter().filter(|axis| all || names_axis(command, *axis, modes)) {
        to.push((axis, axes.nowhere[axis]));
        axes.unplaced[axis] = false;
    }
    let raises_z = modes.is_mill && to.iter().any(|(axis, _)| *axis == Z);
    let is_near = command.value(b'Z').is_some_and(|z| z.abs() * modes.mm_each() <= NEAR_HOME);
    if to.iter().any(|(axis, home)| axes.position[*axis] != *home) {
        cnc.go(MoveKind::Rapid, &to);
    }
    if raises_z {
        cnc.state.axes.is_z_home = meaning == GMeaning::Home || is_near;
    }
}

/// One block that cuts a long path, of which only the control knows the length.
fn hidden_path(cnc: &mut Cnc<'_>, command: &Command, meaning: GMeaning) {
    let path = Path { to: cnc.target(command).to, ..Path::default() };
    let origin = if meaning == GMeaning::RoundPocket { Origin::PocketCycle } else { Origin::Block };
    cnc.within(origin, |cnc| cnc.emit(MoveKind::Feed, &path));
    if meaning == GMeaning::HiddenPath {
        cnc.hold_in_force(Reason::HiddenPath);
        cnc.state.axes.position = [None; 3];
    }
}
