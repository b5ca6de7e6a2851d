//! The tools of a batch, as CSV.

use super::Report;
use super::rows::{FIGURES, Row, SUPPLY};
use crate::budget::{Budget, ToolBudget};
use crate::config::Units;
use crate::text::Quantity;
use crate::text::sheet::{number, text, write};

/// A row for each tool. Programs in both units are all given in metric.
pub(crate) fn of_tools(reports: &[&Report]) -> Vec<u8> {
    let units = if reports.iter().all(|report| report.units == Units::Inch) { Units::Inch } else { Units::Mm };
    let names = ["Program", "O number", "Tool", "Name", "Kind", "Life from", "Regime before", "Regime after"]
        .map(str::to_owned);
    let heads = names.into_iter().chain(headings(FIGURES, units)).chain(headings(SUPPLY, units)).collect();
    let row = |report: &Report, budget: &Budget, tool: &ToolBudget| {
        let basis = tool.law.as_ref().map_or(String::new(), |law| law.basis.to_string());
        let (program, o_number, name) = (
            text(&report.program),
            text(budget.o_number.as_deref().unwrap_or_default()),
            text(tool.name.as_deref().unwrap_or_default()),
        );
        let regimes = [tool.figures.regime.before, tool.figures.regime.after]
            .map(|pace| pace.map_or(String::new(), |pace| pace.to_string()));
        let names =
            [program, o_number, tool.key.to_string(), name, tool.kind.to_string(), basis].into_iter().chain(regimes);
        names.chain(cells(FIGURES, &tool.figures, units)).chain(cells(SUPPLY, &tool.supply, units)).collect()
    };
    let budgets = reports.iter().flat_map(|report| report.budgets.iter().map(move |budget| (report, budget)));
    write(
        std::iter::once(heads)
            .chain(budgets.flat_map(|(report, budget)| budget.tools.iter().map(move |tool| row(report, budget, tool)))),
    )
}

fn headings<T>(rows: &[Row<T>], units: Units) -> impl Iterator<Item = String> {
    rows.iter().flat_map(move |row| {
        ["before", "after"].map(|side| Quantity::heading(row.quantity, &format!("{} {side}", row.label), units))
    })
}

fn cells<T>(rows: &[Row<T>], of: &T, units: Units) -> impl Iterator<Item = String> {
    let sides = rows.iter().map(move |row| (row.figure)(of).map(|value| value * row.quantity.unit(units).1));
    sides.flat_map(|figure| [figure.before, figure.after].map(number))
}
