//! Peck drilling or face grooving (G74) and grooving (G75): a row of plunges.

use super::steps::{MOST_PECKS, pass_count, pecks, step_of};
use crate::config::GMeaning;
use crate::control::cnc::Cnc;
use crate::control::command::Command;
use crate::control::geometry::{X, Z};
use crate::control::moves::MoveKind;

pub(in crate::control) fn peck(cnc: &mut Cnc<'_>, command: &Command, cycle: GMeaning) {
    if !command.has_any(b"XZUW") {
        cnc.state.cycles.peck_retract = cnc.length_of(command, b'R').map_or(0.0, f64::abs);
        return;
    }
    let (start, end) = (cnc.state.axes.position, cnc.target(command).to);
    let x_step = step_of(cnc, command, b'P').or_else(|| step_of(cnc, command, b'I'));
    let z_step = step_of(cnc, command, b'Q').or_else(|| step_of(cnc, command, b'K'));
    let (down, across, peck, step) = match cycle {
        GMeaning::PeckFace => (Z, X, z_step, x_step),
        _ => (X, Z, x_step, z_step),
    };
    let span = start[across].zip(end[across]).map_or(0.0, |(from, to)| to - from);
    let step = step.unwrap_or(span.abs());
    let shifts = if span.abs() < 1e-9 { Some(0) } else { pass_count(cnc, span.abs() / step) };
    for shift in 0..=shifts.unwrap_or(0) {
        if shift > 0 {
            let along = (step * shift as f64).min(span.abs()).copysign(span);
            cnc.go(MoveKind::Rapid, &[(across, start[across].map(|at| at + along))]);
        }
        plunge(cnc, down, end[down], peck.filter(|_| shifts < Some(MOST_PECKS)));
        cnc.go(MoveKind::Rapid, &[(down, start[down])]);
    }
    if shifts > Some(0) {
        cnc.go(MoveKind::Rapid, &[(across, start[across])]);
    }
}

fn plunge(cnc: &mut Cnc<'_>, axis: usize, bottom: Option<f64>, peck: Option<f64>) {
    if let (Some(top), Some(bottom), Some(peck)) = (cnc.state.axes.position[axis], bottom, peck) {
        for [reached, clear] in pecks(top, bottom, peck, cnc.state.cycles.peck_retract) {
            cnc.go(MoveKind::Feed, &[(axis, reached)]);
            cnc.go(MoveKind::Rapid, &[(axis, clear)]);
        }
    }
    cnc.go(MoveKind::Feed, &[(axis, bottom)]);
}
