//! Where the tool stands against the part: the position, the offsets and transforms, and a mill's rotary axes.

use super::command::Command;
use super::disturbance::{Cause, Disturbance};
use super::frame::Frame;
use super::geometry::{Arc, Plane, Point, Position, X, Y, Z};
use super::log::Log;
use super::modes::Modes;
use crate::config::{Code, GMeaning, Group};

pub(super) const ABSOLUTE: [u8; 3] = *b"XYZ";
pub(super) const INCREMENTAL: [u8; 3] = *b"UVW";
/// No profile gives their rate.
pub(super) const ROTARY_RAPIDS: &str = "rotary rapids";

/// Where axis words lead, and how far that is on each axis. An increment is known even where the position is not.
#[derive(Debug, Clone, Copy)]
pub(super) struct Target {
    pub to: Position,
    pub travel: Position,
}

/// Where a move goes, in the program's coordinates.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Path {
    pub to: Position,
    pub arc: Option<Arc>,
    pub length: Option<f64>,
    /// Only an axis that carries no tool moves.
    pub side_axis: bool,
    pub turn: f64,
    /// It starts at a mill's Z reference point, and comes down from there.
    pub leaves_home: bool,
    pub is_plain_line: bool,
}

impl Target {
    pub fn between(from: Position, to: Position) -> Self {
        Self { to, travel: std::array::from_fn(|axis| Some(to[axis]? - from[axis]?)) }
    }

    #[inline]
    pub fn straight(&self) -> Path {
        let length =
            if let [Some(x), Some(y), Some(z)] = self.travel { Some((x * x + y * y + z * z).sqrt()) } else { None };
        Path { to: [self.to[X], self.to[Y], self.to[Z]], length, ..Path::default() }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Axes {
    /// In the program's coordinates.
    pub position: Position,
    /// A position of which nothing is known. A lathe's Y is on the centre line even then.
    pub nowhere: Position,
    /// A mill's axes that no block has placed yet.
    pub unplaced: [bool; 3],
    /// Z is at its reference point, above any work.
    pub is_z_home: bool,
    pub work_offset: (Code, u32),
    /// What G52 and an incremental G50 add to the position to give the stock's.
    pub shifts: [Point; 2],
    pub frame: Frame,
    /// Under G16, the last radius and angle.
    polar: Option<[Option<f64>; 2]>,
    /// In degrees.
    rotary: [Option<f64>; 3],
    /// A rotary axis is taken to start at zero, but its first word may move it all the same.
    is_rotary_placed: [bool; 3],
    /// A rotary axis has fed since the last rapid.
    pub has_turned_in_cut: bool,
    /// How many disturbances there have been, and the first since the last move.
    pub grip: u32,
    pub disturbance: Option<Disturbance>,
}

#[inline]
pub(super) fn names_axis(command: &Command, axis: usize, modes: &Modes) -> bool {
    command.has_any(&[ABSOLUTE[axis]]) || !modes.is_mill && command.has_any(&[INCREMENTAL[axis]])
}

impl Axes {
    pub fn new(modes: &Modes) -> Self {
        let nowhere = [None, (!modes.is_mill).then_some(0.0), None];
        Self {
            position: nowhere,
            nowhere,
            unplaced: [modes.is_mill; 3],
            is_z_home: false,
            work_offset: (Code::new(b'G', 54.0), 0),
            shifts: [[0.0; 3]; 2],
            frame: Frame::default(),
            polar: None,
            rotary: [Some(0.0); 3],
            is_rotary_placed: [false; 3],
            has_turned_in_cut: false,
            grip: 0,
            disturbance: None,
        }
    }

    /// Safety rule 13: the part may have been moved or replaced.
    pub fn disturb(&mut self, cause: Cause, log: &Log<'_>) {
        self.grip += 1;
        self.disturbance.get_or_insert(Disturbance { cause, line: log.line });
    }

    /// Whether an axis word moves its own axis, by its own length.
    pub fn are_plain(&self) -> bool {
        self.frame.is_plain() && self.polar.is_none()
    }

    /// Applies the transforms and the shifts.
    #[inline(always)]
    pub fn on_stock(&self, position: &Position) -> Position {
        let position = if self.frame.is_plain() { position } else { &self.frame.apply(*position) };
        let shifted = |axis: usize| position[axis].map(|at| at + self.shifts[0][axis] + self.shifts[1][axis]);
        [shifted(X), shifted(Y), shifted(Z)]
    }

    /// A feed move from where no block has put the tool is taken to start at zero.
    #[inline]
    pub fn place_at_origin(&mut self, log: &mut Log<'_>) {
        if self.unplaced == [false; 3] {
            return;
        }
        for axis in [X, Y, Z] {
            if std::mem::take(&mut self.unplaced[axis]) && self.position[axis].is_none() {
                self.position[axis] = Some(0.0);
                let message = "A feed move comes before every axis has a position. edgelife assumes that the other axes are at zero.";
                log.warn("start-assumed", message);
            }
        }
    }

    #[inline(always)]
    pub fn target(&mut self, command: &Command, modes: &Modes, log: &mut Log<'_>) -> Target {
        let mut target = Target { to: self.position, travel: [Some(0.0); 3] };
        for axis in [X, Y, Z] {
            let (arg, is_step) = match (command.get(ABSOLUTE[axis]), command.get(INCREMENTAL[axis])) {
                (Some(arg), _) => (arg, modes.incremental),
                (None, Some(arg)) if !modes.is_mill => (arg, true),
                _ => continue,
            };
            // A lathe's X words are diameters.
            let given = modes.length(arg, log).map(|mm| if axis == X && !modes.is_mill { mm / 2.0 } else { mm });
            (target.to[axis], target.travel[axis]) = Modes::aim(self.position[axis], given, is_step);
        }
        match self.polar {
            Some(polar) => self.polar_target(command, polar, target.to, modes, log).unwrap_or(target),
            None => target,
        }
    }

    /// Under G16 the plane's first axis is a radius about the work zero, and its second an angle.
    fn polar_target(
        &mut self,
        command: &Command,
        [mut radius, mut angle]: [Option<f64>; 2],
        mut to: Position,
        modes: &Modes,
        log: &mut Log<'_>,
    ) -> Option<Target> {
        let [first, second, _] = modes.plane.axes();
        command.get(ABSOLUTE[first]).or(command.get(ABSOLUTE[second]))?;
        if let Some(arg) = command.get(ABSOLUTE[first]) {
            // An incremental radius moves the pole, which is not followed.
            radius = if modes.incremental { None } else { modes.length(arg, log) };
        }
        if command.has_any(&[ABSOLUTE[second]]) {
            (angle, _) = Modes::aim(angle, modes.angle_of(command, ABSOLUTE[second]), modes.incremental);
        }
        self.polar = Some([radius, angle]);
        let both = radius.zip(angle.map(f64::to_radians));
        (to[first], to[second]) = (both.map(|(r, a)| r * a.cos()), both.map(|(r, a)| r * a.sin()));
        Some(Target::between(self.position, to))
    }

    /// Turns a mill's rotary axes, and gives how far. A control counts a degree as one unit of length.
    #[inline(always)]
    pub fn turn(&mut self, command: &Command, modes: &Modes, log: &Log<'_>) -> Option<f64> {
        if !command.has_any(b"ABCUVW") {
            return Some(0.0);
        }
        let mut squares = if command.has_any(b"UVW") { None } else { Some(0.0) };
        for (axis, letter) in (0..3).zip(b'A'..).filter(|(_, letter)| command.has_any(&[*letter])) {
            let (angle, turn) = Modes::aim(self.rotary[axis], modes.angle_of(command, letter), modes.incremental);
            self.rotary[axis] = angle;
            squares = squares.zip(turn).map(|(sum, turn)| sum + turn * turn);
            let was_placed = std::mem::replace(&mut self.is_rotary_placed[axis], true);
            if turn != Some(0.0) || !was_placed && !modes.incremental {
                self.disturb(Cause::Rotary, log);
            }
        }
        squares.map(|sum| sum.sqrt() * modes.mm_each())
    }

    /// Sends the rotary axes that a G28, G30 or G53 names to their machine positions.
    pub fn home_rotary(&mut self, command: &Command, meaning: GMeaning, modes: &Modes, log: &mut Log<'_>) {
        for (axis, letter) in (0..3).zip(b'A'..).filter(|(_, letter)| command.has_any(&[*letter])) {
            let angle = if meaning == GMeaning::Home { Some(0.0) } else { modes.angle_of(command, letter) };
            let was_placed = std::mem::replace(&mut self.is_rotary_placed[axis], true);
            let moves = std::mem::replace(&mut self.rotary[axis], angle) != angle || angle.is_none();
            if moves {
                log.omit(ROTARY_RAPIDS);
            }
            if moves || !was_placed {
                self.disturb(Cause::Rotary, log);
            }
        }
    }

    pub fn set_work_offset(&mut self, offset: (Code, u32), modes: &Modes) {
        if std::mem::replace(&mut self.work_offset, offset) != offset {
            // Offsets on a lathe share the centre line.
            self.position = if modes.is_mill { [None; 3] } else { [self.position[X], self.position[Y], None] };
        }
    }

    /// G52.
    pub fn shift_locally(&mut self, command: &Command, modes: &Modes, log: &mut Log<'_>) {
        // A lathe's X is left out: the centre line is where it is, whatever the program calls it.
        for axis in [X, Y, Z].into_iter().filter(|axis| modes.is_mill || *axis != X) {
            let Some(arg) = command.get(ABSOLUTE[axis]) else { continue };
            let shift = modes.length(arg, log);
            // A shift as often leads to the next part as to the next feature.
            if shift != Some(self.shifts[0][axis]) {
                self.disturb(Cause::ZeroShift, log);
            }
            let moved = shift.map(|shift| shift - std::mem::replace(&mut self.shifts[0][axis], shift));
            self.position[axis] = self.position[axis].zip(moved).map(|(at, moved)| at - moved);
        }
    }

    /// With X and Z it says where the tool stands, as older programs do for each tool. With W, or on a mill, it shifts the zero.
    pub fn set_position(&mut self, command: &Command, modes: &Modes, log: &mut Log<'_>) {
        let target = self.target(command, &Modes { incremental: false, ..modes.clone() }, log);
        for axis in [X, Y, Z].into_iter().filter(|axis| modes.is_mill || *axis == Z && command.has_any(b"W")) {
            self.shifts[1][axis] -= target.travel[axis].unwrap_or(0.0);
        }
        self.position = target.to;
        self.disturb(Cause::ZeroShift, log);
    }

    /// Switches a rotation, a scaling, a mirror or polar input. One that cannot be followed leaves the path tilted.
    pub fn set_transform(&mut self, command: &Command, code: (Group, GMeaning), modes: &mut Modes, log: &mut Log<'_>) {
        let (on_stock, (group, meaning), frame) = (self.frame.apply(self.position), code, &mut self.frame);
        let named = ABSOLUTE.map(|letter| command.get(letter).map(|arg| modes.length(arg, log)));
        let centre = [X, Y, Z].map(|axis| named[axis].unwrap_or(self.position[axis]));
        let is_followed = match code {
            (_, GMeaning::Rotate) => {
                let so_far = if let Some((_, angle)) = frame.rotation
                    && modes.incremental
                {
                    angle
                } else {
                    0.0
                };
                let is_flat = modes.plane == Plane::Xy && !command.has_any(b"IJK");
                let angle = if is_flat { modes.angle_of(command, b'R') } else { None };
                frame.rotation = centre[X].zip(centre[Y]).map(Into::into).zip(angle.map(|by| so_far + by.to_radians()));
                frame.rotation.is_some()
            }
            (_, GMeaning::Scale) => {
                let factor = command.get(b'P').and_then(|p| p.or_thousandths());
                frame.scale = factor.filter(|factor| (1e-3..1e3).contains(factor)).map(|factor| (centre, factor));
                frame.scale.is_some()
            }
            (Group::Mirror, _) => {
                let is_on = meaning == GMeaning::Mirror;
                for axis in [X, Y].into_iter().filter(|axis| named[*axis].is_some() || !is_on && named == [None; 3]) {
                    frame.mirror[axis] = if is_on { named[axis].flatten() } else { None };
                }
                !is_on || named[Z].is_none() && !named.contains(&Some(None))
            }
            (Group::PolarInput, _) => {
                self.polar = (meaning == GMeaning::PolarInput).then_some([None; 2]);
                true
            }
            _ => {
                frame.rotation.take_if(|_| group == Group::Rotation);
                frame.scale.take_if(|_| group == Group::Scaling);
                meaning == GMeaning::TransformOff
            }
        };
        let has_switched = if is_followed { modes.transforms.remove(&group) } else { modes.transforms.insert(group) };
        self.position = if has_switched { [None; 3] } else { frame.undo(on_stock) };
        if has_switched && group != Group::LengthOffset {
            // A tilted plane turns the part with no rotary word.
            self.disturb(Cause::Rotary, log);
        }
    }
}
