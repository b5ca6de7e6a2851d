//! The three lines that open a report: what changed, what that gives and costs, and what to do next.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::Serialize;

use super::layout::{change_of, pair};
use super::text::gains_on_assumed_life;
use super::warning_codes::{self, Urgency};
use super::words::Entry;
use super::{Report, time, why};
use crate::budget::{Budget, Pair, ToolBudget};
use crate::config::ToolKey;
use crate::reason::Reason;
use crate::text::{counted, maybe, series};

const ARROW: &str = "->";
const MOST_TOOLS_NAMED: usize = 4;
/// A smaller change of a tool's life or time does not show when it is rounded.
const LEAST_CHANGE: f64 = 0.005;

/// The three lines that open the text report, without their labels.
#[derive(Serialize, JsonSchema)]
pub(super) struct Opening {
    /// What was changed, or why nothing was.
    changed: String,
    /// The parts per edge and the cycle time.
    result: String,
    /// The most useful next step.
    next: String,
}

impl Opening {
    pub fn of(report: &Report) -> Self {
        Self { changed: changed(report), result: result(report), next: next(report) }
    }

    /// Each label with its sentence.
    pub fn lines(self) -> [(&'static str, String); 3] {
        [("Changed", self.changed), ("Result", self.result), ("Next", self.next)]
    }
}

/// What was changed, or why nothing was.
pub(super) fn changed(report: &Report) -> String {
    if report.objective.is_none() {
        return "Nothing. A budget only reports.".to_owned();
    }
    if report.changed_words() > 0 {
        return changes(report);
    }
    if report.warnings.iter().any(|warning| warning.code == "rewrite-undone") {
        return "An earlier rewrite is undone, so F and S have their original values again.".to_owned();
    }
    let longest = report.words.held_back.iter().max_by(|a, b| a.minutes.total_cmp(&b.minutes));
    if let Some(cause) = longest.filter(|_| report.objective == Some("time")) {
        return format!("Nothing. The move on line {} is not faster, because {}.", cause.line, cause.reason.message());
    }
    match main_kept(report, |_| true) {
        Some((_, reason @ Reason::Rewritten)) => format!("Nothing, because {}.", reason.message()),
        Some((word, reason)) => format!("Nothing. {}", why::kept(report, &place(word), reason)),
        None => "Nothing, because the program has no F or S word.".to_owned(),
    }
}

fn changes(report: &Report) -> String {
    const NAMES: [(&str, &str); 5] =
        [("speed", "lowered"), ("speed", "raised"), ("feed", "lowered"), ("feed", "raised"), ("feed", "added")];
    let (mut counts, mut tools) = ([0; NAMES.len()], BTreeSet::new());
    for word in report.words.changes() {
        let is_raised = usize::from(Some(word.to) > word.value());
        let place = match word.kind.letter {
            'S' => is_raised,
            _ if word.kind.added => 4,
            _ => 2 + is_raised,
        };
        counts[place] += 1;
        tools.extend(word.kind.tool);
    }
    // An F that is used only in air, or by several tools, does not name each tool that it moves.
    tools.extend(report.all_tools().filter(|tool| visible_ratio(tool.figures.feed_min).is_some()).map(|tool| tool.key));
    let found = counts.into_iter().zip(NAMES).filter(|(count, _)| *count > 0);
    let found: Vec<String> = found.map(|(count, (noun, verb))| format!("{} {verb}", counted(count, noun))).collect();
    let tools = match tools.len() {
        0 => String::new(),
        1..=MOST_TOOLS_NAMED => format!(", for {}", series(&Vec::from_iter(tools.iter().map(ToolKey::to_string)))),
        many => format!(", for {many} tools"),
    };
    format!("{}{tools}.", series(&found))
}

fn place(word: Entry<'_>) -> String {
    format!("{} on line {}", word.old_text(), word.line)
}

/// Of the reasons that `is_wanted` accepts, the one that matters most, with the first word that it keeps.
fn main_kept(report: &Report, is_wanted: fn(Reason) -> bool) -> Option<(Entry<'_>, Reason)> {
    struct Tally<'a> {
        first: (Entry<'a>, Reason),
        /// It keeps a speed of the tool that wears out first.
        holds_first_tool: bool,
        speeds: usize,
        words: usize,
    }
    let first_tool = report.budgets.iter().find_map(Budget::first_to_wear).map(|(_, tool)| tool.key);
    let mut tallies: BTreeMap<&str, Tally<'_>> = BTreeMap::new();
    for (word, reason) in report.words.kept().filter(|(_, reason)| is_wanted(*reason)) {
        let empty = Tally { first: (word, reason), holds_first_tool: false, speeds: 0, words: 0 };
        let (tally, is_speed) = (tallies.entry(reason.code()).or_insert(empty), word.kind.letter == 'S');
        tally.holds_first_tool |= is_speed && first_tool.is_some() && word.kind.tool == first_tool;
        tally.speeds += usize::from(is_speed);
        tally.words += 1;
    }
    let rank = |tally: &Tally<'_>| {
        // No one expects these words to change, so they explain nothing.
        let explains = !matches!(
            tally.first.1,
            Reason::Clamp
                | Reason::Data
                | Reason::KindOfTool(..)
                | Reason::LiveTool
                | Reason::NoCutting
                | Reason::NotSpent
                | Reason::Probe
                | Reason::SideAxis
                | Reason::SpindleStopped
                | Reason::SpindlesTogether
                | Reason::Tap
                | Reason::Thread
        );
        // Life is gained by speeds, and time mostly by feeds.
        let speeds = if report.objective == Some("time") { (false, 0) } else { (tally.holds_first_tool, tally.speeds) };
        (explains, speeds, tally.words)
    };
    tallies.into_values().max_by_key(rank).map(|tally| tally.first)
}

/// What the program gives and costs: parts per edge and cycle time.
pub(super) fn result(report: &Report) -> String {
    let cutting: Vec<&Budget> = report.budgets.iter().filter(|budget| !budget.tools.is_empty()).collect();
    let (life, cycle) = match cutting[..] {
        [] => return "There are no figures, because no program with feed moves was read.".to_owned(),
        [only] => (life_of(report, only), cycle_of(report, only)),
        _ => (lives_of_several(&cutting), cycles_of_several(&cutting)),
    };
    if report.implausible_life().is_some() {
        return format!("The estimated tool lives are too short to be true. {cycle}");
    }
    let cost = match cutting[..] {
        [only] if report.objective == Some("cost") => {
            format!(" Cost per part: {}.", pair(only.cost_per_part, 1.0, ARROW))
        }
        _ => String::new(),
    };
    format!("{life} {cycle}{cost}")
}

fn visible_ratio(figure: Pair) -> Option<f64> {
    figure.ratio().filter(|ratio| (ratio - 1.0).abs() >= LEAST_CHANGE)
}

fn life_of(report: &Report, budget: &Budget) -> String {
    let Some((_, first)) = budget.first_to_wear() else { return "Tool life is not known.".to_owned() };
    let new_tool = if report.objective == Some("kt") { " with the new tool" } else { "" };
    let parts = changed_lives(budget, |tool| tool.figures.parts_per_edge)
        .map(|tools| format!("Estimated parts per edge{new_tool}: {tools}."));
    let minutes = changed_lives(budget, |tool| tool.figures.life_min)
        .filter(|_| report.objective == Some("minutes"))
        .map(|tools| format!("Estimated minutes per edge: {tools}."));
    let said: Vec<String> = minutes.into_iter().chain(parts).collect();
    if !said.is_empty() {
        return said.join(" ");
    }
    if budget.tools.iter().any(gains_on_assumed_life) {
        return "This material wears an edge very slowly, so the change in tool life is not known.".to_owned();
    }
    let same = if report.changed_words() > 0 { "Parts per edge stay the same. " } else { "" };
    let is_partial = budget.tools.iter().any(|tool| tool.figures.life_used.after.is_none());
    let among = if is_partial { "Of the tools with known wear, " } else { "" };
    format!(
        "{same}{among}{} wears out first, after about {} parts.",
        first.key,
        maybe(first.figures.parts_per_edge.after)
    )
}

/// Two of the tools whose `figure` changes: the first to wear out, and the one that loses most, or else the second.
fn changed_lives(budget: &Budget, figure: fn(&ToolBudget) -> Pair) -> Option<String> {
    let known = budget.tools.iter().filter(|tool| !gains_on_assumed_life(tool));
    let mut tools: Vec<(&ToolBudget, f64)> =
        known.filter_map(|tool| Some((tool, visible_ratio(figure(tool))?))).collect();
    let parts = |tool: &ToolBudget| tool.figures.parts_per_edge.before.unwrap_or(f64::INFINITY);
    tools.sort_by(|a, b| parts(a.0).total_cmp(&parts(b.0)));
    let (first, others) = tools.split_first()?;
    let loser = others.iter().filter(|(_, ratio)| *ratio < 1.0).min_by(|a, b| a.1.total_cmp(&b.1));
    let named = std::iter::once(first).chain(loser.or(others.first()));
    let mut said: Vec<String> =
        named.map(|(tool, _)| format!("{} {}", tool.key, pair(figure(tool), 1.0, ARROW))).collect();
    if others.len() > 1 {
        said.push(format!("and {}", counted(others.len() - 1, "more tool")));
    }
    Some(said.join(", "))
}

fn cycle_of(report: &Report, budget: &Budget) -> String {
    if budget.cycle_min.after.is_none() {
        return "The cycle time is not known.".to_owned();
    }
    let change = change_of(budget.cycle_min).map_or(String::new(), |change| format!(" ({change})"));
    let doubt = time::doubt(report).map_or(String::new(), |(line, _)| format!(", but see the warning for line {line}"));
    format!("Cycle time: {} min{change}{doubt}.", pair(budget.cycle_min, 1.0, ARROW))
}

/// The lowest and the highest ratio of the figures that change, in percent.
fn span(figures: impl Iterator<Item = Pair>) -> Option<String> {
    let ratios: Vec<f64> = figures.filter_map(visible_ratio).collect();
    let ends = [ratios.iter().copied().reduce(f64::min)?, ratios.iter().copied().reduce(f64::max)?];
    let [low, high] = ends.map(|ratio| format!("{:+.0}%", 100.0 * (ratio - 1.0)));
    Some(if low == high { low } else { format!("{low} to {high}") })
}

fn lives_of_several(budgets: &[&Budget]) -> String {
    let known = budgets.iter().flat_map(|budget| &budget.tools).filter(|tool| !gains_on_assumed_life(tool));
    match span(known.map(|tool| tool.figures.parts_per_edge)) {
        Some(span) => format!("Estimated parts per edge of the changed tools: {span}."),
        None => "The table of each main program gives its parts per edge.".to_owned(),
    }
}

fn cycles_of_several(budgets: &[&Budget]) -> String {
    let (all, cycles) = (budgets.len(), || budgets.iter().map(|budget| budget.cycle_min));
    match span(cycles()) {
        Some(span) => {
            format!("Cycle time: {span} in {} of {all} main programs.", cycles().filter_map(visible_ratio).count())
        }
        None => format!("The cycle times of the {all} main programs stay about the same."),
    }
}

fn next(report: &Report) -> String {
    if let Some(step) = for_warning(report, Urgency::Urgent) {
        return step;
    }
    if report.changed_words() > 0 {
        return "Prove out the new program on the machine, and check the first part.".to_owned();
    }
    if report.objective.is_none() {
        let has_no_wear = report.budgets.iter().all(|budget| budget.first_to_wear().is_none());
        return match report.hints.first().filter(|_| has_no_wear) {
            Some(hint) => hint.clone(),
            None => "Run `edgelife optimize` to look for better speeds and feeds.".to_owned(),
        };
    }
    let can_be_lifted = |reason: Reason| reason.hint().is_some() && reason.remedy().is_some();
    if let Some((word, reason)) = main_kept(report, can_be_lifted) {
        return format!("For {}: {}.", place(word), reason.remedy().unwrap_or_default());
    }
    for_warning(report, Urgency::Normal).unwrap_or_else(|| "Use the program as it is.".to_owned())
}

/// The remedy for the most urgent warning that has this urgency.
fn for_warning(report: &Report, urgency: Urgency) -> Option<String> {
    let mut codes = warning_codes::ALL.iter().filter(|known| known.urgency == urgency);
    codes.find_map(|known| {
        let warning = report.warnings.iter().find(|warning| warning.code == known.code)?;
        let place = warning.line.map_or(String::new(), |line| format!(" (line {line})"));
        Some(format!("{}{place}. {}.", known.meaning, known.remedy))
    })
}
