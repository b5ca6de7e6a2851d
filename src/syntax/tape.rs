//! A whole file: the leader and trailer around `%`, its faults, and what `;` means.

use std::ops::Range;

use super::content::Content;
use super::index::Index;
use super::lines::{TextLine, lines};
use super::scan::{is_blank, skip_blanks};
use super::word::{SEMICOLON_SWITCH, Span};
use super::{causes, marks};
use crate::diagnostic::{Fault, Warnings};

/// Past this the file is plainly not a program, and more faults would only cost memory. The rest of it is not read.
pub(crate) const MOST_FAULTS: usize = 1000;
/// Past this line no more is said of code outside the % marks.
const LAST_LINE_WARNED_OF: u32 = 4_000_000;
/// A file with `;` and no line ends is one line, so it is a block whose length is limited.
const LONGEST_BLOCK: usize = 64 << 10;

const LARGE_FILE: usize = if cfg!(fuzzing) { 256 } else { 1 << 20 };

/// A file as one scan shows it.
pub(super) struct Tape {
    pub index: Index,
    pub warnings: Warnings,
    pub faults: Vec<Fault>,
    /// The line of the opening `%`.
    pub opening: Option<u32>,
    /// Its last line is a closing `%`.
    pub is_closed: bool,
}

/// Indexes `text`, and finds its faults. It fails at once if a limit is passed.
pub(super) fn read(text: &[u8]) -> Result<Tape, Fault> {
    let opening = marks::opening(text);
    let TapeReader { index, warnings, faults, closed_at, .. } = read_all(text, opening.unwrap_or(0))?;
    Ok(Tape { index, warnings, faults, opening, is_closed: marks::ends_closed(text, closed_at) })
}

/// Each half of a large file gets a core and half of each limit. If that shows any trouble, it is read whole to say where.
fn read_all(text: &[u8], first: u32) -> Result<TapeReader<'_>, Fault> {
    let middle = text.len() / 2;
    if text.len() >= LARGE_FILE {
        let (front, back) = (Index::with_room_for(text), Index::with_room_for(&text[middle..]));
        let halves = rayon::join(
            || read_part(text, first, 0..middle, front),
            || read_part(text, first, middle..text.len(), back),
        );
        if let (Ok(mut front), Ok(back)) = halves
            && front.faults.is_empty()
            && back.faults.is_empty()
            && front.closed_at.is_none()
        {
            front.index.append(back.index);
            front.warnings.absorb(back.warnings);
            return Ok(TapeReader { closed_at: back.closed_at, ..front });
        }
    }
    read_part(text, first, 0..text.len(), Index::default())
}

/// Reads the lines that start within `part`. `first` is the line of the opening `%`.
fn read_part(text: &[u8], first: u32, part: Range<usize>, index: Index) -> Result<TapeReader<'_>, Fault> {
    let mut reader =
        TapeReader { text, index, parts: if part.len() == text.len() { 1 } else { 2 }, ..TapeReader::default() };
    let mut closed = false;
    for mut line in lines(text).take_while(|line| line.text.start < part.end) {
        let percent = marks::after_percent(&text[line.text.clone()]);
        if line.text.start < part.start {
            closed |= percent.is_some() && line.number > first;
        } else if line.number < first || closed {
            if marks::looks_like_code(&text[line.text.clone()]) && line.number <= LAST_LINE_WARNED_OF {
                let message =
                    "There is G-code outside the % marks. A control does not read it, and edgelife does not change it.";
                reader.warnings.at(line.number, "outside-program", message);
            }
        } else if let Some(rest) = percent {
            closed = line.number != first;
            if !closed && matches!(skip_blanks(rest), [b'O' | b'o' | b':', b'0'..=b'9', ..] | [b';' | b'<', ..]) {
                line.text.start = line.text.end - rest.len();
                reader.line(&line)?;
                closed = reader.closed_at.is_some();
            }
        } else if line.number != first && reader.faults.len() < MOST_FAULTS {
            reader.line(&line)?;
            closed = reader.closed_at.is_some();
        }
    }
    Ok(reader)
}

#[derive(Default)]
struct TapeReader<'a> {
    text: &'a [u8],
    /// How many readers share the file.
    parts: usize,
    content: Content,
    index: Index,
    warnings: Warnings,
    faults: Vec<Fault>,
    /// The place of a closing `%` that follows words.
    closed_at: Option<usize>,
}

impl TapeReader<'_> {
    /// `at` is where the next block starts.
    fn check_limits(&self, at: usize, line: &TextLine) -> Result<(), Fault> {
        let rest = &self.text[at..line.text.end];
        let is_too_long = rest.len() > LONGEST_BLOCK && !rest[..LONGEST_BLOCK].contains(&b';');
        let passed = if is_too_long {
            Some(format!("{} KiB for a line", LONGEST_BLOCK >> 10))
        } else {
            self.index.passed_limit(self.parts)
        };
        let Some(limit) = passed else { return Ok(()) };
        let help = "Check that it is a program. If it is, split it by operation.";
        Err(Fault::new(at..at, format!("the file exceeds the limit of {limit}"), help))
    }

    fn line(&mut self, line: &TextLine) -> Result<(), Fault> {
        let (text, mut at) = (&self.text[..line.text.end], line.text.start);
        let (whole, later) = (skip_blanks(&text[at..]), &self.text[line.next..]);
        let is_remark = matches!(whole, [b'[', letter, ..] if letter.is_ascii_alphabetic());
        // One `;` may start a remark. Two show that this line ends its blocks with them.
        for semicolons in 0.. {
            self.check_limits(at, line)?;
            let may_be_remark = semicolons == 1;
            let is_doubtful = may_be_remark && !text[at..].contains(&b';');
            let read = self.content.parse(text, at, if is_doubtful { SEMICOLON_SWITCH } else { 0 });
            if self.content.has_nested_comment {
                let message =
                    "A comment has brackets inside it, which some controls refuse. Remove the inner brackets.";
                self.warnings.at(line.number, "nested-comment", message);
            }
            if let Err(nom::Err::Failure(slip)) = &read
                && marks::closes_after_words(slip.rest, later)
            {
                self.closed_at = Some(text.len() - slip.rest.len());
                self.index.add(&self.content, line.number, is_doubtful);
                break;
            }
            if may_be_remark && (read.is_err() || is_doubtful && self.content.words.is_empty()) {
                self.index.remarks.push(Span::new(at, text.len()));
                break;
            }
            self.index.add(&self.content, line.number, is_doubtful);
            match read {
                Ok(([_, after @ ..], ())) if !skip_blanks(after).is_empty() => {
                    at = text.len() - after.len();
                    continue;
                }
                _ if is_remark => self.index.remarks.push(Span::new(at, text.len())),
                Err(_) if marks::names_a_folder(whole, later) => {}
                Err(nom::Err::Error(slip) | nom::Err::Failure(slip)) => {
                    let start = text.len() - slip.rest.len();
                    let length = slip.rest.iter().take(24).take_while(|byte| !is_blank(**byte)).count();
                    let [message, help] = *causes::explain(&text[at..], slip.rest, slip.mistake);
                    self.faults.push(Fault::new(start..start + length, message, help));
                }
                _ => {}
            }
            break;
        }
        self.index.end = line.next as u32;
        Ok(())
    }
}
