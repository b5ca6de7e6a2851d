//! How cycles divide a depth into passes and pecks.

use crate::control::cnc::Cnc;
use crate::control::command::Command;

/// Passes, plunges or holes from one block. Real cycles make a few hundred at most.
pub(super) const MOST_PASSES: usize = 10_000;
/// Finer pecking than this is taken as one stroke.
pub(super) const MOST_PECKS: usize = 500;

/// A cycle's step in mm. With no point it counts least increments on every control.
pub(super) fn step_of(cnc: &mut Cnc<'_>, command: &Command, letter: u8) -> Option<f64> {
    let arg = command.get(letter)?;
    let (value, units) = (arg.value?.abs(), cnc.state.modes.units_at(arg, &mut cnc.log)?);
    Some(value * if arg.point { units.mm_each() } else { units.increment_mm() }).filter(|step| *step > 0.0)
}

/// `count` rounded up, or a refusal if a cycle would run away.
pub(super) fn pass_count(cnc: &mut Cnc<'_>, count: f64) -> Option<usize> {
    if count <= MOST_PASSES as f64 {
        return Some((count - 1e-6).ceil().max(0.0) as usize);
    }
    let help = "Check its depth or step. With no decimal point, the unit may be 0.001 mm or 0.0001 inch.";
    cnc.log.fault(None, format!("this cycle exceeds the limit of {MOST_PASSES} passes"), help);
    None
}

/// For every peck but the last: the level that it reaches, and the level that is `back` from there.
pub(super) fn pecks(top: f64, bottom: f64, peck: f64, back: f64) -> impl Iterator<Item = [Option<f64>; 2]> {
    let (pecks, way) = ((bottom - top).abs() / peck, (bottom - top).signum());
    let count = if pecks <= MOST_PECKS as f64 { (pecks - 1e-6).ceil() as usize } else { 0 };
    (1..count).map(move |index| top + way * peck * index as f64).map(move |at| [Some(at), Some(at - way * back)])
}
