//! The knobs of a program, the words that each turns, and the moves that each affects.

use super::grid::Grid;
use super::sets::Sets;

use crate::control::Regime;
use crate::reason::Reason;
use crate::rules::{Rules, may_lag_a_rise, must_follow};
use crate::study::{Site, Study};
use crate::syntax::{WordId, WordMap};

/// With more F words than this, those whose chip cannot change get no knob of their own.
const MANY_FEEDS: usize = 500;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Turns {
    Speed,
    Feed,
}

#[derive(Debug, Clone)]
pub(super) struct Knob {
    pub turns: Turns,
    /// Its first word; an S if it has one.
    pub word: WordId,
    /// That of its coarsest word, so that the others can follow closely.
    pub grid: Grid,
    pub steps: i64,
    /// Indices into [`Panel::sites`].
    pub sites: Vec<u32>,
    /// Why it may not be turned at all.
    pub stays: Option<Reason>,
    /// Why it stands where it does.
    pub outcome: Option<Reason>,
}

impl Knob {
    pub fn is_turned(&self) -> bool {
        self.steps != self.grid.old
    }

    pub fn limit(&self) -> Option<Reason> {
        self.outcome.filter(|reason| !matches!(reason, Reason::Best | Reason::NotSpent | Reason::Advice(_)))
    }
}

/// A word that may change, and the knobs whose product scales it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Dial {
    pub grid: Grid,
    pub speed_knob: Option<usize>,
    pub feed_knob: Option<usize>,
    /// It is an F of fast links alone, which follows its S down and not up.
    pub lags_a_rise: bool,
}

pub(super) struct Panel<'a> {
    pub study: &'a Study<'a>,
    pub rules: &'a Rules<'a>,
    pub sites: Vec<Site<'a>>,
    /// Speed knobs first.
    pub knobs: Vec<Knob>,
    pub dials: WordMap<Dial>,
}

impl<'a> Panel<'a> {
    pub fn new(study: &'a Study<'a>, rules: &'a Rules<'a>, own_reason: impl Fn(WordId) -> Option<Reason>) -> Self {
        let mut panel =
            Self { study, rules, sites: study.sites().collect(), knobs: Vec::new(), dials: WordMap::default() };
        for site in panel.sites.iter().filter(|site| site.is_evidence() || must_follow(site)) {
            for word in site.words() {
                if panel.dials.get(word).is_none()
                    && own_reason(word).is_none()
                    && let Some(grid) = Grid::of(&study.reading.document, word, &site.step.regime())
                {
                    panel.dials.or_insert(word, Dial { grid, speed_knob: None, feed_knob: None, lags_a_rise: true });
                }
                if let Some(dial) = panel.dials.get_mut(word) {
                    dial.lags_a_rise &= site.step.feed.word == Some(word) && may_lag_a_rise(site);
                }
            }
        }
        tied_words(study).iter().for_each(|group| panel.add_speed_knob(group));
        panel.add_feed_knobs();
        for at in 0..panel.sites.len() {
            for knob in panel.knobs_at(&panel.sites[at]) {
                panel.knobs[knob].sites.push(at as u32);
            }
        }
        for at in 0..panel.knobs.len() {
            if !panel.sites_of(at).any(Site::is_evidence) {
                panel.knobs[at].stays = Some(Reason::NoCutting);
            }
        }
        panel
    }

    fn add_feed_knobs(&mut self) {
        let mut feeds: Vec<WordId> = self
            .dials
            .iter()
            .map(|(word, _)| word)
            .filter(|word| self.study.reading.document.word(*word).letter == b'F')
            .collect();
        if feeds.len() > MANY_FEEDS && !self.rules.lets_feed_fall() {
            let can_change = |site: &&Site<'_>| {
                site.tool.states_a_feed() || self.rules.excesses(site, &site.step.regime()).next().is_some()
            };
            let mut free = WordMap::default();
            self.sites
                .iter()
                .filter(can_change)
                .filter_map(|site| site.step.feed.word)
                .for_each(|word| _ = free.or_insert(word, ()));
            feeds.retain(|word| free.get(*word).is_some());
        }
        for word in feeds {
            if let Some(dial) = self.dials.get_mut(word) {
                dial.feed_knob = Some(self.knobs.len());
                self.knobs.push(knob(Turns::Feed, word, dial.grid));
            }
        }
    }

    fn add_speed_knob(&mut self, group: &[WordId]) {
        let document = &self.study.reading.document;
        let (free, held): (Vec<WordId>, Vec<WordId>) = group.iter().partition(|word| self.dials.get(**word).is_some());
        let Some(grid) = free.iter().map(|word| self.dials[*word].grid).min_by_key(|grid| grid.old) else { return };
        let first = free.iter().find(|word| document.word(**word).letter == b'S').unwrap_or(&free[0]);
        let stays = held.first().map(|word| Reason::TiedTo(document.block_of(*word).line));
        for word in &free {
            self.dials.get_mut(*word).into_iter().for_each(|dial| dial.speed_knob = Some(self.knobs.len()));
        }
        self.knobs.push(Knob { stays, ..knob(Turns::Speed, *first, grid) });
    }

    /// The knobs that bear on a move, each once.
    pub fn knobs_at(&self, site: &Site<'_>) -> impl Iterator<Item = usize> + use<> {
        let dial = |word: Option<WordId>| self.dials.get(word?);
        let (speed, feed) = (dial(site.step.modal.speed.word), dial(site.step.feed.word));
        let own = speed.and_then(|dial| dial.speed_knob);
        let followed = feed.and_then(|dial| dial.speed_knob).filter(|knob| Some(*knob) != own);
        [own, followed, feed.and_then(|dial| dial.feed_knob)].into_iter().flatten()
    }

    pub fn sites_of(&self, knob: usize) -> impl Iterator<Item = &Site<'a>> {
        self.knobs[knob].sites.iter().map(|at| &self.sites[*at as usize])
    }

    /// Whether it is a feed knob, and the job says how far some of its cuts may be fed.
    pub fn has_feed_to_spare(&self, knob: usize) -> bool {
        self.knobs[knob].turns == Turns::Feed && self.sites_of(knob).any(|site| site.tool.states_a_feed())
    }

    pub fn knobs_turned(&self, dial: &Dial) -> bool {
        [dial.speed_knob, dial.feed_knob].into_iter().flatten().any(|knob| self.knobs[knob].is_turned())
    }

    pub fn intended_ratio(&self, dial: &Dial) -> f64 {
        self.ratio_with(dial, None)
    }

    fn ratio_with(&self, dial: &Dial, trial: Option<(usize, i64)>) -> f64 {
        let ratio = |at: usize| {
            let knob = &self.knobs[at];
            knob.grid.ratio(trial.filter(|(tried, _)| *tried == at).map_or(knob.steps, |(_, steps)| steps))
        };
        let most = if dial.lags_a_rise { 1.0 } else { f64::INFINITY };
        dial.speed_knob.map_or(1.0, ratio).min(most) * dial.feed_knob.map_or(1.0, ratio)
    }

    /// A move's regime with one knob tried at other steps. Words that follow a knob are not yet rounded.
    pub fn regime(&self, site: &Site<'_>, trial: Option<(usize, i64)>) -> Regime {
        site.step.regime().scaled(|word| self.dials.get(word).map_or(1.0, |dial| self.ratio_with(dial, trial)))
    }

    /// As `regime`, with every word as it would be written.
    pub fn written_regime(&self, site: &Site<'_>, trial: Option<(usize, i64)>) -> Regime {
        let ratio = |dial: &Dial| dial.grid.ratio(dial.grid.nearest(self.ratio_with(dial, trial)));
        site.step.regime().scaled(|word| self.dials.get(word).map_or(1.0, ratio))
    }

    /// The knobs that may be turned, in sets that share no move with one another.
    pub fn clusters(&self) -> Vec<Vec<usize>> {
        let mut sets = Sets::default();
        for site in &self.sites {
            let mut free = self.knobs_at(site).filter(|knob| self.knobs[*knob].stays.is_none());
            if let Some(first) = free.next() {
                sets.join(first, first);
                free.for_each(|other| sets.join(first, other));
            }
        }
        sets.into_groups()
    }
}

fn knob(turns: Turns, word: WordId, grid: Grid) -> Knob {
    Knob { turns, word, grid, steps: grid.old, sites: Vec::new(), stays: None, outcome: None }
}

/// Each S word with all the words that per-minute feed ties to it.
pub(crate) fn tied_words(study: &Study<'_>) -> Vec<Vec<WordId>> {
    let mut sets = Sets::default();
    for site in study.sites() {
        let regime = &site.step.regime();
        let Some(speed) = regime.speed.word else { continue };
        let follows = must_follow(&site);
        sets.join(speed.0 as usize, regime.feed.word.filter(|_| follows).unwrap_or(speed).0 as usize);
    }
    sets.into_groups().into_iter().map(|group| group.into_iter().map(|word| WordId(word as u32)).collect()).collect()
}
