//! Replaces a program with its rewrite, keeps a backup, and never writes over a newer post.
//!
//! A look at the file and a rename are two steps, and a post can fall between them. So the two files are exchanged, and
//! the one that comes out is looked at again.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::files::{Staged, cannot_write, sync_folder, target_of, temporary_beside};
use super::system::{self, beside};
use crate::diagnostic::Error;

pub(super) fn backup_of(program: &Path) -> PathBuf {
    beside(program, ".bak")
}

/// What the `.bak` file is to hold.
pub(crate) enum Backup<'a> {
    /// These bytes replace an older backup, even if the program does not change.
    Holding(&'a [u8]),
    /// Whatever it holds now. If there is none, it gets the program as it stands.
    Kept,
}

#[derive(PartialEq)]
pub(crate) enum Replaced {
    Whole,
    /// The program is replaced, but it now belongs to whoever ran edgelife.
    WithNewOwner,
}

/// `help` says how to go on from the newer file.
pub(super) fn has_changed(path: &Path, help: &str) -> Error {
    Error::configuration(
        format!("the file {} has changed since it was read, and the newer file is kept", path.display()),
        help,
    )
}

fn superseded(path: &Path) -> Error {
    has_changed(path, "Run edgelife on it again, unless the newer post has done that.")
}

/// Puts `new` in the place of `old`. After an error the program is as its user last saved it.
pub(crate) fn replace(path: &Path, old: &[u8], new: &[u8], backup: &Backup<'_>) -> Result<Replaced, Error> {
    let failed = |error| cannot_write(path, &error);
    let is_unchanged = || if fs::read(path).map_err(failed)? == old { Ok(()) } else { Err(superseded(path)) };
    let (place, has_backup) = (target_of(path), system::exists(&backup_of(path)).map_err(failed)?);
    if old == new {
        if let (Backup::Holding(posted), true) = (backup, has_backup) {
            write_backup(path, posted, is_unchanged)?;
        }
        return is_unchanged().map(|()| Replaced::Whole);
    }
    let (mut staged, has_attributes) = stage(&place, new).map_err(failed)?;
    if !has_attributes {
        File::options().write(true).open(&place).map_err(|error| {
            let message = format!("cannot replace {} and keep its owner and group: {error}", path.display());
            Error::configuration(message, "Run edgelife as its owner, get the right to write it, or use -o.")
        })?;
    }
    match backup {
        Backup::Holding(posted) => write_backup(path, posted, is_unchanged)?,
        Backup::Kept if has_backup => {}
        Backup::Kept => write_backup(path, old, is_unchanged)?,
    }
    is_unchanged()?;
    if !exchange_unless_newer(&mut staged, &place, old, new).map_err(failed)? {
        return Err(superseded(path));
    }
    if has_attributes {
        return Ok(Replaced::Whole);
    }
    // Only root can give a file away. So the old file, which is now out of sight, takes the new bytes and goes back.
    let refilled = File::options().write(true).truncate(true).open(&staged).and_then(|mut file| fill(&mut file, new));
    match refilled.and_then(|()| exchange_unless_newer(&mut staged, &place, new, new)) {
        Ok(true) => Ok(Replaced::Whole),
        Ok(false) => Err(superseded(path)),
        Err(_) => Ok(Replaced::WithNewOwner),
    }
}

pub(super) fn fill(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    file.sync_all()
}

/// Also says whether it has the owner, the group and the ACL of the file at `place`.
pub(super) fn stage(place: &Path, bytes: &[u8]) -> io::Result<(TempPath, bool)> {
    let (mut file, path) = temporary_beside(place)?.into_parts();
    let has_attributes = system::copy_attributes(place, &file, &path)?;
    fill(&mut file, bytes)?;
    Ok((path, has_attributes))
}

fn write_backup(program: &Path, bytes: &[u8], last_check: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
    let backup = backup_of(program);
    if backup.is_file() && fs::read(&backup).is_ok_and(|there| there == bytes) {
        return Ok(());
    }
    // The backup of a private program is private too.
    Staged::like(&backup, program)?.commit_if(|out| out.write_all(bytes), last_check)?;
    sync_folder(&backup);
    Ok(())
}

/// Whether `staged`, which holds `new`, has taken the place of `expected`. If another file stood there, that one stays.
pub(super) fn exchange_unless_newer(
    staged: &mut TempPath,
    place: &Path,
    expected: &[u8],
    new: &[u8],
) -> io::Result<bool> {
    system::exchange(staged, place)?;
    // It may now hold a newer post, which no error must remove.
    staged.disable_cleanup(true);
    let came_out = fs::read(&staged);
    let is_expected = came_out.as_ref().is_ok_and(|bytes| bytes == expected);
    if !is_expected {
        system::give_back(staged, place, |bytes| bytes == new).map_err(|error| {
            io::Error::other(format!("{error}. The program that was there is now {}", staged.display()))
        })?;
    }
    staged.disable_cleanup(false);
    came_out.map(|_| is_expected)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newer_post_is_not_written_over() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("part.nc");
        fs::write(&path, "second post").unwrap();
        let outcome = replace(&path, b"first post", b"its rewrite", &Backup::Holding(b"first post"));
        assert!(outcome.is_err_and(|error| error.to_string().contains("has changed since it was read")));

        // The same, had it come just after the last look.
        let (mut staged, _) = stage(&path, b"its rewrite").unwrap();
        assert!(!exchange_unless_newer(&mut staged, &path, b"first post", b"its rewrite").unwrap());
        drop(staged);
        assert_eq!(fs::read_to_string(&path).unwrap(), "second post");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
