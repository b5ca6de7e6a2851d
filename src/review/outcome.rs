//! One verified rewrite, with all that the page shows of it.

use super::draft::Draft;
use super::files::Files;
use super::listing::Listing;
use super::progress::{Progress, Stage};
use crate::budget::{Missed, ToolBudget};
use crate::config::{Job, ToolKey, Units};
use crate::control::Reading;
use crate::diagnostic::Error;
use crate::picture::track::Track;
use crate::pipeline::Observer;
use crate::render::Report;
use crate::solve::{Aim, Plan};
use crate::study::Study;
use crate::{starter, tooling};

pub(super) struct Outcome {
    pub program: Vec<u8>,
    pub report: Report,
    pub aim: Aim,
    pub seen: Seen,
}

/// What the stages showed on the way.
pub(super) struct Seen {
    pub listing: Listing,
    pub track: Track,
    /// With what the program and the lists of tools add to it.
    pub job: Job,
    pub units: Units,
    pub is_mill: bool,
    /// The material that a comment suggests, and where that comment is.
    pub named_material: Option<(String, String)>,
}

struct Watcher<'a> {
    progress: &'a Progress,
    plan: Plan,
    seen: Option<Seen>,
}

impl Observer for Watcher<'_> {
    fn studied(&mut self) {
        self.progress.enter(Stage::Choosing);
    }

    fn planned(&mut self, _: &Study<'_>, plan: &Plan) {
        self.plan = plan.clone();
        self.progress.enter(Stage::Verifying);
    }

    fn verified(&mut self, study: &Study<'_>, rewritten: &Reading<'_>) {
        self.progress.enter(Stage::Drawing);
        let plan = std::mem::take(&mut self.plan);
        let (listing, track) =
            rayon::join(|| Listing::new(study, &rewritten.document, plan), || Track::new(study, rewritten));
        self.seen = Some(Seen {
            listing,
            track,
            job: study.job.clone(),
            units: study.reading.units.unwrap_or(Units::Mm),
            is_mill: study.shop.machine.dialect.mill,
            named_material: if study.job.material.is_none() { named_material(study) } else { None },
        });
    }
}

fn named_material(study: &Study<'_>) -> Option<(String, String)> {
    match tooling::named_material(&study.reading, study.job.catalogue()) {
        Ok((line, material)) => Some((material.names.id.clone(), format!("on line {line}"))),
        Err(_) => starter::material(&study.reading.document, study.job.catalogue()),
    }
}

impl Outcome {
    pub fn new(files: &Files, draft: &Draft, progress: &Progress) -> Result<Self, Error> {
        progress.enter(Stage::Reading);
        let mut watcher = Watcher { progress, plan: Plan::default(), seen: None };
        let rewrite =
            draft.optimizer(files)?.rewrite_observed(&files.name(), files.program.as_slice().into(), &mut watcher)?;
        let seen = watcher.seen.expect("every rewrite that is returned has been verified");
        Ok(Self { program: rewrite.program, report: rewrite.report, aim: draft.choice.aim(), seen })
    }

    pub fn misses_cycle_time(&self) -> bool {
        let mut missed = self.report.budgets.iter().flat_map(|budget| &budget.missed);
        missed.any(|goal| matches!(goal, Missed::CycleCap { .. }))
    }

    /// Each tool once, in the order of its first cut.
    pub fn tools(&self) -> Vec<&ToolBudget> {
        let mut known = std::collections::BTreeSet::new();
        self.report.all_tools().filter(|tool| known.insert(tool.key)).collect()
    }

    /// By what the page calls it, such as `T1`.
    pub fn tool_named(&self, name: &str) -> Option<ToolKey> {
        self.tools().into_iter().map(|tool| tool.key).find(|key| key.to_string() == name)
    }
}
