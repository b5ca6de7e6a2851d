//! Every objective but `kt` as the least of time + price × wear.

use super::aim::Aim;
use super::goals::{self, Goal, Rank};
use super::meter::{Account, Meter};
use super::objective::Least;
use super::problem::{Problem, Scales};
use super::refine::Refinement;
use super::search::Search;
use crate::config::{Job, ToolId};
use crate::reason::Reason;

/// A price is sought from e^(−2·this) to e^this times the objective's own worth, halving the span so many times.
const REACH: f64 = 14.0;
const HALVINGS: usize = 15;

pub(super) fn has_goals(job: &Job, aim: &Aim) -> bool {
    aim.lasts_batch()
        || aim.holds_wear()
        || aim.max_cycle_change.is_some()
        || job.shift.is_some_and(|shift| shift.quota.or(shift.max_tools).is_some())
}

pub(super) fn minimise(problem: &mut Problem<'_>, aim: &Aim) {
    let job = &problem.study.job;
    let has_goals = has_goals(job, aim);
    let counts_time = has_goals || aim.prices_time();
    for factor in 0..problem.factors.len() {
        // With nothing to weigh them against, the rises that were asked for are made.
        let has_no_law = || problem.rows_of(factor).any(|row| row.cuts() && row.edge().is_err());
        if problem.factors[factor].scales == Scales::Blocks && (!counts_time || has_no_law()) {
            problem.lift_cap(factor);
        }
    }
    let mut meter = Meter::new(problem, counts_time, matches!(aim.least(), Least::WearPerMinute));
    let posted = if has_goals { meter.posted_totals(problem) } else { Vec::new() };
    let goals = if has_goals { goals::list(job, aim, &meter, &posted) } else { Vec::new() };

    // Rule 9. A quota that the program already meets is no request for speed, nor is a cap that `time` holds anyway.
    let quota = job.shift.and_then(|shift| shift.longest_cycle());
    let buys_time_with_wear = aim.prices_time() && !aim.holds_wear();
    let wants_speed = buys_time_with_wear
        || aim.max_cycle_change.is_some_and(|percent| percent < 0.0 || !aim.holds_wear())
        || quota.is_some_and(|most| problem.mains().any(|run| problem.posted_cycle_min(run) > most));

    // A cap on the cycle lets a speed rise to win time, and not for a life that only the law promises.
    meter.credits_speed = !wants_speed || buys_time_with_wear || aim.trust_law;

    let prices = of_objective(problem, aim, &meter);
    let mut search = Search::new(problem, aim, &meter, prices, wants_speed);
    search.solve_all();
    if !goals.is_empty() {
        pursue(&mut search, &goals, &posted);
    }
}

fn of_objective(problem: &Problem<'_>, aim: &Aim, meter: &Meter) -> Vec<f64> {
    let job = &problem.study.job;
    // Wear is weighted by what an edge costs. A tool with no cost counts as an average one.
    let cost = |tool: ToolId| job.edge_cost(job.tool(tool)).filter(|cost| *cost > 0.0);
    let known: Vec<f64> = meter
        .accounts
        .iter()
        .filter(|(account, _)| matches!(account, Account::Wear(..)))
        .filter_map(|(_, tool)| cost(*tool))
        .collect();
    let usual = if known.is_empty() { 1.0 } else { known.iter().sum::<f64>() / known.len() as f64 };
    let price = |&(account, tool): &(Account, ToolId)| match (account, aim.least()) {
        (Account::Time(_), _) => f64::from(u8::from(aim.prices_time())),
        (Account::Wear(..), Least::WearPerPart) | (Account::WearRate(..), _) => cost(tool).unwrap_or(usual),
        (Account::Wear(..), _) => aim.edge_price(job, job.tool(tool)).unwrap_or(0.0),
    };
    meter.accounts.iter().map(price).collect()
}

/// `search` stands at the best setting for the objective alone. `posted` are the exact accounts as posted.
fn pursue(search: &mut Search<'_, '_>, goals: &[Goal], posted: &[f64]) {
    let objective = search.prices.clone();
    let exact = search.meter.exact_totals(search.problem);
    if goals.iter().all(|goal| goal.overrun(&exact) == 0.0) {
        return;
    }
    let unbinned: Vec<f64> =
        exact.iter().zip(search.meter.totals(search.problem)).map(|(exact, binned)| exact - binned).collect();
    search.narrow();
    for rank in [Rank::Batch, Rank::Tools, Rank::Cycle, Rank::Wear] {
        let ranked: Vec<&Goal> = goals.iter().filter(|goal| goal.rank == rank).collect();
        find_prices(search, &ranked, &unbinned, posted);
    }
    Refinement::new(search, goals, objective, posted).run();
    let bound_by_wear = goals.iter().filter(|goal| goal.rank == Rank::Wear && goal.overrun(&exact) > 0.0);
    for (account, _) in bound_by_wear.flat_map(|goal| &goal.terms) {
        let Account::Wear(_, tool) = search.meter.accounts[*account].0 else { continue };
        for factor in search.live_factors() {
            let is_its_own = search.problem.rows_of(factor).any(|row| row.cuts() && row.key() == tool);
            if is_its_own && search.problem.factors[factor].outcome == Some(Reason::Best) {
                search.problem.factors[factor].outcome = Some(Reason::WearAsPosted);
            }
        }
    }
}

/// Halves the span of every goal's price at once, as they seldom share a word. It ends on the side that meets them.
fn find_prices(search: &mut Search<'_, '_>, goals: &[&Goal], unbinned: &[f64], posted: &[f64]) {
    let missed = |search: &Search<'_, '_>| -> Vec<bool> {
        let totals: Vec<f64> =
            search.meter.totals(search.problem).iter().zip(unbinned).map(|(binned, rest)| binned + rest).collect();
        goals.iter().map(|goal| goal.overrun(&totals) > 0.0).collect()
    };
    if !missed(search).contains(&true) {
        return;
    }
    let base = search.prices.clone();
    let worth: f64 = base.iter().zip(posted).map(|(price, amount)| price * amount).sum::<f64>().max(1e-12);
    let solve_at = |search: &mut Search<'_, '_>, powers: Vec<f64>| {
        search.prices.clone_from(&base);
        for (goal, power) in goals.iter().zip(powers) {
            for (account, weight) in &goal.terms {
                search.prices[*account] += power.exp() * worth / goal.scale * weight.max(0.0);
            }
        }
        search.solve_afresh();
    };
    let mut spans = vec![[-2.0 * REACH, REACH]; goals.len()];
    search.is_trial = search.problem.is_very_long();
    for _ in 0..HALVINGS {
        solve_at(search, spans.iter().map(|[low, high]| (low + high) / 2.0).collect());
        for (span, is_missed) in spans.iter_mut().zip(missed(search)) {
            span[usize::from(!is_missed)] = (span[0] + span[1]) / 2.0;
        }
    }
    search.is_trial = false;
    solve_at(search, spans.iter().map(|[_, high]| *high).collect());
}
