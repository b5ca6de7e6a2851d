//! A batch, a line to a program.

use super::Report;
use super::layout::pair;
use crate::diagnostic::{Error, printable};
use crate::text::{columns, counted};

/// Each program's name, and how it ended.
pub(crate) struct Summary<'a>(pub Vec<(String, &'a Result<Report, Error>)>);

impl Summary<'_> {
    pub fn reports(&self) -> Vec<&Report> {
        self.0.iter().filter_map(|(_, outcome)| outcome.as_ref().ok()).collect()
    }

    pub(super) fn totals(&self) -> String {
        let reports = self.reports();
        let changed = reports.iter().filter(|report| report.changed_words() > 0).count();
        let (same, failed) = (reports.len() - changed, self.0.len() - reports.len());
        let past = reports.iter().filter(|report| !report.is_within_limits()).count();
        let past =
            if past == 0 { String::new() } else { format!(" Programs that exceed a limit or miss a goal: {past}.") };
        format!("{}: {changed} rewritten, {same} unchanged, {failed} failed.{past}", counted(self.0.len(), "program"))
    }

    /// The program, its changes, its cycle, its first edge to wear out, and what to look at.
    pub(super) fn rows(&self, arrow: &str) -> impl Iterator<Item = [String; 5]> {
        self.0.iter().map(move |(name, outcome)| match outcome {
            Err(error) => [printable(name), String::new(), String::new(), String::new(), format!("failed: {error}")],
            Ok(report) => {
                let budget = report.budgets.first();
                let first = budget.and_then(|budget| budget.first_to_wear());
                let passed =
                    (!report.is_within_limits()).then(|| format!("not met: {}", report.limits_passed.join(", ")));
                let implausible = report.implausible_life().map(|_| "check the material and the grade".to_owned());
                let warnings = (!report.warnings.is_empty()).then(|| counted(report.warnings.len(), "warning"));
                [
                    printable(name),
                    report.changed_words().to_string(),
                    budget.map_or(String::new(), |budget| pair(budget.cycle_min, 1.0, arrow)),
                    first.map_or("?".to_owned(), |(_, tool)| {
                        format!("{}: {}", tool.key, pair(tool.figures.parts_per_edge, 1.0, arrow))
                    }),
                    implausible.into_iter().chain(passed).chain(warnings).collect::<Vec<_>>().join("; "),
                ]
            }
        })
    }

    pub fn to_text(&self) -> String {
        let table = columns(
            &["Program", "Changes", "Cycle, min", "Fewest parts per edge", "Notes"],
            self.rows("->").map(Vec::from),
            1..4,
        );
        let slowed = match self.reports().into_iter().filter(|report| !report.longer_cycles.is_empty()).count() {
            0 => String::new(),
            count => {
                format!(
                    "\nSlowed for tool life: {}. To limit the extra time, use --max-cycle-change PERCENT.",
                    counted(count, "program")
                )
            }
        };
        format!(
            "{table}\n\n{}{slowed}\nParts per edge are rough estimates, unless calibrated. For the full report of each program, add --verbose or --report.\n",
            self.totals()
        )
    }
}
