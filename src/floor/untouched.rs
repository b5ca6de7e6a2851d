//! Rule 3: a program that is set aside, as one with a fault is, stays byte for byte.

use std::ops::Range;

use super::DO_NOT_RUN;
use crate::config::Dialect;
use crate::control::SetAside;
use crate::diagnostic::Fault;
use crate::syntax::Document;

pub(crate) fn check(
    original: &Document,
    rewritten: &Document,
    set_aside: &SetAside,
    dialect: &Dialect,
) -> Result<(), Fault> {
    let bytes = |document: &Document, blocks: Range<usize>| {
        document.block(blocks.start).span.start as usize..document.block(blocks.end - 1).span.end as usize
    };
    let mut copies = set_aside.blocks_in(rewritten, dialect).into_iter().filter(|blocks| !blocks.is_empty());
    for blocks in set_aside.blocks_in(original, dialect) {
        let place = copies.next().map_or(0..0, |copy| bytes(rewritten, copy));
        let (old, new) = (&original.text[bytes(original, blocks)], &rewritten.text[place.clone()]);
        if old != new {
            let at = place.start + old.iter().zip(new).take_while(|(a, b)| a == b).count();
            let message = "this differs from the original, in a program that must stay as it is: it has a fault, or code that edgelife cannot follow may call it";
            return Err(Fault::new(at..at + 1, message, DO_NOT_RUN));
        }
    }
    Ok(())
}
