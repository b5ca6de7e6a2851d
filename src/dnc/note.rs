//! The note left beside a program that could not be rewritten, as many hosts ignore exit codes.

use std::fs;
use std::path::{Path, PathBuf};

use super::files::{beside, write};
use crate::diagnostic::Error;
use crate::render::Report;

const ENDING: &str = ".edgelife-error.txt";

pub(super) fn path_for(program: &Path) -> PathBuf {
    beside(program, ENDING)
}

pub(super) fn is_one(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().ends_with(ENDING.as_bytes())
}

pub(super) fn of_limits(report: &Report) -> String {
    let limits = report.limits_passed.join(", ");
    format!("Error: under --strict, it is past or short of: {limits}.\n\n{}", report.to_text())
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

pub(super) fn clear(program: &Path) {
    fs::remove_file(path_for(program)).ok();
}
