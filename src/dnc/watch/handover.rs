//! Moves one program out of the inbox, in steps that a kill at any point can neither lose nor repeat.
//!
//! 1. The journal names the files.
//! 2. The output is written under a hidden name.
//! 3. The original is renamed out of the inbox.
//! 4. The output is renamed into place.
//! 5. The log gets its line.
//! 6. The original goes to its folder.
//!
//! Before step 3 nothing has happened that anyone can see, so a resume starts again. After it, each step can tell
//! whether it has been done.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::diagnostic::Error;
use crate::dnc::files::{cannot_write, read, sync_folder, write};
use crate::text::pretty;

/// The last line of the log is within this many bytes of its end.
const LOG_TAIL: u64 = 1 << 16;

pub(super) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A path that need not be Unicode.
type Place = std::ffi::OsString;

#[derive(Serialize, Deserialize)]
pub(super) struct Handover {
    pub version: u32,
    pub id: String,
    pub input_sha256: String,
    pub source: Place,
    /// The rewritten program, or the reason for refusing it.
    pub output: Place,
    pub keep_at: Place,
    /// Where the original goes if it was replaced in mid-course, and so is not the one that was read.
    pub superseded_at: Place,
    pub log_line: String,
}

/// Carries handovers out. It has the watcher's own folder, and its log.
pub(super) struct Courier {
    pub folder: PathBuf,
    pub log: PathBuf,
}

fn at<T>(path: &Path, result: io::Result<T>) -> Result<T, Error> {
    result.map_err(|error| cannot_write(path, &error))
}

fn rename(from: &Path, to: &Path) -> Result<(), Error> {
    at(to, fs::rename(from, to))?;
    sync_folder(from);
    sync_folder(to);
    Ok(())
}

fn remove(path: &Path) -> Result<(), Error> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => at(path, result),
    }
}

impl Handover {
    fn hidden(&self) -> PathBuf {
        Path::new(&self.output).with_file_name(format!(".edgelife-{}.tmp", self.id))
    }
}

impl Courier {
    fn journal(&self) -> PathBuf {
        self.folder.join("journal.json")
    }

    fn original(&self) -> PathBuf {
        self.folder.join("original")
    }

    /// Steps 1 to 3. If it fails, the program is still in the inbox.
    pub fn begin(&self, handover: &Handover, output: &[u8]) -> Result<(), Error> {
        let (hidden, place) = (handover.hidden(), Path::new(&handover.output));
        if place.is_dir() {
            return Err(cannot_write(place, &io::Error::other("it is a folder")));
        }
        write(&self.journal(), pretty(handover))?;
        let written = File::create(&hidden).and_then(|mut file| file.write_all(output).and_then(|()| file.sync_all()));
        at(place, written)?;
        sync_folder(&hidden);
        rename(Path::new(&handover.source), &self.original())
    }

    /// Carries through whatever has been begun. Gives the line that it has logged, if any.
    pub fn finish(&self) -> Result<Option<String>, Error> {
        if !self.journal().exists() {
            return Ok(None);
        }
        let help = "Move `original` in that folder, if there is one, back to the inbox, and remove the journal.";
        let broken = |error| Error::configuration(format!("cannot read {}: {error}", self.journal().display()), help);
        let handover: Handover = serde_json::from_slice(&read(&self.journal())?).map_err(broken)?;
        let mut logged = None;
        if at(&self.original(), self.original().try_exists())? {
            let (original, source) = (read(&self.original())?, Path::new(&handover.source));
            if sha256(&original) == handover.input_sha256 {
                self.publish(&handover)?;
                logged = self.log_once(&handover)?.then(|| handover.log_line.clone());
                self.put_away(&original, Path::new(&handover.keep_at))?;
            } else if source.exists() {
                self.put_away(&original, Path::new(&handover.superseded_at))?;
            } else {
                rename(&self.original(), source)?;
            }
        }
        fs::remove_file(handover.hidden()).ok();
        remove(&self.journal())?;
        Ok(logged)
    }

    /// If the hidden file has gone while its folder has not, this was done before.
    fn publish(&self, handover: &Handover) -> Result<(), Error> {
        let (hidden, place) = (handover.hidden(), Path::new(&handover.output));
        let is_done = hidden.parent().is_some_and(Path::is_dir) && !at(place, hidden.try_exists())?;
        if is_done { Ok(()) } else { rename(&hidden, place) }
    }

    fn log_once(&self, handover: &Handover) -> Result<bool, Error> {
        let append = || {
            let mut file = File::options().read(true).append(true).create(true).open(&self.log)?;
            let mut tail = Vec::new();
            file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(LOG_TAIL)))?;
            file.read_to_end(&mut tail)?;
            let line = format!("{}\n", handover.log_line);
            if tail.ends_with(line.as_bytes()) {
                return Ok(false);
            }
            // A full disk may have cut the last line short.
            let gap = if tail.last().is_some_and(|byte| *byte != b'\n') { "\n" } else { "" };
            file.write_all(format!("{gap}{line}").as_bytes())?;
            file.sync_all().map(|()| true)
        };
        at(&self.log, append())
    }

    /// By a copy, if the place is on another disk.
    fn put_away(&self, original: &[u8], place: &Path) -> Result<(), Error> {
        rename(&self.original(), place).or_else(|_| {
            write(place, original)?;
            sync_folder(place);
            remove(&self.original())
        })
    }
}
