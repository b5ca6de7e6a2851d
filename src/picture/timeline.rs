//! Power and wear along the cycle.

use super::Both;
use crate::config::Machine;
use crate::control::MoveKind;
use crate::study::cycle::rapid_minutes;

const MOMENTS: f64 = 200.0;

/// A span of the cycle, from the end of the one before.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Moment {
    pub until_min: f64,
    pub peak_kw: f64,
    /// Of all tools, since the start.
    pub edges_used: f64,
}

pub(super) fn of(moves: &[Both<'_>], side: usize, machine: &Machine) -> Vec<Moment> {
    let minutes = |both: &Both<'_>| {
        let step = both.steps[side];
        let minutes = match step.kind {
            MoveKind::Rapid => machine.feed.rapid_mm_min.and_then(|rate| rapid_minutes(step, rate, machine)),
            MoveKind::Dwell { minutes } => minutes,
            _ => step.feed_minutes(),
        };
        minutes.filter(|minutes| minutes.is_finite()).unwrap_or(0.0)
    };
    let span = moves.iter().map(minutes).sum::<f64>() / MOMENTS;
    let (mut moments, mut now) = (vec![Moment::default()], Moment::default());
    for both in moves {
        let loads = both.site.stretches().filter_map(|(_, bite)| both.site.load(&both.steps[side].regime(), bite));
        now.peak_kw = loads.fold(now.peak_kw, |peak, load| peak.max(load.kw));
        now.edges_used +=
            both.site.stretches().filter_map(|stretch| both.wear(side, stretch)).map(|[_, used]| used).sum::<f64>();
        now.until_min += minutes(both);
        if moments.last().is_some_and(|last| now.until_min - last.until_min > span) {
            moments.push(now);
            now.peak_kw = 0.0;
        }
    }
    moments.push(now);
    moments
}
