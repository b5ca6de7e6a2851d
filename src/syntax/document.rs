//! A parsed file: its text, and flat lists of what stands where in it.

use std::borrow::Cow;
use std::ops::Range;

use super::expression::Expression;
use super::{foreign, tape};
use crate::diagnostic::{Error, ErrorKind, Fault, Warnings};
use crate::encoding::Encoding;

pub(crate) const MOST_BYTES: usize = 512 << 20;

/// Block-skip switches are bits 1 to 9. This one marks text after `;` that may be a block or a remark.
pub(crate) const SEMICOLON_SWITCH: u16 = 1;

/// A range of bytes in a document's text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A word's rank in its document. Adding or removing comments does not change it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WordId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Value {
    Number {
        value: f64,
        point: bool,
    },
    /// An index into [`Document::expressions`].
    Expression(u32),
    /// `<NAME>`; the word's letter is `<`.
    Name,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Word {
    /// Upper case. A `:` program number reads as `O`.
    pub letter: u8,
    /// `,C` `,R` `,A`
    pub comma: bool,
    /// The switches that make the control pass over this word.
    pub skip: u16,
    pub start: u32,
    /// The number without its sign, the expression, or the name without its brackets.
    pub digits: Span,
    pub value: Value,
}

impl Word {
    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.digits.end }
    }

    pub fn number(&self) -> Option<f64> {
        match self.value {
            Value::Number { value, .. } => Some(value),
            _ => None,
        }
    }

    pub fn has_point(&self) -> bool {
        matches!(self.value, Value::Number { point: true, .. })
    }

    pub fn is_feed_or_speed(&self) -> bool {
        matches!(self.letter, b'F' | b'S') && !self.comma
    }
}

/// One step of Macro B.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Action {
    Assign { variable: Expression, value: Expression },
    Goto(Expression),
    Do(u8),
    End(u8),
}

/// The Macro B of one block. `IF` and `WHILE` are the guard of what follows them.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Statement {
    pub skip: u16,
    pub guard: Option<Expression>,
    pub actions: Vec<Action>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Block {
    pub line: u32,
    /// From the block's first byte to the end of its last word or comment.
    pub content: Span,
    /// Where the next block starts: past trailing blanks, `;`, a remark and the line end.
    pub next: u32,
    pub words: Range<u32>,
    pub statement: Option<Box<Statement>>,
    /// Whether this is text after `;` that may be only a remark.
    pub doubtful: bool,
}

/// Replaces a span of text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: Vec<u8>,
}

#[derive(Debug, Clone)]
pub(crate) struct Document {
    pub name: String,
    pub text: Vec<u8>,
    pub encoding: Encoding,
    pub blocks: Vec<Block>,
    pub words: Vec<Word>,
    pub expressions: Vec<Expression>,
    /// With their brackets.
    pub comments: Vec<Span>,
    /// Lines that are no blocks, such as `[BILLET X42 Z82`, and remarks after `;`.
    pub remarks: Vec<Span>,
    pub warnings: Warnings,
}

impl Document {
    /// Parses a file as it was saved. The error holds every fault found.
    pub fn parse<'b>(name: &str, bytes: impl Into<Cow<'b, [u8]>>) -> Result<Self, Error> {
        let (document, faults) = Self::parse_past_faults(name, bytes)?;
        document.check(faults)?;
        Ok(document)
    }

    /// As `parse`, but a block with a fault ends there and the caller gets the faults, to add its own.
    pub fn parse_past_faults<'b>(name: &str, bytes: impl Into<Cow<'b, [u8]>>) -> Result<(Self, Vec<Fault>), Error> {
        let bytes = bytes.into();
        Self::check_size(name, bytes.len() as u64)?;
        let (encoding, text) = Encoding::decode(ErrorKind::Program, name, bytes)?;
        let mut document = Self {
            name: name.to_owned(),
            text: Vec::new(),
            encoding,
            blocks: Vec::new(),
            words: Vec::new(),
            expressions: Vec::new(),
            comments: Vec::new(),
            remarks: Vec::new(),
            warnings: Warnings::default(),
        };
        let read = tape::read(&text, &mut document);
        document.text = text;
        let faults = read.map_err(|fault| document.error(fault))?;
        if let Some(fault) = foreign::recognise(&document.text, !faults.is_empty()) {
            return Err(document.error(fault));
        }
        if encoding != Encoding::Bytes {
            let message =
                "The file is UTF-16, which a control will not take. Save it as plain ASCII before sending it.";
            document.warnings.general("utf-16", message);
        }
        Ok((document, faults))
    }

    pub fn check_size(name: &str, bytes: u64) -> Result<(), Error> {
        let message = || format!("{name} is larger than the limit of {} MiB for a file", MOST_BYTES >> 20);
        if bytes > MOST_BYTES as u64 {
            Err(Error::unlocated(ErrorKind::Program, message(), "Split it by operation."))
        } else {
            Ok(())
        }
    }

    /// The file's bytes, in its own encoding.
    pub fn into_bytes(self) -> Vec<u8> {
        self.encoding.encode(self.text)
    }

    pub fn check(&self, faults: Vec<Fault>) -> Result<(), Error> {
        Error::check(ErrorKind::Program, &self.name, &self.text, faults)
    }

    pub fn error(&self, fault: Fault) -> Error {
        Error::at(ErrorKind::Program, &self.name, &self.text, fault)
    }

    /// The file's bytes with `edits` made, in its own encoding. Edits must not overlap.
    pub fn write(&self, mut edits: Vec<Edit>) -> Vec<u8> {
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        let mut out = Vec::with_capacity(self.text.len() + edits.iter().map(|edit| edit.text.len()).sum::<usize>());
        let mut copied = 0;
        for edit in &edits {
            out.extend_from_slice(&self.text[copied..edit.span.start as usize]);
            out.extend_from_slice(&edit.text);
            copied = edit.span.end as usize;
        }
        out.extend_from_slice(&self.text[copied..]);
        self.encoding.encode(out)
    }

    pub fn word(&self, id: WordId) -> &Word {
        &self.words[id.0 as usize]
    }

    pub fn words_of(&self, block: &Block) -> impl Iterator<Item = (WordId, &Word)> {
        block.words.clone().map(|id| (WordId(id), &self.words[id as usize]))
    }

    /// Every F and S word, in file order.
    pub fn feeds_and_speeds(&self) -> impl Iterator<Item = (WordId, &Word)> {
        (0..).map(WordId).zip(&self.words).filter(|(_, word)| word.is_feed_or_speed())
    }

    /// The index of the block that a byte of the program lies in.
    pub fn block_at(&self, offset: u32) -> usize {
        self.blocks.partition_point(|block| block.content.start <= offset).saturating_sub(1)
    }

    pub fn block_of(&self, id: WordId) -> &Block {
        &self.blocks[self.block_at(self.word(id).start)]
    }

    /// A block's characters, its `;` and remark included and its line end not.
    pub fn length_of(&self, block: &Block) -> usize {
        let text = self.slice(Span { start: block.content.start, end: block.next });
        text.iter().filter(|byte| !b"\r\n".contains(byte)).count()
    }

    pub fn comments_of(&self, block: &Block) -> &[Span] {
        let before = |offset: u32| self.comments.partition_point(|comment| comment.start < offset);
        &self.comments[before(block.content.start)..before(block.content.end)]
    }

    pub fn slice(&self, span: Span) -> &[u8] {
        &self.text[span.range()]
    }

    pub fn show(&self, span: Span) -> String {
        String::from_utf8_lossy(self.slice(span)).into_owned()
    }

    /// The `O` word or `<NAME>` with which a block starts a program.
    pub fn program_word(&self, block: &Block) -> Option<&Word> {
        let (_, first) = self.words_of(block).next()?;
        (matches!(first.letter, b'O' | b'<') && first.skip == 0).then_some(first)
    }
}
