//! Writes a file that a person may be working on too: whole, and only over the bytes that were last seen there.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use tempfile::TempPath;

use super::files::{cannot_write, sync_folder, target_of, temporary_beside};
use super::in_place::{exchange_unless_newer, fill, has_changed, stage};
use super::system;
use crate::diagnostic::Error;

/// `None` if there is no such file.
pub(crate) fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    if system::is_device(path) {
        return Err(Error::configuration(format!("{} is not a plain file", path.display()), "Choose another name."));
    }
    if path.exists() { super::read(path).map(Some) } else { Ok(None) }
}

pub(crate) fn changed_since_read(path: &Path) -> Error {
    has_changed(path, "Read the files again, check the result, and save again.")
}

/// The new bytes are on the disk, beside their place. Dropped before `commit`, it leaves no trace.
pub(crate) struct Pending<'a> {
    path: &'a Path,
    /// `None` if there was no file.
    seen: Option<&'a [u8]>,
    new: &'a [u8],
    staged: TempPath,
}

impl<'a> Pending<'a> {
    pub fn new(path: &'a Path, seen: Option<&'a [u8]>, new: &'a [u8]) -> Result<Self, Error> {
        if read_if_there(path)?.as_deref() != seen {
            return Err(changed_since_read(path));
        }
        let place = target_of(path);
        let write = || {
            if seen.is_none() {
                let (mut file, staged) = temporary_beside(&place)?.into_parts();
                return fill(&mut file, new).map(|()| staged);
            }
            if fs::metadata(&place)?.permissions().readonly() {
                return Err(io::Error::other("it is read-only"));
            }
            stage(&place, new).map(|(staged, _)| staged)
        };
        Ok(Self { path, seen, new, staged: write().map_err(|error| cannot_write(path, &error))? })
    }

    pub fn commit(mut self) -> Result<(), Error> {
        let place = target_of(self.path);
        let is_written = match self.seen {
            Some(seen) => exchange_unless_newer(&mut self.staged, &place, seen, self.new),
            None => match system::rename_new(&self.staged, &place) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
                outcome => outcome.map(|()| true),
            },
        };
        if !is_written.map_err(|error| cannot_write(self.path, &error))? {
            return Err(changed_since_read(self.path));
        }
        sync_folder(&place);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_saved_after_the_last_look_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("part.job.yaml");
        for (seen, newer) in [(None, "first"), (Some("first".as_bytes()), "second")] {
            let pending = Pending::new(&path, seen, b"from the page").unwrap();
            fs::write(&path, newer).unwrap();
            assert!(pending.commit().is_err());
            assert_eq!(fs::read_to_string(&path).unwrap(), newer);
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }
}
