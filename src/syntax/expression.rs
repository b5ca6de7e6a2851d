//! Macro B expressions.

use std::cell::Cell;

use nom::Parser;
use nom::bytes::complete::take_while1;
use nom::combinator::opt;

use super::scan::{self, Parsed, fail, keyword, number, skip_blanks};

/// A control allows five levels. These limits keep the recursion here, and in evaluation, shallow.
const DEEPEST: usize = 32;
const MOST_OPERATORS: usize = 200;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Expression {
    Number(f64),
    /// `#` and the variable's number.
    Variable(Box<Expression>),
    /// A system variable by name, such as `#_ABSIO[1]`.
    Named(String),
    Negative(Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    /// One of [`FUNCTIONS`].
    Call(&'static str, Vec<Expression>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
}

/// A name stands before any shorter one that it starts with.
const FUNCTIONS: [&str; 21] = [
    "SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN", "ATN", "SQRT", "SQR", "ABS", "ROUND", "RND", "FIX", "FUP", "LN",
    "EXP", "POW", "BIN", "BCD", "ADP", "PRM",
];

/// Loosest first.
const PRECEDENCE: [&[(&str, Operator)]; 3] = [
    &[
        ("EQ", Operator::Equal),
        ("NE", Operator::NotEqual),
        ("GT", Operator::Greater),
        ("GE", Operator::GreaterOrEqual),
        ("LT", Operator::Less),
        ("LE", Operator::LessOrEqual),
    ],
    &[("+", Operator::Add), ("-", Operator::Subtract), ("OR", Operator::Or), ("XOR", Operator::Xor)],
    &[("*", Operator::Multiply), ("/", Operator::Divide), ("AND", Operator::And), ("MOD", Operator::Modulo)],
];

pub(super) fn expression(input: &[u8]) -> Parsed<'_, Expression> {
    Nesting { depth: 0, operators: &Cell::new(0) }.level(input, 0)
}

/// One value with no operator after it: the left side of `=`, or the condition of `IF`.
pub(super) fn operand(input: &[u8]) -> Parsed<'_, Expression> {
    Nesting { depth: 0, operators: &Cell::new(0) }.factor(input)
}

#[derive(Clone, Copy)]
struct Nesting<'n> {
    depth: usize,
    operators: &'n Cell<usize>,
}

impl Nesting<'_> {
    fn level(self, input: &[u8], level: usize) -> Parsed<'_, Expression> {
        let Some(operators) = PRECEDENCE.get(level) else { return self.factor(input) };
        let (mut rest, mut left) = self.level(input, level + 1)?;
        while let Some((after, operator)) = first_of(operators, rest) {
            if self.operators.replace(self.operators.get() + 1) >= MOST_OPERATORS {
                return fail(rest, scan::TOO_DEEP);
            }
            let (after, right) = self.level(after, level + 1)?;
            (rest, left) = (after, Expression::Binary(operator, Box::new([left, right])));
        }
        Ok((rest, left))
    }

    fn factor(self, input: &[u8]) -> Parsed<'_, Expression> {
        let input = skip_blanks(input);
        if self.depth > DEEPEST {
            return fail(input, scan::TOO_DEEP);
        }
        let inner = Self { depth: self.depth + 1, ..self };
        match input {
            [b'-', rest @ ..] => inner.factor(rest).map(|(rest, value)| (rest, Expression::Negative(Box::new(value)))),
            [b'+', rest @ ..] => inner.factor(rest),
            [b'#', rest @ ..] => inner.variable(rest),
            [b'[', rest @ ..] => {
                let (rest, value) = inner.level(rest, 0)?;
                Ok((close(rest)?.0, value))
            }
            [b'0'..=b'9' | b'.', ..] => number(input).map(|(rest, (value, _))| (rest, Expression::Number(value))),
            _ => inner.call(input),
        }
    }

    fn variable(self, input: &[u8]) -> Parsed<'_, Expression> {
        if !input.starts_with(b"_") {
            return self.factor(input).map(|(rest, number)| (rest, Expression::Variable(Box::new(number))));
        }
        let (rest, name) = take_while1(|byte: u8| byte.is_ascii_alphanumeric() || byte == b'_').parse(input)?;
        let rest = if rest.starts_with(b"[") { self.factor(rest)?.0 } else { rest };
        Ok((rest, Expression::Named(String::from_utf8_lossy(name).to_uppercase())))
    }

    fn call(self, input: &[u8]) -> Parsed<'_, Expression> {
        let Some((rest, function)) = first_of(&FUNCTIONS.map(|name| (name, name)), input) else {
            return fail(input, scan::BAD_EXPRESSION);
        };
        let Ok((rest, _)) = keyword("[").parse(rest) else { return fail(rest, scan::BAD_EXPRESSION) };
        let (rest, first) = self.level(rest, 0)?;
        let (rest, second) = opt((keyword(","), |rest| self.level(rest, 0))).parse(rest)?;
        let (mut rest, ()) = close(rest)?;
        let mut arguments = vec![first];
        arguments.extend(second.map(|(_, second)| second));
        if let ("ATAN" | "ATN" | "BIN" | "BCD" | "ADP" | "PRM", 1, Ok((after, _))) =
            (function, arguments.len(), keyword("/").parse(rest))
            && skip_blanks(after).starts_with(b"[")
        {
            let (after, second) = self.factor(after)?;
            arguments.push(second);
            rest = after;
        }
        Ok((rest, Expression::Call(function, arguments)))
    }
}

fn close(input: &[u8]) -> Parsed<'_, ()> {
    match keyword("]").parse(input) {
        Ok((rest, _)) => Ok((rest, ())),
        Err(_) => fail(skip_blanks(input), scan::BAD_EXPRESSION),
    }
}

fn first_of<'a, T: Copy>(table: &[(&'static str, T)], input: &'a [u8]) -> Option<(&'a [u8], T)> {
    let first = skip_blanks(input).first()?.to_ascii_uppercase();
    let mut likely = table.iter().filter(|(name, _)| name.as_bytes()[0] == first);
    likely.find_map(|&(name, meaning)| Some((keyword(name).parse(input).ok()?.0, meaning)))
}
