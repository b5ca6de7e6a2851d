//! The one error type, and the located problems that it carries.

use std::fmt::{self, Display};
use std::ops::Range;

use miette::{Diagnostic, LabeledSpan, SourceCode};

use super::excerpt::{Excerpt, printable};

/// A file with more faults than this is not a program with slips in it; the rest are counted.
const MOST_SHOWN: usize = 20;

/// Whose fault an [`Error`] is. The command line's exit code follows from it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program was refused, or a rewrite failed verification.
    Program,
    /// An argument, a machine profile or a job file is wrong, or a file cannot be read or written.
    Configuration,
}

/// A fault at a place in a text that the finder does not own.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Fault {
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

impl Fault {
    pub fn new(span: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: help.into() }
    }
}

/// One thing that is wrong, what to do about it, and the line that it is on.
#[derive(Debug, Clone)]
struct Problem {
    message: String,
    help: String,
    excerpt: Option<Excerpt>,
}

impl Problem {
    pub fn new(message: impl AsRef<str>, help: impl AsRef<str>) -> Self {
        Self { message: printable(message.as_ref()), help: printable(help.as_ref()), excerpt: None }
    }
}

/// Why edgelife did nothing. It renders with [miette], showing each place and what to do there.
#[derive(Debug, Clone, Diagnostic)]
#[diagnostic(forward(first))]
pub struct Error {
    kind: ErrorKind,
    first: Box<Problem>,
    #[related]
    others: Vec<Problem>,
}

impl Error {
    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// With each place and what to do there. It is not wrapped, so that a path or a setting can be copied.
    #[cfg(feature = "cli")]
    pub(crate) fn to_text(&self, mut theme: miette::GraphicalTheme) -> String {
        // Its plain mark is an x, which reads as the X axis.
        theme.characters.error.clear();
        theme.styles.error = Default::default();
        let handler = miette::GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
        let shown = |problem: &Problem| {
            let mut text = String::new();
            handler.render_report(&mut text, problem).ok();
            format!("Error: {}\n", text.trim())
        };
        std::iter::once(&*self.first).chain(&self.others).map(shown).collect::<Vec<_>>().join("\n")
    }

    /// Its first fault, without the place.
    pub(crate) fn message(&self) -> &str {
        &self.first.message
    }

    /// What to do about its first fault.
    pub(crate) fn remedy(&self) -> &str {
        &self.first.help
    }

    pub(crate) fn configuration(message: impl AsRef<str>, help: impl AsRef<str>) -> Self {
        Self::unlocated(ErrorKind::Configuration, message, help)
    }

    pub(crate) fn unlocated(kind: ErrorKind, message: impl AsRef<str>, help: impl AsRef<str>) -> Self {
        Self { kind, first: Box::new(Problem::new(message, help)), others: Vec::new() }
    }

    /// Fails with all of `faults` in file order, if there are any.
    pub(crate) fn check(kind: ErrorKind, name: &str, text: &[u8], mut faults: Vec<Fault>) -> Result<(), Self> {
        faults.sort_by_key(|fault| fault.span.start);
        faults.dedup();
        let unshown = faults.len().saturating_sub(MOST_SHOWN);
        let mut faults = faults.into_iter().take(MOST_SHOWN);
        let Some(first) = faults.next() else { return Ok(()) };
        let mut error = Self::at(kind, name, text, first);
        error.others.extend(faults.map(|fault| locate(name, text, fault)));
        if unshown > 0 {
            error
                .others
                .push(Problem::new(format!("and {unshown} more"), "Correct the errors above, and run edgelife again."));
        }
        Err(error)
    }

    pub(crate) fn at(kind: ErrorKind, name: &str, text: &[u8], fault: Fault) -> Self {
        Self { kind, first: Box::new(locate(name, text, fault)), others: Vec::new() }
    }
}

fn locate(name: &str, text: &[u8], fault: Fault) -> Problem {
    Problem { excerpt: Some(Excerpt::new(name, text, fault.span)), ..Problem::new(fault.message, fault.help) }
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.excerpt {
            Some(excerpt) => write!(f, "line {}: {}", excerpt.line, self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Problem {}

impl Diagnostic for Problem {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(&self.help))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.excerpt.as_ref().map(|excerpt| excerpt as &dyn SourceCode)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = self.excerpt.as_ref()?.span.clone();
        Some(Box::new(std::iter::once(LabeledSpan::at(span, "here"))))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first.fmt(f)
    }
}

impl std::error::Error for Error {}
