//! The canonical moves: all that later stages know of a program.

use std::sync::Arc as Shared;

use super::disturbance::Disturbance;
use super::geometry::{Arc, Point, Position, X, Y, Z, distance, hypot, known};
use crate::config::{Code, FeedMode, SpeedMode, SpindleRole, ToolId};
use crate::model::{Diameter, FeedPerRev, Rpm, SurfaceSpeed};
use crate::syntax::WordId;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum MoveKind {
    Rapid,
    Feed,
    Dwell { minutes: Option<f64> },
    Thread,
    Tap,
    Probe,
}

impl MoveKind {
    pub fn is_fed(&self) -> bool {
        !matches!(self, Self::Rapid | Self::Dwell { .. })
    }
}

/// What made a move: a block of its own, or a cycle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Block,
    TurnCycle,
    FaceCycle,
    /// With the step from pass to pass in X and Z, in µm.
    PatternCycle {
        step: [i32; 2],
    },
    FinishCycle,
    GrooveCycle,
    HoleCycle,
    /// A round pocket, whose path is not followed.
    PocketCycle,
    ThreadCycle,
}

/// What turns during a move.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Work {
    /// The work turns against a fixed tool.
    Turning,
    /// A mill's spindle turns the tool.
    Milling,
    /// A live tool turns, or the C or Y axis feeds.
    Live,
    /// Nothing cuts: the spindle is stopped, or only a sub-spindle or tailstock axis moves.
    Idle,
}

impl Work {
    /// Whether the model covers it.
    pub fn is_modelled(self) -> bool {
        matches!(self, Self::Turning | Self::Milling)
    }
}

/// Which side of its path cutter compensation puts the tool on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// Where a mill's move stands against the Z reference point, at which no work can be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Height {
    AtHome,
    FromHome,
    InWork,
}

/// The spindle and the work offset that a move's coordinates belong to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Setup {
    pub spindle: SpindleRole,
    /// The work offset's G code and its P.
    pub offset: (Code, u32),
}

impl std::fmt::Display for Setup {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (code, number) = self.offset;
        let numbered = if number > 0 { format!(" P{number}") } else { String::new() };
        let spindle = if self.spindle == SpindleRole::Sub { " on the sub-spindle" } else { "" };
        write!(f, "{code}{numbered}{spindle}")
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Feed {
    /// `None` where no word of this file sets it.
    pub word: Option<WordId>,
    pub mode: FeedMode,
    /// mm/rev or mm/min, above zero. An inverse-time F is given as the mm/min that it comes to on this move.
    pub value: Option<f64>,
    pub in_inches: bool,
}

impl Feed {
    /// Whether it stays the same when the spindle's speed changes, and so changes the chip.
    pub fn is_timed(&self) -> bool {
        self.mode != FeedMode::PerRev
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Speed {
    /// `None` where no word of this file sets it.
    pub word: Option<WordId>,
    pub mode: SpeedMode,
    /// rpm or m/min, above zero.
    pub value: Option<f64>,
}

/// The feed and speed of a move.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Regime {
    pub feed: Feed,
    pub speed: Speed,
    pub clamp: Option<f64>,
    /// The machine's top rpm, at which the spindle stays whatever it is told.
    pub top_rpm: Option<f64>,
    /// The mm/min at which the control caps the feed.
    pub top_feed: Option<f64>,
}

impl Regime {
    /// What the control asks of the spindle. Infinite at the centre under an unclamped G96.
    pub fn commanded_rpm(&self, at: Option<Diameter>) -> Option<Rpm> {
        let value = self.speed.value?;
        Some(match self.speed.mode {
            SpeedMode::Rpm => Rpm(value),
            SpeedMode::Surface => Rpm(SurfaceSpeed(value).rpm(at?).0.min(self.clamp.unwrap_or(f64::INFINITY))),
        })
    }

    pub fn rpm(&self, at: Option<Diameter>) -> Option<Rpm> {
        self.commanded_rpm(at).map(|rpm| Rpm(rpm.0.min(self.top_rpm.unwrap_or(f64::INFINITY))))
    }

    pub fn feed_per_rev(&self, at: Option<Diameter>) -> Option<FeedPerRev> {
        Some(FeedPerRev(match self.feed.mode {
            FeedMode::PerRev => self.feed.value?,
            _ => self.mm_per_min(at)? / self.rpm(at)?.0,
        }))
    }

    pub fn mm_per_min(&self, at: Option<Diameter>) -> Option<f64> {
        self.commanded_mm_per_min(at).map(|rate| rate.min(self.top_feed.unwrap_or(f64::INFINITY)))
    }

    /// What the program asks of the axes.
    pub fn commanded_mm_per_min(&self, at: Option<Diameter>) -> Option<f64> {
        Some(match self.feed.mode {
            FeedMode::PerRev => self.feed.value? * self.rpm(at)?.0,
            _ => self.feed.value?,
        })
    }

    pub fn feed_times(mut self, ratio: f64) -> Self {
        self.feed.value = self.feed.value.map(|value| value * ratio);
        self
    }

    /// This regime with its F and S multiplied by what `ratio` gives for their words.
    pub fn scaled(mut self, ratio: impl Fn(WordId) -> f64) -> Self {
        self.feed.value = self.feed.value.map(|value| value * self.feed.word.map_or(1.0, &ratio));
        self.speed.value = self.speed.value.map(|value| value * self.speed.word.map_or(1.0, &ratio));
        self
    }
}

/// What stays the same over many moves, which share it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Modal {
    pub tool: ToolId,
    /// The number of a mill's length offset, or 0.
    pub length_offset: u32,
    pub setup: Setup,
    pub compensation: Option<Side>,
    pub speed: Speed,
    pub clamp: Option<f64>,
    /// The machine's top rpm, at which the spindle stays whatever it is told.
    pub top_rpm: Option<f64>,
    /// The mm/min at which the control caps the feed.
    pub top_feed: Option<f64>,
    pub gear: Option<Code>,
    pub reversed: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Move {
    /// The line of this file that caused it: a cycle's own line, or the call of a program in another file.
    pub line: u32,
    /// The index of that line's block.
    pub block: u32,
    pub kind: MoveKind,
    pub origin: Origin,
    pub work: Work,
    pub from: Position,
    pub to: Position,
    pub arc: Option<Arc>,
    /// mm. Known for an incremental move even where its ends are not.
    pub length: Option<f64>,
    /// How far rotary axes turn, in the mm that the control counts their degrees as.
    pub turn: f64,
    /// Its points are not in the frame in which the stock stands.
    pub tilted: bool,
    pub feed: Feed,
    pub modal: Shared<Modal>,
    /// How many disturbances lie before it. The part may be gripped anew at each.
    pub grip: u32,
    /// What may have moved or replaced the part since the last move.
    pub disturbance: Option<Disturbance>,
    pub height: Height,
    /// It is a line in absolute mode, and no transform or corner of the block before bears on it.
    pub is_plain_line: bool,
    /// It is fed far faster than its tool cuts.
    pub is_fast: bool,
    /// It is fast, and its path shows that it cannot cut: the post wrote a rapid as G1.
    pub is_posted_rapid: bool,
    /// It plunges to the centre or to a pip, so the part may come off.
    pub may_separate: bool,
}

impl Move {
    pub fn regime(&self) -> Regime {
        let Modal { speed, clamp, top_rpm, top_feed, .. } = *self.modal;
        // A thread or a tap has to keep step with the spindle, and degrees have a limit of their own.
        let is_capped = self.kind == MoveKind::Feed && self.turn == 0.0;
        Regime { feed: self.feed, speed, clamp, top_rpm, top_feed: if is_capped { top_feed } else { None } }
    }

    /// Whether it runs at a programmed feed.
    pub fn is_fed(&self) -> bool {
        self.kind.is_fed()
    }

    /// Whether it is of a kind that can remove metal.
    pub fn may_cut(&self) -> bool {
        let is_idle = self.work == Work::Idle || self.kind == MoveKind::Probe || self.height == Height::AtHome;
        self.is_fed() && !is_idle && (self.length != Some(0.0) || self.turn != 0.0)
    }

    /// Whether its path on the stock is known, and it may cut there.
    pub fn is_placed(&self) -> bool {
        self.may_cut() && !self.tilted && self.length.is_some_and(|length| length > 0.0)
    }

    /// The length over which its feed rate counts.
    pub fn timed_length(&self) -> Option<f64> {
        self.length.map(|length| if self.turn == 0.0 { length } else { hypot(length, self.turn) })
    }

    /// Its path as a chain of points, if that is known.
    pub fn points(&self) -> Option<Vec<Point>> {
        let mut points = Vec::new();
        self.add_points(&mut points);
        (!points.is_empty()).then_some(points)
    }

    /// As `points`, onto the end of a list.
    pub fn add_points(&self, points: &mut Vec<Point>) {
        let (Some(from), Some(to), Some(_)) = (known(self.from), known(self.to), self.length) else { return };
        points.push(from);
        match &self.arc {
            Some(arc) => points.extend(arc.chords(from, to)),
            None => points.push(to),
        }
    }

    /// Whether it runs only along Z.
    pub fn is_upright(&self) -> bool {
        self.arc.is_none() && [X, Y].iter().all(|axis| self.from[*axis] == self.to[*axis])
    }

    /// Whether it goes down into the work, straight or on a ramp.
    pub fn descends(&self) -> bool {
        self.from[Z].zip(self.to[Z]).is_none_or(|(from, to)| to < from - 1e-4)
    }

    /// The least and greatest diameter on its path. With an unknown start, the end's.
    pub fn diameters(&self) -> Option<[Diameter; 2]> {
        let end = self.to[X]?;
        let start = self.from[X].unwrap_or(end);
        let (mut low, mut high) = (start.min(end), start.max(end));
        for point in self.arc.and_then(|_| self.points()).unwrap_or_default() {
            (low, high) = (low.min(point[X]), high.max(point[X]));
        }
        let least = if low * high <= 0.0 { 0.0 } else { low.abs().min(high.abs()) };
        Some([Diameter::at_radius(least), Diameter::at_radius(low.abs().max(high.abs()))])
    }

    /// Its time at the feed of `regime`, with no acceleration.
    pub fn feed_minutes(&self, regime: &Regime) -> Option<f64> {
        let length = self.timed_length()?;
        if let Some(rate) = regime.mm_per_min(None) {
            return Some(length / rate);
        }
        match self.arc.and_then(|_| self.points()) {
            Some(points) => points
                .windows(2)
                .map(|chord| minutes_between(regime, chord[0][X], chord[1][X], distance(chord[0], chord[1])))
                .sum(),
            None => minutes_between(regime, self.from[X]?, self.to[X]?, length),
        }
    }
}

/// Under G96 the time for each mm is straight in the radius, but for a kink where the rpm or the feed tops out; so split there.
fn minutes_between(regime: &Regime, from: f64, to: f64, length: f64) -> Option<f64> {
    let per_mm = |radius: f64| Some(1.0 / regime.mm_per_min(Some(Diameter::at_radius(radius)))?);
    let (low, high) = (from.min(to), from.max(to));
    if high - low < 1e-9 {
        return Some(length * per_mm(low)?);
    }
    let capped_rpm = regime.top_feed.zip(regime.feed.value).map_or(f64::INFINITY, |(most, feed)| most / feed);
    let top_rpm = regime.rpm(Some(Diameter(0.0)))?.0.min(capped_rpm);
    let kink = SurfaceSpeed(regime.speed.value?).rpm(Diameter(2.0)).0 / top_rpm;
    let stops = [low, (-kink).clamp(low, high), kink.clamp(low, high), high];
    stops
        .windows(2)
        .map(|part| Some(length * (part[1] - part[0]) / (high - low) * per_mm((part[0] + part[1]) / 2.0)?))
        .sum()
}
