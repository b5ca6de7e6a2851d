//! Rule 1 for `--split-moves`: the added blocks are pieces of one straight feed, and nothing else differs.
//!
//! It compares the posted program with one that has the pieces, but still the posted F and S.

use super::DO_NOT_RUN;
use super::moves::is_same_path;
use crate::config::{FeedMode, Machine, Units};
use crate::control::{BlockSet, Move, MoveKind, Origin, Point, Reading, X, distance};
use crate::diagnostic::Fault;
use crate::syntax::{Block, Document, Word};

/// A block of the split program, and what is wrong with it.
type Trouble = (usize, &'static str);

const OTHER_MOVES: &str = "the program no longer makes the original's moves";

/// Gives the blocks of `split` that are pieces. The fault points into it.
pub(crate) fn check(posted: &Reading<'_>, split: &Reading<'_>) -> Result<BlockSet, Fault> {
    let checked = find(posted, &split.document).and_then(|pieces| {
        if posted.runs.len() != split.runs.len() {
            return Err((0, OTHER_MOVES));
        }
        (0..posted.runs.len()).try_for_each(|run| follow(posted, split, run, &pieces))?;
        Ok(pieces)
    });
    checked.map_err(|(at, why)| {
        let span = split.document.content(split.document.block(at)).span;
        Fault::new(span.range(), format!("this block may not be added: {why}"), DO_NOT_RUN)
    })
}

/// Every block is the next of the posted program, byte for byte, or a piece of that one.
fn find(posted: &Reading<'_>, split: &Document) -> Result<BlockSet, Trouble> {
    let (original, jumps) = (&posted.document, posted.jumps());
    let (mut pieces, mut rest) = (BlockSet::with_capacity(split.block_count()), original.blocks().peekable());
    for block in split.blocks() {
        let whole = *rest.peek().ok_or((block.at, "it follows the end of the program"))?;
        if original.slice(whole.span) == split.slice(block.span) {
            rest.next();
        } else if jumps.targets.contains(whole.at) || jumps.borrowed.contains(whole.at) {
            return Err((block.at, "it is a piece of a block that a jump, a cycle or a macro call uses"));
        } else if let Some(why) = form_trouble(posted.machine, (original, whole), (split, block)) {
            return Err((block.at, why));
        } else {
            pieces.insert(block.at);
        }
    }
    if rest.next().is_some() { Err((0, OTHER_MOVES)) } else { Ok(pieces) }
}

fn form_trouble(machine: &Machine, whole: (&Document, Block), piece: (&Document, Block)) -> Option<&'static str> {
    let [words, own] = [whole, piece].map(|(document, block)| document.content(block).words);
    let is_repeated = |word: &Word| match word.letter {
        b'X' | b'Y' | b'Z' => word.has_point() && words.iter().any(|other| other.letter == word.letter),
        b'G' | b'F' => words.iter().any(|other| (other.letter, other.value) == (word.letter, word.value)),
        _ => false,
    };
    let is_bare = |block: Block| !block.has_skip() && !block.has_statement();
    let [whole_length, length] = [whole, piece].map(|(document, block)| document.length_of(block));
    if !is_bare(whole.1) || !is_bare(piece.1) || !whole.1.has_only(b"GNXYZF") || !own.iter().all(is_repeated) {
        Some("it is not a plain piece of the block after it")
    } else if length > machine.max_line_length || machine.tv_check && length % 2 != whole_length % 2 {
        Some("its length does not suit the control")
    } else {
        None
    }
}

fn follow(posted: &Reading<'_>, split: &Reading<'_>, run: usize, pieces: &BlockSet) -> Result<(), Trouble> {
    let (mut old_moves, mut new_moves) = (posted.replay(run), split.replay(run));
    let (mut next, mut chain, mut was_compensated) = (0, Vec::new(), false);
    for at in 0..split.runs[run].length() {
        let new = &new_moves.get(at..at + 1)[0];
        let block = new.block as usize;
        if pieces.contains(block) {
            chain.push(new.clone());
            continue;
        }
        if next == posted.runs[run].length() {
            return Err((block, OTHER_MOVES));
        }
        let old = &old_moves.get(next..next + 1)[0];
        if let Some(first) = chain.first().map(|piece| piece.block as usize) {
            chain.push(new.clone());
            let trouble = kind_trouble(old, was_compensated).or_else(|| path_trouble(old, &chain, posted.machine));
            trouble.map_or(Ok(()), |why| Err((first, why)))?;
            chain.clear();
        } else if !is_same_path(old, new) || !runs_alike(old, new) || old.may_separate && !new.may_separate {
            return Err((block, OTHER_MOVES));
        }
        (next, was_compensated) = (next + 1, old.modal.compensation.is_some());
    }
    if next == posted.runs[run].length() && chain.is_empty() { Ok(()) } else { Err((0, OTHER_MOVES)) }
}

fn runs_alike(old: &Move, new: &Move) -> bool {
    (old.feed.value, old.modal.speed.value) == (new.feed.value, new.modal.speed.value)
}

fn kind_trouble(whole: &Move, was_compensated: bool) -> Option<&'static str> {
    let is_line = whole.kind == MoveKind::Feed && whole.origin == Origin::Block && whole.is_plain_line;
    if whole.modal.compensation.is_some() || was_compensated {
        Some("no move is split under cutter compensation")
    } else if whole.feed.mode == FeedMode::InverseTime {
        Some("no move is split in inverse time")
    } else if whole.may_separate {
        Some("no move is split in which the part may come off")
    } else {
        (!is_line || whole.turn != 0.0).then_some("only a straight feed in absolute mode is split")
    }
}

/// `chain` are the pieces, with the posted block's own move last.
fn path_trouble(whole: &Move, chain: &[Move], machine: &Machine) -> Option<&'static str> {
    let off_the_line = Some("it is not on the line of the block after it");
    let Some(&[from, to]) = whole.points().as_deref() else { return off_the_line };
    let increment = if whole.feed.in_inches { Units::Inch } else { Units::Mm }.increment_mm();
    // A lathe's least increment in X is on the diameter.
    let scaled = |mut point: Point| {
        point[X] *= if machine.dialect.mill { 1.0 } else { 2.0 };
        point
    };
    let (from, to, mut reached) = (scaled(from), scaled(to), 0.0);
    for piece in chain {
        let Some(&[_, end]) = piece.points().as_deref() else { return off_the_line };
        let along: f64 = (0..3).map(|axis| (scaled(end)[axis] - from[axis]) * (to[axis] - from[axis])).sum();
        let share = along / distance(from, to).powi(2);
        let on_line = [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]));
        if !(share > reached && share < 1.0 + 1e-9 && distance(scaled(end), on_line) <= increment) {
            return off_the_line;
        }
        let as_whole = Move { from: whole.from, to: whole.to, length: whole.length, ..piece.clone() };
        if !is_same_path(whole, &as_whole) || !runs_alike(whole, piece) {
            return Some("it does not run in the same way as the block after it");
        }
        reached = share;
    }
    if chain.last().is_some_and(|last| last.to == whole.to) { None } else { off_the_line }
}
