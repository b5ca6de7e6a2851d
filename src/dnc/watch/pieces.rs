//! A sender that pauses for too long loses the start of its file to the watcher. If it then adds to the name, the rest
//! arrives as a file of its own, which may end as a whole program does.

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use crate::control::{Ending, absent_programs, first_program};
use crate::syntax::Document;

/// For so long after a file was taken, more of it may come.
pub(super) const LONGEST_PAUSE: SignedDuration = SignedDuration::from_hours(1);
const BYTES_COMPARED: usize = 16;

/// How a file began that was taken although it may not have been whole.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Unfinished {
    /// In seconds since 1970.
    taken_at: i64,
    is_opened: bool,
    program: Option<String>,
    start: Vec<u8>,
    absent_programs: Vec<String>,
}

impl Unfinished {
    /// `document` is `None` if the bytes cannot be read as a program.
    pub fn of(bytes: &[u8], document: Option<&Document>, ending: Ending) -> Option<Self> {
        let is_closed = document.is_none() && matches!(bytes.trim_ascii(), [_, .., b'%']);
        (ending != Ending::Sure && !is_closed).then(|| Self {
            taken_at: Timestamp::now().as_second(),
            is_opened: document.map_or(bytes.trim_ascii().starts_with(b"%"), |document| document.is_opened),
            program: document.and_then(first_program),
            start: bytes.iter().take(BYTES_COMPARED).copied().collect(),
            absent_programs: document.map(absent_programs).unwrap_or_default(),
        })
    }

    /// Whether a later file of the same name goes on from this one, and does not start again.
    pub fn goes_on_in(&self, bytes: &[u8], later: Option<&Document>) -> bool {
        let is_recent = Timestamp::now().as_second() - self.taken_at < LONGEST_PAUSE.as_secs();
        if !is_recent || bytes.starts_with(&self.start) || later.is_some_and(|later| later.is_opened) {
            return false;
        }
        match later.and_then(first_program) {
            Some(name) if Some(&name) == self.program.as_ref() => false,
            Some(name) => self.is_opened || self.absent_programs.contains(&name),
            None => true,
        }
    }
}
