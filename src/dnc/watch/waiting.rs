//! The files of the inbox that are not dealt with yet: since when, and why.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use jiff::Timestamp;

use super::folders::shown;
use super::log::time_text;
use super::status::Waits;
use crate::diagnostic::Error;

/// A try that fails is repeated no sooner than this many times its own length, so that it leaves time for the others.
const REST_AFTER_A_TRY: u32 = 10;
const LONGEST_REST: Duration = Duration::from_secs(30);

/// What shows that a file has been written to.
#[derive(PartialEq)]
pub(super) struct Stamp {
    pub length: u64,
    pub modified: Option<SystemTime>,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().map(|found| Self { length: found.len(), modified: found.modified().ok() })
    }
}

#[derive(Clone, PartialEq)]
pub(super) enum State {
    /// It or one of its settings files has changed within the settling time.
    Settling,
    /// It is given the longer time, for this reason.
    InDoubt(&'static str),
    /// It is tried again.
    Fault(String),
    /// There is nothing to do until it changes, but its owner should know why.
    LeftAlone(String),
    /// A job whose program is in the inbox.
    Deferred,
    Done,
}

pub(super) struct Seen {
    stamps: Vec<Option<Stamp>>,
    unchanged_since: Instant,
    first_seen: Timestamp,
    next_try: Instant,
    pub state: State,
}

impl Seen {
    pub fn quiet_for(&self) -> Duration {
        self.unchanged_since.elapsed()
    }

    /// Whether the file itself is as it was when it was last looked at.
    pub fn is_as(&self, stamp: &Stamp) -> bool {
        self.stamps.first().is_some_and(|first| first.as_ref() == Some(stamp))
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.next_try
    }

    /// Gives whether the fault is news.
    pub fn fail(&mut self, error: &Error, tried_for: Duration, interval: Duration) -> bool {
        self.next_try = Instant::now() + interval.max(tried_for * REST_AFTER_A_TRY).min(interval + LONGEST_REST);
        let state = State::Fault(error.to_string());
        std::mem::replace(&mut self.state, state) != self.state
    }
}

/// By path in the inbox.
#[derive(Default)]
pub(super) struct Waiting(BTreeMap<PathBuf, Seen>);

impl Waiting {
    /// The entry of a file, which starts afresh when one of its `stamps` has changed.
    pub fn entry(&mut self, relative: &Path, stamps: Vec<Option<Stamp>>) -> &mut Seen {
        let now = Instant::now();
        let seen = self.0.entry(relative.to_owned()).or_insert_with(|| Seen {
            stamps: Vec::new(),
            unchanged_since: now,
            first_seen: Timestamp::now(),
            next_try: now,
            state: State::Settling,
        });
        if seen.stamps != stamps {
            *seen = Seen { stamps, unchanged_since: now, next_try: now, state: State::Settling, ..*seen };
        }
        seen
    }

    pub fn remove(&mut self, relative: &Path) {
        self.0.remove(relative);
    }

    /// Gives the files that are no longer `present`.
    pub fn keep_only(&mut self, present: &BTreeSet<&Path>) -> Vec<PathBuf> {
        let gone: Vec<PathBuf> = self.0.keys().filter(|path| !present.contains(path.as_path())).cloned().collect();
        gone.iter().for_each(|path| self.remove(path));
        gone
    }

    /// Whether time alone will move something on.
    pub fn is_settling(&self) -> bool {
        self.0.values().any(|seen| matches!(seen.state, State::Settling | State::InDoubt(_)))
    }

    pub fn has_fault(&self) -> bool {
        self.0.values().any(|seen| matches!(seen.state, State::Fault(_)))
    }

    pub fn list(&self) -> impl Iterator<Item = Waits> {
        self.0.iter().filter_map(|(path, seen)| {
            let (state, reason) = match &seen.state {
                State::Settling => ("waiting", "it has just arrived or changed"),
                State::InDoubt(reason) => ("waiting", *reason),
                State::Fault(reason) => ("fault", reason.as_str()),
                State::LeftAlone(reason) => ("left alone", reason.as_str()),
                State::Deferred | State::Done => return None,
            };
            let since = time_text(seen.first_seen);
            Some(Waits { file: shown(path), state: state.to_owned(), since, reason: reason.to_owned() })
        })
    }
}
