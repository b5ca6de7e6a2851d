//! When a program of the inbox is ready to be taken.

use std::path::{Path, PathBuf};

use super::arrival::Arrival;
use super::context::Watch;
use super::folders::shown;
use super::home::json_files;
use super::intake::Case;
use super::journal::Handover;
use super::waiting::{Seen, Stamp, State, Waiting};
use crate::diagnostic::Error;
use crate::dnc::companions::Companions;
use crate::dnc::files::read;
use crate::dnc::kinds::is_other_format;
use crate::dnc::places::Source;
use crate::dnc::{note, shop_file, system};

const STILL_OPEN: &str = "its sender still has it open";
const NOT_TAKEN: &str = "edgelife did not rewrite this program, and has not changed it. The program waits here, and edgelife will try again.";
pub(super) const UNFINISHED: &str = "edgelife has begun to publish this program, and could not finish. It may be in the send folder already. edgelife will try again.";

impl Watch<'_> {
    /// Gives whether it is still in the inbox.
    pub(super) fn visit_program(&self, waiting: &mut Waiting, program: &Source, companions: &Companions) -> bool {
        if !system::exists(&program.path).unwrap_or(true) {
            return false;
        }
        let mut files = vec![program.path.clone()];
        files.extend(["job", "cam"].iter().filter_map(|kind| companions.find(&program.path, kind)));
        files.extend(shop_file::nearest(program.path.parent().unwrap_or(Path::new("")), companions));
        let seen = waiting.entry(&program.relative, files.iter().map(|path| Stamp::of(path)).collect());
        if !matches!(seen.state, State::LeftAlone(_))
            && let Some(error) = self.attempt(seen, |seen| self.take(program, &files, seen))
        {
            note::leave_waiting(&program.path, if self.has_journal(program) { UNFINISHED } else { NOT_TAKEN }, &error);
        }
        if seen.state != State::Done {
            return true;
        }
        note::clear(&program.path);
        // Its job is looked at afresh, as a note beside that may no longer be true.
        for file in &files {
            waiting.remove(&Source::within(&self.folders.inbox, file).relative);
        }
        false
    }

    fn has_journal(&self, program: &Source) -> bool {
        let handovers = json_files(&self.home.journals()).into_iter().filter_map(|path| Handover::read(&path).ok());
        handovers.into_iter().any(|handover| handover.file() == shown(&program.relative))
    }

    /// `files` are the program, and those of its settings that are found by their names.
    fn take(&self, program: &Source, files: &[PathBuf], seen: &Seen) -> Result<State, Error> {
        let is_patient = seen.quiet_for() < self.options.patience;
        if seen.quiet_for() < self.options.settle {
            return Ok(State::Settling);
        }
        // Windows lets no one take a file that is open for writing.
        let is_held = cfg!(windows) && system::is_being_written(&program.path);
        if is_patient && (is_held || files.iter().any(|path| self.events.is_open(path))) {
            return Ok(State::InDoubt(STILL_OPEN));
        }
        if is_held {
            let message = format!("{} is open for writing in another program", program.path.display());
            return Err(Error::configuration(message, "Close the file in that program."));
        }
        // It has been read, and has not changed since.
        if is_patient && matches!(seen.state, State::InDoubt(reason) if reason != STILL_OPEN) {
            return Ok(seen.state.clone());
        }
        // The stamp comes second, so that it shows a save during the reading.
        let (bytes, stamp) = (read(&program.path)?, Stamp::of(&program.path));
        if is_other_format(&bytes) {
            return Ok(State::LeftAlone("it is not a text file".to_owned()));
        }
        let Some(stamp) = stamp.filter(|stamp| stamp.length == bytes.len() as u64 && seen.is_as(stamp)) else {
            return Ok(State::Settling);
        };
        let earlier = self.records.get(&shown(&program.relative))?;
        let arrival = Arrival::new(bytes, stamp.modified, earlier.as_ref());
        if is_patient && arrival.may_go_on {
            return Ok(State::InDoubt("it has no clear end, so more of it may arrive"));
        }
        if is_patient && !arrival.is_closed && system::is_being_written(&program.path) {
            return Ok(State::InDoubt(STILL_OPEN));
        }
        let case = Case::new(self.folders, program, earlier.as_ref(), self.routes.inputs_for(&program.relative)?)?;
        if case.used.iter().any(|file| self.is_being_saved(file)) {
            return Ok(State::Settling);
        }
        if is_patient && ["job", "cam"].iter().any(|kind| case.own_file(kind).is_some_and(|file| file.is_blank)) {
            return Ok(State::InDoubt("its job or CAM file is empty, and may still be arriving"));
        }
        let (handover, output) = case.judge(&arrival)?;
        self.with_courier(|courier| courier.begin(handover, &arrival.bytes, &output)).map(|()| State::Done)
    }
}
