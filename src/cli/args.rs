//! The commands, and the flags of those that read programs.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};

use super::settings::{Settings, ShopArgs};
use crate::diagnostic::Error;
use crate::dnc::{Destination, wildcards};

/// Rewrites F and S in Fanuc-style CNC programs for tool life, and budgets the wear per part.
#[derive(Parser)]
#[command(name = "edgelife", version, max_term_width = 100, args_override_self = true, after_help = FIRST_STEPS)]
pub(super) enum Command {
    /// Open a page in the browser to give the facts, choose a goal, check the changes and save
    Review(super::review::ReviewArgs),
    /// Rewrite F and S, verify the result, and report the budget
    Optimize(OptimizeArgs),
    /// Report what a part costs each tool, and rewrite nothing
    #[command(after_help = "Example:\n  edgelife budget part.nc -m haas-st20 --parts 200 --verbose")]
    Budget(BudgetArgs),
    /// Check that one program is a safe rewrite of another
    #[command(after_help = "Example:\n  edgelife verify part.nc new.nc -m haas-st20")]
    Verify(VerifyArgs),
    /// Give back the original of a fully annotated program, byte for byte
    #[command(after_help = "Example:\n  edgelife restore new.nc -o part.nc")]
    Restore(RestoreArgs),
    /// Show how a program is read, move by move
    Trace(TraceArgs),
    /// Print a job file for a program, or a shop file for a folder of programs
    Init(super::init::InitArgs),
    /// Write the budget as a short program that sets the control's tool-life counters
    Counters(super::counters::CountersArgs),
    /// Rewrite whatever arrives in a folder, and publish it to a DNC send folder
    Watch(super::watch::WatchArgs),
    /// Work out life, K_T, reliability, output or heat, with no program
    Calc(super::calc::CalcArgs),
    /// Fit a life law to the shop's own measurements
    Fit(super::fit::FitArgs),
    /// Keep count of wear across jobs
    #[command(subcommand)]
    Ledger(super::ledger::LedgerCommand),
    /// Show the shipped machines, materials, grades or laws
    List(super::list::ListArgs),
    /// Print the JSON Schema of a profile, a job or a report
    Schema {
        /// Which one
        format: SchemaName,
    },
    /// Print a shell's completion script
    Completions {
        /// Which shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum SchemaName {
    #[value(alias = "machine")]
    Profile,
    Job,
    Report,
}

const FIRST_STEPS: &str = "Start in a folder of one machine's programs:
  edgelife init . -o edgelife.yaml
  edgelife budget part.nc --material steel-45 --grade coated-carbide
  edgelife optimize part.nc --material steel-45 --grade coated-carbide -o new.nc --report part.html

Exit codes: 0 done; 1 program refused or verification failed; 2 bad arguments or \
                          configuration; 3 under --strict, a limit is passed or a goal is missed.";

const OPTIMIZE_EXAMPLES: &str = "Examples:
  edgelife optimize part.nc -m haas-st20 -o new.nc --report part.html
  edgelife optimize part.nc -m haas-st20 --objective kt --life-ratio 2 --max-rpm 3000 --diff
  edgelife optimize part.nc -m haas-st20 --objective parts --parts 150 --reliability 90 --in-place
  edgelife optimize posted/ -m haas-vf2 --max-cycle-change 0 --out-dir ready/";

#[derive(Args)]
#[command(after_help = OPTIMIZE_EXAMPLES)]
pub(super) struct OptimizeArgs {
    #[command(flatten)]
    pub common: BudgetArgs,
    /// Write the program here; the default is standard output
    #[arg(short, long, value_name = "FILE", group = "place", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Write each program into this folder, keeping the layout of folders
    #[arg(long, value_name = "DIR", group = "place", help_heading = "Output")]
    out_dir: Option<PathBuf>,
    /// Replace each program, and keep the original beside it as NAME.bak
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
    /// Also write the report here, as .txt, .json, .csv or .html; may be given more than once
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub report: Vec<PathBuf>,
    /// Give every figure of every tool and operation in the text report
    #[arg(short, long, help_heading = "Output")]
    pub verbose: bool,
    /// How many programs to work on at once; the default suits the cores
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256), help_heading = "Output")]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub(super) struct VerifyArgs {
    /// The program as it was posted
    pub original: PathBuf,
    /// The program to check
    pub rewritten: PathBuf,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub(super) struct RestoreArgs {
    /// The annotated program; - is standard input
    pub program: PathBuf,
    /// Write the original here; the default is standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Replace the program, and keep it beside it as NAME.bak
    #[arg(long, conflicts_with = "output")]
    pub in_place: bool,
    /// Print nothing but errors and warnings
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
