//! Puts the pieces of split moves before their blocks. They have the posted feed, and the blocks stay as they are.

use super::number::spell;
use crate::config::{Machine, NoPoint, Units};
use crate::control::X;
use crate::solve::Split;
use crate::syntax::{Block, Document, Editor, Span, Word};

/// `splits` are in file order.
pub(crate) fn write_pieces(document: &Document, machine: &Machine, splits: &[Split]) -> Vec<u8> {
    let mut editor = Editor::new(document);
    for split in splits {
        let block = document.block(split.block);
        for at in 0..split.ends.len() {
            let mut piece = words_of_piece(document, machine, split, at);
            end_like(document, machine, block, &mut piece);
            editor.insert(block.span.start, &piece);
        }
    }
    editor.finish()
}

/// The first piece also sets the modes and the feed that its block does.
fn words_of_piece(document: &Document, machine: &Machine, split: &Split, at: usize) -> Vec<u8> {
    let words = document.content(document.block(split.block)).words;
    let is_spaced = document.text[..words[words.len() - 1].start as usize].ends_with(b" ");
    let mut texts: Vec<Vec<u8>> = Vec::new();
    for word in &words {
        match word.letter {
            b'X' | b'Y' | b'Z' => texts.push(axis_word(document, machine, word, split, split.ends[at])),
            b'G' | b'F' if at == 0 => texts.push(document.slice(word.span()).to_vec()),
            _ => {}
        }
    }
    texts.join(if is_spaced { &b" "[..] } else { &[] })
}

/// Where the axis of `word` stands after `share` of the move. It has a point, which every control reads alike.
fn axis_word(document: &Document, machine: &Machine, word: &Word, split: &Split, share: f64) -> Vec<u8> {
    let (axis, units) = (usize::from(word.letter - b'X'), if split.in_inches { Units::Inch } else { Units::Mm });
    let increment = units.increment_mm() / units.mm_each();
    let counts_increments = !word.has_point() && machine.no_point == Some(NoPoint::Increment);
    let end = word.number().unwrap_or(0.0) * if counts_increments { increment } else { 1.0 };
    let on_diameter = if axis == X && !machine.dialect.mill { 2.0 } else { 1.0 };
    let left = (1.0 - share) * on_diameter * split.travel[axis] / units.mm_each();
    let (value, mut digits) = (((end - left) / increment).round() * increment, Vec::new());
    spell(b"0.", value.abs(), 3 + usize::from(split.in_inches), &mut digits);
    let sign: &[u8] = if value < 0.0 { b"-" } else { b"" };
    [&[document.text[word.start as usize]], sign, &digits].concat()
}

/// Ends a piece as its block is ended, and under `tv_check` gives it the same parity.
fn end_like(document: &Document, machine: &Machine, block: Block, piece: &mut Vec<u8>) {
    let tail = document.slice(Span { start: document.content(block).span.end, ..block.span });
    let has_semicolon = tail.trim_ascii() == b";";
    if machine.tv_check && (piece.len() + usize::from(has_semicolon)) % 2 != document.length_of(block) % 2 {
        piece.push(b' ');
    }
    piece.extend(has_semicolon.then_some(b';'));
    piece.extend(&document.slice(block.span)[document.length_of(block)..]);
}
