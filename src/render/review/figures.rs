//! A report's main figures, worded for the page.

use serde::Serialize;

use crate::budget::{Budget, Pair, ToolBudget};
use crate::render::layout::{change_of, heading, pair};
use crate::render::warning_codes::{Urgency, rank};
use crate::render::{Report, advice, opening, text, time};
use crate::text::series;

const ARROW: &str = "→";
/// The JSON report has them all.
const MOST_LISTED: usize = 200;

/// Of all main programs together, for one part of each.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Totals {
    pub cycle_min: Pair,
    /// The share of an edge that all tools use together.
    pub wear: Pair,
    pub cost: Pair,
}

impl Totals {
    pub fn of(report: &Report) -> Self {
        Self {
            cycle_min: Pair::sum(report.budgets.iter().map(|budget| budget.cycle_min)),
            wear: Pair::sum(report.all_tools().map(wear_of)),
            cost: Pair::sum(report.budgets.iter().map(|budget| budget.cost_per_part)),
        }
    }
}

/// A gain that cannot be relied on must not make a point of the curve look better.
fn wear_of(tool: &ToolBudget) -> Pair {
    let wear = tool.figures.life_used;
    if text::gains_on_assumed_life(tool) { Pair { after: wear.before, ..wear } } else { wear }
}

#[derive(Serialize)]
pub(crate) struct Figures {
    changed: String,
    result: String,
    changed_words: usize,
    /// What the cycle time leaves out, and how far the lives can be trusted.
    cautions: Vec<String>,
    /// The most urgent is first.
    warnings: Vec<Warning>,
    tools: Vec<Tool>,
    advice: Vec<String>,
    assumptions: Vec<String>,
}

#[derive(Serialize)]
struct Warning {
    line: Option<u32>,
    code: &'static str,
    is_urgent: bool,
    text: String,
}

#[derive(Serialize)]
struct Tool {
    key: String,
    name: String,
    cut_min: String,
    parts_per_edge: String,
    change: Option<String>,
    range: Option<String>,
    no_wear: Option<String>,
}

impl Figures {
    pub fn of(report: &Report) -> Self {
        let warning = |warning: &crate::Warning| Warning {
            line: warning.line,
            code: warning.code,
            is_urgent: rank(warning.code).1 == Urgency::Urgent,
            text: text::warning(warning),
        };
        let tools =
            report.budgets.iter().flat_map(|budget| budget.tools.iter().map(|tool| Tool::of(report, budget, tool)));
        let advice = report.budgets.iter().flat_map(|budget| advice::of(budget, report.units));
        Self {
            changed: format!("Changed: {}", opening::changed(report)),
            result: opening::result(report).replace("->", ARROW),
            changed_words: report.changed_words(),
            cautions: [omitted_time(report), text::trust(report), time::growth(report)].into_iter().flatten().collect(),
            warnings: most_urgent_first(report).into_iter().take(MOST_LISTED).map(warning).collect(),
            tools: tools.take(MOST_LISTED).collect(),
            advice: advice.take(MOST_LISTED).map(|advice| advice.message).collect(),
            assumptions: report.assumptions.iter().take(MOST_LISTED).cloned().collect(),
        }
    }
}

pub(super) fn most_urgent_first(report: &Report) -> Vec<&crate::Warning> {
    let mut warnings: Vec<&crate::Warning> = report.warnings.iter().collect();
    warnings.sort_by_key(|warning| rank(warning.code).0);
    warnings
}

pub(super) fn omitted_time(report: &Report) -> Option<String> {
    let mut omits: Vec<&str> = report.budgets.iter().flat_map(|budget| budget.cycle_omits.clone()).collect();
    omits.sort_unstable();
    omits.dedup();
    (!omits.is_empty()).then(|| format!("The cycle time does not include {}.", series(&omits)))
}

impl Tool {
    fn of(report: &Report, budget: &Budget, tool: &ToolBudget) -> Self {
        Self {
            key: tool.key.to_string(),
            name: heading(budget, &report.budgets) + &text::tool_name(tool),
            cut_min: pair(tool.figures.cut_min, 1.0, ARROW),
            parts_per_edge: pair(tool.figures.parts_per_edge, 1.0, ARROW),
            change: change_of(tool.figures.parts_per_edge),
            range: text::range(tool),
            no_wear: tool.no_wear.map(|why| format!("Its wear is not fully known, because {}.", why.message())),
        }
    }
}
