//! The note left beside a program that could not be rewritten, as many hosts ignore exit codes.

use std::fs;
use std::path::{Path, PathBuf};

use super::files::write;
use super::system::beside;
use crate::control::FAULTY_PROGRAM;
use crate::diagnostic::{Error, ErrorKind, printable};
use crate::render::Report;

const ENDING: &str = ".edgelife-error.txt";

pub(super) fn path_for(program: &Path) -> PathBuf {
    beside(program, ENDING)
}

pub(super) fn is_one(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().ends_with(ENDING.as_bytes())
}

/// Why a file with a faulty program is held back where no one reads the warnings.
pub(super) fn faulty_programs(report: &Report) -> Option<Error> {
    let faults = report.warnings().iter().filter(|warning| warning.code == FAULTY_PROGRAM);
    let faults: Vec<&str> = faults.map(|warning| warning.message.as_str()).collect();
    if faults.is_empty() {
        return None;
    }
    let message = format!("the file is not accepted, because a program in it has a fault: {}", faults.join(" "));
    let help = "Correct the fault and send the file again. To rewrite only the other programs, run `edgelife optimize` with -o.";
    Some(Error::unlocated(ErrorKind::Program, message, help))
}

pub(super) fn of_limits(report: &Report) -> String {
    if let Some(error) = faulty_programs(report) {
        return of_error(&error);
    }
    let limits = report.limits_passed.join(", ");
    format!("Error: the program fails these checks of --strict: {limits}.\n\n{}", report.to_text())
}

pub(crate) fn of_error(error: &Error) -> String {
    error.to_text(miette::GraphicalTheme::none())
}

pub(super) fn text(why: &str) -> String {
    format!("edgelife did not rewrite this program, and has not changed it.\n\n{why}")
}

/// If even this cannot be written, the error on the terminal is all that there is.
pub(crate) fn leave(program: &Path, why: &str) {
    write(&path_for(program), text(why)).ok();
}

/// For a file in the inbox. One that has gone gets no note.
pub(super) fn leave_waiting(file: &Path, first_line: &str, error: &Error) {
    if file.is_file() || file.is_symlink() {
        write(&path_for(file), format!("{first_line}\n\n{}", of_error(error))).ok();
    }
}

/// For a failure that came once the program was dealt with. Gives a line that says what became of it.
pub(crate) fn leave_after_run(program: &Path, report: &Report, error: &Error) -> String {
    // The hooks go by the first two words.
    let done = if report.changed_words() > 0 { "rewrote" } else { "accepted" };
    let text = format!("edgelife {done} this program, but could not finish its report.\n\n{}", of_error(error));
    write(&path_for(program), text).ok();
    printable(&format!("edgelife {done} {}, but could not finish its report.", program.display())) + "\n"
}

pub(super) fn clear(program: &Path) {
    fs::remove_file(path_for(program)).ok();
}
