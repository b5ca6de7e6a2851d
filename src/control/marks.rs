//! What only the moves around a move can show. The first reading finds these marks, and each replay puts them on.

use std::ops::Range;

use super::geometry::{Point, X, Y, Z};
use super::moves::{Modal, Move, MoveKind};
use super::posted_rapids::{self, FastFeeds};
use crate::config::ToolId;

/// Each list is in order, and counts the moves of one run.
#[derive(Default)]
pub(super) struct Marks {
    pub hand_taps: Vec<Range<usize>>,
    pub fast_feeds: Vec<(Range<usize>, FastFeeds)>,
    pub separating: Vec<usize>,
}

impl Marks {
    /// `moves` start with move number `first`.
    pub fn apply(&self, first: usize, moves: &mut [Move]) {
        let end = first + moves.len();
        let overlap = |range: &Range<usize>| range.start.max(first) - first..range.end.min(end) - first;
        let taps = &self.hand_taps[self.hand_taps.partition_point(|tap| tap.end <= first)..];
        for tap in taps.iter().take_while(|tap| tap.start < end) {
            for motion in moves[overlap(tap)].iter_mut().filter(|motion| motion.kind == MoveKind::Feed) {
                motion.kind = MoveKind::Tap;
            }
        }
        let fast = &self.fast_feeds[self.fast_feeds.partition_point(|(range, _)| range.end <= first)..];
        for (range, feeds) in fast.iter().take_while(|(range, _)| range.start < end) {
            feeds.mark(&mut moves[overlap(range)]);
        }
        posted_rapids::mark_turning(moves);
        for at in
            self.separating[self.separating.partition_point(|at| *at < first)..].iter().take_while(|at| **at < end)
        {
            moves[at - first].may_separate = true;
        }
    }
}

/// A feed in, the spindle reversed, and a feed back out along the same line is a tap written by hand.
#[derive(Default)]
pub(super) struct HandTaps {
    /// The way in and out may be written as several blocks, so each runs from one rapid to the next.
    pub found: Vec<Range<usize>>,
    after_last_rapid: usize,
    /// The last feed since then: its tool, whether its spindle ran in reverse, and how far it is known to go.
    last_feed: Option<(ToolId, bool, Point)>,
}

impl HandTaps {
    #[inline]
    pub fn add(&mut self, at: usize, motion: &Move) {
        if motion.kind == MoveKind::Rapid {
            (self.after_last_rapid, self.last_feed) = (at + 1, None);
        } else if let Some(tap) = self.found.last_mut().filter(|tap| tap.start == self.after_last_rapid) {
            tap.end = at + 1;
        } else if motion.is_fed() {
            let travel = |axis: usize| motion.to[axis].zip(motion.from[axis]).map_or(0.0, |(to, from)| to - from);
            let (&Modal { tool, reversed, .. }, travel) = (&*motion.modal, [travel(X), travel(Y), travel(Z)]);
            if let Some((its_tool, was_reversed, way_in)) = &self.last_feed
                && (*its_tool, !*was_reversed) == (tool, reversed)
                && way_in.iter().zip(travel).all(|(inwards, outwards)| inwards * outwards <= 0.0)
            {
                self.found.push(self.after_last_rapid..at + 1);
            }
            self.last_feed = Some((tool, reversed, travel));
        }
    }
}
