//! A handover as it is written down before it begins, so that a restart can carry it through or take it back.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::home::{Home, read_json};
use super::pieces::Unfinished;
use crate::diagnostic::Error;
use crate::dnc::files::{sync_folder, write};
use crate::dnc::places::absolute;

pub(super) const VERSION: u32 = 2;

/// A whole path, which need not be Unicode.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Place(OsString);

impl Place {
    pub fn of(path: &Path) -> Self {
        Self(absolute(path).into_os_string())
    }

    pub fn path(&self) -> &Path {
        Path::new(&self.0)
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Step {
    Begun,
    /// The output is in its place.
    Delivered,
    /// All is done, but the original may still be in the inbox.
    Logged,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Handover {
    pub version: u32,
    pub id: String,
    pub step: Step,
    /// `None` when a program is published again from the archive.
    pub original: Option<Original>,
    /// Of the rewritten program, or of the reason for refusing it.
    pub output: Place,
    pub output_sha256: String,
    /// Of what stood at `output` when the handover began.
    pub found_sha256: Option<String>,
    /// Of what edgelife itself has put there. Any other file is someone's work.
    pub own_sha256: Option<String>,
    /// Where such a file goes.
    pub replaced_at: Place,
    pub line: Value,
    /// The line is not in the log before this byte.
    pub log_length: u64,
    pub unfinished: Option<Unfinished>,
}

/// The file in the inbox.
#[derive(Serialize, Deserialize)]
pub(super) struct Original {
    pub source: Place,
    pub sha256: String,
    pub length: u64,
    pub modified: Option<SystemTime>,
    /// It has no closing `%`, so its sender may add to it.
    pub may_grow: bool,
    /// Where its copy goes, unless it is there already.
    pub keep_at: Option<Place>,
    /// Where a later version goes, if a still later one has taken its place in the inbox.
    pub superseded_at: Place,
}

impl Handover {
    pub fn read(journal: &Path) -> Result<Self, Error> {
        let help = "If a newer edgelife wrote this file, upgrade edgelife. If not, move the files in the folder `held`, next to its folder, back to the inbox. Then remove this file.";
        let handover: Self = read_json(journal, help)?;
        if handover.version != VERSION || !handover.line.is_object() {
            return Err(Error::configuration(
                format!("{} is from another version of edgelife", journal.display()),
                help,
            ));
        }
        Ok(handover)
    }

    pub fn journal(&self, home: &Home) -> PathBuf {
        home.journals().join(format!("{}.json", self.id))
    }

    pub fn save(&self, home: &Home) -> Result<(), Error> {
        write(&self.journal(home), serde_json::to_string(self).unwrap_or_default())?;
        sync_folder(&self.journal(home));
        Ok(())
    }

    /// The program's path in the inbox, as the log has it.
    pub fn file(&self) -> &str {
        self.line["file"].as_str().unwrap_or_default()
    }

    /// A hidden name in the folder of `place`.
    pub fn hidden_beside(&self, place: &Place, extension: &str) -> PathBuf {
        place.path().with_file_name(format!(".edgelife-{}.{extension}", self.id))
    }

    /// The output before it is in its place, and afterwards the file that it has replaced.
    pub fn staged(&self) -> PathBuf {
        self.hidden_beside(&self.output, "tmp")
    }

    /// An empty file that says that the output and the original's copy are whole. It stands beside the output, so that
    /// whatever clears hidden files away takes both. If only the output has gone, it has been delivered.
    pub fn ready_mark(&self) -> PathBuf {
        self.hidden_beside(&self.output, "ready.tmp")
    }
}
