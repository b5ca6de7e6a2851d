//! Says which of the user's goals the written program misses, what prevents it and the best that can be had.

use std::collections::BTreeSet;

use super::words::{Change, Kept};
use crate::budget::{Budget, ToolBudget};
use crate::config::{Job, ToolKey};
use crate::diagnostic::Warnings;
use crate::plan::{Aim, Objective};
use crate::reason::Reason;
use crate::text::{round, series};

/// The planner and the budget add the same terms in different orders.
const SLACK: f64 = 1e-7;
const MOST_CAUSES: usize = 3;

pub(super) struct Goals<'a> {
    pub job: &'a Job,
    pub aim: Option<&'a Aim>,
    pub changes: &'a [Change],
    pub kept: &'a [Kept],
}

impl Goals<'_> {
    /// Gives the names of those that are missed.
    pub fn check(&self, budgets: &[Budget], warnings: &mut Warnings) -> BTreeSet<&'static str> {
        let mut missed = BTreeSet::new();
        for budget in budgets {
            let batch = budget.tools.iter().filter_map(|tool| Some(("parts", self.batch(tool)?)));
            let name = budget
                .o_number
                .as_ref()
                .filter(|_| budgets.len() > 1)
                .map_or(String::new(), |name| format!("{name}: "));
            for (goal, message) in batch.chain(self.cycle(budget)).chain(self.allowance(budget)) {
                warnings.general("goal-missed", format!("{name}{message}"));
                missed.insert(goal);
            }
            let unknown = budget.tools.iter().filter(|tool| self.job.parts.is_some() && tool.no_wear.is_some());
            let unknown: Vec<String> = unknown.map(|tool| tool.key.to_string()).collect();
            if !unknown.is_empty() {
                warnings.general(
                    "batch-unchecked",
                    format!(
                        "{name}Some or all wear of {} is not known, so the batch is not checked for it.",
                        series(&unknown)
                    ),
                );
            }
        }
        missed
    }

    /// Why the speeds of `tools` stand where they do.
    fn causes(&self, tools: &[ToolKey]) -> Option<String> {
        let changed = self
            .changes
            .iter()
            .filter(|change| change.word == 'S')
            .filter_map(|change| Some((change.key?, change.reason?.to_string())));
        let kept = self
            .kept
            .iter()
            .filter(|kept| kept.word == 'S' && kept.reason != Reason::Best)
            .filter_map(|kept| Some((kept.key?, kept.reason.to_string())));
        let all: BTreeSet<(ToolKey, String)> = changed.chain(kept).collect();
        let of_tools = tools.iter().flat_map(|tool| all.iter().filter(move |(key, _)| key == tool));
        let causes: Vec<String> =
            of_tools.take(MOST_CAUSES).map(|(tool, reason)| format!(" For the speed of {tool}, {reason}.")).collect();
        (!causes.is_empty()).then(|| causes.concat())
    }

    fn is_capped(&self) -> bool {
        self.aim.is_some_and(|aim| aim.longest_cycle(self.job, 0.0).is_some())
    }

    fn batch(&self, tool: &ToolBudget) -> Option<String> {
        let (parts, lasts) = (self.job.parts?, tool.supply.parts_left.after?);
        if lasts * (1.0 + SLACK) >= f64::from(parts) {
            return None;
        }
        let edge = if tool.supply.worn.is_some_and(|worn| worn > 0.0) {
            format!("The worn edge of {}", tool.key)
        } else {
            tool.key.to_string()
        };
        let (lasts, edges) = (lasts.floor(), tool.supply.edges_per_batch.after?);
        Some(match self.aim.filter(|aim| aim.objective == Objective::Parts) {
            None => format!(
                "{edge} lasts {lasts} parts, not {parts}: the batch takes {edges} edges. --objective parts slows it to last, if it can."
            ),
            Some(_) => {
                let otherwise = if self.is_capped() {
                    " Its life curve or the cap on cycle time allows no more."
                } else {
                    " It is at the top of its life curve."
                };
                let causes = self.causes(&[tool.key]).unwrap_or_else(|| otherwise.to_owned());
                format!(
                    "{edge} cannot last {parts} parts: {lasts} is the most, so the batch takes {edges} edges.{causes}"
                )
            }
        })
    }

    /// The tools in falling order of a figure.
    fn ranked(budget: &Budget, figure: fn(&ToolBudget) -> Option<f64>) -> Vec<ToolKey> {
        let mut tools: Vec<(f64, ToolKey)> =
            budget.tools.iter().filter_map(|tool| Some((figure(tool)?, tool.key))).collect();
        tools.sort_by(|a, b| b.0.total_cmp(&a.0));
        tools.into_iter().map(|(_, key)| key).collect()
    }

    fn cycle(&self, budget: &Budget) -> Vec<(&'static str, String)> {
        let Some((before, after)) = budget.cycle_min.before.zip(budget.cycle_min.after) else { return Vec::new() };
        let causes = || self.causes(&Self::ranked(budget, |tool| tool.figures.feed_min.after)).unwrap_or_default();
        let is_passed = |most: &f64| after > most * (1.0 + SLACK);
        let capped = self.aim.and_then(|aim| aim.capped_cycle(before)).filter(is_passed).map(|most| {
            (
                "max-cycle-change",
                format!(
                    "The cycle takes {} min, past the {} that --max-cycle-change allows.{}",
                    round(after),
                    round(most),
                    causes()
                ),
            )
        });
        let quota =
            self.job.shift.filter(|shift| shift.longest_cycle().as_ref().is_some_and(is_passed)).and_then(|shift| {
                Some((
                    "shift.quota",
                    format!(
                        "A shift makes {} parts, short of the quota of {}.{}",
                        shift.parts(after).floor(),
                        shift.quota?,
                        causes()
                    ),
                ))
            });
        capped.into_iter().chain(quota).collect()
    }

    fn allowance(&self, budget: &Budget) -> Option<(&'static str, String)> {
        let (most, used) = (self.job.shift?.max_tools?, budget.tools_per_shift.after?);
        if used <= most * (1.0 + SLACK) {
            return None;
        }
        let tools = Self::ranked(budget, |tool| tool.supply.tools_per_shift.after);
        let causes = match self.is_capped() {
            true => {
                " It and the quota or the cap on cycle time cannot both be met, and the time comes first.".to_owned()
            }
            false => self.causes(&tools).unwrap_or_default(),
        };
        let message = format!(
            "A shift uses {} tools, past the {most} that `shift.max_tools` allows; {} uses the most.{causes}",
            round(used),
            tools.first()?
        );
        Some(("shift.max_tools", message))
    }
}
