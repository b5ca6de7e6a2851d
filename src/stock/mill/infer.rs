//! A block that the job does not state, read from where the cuts are. It errs towards too much metal.

use std::collections::BTreeMap;

use crate::config::Billet;
use crate::control::{Move, X, Y, Z};

/// The most, in mm, that is taken to stand above the highest cut where Z0 is not the top.
const MOST_ALLOWANCE: f64 = 2.0;

/// The top of the stock. `moves` are all those of a mounting, and `cuts` says which of them may cut.
pub(super) fn top(moves: &[&Move], cuts: impl Fn(&Move) -> bool) -> Option<f64> {
    let cuts = |step: &Move| cuts(step) && !step.is_fast;
    let feeds = || {
        moves
            .iter()
            .filter(|step| cuts(step))
            .filter_map(|step| Some((step.length.unwrap_or(0.0), step.from[Z]?, step.to[Z]?)))
    };
    let bottom = feeds().map(|(_, from, to)| from.min(to)).reduce(f64::min)?;
    let ceiling = ceiling(moves, &cuts).filter(|ceiling| *ceiling > bottom).unwrap_or(f64::INFINITY);

    let mut levels: BTreeMap<i64, f64> = BTreeMap::new();
    let (mut across, mut highest) = (0.0, None::<f64>);
    for (length, from, to) in feeds().filter(|(_, from, to)| from.max(*to) < ceiling) {
        if (from - to).abs() < 0.5 * length {
            across += length;
            highest = Some(highest.map_or(to, |highest| highest.max(to)));
        }
        if (from - to).abs() < 1e-4 {
            *levels.entry((to * 1e3).round() as i64).or_default() += length;
        }
    }
    // Ramps and lead-ins start above the metal, so level cuts are the better clue wherever they are much of the work.
    let is_levelled = levels.values().sum::<f64>() > 0.3 * across;
    let mut levels = levels.keys().rev().map(|level| *level as f64 / 1e3).filter(|_| is_levelled);
    let Some(first) = levels.next().or(highest) else {
        let start = feeds().map(|(_, from, _)| from).fold(bottom, f64::max).min(ceiling);
        return Some(if bottom < 0.0 && start >= 0.0 { 0.0 } else { start });
    };
    // By custom Z0 is the top, unless something is cut at or above it.
    if first < -1e-3 && ceiling >= 0.0 {
        return Some(0.0);
    }
    let step_down = levels.next().map(|second| first - second).filter(|step| *step >= 0.1);
    Some(first + step_down.unwrap_or(MOST_ALLOWANCE).min(MOST_ALLOWANCE).min(ceiling - first))
}

/// A level that is clear of the stock: where the first cut's plunge starts, or where the tool crosses to it.
fn ceiling(moves: &[&Move], cuts: &impl Fn(&Move) -> bool) -> Option<f64> {
    let first = moves.iter().position(|step| cuts(step) && step.to[Z].is_some())?;
    let last_descent = moves[..=first].iter().rev().find(|step| step.descends());
    last_descent?.from[Z]
}

/// All that the cutters reach below `top`. Each comes with its radius.
pub(super) fn block<'a>(cuts: impl Iterator<Item = (&'a Move, f64)>, top: f64) -> Option<Billet> {
    let mut ends = [[f64::INFINITY, f64::NEG_INFINITY]; 3];
    let mut points = Vec::new();
    for (step, radius) in cuts {
        points.clear();
        step.add_points(&mut points);
        let reach = if step.modal.compensation.is_some() { 2.0 * radius } else { radius };
        let links = points.windows(points.len().max(1));
        for point in links.filter(|link| link.iter().any(|point| point[Z] < top)).flatten() {
            for (axis, margin) in [(X, reach), (Y, reach), (Z, 1.0)] {
                ends[axis] = [ends[axis][0].min(point[axis] - margin), ends[axis][1].max(point[axis] + margin)];
            }
        }
    }
    ends[Z][1] = top;
    ends[X][0].is_finite().then_some(Billet(ends))
}
