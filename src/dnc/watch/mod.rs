//! The staging folder in front of a DNC send folder. `docs/unattended.md` says what it promises.
//!
//! The inbox is scanned at an interval, and sooner when the system reports a change. Programs are taken one at a time.

mod handover;
mod intake;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant, SystemTime};

use handover::Desk;
use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Event, EventKind, RecursiveMode, Watcher as _};

use super::files::{cannot_write, print, read};
use super::places::{Source, identity, walk};
use super::{Inputs, reason};
use crate::control::{Ending, ending};
use crate::diagnostic::Error;
use crate::syntax::Document;

/// Events come in bursts. This long is left for the rest of one.
const BREATH: Duration = Duration::from_millis(50);

pub(crate) struct Folders {
    pub inbox: PathBuf,
    pub out: PathBuf,
    pub rejected: PathBuf,
    pub archive: PathBuf,
    pub log: PathBuf,
}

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
    desk: Desk,
    seen: BTreeMap<PathBuf, Seen>,
    /// Files that the system says are open for writing.
    open: BTreeSet<PathBuf>,
    /// The folders that have not yet been made or found.
    unmade: Vec<&'a Path>,
    /// What last stopped a whole pass.
    setback: Option<String>,
    stop: Arc<AtomicBool>,
}

impl Folders {
    fn check(&self) -> Result<(), Error> {
        if !self.inbox.is_dir() {
            return Err(Error::configuration(
                format!("the inbox {} is not a folder", self.inbox.display()),
                "Check the path, or make the folder.",
            ));
        }
        let [inbox, out, rejected, archive] =
            [&self.inbox, &self.out, &self.rejected, &self.archive].map(|folder| identity(folder));
        if [&out, &rejected, &archive].iter().any(|other| inbox.starts_with(other))
            || rejected.starts_with(&out)
            || archive.starts_with(&out)
        {
            let help =
                "The inbox may lie in none of the others, and the send folder may hold neither originals nor rejects.";
            return Err(Error::configuration("these folders overlap", help));
        }
        Ok(())
    }
}

fn lock(desk: &Desk) -> Result<File, Error> {
    let path = desk.folder.join("lock");
    let file = fs::create_dir_all(&desk.folder)
        .and_then(|()| File::create(&path))
        .map_err(|error| cannot_write(&path, &error))?;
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
    let desk = Desk { folder: folders.inbox.join(".edgelife"), log: folders.log.clone() };
    let (_lock, stop, (wake, events)) = (lock(&desk)?, Arc::new(AtomicBool::new(false)), mpsc::channel());
    let on_signal = (Arc::clone(&stop), wake.clone());
    let handler = move || {
        on_signal.0.store(true, Ordering::Relaxed);
        on_signal.1.send(Ok(Event::default())).ok();
    };
    ctrlc::set_handler(handler).map_err(|error| {
        Error::configuration(format!("cannot catch signals: {error}"), "Run it as a process of its own.")
    })?;
    // Where the system cannot report changes, the scans find them.
    let mut notifier = (!options.poll).then(|| notify::recommended_watcher(wake).ok()).flatten();
    notifier.iter_mut().for_each(|notifier| _ = notifier.watch(&identity(&folders.inbox), RecursiveMode::Recursive));

    let unmade = vec![folders.out.as_path(), &folders.rejected, &folders.archive];
    let mut watch = Watch {
        folders,
        options,
        inputs_for,
        complain,
        desk,
        seen: BTreeMap::new(),
        open: BTreeSet::new(),
        unmade,
        setback: None,
        stop,
    };
    while !watch.is_stopping() {
        let trouble = watch.pass().err();
        if let Some(error) = trouble.as_ref().filter(|error| watch.setback != Some(error.to_string())) {
            complain(error);
        }
        watch.setback = trouble.map(|error| error.to_string());
        let is_settling = watch.setback.is_none() && watch.seen.values().any(|seen| seen.setback.is_none());
        if options.once && !is_settling {
            return Ok(watch.setback.is_none() && watch.seen.is_empty());
        }
        watch.wait(&events, if is_settling { options.interval.min(options.settle / 2) } else { options.interval });
    }
    Ok(true)
}

impl Watch<'_> {
    fn is_stopping(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    fn wait(&mut self, events: &Receiver<notify::Result<Event>>, longest: Duration) {
        let mut until = Instant::now() + longest.max(BREATH);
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
            until = until.min(Instant::now() + BREATH);
            // A stream of events that never pauses must not hold up the scan.
            if Instant::now() > until + BREATH {
                break;
            }
        }
    }

    fn finish(&self) -> Result<(), Error> {
        self.desk
            .finish()?
            .filter(|_| !self.options.quiet)
            .iter()
            .for_each(|line| _ = print(format!("{line}\n").as_bytes()));
        Ok(())
    }

    fn pass(&mut self) -> Result<(), Error> {
        self.unmade.retain(|folder| fs::create_dir_all(folder).is_err());
        self.finish()?;
        let Folders { inbox, out, rejected, archive, log } = self.folders;
        let (mut programs, mut unreadable) = (Vec::new(), None);
        for found in walk(inbox, &[out, rejected, archive]) {
            match found {
                Ok(program)
                    if program.path.file_name() == log.file_name() && identity(&program.path) == identity(log) => {}
                Ok(program) => programs.push(program),
                Err(error) => {
                    unreadable = Some(Error::configuration(
                        format!("cannot read the inbox: {error}"),
                        "Check the share. It is tried again.",
                    ))
                }
            }
        }
        let present: BTreeSet<&PathBuf> = programs.iter().map(|program| &program.path).collect();
        self.seen.retain(|path, _| present.contains(path));
        for program in &programs {
            if !self.is_stopping() {
                self.visit(program);
                self.finish()?;
            }
        }
        unreadable.map_or(Ok(()), Err)
    }

    fn visit(&mut self, program: &Source) {
        let Ok(found) = fs::metadata(&program.path) else { return };
        let (stamp, known) = ((found.len(), found.modified().ok()), self.seen.remove(&program.path));
        let mut seen = known.filter(|seen| seen.stamp == stamp).unwrap_or(Seen {
            stamp,
            since: Instant::now(),
            ending: None,
            setback: None,
        });
        let is_due = seen.setback.as_ref().is_none_or(|(when, _)| when.elapsed() >= self.options.interval);
        match if is_due { self.take(program, &mut seen) } else { Ok(false) } {
            Ok(true) => return reason::clear(&program.path),
            Ok(false) => {}
            Err(error) => {
                if seen.setback.is_none_or(|(_, said)| said != error.to_string()) {
                    (self.complain)(&error);
                    reason::leave(
                        &program.path,
                        &format!("It waits here, and is tried again.\n\n{}", error.to_text(false)),
                    );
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
        let (handover, output) = intake::judge(
            self.folders,
            program,
            &bytes,
            &inputs,
            !matches!(seen.ending, Some(Ending::Missing { .. })),
        )?;
        self.desk.begin(&handover, &output).map(|()| true)
    }
}
