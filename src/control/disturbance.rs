//! What may move or replace the part between two cuts (safety rule 13).

use std::fmt;

use crate::config::Code;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    /// A stop, or a code that opens a chuck or changes a pallet.
    Code(Code),
    UnknownCode(Code),
    UnknownWord(u8),
    UnseenCode,
    Rotary,
    ZeroShift,
    MessageStop,
    SystemVariable,
    SideAxis,
    BarPull,
    WorkOffset,
    SecondOffset,
    OtherProgram,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Disturbance {
    pub cause: Cause,
    pub line: u32,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(code) => write!(f, "{code}"),
            Self::UnknownCode(code) => write!(f, "the unknown code {code}"),
            Self::UnknownWord(letter) => write!(f, "an unknown {} word", char::from(*letter)),
            Self::UnseenCode => f.write_str("code that edgelife cannot follow"),
            Self::Rotary => f.write_str("a rotary move"),
            Self::ZeroShift => f.write_str("a change to an offset or to the zero"),
            Self::MessageStop => f.write_str("a stop with a message"),
            Self::SystemVariable => f.write_str("a write to a system variable"),
            Self::SideAxis => f.write_str("a move of the sub-spindle or tailstock"),
            Self::BarPull => f.write_str("a feed with the spindle stopped"),
            Self::WorkOffset => f.write_str("another work offset or spindle"),
            Self::SecondOffset => f.write_str("a second offset for one tool"),
            Self::OtherProgram => f.write_str("the start of another program"),
        }
    }
}
