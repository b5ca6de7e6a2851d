//! The values that a word can be written as.

use crate::config::FeedMode;
use crate::syntax::{Document, WordId};

/// Rule 10: a smaller change is not worth a machinist's attention.
const LEAST_CHANGE: f64 = 0.01;
/// No control reads more, and a float could not count them.
const MOST_DECIMALS: usize = 6;

/// A word's values, counted in its last digit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Grid {
    pub old: i64,
    pub decimals: usize,
}

impl Grid {
    /// Rule 10: a point is never added, and a word with one gets enough decimals for its mode.
    pub fn of(document: &Document, id: WordId, mode: FeedMode, in_inches: bool) -> Option<Self> {
        let word = document.word(id);
        let value = word.number()?;
        let typed = document.slice(word.digits).iter().rev().position(|byte| *byte == b'.');
        let enough = match mode {
            FeedMode::InverseTime => 3,
            FeedMode::PerRev => 3 + usize::from(in_inches),
            FeedMode::PerMinute => 1 + usize::from(in_inches),
        };
        let decimals = typed.map_or(0, |typed| typed.clamp(enough, MOST_DECIMALS));
        let old = (value * 10f64.powi(decimals as i32)).round();
        (1.0..1e12).contains(&old).then_some(Self { old: old as i64, decimals })
    }

    /// The grid and the steps of another word of this one's group, when this one is written as `steps`.
    pub fn follower(self, steps: i64, value: f64) -> (Self, i64) {
        let own = Self { old: (value * 10f64.powi(self.decimals as i32)).round() as i64, ..self };
        let nearest = (own.old as f64 * self.ratio(steps)).round() as i64;
        (own, if own.is_too_near(nearest) { nearest + (steps - self.old).signum() } else { nearest })
    }

    pub fn value(self, steps: i64) -> f64 {
        steps as f64 / 10f64.powi(self.decimals as i32)
    }

    pub fn ratio(self, steps: i64) -> f64 {
        steps as f64 / self.old as f64
    }

    /// Whether `steps` differs from the old value, but by too little to write.
    pub fn is_too_near(self, steps: i64) -> bool {
        steps != self.old && (self.ratio(steps) - 1.0).abs() < LEAST_CHANGE - 1e-12
    }

    /// The most steps that can be written, and are no more than `ratio` times the old.
    pub fn at_most(self, ratio: f64) -> i64 {
        let steps = ((self.old as f64 * ratio + 1e-7).floor() as i64).max(1);
        match self.is_too_near(steps) {
            true if steps > self.old => self.old,
            true => (self.old as f64 * (1.0 - LEAST_CHANGE)).floor() as i64,
            false => steps,
        }
    }

    /// The fewest steps that can be written, and are no less than `ratio` times the old.
    pub fn at_least(self, ratio: f64) -> i64 {
        let steps = (self.old as f64 * ratio - 1e-7).ceil() as i64;
        match self.is_too_near(steps) {
            true if steps < self.old => self.old,
            true => (self.old as f64 * (1.0 + LEAST_CHANGE)).ceil() as i64,
            false => steps,
        }
    }

    pub fn nearest(self, ratio: f64) -> i64 {
        let steps = ((self.old as f64 * ratio).round() as i64).max(1);
        if self.is_too_near(steps) { self.old } else { steps }
    }
}
