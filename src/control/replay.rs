//! Gives the moves of a run again. No list of them is kept: the program is run anew from the nearest bookmark.

use std::ops::Range;
use std::sync::mpsc::Receiver;

use super::context::Context;
use super::flow::Snapshot;
use super::interpreter::Interpreter;
use super::marks::Marks;
use super::moves::Move;
use super::relay::Parcel;

/// Moves are made this many at a time, which the nearest caches hold.
pub(super) const BATCH: usize = 128;

/// A place between two blocks from which a run can go on.
pub(super) struct Bookmark {
    /// The number of the first move that it gives.
    pub first: usize,
    /// That move, if it is made already. The next block may still shorten it.
    pub last_move: Option<Move>,
    pub snapshot: Snapshot,
}

/// What the first reading keeps of a run, to give its moves again.
#[derive(Default)]
pub(super) struct Recording {
    pub bookmarks: Vec<Bookmark>,
    pub marks: Marks,
}

/// A window on the moves of one run. It is quickest when it is moved forward.
pub(crate) struct Replay<'a> {
    context: Context<'a>,
    recording: &'a Recording,
    first_moves: &'a [Move],
    interpreter: Option<Box<Interpreter<'a>>>,
    /// The final moves that the interpreter holds.
    window: Range<usize>,
    ahead: Option<Ahead>,
}

/// Moves that another thread makes.
struct Ahead {
    parcels: Receiver<Parcel>,
    /// The place of the first of `moves`.
    start: usize,
    moves: Vec<Move>,
}

impl Ahead {
    /// Whether it now holds these moves. It cannot go back.
    fn reach(&mut self, wanted: &Range<usize>) -> bool {
        while self.start + self.moves.len() < wanted.end {
            let Ok((_, mut parcel)) = self.parcels.recv() else { return false };
            let passed = wanted.start.saturating_sub(self.start).min(self.moves.len());
            self.moves.drain(..passed);
            self.start += passed;
            if self.moves.is_empty() {
                self.moves = parcel;
            } else {
                self.moves.append(&mut parcel);
            }
        }
        self.start <= wanted.start
    }
}

impl<'a> Replay<'a> {
    pub(super) fn new(context: Context<'a>, recording: &'a Recording, first_moves: &'a [Move]) -> Self {
        Self { context, recording, first_moves, interpreter: None, window: 0..0, ahead: None }
    }

    /// `parcels` bring the moves from `start` on.
    pub(super) fn fed_by(self, parcels: Receiver<Parcel>, start: usize) -> Self {
        Self { ahead: Some(Ahead { parcels, start, moves: Vec::new() }), ..self }
    }

    /// These moves, all in memory at once.
    pub fn get(&mut self, moves: Range<usize>) -> &[Move] {
        if moves.end <= self.first_moves.len() || moves.is_empty() {
            return self.first_moves.get(moves).unwrap_or_default();
        }
        let is_ahead = self.ahead.as_mut().is_some_and(|ahead| ahead.reach(&moves));
        if is_ahead && let Some(ahead) = &self.ahead {
            return &ahead.moves[moves.start - ahead.start..moves.end - ahead.start];
        }
        let (Recording { bookmarks, marks }, window) = (self.recording, &mut self.window);
        let nearest = &bookmarks[bookmarks.partition_point(|bookmark| bookmark.first <= moves.start) - 1];
        self.interpreter.take_if(|_| moves.start < window.start || nearest.first > window.end);
        let interpreter = self.interpreter.get_or_insert_with(|| {
            let mut interpreter = Box::new(Interpreter::new(self.context, nearest.snapshot.clone(), None));
            interpreter.moves().extend(nearest.last_move.clone());
            *window = nearest.first..nearest.first;
            interpreter
        });
        if moves.end > window.end {
            let start = moves.start.min(window.end);
            interpreter.discard(start - window.start);
            let count = interpreter.run(moves.end.max(window.end + BATCH) - start);
            marks.apply(window.end, &mut interpreter.moves()[window.end - start..count]);
            *window = start..start + count;
        }
        &interpreter.moves()[moves.start - window.start..moves.end - window.start]
    }

    /// Visits each of these moves in order, with its place in the run.
    pub fn for_each(&mut self, moves: Range<usize>, mut visit: impl FnMut(usize, &Move)) {
        self.for_each_batch(moves, |start, batch| (start..).zip(batch).for_each(|(at, motion)| visit(at, motion)));
    }

    /// Visits these moves in order, some at a time, with the place of the first.
    pub fn for_each_batch(&mut self, moves: Range<usize>, mut visit: impl FnMut(usize, &[Move])) {
        for start in moves.clone().step_by(BATCH) {
            visit(start, self.get(start..moves.end.min(start + BATCH)));
        }
    }
}
