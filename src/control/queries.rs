//! What other stages ask of a file's G and M codes, which only this module reads.

use super::explore::Reading;
use super::jumps::{HAAS_LOCAL_CALL, Jumps};
use super::written::Source;
use crate::config::{Code, GMeaning, Group, MMeaning};
use crate::syntax::{Block, Content, Statement, Word};

impl Reading<'_> {
    pub(super) fn source(&self) -> Source<'_> {
        Source { document: &self.document, dialect: &self.machine.dialect }
    }

    /// Whether a block does no more than make a line or an arc, set a variable, or switch the coolant or the like.
    /// It does so whatever the switches. `buffer` is for parsing it.
    pub fn is_plain(&self, block: Block, buffer: &mut Content) -> bool {
        let dialect = &self.machine.dialect;
        let letters: &[u8] = if dialect.mill { b"GMNXYZIJKRDHF" } else { b"GMNXYZUWIKRF" };
        if !block.has_only(letters) || block.has_skip() || self.untouched_blocks.contains(block.at) {
            return false;
        }
        if block.has_statement() {
            let only_assigns = |statement: &Statement| !statement.actions.is_empty() && statement.only_assigns();
            return block.has_only(b"N") && self.document.statement(block).is_some_and(only_assigns);
        }
        let is_plain = |word: &Word| match (word.letter, word.number()) {
            (b'G', Some(number)) => self.shapes_the_path(Code::new(b'G', number)),
            (b'M', Some(number)) => dialect.m(Code::new(b'M', number)) == Some(MMeaning::NoEffect),
            (b'G' | b'M', None) => false,
            _ => !word.comma,
        };
        self.document.read(block, buffer).words.iter().all(is_plain)
    }

    fn shapes_the_path(&self, code: Code) -> bool {
        match self.machine.dialect.g(code) {
            Some((Group::Plane | Group::Compensation | Group::Distance | Group::LengthOffset, _)) => true,
            Some((_, meaning)) => {
                matches!(meaning, GMeaning::Rapid | GMeaning::Line | GMeaning::ArcCw | GMeaning::ArcCcw)
            }
            None => false,
        }
    }

    /// Whether a G word may be said again before its block, as G1, G17 and G90 may.
    pub fn may_be_repeated(&self, word: &Word) -> bool {
        let found = word.number().and_then(|number| self.machine.dialect.g(Code::new(b'G', number)));
        matches!(found, Some((Group::Plane, _) | (_, GMeaning::Line | GMeaning::Absolute)))
    }

    /// The O number of each program in the file.
    pub fn program_numbers(&self) -> Vec<u32> {
        let words = self.document.blocks().filter_map(|block| self.document.program_word(block));
        words.filter_map(|word| Some(word.number()? as u32)).collect()
    }

    /// The blocks that are not only carried out in the order in which they stand.
    pub fn jumps(&self) -> Jumps {
        Jumps::of(self.source())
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
