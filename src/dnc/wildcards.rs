//! Expands `*` and `?` in the paths of programs, as Windows shells do not.

use std::fs;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::kinds::{is_hidden, is_program, is_system_folder};
use crate::diagnostic::Error;

/// A path that names a file, or has no wildcard, stands for itself.
pub(crate) fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut expanded = Vec::new();
    for path in paths {
        if path.exists() || !path.components().any(|part| pattern(part).is_some()) {
            expanded.push(path.clone());
            continue;
        }
        // As in a folder, a job file or a backup is no program.
        let found: Vec<PathBuf> = matches(path).into_iter().filter(|path| path.is_dir() || is_program(path)).collect();
        if found.is_empty() {
            let help =
                "Check the folder and the pattern. edgelife skips hidden files, and files such as .yaml or .bak.";
            return Err(Error::configuration(format!("no program matches {}", path.display()), help));
        }
        expanded.extend(found);
    }
    Ok(expanded)
}

/// `None` for a part with no wildcard. Brackets are plain characters in a Windows name.
fn pattern(part: Component<'_>) -> Option<Pattern> {
    let Component::Normal(name) = part else { return None };
    let name = name.to_str().filter(|name| name.contains(['*', '?']))?;
    // To Windows, *.* is also a name with no point.
    let mut text = if name == "*.*" { "*".to_owned() } else { name.replace('[', "[[]") };
    while text.contains("**") {
        text = text.replace("**", "*");
    }
    Pattern::new(&text).ok()
}

fn matches(path: &Path) -> Vec<PathBuf> {
    let options = MatchOptions { case_sensitive: !cfg!(windows), ..MatchOptions::new() };
    let mut found = vec![PathBuf::new()];
    for part in path.components() {
        let Some(pattern) = pattern(part) else {
            found.iter_mut().for_each(|path| path.push(part));
            continue;
        };
        let mut inside = Vec::new();
        for folder in &found {
            let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
            let names = entries.map(|entry| entry.file_name());
            let wanted = names.filter(|name| pattern.matches_with(&name.to_string_lossy(), options));
            inside.extend(wanted.map(|name| folder.join(name)));
        }
        inside.retain(|path| !is_hidden(path) && !is_system_folder(path));
        inside.sort();
        found = inside;
    }
    found
}
