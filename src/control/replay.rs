//! Gives the moves of a run again.

use std::ops::Range;

use super::explore::Reading;
use super::moves::Move;

/// A window on the moves of one run. It is quickest when it is moved forward.
pub(crate) struct Replay<'a> {
    moves: &'a [Move],
}

impl Reading<'_> {
    pub fn replay(&self, run: usize) -> Replay<'_> {
        Replay { moves: &self.runs[run].moves }
    }
}

impl Replay<'_> {
    /// These moves, all in memory at once.
    pub fn get(&mut self, moves: Range<usize>) -> &[Move] {
        &self.moves[moves]
    }

    /// Visits each of these moves in order, with its place in the run.
    pub fn for_each(&mut self, moves: Range<usize>, mut visit: impl FnMut(usize, &Move)) {
        for at in moves {
            visit(at, &self.moves[at]);
        }
    }
}
