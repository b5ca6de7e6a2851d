//! One block as the control sees it: skipped words gone, expressions evaluated, codes looked up.

use super::interpreter::Interpreter;
use super::variables::Datum;
use crate::config::{Code, GMeaning, Group, MMeaning, NoPoint, Units};
use crate::reason::Reason;
use crate::syntax::{Block, Document, Span, Value, Word, WordId};

pub(super) const AXES: &[u8] = b"XYZUVW";

/// A word's value.
#[derive(Debug, Clone, Copy)]
pub(super) struct Arg {
    /// `None` if only the control knows it.
    pub value: Option<f64>,
    /// An expression counts as having one.
    pub point: bool,
    /// Digits as typed, leading zeros included.
    pub digits: usize,
    /// `None` in another file.
    pub id: Option<WordId>,
    pub span: Span,
}

#[derive(Clone, Default)]
pub(super) struct Command {
    args: [Option<Arg>; 26],
    /// `,A` `,C` `,R`
    comma_args: [Option<Arg>; 3],
    pub name: Option<String>,
    pub g: Vec<(Code, Group, GMeaning)>,
    pub m: Vec<(Code, MMeaning)>,
    pub unknown_g: Option<Code>,
    pub unknown_m: Vec<Code>,
    /// The letter of a word that cannot be kept: the first of two, or one after a comma that no corner has.
    pub dropped: Option<u8>,
}

impl Command {
    pub fn get(&self, letter: u8) -> Option<Arg> {
        self.args[usize::from(letter - b'A')]
    }

    pub fn set(&mut self, letter: u8, arg: Arg) {
        self.args[usize::from(letter - b'A')] = Some(arg);
    }

    pub fn remove(&mut self, letter: u8) {
        self.args[usize::from(letter - b'A')] = None;
    }

    /// The letters of its words, without the G codes and the corner words.
    pub fn letters(&self) -> impl Iterator<Item = u8> {
        (b'A'..=b'Z').filter(|letter| self.get(*letter).is_some())
    }

    pub fn has_g(&self, wanted: GMeaning) -> bool {
        self.g.iter().any(|(.., meaning)| *meaning == wanted)
    }

    pub fn changes_tool(&self) -> bool {
        self.has_m(&[MMeaning::ToolChange]) || self.has_g(GMeaning::ToolChange)
    }

    pub fn after_comma(&self, letter: u8) -> Option<Arg> {
        self.comma_args[comma_slot(letter)?]
    }

    pub fn value(&self, letter: u8) -> Option<f64> {
        self.get(letter)?.value
    }

    pub fn has_any(&self, letters: &[u8]) -> bool {
        letters.iter().any(|letter| self.get(*letter).is_some())
    }

    pub fn group(&self, wanted: Group) -> Option<GMeaning> {
        self.g.iter().find(|(_, group, _)| *group == wanted).map(|(.., meaning)| *meaning)
    }

    /// Whether H turns the C axis. Beside a T or an offset code it is an offset's number.
    pub fn turns_by_h(&self) -> bool {
        let names_offset = self.group(Group::LengthOffset).or(self.group(Group::Compensation)).is_some();
        self.get(b'H').is_some_and(|h| !names_offset && (h.point || self.get(b'T').is_none()))
    }

    pub fn has_m(&self, wanted: &[MMeaning]) -> bool {
        self.m.iter().any(|(_, meaning)| wanted.contains(meaning))
    }

    pub fn feed_and_speed_words(&self) -> impl Iterator<Item = WordId> + use<> {
        [self.get(b'F'), self.get(b'S')].into_iter().filter_map(|arg| arg?.id)
    }
}

fn comma_slot(letter: u8) -> Option<usize> {
    b"ACR".iter().position(|found| *found == letter)
}

impl<'a> Interpreter<'a> {
    pub(super) fn command(&mut self, document: &'a Document, block: Block) -> Command {
        let mut command = Command::default();
        let (mut buffer, mut ids) = (std::mem::take(&mut self.buffer), block.word_ids());
        let content = document.read(block, &mut buffer);
        for word in &content.words {
            let id = if word.is_feed_or_speed() { ids.next() } else { None };
            self.findings.switches |= word.skip;
            if word.skip & self.switches != 0 {
                continue;
            }
            let id = id.filter(|_| self.in_own_file());
            let value = match word.value {
                Value::Number { value, .. } => Some(value),
                Value::Name => {
                    command.name = Some(document.show(word.digits).to_uppercase());
                    continue;
                }
                Value::Expression(index) => match self.evaluate(&content.expressions[index as usize]) {
                    // A word with a vacant variable is as good as absent.
                    Datum::Vacant => continue,
                    datum => datum.number(),
                },
            };
            if word.is_feed_or_speed() {
                self.check_spelling(document, block, word, id);
            }
            let literal = word.number().is_some();
            let digits = document.slice(word.digits).iter().take_while(|byte| byte.is_ascii_digit()).count();
            let digits = if literal {
                digits
            } else {
                value.map_or(0, |value| (value.abs().round() as u64).checked_ilog10().unwrap_or(0) as usize + 1)
            };
            self.enter(
                &mut command,
                word,
                Arg { value, point: word.has_point() || !literal, digits, id, span: word.span() },
            );
        }
        self.buffer = buffer;
        command
    }

    fn check_spelling(&mut self, document: &Document, block: Block, word: &Word, id: Option<WordId>) {
        if word.number().is_none() {
            self.hold(id, Reason::Expression);
        } else if block.is_doubtful() {
            self.hold(id, Reason::Remark);
        } else if word.letter == b'S' && word.has_point() || document.slice(word.digits).contains(&b' ') {
            self.hold(id, Reason::Spelling);
        }
    }

    fn enter(&mut self, command: &mut Command, word: &Word, arg: Arg) {
        let dialect = &self.context.machine.dialect;
        // A code from an unknown variable could be any code at all.
        let code = Code::new(word.letter, arg.value.unwrap_or(-1.0));
        match word.letter {
            _ if word.comma => match comma_slot(word.letter) {
                Some(slot) => command.comma_args[slot] = Some(arg),
                None => command.dropped = Some(word.letter),
            },
            b'G' => match dialect.g(code) {
                Some((group, meaning)) => {
                    // Of two modes of one group the last counts. Two codes that act once both want the block's words.
                    let may_repeat = matches!(group, Group::Other | Group::Once);
                    command.g.retain(|(earlier, of, _)| *earlier != code && (*of != group || may_repeat));
                    command.g.push((code, group, meaning));
                }
                None => command.unknown_g = Some(code),
            },
            b'M' => {
                match dialect.m(code) {
                    Some(meaning) => command.m.push((code, meaning)),
                    None => command.unknown_m.push(code),
                }
                // For a macro call, M is an argument like any other.
                command.set(b'M', arg);
            }
            letter => {
                if let Some(earlier) = command.args[usize::from(letter - b'A')].replace(arg) {
                    if word.is_feed_or_speed() {
                        self.hold(earlier.id, Reason::Repeated);
                        self.hold(arg.id, Reason::Repeated);
                    }
                    if !b"NIJK".contains(&letter) {
                        if !word.is_feed_or_speed() && earlier.value != arg.value {
                            command.dropped = Some(letter);
                        }
                        self.warn("repeated-word", "A block has one letter twice. The last is taken.");
                    }
                }
            }
        }
    }

    /// The units in force, or a fault at `arg` if nothing has set them.
    pub(super) fn units(&mut self, arg: Arg) -> Option<Units> {
        if self.state.modes.units.is_none() {
            self.missing_setting(
                arg,
                "`units`",
                "is in mm or inches, and the program does not say which",
                "--set units=mm or --set units=inch",
            );
        }
        self.state.modes.units
    }

    /// A length in mm.
    pub(super) fn length(&mut self, arg: Arg) -> Option<f64> {
        let value = arg.value?;
        if value == 0.0 {
            return Some(0.0);
        }
        let units = self.units(arg);
        match self.context.machine.no_point {
            _ if arg.point => Some(value * units?.mm_each()),
            Some(NoPoint::Whole) => Some(value * units?.mm_each()),
            Some(NoPoint::Increment) => Some(value * units?.increment_mm()),
            None => {
                let choice = "--set no_point=whole if X70 is 70 mm or inches, or --set no_point=increment if it is 0.070 mm or 0.0070 inch";
                self.missing_setting(
                    arg,
                    "`no_point`",
                    "has no decimal point, and controls differ on what that means",
                    choice,
                );
                None
            }
        }
    }

    pub(super) fn length_of(&mut self, command: &Command, letter: u8) -> Option<f64> {
        self.length(command.get(letter)?)
    }

    /// A cycle's step in mm. With no point it counts least increments on every control.
    pub(super) fn step_of(&mut self, command: &Command, letter: u8) -> Option<f64> {
        let arg = command.get(letter)?;
        let (value, units) = (arg.value?.abs(), self.units(arg)?);
        Some(value * if arg.point { units.mm_each() } else { units.increment_mm() }).filter(|step| *step > 0.0)
    }

    /// Reported once, at the first word that needs it.
    fn missing_setting(&mut self, arg: Arg, setting: &'static str, trouble: &str, choice: &str) {
        if !self.findings.missing_settings.contains(&setting) {
            let word = self.document().show(arg.span);
            let help = format!("Set {setting} in the machine profile, or pass {choice}.");
            if self.fault(arg.span, format!("{word} {trouble}"), help) {
                self.findings.missing_settings.push(setting);
            }
        }
    }
}
