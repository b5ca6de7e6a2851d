//! Rule 9 for a fall in speed: a tool is slowed for its life only as far as its law can vouch for the gain.

use super::aim::Aim;
use super::meter::Meter;
use super::objective::Least;
use super::problem::Problem;
use super::range::Range;
use super::search::least;
use crate::config::Job;
use crate::model::Trust;
use crate::reason::Reason;

/// How far a speed may fall for the sake of life.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Slowing {
    /// A batch, a cost or an allowance of tools says what life is worth.
    AsAsked,
    /// As far as the law says, but not in work that wears an edge slowly.
    OnTrust,
    /// To the speed of most path. Below it an edge lasts longer, but makes fewer parts.
    ToKnee,
    /// To the highest speed at which the knee may lie.
    WhileSure,
}

impl Slowing {
    pub fn of(aim: &Aim, job: &Job) -> Self {
        match aim.least() {
            _ if job.shift.is_some_and(|shift| shift.max_tools.is_some()) => Self::AsAsked,
            Least::Time(_) | Least::Nothing if !aim.holds_wear() => Self::AsAsked,
            _ if aim.trust_law => Self::OnTrust,
            Least::WearPerMinute => Self::ToKnee,
            _ => Self::WhileSure,
        }
    }

    /// Narrows the range of a speed factor. It still falls as far as a limit has forced it to.
    pub fn bound(self, problem: &Problem<'_>, meter: &Meter<'_>, factor: usize, range: &mut Range) {
        let old = problem.factors[factor].grid.old;
        if self == Self::AsAsked {
            return;
        }
        if meter.wears_slowly(factor) {
            range.floor(old, Reason::WearsSlowly);
            return;
        }
        let mut posted = meter.bins_of(factor).filter_map(|bin| bin.run_as_posted(problem));
        if self == Self::OnTrust || posted.all(|run| run.curve.is_measured()) {
            return;
        }
        // An assumed life is no grounds for leaving the speeds that a maker recommends.
        if meter.bins_of(factor).all(|bin| bin.edge.law.trust == Trust::Assumed)
            && let Some(steps) = meter.steps_at_most_listed(problem, factor)
        {
            range.floor(steps.min(old), Reason::NoSureGain);
        }
        let cautious_wear = |steps: i64| -> f64 {
            let of_bins = meter.bins_of(factor).filter_map(|bin| {
                let row = &problem.rows[bin.row];
                let run = bin.run(row, &problem.regime_at(bin.row, bin.level, Some((factor, steps))))?;
                let spread = if self == Self::WhileSure { bin.edge.law.spread } else { 1.0 };
                Some(run.minutes / run.curve.cautious_life(run.speed, spread))
            });
            of_bins.sum()
        };
        range.floor(least(range.low.steps.min(old), old, cautious_wear), Reason::NoSureGain);
    }
}
