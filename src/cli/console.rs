//! Standard error, and how a command ends.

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
    let theme = match (stderr().is_terminal(), std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())) {
        // The font of a classic Windows console may lack the lines of the Unicode theme.
        (true, true) if cfg!(windows) => GraphicalTheme::ascii(),
        (true, true) => GraphicalTheme::unicode(),
        _ => GraphicalTheme::none(),
    };
    // Where a console does not take escape codes, this sets its colours or leaves them out.
    anstream::stderr().write_all(error.to_text(theme).as_bytes()).ok();
    match error.kind() {
        ErrorKind::Program => Exit::Refused,
        ErrorKind::Configuration => Exit::BadConfiguration,
    }
}

/// If standard error is closed there is no one left to tell.
pub(super) fn tell(text: impl AsRef<[u8]>) {
    stderr().write_all(text.as_ref()).ok();
}
