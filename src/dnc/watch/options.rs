//! What the command line tells the watcher.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::diagnostic::Error;
use crate::dnc::Inputs;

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

/// It is asked afresh each time, so that a changed file counts from the next program.
pub(crate) trait Routes {
    /// For a program at this path in the inbox.
    fn inputs_for(&self, relative: &Path) -> Result<Inputs, Error>;

    /// Those that the flags and the routes name.
    fn files_and_folders(&self) -> Vec<PathBuf>;
}
