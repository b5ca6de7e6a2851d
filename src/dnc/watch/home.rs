//! The watcher's own folder, `.edgelife` in the inbox, and the lock that keeps a second watcher out.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use same_file::Handle;
use serde::de::DeserializeOwned;

use crate::diagnostic::Error;
use crate::dnc::files::{cannot_write, read};
use crate::dnc::system;

pub(super) const NAME: &str = ".edgelife";

#[derive(Clone)]
pub(super) struct Home(PathBuf);

/// It is released when it is dropped.
pub(super) struct Lock(Handle);

pub(super) enum LockFailure {
    /// Another watcher has it.
    Taken,
    Other(Error),
}

impl Home {
    pub fn of(inbox: &Path) -> Self {
        Self(inbox.join(NAME))
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// A file for each handover that has begun and not ended.
    pub fn journals(&self) -> PathBuf {
        self.join("journals")
    }

    /// The journals of ended handovers whose originals may still grow.
    pub fn recent(&self) -> PathBuf {
        self.join("recent")
    }

    /// The files that have been taken out of the inbox.
    pub fn held(&self) -> PathBuf {
        self.join("held")
    }

    /// Makes whatever is missing, but never the inbox: that may be a share that has gone.
    pub fn make(&self) -> Result<(), Error> {
        for folder in [self.0.clone(), self.journals(), self.recent(), self.held()] {
            if !folder.is_dir() {
                fs::create_dir(&folder).map_err(|error| cannot_write(&folder, &error))?;
            }
        }
        Ok(())
    }

    pub fn lock(&self) -> Result<Lock, LockFailure> {
        let path = self.join("lock");
        let failed = |error: io::Error| LockFailure::Other(cannot_write(&path, &error));
        let file = File::options().append(true).read(true).create(true).open(&path).map_err(failed)?;
        // `--status` holds it for a moment. Some shares have no locks, which is no reason not to run.
        for pause in [20, 50, 200, 0] {
            if !matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
                system::hide(&self.0);
                return Handle::from_file(file).map(Lock).map_err(failed);
            }
            std::thread::sleep(Duration::from_millis(pause));
        }
        Err(LockFailure::Taken)
    }

    /// Whether the file that `lock` is on still stands in its place.
    pub fn has(&self, lock: &Lock) -> bool {
        Handle::from_path(self.join("lock")).is_ok_and(|found| found == lock.0)
    }

    /// `None` if the lock cannot be tried.
    pub fn is_locked(&self) -> Option<bool> {
        match File::open(self.join("lock")).ok()?.try_lock_shared() {
            Ok(()) => Some(false),
            Err(TryLockError::WouldBlock) => Some(true),
            Err(TryLockError::Error(_)) => None,
        }
    }
}

/// The JSON files of one of its folders, oldest first.
pub(super) fn json_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> =
        entries.filter(|path| path.extension().is_some_and(|found| found == "json")).collect();
    files.sort();
    files
}

pub(super) fn read_json<T: DeserializeOwned>(path: &Path, help: &str) -> Result<T, Error> {
    serde_json::from_slice(&read(path)?)
        .map_err(|error| Error::configuration(format!("cannot read {}: {error}", path.display()), help))
}
