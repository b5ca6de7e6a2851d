//! Drilling, tapping and boring cycles, and the bolt patterns of a Haas mill.

use crate::config::GMeaning;
use crate::control::command::Command;
use crate::control::geometry::{X, Y, Z};
use crate::control::interpreter::Interpreter;
use crate::control::mill::ROTARY_RAPIDS;
use crate::control::moves::{MoveKind, Origin};
use crate::reason::Reason;

/// Finer pecking than this is taken as one stroke.
const MOST_PECKS: f64 = 500.0;

/// The levels along the drill's axis, in mm.
#[derive(Debug, Clone, Copy)]
pub(super) struct Hole {
    axis: usize,
    initial: Option<f64>,
    r: Option<f64>,
    bottom: Option<f64>,
    peck: Option<f64>,
    dwell_s: Option<f64>,
}

impl Interpreter<'_> {
    pub(in crate::control) fn hole(&mut self, command: &Command, cycle: GMeaning) {
        let Some(hole) = self.read_hole(command, cycle) else { return };
        let counts_in_k = !self.context.machine.dialect.haas;
        let repeats = command.value(b'L').or(command.value(b'K').filter(|_| counts_in_k));
        self.within(Origin::HoleCycle, |this| {
            // With no repeat at all it still goes over the hole.
            let repeats = this.pass_count(repeats.unwrap_or(1.0)).unwrap_or(0);
            for _ in 0..repeats.max(1) {
                let to = this.target(command).to;
                let moves = |axis: &usize| {
                    *axis != hole.axis && (this.names_axis(command, *axis) || to[*axis] != this.state.position[*axis])
                };
                let over: Vec<_> = [X, Y, Z].into_iter().filter(moves).map(|axis| (axis, to[axis])).collect();
                this.go(MoveKind::Rapid, &over);
                if repeats > 0 {
                    this.make_hole(cycle, hole);
                }
            }
        });
    }

    /// G70 makes L holes round a circle of radius I from the angle J. G71 steps by K degrees, and G72 by I along J.
    pub(in crate::control) fn bolt_pattern(&mut self, command: &Command, pattern: GMeaning) {
        let Some(cycle) = self.state.modes.hole else { return };
        let (Some(hole), centre) = (self.read_hole(command, cycle), self.target(command).to) else { return };
        let count = command.value(b'L').and_then(|holes| self.pass_count(holes)).unwrap_or(0);
        let (size, first) = (self.length_of(command, b'I'), self.angle_of(command, b'J').unwrap_or(0.0));
        let step = if pattern == GMeaning::BoltArc { self.angle_of(command, b'K') } else { Some(360.0 / count as f64) };
        self.within(Origin::HoleCycle, |this| {
            for index in (0..count).map(|index| index as f64) {
                let polar = match pattern {
                    GMeaning::BoltLine => size.map(|pitch| (pitch * index, first)),
                    _ => size.zip(step.map(|step| first + step * index)),
                };
                let along =
                    |axis: usize, part: fn(f64) -> f64| Some(centre[axis]? + polar?.0 * part(polar?.1.to_radians()));
                this.go(MoveKind::Rapid, &[(X, along(X, f64::cos)), (Y, along(Y, f64::sin))]);
                this.make_hole(cycle, hole);
            }
        });
    }

    /// Takes the block's levels into the cycle in force. `None` until it has a depth.
    fn read_hole(&mut self, command: &Command, cycle: GMeaning) -> Option<Hole> {
        let sideways = matches!(cycle, GMeaning::SideDrill | GMeaning::SideTap | GMeaning::SideBore);
        if matches!(cycle, GMeaning::Tap | GMeaning::SideTap) {
            self.hold_regime(Reason::Tap);
        }
        let axis = if self.is_mill() {
            if self.turn_axes(command) != Some(0.0) {
                self.omit(ROTARY_RAPIDS);
            }
            self.state.mill.is_z_home = false;
            self.place_at_origin();
            self.state.modes.plane.axes()[2]
        } else {
            if self.turns_c(command, false) && self.turn_c(command) != Some(0.0) {
                self.omit(ROTARY_RAPIDS);
            }
            // Only a live tool can drill across the work.
            self.state.spindles.c_axis |= sideways;
            if sideways { X } else { Z }
        };
        let (here, target, has_depth) =
            (self.state.position[axis], self.target(command), self.names_axis(command, axis));
        let fresh = Hole { axis, initial: here, r: here, bottom: None, peck: None, dwell_s: None };
        let mut hole = self.state.cycles.hole.or(has_depth.then_some(fresh))?;
        let is_step = self.is_mill() && self.state.modes.incremental;
        if has_depth {
            hole.bottom = target.to[axis];
        }
        if let Some(arg) = command.get(b'R') {
            hole.r = self
                .length(arg)
                .and_then(|r| if is_step { Some(hole.initial? + r) } else { self.r_level(r, &hole, sideways) });
        }
        if has_depth && is_step {
            hole.bottom = hole.r.zip(target.travel[axis]).map(|(r, depth)| r + depth);
        }
        if let Some(p) = command.get(b'P') {
            hole.dwell_s = p.value.map(|value| if p.point { value } else { value / 1000.0 });
        }
        if matches!(cycle, GMeaning::PeckDrill | GMeaning::ChipBreakDrill) {
            hole.peck = self.length_of(command, b'Q').map(f64::abs).or(hole.peck);
        }
        self.state.cycles.hole = Some(hole);
        Some(hole)
    }

    /// R is a level on a mill or a Haas. On a Fanuc lathe it is a distance from the initial level, unless a
    /// parameter makes it a level: so it is read as a distance wherever that lands between the start and the bottom.
    fn r_level(&self, r: f64, hole: &Hole, sideways: bool) -> Option<f64> {
        let as_level = if sideways { r / 2.0 } else { r };
        if self.context.machine.dialect.haas || self.is_mill() {
            return Some(as_level);
        }
        let (initial, bottom) = (hole.initial?, hole.bottom?);
        Some(if (0.0..=1.0).contains(&(r / (bottom - initial))) { initial + r } else { as_level })
    }

    fn make_hole(&mut self, cycle: GMeaning, hole: Hole) {
        let (down, up) = match cycle {
            GMeaning::Tap | GMeaning::SideTap => (MoveKind::Tap, MoveKind::Tap),
            GMeaning::Bore | GMeaning::SideBore => (MoveKind::Feed, MoveKind::Feed),
            _ => (MoveKind::Feed, MoveKind::Rapid),
        };
        let level = |at: Option<f64>| [(hole.axis, at)];
        self.go(MoveKind::Rapid, &level(hole.r));
        self.peck_down(cycle, hole);
        self.go(down, &level(hole.bottom));
        if hole.dwell_s.is_some_and(|seconds| seconds > 0.0) {
            self.wait(hole.dwell_s);
        }
        // A back bore has its R below the work, and leaves through the top.
        if cycle != GMeaning::BackBore {
            self.go(up, &level(hole.r));
        }
        if !self.state.modes.return_to_r || cycle == GMeaning::BackBore {
            self.go(MoveKind::Rapid, &level(hole.initial));
        }
    }

    /// Every peck but the last.
    fn peck_down(&mut self, cycle: GMeaning, hole: Hole) {
        let (Some(top), Some(bottom), Some(peck)) = (hole.r, hole.bottom, hole.peck) else { return };
        let (pecks, way) = ((bottom - top).abs() / peck, (bottom - top).signum());
        let clearance = self.context.machine.feed.peck_clearance_mm.unwrap_or(0.0);
        let is_pecked = pecks <= MOST_PECKS && matches!(cycle, GMeaning::PeckDrill | GMeaning::ChipBreakDrill);
        for index in 1..if is_pecked { (pecks - 1e-6).ceil() as usize } else { 0 } {
            let reached = top + way * peck * index as f64;
            self.go(MoveKind::Feed, &[(hole.axis, Some(reached))]);
            if cycle == GMeaning::PeckDrill {
                self.go(MoveKind::Rapid, &[(hole.axis, hole.r)]);
            }
            self.go(MoveKind::Rapid, &[(hole.axis, Some(reached - way * clearance))]);
        }
    }
}
