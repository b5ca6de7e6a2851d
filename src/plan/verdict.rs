//! What is decided for one word.

use crate::reason::Reason;
use crate::syntax::WordId;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    /// `value` is in the program's units, and exact to `decimals`.
    Change {
        value: f64,
        decimals: usize,
        limit: Option<Reason>,
    },
    Keep(Reason),
}

/// An F word for a block that has none.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Addition {
    pub block: usize,
    /// The word that was in force there, whose style it takes.
    pub like: WordId,
    pub value: f64,
    pub decimals: usize,
    pub limit: Option<Reason>,
}
