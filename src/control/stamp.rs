//! F words, and stamping each move with the words that govern it.

use super::block::{Action, Checked};
use super::command::AXES;
use super::disturbance::Cause;
use super::geometry::{Arc, Position, Y};
use super::interpreter::Interpreter;
use super::moves::{Feed, Height, Modal, Move, MoveKind, Origin, Regime, Setup, Side, Speed, Work};
use super::state::{FeedWord, Turning};
use crate::config::{FeedMode, GMeaning, NoPoint, SpeedMode, SpindleRole, Units};
use crate::reason::Reason;
use crate::syntax::WordId;

/// No one feeds this slowly by the minute, so a smaller F shows that the feed is per revolution.
const SURELY_PER_REV_MM: f64 = 1.0;

/// Nor does anyone feed this far in a revolution.
const SURELY_TIMED_MM: f64 = 12.0;

/// Where a move goes, in the program's coordinates.
#[derive(Debug, Clone, Copy)]
pub(super) struct Path {
    pub to: Position,
    pub arc: Option<Arc>,
    pub length: Option<f64>,
    /// Only an axis that carries no tool moves.
    pub side_axis: bool,
    pub turn: f64,
    /// It starts at a mill's Z reference point, and comes down from there.
    pub leaves_home: bool,
}

impl Path {
    pub fn unknown(to: Position) -> Self {
        Self { to, arc: None, length: None, side_axis: false, turn: 0.0, leaves_home: false }
    }
}

impl Interpreter<'_> {
    pub(super) fn set_feed_mode(&mut self, mode: FeedMode) {
        self.hold_unconfirmed();
        self.state.feed.mode = mode;
    }

    /// Holds the words that relied on a feed mode which nothing has borne out.
    pub(super) fn hold_unconfirmed(&mut self) {
        for (word, line) in self.state.feed.unconfirmed.take().unwrap_or_default() {
            self.findings.holds.add(word, Reason::ModeUnknown, line);
        }
    }

    pub(super) fn set_feed(&mut self, block: &Checked<'_>) {
        let command = &*block.command;
        let once = if let Action::Once(meaning) = block.action { Some(meaning) } else { None };
        let Some(arg) = command.get(b'F') else { return };
        let earlier = self.state.feed.word.and_then(|word| word.arg.id);
        if let Some(hold) = block.doubt {
            self.hold(arg.id, hold);
            self.state.feed.rivals.extend(earlier.map(|word| (word, hold)));
            // With no move beside it, it is more likely data than a feed.
            if !command.has_any(AXES) {
                return;
            }
        } else {
            self.state.feed.rivals.clear();
        }
        if arg.value.is_some_and(|value| value < 0.0) {
            self.fault(arg.span, "a feed cannot be negative", "Remove the sign.");
        }
        let modes = &self.state.modes;
        let motion = modes.motion.filter(|_| once.is_none() && modes.hole.is_none());
        let is_lead =
            once == Some(GMeaning::ThreadCycle) || matches!(motion, Some(GMeaning::ThreadPass | GMeaning::ThreadBox));
        if is_lead {
            // Some controls keep a lead apart from the feed, and go back to the feed after the thread.
            self.hold(arg.id, Reason::Thread);
            let feed_before = self.state.feed.word.filter(|word| !word.is_lead).and(earlier);
            self.state.feed.before_lead = feed_before.or(self.state.feed.before_lead);
        } else {
            self.state.feed.before_lead = None;
        }
        let units = if arg.value == Some(0.0) { self.state.modes.units } else { self.units(arg) };
        let feed = &mut self.state.feed;
        (feed.word, feed.lost) = (Some(FeedWord { arg, units, mode: feed.mode, is_lead }), arg.value.is_none());
        let bears_mode_out = arg.value.zip(units).is_some_and(|(value, units)| match feed.mode {
            FeedMode::PerRev => arg.point && value * units.mm_each() < SURELY_PER_REV_MM,
            _ => value * units.mm_each() > SURELY_TIMED_MM && (arg.point || self.context.machine.dialect.mill),
        });
        if bears_mode_out && !is_lead {
            feed.unconfirmed = None;
        }
    }

    /// The F in force in mm, or why its size is not known.
    fn feed_value(&self, mode: FeedMode) -> Result<f64, Option<Reason>> {
        let FeedWord { arg, units, .. } = self.state.feed.word.ok_or(None)?;
        let (value, units, machine) = (arg.value.ok_or(None)?, units.ok_or(None)?, self.context.machine);
        if value <= 0.0 {
            return Err(Some(Reason::Zero));
        }
        let stand_in = (machine.no_point == Some(NoPoint::Whole)).then_some(1.0);
        let step = if arg.point { Some(1.0) } else { self.feed_step(mode, units).or(stand_in) };
        let value = value * step.ok_or(Some(Reason::FeedUnit))?;
        Ok(if mode == FeedMode::InverseTime { value } else { value * units.mm_each() })
    }

    /// What an F with no point is known to count.
    fn feed_step(&self, mode: FeedMode, units: Units) -> Option<f64> {
        let machine = self.context.machine;
        let is_metric_per_minute = mode == FeedMode::PerMinute && units == Units::Mm && !machine.dialect.haas;
        machine.feed_no_point.or(is_metric_per_minute.then_some(1.0))
    }

    pub(super) fn regime(&self) -> Regime {
        let (state, mode) = (&self.state, self.state.feed.mode);
        let (word, in_inches) = (state.feed.word.and_then(|word| word.arg.id), state.modes.units == Some(Units::Inch));
        let feed = Feed { word, mode, value: self.feed_value(mode).ok(), in_inches };
        let live = self.cutting_spindle() == SpindleRole::Live;
        let speed = match state.spindles.live_rpm {
            Some(rpm) if live => Speed { word: None, mode: SpeedMode::Rpm, value: Some(rpm) },
            _ => Speed {
                word: state.speed.word,
                mode: state.speed.mode.unwrap_or(SpeedMode::Rpm),
                value: state.speed.value,
            },
        };
        // The profile's figures are those of the main spindle.
        let top_rpm = self.context.machine.spindle.max_rpm.filter(|_| !live);
        Regime { feed, speed, clamp: state.speed.clamp, top_rpm, top_feed: None }
    }

    /// Whether the spindle turns, and whether that is only likely.
    fn turning(&self, kind: MoveKind) -> Turning {
        let spindles = &self.state.spindles;
        // A feed per revolution would never move with the spindle at rest.
        let must_turn =
            self.state.feed.mode == FeedMode::PerRev && !matches!(kind, MoveKind::Rapid | MoveKind::Dwell { .. });
        match spindles.turning[self.cutting_spindle() as usize] {
            Turning::Stopped if matches!(kind, MoveKind::Tap) || spindles.doubtful && must_turn => Turning::Probably,
            // No one drills with the spindle at rest, and a control may start it for a cycle.
            Turning::Stopped if self.is_mill() && self.origin == Origin::HoleCycle && kind == MoveKind::Feed => {
                Turning::Probably
            }
            Turning::Forward | Turning::Reverse if spindles.lost && kind == MoveKind::Feed && !must_turn => {
                Turning::Probably
            }
            turning => turning,
        }
    }

    /// Puts down one move from the present position, and goes there.
    pub(super) fn emit(&mut self, mut kind: MoveKind, path: Path) {
        if kind == MoveKind::Feed && self.state.modes.tapping {
            kind = MoveKind::Tap;
        }
        self.state.mill.has_turned_in_cut &= kind != MoveKind::Rapid;
        let frame = self.state.mill.frame;
        let arc = path.arc.and_then(|arc| frame.bend(arc));
        let is_lost = path.turn != 0.0 || arc.is_none() && path.arc.is_some();
        let tilted = self.is_mill() && (self.is_tilted() || is_lost);
        let (from, turning, state) = (self.state.position, self.turning(kind), &self.state);
        let feeds_y = kind != MoveKind::Rapid && path.to[Y] != from[Y];
        let live = self.cutting_spindle() == SpindleRole::Live || state.spindles.c_axis || feeds_y;
        let work = match () {
            _ if path.side_axis || turning == Turning::Stopped => Work::Idle,
            _ if self.is_mill() => Work::Milling,
            _ if live || state.modes.transforms.iter().any(|group| group.turns_a_cutter()) => Work::Live,
            _ => Work::Turning,
        };
        let regime = self.regime();
        let mut made = Move {
            line: self.line(),
            block: self.own_place() as u32,
            kind,
            origin: self.origin,
            work,
            from: state.on_stock(from),
            to: state.on_stock(path.to),
            arc,

            length: path.length.map(|length| length * frame.factor()),
            turn: path.turn,
            tilted,
            feed: regime.feed,
            modal: std::sync::Arc::new(Modal {
                compensation: state
                    .modes
                    .compensation
                    .map(|side| if (side == Side::Left) != frame.flips() { Side::Left } else { Side::Right }),
                tool: state.tool.current,
                length_offset: state.tool.length_offset,
                setup: Setup { spindle: state.spindles.work, offset: state.work_offset },
                speed: if work == Work::Idle {
                    Speed { word: None, value: None, ..regime.speed }
                } else {
                    regime.speed
                },
                clamp: regime.clamp,
                top_rpm: regime.top_rpm,
                top_feed: self.context.machine.feed.max_mm_min,
                gear: state.speed.gear,
                reversed: turning == Turning::Reverse,
            }),
            grip: state.grip,
            disturbance: state.disturbance,
            height: match (state.mill.is_z_home, path.leaves_home) {
                (true, _) => Height::AtHome,
                (_, true) => Height::FromHome,
                _ => Height::InWork,
            },
            is_fast: false,
            is_posted_rapid: false,
            may_separate: false,
        };

        if kind == MoveKind::Thread {
            made.feed.mode = FeedMode::PerRev;
            made.feed.value = self.feed_value(FeedMode::PerRev).ok();
        }
        if made.feed.mode == FeedMode::InverseTime {
            // Where the length is not known any will do, as only the ratio of new to old is of use.
            let length = made.timed_length().filter(|length| *length > 0.0).unwrap_or(1.0);
            made.feed.value = made.feed.value.map(|per_minute| per_minute * length);
        }
        if !made.is_fed() {
            made.feed = Feed { word: None, value: None, ..made.feed };
        }

        self.state.disturbance = None;
        if made.is_fed() && work == Work::Idle && !self.is_mill() {
            self.disturb(Cause::BarPull);
        }
        if !self.tracing && kind != MoveKind::Rapid {
            self.judge_words(&made, turning, path.side_axis);
        }
        self.state.position = path.to;
        self.state.mill.unplaced = [0, 1, 2].map(|axis| self.state.mill.unplaced[axis] && path.to[axis].is_none());
        // One block can ask for millions of pecks. The next count of blocks then refuses the program.
        if self.moves.len() <= self.context.limits.moves {
            self.moves.push(made);
        }
    }

    /// Holds the words that this move needs as they are, and warns of any that it lacks.
    fn judge_words(&mut self, made: &Move, turning: Turning, side_axis: bool) {
        let Regime { feed, speed, .. } = made.regime();
        let both = feed.word.into_iter().chain(speed.word);
        if made.work != Work::Idle {
            self.settle_rivals(speed.word, self.state.speed.rivals.clone());
        }
        if !made.is_fed() {
            return;
        }
        self.settle_rivals(feed.word, self.state.feed.rivals.clone());
        self.state.speed.used = true;
        self.state.spindles.words[self.cutting_spindle() as usize] = speed.word;
        let hold = match (made.kind, made.work) {
            (MoveKind::Thread, _) => Some(Reason::Thread),
            (MoveKind::Tap, _) => Some(Reason::Tap),
            (MoveKind::Probe, _) => Some(Reason::Probe),
            _ if side_axis => Some(Reason::SideAxis),
            (_, Work::Idle) => Some(Reason::SpindleStopped),
            (_, Work::Live) => Some(Reason::LiveTool),
            _ if self.state.tool.is_in_doubt => Some(Reason::UnknownTool),
            _ if turning == Turning::Probably => Some(Reason::SpindleUnknown),
            _ if !self.state.modes.transforms.is_empty() && !self.is_mill() => Some(Reason::Transform),
            _ if !self.in_own_file() => Some(Reason::OtherFile),
            _ => None,
        };
        if let Some(hold) = hold {
            self.hold_all(both.clone(), hold);
        }
        // If the spindle turns after all, this F could not follow its S.
        let may_turn = self.state.spindles.doubtful || !self.state.spindles.is_told_to_stop;
        if hold == Some(Reason::SpindleStopped) && may_turn {
            self.hold(self.state.speed.word, Reason::SpindleUnknown);
        }
        if made.kind == MoveKind::Thread {
            return;
        }
        if let Some(relying) = &mut self.state.feed.unconfirmed {
            both.for_each(|word| _ = relying.entry(word).or_insert(made.line));
        }
        self.judge_feed(made);
        if made.work != Work::Idle && speed.value.is_none() {
            self.hold(feed.word, Reason::SpeedUnseen);
            if !self.state.speed.lost && self.state.speed.rivals.is_empty() {
                self.warn("no-speed", "A feed move has no spindle speed, or S0. Its wear is not known.");
            }
        } else if made.work == Work::Idle && !side_axis && feed.mode == FeedMode::PerRev {
            self.warn(
                "spindle-stopped",
                "A move feeds per revolution with the spindle stopped. Its time and wear are not known.",
            );
        }
    }

    fn settle_rivals(&mut self, in_force: Option<WordId>, rivals: Vec<(WordId, Reason)>) {
        for (rival, hold) in rivals {
            self.hold_all(in_force.into_iter().chain([rival]), hold);
        }
    }

    fn judge_feed(&mut self, made: &Move) {
        let Regime { feed, speed, .. } = made.regime();
        // A per-minute F that cannot change cannot follow its S either.
        let tied = speed.word.filter(|_| feed.is_timed());
        let word = self.state.feed.word;
        match self.feed_value(feed.mode) {
            Err(Some(Reason::FeedUnit)) => {
                self.hold_all(feed.word.into_iter().chain(tied), Reason::FeedUnit);
                self.warn("feed-unit", "An F has no decimal point, so its unit depends on the control's parameters. Its moves have no time or wear. Give `feed_no_point` in the profile.");
            }
            Err(hold) => {
                self.hold(feed.word, hold.unwrap_or(Reason::Expression));
                self.hold(tied, Reason::FeedUnseen);
                if !self.state.feed.lost {
                    self.warn("no-feed", "A feed move has no F, or F0. Its time and wear are not known.");
                }
            }
            Ok(_) => {
                let units = word.filter(|word| !word.arg.point).and_then(|word| word.units);
                if units.is_some_and(|units| self.feed_step(feed.mode, units).is_none()) {
                    self.warn("feed-no-point", "An F has no decimal point, and is read as a whole number because of `no_point`. The control sets the unit of F apart from that of the axes (Setting 77 on a Haas). Give `feed_no_point` in the profile.");
                }
            }
        }
        let Some(word) = word else { return };
        if word.is_lead {
            self.hold(self.state.feed.before_lead, Reason::Ambiguous);
            self.warn(
                "inherited-lead",
                "A feed move with no F of its own inherits the thread's lead as its feed. Give it an F.",
            );
        } else if word.mode != feed.mode || word.units != self.state.modes.units {
            self.hold_all(feed.word.into_iter().chain(speed.word), Reason::Ambiguous);
            self.warn(
                "feed-mode-changed",
                "The feed mode or the units have changed since the last F. Give this move an F.",
            );
        } else if feed.mode == FeedMode::PerMinute
            && !word.arg.point
            && word.arg.value.is_some_and(|f| (1.0..10.0).contains(&f))
        {
            self.hold_all(feed.word.into_iter().chain(tied), Reason::StoredFeed);
        }
    }
}
