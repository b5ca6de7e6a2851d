//! One pass over the inbox: handovers that were broken off, then programs, then late jobs.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde_json::Value;

use super::events::Events;
use super::folders::{Folders, shown};
use super::handover::Courier;
use super::home::{self, Home, json_files};
use super::intake::{Arrival, Case};
use super::journal::{Handover, Step};
use super::late_jobs::{self, SentFiles, Verdict};
use super::options::{Options, Routes};
use super::records::Records;
use super::scan::{cannot_list, scan};
use super::status::Reporter;
use super::waiting::{Seen, Stamp, State, Waiting};
use super::{first_journal, originals};
use crate::control::Ending;
use crate::diagnostic::Error;
use crate::dnc::companions::Companions;
use crate::dnc::files::{print, read};
use crate::dnc::kinds::{LOST_AND_FOUND, is_other_format};
use crate::dnc::places::Source;
use crate::dnc::{Used, note, shop_file, system};

/// The status is written, and recent files are looked at, no more often than this in a busy inbox.
const SECOND: Duration = Duration::from_secs(1);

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

/// What one pass has found so far.
#[derive(Default)]
struct Pass {
    companions: Companions,
    sent_files: SentFiles,
    /// In lower case, the names that are in the inbox or in a handover that is stuck.
    in_hand: BTreeSet<String>,
    /// What stays on the list of waiting files.
    present: BTreeSet<PathBuf>,
}

impl Watch<'_> {
    /// `recent_checked` is when the files that may still grow were last looked at.
    pub fn pass(&self, waiting: &mut Waiting, recent_checked: &mut Option<Instant>) {
        let mut pass = Pass::default();
        self.events.forget_missing_files();
        let journal = Path::new(home::NAME).join("journal.json");
        self.chore(waiting, &mut pass, &journal, || first_journal::migrate(&self.home, &self.folders.log));
        let stuck = self.resume_handovers(waiting, &mut pass);
        let recent = Path::new(home::NAME).join("recent");
        pass.present.insert(recent.clone());
        if recent_checked.is_none_or(|time| time.elapsed() >= SECOND) {
            self.chore(waiting, &mut pass, &recent, || originals::check_recent(&self.home, &self.records));
            *recent_checked = Some(Instant::now());
        }

        let found = scan(self.folders, &self.routes.files_and_folders());
        for (folder, error) in found.unreadable {
            self.chore(waiting, &mut pass, &folder.relative, || Err(error));
        }
        self.mention_lost_and_found(waiting, &mut pass);
        for program in found.programs.iter().filter(|program| !stuck.contains(&shown(&program.relative).to_lowercase()))
        {
            self.visit_program(waiting, &mut pass, program);
        }
        pass.in_hand.extend(stuck);
        for file in &found.own_files {
            self.visit_own_file(waiting, &mut pass, file);
        }
        for gone in waiting.keep_only(&pass.present.iter().map(PathBuf::as_path).collect()) {
            note::clear(&self.folders.inbox.join(gone));
        }
    }

    fn on_logged(&self, line: &Value) {
        self.reporter.borrow_mut().count(line);
        if !self.options.quiet {
            print(format!("{line}\n")).ok();
        }
    }

    fn with_courier(&self, work: impl FnOnce(&Courier<'_>) -> Result<(), Error>) -> Result<(), Error> {
        let on_logged = &|line: &Value| self.on_logged(line);
        work(&Courier { home: &self.home, records: &self.records, log: &self.folders.log, on_logged })
    }

    /// Tries `work` if it is due. A fault that is news goes to standard error, and is given back for a note.
    fn attempt(&self, seen: &mut Seen, work: impl FnOnce(&Seen) -> Result<State, Error>) -> Option<Error> {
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

    /// Work that is no program's. A fault in it is listed under `name`.
    fn chore(&self, waiting: &mut Waiting, pass: &mut Pass, name: &Path, work: impl FnOnce() -> Result<(), Error>) {
        pass.present.insert(name.to_owned());
        self.attempt(waiting.entry(name, Vec::new()), |_| work().map(|()| State::Done));
    }

    /// Only root can read it, and it holds no posts. So it is no fault.
    fn mention_lost_and_found(&self, waiting: &mut Waiting, pass: &mut Pass) {
        let folder = self.folders.inbox.join(LOST_AND_FOUND);
        let Some(cause) = folder.read_dir().err().filter(|_| folder.is_dir()) else { return };
        pass.present.insert(LOST_AND_FOUND.into());
        self.leave_alone(waiting.entry(Path::new(LOST_AND_FOUND), Vec::new()), &cannot_list(&folder, &cause));
    }

    fn leave_alone(&self, seen: &mut Seen, why: &Error) {
        let state = State::LeftAlone(why.to_string());
        if seen.state != state {
            (self.complain)(why);
        }
        seen.state = state;
    }

    /// Gives the names of those that are still stuck, in lower case.
    fn resume_handovers(&self, waiting: &mut Waiting, pass: &mut Pass) -> BTreeSet<String> {
        let mut stuck = BTreeSet::new();
        for journal in json_files(&self.home.journals()) {
            let handover = match Handover::read(&journal) {
                Ok(handover) => handover,
                Err(error) => {
                    let name = Source::within(&self.folders.inbox, &journal).relative;
                    self.chore(waiting, pass, &name, || Err(error));
                    continue;
                }
            };
            let (file, is_out) = (PathBuf::from(handover.file()), handover.step != Step::Begun);
            let resume = |_: &Seen| self.with_courier(|courier| courier.resume(handover)).map(|()| State::Done);
            if let Some(error) = self.attempt(waiting.entry(&file, Vec::new()), resume) {
                note::leave_waiting(&self.folders.inbox.join(&file), if is_out { HANDED_OVER } else { BEGUN }, &error);
            }
            if journal.exists() {
                stuck.insert(shown(&file).to_lowercase());
                pass.present.insert(file);
            } else {
                note::clear(&self.folders.inbox.join(&file));
                waiting.remove(&file);
            }
        }
        stuck
    }

    fn visit_program(&self, waiting: &mut Waiting, pass: &mut Pass, program: &Source) {
        let folder = program.path.parent().unwrap_or(Path::new(""));
        let mut files = vec![program.path.clone()];
        files.extend(["job", "cam"].iter().filter_map(|kind| pass.companions.find(&program.path, kind)));
        files.extend(shop_file::nearest(folder, &pass.companions));
        if !system::exists(&program.path).unwrap_or(true) {
            return;
        }
        let seen = waiting.entry(&program.relative, files.iter().map(|path| Stamp::of(path)).collect());
        if !matches!(seen.state, State::LeftAlone(_))
            && let Some(error) = self.attempt(seen, |seen| self.take(program, &files, seen))
        {
            note::leave_waiting(&program.path, if self.has_journal(program) { BEGUN } else { NOT_TAKEN }, &error);
        }
        if seen.state == State::Done {
            note::clear(&program.path);
            waiting.remove(&program.relative);
        } else {
            pass.present.insert(program.relative.clone());
            pass.in_hand.insert(shown(&program.relative).to_lowercase());
        }
        if self.reporter.borrow().is_older_than(SECOND) {
            self.report(waiting);
        }
    }

    fn has_journal(&self, program: &Source) -> bool {
        let handovers = json_files(&self.home.journals()).into_iter().filter_map(|path| Handover::read(&path).ok());
        handovers.into_iter().any(|handover| handover.file() == shown(&program.relative))
    }

    pub fn report(&self, waiting: &Waiting) {
        let mut reporter = self.reporter.borrow_mut();
        reporter.set_waiting(waiting.list().collect());
        reporter.write_if_due();
    }

    /// A settings file outside the inbox is not scanned, so its date must show that it is being saved.
    fn is_being_saved(&self, file: &Used) -> bool {
        let age = Stamp::of(&file.path).and_then(|stamp| stamp.modified?.elapsed().ok());
        file.sha256.is_some() && age.is_some_and(|age| age < self.options.settle)
    }

    /// `files` are the program, and those of its settings that are found by their names.
    fn take(&self, program: &Source, files: &[PathBuf], seen: &Seen) -> Result<State, Error> {
        let is_patient = seen.quiet_for() < self.options.patience;
        if seen.quiet_for() < self.options.settle {
            return Ok(State::Settling);
        }
        // Windows lets no one take a file that is open for writing.
        let is_open = is_patient && files.iter().any(|path| self.events.is_open(path));
        if is_open || cfg!(windows) && is_patient && system::is_being_written(&program.path) {
            return Ok(State::InDoubt(STILL_OPEN));
        }
        if is_patient && matches!(seen.state, State::InDoubt(reason) if reason != STILL_OPEN) {
            return Ok(seen.state.clone());
        }
        if cfg!(windows) && system::is_being_written(&program.path) {
            let message = format!("{} is open for writing in another program", program.path.display());
            return Err(Error::configuration(message, "Close it there."));
        }
        // The stamp comes second, so that it shows a save during the reading.
        let (bytes, stamp) = (read(&program.path)?, Stamp::of(&program.path));
        if is_other_format(&bytes) {
            return Ok(State::LeftAlone("it is no text file".to_owned()));
        }
        let Some(stamp) = stamp.filter(|stamp| stamp.length == bytes.len() as u64 && seen.is_as(stamp)) else {
            return Ok(State::Settling);
        };
        let earlier = self.records.get(&shown(&program.relative))?;
        let arrival = Arrival::new(bytes, stamp.modified, earlier.as_ref());
        if is_patient && arrival.ending != Ending::Sure {
            return Ok(State::InDoubt("it has no sure end, so more of it may come"));
        }
        if is_patient && !arrival.is_closed && system::is_being_written(&program.path) {
            return Ok(State::InDoubt(STILL_OPEN));
        }
        let case = Case::new(self.folders, program, earlier.as_ref(), self.routes.inputs_for(&program.relative)?)?;
        if case.used.iter().any(|file| self.is_being_saved(file)) {
            return Ok(State::Settling);
        }
        if is_patient && ["job", "cam"].iter().any(|kind| case.own_file(kind).is_some_and(|file| file.is_blank)) {
            return Ok(State::InDoubt("its job or CAM file is empty, and may still be on its way"));
        }
        let (handover, output) = case.judge(&arrival)?;
        self.with_courier(|courier| courier.begin(handover, &arrival.bytes, &output)).map(|()| State::Done)
    }

    fn visit_own_file(&self, waiting: &mut Waiting, pass: &mut Pass, file: &Source) {
        pass.present.insert(file.relative.clone());
        let seen = waiting.entry(&file.relative, vec![Stamp::of(&file.path)]);
        if matches!(seen.state, State::Done | State::LeftAlone(_)) {
            return;
        }
        if let Some(error) = self.attempt(seen, |seen| self.apply(pass, file, seen)) {
            note::leave_waiting(&file.path, NOT_APPLIED, &error);
        }
        if seen.state == State::Done {
            note::clear(&file.path);
        }
    }

    /// Publishes again each program that is out without this job or CAM file.
    fn apply(&self, pass: &mut Pass, file: &Source, seen: &Seen) -> Result<State, Error> {
        let mut state = State::Done;
        for program in pass.sent_files.programs_of(self.folders, file, &pass.companions) {
            let name = shown(&program.relative);
            if pass.in_hand.contains(&name.to_lowercase()) {
                return Ok(State::Deferred);
            }
            let Some(record) = self.records.get(&name)? else { continue };
            let verdict = late_jobs::verdict(self.folders, &program, &record, &pass.companions)?;
            if matches!(verdict, Verdict::UpToDate) {
                continue;
            }
            let is_open = seen.quiet_for() < self.options.patience && self.events.is_open(&file.path);
            if seen.quiet_for() < self.options.settle || is_open {
                return Ok(State::Settling);
            }
            if let Verdict::Stays(why) = verdict {
                let error = late_jobs::not_applied(&program, why);
                (self.complain)(&error);
                note::leave_waiting(&file.path, "edgelife has not applied this file.", &error);
                state = State::LeftAlone(error.to_string());
                continue;
            }
            let case = Case::new(self.folders, &program, Some(&record), self.routes.inputs_for(&program.relative)?)?;
            if case.used.iter().any(|file| self.is_being_saved(file)) {
                return Ok(State::Settling);
            }
            let (handover, output) = late_jobs::publish_again(self.folders, &case, &program, &record)?;
            self.with_courier(|courier| courier.begin(handover, &[], &output))?;
            // The next pass sees whether it went through, or the program was changed at the last moment.
            state = State::Settling;
        }
        Ok(state)
    }
}

const STILL_OPEN: &str = "its sender still has it open";

/// The first lines of the notes beside waiting files.
const NOT_TAKEN: &str =
    "edgelife did not rewrite this program, and has not changed it. It waits here, and is tried again.";
const BEGUN: &str = "edgelife has begun to hand this program over, and could not finish. It tries again.";
const HANDED_OVER: &str = "edgelife has dealt with this program, and could not clear up after it. It tries again.";
const NOT_APPLIED: &str = "edgelife has not applied this file to the program in the send folder. It tries again.";
