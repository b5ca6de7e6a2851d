//! The time that the axes lose in speeding up and slowing down, for a control that looks ahead without limit.

use crate::control::{Move, MoveKind, Point, distance};

/// A move as the axes see it, in mm and seconds.
struct Leg {
    length: f64,
    /// The programmed speed, and the most that its curve allows.
    asked: f64,
    top: f64,
    /// The most at which it can be entered.
    entry: f64,
}

/// In minutes. `rate` gives a move's mean mm/min; `accel` is in mm/s².
pub(super) fn lost_minutes(moves: &[Move], accel: f64, rate: impl Fn(&Move) -> Option<f64>) -> f64 {
    let (mut legs, mut points): (Vec<Leg>, Vec<Point>) = (Vec::new(), Vec::new());
    let mut heading: Option<Point> = None;
    for step in moves {
        let Some((length, asked)) = step
            .timed_length()
            .zip(rate(step).map(|rate| rate / 60.0))
            .filter(|(length, asked)| *length > 0.0 && asked.is_finite())
        else {
            heading = heading.filter(|_| step.is_fed() && step.length == Some(0.0));
            continue;
        };
        points.clear();
        step.add_points(&mut points);
        let top = step.arc.map_or(asked, |arc| asked.min((accel * arc.radius()).sqrt()));
        let mut add = |points: &[Point], length: f64| {
            let ends = [points.first_chunk(), points.last_chunk()]
                .map(|pair| pair.and_then(|[from, to]| direction(*from, *to)).filter(|_| step.kind == MoveKind::Feed));
            // A corner keeps the part of the speed that points on; a run of small ones is a curve.
            let entry = heading.zip(ends[0]).zip(legs.last()).map_or(0.0, |((from, to), last)| {
                let cos = (0..3).map(|axis| from[axis] * to[axis]).sum::<f64>().clamp(0.0, 1.0);
                (top.min(last.top) * cos).min((accel * length.min(last.length) / cos.acos()).sqrt())
            });
            heading = ends[1];
            legs.push(Leg { length, asked, top, entry });
        };
        add(&points, length);
    }
    let reachable = |speed: f64, leg: &Leg| (speed * speed + 2.0 * accel * leg.length).sqrt();
    let mut exit = 0.0;
    for leg in legs.iter_mut().rev() {
        leg.entry = leg.entry.min(reachable(exit, leg));
        exit = leg.entry;
    }
    let (mut entry, mut lost) = (0.0, 0.0);
    for (at, leg) in legs.iter().enumerate() {
        let exit = legs.get(at + 1).map_or(0.0, |next| next.entry).min(reachable(entry, leg));
        let ends = (entry * entry + exit * exit) / 2.0;
        let peak = leg.top.min((ends + accel * leg.length).sqrt());
        let level = leg.length - (peak * peak - ends) / accel;
        lost += (2.0 * peak - entry - exit) / accel + level / peak - leg.length / leg.asked;
        entry = exit;
    }
    lost / 60.0
}

fn direction(from: Point, to: Point) -> Option<Point> {
    let length = distance(from, to);
    (length > 0.0).then(|| [0, 1, 2].map(|axis| (to[axis] - from[axis]) / length))
}
