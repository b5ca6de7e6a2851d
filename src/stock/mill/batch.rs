//! As many of a tool's moves as are worked on at once, with their paths and what they cut.

use std::ops::Range;

use super::cutter::Cutter;
use super::path::Paths;
use crate::config::Compensation;
use crate::control::{Contour, LONG_RUN, Move, Point, Replay};

const USUAL_MOVES: usize = 8192;
/// A stroke is measured in even windows, so it is better not cut in two. A short stretch has the memory for that.
const MOST_MOVES: usize = 4 * USUAL_MOVES;
/// Compensation shifts a move by its neighbours, so this many more are read on each side.
const NEIGHBOURS: usize = 32;

/// A cutter that the map follows, and what places its axis.
#[derive(Clone, Copy)]
pub(super) struct Follower<'a> {
    pub cutter: Cutter,
    pub offset: Option<Compensation>,
    pub contours: &'a [Contour],
}

pub(super) struct Batch<'a> {
    /// The place of its first move in the run.
    pub start: usize,
    pub moves: &'a [Move],
    /// Its first move goes on with a stroke of the batch before.
    pub goes_on: bool,
    /// They include the neighbours, of which `before` come first.
    paths: Option<Paths>,
    before: usize,
}

impl Batch<'_> {
    /// Where the cutter's axis goes. It is empty if that is not known, or the map does not follow this tool.
    pub fn path(&self, at: usize) -> &[Point] {
        self.paths.as_ref().map_or(&[], |paths| paths.of(self.before + at))
    }

    pub fn is_followed(&self, at: usize) -> bool {
        self.moves[at].is_placed() && !self.path(at).is_empty()
    }
}

/// Visits the moves of `range` in order. A batch ends where a stroke does, unless one stroke fills it.
pub(super) fn for_each(
    replay: &mut Replay<'_>,
    range: Range<usize>,
    follower: Option<Follower<'_>>,
    mut visit: impl FnMut(&Batch<'_>),
) {
    if follower.is_none() {
        // With no map to cut, each move stands by itself.
        return replay.for_each_batch(range, |start, moves| {
            visit(&Batch { start, moves, goes_on: false, paths: None, before: 0 })
        });
    }
    let (mut start, most) = (range.start, if range.len() < LONG_RUN { MOST_MOVES } else { USUAL_MOVES });
    while start < range.end {
        let first = start.saturating_sub(NEIGHBOURS).max(range.start);
        let window = replay.get(first..range.end.min(start + most + NEIGHBOURS));
        let mut moves = &window[start - first..];
        if start + most < range.end {
            let stroke_end = moves[..most].iter().rposition(|motion| !motion.is_fed());
            moves = &moves[..stroke_end.map_or(most, |at| at + 1)];
        }
        let paths = follower.map(|Follower { cutter, offset, contours }| {
            let next = contours.get(contours.partition_point(|contour| contour.moves.end <= first));
            let begun = next.filter(|contour| contour.moves.start < first && first > range.start);
            Paths::new(window, cutter.radius, offset, begun.and_then(|contour| contour.start_up))
        });
        let goes_on = start > first && window[start - first - 1].is_fed();
        visit(&Batch { start, moves, goes_on, paths, before: start - first });
        start += moves.len();
    }
}
