//! S words, speed modes, the clamp, and which spindle turns.

use super::block::{Action, CALLS, Checked};
use super::command::{Arg, Command};
use super::geometry::X;
use super::interpreter::Interpreter;
use super::state::Turning;
use crate::config::{GMeaning, Group, MMeaning, SpeedMode, SpindleRole};
use crate::model::Diameter;
use crate::reason::Reason;

/// Controls with a gearbox take an S of one or two digits as the number of a speed.
pub(crate) const LEAST_PLAIN_RPM: f64 = 100.0;

impl Interpreter<'_> {
    pub(super) fn set_speed_mode(&mut self, mode: SpeedMode, command: &Command) {
        let rpm_now = self.regime().rpm(self.state.position[X].map(Diameter::at_radius));
        let speed = &mut self.state.speed;
        let Some(old) = speed.mode.replace(mode).filter(|old| *old != mode) else { return };
        if command.get(b'S').is_some() && command.group(Group::Once) != Some(GMeaning::SetPosition) {
            return;
        }
        // With no S, a control keeps the present rpm, recalls this mode's last S, or reads the present S anew.
        let (recalled_word, recalled) = speed.last[mode as usize];
        speed.rivals.extend(speed.word.take().into_iter().chain(recalled_word).map(|word| (word, Reason::Ambiguous)));
        speed.value = match old {
            SpeedMode::Surface => rpm_now.map(|rpm| rpm.0).filter(|rpm| rpm.is_finite()),
            SpeedMode::Rpm => {
                recalled.or(speed.value.zip(self.state.modes.units).map(|(s, units)| s * units.surface_speed_each()))
            }
        };
    }

    pub(super) fn set_speed(&mut self, block: &Checked<'_>) {
        let command = &*block.command;
        let Some(arg) = command.get(b'S') else { return };
        if block.action == Action::Once(GMeaning::SetPosition) {
            self.state.speed.clamp = arg.value.filter(|rpm| *rpm > 0.0);
            return self.hold(arg.id, Reason::Clamp);
        }
        if command.has_m(&[MMeaning::Orient]) {
            return self.hold(arg.id, Reason::Data);
        }
        let unclear = (block.action == Action::Unclear).then_some(Reason::Ambiguous);
        let Some(hold) = block.doubt.or(unclear) else { return self.take_speed(arg, command) };
        // It is a speed or it is data, so the S before it may still be in force.
        self.hold(arg.id, hold);
        let earlier = self.state.speed.word;
        let stopped = self.state.spindles.turning[self.state.spindles.work as usize] == Turning::Stopped;
        if stopped || command.group(Group::SpeedMode).is_some() || self.started_by(command).is_some() {
            self.take_speed(arg, command);
        }
        self.state.speed.rivals.extend(earlier.map(|word| (word, hold)));
        if stopped && !command.unknown_m.is_empty() {
            self.state.spindles.turning[self.state.spindles.work as usize] = Turning::Probably;
        }
    }

    fn take_speed(&mut self, arg: Arg, command: &Command) {
        if arg.value.is_some_and(|value| value < 0.0) {
            self.fault(arg.span, "a spindle speed cannot be negative", "Remove the sign; M4 reverses the spindle.");
        }
        if command.has_m(&[MMeaning::RigidTap]) {
            self.hold(arg.id, Reason::Tap);
        }
        let each = match self.state.speed.mode {
            Some(SpeedMode::Rpm) => Some(1.0),
            Some(SpeedMode::Surface) => self.units(arg).map(|units| units.surface_speed_each()),
            None => None,
        };
        match arg.value {
            Some(0.0) => self.hold(arg.id, Reason::Zero),
            Some(..LEAST_PLAIN_RPM) if self.state.speed.mode == Some(SpeedMode::Rpm) => {
                self.hold(arg.id, Reason::GearCode)
            }
            _ if self.state.speed.mode.is_none() => self.hold(arg.id, Reason::ModeUnknown),
            _ => {}
        }
        let speed = &mut self.state.speed;
        speed.value = arg.value.zip(each).map(|(value, each)| value * each).filter(|value| *value > 0.0);
        (speed.word, speed.used) = (arg.id, false);
        speed.lost = arg.value.is_none() || each.is_none();
        speed.rivals.clear();
        if let Some(mode) = speed.mode {
            speed.last[mode as usize] = (speed.word, speed.value);
        }
    }

    /// Makes plain M3, M4 and M5 mean this spindle.
    pub(super) fn address_spindle(&mut self, role: SpindleRole) {
        (self.state.spindles.default, self.state.spindles.work) = (role, role);
    }

    /// The spindle that M3, M4 or M5 in this block means.
    fn addressed(&self, command: &Command) -> SpindleRole {
        let p_is_taken =
            command.has_m(CALLS) || command.g.iter().any(|(_, group, _)| matches!(group, Group::Once | Group::Hole));
        let Some(p) = command.value(b'P').filter(|_| !p_is_taken && !self.is_mill()).map(|p| p as u32) else {
            return self.state.spindles.default;
        };
        if let Some(role) = self.context.machine.spindles.get(&p) {
            return *role;
        }
        // With no word from the profile: the first is the main one, and only a work spindle runs under G96.
        match p {
            1 | 11 => SpindleRole::Main,
            _ if self.context.runs_under_g96(p) => SpindleRole::Sub,
            _ => SpindleRole::Live,
        }
    }

    fn started_by(&self, command: &Command) -> Option<(SpindleRole, Turning)> {
        command.m.iter().find_map(|(_, meaning)| match meaning {
            MMeaning::SpindleForward => Some((self.addressed(command), Turning::Forward)),
            MMeaning::SpindleReverse => Some((self.addressed(command), Turning::Reverse)),
            MMeaning::SubForward => Some((SpindleRole::Sub, Turning::Forward)),
            MMeaning::SubReverse => Some((SpindleRole::Sub, Turning::Reverse)),
            MMeaning::LiveForward => Some((SpindleRole::Live, Turning::Forward)),
            MMeaning::LiveReverse => Some((SpindleRole::Live, Turning::Reverse)),
            _ => None,
        })
    }

    /// The M codes that act before a block's move.
    pub(super) fn start_spindle(&mut self, command: &Command) {
        let was = self.cutting_spindle();
        let started = self.started_by(command);
        let (spindles, speed) = (&mut self.state.spindles, &mut self.state.speed);
        for (code, meaning) in &command.m {
            match meaning {
                MMeaning::Gear => speed.gear = Some(*code),
                MMeaning::CAxisOn => spindles.c_axis = true,
                MMeaning::CAxisOff => spindles.c_axis = false,
                MMeaning::RigidTap if spindles.turning[was as usize] == Turning::Stopped => {
                    spindles.turning[was as usize] = Turning::Forward;
                }
                _ => {}
            }
        }
        spindles.doubtful |= !command.unknown_m.is_empty();
        let Some((role, turning)) = started else { return };
        spindles.turning[role as usize] = turning;
        (spindles.doubtful, spindles.lost, spindles.is_told_to_stop) = (false, false, false);
        if role == SpindleRole::Live {
            spindles.live_rpm = command.value(b'P').filter(|rpm| self.context.machine.dialect.haas && *rpm > 0.0);
        } else {
            (spindles.work, spindles.c_axis, spindles.c_angle) = (role, false, None);
            spindles.turning[SpindleRole::Live as usize] = Turning::Stopped;
        }
        // Some controls keep an S for each spindle and some have one for all.
        if command.get(b'S').is_none() && speed.used && spindles.live_rpm.is_none() {
            let own = spindles.words[role as usize].filter(|own| role != was && Some(*own) != speed.word);
            speed.rivals.extend(own.map(|word| (word, Reason::Ambiguous)));
        }
    }

    /// The M codes that act after a block's move.
    pub(super) fn stop_spindle(&mut self, command: &Command) {
        for (_, meaning) in &command.m {
            let role = match meaning {
                // A plain M5 stops whichever spindle was started last.
                MMeaning::SpindleStop if command.get(b'P').is_none() && self.state.spindles.live_rpm.is_none() => {
                    self.state.spindles.turning[SpindleRole::Live as usize] = Turning::Stopped;
                    self.state.spindles.work
                }
                MMeaning::SpindleStop => self.addressed(command),
                MMeaning::Orient => self.state.spindles.work,
                MMeaning::SubStop => SpindleRole::Sub,
                MMeaning::LiveStop => SpindleRole::Live,
                _ => continue,
            };
            let spindles = &mut self.state.spindles;
            spindles.turning[role as usize] = Turning::Stopped;
            (spindles.doubtful, spindles.lost, spindles.is_told_to_stop) = (false, false, true);
            if role == SpindleRole::Live {
                spindles.live_rpm = None;
            }
        }
    }

    pub(super) fn cutting_spindle(&self) -> SpindleRole {
        let spindles = &self.state.spindles;
        if spindles.turning[SpindleRole::Live as usize] == Turning::Stopped { spindles.work } else { SpindleRole::Live }
    }
}
