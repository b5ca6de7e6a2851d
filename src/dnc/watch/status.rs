//! What the watcher writes down about itself, and what `watch --status` makes of that.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::folders::check_inbox;
use super::home::{Home, read_json};
use super::log::time_text;
use crate::diagnostic::{Error, printable};
use crate::dnc::system;
use crate::text::{counted, pretty, wrap};

const VERSION: u32 = 1;
const FILE: &str = "status.json";
/// It is written at least this often while the watcher is free to.
const HEARTBEAT: Duration = Duration::from_secs(10);
const SILENCE: SignedDuration = SignedDuration::from_secs(60);

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Status {
    version: u32,
    running: bool,
    host: String,
    pid: u32,
    started: String,
    updated: String,
    /// What ended it, if that was a fault.
    stopped_by: Option<String>,
    /// Since it started.
    published: u64,
    rejected: u64,
    last: Option<Last>,
    waiting: Vec<Waits>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Last {
    time: String,
    file: String,
    status: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Waits {
    pub file: String,
    /// `waiting`, `fault` or `left alone`.
    pub state: String,
    pub since: String,
    pub reason: String,
}

fn now() -> String {
    time_text(Timestamp::now())
}

fn age(time: &str) -> SignedDuration {
    Timestamp::now().duration_since(time.parse().unwrap_or_default())
}

fn span(time: &str) -> String {
    match age(time).as_secs().max(0) {
        seconds @ ..120 => format!("{seconds} s"),
        seconds @ ..7200 => format!("{} min", seconds / 60),
        seconds @ ..172_800 => format!("{} h", seconds / 3600),
        seconds => format!("{} days", seconds / 86_400),
    }
}

/// Keeps the file up to date. If it cannot be written, the programs still go through.
pub(super) struct Reporter {
    home: Home,
    status: Status,
    has_changed: bool,
    written_at: Option<Instant>,
}

impl Reporter {
    pub fn new(home: &Home) -> Self {
        let (host, pid) = (system::host_name(), std::process::id());
        let status = Status { version: VERSION, running: true, host, pid, started: now(), ..Status::default() };
        Self { home: home.clone(), status, has_changed: true, written_at: None }
    }

    pub fn count(&mut self, line: &Value) {
        let [time, file, status] =
            ["time", "file", "status"].map(|key| line[key].as_str().unwrap_or_default().to_owned());
        if status == "published" {
            self.status.published += 1;
        } else {
            self.status.rejected += 1;
        }
        (self.status.last, self.has_changed) = (Some(Last { time, file, status }), true);
    }

    pub fn set_waiting(&mut self, waiting: Vec<Waits>) {
        self.has_changed |= waiting != self.status.waiting;
        self.status.waiting = waiting;
    }

    pub fn is_older_than(&self, age: Duration) -> bool {
        self.written_at.is_none_or(|time| time.elapsed() >= age)
    }

    pub fn write_if_due(&mut self) {
        if !self.has_changed && !self.is_older_than(HEARTBEAT) && self.home.join(FILE).exists() {
            return;
        }
        self.status.updated = now();
        // It is worth no sync: after a power cut it is out of date anyway.
        let staged = self.home.join("status.tmp");
        let written = fs::write(&staged, pretty(&self.status)).and_then(|()| fs::rename(&staged, self.home.join(FILE)));
        (self.has_changed, self.written_at) = (written.is_err(), Some(Instant::now()));
    }

    pub fn stop(&mut self, fault: Option<&Error>) {
        (self.status.running, self.status.stopped_by, self.has_changed) = (false, fault.map(Error::to_string), true);
        self.write_if_due();
    }
}

/// A service has no window, so a watcher that cannot start leaves the reason for `--status`.
pub(crate) fn note_failed_start(inbox: &Path, fault: &Error) {
    let home = Home::of(inbox);
    if let Ok(_lock) = home.lock() {
        Reporter::new(&home).stop(Some(fault));
    }
}

impl Status {
    pub fn read(inbox: &Path) -> Result<Self, Error> {
        check_inbox(inbox)?;
        let home = Home::of(inbox);
        let is_locked = home.is_locked();
        if !home.join(FILE).exists() {
            return Ok(Self { version: VERSION, running: is_locked == Some(true), ..Self::default() });
        }
        let mut status: Self = read_json(&home.join(FILE), "Start the watcher, which writes it again.")?;
        // A lock may not show from another computer.
        let is_lock_proof = is_locked.is_some() && status.host == system::host_name();
        let seems_alive = status.running && !is_lock_proof && age(&status.updated) < SILENCE;
        if status.running && is_locked != Some(true) && !seems_alive {
            status.stopped_by = Some("its process was ended, or its computer is off".to_owned());
        }
        status.running = is_locked == Some(true) || seems_alive;
        Ok(status)
    }

    fn is_silent(&self) -> bool {
        !self.updated.is_empty() && age(&self.updated) >= SILENCE
    }

    /// It runs and reports, and nothing waits on a fault.
    pub fn is_well(&self) -> bool {
        self.running && !self.is_silent() && self.waiting.iter().all(|file| file.state != "fault")
    }

    pub fn to_text(&self) -> String {
        let mut lines = vec![self.headline()];
        if let Some(last) = &self.last {
            let (published, rejected, ago) = (self.published, self.rejected, span(&last.time));
            lines.push(format!("Since its start: {published} published, {rejected} rejected."));
            lines.push(format!("The last was {}, {} {ago} ago.", last.file, last.status));
        }
        let mut text: String = lines.iter().map(|line| wrap(&printable(line), "", "  ") + "\n").collect();
        let groups = [("fault", "held up by a fault"), ("waiting", "waiting"), ("left alone", "ignored")];
        for (state, words) in groups {
            let files: Vec<&Waits> = self.waiting.iter().filter(|file| file.state == state).collect();
            if !files.is_empty() {
                text += &format!("{} {words}:\n", counted(files.len(), "file"));
            }
            for Waits { file, since, reason, .. } in files {
                text += &(wrap(&printable(&format!("{file}, for {}: {reason}", span(since))), "  ", "    ") + "\n");
            }
        }
        if self.running && self.waiting.is_empty() && !self.updated.is_empty() {
            text += "Nothing is waiting.\n";
        }
        text
    }

    fn headline(&self) -> String {
        let Self { host, pid, .. } = self;
        let (up_for, silent_for) = (span(&self.started), span(&self.updated));
        match (self.running, &self.stopped_by) {
            (true, _) if self.updated.is_empty() => "The watcher is running, but has not reported yet.".to_owned(),
            (false, _) if self.updated.is_empty() => {
                "The watcher is NOT running, and has left no report here.".to_owned()
            }
            (true, _) if self.is_silent() => format!(
                "The watcher is running on {host} (process {pid}), but has NOT reported for {silent_for}. It is busy with a long program, or stuck."
            ),
            (true, _) => format!("The watcher has been running on {host} for {up_for} (process {pid})."),
            (false, Some(fault)) => format!("The watcher is NOT running. It last reported {silent_for} ago: {fault}."),
            (false, None) => format!("The watcher is NOT running. It stopped {silent_for} ago, with no fault."),
        }
    }
}
