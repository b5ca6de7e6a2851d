//! Values that several commands take.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::config::{Job, Machine, ToolKey, profile};
use crate::diagnostic::Error;
use crate::dnc::{Recorder, Used};
use crate::fit::Handbook;
use crate::load::Disk;
use crate::model::{Material, Process};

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

/// Takes one of the names, and gives what it stands for.
pub(super) fn one_of<T: Copy + Send + Sync>(names: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    let find = |typed: String| names.iter().find(|(name, _)| *name == typed).map_or(names[0].1, |(_, value)| *value);
    PossibleValuesParser::new(names.iter().map(|(name, _)| *name)).map(find)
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
    #[arg(long, default_value = "turning", value_parser = one_of(Process::NAMES))]
    process: Process,
    /// A file of your own materials, grades and laws
    #[arg(long, value_name = "FILE")]
    catalogue: Option<PathBuf>,
}

impl WorkArgs {
    pub fn files(&self) -> Vec<Used> {
        self.catalogue.iter().map(|path| Used::named(path, "catalogue")).collect()
    }

    pub fn look_up(&self) -> Result<Handbook, Error> {
        let mut job = Job::blank(self.catalogue.as_deref())?;
        self.material.iter().try_for_each(|name| job.set_material(name))?;
        self.grade.iter().try_for_each(|name| job.set_grade(name))?;
        let law_in = |material: &Material| job.catalogue().law(self.process, material, job.grade.as_deref()).cloned();
        let law = job.material.as_deref().and_then(law_in);
        Ok(Handbook { process: self.process, material: job.material, grade: job.grade, law })
    }
}

#[derive(Args)]
pub(super) struct MachineArgs {
    /// A built-in profile, such as generic-lathe, or a profile file
    #[arg(short, long, value_name = "NAME|FILE")]
    pub machine: Option<String>,
    /// Change one key of the profile, as in units=inch or name=Lathe3
    #[arg(long, value_name = "KEY=VALUE", requires = "machine")]
    pub set: Vec<String>,
}

impl MachineArgs {
    /// The profile's file, and those that it extends.
    pub fn files(&self) -> Result<Vec<Used>, Error> {
        let disk = Recorder::default();
        self.machine.as_deref().map(|machine| profile::read(&disk, machine, &self.set)).transpose()?;
        Ok(disk.into_used())
    }

    pub fn load(&self) -> Result<Option<Machine>, Error> {
        self.machine.as_deref().map(|machine| profile::read(&Disk, machine, &self.set)).transpose()
    }
}

pub(super) fn tool_key(text: &str, machine: &Machine) -> Result<ToolKey, Error> {
    let help = "Use the station, as 6, or station and offset, as 0606.";
    ToolKey::parse(text, machine.dialect.mill)
        .ok_or_else(|| Error::configuration(format!("`{text}` is not a tool number"), help))
}
