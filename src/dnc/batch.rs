//! Many programs at once. One that fails stops no other.

use std::fs;
use std::path::Path;

use rayon::prelude::*;

use super::files::{name_of, read, saved_at, write};
use super::in_place::{Backup, Replaced, backup_of, replace};
use super::inputs::Inputs;
use super::places::{Destination, Source, check_settings, check_subprograms};
use super::{note, system};
use crate::control::{Ending, ending};
use crate::diagnostic::{Error, ErrorKind};
use crate::pipeline::{Rewrite, restore};
use crate::render::Report;
use crate::rewrite::Past;
use crate::syntax::Document;

pub(crate) const OWNER_CHANGED: &str = "owner-changed";

type Outcome = Result<Report, Error>;

/// One outcome for each program, in their order. `done` is called as each one ends.
pub(crate) fn run_all(
    programs: &[Source],
    inputs: &Inputs,
    destination: &Destination,
    done: impl Fn() + Sync,
) -> Vec<Outcome> {
    let run = |program: &Source| {
        let (saved_before, outcome) = (saved_at(&program.path), run(program, inputs, destination));
        match (destination, &outcome) {
            (Destination::InPlace, Ok(report)) if !inputs.rejects(report) => note::clear(&program.path),
            // The run of a newer post has rewritten it meanwhile, so a note would be wrong.
            (Destination::InPlace, _) if saved_at(&program.path) != saved_before && is_rewritten(&program.path) => {}
            (Destination::InPlace, Ok(report)) => leave_note(&program.path, note::of_limits(report)),
            (Destination::InPlace, Err(error)) => leave_note(&program.path, note::of_error(error)),
            _ => {}
        }
        done();
        outcome
    };
    // One program is not worth starting threads for.
    if programs.len() == 1 { programs.iter().map(run).collect() } else { programs.par_iter().map(run).collect() }
}

fn is_rewritten(program: &Path) -> bool {
    let document = read(program).and_then(|bytes| Document::parse_past_faults("", bytes));
    document.is_ok_and(|(document, _)| !matches!(Past::of(&document), Past::Fresh))
}

fn leave_note(program: &Path, mut why: String) {
    let as_posted = || read(program).ok().map(|bytes| restore("", &bytes).map_or(bytes, |restored| restored.program));
    if read(&backup_of(program)).is_ok_and(|backup| Some(backup) != as_posted()) {
        why += &format!("\n{} may be from an earlier post than this program.\n", backup_of(program).display());
    }
    note::leave(program, &why);
}

fn run(program: &Source, inputs: &Inputs, destination: &Destination) -> Outcome {
    let ((optimizer, used), name) = (inputs.with_files(&program.path)?, name_of(&program.path));
    let bytes = read(&program.path)?;
    let output = match destination {
        Destination::Nowhere => return optimizer.budget(&name, &bytes),
        Destination::Discarded => return Ok(optimizer.rewrite(&name, bytes.into())?.report),
        Destination::InPlace => {
            check_settings(&backup_of(&program.path), &used)?;
            let rewrite = optimizer.rewrite(&name, bytes.as_slice().into())?;
            if inputs.rejects(&rewrite.report) {
                return Ok(rewrite.report);
            }
            return replace_with(&program.path, &bytes, rewrite);
        }
        Destination::File(output) => output.clone(),
        Destination::Folder(folder) => folder.join(&program.relative),
    };
    check_settings(&output, &used)?;
    let rewrite = optimizer.rewrite(&name, bytes.into())?;
    check_subprograms(&output, &inputs.subprograms, Some(&rewrite.program))?;
    if let (Destination::Folder(_), Some(folder)) = (destination, output.parent()) {
        // If this fails, so does the write, with the better message.
        fs::create_dir_all(folder).ok();
    }
    write(&output, &rewrite.program)?;
    Ok(rewrite.report)
}

fn replace_with(path: &Path, old: &[u8], Rewrite { program, mut report, was_rewritten }: Rewrite) -> Outcome {
    let name = name_of(path);
    if report.warnings().iter().any(|warning| warning.code == "no-end") || is_still_posted(path, old) {
        let help = "If the post is still writing the file, run edgelife later. If the file is complete, end it with M30 and %.";
        return Err(Error::unlocated(ErrorKind::Program, format!("{name} has no end, and may be incomplete"), help));
    }
    if let Some(error) = note::faulty_programs(&report) {
        return Err(error);
    }
    // The backup to keep is the program as posted, not an earlier rewrite of it.
    let restored = if was_rewritten { restore(&name, old).ok() } else { None };
    let backup = match &restored {
        Some(restored) => Backup::Holding(&restored.program),
        None if was_rewritten => Backup::Kept,
        None => Backup::Holding(old),
    };
    if replace(path, old, &program, &backup)? == Replaced::WithNewOwner {
        report.warn_of_file(OWNER_CHANGED, format!("{name} is rewritten, but its owner and group could not be kept."));
    }
    Ok(report)
}

/// Whether a post has written only the start of a file that has no `%` to show it.
fn is_still_posted(path: &Path, bytes: &[u8]) -> bool {
    let is_whole =
        || Document::parse_past_faults("", bytes).is_ok_and(|(document, _)| ending(&document) == Ending::Sure);
    !bytes.trim_ascii_end().ends_with(b"%") && system::is_being_written(path) && !is_whole()
}
