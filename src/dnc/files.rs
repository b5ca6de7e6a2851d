//! Safety rule 12: a file is written beside its place, synced, and then renamed into it.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use super::system;
use crate::diagnostic::Error;
use crate::syntax::{Document, MOST_BYTES};

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call a file.
pub(crate) fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".to_owned() } else { path.display().to_string() }
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |error: io::Error| {
        Error::configuration(format!("cannot read {}: {error}", name_of(path)), "Check the path and its permissions.")
    };
    let size = if is_standard_stream(path) { 0 } else { fs::metadata(path).map_err(unreadable)?.len() };
    Document::check_size(&name_of(path), size)?;
    let source: Box<dyn Read> = if is_standard_stream(path) {
        Box::new(io::stdin())
    } else {
        Box::new(fs::File::open(path).map_err(unreadable)?)
    };
    // A pipe or a device does not say how long it is.
    let mut bytes = Vec::with_capacity(size as usize);
    source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Document::check_size(&name_of(path), bytes.len() as u64).map(|()| bytes)
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no error.
pub(crate) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.map_err(|error| cannot_write(Path::new("standard output"), &error)),
    }
}

/// Whole or not at all.
pub(crate) fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    Staged::new(path)?.commit(bytes)
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Error {
    // The temporary file's name would only confuse.
    let cause = error.to_string();
    let cause = cause.split(" at path ").next().unwrap_or_default();
    let help =
        "Check that the folder exists, can be written to and has room, and that no other program has the file open.";
    Error::configuration(format!("cannot write {}: {cause}", path.display()), help)
}

/// Through a link, it is the file linked to that is meant.
pub(super) fn target_of(path: &Path) -> PathBuf {
    if path.is_symlink() { fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()) } else { path.to_owned() }
}

/// A hidden file beside `place`, which is removed when it is dropped.
pub(super) fn temporary_beside(place: &Path) -> io::Result<NamedTempFile> {
    if place.is_dir() {
        return Err(io::Error::other("it is a folder"));
    }
    // The crate's own way of opening would make it private, but a DNC server has to read it.
    let open = |path: &Path| fs::File::create_new(path);
    tempfile::Builder::new().prefix(".edgelife-").suffix(".tmp").make_in(folder_of(place), open)
}

/// A file on its way to its place. Dropped before `commit`, it leaves no trace.
pub(crate) struct Staged {
    path: PathBuf,
    /// `None` for a device or a pipe, which cannot be replaced.
    file: Option<NamedTempFile>,
}

impl Staged {
    /// Fails now if the place cannot be written to.
    pub fn new(path: &Path) -> Result<Self, Error> {
        Self::like(path, path)
    }

    /// It takes the owner and the permissions of `model`, if that exists.
    pub(super) fn like(path: &Path, model: &Path) -> Result<Self, Error> {
        if is_standard_stream(path) || system::is_device(path) {
            return Ok(Self { path: path.to_owned(), file: None });
        }
        let open = || {
            let file = temporary_beside(&target_of(path))?;
            if model.is_file() {
                system::copy_attributes(model, file.as_file(), file.path())?;
            }
            Ok(file)
        };
        let file = open().map_err(|error| cannot_write(path, &error))?;
        Ok(Self { path: path.to_owned(), file: Some(file) })
    }

    pub fn commit(self, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
        if is_standard_stream(&self.path) {
            print(bytes)
        } else {
            self.commit_with(|out| out.write_all(bytes.as_ref()))
        }
    }

    /// For a file whose bytes are too many to hold.
    pub fn commit_with(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        self.commit_if(write, || Ok(()))
    }

    /// `last_check` is made once the bytes are on the disk, just before they take the file's place.
    pub(super) fn commit_if(
        self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        last_check: impl FnOnce() -> Result<(), Error>,
    ) -> Result<(), Error> {
        let failed = |error| cannot_write(&self.path, &error);
        let mut file = match self.file {
            None if is_standard_stream(&self.path) => return write(&mut io::stdout()).map_err(failed),
            None => {
                let device = fs::File::options().write(true).open(&self.path);
                return device.and_then(|mut device| write(&mut device)).map_err(failed);
            }
            Some(file) => file,
        };
        write(&mut file).and_then(|()| file.as_file().sync_all()).map_err(failed)?;
        // Windows replaces a file only with one that is closed.
        let mut closed = file.into_temp_path();
        last_check()?;
        system::replace(&closed, &target_of(&self.path)).map_err(failed)?;
        closed.disable_cleanup(true);
        Ok(())
    }
}

/// Makes a rename beside `path` outlast a power cut. Windows and some shares cannot open a folder, and need no such step.
pub(super) fn sync_folder(path: &Path) {
    fs::File::open(folder_of(path)).and_then(|folder| folder.sync_all()).ok();
}

pub(super) fn saved_at(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|found| found.modified()).ok()
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
