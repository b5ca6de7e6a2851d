//! Box cycles: in, along, out and back to the start.

use crate::config::GMeaning;
use crate::control::command::Command;
use crate::control::geometry::{X, Z};
use crate::control::interpreter::Interpreter;
use crate::control::moves::{MoveKind, Origin};
use crate::reason::Reason;

impl Interpreter<'_> {
    pub(in crate::control) fn box_cycle(&mut self, command: &Command, cycle: GMeaning) {
        let start = self.state.position;
        let (mut corner, mut taper) = self.state.cycles.box_corner.unwrap_or((start, 0.0));
        let target = self.target(command);
        for axis in [X, Z].into_iter().filter(|axis| self.names_axis(command, *axis)) {
            corner[axis] = target.to[axis];
        }
        let (origin, infeed, along, taper_letter) = match cycle {
            GMeaning::FaceBox => (Origin::FaceCycle, Z, X, b'K'),
            GMeaning::TurnBox => (Origin::TurnCycle, X, Z, b'I'),
            _ => (Origin::ThreadCycle, X, Z, b'I'),
        };
        taper = self.length_of(command, b'R').or_else(|| self.length_of(command, taper_letter)).unwrap_or(taper);
        self.state.cycles.box_corner = Some((corner, taper));
        let (cut, out) = match cycle {
            GMeaning::ThreadBox => (MoveKind::Thread, MoveKind::Rapid),
            _ => (MoveKind::Feed, MoveKind::Feed),
        };
        if cut == MoveKind::Thread {
            self.hold_regime(Reason::Thread);
        }
        self.within(origin, |this| {
            this.go(MoveKind::Rapid, &[(infeed, corner[infeed].map(|at| at + taper))]);
            this.go(cut, &[(X, corner[X]), (Z, corner[Z])]);
            this.go(out, &[(infeed, start[infeed])]);
            this.go(MoveKind::Rapid, &[(along, start[along])]);
        });
    }
}
