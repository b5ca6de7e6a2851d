//! Power and wear along the cycle.

use super::Moves;
use crate::control::Move;
use crate::cuts::minutes_of;

const MOMENTS: f64 = 200.0;

/// A span of the cycle, from the end of the one before.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Moment {
    pub until_min: f64,
    pub peak_kw: f64,
    /// Of all tools, since the start.
    pub edges_used: f64,
}

/// Before and after.
pub(super) fn of(moves: &Moves<'_>) -> [Vec<Moment>; 2] {
    let machine = moves.study.reading.machine;
    let minutes = |motion: &Move| minutes_of(motion, &motion.regime(), machine).unwrap_or(0.0);
    let mut totals = [0.0; 2];
    moves.for_each(|_, both| totals = [0, 1].map(|side| totals[side] + minutes(both.motions[side])));
    // The last moment of each is the one that is being filled.
    let mut timelines = [0, 1].map(|_| vec![Moment::default(); 2]);
    moves.for_each(|_, both| {
        for (side, moments) in timelines.iter_mut().enumerate() {
            let [.., last, now] = moments.as_mut_slice() else { continue };
            for stretch in both.row.stretches() {
                now.peak_kw =
                    now.peak_kw.max(both.row.load(&both.motions[side].regime(), stretch.1).map_or(0.0, |load| load.kw));
                now.edges_used += both.wear(side, stretch).map_or(0.0, |[_, used]| used);
            }
            now.until_min += minutes(both.motions[side]);
            if now.until_min - last.until_min > totals[side] / MOMENTS {
                let next = Moment { peak_kw: 0.0, ..*now };
                moments.push(next);
            }
        }
    });
    timelines
}
