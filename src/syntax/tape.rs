//! A whole file: the leader and trailer around `%`, line ends, and what `;` means.

use std::ops::Range;

use super::content::Content;
use super::index::Index;
use super::scan::{is_blank, skip_blanks};
use super::word::{SEMICOLON_SWITCH, Span};
use crate::diagnostic::{Fault, Warnings};
use crate::encoding::UTF8_BOM;

/// Past this the file is plainly not a program, and more faults would only cost memory.
const MOST_FAULTS: usize = 1000;
/// Past this line no more is said of code outside the % marks.
const LAST_LINE_WARNED_OF: u32 = 4_000_000;
/// A file with `;` and no line ends is one line, so it is a block whose length is limited.
const LONGEST_BLOCK: usize = 64 << 10;

const LARGE_FILE: usize = if cfg!(fuzzing) { 256 } else { 1 << 20 };

#[derive(Clone)]
pub(super) struct TextLine {
    number: u32,
    pub text: Range<usize>,
    next: usize,
}

/// Lines end in LF, CR LF, LF CR CR, CR or a mixture: a CR ends a line only where it adjoins no LF.
pub(super) fn lines(text: &[u8]) -> impl Iterator<Item = TextLine> {
    let (mut start, mut number) = (if text.starts_with(UTF8_BOM) { UTF8_BOM.len() } else { 0 }, 0);
    let mut lone_returns_end = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let end = start + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let past_returns = |from: usize| from + text[from..].iter().take_while(|byte| **byte == b'\r').count();
        let feed = if end < lone_returns_end { lone_returns_end } else { past_returns(end) };
        let next = if text.get(feed) == Some(&b'\n') {
            // CRs before another LF are the next line's end.
            let after = past_returns(feed + 1);
            if text.get(after) == Some(&b'\n') && feed > end { feed + 1 } else { after }
        } else {
            lone_returns_end = feed;
            text.len().min(end + 1)
        };
        number += 1;
        Some(TextLine { number, text: std::mem::replace(&mut start, next)..end, next })
    })
}

/// Indexes `text`, and finds its faults. It fails at once if a limit is passed.
pub(super) fn read(text: &[u8]) -> Result<(Index, Warnings, Vec<Fault>), Fault> {
    let after_percent = |line: &TextLine| skip_blanks(&text[line.text.clone()]).strip_prefix(b"%");
    let is_code = |line: &TextLine| looks_like_code(&text[line.text.clone()]);
    let has_percent = memchr::memchr(b'%', text).is_some();
    // A lone `%` with no code after it closes a file that was never opened.
    let opening = lines(text).take_while(|_| has_percent).find(|line| after_percent(line).is_some()).filter(|first| {
        let mut later = lines(text).skip(first.number as usize).take_while(|line| after_percent(line).is_none());
        later.any(|line| is_code(&line)) || !lines(text).take(first.number as usize).any(|line| is_code(&line))
    });
    let first = opening.map_or(0, |line| line.number);
    // Each half of a large file gets a core and half of each limit. If that shows any trouble, it is read whole to say where.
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
        {
            front.index.append(back.index);
            front.warnings.absorb(back.warnings);
            return Ok((front.index, front.warnings, Vec::new()));
        }
    }
    read_part(text, first, 0..text.len(), Index::default()).map(|reader| (reader.index, reader.warnings, reader.faults))
}

/// Reads the lines that start within `part`. `first` is the line of the opening `%`.
fn read_part(text: &[u8], first: u32, part: Range<usize>, index: Index) -> Result<TapeReader<'_>, Fault> {
    let mut reader =
        TapeReader { text, index, parts: if part.len() == text.len() { 1 } else { 2 }, ..TapeReader::default() };
    let mut closed = false;
    for mut line in lines(text).take_while(|line| line.text.start < part.end) {
        let percent = skip_blanks(&text[line.text.clone()]).strip_prefix(b"%");
        if line.text.start < part.start {
            closed |= percent.is_some() && line.number > first;
        } else if line.number < first || closed {
            if looks_like_code(&text[line.text.clone()]) && line.number <= LAST_LINE_WARNED_OF {
                let message =
                    "There is G-code outside the % marks. A control does not read it, and it is left as it is.";
                reader.warnings.at(line.number, "outside-program", message);
            }
        } else if let Some(rest) = percent {
            closed = line.number != first;
            if !closed && matches!(skip_blanks(rest), [b'O' | b'o' | b':', b'0'..=b'9', ..] | [b';' | b'<', ..]) {
                line.text.start = line.text.end - rest.len();
                reader.line(&line)?;
            }
        } else if reader.faults.len() < MOST_FAULTS {
            reader.line(&line)?;
        }
    }
    Ok(reader)
}

/// Whether a line starts as a block that does something: N or none, then G or M and a digit.
fn looks_like_code(line: &[u8]) -> bool {
    let mut rest = skip_blanks(line);
    if let [b'N' | b'n', after @ ..] = rest {
        rest = skip_blanks(&after[after.iter().take_while(|byte| byte.is_ascii_digit()).count()..]);
    }
    matches!(rest, [b'G' | b'g' | b'M' | b'm', b'0'..=b'9', ..])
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
        Err(Fault::new(at..at, format!("the file passes the limit of {limit}"), help))
    }

    fn line(&mut self, line: &TextLine) -> Result<(), Fault> {
        let (text, mut at) = (&self.text[..line.text.end], line.text.start);
        let is_remark = matches!(skip_blanks(&text[at..]), [b'[', letter, ..] if letter.is_ascii_alphabetic());
        // One `;` may start a remark. Two show that this line ends its blocks with them.
        for semicolons in 0.. {
            self.check_limits(at, line)?;
            let may_be_remark = semicolons == 1;
            let is_doubtful = may_be_remark && !text[at..].contains(&b';');
            let read = self.content.parse(text, at, if is_doubtful { SEMICOLON_SWITCH } else { 0 });
            if self.content.has_nested_comment {
                let message = "A comment has brackets inside it, which some controls refuse.";
                self.warnings.at(line.number, "nested-comment", message);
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
                Err(nom::Err::Error(slip) | nom::Err::Failure(slip)) => {
                    let start = text.len() - slip.rest.len();
                    let length = slip.rest.iter().take(24).take_while(|byte| !is_blank(**byte)).count();
                    let [message, help] = *slip.mistake;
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
