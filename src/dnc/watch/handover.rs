//! Carries one program through, in steps that an error or a kill at any point can neither lose nor repeat.
//!
//! 1. The journal names the files.
//! 2. The output is written under a hidden name, and a copy of the original goes to its folder.
//! 3. The output takes its place.
//! 4. The original leaves the inbox.
//! 5. The log gets its line.
//!
//! A failure before step 3 is taken back, and the program waits in the inbox. After it, each step can tell whether it has
//! been done. Each handover has a journal of its own, so one that is stuck holds up no other.

use std::path::Path;

use serde_json::Value;

use super::delivery::{Progress, at};
use super::home::Home;
use super::journal::{Handover, Step};
use super::log::{self, Line};
use super::originals;
use super::records::Records;
use crate::diagnostic::Error;
use crate::dnc::system;

pub(super) struct Courier<'a> {
    pub home: &'a Home,
    pub records: &'a Records,
    pub log: &'a Path,
    /// It is given each line as it is logged.
    pub on_logged: &'a dyn Fn(&Value),
}

impl Courier<'_> {
    /// `original` and `output` are the bytes of the two files.
    pub fn begin(&self, mut handover: Handover, original: &[u8], output: &[u8]) -> Result<(), Error> {
        handover.log_length = at(self.log, log::length(self.log))?;
        handover.save(self.home)?;
        if let Err(error) = handover.prepare(original, output) {
            self.take_back(&handover).ok();
            return Err(error);
        }
        self.deliver(handover)
    }

    /// Carries a handover on from wherever it was broken off.
    pub fn resume(&self, handover: Handover) -> Result<(), Error> {
        if handover.step != Step::Begun {
            return self.finish(handover);
        }
        match handover.progress()? {
            Progress::Unprepared => self.take_back(&handover),
            Progress::Prepared => self.deliver(handover),
            Progress::Delivered => self.finish(handover),
        }
    }

    fn deliver(&self, handover: Handover) -> Result<(), Error> {
        if let Err(error) = handover.deliver() {
            self.take_back(&handover).ok();
            return Err(error);
        }
        self.finish(handover)
    }

    fn take_back(&self, handover: &Handover) -> Result<(), Error> {
        handover.take_back()?;
        originals::give_back(self.home, handover)?;
        let journal = handover.journal(self.home);
        at(&journal, system::remove(&journal))
    }

    fn finish(&self, mut handover: Handover) -> Result<(), Error> {
        if handover.step == Step::Begun {
            if !handover.settle_replaced()? {
                return self.take_back(&handover);
            }
            let replaced = handover.replaced_at.path();
            if at(replaced, system::exists(replaced))? {
                handover.line["replaced"] = replaced.to_string_lossy().into();
            }
            handover.step = Step::Delivered;
            handover.save(self.home)?;
        }
        at(handover.output.path(), system::remove(&handover.ready_mark()))?;
        // The log must tell of a program that is out, even if its original will not leave the inbox.
        let taken = originals::take(self.home, &handover);
        if handover.step == Step::Delivered {
            self.log_once(&handover)?;
            if taken.is_err() {
                handover.step = Step::Logged;
                handover.save(self.home)?;
            }
        }
        taken?;
        originals::release(self.home, &handover)
    }

    fn log_once(&self, handover: &Handover) -> Result<(), Error> {
        if let Some(line) = Line::of(&handover.line) {
            self.records.put(line, handover.unfinished.clone())?;
        }
        if !at(self.log, log::has(self.log, handover.log_length, &handover.id))? {
            at(self.log, log::append(self.log, &handover.line))?;
            (self.on_logged)(&handover.line);
        }
        Ok(())
    }
}
