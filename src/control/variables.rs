//! Macro B values. What only the control knows is `Unknown`, and stays so through any arithmetic.

use std::collections::BTreeMap;

use crate::syntax::{Expression, Operator};

const LOCALS: usize = 33;
const FIRST_SYSTEM: u32 = 1000;
const ALARM: u32 = 3000;
const STOP: u32 = 3006;
/// The timers, the switches for single block and feed hold, and the counts of parts. None moves the part or an offset.
const HARMLESS: [u32; 6] = [3001, 3002, 3003, 3004, 3901, 3902];
const HARMLESS_NAMES: [&str; 6] = ["_CLOCK1", "_CLOCK2", "_CNTL1", "_CNTL2", "_PRTSA", "_PRTSN"];
/// The variables that give the modal F and S, of the block before and of the block in progress.
const MODAL_FEED_OR_SPEED: [u32; 6] = [4109, 4119, 4309, 4319, 4509, 4519];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Datum {
    Number(f64),
    Vacant,
    Unknown,
}

impl Datum {
    /// Arithmetic takes a vacant value as zero.
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(value) => Some(value),
            Self::Vacant => Some(0.0),
            Self::Unknown => None,
        }
    }

    fn from_number(value: Option<f64>) -> Self {
        value.filter(|value| value.abs() < 1e12).map_or(Self::Unknown, Self::Number)
    }
}

pub(super) type Locals = [Datum; LOCALS];

/// What an assignment does to the run.
#[derive(PartialEq)]
pub(super) enum Effect {
    None,
    Alarm,
    Stop,
    /// It may have moved an offset, or worked a clamp.
    System,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Variables {
    /// One set for the main program and one for each macro call in progress.
    levels: Vec<Locals>,
    common: BTreeMap<u32, Datum>,
}

impl Variables {
    pub const VACANT: Locals = [Datum::Vacant; LOCALS];

    /// A program that may have a caller may have been given arguments.
    pub fn new(may_have_caller: bool) -> Self {
        let locals = if may_have_caller { [Datum::Unknown; LOCALS] } else { Self::VACANT };
        Self { levels: vec![locals], common: BTreeMap::new() }
    }

    pub fn enter_macro(&mut self, arguments: Locals) {
        self.levels.push(arguments);
    }

    pub fn leave_macro(&mut self) {
        self.levels.pop();
    }

    /// After unseen code. A subprogram shares its caller's locals; a macro does not.
    pub fn forget(&mut self, locals_too: bool) {
        self.common.clear();
        if locals_too && let Some(locals) = self.levels.last_mut() {
            *locals = [Datum::Unknown; LOCALS];
        }
    }

    /// Keeps only what `other` agrees on, and says whether anything was lost.
    pub fn merge(&mut self, other: &Self) -> bool {
        let before = self.clone();
        self.common.retain(|number, value| other.common.get(number) == Some(value));
        for (mine, theirs) in self.levels.iter_mut().flatten().zip(other.levels.iter().flatten()) {
            if mine != theirs {
                *mine = Datum::Unknown;
            }
        }
        *self != before
    }

    pub fn assign(&mut self, variable: &Expression, value: Datum) -> Effect {
        let Expression::Variable(number) = variable else {
            return match variable {
                Expression::Named(name) if name == "_ALM" => Effect::Alarm,
                Expression::Named(name) if name == "_MSGSTP" => Effect::Stop,
                Expression::Named(name) if HARMLESS_NAMES.contains(&name.as_str()) => Effect::None,
                _ => Effect::System,
            };
        };
        match self.index(number) {
            Some(0) => {}
            Some(number) if number as usize <= LOCALS => {
                if let Some(locals) = self.levels.last_mut() {
                    locals[number as usize - 1] = value;
                }
            }
            Some(ALARM) => return Effect::Alarm,
            Some(STOP) => return Effect::Stop,
            Some(number) if HARMLESS.contains(&number) => {}
            Some(FIRST_SYSTEM..) => return Effect::System,
            Some(number) if value == Datum::Unknown => drop(self.common.remove(&number)),
            Some(number) => drop(self.common.insert(number, value)),
            None => self.forget(true),
        }
        Effect::None
    }

    fn index(&self, number: &Expression) -> Option<u32> {
        self.evaluate(number).number().map(|number| number.round() as u32)
    }

    /// Whether evaluating this could read the F or S in force.
    pub fn reads_feed_or_speed(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Number(_) => false,
            Expression::Named(name) => {
                ["_BUF", "_ACT", "_INT"].iter().any(|set| name.starts_with(set)) && name.ends_with(['F', 'S'])
            }
            Expression::Variable(number) => {
                self.index(number).is_some_and(|number| MODAL_FEED_OR_SPEED.contains(&number))
            }
            Expression::Negative(inner) => self.reads_feed_or_speed(inner),
            Expression::Binary(_, sides) => sides.iter().any(|side| self.reads_feed_or_speed(side)),
            Expression::Call(_, arguments) => arguments.iter().any(|argument| self.reads_feed_or_speed(argument)),
        }
    }

    pub fn evaluate(&self, expression: &Expression) -> Datum {
        match expression {
            Expression::Number(value) => Datum::Number(*value),
            Expression::Named(name) if name == "_EMPTY" => Datum::Vacant,
            Expression::Named(name) if name == "_PI" => Datum::Number(std::f64::consts::PI),
            Expression::Named(_) => Datum::Unknown,
            Expression::Variable(number) => match self.index(number) {
                Some(0) => Datum::Vacant,
                Some(number) if number as usize <= LOCALS => {
                    self.levels.last().map_or(Datum::Unknown, |locals| locals[number as usize - 1])
                }
                number => number.and_then(|number| self.common.get(&number).copied()).unwrap_or(Datum::Unknown),
            },
            Expression::Negative(inner) => match self.evaluate(inner) {
                Datum::Number(value) => Datum::Number(-value),
                other => other,
            },
            Expression::Binary(operator, sides) => {
                Datum::from_number(operate(*operator, self.evaluate(&sides[0]), self.evaluate(&sides[1])))
            }
            Expression::Call(function, arguments) => {
                let values: Option<Vec<f64>> =
                    arguments.iter().map(|argument| self.evaluate(argument).number()).collect();
                Datum::from_number(values.and_then(|values| call(function, &values)))
            }
        }
    }
}

fn operate(operator: Operator, left: Datum, right: Datum) -> Option<f64> {
    let (a, b) = (left.number()?, right.number()?);
    // Only EQ and NE tell a vacant value from zero. A control holds fewer digits than a double, so compare loosely.
    let close = (a - b).abs() < 1e-9;
    let equal = close && (left == Datum::Vacant) == (right == Datum::Vacant);
    let bits = |combine: fn(i64, i64) -> i64| combine(a.round() as i64, b.round() as i64) as f64;
    Some(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Modulo => a.round() % b.round(),
        Operator::And => bits(|a, b| a & b),
        Operator::Or => bits(|a, b| a | b),
        Operator::Xor => bits(|a, b| a ^ b),
        Operator::Equal => f64::from(equal),
        Operator::NotEqual => f64::from(!equal),
        Operator::Greater => f64::from(a > b && !close),
        Operator::GreaterOrEqual => f64::from(a > b || close),
        Operator::Less => f64::from(a < b && !close),
        Operator::LessOrEqual => f64::from(a < b || close),
    })
}

/// Angles are in degrees. The value of any other function lies in the control, or in a coding that is not followed.
fn call(function: &str, arguments: &[f64]) -> Option<f64> {
    Some(match (function, arguments) {
        ("SIN", [a]) => a.to_radians().sin(),
        ("COS", [a]) => a.to_radians().cos(),
        ("TAN", [a]) => a.to_radians().tan(),
        ("ASIN", [a]) => a.asin().to_degrees(),
        ("ACOS", [a]) => a.acos().to_degrees(),
        ("ATAN" | "ATN", [a]) => a.atan().to_degrees(),
        ("ATAN" | "ATN", [a, b]) => a.atan2(*b).to_degrees().rem_euclid(360.0),
        ("SQRT" | "SQR", [a]) => a.sqrt(),
        ("ABS", [a]) => a.abs(),
        ("ROUND" | "RND", [a]) => a.round(),
        ("FIX", [a]) => (a + 1e-9 * a.signum()).trunc(),
        ("FUP", [a]) => (a.abs() - 1e-9).ceil().abs() * a.signum(),
        ("LN", [a]) => a.ln(),
        ("EXP", [a]) => a.exp(),
        ("POW", [a, b]) => a.powf(*b),
        _ => return None,
    })
}
