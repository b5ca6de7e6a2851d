//! Keeps what each move cuts in four bytes: like cuts, and like slices, are kept once.

use std::ops::Range;

use foldhash::fast::FixedState;
use indexmap::{IndexMap, IndexSet};

use super::air::AirSpan;
use super::cut::{Cut, Slice};
use super::precision::Precision;
use super::profile::{Profile, likeness};
use crate::control::Move;

/// A cut and its slices, in a [`Pool`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CutId(u32);

/// Slices in a [`Pool`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ProfileId(u32);

impl CutId {
    pub const UNSEEN: Self = Self(0);
}

impl ProfileId {
    /// No slices.
    pub const EMPTY: Self = Self(0);
}

/// The cuts of all runs of a file.
pub(super) struct Pool {
    cuts: IndexSet<(Cut, ProfileId), FixedState>,
    /// By likeness, each with the length of the moves that it is of.
    profiles: IndexMap<u64, (Profile, f64), FixedState>,
    precision: Precision,
    last: CutId,
}

/// The length that a move's slices are measured against.
pub(crate) fn measure(motion: &Move) -> f64 {
    motion.timed_length().filter(|length| *length > 0.0).unwrap_or(1.0)
}

impl Pool {
    pub fn new(precision: Precision) -> Self {
        Self {
            cuts: IndexSet::from_iter([(Cut::UNSEEN, ProfileId::EMPTY)]),
            profiles: IndexMap::from_iter([(0, (Profile::default(), 1.0))]),
            precision,
            last: CutId::UNSEEN,
        }
    }

    pub fn cut(&self, id: CutId) -> (Cut, ProfileId) {
        self.cuts[id.0 as usize]
    }

    /// With the length of the moves that it is of.
    pub fn profile(&self, id: ProfileId) -> (&Profile, f64) {
        let (profile, length) = &self.profiles[id.0 as usize];
        (profile, *length)
    }

    fn add_cut(&mut self, cut: Cut, profile: ProfileId) -> CutId {
        if self.cut(self.last) != (cut, profile) {
            self.last = CutId(self.cuts.insert_full((cut, profile)).0 as u32);
        }
        self.last
    }

    fn add_slices(&mut self, motion: &Move, slices: &[Slice]) -> ProfileId {
        if slices.is_empty() {
            return ProfileId::EMPTY;
        }
        let entry = self.profiles.entry(likeness(slices, measure(motion), self.precision));
        let id = ProfileId(entry.index() as u32);
        let (profile, length) = entry.or_default();
        let before = profile.slices.len();
        profile.add(slices, 1.0, self.precision);
        *length += measure(motion);
        self.precision.spend(profile.slices.len() - before);
        id
    }
}

/// What each move of a run cuts.
#[derive(Default)]
pub(super) struct RunCuts {
    pub main: Vec<CutId>,
    /// Under the other reading of a G41 offset or a G73, or if raw faces stand proud. Limits hold for these too.
    pub others: Vec<Vec<CutId>>,
    /// Where feeds are set block by block: what is clear of the job's stock.
    pub air: Vec<AirSpan>,
}

/// Where a simulation writes down the cuts of a run. Moves are counted from the start of the run.
pub(super) struct Cuts<'p> {
    pool: &'p mut Pool,
    pub found: RunCuts,
}

impl<'p> Cuts<'p> {
    pub fn new(pool: &'p mut Pool, moves: usize) -> Self {
        Self { pool, found: RunCuts { main: vec![CutId::UNSEEN; moves], ..RunCuts::default() } }
    }

    pub fn get(&self, at: usize) -> Cut {
        self.cut(self.found.main[at])
    }

    pub fn cut(&self, id: CutId) -> Cut {
        self.pool.cut(id).0
    }

    pub fn set(&mut self, at: usize, motion: &Move, cut: Cut, slices: &[Slice]) {
        let profile = self.pool.add_slices(motion, slices);
        self.found.main[at] = self.pool.add_cut(cut, profile);
    }

    /// Adds what a move that is set meets under a second reading.
    pub fn set_other(&mut self, at: usize, motion: &Move, slices: &[Slice]) {
        if self.found.others.is_empty() {
            self.found.others.push(vec![CutId::UNSEEN; self.found.main.len()]);
        }
        let profile = self.pool.add_slices(motion, slices);
        self.found.others[0][at] = self.pool.add_cut(self.get(at), profile);
    }

    /// Changes what is said of some moves, and leaves their slices. `change` may depend only on the cut.
    pub fn update(&mut self, moves: Range<usize>, change: impl Fn(&mut Cut)) {
        for same in self.found.main[moves].chunk_by_mut(|a, b| a == b) {
            let (mut cut, profile) = self.pool.cut(same[0]);
            change(&mut cut);
            same.fill(self.pool.add_cut(cut, profile));
        }
    }

    /// Takes back what a simulation found, for another to be tried.
    pub fn forget(&mut self, moves: Range<usize>) {
        for same in self.found.main[moves.clone()].chunk_by_mut(|a, b| a == b) {
            let Cut { kind, kind_in_doubt, .. } = self.pool.cut(same[0]).0;
            same.fill(self.pool.add_cut(Cut { kind, kind_in_doubt, ..Cut::UNSEEN }, ProfileId::EMPTY));
        }
        for other in &mut self.found.others {
            other[moves.clone()].fill(CutId::UNSEEN);
        }
    }

    /// Every reading's cuts of these moves, for `put_back`.
    pub fn copy(&self, moves: Range<usize>) -> Vec<Vec<CutId>> {
        let readings = std::iter::once(&self.found.main).chain(&self.found.others);
        readings.map(|ids| ids[moves.clone()].to_vec()).collect()
    }

    pub fn put_back(&mut self, moves: Range<usize>, copy: &[Vec<CutId>]) {
        self.forget(moves.clone());
        for (ids, saved) in std::iter::once(&mut self.found.main).chain(&mut self.found.others).zip(copy) {
            ids[moves.clone()].copy_from_slice(saved);
        }
    }
}
