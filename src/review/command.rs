//! The `optimize` command that writes the same bytes as the page.

use std::env;
use std::path::Path;

use super::choice::Choice;
use super::files::{Files, Subject};
use crate::text::shell_word;

/// Its paths are absolute, so that it works from any folder.
pub(super) fn of(subject: &Subject, files: &Files, choice: &Choice) -> String {
    let mut words = vec![own_name(), "optimize".to_owned(), quoted_path(&files.path)];
    words.extend(subject.flags.iter().map(|flag| shell_word(flag)));
    words.extend(choice.flags());
    words.extend(["-o".to_owned(), quoted_path(&files.output.path)]);
    words.join(" ")
}

/// The bare name works only where the `PATH` leads to this very file.
fn own_name() -> String {
    const NAME: &str = "edgelife";
    let Ok(own) = env::current_exe() else { return NAME.to_owned() };
    let folders = env::var_os("PATH").unwrap_or_default();
    let file_name = format!("{NAME}{}", env::consts::EXE_SUFFIX);
    let on_path = env::split_paths(&folders).find_map(|folder| folder.join(&file_name).canonicalize().ok());
    if on_path.is_some() && on_path == own.canonicalize().ok() { NAME.to_owned() } else { quoted_path(&own) }
}

pub(crate) fn absolute(path: &Path) -> String {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).display().to_string()
}

fn quoted_path(path: &Path) -> String {
    shell_word(&absolute(path))
}
