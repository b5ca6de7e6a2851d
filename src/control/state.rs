//! What a control remembers from block to block.

use std::collections::{BTreeMap, BTreeSet};

use super::command::Arg;
use super::corners::Pending;
use super::cycles::CycleMemory;
use super::disturbance::Disturbance;
use super::geometry::{Plane, Point, Position};
use super::mill::MillState;
use super::moves::Side;
use super::tools::ToolState;
use crate::config::{Code, FeedMode, GMeaning, Group, Machine, SpeedMode, SpindleRole, Units};
use crate::reason::Reason;
use crate::syntax::WordId;

#[derive(Debug, Clone)]
pub(super) struct State {
    pub modes: Modes,
    /// In the program's coordinates.
    pub position: Position,
    /// What G52 and an incremental G50 add to those to give the stock's.
    pub shifts: [Point; 2],
    pub tool: ToolState,
    pub work_offset: (Code, u32),
    pub grip: u32,
    /// The first since the last move.
    pub disturbance: Option<Disturbance>,
    pub feed: FeedState,
    pub speed: SpeedState,
    pub spindles: Spindles,
    pub mill: MillState,
    /// A position of which nothing is known. A lathe's Y is on the centre line even then.
    pub nowhere: Position,
    pub corner: Pending,
    pub cycles: CycleMemory,
}

/// The modal groups. `None` is unknown.
#[derive(Debug, Clone)]
pub(super) struct Modes {
    pub motion: Option<GMeaning>,
    pub hole: Option<GMeaning>,
    pub return_to_r: bool,
    pub plane: Plane,
    pub units: Option<Units>,
    pub incremental: bool,
    pub tapping: bool,
    pub compensation: Option<Side>,
    pub data_input: bool,
    pub transforms: BTreeSet<Group>,
}

#[derive(Debug, Clone)]
pub(super) struct FeedState {
    pub mode: FeedMode,
    /// Set once unseen code may have changed `mode`: the words that have relied on it since.
    pub unconfirmed: Option<BTreeMap<WordId, u32>>,
    pub word: Option<FeedWord>,
    /// While a lead is the modal F, the feed that it replaced.
    pub before_lead: Option<WordId>,
    /// Words that would be in force instead on some controls. If any is, all stay.
    pub rivals: Vec<(WordId, Reason)>,
    /// Unseen code may have set it.
    pub lost: bool,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct FeedWord {
    pub arg: Arg,
    pub units: Option<Units>,
    pub mode: FeedMode,
    pub is_lead: bool,
}

#[derive(Debug, Clone)]
pub(super) struct SpeedState {
    pub mode: Option<SpeedMode>,
    pub word: Option<WordId>,
    /// rpm or m/min.
    pub value: Option<f64>,
    /// Whether a feed move has used it.
    pub used: bool,
    /// The last word and value of each mode, which a bare G96 or G97 may recall.
    pub last: [(Option<WordId>, Option<f64>); 2],
    pub rivals: Vec<(WordId, Reason)>,
    pub clamp: Option<f64>,
    pub gear: Option<Code>,
    pub lost: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Turning {
    Stopped,
    Forward,
    Reverse,
    /// An unknown M code with an S beside it has probably started it.
    Probably,
}

#[derive(Debug, Clone)]
pub(super) struct Spindles {
    /// The spindle that holds the work being cut.
    pub work: SpindleRole,
    /// The spindle that a plain M3 addresses.
    pub default: SpindleRole,
    /// By [`SpindleRole`].
    pub turning: [Turning; 3],
    /// The S word that each last ran at.
    pub words: [Option<WordId>; 3],
    /// A Haas gives it in P, apart from S.
    pub live_rpm: Option<f64>,
    pub c_axis: bool,
    /// In degrees.
    pub c_angle: Option<f64>,
    /// Since the last known start or stop, a code that could be either has passed.
    pub doubtful: bool,
    /// Unseen code has run since the last known start or stop.
    pub lost: bool,
    /// A code has stopped it, and none has started it since. A tool change only implies a stop.
    pub is_told_to_stop: bool,
}

impl State {
    /// As after a reset.
    pub fn new(machine: &Machine, units: Option<Units>) -> Self {
        let is_mill = machine.dialect.mill;
        let nowhere = [None, (!is_mill).then_some(0.0), None];
        Self {
            modes: Modes {
                motion: Some(GMeaning::Rapid),
                hole: None,
                return_to_r: false,
                plane: if is_mill { Plane::Xy } else { Plane::Zx },
                units,
                incremental: false,
                tapping: false,
                compensation: None,
                data_input: false,
                transforms: BTreeSet::new(),
            },
            position: nowhere,
            nowhere,
            mill: MillState::new(is_mill),
            shifts: [[0.0; 3]; 2],
            tool: ToolState::default(),
            work_offset: (Code::new(b'G', 54.0), 0),
            grip: 0,
            disturbance: None,
            feed: FeedState {
                mode: machine.start_feed_mode.unwrap_or(if is_mill { FeedMode::PerMinute } else { FeedMode::PerRev }),
                unconfirmed: None,
                word: None,
                before_lead: None,
                rivals: Vec::new(),
                lost: false,
            },
            speed: SpeedState {
                mode: Some(machine.start_speed_mode),
                word: None,
                value: None,
                used: false,
                last: [(None, None); 2],
                rivals: Vec::new(),
                clamp: None,
                gear: None,
                lost: false,
            },
            spindles: Spindles {
                work: SpindleRole::Main,
                default: SpindleRole::Main,
                turning: [Turning::Stopped; 3],
                words: [None; 3],
                live_rpm: None,
                c_axis: false,
                c_angle: None,
                doubtful: false,
                lost: false,
                is_told_to_stop: false,
            },
            corner: Pending::default(),
            cycles: CycleMemory::default(),
        }
    }

    /// Every F and S word that code running now could use.
    pub fn words_in_force(&self) -> impl Iterator<Item = WordId> + '_ {
        let rivals = self.feed.rivals.iter().chain(&self.speed.rivals).map(|(word, _)| *word);
        let feed = self.feed.word.and_then(|word| word.arg.id);
        [feed, self.feed.before_lead, self.speed.word].into_iter().flatten().chain(rivals)
    }

    /// Forgets whatever unseen code could have changed.
    pub fn lose_track(&mut self) {
        (self.modes.motion, self.modes.hole) = (None, None);
        (self.position, self.mill.unplaced) = (self.nowhere, [false; 3]);
        (self.mill.is_z_home, self.spindles.c_angle) = (false, None);
        self.corner = Pending::default();
        self.feed = FeedState {
            unconfirmed: Some(BTreeMap::new()),
            word: None,
            before_lead: None,
            rivals: Vec::new(),
            lost: true,
            ..self.feed
        };
        self.speed = SpeedState {
            // A mill's S is always rpm.
            mode: self.speed.mode.filter(|_| self.nowhere[1].is_none()),
            word: None,
            value: None,
            rivals: Vec::new(),
            clamp: None,
            lost: true,
            ..self.speed
        };
        (self.spindles.doubtful, self.spindles.lost) = (true, true);
    }

    /// Applies the transforms and the shifts.
    pub fn on_stock(&self, position: Position) -> Position {
        let position = self.mill.frame.apply(position);
        std::array::from_fn(|axis| position[axis].map(|at| at + self.shifts[0][axis] + self.shifts[1][axis]))
    }
}
