//! The cycle time and the wear of a problem as it stands, just as the budget will find them in the written program.

use std::collections::BTreeMap;

use super::problem::Problem;
use crate::config::ToolKey;
use crate::control::RunKind;
use crate::cuts::Clock;
use crate::syntax::WordId;

/// The share of an edge that each tool uses in each run.
pub(super) type Wear = BTreeMap<(usize, ToolKey), f64>;

impl Problem<'_> {
    /// The runs that are the main programs.
    pub(super) fn mains(&self) -> impl Iterator<Item = usize> + use<'_> {
        let runs = &self.study.reading.runs;
        (0..runs.len()).filter(|run| runs[*run].kind == RunKind::Primary)
    }

    pub(super) fn posted_cycle_min(&self, run: usize) -> f64 {
        self.study.table.cycles[run].minutes.known()
    }

    pub(super) fn cycle_min(&self, run: usize) -> f64 {
        if self.blocks.is_empty() && self.factors.iter().all(|factor| !factor.is_changed()) {
            return self.posted_cycle_min(run);
        }
        let (reading, of_blocks) = (&self.study.reading, self.block_ratios());
        let (mut clock, moves) = (Clock::new(&reading.runs[run].notes, reading.machine), 0..reading.runs[run].length());
        let ratio = |word: WordId| self.written(word).map_or(1.0, |(grid, steps)| grid.ratio(steps));
        reading.with_replay(run, moves.clone(), |replay| {
            replay.for_each(moves, |_, motion| {
                let mut regime = motion.regime().scaled(ratio);
                if let Some(&own) = of_blocks.get(motion.block as usize).filter(|own| **own > 0.0) {
                    regime.feed = motion.regime().feed_times(own).feed;
                }
                clock.add(motion, &regime);
            });
        });
        clock.stop().minutes.known()
    }

    pub(super) fn posted_wear(&self) -> Wear {
        self.sum_wear(|at| self.rows[at].life_used(&self.rows[at].posted()))
    }

    pub(super) fn wear(&self) -> Wear {
        self.sum_wear(|at| {
            let used = |level| self.rows[at].life_used(&self.written_regime_at(at, level, None));
            self.blocks.shares_of(at).map(|share| share.part * used(share.level)).sum()
        })
    }

    fn sum_wear(&self, of_row: impl Fn(usize) -> f64) -> Wear {
        let mut wear = Wear::new();
        for (at, row) in self.rows.iter().enumerate().filter(|(_, row)| row.cuts()) {
            *wear.entry((row.run, row.key())).or_default() += of_row(at);
        }
        wear
    }
}
