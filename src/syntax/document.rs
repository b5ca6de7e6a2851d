//! A file: its text, and an index by which any block or word is parsed again when it is asked for.

use std::borrow::Cow;
use std::ops::Range;

use super::content::{Content, Statement};
use super::index::{Block, Index};
use super::line_numbers::LineNumbers;
use super::plain::plain_word;
use super::tape::Tape;
use super::word::{SEMICOLON_SWITCH, Span, Word, WordId};
use super::{causes, damage, foreign, tape};
use crate::diagnostic::{Error, ErrorKind, Fault, Warnings};
use crate::encoding::Encoding;

pub(crate) const MOST_BYTES: usize = 512 << 20;

#[derive(Debug, Clone)]
pub(crate) struct Document {
    pub name: String,
    pub text: Vec<u8>,
    pub encoding: Encoding,
    pub warnings: Warnings,
    /// It has an opening `%`, and its last line is a closing one.
    pub is_opened: bool,
    pub is_closed: bool,
    index: Index,
    /// Those of the original program, once `renumber` has given others.
    original_lines: Option<LineNumbers>,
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
        let refuse = |fault: Fault| Error::at(ErrorKind::Program, name, &text, fault);
        let Tape { index, mut warnings, faults, opening, is_closed } = tape::read(&text).map_err(refuse)?;
        let one_cause = foreign::recognise(&text, &faults)
            .or_else(|| causes::header(&text, opening, &faults))
            .or_else(|| causes::no_program(index.block_count(), &faults))
            .or_else(|| damage::find(&text));
        if let Some(fault) = one_cause {
            return Err(refuse(fault));
        }
        if encoding != Encoding::Bytes {
            let message =
                "The file is UTF-16, which a control does not accept. Save it as plain ASCII before you send it.";
            warnings.general("utf-16", message);
        }
        let is_opened = opening.is_some();
        let (name, original_lines) = (name.to_owned(), None);
        Ok((Self { name, text, encoding, warnings, is_opened, is_closed, index, original_lines }, faults))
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

    pub fn check(&self, mut faults: Vec<Fault>) -> Result<(), Error> {
        causes::fold(&mut faults);
        Error::check(ErrorKind::Program, &self.name, &self.text, faults)
    }

    pub fn error(&self, fault: Fault) -> Error {
        Error::at(ErrorKind::Program, &self.name, &self.text, fault)
    }

    pub fn slice(&self, span: Span) -> &[u8] {
        &self.text[span.range()]
    }

    pub fn show(&self, span: Span) -> String {
        String::from_utf8_lossy(self.slice(span)).into_owned()
    }
}

/// What the index knows, with no parsing.
impl Document {
    pub fn block_count(&self) -> usize {
        self.index.block_count()
    }

    #[inline]
    pub fn block(&self, at: usize) -> Block {
        self.index.block(at)
    }

    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = Block> + ExactSizeIterator + Clone {
        self.blocks_in(0..self.block_count())
    }

    pub fn blocks_in(
        &self,
        blocks: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Block> + ExactSizeIterator + Clone {
        blocks.map(|at| self.block(at))
    }

    /// The place of the block that a byte of the program lies in.
    pub fn block_at(&self, offset: u32) -> usize {
        self.index.block_at(offset)
    }

    pub fn block_of(&self, id: WordId) -> Block {
        self.block(self.index.words[id.0 as usize].block as usize)
    }

    #[inline]
    pub fn line(&self, block: usize) -> u32 {
        self.index.lines.of(block)
    }

    /// Its line in the original program, which has no comment lines or blocks that a rewrite has added.
    pub fn original_line(&self, block: usize) -> u32 {
        self.original_lines.as_ref().unwrap_or(&self.index.lines).of(block)
    }

    /// The first block on this line or a later one.
    #[cfg(feature = "cli")]
    pub fn first_block_from(&self, line: u32) -> Option<usize> {
        let block = super::first_where(self.block_count(), |block| self.line(block) >= line);
        (block < self.block_count()).then_some(block)
    }

    pub fn line_of(&self, id: WordId) -> u32 {
        self.line(self.index.words[id.0 as usize].block as usize)
    }

    /// Gives each block another line number, so that messages can count the lines of another file.
    pub fn renumber(&mut self, shown: LineNumbers, original: LineNumbers) {
        self.index.lines = shown;
        self.original_lines = Some(original);
    }

    /// How many F and S words it has. Every [`WordId`] is below this.
    pub fn word_count(&self) -> usize {
        self.index.words.len()
    }

    /// F or S.
    pub fn letter(&self, id: WordId) -> u8 {
        self.text[self.index.words[id.0 as usize].start as usize].to_ascii_uppercase()
    }

    /// Each G and M code that is written as a number, with its blocks in order.
    pub fn codes(&self) -> impl Iterator<Item = (u8, f64, &[u32])> {
        self.index.codes.iter().map(|((letter, bits), blocks)| (*letter, f64::from_bits(*bits), blocks.as_slice()))
    }

    /// With their brackets.
    pub fn comments(&self) -> &[Span] {
        &self.index.comments
    }

    /// Lines that are no blocks, such as `[BILLET X42 Z82`, and remarks after `;`.
    pub fn remarks(&self) -> &[Span] {
        &self.index.remarks
    }

    /// Those of `blocks` that have a comment.
    pub fn commented_blocks(&self, blocks: Range<usize>) -> impl Iterator<Item = Block> {
        blocks.filter(|at| self.index.has_comment(*at)).map(|at| self.block(at))
    }

    pub fn comments_of(&self, block: Block) -> &[Span] {
        if !block.has_comment() {
            return &[];
        }
        let before = |offset: u32| self.comments().partition_point(|comment| comment.start < offset);
        &self.comments()[before(block.span.start)..before(block.span.end)]
    }

    pub fn statement(&self, block: Block) -> Option<&Statement> {
        self.index.macro_content(block)?.statement.as_deref()
    }

    /// The first line on which a macro value places the tool, or chooses which blocks run.
    pub fn first_variable_path(&self) -> Option<u32> {
        let steers = |content: &&Content| {
            let is_place = |word: &Word| b"XYZUVWIJKRL".contains(&word.letter) && word.number().is_none();
            let is_branch = |statement: &Statement| statement.guard.is_some() && !statement.only_assigns();
            content.words.iter().any(is_place) || content.statement.as_deref().is_some_and(is_branch)
        };
        Some(self.line(self.block_at(self.index.macros.iter().find(steers)?.span.start)))
    }

    /// A block's characters, its `;` and remark included and its line end not.
    pub fn length_of(&self, block: Block) -> usize {
        self.end_of_line(block) - block.span.start as usize
    }

    #[inline]
    fn end_of_line(&self, block: Block) -> usize {
        let line_end = self.slice(block.span).iter().rev().take_while(|byte| matches!(byte, b'\r' | b'\n'));
        block.span.end as usize - line_end.count()
    }
}

/// What is parsed on demand.
impl Document {
    /// The block's content, for which `buffer` may be used. One with a fault ends there.
    #[inline]
    pub fn read<'a>(&'a self, block: Block, buffer: &'a mut Content) -> &'a Content {
        if let Some(content) = self.index.macro_content(block) {
            return content;
        }
        let skip = if block.is_doubtful() { SEMICOLON_SWITCH } else { 0 };
        _ = buffer.parse(&self.text[..self.end_of_line(block)], block.span.start as usize, skip);
        buffer
    }

    /// As `read`, for a block here and there.
    pub fn content(&self, block: Block) -> Content {
        self.read(block, &mut Content::default()).clone()
    }

    /// Whether a fault keeps some of the block from being read.
    pub fn is_broken(&self, block: Block) -> bool {
        Content::default().parse(&self.text[..self.end_of_line(block)], block.span.start as usize, 0).is_err()
    }

    /// An F or S word.
    pub fn word(&self, id: WordId) -> Word {
        let (block, start) = (self.block_of(id), self.index.words[id.0 as usize].start);
        match plain_word(&self.text, start as usize, 0) {
            Some((word, _)) if !block.has_skip() => word,
            _ => self.content(block).words.into_iter().find(|word| word.start == start).expect("it was indexed"),
        }
    }

    /// Every F and S word, in file order.
    pub fn feeds_and_speeds(&self) -> impl Iterator<Item = (WordId, Word)> {
        (0..self.word_count() as u32).map(|id| (WordId(id), self.word(WordId(id))))
    }

    /// The `O` word or `<NAME>` with which a block starts a program.
    #[inline]
    pub fn program_word(&self, block: Block) -> Option<Word> {
        if !block.may_start_program() {
            return None;
        }
        self.content(block)
            .words
            .first()
            .copied()
            .filter(|first| matches!(first.letter, b'O' | b'<') && first.skip == 0)
    }
}
