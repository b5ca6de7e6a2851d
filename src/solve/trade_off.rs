//! What else could have been chosen: how far each speed may go, and the least wear at every cycle time.

use std::collections::BTreeMap;

use super::aim::Aim;
use super::meter::{Account, Meter};
use super::problem::Problem;
use super::search::Search;
use crate::reason::Reason;
use crate::syntax::WordId;

/// The trade is sampled at prices of time from e^−this to e^this times the posted wear a minute.
const REACH: i32 = 4;
const SAMPLES_EACH: i32 = 3;

pub(crate) struct TradeOff {
    /// For each S word: its least and greatest ratio at the posted feed, and what sets each.
    pub room: BTreeMap<WordId, [(f64, Reason); 2]>,
    /// For each primary run: cycle minutes and edges used, by rising time.
    pub curves: BTreeMap<usize, Vec<[f64; 2]>>,
}

impl Problem<'_> {
    /// It leaves the problem as it found it, ready to solve.
    pub fn trade_off(&mut self) -> TradeOff {
        let (mut room, mut ranges) = (BTreeMap::new(), BTreeMap::new());
        for (word, free_word) in self.free_words.iter() {
            if let Some(factor) = free_word.speed_factor
                && self.factors[factor].stays.is_none()
                && self.study.reading.document.letter(word) == b'S'
            {
                let (range, grid) =
                    (*ranges.entry(factor).or_insert_with(|| self.range(factor)), self.factors[factor].grid);
                room.insert(word, [range.low, range.high].map(|bound| (grid.ratio(bound.steps), bound.limit)));
            }
        }
        let posted = self.factors.clone();
        let curves = curves(self);
        self.factors = posted;
        TradeOff { room, curves }
    }
}

fn curves(problem: &mut Problem<'_>) -> BTreeMap<usize, Vec<[f64; 2]>> {
    let meter = Meter::new(problem, true, false);
    let (posted, binned) = (meter.exact_totals(problem), meter.totals(problem));
    let is_time = || meter.accounts.iter().map(|(account, _)| matches!(account, Account::Time(_)));
    let sum =
        |of_time: bool| is_time().zip(&binned).filter(|(is, _)| *is == of_time).map(|(_, amount)| amount).sum::<f64>();
    let (usual, mut curves) = (sum(false) / sum(true), BTreeMap::<usize, Vec<[f64; 2]>>::new());
    if !usual.is_normal() {
        return curves;
    }
    let mut search = Search::new(problem, &Aim::default(), &meter, Vec::new(), true);
    search.narrow();
    for sample in (-REACH * SAMPLES_EACH..=REACH * SAMPLES_EACH).rev() {
        search.prices = is_time()
            .map(|is| if is { usual * (f64::from(sample) / f64::from(SAMPLES_EACH)).exp() } else { 1.0 })
            .collect();
        search.solve_afresh();
        let mut points = BTreeMap::<usize, [f64; 2]>::new();
        for (at, amount) in meter.totals(search.problem).into_iter().enumerate() {
            let (run, axis) = match meter.accounts[at].0 {
                Account::Time(run) => (run, 0),
                Account::Wear(run, _) | Account::WearRate(run, _) => (run, 1),
            };
            points.entry(run).or_default()[axis] += posted[at] + amount - binned[at];
        }
        points.into_iter().for_each(|(run, point)| curves.entry(run).or_default().push(point));
    }
    curves.values_mut().for_each(|points| points.sort_by(|a, b| a[0].total_cmp(&b[0])));
    curves
}
