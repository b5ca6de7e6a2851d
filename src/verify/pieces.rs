//! Finds the blocks that a rewrite has added, and puts them into the original with the posted feed.
//!
//! The floor checks that program against the original. The rewrite is then checked against it as any other is.

use crate::syntax::{Block, Document, Editor, Span, Word};

/// `None` if no block is added.
pub(crate) fn original_with_pieces(original: &Document, rewritten: &Document) -> Option<Vec<u8>> {
    let with_code = |block: &Block| block.has_code();
    let mut spare =
        rewritten.blocks().filter(with_code).count().checked_sub(original.blocks().filter(with_code).count());
    spare.filter(|count| *count > 0)?;
    let (mut editor, mut rest, mut is_first) =
        (Editor::new(original), original.blocks().filter(with_code).peekable(), true);
    for block in rewritten.blocks().filter(with_code) {
        let Some(&whole) = rest.peek() else { break };
        let may_be_piece = spare > Some(0) && block.has_only(b"GXYZF") && block.has_any(b"XYZ");
        if !may_be_piece || path_of(original, whole) == path_of(rewritten, block) {
            rest.next();
            is_first = true;
            continue;
        }
        let own_feed = feed_of(original, whole).filter(|_| is_first).map(|word| original.slice(word.digits));
        editor.insert(whole.span.start, &as_posted(rewritten, block, own_feed));
        (spare, is_first) = (spare.map(|count| count - 1), false);
    }
    Some(editor.finish())
}

fn path_of(document: &Document, block: Block) -> Vec<(u8, Option<f64>)> {
    let words = document.content(block).words.into_iter();
    words.filter(|word| !word.is_feed_or_speed()).map(|word| (word.letter, word.number())).collect()
}

fn feed_of(document: &Document, block: Block) -> Option<Word> {
    document.content(block).words.into_iter().find(|word| word.letter == b'F')
}

/// A piece with no comments, and with these `digits` for its F, or with none.
fn as_posted(document: &Document, piece: Block, digits: Option<&[u8]>) -> Vec<u8> {
    let mut edits: Vec<(Span, &[u8])> = document.comments_of(piece).iter().map(|span| (*span, &b""[..])).collect();
    if let Some(word) = feed_of(document, piece) {
        let space = u32::from(document.text[..word.start as usize].ends_with(b" "));
        edits.push(
            digits.map_or((Span { start: word.start - space, ..word.span() }, b""), |digits| (word.digits, digits)),
        );
    }
    edits.sort_by_key(|(span, _)| span.start);
    let (mut text, mut copied) = (Vec::new(), piece.span.start);
    for (span, new) in edits {
        text.extend([document.slice(Span { start: copied, end: span.start.max(copied) }), new].concat());
        copied = span.end;
    }
    text.extend(document.slice(Span { start: copied, ..piece.span }));
    text
}
