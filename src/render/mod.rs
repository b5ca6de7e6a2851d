//! The budget and the verdicts, for people and for scripts. `docs/reports.md` describes every figure.

mod advice;
mod assumptions;
mod figure;
mod goals;
mod header;
mod hints;
#[cfg(feature = "cli")]
pub(crate) mod html;
mod layout;
mod rows;
#[cfg(feature = "cli")]
pub(crate) mod sheet;
mod summary;
mod text;
mod trace;
mod warnings;
mod words;

use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use header::headers;
pub(crate) use summary::Summary;
pub(crate) use text::warning;
pub(crate) use trace::trace;
use words::{Change, Kept, Words};

use crate::budget::{Assessment, Budget};
use crate::config::Units;
use crate::diagnostic::{Warning, Warnings, printable};
use crate::picture::Picture;
use crate::solve::{Aim, Plan};
use crate::study::Study;
use crate::text::pretty;

/// The version of the JSON report. Keys may be added within a version; none is removed or changes its meaning.
const SCHEMA: u32 = 1;

/// A program's tool-life budget, and what a rewrite changed and kept.
#[derive(Debug, Clone)]
pub struct Report {
    program: String,
    machine: String,
    pub(crate) objective: Option<&'static str>,
    material: Option<String>,
    units: Units,
    parts: Option<u32>,
    reliability: Option<f64>,
    /// One for each main program.
    pub(crate) budgets: Vec<Budget>,
    words: Words,
    warnings: Vec<Warning>,
    assumptions: Vec<String>,
    pub(crate) limits_passed: Vec<&'static str>,
    pub(crate) hints: Vec<String>,
    /// Made only on request: for the page, and for `--diff`.
    pub(crate) pictures: Vec<Picture>,
    pub(crate) diff: String,
}

#[derive(Serialize, JsonSchema)]
#[schemars(title = "edgelife report")]
struct Json<'a> {
    schema: u32,
    program: &'a str,
    machine: &'a str,
    objective: Option<&'a str>,
    material: Option<&'a str>,
    parts: Option<u32>,
    reliability: Option<f64>,
    #[serde(flatten)]
    first: Program<'a>,
    /// Every main program, if the file has several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    programs: Vec<Program<'a>>,
    changes: &'a [Change],
    kept: &'a [Kept],
    #[schemars(with = "Vec<WarningShape>")]
    warnings: &'a [Warning],
    assumptions: &'a [String],
    limits_passed: &'a [&'a str],
    hints: &'a [String],
}

/// One main program, for one part.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Budget")]
struct Program<'a> {
    #[serde(flatten)]
    budget: &'a Budget,
    advice: Vec<advice::Advice>,
}

/// As [`Warning`], which is public and so does not carry the schema's trait.
#[derive(JsonSchema)]
#[schemars(rename = "Warning", description = "")]
#[expect(dead_code, reason = "only its shape is used")]
struct WarningShape {
    line: Option<u32>,
    code: String,
    message: String,
    count: usize,
}

impl Report {
    /// There is no `aim` where nothing was to be rewritten.
    pub(crate) fn new(study: &Study<'_>, aim: Option<&Aim>, plan: &Plan, assessment: Assessment) -> Self {
        let words = words::list(study, plan, &assessment.findings.tool_of);
        let warnings = warnings::list(study, aim, &assessment, &words);
        let (shop, Assessment { budgets, limits_passed, .. }) = (study.shop, assessment);
        let units = study.reading.units.unwrap_or(Units::Mm);
        Self {
            program: printable(&study.reading.document.name),
            machine: printable(&shop.machine.name),
            objective: aim.map(Aim::name),
            material: shop.job.material.as_ref().map(|material| material.names.id.clone()),
            units,
            parts: shop.job.parts,
            reliability: shop.job.reliability,
            hints: hints::list(&shop.job, aim, &budgets, &words),
            pictures: Vec::new(),
            diff: String::new(),
            assumptions: assumptions::list(shop, &budgets, units),
            budgets,
            words,
            warnings,
            limits_passed,
        }
    }

    pub(crate) fn warn(&mut self, line: u32, code: &'static str, message: impl Into<String>) {
        let mut one = Warnings::default();
        one.at(line, code, message);
        self.warnings.splice(0..0, one.into_list());
    }

    /// The report as it is shown in a terminal.
    pub fn to_text(&self) -> String {
        text::render(self, false)
    }

    /// With every figure of every tool and operation.
    pub(crate) fn to_verbose_text(&self) -> String {
        text::render(self, true)
    }

    /// The report as JSON, always metric.
    pub fn to_json(&self) -> String {
        pretty(&self.json(&Budget::default()))
    }

    /// Several programs' reports as one JSON array.
    pub(crate) fn list_to_json(reports: &[&Self]) -> String {
        let empty = Budget::default();
        pretty(&reports.iter().map(|report| report.json(&empty)).collect::<Vec<_>>())
    }

    fn json<'a>(&'a self, empty: &'a Budget) -> Json<'a> {
        let program = |budget| Program { budget, advice: advice::of(budget, self.units).collect() };
        Json {
            schema: SCHEMA,
            program: &self.program,
            machine: &self.machine,
            objective: self.objective,
            material: self.material.as_deref(),
            parts: self.parts,
            reliability: self.reliability,
            first: program(self.budgets.first().unwrap_or(empty)),
            programs: if self.budgets.len() > 1 { self.budgets.iter().map(program).collect() } else { Vec::new() },
            changes: &self.words.changes,
            kept: &self.words.kept,
            warnings: &self.warnings,
            assumptions: &self.assumptions,
            limits_passed: &self.limits_passed,
            hints: &self.hints,
        }
    }

    /// How many F and S words were changed.
    pub fn changed_words(&self) -> usize {
        self.words.changes.len()
    }

    /// What the user should know before running the program.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether the resulting program keeps every stated limit, meets every stated goal and fits the stated stock.
    pub fn is_within_limits(&self) -> bool {
        self.limits_passed.is_empty()
    }
}

/// The JSON Schema of one program's report.
pub(crate) fn schema() -> String {
    pretty(
        &schemars::generate::SchemaSettings::default()
            .for_serialize()
            .into_generator()
            .into_root_schema_for::<Json<'_>>(),
    )
}
