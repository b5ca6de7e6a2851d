//! A block that the job does not state, read from where the cuts are. It errs towards too much metal.

use crate::config::Billet;
use crate::control::{Move, Point, X, Y, Z};

/// The most, in mm, that is taken to stand above the highest cut where Z0 is not the top.
const MOST_ALLOWANCE: f64 = 2.0;

/// Finds the top of the stock from all the moves of a mounting, in order.
#[derive(Default)]
pub(super) struct TopFinder {
    /// Where the last move down started.
    descent: Option<f64>,
    has_cut: bool,
    /// A level that is clear of the stock: where the first cut's plunge starts, or where the tool crosses to it.
    ceiling: Option<f64>,
    bottom: Option<f64>,
    highest_start: Option<f64>,
    all: Levels,
    under_ceiling: Levels,
}

/// The heights at which feeds run across.
#[derive(Default)]
struct Levels {
    across_mm: f64,
    highest: Option<f64>,
    level_mm: f64,
    /// The two highest at which a feed is quite level, in µm, the higher first.
    top_two: [Option<i64>; 2],
}

impl Levels {
    fn add(&mut self, length: f64, from: f64, to: f64) {
        if (from - to).abs() < 0.5 * length {
            self.across_mm += length;
            self.highest = Some(self.highest.map_or(to, |highest| highest.max(to)));
        }
        if (from - to).abs() < 1e-4 {
            self.level_mm += length;
            let (level, [first, second]) = (Some((to * 1e3).round() as i64), self.top_two);
            if level != first {
                self.top_two = [first.max(level), second.max(first.min(level))];
            }
        }
    }
}

impl TopFinder {
    pub fn add(&mut self, motion: &Move) {
        let cuts = motion.is_placed() && !motion.is_fast;
        if !self.has_cut {
            if motion.descends() {
                self.descent = motion.from[Z];
            }
            if cuts && motion.to[Z].is_some() {
                (self.has_cut, self.ceiling) = (true, self.descent);
            }
        }
        let (true, Some(length), Some(from), Some(to)) = (cuts, motion.length, motion.from[Z], motion.to[Z]) else {
            return;
        };
        self.bottom = Some(self.bottom.unwrap_or(from).min(from).min(to));
        self.highest_start = Some(self.highest_start.unwrap_or(from).max(from));
        self.all.add(length, from, to);
        if self.ceiling.is_some_and(|ceiling| from.max(to) < ceiling) {
            self.under_ceiling.add(length, from, to);
        }
    }

    pub fn top(&self) -> Option<f64> {
        let bottom = self.bottom?;
        let (ceiling, levels) = match self.ceiling {
            Some(ceiling) if ceiling > bottom => (ceiling, &self.under_ceiling),
            _ => (f64::INFINITY, &self.all),
        };
        // Ramps and lead-ins start above the metal, so level cuts are the better clue wherever they are much of the work.
        let top_two = if levels.level_mm > 0.3 * levels.across_mm { levels.top_two } else { [None; 2] };
        let [first, second] = top_two.map(|level| level.map(|level| level as f64 / 1e3));
        let Some(first) = first.or(levels.highest) else {
            let start = self.highest_start?.min(ceiling);
            return Some(if bottom < 0.0 && start >= 0.0 { 0.0 } else { start });
        };
        // By custom Z0 is the top, unless something is cut at or above it.
        if first < -1e-3 && ceiling >= 0.0 {
            return Some(0.0);
        }
        let step_down = second.map(|second| first - second).filter(|step| *step >= 0.1);
        Some(first + step_down.unwrap_or(MOST_ALLOWANCE).min(MOST_ALLOWANCE).min(ceiling - first))
    }
}

/// All that the cutters reach below the top.
pub(super) struct Reach {
    top: f64,
    ends: [[f64; 2]; 3],
    points: Vec<Point>,
}

impl Reach {
    pub fn below(top: f64) -> Self {
        Self { top, ends: [[f64::INFINITY, f64::NEG_INFINITY]; 3], points: Vec::new() }
    }

    pub fn add(&mut self, motion: &Move, radius: f64) {
        self.points.clear();
        motion.add_points(&mut self.points);
        if !motion.is_placed() || self.points.iter().all(|point| point[Z] >= self.top) {
            return;
        }
        let aside = if motion.modal.compensation.is_some() { 2.0 * radius } else { radius };
        for point in &self.points {
            for (axis, margin) in [(X, aside), (Y, aside), (Z, 1.0)] {
                let [low, high] = self.ends[axis];
                self.ends[axis] = [low.min(point[axis] - margin), high.max(point[axis] + margin)];
            }
        }
    }

    pub fn block(&self) -> Option<Billet> {
        let [x, y, [bottom, _]] = self.ends;
        x[0].is_finite().then_some(Billet([x, y, [bottom, self.top]]))
    }
}
