//! Phase 1, reading: one block as the control sees it. Skipped words go, expressions are evaluated, codes looked up.

use super::log::Log;
use super::variables::{Datum, Variables};
use crate::config::{Code, GMeaning, Group, MMeaning};
use crate::reason::Reason;
use crate::syntax::{Block, Content, Span, Value, Word, WordId, letter_bits};

pub(super) const AXES: &[u8] = b"XYZUVW";
pub(super) const CALLS: &[MMeaning] = &[MMeaning::Call, MMeaning::LocalCall, MMeaning::ExternalCall, MMeaning::Return];

/// A word's value.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Arg {
    /// `None` if only the control knows it.
    pub value: Option<f64>,
    /// An expression counts as having one.
    pub point: bool,
    /// Of an F or S word in the program's own file.
    pub id: Option<WordId>,
    pub span: Span,
}

impl Arg {
    /// The value of a word that counts thousandths where it has no point, as a dwell's P does.
    pub fn or_thousandths(self) -> Option<f64> {
        self.value.map(|value| if self.point { value } else { value / 1000.0 })
    }
}

#[derive(Clone, Default)]
pub(super) struct Command {
    /// The letters of its words, without the G codes and the corner words. Only these have an entry in `args`.
    pub letters: u32,
    args: [Arg; 26],
    /// `,A` `,C` `,R`
    corner_args: Vec<(u8, Arg)>,
    /// The digits of its T as typed, leading zeros included.
    pub tool_digits: usize,
    pub name: Option<String>,
    pub g: Vec<(Code, Group, GMeaning)>,
    pub m: Vec<(Code, MMeaning)>,
    pub unknown_g: Option<Code>,
    pub unknown_m: Vec<Code>,
    /// The letter of a word that cannot be kept: the first of two, or one after a comma that no corner has.
    pub dropped: Option<u8>,
    /// One of its expressions could read the F or S in force.
    pub reads_feed_or_speed: bool,
}

impl Command {
    #[inline]
    pub fn get(&self, letter: u8) -> Option<&Arg> {
        self.has_any(&[letter]).then(|| &self.args[usize::from(letter - b'A')])
    }

    #[inline]
    pub fn value(&self, letter: u8) -> Option<f64> {
        self.get(letter)?.value
    }

    #[inline]
    pub fn has_any(&self, letters: &[u8]) -> bool {
        self.letters & letter_bits(letters) != 0
    }

    pub fn after_comma(&self, letter: u8) -> Option<&Arg> {
        self.corner_args.iter().rfind(|(found, _)| *found == letter).map(|(_, arg)| arg)
    }

    #[inline]
    pub fn has_m_codes(&self) -> bool {
        !self.m.is_empty() || !self.unknown_m.is_empty()
    }

    pub fn has_g(&self, wanted: GMeaning) -> bool {
        self.g.iter().any(|(.., meaning)| *meaning == wanted)
    }

    pub fn group(&self, wanted: Group) -> Option<GMeaning> {
        self.g.iter().find(|(_, group, _)| *group == wanted).map(|(.., meaning)| *meaning)
    }

    pub fn has_m(&self, wanted: &[MMeaning]) -> bool {
        self.m.iter().any(|(_, meaning)| wanted.contains(meaning))
    }

    pub fn changes_tool(&self) -> bool {
        self.has_m(&[MMeaning::ToolChange]) || self.has_g(GMeaning::ToolChange)
    }

    /// Whether H turns the C axis. Beside a T or an offset code it is an offset's number.
    #[inline]
    pub fn turns_by_h(&self) -> bool {
        let names_offset = || self.group(Group::LengthOffset).or(self.group(Group::Compensation)).is_some();
        self.get(b'H').is_some_and(|h| !names_offset() && (h.point || !self.has_any(b"T")))
    }

    pub fn feed_and_speed_words(&self) -> impl Iterator<Item = WordId> {
        [self.get(b'F'), self.get(b'S')].into_iter().filter_map(|arg| arg?.id)
    }

    /// Becomes `block`, with the block-skip `switches` on.
    #[inline]
    pub fn read(&mut self, block: Block, content: &Content, switches: u16, variables: &Variables, log: &mut Log<'_>) {
        (self.letters, self.name, self.unknown_g, self.dropped, self.reads_feed_or_speed) =
            (0, None, None, None, false);
        self.corner_args.clear();
        self.g.clear();
        self.m.clear();
        self.unknown_m.clear();
        let mut ids = block.word_ids();
        for word in &content.words {
            let id = if word.is_feed_or_speed() && log.in_own_file() { ids.next() } else { None };
            if word.skip != 0 && log.is_skipped(word.skip, switches) {
                continue;
            }
            let (value, point) = match word.value {
                Value::Number { value, point } => (Some(value), point),
                Value::Name => {
                    self.name = Some(log.file().source.document.show(word.digits).to_uppercase());
                    continue;
                }
                Value::Expression(index) => {
                    let expression = &content.expressions[index as usize];
                    self.reads_feed_or_speed |= variables.reads_feed_or_speed(expression);
                    match variables.evaluate(expression) {
                        // A word with a vacant variable is as good as absent.
                        Datum::Vacant => continue,
                        datum => (datum.number(), true),
                    }
                }
            };
            if id.is_some() && log.findings.is_some() {
                check_spelling(block, word, id, log);
            }
            let is_plain = !word.comma && (self.letters | letter_bits(b"GMT")) & letter_bits(&[word.letter]) == 0;
            if is_plain || self.enter(word, value, id, log) {
                self.letters |= letter_bits(&[word.letter]);
                self.args[usize::from(word.letter - b'A')] = Arg { value, point, id, span: word.span() };
            }
        }
    }

    /// Notes a code, a tool, a corner word or a letter for the second time. Says whether it is the letter's value too.
    fn enter(&mut self, word: &Word, value: Option<f64>, id: Option<WordId>, log: &mut Log<'_>) -> bool {
        let dialect = &log.machine().dialect;
        // A code from an unknown variable could be any code at all.
        let code = Code::new(word.letter, value.unwrap_or(-1.0));
        match word.letter {
            b'A' | b'C' | b'R' if word.comma => {
                let point = word.has_point() || word.number().is_none();
                self.corner_args.push((word.letter, Arg { value, point, id, span: word.span() }));
            }
            _ if word.comma => self.dropped = Some(word.letter),
            b'G' => match dialect.g(code) {
                Some((group, meaning)) => {
                    // Of two modes of one group the last counts. Two codes that act once both want the block's words.
                    let may_repeat = matches!(group, Group::Other | Group::Once);
                    self.g.retain(|(earlier, of, _)| *earlier != code && (*of != group || may_repeat));
                    self.g.push((code, group, meaning));
                }
                None => self.unknown_g = Some(code),
            },
            b'M' => match dialect.m(code) {
                Some(meaning) => self.m.push((code, meaning)),
                None => self.unknown_m.push(code),
            },
            letter => {
                if let Some(&earlier) = self.get(letter)
                    && !b"NIJK".contains(&letter)
                {
                    log.hold(earlier.id.into_iter().chain(id), Reason::Repeated);
                    if !word.is_feed_or_speed() && earlier.value != value {
                        self.dropped = Some(letter);
                    }
                    log.warn(
                        "repeated-word",
                        "A block has the same letter twice. edgelife uses the last one. Remove the other.",
                    );
                }
                if letter == b'T' {
                    self.tool_digits = digits_of(word, value, log);
                }
            }
        }
        // For a macro call, M is an argument like any other.
        !word.comma && word.letter != b'G'
    }
}

fn digits_of(word: &Word, value: Option<f64>, log: &Log<'_>) -> usize {
    if word.number().is_some() {
        return log.file().source.document.slice(word.digits).iter().take_while(|byte| byte.is_ascii_digit()).count();
    }
    value.map_or(0, |value| (value.abs().round() as u64).checked_ilog10().unwrap_or(0) as usize + 1)
}

fn check_spelling(block: Block, word: &Word, id: Option<WordId>, log: &mut Log<'_>) {
    if word.number().is_none() {
        log.hold(id, Reason::Expression);
    } else if block.is_doubtful() {
        log.hold(id, Reason::Remark);
    } else if word.letter == b'S' && word.has_point() || log.context.document.slice(word.digits).contains(&b' ') {
        log.hold(id, Reason::Spelling);
    }
}
