//! The best setting at given prices: one knob at a time, over its whole range, until none moves.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use super::aim::Aim;
use super::bins::Bin;
use super::meter::{Account, Meter};
use super::panel::{Panel, Turns};
use super::range::{Bound, Range};
use crate::reason::{Advised, Reason};
use crate::rules::FEED_DRIFT;

/// The curve has a hump and feed bands, so the range is sampled before the best stretch is refined.
const SAMPLES: i64 = 16;
const MOST_ROUNDS: usize = 8;
/// A word stays unless moving it gains this share: of the wear, or of time and wear together.
const WORTH_MOVING: f64 = 0.004;
const WORTH_MOVING_WITH_TIME: f64 = 0.0005;

/// A knob, and the steps of those of its neighbours that are turned.
type Surroundings = (usize, Vec<(usize, i64)>);

pub(super) struct Search<'p, 'a> {
    pub panel: &'p mut Panel<'a>,
    pub meter: &'p Meter<'a>,
    /// One for each of the meter's accounts.
    pub prices: Vec<f64>,
    /// Rule 9: a speed may rise on any law.
    may_raise: bool,
    worth_moving: f64,
    clusters: Vec<Vec<usize>>,
    /// For each knob, the others that bear on one of its moves.
    neighbours: Vec<BTreeSet<usize>>,
    /// Finding a range visits every move, and a search for a price asks for the same ones many times.
    ranges: RefCell<BTreeMap<Surroundings, Range>>,
}

impl<'p, 'a> Search<'p, 'a> {
    pub fn new(panel: &'p mut Panel<'a>, aim: &Aim, meter: &'p Meter<'a>, prices: Vec<f64>, wants_speed: bool) -> Self {
        let mut neighbours = vec![BTreeSet::new(); panel.knobs.len()];
        for (knob, found) in neighbours.iter_mut().enumerate() {
            found.extend(panel.sites_of(knob).flat_map(|site| panel.knobs_at(site)).filter(|other| *other != knob));
        }
        let worth_moving = if aim.prices_time() { WORTH_MOVING_WITH_TIME } else { WORTH_MOVING };
        let mut search = Self {
            panel,
            meter,
            prices,
            may_raise: wants_speed || aim.trust_law,
            worth_moving,
            clusters: Vec::new(),
            neighbours,
            ranges: RefCell::default(),
        };
        for knob in 0..search.panel.knobs.len() {
            search.panel.knobs[knob].stays =
                search.panel.knobs[knob].stays.or_else(|| search.reason_to_stay(knob, aim, wants_speed));
        }
        search.clusters = search.panel.clusters();
        search
    }

    /// Rules 8 and 9.
    fn reason_to_stay(&self, knob: usize, aim: &Aim, wants_speed: bool) -> Option<Reason> {
        let mut cuts = self.panel.sites_of(knob).filter(|site| site.is_evidence());
        let unknown = cuts.find_map(|site| match site.edge() {
            Err(why) => Some(why.naming(site.key())),
            Ok(_) => aim.edge_price(site.job, site.tool).is_none().then(|| Reason::NoPrice(site.key())),
        });
        unknown.or_else(|| match self.meter.bins_of(knob).next() {
            None => Some(Reason::NoFigure),
            Some(_) => (!wants_speed && self.is_below_range(knob)).then_some(Reason::BelowRange),
        })
    }

    /// Whether most of the knob's fastest cutting is slower than the law knows of.
    fn is_below_range(&self, knob: usize) -> bool {
        let as_posted = |bin: &Bin| bin.run(&self.panel.sites[bin.site], &self.panel.sites[bin.site].step.regime());
        let runs: Vec<_> = self.meter.bins_of(knob).filter_map(as_posted).collect();
        let fastest = runs.iter().map(|run| run.speed.0).fold(0.0, f64::max);
        let near = runs.iter().filter(|run| run.speed.0 >= 0.97 * fastest);
        near.map(|run| if run.speed < run.curve.lowest { run.minutes } else { -run.minutes }).sum::<f64>() > 0.0
    }

    fn score(&self, knob: usize, steps: i64) -> f64 {
        self.meter.score(self.panel, self.meter.items_of(knob), &self.prices, Some((knob, steps)))
    }

    pub fn solve_all(&mut self) {
        self.clusters.clone().iter().for_each(|cluster| self.solve(cluster));
    }

    /// Readies a search for prices: the feeds that no price could move are dropped, and every gain counts.
    pub fn narrow(&mut self) {
        let panel = &*self.panel;
        let can_move = |knob: &usize| {
            panel.knobs[*knob].turns == Turns::Speed || panel.knobs[*knob].is_turned() || panel.has_feed_to_spare(*knob)
        };
        self.clusters.iter_mut().for_each(|cluster| cluster.retain(can_move));
        self.worth_moving = 0.0;
    }

    pub fn live_knobs(&self) -> Vec<usize> {
        self.clusters.concat()
    }

    pub fn share_a_move(&self, knob: usize, other: usize) -> bool {
        self.neighbours[knob].contains(&other)
    }

    pub fn solve_afresh(&mut self) {
        self.live_knobs().into_iter().for_each(|knob| self.panel.knobs[knob].steps = self.panel.knobs[knob].grid.old);
        self.solve_all();
    }

    /// Unless the program as posted is past a limit that a knob can bring it inside.
    pub fn return_to_posted(&mut self) {
        let (found, knobs) = (self.panel.knobs.clone(), self.live_knobs());
        for &knob in knobs.iter().filter(|knob| found[**knob].is_turned()) {
            (self.panel.knobs[knob].steps, self.panel.knobs[knob].outcome) = (found[knob].grid.old, Some(Reason::Best));
        }
        if knobs.iter().any(|knob| !self.range(*knob).contains(found[*knob].grid.old)) {
            self.panel.knobs = found;
        }
    }

    /// Turns a knob to `steps` within its range, and notes the limit if it stands at one.
    pub fn turn(&mut self, knob: usize, steps: i64) {
        let range = self.range(knob);
        let limit = [range.high, range.low].into_iter().find(|bound| bound.steps == steps).map(|bound| bound.limit);
        self.settle(knob, steps, &range, limit);
    }

    fn settle(&mut self, knob: usize, steps: i64, range: &Range, limit: Option<Reason>) {
        self.panel.settle(knob, steps, range, limit);
        let outcome = &mut self.panel.knobs[knob].outcome;
        *outcome = outcome.or(Some(Reason::Best));
    }

    /// Speed and feed trade against each other along a shared limit, or for time, where one knob at a time would stall. So the
    /// descent starts from the program as posted and again from slow and thick, and the better end is kept.
    fn solve(&mut self, cluster: &[usize]) {
        let mut items: Vec<usize> = cluster.iter().flat_map(|knob| self.meter.items_of(*knob)).copied().collect();
        items.sort_unstable();
        items.dedup();
        let score = |search: &Self| search.meter.score(search.panel, &items, &search.prices, None);
        // Slowing first would add to a force that the feed could then no longer bring inside.
        for &knob in cluster {
            if self.panel.knobs[knob].turns == Turns::Feed && self.range(knob).high.limit == Reason::Force {
                self.improve(knob);
            }
        }
        self.descend(cluster);
        let is_shared = |limit: Reason| {
            matches!(limit, Reason::Power | Reason::Torque | Reason::Force | Reason::Temperature | Reason::MachineFeed)
        };
        let counts_time = self.meter.accounts.iter().any(|(account, _)| matches!(account, Account::Time(_)));
        let may_stall =
            counts_time || cluster.iter().any(|knob| self.panel.knobs[*knob].limit().is_some_and(is_shared));
        if may_stall && cluster.len() > 1 && cluster.iter().any(|knob| self.panel.has_feed_to_spare(*knob)) {
            let first: Vec<_> = cluster.iter().map(|knob| self.panel.knobs[*knob].clone()).collect();
            let first_score = score(self);
            for &knob in cluster {
                let range = self.range(knob);
                let end = if self.panel.knobs[knob].turns == Turns::Speed { range.low } else { range.high };
                self.panel.settle(knob, end.steps, &range, None);
            }
            self.descend(cluster);
            if score(self) > first_score * (1.0 - self.worth_moving) {
                cluster.iter().zip(first).for_each(|(knob, first)| self.panel.knobs[*knob] = first);
            }
        }
        cluster.iter().for_each(|knob| self.advise(*knob));
    }

    fn descend(&mut self, cluster: &[usize]) {
        let mut at_rest = 0;
        for &knob in cluster.iter().cycle().take(MOST_ROUNDS * cluster.len()) {
            let before = self.panel.knobs[knob].steps;
            self.improve(knob);
            at_rest = if self.panel.knobs[knob].steps == before { at_rest + 1 } else { 1 };
            if at_rest == cluster.len() {
                break;
            }
        }
    }

    pub fn range(&self, knob: usize) -> Range {
        let turned = self.neighbours[knob]
            .iter()
            .map(|other| (*other, &self.panel.knobs[*other]))
            .filter(|(_, other)| other.is_turned());
        let surroundings = (knob, turned.map(|(at, other)| (at, other.steps)).collect());
        *self.ranges.borrow_mut().entry(surroundings).or_insert_with(|| self.find_range(knob))
    }

    fn find_range(&self, knob: usize) -> Range {
        let (mut range, found) = (self.panel.range(knob), &self.panel.knobs[knob]);
        let mut laws =
            self.meter.bins_of(knob).filter_map(|bin| self.panel.sites[bin.site].edge().ok()).map(|edge| edge.law);
        let no_rise = match found.turns {
            Turns::Speed => (!self.may_raise && !laws.all(|law| law.is_fitted())).then_some(Reason::Knee),
            Turns::Feed => (range.high.steps > found.grid.old && !laws.all(|law| law.knows_feed()))
                .then_some(Reason::UnknownFeedEffect),
        };
        if let Some(limit) = no_rise.filter(|_| range.high.steps >= found.grid.old) {
            range.high = Bound { steps: found.grid.old, limit };
        }
        // The drift that rounding is allowed is no feed to spend.
        if found.turns == Turns::Feed
            && range.high.steps > found.grid.old
            && found.grid.ratio(range.high.steps) <= 1.0 + FEED_DRIFT + 1e-9
        {
            range.high.steps = found.grid.old;
        }
        self.panel.bring_inside(knob, &mut range);
        // A thinner chip rubs, and does not break: feed falls only to come inside a limit.
        if found.turns == Turns::Feed {
            range.floor(found.grid.old, Reason::ChipLoad);
        }
        range
    }

    fn improve(&mut self, knob: usize) {
        let (mut range, grid) = (self.range(knob), self.panel.knobs[knob].grid);
        let score = |steps: i64| self.score(knob, steps);
        let mut best = least(range.low.steps, range.high.steps, score);
        if range.contains(grid.old) && score(grid.old) * (1.0 - self.worth_moving) <= score(best) {
            best = grid.old;
        }
        let nudge = (grid.old / 50).max(1);
        let pulls = |beyond: i64| beyond > 0 && score(beyond) < score(best) * (1.0 - 1e-6);
        let is_feed = self.panel.knobs[knob].turns == Turns::Feed;
        let is_at = |bound: i64| best == bound || best == grid.old && grid.is_too_near(bound);
        let limit = match () {
            _ if is_at(range.high.steps) && (range.high.steps < grid.old || pulls(best + nudge)) => {
                Some(range.high.limit)
            }
            _ if is_at(range.low.steps) && !is_feed && pulls(best - nudge) => Some(range.low.limit),
            _ => None,
        };
        if is_feed && best < grid.old {
            // Coming inside by less than 1% means going a little further.
            range.low.steps = range.low.steps.min(self.panel.range(knob).low.steps);
        }
        self.settle(knob, best, &range, limit);
    }

    /// Rule 9: the higher speed that the law favours is given as advice.
    fn advise(&mut self, knob: usize) {
        if self.panel.knobs[knob].limit() != Some(Reason::Knee) {
            return;
        }
        let (grid, word) = (self.panel.knobs[knob].grid, self.panel.knobs[knob].word);
        let most = self.panel.change_bounds(knob).high.steps;
        let best = least(grid.old, most, |steps| self.score(knob, steps));
        let speed = self.panel.dials[word].grid;
        let advised = speed.nearest(grid.ratio(best));
        self.panel.knobs[knob].outcome =
            Some(if advised == speed.old { Reason::Best } else { Reason::Advice(Advised::new(speed.value(advised))) });
    }
}

/// The steps from `low` to `high` with the least score.
pub(super) fn least(mut low: i64, mut high: i64, score: impl Fn(i64) -> f64) -> i64 {
    let mut samples = SAMPLES;
    while low < high {
        let stride = (high - low + samples - 1) / samples;
        let tried = (low..high).step_by(stride as usize).chain([high]).map(|steps| (score(steps), steps));
        let best = tried.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(low, |(_, steps)| steps);
        (low, high, samples) = (low.max(best - stride + 1), high.min(best + stride - 1), 4);
    }
    low
}
