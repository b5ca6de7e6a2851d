//! What other stages ask of a file's G and M codes, which only this module reads.

use super::explore::Reading;
use super::written::{Source, Written};
use crate::config::{Code, Dialect, GMeaning, Group, MMeaning};
use crate::syntax::{Block, Content, Document};

/// Little stands before an opening `%`.
const LINES_SEARCHED: usize = 100;
/// A Haas's jump on an input and its local call. Where the dialect lacks them, they may still lead to a block.
const HAAS_JUMP: f64 = 96.0;
const HAAS_LOCAL_CALL: f64 = 97.0;
/// They give a Fanuc's graphics the size of the bar.
const BAR_CODES: [f64; 2] = [1900.0, 1901.0];

impl Reading<'_> {
    fn source(&self) -> Source<'_> {
        Source { document: &self.document, dialect: &self.machine.dialect }
    }

    /// Whether any block may lead to another by its N number.
    pub fn can_jump(&self) -> bool {
        let source = self.source();
        let is_of_a_haas = |code: Code| code.letter == b'M' && [HAAS_JUMP, HAAS_LOCAL_CALL].contains(&code.number());
        let any_has =
            |blocks: Vec<usize>, letters: &[u8]| blocks.iter().any(|at| self.document.block(*at).has_any(letters));
        self.document.blocks().any(Block::has_statement)
            || any_has(source.find_m(&[MMeaning::LocalCall, MMeaning::Return]), b"P")
            || any_has(source.find_m(&[MMeaning::Call]), b"QH")
            || any_has(source.find(is_of_a_haas), b"P")
    }

    /// Whether a block does no more than make a line or an arc, whatever the switches. `buffer` is for parsing it.
    pub fn only_moves(&self, block: Block, buffer: &mut Content) -> bool {
        let shapes_the_path = |number: f64| match self.machine.dialect.g(Code::new(b'G', number)) {
            Some((Group::Plane | Group::Compensation | Group::Distance, _)) => true,
            Some((_, meaning)) => {
                matches!(meaning, GMeaning::Rapid | GMeaning::Line | GMeaning::ArcCw | GMeaning::ArcCcw)
            }
            None => false,
        };
        if !block.has_only(b"GNXYZIJKRDF") || block.has_skip() || block.has_statement() {
            return false;
        }
        let mut words = self.document.read(block, buffer).words.iter();
        words.all(|word| !word.comma && (word.letter != b'G' || word.number().is_some_and(shapes_the_path)))
    }

    /// The diameter that a code gives the bar, in the program's units.
    pub fn stated_bar(&self) -> Option<f64> {
        self.source().with_g_numbers(&BAR_CODES).find_map(|block| block.number(b'D'))
    }

    /// How many words speak against the dialect: the G codes that it does not know, and M97. Other M codes are a builder's.
    pub fn foreign_codes(&self) -> usize {
        let dialect = &self.machine.dialect;
        let is_foreign = |code: Code| match code.letter {
            b'G' => dialect.g(code).is_none(),
            _ => code.number() == HAAS_LOCAL_CALL && dialect.m(code).is_none(),
        };
        let codes = self.document.codes().filter(|(letter, number, _)| is_foreign(Code::new(*letter, *number)));
        codes.map(|(.., blocks)| blocks.len()).sum()
    }
}

/// Tells a whole program from one that is cut short, or still being written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Its closing `%`, or if it opens with none, a last block that ends a program.
    Sure,
    /// It has an end, but more may follow.
    Likely,
    Missing {
        has_opened: bool,
    },
}

pub(crate) fn ending(document: &Document) -> Ending {
    let lines = || document.text.split(|byte| b"\r\n".contains(byte));
    let marks = |line: &[u8]| {
        let mut graphic = line.iter().filter(|byte| byte.is_ascii_graphic());
        graphic.clone().next().zip(graphic.next_back()).map(|(first, last)| (*first == b'%', *last == b'%'))
    };
    let opens = lines().take(LINES_SEARCHED).filter_map(marks).any(|(at_start, _)| at_start);
    let closes = lines().rev().find_map(marks).is_some_and(|(_, at_end)| at_end);
    let Some(last) = document.blocks().rfind(|block| block.has_code()) else {
        return Ending::Missing { has_opened: opens };
    };
    if closes {
        return Ending::Sure;
    }
    // The watcher asks before it knows the machine. All dialects end a program alike.
    let dialect = Dialect::named("fanuc-mill").unwrap_or_default();
    let (source, ends) = (Source { document, dialect: &dialect }, [MMeaning::End, MMeaning::Return]);
    let surely_ends = |mut block: Written<'_>| {
        block.words.retain(|word| word.skip == 0);
        block.has_m(&ends)
    };
    match (surely_ends(source.block(last.at)), opens) {
        (true, false) => Ending::Sure,
        (true, true) => Ending::Likely,
        (false, false) if source.blocks(source.find_m(&ends)).any(surely_ends) => Ending::Likely,
        (false, _) => Ending::Missing { has_opened: opens },
    }
}
