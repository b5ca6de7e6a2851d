//! Safety rule 12: a file is written beside its place, synced, and then renamed into it.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Error {
    // The temporary file's name would only confuse.
    let cause = error.to_string();
    let cause = cause.split(" at path ").next().unwrap_or_default();
    let help = "Check that the folder exists, can be written to and has room. Nothing was changed there.";
    Error::configuration(format!("cannot write {}: {cause}", path.display()), help)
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
        // Through a link, it is the file linked to that is meant.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        if is_standard_stream(path) || existing.as_ref().is_some_and(|found| !found.is_file() && !found.is_dir()) {
            return Ok(Self { path: path.to_owned(), file: None });
        }
        let open = || {
            if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
                return Err(io::Error::other("it is a folder"));
            }
            let mut builder = tempfile::Builder::new();
            // A temporary file is private by default, but a DNC server has to read this one.
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
            let file = builder.prefix(".edgelife-").suffix(".tmp").tempfile_in(folder_of(&target))?;
            existing.iter().try_for_each(|found| file.as_file().set_permissions(found.permissions()))?;
            Ok(file)
        };
        let file = open().map_err(|error| cannot_write(path, &error))?;
        Ok(Self { path: target, file: Some(file) })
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
    fn commit_if(
        self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        last_check: impl FnOnce() -> io::Result<()>,
    ) -> Result<(), Error> {
        let written = match self.file {
            None if is_standard_stream(&self.path) => write(&mut io::stdout()),
            None => fs::File::create(&self.path).and_then(|mut file| write(&mut file)),
            Some(mut file) => write(&mut file)
                .and_then(|()| file.as_file().sync_all())
                .and_then(|()| last_check())
                .and_then(|()| file.persist(&self.path).map(drop).map_err(|failure| failure.error)),
        };
        written.map_err(|error| cannot_write(&self.path, &error))
    }
}

/// Makes a rename beside `path` outlast a power cut. Windows and some shares cannot open a folder, and need no such step.
pub(super) fn sync_folder(path: &Path) {
    fs::File::open(folder_of(path)).and_then(|folder| folder.sync_all()).ok();
}

/// `path` with more after its extension, as `part.nc.bak`.
pub(super) fn beside(path: &Path, ending: &str) -> PathBuf {
    let mut name = OsString::from(path);
    name.push(ending);
    name.into()
}

/// What becomes of a `.bak` file that is there already.
#[derive(PartialEq)]
pub(crate) enum Backup {
    KeepOlder,
    Renew,
}

/// Puts `new` in the place of `old`, which is kept as a `.bak` file.
pub(crate) fn replace(path: &Path, old: &[u8], new: &[u8], existing: Backup) -> Result<(), Error> {
    if old == new {
        return Ok(());
    }
    // Safety rule 12: the program may have been posted again while it was being rewritten.
    let changed = || io::Error::other("it has changed since it was read, and the newer file is kept");
    let is_unchanged = || if fs::read(path)? == old { Ok(()) } else { Err(changed()) };
    let (staged, backup) = (Staged::new(path)?, beside(path, ".bak"));
    is_unchanged().map_err(|error| cannot_write(path, &error))?;
    if existing == Backup::Renew || !backup.exists() {
        write(&backup, old)?;
        // The backup of a private program is private too.
        fs::metadata(path).and_then(|found| fs::set_permissions(&backup, found.permissions())).ok();
        sync_folder(path);
    }
    staged.commit_if(|out| out.write_all(new), is_unchanged)
}

#[cfg(test)]
mod tests {
    use std::fs;

    #[test]
    fn a_newer_post_is_not_written_over() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("part.nc");
        fs::write(&path, "second post").unwrap();
        let error = super::replace(&path, b"first post", b"its rewrite", super::Backup::Renew).unwrap_err();
        assert!(error.to_string().contains("has changed since it was read"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "second post");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
