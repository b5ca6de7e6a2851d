//! A file as it is written, before it is run: blocks looked up by their letters and by what their codes mean.

use crate::config::{Code, Dialect, GMeaning, Group, MMeaning};
use crate::syntax::{Block, Content, Document, Word};

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub document: &'a Document,
    pub dialect: &'a Dialect,
}

impl<'a> Source<'a> {
    pub fn block(self, at: usize) -> Written<'a> {
        let block = self.document.block(at);
        Written { dialect: self.dialect, document: self.document, block, words: self.document.content(block).words }
    }

    pub fn with_letters(self, letters: &'a [u8]) -> impl Iterator<Item = Written<'a>> {
        self.document.blocks().filter(|block| block.has_any(letters)).map(move |block| self.block(block.at))
    }

    /// The places of the blocks that hold a wanted code, in order.
    pub fn find(self, is_wanted: impl Fn(Code) -> bool) -> Vec<usize> {
        let codes = self.document.codes().filter(|(letter, number, _)| is_wanted(Code::new(*letter, *number)));
        let mut blocks: Vec<usize> = codes.flat_map(|(.., blocks)| blocks).map(|at| *at as usize).collect();
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    }

    pub fn find_g(self, wanted: &[GMeaning]) -> Vec<usize> {
        self.find(|code| self.dialect.g(code).is_some_and(|(_, meaning)| wanted.contains(&meaning)))
    }

    pub fn find_m(self, wanted: &[MMeaning]) -> Vec<usize> {
        self.find(|code| self.dialect.m(code).is_some_and(|meaning| wanted.contains(&meaning)))
    }

    /// The blocks that call a program in the control's memory.
    pub fn find_calls(self) -> Vec<usize> {
        [self.find_m(&[MMeaning::Call]), self.find_g(&[GMeaning::MacroCall, GMeaning::ModalMacro])].concat()
    }

    /// Each N number with its block, in file order.
    pub fn labels(self) -> impl Iterator<Item = (u32, usize)> + use<'a> {
        let (document, mut buffer) = (self.document, Content::default());
        document.blocks().filter(|block| block.has_any(b"N")).filter_map(move |block| {
            let word = document.read(block, &mut buffer).words.iter().find(|word| word.letter == b'N')?;
            Some((word.number()? as u32, block.at))
        })
    }

    pub fn blocks(self, places: Vec<usize>) -> impl Iterator<Item = Written<'a>> {
        places.into_iter().map(move |at| self.block(at))
    }

    /// The blocks with one of these G codes, whatever the dialect makes of it.
    pub fn with_g_numbers(self, numbers: &[f64]) -> impl Iterator<Item = Written<'a>> + use<'a> {
        self.blocks(self.find(|code| code.letter == b'G' && numbers.contains(&code.number())))
    }
}

/// One block, with every word that a switch may skip, and with no expression evaluated.
pub(super) struct Written<'a> {
    pub dialect: &'a Dialect,
    pub document: &'a Document,
    pub block: Block,
    pub words: Vec<Word>,
}

impl Written<'_> {
    pub fn number(&self, letter: u8) -> Option<f64> {
        self.words.iter().find(|word| word.letter == letter)?.number()
    }

    pub fn has_any(&self, letters: &[u8]) -> bool {
        self.block.has_any(letters)
    }

    pub fn has_all(&self, letters: &[u8]) -> bool {
        letters.iter().all(|letter| self.has_any(&[*letter]))
    }

    pub fn codes(&self, letter: u8) -> impl Iterator<Item = Code> {
        let words = self.words.iter().filter(move |word| word.letter == letter);
        words.filter_map(move |word| Some(Code::new(letter, word.number()?)))
    }

    pub fn has_g_number(&self, numbers: &[f64]) -> bool {
        self.codes(b'G').any(|code| numbers.contains(&code.number()))
    }

    pub fn has_g(&self, wanted: &[GMeaning]) -> bool {
        self.codes(b'G').any(|code| self.dialect.g(code).is_some_and(|(_, meaning)| wanted.contains(&meaning)))
    }

    pub fn has_m(&self, wanted: &[MMeaning]) -> bool {
        self.codes(b'M').any(|code| self.dialect.m(code).is_some_and(|meaning| wanted.contains(&meaning)))
    }

    /// Whether its P or its `<NAME>` is a program's.
    pub fn calls_a_program(&self) -> bool {
        self.has_m(&[MMeaning::Call, MMeaning::ExternalCall])
            || self.has_g(&[GMeaning::MacroCall, GMeaning::ModalMacro])
    }

    /// What its last G code of `group` means.
    pub fn group(&self, group: Group) -> Option<GMeaning> {
        let known = self.codes(b'G').filter_map(|code| self.dialect.g(code));
        known.filter(|(found, _)| *found == group).map(|(_, meaning)| meaning).last()
    }
}
