//! The stages in order: bytes in, a verified rewrite and its report out.

mod base;
mod diff;
mod observer;
mod restore;
mod split;

use std::borrow::Cow;
use std::collections::BTreeSet;

use base::Base;
pub(crate) use observer::{Observer, Unobserved};
pub use restore::{Restored, restore};

use crate::budget;
use crate::config::{Job, Machine};
use crate::control::Reading;
use crate::cuts::Portions;
use crate::diagnostic::{Error, ErrorKind, Fault};
use crate::floor::{DO_NOT_RUN, Terms};
use crate::picture::pictures;
use crate::reason::Reason;
use crate::render::{self, Report, Words};
use crate::rewrite::{self, Annotate, Blocks, Notes, Past};
use crate::rules::{Permissions, Rules};
use crate::solve::{Aim, Objective, Plan, Problem, TradeOff, Verdict};
use crate::stock::RawFaces;
use crate::study::{Shop, Study};
use crate::syntax::Document;
use crate::verify;

/// A machine, a job and an objective, ready for any number of programs.
///
/// In each method `name` is what messages call the program, and `program` is the file's bytes as they were saved.
#[derive(Debug, Clone)]
pub struct Optimizer {
    pub(crate) shop: Shop,
    pub(crate) aim: Aim,
    annotate: Annotate,
    extras: Extras,
}

/// All that an [`Optimizer`] is told apart from the machine and the job.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Choices {
    pub aim: Aim,
    /// `None` is in full.
    pub annotate: Option<Annotate>,
    pub extras: Extras,
}

/// What a report holds only on request, as it takes time.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Extras {
    pub pictures: bool,
    pub diff: bool,
}

/// A verified program and its report.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rewrite {
    /// The bytes to send to the control. With nothing to change, they are the original's.
    pub program: Vec<u8>,
    /// What changed and why, and the tool-life budget.
    pub report: Report,
    /// The input was itself a rewrite.
    pub(crate) was_rewritten: bool,
}

impl Optimizer {
    /// For the longest tool life, with full annotations.
    pub fn new(machine: Machine, job: Job) -> Self {
        Self::with(machine, job, Choices::default())
    }

    pub(crate) fn with(machine: Machine, job: Job, Choices { aim, annotate, extras }: Choices) -> Self {
        let mut optimizer =
            Self { shop: Shop::new(machine, job), aim, annotate: annotate.unwrap_or(Annotate::Full), extras };
        optimizer.choose_simulation();
        optimizer
    }

    /// Sets what a rewrite is for.
    #[must_use]
    pub fn objective(mut self, objective: Objective) -> Self {
        self.aim.objective = objective;
        self.choose_simulation();
        self
    }

    /// Lets [`Objective::Life`], [`Objective::Minutes`] and [`Objective::Time`] raise a speed on a law that is not calibrated.
    #[must_use]
    pub fn trust_law(mut self, trust: bool) -> Self {
        self.aim.trust_law = trust;
        self
    }

    /// Sets the feed block by block, from what the tool meets in the job's stock. It may add F words.
    #[must_use]
    pub fn adapt_feed(mut self, adapt: bool) -> Self {
        self.aim.adapt_feed = adapt;
        self.choose_simulation();
        self
    }

    /// With block-by-block feeds, lets a straight feed be cut into pieces, so that its part in air takes the air feed.
    #[must_use]
    pub fn split_moves(mut self, split: bool) -> Self {
        self.aim.split_moves = split;
        self
    }

    fn choose_simulation(&mut self) {
        self.shop.raw_faces = if self.aim.may_set_feeds_by_block() { RawFaces::Proud } else { RawFaces::AsStated };
    }

    fn permissions(&self, study: &Study<'_>) -> Permissions {
        self.aim.permissions(&study.job)
    }

    fn may_split(&self, study: &Study<'_>) -> bool {
        self.aim.split_moves && self.permissions(study).adapt_feed
    }

    /// Caps the cycle time at `percent` over that of the program as posted. At 0, time only moves between cuts.
    #[must_use]
    pub fn max_cycle_change(mut self, percent: f64) -> Self {
        self.aim.max_cycle_change = Some(percent);
        self
    }

    /// Sets how much a rewritten program says of itself.
    #[must_use]
    pub fn annotate(mut self, annotate: Annotate) -> Self {
        self.annotate = annotate;
        self
    }

    /// Rewrites F and S. A program that has been rewritten before starts again from its original values.
    pub fn optimize(&self, name: &str, program: &[u8]) -> Result<Rewrite, Error> {
        self.rewrite(name, program.into())
    }

    /// As `optimize`. Bytes that are handed over are not copied.
    pub(crate) fn rewrite(&self, name: &str, program: Cow<'_, [u8]>) -> Result<Rewrite, Error> {
        self.rewrite_observed(name, program, &mut Unobserved)
    }

    pub(crate) fn rewrite_observed(
        &self,
        name: &str,
        program: Cow<'_, [u8]>,
        observer: &mut dyn Observer,
    ) -> Result<Rewrite, Error> {
        self.aim.check(&self.shop.job)?;
        let mut base = Base::of(&self.shop, name, program)?;
        self.aim.check_stock(&base.study.job)?;
        if let Some(why) = &base.sealed {
            let report = self.pass_through(&base.study, why, observer);
            return Ok(Rewrite { program: base.study.reading.document.into_bytes(), report, was_rewritten: true });
        }
        if self.may_split(&base.study)
            && base.pinned.is_empty()
            && let Some(study) = split::choose(&base.study, self.permissions(&base.study))?
        {
            base.split_into(study);
        }
        let (terms, was_rewritten) =
            (verify::terms(&base.study, self.permissions(&base.study).adapt_feed), base.was_rewritten);
        observer.studied();
        let (proven, notes, mut report) = self.draft(&base, &terms, observer)?;
        if notes.is_empty() {
            return Ok(Rewrite { program: proven.into_bytes(), report, was_rewritten });
        }
        // Hand edits are known only by their notes, so those must be written again.
        let style = if base.carried.is_empty() { self.annotate } else { Annotate::Full };
        let (set_aside, dialect) = (std::mem::take(&mut base.study.reading.set_aside), &terms.machine.dialect);
        let blocks = Blocks {
            untouched: std::mem::take(&mut base.study.reading.untouched_blocks),
            compensated: std::mem::take(&mut base.study.reading.compensated_blocks),
            pieces: std::mem::take(&mut base.study.pieces),
        };
        // Each text goes as soon as it has served, as a large program has no room for more.
        let posted = base.into_posted();
        let bytes = rewrite::annotate(&proven, terms.machine, style, &notes, &render::headers(&report), &blocks);
        drop(notes);
        let (annotated, _) = set_aside.parse_rewrite(&proven.name, bytes.into(), dialect)?;
        verify::only_comments_added(&proven, &annotated, &blocks.compensated, &set_aside, &terms)?;
        drop(proven);
        if style == Annotate::Full && restore::undo(&annotated)?.program != *posted {
            let message = format!("the rewrite of {name} could not be restored byte for byte");
            let help = "Look for your own comments that start with EL= or EDGELIFE, and change their text.";
            return Err(Error::unlocated(ErrorKind::Program, message, help));
        }
        let program = annotated.into_bytes();
        report.note_growth([posted.len(), program.len()], blocks.pieces.count_ones(..));
        Ok(Rewrite { program, report, was_rewritten })
    }

    /// The verified program with its new values, before its comments are added.
    fn draft(
        &self,
        base: &Base<'_>,
        terms: &Terms<'_>,
        observer: &mut dyn Observer,
    ) -> Result<(Document, Notes, Report), Error> {
        let (study, posted) = (&base.study, &base.study.reading.document);
        let rules = Rules::new(study, self.permissions(study));
        let mut problem = Problem::new(study, &rules, &base.pinned);
        let trade_off = self.extras.pictures.then(|| problem.trade_off());
        let plan = problem.solve(&self.aim);
        observer.planned(study, &plan);
        let write = || rewrite::write_values(study, &plan, &base.carried);
        let ((values, notes), words) = rayon::join(write, || Words::new(study, &plan));
        drop(plan);
        let name = format!("{}, as rewritten", posted.name);
        let document = study.reading.set_aside.parse_rewrite(&name, values.into(), &terms.machine.dialect)?;
        let proof = verify::verify(study, &rules, terms, document)?;
        observer.verified(study, &proof.reading);
        let mut report =
            self.report(study, &rules, (&proof.reading, &proof.portions), Some(&self.aim), words, trade_off);
        base.explain(&mut report, notes.is_empty());
        if self.extras.diff {
            report.diff = diff::of(posted, &proof.reading.document, &study.pieces);
        }
        Ok((proof.reading.document, notes, report))
    }

    /// The tool-life budget of a program as it stands.
    pub fn budget(&self, name: &str, program: &[u8]) -> Result<Report, Error> {
        Ok(self.budget_of(&self.study(name, program)?))
    }

    pub(crate) fn budget_of(&self, study: &Study<'_>) -> Report {
        self.report_unchanged(study, &Plan::default())
    }

    fn report_unchanged(&self, study: &Study<'_>, plan: &Plan) -> Report {
        let rules = Rules::new(study, Permissions::default());
        let trade_off = self.extras.pictures.then(|| Problem::new(study, &rules, &BTreeSet::new()).trade_off());
        self.report(
            study,
            &rules,
            (&study.reading, &Portions::as_posted(&study.table)),
            None,
            Words::new(study, plan),
            trade_off,
        )
    }

    /// Checks `rewritten` against `original` by the safety rules that two files can show, and gives the number of words
    /// that differ. The limits on load and surface rest on the job, which it cannot check.
    /// Each is a name and bytes. The error points at every fault in `rewritten`.
    pub fn verify(&self, original: (&str, &[u8]), rewritten: (&str, &[u8])) -> Result<usize, Error> {
        let mut base = Base::of(&self.shop, original.0, original.1.into())?;
        let document =
            base.study.reading.set_aside.parse_rewrite(rewritten.0, rewritten.1.into(), &self.shop.machine.dialect)?;
        if self.may_split(&base.study)
            && let Some(text) = verify::original_with_pieces(&base.study.reading.document, &document.0)
        {
            base.split_into(split::with_pieces(&base.study, text)?);
        }
        let terms =
            Terms { may_be_older: true, ..verify::terms(&base.study, self.permissions(&base.study).adapt_feed) };
        let changed =
            verify::verify(&base.study, &Rules::new(&base.study, self.permissions(&base.study)), &terms, document)?
                .changed;
        if let (Ok(back), Ok(posted)) = (restore(rewritten.0, rewritten.1), restore(original.0, original.1))
            && back.restored > 0
            && back.program != posted.program
        {
            let message = format!("the notes in {} do not lead back to {}", rewritten.0, original.0);
            return Err(Error::unlocated(ErrorKind::Program, message, DO_NOT_RUN));
        }
        Ok(changed)
    }

    pub(crate) fn study(&self, name: &str, program: &[u8]) -> Result<Study<'_>, Error> {
        let mut study = Study::new(&self.shop, Document::parse_past_faults(name, program)?)?;
        if study.is_calibrated()
            && let Ok(posted) = restore(name, program)
            && posted.restored > 0
        {
            study.calibrate_as(&Study::new(&self.shop, Document::parse_past_faults(name, &posted.program)?)?);
        }
        Ok(study)
    }

    fn report(
        &self,
        study: &Study<'_>,
        rules: &Rules<'_>,
        (rewritten, after): (&Reading, &Portions),
        aim: Option<&Aim>,
        words: Words,
        trade_off: Option<TradeOff>,
    ) -> Report {
        let mut report = Report::new(study, aim, words, budget::assess(study, rules, after, aim));
        if study.is_calibrated() && matches!(Past::of(&study.reading.document), Past::Sealed(_)) {
            let message = "`parts_per_edge` is taken as counted with this rewritten program, because its old values are not recorded. If you counted it before the rewrite, the lives are wrong.";
            report.warn(1, "calibration-unsure", message);
        }
        if let Some(trade_off) = trade_off {
            report.pictures = pictures(study, rewritten, aim, &trade_off);
        }
        report
    }

    /// Safety rule 12: with the old values lost, a second rewrite would compound the first.
    fn pass_through(&self, study: &Study<'_>, why: &Fault, observer: &mut dyn Observer) -> Report {
        let document = &study.reading.document;
        let plan = Plan::new(document, |_| Verdict::Keep(Reason::Rewritten));
        observer.planned(study, &plan);
        observer.verified(study, &study.reading);
        let mut report = self.report_unchanged(study, &plan);
        report.objective = Some(self.aim.name());
        let line = document.line(document.block_at(why.span.start as u32));
        let message = format!("The program is not changed: {}. {}", why.message, why.help);
        report.warn(line, "already-rewritten", message);
        report
    }
}
