//! What only a mill does: rotary axes, transforms, and paths cut from one block.

use super::command::Command;
use super::disturbance::Cause;
use super::frame::Frame;
use super::geometry::{Plane, X, Y, Z};
use super::interpreter::Interpreter;
use super::motion::Target;
use super::moves::{MoveKind, Origin};
use super::stamp::Path;
use crate::config::{GMeaning, Group, NoPoint};
use crate::reason::Reason;

/// No profile gives their rate.
pub(super) const ROTARY_RAPIDS: &str = "rotary rapids";

/// In degrees. `None` is unknown.
type Rotary = [Option<f64>; 3];

#[derive(Debug, Clone)]
pub(super) struct MillState {
    /// The axes that no block has placed yet.
    pub unplaced: [bool; 3],
    /// Z is at its reference point, above any work.
    pub is_z_home: bool,
    rotary: Rotary,
    /// A rotary axis is taken to start at zero, but its first word may move it all the same.
    is_rotary_placed: [bool; 3],
    /// A rotary axis has fed since the last rapid.
    pub has_turned_in_cut: bool,
    pub frame: Frame,
    /// Under G16, the last radius and angle.
    pub polar: Option<[Option<f64>; 2]>,
}

impl MillState {
    pub fn new(is_mill: bool) -> Self {
        Self {
            unplaced: [is_mill; 3],
            is_z_home: false,
            rotary: [Some(0.0); 3],
            is_rotary_placed: [false; 3],
            has_turned_in_cut: false,
            frame: Frame::default(),
            polar: None,
        }
    }
}

impl Interpreter<'_> {
    pub(super) fn is_mill(&self) -> bool {
        self.context.machine.dialect.mill
    }

    /// A feed move from where no block has put the tool is taken to start at zero.
    pub(super) fn place_at_origin(&mut self) {
        for axis in [X, Y, Z] {
            if std::mem::take(&mut self.state.mill.unplaced[axis]) && self.state.position[axis].is_none() {
                self.state.position[axis] = Some(0.0);
                self.warn(
                    "start-assumed",
                    "A feed move comes before every axis has a position. The rest are taken to be at zero.",
                );
            }
        }
    }

    /// Degrees. With no point a word may count thousandths.
    pub(super) fn angle_of(&mut self, command: &Command, letter: u8) -> Option<f64> {
        let arg = command.get(letter)?;
        match self.context.machine.no_point {
            _ if arg.point || arg.value == Some(0.0) => arg.value,
            no_point => Some(arg.value? / if no_point? == NoPoint::Whole { 1.0 } else { 1000.0 }),
        }
    }

    /// Turns the rotary axes, and gives how far. A control counts a degree as one unit of length.
    pub(super) fn turn_axes(&mut self, command: &Command) -> Option<f64> {
        let mut squares = Some(0.0).filter(|_| !command.has_any(b"UVW"));
        for (axis, letter) in (0..3).zip(b'A'..).filter(|(_, letter)| command.get(*letter).is_some()) {
            let (angle, was) = (self.angle_of(command, letter), self.state.mill.rotary[axis]);
            let turn = if self.state.modes.incremental { angle } else { angle.zip(was).map(|(to, from)| to - from) };
            self.state.mill.rotary[axis] =
                if self.state.modes.incremental { was.zip(turn).map(|(a, b)| a + b) } else { angle };
            squares = squares.zip(turn).map(|(sum, turn)| sum + turn * turn);
            let was_placed = std::mem::replace(&mut self.state.mill.is_rotary_placed[axis], true);
            if turn != Some(0.0) || !was_placed && !self.state.modes.incremental {
                self.disturb(Cause::Rotary);
            }
        }
        squares.map(|sum| sum.sqrt() * self.state.modes.units.map_or(1.0, |units| units.mm_each()))
    }

    /// Sends the rotary axes that a G28, G30 or G53 names to their machine positions.
    pub(super) fn home_rotary_axes(&mut self, command: &Command, meaning: GMeaning) {
        for (axis, letter) in (0..3).zip(b'A'..).filter(|(_, letter)| command.get(*letter).is_some()) {
            let angle = if meaning == GMeaning::Home { Some(0.0) } else { self.angle_of(command, letter) };
            let was_placed = std::mem::replace(&mut self.state.mill.is_rotary_placed[axis], true);
            if std::mem::replace(&mut self.state.mill.rotary[axis], angle) != angle || angle.is_none() {
                self.omit(ROTARY_RAPIDS);
                self.disturb(Cause::Rotary);
            } else if !was_placed {
                self.disturb(Cause::Rotary);
            }
        }
    }

    /// Whether the part turns while it is cut, or the path is under a transform that is not followed.
    pub(super) fn is_tilted(&self) -> bool {
        self.state.mill.has_turned_in_cut || !self.state.modes.transforms.is_empty()
    }

    /// Switches a rotation, a scaling, a mirror or polar input. One that cannot be followed leaves the path tilted.
    pub(super) fn set_transform(&mut self, command: &Command, group: Group, meaning: GMeaning) {
        let (on_stock, mut frame) = (self.state.mill.frame.apply(self.state.position), self.state.mill.frame);
        let mut named = |axis: usize| command.get(b"XYZ"[axis]).map(|arg| self.length(arg));
        let named = [X, Y, Z].map(&mut named);
        let centre = [X, Y, Z].map(|axis| named[axis].unwrap_or(self.state.position[axis]));
        let is_followed = match (group, meaning) {
            (_, GMeaning::Rotate) => {
                let so_far = frame.rotation.filter(|_| self.state.modes.incremental).map_or(0.0, |(_, angle)| angle);
                let is_flat = self.state.modes.plane == Plane::Xy && !command.has_any(b"IJK");
                let angle = self.angle_of(command, b'R').filter(|_| is_flat).map(|angle| so_far + angle.to_radians());
                frame.rotation = centre[X].zip(centre[Y]).map(Into::into).zip(angle);
                frame.rotation.is_some()
            }
            (_, GMeaning::Scale) => {
                let factor = command.get(b'P').and_then(|p| Some(p.value? / if p.point { 1.0 } else { 1000.0 }));
                frame.scale = factor.filter(|factor| (1e-3..1e3).contains(factor)).map(|factor| (centre, factor));
                frame.scale.is_some()
            }
            (Group::Mirror, _) => {
                let is_on = meaning == GMeaning::Mirror;
                for axis in [X, Y].into_iter().filter(|axis| named[*axis].is_some() || !is_on && named == [None; 3]) {
                    frame.mirror[axis] = named[axis].flatten().filter(|_| is_on);
                }
                !is_on || named[Z].is_none() && !named.contains(&Some(None))
            }
            (Group::PolarInput, _) => {
                self.state.mill.polar = (meaning == GMeaning::PolarInput).then_some([None; 2]);
                true
            }
            _ => {
                frame.rotation = frame.rotation.filter(|_| group != Group::Rotation);
                frame.scale = frame.scale.filter(|_| group != Group::Scaling);
                meaning == GMeaning::TransformOff
            }
        };
        let transforms = &mut self.state.modes.transforms;
        let has_switched = if is_followed { transforms.remove(&group) } else { transforms.insert(group) };
        if has_switched && group != Group::LengthOffset {
            // A tilted plane turns the part with no rotary word.
            self.disturb(Cause::Rotary);
        }
        self.state.mill.frame = frame;
        self.state.position = if has_switched { [None; 3] } else { frame.undo(on_stock) };
    }

    /// Under G16 the plane's first axis is a radius about the work zero, and its second an angle.
    pub(super) fn polar_target(&mut self, command: &Command, target: Target) -> Target {
        let Some([mut radius, mut angle]) = self.state.mill.polar else { return target };
        let ([first, second, _], is_step) = (self.state.modes.plane.axes(), self.state.modes.incremental);
        let (radius_word, angle_word) = (command.get(b"XYZ"[first]), command.get(b"XYZ"[second]));
        if radius_word.or(angle_word).is_none() {
            return target;
        }
        if let Some(arg) = radius_word {
            // An incremental radius moves the pole, which is not followed.
            radius = self.length(arg).filter(|_| !is_step);
        }
        if angle_word.is_some() {
            let given = self.angle_of(command, b"XYZ"[second]);
            angle = if is_step { angle.zip(given).map(|(so_far, step)| so_far + step) } else { given };
        }
        self.state.mill.polar = Some([radius, angle]);
        let (mut to, both) = (target.to, radius.zip(angle.map(f64::to_radians)));
        (to[first], to[second]) = (both.map(|(r, a)| r * a.cos()), both.map(|(r, a)| r * a.sin()));
        Target::between(self.state.position, to)
    }

    /// One block that cuts a long path, of which only the control knows the length.
    pub(super) fn hidden_path(&mut self, command: &Command, meaning: GMeaning) {
        let to = self.target(command).to;
        let origin = if meaning == GMeaning::RoundPocket { Origin::PocketCycle } else { Origin::Block };
        self.within(origin, |this| this.emit(MoveKind::Feed, Path::unknown(to)));
        if meaning == GMeaning::HiddenPath {
            self.hold_in_force(Reason::HiddenPath);
            self.state.position = [None; 3];
        }
    }
}
