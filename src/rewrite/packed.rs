//! The old values of very many F words, in a few header lines.
//!
//! Each F word is taken to have had the same old value as the last one with its new value, and at first to be
//! unchanged. Only the words for which that is wrong are listed. CAM output repeats a few feeds, so few are.

use std::fmt::Write;

use rayon::slice::ParallelSliceMut;

use super::format::{PREFIX, is_number};
use super::notes::{Note, Notes};
use super::section::Section;
use crate::memory;
use crate::syntax::{Document, WordId};

const ADDED: &str = "A";
const KEPT: &str = "K";

/// The values of a section's F words.
struct Values {
    /// For each word, a number that it shares with the words of the same value. They count from zero.
    numbers: Vec<u32>,
    distinct: usize,
    /// Changes if any word is edited, added or removed. It is FNV-1a over their values, cut to six digits.
    checksum: u64,
}

impl Values {
    fn of(document: &Document, section: &Section) -> Self {
        let (mut keys, mut hash) = (memory::list(section.feeds(document).count()), 0xcbf2_9ce4_8422_2325_u64);
        for word in section.feeds(document) {
            let bits = document.word(word).number().map_or(u64::MAX, f64::to_bits);
            for byte in bits.to_le_bytes() {
                hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            }
            keys.push((bits, keys.len()));
        }
        // Most values may differ, and then sorting takes less time and memory than a hash table.
        keys.par_sort_unstable_by_key(|(bits, _)| *bits);
        let (mut numbers, mut distinct) = (vec![0; keys.len()], 0);
        for alike in keys.chunk_by(|a, b| a.0 == b.0) {
            for (_, at) in alike {
                numbers[*at] = distinct as u32;
            }
            distinct += 1;
        }
        Self { numbers, distinct, checksum: hash % 1_000_000 }
    }
}

/// Adds header lines with entries such as `12=300.`: the twelfth F after the last entry's was 300. A step of one is left out.
pub(super) fn pack<'a>(
    document: &Document,
    section: &Section,
    notes: impl Iterator<Item = Note<&'a str>>,
    max_line_length: usize,
    lines: &mut String,
) {
    let values = Values::of(document, section);
    let (mut expected, mut notes, mut step) = (memory::filled(KEPT, values.distinct), notes.peekable(), 0_usize);
    let mut line_start = None;
    _ = write!(lines, "{PREFIX} PACKED {}", values.checksum);
    for (word, value) in section.feeds(document).zip(values.numbers) {
        let was = notes.next_if(|note| note.word == word).map_or(KEPT, |note| note.from.unwrap_or(ADDED));
        step += 1;
        if std::mem::replace(&mut expected[value as usize], was) == was {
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
    lines.push('\n');
}

/// Adds the notes that `entries` stand for, and gives the checksum of the F words. `None` if the entries do not fit them.
pub(super) fn unpack(document: &Document, section: &Section, entries: &str, notes: &mut Notes) -> Option<u64> {
    let values = Values::of(document, section);
    let (mut expected, mut feeds) =
        (memory::filled(KEPT, values.distinct), section.feeds(document).zip(values.numbers));
    let mut take = |(word, value): (WordId, u32), listed| {
        let was = &mut expected[value as usize];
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
    for feed in feeds {
        take(feed, None);
    }
    Some(values.checksum)
}
