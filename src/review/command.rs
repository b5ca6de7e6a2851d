//! The `optimize` command that writes the same bytes as the page.

use std::path::Path;

use super::choice::Choice;
use super::files::{Files, Subject};

/// Its paths are absolute, so that it works from any folder.
pub(super) fn of(subject: &Subject, files: &Files, choice: &Choice) -> String {
    let mut words = vec!["edgelife optimize".to_owned(), quoted_path(&files.path)];
    words.extend(subject.flags.iter().map(|flag| quoted(flag)));
    words.extend(choice.flags());
    words.extend(["-o".to_owned(), quoted_path(&files.output.path)]);
    words.join(" ")
}

pub(crate) fn absolute(path: &Path) -> String {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).display().to_string()
}

fn quoted_path(path: &Path) -> String {
    quoted(&absolute(path))
}

/// For this system's shell.
fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./=:".contains(c) || cfg!(windows) && c == '\\';
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
