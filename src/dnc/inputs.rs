//! What goes with a program: its job file, and the files that it may call.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::{beside, is_standard_stream, read};
use super::places::is_program;
use crate::config::{Job, ToolKey};
use crate::diagnostic::Error;
use crate::ledger::{Ledger, stations};
use crate::pipeline::Optimizer;
use crate::render::Report;
use crate::syntax::Document;

/// An optimizer for each program: the same machine and objective, with that program's job.
#[derive(Debug, Clone)]
pub(crate) struct Inputs {
    pub optimizer: Optimizer,
    /// The job for every program. Without it, each has its own beside it, or none.
    pub job: Option<Job>,
    /// What every job starts from: it may have the user's catalogue.
    pub blank: Job,
    pub flags: Flags,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Flags {
    pub material: Option<String>,
    pub grade: Option<String>,
    pub max_rpm: Option<f64>,
    pub feed_rise: Option<f64>,
    pub parts: Option<u32>,
    pub reliability: Option<f64>,
    pub ledger: Option<PathBuf>,
    pub strict: bool,
}

impl Inputs {
    pub fn for_program(&self, program: &Path) -> Result<Optimizer, Error> {
        let mut optimizer = self.optimizer.clone();
        optimizer.set_job(self.flags.over(match (&self.job, job_beside(program)) {
            (Some(job), _) => job.clone(),
            (None, Some(path)) => self.blank.with_file(&path)?,
            (None, None) => self.blank.clone(),
        })?);
        if let Some(ledger) = &self.flags.ledger {
            optimizer.shop.job.worn = Some(worn(ledger, &optimizer.shop.machine.name)?);
        }
        Ok(optimizer)
    }

    pub fn rejects(&self, report: &Report) -> bool {
        self.flags.strict && !report.is_within_limits()
    }
}

impl Flags {
    /// Flags win over the job file.
    pub fn over(&self, mut job: Job) -> Result<Job, Error> {
        self.material.iter().try_for_each(|name| job.set_material(name))?;
        self.grade.iter().try_for_each(|name| job.set_grade(name))?;
        self.max_rpm.iter().try_for_each(|rpm| job.set_max_rpm(*rpm))?;
        self.feed_rise.iter().try_for_each(|percent| job.set_feed_rise(*percent))?;
        self.parts.iter().try_for_each(|parts| job.set_parts(*parts))?;
        self.reliability.iter().try_for_each(|percent| job.set_reliability(*percent))?;
        Ok(job)
    }
}

fn worn(ledger: &Path, machine: &str) -> Result<BTreeMap<ToolKey, f64>, Error> {
    let entries = Ledger::open(ledger)?.entries()?;
    let own = stations(&entries).into_iter().filter(|((name, _), _)| *name == machine);
    Ok(own.map(|((_, tool), station)| (tool, station.present.known_life_used())).collect())
}

/// `part.job.yaml` for `part.nc`. A control's own files, such as `O1000.1`, may keep their whole name before it.
fn job_beside(program: &Path) -> Option<PathBuf> {
    let names = [beside(program, ".job.yaml"), program.with_extension("job.yaml"), program.with_extension("job.yml")];
    names.into_iter().find(|path| !is_standard_stream(program) && path.is_file())
}

/// Every program in `folder`. A file that is none, or is broken, is passed over, so a call to it counts as unseen.
pub(crate) fn read_subprograms(folder: &Path) -> Result<Arc<[Document]>, Error> {
    let entries = fs::read_dir(folder).map_err(|error| {
        let message = format!("cannot read the folder of subprograms {}: {error}", folder.display());
        Error::configuration(message, "Check the path and its permissions.")
    })?;
    let mut paths: Vec<PathBuf> =
        entries.filter_map(|entry| Some(entry.ok()?.path())).filter(|path| is_program(path)).collect();
    paths.sort();
    Ok(paths.iter().filter_map(|path| Document::parse(&path.display().to_string(), read(path).ok()?).ok()).collect())
}
