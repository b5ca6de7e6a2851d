//! A sender that pauses for too long loses the start of its file to the watcher. If it then adds to the name, the rest
//! arrives as a file of its own, which may end as a whole program does.

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use crate::control::{Ending, absent_programs, first_program, has_main_program};
use crate::syntax::Document;

/// For so long after a file was taken, more of it may come.
pub(super) const LONGEST_PAUSE: SignedDuration = SignedDuration::from_hours(1);
const BYTES_COMPARED: usize = 16;

/// How a file began that was taken with no closing `%`.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Unfinished {
    /// In seconds since 1970.
    taken_at: i64,
    is_opened: bool,
    seemed_whole: bool,
    has_main_program: bool,
    program: Option<String>,
    start: Vec<u8>,
    absent_programs: Vec<String>,
}

impl Unfinished {
    /// `document` is `None` if the bytes cannot be read as a program.
    pub fn of(bytes: &[u8], document: Option<&Document>, ending: Ending) -> Option<Self> {
        let is_unclosed = match document {
            Some(document) => !document.is_closed,
            None => matches!(bytes.trim_ascii(), [b'%', rest @ ..] if !rest.ends_with(b"%")),
        };
        is_unclosed.then(|| Self {
            taken_at: Timestamp::now().as_second(),
            is_opened: document.is_none_or(|document| document.is_opened),
            seemed_whole: ending == Ending::Sure,
            has_main_program: document.is_some_and(has_main_program),
            program: document.and_then(first_program),
            start: bytes.iter().take(BYTES_COMPARED).copied().collect(),
            absent_programs: document.map(absent_programs).unwrap_or_default(),
        })
    }

    /// Whether a later file of the same name goes on from this one, and does not start again.
    pub fn goes_on_in(&self, bytes: &[u8], later: Option<&Document>) -> bool {
        let is_recent = Timestamp::now().as_second() - self.taken_at < LONGEST_PAUSE.as_secs();
        let Some(later) = later.filter(|later| is_recent && !later.is_opened) else { return false };
        let is_only_subprograms = self.has_main_program && !has_main_program(later);
        match first_program(later) {
            Some(name) if Some(&name) == self.program.as_ref() => false,
            Some(name) => self.is_opened || self.absent_programs.contains(&name) || is_only_subprograms,
            None if bytes.starts_with(&self.start) => false,
            None => !self.seemed_whole || self.program.is_some() || is_only_subprograms,
        }
    }
}
