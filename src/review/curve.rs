//! The goals and the points of the curve. Each is a whole, verified rewrite, so what is picked is what is saved.
//!
//! They are worked out one at a time while the page is open, as each may take seconds.

use std::sync::Arc;

use serde::Serialize;

use super::choice::{Choice, Goal};
use super::draft::Draft;
use super::files::Files;
use super::outcome::Outcome;
use super::progress::Progress;
use crate::budget::Missed;
use crate::render::Report;
use crate::render::review::{Obstacle, Totals, obstacles};

/// The first tells which facts would save time.
const NAMED: [Goal; 6] =
    [Goal::Fastest, Goal::LongestLife, Goal::SameCycle, Goal::LeastCost, Goal::Batch, Goal::BetterTool];
/// No program reaches this cycle, so it shows the shortest one that is allowed.
const SHORTEST: Goal = Goal::Point(-90.0);
const MOST_POINTS: f64 = 9.0;
/// In percent of the cycle.
const STEPS: [f64; 6] = [0.5, 1.0, 2.0, 5.0, 10.0, 20.0];
/// Up to so many blocks and moves, each rewrite is kept, and picking it takes no work.
const SMALL_PROGRAM: usize = 200_000;

#[derive(Clone)]
pub(super) struct Trial {
    goal: Goal,
    /// `None` if the goal needs a fact that is not given.
    found: Option<Found>,
}

#[derive(Clone)]
struct Found {
    totals: Totals,
    is_missed: bool,
    misses_batch: bool,
    obstacles: Vec<Obstacle>,
    outcome: Option<Arc<Outcome>>,
}

/// For one job and one setting of the switches.
#[derive(Clone, Default)]
pub(super) struct Curve(Vec<Trial>);

#[derive(Serialize)]
pub(super) struct Mark {
    goal: Goal,
    totals: Totals,
    is_missed: bool,
    misses_batch: bool,
}

fn is_small(outcome: &Outcome) -> bool {
    outcome.seen.listing.row_count() + outcome.seen.track.moves.len() <= SMALL_PROGRAM
}

impl Found {
    fn new(report: &Report, outcome: Option<Arc<Outcome>>) -> Self {
        let missed = || report.budgets.iter().flat_map(|budget| &budget.missed);
        let is_missed = missed().next().is_some();
        let misses_batch = missed().any(|goal| matches!(goal, Missed::Batch { .. }));
        Self { totals: Totals::of(report), is_missed, misses_batch, obstacles: obstacles(report), outcome }
    }

    /// In percent.
    fn cycle_change(&self) -> Option<f64> {
        Some(100.0 * (self.totals.cycle_min.ratio()? - 1.0))
    }
}

impl Trial {
    pub fn of(goal: Goal, outcome: &Arc<Outcome>) -> Self {
        Self { goal, found: Some(Found::new(&outcome.report, is_small(outcome).then(|| outcome.clone()))) }
    }

    /// `like` is any rewrite of the same program.
    pub fn run(goal: Goal, files: &Files, draft: &Draft, like: &Outcome) -> Self {
        let draft = Draft { choice: draft.choice.with_goal(goal), ..draft.clone() };
        if is_small(like) && goal != SHORTEST {
            let outcome = Outcome::new(files, &draft, &Progress::default());
            return outcome.map_or(Self { goal, found: None }, |outcome| Self::of(goal, &Arc::new(outcome)));
        }
        let rewrite = draft.optimizer(files).and_then(|optimizer| optimizer.optimize(&files.name(), &files.program));
        Self { goal, found: rewrite.ok().map(|rewrite| Found::new(&rewrite.report, None)) }
    }
}

impl Curve {
    fn found(&self, goal: Goal) -> Option<&Found> {
        self.0.iter().find(|trial| trial.goal == goal)?.found.as_ref()
    }

    pub fn add(&mut self, trial: Trial) {
        self.0.retain(|known| known.goal != trial.goal);
        self.0.push(trial);
    }

    pub fn outcome_of(&self, choice: &Choice) -> Option<Arc<Outcome>> {
        self.found(choice.goal()?)?.outcome.clone()
    }

    /// The next to work out. `None` once the curve is complete.
    pub fn next_goal(&self) -> Option<Goal> {
        // With no wear figure there is no curve.
        let has_wear = self.found(Goal::LongestLife).is_some_and(|found| found.totals.wear.before > Some(0.0));
        let mut goals = NAMED.into_iter().chain(has_wear.then_some(SHORTEST)).chain(self.points());
        goals.find(|goal| self.0.iter().all(|trial| trial.goal != *goal))
    }

    /// At round percents, between the shortest cycle and that of the longest life.
    fn points(&self) -> Vec<Goal> {
        let ends = [SHORTEST, Goal::LongestLife].map(|goal| self.found(goal).and_then(Found::cycle_change));
        let [Some(least), Some(most)] = ends else { return Vec::new() };
        let step = STEPS.into_iter().find(|step| (most - least) / step <= MOST_POINTS).unwrap_or(50.0);
        let counts = ((least / step).ceil() as i32..(most / step).ceil() as i32).take(2 * MOST_POINTS as usize);
        counts.rev().filter(|count| *count != 0).map(|count| Goal::Point(f64::from(count) * step)).collect()
    }

    /// What keeps the fastest program from being faster, once that is known.
    pub fn obstacles_to_time(&self) -> Option<&[Obstacle]> {
        let trial = self.0.iter().find(|trial| trial.goal == Goal::Fastest)?;
        Some(trial.found.as_ref().map_or(&[], |found| &found.obstacles))
    }

    pub fn marks(&self) -> Vec<Mark> {
        let mark = |trial: &Trial| {
            let &Found { totals, is_missed, misses_batch, .. } =
                trial.found.as_ref().filter(|_| trial.goal != SHORTEST)?;
            Some(Mark { goal: trial.goal, totals, is_missed, misses_batch })
        };
        self.0.iter().filter_map(mark).collect()
    }
}
