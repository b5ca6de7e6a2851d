//! Runs the original beside the rewrite, and puts each pair of moves to the floor and to the rules.

use super::limits::Limits;
use crate::control::{Move, Replay};
use crate::cuts::{Clock, Portions, PortionsBuilder};
use crate::floor::MoveChecker;
use crate::study::Study;

pub(super) struct InStep<'a> {
    original: &'a Study<'a>,
    pub floor: MoveChecker<'a>,
    pub limits: Limits<'a>,
    portions: PortionsBuilder,
    /// For each run.
    clocks: Vec<Clock<'a>>,
    /// The run that is being followed, its replay and the place of its next move.
    following: Option<(usize, Replay<'a>, usize)>,
}

impl<'a> InStep<'a> {
    pub fn new(original: &'a Study<'a>, floor: MoveChecker<'a>, limits: Limits<'a>) -> Self {
        let reading = &original.reading;
        let clocks = reading.runs.iter().map(|run| Clock::new(&run.notes, reading.machine)).collect();
        Self { original, floor, limits, portions: PortionsBuilder::default(), clocks, following: None }
    }

    /// Takes the rewrite's next moves. The floor counts what it is shown, and so finds out if there are too many.
    pub fn follow(&mut self, run: usize, rewritten: &[Move]) {
        let Some(places) = self.original.table.places.get(run) else { return };
        self.following.take_if(|(followed, ..)| *followed != run);
        let (_, replay, next) = self.following.get_or_insert_with(|| (run, self.original.reading.replay(run), 0));
        let moves = *next..places.len().min(*next + rewritten.len());
        *next = moves.end;
        for ((old, new), place) in replay.get(moves.clone()).iter().zip(rewritten).zip(&places[moves]) {
            let Some(now) = self.floor.check(old, new) else { return };
            let feed_ratio = now.feed.value.zip(old.feed.value).map_or(1.0, |(new, old)| new / old);
            let portion =
                self.portions.add(*place as usize, old, feed_ratio, now.speed.value, self.clocks[run].add(old, &now));
            self.limits.check(old, new, feed_ratio, portion);
        }
    }

    /// How the rewrite runs.
    pub fn portions(&mut self) -> Portions {
        std::mem::take(&mut self.portions).finish(self.clocks.drain(..).map(Clock::stop).collect())
    }
}
