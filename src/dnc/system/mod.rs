//! The file operations that differ between Unix and Windows.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod native;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io, thread};

pub(super) use native::{copy_attributes, hide, host_name, is_being_written, is_device, is_hidden};

/// A virus scanner holds a new file for a moment. These pauses add up to about two seconds.
const PAUSES_MS: [u64; 8] = [10, 20, 40, 80, 150, 300, 500, 900];

/// Tries again while another program holds the file.
fn patiently(mut operation: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    for pause in PAUSES_MS {
        match operation() {
            Err(error) if native::may_pass(&error) => thread::sleep(Duration::from_millis(pause)),
            outcome => return outcome,
        }
    }
    operation()
}

/// `path` with more after its extension, as `part.nc.bak`.
pub(super) fn beside(path: &Path, ending: &str) -> PathBuf {
    let mut name = OsString::from(path);
    name.push(ending);
    name.into()
}

/// Unlike `Path::exists`, it counts a broken link, and fails where it cannot tell.
pub(super) fn exists(path: &Path) -> io::Result<bool> {
    match fs::symlink_metadata(path) {
        Ok(_) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        Err(error) => Err(error),
    }
}

/// A file that has gone already is no error.
pub(super) fn remove(path: &Path) -> io::Result<()> {
    match patiently(|| native::remove(path)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

/// Puts `from` in the place of whatever is at `to`.
pub(super) fn replace(from: &Path, to: &Path) -> io::Result<()> {
    patiently(|| native::replace(from, to))
}

/// Fails with `AlreadyExists` if there is a file at `to`.
pub(super) fn rename_new(from: &Path, to: &Path) -> io::Result<()> {
    patiently(|| match native::rename_new(from, to) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => {
            if exists(to)? {
                Err(io::ErrorKind::AlreadyExists.into())
            } else {
                fs::rename(from, to)
            }
        }
        outcome => outcome,
    })
}

/// Where an exchange in several steps keeps the old file.
fn spare(staged: &Path) -> PathBuf {
    staged.with_extension("old.tmp")
}

/// Puts `staged` at `place`, and what stood there at `staged`. So the caller can see what it has replaced, and give it back.
pub(super) fn exchange(staged: &Path, place: &Path) -> io::Result<()> {
    match try_exchange(staged, place) {
        Err(error) if !mend_exchange(staged, place)? => Err(error),
        _ => Ok(()),
    }
}

/// Undoes an exchange that has put its own file at `place`. Anything else that comes out is newer still, and goes back in turn.
pub(super) fn give_back(staged: &Path, place: &Path, is_own: impl Fn(&[u8]) -> bool) -> io::Result<()> {
    exchange(staged, place)?;
    if !is_own(&fs::read(staged)?) {
        exchange(staged, place)?;
    }
    Ok(())
}

fn try_exchange(staged: &Path, place: &Path) -> io::Result<()> {
    let spare = spare(staged);
    match patiently(|| native::exchange(staged, place, &spare)) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => {
            rename_new(place, &spare)?;
            rename_new(staged, place)?;
            rename_new(&spare, staged)
        }
        Ok(()) if cfg!(windows) => rename_new(&spare, staged),
        outcome => outcome,
    }
}

/// Carries a broken-off exchange through if `staged` has left, and else takes it back. Gives whether it was carried through.
pub(super) fn mend_exchange(staged: &Path, place: &Path) -> io::Result<bool> {
    let spare = spare(staged);
    if !exists(&spare)? {
        return Ok(false);
    }
    if !exists(staged)? && exists(place)? {
        return rename_new(&spare, staged).map(|()| true);
    }
    match rename_new(&spare, place) {
        // Its owner has saved over it since.
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => remove(&spare).map(|()| false),
        outcome => outcome.map(|()| false),
    }
}
