//! All that is said of one program, ready for any format.

use std::collections::BTreeMap;

use super::time::Growth;
use super::words::Words;
use super::{assumptions, first_lines, hints, sources, time, warnings};
use crate::budget::{Assessment, Budget, ToolBudget};
use crate::config::{Source, Sources, Units};
use crate::control::FAULTY_PROGRAM;
use crate::diagnostic::{Warning, Warnings, printable};
use crate::picture::Picture;
use crate::solve::Aim;
use crate::study::Study;

/// A program's tool-life budget, and what a rewrite changed and kept.
#[derive(Debug, Clone)]
pub struct Report {
    pub(super) program: String,
    pub(super) machine: String,
    pub(crate) objective: Option<&'static str>,
    pub(super) material: Option<String>,
    pub(super) sources: Sources,
    pub(super) files: BTreeMap<Source, String>,
    pub(super) units: Units,
    pub(super) parts: Option<u32>,
    pub(super) reliability: Option<f64>,
    /// One for each main program.
    pub(crate) budgets: Vec<Budget>,
    /// A paragraph for each main program that is slowed for tool life.
    pub(super) longer_cycles: Vec<String>,
    /// The objective, the flags or the job ask for time to be won by feeds.
    pub(super) seeks_time: bool,
    /// The cycle time has a limit.
    pub(super) is_capped: bool,
    pub(super) growth: Option<Growth>,
    pub(super) words: Words,
    pub(super) warnings: Vec<Warning>,
    pub(super) assumptions: Vec<String>,
    pub(crate) limits_passed: Vec<&'static str>,
    pub(crate) hints: Vec<String>,
    /// Made only on request: for the page, and for `--diff`.
    pub(crate) pictures: Vec<Picture>,
    pub(crate) diff: String,
}

impl Report {
    /// A tool comes once for each main program that uses it.
    pub(crate) fn all_tools(&self) -> impl Iterator<Item = &ToolBudget> {
        self.budgets.iter().flat_map(|budget| &budget.tools)
    }

    /// There is no `aim` where nothing was to be rewritten.
    pub(crate) fn new(study: &Study<'_>, aim: Option<&Aim>, words: Words, assessment: Assessment) -> Self {
        let mut warnings = warnings::list(study, aim, &assessment, &words);
        if let Some(message) = first_lines::implausible_life(&study.job, &assessment.budgets) {
            let message = printable(&message);
            warnings.insert(0, Warning { line: None, code: first_lines::IMPLAUSIBLE_LIFE, message, count: 1 });
        }
        let longer_cycles = first_lines::longer_cycles(aim, &assessment).iter().map(|text| printable(text)).collect();
        let (shop, Assessment { budgets, mut limits_passed, .. }) = (study.shop, assessment);
        limits_passed.extend(study.reading.warnings.has(FAULTY_PROGRAM).then_some(FAULTY_PROGRAM));
        let units = study.reading.units.unwrap_or(Units::Mm);
        let seeks_time = |aim: &Aim| aim.holds_wear() || aim.adapt_feed || study.job.most_feed_ratio() > 1.0;
        let mut report = Self {
            program: printable(&study.reading.document.name),
            machine: printable(&shop.machine.name),
            objective: aim.map(Aim::name),
            material: study.job.material.as_ref().map(|material| material.names.id.clone()),
            sources: study.job.sources.clone(),
            files: sources::files(&study.job),
            units,
            parts: study.job.parts,
            reliability: study.job.reliability,
            hints: hints::list(&study.job, aim, &budgets, &words),
            pictures: Vec::new(),
            diff: String::new(),
            assumptions: assumptions::list(study, &budgets, units),
            budgets,
            longer_cycles,
            seeks_time: aim.is_some_and(seeks_time),
            is_capped: aim.is_some_and(|aim| aim.longest_cycle(&study.job, 0.0).is_some()),
            growth: None,
            words,
            warnings,
            limits_passed,
        };
        let on_time = [aim.and_then(|aim| time::unspent(&report, aim)), time::best_fact(&report)];
        // The hint about time gives this reason already.
        if let Some(said) = time::best_cause(&report).map(|cause| cause.reason.to_string()) {
            report.hints.retain(|hint| !hint.contains(&said));
        }
        report.hints.splice(0..0, on_time.into_iter().flatten());
        report
    }

    /// The sizes in bytes of the program as posted and as rewritten.
    pub(crate) fn note_growth(&mut self, [bytes_before, bytes_after]: [usize; 2], added_blocks: usize) {
        self.growth = Some(Growth { bytes_before, bytes_after, added_blocks });
    }

    pub(crate) fn warn(&mut self, line: u32, code: &'static str, message: impl Into<String>) {
        let mut one = Warnings::default();
        one.at(line, code, message);
        self.warnings.splice(0..0, one.into_list());
    }

    /// A warning about the file, and no line of it.
    pub(crate) fn warn_of_file(&mut self, code: &'static str, message: impl Into<String>) {
        let mut one = Warnings::default();
        one.general(code, message);
        self.warnings.splice(0..0, one.into_list());
    }

    /// The warnings but for one that the first lines give.
    pub(super) fn further_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.warnings.iter().filter(|warning| warning.code != first_lines::IMPLAUSIBLE_LIFE)
    }

    pub(super) fn implausible_life(&self) -> Option<&Warning> {
        self.warnings.iter().find(|warning| warning.code == first_lines::IMPLAUSIBLE_LIFE)
    }

    pub(super) fn first_lines(&self) -> impl Iterator<Item = &String> {
        self.implausible_life().map(|warning| &warning.message).into_iter().chain(&self.longer_cycles)
    }

    /// How many F and S words were changed.
    pub fn changed_words(&self) -> usize {
        self.words.changes().len()
    }

    /// What the user should know before running the program.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether the resulting program keeps every stated limit, meets every stated goal and fits the stated stock.
    /// A file in which a faulty program was left as it is does not.
    pub fn is_within_limits(&self) -> bool {
        self.limits_passed.is_empty()
    }
}
