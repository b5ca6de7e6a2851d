//! Finds the shop file that a program falls under, and reads each one once.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::companions::{Companions, YAML_ENDINGS, is_companion};
use super::kinds::lower_name;
use super::used::Used;
use crate::config::Job;
use crate::diagnostic::Error;

pub(crate) const SHOP_FILE: &str = "edgelife.yaml";

fn names() -> [String; 4] {
    YAML_ENDINGS.map(|ending| format!("edgelife{ending}"))
}

/// The nearest in `folder` or above it, as a path that starts from `folder`.
pub(crate) fn nearest(folder: &Path, companions: &Companions) -> Option<PathBuf> {
    let real = fs::canonicalize(Path::new(".").join(folder)).ok()?;
    let mut shown = folder.to_owned();
    for above in real.ancestors() {
        if let Some(found) = companions.existing(&names().map(|name| above.join(name))).first() {
            return Some(shown.join(found.file_name()?));
        }
        // Above a link, the name that led to it is no guide.
        let is_plain = shown.file_name().is_some() && !shown.is_symlink();
        if !(is_plain && shown.pop()) {
            shown.push("..");
        }
    }
    None
}

/// Whether `folder` has a file in it, or under it, that may name a machine.
pub(crate) fn may_name_machines(folder: &Path) -> bool {
    let is_one = |path: &Path| names().contains(&lower_name(path)) || is_companion(path, "job");
    let mut files = walkdir::WalkDir::new(folder).into_iter().flatten();
    nearest(folder, &Companions::default()).is_some() || files.any(|entry| is_one(entry.path()))
}

#[derive(Debug)]
pub(super) struct ShopFile {
    pub facts: Job,
    /// Itself, and the files that it names.
    pub used: Vec<Used>,
}

type Outcome = Result<Arc<ShopFile>, Error>;

/// By path. A batch may have thousands of programs under one.
#[derive(Debug, Clone, Default)]
pub(crate) struct ShopFiles(Arc<Mutex<BTreeMap<PathBuf, Outcome>>>);

impl ShopFiles {
    pub(super) fn get(&self, path: PathBuf, read: impl FnOnce(&Path) -> Result<ShopFile, Error>) -> Outcome {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(path).or_insert_with_key(|path| read(path).map(Arc::new)).clone()
    }
}
