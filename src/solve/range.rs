//! How far the rules let one factor move while the others stand still.

use std::collections::BTreeSet;

use super::problem::{Problem, Scales};
use crate::reason::Reason;
use crate::study::Row;

/// Rounding can break a rule that the exact value keeps. This many neighbours are tried before giving up.
const MOST_RETREATS: usize = 40;

/// The last allowed steps on one side, and what forbids the next.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Bound {
    pub steps: i64,
    pub limit: Reason,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Range {
    pub low: Bound,
    pub high: Bound,
}

impl Range {
    pub fn contains(&self, steps: i64) -> bool {
        (self.low.steps..=self.high.steps).contains(&steps)
    }

    pub fn cap(&mut self, steps: i64, limit: Reason) {
        if steps < self.high.steps {
            self.high = Bound { steps: steps.max(self.low.steps), limit };
        }
    }

    pub fn floor(&mut self, steps: i64, limit: Reason) {
        if steps > self.low.steps {
            self.low = Bound { steps: steps.min(self.high.steps), limit };
        }
    }
}

/// The last value from `good` towards `bad` of which `is_bad` is false.
fn last_good(mut good: i64, mut bad: i64, is_bad: impl Fn(i64) -> bool) -> i64 {
    while (bad - good).abs() > 1 {
        let middle = good + (bad - good) / 2;
        if is_bad(middle) { bad = middle } else { good = middle }
    }
    good
}

/// Whether `feed_rise` is all that lets its feed rise.
fn needs_feed_rise(row: &Row<'_>) -> bool {
    row.job.most_feed_ratio() > 1.0 && !row.tool.states_a_feed()
}

impl Problem<'_> {
    /// What the profile's `change` allows, before any move is looked at.
    pub(super) fn change_bounds(&self, factor: usize) -> Range {
        let (change, factor) = (&self.study.shop.machine.change, &self.factors[factor]);
        let (bounds, limit) = match factor.scales {
            Scales::Speed => (&change.speed, Reason::ChangeSpeed),
            Scales::Feed | Scales::Blocks => (&change.feed, Reason::ChangeFeed),
        };
        let steps = |ratio: f64| factor.grid.old as f64 * ratio;
        Range {
            low: Bound { steps: ((steps(*bounds.start()) - 1e-9).ceil() as i64).max(1), limit },
            high: Bound { steps: (steps(*bounds.end()) + 1e-9).floor() as i64, limit },
        }
    }

    /// Each rule allows an unbroken run of values around the present one, so a move can only pull a bound inwards.
    pub(super) fn range(&self, factor: usize) -> Range {
        let (mut range, present) = (self.change_bounds(factor), self.factors[factor].steps);
        if self.rows_of(factor).any(|row| row.is_evidence() && row.is_unverified(&row.posted())) {
            range.cap(self.factors[factor].grid.old, Reason::Unverified);
        }
        if self.factors[factor].scales == Scales::Feed && self.rows_of(factor).any(needs_feed_rise) {
            // The rules allow a little more for rounding, which is no feed to spend.
            range.cap(
                self.factors[factor].grid.at_most(self.study.job.most_feed_ratio()).max(present),
                Reason::FeedRise,
            );
        }
        for row in self.rows_of(factor) {
            let objection = |steps: i64| self.rules.objection_to_word(row, &self.regime(row, Some((factor, steps))));
            for (bound, outwards) in [(&mut range.low, -1), (&mut range.high, 1)] {
                if bound.steps != present
                    && let Some(limit) = objection(bound.steps)
                {
                    let steps = last_good(present, bound.steps, |steps| objection(steps).is_some());
                    *bound = Bound { steps, limit: objection(steps + outwards).unwrap_or(limit) };
                }
            }
        }
        range
    }

    /// Rule 4: narrows `range` to the values that are inside each limit that the original passes, where there are any.
    pub(super) fn bring_inside(&self, factor: usize, range: &mut Range) {
        let is_offender = |at: &usize| {
            let row = &self.rows[*at];
            self.mends_limits
                && self.rules.excesses(row, &row.posted()).next().is_some()
                && !self.is_mended_by_blocks(*at)
        };
        let places = self.factors[factor].rows.iter().map(|at| *at as usize);
        let offenders: Vec<&Row<'_>> = places.filter(is_offender).map(|at| &self.rows[at]).collect();
        let passed_at = |steps: i64| -> BTreeSet<Reason> {
            let regimes = offenders.iter().map(|row| (row, self.regime(row, Some((factor, steps)))));
            regimes
                .flat_map(|(row, regime)| {
                    self.rules.excesses(row, &regime).map(|found| found.limit).collect::<Vec<_>>()
                })
                .collect()
        };
        for limit in passed_at(range.high.steps) {
            let is_past = |steps: i64| passed_at(steps).contains(&limit);
            if !is_past(range.low.steps) {
                range.cap(last_good(range.low.steps, range.high.steps, is_past), limit);
            }
        }
        // A thicker or faster chip takes less energy for its volume, and so runs cooler.
        // Force falls with speed too, but that only keeps a cut inside: a speed is not raised for it.
        let is_inside_now = |limit: &Reason| !passed_at(self.factors[factor].steps).contains(limit);
        for limit in [Reason::SpindleMinRpm, Reason::Temperature]
            .into_iter()
            .chain([Reason::Force, Reason::Torque].into_iter().filter(is_inside_now))
        {
            let is_too_slow = |steps: i64| passed_at(steps).contains(&limit);
            if is_too_slow(range.low.steps) && !is_too_slow(range.high.steps) {
                range.floor(last_good(range.high.steps, range.low.steps, is_too_slow), limit);
            }
        }
    }

    /// As `settle`, with no look at how the words are rounded.
    pub(super) fn settle_unchecked(&mut self, factor: usize, wanted: i64, range: &Range, limit: Option<Reason>) {
        let factor = &mut self.factors[factor];
        let stays = factor.grid.is_too_near(wanted) && range.contains(factor.grid.old);
        (factor.steps, factor.outcome) = (if stays { factor.grid.old } else { wanted }, limit);
    }

    /// Sets a factor to `wanted`, or to the nearest steps in `range` that keep every rule once the words are rounded.
    /// `limit` is what kept `wanted` from being more.
    pub(super) fn settle(&mut self, factor: usize, wanted: i64, range: &Range, limit: Option<Reason>) {
        let (grid, present) = (self.factors[factor].grid, self.factors[factor].steps);
        let wanted = if grid.is_too_near(wanted) && range.contains(grid.old) { grid.old } else { wanted };
        // Back towards the old value if that is allowed, or else further inside the limit that it passes.
        let inwards =
            if range.contains(grid.old) { (grid.old - wanted).signum() } else { (wanted - grid.old).signum() };
        let neighbours = (0..).map(|away| wanted + inwards * away).take_while(|steps| range.contains(*steps));
        let (mut objection, mut chosen) = (None, present);
        for steps in neighbours.filter(|steps| !grid.is_too_near(*steps)).take(MOST_RETREATS) {
            let objects =
                |row: &Row<'_>| self.rules.objection_to_word(row, &self.written_regime(row, Some((factor, steps))));
            let scales_words = self.factors[factor].scales != Scales::Blocks;
            match (steps != present && scales_words).then(|| self.rows_of(factor).find_map(objects)).flatten() {
                Some(found) => objection = objection.or(Some(found)),
                None => {
                    chosen = steps;
                    break;
                }
            }
        }
        let rounding_stopped_it = if chosen == grid.old { objection } else { None };
        let factor = &mut self.factors[factor];
        (factor.steps, factor.outcome) = (chosen, limit.or(rounding_stopped_it));
    }
}
