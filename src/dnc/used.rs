//! Keeps a list of the settings files that are read, so that no output lands on one and the log can name them.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use super::files::sha256;
use crate::config::Files;
use crate::diagnostic::Error;
use crate::load::Disk;

#[derive(Debug, Clone)]
pub(crate) struct Used {
    pub path: PathBuf,
    /// Such as "job file".
    pub kind: String,
    /// Of the bytes that were read. A ledger has none.
    pub sha256: Option<String>,
    /// It holds nothing, or only comments.
    pub is_blank: bool,
}

impl Used {
    pub fn named(path: &Path, kind: &str) -> Self {
        Self { path: path.to_owned(), kind: kind.to_owned(), sha256: None, is_blank: false }
    }
}

pub(super) fn is_blank(yaml: &[u8]) -> bool {
    let mut lines = yaml.split(|byte| b"\r\n".contains(byte));
    lines.all(|line| line.iter().find(|byte| byte.is_ascii_graphic()).is_none_or(|first| *first == b'#'))
}

/// What a file is to hold, before it is written.
#[derive(Debug, Clone)]
pub(crate) struct Unsaved {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// The disk, with a memory.
#[derive(Default)]
pub(crate) struct Recorder {
    used: RefCell<Vec<Used>>,
    unsaved: Option<Unsaved>,
}

impl Recorder {
    /// The disk as it will be once `unsaved` is written.
    pub(super) fn with(unsaved: Option<Unsaved>) -> Self {
        Self { unsaved, ..Self::default() }
    }

    pub fn into_used(self) -> Vec<Used> {
        self.used.into_inner()
    }
}

impl Files for Recorder {
    fn lacks(&self, path: &Path) -> bool {
        Disk.lacks(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }

    fn read_up_to(&self, path: &Path, what: &str, most: usize) -> Result<Vec<u8>, Error> {
        let bytes = match &self.unsaved {
            Some(unsaved) if unsaved.path == path => unsaved.bytes.clone(),
            _ => Disk.read_up_to(path, what, most)?,
        };
        let used = Used { sha256: Some(sha256(&bytes)), is_blank: is_blank(&bytes), ..Used::named(path, what) };
        self.used.borrow_mut().push(used);
        Ok(bytes)
    }
}
