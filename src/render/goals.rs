//! Words each goal that is missed, with what prevents it and the best that can be had.

use std::collections::BTreeSet;

use super::layout::heading;
use super::words::Words;
use crate::budget::{Budget, Missed};
use crate::config::{Job, ToolKey};
use crate::diagnostic::Warnings;
use crate::solve::Aim;
use crate::text::{counted, round, series};

const MOST_CAUSES: usize = 3;

pub(super) fn warn(job: &Job, aim: Option<&Aim>, budgets: &[Budget], words: &Words, warnings: &mut Warnings) {
    for budget in budgets {
        let name = heading(budget, budgets);
        for missed in &budget.missed {
            warnings.general("goal-missed", format!("{name}{}", describe(missed, job, aim, words)));
        }
        let unknown = budget.tools.iter().filter(|tool| tool.no_wear.is_some());
        let unknown: Vec<String> = unknown.map(|tool| tool.key.to_string()).collect();
        if job.parts.is_some() && !unknown.is_empty() {
            let tools = series(&unknown);
            let message = format!(
                "{name}The wear of {tools} is not fully known, so edgelife cannot check that an edge lasts the batch."
            );
            warnings.general("batch-unchecked", message);
        }
    }
}

fn describe(missed: &Missed, job: &Job, aim: Option<&Aim>, words: &Words) -> String {
    let is_capped = aim.is_some_and(|aim| aim.longest_cycle(job, 0.0).is_some());
    match missed {
        Missed::Batch { tool, is_worn, parts, lasts, edges, .. } => {
            let edge = if *is_worn { format!("The worn edge of {tool}") } else { format!("An edge of {tool}") };
            let lasts = match *lasts as usize {
                0 => "less than one part".to_owned(),
                whole => counted(whole, "whole part"),
            };
            if !aim.is_some_and(Aim::lasts_batch) {
                return format!(
                    "{edge} lasts {lasts}, not {parts}, so the batch needs {edges} edges. --objective parts looks for a speed at which one edge is enough."
                );
            }
            let causes = causes(words, &[*tool]);
            let causes = match causes.as_str() {
                "" if is_capped => " No other speed gives more parts within the limit on cycle time.",
                "" => " No speed that edgelife may choose gives more parts.",
                causes => causes,
            };
            format!(
                "{edge} cannot last {parts} parts. At best it lasts {lasts}, so the batch needs {edges} edges.{causes}"
            )
        }
        Missed::CycleCap { minutes, most, tools } => {
            let (minutes, most, causes) = (round(*minutes), round(*most), causes(words, tools));
            format!(
                "The cycle takes {minutes} min, which exceeds the {most} min that --max-cycle-change allows.{causes}"
            )
        }
        Missed::Quota { parts, quota, tools } => {
            format!("A shift makes {parts} parts, which is less than the quota of {quota}.{}", causes(words, tools))
        }
        Missed::ToolAllowance { used, most, tools } => {
            let clash = " This limit conflicts with the quota or the limit on cycle time, and the time has priority.";
            let (used, causes) = (round(*used), if is_capped { clash.to_owned() } else { causes(words, tools) });
            let first = tools.first().map_or(String::new(), |tool| format!(". {tool} uses the most"));
            format!("A shift uses {used} tools, which exceeds the {most} that `shift.max_tools` allows{first}.{causes}")
        }
    }
}

/// Why the speeds of `tools` stand where they do.
fn causes(words: &Words, tools: &[ToolKey]) -> String {
    let all: BTreeSet<(ToolKey, String)> =
        words.speed_reasons().map(|(tool, reason)| (tool, reason.to_string())).collect();
    let of_tools = tools.iter().flat_map(|tool| all.iter().filter(move |(key, _)| key == tool));
    of_tools
        .take(MOST_CAUSES)
        .map(|(tool, reason)| format!(" The speed of {tool} goes no further, because {reason}."))
        .collect()
}
