//! `edgelife fit`.

use std::path::PathBuf;

use clap::Args;

use super::values::{MachineArgs, WorkArgs, tool_key};
use crate::diagnostic::Error;
use crate::dnc::{Destination, Source, check_places, check_settings, name_of, read, write};
use crate::fit::{self, Edges, Selection};
use crate::ledger::{Ledger, station_of, stations};
use crate::text::pretty;

const EXAMPLES: &str = "Examples:
  edgelife fit fixtures/tool-life.csv
  edgelife fit fixtures/tool-life.csv --material steel-45 --grade coated-carbide -o insert.law.yaml";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct FitArgs {
    /// A CSV or .xlsx file with the columns v_m_min and life_min; f_mm_rev, ap_mm and worn are optional
    #[arg(value_name = "LOG", required_unless_present = "ledger", conflicts_with = "ledger")]
    log: Option<PathBuf>,
    /// The sheet to read, if several sheets of the workbook hold a log
    #[arg(long, value_name = "NAME", requires = "log")]
    sheet: Option<String>,
    /// The heading of the column with the tool lives, if the log has several
    #[arg(long, value_name = "HEADING", requires = "log")]
    life: Option<String>,
    /// Read only the rows with this value, as in material=steel
    #[arg(long = "where", value_name = "HEADING=VALUE", requires = "log")]
    conditions: Vec<String>,
    /// Use the edge changes in this ledger, in place of a log
    #[arg(long, value_name = "FILE", requires_all = ["machine", "tool"])]
    ledger: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineArgs,
    /// With --ledger: the tool to fit
    #[arg(long, value_name = "T", requires = "ledger")]
    tool: Option<String>,
    #[command(flatten)]
    work: WorkArgs,
    /// Write the law to this file; name it under `law` in a job
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the fit as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: &FitArgs) -> Result<String, Error> {
    let file = args.log.clone().or(args.ledger.clone()).unwrap_or_default();
    check_places(&[Source::file(&file)], &Destination::Nowhere, args.output.as_slice())?;
    if let Some(output) = &args.output {
        check_settings(output, &[args.machine.files()?, args.work.files()].concat())?;
    }
    let (source, edges) =
        if let (Some(machine), Some(tool)) = (args.machine.load()?, args.ledger.as_ref().and(args.tool.as_ref())) {
            let (typed, entries) = (tool_key(tool, &machine)?, Ledger::open(&file)?.entries()?);
            let tool = station_of(typed, &machine, &entries);
            let records = stations(&entries).remove(&(&machine.name, tool)).unwrap_or_default().records();
            (format!("{tool} on {}", machine.name), Edges { records, ..Edges::default() })
        } else {
            let selection =
                Selection { sheet: args.sheet.as_deref(), life: args.life.as_deref(), conditions: &args.conditions };
            let log = fit::read_log(&name_of(&file), &read(&file)?, &selection)?;
            (file.file_name().unwrap_or_default().to_string_lossy().into_owned(), log)
        };
    let fitted = fit::fit(edges, &args.work.look_up()?, &source)?;
    if let Some(path) = &args.output {
        write(path, fitted.to_law()?)?;
    }
    Ok(if args.json { pretty(&fitted) } else { fitted.to_text() })
}
