//! The report for a terminal: plain ASCII, in the program's units.

use super::layout::{Group, change_of, either, grouped, heading, more, pair};
use super::rows::{FIGURES, SUPPLY, known_cells};
use super::words::{Entry, Words};
use super::{Report, advice, time};
use crate::budget::{Basis, Budget, Figures, Pair, Spending, ToolBudget};
use crate::config::Units;
use crate::diagnostic::Warning;
use crate::stock::DepthSource;
use crate::text::{Quantity, columns, counted, percent, round, series, wrap};

/// The JSON report lists them all.
const MOST_CHANGES: usize = 30;
const MOST_WORDS_FOR_A_REASON: usize = 5;
const ARROW: &str = "->";

impl Report {
    /// The report as it is shown in a terminal.
    pub fn to_text(&self) -> String {
        render(self, false)
    }

    /// With every figure of every tool and operation.
    pub(crate) fn to_verbose_text(&self) -> String {
        render(self, true)
    }
}

fn render(report: &Report, verbose: bool) -> String {
    let mut parts = vec![format!("{} on {}: {}", report.program, report.machine, outcome(report))];
    parts.extend(report.first_lines().map(|text| wrap(text, "", "")));
    for budget in &report.budgets {
        parts.push(self::budget(report, budget));
        if verbose {
            parts.extend(budget.tools.iter().flat_map(|tool| details(tool, report.units)));
        }
    }
    parts.extend(time::growth(report));
    parts.extend(trust(report).map(|text| wrap(&text, "", "")));
    parts.extend(section("Warnings", report.further_warnings().map(warning)));
    parts.extend(section("What would help", report.hints.iter().cloned()));
    parts.extend(section("Time not won", report.budgets.iter().flat_map(|budget| time::main_causes(report, budget))));
    let advice = report.budgets.iter().flat_map(|budget| advice::of(budget, report.units));
    parts.extend(section("Advice", advice.map(|advice| advice.message)));
    parts.extend(section("Changed", changes(&report.words)));
    parts.extend(section("Kept", kept(&report.words)));
    parts.extend(section("Assumed", report.assumptions.iter().cloned()));
    parts.join("\n\n") + "\n"
}

/// How far the life figures can be trusted, if there are any.
pub(super) fn trust(report: &Report) -> Option<String> {
    let laws = report.budgets.iter().flat_map(|budget| &budget.tools).filter_map(|tool| tool.law.as_ref());
    let bases: std::collections::BTreeSet<Basis> = laws.map(|law| law.basis).collect();
    let sentences = bases.iter().map(|basis| match basis {
        Basis::Catalogue => "Parts per edge from a catalogue law are rough absolutes, and can be out several times.",
        Basis::Calibrated => "The range of a calibrated tool allows for the scatter of life.",
        Basis::Fitted => "The range from a fitted law is meant to hold nine edges in ten.",
    });
    let gain = "A gain is surer than a life, but it too is an estimate.";
    let gain = (report.objective.is_some() && report.changed_words() > 0).then_some(gain);
    (!bases.is_empty()).then(|| sentences.chain(gain).collect::<Vec<_>>().join(" "))
}

/// Every known figure of a tool, and of its operations if it has several, a few to a table.
fn details(tool: &ToolBudget, units: Units) -> Vec<String> {
    let operations = if tool.operations.len() > 1 { tool.operations.as_slice() } else { &[] };
    let operations = operations.iter().map(|operation| (format!("From line {}", operation.line), &operation.figures));
    let all: Vec<(String, &Figures)> =
        std::iter::once(("Whole tool".to_owned(), &tool.figures)).chain(operations).collect();
    let table = |(at, shown): (usize, &[(String, &Figures)])| {
        let line = |label: String, cell: &dyn Fn(&Figures) -> String| {
            std::iter::once(label).chain(shown.iter().map(|(_, figures)| cell(figures))).collect::<Vec<_>>()
        };
        let known = FIGURES.iter().filter(|row| row.is_known(&tool.figures));
        let figures = known.map(|row| line(row.heading(units), &|figures| row.cell(figures, units, ARROW)));
        let regime = tool.law.as_ref().map(|_| line("Regime".to_owned(), &|figures| either(figures.regime, ARROW)));
        let supply = known_cells(if at == 0 { SUPPLY } else { &[] }, &tool.supply, units, ARROW).map(Vec::from);
        let name = tool_name(tool);
        let heads: Vec<&str> =
            std::iter::once(&name).chain(shown.iter().map(|(head, _)| head)).map(String::as_str).collect();
        columns(&heads, regime.into_iter().chain(figures).chain(supply), 1..heads.len())
    };
    all.chunks(4).enumerate().map(table).collect()
}

pub(super) fn tool_name(tool: &ToolBudget) -> String {
    format!("{} {}", tool.key, tool.name.as_ref().map_or(tool.kind.to_string(), |name| name.chars().take(24).collect()))
}

/// What the job's costs, shift and batch come to.
fn economy(report: &Report, budget: &Budget) -> Option<String> {
    let edges = Pair::sum(budget.tools.iter().map(|tool| tool.supply.edges_per_batch));
    let shown = |figure: Pair| figure.after.map(|_| pair(figure, 1.0, ARROW));
    let whole = |parts: Pair| either(parts.map(|parts| (parts + 1e-6) as u64), ARROW);
    let per_shift = budget.parts_per_shift.after.map(|_| whole(budget.parts_per_shift));
    let said = [
        shown(budget.cost_per_part).map(|cost| format!("A part costs {cost}.")),
        per_shift.map(|parts| format!("Parts per shift, not counting edge changes: {parts}.")),
        shown(budget.tools_per_shift).map(|tools| format!("Tools per shift: {tools}.")),
        edges.after.and(report.parts).map(|parts| format!("Edges for {parts} parts: {}.", either(edges, ARROW))),
    ];
    let worn = budget.tools.iter().filter_map(|tool| {
        let worn = percent(tool.supply.worn.filter(|worn| *worn > 0.0)?);
        Some(format!("{} is {worn} worn, with {} parts left.", tool.key, whole(tool.supply.parts_left)))
    });
    Some(said.into_iter().flatten().chain(worn).collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
}

pub(crate) fn warning(warning: &Warning) -> String {
    let place = warning.line.map_or(String::new(), |line| format!("line {line}{}: ", more(warning.count - 1)));
    format!("{place}{}", warning.message)
}

pub(super) fn outcome(report: &Report) -> String {
    let changed =
        if report.changed_words() == 0 { "nothing".to_owned() } else { counted(report.changed_words(), "word") };
    match report.objective {
        None => "tool-life budget".to_owned(),
        Some(objective) => format!("{changed} changed, objective {objective}"),
    }
}

fn budget(report: &Report, budget: &Budget) -> String {
    let name = heading(budget, &report.budgets);
    let change = change_of(budget.cycle_min).map_or(String::new(), |change| format!(" ({change})"));
    let omits = match budget.cycle_omits.as_slice() {
        [] => String::new(),
        omits => format!(", not counting {}", series(omits)),
    };
    let counted = if budget.tools.iter().any(|tool| tool.figures.unknown_moves > 0) { " that is counted" } else { "" };
    let coverage =
        budget.coverage.map(|share| if share > 0.0 && share < 0.01 { "under 1%".to_owned() } else { percent(share) });
    let coverage =
        coverage.map_or(String::new(), |share| format!(" Wear is known for {share} of the cutting time{counted}."));
    let cycle = format!("{name}Cycle time {} min{change}{omits}.{coverage}", pair(budget.cycle_min, 1.0, ARROW));
    let mut lines = vec![wrap(&crate::diagnostic::printable(&cycle), "", "")];
    lines.extend(economy(report, budget).map(|text| wrap(&text, "", "")));
    if !budget.tools.is_empty() {
        lines.extend([String::new(), table(report, budget)]);
    }
    let won = time::rows(report, budget);
    if !won.is_empty() {
        lines.extend([String::new(), columns(&time::HEADS, won.into_iter().map(Vec::from), 1..time::HEADS.len())]);
    }
    let spent: Vec<String> = budget.tools.iter().filter_map(spending).collect();
    lines.extend((!spent.is_empty()).then(String::new).into_iter().chain(spent));
    lines.join("\n")
}

/// The first table: a row for each tool.
fn table(report: &Report, budget: &Budget) -> String {
    let (path, per_metre) = (Quantity::Path.heading("Path", report.units), Quantity::Path.unit(report.units).1);
    let shows_gain = budget.tools.iter().any(|tool| tool.figures.life_used.before != tool.figures.life_used.after);
    type Column<'a> = (&'a str, &'a dyn Fn(&ToolBudget) -> String);
    let all: [Column; _] = [
        ("Tool", &tool_name),
        ("In metal, min", &|tool| pair(tool.figures.cut_min, 1.0, ARROW)),
        (&path, &|tool| pair(tool.figures.path_m, per_metre, ARROW)),
        ("Life used, %", &|tool| pair(tool.figures.life_used, 100.0, ARROW)),
        ("Parts per edge", &|tool| match tool.figures.life_used.before {
            Some(0.0) => "no wear".to_owned(),
            _ => pair(tool.figures.parts_per_edge, 1.0, ARROW),
        }),
        ("Range", &|tool| range(tool).unwrap_or_default()),
        ("Gain", &|tool| tool.figures.parts_per_edge.ratio().map_or(String::new(), |ratio| format!("x{ratio:.2}"))),
        ("Depth from", &|tool| match tool.depth_source {
            Some(DepthSource::DeclaredStock) => "stock".to_owned(),
            Some(DepthSource::DeclaredDepth) => "job".to_owned(),
            Some(DepthSource::InferredStock) => "inferred".to_owned(),
            None => "?".to_owned(),
        }),
    ];
    let (heads, cells): (Vec<_>, Vec<_>) = all.into_iter().filter(|(head, _)| shows_gain || *head != "Gain").unzip();
    let rows = budget.tools.iter().map(|tool| cells.iter().map(|cell| cell(tool)).collect());
    columns(&heads, rows, 1..heads.len() - 1)
}

/// Of the parts per edge after the rewrite.
pub(super) fn range(tool: &ToolBudget) -> Option<String> {
    tool.figures.ranges.parts_per_edge.after.map(|[least, most]| format!("{} to {}", round(least), round(most)))
}

fn spending(tool: &ToolBudget) -> Option<String> {
    let (key, Spending { life_ratio, k_t, speed, feed, life_left, .. }) = (tool.key, tool.kt?);
    let text = format!(
        "{key}: life ratio {life_ratio} is K_T {k_t:.3}. Spent: speed x{speed:.3}, feed x{feed:.3}. Left as life: x{}.",
        round(life_left)
    );
    Some(wrap(&text, "", "  "))
}

fn changes(words: &Words) -> impl Iterator<Item = String> {
    let groups = grouped(words.changes(), Entry::likeness, MOST_CHANGES, 1);
    let unshown = words.changes().len() - groups.iter().map(|group| group.count).sum::<usize>();
    let line = |group: Group<Entry<'_>>| {
        let change = group.first[0];
        let tool = change.kind.tool.map_or(String::new(), |key| format!(" {key}"));
        let reason = change.kind.reason.map_or(String::new(), |reason| format!(": {reason}"));
        let (old, new) = (change.old_text(), change.new_text());
        let what = if change.kind.added { format!("{new} added under {old}") } else { format!("{old} {ARROW} {new}") };
        format!("line {}{tool} {what}{reason}", group.list(|change| change.line.to_string()))
    };
    groups.into_iter().map(line).chain((unshown > 0).then(|| format!("and {unshown} more")))
}

fn kept(words: &Words) -> impl Iterator<Item = String> {
    grouped(words.kept(), |(_, reason)| *reason, usize::MAX, MOST_WORDS_FOR_A_REASON).into_iter().map(|group| {
        format!("{}: {}", group.list(|(word, _)| format!("line {} {}", word.line, word.old_text())), group.first[0].1)
    })
}

fn section(title: &str, entries: impl Iterator<Item = String>) -> Option<String> {
    let entries: Vec<String> = entries.map(|entry| wrap(&entry, "  ", "      ")).collect();
    (!entries.is_empty()).then(|| format!("{title}\n{}", entries.join("\n")))
}
