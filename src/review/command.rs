//! The `optimize` command that writes the same bytes as the page.

use std::path::Path;

use super::choice::Choice;
use super::files::{Files, Subject};
use crate::text::shell_word;

/// Its paths are absolute, so that it works from any folder.
pub(super) fn of(subject: &Subject, files: &Files, choice: &Choice) -> String {
    let mut words = vec!["edgelife optimize".to_owned(), quoted_path(&files.path)];
    words.extend(subject.flags.iter().map(|flag| shell_word(flag)));
    words.extend(choice.flags());
    words.extend(["-o".to_owned(), quoted_path(&files.output.path)]);
    words.join(" ")
}

pub(crate) fn absolute(path: &Path) -> String {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).display().to_string()
}

fn quoted_path(path: &Path) -> String {
    shell_word(&absolute(path))
}
