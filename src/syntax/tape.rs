//! A whole file: the leader and trailer around `%`, line ends, and what `;` means.

use std::ops::Range;

use super::block::BlockReader;
use super::document::{Block, Document, SEMICOLON_SWITCH, Span};
use super::scan::{is_blank, skip_blanks};

use crate::diagnostic::Fault;
use crate::encoding::UTF8_BOM;

/// Past this the file is plainly not a program, and more faults would only cost memory.
const MOST_FAULTS: usize = 1000;
/// Any file is parsed or refused within 2 GB of memory.
const MOST_BLOCKS: usize = 4_000_000;
const MOST_WORDS: usize = 16_000_000;
const MOST_MACRO_BYTES: usize = 8 << 20;
/// A file with `;` and no line ends is one line, so it is a block whose length is limited.
const LONGEST_BLOCK: usize = 64 << 10;

#[derive(Clone)]
pub(super) struct Line {
    number: u32,
    pub text: Range<usize>,
    next: usize,
}

/// Lines end in LF, CR LF, LF CR CR, CR or a mixture: a CR ends a line only where it adjoins no LF.
pub(super) fn lines(text: &[u8]) -> impl Iterator<Item = Line> {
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
        Some(Line { number, text: std::mem::replace(&mut start, next)..end, next })
    })
}

/// Fills `document` from `text`, and returns the faults. It fails at once if a limit is passed.
pub(super) fn read(text: &[u8], document: &mut Document) -> Result<Vec<Fault>, Fault> {
    let after_percent = |line: &Line| skip_blanks(&text[line.text.clone()]).strip_prefix(b"%");
    let is_code = |line: &Line| looks_like_code(&text[line.text.clone()]);
    let has_percent = memchr::memchr(b'%', text).is_some();
    // A lone `%` with no code after it closes a file that was never opened.
    let opening = lines(text).take_while(|_| has_percent).find(|line| after_percent(line).is_some()).filter(|first| {
        let mut later = lines(text).skip(first.number as usize).take_while(|line| after_percent(line).is_none());
        later.any(|line| is_code(&line)) || !lines(text).take(first.number as usize).any(|line| is_code(&line))
    });
    let mut reader = TapeReader { text, document, faults: Vec::new(), macro_bytes: 0 };
    let first = opening.map_or(0, |line| line.number);
    let mut closed = false;
    for mut line in lines(text) {
        let percent = after_percent(&line);
        if line.number < first || closed {
            if is_code(&line) && line.number as usize <= MOST_BLOCKS {
                let message =
                    "There is G-code outside the % marks. A control does not read it, and it is left as it is.";
                reader.document.warnings.at(line.number, "outside-program", message);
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
    Ok(reader.faults)
}

/// Whether a line starts as a block that does something: N or none, then G, M or T and a digit.
fn looks_like_code(line: &[u8]) -> bool {
    let mut rest = skip_blanks(line);
    if let [b'N' | b'n', after @ ..] = rest {
        rest = skip_blanks(&after[after.iter().take_while(|byte| byte.is_ascii_digit()).count()..]);
    }
    matches!(rest, [b'G' | b'g' | b'M' | b'm', b'0'..=b'9', ..])
}

struct TapeReader<'a> {
    text: &'a [u8],
    document: &'a mut Document,
    faults: Vec<Fault>,
    macro_bytes: usize,
}

impl TapeReader<'_> {
    /// `at` is where the next block starts.
    fn check_limits(&self, at: usize, line: &Line) -> Result<(), Fault> {
        let (document, rest) = (&self.document, &self.text[at..line.text.end]);
        let limit = match () {
            _ if rest.len() > LONGEST_BLOCK && !rest[..LONGEST_BLOCK].contains(&b';') => {
                format!("{} KiB for a line", LONGEST_BLOCK >> 10)
            }
            _ if document.blocks.len().max(document.comments.len()) >= MOST_BLOCKS => {
                format!("{MOST_BLOCKS} blocks or comments")
            }
            _ if document.words.len() >= MOST_WORDS => format!("{MOST_WORDS} words"),
            _ if self.macro_bytes > MOST_MACRO_BYTES => format!("{} MiB of macro blocks", MOST_MACRO_BYTES >> 20),
            _ => return Ok(()),
        };
        Err(Fault::new(
            at..at,
            format!("the file passes the limit of {limit}"),
            "Check that it is a program. If it is, split it by operation.",
        ))
    }

    fn line(&mut self, line: &Line) -> Result<(), Fault> {
        let mut at = line.text.start;
        self.check_limits(at, line)?;
        if matches!(skip_blanks(&self.text[line.text.clone()]), [b'[', letter, ..] if letter.is_ascii_alphabetic()) {
            self.document.remarks.push(Span::new(at, line.text.end));
            self.block(line, at..at, false).ok();
            return Ok(());
        }
        let mut ends_blocks = false;
        loop {
            let rest = &self.text[at..line.text.end];
            let may_be_remark = at > line.text.start && !ends_blocks;
            let doubtful = may_be_remark && !rest.contains(&b';');
            let before = (self.document.words.len(), self.document.comments.len());
            let read = self.block(line, at..line.text.end, doubtful);
            if may_be_remark && (read.is_err() || (doubtful && before.0 == self.document.words.len())) {
                self.document.words.truncate(before.0);
                self.document.comments.truncate(before.1);
                self.document.blocks.pop();
                self.document.remarks.push(Span::new(at, line.text.end));
                break;
            }
            match read {
                Ok(end) if !skip_blanks(self.text[end..line.text.end].get(1..).unwrap_or_default()).is_empty() => {
                    ends_blocks = at > line.text.start;
                    at = end + 1;
                    self.end_block_at(at);
                    self.check_limits(at, line)?;
                }
                Ok(_) => break,
                Err(fault) => {
                    self.faults.push(fault);
                    break;
                }
            }
        }
        self.end_block_at(line.next);
        Ok(())
    }

    fn end_block_at(&mut self, next: usize) {
        if let Some(block) = self.document.blocks.last_mut() {
            block.next = next as u32;
        }
    }

    /// Appends one block, whole or up to its fault, and gives the offset of the `;` or line end after it.
    fn block(&mut self, line: &Line, span: Range<usize>, doubtful: bool) -> Result<usize, Fault> {
        let (first_word, expressions) = (self.document.words.len() as u32, self.document.expressions.len());
        let mut reader = BlockReader {
            document: self.document,
            line: line.number,
            line_end: span.end,
            skip: if doubtful { SEMICOLON_SWITCH } else { 0 },
            statement: None,
            content_end: span.start,
        };
        let read = reader.block(&self.text[span.clone()]);
        let (content, statement) = (Span::new(span.start, reader.content_end), reader.statement);
        if statement.is_some() || self.document.expressions.len() > expressions {
            self.macro_bytes += content.range().len();
        }
        let words = first_word..self.document.words.len() as u32;
        self.document.blocks.push(Block {
            line: line.number,
            content,
            next: line.next as u32,
            words,
            statement,
            doubtful,
        });
        match read {
            Ok((rest, ())) => Ok(span.end - rest.len()),
            Err(nom::Err::Error(slip) | nom::Err::Failure(slip)) => {
                let start = span.end - slip.rest.len();
                let length = slip.rest.iter().take(24).take_while(|byte| !is_blank(**byte)).count();
                let (message, help) = slip.reason.explain();
                Err(Fault::new(start..start + length, message, help))
            }
            Err(nom::Err::Incomplete(_)) => Ok(span.end),
        }
    }
}
