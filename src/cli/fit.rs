//! `edgelife fit`.

use std::path::PathBuf;

use clap::Args;

use super::Ending;
use super::ledger::{MachineArgs, tool_key};
use super::values::WorkArgs;
use crate::diagnostic::Error;
use crate::dnc::{Destination, Source, Staged, check_places, name_of, print, read};
use crate::fit::{self, Record, Selection};
use crate::ledger::{Ledger, stations};
use crate::text::pretty;

#[derive(Args)]
#[command(
    after_help = "Example:\n  edgelife fit log.csv --material steel-45 --grade coated-carbide -o insert.law.yaml"
)]
pub(super) struct FitArgs {
    /// A CSV file with the columns v_m_min and life_min, and perhaps f_mm_rev, ap_mm and worn
    #[arg(value_name = "LOG.csv", required_unless_present = "ledger", conflicts_with = "ledger")]
    log: Option<PathBuf>,
    /// The heading of the lives, if the log has several
    #[arg(long, value_name = "HEADING", requires = "log")]
    life: Option<String>,
    /// Read only the rows with this value, as in material=steel
    #[arg(long = "where", value_name = "HEADING=VALUE", requires = "log")]
    conditions: Vec<String>,
    /// Learn from a ledger's edge changes in place of a log
    #[arg(long, value_name = "FILE", requires_all = ["machine", "tool"])]
    ledger: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineArgs,
    /// The ledger's tool
    #[arg(long, value_name = "T", requires = "ledger")]
    tool: Option<String>,
    #[command(flatten)]
    work: WorkArgs,
    /// Write a law file, for a job's `law`
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the fit as JSON
    #[arg(long)]
    json: bool,
}

impl FitArgs {
    /// The records, where they are from, and what was noticed in reading them.
    fn records(&self, file: &std::path::Path) -> Result<(Vec<Record>, String, Vec<String>), Error> {
        let Some(machine) = self.machine.load()?.filter(|_| self.ledger.is_some()) else {
            let selection = Selection { life: self.life.as_deref(), conditions: &self.conditions };
            let (records, notes) = fit::read_log(&name_of(file), &read(file)?, &selection)?;
            return Ok((records, file.file_name().unwrap_or_default().to_string_lossy().into_owned(), notes));
        };
        let (tool, entries) =
            (tool_key(self.tool.as_deref().unwrap_or_default(), &machine)?, Ledger::open(file)?.entries()?);
        let records =
            stations(&entries).get(&(machine.name.as_str(), tool)).map(|station| station.records()).unwrap_or_default();
        Ok((records, format!("{tool} on {}", machine.name), Vec::new()))
    }
}

pub(super) fn run(args: &FitArgs) -> Result<Ending, Error> {
    let inputs: Vec<Source> = args.log.iter().chain(&args.ledger).map(|path| Source::file(path)).collect();
    check_places(&inputs, &Destination::Nowhere, args.output.as_slice())?;
    let (records, source, notes) = args.records(&inputs[0].path)?;
    let fitted = fit::fit(&records, &args.work.look_up()?, &source, notes)?;
    if let Some(path) = &args.output {
        Staged::new(path)?.commit(fitted.to_law()?.as_bytes())?;
    }
    print(if args.json { pretty(&fitted) } else { fitted.to_text() }.as_bytes())?;
    Ok(Ending::Done)
}
