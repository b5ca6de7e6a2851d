//! One pass over the inbox: handovers that were broken off, then programs, then late jobs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::context::Watch;
use super::folders::shown;
use super::home::{self, json_files};
use super::journal::Handover;
use super::own_files::Surroundings;
use super::programs::UNFINISHED;
use super::scan::{cannot_list, scan};
use super::waiting::{Seen, State, Waiting};
use super::{first_journal, originals};
use crate::diagnostic::Error;
use crate::dnc::companions::Companions;
use crate::dnc::kinds::LOST_AND_FOUND;
use crate::dnc::note;
use crate::dnc::places::Source;

/// The status is written, and recent files are looked at, no more often than this in a busy inbox.
const SECOND: Duration = Duration::from_secs(1);

pub(super) struct Pass<'a> {
    watch: &'a Watch<'a>,
    waiting: &'a mut Waiting,
    /// What stays on the list of waiting files.
    present: BTreeSet<PathBuf>,
}

impl<'a> Pass<'a> {
    pub fn new(watch: &'a Watch<'a>, waiting: &'a mut Waiting) -> Self {
        Self { watch, waiting, present: BTreeSet::new() }
    }

    /// `recent_checked` is when the files that may still grow were last looked at.
    pub fn run(mut self, recent_checked: &mut Option<Instant>) {
        let Watch { folders, home, records, .. } = self.watch;
        self.watch.events.forget_missing_files();
        self.chore(&Path::new(home::NAME).join("journal.json"), || first_journal::migrate(home, &folders.log));
        let stuck = self.resume_handovers();
        let recent = Path::new(home::NAME).join("recent");
        if recent_checked.is_none_or(|time| time.elapsed() >= SECOND) {
            self.chore(&recent, || originals::check_recent(home, records));
            *recent_checked = Some(Instant::now());
        }
        self.present.insert(recent);
        self.visit_files(&stuck);
        for gone in self.waiting.keep_only(&self.present.iter().map(PathBuf::as_path).collect()) {
            note::clear(&folders.inbox.join(gone));
        }
    }

    fn visit_files(&mut self, stuck: &BTreeSet<String>) {
        let (watch, companions) = (self.watch, Companions::default());
        let found = scan(watch.folders, &watch.routes.files_and_folders());
        for (folder, error) in found.unreadable {
            self.chore(&folder.relative, || Err(error));
        }
        self.mention_lost_and_found();
        let mut around =
            Surroundings { companions: &companions, sent_files: Default::default(), in_hand: stuck.clone() };
        for program in found.programs {
            let name = shown(&program.relative).to_lowercase();
            if !stuck.contains(&name) && watch.visit_program(self.waiting, &program, &companions) {
                self.present.insert(program.relative);
                around.in_hand.insert(name);
            }
            if watch.reporter.borrow().is_older_than(SECOND) {
                watch.report(self.waiting);
            }
        }
        for file in found.own_files {
            watch.visit_own_file(self.waiting, &file, &mut around);
            self.present.insert(file.relative);
        }
    }

    /// Work that is no program's. A fault in it is listed under `name`.
    fn chore(&mut self, name: &Path, work: impl FnOnce() -> Result<(), Error>) {
        self.present.insert(name.to_owned());
        self.watch.attempt(self.waiting.entry(name, Vec::new()), |_| work().map(|()| State::Done));
    }

    /// Only root can read it, and it holds no posts. So it is no fault.
    fn mention_lost_and_found(&mut self) {
        let folder = self.watch.folders.inbox.join(LOST_AND_FOUND);
        let Some(cause) = folder.read_dir().err().filter(|_| folder.is_dir()) else { return };
        let (seen, error) = (self.waiting.entry(Path::new(LOST_AND_FOUND), Vec::new()), cannot_list(&folder, &cause));
        if seen.state == State::Settling {
            (self.watch.complain)(&error);
        }
        seen.state = State::LeftAlone(error.to_string());
        self.present.insert(LOST_AND_FOUND.into());
    }

    /// Gives the names of those that are still stuck, in lower case.
    fn resume_handovers(&mut self) -> BTreeSet<String> {
        let (watch, mut stuck) = (self.watch, BTreeSet::new());
        for journal in json_files(&watch.home.journals()) {
            let handover = match Handover::read(&journal) {
                Ok(handover) => handover,
                Err(error) => {
                    self.chore(&Source::within(&watch.folders.inbox, &journal).relative, || Err(error));
                    continue;
                }
            };
            let (file, source) = (PathBuf::from(handover.file()), watch.folders.inbox.join(handover.file()));
            let resume = |_: &Seen| watch.with_courier(|courier| courier.resume(handover)).map(|()| State::Done);
            if let Some(error) = watch.attempt(self.waiting.entry(&file, Vec::new()), resume) {
                note::leave_waiting(&source, UNFINISHED, &error);
            }
            if journal.exists() {
                stuck.insert(shown(&file).to_lowercase());
                self.present.insert(file);
            } else {
                note::clear(&source);
                self.waiting.remove(&file);
            }
        }
        stuck
    }
}
