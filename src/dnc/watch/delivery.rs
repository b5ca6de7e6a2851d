//! Puts a handover's output in its place and the original's copy in the archive: both, or neither.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use super::journal::Handover;
use crate::diagnostic::Error;
use crate::dnc::files::{cannot_write, sha256, sync_folder, write};
use crate::dnc::system::{self, exists};

/// An error of a file operation, as one of writing `path`.
pub(super) fn at<T>(path: &Path, result: io::Result<T>) -> Result<T, Error> {
    result.map_err(|error| cannot_write(path, &error))
}

/// `None` if there is no such file.
pub(super) fn sha256_of(path: &Path) -> io::Result<Option<String>> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(sha256(&bytes))),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Moves someone's file into the archive, by a copy if that is on another disk.
pub(super) fn put_away(file: &Path, place: &Path) -> Result<(), Error> {
    at(place, place.parent().map_or(Ok(()), fs::create_dir_all))?;
    if file.is_symlink() || system::rename_new(file, place).is_err() {
        write(place, at(file, fs::read(file))?)?;
    }
    sync_folder(place);
    at(file, system::remove(file))
}

fn write_like(path: &Path, bytes: &[u8], model: &Path) -> io::Result<File> {
    let mut file = File::create_new(path)?;
    let usual = file.metadata()?.permissions();
    // Under another owner or group, the model's permissions could lock the DNC server out.
    if model.is_file() && !system::copy_attributes(model, &file, path).unwrap_or(false) {
        file.set_permissions(usual).ok();
    }
    file.write_all(bytes)?;
    file.sync_all().map(|()| file)
}

/// How far a handover that was broken off had come.
pub(super) enum Progress {
    Unprepared,
    Prepared,
    Delivered,
}

impl Handover {
    /// Writes both files. Nothing that a DNC server looks at changes yet.
    pub(super) fn prepare(&self, original_bytes: &[u8], output: &[u8]) -> Result<(), Error> {
        let place = self.output.path();
        at(place, write_like(&self.staged(), output, place))?;
        if let Some(original) = &self.original
            && let Some(keep_at) = &original.keep_at
        {
            let (copy, kept) = (self.hidden_beside(keep_at, "copy.tmp"), keep_at.path());
            let file = at(kept, write_like(&copy, original_bytes, original.source.path()))?;
            // The date is a help, which some shares do not allow.
            if let Some(time) = original.modified {
                file.set_modified(time).ok();
            }
            drop(file);
            at(kept, system::rename_new(&copy, kept))?;
            sync_folder(kept);
        }
        at(place, File::create(self.ready_mark()))?;
        sync_folder(place);
        Ok(())
    }

    pub(super) fn progress(&self) -> Result<Progress, Error> {
        let (staged, place, own) = (self.staged(), self.output.path(), Some(&self.output_sha256));
        at(place, system::mend_exchange(&staged, place))?;
        let is_ready = at(place, exists(&self.ready_mark()))?;
        let (in_place, as_staged) = (at(place, sha256_of(place))?, at(place, sha256_of(&staged))?);
        if as_staged.as_ref() == own {
            return Ok(if is_ready { Progress::Prepared } else { Progress::Unprepared });
        }
        let is_as_found = in_place.is_some() && in_place == self.found_sha256;
        let is_delivered = match (in_place.as_ref() == own, is_as_found) {
            (true, true) => is_ready,
            (true, false) => true,
            (false, true) => false,
            // A DNC server may have taken it since.
            (false, false) => is_ready,
        };
        Ok(if is_delivered { Progress::Delivered } else { Progress::Unprepared })
    }

    /// After an error, the place is as it was.
    pub(super) fn deliver(&self) -> Result<(), Error> {
        let (staged, place) = (self.staged(), self.output.path());
        let deliver = || match sha256_of(place)? {
            Some(found) if found == self.output_sha256 => system::remove(&staged),
            // Only a program that still stands there is published again.
            None if self.original.is_some() && !place.is_symlink() => system::rename_new(&staged, place),
            _ => system::exchange(&staged, place),
        };
        at(place, deliver())?;
        sync_folder(place);
        Ok(())
    }

    /// Deals with the file that the output has replaced. Gives `false` if that has had to go back.
    pub(super) fn settle_replaced(&self) -> Result<bool, Error> {
        let (staged, place) = (self.staged(), self.output.path());
        let replaced = at(place, sha256_of(&staged))?;
        let is_own =
            replaced.is_none() || replaced == self.own_sha256 || replaced.as_ref() == Some(&self.output_sha256);
        if is_own {
            at(place, system::remove(&staged))?;
        } else if self.original.is_some() || !at(place, exists(place))? {
            put_away(&staged, self.replaced_at.path())?;
        } else {
            at(place, system::give_back(&staged, place, |bytes| sha256(bytes) == self.output_sha256))?;
            return Ok(false);
        }
        Ok(true)
    }

    /// Removes all that `prepare` has written.
    pub(super) fn take_back(&self) -> Result<(), Error> {
        let place = self.output.path();
        if at(place, system::mend_exchange(&self.staged(), place))? {
            return Err(cannot_write(place, &io::Error::other("the replacement of the old file was interrupted")));
        }
        at(place, system::remove(&self.ready_mark()))?;
        at(place, system::remove(&self.staged()))?;
        let Some(original) = &self.original else { return Ok(()) };
        let Some(keep_at) = &original.keep_at else { return Ok(()) };
        // What cannot be removed is only a spare copy.
        system::remove(&self.hidden_beside(keep_at, "copy.tmp")).ok();
        let is_copy = |path: &Path| sha256_of(path).is_ok_and(|found| found.as_ref() == Some(&original.sha256));
        if is_copy(keep_at.path()) && is_copy(original.source.path()) {
            system::remove(keep_at.path()).ok();
        }
        Ok(())
    }
}
