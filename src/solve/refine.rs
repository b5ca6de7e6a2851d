//! Prices find a goal only to the nearest step of every word at once. This spends what is left, a word at a time.

use super::goals::Goal;
use super::search::{Search, least};

const MOST_ROUNDS: usize = 12;
/// Up to this many factors, one may also give up a few steps for another to use.
const MOST_TO_TRADE: usize = 12;
const TRADED_STEPS: [i64; 8] = [1, -1, 2, -2, 3, -3, 4, -4];
/// An overrun outweighs the objective by this much, and each rank the one before.
const WEIGHT_OF_A_RANK: f64 = 1e4;
/// Bins are taken to be out by less than this share of the objective.
const ERROR_OF_BINS: f64 = 0.03;

pub(super) struct Refinement<'s, 'p, 'a> {
    search: &'s mut Search<'p, 'a>,
    goals: &'s [Goal],
    /// The objective's own prices, scaled so that the program as posted comes to 1.
    objective: Vec<f64>,
    /// The accounts at the present setting.
    totals: Vec<f64>,
}

impl<'s, 'p, 'a> Refinement<'s, 'p, 'a> {
    pub fn new(search: &'s mut Search<'p, 'a>, goals: &'s [Goal], prices: Vec<f64>, posted: &[f64]) -> Self {
        let worth = prices.iter().zip(posted).map(|(price, amount)| price * amount).sum::<f64>().max(1e-12);
        Self { search, goals, objective: prices.iter().map(|price| price / worth).collect(), totals: Vec::new() }
    }

    pub fn run(mut self) {
        let factors = self.search.live_factors();
        // Each round starts from exact totals, so what the bins get wrong is mended in the next.
        self.totals = self.search.meter.exact_totals(self.search.problem);
        for _ in 0..MOST_ROUNDS {
            let moved = factors.iter().filter(|factor| self.improve(**factor)).count();
            if moved == 0 && !(factors.len() <= MOST_TO_TRADE && self.trade(&factors)) {
                break;
            }
            self.totals = self.search.meter.exact_totals(self.search.problem);
            let meets_goals = self.goals.iter().all(|goal| goal.overrun(&self.totals) == 0.0);
            if meets_goals && self.search.problem.is_very_long() {
                break;
            }
        }
        let reached = self.search.problem.factors.clone();
        if !self.is_better_as_posted() {
            self.search.problem.factors = reached;
        }
    }

    /// Puts the words back as posted, where a program still has the air feed, and compares that with `totals`.
    fn is_better_as_posted(&mut self) -> bool {
        let (meter, found) = (self.search.meter, self.demerit(&self.totals));
        let binned = self.worth(&meter.totals(self.search.problem));
        if !self.search.return_to_posted() {
            return false;
        }
        // Exact totals take a run through the whole program.
        let estimate = self.worth(&self.totals) + self.worth(&meter.totals(self.search.problem)) - binned;
        estimate < found + ERROR_OF_BINS && self.demerit(&meter.exact_totals(self.search.problem)) < found
    }

    fn worth(&self, totals: &[f64]) -> f64 {
        self.objective.iter().zip(totals).map(|(price, amount)| price * amount).sum()
    }

    fn demerit(&self, totals: &[f64]) -> f64 {
        let overruns = self.goals.iter().map(|goal| (goal.overrun(totals), WEIGHT_OF_A_RANK.powi(goal.rank as i32)));
        self.worth(totals) + overruns.map(|(overrun, weight)| overrun * weight).sum::<f64>()
    }

    /// The accounts with one factor moved from `totals`.
    fn moved(&self, totals: &[f64], factor: usize) -> impl Fn(i64) -> Vec<f64> {
        let (meter, problem) = (self.search.meter, &*self.search.problem);
        let own = move |trial| meter.amounts(problem, meter.items_of(factor).iter().copied(), trial);
        let others: Vec<f64> = totals.iter().zip(own(None)).map(|(total, own)| total - own).collect();
        move |steps| others.iter().zip(own(Some((factor, steps)))).map(|(others, own)| others + own).collect()
    }

    /// A factor's best steps, starting from `totals`, and what they come to.
    fn best(&self, totals: &[f64], factor: usize) -> (i64, f64) {
        let (range, grid, moved) =
            (self.search.range(factor), self.search.problem.factors[factor].grid, self.moved(totals, factor));
        let best = least(range.low.steps, range.high.steps, |steps| self.demerit(&moved(steps)));
        // No word changes by under 1%, which leaves a gap around the old value.
        let edge = |way: i64| (1..).map(|away| grid.old + way * away).find(|steps| !grid.is_too_near(*steps));
        let around = [Some(grid.old), edge(1), edge(-1)].into_iter().flatten();
        let tried = around.chain([best]).filter(|steps| range.contains(*steps) && !grid.is_too_near(*steps));
        tried
            .map(|steps| (steps, self.demerit(&moved(steps))))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or((best, f64::INFINITY))
    }

    fn is_gain(&self, demerit: f64) -> bool {
        demerit < self.demerit(&self.totals) * (1.0 - 1e-9)
    }

    fn set(&mut self, factor: usize, steps: i64) -> bool {
        let before = self.search.problem.factors[factor].steps;
        self.search.set(factor, steps);
        let reached = std::mem::replace(&mut self.search.problem.factors[factor].steps, before);
        let totals = self.moved(&self.totals, factor)(reached);
        (self.totals, self.search.problem.factors[factor].steps) = (totals, reached);
        reached != before
    }

    fn improve(&mut self, factor: usize) -> bool {
        let (steps, demerit) = self.best(&self.totals, factor);
        self.is_gain(demerit) && self.set(factor, steps)
    }

    fn trade(&mut self, factors: &[usize]) -> bool {
        let mut offers = Vec::new();
        for &giver in factors {
            let (range, found, moved) =
                (self.search.range(giver), &self.search.problem.factors[giver], self.moved(&self.totals, giver));
            let given = TRADED_STEPS.iter().map(|away| found.steps + away);
            for steps in given.filter(|steps| range.contains(*steps) && !found.grid.is_too_near(*steps)) {
                let totals = moved(steps);
                for &taker in
                    factors.iter().filter(|taker| **taker != giver && !self.search.share_a_move(giver, **taker))
                {
                    let (taken, demerit) = self.best(&totals, taker);
                    offers.push((demerit, [(giver, steps), (taker, taken)]));
                }
            }
        }
        let best = offers.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(demerit, _)| self.is_gain(*demerit));
        best.is_some_and(|(_, moves)| moves.map(|(factor, steps)| self.set(factor, steps)).contains(&true))
    }
}
