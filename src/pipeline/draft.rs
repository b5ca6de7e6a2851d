//! A plan into bytes, with a note for each word that it changes or adds.

use crate::rewrite::{self, Note};
use crate::solve::{Plan, Verdict};
use crate::syntax::{Document, WordId};

/// The notes, with the earlier ones `carried`, are in file order and count the words of the new text.
pub(super) fn write(document: &Document, plan: &Plan, carried: &[Note], keep_parity: bool) -> (Vec<u8>, Vec<Note>) {
    let digits = |word: WordId| document.show(document.word(word).digits);
    let (mut edits, mut notes) = (Vec::new(), carried.to_vec());
    for (word, verdict) in plan.verdicts() {
        if let Verdict::Change { value, decimals, .. } = verdict {
            let to = rewrite::spell(&digits(word), value, decimals, keep_parity);
            edits.push(rewrite::respell(document, word, &to));
            notes.push(Note { word, from: Some(digits(word)), to });
        }
    }
    // With no note, a later run would take these for words that were written in by hand.
    notes.extend(plan.steady.iter().map(|&word| Note { word, from: Some(digits(word)), to: digits(word) }));
    let ends: Vec<u32> = plan.additions.iter().map(|added| document.block(added.block).words_up_to_end).collect();
    notes.iter_mut().for_each(|note| note.word.0 += ends.partition_point(|end| *end <= note.word.0) as u32);
    for ((earlier, added), end) in (0..).zip(&plan.additions).zip(ends) {
        let spelt = rewrite::spell(&digits(added.like), added.value, added.decimals, false);
        let (edit, to) = rewrite::add_feed(document, added.block, added.like, &spelt, keep_parity);
        edits.push(edit);
        notes.push(Note { word: WordId(end + earlier), from: None, to });
    }
    notes.sort_by_key(|note| note.word);
    (document.write(edits), notes)
}
