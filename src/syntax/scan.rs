//! The smallest pieces: blanks, numbers and keywords, and the error that the nom parsers share.

use nom::bytes::complete::{tag_no_case, take_while, take_while1};
use nom::error::{ErrorKind, ParseError};
use nom::{IResult, Parser};

/// No control takes a number this large, and refusing it keeps all later arithmetic finite.
const LARGEST: f64 = 1e12;

pub(super) type Parsed<'a, T> = IResult<&'a [u8], T, Slip<'a>>;

/// Where parsing stopped, and why.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Slip<'a> {
    pub rest: &'a [u8],
    pub reason: Reason,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Unexpected,
    NoNumber,
    LetterO,
    SecondPoint,
    DecimalComma,
    Exponent,
    TooLarge,
    OpenComment,
    EscapingWord,
    OpenName,
    BadExpression,
    TooDeep,
}

impl Reason {
    /// The message and the help.
    pub fn explain(self) -> (&'static str, &'static str) {
        match self {
            Self::Unexpected => (
                "this is not G-code",
                "Remove it, or put it in round brackets if it is a comment. A zero typed for the O of a program number, or a look-alike letter from another alphabet, shows the same way.",
            ),
            Self::NoNumber => (
                "this letter has no number",
                "Give it one, or put the text in round brackets if it is a comment. The control would stop here too.",
            ),
            Self::LetterO => {
                ("the letter O stands where a zero is meant", "Type the digit 0. The control would stop here too.")
            }
            Self::SecondPoint => ("this number has two decimal points", "Remove one. The control would stop here too."),
            Self::DecimalComma => ("this number has a decimal comma", "Use a point. The control would stop here too."),
            Self::Exponent => (
                "this number has an exponent",
                "Write it out in full, as 0.0025. A control reads the E as a word of its own.",
            ),
            Self::TooLarge => {
                ("this number is too large", "Check for digits typed twice. The control would stop here too.")
            }
            Self::OpenComment => ("this comment is not closed", "Add `)` before the end of the line."),
            Self::EscapingWord => (
                "an F or S stands after the inner brackets of this comment",
                "A control may end the comment at the first `)` and obey that word. Remove the inner brackets.",
            ),
            Self::OpenName => ("this program name is not closed", "Add `>` after the name."),
            Self::BadExpression => (
                "this macro expression is not complete",
                "Check that each `[` has its `]` and each operator its two values.",
            ),
            Self::TooDeep => (
                "this expression passes the limit of 32 levels of brackets or 200 operators",
                "Split it into several assignments.",
            ),
        }
    }
}

impl<'a> ParseError<&'a [u8]> for Slip<'a> {
    fn from_error_kind(rest: &'a [u8], _: ErrorKind) -> Self {
        Self { rest, reason: Reason::Unexpected }
    }

    fn append(_: &'a [u8], _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// Stops for good: no other reading is tried.
pub(super) fn fail<T>(rest: &[u8], reason: Reason) -> Parsed<'_, T> {
    Err(nom::Err::Failure(Slip { rest, reason }))
}

/// Spaces, and the control codes that tapes and serial links leave behind.
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x00 | 0x11..=0x14 | 0x1A | 0x7F)
}

#[inline]
pub(super) fn skip_blanks(input: &[u8]) -> &[u8] {
    &input[input.iter().take_while(|byte| is_blank(**byte)).count()..]
}

/// `text` in either case, after any blanks.
pub(super) fn keyword<'a>(text: &'static str) -> impl Parser<&'a [u8], Output = &'a [u8], Error = Slip<'a>> {
    nom::sequence::preceded(take_while(is_blank), tag_no_case(text))
}

/// An unsigned number and whether it has a point. A control ignores spaces between digits, so they may occur.
pub(super) fn number(input: &[u8]) -> Parsed<'_, (f64, bool)> {
    let (_, run) = take_while1(|byte: u8| byte.is_ascii_digit() || byte == b'.' || byte == b' ').parse(input)?;
    let run = run.trim_ascii_end();
    let text: String = run.iter().filter(|byte| **byte != b' ').map(|byte| char::from(*byte)).collect();
    match text.parse::<f64>() {
        Ok(value) if value < LARGEST => Ok((&input[run.len()..], (value, text.contains('.')))),
        Ok(_) => fail(input, Reason::TooLarge),
        Err(_) if text.matches('.').count() > 1 => fail(input, Reason::SecondPoint),
        Err(_) => Err(nom::Err::Error(Slip { rest: input, reason: Reason::NoNumber })),
    }
}
