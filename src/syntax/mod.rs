//! Bytes in, blocks of words out. The grammar is `grammars/block.ebnf`.
//!
//! Nothing is normalised or thrown away: a [`Document`] owns its text, and blocks, words and comments
//! are offsets into it. A rewrite therefore replaces spans with an [`Editor`], and every other byte stays.
//! One scan finds the faults and makes a small index. After that a block is parsed whenever it is asked for.
//! What a code means is not known here.

mod causes;
mod content;
mod damage;
mod document;
mod editor;
mod expression;
mod foreign;
mod index;
mod line_numbers;
mod lines;
mod marks;
mod plain;
mod scan;
mod tape;
#[cfg(test)]
mod tests;
mod word;
mod word_map;

pub(crate) use content::{Action, Content, Statement};
pub(crate) use document::{Document, MOST_BYTES};
pub(crate) use editor::Editor;
pub(crate) use expression::{Expression, Operator};
pub(crate) use foreign::other_control;
pub(crate) use index::Block;
#[cfg(feature = "cli")]
pub(crate) use line_numbers::first_where;
pub(crate) use tape::MOST_FAULTS;
pub(crate) use word::{SEMICOLON_SWITCH, Span, Value, Word, WordId, letter_bits};
pub(crate) use word_map::WordMap;
