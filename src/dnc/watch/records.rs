//! What was last done with each name. It is kept on the disk, so that memory does not grow and `--once` knows it too.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::home::Home;
use super::log::{self, Line};
use super::pieces::Unfinished;
use crate::diagnostic::Error;
use crate::dnc::files::{sha256, write};
use crate::text::pretty;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Record {
    version: u32,
    pub id: String,
    time: String,
    /// As it was spelt in the inbox.
    pub file: String,
    pub input_sha256: String,
    /// Of the last program that was published under the name.
    pub output_sha256: Option<String>,
    /// The `id` under which the published program's original is archived. `None` once a newer post has been rejected.
    pub original: Option<String>,
    /// `None` if the log did not say.
    pub own_files: Option<OwnFiles>,
    pub unfinished: Option<Unfinished>,
}

/// The SHA-256 of a program's own job and CAM file.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct OwnFiles {
    pub job: Option<String>,
    pub cam: Option<String>,
}

impl Record {
    fn after(line: Line, earlier: Option<Self>, unfinished: Option<Unfinished>) -> Self {
        let original = line.output_sha256.is_some().then(|| line.republishes.unwrap_or_else(|| line.id.clone()));
        Self {
            version: VERSION,
            id: line.id,
            time: line.time,
            file: line.file,
            input_sha256: line.input_sha256,
            output_sha256: line.output_sha256.or(earlier.and_then(|earlier| earlier.output_sha256)),
            original,
            own_files: line.settings.map(|_| OwnFiles { job: line.job_sha256, cam: line.cam_sha256 }),
            unfinished,
        }
    }

    /// To the second, rounded down.
    pub fn time(&self) -> SystemTime {
        let seconds = self.time.parse::<Timestamp>().unwrap_or_default().as_second();
        SystemTime::UNIX_EPOCH + Duration::from_secs(seconds.unsigned_abs())
    }
}

pub(super) struct Records(PathBuf);

impl Records {
    pub fn of(home: &Home) -> Self {
        Self(home.join("programs"))
    }

    fn path(&self, file: &str) -> PathBuf {
        // The first release logged a Windows path as it was.
        let name = if cfg!(windows) { file.replace('\\', "/") } else { file.to_owned() };
        self.0.join(sha256(name.to_lowercase().as_bytes()) + ".json")
    }

    fn read(&self, file: &str) -> io::Result<Option<Record>> {
        match fs::read(self.path(file)) {
            Ok(bytes) => Ok(serde_json::from_slice(&bytes).ok()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// In any letter case.
    pub fn get(&self, file: &str) -> Result<Option<Record>, Error> {
        self.read(file).map_err(|error| {
            let message = format!("cannot read the watcher's record of {file}: {error}");
            Error::configuration(message, format!("Check the permissions of {}.", self.0.display()))
        })
    }

    pub fn put(&self, line: Line, unfinished: Option<Unfinished>) -> Result<(), Error> {
        let (path, earlier) = (self.path(&line.file), self.get(&line.file)?);
        write(&path, pretty(&Record::after(line, earlier, unfinished)))
    }

    /// Where there are none, as after an upgrade or a clean-up, the log gives them again.
    pub fn restore(&self, log: &Path) -> Result<(), Error> {
        if self.0.is_dir() {
            return Ok(());
        }
        let new = Self(self.0.with_extension("tmp"));
        let restore = || {
            fs::remove_dir_all(&new.0).ok();
            fs::create_dir(&new.0)?;
            log::read(log, 0, |line| {
                let (path, earlier) = (new.path(&line.file), new.read(&line.file)?);
                fs::write(path, pretty(&Record::after(line, earlier, None)))
            })?;
            fs::rename(&new.0, &self.0)
        };
        restore().map_err(|error| {
            let (records, log) = (self.0.display(), log.display());
            let message = format!("cannot make {records} from the log {log}: {error}");
            Error::configuration(message, "Check the permissions of both. edgelife will try again.")
        })
    }
}
