//! The budget as it stands at the top of a rewritten program.

use super::Report;
use super::layout::pair;
use super::names::with_decimals;
use super::text::gains_on_assumed_life;
use crate::budget::{Budget, Pair, ToolBudget};
use crate::rewrite::Header;

/// A longer name would push most tools onto a second line.
const LONGEST_NAME: usize = 17;

/// One for the only main program, or for each of several that has changed.
pub(crate) fn headers(report: &Report) -> Vec<Header> {
    let is_changed = |budget: &&Budget| report.budgets.len() == 1 || budget.cycle_min.before != budget.cycle_min.after;
    let header = |budget: &Budget| {
        let material = report.material.as_ref().map_or(String::new(), |material| format!(", {material}"));
        let cycle = clause("cycle ", budget.cycle_min, "min");
        let mut lines = vec![format!("objective {}{material}{cycle}", report.objective.unwrap_or_default())];
        if budget.tools.iter().any(ToolBudget::is_new) {
            lines.push("run this only with the new tools".to_owned());
        }
        lines.extend(budget.tools.iter().map(tool_line));
        if budget.tools.iter().any(ToolBudget::is_implausible) {
            lines.push("these lives are too short, check the material and the grade".to_owned());
        } else if budget.tools.iter().any(|tool| tool.law.is_some()) {
            lines.push("parts per edge are only estimates".to_owned());
        }
        Header { block: budget.last_block, lines }
    };
    report.budgets.iter().filter(is_changed).map(header).collect()
}

fn tool_line(tool: &ToolBudget) -> String {
    let new = if tool.is_new() { "new " } else { "" };
    let width = LONGEST_NAME - new.len();
    let name = tool.name.as_ref().map_or(String::new(), |name| format!(" {:.width$}", with_decimals(name)));
    let name = name.trim_end_matches([',', ' ']);
    let (minutes, parts) = (tool.figures.cut_min, tool.figures.parts_per_edge);
    let life =
        if gains_on_assumed_life(tool) { ", very slow wear".to_owned() } else { clause("", parts, "parts per edge") };
    format!("{new}{}{name}{}{life}", tool.key, clause("cut ", minutes, "min"))
}

/// Empty if the figure is not known.
fn clause(name: &str, figure: Pair, unit: &str) -> String {
    figure.before.map_or(String::new(), |_| format!(", {name}{} {unit}", pair(figure, 1.0, "to")))
}
