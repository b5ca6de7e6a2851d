//! The budget as it stands at the top of a rewritten program.

use super::Report;
use super::layout::pair;
use crate::budget::{Budget, ToolBudget};
use crate::rewrite::Header;

/// One for the only main program, or for each of several that has changed.
pub(crate) fn headers(report: &Report) -> Vec<Header> {
    let is_changed = |budget: &&Budget| report.budgets.len() == 1 || budget.cycle_min.before != budget.cycle_min.after;
    let header = |budget: &Budget| {
        let material = report.material.as_ref().map_or(String::new(), |material| format!(", {material}"));
        let cycle = budget
            .cycle_min
            .before
            .map_or(String::new(), |_| format!(", cycle {} min", pair(budget.cycle_min, 1.0, "to")));
        let mut lines = vec![format!("objective {}{material}{cycle}", report.objective.unwrap_or_default())];
        lines.extend(budget.tools.iter().map(tool_line));
        if budget.tools.iter().any(|tool| tool.law.is_some()) {
            lines.push("parts per edge are rough, compare old with new".to_owned());
        }
        Header { block: budget.last_block, lines }
    };
    report.budgets.iter().filter(is_changed).map(header).collect()
}

fn tool_line(tool: &ToolBudget) -> String {
    let name =
        tool.name.as_ref().map_or(String::new(), |name| format!(" {}", name.chars().take(17).collect::<String>()));
    let minutes = tool
        .figures
        .cut_min
        .before
        .map_or(String::new(), |_| format!(", cut {} min", pair(tool.figures.cut_min, 1.0, "to")));
    let parts = tool
        .figures
        .parts_per_edge
        .before
        .map_or(String::new(), |_| format!(", {} parts per edge", pair(tool.figures.parts_per_edge, 1.0, "to")));
    format!("{}{name}{minutes}{parts}", tool.key)
}
