//! `edgelife ledger`.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, Subcommand};

use super::console::tell;
use super::settings::ShopArgs;
use super::values::{MachineArgs, tool_key};
use crate::diagnostic::{Error, printable};
use crate::dnc::{Destination, Source, check_places, check_settings, name_of, read, write};
use crate::ledger::{self, Entry, Event, Ledger, station_of, stations};
use crate::render::JOB_IGNORED;

/// Help whose example starts a ledger, and then runs the given commands on it.
macro_rules! example {
    ($($command:literal),*) => {
        concat!(
            "Example:\n  edgelife ledger record fixtures/shaft.nc -m haas-st20 --parts 20 --ledger shop.ledger",
            $("\n  edgelife ledger ", $command, " --ledger shop.ledger"),*
        )
    };
}

#[derive(Subcommand)]
#[command(after_help = example!("show"))]
pub(super) enum LedgerCommand {
    /// Record that parts of a program were made
    #[command(after_help = example!())]
    Record {
        /// The program, as it was run
        program: PathBuf,
        /// How many parts were made
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
        parts: u32,
        #[command(flatten)]
        file: FileArgs,
        #[command(flatten)]
        shop: Box<ShopArgs>,
    },
    /// Record that an edge was changed
    #[command(group(ArgGroup::new("state").required(true)), mut_arg("machine", |arg| arg.required(true)))]
    #[command(after_help = example!("change -m haas-st20 --tool 1 --worn"))]
    Change {
        /// The station, as 6, or station and offset, as 0606
        #[arg(long, value_name = "T")]
        tool: String,
        /// The old edge was worn out
        #[arg(long, group = "state")]
        worn: bool,
        /// The old edge was removed before it wore out, or it broke by accident
        #[arg(long, group = "state")]
        not_worn: bool,
        #[command(flatten)]
        scope: Scope,
    },
    /// Show the life that is left and the hours of cutting, for each tool
    #[command(after_help = example!("show"))]
    Show {
        /// Print JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        scope: Scope,
    },
    /// List the entries, with their numbers
    #[command(after_help = example!("log"))]
    Log(Scope),
    /// Write the entries as CSV
    #[command(after_help = example!("export -o ledger.csv"))]
    Export {
        /// Write to this file; the default is standard output
        #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
        output: PathBuf,
        #[command(flatten)]
        scope: Scope,
    },
    /// Cancel a wrong entry
    #[command(after_help = example!("undo"))]
    Undo {
        /// The number of the entry; the default is the last entry
        entry: Option<i64>,
        #[command(flatten)]
        file: FileArgs,
    },
}

#[derive(Args)]
pub(super) struct FileArgs {
    /// The ledger file
    #[arg(long, value_name = "FILE")]
    ledger: PathBuf,
}

#[derive(Args)]
pub(super) struct Scope {
    #[command(flatten)]
    file: FileArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

impl FileArgs {
    /// A mistyped path would start a second ledger, so a new one is announced.
    fn open_or_start(&self) -> Result<Ledger, Error> {
        let is_new = !self.ledger.exists();
        let ledger = Ledger::open_or_start(&self.ledger)?;
        if is_new {
            let path = std::path::absolute(&self.ledger).unwrap_or_default();
            tell(
                printable(&format!(
                    "Made a new ledger, {}. If the shop has one already, check the path.",
                    path.display()
                )) + "\n",
            );
        }
        Ok(ledger)
    }
}

impl Scope {
    fn entries(&self) -> Result<Vec<Entry>, Error> {
        let (machine, mut entries) = (self.machine.load()?, Ledger::open(&self.file.ledger)?.entries()?);
        entries.retain(|entry| machine.as_ref().is_none_or(|machine| machine.name == entry.machine));
        Ok(entries)
    }
}

/// The entry as it now stands, so that a slip is seen at once.
fn echo(id: i64, ledger: &mut Ledger) -> Result<String, Error> {
    let mut entries = ledger.entries()?;
    entries.retain(|entry| entry.id == id);
    Ok(ledger::entries_text(&entries))
}

fn record(program: &Path, parts: u32, file: &FileArgs, shop: &ShopArgs) -> Result<String, Error> {
    let (optimizer, name) = (shop.load()?.for_program(program)?, name_of(program));
    let report = optimizer.budget(&name, &read(program)?)?;
    let [budget] = report.budgets.as_slice() else {
        let help = "Save the program that was run as a separate file.";
        return Err(Error::configuration(format!("{name} does not hold exactly one main program"), help));
    };
    for warning in
        report.warnings().iter().filter(|found| matches!(found.code, "calibration-unsure" | "unused-key" | JOB_IGNORED))
    {
        tell(format!("Warning: {}\n", warning.message));
    }
    for tool in &budget.tools {
        if let Some(why) = &tool.no_wear {
            tell(format!("Warning: the wear of {} is not fully counted, because {why}.\n", tool.key));
        }
    }
    let mut ledger = file.open_or_start()?;
    echo(ledger.add(&optimizer.shop.machine.name, &Event::of_parts(&name, parts, budget))?, &mut ledger)
}

fn change(tool: &str, worn: bool, scope: &Scope) -> Result<String, Error> {
    let machine = scope.machine.load()?.ok_or(Error::configuration("no machine is named", "Add --machine."))?;
    let (typed, mut ledger) = (tool_key(tool, &machine)?, scope.file.open_or_start()?);
    let entries = ledger.entries()?;
    let tool = station_of(typed, &machine, &entries);
    if !stations(&entries).contains_key(&(machine.name.as_str(), tool)) {
        tell(format!("Warning: the ledger has no parts for {tool} on this machine. Check the tool and the machine.\n"));
    }
    echo(ledger.add(&machine.name, &Event::Change { tool, worn })?, &mut ledger)
}

/// Gives what is to be printed.
pub(super) fn run(command: &LedgerCommand) -> Result<String, Error> {
    match command {
        LedgerCommand::Record { program, parts, file, shop } => record(program, *parts, file, shop),
        LedgerCommand::Change { tool, worn, scope, .. } => change(tool, *worn, scope),
        LedgerCommand::Show { json: true, scope } => Ok(ledger::stations_json(&scope.entries()?)),
        LedgerCommand::Show { json: false, scope } => Ok(ledger::stations_text(&scope.entries()?)),
        LedgerCommand::Log(scope) => Ok(ledger::entries_text(&scope.entries()?)),
        LedgerCommand::Export { output, scope } => {
            check_places(&[Source::file(&scope.file.ledger)], &Destination::Nowhere, std::slice::from_ref(output))?;
            check_settings(output, &scope.machine.files()?)?;
            write(output, ledger::export(&scope.entries()?)).map(|()| String::new())
        }
        LedgerCommand::Undo { entry, file } => {
            let mut ledger = Ledger::open(&file.ledger)?;
            let help = "`edgelife ledger log` lists the entries.";
            let missing = Error::configuration("there is no such entry, or it is undone already", help);
            echo(ledger.undo(*entry)?.ok_or(missing)?, &mut ledger)
        }
    }
}
