//! The commands, and the flags of those that read programs.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};

use super::settings::{Settings, ShopArgs};
use crate::diagnostic::Error;
use crate::dnc::{Destination, wildcards};

/// Changes F and S in Fanuc-style CNC programs for longer tool life, and shows the wear per part.
#[derive(Parser)]
#[command(name = "edgelife", version, max_term_width = 100, args_override_self = true, after_help = FIRST_STEPS)]
pub(super) enum Command {
    /// Open a page in the browser to give the facts, choose a goal, check the changes and save
    Review(super::review::ReviewArgs),
    /// Change F and S, check the new program, and report the result
    Optimize(OptimizeArgs),
    /// Report how much each tool wears for one part, and change nothing
    #[command(after_help = BUDGET_EXAMPLES)]
    Budget(BudgetArgs),
    /// Check that one program is a safe rewrite of another
    #[command(after_help = VERIFY_EXAMPLES)]
    Verify(VerifyArgs),
    /// Get the exact original back from a rewritten program
    #[command(after_help = RESTORE_EXAMPLES)]
    Restore(RestoreArgs),
    /// Show how edgelife reads a program, move by move
    #[command(after_help = "Example:\n  edgelife trace fixtures/shaft.nc -m haas-st20")]
    Trace(TraceArgs),
    /// Print a job file for a program, or a shop file for a folder of programs
    Init(super::init::InitArgs),
    /// Write a short program that sets the tool-life counters of the control
    Counters(super::counters::CountersArgs),
    /// Rewrite each program that arrives in a folder, and put it in a DNC send folder
    Watch(super::watch::WatchArgs),
    /// Calculate tool life, speed, output or heat, without a program
    Calc(super::calc::CalcArgs),
    /// Make a tool-life law from your own measurements
    Fit(super::fit::FitArgs),
    /// Record the wear of each edge from job to job
    #[command(subcommand)]
    Ledger(super::ledger::LedgerCommand),
    /// Show the built-in machines, materials, grades, laws or warnings
    List(super::list::ListArgs),
    /// Print the JSON Schema of a profile, a job or a report
    #[command(after_help = "Example:\n  edgelife schema job")]
    Schema {
        /// The kind of file
        format: SchemaName,
    },
    /// Print a script that lets your shell complete edgelife commands
    #[command(after_help = "Example:\n  edgelife completions powershell")]
    Completions {
        /// Your shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    #[command(after_help = "Example:\n  edgelife man")]
    Man,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum SchemaName {
    #[value(alias = "machine")]
    Profile,
    Job,
    Report,
}

const FIRST_STEPS: &str = "First step: open an example program in your browser.
  edgelife review fixtures/shaft.nc

Or get a report and a new program in the terminal:
  edgelife budget fixtures/shaft.nc -m haas-st20
  edgelife optimize fixtures/shaft.nc -m haas-st20 -o new.nc --report shaft.html

Type the examples in the folder that holds `fixtures`. Each command has more: add --help to it.

Exit codes:
  0  Done
  1  The program is refused, or it fails a check
  2  A flag or a settings file is wrong
  3  With --strict: a limit is exceeded or a goal is missed";

const OPTIMIZE_EXAMPLES: &str = "Examples:
  edgelife optimize fixtures/shaft.nc -m haas-st20 -o new.nc --report shaft.html
  edgelife optimize fixtures/shaft.nc -m haas-st20 --objective kt --life-ratio 2 --diff
  edgelife optimize fixtures/shaft.nc -m haas-st20 --objective parts --parts 80 -o batch.nc
  edgelife optimize fixtures/rail.nc -m haas-vf2 --objective time -o faster.nc
  edgelife optimize fixtures/shaft.nc fixtures/flange.nc -m haas-st20 --out-dir ready";

const BUDGET_EXAMPLES: &str = "Examples:
  edgelife budget fixtures/shaft.nc -m haas-st20
  edgelife budget fixtures/shaft.nc -m haas-st20 --parts 200 --verbose";

const VERIFY_EXAMPLES: &str = "Examples:
  edgelife optimize fixtures/shaft.nc -m haas-st20 -o new.nc
  edgelife verify fixtures/shaft.nc new.nc -m haas-st20";

const RESTORE_EXAMPLES: &str = "Examples:
  edgelife optimize fixtures/shaft.nc -m haas-st20 -o new.nc
  edgelife restore new.nc -o original.nc";

#[derive(Args)]
#[command(after_help = OPTIMIZE_EXAMPLES)]
pub(super) struct OptimizeArgs {
    #[command(flatten)]
    pub common: BudgetArgs,
    /// Write the new program to this file; the default is standard output
    #[arg(short, long, value_name = "FILE", group = "place", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Write each new program into this folder, with the same subfolders
    #[arg(long, value_name = "DIR", group = "place", help_heading = "Output")]
    out_dir: Option<PathBuf>,
    /// Replace each program, and keep the original next to it as NAME.bak
    #[arg(long, group = "place", help_heading = "Output")]
    in_place: bool,
    /// Show the changed lines, and write no program
    #[arg(long, help_heading = "Output")]
    diff: bool,
}

#[derive(Args)]
pub(super) struct BudgetArgs {
    /// The programs, folders of them, or patterns such as *.nc; - is standard input
    #[arg(required = true, value_name = "PROGRAM")]
    pub programs: Vec<PathBuf>,
    #[command(flatten)]
    pub settings: Settings,
    /// Also write the report to this .txt, .json, .csv or .html file; you can repeat this flag
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub report: Vec<PathBuf>,
    /// Show every figure of every tool and operation in the text report
    #[arg(short, long, help_heading = "Output")]
    pub verbose: bool,
    /// How many programs to work on at the same time; the default depends on the processor
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256), help_heading = "Output")]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub(super) struct VerifyArgs {
    /// The original program
    pub original: PathBuf,
    /// The program to check
    pub rewritten: PathBuf,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub(super) struct RestoreArgs {
    /// The rewritten program, with all its (EL=) comments; - is standard input
    pub program: PathBuf,
    /// Write the original to this file; the default is standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Replace the program with its original, and keep a backup as NAME.bak
    #[arg(long, conflicts_with = "output")]
    pub in_place: bool,
    /// Print only errors and warnings
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Args)]
pub(super) struct TraceArgs {
    /// The program; - is standard input
    pub program: PathBuf,
    #[command(flatten)]
    pub shop: ShopArgs,
}

impl BudgetArgs {
    pub fn with_wildcards_expanded(self) -> Result<Self, Error> {
        Ok(Self { programs: wildcards::expand(&self.programs)?, ..self })
    }

    pub fn is_batch(&self) -> bool {
        self.programs.len() > 1 || self.programs[0].is_dir()
    }
}

impl OptimizeArgs {
    pub fn destination(&self) -> Destination {
        match &self.out_dir {
            _ if self.diff => Destination::Discarded,
            Some(folder) => Destination::Folder(folder.clone()),
            None if self.in_place => Destination::InPlace,
            None => Destination::File(self.output.clone().unwrap_or_else(|| "-".into())),
        }
    }
}
