//! Axis words into lines and arcs, and the codes that set or lose the position.

use super::command::{AXES, Command};
use super::disturbance::Cause;
use super::geometry::{Arc, Position, X, Y, Z};
use super::interpreter::Interpreter;
use super::mill::ROTARY_RAPIDS;
use super::moves::MoveKind;
use super::stamp::Path;
use crate::config::{GMeaning, NoPoint, SpindleRole};
use crate::reason::Reason;

const ABSOLUTE: [u8; 3] = *b"XYZ";
const INCREMENTAL: [u8; 3] = *b"UVW";
const CENTRE: [u8; 3] = *b"IJK";
/// A G53 that ends this near machine zero, in mm, has the spindle at the top of its travel.
const NEAR_HOME: f64 = 26.0;

/// Where axis words lead, and how far that is on each axis. An increment is known even where the position is not.
#[derive(Debug, Clone, Copy)]
pub(super) struct Target {
    pub to: Position,
    pub travel: Position,
}

impl Target {
    pub fn between(from: Position, to: Position) -> Self {
        Self { to, travel: std::array::from_fn(|axis| Some(to[axis]? - from[axis]?)) }
    }

    pub fn straight(self) -> Path {
        let length = self.travel.iter().map(|along| along.map(|mm| mm * mm)).sum::<Option<f64>>().map(f64::sqrt);
        Path { length, ..Path::unknown(self.to) }
    }
}

impl Interpreter<'_> {
    /// A word on `axis` in mm. A lathe's X words are diameters.
    fn along(&mut self, command: &Command, letter: u8, axis: usize) -> Option<f64> {
        self.length_of(command, letter).map(|mm| if axis == X && !self.is_mill() { mm / 2.0 } else { mm })
    }

    pub(super) fn names_axis(&self, command: &Command, axis: usize) -> bool {
        command.get(ABSOLUTE[axis]).is_some() || !self.is_mill() && command.get(INCREMENTAL[axis]).is_some()
    }

    pub(super) fn target(&mut self, command: &Command) -> Target {
        let from = self.state.position;
        let mut target = Target { to: from, travel: [Some(0.0); 3] };
        for axis in 0..3 {
            if !self.names_axis(command, axis) {
                continue;
            }
            let has_absolute = command.get(ABSOLUTE[axis]).is_some();
            let value = self.along(command, if has_absolute { ABSOLUTE[axis] } else { INCREMENTAL[axis] }, axis);
            (target.to[axis], target.travel[axis]) = if has_absolute && !self.state.modes.incremental {
                (value, value.zip(from[axis]).map(|(to, from)| to - from))
            } else {
                (value.zip(from[axis]).map(|(step, from)| from + step), value)
            };
        }
        self.polar_target(command, target)
    }

    /// One leg of a cycle. An axis that `to` leaves as it is does not move, known or not.
    pub(super) fn go(&mut self, kind: MoveKind, to: &[(usize, Option<f64>)]) {
        let from = self.state.position;
        let mut target = Target { to: from, travel: [Some(0.0); 3] };
        for &(axis, at) in to {
            (target.to[axis], target.travel[axis]) = (at, at.zip(from[axis]).map(|(to, from)| to - from));
        }
        let path = target.straight();
        if path.length.is_none_or(|length| length > 1e-9) {
            self.emit(kind, path);
        }
    }

    /// Whether the block turns the C axis. On a turning G1, C is a chamfer instead.
    pub(super) fn turns_c(&mut self, command: &Command, may_be_corner: bool) -> bool {
        if self.is_mill() {
            return false;
        }
        let is_corner = may_be_corner && !self.state.spindles.c_axis && command.has_any(b"XZUW");
        let turns = command.turns_by_h() || command.get(b'C').is_some() && !is_corner;
        self.state.spindles.c_axis |= turns;
        turns
    }

    /// Turns a lathe's C axis, and gives how far, in the mm that the control counts its degrees as.
    pub(super) fn turn_c(&mut self, command: &Command) -> Option<f64> {
        let was = self.state.spindles.c_angle;
        let is_step = command.turns_by_h() || self.state.modes.incremental;
        let angle = self.angle_of(command, if command.turns_by_h() { b'H' } else { b'C' });
        let turn = if is_step { angle } else { angle.zip(was).map(|(to, from)| to - from) };
        self.state.spindles.c_angle = if is_step { was.zip(turn).map(|(from, turn)| from + turn) } else { angle };
        // Under polar or cylindrical interpolation, C is no plain angle.
        if !self.state.modes.transforms.is_empty() {
            self.state.spindles.c_angle = None;
            return None;
        }
        Some(turn?.abs() * self.state.modes.units?.mm_each())
    }

    pub(super) fn straight(&mut self, command: &Command, motion: GMeaning) {
        let kind = match motion {
            GMeaning::Rapid => MoveKind::Rapid,
            GMeaning::ThreadPass => MoveKind::Thread,
            GMeaning::Probe => MoveKind::Probe,
            _ => MoveKind::Feed,
        };
        let turns_c = self.turns_c(command, kind == MoveKind::Feed);
        if kind != MoveKind::Rapid {
            self.place_at_origin();
        }
        let mut target = self.target(command);
        let is_turned_line = kind == MoveKind::Feed && !turns_c && !self.is_mill();
        if is_turned_line {
            target = self.aim_by_angle(command, target);
        }
        let mut path = self.with_rotary(command, target.straight(), turns_c, kind);
        if !self.is_mill() {
            self.note_side_axis(command, kind, &mut path);
        }
        self.emit_block(command, kind, path);
        self.round_corner(command, is_turned_line);
    }

    /// B moves a sub-spindle or a tailstock. So does an A by itself on some lathes, where on others it is a line's angle.
    fn note_side_axis(&mut self, command: &Command, kind: MoveKind, path: &mut Path) {
        let is_alone = !command.has_any(AXES) && !command.has_any(b"CH");
        let may_be_axis = command.has_any(b"B") || command.has_any(b"A") && is_alone;
        if may_be_axis && kind != MoveKind::Rapid {
            self.hold_regime(Reason::SideAxis);
        }
        if command.has_any(b"B") {
            self.disturb(Cause::SideAxis);
            path.side_axis = is_alone;
            match kind {
                MoveKind::Rapid => self.omit("sub-spindle and tailstock moves"),
                _ => path.length = None,
            }
        }
    }

    fn with_rotary(&mut self, command: &Command, path: Path, turns_c: bool, kind: MoveKind) -> Path {
        let turn = if self.is_mill() {
            self.turn_axes(command)
        } else if turns_c {
            self.turn_c(command)
        } else {
            Some(0.0)
        };
        if kind == MoveKind::Rapid {
            if turn != Some(0.0) {
                self.omit(ROTARY_RAPIDS);
            }
            return path;
        }
        self.state.mill.has_turned_in_cut |= self.is_mill() && turn != Some(0.0);
        Path { length: turn.and(path.length), turn: turn.unwrap_or(0.0), ..path }
    }

    /// Puts down a block's own move. One with a Z word leaves the reference point.
    fn emit_block(&mut self, command: &Command, kind: MoveKind, path: Path) {
        let leaves_home = self.names_axis(command, Z) && self.state.mill.is_z_home;
        self.state.mill.is_z_home &= !leaves_home;
        self.emit(kind, Path { leaves_home, ..path });
    }

    pub(super) fn probe(&mut self, command: &Command) {
        self.straight(command, GMeaning::Probe);
        // It stops wherever it is tripped.
        self.state.position =
            [X, Y, Z].map(|axis| self.state.position[axis].filter(|_| !self.names_axis(command, axis)));
    }

    pub(super) fn arc(&mut self, command: &Command, clockwise: bool) {
        let turns_c = self.turns_c(command, false);
        self.place_at_origin();
        let target = self.target(command);
        let plane = self.state.modes.plane;
        let [first, second, across] = plane.axes();
        let mut path = target.straight();
        if turns_c {
            self.turn_c(command);
            path.length = None;
        } else if let (Some(a), Some(b), Some(rise)) =
            (target.travel[first], target.travel[second], target.travel[across])
        {
            let centre =
                [first, second].map(|axis| command.get(CENTRE[axis]).map_or(Some(0.0), |arg| self.length(arg)));
            match (command.get(b'R').map(|arg| self.length(arg)), centre) {
                (Some(Some(radius)), _) => path.arc = Arc::of_radius(plane, [a, b], radius, clockwise),
                (None, [Some(i), Some(k)]) => {
                    let ends_on_circle = ((a - i).hypot(b - k) - i.hypot(k)).abs() < 0.1 + 0.01 * i.hypot(k);
                    path.arc =
                        (ends_on_circle && i.hypot(k) > 0.0).then(|| Arc::about(plane, [a, b], [i, k], clockwise));
                }
                _ => path.length = None,
            }
            self.notes.arcs += 1;
            match path.arc {
                Some(arc) => path.length = Some((arc.radius() * arc.sweep).hypot(rise)),
                None if path.length.is_some_and(|length| length > 0.0) => {
                    self.notes.bad_arcs.push(self.line());
                    self.warn("bad-arc", "An arc's R or centre does not fit its ends, and the control may stop there. It is taken as a straight line.");
                }
                None => {}
            }
        }
        let path = self.with_rotary(command, path, false, MoveKind::Feed);
        self.emit_block(command, MoveKind::Feed, path);
        self.round_corner(command, false);
    }

    pub(super) fn dwell(&mut self, command: &Command) {
        let whole = self.context.machine.no_point.map(|no_point| no_point == NoPoint::Whole);
        let seconds = match (command.get(b'P'), command.get(b'X').or(command.get(b'U'))) {
            (Some(p), _) => p.value.map(|value| if p.point { value } else { value / 1000.0 }),
            (None, Some(x)) if x.point || whole == Some(true) => x.value,
            (None, Some(x)) => x.value.zip(whole).map(|(value, _)| value / 1000.0),
            (None, None) => return,
        };
        self.wait(seconds);
    }

    pub(super) fn wait(&mut self, seconds: Option<f64>) {
        let path = Path { length: Some(0.0), ..Path::unknown(self.state.position) };
        self.emit(MoveKind::Dwell { minutes: seconds.map(|seconds| seconds.abs() / 60.0) }, path);
    }

    /// G28, G30 and G53 go to a place whose work coordinates only the control knows.
    pub(super) fn leave_work_coordinates(&mut self, command: &Command, meaning: GMeaning) {
        if self.turns_c(command, false) {
            self.state.spindles.c_angle = None;
        }
        let all = meaning == GMeaning::Home && !command.has_any(AXES) && !command.has_any(b"ABCH");
        if meaning == GMeaning::Home && command.has_any(b"XYZUW") {
            let by_way_of = self.target(command).straight();
            if by_way_of.length.is_some_and(|length| length > 0.0) {
                self.emit(MoveKind::Rapid, by_way_of);
            }
        }
        if self.is_mill() {
            self.home_rotary_axes(command, meaning);
        } else if command.has_any(b"B") && self.state.spindles.work == SpindleRole::Sub {
            self.disturb(Cause::SideAxis);
        }
        let home = self.state.nowhere;
        let to: Vec<_> =
            (0..3).filter(|axis| all || self.names_axis(command, *axis)).map(|axis| (axis, home[axis])).collect();
        to.iter().for_each(|(axis, _)| self.state.mill.unplaced[*axis] = false);
        if to.iter().any(|(axis, _)| self.state.position[*axis] != home[*axis]) {
            self.go(MoveKind::Rapid, &to);
        }
        if self.is_mill() && (all || self.names_axis(command, Z)) {
            let is_near = |z: f64| z.abs() * self.state.modes.units.map_or(1.0, |units| units.mm_each()) <= NEAR_HOME;
            self.state.mill.is_z_home = meaning == GMeaning::Home || command.value(b'Z').is_some_and(is_near);
        }
    }

    pub(super) fn shift_locally(&mut self, command: &Command) {
        // A lathe's X is left out: the centre line is where it is, whatever the program calls it.
        for axis in (if self.is_mill() { X } else { Y }..=Z).filter(|axis| command.get(ABSOLUTE[*axis]).is_some()) {
            let shift = self.along(command, ABSOLUTE[axis], axis);
            // A shift as often leads to the next part as to the next feature.
            if shift != Some(self.state.shifts[0][axis]) {
                self.disturb(Cause::ZeroShift);
            }
            let moved = shift.map(|shift| shift - std::mem::replace(&mut self.state.shifts[0][axis], shift));
            self.state.position[axis] = self.state.position[axis].zip(moved).map(|(at, moved)| at - moved);
        }
    }

    /// With X and Z it says where the tool stands, as older programs do for each tool. With W, or on a mill, it shifts the zero.
    pub(super) fn set_position(&mut self, command: &Command) {
        if !command.has_any(AXES) {
            return;
        }
        let is_incremental = std::mem::replace(&mut self.state.modes.incremental, false);
        let target = self.target(command);
        self.state.modes.incremental = is_incremental;
        if self.is_mill() {
            (0..3).for_each(|axis| self.state.shifts[1][axis] -= target.travel[axis].unwrap_or(0.0));
        } else if command.get(b'W').is_some() {
            self.state.shifts[1][Z] -= target.travel[Z].unwrap_or(0.0);
        }
        self.state.position = target.to;
        self.disturb(Cause::ZeroShift);
    }
}
