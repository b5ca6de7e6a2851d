//! Builds the table, one move at a time.

use std::collections::{BTreeMap, HashMap};
use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::FixedState;
use indexmap::IndexSet;

use super::cycle::{Clock, Cycle};
use super::depth;
use super::duty::Duty;
use super::entry::{self, Amount, Entry};
use super::groups::WordGroups;
use super::key::{Facts, Key, ModalKey};
use super::odd_feeds::OddFeeds;
use crate::config::{Job, SpeedMode, ToolKey};
use crate::control::{Modal, Move, MoveKind, Reading, Speed, Work, X, Y};
use crate::memory;
use crate::stock::{Certainty, Cut, Findings, Precision, ProfileId, Settled, likeness};

#[derive(Default)]
pub(crate) struct Table {
    /// In the order of their first moves, and so run by run.
    pub entries: Vec<Entry>,
    /// For each move of each run, the place of its entry.
    pub places: Vec<Vec<u32>>,
    /// For each run, as posted.
    pub cycles: Vec<Cycle>,
    pub odd_feeds: OddFeeds,
    /// For each word, if words are grouped.
    pub duties: Vec<Duty>,
}

struct Builder<'a> {
    reading: &'a Reading<'a>,
    job: &'a Job,
    groups: &'a WordGroups,
    findings: &'a Findings<'a>,
    precision: Precision,
    table: Table,
    places: HashMap<Key, u32, FixedState>,
    modals: IndexSet<ModalKey, FixedState>,
    /// The last move's modal state and grip, and their place in `modals`.
    last_modal: Option<(Arc<Modal>, u32, u32)>,
    /// The last key and its place.
    last: Option<(Key, usize)>,
    /// What each tool of this run was doing: whether it threaded, and the X and Y of its last hole.
    threading: BTreeMap<ToolKey, bool>,
    holes: BTreeMap<ToolKey, [Option<f64>; 2]>,
}

impl Table {
    pub fn new(reading: &Reading, job: &Job, groups: &WordGroups, findings: &Findings, precision: Precision) -> Self {
        let mut builder = Builder {
            reading,
            job,
            groups,
            findings,
            precision,
            table: Self { duties: memory::filled(Duty::default(), groups.word_count()), ..Self::default() },
            places: HashMap::default(),
            modals: IndexSet::default(),
            last_modal: None,
            last: None,
            threading: BTreeMap::new(),
            holes: BTreeMap::new(),
        };
        for run in 0..reading.runs.len() {
            builder.add_run(run);
        }
        let mut table = builder.table;
        for entry in &mut table.entries {
            if entry.feeds.is_some_and(|[least, most]| least < most) {
                entry.motion.feed.value = Some(entry.amount.mean_feed());
            }
        }
        depth::settle(&mut table.entries, job);
        table
    }
}

impl Builder<'_> {
    fn add_run(&mut self, run: usize) {
        let (reading, findings) = (self.reading, self.findings);
        let mut places = Vec::with_capacity(reading.runs[run].length());
        let mut clock = Clock::new(&reading.runs[run].notes, reading.machine);
        (self.last_modal, self.threading, self.holes) = Default::default();
        reading.with_replay(run, 0..reading.runs[run].length(), |replay| {
            findings.for_each(run, replay, |motion, settled| {
                let feed_minutes = clock.add(motion, &motion.regime());
                let place = self.add(run, motion, settled, Amount::of(motion, feed_minutes));
                self.count(place, motion);
                places.push(place as u32);
            })
        });
        self.table.places.push(places);
        self.table.cycles.push(clock.stop());
    }

    /// Gives the place of the move's entry.
    fn add(&mut self, run: usize, motion: &Move, settled: &Settled, amount: Amount) -> usize {
        let has_diameters = !self.reading.machine.dialect.mill || motion.modal.speed.mode == SpeedMode::Surface;
        let facts = Facts {
            modal: self.modal(run, motion, &settled.cut),
            cut: settled.cut,
            feed_word: motion.feed.word.map(|word| self.groups.leader(word)),
            is_timed: amount.feed_minutes.is_some(),
            span: if has_diameters { entry::span(motion) } else { None },
            metal: self.metal(settled, &amount),
        };
        if !self.table.duties.is_empty() {
            let duty = Duty::of(motion, &settled.cut, self.findings.profile(settled.profile).0, facts.span);
            for word in motion.modal.speed.word.into_iter().chain(motion.feed.word) {
                self.table.duties[word.0 as usize].absorb(duty);
            }
        }
        let entries = &mut self.table.entries;
        let key = Key::new(motion, &facts, self.precision);
        let place = match self.last {
            Some((last, place)) if last == key => place,
            _ => *self.places.entry(key).or_insert(entries.len() as u32) as usize,
        };
        self.last = Some((key, place));
        match entries.get_mut(place) {
            Some(entry) => entry.add(motion, &amount, facts.span),
            None => {
                entries.push(Entry::new(run, led(motion, self.groups), settled.cut, amount, facts.span));
                self.precision.spend(1);
            }
        }
        let entry = &mut entries[place];
        let slices = |entry: &Entry| entry.profile.slices.len() + entry.other.slices.len();
        let before = slices(entry);
        if settled.profile != ProfileId::EMPTY {
            let (profile, length) = self.findings.profile(settled.profile);
            entry.profile.absorb(profile, amount.timed_mm / length, self.precision);
        }
        entry.profile.add(settled.unmapped.as_slice(), 1.0, self.precision);
        for other in settled.others.into_iter().filter(|other| *other != ProfileId::EMPTY) {
            entry.other.absorb(self.findings.profile(other).0, 1.0, self.precision);
        }
        self.precision.spend(slices(entry) - before);
        place
    }

    fn modal(&mut self, run: usize, motion: &Move, cut: &Cut) -> u32 {
        // A grip sets the rpm of turned work, and what the posted program shows of the load that the part can take.
        let grip = if motion.work == Work::Turning || cut.certainty == Certainty::Proven { motion.grip } else { 0 };
        match &self.last_modal {
            Some((modal, last_grip, place)) if Arc::ptr_eq(modal, &motion.modal) && *last_grip == grip => *place,
            _ => {
                let leader = motion.modal.speed.word.map(|word| self.groups.leader(word));
                let place = self.modals.insert_full(ModalKey::new(run, &motion.modal, leader, grip)).0 as u32;
                self.last_modal = Some((motion.modal.clone(), grip, place));
                place
            }
        }
    }

    fn metal(&self, settled: &Settled, amount: &Amount) -> u64 {
        if let Some(slice) = settled.unmapped {
            return self.precision.bin(slice.length / amount.timed_mm);
        }
        if self.precision.is_exact() {
            return FixedState::default().hash_one((settled.profile, settled.others));
        }
        let (profile, length) = self.findings.profile(settled.profile);
        likeness(&profile.slices, length, self.precision)
    }

    /// Notes what cannot be told from an entry: the order of the moves, and their lines.
    fn count(&mut self, place: usize, motion: &Move) {
        let (entry, tool) = (&mut self.table.entries[place], || self.job.key_of(motion.modal.tool));
        let threads = motion.kind == MoveKind::Thread;
        if threads || !self.threading.is_empty() {
            let was_threading = self.threading.insert(tool(), threads) == Some(true);
            entry.thread_passes += usize::from(threads && !was_threading);
        }
        if !motion.is_fed() {
            return;
        }
        self.table.odd_feeds.note(motion, entry, self.reading);
        if entry.cut.cuts() && entry.cut.is_hole_tool() {
            let hole = [motion.to[X], motion.to[Y]];
            entry.holes += usize::from(self.holes.insert(tool(), hole) != Some(hole));
        }
    }
}

/// The move with the leaders of its words' groups in place of the words.
fn led(motion: &Move, groups: &WordGroups) -> Move {
    let mut led = motion.clone();
    led.feed.word = motion.feed.word.map(|word| groups.leader(word));
    let speed = Speed { word: motion.modal.speed.word.map(|word| groups.leader(word)), ..motion.modal.speed };
    if speed.word != motion.modal.speed.word {
        led.modal = Arc::new(Modal { speed, ..(*motion.modal).clone() });
    }
    led
}
