//! Box cycles: in, along, out and back to the start.

use crate::config::GMeaning;
use crate::control::axes::names_axis;
use crate::control::cnc::Cnc;
use crate::control::command::Command;
use crate::control::geometry::{X, Z};
use crate::control::moves::{MoveKind, Origin};
use crate::reason::Reason;

pub(in crate::control) fn box_cycle(cnc: &mut Cnc<'_>, command: &Command, cycle: GMeaning) {
    let start = cnc.state.axes.position;
    let (mut corner, mut taper) = cnc.state.cycles.box_corner.unwrap_or((start, 0.0));
    let target = cnc.target(command);
    for axis in [X, Z].into_iter().filter(|axis| names_axis(command, *axis, &cnc.state.modes)) {
        corner[axis] = target.to[axis];
    }
    let (origin, infeed, along, taper_letter) = match cycle {
        GMeaning::FaceBox => (Origin::FaceCycle, Z, X, b'K'),
        GMeaning::TurnBox => (Origin::TurnCycle, X, Z, b'I'),
        _ => (Origin::ThreadCycle, X, Z, b'I'),
    };
    taper = cnc.length_of(command, b'R').or_else(|| cnc.length_of(command, taper_letter)).unwrap_or(taper);
    cnc.state.cycles.box_corner = Some((corner, taper));
    let (cut, out) = match cycle {
        GMeaning::ThreadBox => (MoveKind::Thread, MoveKind::Rapid),
        _ => (MoveKind::Feed, MoveKind::Feed),
    };
    if cut == MoveKind::Thread {
        cnc.hold_regime(Reason::Thread);
    }
    cnc.within(origin, |cnc| {
        cnc.go(MoveKind::Rapid, &[(infeed, corner[infeed].map(|at| at + taper))]);
        cnc.go(cut, &[(X, corner[X]), (Z, corner[Z])]);
        cnc.go(out, &[(infeed, start[infeed])]);
        cnc.go(MoveKind::Rapid, &[(along, start[along])]);
    });
}
