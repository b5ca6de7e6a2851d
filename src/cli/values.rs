//! Values that several commands take.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::config::Job;
use crate::diagnostic::Error;
use crate::fit::Handbook;
use crate::model::Process;

pub(super) fn number(text: &str) -> Result<f64, String> {
    let found = text.trim().parse::<f64>().ok().filter(|value| value.abs() <= 1e9);
    found.ok_or_else(|| "give a plain number, with a point and not a comma".to_owned())
}

pub(super) fn positive(text: &str) -> Result<f64, String> {
    Some(number(text)?).filter(|value| *value >= 1e-6).ok_or_else(|| "give a number above zero".to_owned())
}

/// With or without its sign.
pub(super) fn percent(text: &str) -> Result<f64, String> {
    number(text.trim_end_matches('%'))
}

fn processes() -> impl TypedValueParser<Value = Process> {
    let named = |name: String| {
        Process::NAMES.iter().find(|(known, _)| *known == name).map_or(Process::Turning, |(_, process)| *process)
    };
    PossibleValuesParser::new(Process::NAMES.iter().map(|(name, _)| *name)).map(named)
}

#[derive(Args)]
pub(super) struct WorkArgs {
    /// The work material, such as steel-45
    #[arg(long, value_name = "ID")]
    material: Option<String>,
    /// The tool's grade, such as coated-carbide
    #[arg(long, value_name = "ID")]
    grade: Option<String>,
    /// The kind of work
    #[arg(long, default_value = "turning", value_parser = processes())]
    process: Process,
    /// A file of your own materials, grades and laws
    #[arg(long, value_name = "FILE")]
    catalogue: Option<PathBuf>,
}

impl WorkArgs {
    pub fn look_up(&self) -> Result<Handbook, Error> {
        let mut job = Job::blank(self.catalogue.as_deref())?;
        self.material.iter().try_for_each(|name| job.set_material(name))?;
        self.grade.iter().try_for_each(|name| job.set_grade(name))?;
        let law = job
            .material
            .as_ref()
            .zip(job.grade.as_ref())
            .and_then(|(material, grade)| job.catalogue().law(self.process, material, grade).cloned());
        Ok(Handbook { process: self.process, material: job.material, grade: job.grade, law })
    }
}
