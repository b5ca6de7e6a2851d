//! Measures a setting of the factors in the things that objectives put a price on: time, and each tool's wear.

use std::collections::BTreeMap;

use super::bins::{self, Bin, Leg};
use super::exact::Wear;
use super::level::Level;
use super::problem::Problem;
use crate::config::{ToolId, ToolKey};
use crate::control::{Regime, RunKind};
use crate::study::Row;

/// Each is of one main program, named by its primary run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Account {
    Time(usize),
    Wear(usize, ToolKey),
    /// Wear a minute, weighted by the minutes as posted: else it would pay to spin out whichever cut wears least.
    WearRate(usize, ToolKey),
}

enum Item<'a> {
    Cut(Box<Bin<'a>>),
    Rate(Box<Bin<'a>>),
    Leg(Leg),
}

pub(super) struct Meter<'a> {
    /// Amounts and prices are lists in this order. A wear account comes with its tool.
    pub accounts: Vec<(Account, ToolId)>,
    items: Vec<(Item<'a>, usize)>,
    /// Indices into `items`, for each factor.
    items_of: Vec<Vec<usize>>,
    /// Whether a higher speed may count as less wear on a law that is not measured.
    pub credits_speed: bool,
}

impl Item<'_> {
    fn row(&self) -> usize {
        match self {
            Self::Cut(bin) | Self::Rate(bin) => bin.row,
            Self::Leg(leg) => leg.row,
        }
    }

    fn level(&self) -> Level {
        match self {
            Self::Cut(bin) | Self::Rate(bin) => bin.level,
            Self::Leg(leg) => leg.level,
        }
    }

    fn amount(&self, row: &Row<'_>, regime: &Regime, credits_speed: bool) -> Option<f64> {
        match self {
            Self::Cut(bin) if credits_speed => Some(bin.run(row, regime)?.life_used()),
            Self::Cut(bin) => Some(bin.life_used_with_no_gain_from_speed(&bin.run(row, regime)?)),
            Self::Rate(bin) => bin
                .run(row, regime)
                .zip(bin.run(row, &row.posted()))
                .map(|(run, posted)| posted.minutes / run.curve.life(run.speed)),
            Self::Leg(leg) => leg.minutes(row, regime),
        }
    }
}

impl<'a> Meter<'a> {
    pub fn new(problem: &Problem<'a>, counts_time: bool, counts_rates: bool) -> Self {
        let cuts = bins::cuts(problem);
        let mut items: Vec<Item> = cuts.iter().map(|bin| Item::Cut(Box::new(*bin))).collect();
        if counts_rates {
            items.extend(cuts.into_iter().map(|bin| Item::Rate(Box::new(bin))));
        }
        items.extend(counts_time.then(|| bins::legs(problem)).into_iter().flatten().map(Item::Leg));

        let mut meter = Self {
            accounts: Vec::new(),
            items: Vec::new(),
            items_of: vec![Vec::new(); problem.factors.len()],
            credits_speed: true,
        };
        let (runs, mut places) = (&problem.study.reading.runs, BTreeMap::new());
        for item in items {
            let row = &problem.rows[item.row()];
            let main = runs[..=row.run].iter().rposition(|run| run.kind == RunKind::Primary).unwrap_or(row.run);
            let account = match item {
                Item::Cut(_) => Account::Wear(main, row.key()),
                Item::Rate(_) => Account::WearRate(main, row.key()),
                Item::Leg(_) => Account::Time(main),
            };
            let place = *places.entry(account).or_insert_with(|| {
                meter.accounts.push((account, row.motion.modal.tool));
                meter.accounts.len() - 1
            });
            for factor in problem.factors_at(row).chain(problem.cap_at(item.row(), item.level())) {
                meter.items_of[factor].push(meter.items.len());
            }
            meter.items.push((item, place));
        }
        // No word of a thread, a tap or a live tool changes, but its edges count against the shift's allowance.
        for row in problem.rows.iter().filter(|row| row.run_kind == RunKind::Primary && row.cuts()) {
            let account = Account::Wear(row.run, row.key());
            if !places.contains_key(&account) && row.life_used(&row.posted()) > 0.0 {
                places.insert(account, meter.accounts.len());
                meter.accounts.push((account, row.motion.modal.tool));
            }
        }
        meter
    }

    pub fn bins_of(&self, factor: usize) -> impl Iterator<Item = &Bin<'a>> {
        self.items_of[factor]
            .iter()
            .filter_map(|at| if let Item::Cut(bin) = &self.items[*at].0 { Some(&**bin) } else { None })
    }

    /// Whether all of a factor's cuts are in work that hardly wears an edge.
    pub fn wears_slowly(&self, factor: usize) -> bool {
        self.bins_of(factor).all(|bin| bin.edge.law.wears_slowly())
    }

    /// The steps of a speed factor at which its first cut reaches the most that makers list.
    pub fn steps_at_most_listed(&self, problem: &Problem<'_>, factor: usize) -> Option<i64> {
        let ratio = self.bins_of(factor).filter_map(Bin::most_listed_ratio).reduce(f64::min)?;
        Some((problem.factors[factor].grid.old as f64 * ratio) as i64)
    }

    pub fn items_of(&self, factor: usize) -> &[usize] {
        &self.items_of[factor]
    }

    /// What `items` come to at `prices`, with one factor tried at other steps.
    pub fn score(&self, problem: &Problem<'_>, items: &[usize], prices: &[f64], trial: Option<(usize, i64)>) -> f64 {
        let priced = items.iter().map(|at| &self.items[*at]).filter(|(_, account)| prices[*account] != 0.0);
        let cost = |(item, account): &(Item, usize)| {
            let (row, regime) = (&problem.rows[item.row()], problem.regime_at(item.row(), item.level(), trial));
            Some(prices[*account] * item.amount(row, &regime, self.credits_speed)?)
        };
        priced.filter_map(cost).sum()
    }

    /// What `items` add to each account with the words rounded as they would be written.
    pub fn amounts(
        &self,
        problem: &Problem<'_>,
        items: impl IntoIterator<Item = usize>,
        trial: Option<(usize, i64)>,
    ) -> Vec<f64> {
        let mut amounts = vec![0.0; self.accounts.len()];
        for (item, account) in items.into_iter().map(|at| &self.items[at]) {
            let regime = problem.written_regime_at(item.row(), item.level(), trial);
            amounts[*account] += item.amount(&problem.rows[item.row()], &regime, self.credits_speed).unwrap_or(0.0);
        }
        amounts
    }

    pub fn totals(&self, problem: &Problem<'_>) -> Vec<f64> {
        self.amounts(problem, 0..self.items.len(), None)
    }

    /// The accounts as the budget will find them: row by row, and with the time that no word governs.
    pub fn exact_totals(&self, problem: &Problem<'_>) -> Vec<f64> {
        self.fill(problem, &problem.wear(), |run| problem.cycle_min(run))
    }

    /// As `exact_totals`, for the program as posted.
    pub fn posted_totals(&self, problem: &Problem<'_>) -> Vec<f64> {
        self.fill(problem, &problem.posted_wear(), |run| problem.posted_cycle_min(run))
    }

    fn fill(&self, problem: &Problem<'_>, wear: &Wear, cycle_min: impl Fn(usize) -> f64) -> Vec<f64> {
        let exact = |(&(account, _), binned): (&(Account, ToolId), f64)| match account {
            Account::Time(run) => cycle_min(run),
            Account::Wear(run, tool) => wear.get(&(run, tool)).copied().unwrap_or(0.0),
            Account::WearRate(..) => binned,
        };
        self.accounts.iter().zip(self.totals(problem)).map(exact).collect()
    }
}
