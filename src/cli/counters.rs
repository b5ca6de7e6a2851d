//! `edgelife counters`.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};

use super::console::tell;
use super::settings::ShopArgs;
use super::values::{one_of, percent};
use crate::budget::Budget;
use crate::budget::counters::{Count, Counters, Format, Request};
use crate::control::FAULTY_PROGRAM;
use crate::diagnostic::{Error, ErrorKind, printable};
use crate::dnc::{Destination, Source, check_places, check_settings, check_subprograms, name_of, read, write};
use crate::render::{self, CounterSheet};
use crate::rewrite::Past;
use crate::text::{series, wrap};

/// The highest below those that a Fanuc can protect.
const USUAL_NUMBER: u32 = 7999;

/// Jobs, shop files, laws, libraries and stock. They may be another program's.
const KINDS_OF_INPUT: [&str; 7] = ["yaml", "yml", "json", "tools", "fctl", "tbl", "stl"];

const EXAMPLES: &str = "Examples:
  edgelife counters fixtures/shaft.nc -m doosan-lynx-2100 --reliability 90 -o counters.nc
  edgelife counters fixtures/bracket.nc -m haas-vf2 --format haas

Neither format has been tried on a control.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct CountersArgs {
    /// The program, as it will run; - is standard input
    #[arg(value_name = "PROGRAM")]
    file: PathBuf,
    /// The make of the control; the default comes from the machine
    #[arg(long, value_parser = one_of(Format::NAMES))]
    format: Option<Format>,
    /// What the control counts: runs of the program (on a Haas, tool calls), or minutes of feed
    #[arg(long, value_parser = one_of(Count::NAMES), default_value = "runs")]
    count: Count,
    /// Use the life that this percent of edges reach, in place of the mean life
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    reliability: Option<f64>,
    /// How many parts one run or one loop makes; parts_per_edge is divided by it [default: 1]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    parts_per_run: Option<u32>,
    /// Use only this main program of the file, such as O1234
    #[arg(long, value_name = "NUMBER")]
    program: Option<String>,
    /// Fanuc: the number of the first new group; by default each group has its tool's number
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=512))]
    first_group: Option<u32>,
    /// Fanuc mill: parameter 6810; a T above this number calls a group [default: 100]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(0..=99_999_999))]
    group_base: Option<u32>,
    /// The O number of the program that is written [default: 7999]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=99_999))]
    number: Option<u32>,
    /// Write to this file; the default is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    #[command(flatten)]
    shop: ShopArgs,
}

pub(super) fn run(args: &CountersArgs) -> Result<(), Error> {
    check_output(args)?;
    let mut inputs = args.shop.load()?;
    inputs.flags.reliability = args.reliability;
    let ((optimizer, used), name) = (inputs.with_files(&args.file)?, name_of(&args.file));
    check_settings(&args.output, &used)?;
    let study = optimizer.study(&name, &read(&args.file)?)?;
    let (report, machine) = (optimizer.budget_of(&study), &optimizer.shop.machine);
    let budgets = chosen(&report.budgets, args.program.as_deref(), &name)?;

    let format = args.format.unwrap_or(if machine.dialect.haas { Format::Haas } else { Format::Fanuc });
    if format == Format::Fanuc && study.reading.warnings.has(FAULTY_PROGRAM) {
        let message =
            format!("{name} has a program with a fault, so its groups are not known and could be overwritten");
        return Err(Error::unlocated(
            ErrorKind::Program,
            message,
            "Correct the fault first. `edgelife budget` shows it.",
        ));
    }
    let CountersArgs { count, parts_per_run, first_group, group_base, .. } = *args;
    let counters = Counters::new(&study, &budgets, Request { format, count, parts_per_run, first_group, group_base });
    let cutting = budgets.iter().filter(|budget| !budget.tools.is_empty());
    let sheet = CounterSheet {
        counters: &counters,
        machine,
        file: &name_of(args.file.file_name().map_or(&args.file, Path::new)),
        programs: &cutting.filter_map(|budget| budget.o_number.clone()).collect::<Vec<_>>(),
        reliability: study.job.reliability,
        is_rewritten: !matches!(Past::of(&study.reading.document), Past::Fresh),
    };
    let number = own_number(args.number, &study.reading.program_numbers(), &name)?;
    let program = sheet.program(number);
    check_subprograms(&args.output, &inputs.subprograms, Some(program.as_ref()))?;
    write(&args.output, program)?;

    tell(sheet.text());
    for warning in report.warnings() {
        tell(wrap(&render::warning(warning), "Warning: ", "  ") + "\n");
    }
    for hint in &report.hints {
        tell(wrap(&printable(hint), "What would help: ", "  ") + "\n");
    }
    Ok(())
}

fn check_output(args: &CountersArgs) -> Result<(), Error> {
    let mut inputs = vec![Source::file(&args.file)];
    // Through a link, it is the file linked to that would be replaced.
    if let Ok(target) = args.output.canonicalize()
        && target.extension().is_some_and(|found| KINDS_OF_INPUT.iter().any(|kind| found.eq_ignore_ascii_case(kind)))
    {
        inputs.push(Source::file(&target));
    }
    check_places(&inputs, &Destination::Nowhere, std::slice::from_ref(&args.output))
}

/// `O0012`, `o12` and `12` are one program, and so are `<SHAFT>` and `shaft`.
fn plain_name(name: &str) -> String {
    let name = name.trim().trim_matches(['<', '>']).to_uppercase();
    name.strip_prefix('O').unwrap_or(&name).parse::<u32>().map_or(name.clone(), |number| number.to_string())
}

fn chosen<'a>(budgets: &'a [Budget], wanted: Option<&str>, file: &str) -> Result<Vec<&'a Budget>, Error> {
    let Some(wanted) = wanted else { return Ok(budgets.iter().collect()) };
    let is_wanted = |budget: &&Budget| budget.o_number.as_deref().map(plain_name) == Some(plain_name(wanted));
    let found: Vec<&Budget> = budgets.iter().filter(is_wanted).collect();
    if found.is_empty() {
        let names: Vec<&String> = budgets.iter().filter_map(|budget| budget.o_number.as_ref()).collect();
        let help = match names.as_slice() {
            [] => "The file has no O line. Remove --program.".to_owned(),
            names => format!("It has {}.", series(names)),
        };
        return Err(Error::configuration(format!("{file} has no main program {wanted}"), help));
    }
    Ok(found)
}

/// Loaded under the number of one of the file's programs, it could replace that in the control.
fn own_number(given: Option<u32>, taken: &[u32], file: &str) -> Result<u32, Error> {
    let number =
        given.or_else(|| (1..=USUAL_NUMBER).rev().find(|number| !taken.contains(number))).unwrap_or(USUAL_NUMBER);
    if taken.contains(&number) {
        let message = format!("{file} has a program O{number:04} already");
        return Err(Error::configuration(message, "Give --number a number that is free in the control."));
    }
    Ok(number)
}
