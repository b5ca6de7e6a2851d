//! A file of the inbox as it was read, and whether it is whole.

use std::time::SystemTime;

use super::pieces::Unfinished;
use super::records::Record;
use crate::control::{Ending, ending, is_broken_off};
use crate::diagnostic::{Error, ErrorKind};
use crate::dnc::files::sha256;
use crate::syntax::Document;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wholeness {
    Whole,
    /// It has an end, or its sender has insisted.
    Unsure,
    NoEnd,
    /// It has a closing `%` in the middle of a program.
    BrokenOff,
    /// It is the rest of a file that was taken too early.
    Rest,
}

pub(super) struct Arrival {
    pub bytes: Vec<u8>,
    pub modified: Option<SystemTime>,
    pub wholeness: Wholeness,
    /// More time could show more of it.
    pub may_go_on: bool,
    pub is_closed: bool,
    pub unfinished: Option<Unfinished>,
}

impl Arrival {
    pub fn new(bytes: Vec<u8>, modified: Option<SystemTime>, earlier: Option<&Record>) -> Self {
        let document = Document::parse_past_faults("", &bytes).ok().map(|(document, _)| document);
        let ending = document.as_ref().map_or(Ending::Likely, ending);
        // To send the very same file again is to say that it is whole.
        let is_insisted_on = earlier.is_some_and(|record| record.input_sha256 == sha256(&bytes));
        let start = earlier.and_then(|record| record.unfinished.as_ref());
        let start = start.filter(|start| !is_insisted_on && start.goes_on_in(&bytes, document.as_ref()));
        let is_broken_off = document.as_ref().is_some_and(is_broken_off);
        let wholeness = match ending {
            _ if start.is_some() => Wholeness::Rest,
            Ending::Missing { .. } => Wholeness::NoEnd,
            _ if is_broken_off && !is_insisted_on => Wholeness::BrokenOff,
            Ending::Sure if !is_broken_off => Wholeness::Whole,
            _ => Wholeness::Unsure,
        };
        let unfinished = start.cloned().or_else(|| Unfinished::of(&bytes, document.as_ref(), ending));
        let is_closed = document.is_some_and(|document| document.is_closed);
        Self { bytes, modified, wholeness, may_go_on: ending != Ending::Sure, is_closed, unfinished }
    }

    pub fn check_whole(&self, name: &str) -> Result<(), Error> {
        let send_again = "Send the whole program again. If this file is complete, send it once more with no change.";
        let (trouble, help) = match self.wholeness {
            Wholeness::Whole | Wholeness::Unsure => return Ok(()),
            Wholeness::NoEnd => (
                "has no end, and may be incomplete",
                "Send it again. Each program needs its M30, M2 or M99. A file that starts with % must also end with %.",
            ),
            Wholeness::BrokenOff => ("holds a program with no M30, M2 or M99, and may be incomplete", send_again),
            Wholeness::Rest => (
                "looks like the rest of the last file with that name, which was processed while its sender paused",
                send_again,
            ),
        };
        Err(Error::unlocated(ErrorKind::Program, format!("{name} {trouble}"), help))
    }
}
