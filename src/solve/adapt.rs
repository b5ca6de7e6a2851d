//! Block-by-block feeds within a problem: their levels at its present speeds, and the F words that they come to.
//!
//! The solver weighs them with the speeds. The air feed is always taken. Each tool's rises in metal share a factor,
//! which caps them.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::blocks::BlockFeeds;
use super::level::{Allowance, Ladder, Level};
use super::plan::{Addition, Plan, Verdict};
use super::problem::{Factor, Problem, Scales};
use super::stretch::{End, FedBlock, Stretch, Stretches};
use crate::control::{MoveKind, Regime};
use crate::cuts::Grid;
use crate::reason::Reason;
use crate::rules::speed_ratio;
use crate::study::Row;

/// The steps of a cap on the rises in metal.
const CAP: Grid = Grid { old: 1000, decimals: 3 };

/// What a row's words come to: its S over the posted one, and the most that its chip may grow.
#[derive(Clone, Copy)]
struct Setting {
    speed: f64,
    most_chip: f64,
}

impl<'a> Problem<'a> {
    pub(super) fn add_block_feeds(&mut self) {
        self.blocks = BlockFeeds::new(Stretches::of(self.study));
        self.fit_blocks();
        let mut places = BTreeMap::new();
        self.caps = vec![None; self.rows.len()];
        for (at, row) in self.rows.iter().enumerate().filter(|(at, _)| self.blocks.allowances[*at].chip > 1.0) {
            let Some(word) = row.motion.feed.word else { continue };
            let factor = *places.entry((row.key(), row.motion.modal.speed.word)).or_insert_with(|| {
                self.factors.push(Factor::new(Scales::Blocks, word, CAP));
                self.factors.len() - 1
            });
            self.factors[factor].rows.push(at as u32);
            self.caps[at] = Some(factor);
        }
    }

    /// Fits the levels to the present speeds, and says whether any has changed. No rise grows by it.
    pub(super) fn fit_blocks(&mut self) -> bool {
        if !self.rules.adapts_feed() {
            return false;
        }
        let (study, bounds) = (self.study, &self.study.shop.machine.change.feed);
        let ladder =
            Ladder::new(self.rules, [*bounds.start(), *bounds.end()], study.job.most_feed_ratio(), self.mends_limits);
        let allowance = |(at, row): (usize, &Row<'_>)| {
            let mut found = match row.motion.feed.word {
                Some(word) if row.motion.kind == MoveKind::Feed && self.free_words.get(word).is_some() => {
                    ladder.allowance(row, self.written_regime(row, None))
                }
                Some(word) => Allowance::none(self.own_reason(word).unwrap_or(Reason::NotPlain)),
                None => Allowance::none(Reason::NotPlain),
            };
            if let Some(earlier) = self.blocks.allowances.get(at) {
                (found.chip, found.air) = (found.chip.min(earlier.chip.max(1.0)), found.air.min(earlier.air));
            }
            found
        };
        let allowances: Vec<Allowance> = self.rows.par_iter().enumerate().with_min_len(256).map(allowance).collect();
        let ratios = |allowed: &Allowance| (allowed.chip, allowed.air);
        let has_changed = !allowances.iter().map(ratios).eq(self.blocks.allowances.iter().map(ratios));
        if has_changed {
            self.blocks.set_levels(allowances, &self.rows, &ladder.rises);
        } else {
            self.blocks.allowances = allowances;
        }
        has_changed
    }

    /// Lets every rise in metal be made that the rules allow.
    pub(super) fn lift_cap(&mut self, factor: usize) {
        let steps = self.change_bounds(factor).high.steps;
        (self.factors[factor].steps, self.factors[factor].stays) = (steps, Some(Reason::ChangeFeed));
    }

    /// The factor that caps a row's blocks at `level`.
    pub(super) fn cap_at(&self, row: usize, level: Level) -> Option<usize> {
        if matches!(level, Level::Chip(_)) && level.ratio() > 1.0 { self.caps[row] } else { None }
    }

    fn most_chip(&self, row: usize, trial: Option<(usize, i64)>) -> f64 {
        self.caps.get(row).copied().flatten().map_or(1.0, |factor| self.factor_ratio(factor, trial))
    }

    /// As `regime`, for the part of a row that runs at `level`.
    pub(super) fn regime_at(&self, row: usize, level: Level, trial: Option<(usize, i64)>) -> Regime {
        level.regime(&self.rows[row], self.regime(&self.rows[row], trial), self.most_chip(row, trial))
    }

    /// As `written_regime`, for the part of a row that runs at `level`.
    pub(super) fn written_regime_at(&self, at: usize, level: Level, trial: Option<(usize, i64)>) -> Regime {
        let (row, by_words) = (&self.rows[at], self.written_regime(&self.rows[at], trial));
        let regime = level.regime(row, by_words, self.most_chip(at, trial));
        let grid = row.motion.feed.word.and_then(|word| self.free_words.get(word)).map(|free_word| free_word.grid);
        match (grid, regime.feed.value.zip(row.motion.feed.value)) {
            (Some(grid), Some((new, old))) if regime != by_words => {
                let feed = row.posted().feed_times(grid.ratio(grid.at_most(new / old))).feed;
                if (feed.value < by_words.feed.value) == (level.ratio() < 1.0) {
                    Regime { feed, ..regime }
                } else {
                    by_words
                }
            }
            _ => regime,
        }
    }

    /// Whether the blocks of a row all slow down far enough to bring it inside its limits.
    pub(super) fn is_mended_by_blocks(&self, at: usize) -> bool {
        let (row, is_slowed) = (&self.rows[at], |level: Level| level.ratio() < 1.0);
        self.blocks.shares_of(at).all(|share| {
            is_slowed(share.level)
                && self.rules.excesses(row, &share.level.regime(row, row.posted(), 1.0)).next().is_none()
        })
    }

    fn settings(&self) -> Vec<Setting> {
        let setting = |(at, row): (usize, &Row<'_>)| Setting {
            speed: speed_ratio(row, &self.written_regime(row, None)),
            most_chip: self.most_chip(at, None),
        };
        self.rows.iter().enumerate().map(setting).collect()
    }

    /// The steps of its word's grid at which a block runs, unless they are those of the word.
    fn steps_of(&self, block: &FedBlock, settings: &[Setting]) -> Option<(Grid, i64)> {
        if block.level == Level::Programmed {
            return None;
        }
        let (mut ratio, mut least) = (f64::INFINITY, 0.0_f64);
        for made in self.blocks.stretches.moves_of(block) {
            let Setting { speed, most_chip } = settings[made.row as usize];
            let is_timed = self.rows[made.row as usize].motion.feed.is_timed();
            ratio = ratio.min(block.level.on_feed(is_timed, speed, most_chip)?);
            least = least.max(self.study.shop.machine.change.feed.start() * if is_timed { speed } else { 1.0 });
        }
        let (grid, by_word) = self.written(block.word)?;
        let steps = grid.at_most(ratio);
        if block.level.ratio() < 1.0 {
            Some((grid, steps.max(grid.at_least(least)))).filter(|(_, steps)| *steps < by_word)
        } else {
            (steps > by_word).then_some((grid, steps))
        }
    }

    /// For each block of the program that has a feed of its own: that over the posted one. Else it is 0.
    pub(super) fn block_ratios(&self) -> Vec<f64> {
        if self.blocks.is_empty() {
            return Vec::new();
        }
        let (settings, mut ratios) = (self.settings(), vec![0.0; self.study.reading.document.block_count()]);
        for block in &self.blocks.stretches.blocks {
            if let Some((grid, steps)) = self.steps_of(block, &settings) {
                ratios[block.index as usize] = grid.ratio(steps);
            }
        }
        ratios
    }

    /// Changes and adds the F words that give each block its feed.
    pub(super) fn write_block_feeds(&self, plan: &mut Plan) {
        let settings = self.settings();
        for stretch in &self.blocks.stretches.list {
            self.write_stretch(stretch, &settings, plan);
        }
    }

    fn write_stretch(&self, stretch: &Stretch, settings: &[Setting], plan: &mut Plan) {
        let add = |plan: &mut Plan, block: u32, like, own: Option<(Grid, i64)>, limit| {
            if let Some((grid, steps)) = own.or_else(|| self.written(like)) {
                let (value, decimals) = (grid.value(steps), grid.decimals);
                plan.additions.push(Addition { block: block as usize, like, value, decimals, limit });
            }
        };
        // The word in force, and the feed that has taken its place.
        let mut in_force = None;
        for block in &self.blocks.stretches.blocks[stretch.blocks.clone()] {
            let own = self.steps_of(block, settings);
            let limit = own.map(|_| self.limit_on(block, settings));
            let so_far = in_force.filter(|(word, _)| *word == block.word).map(|(_, feed)| feed);
            match (block.has_own, own) {
                (true, Some((grid, steps))) if steps == grid.old => plan.set(block.word, Verdict::Keep(Reason::Best)),
                (true, Some((grid, steps))) => {
                    plan.set(block.word, Verdict::Change { value: grid.value(steps), decimals: grid.decimals, limit })
                }
                (false, _) if own != so_far || block.is_target && own.is_some() => {
                    add(plan, block.index, block.word, own, limit)
                }
                _ => {}
            }
            in_force = own.map(|feed| (block.word, feed));
        }
        if let (Some((word, _)), End::Rapid(block)) = (in_force, stretch.end) {
            add(plan, block, word, None, None);
        }
    }

    /// What allows a block no more.
    fn limit_on(&self, block: &FedBlock, settings: &[Setting]) -> Reason {
        let (allowed, row) = (self.blocks.allowance_of(block), self.blocks.stretches.moves_of(block)[0].row as usize);
        match block.level {
            Level::Chip(ratio) if ratio.value() > settings[row].most_chip => {
                self.caps[row].and_then(|factor| self.factors[factor].outcome).unwrap_or(Reason::Best)
            }
            level if level.ratio() == allowed.best() => allowed.limit,
            _ if self.rows[row].cuts() || allowed.air > 1.0 => Reason::ShortRun,
            _ => Reason::NearMetal,
        }
    }
}
