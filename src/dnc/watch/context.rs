//! What every part of a pass works with, and how it tries a piece of work.

use std::cell::RefCell;
use std::time::Instant;

use serde_json::Value;

use super::events::Events;
use super::folders::Folders;
use super::handover::Courier;
use super::home::Home;
use super::options::{Options, Routes};
use super::records::Records;
use super::status::Reporter;
use super::waiting::{Seen, Stamp, State, Waiting};
use crate::diagnostic::Error;
use crate::dnc::Used;
use crate::dnc::files::print;

/// What lasts from pass to pass, but for the waiting files.
pub(super) struct Watch<'a> {
    pub folders: &'a Folders,
    pub options: &'a Options,
    pub routes: &'a dyn Routes,
    pub complain: &'a dyn Fn(&Error),
    pub events: Events,
    pub home: Home,
    pub records: Records,
    pub reporter: RefCell<Reporter>,
}

impl Watch<'_> {
    fn on_logged(&self, line: &Value) {
        self.reporter.borrow_mut().count(line);
        if !self.options.quiet {
            print(format!("{line}\n")).ok();
        }
    }

    pub fn with_courier(&self, work: impl FnOnce(&Courier<'_>) -> Result<(), Error>) -> Result<(), Error> {
        let on_logged = &|line: &Value| self.on_logged(line);
        work(&Courier { home: &self.home, records: &self.records, log: &self.folders.log, on_logged })
    }

    /// Tries `work` if it is due. A fault that is news goes to standard error, and is given back for a note.
    pub fn attempt(&self, seen: &mut Seen, work: impl FnOnce(&Seen) -> Result<State, Error>) -> Option<Error> {
        if !seen.is_due() || self.events.is_stopping() {
            return None;
        }
        let start = Instant::now();
        match work(seen) {
            Ok(state) => seen.state = state,
            Err(error) if seen.fail(&error, start.elapsed(), self.options.interval) => {
                (self.complain)(&error);
                return Some(error);
            }
            Err(_) => {}
        }
        None
    }

    pub fn report(&self, waiting: &Waiting) {
        let mut reporter = self.reporter.borrow_mut();
        reporter.set_waiting(waiting.list().collect());
        reporter.write_if_due();
    }

    /// A settings file outside the inbox is not scanned, so its date must show that it is being saved.
    pub fn is_being_saved(&self, file: &Used) -> bool {
        let age = Stamp::of(&file.path).and_then(|stamp| stamp.modified?.elapsed().ok());
        file.sha256.is_some() && age.is_some_and(|age| age < self.options.settle)
    }
}
