//! The old values of very many F words, in a few header lines.
//!
//! Each F word is taken to have had the same old value as the last one with its new value, and at first to be
//! unchanged. Only the words for which that is wrong are listed. CAM output repeats a few feeds, so few are.

use std::collections::HashMap;
use std::fmt::Write;

use foldhash::fast::RandomState;

use super::format::{PREFIX, is_number};
use super::notes::{Note, Notes};
use crate::syntax::{Document, WordId};

const ADDED: &str = "A";
const KEPT: &str = "K";

/// What the F words so far lead one to expect.
struct Seen<'a> {
    /// By the bits of the new value.
    old_values: HashMap<u64, &'a str, RandomState>,
    /// FNV-1a over the values, so that it changes if any is edited, added or removed.
    hash: u64,
}

impl<'a> Seen<'a> {
    fn new() -> Self {
        Self { old_values: HashMap::default(), hash: 0xcbf2_9ce4_8422_2325 }
    }

    /// Takes in the next F word, and gives the old value that is expected of it.
    fn next(&mut self, document: &Document, word: WordId) -> &mut &'a str {
        let bits = document.word(word).number().map_or(u64::MAX, f64::to_bits);
        for byte in bits.to_le_bytes() {
            self.hash = (self.hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
        self.old_values.entry(bits).or_insert(KEPT)
    }

    fn checksum(&self) -> u64 {
        self.hash % 1_000_000
    }
}

/// Header lines with entries such as `12=300.`: the twelfth F after the last entry's was 300. A step of one is left out.
pub(super) fn pack<'a>(
    document: &Document,
    feeds: impl Iterator<Item = WordId>,
    notes: impl Iterator<Item = Note<&'a str>>,
    max_line_length: usize,
) -> String {
    let (mut seen, mut notes, mut step) = (Seen::new(), notes.peekable(), 0_usize);
    let (mut lines, mut line_start) = (String::new(), None);
    for word in feeds {
        let was = notes.next_if(|note| note.word == word).map_or(KEPT, |note| note.from.unwrap_or(ADDED));
        step += 1;
        if std::mem::replace(seen.next(document, word), was) == was {
            continue;
        }
        let length = was.len() + if step > 1 { step.ilog10() as usize + 2 } else { 0 };
        // Room for a comma, the brackets, a `;` and a space for parity.
        if line_start.is_some_and(|start| lines.len() - start + length + 5 <= max_line_length) {
            lines.push(',');
        } else {
            line_start = Some(lines.len() + 1);
            lines.extend(["\n", PREFIX, " OLD "]);
        }
        if step > 1 {
            _ = write!(lines, "{step}=");
        }
        lines.push_str(was);
        step = 0;
    }
    format!("{PREFIX} PACKED {}{lines}\n", seen.checksum())
}

/// Adds the notes that `entries` stand for, and gives the checksum of `feeds`. `None` if the entries do not fit them.
pub(super) fn unpack(
    document: &Document,
    mut feeds: impl Iterator<Item = WordId>,
    entries: &str,
    notes: &mut Notes,
) -> Option<u64> {
    let mut seen = Seen::new();
    let mut take = |word: WordId, listed| {
        let was = seen.next(document, word);
        *was = Option::unwrap_or(listed, *was);
        if *was != KEPT {
            notes.push(Note { word, from: (*was != ADDED).then_some(*was), to: None });
        }
    };
    for entry in entries.split_terminator([',']) {
        let (step, was) = entry.split_once(['=']).unwrap_or(("1", entry));
        for _ in 0..step.parse::<usize>().ok()?.checked_sub(1)? {
            take(feeds.next()?, None);
        }
        if ![ADDED, KEPT].contains(&was) && !is_number(was) {
            return None;
        }
        take(feeds.next()?, Some(was));
    }
    for word in feeds {
        take(word, None);
    }
    Some(seen.checksum())
}
