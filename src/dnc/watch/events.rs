//! What wakes the watcher: a change in the inbox, or a signal to stop.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::home;
use crate::diagnostic::Error;
use crate::dnc::places::identity;

/// Events come in bursts. This long is left for the rest of one.
pub(super) const BURST: Duration = Duration::from_millis(50);

/// Files that the system says are open for writing.
#[derive(Clone, Default)]
struct OpenFiles(Arc<Mutex<BTreeSet<PathBuf>>>);

pub(super) struct Events {
    is_stopping: Arc<AtomicBool>,
    open: OpenFiles,
    /// It has room for one wake-up, so that events cannot pile up while a program is rewritten.
    changes: Receiver<()>,
    notifier: Option<RecommendedWatcher>,
}

impl OpenFiles {
    fn paths(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives whether the event is a reason to scan.
    fn note(&self, Event { kind, paths, .. }: Event) -> bool {
        let is_own = |path: &PathBuf| path.iter().any(|part| part == home::NAME);
        if !paths.is_empty() && paths.iter().all(is_own) {
            return false;
        }
        match kind {
            // Only Linux also says when the file is closed.
            EventKind::Modify(ModifyKind::Data(_)) if cfg!(target_os = "linux") => self.paths().extend(paths),
            EventKind::Access(AccessKind::Close(AccessMode::Write))
            | EventKind::Remove(_)
            | EventKind::Modify(ModifyKind::Name(_)) => self.paths().retain(|path| !paths.contains(path)),
            // The scans' own reading.
            EventKind::Access(_) => return false,
            _ => {}
        }
        true
    }
}

impl Events {
    /// Without an `inbox`, only the scans find changes. A hang-up is not caught, so that `nohup` can ignore it.
    pub fn start(inbox: Option<&Path>) -> Result<Self, Error> {
        let is_stopping = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, is_stopping.clone()).map_err(|error| {
                Error::configuration(format!("cannot catch signals: {error}"), "Run the watcher as a separate process.")
            })?;
        }
        let (open, (wake, changes)) = (OpenFiles::default(), mpsc::sync_channel(1));
        let seen_open = open.clone();
        let on_event = move |event: notify::Result<Event>| {
            if event.is_ok_and(|event| seen_open.note(event)) {
                wake.try_send(()).ok();
            }
        };
        let notifier = inbox.and_then(|inbox| {
            let mut notifier = notify::recommended_watcher(on_event).ok()?;
            // A subfolder that it may not read leaves the others watched.
            notifier.watch(&identity(inbox), RecursiveMode::Recursive).ok();
            Some(notifier)
        });
        Ok(Self { is_stopping, open, changes, notifier })
    }

    pub fn is_stopping(&self) -> bool {
        self.is_stopping.load(Ordering::Relaxed)
    }

    /// Gives whether the inbox has changed within `longest`.
    pub fn wait(&self, longest: Duration) -> bool {
        if self.notifier.is_none() {
            thread::sleep(longest);
            return false;
        }
        let has_changed = self.changes.recv_timeout(longest).is_ok();
        if has_changed {
            thread::sleep(BURST);
            self.changes.try_recv().ok();
        }
        has_changed
    }

    pub fn is_open(&self, path: &Path) -> bool {
        let open = self.open.paths();
        !open.is_empty() && open.contains(&identity(path))
    }

    /// The system drops events when too many come at once.
    pub fn forget_missing_files(&self) {
        self.open.paths().retain(|path| path.exists());
    }
}
