//! A map from words, as quick as an array. A program may have a million F words, each looked up for every move.

use super::word::WordId;

#[derive(Debug, Clone)]
pub(crate) struct WordMap<T> {
    /// For each word: its place in `entries` plus one, or zero.
    places: Vec<u32>,
    entries: Vec<(WordId, T)>,
}

impl<T> Default for WordMap<T> {
    fn default() -> Self {
        Self { places: Vec::new(), entries: Vec::new() }
    }
}

impl<T> WordMap<T> {
    fn place(&self, word: WordId) -> Option<usize> {
        (*self.places.get(word.0 as usize)? as usize).checked_sub(1)
    }

    pub fn get(&self, word: WordId) -> Option<&T> {
        self.place(word).map(|at| &self.entries[at].1)
    }

    pub fn get_mut(&mut self, word: WordId) -> Option<&mut T> {
        self.place(word).map(|at| &mut self.entries[at].1)
    }

    /// The word's entry, which is `first` if it has none yet.
    pub fn or_insert(&mut self, word: WordId, first: T) -> &mut T {
        let at = self.place(word).unwrap_or_else(|| {
            self.places.resize(self.places.len().max(word.0 as usize + 1), 0);
            self.entries.push((word, first));
            self.places[word.0 as usize] = self.entries.len() as u32;
            self.entries.len() - 1
        });
        &mut self.entries[at].1
    }

    /// In file order.
    pub fn iter(&self) -> impl Iterator<Item = (WordId, &T)> {
        self.places
            .iter()
            .filter(|place| **place > 0)
            .map(|place| &self.entries[*place as usize - 1])
            .map(|(word, value)| (*word, value))
    }
}

impl<T> std::ops::Index<WordId> for WordMap<T> {
    type Output = T;

    fn index(&self, word: WordId) -> &T {
        self.get(word).expect("the word is in the map")
    }
}
