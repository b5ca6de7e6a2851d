//! Bytes in, blocks of words out. The grammar is `grammars/block.ebnf`.
//!
//! Nothing is normalised or thrown away: a [`Document`] owns its text, and blocks, words and comments
//! are offsets into it. A rewrite is therefore a list of [`Edit`]s, and every other byte stays.
//! What a code means is not known here.

mod block;
mod document;
mod ending;
mod expression;
mod foreign;
mod scan;

mod tape;
#[cfg(test)]
mod tests;
mod word_map;

pub(crate) use document::{
    Action, Block, Document, Edit, MOST_BYTES, SEMICOLON_SWITCH, Span, Statement, Value, Word, WordId,
};
pub(crate) use ending::{Ending, ending};
pub(crate) use expression::{Expression, Function, Operator};
pub(crate) use foreign::other_control;

pub(crate) use word_map::WordMap;
