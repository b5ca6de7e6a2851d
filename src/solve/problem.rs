//! What the solver chooses: the factors of a program, the words that each scales, and the moves that each affects.

use std::collections::BTreeSet;

use super::blocks::BlockFeeds;
use super::sets;
use crate::control::{MoveKind, Regime};
use crate::cuts::{Grid, LONG_PROGRAM};
use crate::reason::Reason;
use crate::rules::{Rules, cannot_adapt, may_lag_a_rise, must_follow, takes_feed_rise};
use crate::study::{Row, Study};
use crate::syntax::{WordId, WordMap};

/// With more F words than this, those whose chip cannot change get no factor of their own.
const MANY_FEEDS: usize = 500;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Scales {
    Speed,
    Feed,
    /// It caps the rises in metal that are made block by block under one S.
    Blocks,
}

/// New over old, for an S with the words tied to it, or for the chip of one F.
#[derive(Debug, Clone)]
pub(super) struct Factor {
    pub scales: Scales,
    /// Its first word; an S if it has one.
    pub word: WordId,
    /// That of its coarsest word, so that the others can follow closely.
    pub grid: Grid,
    pub steps: i64,
    /// Indices into [`Problem::rows`].
    pub rows: Vec<u32>,
    /// Why it may not be changed at all.
    pub stays: Option<Reason>,
    /// Why it stands where it does.
    pub outcome: Option<Reason>,
}

impl Factor {
    pub fn new(scales: Scales, word: WordId, grid: Grid) -> Self {
        Self { scales, word, grid, steps: grid.old, rows: Vec::new(), stays: None, outcome: None }
    }

    pub fn is_changed(&self) -> bool {
        self.steps != self.grid.old
    }

    pub fn limit(&self) -> Option<Reason> {
        self.outcome.filter(|reason| !matches!(reason, Reason::Best | Reason::NotSpent | Reason::Advice(_)))
    }
}

/// A word that may change, and the factors whose product scales it.
#[derive(Debug, Clone, Copy)]
pub(super) struct FreeWord {
    pub grid: Grid,
    pub speed_factor: Option<usize>,
    pub feed_factor: Option<usize>,
    /// It is an F of fast links alone, which follows its S down and not up.
    pub lags_a_rise: bool,
}

/// A program made ready to solve.
pub(crate) struct Problem<'a> {
    pub(super) study: &'a Study<'a>,
    pub(super) rules: &'a Rules<'a>,
    /// The leaders of the words that were edited by hand.
    pinned: BTreeSet<WordId>,
    pub(super) rows: Vec<Row<'a>>,
    /// Speed factors first.
    pub(super) factors: Vec<Factor>,
    pub(super) free_words: WordMap<FreeWord>,
    pub(super) blocks: BlockFeeds,
    /// For each row whose blocks may rise in metal, the factor that caps them.
    pub(super) caps: Vec<Option<usize>>,
    /// Whether a cut that is past a limit as posted is brought inside it.
    pub(super) mends_limits: bool,
}

impl<'a> Problem<'a> {
    /// `pinned` words were edited by hand and stay as they stand.
    pub fn new(study: &'a Study<'a>, rules: &'a Rules<'a>, pinned: &BTreeSet<WordId>) -> Self {
        let mut problem = Self {
            study,
            rules,
            pinned: pinned.iter().map(|word| study.groups.leader(*word)).collect(),
            rows: study.rows().collect(),
            factors: Vec::new(),
            free_words: WordMap::default(),
            blocks: BlockFeeds::default(),
            caps: Vec::new(),
            mends_limits: true,
        };
        let has_own_feed = |row: &Row<'_>| rules.adapts_feed() && row.motion.kind == MoveKind::Feed;
        for row in problem.rows.iter().filter(|row| row.is_evidence() || must_follow(row) || has_own_feed(row)) {
            for word in row.words() {
                if problem.free_words.get(word).is_none()
                    && problem.own_reason(word).is_none()
                    && let Some(grid) =
                        Grid::of(&study.reading.document, word, row.motion.feed.mode, row.motion.feed.in_inches)
                {
                    problem
                        .free_words
                        .or_insert(word, FreeWord { grid, speed_factor: None, feed_factor: None, lags_a_rise: true });
                }
                if let Some(free_word) = problem.free_words.get_mut(word) {
                    free_word.lags_a_rise &= row.motion.feed.word == Some(word) && may_lag_a_rise(row);
                }
            }
        }
        for tied in tied_leaders(study) {
            problem.add_speed_factor(&tied);
        }
        problem.add_feed_factors();
        for at in 0..problem.rows.len() {
            for factor in problem.factors_at(&problem.rows[at]) {
                problem.factors[factor].rows.push(at as u32);
            }
        }
        for at in 0..problem.factors.len() {
            if !problem.rows_of(at).any(Row::is_evidence) {
                problem.factors[at].stays = Some(Reason::NoCutting);
            }
        }
        if rules.adapts_feed() {
            problem.add_block_feeds();
        }
        problem
    }

    /// If so, the search takes coarser steps.
    pub(super) fn is_very_long(&self) -> bool {
        self.study.reading.document.block_count() > LONG_PROGRAM
    }

    /// Why a word stays whatever the others do.
    pub fn own_reason(&self, word: WordId) -> Option<Reason> {
        if self.pinned.contains(&self.study.groups.leader(word)) {
            Some(Reason::HandEdited)
        } else {
            self.rules.fixed(word)
        }
    }

    fn add_feed_factors(&mut self) {
        let mut feeds: Vec<WordId> = self
            .free_words
            .iter()
            .map(|(word, _)| word)
            .filter(|word| self.study.reading.document.letter(*word) == b'F')
            .collect();
        if (feeds.len() > MANY_FEEDS || self.is_very_long()) && !self.rules.lets_feed_fall() {
            let can_change = |row: &&Row<'_>| {
                let rises_by_block = self.rules.adapts_feed() && cannot_adapt(row).is_none();
                row.tool.states_a_feed()
                    || has_feed_rise(row) && !rises_by_block
                    || self.rules.excesses(row, &row.posted()).next().is_some()
            };
            let mut free = WordMap::default();
            self.rows
                .iter()
                .filter(can_change)
                .filter_map(|row| row.motion.feed.word)
                .for_each(|word| _ = free.or_insert(word, ()));
            feeds.retain(|word| free.get(*word).is_some());
        }
        for word in feeds {
            if let Some(free_word) = self.free_words.get_mut(word) {
                free_word.feed_factor = Some(self.factors.len());
                self.factors.push(Factor::new(Scales::Feed, word, free_word.grid));
            }
        }
    }

    fn add_speed_factor(&mut self, group: &[WordId]) {
        let document = &self.study.reading.document;
        let (free, held): (Vec<WordId>, Vec<WordId>) =
            group.iter().partition(|word| self.free_words.get(**word).is_some());
        let Some(grid) = free.iter().map(|word| self.free_words[*word].grid).min_by_key(|grid| grid.old) else {
            return;
        };
        let first = free.iter().find(|word| document.letter(**word) == b'S').unwrap_or(&free[0]);
        let stays = held.first().map(|word| Reason::TiedTo(document.line_of(*word)));
        for word in &free {
            self.free_words
                .get_mut(*word)
                .into_iter()
                .for_each(|free_word| free_word.speed_factor = Some(self.factors.len()));
        }
        self.factors.push(Factor { stays, ..Factor::new(Scales::Speed, *first, grid) });
    }

    /// The factors of the words of a move, each once.
    pub fn factors_at(&self, row: &Row<'_>) -> impl Iterator<Item = usize> + use<> {
        let free_word = |word: Option<WordId>| self.free_words.get(word?);
        let (speed, feed) = (free_word(row.motion.modal.speed.word), free_word(row.motion.feed.word));
        let own = speed.and_then(|free_word| free_word.speed_factor);
        let followed = feed.and_then(|free_word| free_word.speed_factor).filter(|factor| Some(*factor) != own);
        [own, followed, feed.and_then(|free_word| free_word.feed_factor)].into_iter().flatten()
    }

    pub fn rows_of(&self, factor: usize) -> impl Iterator<Item = &Row<'a>> {
        self.factors[factor].rows.iter().map(|at| &self.rows[*at as usize])
    }

    /// Whether it scales feeds, and something says how far some of its cuts may be fed.
    pub fn has_feed_to_spare(&self, factor: usize) -> bool {
        match self.factors[factor].scales {
            Scales::Speed => false,
            Scales::Feed => self.rows_of(factor).any(|row| row.tool.states_a_feed() || has_feed_rise(row)),
            Scales::Blocks => true,
        }
    }

    /// With one factor tried at other steps.
    pub(super) fn factor_ratio(&self, at: usize, trial: Option<(usize, i64)>) -> f64 {
        let factor = &self.factors[at];
        factor.grid.ratio(trial.filter(|(tried, _)| *tried == at).map_or(factor.steps, |(_, steps)| steps))
    }

    pub(super) fn intended_ratio(&self, free_word: &FreeWord) -> f64 {
        self.ratio_with(free_word, None)
    }

    fn ratio_with(&self, free_word: &FreeWord, trial: Option<(usize, i64)>) -> f64 {
        let ratio = |at: usize| self.factor_ratio(at, trial);
        let most = if free_word.lags_a_rise { 1.0 } else { f64::INFINITY };
        free_word.speed_factor.map_or(1.0, ratio).min(most) * free_word.feed_factor.map_or(1.0, ratio)
    }

    /// A move's regime with one factor tried at other steps. Words that follow a factor are not yet rounded.
    pub fn regime(&self, row: &Row<'_>, trial: Option<(usize, i64)>) -> Regime {
        row.motion
            .regime()
            .scaled(|word| self.free_words.get(word).map_or(1.0, |free_word| self.ratio_with(free_word, trial)))
    }

    /// As `regime`, with every word as it would be written.
    pub fn written_regime(&self, row: &Row<'_>, trial: Option<(usize, i64)>) -> Regime {
        let ratio =
            |free_word: &FreeWord| free_word.grid.ratio(free_word.grid.nearest(self.ratio_with(free_word, trial)));
        row.posted().scaled(|word| self.free_words.get(word).map_or(1.0, ratio))
    }

    /// The grid of any word that may change, and its steps as it would be written.
    pub(super) fn written(&self, word: WordId) -> Option<(Grid, i64)> {
        let leader = self.study.groups.leader(word);
        let free_word = self.free_words.get(leader)?;
        let steps = free_word.grid.nearest(self.intended_ratio(free_word));
        if !self.study.groups.is_uneven(leader) {
            return Some((free_word.grid, steps));
        }
        Some(free_word.grid.follower(steps, self.study.reading.document.word(word).number()?))
    }

    /// The factors that may be changed, in sets that share no move with one another.
    pub fn clusters(&self) -> Vec<Vec<usize>> {
        let links = self.rows.iter().enumerate().flat_map(|(at, row)| {
            let all = || self.factors_at(row).chain(self.caps.get(at).copied().flatten());
            let free = || all().filter(|factor| self.factors[*factor].stays.is_none());
            free().next().into_iter().cycle().zip(free()).map(<[usize; 2]>::from)
        });
        sets::joined(self.factors.len(), links)
    }
}

fn has_feed_rise(row: &Row<'_>) -> bool {
    row.job.most_feed_ratio() > 1.0 && takes_feed_rise(row) && row.cuts() && !row.cut.finishing
}

/// Each S word with all the words that per-minute feed ties to it.
pub(crate) fn tied_words(study: &Study<'_>) -> Vec<Vec<WordId>> {
    let mut sets = tied_leaders(study);
    let mut set_of = WordMap::default();
    for (at, set) in sets.iter_mut().enumerate() {
        for leader in set.drain(..) {
            set_of.or_insert(leader, at);
        }
    }
    for word in (0..study.reading.document.word_count() as u32).map(WordId) {
        if let Some(at) = set_of.get(study.groups.leader(word)) {
            sets[*at].push(word);
        }
    }
    sets
}

fn tied_leaders(study: &Study<'_>) -> Vec<Vec<WordId>> {
    let links = study.rows().filter_map(|row| {
        let speed = row.motion.modal.speed.word?;
        let feed = if must_follow(&row) { row.motion.feed.word } else { None };
        Some([speed, feed.unwrap_or(speed)].map(|word| word.0 as usize))
    });
    let size = study.reading.document.word_count();
    let words = |group: Vec<usize>| group.into_iter().map(|word| WordId(word as u32)).collect();
    sets::joined(size, links).into_iter().map(words).collect()
}
