//! Finds the settings files that go with a program by their names, in any letter case.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::files::is_standard_stream;
use super::kinds::lower_name;
use super::system::beside;

/// The usual one first. Notepad adds `.txt`.
pub(super) const YAML_ENDINGS: [&str; 4] = [".yaml", ".yml", ".yaml.txt", ".yml.txt"];

/// The names in a folder, each after the same in lower case.
type Listing = BTreeSet<(String, OsString)>;

/// Each folder is listed once, as a batch may have thousands of programs in it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Companions(Arc<Mutex<BTreeMap<PathBuf, Arc<Listing>>>>);

/// Whether a file is named as some program's `kind` of file: "job" or "cam".
pub(super) fn is_companion(path: &Path, kind: &str) -> bool {
    let name = lower_name(path);
    YAML_ENDINGS.iter().any(|ending| name.ends_with(&format!(".{kind}{ending}")))
}

impl Companions {
    /// `part.job.yaml` for `part.nc`. A control's own files, such as `O1000.1`, may keep their whole name before it.
    pub(super) fn find(&self, program: &Path, kind: &str) -> Option<PathBuf> {
        self.find_all(program, kind).into_iter().next()
    }

    /// The one that counts comes first.
    pub(super) fn find_all(&self, program: &Path, kind: &str) -> Vec<PathBuf> {
        if is_standard_stream(program) {
            return Vec::new();
        }
        let mut wanted = Vec::new();
        for ending in YAML_ENDINGS {
            wanted.push(beside(program, &format!(".{kind}{ending}")));
            wanted.push(program.with_extension(format!("{kind}{ending}")));
        }
        wanted.dedup();
        self.existing(&wanted)
    }

    /// The files of one folder that have one of the `wanted` names, those in just that letter case first.
    pub(super) fn existing(&self, wanted: &[PathBuf]) -> Vec<PathBuf> {
        let Some(folder) = wanted.first().and_then(|path| path.parent()) else { return Vec::new() };
        let Some(listing) = self.listing(folder) else {
            return wanted.iter().filter(|path| path.is_file()).cloned().collect();
        };
        let mut found = Vec::new();
        for name in wanted.iter().map(|path| lower_name(path)) {
            let alike = listing.range((name.clone(), OsString::new())..).take_while(|(lower, _)| *lower == name);
            found.extend(alike.map(|(_, spelling)| folder.join(spelling)).filter(|path| !path.is_dir()));
        }
        found.sort_by_key(|path| !wanted.contains(path));
        found
    }

    /// Files whose names are nearly that of the program's job, as `part.yaml` and `part_job.yaml` are.
    pub(super) fn misnamed_jobs(&self, program: &Path) -> Vec<PathBuf> {
        let (folder, stem) = (program.parent().unwrap_or(Path::new("")), lower_name(&program.with_extension("")));
        let Some(listing) = self.listing(folder).filter(|_| !is_standard_stream(program)) else { return Vec::new() };
        let is_near = |rest: &str| {
            let is_yaml = YAML_ENDINGS.iter().any(|ending| rest.ends_with(ending));
            [".job", ".job.txt"].contains(&rest)
                || YAML_ENDINGS.contains(&rest)
                || is_yaml && rest.trim_start_matches(['.', '_', '-', ' ']).starts_with("job")
                || strsim::damerau_levenshtein(rest, ".job.yaml") <= 2
        };
        let alike = listing.range((stem.clone(), OsString::new())..).take_while(|(lower, _)| lower.starts_with(&stem));
        let near = alike.filter(|(lower, _)| is_near(&lower[stem.len()..])).map(|(_, name)| folder.join(name));
        near.filter(|path| !is_companion(path, "job") && path != program).collect()
    }

    /// `None` for a folder that may be entered, but not listed.
    fn listing(&self, folder: &Path) -> Option<Arc<Listing>> {
        let mut listings = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !listings.contains_key(folder) {
            listings.insert(folder.to_owned(), Arc::new(list(folder)?));
        }
        listings.get(folder).cloned()
    }
}

fn list(folder: &Path) -> Option<Listing> {
    let mut listing = Listing::new();
    for entry in fs::read_dir(Path::new(".").join(folder)).ok()? {
        let name = entry.ok()?.file_name();
        let lower = name.to_string_lossy().to_lowercase();
        if lower.contains("job") || lower.contains(".y") {
            listing.insert((lower, name));
        }
    }
    Some(listing)
}
