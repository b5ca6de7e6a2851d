//! What a report says before its figures: that its figures cannot be right, or what a longer cycle buys.

use std::collections::BTreeSet;

use super::layout::heading;
use crate::budget::{Assessment, Budget, Pair, ToolBudget};
use crate::config::{Job, ToolKey};
use crate::solve::{Aim, Objective};
use crate::text::{duration, maybe, round, series};

pub(super) const IMPLAUSIBLE_LIFE: &str = "implausible-life";

const MOST_TOOLS: usize = 4;
/// A smaller rise of the cycle, or of a tool's life, does not show when it is rounded.
const LEAST_RISE: f64 = 1.005;

/// Names the tools whose lives are too short to be true, and what that most likely means.
pub(super) fn implausible_life(job: &Job, budgets: &[Budget]) -> Option<String> {
    let tools = || budgets.iter().flat_map(|budget| &budget.tools).filter(|tool| tool.is_implausible());
    let with_parts = tools().filter_map(|tool| Some((tool, tool.figures.parts_per_edge.before?)));
    let (worst, parts) = with_parts.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let minutes = maybe(worst.figures.life_min.before);
    let makes = if parts < 1.0 { format!("{} of a part", round(parts)) } else { format!("{} parts", round(parts)) };
    let others: BTreeSet<ToolKey> = tools().map(|tool| tool.key).filter(|key| *key != worst.key).collect();
    let others: Vec<String> = others.iter().take(MOST_TOOLS).map(ToolKey::to_string).collect();
    let others = if others.is_empty() {
        String::new()
    } else {
        format!(" The lives are also too short for {}.", series(&others))
    };
    let remedy = if parts < 1.0 {
        "plan an edge change during the part, or give the real `parts_per_edge` in the job"
    } else {
        "give the real `parts_per_edge` in the job"
    };
    let material = job.material.as_ref().map_or(String::new(), |material| format!(" in {}", material.names.id));
    let grade = worst.law.as_ref().map_or("", |law| &law.grade);
    let grade = if grade.is_empty() { String::new() } else { format!(" with {grade}") };
    Some(format!(
        "Check the material and the grade. In the original program, an edge of {} would last {minutes} min{material}{grade}, and make {makes}.{others} If this program runs well in your shop, then the material, the grade or the tool's size is wrong, and so are the lives below. If all three are correct, {remedy}.",
        worst.key
    ))
}

/// For each main program that is slowed for tool life: by how much, what that buys, and how to cap it.
pub(super) fn longer_cycles(aim: Option<&Aim>, assessment: &Assessment) -> Vec<String> {
    let Some(aim) = aim.filter(|aim| aim.needs_law() && !aim.prices_time()) else { return Vec::new() };
    let findings = &assessment.findings;
    let restores_a_limit = findings
        .posted
        .iter()
        .any(|(key, (excess, _))| findings.remaining.get(key).is_none_or(|left| left.gap() < excess.gap()));
    let describe = |budget: &Budget| {
        let ratio = budget.cycle_min.ratio().filter(|ratio| *ratio >= LEAST_RISE)?;
        let more = duration(budget.cycle_min.after? - budget.cycle_min.before?);
        let mut sentences = vec![format!(
            "{}The cycle is {:.1}% longer: {more} more for each part.",
            heading(budget, &assessment.budgets),
            100.0 * (ratio - 1.0)
        )];
        if !budget.tools.iter().any(ToolBudget::is_implausible) {
            sentences.extend(gains(budget, aim));
            sentences.extend(losses(budget));
        }
        if restores_a_limit {
            sentences.push("A part of this time is needed for a limit that the original program exceeds.".to_owned());
        }
        if aim.max_cycle_change.is_none() {
            sentences.push("To limit the extra time, use --max-cycle-change PERCENT. With 0, the cycle is not longer, but some cuts may run faster.".to_owned());
        }
        Some(sentences.join(" "))
    };
    assessment.budgets.iter().filter_map(describe).collect()
}

/// Under a cap, a tool may be sped up to pay for another's life.
fn losses(budget: &Budget) -> Option<String> {
    let of_tool = |tool: &ToolBudget| {
        let ratio = tool.figures.parts_per_edge.ratio().filter(|ratio| *ratio <= 1.0 / LEAST_RISE)?;
        Some(format!("{ratio:.2} times as many from {}", tool.key))
    };
    let losses: Vec<String> = budget.tools.iter().filter_map(of_tool).take(MOST_TOOLS).collect();
    (!losses.is_empty()).then(|| format!("Some tools make fewer parts per edge: {}.", series(&losses)))
}

/// Of the tools that gain, those that wear out first.
fn gains(budget: &Budget, aim: &Aim) -> Option<String> {
    let (what, figure): (&str, fn(&ToolBudget) -> Pair) = match aim.objective {
        Objective::Minutes => ("minutes", |tool| tool.figures.life_min),
        _ => ("parts", |tool| tool.figures.parts_per_edge),
    };
    let of_tool = |tool: &ToolBudget| {
        let ratio = figure(tool).ratio().filter(|ratio| *ratio >= LEAST_RISE)?;
        Some((tool.figures.parts_per_edge.before?, format!("{ratio:.2} times as many from {}", tool.key)))
    };
    let mut gains: Vec<(f64, String)> = budget.tools.iter().filter_map(of_tool).collect();
    gains.sort_by(|a, b| a.0.total_cmp(&b.0));
    let gains: Vec<String> = gains.into_iter().take(MOST_TOOLS).map(|(_, gain)| gain).collect();
    (!gains.is_empty()).then(|| format!("In return, you get more {what} per edge: {}.", series(&gains)))
}
