//! The staging folder in front of a DNC send folder. `docs/unattended.md` says what it promises.
//!
//! The inbox is scanned at an interval, and sooner when the system reports a change. Programs are taken one at a time.

mod handover;
mod intake;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant, SystemTime};

use handover::Courier;
pub(crate) use intake::Folders;
use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Event, EventKind, RecursiveMode, Watcher as _};

use super::files::{cannot_write, print, read};
use super::places::{Source, identity, walk};
use super::{Inputs, note};
use crate::control::{Ending, ending};
use crate::diagnostic::Error;
use crate::syntax::Document;

/// Events come in bursts. This long is left for the rest of one.
const BURST: Duration = Duration::from_millis(50);

/// A process has one signal handler, and so one of these.
static IS_STOPPING: AtomicBool = AtomicBool::new(false);

pub(crate) struct Options {
    pub interval: Duration,
    /// How long a file must stay the same: if it is surely whole, and if not.
    pub settle: Duration,
    pub patience: Duration,
    pub poll: bool,
    /// Stop when nothing more can be done.
    pub once: bool,
    pub quiet: bool,
}

/// A file in the inbox.
struct Seen {
    stamp: (u64, Option<SystemTime>),
    since: Instant,
    ending: Option<Ending>,
    /// When it could not be taken, and why.
    setback: Option<(Instant, String)>,
}

struct Watch<'a> {
    folders: &'a Folders,
    options: &'a Options,
    inputs_for: &'a dyn Fn(&Path) -> Result<Inputs, Error>,
    complain: &'a dyn Fn(&Error),
    courier: Courier,
    seen: BTreeMap<PathBuf, Seen>,
    /// Files that the system says are open for writing.
    open: BTreeSet<PathBuf>,
}

fn lock(courier: &Courier) -> Result<File, Error> {
    let path = courier.folder.join("lock");
    let file = fs::create_dir_all(&courier.folder).and_then(|()| File::create(&path));
    let file = file.map_err(|error| cannot_write(&path, &error))?;
    // Some shares have no locks, which is no reason not to run.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(Error::configuration("another edgelife is watching this inbox", "Stop that one first."));
    }
    Ok(file)
}

/// Runs until a signal. `inputs_for` is asked afresh for each program, with its path in the inbox.
/// Gives whether nothing was left waiting on a fault.
pub(crate) fn run(
    folders: &Folders,
    options: &Options,
    inputs_for: &dyn Fn(&Path) -> Result<Inputs, Error>,
    complain: &dyn Fn(&Error),
) -> Result<bool, Error> {
    folders.check()?;
    let courier = Courier { folder: folders.inbox.join(".edgelife"), log: folders.log.clone() };
    let _lock = lock(&courier)?;
    let (wake, events) = mpsc::channel();
    let wake_on_signal = wake.clone();
    let handler = ctrlc::set_handler(move || {
        IS_STOPPING.store(true, Ordering::Relaxed);
        wake_on_signal.send(Ok(Event::default())).ok();
    });
    let help = "Run it as a process of its own.";
    handler.map_err(|error| Error::configuration(format!("cannot catch signals: {error}"), help))?;
    // Where the system cannot report changes, the scans find them.
    let mut notifier = if options.poll { None } else { notify::recommended_watcher(wake).ok() };
    if let Some(notifier) = &mut notifier {
        notifier.watch(&identity(&folders.inbox), RecursiveMode::Recursive).ok();
    }

    let (seen, open) = Default::default();
    let mut watch = Watch { folders, options, inputs_for, complain, courier, seen, open };
    let mut unmade = vec![&folders.out, &folders.rejected, &folders.archive];
    // What last stopped a whole pass.
    let mut setback: Option<String> = None;
    while !IS_STOPPING.load(Ordering::Relaxed) {
        unmade.retain(|folder| fs::create_dir_all(folder).is_err());
        let trouble = watch.pass().err();
        if let Some(error) = trouble.as_ref().filter(|error| setback != Some(error.to_string())) {
            complain(error);
        }
        setback = trouble.map(|error| error.to_string());
        let is_settling = setback.is_none() && watch.seen.values().any(|seen| seen.setback.is_none());
        if options.once && !is_settling {
            return Ok(setback.is_none() && watch.seen.is_empty());
        }
        watch.wait(&events, if is_settling { options.interval.min(options.settle / 2) } else { options.interval });
    }
    Ok(true)
}

impl Watch<'_> {
    fn wait(&mut self, events: &Receiver<notify::Result<Event>>, longest: Duration) {
        let mut until = Instant::now() + longest.max(BURST);
        while let Ok(event) = events.recv_timeout(until.saturating_duration_since(Instant::now())) {
            let Ok(Event { kind, paths, .. }) = event else { continue };
            match kind {
                // Only Linux also says when the file is closed.
                EventKind::Modify(ModifyKind::Data(_)) if cfg!(target_os = "linux") => self.open.extend(paths),
                EventKind::Access(AccessKind::Close(AccessMode::Write))
                | EventKind::Remove(_)
                | EventKind::Modify(ModifyKind::Name(_)) => {
                    self.open.retain(|path| !paths.contains(path));
                }
                // The scans' own reading.
                EventKind::Access(_) => continue,
                _ => {}
            }
            until = until.min(Instant::now() + BURST);
            // A stream of events that never pauses must not hold up the scan.
            if Instant::now() > until + BURST {
                break;
            }
        }
    }

    fn finish(&self) -> Result<(), Error> {
        if let Some(line) = self.courier.finish()?
            && !self.options.quiet
        {
            print(line + "\n").ok();
        }
        Ok(())
    }

    fn pass(&mut self) -> Result<(), Error> {
        self.finish()?;
        let Folders { inbox, out, rejected, archive, log } = self.folders;
        let is_log = |path: &Path| path.file_name() == log.file_name() && identity(path) == identity(log);
        let (mut programs, mut unreadable) = (Vec::new(), None);
        for found in walk(inbox, &[out, rejected, archive]) {
            match found {
                Ok(program) if is_log(&program.path) => {}
                Ok(program) => programs.push(program),
                Err(error) => unreadable = Some(format!("cannot read the inbox: {error}")),
            }
        }
        let present: BTreeSet<&PathBuf> = programs.iter().map(|program| &program.path).collect();
        self.seen.retain(|path, _| present.contains(path));
        for program in &programs {
            if !IS_STOPPING.load(Ordering::Relaxed) {
                self.visit(program);
                self.finish()?;
            }
        }
        unreadable.map_or(Ok(()), |message| Err(Error::configuration(message, "Check the share. It is tried again.")))
    }

    fn visit(&mut self, program: &Source) {
        let Ok(found) = fs::metadata(&program.path) else { return };
        let stamp = (found.len(), found.modified().ok());
        let new = Seen { stamp, since: Instant::now(), ending: None, setback: None };
        let mut seen = self.seen.remove(&program.path).filter(|seen| seen.stamp == stamp).unwrap_or(new);
        let is_due = seen.setback.as_ref().is_none_or(|(when, _)| when.elapsed() >= self.options.interval);
        match if is_due { self.take(program, &mut seen) } else { Ok(false) } {
            Ok(true) => return note::clear(&program.path),
            Ok(false) => {}
            Err(error) => {
                if seen.setback.is_none_or(|(_, said)| said != error.to_string()) {
                    (self.complain)(&error);
                    let why = format!("It waits here, and is tried again.\n\n{}", note::of_error(&error));
                    note::leave(&program.path, &why);
                }
                seen.setback = Some((Instant::now(), error.to_string()));
            }
        }
        self.seen.insert(program.path.clone(), seen);
    }

    /// Whether it has been taken out of the inbox.
    fn take(&self, program: &Source, seen: &mut Seen) -> Result<bool, Error> {
        let (quiet_for, is_open) = (seen.since.elapsed(), self.open.contains(&identity(&program.path)));
        let must_wait = |ending: Option<Ending>| {
            quiet_for < self.options.patience && (is_open || ending.is_some_and(|ending| ending != Ending::Sure))
        };
        if quiet_for < self.options.settle || must_wait(seen.ending) {
            return Ok(false);
        }
        let bytes = read(&program.path)?;
        seen.ending =
            Some(Document::parse_past_faults("", &bytes).map_or(Ending::Likely, |(document, _)| ending(&document)));
        if must_wait(seen.ending) || bytes.len() as u64 != seen.stamp.0 {
            return Ok(false);
        }
        let inputs = (self.inputs_for)(&program.relative)?;
        let (handover, output) = intake::judge(self.folders, program, &bytes, &inputs, seen.ending)?;
        self.courier.begin(&handover, &output).map(|()| true)
    }
}
