//! The log: one JSON line for each program that is published or rejected.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use jiff::Timestamp;
use serde::Deserialize;
use serde_json::Value;

/// What the watcher reads back from a line.
#[derive(Deserialize)]
pub(super) struct Line {
    pub id: String,
    pub time: String,
    pub file: String,
    pub input_sha256: String,
    /// Only a published program has one.
    pub output_sha256: Option<String>,
    /// The `id` under which its original is archived, if that is not its own.
    pub republishes: Option<String>,
    /// The first release did not log these.
    pub settings: Option<Vec<Value>>,
    pub job_sha256: Option<String>,
    pub cam_sha256: Option<String>,
}

impl Line {
    pub fn of(line: &Value) -> Option<Self> {
        Self::deserialize(line).ok()
    }
}

/// As the log and the status give a time.
pub(super) fn time_text(time: Timestamp) -> String {
    time.strftime("%Y-%m-%dT%H:%M:%SZ").to_string()
}

fn open(log: &Path) -> io::Result<File> {
    File::options().read(true).append(true).create(true).open(log)
}

/// It fails if the log cannot be added to.
pub(super) fn length(log: &Path) -> io::Result<u64> {
    Ok(open(log)?.metadata()?.len())
}

/// Gives `each` the lines from byte `from` on. One that is cut short, or is not a log's, is passed over.
pub(super) fn read(log: &Path, from: u64, mut each: impl FnMut(Line) -> io::Result<()>) -> io::Result<()> {
    let mut file = match File::open(log) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
        opened => opened?,
    };
    // A shorter log has been started afresh.
    if from <= file.metadata()?.len() {
        file.seek(SeekFrom::Start(from))?;
    }
    for text in BufReader::new(file).split(b'\n') {
        if let Ok(line) = serde_json::from_slice(&text?) {
            each(line)?;
        }
    }
    Ok(())
}

pub(super) fn has(log: &Path, from: u64, id: &str) -> io::Result<bool> {
    let mut is_there = false;
    read(log, from, |line| {
        is_there |= line.id == id;
        Ok(())
    })?;
    Ok(is_there)
}

pub(super) fn append(log: &Path, line: &Value) -> io::Result<()> {
    let (mut file, mut last) = (open(log)?, [b'\n']);
    if file.metadata()?.len() > 0 {
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
    }
    // A full disk may have cut the last line short.
    let gap = if last == [b'\n'] { "" } else { "\n" };
    file.write_all(format!("{gap}{line}\n").as_bytes())?;
    file.sync_all()
}
