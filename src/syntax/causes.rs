//! Says why lines do not parse, where the place of the fault alone would not: one cause may spoil many lines.

use super::lines::{line_round, lines};
use super::marks::{after_percent, looks_like_code};
use super::scan::{self, Mistake, is_blank, skip_blanks};
use crate::diagnostic::Fault;

/// A header is no longer than this.
const HEADER_LINES: usize = 200;
/// With this many faults, in half of its lines, a file is no program with slips in it.
const MANY_FAULTS: usize = 20;

const PLACEHOLDER: Mistake = &[
    "the post has left a placeholder where a number is needed",
    "Type the number in its place, or enter it in the CAM system and post again.",
];
const DOLLAR_LINE: Mistake = &[
    "this is not G-code: a line that starts with $ is for a simulator or another control",
    "Remove such lines, or put each in round brackets. A Fanuc or a Haas would stop here.",
];
const LEFT_OUT: Mistake = &[
    "this is not G-code: the dots replace lines that were left out",
    "Put those lines back. If none is missing, remove the dots.",
];
const ZERO_FOR_O: Mistake = &[
    "this is not G-code: the program number starts with a zero, not with the letter O",
    "Type the letter O. The control would stop here too.",
];
const NOT_ASCII: Mistake = &[
    "this is not G-code: it has a full-width character, or one from another alphabet",
    "Type it again in plain Latin letters, digits and spaces, or put it in round brackets if it is a comment.",
];
const NAMED_IN_LETTERS: Mistake = &[
    "this program is named in letters, as on a Mitsubishi or an Okuma",
    "A Fanuc accepts O and digits, or <NAME>. If the program is for a Fanuc or a Haas, give it a number, and put its name in round brackets.",
];
const COLON: Mistake = &[
    "this colon has no program number after it",
    "If a semicolon is meant, type one. Otherwise remove it. The control would stop here too.",
];
const DOUBLED_LETTER: Mistake = &[
    "this letter has no number: it is written twice",
    "Remove one of the two. If a post wrote it, correct the post. The control would stop here too.",
];
const EARLY_PERCENT: Mistake = &[
    "a % ends the file, but there is more text after this one",
    "Remove it, or put it in round brackets if it is part of a comment.",
];

/// One remedy mends all the lines that have one of these.
const SAID_ONCE: [Mistake; 3] = [PLACEHOLDER, DOLLAR_LINE, LEFT_OUT];

/// A more exact word for the `mistake` at which parsing stopped. `rest` is what is left of the `line` there.
pub(super) fn explain(line: &[u8], rest: &[u8], mistake: Mistake) -> Mistake {
    if mistake != scan::UNEXPECTED && mistake != scan::NO_NUMBER && mistake != scan::BAD_EXPRESSION {
        return mistake;
    }
    let line = skip_blanks(line);
    let value = match rest {
        [letter, after @ ..] if letter.is_ascii_alphabetic() => skip_blanks(after),
        _ => rest,
    };
    if is_placeholder(line, rest, value) {
        return PLACEHOLDER;
    }
    match (line, rest) {
        ([b'$', ..], _) => DOLLAR_LINE,
        ([b'.', b'.', b'.', ..], _) => LEFT_OUT,
        ([b'0', b'0'..=b'9', ..], _) if code_of(line).iter().all(u8::is_ascii_digit) => ZERO_FOR_O,
        _ if name_in_letters(line).is_some() => NAMED_IN_LETTERS,
        _ if value.first().is_some_and(|byte| !byte.is_ascii()) => NOT_ASCII,
        (_, [b':', ..]) => COLON,
        (_, [b'%', ..]) => EARLY_PERCENT,
        (_, [first, second, b'0'..=b'9' | b'.' | b'-', ..]) if first == second && first.is_ascii_alphabetic() => {
            DOUBLED_LETTER
        }
        _ => mistake,
    }
}

/// `O ENTER NUMBER`, `OXXXX`, `S????`, `T{tool}`, `F$feed` and the like. `value` is `rest` without its letter.
fn is_placeholder(line: &[u8], rest: &[u8], value: &[u8]) -> bool {
    let is_order = matches!(line, [b'O' | b'o', b' ', ..]) && line.len() == rest.len();
    let has_letter = value.len() < rest.len();
    match value {
        [b'?' | b'{', ..] | [b'$' | b'%', b'{', ..] | [b'#', b'#', ..] => true,
        [b'$' | b'<' | b'*' | b'_', ..] => has_letter,
        [b'X' | b'x', b'X' | b'x', ..] | [b'N' | b'n', b'N' | b'n', b'N' | b'n', ..] => has_letter,
        [first, ..] => is_order && first.is_ascii_alphabetic(),
        [] => false,
    }
}

/// What stands before a line's comment.
pub(super) fn code_of(line: &[u8]) -> &[u8] {
    let code = skip_blanks(line.split(|byte| b"(;".contains(byte)).next().unwrap_or_default());
    &code[..code.iter().rposition(|byte| !is_blank(*byte)).map_or(0, |last| last + 1)]
}

/// The name on an O line such as `O12SHAFT` or `OSHAFT(OP 1)`. A plain word that starts with an O is none,
/// nor is a number with an O typed for a zero.
pub(super) fn name_in_letters(line: &[u8]) -> Option<&[u8]> {
    let [b'O', name @ ..] = code_of(line) else { return None };
    let is_name = name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte))
        && name.iter().any(|byte| !byte.is_ascii_digit() && *byte != b'O');
    (is_name && (name.iter().any(u8::is_ascii_digit) || line.contains(&b'('))).then_some(name)
}

/// Keeps the first fault of each cause that is said once, and counts the others in its help.
pub(super) fn fold(faults: &mut Vec<Fault>) {
    for [message, _] in SAID_ONCE {
        let Some(first) = faults.iter().position(|fault| fault.message == *message) else { continue };
        let (count, start) = (faults.len(), faults[first].span.start);
        faults.retain(|fault| fault.message != *message || fault.span.start == start);
        if faults.len() < count {
            let lines = 1 + count - faults.len();
            faults[first].help += &format!(" The file has {lines} such lines.");
        }
    }
}

/// Text that a listing or a print-out has put above the program. `opening` is the line of the opening `%`.
pub(super) fn header(text: &[u8], opening: Option<u32>, faults: &[Fault]) -> Option<Fault> {
    let is_o_line = |line: &[u8]| matches!(skip_blanks(line), [b'O' | b'o' | b':', b'0'..=b'9', ..] | [b'<', ..]);
    let starts_program = |line: &[u8]| is_o_line(after_percent(line).unwrap_or(line)) || looks_like_code(line);
    let mut top = lines(text).skip(opening.map_or(0, |line| line as usize - 1)).take(HEADER_LINES);
    let start = top.find(|line| starts_program(&text[line.text.clone()]))?;
    let above = faults.iter().take_while(|fault| fault.span.start < start.text.start);
    let mut prose = above.map(|fault| line_round(text, fault.span.start)).filter(|line| is_prose(&text[line.clone()]));
    let first = prose.next()?;
    // With no O line, one odd line may as well be a slip in the program itself.
    if prose.next().is_none() && !is_o_line(&text[start.text.clone()]) {
        return None;
    }
    let remedy = if opening.is_some() { "move the opening % down to there" } else { "put a line with only % there" };
    let mut help = format!(
        "The program starts on line {}. Remove the text above it, or {remedy}. A control skips all text before the %.",
        start.number
    );
    if faults.last().is_some_and(|fault| fault.span.start >= start.text.start) {
        help += " Then run edgelife again, because some later lines also have errors.";
    }
    Some(Fault::new(first, "a listing header or other text is above the program", help))
}

/// Whether it has a word of three letters or a ruled line, outside any comment.
fn is_prose(line: &[u8]) -> bool {
    let is_rule = |three: &[u8]| three.iter().all(|byte| b"=-*_~".contains(byte));
    let code = code_of(line);
    !matches!(code, [b'$' | b'#', ..] | [b'O', b' ', ..])
        && name_in_letters(line).is_none()
        && !code.starts_with(b"OXX")
        && code.windows(3).any(|three| three.iter().all(u8::is_ascii_alphabetic) || is_rule(three))
}

/// A file most of whose lines do not parse.
pub(super) fn no_program(block_count: usize, faults: &[Fault]) -> Option<Fault> {
    let first = faults.first().filter(|_| faults.len() >= MANY_FAULTS && 2 * faults.len() >= block_count)?;
    let help = "It may be a program for another control, or no program at all. edgelife reads Fanuc and Haas programs only. Check that it is the file that you meant.";
    Some(Fault::new(first.span.clone(), "most of this file is not G-code that a Fanuc or a Haas reads", help))
}
