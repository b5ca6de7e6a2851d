//! What is kept of a file beside its text: 12 bytes for each block, and lists of the few things that are looked for.

use std::collections::BTreeMap;

use super::content::Content;
use super::line_numbers::LineNumbers;
use super::word::{Span, WordId, letter_bits};
use crate::memory;

/// With these, any file is indexed or refused within 2 GB of memory.
const MOST_BLOCKS: usize = 16_000_000;
const MOST_WORDS: usize = 32_000_000;
const MOST_CODES: usize = 100_000;
const MOST_MACRO_BYTES: usize = 8 << 20;

// The bits of a block's mask above those of its letters.
const NAME: u32 = 1 << 26;
const STATEMENT: u32 = 1 << 27;
const EXPRESSION: u32 = 1 << 28;
const COMMENT: u32 = 1 << 29;
const SKIP: u32 = 1 << 30;
const DOUBTFUL: u32 = 1 << 31;
const WORDS: u32 = 2 * NAME - 1;

/// Where a block stands, and what kinds of things it holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Block {
    /// Its place among the blocks.
    pub at: usize,
    /// Up to the next block: with trailing blanks, `;`, a remark and the line end.
    pub span: Span,
    /// How many F and S words stand before its start, and before its end.
    pub words_before: u32,
    pub words_up_to_end: u32,
    mask: u32,
}

impl Block {
    /// Its F and S words.
    pub fn word_ids(self) -> impl DoubleEndedIterator<Item = WordId> + Clone {
        (self.words_before..self.words_up_to_end).map(WordId)
    }

    /// `letters` are capitals.
    #[inline]
    pub fn has_any(self, letters: &[u8]) -> bool {
        self.mask & letter_bits(letters) != 0
    }

    /// Whether each of its words, if it has any, has one of `letters`.
    #[inline]
    pub fn has_only(self, letters: &[u8]) -> bool {
        self.mask & WORDS & !letter_bits(letters) == 0
    }

    pub fn has_words(self) -> bool {
        self.mask & WORDS != 0
    }

    pub fn has_statement(self) -> bool {
        self.mask & STATEMENT != 0
    }

    /// Whether it has anything for a control to carry out.
    pub fn has_code(self) -> bool {
        self.mask & (WORDS | STATEMENT) != 0
    }

    pub fn has_comment(self) -> bool {
        self.mask & COMMENT != 0
    }

    /// Whether a switch can make the control pass over any of its words.
    pub fn has_skip(self) -> bool {
        self.mask & SKIP != 0
    }

    /// Whether this is text after `;` that may be only a remark.
    pub fn is_doubtful(self) -> bool {
        self.mask & DOUBTFUL != 0
    }

    pub(super) fn may_start_program(self) -> bool {
        self.mask & (NAME | letter_bits(b"O")) != 0
    }
}

#[derive(Debug, Clone, Copy)]
struct Entry {
    start: u32,
    words_before: u32,
    mask: u32,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct WordPlace {
    pub start: u32,
    pub block: u32,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Index {
    entries: Vec<Entry>,
    /// Where the last block ends.
    pub end: u32,
    pub lines: LineNumbers,
    /// The F and S words.
    pub words: Vec<WordPlace>,
    /// The blocks of each G and M code, by its letter and the bits of its number.
    pub codes: BTreeMap<(u8, u64), Vec<u32>>,
    code_words: usize,
    pub comments: Vec<Span>,
    pub remarks: Vec<Span>,
    /// The blocks with Macro B, which is slow to parse and often run in a loop.
    pub macros: Vec<Content>,
    macro_bytes: usize,
}

impl Index {
    pub fn with_room_for(text: &[u8]) -> Self {
        let room = (text.len() / 8).min(MOST_BLOCKS);
        Self { entries: memory::list(room), words: memory::list(room), ..Self::default() }
    }

    /// Takes in the next block.
    #[inline]
    pub fn add(&mut self, content: &Content, line: u32, is_doubtful: bool) {
        let (block, words_before) = (self.entries.len() as u32, self.words.len() as u32);
        let flag = |is_set: bool, bit: u32| if is_set { bit } else { 0 };
        let mut mask = flag(is_doubtful, DOUBTFUL) | flag(!content.comments.is_empty(), COMMENT);
        for word in &content.words {
            mask |= flag(word.skip != 0, SKIP) | if word.letter == b'<' { NAME } else { letter_bits(&[word.letter]) };
            if word.is_feed_or_speed() {
                self.words.push(WordPlace { start: word.start, block });
            } else if let (b'G' | b'M', Some(number)) = (word.letter, word.number()) {
                self.codes.entry((word.letter, number.to_bits())).or_default().push(block);
                self.code_words += 1;
            }
        }
        if content.has_macro() {
            mask |= flag(content.statement.is_some(), STATEMENT) | flag(!content.expressions.is_empty(), EXPRESSION);
            self.macro_bytes += content.span.range().len();
            self.macros.push(content.clone());
        }
        self.comments.extend(&content.comments);
        self.lines.note(block, line);
        self.entries.push(Entry { start: content.span.start, words_before, mask });
    }

    /// Takes in the blocks that follow its own.
    pub fn append(&mut self, next: Self) {
        let (blocks, words) = (self.entries.len() as u32, self.words.len() as u32);
        self.entries
            .extend(next.entries.iter().map(|entry| Entry { words_before: entry.words_before + words, ..*entry }));
        self.words.extend(next.words.iter().map(|word| WordPlace { block: word.block + blocks, ..*word }));
        self.lines.append(&next.lines, blocks);
        for (code, own) in next.codes {
            self.codes.entry(code).or_default().extend(own.iter().map(|block| block + blocks));
        }
        self.comments.extend(next.comments);
        self.remarks.extend(next.remarks);
        self.macros.extend(next.macros);
        self.end = self.end.max(next.end);
    }

    /// The limit that allows no more blocks, if there is one. Each of a file's `parts` has a share of it.
    #[inline]
    pub fn passed_limit(&self, parts: usize) -> Option<String> {
        if parts * self.entries.len().max(self.comments.len()) >= MOST_BLOCKS {
            Some(format!("{MOST_BLOCKS} blocks or comments"))
        } else if parts * (self.words.len() + self.code_words) >= MOST_WORDS {
            Some(format!("{MOST_WORDS} F, S, G and M words"))
        } else if parts * self.codes.len() >= MOST_CODES {
            Some(format!("{MOST_CODES} different G and M codes"))
        } else if parts * self.macro_bytes > MOST_MACRO_BYTES {
            Some(format!("{} MiB of macro blocks", MOST_MACRO_BYTES >> 20))
        } else {
            None
        }
    }

    pub fn block_count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn block(&self, at: usize) -> Block {
        let Entry { start, words_before, mask } = self.entries[at];
        let after_all = (self.end, self.words.len() as u32);
        let (end, words_up_to_end) = self.entries.get(at + 1).map_or(after_all, |next| (next.start, next.words_before));
        Block { at, span: Span { start, end }, words_before, words_up_to_end, mask }
    }

    pub fn has_comment(&self, block: usize) -> bool {
        self.entries[block].mask & COMMENT != 0
    }

    pub fn block_at(&self, offset: u32) -> usize {
        self.entries.partition_point(|entry| entry.start <= offset).saturating_sub(1)
    }

    #[inline]
    pub fn macro_content(&self, block: Block) -> Option<&Content> {
        if block.mask & (STATEMENT | EXPRESSION) == 0 {
            return None;
        }
        self.macros.get(self.macros.partition_point(|content| content.span.start < block.span.start))
    }
}
