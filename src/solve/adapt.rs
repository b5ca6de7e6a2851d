//! `--adapt-feed`: a feed for each block, slower where the cut is past a limit and faster where it is light or in air.

use std::collections::BTreeMap;

use super::plan::{Addition, Plan, Verdict};
use super::problem::Problem;
use super::stretch::{self, PlainBlock};
use crate::config::ToolKey;
use crate::control::Regime;
use crate::cuts::Grid;
use crate::reason::Reason;
use crate::rules::FEED_DRIFT;
use crate::stock::Contact;
use crate::study::Row;
use crate::syntax::WordId;

/// Of the five levels, this one is the programmed feed.
const NOMINAL: usize = 2;
/// What the program does over all but this share of a path is what it means to do.
const EXCEPTIONS: f64 = 0.1;
/// A shorter rise, in mm, is over before the axes have reached it.
const SHORTEST_RISE: f64 = 5.0;

/// The most that a tool takes as posted at one programmed feed, exceptions aside.
struct PostedLoad {
    most_area: f64,
    most_chip: f64,
}

struct Adapter<'p, 'a> {
    problem: &'p Problem<'a>,
    posted_loads: BTreeMap<(ToolKey, u64), PostedLoad>,
    levels: [f64; 5],
}

fn tool_and_feed(row: &Row<'_>) -> (ToolKey, u64) {
    (row.key(), row.motion.feed.value.map_or(0, f64::to_bits))
}

pub(super) fn adapt(problem: &Problem<'_>, plan: &mut Plan) {
    let (low, high) = problem.study.shop.machine.change.feed.clone().into_inner();
    let adapter =
        Adapter { problem, posted_loads: posted_loads(problem), levels: [low, low.sqrt(), 1.0, high.sqrt(), high] };
    stretch::for_each(problem, |stretch| adapter.write(stretch, plan));
}

fn posted_loads(problem: &Problem<'_>) -> BTreeMap<(ToolKey, u64), PostedLoad> {
    let mut samples: BTreeMap<_, [Vec<(f64, f64)>; 2]> = BTreeMap::new();
    for row in problem.rows.iter().filter(|row| row.is_mill) {
        for (length, point) in row.stretches() {
            if let Some((cut, chip)) =
                point.engagement.filter(|cut| !cut.plunges).zip(row.chip_thickness(&row.posted(), point))
            {
                let [areas, chips] = samples.entry(tool_and_feed(row)).or_default();
                areas.push((cut.area, length));
                chips.push((chip, length));
            }
        }
    }
    let posted = |[mut areas, mut chips]: [Vec<(f64, f64)>; 2]| PostedLoad {
        most_area: quantile(&mut areas, 1.0 - EXCEPTIONS),
        most_chip: quantile(&mut chips, 1.0 - EXCEPTIONS),
    };
    samples.into_iter().map(|(key, samples)| (key, posted(samples))).collect()
}

/// Of values, each with its weight.
fn quantile(samples: &mut [(f64, f64)], share: f64) -> f64 {
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = share * samples.iter().map(|(_, weight)| weight).sum::<f64>();
    let found = samples.iter().find(|(_, weight)| {
        left -= weight;
        left <= 0.0
    });
    found.or(samples.last()).map_or(0.0, |(value, _)| *value)
}

impl Adapter<'_, '_> {
    /// How many times as fast a move could be fed.
    fn wanted(&self, row: &Row<'_>) -> f64 {
        let (Contact::Metal, Some(posted)) = (row.cut.contact, self.posted_loads.get(&tool_and_feed(row))) else {
            return if row.cut.contact == (Contact::Air { proven: true }) && !row.motion.descends() {
                f64::INFINITY
            } else {
                1.0
            };
        };
        let cuts = || {
            row.stretches()
                .filter_map(|(length, point)| Some((length, point, point.engagement.filter(|cut| !cut.plunges)?)))
        };
        let nominal = self.problem.written_regime(row, None);
        let chip = cuts().filter_map(|(_, point, _)| row.chip_thickness(&nominal, point)).fold(0.0, f64::max);
        let (length, heaviest) =
            (cuts().map(|(length, ..)| length).sum::<f64>(), cuts().map(|(.., cut)| cut.area).fold(0.0, f64::max));
        if length == 0.0 || row.cut.finishing {
            return 1.0;
        }
        match row.tool.max_chip {
            Some(stated) => (stated / chip).max(1.0),
            None => (posted.most_chip / chip).min(posted.most_area / heaviest).max(1.0),
        }
    }

    /// The level that a block asks for. It slows only past a limit, and no further than brings it inside.
    fn level(&self, block: &PlainBlock, word: WordId) -> usize {
        let is_overloaded = |level: usize| {
            block.rows(self.problem).any(|row| self.problem.rules.is_overloaded(row, &self.regime(row, word, level)))
        };
        if is_overloaded(NOMINAL) {
            return (0..NOMINAL).rfind(|level| !is_overloaded(*level)).unwrap_or(0);
        }
        let wanted = block.rows(self.problem).map(|row| self.wanted(row)).fold(f64::INFINITY, f64::min);
        self.levels.iter().rposition(|level| *level <= wanted * 1.01).unwrap_or(NOMINAL)
    }

    fn regime(&self, row: &Row<'_>, word: WordId, level: usize) -> Regime {
        let (grid, steps) = self.steps(word, level);
        let mut regime = self.problem.written_regime(row, None);
        regime.feed.value = row.motion.feed.value.map(|old| old * grid.ratio(steps));
        regime
    }

    /// The steps of a word's grid at a level.
    fn steps(&self, word: WordId, level: usize) -> (Grid, i64) {
        let free_word = &self.problem.free_words[self.problem.study.groups.leader(word)];
        let (grid, nominal) = self.problem.written(word).unwrap_or((free_word.grid, free_word.grid.old));
        // The bounds are on the feed per revolution as posted, and the S may have moved by a hair more or less.
        let exact = nominal as f64 * self.levels[level];
        let inwards = 1.0 + if self.problem.is_scaled(free_word) { FEED_DRIFT / 2.0 } else { 0.0 };
        (
            grid,
            match level.cmp(&NOMINAL) {
                std::cmp::Ordering::Less => ((exact * inwards - 1e-9).ceil() as i64).min(nominal),
                std::cmp::Ordering::Equal => nominal,
                std::cmp::Ordering::Greater => ((exact / inwards + 1e-9).floor() as i64).max(nominal),
            },
        )
    }

    fn objection(&self, block: &PlainBlock, word: WordId, level: usize) -> Option<Reason> {
        let (grid, steps) = self.steps(word, level);
        // A word that ends up where it began would carry no note, and look written in by hand.
        if level != NOMINAL && (steps == grid.old || grid.is_too_near(steps)) {
            return Some(Reason::ChangeFeed);
        }
        block.rows(self.problem).find_map(|row| {
            let regime = self.regime(row, word, level);
            let is_unfounded = level > NOMINAL && row.is_unverified(&regime);
            self.problem.rules.objection(row, &regime).or(is_unfounded.then_some(Reason::Unverified))
        })
    }

    /// The level nearest to `level`, on the way to the programmed feed, that the rules allow.
    fn allowed(&self, block: &PlainBlock, word: WordId, mut level: usize) -> (usize, Option<Reason>) {
        let mut limit = None;
        while level != NOMINAL
            && let Some(found) = self.objection(block, word, level)
        {
            (level, limit) = (if level > NOMINAL { level - 1 } else { level + 1 }, Some(found));
        }
        (level, limit)
    }

    fn write(&self, stretch: &[PlainBlock], plan: &mut Plan) {
        let fed: Vec<(&PlainBlock, WordId)> =
            stretch.iter().filter_map(|block| Some((block, block.in_force?))).collect();
        let level_of = |&(block, word): &(&PlainBlock, WordId)| self.allowed(block, word, self.level(block, word));
        let (mut levels, limits): (Vec<usize>, Vec<Option<Reason>>) = fed.iter().map(level_of).unzip();
        let lengths: Vec<f64> = fed.iter().map(|(block, _)| block.length()).collect();
        drop_short_rises(&mut levels, &lengths);

        // What follows the stretch must find the programmed feed: a last rapid restores it, or the last feed keeps it.
        let Some(&(last, last_word)) = fed.last() else { return };
        let after: Vec<&PlainBlock> = stretch.iter().filter(|block| block.index > last.index).collect();
        if let ([], Some(level)) = (after.as_slice(), levels.last_mut()) {
            *level = NOMINAL;
        }
        let mut set = |block: &PlainBlock, word: WordId, level: usize, limit: Option<Reason>, is_change: bool| {
            let (grid, steps) = self.steps(word, level);
            let (value, decimals) = (grid.value(steps), grid.decimals);
            match block.own {
                Some(own) if level != NOMINAL => plan.set(own, Verdict::Change { value, decimals, limit }),
                None if is_change => {
                    plan.additions.push(Addition { block: block.index, like: word, value, decimals, limit })
                }
                _ => {}
            }
        };
        let mut in_force = (fed[0].1, NOMINAL);
        for ((&(block, word), level), limit) in fed.iter().zip(levels).zip(limits) {
            let (level, _) = self.allowed(block, word, level);
            let so_far = if in_force.0 == word { in_force.1 } else { NOMINAL };
            set(block, word, level, limit, self.steps(word, level) != self.steps(word, so_far));
            in_force = (word, level);
        }
        if in_force.1 != NOMINAL && after.iter().all(|block| block.own.is_none()) {
            set(after[0], last_word, NOMINAL, None, true);
        }
    }
}

fn drop_short_rises(levels: &mut [usize], lengths: &[f64]) {
    for level in (NOMINAL + 1..=2 * NOMINAL).rev() {
        let mut start = 0;
        for run in levels.chunk_by_mut(|a, b| (*a >= level) == (*b >= level)) {
            let is_short = lengths[start..start + run.len()].iter().sum::<f64>() < SHORTEST_RISE;
            if run[0] >= level && is_short {
                run.fill(level - 1);
            }
            start += run.len();
        }
    }
}
