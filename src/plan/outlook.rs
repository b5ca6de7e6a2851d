//! What else could have been chosen: how far each speed may go, and the least wear at every cycle time.

use std::collections::BTreeMap;

use super::aim::Aim;
use super::meter::{Account, Meter};
use super::panel::Panel;
use super::search::Search;
use crate::reason::Reason;
use crate::rules::Rules;
use crate::study::Study;
use crate::syntax::WordId;

/// The trade is sampled at prices of time from e^−this to e^this times the posted wear a minute.
const REACH: i32 = 4;
const SAMPLES_EACH: i32 = 3;

pub(crate) struct Outlook {
    /// For each S word: its least and greatest ratio at the posted feed, and what sets each.
    pub room: BTreeMap<WordId, [(f64, Reason); 2]>,
    /// For each primary run: cycle minutes and edges used, by rising time.
    pub trades: BTreeMap<usize, Vec<[f64; 2]>>,
}

pub(crate) fn outlook(study: &Study<'_>, rules: &Rules<'_>) -> Outlook {
    let mut panel = Panel::new(study, rules, |word| rules.fixed(word));
    let speeds = panel.dials.iter().filter(|(word, _)| study.reading.document.word(*word).letter == b'S');
    let free = speeds
        .filter_map(|(word, dial)| Some((word, dial.speed_knob.filter(|knob| panel.knobs[*knob].stays.is_none())?)));
    let mut ranges = BTreeMap::new();
    let room = free.map(|(word, knob)| {
        let range = *ranges.entry(knob).or_insert_with(|| panel.range(knob));
        (word, [range.low, range.high].map(|bound| (panel.knobs[knob].grid.ratio(bound.steps), bound.limit)))
    });
    Outlook { room: room.collect(), trades: trades(&mut panel) }
}

fn trades(panel: &mut Panel<'_>) -> BTreeMap<usize, Vec<[f64; 2]>> {
    let meter = Meter::new(panel, true, false);
    let (posted, binned) = (meter.exact_totals(panel), meter.totals(panel));
    let is_time = || meter.accounts.iter().map(|(account, _)| matches!(account, Account::Time(_)));
    let sum =
        |of_time: bool| is_time().zip(&binned).filter(|(is, _)| *is == of_time).map(|(_, amount)| amount).sum::<f64>();
    let (usual, mut trades) = (sum(false) / sum(true), BTreeMap::<usize, Vec<[f64; 2]>>::new());
    if !usual.is_normal() {
        return trades;
    }
    let mut search = Search::new(panel, &Aim::default(), &meter, Vec::new(), true);
    search.narrow();
    for step in (-REACH * SAMPLES_EACH..=REACH * SAMPLES_EACH).rev() {
        search.prices = is_time()
            .map(|is| if is { usual * (f64::from(step) / f64::from(SAMPLES_EACH)).exp() } else { 1.0 })
            .collect();
        search.solve_afresh();
        let mut points = BTreeMap::<usize, [f64; 2]>::new();
        for (at, amount) in meter.totals(search.panel).into_iter().enumerate() {
            let (run, axis) = match meter.accounts[at].0 {
                Account::Time(run) => (run, 0),
                Account::Wear(run, _) | Account::WearRate(run, _) => (run, 1),
            };
            points.entry(run).or_default()[axis] += posted[at] + amount - binned[at];
        }
        points.into_iter().for_each(|(run, point)| trades.entry(run).or_default().push(point));
    }
    trades.values_mut().for_each(|points| points.sort_by(|a, b| a[0].total_cmp(&b[0])));
    trades
}
