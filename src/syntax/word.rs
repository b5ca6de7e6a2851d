//! A letter and its value, as they stand in the text.

use std::ops::Range;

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

/// The rank of an F or S word among those of its document. Adding or removing comments does not change it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WordId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Value {
    Number {
        value: f64,
        point: bool,
    },
    /// Its place among the expressions of its block.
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

/// A set of the letters A to Z, in bits 0 to 25.
#[inline(always)]
pub(crate) const fn letter_bits(letters: &[u8]) -> u32 {
    let (mut bits, mut at) = (0, 0);
    while at < letters.len() {
        bits |= 1 << (letters[at] - b'A');
        at += 1;
    }
    bits
}
