//! Standard error, and how a command ends.

use std::env;
use std::io::{IsTerminal, Write, stderr};

use miette::GraphicalTheme;

use crate::diagnostic::{Error, ErrorKind};

/// The worst of several programs' is the whole run's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Done,
    LimitPassed,
    Refused,
    BadConfiguration,
}

pub(super) fn complain(error: &Error) -> Exit {
    // A classic Windows console may show escape codes as text, and lack the lines of the Unicode theme.
    let is_classic = cfg!(windows) && env::var_os("WT_SESSION").is_none();
    let has_colour =
        stderr().is_terminal() && !is_classic && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let text = error.to_text(if has_colour { GraphicalTheme::unicode() } else { GraphicalTheme::none() });
    // It switches escape codes on where Windows needs that.
    anstream::stderr().write_all(text.as_bytes()).ok();
    match error.kind() {
        ErrorKind::Program => Exit::Refused,
        ErrorKind::Configuration => Exit::BadConfiguration,
    }
}

/// If standard error is closed there is no one left to tell.
pub(super) fn tell(text: impl AsRef<[u8]>) {
    stderr().write_all(text.as_ref()).ok();
}
