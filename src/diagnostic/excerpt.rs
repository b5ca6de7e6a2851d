//! One line of a file, made safe to print, for miette to draw a pointer under.

use std::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

/// Bytes shown on each side of the place, so that a file on one line does not flood the terminal.
const REACH: usize = 100;

#[derive(Debug, Clone)]
pub(super) struct Excerpt {
    name: String,
    pub line: usize,
    text: String,
    pub span: Range<usize>,
}

impl Excerpt {
    pub fn new(name: &str, text: &[u8], span: Range<usize>) -> Self {
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let at = span.start.min(text.len());
        let from = text[..at].iter().rposition(is_break).map_or(0, |found| found + 1);
        let to = text[at..].iter().position(is_break).map_or(text.len(), |found| at + found);
        let (from, to) = (from.max(at.saturating_sub(REACH)), to.min(at + REACH));
        let end = span.end.clamp(at, to);
        let show = |part: &[u8]| printable(&String::from_utf8_lossy(part));
        let (before, place, after) = (show(&text[from..at]), show(&text[at..end]), show(&text[end..to]));
        Self {
            name: printable(name),
            line: line_at(text, at),
            span: before.len()..before.len() + place.len().max(1),
            text: format!("{before}{place}{after} "),
        }
    }
}

/// Counts line ends as the parser does: each LF, and each CR that does not adjoin one.
fn line_at(text: &[u8], at: usize) -> usize {
    let breaks = text[..at].split(|byte| !matches!(byte, b'\n' | b'\r'));
    let ends = breaks.map(|run| match run.iter().filter(|byte| **byte == b'\n').count() {
        0 => run.len(),
        feeds => feeds,
    });
    1 + ends.sum::<usize>()
}

/// Users' text with nothing left in it that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace('\t', " ").replace(char::is_control, "?")
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let found = self.text.read_span(span, before, after)?;
        let (name, line, column) = (self.name.clone(), self.line - 1, found.column());
        Ok(Box::new(MietteSpanContents::new_named(name, found.data(), *found.span(), line, column, found.line_count())))
    }
}
