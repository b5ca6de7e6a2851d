//! The report as one page with no script and no outside request. The templates escape all text.

mod charts;
mod map;
mod plot;

use std::hash::Hash;

use askama::Template;
use map::Map;
use plot::Plot;

use super::layout::{change_of, either, grouped};
use super::opening::Opening;
use super::rows::{FIGURES, SUPPLY, known_cells};
use super::summary::Summary;
use super::text::{self, tool_name};
use super::words::Entry;
use super::{Report, advice, time};
use crate::budget::{Budget, Pair, ToolBudget};
use crate::picture::Picture;
use crate::reason::Reason;
use crate::text::{maybe, percent, series};

/// What keeps the page of any program small. The JSON report has everything.
const MOST_PROGRAMS: usize = 20;
const MOST_CHARTED_TOOLS: usize = 16;
const MOST_ROWS: usize = 1000;
const MOST_LINES_IN_A_ROW: usize = 12;
const ARROW: &str = "→";

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    file_name: &'a str,
    outcome: String,
    opening: [(&'static str, String); 3],
    programs: Vec<Program<'a>>,
    trust: Option<String>,
    growth: Option<String>,
    changes: Vec<(String, Entry<'a>)>,
    kept: Vec<(String, (Entry<'a>, Reason))>,
    unlisted: bool,
}

struct Program<'a> {
    name: Option<&'a str>,
    is_changed: bool,
    headlines: Vec<Headline>,
    tools: Vec<Tool>,
    maps: Vec<Map<'a>>,
    plots: Vec<Plot>,
    advice: Vec<String>,
    time_won: Vec<[String; 4]>,
    time_not_won: Vec<String>,
}

/// A figure before and after, with its place in the JSON report.
struct Figure {
    path: String,
    before: String,
    after: String,
}

struct Headline {
    label: String,
    figure: Figure,
    remark: String,
}

struct Tool {
    name: String,
    parts: Figure,
    life_used: Figure,
    bars: Vec<Bar>,
    remark: String,
    line: u32,
    plots: Vec<Plot>,
    details: Vec<(String, String)>,
}

/// In percent of the row's width.
struct Bar {
    class: &'static str,
    top: usize,
    end: f64,
    range: [f64; 2],
}

impl Figure {
    fn new(path: String, pair: Pair, scale: f64) -> Self {
        let [before, after] = [pair.before, pair.after].map(|side| maybe(side.map(|value| value * scale)));
        Self { path, before, after }
    }
}

fn sentence(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

fn range_of(tool: &ToolBudget) -> Option<String> {
    text::range(tool).map(|range| format!("likely {range}"))
}

fn gain_of(tool: &ToolBudget) -> Option<String> {
    tool.figures.parts_per_edge.ratio().filter(|ratio| (ratio - 1.0).abs() >= 0.005).map(|ratio| format!("×{ratio:.2}"))
}

fn headlines(budget: &Budget, root: &str) -> Vec<Headline> {
    let coverage = budget.coverage.filter(|share| *share < 0.995).map(percent);
    let coverage = coverage.map(|share| format!("wear is known for {share} of the cutting"));
    let first = budget.first_to_wear().map(|(at, tool)| Headline {
        label: format!("Parts per edge of {}, the first to wear out", tool.key),
        figure: Figure::new(format!("{root}/tools/{at}/parts_per_edge"), tool.figures.parts_per_edge, 1.0),
        remark: sentence([gain_of(tool), range_of(tool), coverage]),
    });
    let omits = (!budget.cycle_omits.is_empty()).then(|| format!("without {}", series(&budget.cycle_omits)));
    let others = [
        ("Cycle time, min", "cycle_min", budget.cycle_min, omits),
        ("Cost per part", "cost_per_part", budget.cost_per_part, None),
        ("Parts per shift", "parts_per_shift", budget.parts_per_shift, None),
    ];
    let others =
        others.into_iter().filter(|(_, _, pair, _)| pair.after.is_some()).map(|(label, key, pair, remark)| Headline {
            label: label.to_owned(),
            figure: Figure::new(format!("{root}/{key}"), pair, 1.0),
            remark: sentence([change_of(pair), remark]),
        });
    first.into_iter().chain(others).collect()
}

fn program<'a>(report: &'a Report, index: usize, picture: Option<&'a Picture>) -> Program<'a> {
    let (budget, units) = (&report.budgets[index], report.units);
    let root = if report.budgets.len() > 1 { format!("/programs/{index}") } else { String::new() };
    let is_changed = report.changed_words() > 0
        || budget.tools.iter().any(|tool| tool.figures.life_used.before != tool.figures.life_used.after);
    let sides = 1 + usize::from(is_changed);

    // Tools' lives differ a hundredfold, so the bars are on a log scale.
    let ranges = budget.tools.iter().map(|tool| tool.figures.ranges.parts_per_edge);
    let ends = ranges.flat_map(|range| [range.before, range.after]).flatten().flatten();
    let [least, most] = ends.fold([1.0f64, 10.0], |[least, most], parts| [least.min(parts / 1.5), most.max(parts)]);
    let place = |parts: f64| (1000.0 * (parts / least).ln() / (most / least).ln()).round() / 10.0;
    let tool = |(at, tool): (usize, &ToolBudget)| {
        let figures = &tool.figures;
        let curve = picture.filter(|_| at < MOST_CHARTED_TOOLS).and_then(|picture| picture.curves.get(&tool.key));
        let both = figures.parts_per_edge.zip(figures.ranges.parts_per_edge);
        let bars = [("before", both.before), ("after", both.after)].into_iter().take(sides).enumerate();
        let cells = known_cells(FIGURES, figures, units, ARROW).chain(known_cells(SUPPLY, &tool.supply, units, ARROW));
        let regime = figures.regime.after.map(|_| either(figures.regime, ARROW));
        Tool {
            name: tool_name(tool),
            parts: Figure::new(format!("{root}/tools/{at}/parts_per_edge"), figures.parts_per_edge, 1.0),
            life_used: Figure::new(format!("{root}/tools/{at}/life_used"), figures.life_used, 100.0),
            bars: bars
                .filter_map(|(side, (class, both))| {
                    both.map(|(parts, range)| Bar { class, top: 12 * side, end: place(parts), range: range.map(place) })
                })
                .collect(),
            remark: sentence([
                gain_of(tool),
                range_of(tool),
                regime,
                tool.no_wear.map(|why| format!("wear not fully known: {why}")),
            ]),
            line: curve.map_or(0, |curve| curve.line),
            plots: curve.map(|curve| charts::of_tool(tool, curve, report.parts, units, sides)).unwrap_or_default(),
            details: if picture.is_some() { cells.map(Into::into).collect() } else { Vec::new() },
        }
    };
    Program {
        name: budget.o_number.as_deref().filter(|_| report.budgets.len() > 1),
        is_changed,
        headlines: headlines(budget, &root),
        tools: budget.tools.iter().enumerate().take(MOST_ROWS / 10).map(tool).collect(),
        maps: picture.iter().flat_map(|picture| &picture.views).map(|view| Map::new(view, units, sides)).collect(),
        plots: picture.map(|picture| charts::of_cycle(budget, picture, units, sides)).unwrap_or_default(),
        advice: advice::of(budget, units).map(|advice| advice.message).collect(),
        time_won: time::rows(report, budget),
        time_not_won: time::main_causes(report, budget),
    }
}

/// Each item in a row of its own, or if there are very many, like ones together. A row has its lines and its first item.
fn rows<T: Copy, K: Hash + Eq, I: Iterator<Item = T>>(
    items: impl Fn() -> I,
    line: fn(&T) -> u32,
    likeness: impl Fn(&T) -> K,
) -> Vec<(String, T)> {
    if items().nth(MOST_ROWS / 10).is_none() {
        return items().map(|item| (line(&item).to_string(), item)).collect();
    }
    let groups = grouped(items(), likeness, MOST_ROWS, MOST_LINES_IN_A_ROW);
    groups.iter().map(|group| (group.list(|item| line(item).to_string()), group.first[0])).collect()
}

pub(crate) fn page(report: &Report) -> String {
    let changes = rows(|| report.words.changes(), |change| change.line, Entry::likeness);
    let kept = rows(
        || report.words.kept(),
        |(word, _)| word.line,
        |(word, reason)| (word.kind.letter, word.digits(), *reason),
    );
    let page = Page {
        report,
        file_name: report.program.rsplit(['/', '\\']).next().unwrap_or_default(),
        outcome: text::outcome(report),
        opening: Opening::of(report).lines().map(|(label, sentence)| (label, sentence.replace("->", ARROW))),
        programs: (0..report.budgets.len().min(MOST_PROGRAMS))
            .map(|index| program(report, index, report.pictures.get(index)))
            .collect(),
        trust: text::trust(report),
        growth: time::growth(report),
        unlisted: report.budgets.len() > MOST_PROGRAMS || changes.len().max(kept.len()) == MOST_ROWS,
        changes,
        kept,
    };
    page.to_string()
}

#[derive(Template)]
#[template(path = "index.html")]
struct Index<'a> {
    totals: String,
    /// Each program's link, if it has a page, and its cells.
    rows: Vec<(Option<&'a str>, [String; 5])>,
}

/// `links` has one for each of the summary's programs.
pub(crate) fn index(summary: &Summary<'_>, links: &[Option<String>]) -> String {
    Index { totals: summary.totals(), rows: links.iter().map(Option::as_deref).zip(summary.rows(ARROW)).collect() }
        .to_string()
}
