//! `edgelife init`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::tell;
use super::values::MachineArgs;
use crate::config::{Job, Machine, profile};
use crate::diagnostic::{Error, printable};
use crate::dnc::shop_file::{self, SHOP_FILE, ShopFiles};
use crate::dnc::{Companions, Destination, Inputs, find_programs, is_standard_stream, name_of, read, write};
use crate::load::Disk;
use crate::pipeline::Optimizer;
use crate::starter::{self, Census, MachineGuess};
use crate::text::{counted, shell_word};

/// So many programs show what a folder is like.
const MOST_PROGRAMS: usize = 200;
const MOST_NAMED: usize = 10;

const EXAMPLES: &str = "Examples:
  edgelife init fixtures/shaft.nc -o new.job.yaml
  edgelife init fixtures";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct InitArgs {
    /// A program (gives a job file), or a folder of one machine's programs (gives a shop file); - is standard input
    program: PathBuf,
    #[command(flatten)]
    machine: MachineArgs,
    /// Ignore the shop file
    #[arg(long)]
    no_shop: bool,
    /// Write to this file, which must not exist yet; the default is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,
}

pub(super) fn run(args: &InitArgs) -> Result<(), Error> {
    if !is_standard_stream(&args.output) && args.output.is_file() {
        let message = format!("{} exists already", args.output.display());
        return Err(Error::configuration(message, "Choose another name, or remove it first."));
    }
    if args.program.is_dir() { for_folder(args) } else { for_program(args) }
}

impl InitArgs {
    /// The profile that the flags name, with what it lacks for this program; or else a guess at one.
    fn guess(&self, name: &str, program: &[u8]) -> Result<MachineGuess, Error> {
        let Some(machine) = self.machine.load()? else { return starter::machine(name, program) };
        let guessed = starter::missing_settings(name, program, &machine)?;
        Ok(MachineGuess {
            profile: self.machine.machine.clone(),
            settings: [&self.machine.set[..], &guessed].concat(),
            guessed,
            is_profile_guessed: false,
        })
    }

    /// A profile's path starts from the folder of the file that names it, which is `home` if it is only printed.
    fn as_written(&self, guess: &MachineGuess, home: &Path) -> MachineGuess {
        let home = if is_standard_stream(&self.output) { home } else { self.output.parent().unwrap_or(home) };
        let written = |name: &String| match std::path::absolute(name) {
            Ok(path) if profile::shipped(name).is_none() && home != Path::new("") => {
                let home = std::path::absolute(home).unwrap_or_default();
                path.strip_prefix(home).unwrap_or(&path).display().to_string()
            }
            _ => name.clone(),
        };
        MachineGuess { profile: guess.profile.as_ref().map(written), ..guess.clone() }
    }

    fn tell_guesses(&self, guess: &MachineGuess, machine: &Machine, subject: &str) {
        if self.machine.machine.is_none() && guess.profile.is_some() {
            tell(format!("{subject} the dialect {} best.\n", machine.dialect.name));
        }
        let guessed: Vec<&str> =
            guess.guessed.iter().map(String::as_str).filter(|setting| !setting.starts_with("dialect")).collect();
        if !guessed.is_empty() {
            tell(format!("These settings are guesses, so check them against the control: {}.\n", guessed.join(", ")));
        }
    }

    /// `flags` are those that name the machine. A file that is already in its place needs none.
    fn tell_next_step(&self, flags: &str, facts: &[(&str, Option<&str>)]) {
        let lacking: String =
            facts.iter().filter_map(|(flag, value)| Some(format!(" --{flag} {}", (*value)?))).collect();
        let command =
            printable(&format!("edgelife budget {}{flags}{lacking}", shell_word(&self.program.to_string_lossy())));
        let advice = if lacking.is_empty() { "" } else { ", with your own material and grade" };
        tell(format!("To get a first report, run this command{advice}:\n  {command}\n"));
    }
}

fn load(guess: &MachineGuess) -> Result<Machine, Error> {
    profile::read(&Disk, guess.profile.as_deref().unwrap_or_default(), &guess.settings)
}

fn flags_for(guess: &MachineGuess) -> String {
    let machine = guess.profile.iter().map(|name| format!(" --machine {}", shell_word(name)));
    machine.chain(guess.settings.iter().map(|setting| format!(" --set {}", shell_word(setting)))).collect()
}

fn for_program(args: &InitArgs) -> Result<(), Error> {
    let (name, program) = (name_of(&args.program), read(&args.program)?);
    let inputs = Inputs { shop_files: (!args.no_shop).then(ShopFiles::default), ..Inputs::default() };
    let facts = inputs.facts_under_job(&args.program)?;
    let (guess, machine) = match facts.machine.filter(|_| args.machine.machine.is_none()) {
        Some(machine) => {
            let guessed = starter::missing_settings(&name, &program, &machine)?;
            (
                MachineGuess {
                    profile: None,
                    settings: guessed.clone(),
                    guessed: guessed.clone(),
                    is_profile_guessed: false,
                },
                machine.with_settings(&guessed)?,
            )
        }
        None => args.guess(&name, &program).and_then(|guess| load(&guess).map(|machine| (guess, machine)))?,
    };
    let optimizer = Optimizer::new(machine, facts.job);
    let study = optimizer.study(&name, &program)?;
    let written = args.as_written(&guess, args.program.parent().unwrap_or(Path::new("")));
    let (text, material) = starter::job_file(&study, &optimizer.budget_of(&study), &written);
    write(&args.output, text)?;

    args.tell_guesses(&guess, &optimizer.shop.machine, "The program fits");
    let is_in_place = args.output == args.program.with_extension("job.yaml");
    let material = Some(material.as_deref().unwrap_or("steel-45")).filter(|_| study.job.material.is_none());
    let grade = Some("coated-carbide").filter(|_| study.job.grade.is_none());
    let flags = if is_in_place { String::new() } else { flags_for(&guess) };
    args.tell_next_step(&flags, &[("material", material), ("grade", grade)]);
    Ok(())
}

fn for_folder(args: &InitArgs) -> Result<(), Error> {
    let mut programs = find_programs(std::slice::from_ref(&args.program), &Destination::Nowhere, &[])?;
    let every = programs.len().div_ceil(MOST_PROGRAMS);
    programs = programs.into_iter().step_by(every).collect();
    let guess_for = |path: &Path| args.guess(&name_of(path), &read(path)?);
    let guesses: Vec<Result<MachineGuess, Error>> = programs.iter().map(|program| guess_for(&program.path)).collect();
    let Some(guess) = starter::most_common(guesses.iter().flatten()) else {
        return guesses.into_iter().try_for_each(|guess| guess.map(drop));
    };
    let optimizer = Optimizer::new(load(&guess)?, Job::default());
    let (mut census, mut others) = (Census::default(), Vec::new());
    for (name, own) in programs.iter().map(|program| &program.path).zip(&guesses) {
        let other_dialect = own.iter().find_map(MachineGuess::dialect).filter(|own| Some(*own) != guess.dialect());
        match (read(name).and_then(|program| optimizer.study(&name_of(name), &program)), other_dialect) {
            (Ok(study), Some(dialect)) if study.reading.foreign_codes() > 0 => {
                others.push(printable(&format!("  {}: it has codes of {dialect}", name.display())) + "\n");
            }
            (Ok(study), _) => census.add(&study, &optimizer.budget_of(&study)),
            (Err(error), _) => others.push(printable(&format!("  {}: {error}", name.display())) + "\n"),
        }
    }
    if let Some(above) = shop_file::nearest(&args.program, &Companions::default()).filter(|_| !args.no_shop) {
        tell(
            printable(&format!(
                "{} applies to this folder now. A nearer shop file replaces all of it, including its locks and limits.",
                above.display()
            )) + "\n",
        );
    }
    write(&args.output, census.shop_file(&args.as_written(&guess, &args.program)))?;

    args.tell_guesses(&guess, &optimizer.shop.machine, "Most programs fit");
    tell(format!(
        "Checked {}: {} can be read with these settings.\n",
        counted(programs.len(), "file"),
        census.programs
    ));
    if !others.is_empty() {
        tell("The others have a fault, or are for another machine and need their own folder:\n");
        tell(others[..others.len().min(MOST_NAMED)].concat());
    }
    let is_in_place = args.output == args.program.join(SHOP_FILE)
        || args.output == Path::new(SHOP_FILE) && args.program.is_relative();
    let material = if census.names_materials() { "from-comments" } else { "steel-45" };
    let flags = if is_in_place { String::new() } else { flags_for(&guess) };
    args.tell_next_step(&flags, &[("material", Some(material)), ("grade", Some("coated-carbide"))]);
    Ok(())
}
