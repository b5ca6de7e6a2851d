//! The budget and the verdicts, for people and for scripts. `docs/reports.md` describes every figure.

mod assumptions;
mod doubts;
mod figure;
mod goals;
mod header;
mod hints;
pub(crate) mod html;
mod layout;
mod rows;
pub(crate) mod sheet;
mod summary;
mod text;
mod trace;
mod words;

use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use header::headers;
pub(crate) use summary::Summary;
pub(crate) use text::warning;
pub(crate) use trace::trace;
use words::{Change, Kept};

use crate::budget::{self, Budget};
use crate::config::Units;
use crate::control::Reading;
use crate::diagnostic::{Warning, Warnings, printable};
use crate::picture::Picture;
use crate::plan::{Aim, Objective, Plan};
use crate::rules::{Rules, can_adapt};
use crate::stock::CONTRADICTIONS;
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
    changes: Vec<Change>,
    kept: Vec<Kept>,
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
    first: &'a Budget,
    /// Every main program, if the file has several.
    #[serde(skip_serializing_if = "<[Budget]>::is_empty")]
    programs: &'a [Budget],
    changes: &'a [Change],
    kept: &'a [Kept],
    #[schemars(with = "Vec<WarningShape>")]
    warnings: &'a [Warning],
    assumptions: &'a [String],
    limits_passed: &'a [&'a str],
    hints: &'a [String],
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
    /// `rewritten` is the reading of the output. There is no `aim` where nothing was to be rewritten.
    pub(crate) fn new(
        study: &Study<'_>,
        rules: &Rules<'_>,
        rewritten: &Reading,
        aim: Option<&Aim>,
        plan: &Plan,
    ) -> Self {
        let shop = study.shop;
        let mut warnings = study.reading.warnings.clone();
        warnings.absorb(study.survey.warnings.clone());
        let budgets = budget::budgets(study, rewritten, aim, &mut warnings);
        let mut limits_passed = budget::warn_of_excesses(study, rules, rewritten, &mut warnings);
        doubts::warn_of_job(study, &budgets, &mut warnings);
        if aim.is_some_and(|aim| aim.adapt_feed) && !study.sites().any(|site| can_adapt(&site)) {
            warnings.general(
                "nothing-to-adapt",
                "--adapt-feed found no move to adapt. It needs a mill, a cutter's `kind` and `diameter`, and a `stock` that fits the program.",
            );
        }
        let (changes, kept) = words::list(study, plan);
        limits_passed.extend(
            goals::Goals { job: &study.job, aim, changes: &changes, kept: &kept }.check(&budgets, &mut warnings),
        );
        doubts::warn_of_laws(&budgets, aim, &changes, &mut warnings);
        if doubts::warn_of_short_edges(&budgets, &mut warnings) {
            limits_passed.push(doubts::EDGE_UNDER_ONE_PART);
        }
        let warnings = warnings.into_list();
        limits_passed
            .extend(CONTRADICTIONS.iter().filter(|code| warnings.iter().any(|warning| warning.code == **code)));
        let units = study.reading.units.unwrap_or(Units::Mm);
        Self {
            program: printable(&study.reading.document.name),
            machine: printable(&shop.machine.name),
            objective: aim.map(Aim::name),
            material: shop.job.material.as_ref().map(|material| material.names.id.clone()),
            units,
            parts: shop.job.parts,
            reliability: shop.job.reliability,
            hints: hints::list(
                &shop.job,
                &budgets,
                &kept,
                aim.is_some() && changes.is_empty(),
                !aim.is_some_and(|aim| matches!(aim.objective, Objective::Kt { .. })),
            ),
            pictures: Vec::new(),
            diff: String::new(),
            assumptions: assumptions::list(shop, &budgets, units),
            budgets,
            changes,
            kept,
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
        Json {
            schema: SCHEMA,
            program: &self.program,
            machine: &self.machine,
            objective: self.objective,
            material: self.material.as_deref(),
            parts: self.parts,
            reliability: self.reliability,
            first: self.budgets.first().unwrap_or(empty),
            programs: if self.budgets.len() > 1 { &self.budgets } else { &[] },
            changes: &self.changes,
            kept: &self.kept,
            warnings: &self.warnings,
            assumptions: &self.assumptions,
            limits_passed: &self.limits_passed,
            hints: &self.hints,
        }
    }

    /// How many F and S words were changed.
    pub fn changed_words(&self) -> usize {
        self.changes.len()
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
