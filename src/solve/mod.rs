//! For each F and S word: a new value, or the reason to keep it.
//!
//! Words that must scale together share a factor: an S with the per-minute F words that follow it. An F has a factor
//! of its own for the chip. The rules bound each factor over all of its moves; the objective picks within the bounds.
//! Where feeds are set block by block, each block has a level besides, and the same search counts what those win.

mod adapt;
mod aim;
mod bins;
mod blocks;
mod exact;
mod goals;
mod held_back;
mod kt;
mod level;
mod meter;
mod objective;
mod plan;
mod prices;
mod problem;
mod range;
mod refine;
mod search;
mod sets;
mod smooth;
mod split;
mod stretch;
mod sure_gain;
mod trade_off;

pub(crate) use aim::Aim;
pub(crate) use held_back::HeldBack;
pub use objective::{Objective, Spend};
pub(crate) use plan::{Addition, Plan, Verdict};
use problem::{Factor, Scales};
pub(crate) use problem::{Problem, tied_words};
pub(crate) use split::{Split, may_have_splits};
pub(crate) use trade_off::TradeOff;

use crate::reason::Reason;
use crate::rules::must_follow;
use crate::study::Row;
use crate::syntax::WordId;

/// How often the solver starts again because its speeds have lowered the feeds of some blocks.
const MOST_FITS: usize = 3;
/// Room for the last bits of a cycle time, and for the rounding of a block's feed in a tool's wear.
const SAME_CYCLE: f64 = 1e-9;
const SAME_WEAR: f64 = 0.005;

impl Problem<'_> {
    pub fn solve(mut self, aim: &Aim) -> Plan {
        let posted = self.factors.clone();
        self.choose(aim, &posted);
        if !self.keeps_promises(aim) {
            // A cut that is past a limit may stay as it is, with a warning. A cycle may not grow past its cap.
            (self.mends_limits, self.factors) = (false, posted.clone());
            self.fit_blocks();
            self.choose(aim, &posted);
            if !self.keeps_promises(aim) {
                self.factors =
                    posted.into_iter().map(|factor| Factor { outcome: Some(Reason::CycleTime), ..factor }).collect();
                self.fit_blocks();
            }
        }
        let unchanged = self.blocks.unchanged(&self.rows);
        let of_blocks = self.reasons_of_words(&unchanged);
        for factor in 0..self.factors.len() {
            if self.is_stuck_above_top_rpm(factor) {
                self.factors[factor].outcome = Some(Reason::AboveTopRpm);
            } else if self.is_stuck_above_max_rpm(factor) {
                self.factors[factor].outcome = Some(Reason::AboveMaxRpm);
            }
        }
        let mut plan = Plan::new(&self.study.reading.document, |word| match self.verdict(word) {
            Verdict::Keep(why) => Verdict::Keep(of_blocks.get(self.study.groups.leader(word)).copied().unwrap_or(why)),
            change => change,
        });
        self.write_block_feeds(&mut plan);
        plan.held_back = self.held_back(aim, &unchanged);
        let follows_a_change = |word: &WordId| {
            let factor =
                self.free_words.get(self.study.groups.leader(*word)).and_then(|free_word| free_word.speed_factor);
            factor.is_some_and(|factor| self.factors[factor].is_changed())
        };
        let kept = plan.verdicts().filter(|(_, verdict)| matches!(verdict, Verdict::Keep(_)));
        plan.steady = kept.map(|(word, _)| word).filter(follows_a_change).collect();
        plan
    }

    /// Sets the factors, starting from `posted`.
    fn choose(&mut self, aim: &Aim, posted: &[Factor]) {
        for _ in 0..MOST_FITS {
            self.factors = posted.to_vec();
            if let Objective::Kt { spend, .. } = aim.objective {
                let caps = (0..posted.len()).filter(|factor| posted[*factor].scales == Scales::Blocks);
                caps.for_each(|factor| self.lift_cap(factor));
                kt::spend(self, aim, spend);
            } else {
                prices::minimise(self, aim);
            }
            let has_new_words =
                self.factors.iter().any(|factor| factor.is_changed() && factor.scales != Scales::Blocks);
            if !has_new_words || !self.fit_blocks() || !prices::has_goals(&self.study.job, aim) {
                break;
            }
        }
    }

    /// Whether the written program would keep to its cap on cycle time, and under `time` to the posted wear.
    fn keeps_promises(&self, aim: &Aim) -> bool {
        let Some(percent) = aim.promised_cycle_change() else { return true };
        let most = (1.0 + percent / 100.0) * (1.0 + SAME_CYCLE);
        let keeps_wear = || {
            let (posted, wear) = (self.posted_wear(), self.wear());
            self.mains().all(|run| {
                let mut own = wear.iter().filter(|((of, _), _)| *of == run);
                own.all(|(tool, used)| *used <= posted[tool] * (1.0 + SAME_WEAR))
            })
        };
        self.mains().all(|run| self.cycle_min(run) <= most * self.posted_cycle_min(run))
            && (!aim.holds_wear() || keeps_wear())
    }

    /// The spindle stops at its top rpm. So a lower S changes nothing, while the feed per minute that follows it thins
    /// the chip, which rule 6 forbids. That holds the speed, whatever the objective would choose.
    fn is_stuck_above_top_rpm(&self, factor: usize) -> bool {
        let found = &self.factors[factor];
        let is_above = |row: &Row<'_>| {
            // The first test is cheap. It spares nearly every row the figures of its load.
            let modal = &row.motion.modal;
            modal.top_rpm.is_some_and(|top| modal.speed.value > Some(top))
                && must_follow(row)
                && self.rules.excesses(row, &row.posted()).any(|over| over.limit == Reason::SpindleMaxRpm)
        };
        found.scales == Scales::Speed && !found.is_changed() && self.rows_of(factor).any(is_above)
    }

    fn is_stuck_above_max_rpm(&self, factor: usize) -> bool {
        let found = &self.factors[factor];
        let is_unchanged_speed = found.scales == Scales::Speed && !found.is_changed();
        is_unchanged_speed && self.rows_of(factor).any(|row| self.rules.exceeds_max_rpm(row))
    }

    fn verdict(&self, word: WordId) -> Verdict {
        if let Some(reason) = self.own_reason(word) {
            return Verdict::Keep(reason);
        }
        let (Some(free_word), Some((grid, steps))) =
            (self.free_words.get(self.study.groups.leader(word)), self.written(word))
        else {
            return Verdict::Keep(Reason::NoFigure);
        };
        let [speed, feed] =
            [free_word.speed_factor, free_word.feed_factor].map(|factor| factor.map(|factor| &self.factors[factor]));
        let factors = || [speed, feed].into_iter().flatten();
        if steps == grid.old {
            let otherwise = if factors().next().is_some() { Reason::TooSmall } else { Reason::NoMaxFeed };
            // An F that follows an S stays for that S's reason.
            return Verdict::Keep(factors().find_map(|factor| factor.stays.or(factor.outcome)).unwrap_or(otherwise));
        }
        let limit = factors().filter(|factor| factor.is_changed()).filter_map(Factor::limit).next_back();
        Verdict::Change { value: grid.value(steps), decimals: grid.decimals, limit }
    }
}
