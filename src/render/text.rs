//! The report for a terminal: plain ASCII, in the program's units.

use super::assumptions::NOTABLE;
use super::layout::{Group, change_of, either, grouped, heading, more, pair};
use super::opening::Opening;
use super::rows::{FIGURES, SUPPLY, known_cells};
use super::words::{Entry, Words};
use super::{Report, advice, time, why};
use crate::budget::{Basis, Budget, Figures, LawUsed, Pair, Spending, ToolBudget};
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
    let opening = Opening::of(report).lines().map(|(label, sentence)| format!("{label}: {sentence}"));
    let mut parts = vec![opening.join("\n"), format!("{} on {}: {}", report.program, report.machine, outcome(report))];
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
    parts.extend(section("Time not saved", report.budgets.iter().flat_map(|budget| time::main_causes(report, budget))));
    let advice = report.budgets.iter().flat_map(|budget| advice::of(budget, report.units));
    parts.extend(section("Advice", advice.map(|advice| advice.message)));
    parts.extend(section("Changed", changes(report)));
    parts.extend(section("Kept", kept(&report.words)));
    parts.extend(section("Assumed", report.assumptions.iter().cloned()));
    parts.join("\n\n") + "\n"
}

/// How far the life figures can be trusted, if there are any.
pub(super) fn trust(report: &Report) -> Option<String> {
    let laws = report.all_tools().filter_map(|tool| tool.law.as_ref());
    let bases: std::collections::BTreeSet<Basis> = laws.map(|law| law.basis).collect();
    let sentences = bases.iter().map(|basis| match basis {
        Basis::Catalogue => "Parts per edge from the catalogue are rough estimates. The real number can be several times higher or lower.",
        Basis::Calibrated => "The range of a calibrated tool includes the normal scatter from edge to edge.",
        Basis::Fitted => "With a fitted law, about 9 of 10 edges should be within the range.",
    });
    let gain = if report.all_tools().any(gains_on_assumed_life) {
        "This material wears an edge so slowly that a life of 100 hours is assumed. So a shorter cutting time shows as more parts per edge. Do not rely on that gain."
    } else if report.all_tools().any(gains_by_speeding_up) {
        "A tool runs faster and shows more parts per edge, because the estimate gives little more life to its slower cut. Do not rely on that gain, and watch the first edge."
    } else {
        "The gain is more certain than the number of parts, but it is also an estimate."
    };
    let gain = (report.changed_words() > 0 && report.implausible_life().is_none()).then_some(gain);
    (!bases.is_empty()).then(|| sentences.chain(gain).collect::<Vec<_>>().join(" "))
}

/// Its life in minutes is a fixed figure, so any shorter cut shows as more parts.
pub(super) fn gains_on_assumed_life(tool: &ToolBudget) -> bool {
    let is_assumed = |law: &LawUsed| law.wears_slowly && !law.is_fitted && law.below_range.after >= Some(NOTABLE);
    tool.law.as_ref().is_some_and(is_assumed) && tool.figures.parts_per_edge.ratio() > Some(1.01)
}

/// On a law that is not fitted, and not because it is a better tool.
fn gains_by_speeding_up(tool: &ToolBudget) -> bool {
    let rises = |figure: Pair| figure.ratio() > Some(1.01);
    let is_estimated = tool.kt.is_none() && tool.law.as_ref().is_some_and(|law| !law.is_fitted);
    is_estimated && rises(tool.figures.speed_m_min) && rises(tool.figures.parts_per_edge)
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
    match &tool.name {
        Some(name) => format!("{} {name:.24}", tool.key),
        None if tool.kind_stated => format!("{} {}", tool.key, tool.kind),
        None => format!("{} {} (guess)", tool.key, tool.kind),
    }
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
        edges
            .after
            .and(report.parts)
            .map(|parts| format!("Edges for {parts} parts, all tools together: {}.", either(edges, ARROW))),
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
    let has_gaps = budget.tools.iter().any(|tool| tool.no_wear.is_some());
    let coverage = budget.coverage.map(|share| match share {
        _ if share > 0.0 && share < 0.01 => "under 1%".to_owned(),
        _ if share > 0.99 && share < 1.0 && has_gaps => "over 99%".to_owned(),
        _ => percent(share),
    });
    let coverage =
        coverage.map_or(String::new(), |share| format!(" Wear is known for {share} of the cutting time{counted}."));
    let doubt = time::doubt(report)
        .map_or(String::new(), |(line, cause)| format!(" This time may be wrong, because {cause} (line {line})."));
    let cycle = format!("{name}Cycle time {} min{change}{omits}.{doubt}{coverage}", pair(budget.cycle_min, 1.0, ARROW));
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
        ("Likely range", &|tool| range(tool).unwrap_or_default()),
        ("Gain", &gain),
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

/// New parts per edge over old. A tool whose words changed must not seem to be unchanged.
fn gain(tool: &ToolBudget) -> String {
    match tool.figures.parts_per_edge.ratio() {
        None => String::new(),
        Some(ratio) if (ratio - 1.0).abs() < 1e-9 => "none".to_owned(),
        Some(ratio) if (ratio - 1.0).abs() < 0.005 => "under 1%".to_owned(),
        Some(ratio) if ratio < 1.0 => format!("x{ratio:.2} (loss)"),
        Some(ratio) => format!("x{ratio:.2}"),
    }
}

/// A factor in words, such as `5.0% more feed`.
fn more_or_less(factor: f64, noun: &str) -> String {
    match 100.0 * (factor - 1.0) {
        change if change.abs() < 0.05 => format!("the same {noun}"),
        change if change > 0.0 => format!("{change:.1}% more {noun}"),
        change => format!("{:.1}% less {noun}", -change),
    }
}

/// How the life of a new tool is used.
fn spending(tool: &ToolBudget) -> Option<String> {
    let (key, Spending { life_ratio, k_t, speed, feed, life_left, .. }) = (tool.key, tool.kt?);
    let minutes = if (life_left - 1.0).abs() < 0.01 {
        "as many minutes".to_owned()
    } else {
        format!("{} times as many minutes", round(life_left))
    };
    let parts = tool
        .figures
        .parts_per_edge
        .ratio()
        .map_or(String::new(), |ratio| format!(", and makes {ratio:.2} times as many parts"));
    let sentences = [
        format!(
            "{key}: the new tool has {life_ratio} times the life, which equals {} (K_T {k_t:.3}).",
            more_or_less(k_t, "speed")
        ),
        format!(
            "On average it now runs with {} and {}.",
            more_or_less(speed, "rpm"),
            more_or_less(feed, "feed per revolution")
        ),
        format!("So an edge lasts {minutes} as before{parts}."),
    ];
    Some(wrap(&sentences.join(" "), "", "  "))
}

fn changes(report: &Report) -> impl Iterator<Item = String> {
    let groups = grouped(report.words.changes(), Entry::likeness, MOST_CHANGES, 1);
    let unshown = report.changed_words() - groups.iter().map(|group| group.count).sum::<usize>();
    let line = |group: Group<Entry<'_>>| {
        let change = group.first[0];
        let tool = change.kind.tool.map_or(String::new(), |key| format!(" {key}"));
        let (old, new) = (change.old_text(), change.new_text());
        let what = match change.kind.added {
            true if change.value() == Some(change.to) => format!("{new} added"),
            true => format!("{new} added in place of {old}"),
            false => format!("{old} {ARROW} {new}"),
        };
        let more = if group.count > 1 { format!(" (and {} more like it)", group.count - 1) } else { String::new() };
        format!("line {}{tool} {what}{more}: {}", change.line, why::changed(report, &change))
    };
    groups.into_iter().map(line).chain((unshown > 0).then(|| format!("and {unshown} more")))
}

fn kept(words: &Words) -> impl Iterator<Item = String> {
    grouped(words.kept(), |(_, reason)| *reason, usize::MAX, MOST_WORDS_FOR_A_REASON).into_iter().map(|group| {
        let reason = group.first[0].1;
        let has_feed = group.first.iter().any(|(word, _)| word.kind.letter == 'F');
        let feeds = if reason.is_of_speed() && has_feed { " (an F per minute changes only with its S)" } else { "" };
        format!("{}{feeds}: {reason}", group.list(|(word, _)| format!("line {} {}", word.line, word.old_text())))
    })
}

fn section(title: &str, entries: impl Iterator<Item = String>) -> Option<String> {
    let entries: Vec<String> = entries.map(|entry| wrap(&entry, "  ", "      ")).collect();
    (!entries.is_empty()).then(|| format!("{title}\n{}", entries.join("\n")))
}
