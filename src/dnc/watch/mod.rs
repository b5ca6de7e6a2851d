//! The staging folder in front of a DNC send folder. `docs/unattended.md` says what it promises.
//!
//! The inbox is scanned at an interval, and sooner when the system reports a change. Programs are taken one at a time.

mod arrival;
mod context;
mod delivery;
mod events;
mod first_journal;
mod folders;
mod handover;
mod home;
mod intake;
mod journal;
mod late_jobs;
mod log;
mod options;
mod originals;
mod own_files;
mod pass;
mod pieces;
mod programs;
mod records;
mod scan;
mod status;
mod waiting;

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use context::Watch;
use events::{BURST, Events};
pub(crate) use folders::Folders;
use home::{Home, Lock, LockFailure};
pub(crate) use options::{Options, Routes};
use pass::Pass;
use records::Records;
use status::Reporter;
pub(crate) use status::{Status, note_failed_start};
use waiting::Waiting;

use super::places::identity;
use crate::diagnostic::Error;

/// A signal is noticed within this time.
const NAP: Duration = Duration::from_millis(200);

fn another_watcher() -> Error {
    Error::configuration("another edgelife is watching this inbox", "Stop that one first.")
}

/// Runs on `folders` that have been checked, until a signal. Gives whether nothing was left waiting on a fault.
pub(crate) fn run(
    folders: &Folders,
    options: &Options,
    routes: &dyn Routes,
    complain: &dyn Fn(&Error),
) -> Result<bool, Error> {
    let (home, mut lock) = (Home::of(&folders.inbox), None);
    keep_lock(&home, &mut lock).map_err(|failure| match failure {
        LockFailure::Taken => another_watcher(),
        LockFailure::Other(error) => error,
    })?;
    let events = Events::start((!options.poll).then_some(&folders.inbox))?;
    let (records, reporter) = (Records::of(&home), RefCell::new(Reporter::new(&home)));
    let watch = Watch { folders, options, routes, complain, events, home, records, reporter };

    let (mut waiting, mut recent_checked) = (Waiting::default(), None);
    let mut unmade = vec![&folders.out, &folders.rejected, &folders.archive];
    while !watch.events.is_stopping() {
        unmade.retain(|folder| fs::create_dir_all(folder).is_err());
        match keep_lock(&watch.home, &mut lock).and_then(|()| keep_own_folders(&watch).map_err(LockFailure::Other)) {
            Ok(()) => Pass::new(&watch, &mut waiting).run(&mut recent_checked),
            Err(LockFailure::Taken) => return Err(another_watcher()),
            Err(LockFailure::Other(error)) => {
                waiting.keep_only(&[Path::new(home::NAME)].into());
                if waiting.entry(Path::new(home::NAME), Vec::new()).fail(&error, Duration::ZERO, options.interval) {
                    complain(&error);
                }
            }
        }
        watch.report(&waiting);
        if options.once && !waiting.is_settling() {
            watch.reporter.borrow_mut().stop(None);
            return Ok(!waiting.has_fault());
        }
        rest(&watch, if waiting.is_settling() { options.interval.min(options.settle / 2) } else { options.interval });
    }
    watch.reporter.borrow_mut().stop(None);
    Ok(true)
}

/// Someone who tidies the inbox may delete the watcher's folder, and the lock with it.
fn keep_lock(home: &Home, lock: &mut Option<Lock>) -> Result<(), LockFailure> {
    home.make().map_err(LockFailure::Other)?;
    if !lock.as_ref().is_some_and(|lock| home.has(lock)) {
        *lock = None;
        *lock = Some(home.lock()?);
    }
    Ok(())
}

/// A folder outside the inbox is not made again, as it may be a share that has gone.
fn keep_own_folders(watch: &Watch<'_>) -> Result<(), Error> {
    let Folders { inbox, rejected, archive, log, .. } = watch.folders;
    let is_in_inbox = |folder: &&PathBuf| identity(folder).parent() == Some(&identity(inbox));
    for folder in [rejected, archive].into_iter().filter(|folder| !folder.is_dir()).filter(is_in_inbox) {
        fs::create_dir(folder).ok();
    }
    watch.records.restore(log)
}

/// Until the inbox changes, or for `longest`.
fn rest(watch: &Watch<'_>, longest: Duration) {
    let until = Instant::now() + longest.max(BURST);
    while Instant::now() < until && !watch.events.is_stopping() {
        if watch.events.wait(until.saturating_duration_since(Instant::now()).min(NAP)) {
            return;
        }
        watch.reporter.borrow_mut().write_if_due();
    }
}
