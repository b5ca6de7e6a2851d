//! A program read, run and cut from its stock, with the model within reach of every move.
//!
//! The rules, the planner and the budget all ask the same thing of a [`Site`]: what happens here at this
//! F and S? They differ only in which F and S they ask about.

pub(crate) mod cycle;
mod edge;
mod load;
mod ramps;
mod site;
mod sum;
mod wear;

use std::sync::Arc;

pub(crate) use edge::Edge;
pub(crate) use load::Load;
pub(crate) use site::{Bite, Site, USUAL_FLUTES};
pub(crate) use sum::Sum;
pub(crate) use wear::Running;

use crate::config::{Job, Machine};
use crate::control::{self, Reading};
use crate::diagnostic::{Error, Fault};
use crate::stock::{self, RawFaces, Survey};
use crate::syntax::Document;
use crate::tooling;

/// All that is known apart from the program.
#[derive(Debug, Clone)]
pub(crate) struct Shop {
    pub machine: Machine,
    pub job: Job,
    /// Files that the program may call. They are read and never rewritten.
    pub subprograms: Arc<[Document]>,
    pub raw_faces: RawFaces,
}

impl Shop {
    pub fn new(machine: Machine, job: Job) -> Self {
        Self { machine, job, subprograms: Arc::new([]), raw_faces: RawFaces::AsStated }
    }

    pub fn run(&self, document: Document, faults: Vec<Fault>) -> Result<Reading<'_>, Error> {
        control::read(document, faults, &self.subprograms, &self.machine, self.job.main)
    }
}

pub(crate) struct Study<'a> {
    pub shop: &'a Shop,
    /// The shop's job, with what the program's comments add to it.
    pub job: Job,

    pub reading: Reading<'a>,
    pub survey: Survey,
}

impl<'a> Study<'a> {
    pub fn new(shop: &'a Shop, (document, faults): (Document, Vec<Fault>)) -> Result<Self, Error> {
        let (mut job, mut reading) = (shop.job.for_machine(&shop.machine)?, shop.run(document, faults)?);
        tooling::describe(&mut reading, &shop.machine, &mut job);
        let survey = stock::survey(&reading, &shop.machine, &job, shop.raw_faces);
        let mut study = Self { shop, job, reading, survey };
        study.calibrate();
        Ok(study)
    }

    /// Every move of every run.
    pub fn sites(&self) -> impl Iterator<Item = Site<'_>> {
        (0..self.reading.runs.len()).flat_map(|run| self.sites_of(run))
    }

    pub fn sites_of(&self, run: usize) -> impl Iterator<Item = Site<'_>> {
        let (job, run_kind) = (&self.job, self.reading.runs[run].kind);
        let is_mill = self.shop.machine.dialect.mill;
        self.reading.runs[run].moves.iter().zip(&self.survey.cuts[run]).map(move |(step, cut)| Site {
            run,
            run_kind,
            step,
            cut,
            job,
            tool: job.tool(step.modal.tool),
            is_mill,
        })
    }
}
