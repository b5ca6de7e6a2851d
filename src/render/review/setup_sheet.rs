//! One page for the machine: what to set up, and when to change each tool.

use askama::Template;

use super::figures::{Totals, most_urgent_first, omitted_time};
use crate::budget::{Basis, Budget, ToolBudget};
use crate::config::Units;
use crate::render::layout::{heading, pair};
use crate::render::{Report, text};
use crate::text::{Quantity, counted, length, maybe, round};

/// More would not fit on one page. The sheet says how many it leaves out.
const MOST_TOOLS: usize = 48;
const MOST_WARNINGS: usize = 5;
const MOST_STOCKS: usize = 4;
const LONGEST_WARNING: usize = 330;
/// Above so many rows, the type is smaller.
const ROOMY_ROWS: usize = 12;
/// For the last bits of a float, so that 30 parts are not rounded down to 29.9.
const SLACK: f64 = 1e-6;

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
    has_new_tools: bool,
    is_dense: bool,
}

struct Tool {
    name: String,
    is_new: bool,
    /// Under `heads`.
    cells: [String; 3],
    parts_per_edge: String,
    range: String,
    inspect_from: String,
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
        let left_out = left_out.map(|(count, noun)| format!("The review page shows {}.", counted(count, noun)));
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
            has_new_tools: tools.iter().any(|tool| tool.is_new),
            is_dense: tools.len() > ROOMY_ROWS,
            tools,
            warnings: most_urgent_first(report)
                .into_iter()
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
    format!("A part is one run of the program. Speed and feed are means over the cuts. Lives are rounded down. {share}")
}

impl Tool {
    fn of(report: &Report, budget: &Budget, tool: &ToolBudget, units: Units) -> Self {
        let shown = |figure: Option<f64>, quantity: Quantity| maybe(figure.map(|value| value * quantity.unit(units).1));
        Self {
            name: heading(budget, &report.budgets) + &text::tool_name(tool),
            is_new: tool.is_new(),
            cells: [
                tool.diameter_mm.map_or(String::new(), |mm| length(mm, units)),
                shown(tool.figures.speed_m_min.after, Quantity::Speed),
                shown(tool.figures.feed_mm_rev.after, Quantity::Feed),
            ],
            parts_per_edge: maybe(tool.figures.parts_per_edge.after.map(rounded_down)),
            range: tool.figures.ranges.parts_per_edge.after.map_or(String::new(), |ends| {
                let [least, most] = ends.map(|parts| round(rounded_down(parts)));
                format!("{least} to {most}")
            }),
            inspect_from: inspect_from(tool).map_or(String::new(), |part| format!("part {part}")),
            change: when_to_change(tool),
        }
    }
}

/// To three figures. Rounded to the nearest, 43.0 parts per edge would stand beside "after 42 parts".
fn rounded_down(parts: f64) -> f64 {
    if parts <= 0.0 {
        return parts;
    }
    let step = 10f64.powi(parts.log10().floor() as i32 - 2);
    (parts / step + SLACK).floor() * step
}

fn whole_parts(parts: f64) -> f64 {
    (rounded_down(parts) + SLACK).floor()
}

/// The low end of the range.
fn inspect_from(tool: &ToolBudget) -> Option<f64> {
    let [least, _] = tool.figures.ranges.parts_per_edge.after?;
    Some(if tool.is_implausible() { 1.0 } else { whole_parts(least.max(1.0)) })
}

fn when_to_change(tool: &ToolBudget) -> String {
    let (Some(parts), Some(law)) = (tool.figures.parts_per_edge.after, &tool.law) else {
        return "when worn: no estimate".to_owned();
    };
    let count = whole_parts(parts) as usize;
    if tool.is_implausible() {
        "when worn: see warning".to_owned()
    } else if law.wears_slowly && law.basis == Basis::Catalogue {
        "when worn: very slow wear".to_owned()
    } else if count == 0 {
        "within each part".to_owned()
    } else if tool.no_wear.is_some() {
        format!("before {}: some wear is not known", counted(count, "part"))
    } else {
        format!("after {}", counted(count, "part"))
    }
}
