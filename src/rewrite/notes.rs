//! What a rewrite records of each word. A program may have a million, so each takes only a few bytes.

use std::num::NonZeroU32;
use std::ops::Range;

use crate::memory;
use crate::syntax::{Document, WordId};

/// The digits of many words in one string, each after a line feed.
#[derive(Debug, Clone, Default)]
pub(crate) struct Digits(String);

#[derive(Debug, Clone, Copy)]
pub(crate) struct DigitsId(NonZeroU32);

impl Digits {
    pub fn with_room(words: usize) -> Self {
        Self(String::from_utf8(memory::list(10 * words)).unwrap_or_default())
    }

    pub fn add(&mut self, digits: &str) -> DigitsId {
        let start = NonZeroU32::MIN.saturating_add(self.0.len() as u32);
        self.0.push('\n');
        self.0.push_str(digits);
        DigitsId(start)
    }

    pub fn get(&self, id: DigitsId) -> &str {
        let rest = &self.0[id.0.get() as usize..];
        &rest[..rest.bytes().take_while(|byte| *byte != b'\n').count()]
    }
}

/// A word's digits before and after a rewrite.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Note<T> {
    pub word: WordId,
    /// `None` for a word that was added.
    pub from: Option<T>,
    /// `None` if they are known to be those that the word has now.
    pub to: Option<T>,
}

impl<T> Note<T> {
    fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Note<U> {
        Note { word: self.word, from: self.from.map(&mut convert), to: self.to.map(convert) }
    }
}

impl Note<&str> {
    /// Whether the word no longer has the value that the rewrite gave it.
    pub fn is_edited(&self, document: &Document) -> bool {
        self.to.is_some_and(|to| document.word(self.word).number() != to.parse().ok())
    }
}

/// In file order.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    list: Vec<Note<DigitsId>>,
    digits: Digits,
}

impl Notes {
    pub(super) fn with_room(words: usize) -> Self {
        Self { list: memory::list(words), digits: Digits::with_room(words) }
    }

    pub fn push(&mut self, note: Note<&str>) {
        self.list.push(note.map(|digits| self.digits.add(digits)));
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Note<&str>> {
        self.of_words(0..u32::MAX)
    }

    pub(super) fn of_words(&self, words: Range<u32>) -> impl Iterator<Item = Note<&str>> {
        let before = |word: u32| self.list.partition_point(|note| note.word.0 < word);
        self.list[before(words.start)..before(words.end)].iter().map(|note| note.map(|id| self.digits.get(id)))
    }

    /// Puts the notes from `first` on into file order, and says whether each is of another word.
    pub(super) fn sort_from(&mut self, first: usize) -> bool {
        self.list[first..].sort_by_key(|note| note.word);
        self.list[first..].is_sorted_by(|a, b| a.word < b.word)
    }
}
