//! The paths that are cut under cutter compensation.

use std::ops::Range;

use crate::control::{Reading, X, Y, known};

/// Consecutive moves with the tool on one side of its path.
pub(super) struct Contour {
    pub moves: Range<usize>,
    /// The length of its first move across, in mm.
    pub start_up: Option<f64>,
}

pub(super) fn contours(reading: &Reading, run: usize) -> Vec<Contour> {
    let (mut contours, mut replay) = (Vec::<Contour>::new(), reading.replay(run));
    let mut last_side = None;
    for segment in reading.runs[run].segments.iter().filter(|segment| segment.is_compensated) {
        replay.for_each(segment.moves.clone(), |at, motion| {
            let Some(side) = motion.modal.compensation else { return };
            let ends = known(motion.from).zip(known(motion.to));
            let across = || ends.map(|(from, to)| (to[X] - from[X]).hypot(to[Y] - from[Y])).filter(|mm| *mm > 1e-6);
            match contours.last_mut() {
                Some(last) if last.moves.end == at && last_side == Some(side) => {
                    (last.moves.end, last.start_up) = (at + 1, last.start_up.or_else(across));
                }
                _ => contours.push(Contour { moves: at..at + 1, start_up: across() }),
            }
            last_side = Some(side);
        });
    }
    contours
}
