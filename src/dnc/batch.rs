//! Many programs at once. One that fails stops no other.

use std::fs;
use std::path::Path;

use rayon::prelude::*;

use super::files::{Staged, name_of, read, replace};
use super::inputs::Inputs;
use super::places::{Destination, Source};
use super::reason;
use crate::diagnostic::{Error, ErrorKind};
use crate::render::Report;

pub(crate) type Outcome = Result<Report, Error>;

/// One outcome for each program, in their order. `done` is called as each one ends.
pub(crate) fn run_all(
    programs: &[Source],
    inputs: &Inputs,
    destination: &Destination,
    done: impl Fn() + Sync,
) -> Vec<Outcome> {
    let run = |program: &Source| {
        let outcome = run(program, inputs, destination);
        match (destination, &outcome) {
            (Destination::InPlace, Ok(report)) if !inputs.rejects(report) => reason::clear(&program.path),
            (Destination::InPlace, Ok(report)) => reason::leave(&program.path, &reason::of_limits(report)),
            (Destination::InPlace, Err(error)) => reason::leave(&program.path, &error.to_text(false)),
            _ => {}
        }
        done();
        outcome
    };
    // One program is not worth starting threads for.
    if programs.len() == 1 { programs.iter().map(run).collect() } else { programs.par_iter().map(run).collect() }
}

fn run(program: &Source, inputs: &Inputs, destination: &Destination) -> Outcome {
    let (optimizer, name, bytes) = (inputs.for_program(&program.path)?, name_of(&program.path), read(&program.path)?);
    if matches!(destination, Destination::Nowhere) {
        return optimizer.budget(&name, &bytes);
    }
    let rewrite = optimizer.optimize(&name, &bytes)?;
    match (destination, destination.of(program)) {
        (Destination::InPlace, _) if inputs.rejects(&rewrite.report) => {}
        (Destination::InPlace, _) if rewrite.report.warnings().iter().any(|warning| warning.code == "no-end") => {
            let help = "If the post is still writing it, run edgelife later. If it is whole, end it with M30 and %.";
            return Err(Error::unlocated(ErrorKind::Program, format!("{name} has no end, and may be cut short"), help));
        }
        (Destination::InPlace, _) => {
            // The backup to keep is the program as posted, not an earlier rewrite of it.

            replace(&program.path, &bytes, &rewrite.program, rewrite.was_rewritten)?;
        }
        (_, Some(output)) => {
            // If this fails, so does the write, with the better message.
            if matches!(destination, Destination::Folder(_)) {
                fs::create_dir_all(output.parent().unwrap_or(Path::new(""))).ok();
            }
            Staged::new(&output)?.commit(&rewrite.program)?;
        }
        (_, None) => {}
    }
    Ok(rewrite.report)
}
