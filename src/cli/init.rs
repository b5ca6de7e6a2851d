//! `edgelife init`.

use std::path::PathBuf;

use clap::Args;

use super::ledger::MachineArgs;
use super::{Ending, tell};
use crate::config::{Job, Machine};
use crate::diagnostic::{Error, printable};
use crate::dnc::{Staged, is_standard_stream, name_of, read};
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
    if word.chars().all(|c| c.is_alphanumeric() || "-_./=:\\".contains(c)) {
        word.to_owned()
    } else {
        format!("\"{word}\"")
    }
}

pub(super) fn run(args: &InitArgs) -> Result<Ending, Error> {
    if !is_standard_stream(&args.output) && args.output.is_file() {
        return Err(Error::configuration(
            format!("{} exists already", args.output.display()),
            "Choose another name, or remove it first.",
        ));
    }
    let (name, program) = (name_of(&args.program), read(&args.program)?);
    let (profile, settings) = match &args.machine.machine {
        Some(profile) => (profile.as_str(), args.machine.set.clone()),
        None => starter::settings(&name, &program)?,
    };
    let machine = Machine::load(profile, &settings.iter().map(String::as_str).collect::<Vec<_>>())?;
    let flags = settings
        .iter()
        .fold(format!("--machine {}", quoted(profile)), |flags, setting| format!("{flags} --set {}", quoted(setting)));
    let optimizer = Optimizer::new(machine, Job::default());
    let study = optimizer.study(&name, &program)?;
    let (job, material) = starter::job_file(&study, &optimizer.budget_of(&study), &flags);
    Staged::new(&args.output)?.commit(job.as_bytes())?;

    if args.machine.machine.is_none() {
        let dialect = optimizer.shop.machine.dialect.name;
        let check = if settings.iter().any(|setting| !setting.starts_with("dialect")) {
            " The settings below are guesses: check them against the control."
        } else {
            ""
        };
        tell(&format!("The program reads best as {dialect}.{check}\n"));
    }
    let command = format!(
        "edgelife budget {} {flags} --material {} --grade coated-carbide",
        quoted(&args.program.to_string_lossy()),
        material.as_deref().unwrap_or("steel-45")
    );
    tell(&format!(
        "For a first budget, with your own material and grade in place of these:\n  {}\n",
        printable(&command)
    ));
    Ok(Ending::Done)
}
