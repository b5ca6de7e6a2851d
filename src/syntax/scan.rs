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
    pub mistake: Mistake,
}

/// The message and the help.
pub(super) type Mistake = &'static [&'static str; 2];

pub(super) const UNEXPECTED: Mistake = &[
    "this is not G-code",
    "Remove it, or put it in round brackets if it is a comment. The control would stop here too.",
];
pub(super) const NO_NUMBER: Mistake = &[
    "this letter has no number",
    "Add the number, or put the text in round brackets if it is a comment. The control would stop here too.",
];
pub(super) const LETTER_O: Mistake =
    &["the letter O is typed in place of a zero", "Type the digit 0. The control would stop here too."];
pub(super) const SECOND_POINT: Mistake =
    &["this number has two decimal points", "Remove one. The control would stop here too."];
pub(super) const DECIMAL_COMMA: Mistake =
    &["this number has a decimal comma", "Use a point. The control would stop here too."];
pub(super) const EXPONENT: Mistake =
    &["this number has an exponent", "Write all its digits, as in 0.0025. A control reads the E as a separate word."];
pub(super) const TOO_LARGE: Mistake =
    &["this number is too large", "Check for digits typed twice. The control would stop here too."];
pub(super) const OPEN_COMMENT: Mistake = &["this comment is not closed", "Add `)` before the end of the line."];
pub(super) const ESCAPING_WORD: Mistake = &[
    "there is an F or S after the inner brackets of this comment",
    "A control may end the comment at the first `)` and obey that word. Remove the inner brackets.",
];
pub(super) const OPEN_NAME: Mistake = &["this program name is not closed", "Add `>` after the name."];
pub(super) const BAD_EXPRESSION: Mistake =
    &["this macro expression is not complete", "Check that each `[` has its `]` and each operator its two values."];
pub(super) const TOO_DEEP: Mistake = &[
    "this expression exceeds the limit of 32 levels of brackets or 200 operators",
    "Split it into several assignments.",
];

impl<'a> ParseError<&'a [u8]> for Slip<'a> {
    fn from_error_kind(rest: &'a [u8], _: ErrorKind) -> Self {
        Self { rest, mistake: UNEXPECTED }
    }

    fn append(_: &'a [u8], _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// Stops for good: no other reading is tried.
pub(super) fn fail<T>(rest: &[u8], mistake: Mistake) -> Parsed<'_, T> {
    Err(nom::Err::Failure(Slip { rest, mistake }))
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
        Ok(_) => fail(input, TOO_LARGE),
        Err(_) if text.matches('.').count() > 1 => fail(input, SECOND_POINT),
        Err(_) => Err(nom::Err::Error(Slip { rest: input, mistake: NO_NUMBER })),
    }
}
