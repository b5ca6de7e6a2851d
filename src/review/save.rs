//! Writes the job, the program and the setup sheet. Safety rule 12: each whole, and none over newer work.

use super::draft::Draft;
use super::files::{Files, Subject, Target};
use super::outcome::Outcome;
use super::stock_form;
use crate::config::Units;
use crate::diagnostic::Error;
use crate::dnc::check_subprograms;
use crate::dnc::pending::{Pending, changed_since_read};
use crate::render::review::SetupSheet;

pub(super) fn setup_sheet(files: &Files, draft: &Draft, outcome: &Outcome, units: Units) -> String {
    let stocks = stock_form::list(outcome, &draft.job, units).iter().map(|stock| stock.describe(units)).collect();
    SetupSheet::new(&outcome.report, &files.output.file_name(), stocks, units).to_string()
}

/// The files of someone else that saving would replace. The job is not among them, as it is only edited.
pub(super) fn would_replace(files: &Files) -> impl Iterator<Item = &Target> {
    [&files.output, &files.sheet].into_iter().filter(|target| target.seen.is_some() && !target.is_own)
}

/// Notes each file that it writes in `files` and `draft`, also if a later one fails.
pub(super) fn save(
    subject: &Subject,
    files: &mut Files,
    draft: &mut Draft,
    outcome: &Outcome,
    units: Units,
) -> Result<(), Error> {
    if draft.guess.is_open() {
        return Err(Error::configuration("the machine is still a guess", "Check it under Facts, and confirm it."));
    }
    check_that_nothing_changed(subject, files, draft, outcome)?;
    check_subprograms(&files.output.path, &files.inputs.subprograms, Some(&outcome.program))?;
    let (job, sheet) = (draft.job.unsaved_bytes(), setup_sheet(files, draft, outcome, units).into_bytes());
    let before = [&files.job, &files.output, &files.sheet].map(Target::clone);
    let contents = [job.as_deref(), Some(outcome.program.as_slice()), Some(sheet.as_slice())];
    // All are on the disk before the first takes its place, so a full disk changes nothing.
    let mut pending = Vec::new();
    for (target, bytes) in before.iter().zip(contents) {
        pending.push(bytes.map(|bytes| Pending::new(&target.path, target.seen.as_deref(), bytes)).transpose()?);
    }
    let mut written = Vec::new();
    for ((target, bytes), pending) in
        [&mut files.job, &mut files.output, &mut files.sheet].into_iter().zip(contents).zip(pending)
    {
        if let Some(pending) = pending {
            pending.commit().map_err(|error| after(&written, error))?;
            (target.seen, target.is_own) = (bytes.map(<[u8]>::to_vec), true);
            written.push(target.file_name());
        }
        // The job is the first.
        draft.job.mark_saved();
    }
    Ok(())
}

fn after(written: &[String], error: Error) -> Error {
    if written.is_empty() {
        return error;
    }
    Error::configuration(format!("{error}. Only these are saved: {}", written.join(", ")), error.remedy())
}

/// The rewrite is made again from the disk, so a shop file or a tool library that has changed is noticed too.
fn check_that_nothing_changed(subject: &Subject, files: &Files, draft: &Draft, outcome: &Outcome) -> Result<(), Error> {
    let now = Files::read(subject)?;
    if now.program != files.program {
        return Err(changed_since_read(&files.path));
    }
    if (&now.job.path, &now.job.seen) != (&files.job.path, &files.job.seen) {
        return Err(changed_since_read(&now.job.path));
    }
    if draft.optimizer(&now)?.optimize(&now.name(), &now.program)?.program != outcome.program {
        let message = "a shop file, a profile or a tool library has changed, so the result is not the one on this page";
        return Err(Error::configuration(message, "Read the files again, check the result, and save again."));
    }
    Ok(())
}
