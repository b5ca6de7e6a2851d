//! `edgelife init`.

use std::path::PathBuf;

use clap::Args;

use super::console::tell;
use super::values::MachineArgs;
use crate::config::{Job, profile};
use crate::diagnostic::{Error, printable};
use crate::dnc::{is_standard_stream, name_of, read, write};
use crate::load::Disk;
use crate::pipeline::Optimizer;
use crate::starter;

#[derive(Args)]
#[command(after_help = "Example:\n  edgelife init shaft.nc -o shaft.job.yaml")]
pub(super) struct InitArgs {
    /// The program; - is standard input
    program: PathBuf,
    #[command(flatten)]
    machine: MachineArgs,
    /// Write the job here, unless there is one already; the default is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,
}

/// As a shell on Windows or Unix takes it.
fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_./=:\\".contains(c));
    if is_plain { word.to_owned() } else { format!("\"{word}\"") }
}

pub(super) fn run(args: &InitArgs) -> Result<(), Error> {
    if !is_standard_stream(&args.output) && args.output.is_file() {
        let message = format!("{} exists already", args.output.display());
        return Err(Error::configuration(message, "Choose another name, or remove it first."));
    }
    let (name, program) = (name_of(&args.program), read(&args.program)?);
    let (profile, settings) = match &args.machine.machine {
        Some(profile) => (profile.as_str(), args.machine.set.clone()),
        None => starter::settings(&name, &program)?,
    };
    let sets: String = settings.iter().map(|setting| format!(" --set {}", quoted(setting))).collect();
    let flags = format!("--machine {}{sets}", quoted(profile));
    let optimizer = Optimizer::new(profile::read(&Disk, profile, &settings)?, Job::default());
    let study = optimizer.study(&name, &program)?;
    let (job, material) = starter::job_file(&study, &optimizer.budget_of(&study), &flags);
    write(&args.output, job)?;

    if args.machine.machine.is_none() {
        let has_guesses = settings.iter().any(|setting| !setting.starts_with("dialect"));
        let check = if has_guesses { " The settings below are guesses: check them against the control." } else { "" };
        tell(format!("The program reads best as {}.{check}\n", optimizer.shop.machine.dialect.name));
    }
    let (path, material) = (quoted(&args.program.to_string_lossy()), material.as_deref().unwrap_or("steel-45"));
    let command = printable(&format!("edgelife budget {path} {flags} --material {material} --grade coated-carbide"));
    tell(format!("For a first budget, with your own material and grade in place of these:\n  {command}\n"));
    Ok(())
}
