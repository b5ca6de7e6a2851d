//! The time that the axes lose in speeding up and slowing down, for a control that looks ahead without limit.

use crate::control::{Move, MoveKind, Point, distance};

/// Legs wait until there are this many, or twice as many as could not be timed yet.
const FEWEST_WAITING: usize = 1024;

/// A move as the axes see it, in mm and seconds.
struct Leg {
    length: f64,
    /// The programmed speed, and the most that its curve allows.
    asked: f64,
    top: f64,
    /// The most at which it can be entered.
    entry: f64,
}

pub(super) struct Ramps {
    /// mm/s².
    accel: f64,
    /// The legs whose speed may yet depend on what follows.
    waiting: Vec<Leg>,
    most_waiting: usize,
    /// The speed at which the first of them is entered, and the direction in which the last is left.
    speed: f64,
    heading: Option<Point>,
    lost_seconds: f64,
    points: Vec<Point>,
}

impl Ramps {
    pub fn new(accel: f64) -> Self {
        let (waiting, points) = (Vec::new(), Vec::new());
        Self { accel, waiting, most_waiting: FEWEST_WAITING, speed: 0.0, heading: None, lost_seconds: 0.0, points }
    }

    /// `minutes` is its time with no acceleration.
    pub fn add(&mut self, motion: &Move, minutes: Option<f64>) {
        let timed = motion.timed_length().zip(minutes).map(|(length, minutes)| (length, length / minutes / 60.0));
        let Some((length, asked)) = timed.filter(|(length, asked)| *length > 0.0 && asked.is_finite()) else {
            if !motion.is_fed() || motion.length != Some(0.0) {
                self.heading = None;
            }
            return;
        };
        self.points.clear();
        if motion.kind == MoveKind::Feed {
            motion.add_points(&mut self.points);
        }
        let [start, end] = [self.points.first_chunk(), self.points.last_chunk()].map(|pair| direction(pair?));
        let top = motion.arc.map_or(asked, |arc| asked.min((self.accel * arc.radius()).sqrt()));
        let mut entry = 0.0;
        // A corner keeps the part of the speed that points on; a run of small ones is a curve.
        if let (Some(from), Some(to), Some(last)) = (self.heading, start, self.waiting.last()) {
            let cos = (0..3).map(|axis| from[axis] * to[axis]).sum::<f64>().clamp(0.0, 1.0);
            entry = (top.min(last.top) * cos).min((self.accel * length.min(last.length) / cos.acos()).sqrt());
        }
        self.heading = end;
        self.waiting.push(Leg { length, asked, top, entry });
        if self.waiting.len() >= self.most_waiting {
            // A leg that could stop in time from its highest entry shields all before it from what follows.
            let mut exit = 0.0;
            let shield = self.waiting.iter().rposition(|leg| {
                exit = self.reachable(exit, leg);
                exit >= leg.entry
            });
            self.time(shield.unwrap_or(0));
            self.most_waiting = FEWEST_WAITING.max(2 * self.waiting.len());
        }
    }

    pub fn lost_minutes(mut self) -> f64 {
        self.time(self.waiting.len());
        self.lost_seconds / 60.0
    }

    fn reachable(&self, speed: f64, leg: &Leg) -> f64 {
        (speed * speed + 2.0 * self.accel * leg.length).sqrt()
    }

    /// Times the first `count` legs.
    fn time(&mut self, count: usize) {
        for at in (0..count).rev() {
            let exit = self.waiting.get(at + 1).map_or(0.0, |next| next.entry);
            self.waiting[at].entry = self.waiting[at].entry.min(self.reachable(exit, &self.waiting[at]));
        }
        for (at, leg) in self.waiting[..count].iter().enumerate() {
            let entry = self.speed;
            let exit = self.waiting.get(at + 1).map_or(0.0, |next| next.entry).min(self.reachable(entry, leg));
            let ends = (entry * entry + exit * exit) / 2.0;
            let peak = leg.top.min((ends + self.accel * leg.length).sqrt());
            let level = leg.length - (peak * peak - ends) / self.accel;
            self.lost_seconds += (2.0 * peak - entry - exit) / self.accel + level / peak - leg.length / leg.asked;
            self.speed = exit;
        }
        self.waiting.drain(..count);
    }
}

fn direction(&[from, to]: &[Point; 2]) -> Option<Point> {
    let length = distance(from, to);
    (length > 0.0).then(|| [0, 1, 2].map(|axis| (to[axis] - from[axis]) / length))
}
