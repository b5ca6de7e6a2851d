//! The commands that read programs.

use indicatif::ProgressBar;

use super::args::{BudgetArgs, OptimizeArgs, RestoreArgs, TraceArgs, VerifyArgs};
use super::reports::{ReportFiles, texts};
use super::{Ending, complain, tell};
use crate::diagnostic::{Error, printable};
use crate::dnc::{self, Destination, Outcome, Source, Staged, is_standard_stream, name_of, print, read};
use crate::pipeline::{self, Extras};
use crate::render::{self, Summary};
use crate::stock::Precision;

const SMALL_BYTES: u64 = 1 << 20;

pub(super) fn optimize(args: &OptimizeArgs) -> Result<Ending, Error> {
    run(&args.common, &args.destination())
}

pub(super) fn budget(args: &BudgetArgs) -> Result<Ending, Error> {
    run(args, &Destination::Nowhere)
}

fn run(args: &BudgetArgs, destination: &Destination) -> Result<Ending, Error> {
    let programs = dnc::find_programs(&args.programs, destination, &args.report)?;
    let prepare = || {
        dnc::check_places(&programs, destination, &args.report)?;
        Ok((args.settings.load()?, ReportFiles::open(&args.report)?))
    };
    let (mut inputs, files) = prepare().inspect_err(|error: &Error| {
        let stopped =
            programs.iter().filter(|program| matches!(destination, Destination::InPlace) && program.path.is_file());
        stopped.for_each(|program| dnc::reason::leave(&program.path, &error.to_text(false)));
    })?;
    let (is_diff, is_batch) =
        (matches!(destination, Destination::Discarded), args.programs.len() > 1 || args.programs[0].is_dir());
    inputs.optimizer.extras = Extras { pictures: files.has_page(), diff: is_diff };
    if let Some(threads) = args.threads.map(usize::from).or_else(|| threads_for(&programs)) {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build_global().ok();
    }
    // It draws only on a terminal.
    let bar =
        if is_batch && !args.settings.quiet { ProgressBar::new(programs.len() as u64) } else { ProgressBar::hidden() };
    let outcomes = dnc::run_all(&programs, &inputs, destination, || bar.inc(1));
    bar.finish_and_clear();

    let ending = |(program, outcome): (&Source, &Outcome)| match outcome {
        Ok(report) if inputs.rejects(report) => Ending::LimitPassed,
        Ok(_) => Ending::Done,
        Err(error) => {
            is_batch.then(|| tell(&(printable(&format!("{}:", name_of(&program.path))) + "\n")));
            complain(error)
        }
    };
    let worst = programs.iter().zip(&outcomes).map(ending).max().unwrap_or(Ending::Done);
    let summary = Summary(programs.iter().map(|program| name_of(&program.path)).zip(&outcomes).collect());
    let text = || match (is_batch, args.verbose) {
        (false, verbose) => texts(&summary.reports(), verbose),
        (true, true) => format!("{}\n{}", texts(&summary.reports(), true), summary.to_text()),
        (true, false) => summary.to_text(),
    };
    summary.reports().iter().try_for_each(|report| print(report.diff.as_bytes()))?;
    match is_diff || matches!(destination, Destination::File(path) if is_standard_stream(path)) {
        _ if args.settings.quiet => {}
        true => tell(&text()),
        false => print(text().as_bytes())?,
    }
    files.write(&summary, is_batch, args.verbose)?;
    Ok(worst)
}

/// A small program spends much of its time waiting for the disk, so a batch of them gets two threads to a core.
fn threads_for(programs: &[Source]) -> Option<usize> {
    let is_small = |program: &Source| program.path.metadata().is_ok_and(|found| found.len() < SMALL_BYTES);
    let is_free = programs.len() > 1 && std::env::var_os("RAYON_NUM_THREADS").is_none();
    (is_free && programs.iter().all(is_small)).then(|| 2 * std::thread::available_parallelism().map_or(1, usize::from))
}

const VERIFIED: [&str; 3] = [
    "Checked from the two programs and the profile: only F and S numbers and added comments differ, in a form that controls take; threads, taps, probing, clamps, data, locked tools and words that unseen code may use stay; the `change` bounds and the machine's rpm and feed hold; a lower S takes its per-minute F down with it; a part-off to the centre is no faster.",
    "Checked only as far as the job, the comments and the simulated stock are right: workholding, tool limits, power, torque, force, chip, finished surfaces, air, and parting on a tube.",
    "Not checked: the job's facts themselves, the tool-life figures, chatter, and whether the original is safe.",
];

pub(super) fn verify(args: &VerifyArgs) -> Result<Ending, Error> {
    let optimizer = args.settings.load()?.for_program(&args.original)?;
    let (names, bytes) =
        ([&args.original, &args.rewritten].map(|path| name_of(path)), [read(&args.original)?, read(&args.rewritten)?]);
    let changed = optimizer.verify((&names[0], &bytes[0]), (&names[1], &bytes[1]))?;
    if !args.settings.quiet {
        let outcome =
            format!("{} passes these checks against {}. F and S words that differ: {changed}.", names[1], names[0]);
        let checks = VERIFIED.map(|check| crate::text::wrap(check, "", "  "));
        print(format!("{}\n{}\n", printable(&outcome), checks.join("\n")).as_bytes())?;
    }
    let passes_limit = args.settings.strict && !optimizer.budget(&names[1], &bytes[1])?.is_within_limits();
    if passes_limit {
        tell("It is past a limit, as the original is. `edgelife budget` shows which.\n");
    }
    Ok(if passes_limit { Ending::LimitPassed } else { Ending::Done })
}

pub(super) fn restore(args: &RestoreArgs) -> Result<Ending, Error> {
    let (name, bytes) = (name_of(&args.program), read(&args.program)?);
    let restored = pipeline::restore(&name, &bytes)?;
    let destination =
        if args.in_place { Destination::InPlace } else { Destination::File(args.output.clone().unwrap_or("-".into())) };
    dnc::check_places(&[Source::file(&args.program)], &destination, &[])?;
    match destination {
        Destination::File(path) => Staged::new(&path)?.commit(&restored.program)?,
        _ => dnc::replace(&args.program, &bytes, &restored.program, restored.warnings.is_empty())?,
    }
    for warning in &restored.warnings {
        tell(&format!("Warning: line {}: {}\n", warning.line.unwrap_or_default(), warning.message));
    }
    if restored.restored == 0 && !args.quiet {
        tell(&(printable(&format!("{name} has no rewrite to undo.")) + "\n"));
    }
    Ok(Ending::Done)
}

pub(super) fn trace(args: &TraceArgs) -> Result<Ending, Error> {
    let mut optimizer = args.shop.load()?.for_program(&args.program)?;
    optimizer.shop.precision = Some(Precision::ALWAYS_EXACT);
    let study = optimizer.study(&name_of(&args.program), &read(&args.program)?)?;
    print(render::trace(&study).as_bytes())?;
    let mut warnings = study.reading.warnings;
    warnings.absorb(study.survey.warnings);
    for warning in warnings.into_list() {
        tell(&format!("Warning: {}\n", render::warning(&warning)));
    }
    Ok(Ending::Done)
}
