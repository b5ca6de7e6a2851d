//! What one block holds: its words, comments and macro statement.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::{char, one_of};
use nom::combinator::opt;
use nom::sequence::delimited;

use super::expression::{Expression, expression, operand};
use super::plain::plain_word;
use super::scan::{self, Parsed, fail, is_blank, keyword, number, skip_blanks};
use super::word::{Span, Value, Word};

/// One step of Macro B.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Action {
    Assign { variable: Expression, value: Expression },
    Goto(Expression),
    Do(u8),
    End(u8),
}

/// The Macro B of one block. `IF` and `WHILE` are the guard of what follows them.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Statement {
    pub skip: u16,
    pub guard: Option<Expression>,
    pub actions: Vec<Action>,
}

impl Statement {
    pub fn only_assigns(&self) -> bool {
        self.actions.iter().all(|action| matches!(action, Action::Assign { .. }))
    }
}

/// A parsed block. One can be used for block after block, and then asks for no more memory.
#[derive(Debug, Clone, Default)]
pub(crate) struct Content {
    pub words: Vec<Word>,
    pub expressions: Vec<Expression>,
    pub statement: Option<Box<Statement>>,
    /// With their brackets.
    pub comments: Vec<Span>,
    /// From the block's first byte to the end of its last word or comment.
    pub span: Span,
    pub(super) has_nested_comment: bool,
}

impl Content {
    /// Reads `text` from `start` up to a `;`, a fault or its end. The switches in `skip` cover the whole block.
    pub(super) fn parse<'a>(&mut self, text: &'a [u8], start: usize, skip: u16) -> Parsed<'a, ()> {
        self.words.clear();
        self.expressions.clear();
        self.comments.clear();
        (self.statement, self.span, self.has_nested_comment) = (None, Span::new(start, start), false);
        let (mut reader, mut at) = (BlockReader { content: self, end: text.len(), skip }, start);
        while at < text.len() && text[at] != b';' {
            if let Some((word, next)) = plain_word(text, at, reader.skip) {
                (reader.content.span.end, at) = (word.digits.end, next);
                reader.content.words.push(word);
            } else if is_blank(text[at]) {
                at += 1;
            } else {
                at = text.len() - reader.item(&text[at..])?.0.len();
                reader.content.span.end = at as u32;
            }
        }
        Ok((&text[at..], ()))
    }

    pub(super) fn has_macro(&self) -> bool {
        self.statement.is_some() || !self.expressions.is_empty()
    }
}

struct BlockReader<'c> {
    content: &'c mut Content,
    /// What is left to read is a tail of the text, so its length places it.
    end: usize,
    skip: u16,
}

impl BlockReader<'_> {
    fn offset(&self, rest: &[u8]) -> usize {
        self.end - rest.len()
    }

    #[inline(never)]
    fn item<'a>(&mut self, input: &'a [u8]) -> Parsed<'a, ()> {
        match input {
            [b'(', ..] => self.comment(input),
            [b'/', rest @ ..] => self.switch(rest),
            [b'<', ..] => self.name(input),
            [b'#', ..] | [b'[', b'#', ..] => self.assignment_or_guard(input),
            [first, second, ..] if first.is_ascii_alphabetic() && second.is_ascii_alphabetic() => self.keyword(input),
            _ => self.word(input),
        }
    }

    fn switch<'a>(&mut self, input: &'a [u8]) -> Parsed<'a, ()> {
        let (rest, digit) = opt(one_of("123456789")).parse(input)?;
        self.skip |= 1 << digit.and_then(|digit| digit.to_digit(10)).unwrap_or(1);
        Ok((rest, ()))
    }

    fn comment<'a>(&mut self, input: &'a [u8]) -> Parsed<'a, ()> {
        let plain: Parsed<'a, _> = delimited(char('('), take_till(|byte| byte == b')'), char(')')).parse(input);
        let Ok((mut rest, inside)) = plain else { return fail(input, scan::OPEN_COMMENT) };
        if let Some(end) = inside.contains(&b'(').then(|| balanced_end(input)).flatten() {
            let exposed = &rest[..rest.len() - (input.len() - end)];
            if holds_feed_or_speed(exposed) {
                return fail(input, scan::ESCAPING_WORD);
            }
            self.content.has_nested_comment = true;
            rest = &input[end..];
        }
        self.content.comments.push(Span::new(self.offset(input), self.offset(rest)));
        Ok((rest, ()))
    }

    fn name<'a>(&mut self, input: &'a [u8]) -> Parsed<'a, ()> {
        let name: Parsed<'a, _> = delimited(char('<'), take_till(|byte| byte == b'>'), char('>')).parse(input);
        let Ok((rest, _)) = name else { return fail(input, scan::OPEN_NAME) };
        self.push(b'<', input, Span::new(self.offset(input) + 1, self.offset(rest) - 1), Value::Name);
        Ok((rest, ()))
    }

    fn word<'a>(&mut self, input: &'a [u8]) -> Parsed<'a, ()> {
        let (letter, signed) = match input.strip_prefix(b",").map_or(input, skip_blanks) {
            [b':', rest @ ..] => (b'O', skip_blanks(rest)),
            [letter, rest @ ..] if letter.is_ascii_alphabetic() => (letter.to_ascii_uppercase(), skip_blanks(rest)),
            _ => return fail(input, scan::UNEXPECTED),
        };
        let (unsigned, sign) = opt(one_of("+-")).parse(signed)?;
        let unsigned = skip_blanks(unsigned);
        let (digits, rest, value) = if let [b'#' | b'[', ..] = unsigned {
            let (rest, formula) = expression(signed)?;
            self.content.expressions.push(formula);
            (signed, rest, Value::Expression(self.content.expressions.len() as u32 - 1))
        } else {
            match number(unsigned) {
                Ok(([b'E' | b'e', b'+' | b'-', ..], _)) => return fail(input, scan::EXPONENT),
                Ok(([b',', b'0'..=b'9', ..], _)) => return fail(input, scan::DECIMAL_COMMA),
                Ok((rest, (size, point))) => {
                    (unsigned, rest, Value::Number { value: if sign == Some('-') { -size } else { size }, point })
                }
                Err(nom::Err::Failure(slip)) => return fail(input, slip.mistake),
                Err(_) => return fail(input, scan::NO_NUMBER),
            }
        };
        self.push(letter, input, Span::new(self.offset(digits), self.offset(rest)), value);
        Ok((rest, ()))
    }

    fn push(&mut self, letter: u8, input: &[u8], digits: Span, value: Value) {
        let (comma, start) = (input.starts_with(b","), self.offset(input) as u32);
        self.content.words.push(Word { letter, comma, skip: self.skip, start, digits, value });
    }

    fn statement(&mut self) -> &mut Statement {
        let skip = self.skip;
        self.content.statement.get_or_insert_with(|| Box::new(Statement { skip, ..Statement::default() }))
    }

    /// `#1=...`, `[#_NAME]=...`, or the bare condition that a Haas allows before M99.
    fn assignment_or_guard<'a>(&mut self, input: &'a [u8]) -> Parsed<'a, ()> {
        let (rest, variable) = operand(input)?;
        let Ok((rest, _)) = keyword("=").parse(rest) else {
            if !input.starts_with(b"[") {
                return fail(input, scan::BAD_EXPRESSION);
            }
            self.statement().guard = Some(variable);
            return Ok((rest, ()));
        };
        if !matches!(variable, Expression::Variable(_) | Expression::Named(_)) {
            return fail(input, scan::BAD_EXPRESSION);
        }
        let (rest, value) = expression(rest)?;
        self.statement().actions.push(Action::Assign { variable, value });
        Ok((rest, ()))
    }

    fn keyword<'a>(&mut self, input: &'a [u8]) -> Parsed<'a, ()> {
        if let Ok((rest, _)) = alt((keyword("IF"), keyword("WHILE"), keyword("WH"))).parse(input) {
            let (rest, guard) = operand(rest)?;
            self.statement().guard = Some(guard);
            return opt(keyword("THEN")).map(drop).parse(rest);
        }
        if let Ok((rest, _)) = keyword("GOTO").parse(input) {
            let (rest, target) = expression(rest)?;
            self.statement().actions.push(Action::Goto(target));
            return Ok((rest, ()));
        }
        for (name, action) in [("DO", Action::Do as fn(u8) -> Action), ("END", Action::End)] {
            if let Ok((rest, (_, (label, _)))) = (keyword(name), number).parse(input) {
                self.statement().actions.push(action(label as u8));
                return Ok((rest, ()));
            }
        }
        let mut printing =
            alt((keyword("DPRNT"), keyword("BPRNT"), keyword("POPEN"), keyword("PCLOS"), keyword("SETVN")));
        if let Ok((rest, _)) = printing.parse(input) {
            return take_till(|byte| byte == b';').map(drop).parse(rest);
        }
        fail(input, if has_o_for_zero(input) { scan::LETTER_O } else { scan::NO_NUMBER })
    }
}

/// As in `GO1` and `MOO`.
fn has_o_for_zero(input: &[u8]) -> bool {
    let letters = input.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    matches!(input[..letters].to_ascii_uppercase()[..], [b'G' | b'M' | b'T', b'O'] | [b'G' | b'M', b'O', b'O'])
}

/// The length of a comment whose inner brackets pair up on this line.
fn balanced_end(input: &[u8]) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte: &u8| {
        depth += i64::from(*byte == b'(') - i64::from(*byte == b')');
        depth == 0
    };
    // No real comment is longer, and the bound keeps a line of open brackets from being searched again and again.
    input.iter().take(1000).position(closes).map(|at| at + 1)
}

fn holds_feed_or_speed(text: &[u8]) -> bool {
    (0..text.len())
        .any(|at| b"FfSs".contains(&text[at]) && matches!(skip_blanks(&text[at + 1..]), [b'0'..=b'9' | b'.', ..]))
}
