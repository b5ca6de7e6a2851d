//! What a part costs each tool, before and after a rewrite. These types are the JSON report's figures.

mod advice;
#[cfg(feature = "cli")]
pub(crate) mod counters;
mod figures;
mod findings;
mod goals;
mod mean;
mod pair;
mod supply;
mod tally;
mod time_won;
mod tool;
mod wear_time;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use advice::{Advice, Suggestion};
pub(crate) use figures::Figures;
pub(crate) use findings::Findings;
pub(crate) use goals::Missed;
pub(crate) use pair::Pair;
use schemars::JsonSchema;
use serde::Serialize;
pub(crate) use supply::Supply;
use tally::{Tally, Total};
pub(crate) use time_won::TimeWon;
pub(crate) use tool::{Basis, LawUsed, Spending, ToolBudget};
use wear_time::Spent;

use crate::config::{Shape, Source, ToolKey};
use crate::control::{Run, RunKind};
use crate::cuts::Portions;
use crate::rules::Rules;
use crate::solve::Aim;
use crate::stock::{Blank, BlankSource, CONTRADICTIONS, NO_OUTSIDE};
use crate::study::{Row, Study};
use crate::syntax::WordId;

pub(crate) const EDGE_UNDER_ONE_PART: &str = "edge-under-one-part";

/// All that a report says, not yet in words.
pub(crate) struct Assessment {
    /// One for each main program.
    pub budgets: Vec<Budget>,
    pub findings: Findings,
    /// The codes of the limits that the written program passes and of the goals that it misses. They set the exit code.
    pub limits_passed: Vec<&'static str>,
}

/// One main program, for one part.
#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub(crate) struct Budget {
    pub o_number: Option<String>,
    #[serde(skip)]
    pub run: usize,
    #[serde(skip)]
    pub last_block: usize,
    pub cycle_min: Pair,
    /// What could not be timed, and so is not in `cycle_min`.
    pub cycle_omits: Vec<&'static str>,
    pub coverage: Option<f64>,
    pub cost_per_part: Pair,
    pub parts_per_shift: Pair,
    pub tools_per_shift: Pair,
    pub stock: Vec<Stock>,
    pub tools: Vec<ToolBudget>,
    #[serde(skip)]
    pub advice: Vec<Advice>,
    #[serde(skip)]
    pub missed: Vec<Missed>,
}

impl Budget {
    /// The tool that makes the fewest parts after the rewrite, with its place in the list.
    pub fn first_to_wear(&self) -> Option<(usize, &ToolBudget)> {
        let known =
            self.tools.iter().enumerate().filter_map(|(at, tool)| Some((tool.figures.parts_per_edge.after?, at, tool)));
        known.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at, tool)| (at, tool))
    }
}

/// The stock that one setup is assumed to start from, in mm.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(crate) struct Stock {
    pub setup: String,
    /// Its place in the job's `setups`, from 1.
    pub number: Option<usize>,
    /// What ended the setup before, and on which line.
    pub after: Option<String>,
    pub line: Option<u32>,
    pub declared: bool,
    /// Where it is stated. It is `moves` if it is inferred from the cuts.
    #[serde(rename = "source")]
    pub stated_by: Source,
    #[serde(skip)]
    pub source: BlankSource,
    /// Its shape is an STL's, and `block` is the one around that.
    pub stl: bool,
    /// For a casting: the metal to remove from each machined face. The sizes are those of the bar around it.
    pub allowance: Option<f64>,
    /// The X and Y of a bar's axis on a mill, if that is not at the work zero.
    pub centre: Option<[f64; 2]>,
    pub length: Option<f64>,
    pub diameter: Option<f64>,
    pub bore: Option<f64>,
    pub face_z: Option<f64>,
    /// The least and greatest X, Y and Z.
    pub block: Option<[[f64; 2]; 3]>,
    pub cell_mm: Option<f64>,
}

impl From<&Blank> for Stock {
    fn from(blank: &Blank) -> Self {
        let (bar, block) = match blank.shape {
            Shape::Bar(bar) => (Some(bar), None),
            Shape::Block(billet) => (None, Some(billet.0)),
        };
        Self {
            setup: blank.setup.to_string(),
            number: blank.number.map(|from_zero| from_zero + 1),
            after: blank.start.map(|start| start.cause.to_string()),
            line: blank.start.map(|start| start.line),
            declared: blank.source == BlankSource::Job,
            stated_by: blank.stated_by.unwrap_or(Source::Moves),
            source: blank.source,
            stl: blank.is_mesh,
            allowance: blank.allowance,
            centre: bar.map(|bar| bar.centre).filter(|centre| *centre != [0.0; 2]),
            length: bar.and_then(|bar| bar.length),
            diameter: bar.map(|bar| bar.diameter.0).filter(|mm| *mm < NO_OUTSIDE),
            bore: bar.map(|bar| bar.bore.0),
            face_z: bar.map(|bar| bar.face_z),
            block,
            cell_mm: blank.cell,
        }
    }
}

/// With no `aim`, the tools after the rewrite are the same as before.
pub(crate) fn assess(study: &Study<'_>, rules: &Rules<'_>, after: &Portions, aim: Option<&Aim>) -> Assessment {
    let runs = study.reading.runs.iter().enumerate().filter(|(_, run)| run.kind == RunKind::Primary);
    let budgets: Vec<Budget> = runs.map(|(run, _)| budget(study, run, after, aim)).collect();
    let findings = Findings::new(study, rules, after);

    let limits: BTreeSet<&str> = findings.remaining.keys().map(|(_, limit)| limit.code()).collect();
    let missed = budgets.iter().flat_map(|budget| &budget.missed).filter(|missed| missed.counts());
    let goals: BTreeSet<&str> = missed.map(Missed::code).collect();
    let mut limits_passed: Vec<&str> = limits.into_iter().chain(goals).collect();
    // On a rough law an edge that is short of one part only gets a warning.
    let is_surely_short = |tool: &ToolBudget| {
        tool.is_under_one_part().after == Some(true)
            && tool.law.as_ref().is_some_and(|law| law.basis != Basis::Catalogue)
    };
    if budgets.iter().flat_map(|budget| &budget.tools).any(is_surely_short) {
        limits_passed.push(EDGE_UNDER_ONE_PART);
    }
    limits_passed.extend(
        CONTRADICTIONS.iter().filter(|code| study.survey.warnings.has(code) || study.reading.warnings.has(code)),
    );
    Assessment { budgets, findings, limits_passed }
}

/// A tool's moves under one S word, and on a lathe one F word, before and after.
#[derive(Default)]
struct Operation<'a> {
    /// Its first feed move.
    first: Option<(usize, Row<'a>)>,
    sides: [Tally; 2],
}

/// Each tool's operations, and the tools, in the order in which they first feed.
fn operations<'a>(study: &'a Study<'_>, run: usize, after: &'a Portions, aim: Option<&Aim>) -> Vec<Vec<Operation<'a>>> {
    let mut tools: BTreeMap<ToolKey, BTreeMap<[Option<WordId>; 2], Operation<'a>>> = BTreeMap::new();
    let posted = study.rows_of(run).map(|row| (0, row, row.posted()));
    let rewritten = study.rows_after(run, after).map(|(row, regime)| (1, row, regime));
    for (at, (side, row, regime)) in posted.chain(rewritten).enumerate() {
        let words = [row.motion.modal.speed.word, row.motion.feed.word.filter(|_| !row.is_mill)];
        let operation = tools.entry(row.key()).or_default().entry(words).or_default();
        if operation.first.is_none() && row.motion.is_fed() {
            operation.first = Some((at, row));
        }
        let life_ratio = if side == 1 { aim.and_then(|aim| aim.life_ratio(row.tool)) } else { None };
        operation.sides[side].add(&row, &regime, life_ratio);
    }
    let rank = |operation: &Operation<'_>| operation.first.map_or(usize::MAX, |(at, _)| at);
    let mut tools: Vec<Vec<Operation<'a>>> =
        tools.into_values().map(|operations| operations.into_values().collect()).collect();
    tools.iter_mut().for_each(|operations| operations.sort_by_key(rank));
    tools.sort_by_key(|operations| rank(&operations[0]));
    tools
}

fn note_offsets(study: &Study<'_>, run: &Run, tools: &mut [ToolBudget]) {
    let mut tools: BTreeMap<ToolKey, &mut ToolBudget> = tools.iter_mut().map(|tool| (tool.key, tool)).collect();
    for segment in run.segments.iter().filter(|segment| segment.cutting.is_some()) {
        let Some(tool) = tools.get_mut(&study.job.key_of(segment.tool)) else { continue };
        tool.is_life_group |= segment.calls_a_life_group(&study.shop.machine.dialect);
        if segment.offset() != 0 && !tool.offsets.contains(&segment.offset()) {
            tool.offsets.push(segment.offset());
        }
    }
}

fn budget(study: &Study<'_>, index: usize, after: &Portions, aim: Option<&Aim>) -> Budget {
    let (run, job) = (&study.reading.runs[index], &study.job);
    let cycles = [&study.table.cycles[index], &after.cycles[index]];
    let cycle_min = Pair::of(&cycles, |cycle| cycle.minutes.value());
    let operations = operations(study, index, after, aim);
    let mut tools: Vec<ToolBudget> =
        operations.iter().filter_map(|operations| ToolBudget::new(operations, aim, cycle_min)).collect();
    note_offsets(study, run, &mut tools);

    let minutes = |figure: fn(&Tally) -> f64| {
        operations.iter().flatten().map(|operation| figure(&operation.sides[0])).sum::<f64>()
    };
    let coverage =
        minutes(|tally| tally.wear_time.minutes(Spent::All)) / minutes(|tally| tally.total(Total::CutMin).known());
    // A tool's cost includes its feed time, which the cycle has too.
    let edges = tools.iter().map(|tool| tool.figures.cost_per_part.zip(tool.figures.feed_min));
    let edges =
        Pair::sum(edges.map(|tool| tool.derive(|(cost, minutes)| Some(cost - minutes * job.machine_per_min()?))));
    let handling = job.shift.map_or(0.0, |shift| shift.handling_min);
    let on_depth = tools.iter().filter_map(advice::on_depth);
    let tools_per_shift = Pair::sum(tools.iter().map(|tool| tool.supply.tools_per_shift));
    Budget {
        o_number: run.program.clone(),
        run: index,
        last_block: run.last_block,
        cycle_min,
        cycle_omits: cycles[0].omits.iter().copied().collect(),
        coverage: coverage.is_finite().then_some(coverage.clamp(0.0, 1.0)),
        cost_per_part: cycle_min
            .zip(edges)
            .derive(|(cycle, edges)| Some((cycle + handling) * job.machine_per_min()? + edges)),
        parts_per_shift: cycle_min.derive(|cycle| Some(job.shift?.parts(cycle))),
        tools_per_shift,
        missed: goals::missed(job, aim, &tools, cycle_min, tools_per_shift),
        stock: study.survey.blanks[index].iter().map(Stock::from).collect(),
        advice: on_depth.chain(advice::on_surface_speed(study, index, after)).collect(),
        tools,
    }
}
