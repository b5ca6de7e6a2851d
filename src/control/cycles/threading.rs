//! The multiple threading cycle (G76). Its passes are counted and timed; its words are never changed.

use super::steps::{MOST_PASSES, pass_count, step_of};
use crate::control::cnc::Cnc;
use crate::control::command::Command;
use crate::control::cycle_memory::ThreadSettings;
use crate::control::geometry::{X, Z};
use crate::control::moves::MoveKind;
use crate::reason::Reason;

pub(in crate::control) fn thread(cnc: &mut Cnc<'_>, command: &Command) {
    if !command.has_any(b"XZUW") {
        cnc.state.cycles.thread = ThreadSettings {
            finishing_passes: (command.value(b'P').unwrap_or(0.0) / 10_000.0).min(99.0) as usize,
            least_cut: step_of(cnc, command, b'Q').unwrap_or(0.0),
            allowance: step_of(cnc, command, b'R').unwrap_or(0.0),
        };
        return;
    }
    cnc.hold_regime(Reason::Thread);
    let (start, root) = (cnc.state.axes.position, cnc.target(command).to);
    let one_block = command.has_any(b"KD");
    let [height, first_cut] = if one_block { *b"KD" } else { *b"PQ" }.map(|letter| step_of(cnc, command, letter));
    let taper = cnc.length_of(command, if one_block { b'I' } else { b'R' }).unwrap_or(0.0);
    let outwards = start[X].zip(root[X]).map_or(1.0, |(start, root)| (start - root).signum());
    let depths = height
        .zip(first_cut)
        .map_or(vec![0.0], |(height, first)| left_after_each_pass(height, first, cnc.state.cycles.thread));
    if pass_count(cnc, depths.len() as f64).is_none() {
        return;
    }
    for left in depths {
        let level = root[X].map(|root| root + outwards * left);
        cnc.go(MoveKind::Rapid, &[(X, level.map(|level| level + taper))]);
        cnc.go(MoveKind::Thread, &[(X, level), (Z, root[Z])]);
        cnc.go(MoveKind::Rapid, &[(X, start[X])]);
        cnc.go(MoveKind::Rapid, &[(Z, start[Z])]);
    }
}

/// Pass n goes √n times as deep as the first, so that each takes the same area.
fn left_after_each_pass(height: f64, first_cut: f64, settings: ThreadSettings) -> Vec<f64> {
    let rough = (height - settings.allowance).max(0.0);
    let mut left = Vec::new();
    let mut depth = 0.0;
    while depth < rough - 1e-9 && left.len() <= MOST_PASSES {
        depth = (first_cut * (left.len() as f64 + 1.0).sqrt()).max(depth + settings.least_cut).min(rough);
        left.push(height - depth);
    }
    left.extend(vec![0.0; settings.finishing_passes.max(usize::from(settings.allowance > 0.0))]);
    left
}
