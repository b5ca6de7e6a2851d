//! The watcher's folders, and the places that a program gets in them.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use crate::diagnostic::Error;
use crate::dnc::files::cannot_write;
use crate::dnc::places::identity;

/// A longer name is near the limit of a file system, and leaves no room for more.
const LONGEST_NAME: usize = 179;

pub(crate) struct Folders {
    pub inbox: PathBuf,
    pub out: PathBuf,
    pub rejected: PathBuf,
    pub archive: PathBuf,
    pub log: PathBuf,
}

impl Folders {
    pub fn check(&self) -> Result<(), Error> {
        check_inbox(&self.inbox)?;
        let [inbox, out, rejected, archive] =
            [&self.inbox, &self.out, &self.rejected, &self.archive].map(|folder| identity(folder));
        let forbidden = [(&inbox, &out), (&inbox, &rejected), (&inbox, &archive), (&rejected, &out), (&archive, &out)];
        if forbidden.iter().any(|(inner, outer)| inner.starts_with(outer)) {
            let help = "Use separate folders. The inbox must not be inside one of the others. The send folder must not hold the originals or the rejected programs.";
            return Err(Error::configuration("these folders overlap", help));
        }
        Ok(())
    }

    /// `relative` as the send folder spells it. To Windows and to most controls, `PART.NC` and `part.nc` are one program.
    pub(super) fn as_sent(&self, relative: &Path) -> PathBuf {
        let mut sent = PathBuf::new();
        for name in relative {
            sent.push(spelling(&self.out.join(&sent), name));
        }
        sent
    }

    /// Where a refused program goes. It takes no other's place.
    pub(super) fn rejected_name(&self, relative: &Path, id: &str) -> PathBuf {
        let is_long = relative.file_name().is_some_and(|name| name.len() > LONGEST_NAME);
        if is_long || self.rejected.join(relative).exists() { stamped(relative, id) } else { relative.to_owned() }
    }
}

pub(super) fn check_inbox(inbox: &Path) -> Result<(), Error> {
    if inbox.is_dir() {
        return Ok(());
    }
    let message = format!("the inbox {} is not a folder", inbox.display());
    Err(Error::configuration(message, "Check the path and the share, or make the folder."))
}

fn spelling(folder: &Path, name: &OsStr) -> OsString {
    let Some(lower) = name.to_str().map(str::to_lowercase).filter(|_| !folder.join(name).exists()) else {
        return name.to_owned();
    };
    let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let alike = names.filter(|other| other.to_str().is_some_and(|other| other.to_lowercase() == lower));
    alike.min().unwrap_or_else(|| name.to_owned())
}

/// Makes the folders of a place under `root`. The root itself is not made again, as it may be a share that has gone.
pub(super) fn place(root: &Path, relative: &Path) -> Result<PathBuf, Error> {
    let path = root.join(relative);
    let made = fs::read_dir(root).and_then(|_| path.parent().map_or(Ok(()), fs::create_dir_all));
    made.map(|()| path.clone()).map_err(|error| cannot_write(&path, &error))
}

/// With `stamp` before its name.
pub(super) fn stamped(relative: &Path, stamp: &str) -> PathBuf {
    let mut name = OsString::from(format!("{stamp}_"));
    name.push(relative.file_name().filter(|name| name.len() <= LONGEST_NAME).unwrap_or_default());
    relative.with_file_name(name)
}

/// A path within a folder as the log and the status give it: the same on every system.
pub(super) fn shown(relative: &Path) -> String {
    relative.iter().map(OsStr::to_string_lossy).collect::<Vec<_>>().join("/")
}
