//! The note left beside a program that could not be rewritten, as many hosts ignore exit codes.

use std::fs;
use std::path::{Path, PathBuf};

use super::files::{Staged, beside};
use crate::render::Report;

const ENDING: &str = ".edgelife-error.txt";

pub(super) fn path_for(program: &Path) -> PathBuf {
    beside(program, ENDING)
}

pub(super) fn is_one(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().ends_with(ENDING.as_bytes())
}

pub(super) fn of_limits(report: &Report) -> String {
    format!(
        "Error: under --strict, it is past or short of: {}.\n\n{}",
        report.limits_passed.join(", "),
        report.to_text()
    )
}

pub(super) fn text(why: &str) -> String {
    format!("edgelife did not rewrite this program, and has not changed it.\n\n{why}")
}

/// If even this cannot be written, the error on the terminal is all that there is.
pub(crate) fn leave(program: &Path, why: &str) {
    Staged::new(&path_for(program)).and_then(|note| note.commit(text(why).as_bytes())).ok();
}

pub(super) fn clear(program: &Path) {
    fs::remove_file(path_for(program)).ok();
}
