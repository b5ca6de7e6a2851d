//! The commands that read programs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use indicatif::ProgressBar;

use super::args::{BudgetArgs, RestoreArgs, TraceArgs, VerifyArgs};
use super::console::{Exit, complain, tell};
use super::reports::{ReportFiles, texts};
use crate::diagnostic::{Error, ErrorKind, printable};
use crate::dnc::in_place::{self, Backup, Replaced};
use crate::dnc::{self, Destination, Inputs, Source, Used, is_standard_stream, name_of, note, print, read, write};
use crate::pipeline::{self, Extras, Optimizer};
use crate::render::{self, JOB_IGNORED, Summary};
use crate::stock::Precision;
use crate::text::wrap;

const SMALL_BYTES: u64 = 1 << 20;

pub(super) fn run(args: &BudgetArgs, destination: &Destination) -> Result<Exit, Error> {
    let programs = dnc::find_programs(&args.programs, destination, &args.report)?;
    let prepare = || {
        let reports = ReportFiles::places(args, programs.len());
        dnc::check_places(&programs, destination, &reports)?;
        let inputs = args.settings.load()?;
        check_reports(&reports, &programs, &inputs)?;
        // A fault that every program would have is reported once.
        if let [first, _, ..] = &programs[..]
            && let Err(error) = inputs.for_program(&first.path)
            && programs
                .iter()
                .all(|program| inputs.for_program(&program.path).is_err_and(|own| own.to_string() == error.to_string()))
        {
            return Err(error);
        }
        Ok((inputs, ReportFiles::open(args)?))
    };
    let (mut inputs, files) = prepare().inspect_err(|error: &Error| {
        for program in programs.iter().filter(|program| *destination == Destination::InPlace && program.path.is_file())
        {
            note::leave(&program.path, &note::of_error(error));
        }
    })?;
    let (is_diff, is_batch, quiet) = (*destination == Destination::Discarded, args.is_batch(), args.settings.quiet);
    inputs.choices.extras = Extras { pictures: files.has_page(), diff: is_diff };
    if let Some(threads) = args.threads.map(usize::from).or_else(|| threads_for(&programs)) {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build_global().ok();
    }
    // It draws only on a terminal.
    let bar = if is_batch && !quiet { ProgressBar::new(programs.len() as u64) } else { ProgressBar::hidden() };
    let outcomes = dnc::run_all(&programs, &inputs, destination, || bar.inc(1));
    bar.finish_and_clear();

    let summary = Summary(programs.iter().map(|program| name_of(&program.path)).zip(&outcomes).collect());
    let mut worst = Exit::Done;
    for (name, outcome) in &summary.0 {
        if is_batch && outcome.is_err() {
            tell(printable(name) + ":\n");
        }
        worst = worst.max(match outcome {
            Ok(report) if inputs.rejects(report) => Exit::LimitPassed,
            Ok(_) => Exit::Done,
            Err(error) => complain(error),
        });
    }
    let is_output_taken = is_diff || matches!(destination, Destination::File(path) if is_standard_stream(path));
    let reported = show(&summary, args, is_output_taken).and_then(|()| files.write(&summary));
    if let (Err(error), Destination::InPlace) = (&reported, destination) {
        for (program, outcome) in programs.iter().zip(&outcomes) {
            if let Some(report) = outcome.as_ref().ok().filter(|report| !inputs.rejects(report)) {
                tell(note::leave_after_run(&program.path, report, error));
            }
        }
    }
    reported.map(|()| worst)
}

/// No report may land on a settings file of any program.
fn check_reports(reports: &[PathBuf], programs: &[Source], inputs: &Inputs) -> Result<(), Error> {
    let taken: Vec<&PathBuf> = reports.iter().filter(|report| dnc::is_taken(report)).collect();
    if taken.is_empty() {
        return Ok(());
    }
    let mut used = BTreeMap::new();
    for program in programs {
        used.extend(inputs.files_for(&program.path).into_iter().map(|file| (file.path.clone(), file)));
    }
    let used: Vec<Used> = used.into_values().collect();
    for report in taken {
        dnc::check_settings(report, &used)?;
        dnc::check_subprograms(report, &inputs.subprograms, None)?;
    }
    Ok(())
}

/// With `is_output_taken`, the text goes to standard error.
fn show(summary: &Summary, args: &BudgetArgs, is_output_taken: bool) -> Result<(), Error> {
    summary.reports().iter().try_for_each(|report| print(&report.diff))?;
    // These say that a file has not had its effect, so they are shown where no report is.
    if args.settings.quiet || args.is_batch() && !args.verbose {
        let warnings = summary.reports().into_iter().flat_map(|report| report.warnings());
        let urgent = warnings.filter(|warning| [JOB_IGNORED, dnc::OWNER_CHANGED].contains(&warning.code));
        for message in urgent.map(|warning| &warning.message).collect::<BTreeSet<_>>() {
            tell(format!("Warning: {message}\n"));
        }
    }
    let text = match (args.is_batch(), args.verbose) {
        _ if args.settings.quiet => return Ok(()),
        (false, _) => texts(summary, args),
        (true, true) => format!("{}\n{}", texts(summary, args), summary.to_text()),
        (true, false) => summary.to_text(),
    };
    if is_output_taken {
        tell(text);
        return Ok(());
    }
    print(text)
}

/// A small program spends much of its time waiting for the disk, so a batch of them gets two threads to a core.
fn threads_for(programs: &[Source]) -> Option<usize> {
    let is_small = |program: &Source| program.path.metadata().is_ok_and(|found| found.len() < SMALL_BYTES);
    let is_free = programs.len() > 1 && std::env::var_os("RAYON_NUM_THREADS").is_none();
    (is_free && programs.iter().all(is_small)).then(|| 2 * std::thread::available_parallelism().map_or(1, usize::from))
}

const VERIFIED: [&str; 3] = [
    "Checked from the two programs and the profile: Only F and S numbers and added comments differ, in a form that controls accept. Threads, taps, probing, clamps, data and locked tools are unchanged. So are words that a missing subprogram or an unknown code may use. No F or S changes more than the profile allows, or rises above the machine's rpm and feed. When an S is lower, its feed per minute is lower too. Parting to the centre is not faster.",
    "Checked only as far as the job, the comments and the simulated stock are correct: workholding, tool limits, power, torque, force, chip, finished surfaces, air, and parting on a tube.",
    "Not checked: whether the job is correct, the tool-life figures, chatter, and whether the original is safe.",
];

pub(super) fn verify(args: &VerifyArgs) -> Result<Exit, Error> {
    let optimizer = args.settings.load()?.for_program(&args.original)?;
    for message in &optimizer.shop.job.ignored_jobs {
        tell(format!("Warning: {}\n", printable(message)));
    }
    let (old_name, old) = (name_of(&args.original), read(&args.original)?);
    let (new_name, new) = (name_of(&args.rewritten), read(&args.rewritten)?);
    let check = |optimizer: &Optimizer| optimizer.verify((&old_name, &old), (&new_name, &new));
    let changed = match check(&optimizer) {
        Ok(changed) => changed,
        Err(_) if check(&optimizer.clone().adapt_feed(true).split_moves(true)).is_ok() => {
            let message =
                format!("{new_name} has faster feeds in air or in light cuts, and these flags do not allow that");
            let help = "If you asked for those feeds, run verify again with the same flags as optimize, or add --adapt-feed --split-moves. If you did not, do not run this program.";
            return Err(Error::unlocated(ErrorKind::Program, message, help));
        }
        Err(error) => return Err(error),
    };
    if !args.settings.quiet {
        let outcome =
            format!("{new_name} passes these checks against {old_name}. F and S words that differ: {changed}.");
        print(format!("{}\n{}\n", printable(&outcome), VERIFIED.map(|check| wrap(check, "", "  ")).join("\n")))?;
    }
    if args.settings.strict && !optimizer.budget(&new_name, &new)?.is_within_limits() {
        tell("The program exceeds a limit, and so does the original. `edgelife budget` shows which limit.\n");
        return Ok(Exit::LimitPassed);
    }
    Ok(Exit::Done)
}

pub(super) fn restore(args: &RestoreArgs) -> Result<(), Error> {
    let (name, bytes) = (name_of(&args.program), read(&args.program)?);
    let restored = pipeline::restore(&name, &bytes)?;
    let output = args.output.clone().unwrap_or("-".into());
    let destination = if args.in_place { Destination::InPlace } else { Destination::File(output) };
    dnc::check_places(&[Source::file(&args.program)], &destination, &[])?;
    let backup = if restored.warnings.is_empty() { Backup::Kept } else { Backup::Holding(&bytes) };
    if let Destination::File(path) = destination {
        write(&path, &restored.program)?;
    } else if in_place::replace(&args.program, &bytes, &restored.program, &backup)? == Replaced::WithNewOwner {
        tell(format!("Warning: {} is restored, but its owner and group could not be kept.\n", printable(&name)));
    }
    for warning in &restored.warnings {
        tell(format!("Warning: line {}: {}\n", warning.line.unwrap_or_default(), warning.message));
    }
    if restored.restored == 0 && !args.quiet {
        tell(printable(&name) + " has no rewrite to undo.\n");
    }
    Ok(())
}

pub(super) fn trace(args: &TraceArgs) -> Result<(), Error> {
    let mut optimizer = args.shop.load()?.for_program(&args.program)?;
    optimizer.shop.precision = Some(Precision::ALWAYS_EXACT);
    let study = optimizer.study(&name_of(&args.program), &read(&args.program)?)?;
    print(render::trace(&study))?;
    let mut warnings = study.reading.warnings;
    warnings.absorb(study.survey.warnings);
    for warning in warnings.into_list() {
        tell(format!("Warning: {}\n", render::warning(&warning)));
    }
    Ok(())
}
