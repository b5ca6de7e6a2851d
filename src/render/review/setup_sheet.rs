//! One page for the machine: what to set up, and when to change each tool.

use askama::Template;

use super::figures::{Totals, omitted_time};
use crate::budget::{Basis, Budget, ToolBudget};
use crate::config::Units;
use crate::render::layout::{heading, pair};
use crate::render::{Report, text};
use crate::text::{Quantity, counted, length, maybe};

/// More would not fit on one page. The sheet says how many it leaves out.
const MOST_TOOLS: usize = 48;
const MOST_WARNINGS: usize = 5;
const MOST_STOCKS: usize = 4;
const LONGEST_WARNING: usize = 330;
/// Above so many rows, the type is smaller.
const ROOMY_ROWS: usize = 12;

#[derive(Template)]
#[template(path = "setup.html")]
pub(crate) struct SetupSheet<'a> {
    report: &'a Report,
    file_name: &'a str,
    stocks: Vec<String>,
    cycle: String,
    heads: [String; 3],
    tools: Vec<Tool>,
    warnings: Vec<String>,
    notes: Vec<String>,
    is_dense: bool,
}

struct Tool {
    name: String,
    /// Under `heads`.
    cells: [String; 3],
    parts_per_edge: String,
    range: String,
    change: String,
}

impl<'a> SetupSheet<'a> {
    /// `file_name` is that of the rewritten program. `stocks` has a line for each setup.
    pub fn new(report: &'a Report, file_name: &'a str, mut stocks: Vec<String>, units: Units) -> Self {
        let all_tools = report.budgets.iter().flat_map(|budget| budget.tools.iter().map(move |tool| (budget, tool)));
        let left_out = [
            (all_tools.clone().count().saturating_sub(MOST_TOOLS), "more tool"),
            (report.warnings.len().saturating_sub(MOST_WARNINGS), "more warning"),
            (stocks.len().saturating_sub(MOST_STOCKS), "more setup"),
        ];
        let left_out = left_out.into_iter().filter(|(count, _)| *count > 0);
        let left_out = left_out.map(|(count, noun)| format!("The full report has {}.", counted(count, noun)));
        let tools: Vec<Tool> =
            all_tools.take(MOST_TOOLS).map(|(budget, tool)| Tool::of(report, budget, tool, units)).collect();
        stocks.truncate(MOST_STOCKS);
        Self {
            report,
            file_name,
            stocks,
            cycle: pair(Totals::of(report).cycle_min, 1.0, "→"),
            heads: [(Quantity::Length, "Diameter"), (Quantity::Speed, "Speed"), (Quantity::Feed, "Feed")]
                .map(|(quantity, label)| quantity.heading(label, units)),
            is_dense: tools.len() > ROOMY_ROWS,
            tools,
            warnings: report
                .warnings
                .iter()
                .take(MOST_WARNINGS)
                .map(|warning| shortened(text::warning(warning)))
                .collect(),
            notes: left_out.chain(omitted_time(report)).chain([lives_are(report)]).collect(),
        }
    }
}

fn shortened(text: String) -> String {
    match text.char_indices().nth(LONGEST_WARNING) {
        Some((end, _)) => format!("{} …", &text[..end]),
        None => text,
    }
}

fn lives_are(report: &Report) -> String {
    let share = match report.reliability {
        Some(percent) => format!("Each life is the one that {percent}% of edges reach."),
        None => "Each life is a mean, so about half of the edges wear out sooner.".to_owned(),
    };
    format!("A part is one run of the program. Speed and feed are means over the cuts. {share}")
}

impl Tool {
    fn of(report: &Report, budget: &Budget, tool: &ToolBudget, units: Units) -> Self {
        let shown = |figure: Option<f64>, quantity: Quantity| maybe(figure.map(|value| value * quantity.unit(units).1));
        Self {
            name: heading(budget, &report.budgets) + &text::tool_name(tool),
            cells: [
                tool.diameter_mm.map_or(String::new(), |mm| length(mm, units)),
                shown(tool.figures.speed_m_min.after, Quantity::Speed),
                shown(tool.figures.feed_mm_rev.after, Quantity::Feed),
            ],
            parts_per_edge: maybe(tool.figures.parts_per_edge.after),
            range: text::range(tool).unwrap_or_default(),
            change: when_to_change(tool),
        }
    }
}

fn when_to_change(tool: &ToolBudget) -> String {
    let (Some(parts), Some(law)) = (tool.supply.counter_parts.after, &tool.law) else {
        return "When worn: no estimate".to_owned();
    };
    if tool.is_implausible() {
        return "No estimate: check material and grade".to_owned();
    }
    if law.wears_slowly && law.basis == Basis::Catalogue {
        return "When worn: wear is very slow".to_owned();
    }
    if parts < 1.0 {
        return "Within each part".to_owned();
    }
    let every = counted(parts as usize, "part");
    if tool.no_wear.is_some() {
        return format!("Before {every}: some wear is not known");
    }
    match tool.figures.ranges.parts_per_edge.after {
        Some([least, _]) if least.max(1.0).floor() < parts => {
            format!("Every {every}; inspect from part {}", least.max(1.0).floor())
        }
        _ => format!("Every {every}"),
    }
}
