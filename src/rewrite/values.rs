//! A plan into bytes, with a note for each word that it changes or adds.

use super::notes::{Note, Notes};
use super::number::{keep_parity, spell};
use crate::config::Machine;
use crate::solve::{Addition, Plan, Verdict};
use crate::study::Study;
use crate::syntax::{Document, Editor, WordId};

/// The notes, with the earlier ones `carried`, count the words of the new text.
pub(crate) fn write_values(study: &Study<'_>, plan: &Plan, carried: &Notes) -> (Vec<u8>, Notes) {
    let (document, machine) = (&study.reading.document, &study.shop.machine);
    let (mut editor, mut notes, mut new, mut added) =
        (Editor::new(document), Notes::with_room(document.word_count()), Vec::new(), 0);
    let (mut verdicts, mut steady, mut carried) =
        (plan.verdicts().peekable(), plan.steady.iter().peekable(), carried.iter().peekable());
    // Each round writes the words up to an addition, and then that.
    for addition in plan.additions.iter().map(Some).chain([None]) {
        let end = addition.map_or(u32::MAX, |addition| document.block(addition.block).words_up_to_end);
        while let Some((id, verdict)) = verdicts.next_if(|(id, _)| id.0 < end) {
            let word = WordId(id.0 + added);
            if let Some(note) = carried.next_if(|note| note.word == id) {
                notes.push(Note { word, ..note });
            }
            // With no note, a later run would take a steady word for one that was written in by hand.
            let is_in_piece = study.is_in_piece(id);
            if steady.next_if_eq(&&id).is_none() && matches!(verdict, Verdict::Keep(_)) && !is_in_piece {
                continue;
            }
            let digits = document.word(id).digits;
            let old = document.slice(digits);
            notes.push(Note { word, from: (!is_in_piece).then_some(&String::from_utf8_lossy(old)), to: None });
            if let Verdict::Change { value, decimals, .. } = verdict {
                spell(old, value, decimals, &mut new);
                if machine.tv_check {
                    keep_parity(&mut new, old.len());
                }
                editor.replace(digits, &new);
            }
        }
        if let Some(addition) = addition {
            add_feed(document, machine, addition, &mut editor);
            notes.push(Note { word: WordId(end + added), from: None, to: None });
            added += 1;
        }
    }
    (editor.finish(), notes)
}

/// Adds an F after a block's last word, spaced and cased as the word in force is.
fn add_feed(document: &Document, machine: &Machine, addition: &Addition, editor: &mut Editor<'_>) {
    let last = *document.content(document.block(addition.block)).words.last().expect("a block that moves has words");
    let (like, mut digits) = (document.word(addition.like), Vec::new());
    let is_spaced = [like, last].iter().any(|word| document.text[..word.start as usize].ends_with(b" "));
    let address = &[b' ', document.text[like.start as usize]][usize::from(!is_spaced)..];
    spell(document.slice(like.digits), addition.value, addition.decimals, &mut digits);
    if machine.tv_check {
        keep_parity(&mut digits, address.len());
    }
    editor.insert(last.digits.end, address);
    editor.insert(last.digits.end, &digits);
}
