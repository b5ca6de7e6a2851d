//! A run's moves as the section sees them, read a few batches at a time so that a long operation needs no more memory.

use std::cell::RefCell;
use std::ops::{Deref, Range};
use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::geometry::Spot;
use crate::control::{Move, MoveKind, Reading, Replay, Work, X, Z};

const BATCH: usize = 256;
const BATCHES_KEPT: usize = 8;

/// Maps the program's axes onto the section's: the free end towards +z, the tool at positive r.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    pub z_sign: f64,
    pub x_sign: f64,
}

/// A move in a frame.
pub(super) struct Stroke {
    /// Its place in the run.
    pub at: usize,
    /// It is a feed that is read as a rapid.
    is_left_out: bool,
    frame: Frame,
    batch: Rc<[Move]>,
}

impl Deref for Stroke {
    type Target = Move;

    fn deref(&self) -> &Move {
        &self.batch[self.at % BATCH]
    }
}

impl Stroke {
    pub fn turns(&self) -> bool {
        self.is_fed() && self.work == Work::Turning && !self.is_left_out
    }

    pub fn is_cutting_feed(&self) -> bool {
        self.kind == MoveKind::Feed && self.turns()
    }

    fn spot(&self, z: f64, x: f64) -> Spot {
        Spot { z: self.frame.z_sign * z, r: self.frame.x_sign * x }
    }

    pub fn end(&self) -> Option<Spot> {
        Some(self.spot(self.to[Z]?, self.to[X]?))
    }

    pub fn ends(&self) -> Option<[Spot; 2]> {
        Some([self.spot(self.from[Z]?, self.from[X]?), self.end()?])
    }

    /// The ends of each straight piece of its path. There is none if the path is not known.
    pub fn path(&self) -> SmallVec<[[Spot; 2]; 1]> {
        let is_known = self.length.is_some() && self.from.iter().chain(&self.to).all(Option::is_some);
        if let (true, None, Some(ends)) = (is_known, &self.arc, self.ends()) {
            return smallvec![ends];
        }
        let points = self.points().unwrap_or_default();
        points.windows(2).map(|pair| [pair[0], pair[1]].map(|point| self.spot(point[Z], point[X]))).collect()
    }

    /// How far it goes in z and in r, where known.
    pub fn travel(&self) -> (Option<f64>, Option<f64>) {
        let along = |axis: usize, sign: f64| Some(sign * (self.to[axis]? - self.from[axis]?));
        (along(Z, self.frame.z_sign), along(X, self.frame.x_sign))
    }
}

struct Batches<'a> {
    replay: Replay<'a>,
    /// How many moves the run has.
    count: usize,
    /// Each with its number.
    kept: [Option<(usize, Rc<[Move]>)>; BATCHES_KEPT],
}

impl Batches<'_> {
    fn get(&mut self, number: usize) -> Rc<[Move]> {
        let slot = &mut self.kept[number % BATCHES_KEPT];
        slot.take_if(|(kept, _)| *kept != number);
        let moves = number * BATCH..self.count.min((number + 1) * BATCH);
        slot.get_or_insert_with(|| (number, self.replay.get(moves).into())).1.clone()
    }
}

type Test = dyn Fn(&Stroke) -> bool;

/// Consecutive moves of a run.
#[derive(Clone)]
pub(super) struct Strokes<'a> {
    pub range: Range<usize>,
    pub frame: Frame,
    /// Which feeds count, if not all do.
    counts: Option<Rc<Test>>,
    batches: Rc<RefCell<Batches<'a>>>,
}

impl<'a> Strokes<'a> {
    /// All of a run, in the program's own frame.
    pub fn of_run(reading: &'a Reading<'_>, run: usize) -> Self {
        let count = reading.runs[run].segments.last().map_or(0, |last| last.moves.end);
        let batches = Rc::new(RefCell::new(Batches { replay: reading.replay(run), count, kept: Default::default() }));
        Self { range: 0..count, frame: Frame { z_sign: 1.0, x_sign: 1.0 }, counts: None, batches }
    }

    pub fn within(&self, range: Range<usize>) -> Self {
        Self { range, ..self.clone() }
    }

    pub fn get(&self, at: usize) -> Stroke {
        let batch = self.batches.borrow_mut().get(at / BATCH);
        let mut stroke = Stroke { at, is_left_out: false, frame: self.frame, batch };
        stroke.is_left_out = self.counts.as_ref().is_some_and(|counts| stroke.is_cutting_feed() && !counts(&stroke));
        stroke
    }

    pub fn iter(&self) -> impl Iterator<Item = Stroke> {
        self.starting_at(self.range.start)
    }

    pub fn starting_at(&self, first: usize) -> impl Iterator<Item = Stroke> {
        (first..self.range.end).map(|at| self.get(at))
    }

    pub fn cutting_feeds(&self) -> impl Iterator<Item = Stroke> {
        self.iter().filter(Stroke::is_cutting_feed)
    }

    /// With each feed that does not cut read as a rapid, so that an approach or a retract reads alike however it is
    /// written. If none cuts, they are left as they are.
    pub fn only_cutting(&self, cuts: impl Fn(&Stroke) -> bool + 'static) -> Self {
        let fewer = Self { counts: Some(Rc::new(cuts)), ..self.clone() };
        if fewer.cutting_feeds().next().is_some() { fewer } else { self.clone() }
    }
}
