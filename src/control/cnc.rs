//! The control at work: it puts down moves, and stamps each with the words that govern it.

use std::sync::Arc;

use super::axes::{Path, Target};
use super::command::{Arg, Command};
use super::disturbance::Cause;
use super::geometry::Y;
use super::log::Log;
use super::modes::Modes;
use super::moves::{Feed, Height, Modal, Move, MoveKind, Origin, Setup, Side, Speed, Work};
use super::spindles::Turning;
use super::state::State;
use crate::config::{FeedMode, SpindleRole, Units};
use crate::reason::Reason;

pub(super) struct Cnc<'a> {
    pub state: State,
    pub log: Log<'a>,
    /// The moves that no one has taken yet. A corner in the next block may still shorten the last.
    pub moves: Vec<Move>,
    /// What moves are now put down to.
    pub origin: Origin,
    /// A roughing cycle is reading its profile for the shape alone.
    pub is_tracing: bool,
    /// That of the last move.
    modal: Option<Arc<Modal>>,
}

impl<'a> Cnc<'a> {
    pub fn new(state: State, log: Log<'a>) -> Self {
        Self { state, log, moves: Vec::new(), origin: Origin::Block, is_tracing: false, modal: None }
    }

    pub fn hold_in_force(&mut self, reason: Reason) {
        self.log.hold(self.state.feeds.in_force().chain(self.state.spindles.in_force()), reason);
    }

    /// Holds the F and S of a thread or a tap, even if no move is seen to come of it.
    pub fn hold_regime(&mut self, reason: Reason) {
        self.log.hold(self.state.feeds.word().into_iter().chain(self.state.spindles.cutting_speed().word), reason);
    }

    /// Safety rule 3: unseen code may use the words in force, and may change anything.
    pub fn lose_track(&mut self, reason: Reason) {
        self.hold_in_force(reason);
        self.state.feeds.hold_unconfirmed(&mut self.log);
        self.state.lose_track();
        self.disturb(Cause::UnseenCode);
    }

    pub fn disturb(&mut self, cause: Cause) {
        self.state.axes.disturb(cause, &self.log);
    }

    #[inline(always)]
    pub fn target(&mut self, command: &Command) -> Target {
        self.state.axes.target(command, &self.state.modes, &mut self.log)
    }

    /// In mm.
    pub fn length(&mut self, arg: &Arg) -> Option<f64> {
        self.state.modes.length(arg, &mut self.log)
    }

    pub fn length_of(&mut self, command: &Command, letter: u8) -> Option<f64> {
        self.length(command.get(letter)?)
    }

    /// Puts the moves that `cycle` makes down to `origin`.
    pub fn within(&mut self, origin: Origin, cycle: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.origin, origin);
        cycle(self);
        self.origin = outer;
    }

    /// One leg of a cycle. An axis that `to` leaves as it is does not move, known or not.
    pub fn go(&mut self, kind: MoveKind, to: &[(usize, Option<f64>)]) {
        let from = &self.state.axes.position;
        let mut target = Target { to: *from, travel: [Some(0.0); 3] };
        for &(axis, at) in to {
            (target.to[axis], target.travel[axis]) = Modes::aim(from[axis], at, false);
        }
        let path = target.straight();
        if path.length.is_none_or(|length| length > 1e-9) {
            self.emit(kind, &path);
        }
    }

    pub fn wait(&mut self, seconds: Option<f64>) {
        let path = Path { to: self.state.axes.position, length: Some(0.0), ..Path::default() };
        self.emit(MoveKind::Dwell { minutes: seconds.map(|seconds| seconds.abs() / 60.0) }, &path);
    }

    /// Puts down one move from the present position, and goes there.
    pub fn emit(&mut self, kind: MoveKind, path: &Path) {
        let kind = if kind == MoveKind::Feed && self.state.modes.tapping { MoveKind::Tap } else { kind };
        let turning = self.turning(kind);
        let work = self.work(kind, path, turning);
        let modal = self.share_modal(work, turning);
        let State { modes, axes, feeds, .. } = &mut self.state;
        axes.has_turned_in_cut &= kind != MoveKind::Rapid;
        let arc = path.arc.and_then(|arc| axes.frame.bend(arc));
        // The part turns while it is cut, or the path is under a transform that is not followed.
        let is_lost = path.turn != 0.0 || axes.has_turned_in_cut || arc.is_none() && path.arc.is_some();
        let mut motion = Move {
            line: self.log.line,
            block: self.log.own_block as u32,
            kind,
            origin: self.origin,
            work,
            from: axes.on_stock(axes.position),
            to: axes.on_stock(path.to),
            arc,
            length: path.length.map(|length| length * axes.frame.factor()),
            turn: path.turn,
            tilted: modes.is_mill && (is_lost || !modes.transforms.is_empty()),
            feed: Feed { word: None, mode: feeds.mode, value: None, in_inches: modes.units == Some(Units::Inch) },
            modal,
            grip: axes.grip,
            disturbance: axes.disturbance.take(),
            height: match (axes.is_z_home, path.leaves_home) {
                (true, _) => Height::AtHome,
                (_, true) => Height::FromHome,
                _ => Height::InWork,
            },
            is_fast: false,
            is_posted_rapid: false,
            may_separate: false,
        };
        axes.position = path.to;
        axes.unplaced = [0, 1, 2].map(|axis| axes.unplaced[axis] && path.to[axis].is_none());
        if motion.is_fed() {
            self.stamp_feed(&mut motion);
        }
        if self.log.findings.is_some() && !self.is_tracing && kind != MoveKind::Rapid {
            self.judge_words(&motion, turning, path.side_axis);
        }
        if self.log.spend_move(self.moves.len()) {
            self.moves.push(motion);
        }
    }

    /// Whether the spindle turns, and whether that is only likely.
    #[inline]
    fn turning(&self, kind: MoveKind) -> Turning {
        let State { spindles, feeds, modes, .. } = &self.state;
        // A feed per revolution would never move with the spindle at rest.
        let must_turn = feeds.mode == FeedMode::PerRev && !matches!(kind, MoveKind::Rapid | MoveKind::Dwell { .. });
        match spindles.turning[spindles.cutting() as usize] {
            Turning::Stopped if kind == MoveKind::Tap || spindles.doubtful && must_turn => Turning::Probably,
            // No one drills with the spindle at rest, and a control may start it for a cycle.
            Turning::Stopped if modes.is_mill && self.origin == Origin::HoleCycle && kind == MoveKind::Feed => {
                Turning::Probably
            }
            Turning::Forward | Turning::Reverse if spindles.lost && kind == MoveKind::Feed && !must_turn => {
                Turning::Probably
            }
            turning => turning,
        }
    }

    #[inline]
    fn work(&self, kind: MoveKind, path: &Path, turning: Turning) -> Work {
        let State { spindles, axes, modes, .. } = &self.state;
        if path.side_axis || turning == Turning::Stopped {
            return Work::Idle;
        } else if modes.is_mill {
            return Work::Milling;
        }
        let feeds_y = kind != MoveKind::Rapid && path.to[Y] != axes.position[Y];
        let is_live = spindles.cutting() == SpindleRole::Live || spindles.c_axis || feeds_y;
        if is_live || modes.transforms.iter().any(|group| group.turns_a_cutter()) { Work::Live } else { Work::Turning }
    }

    /// The profile's top rpm is that of the main spindle.
    pub fn top_rpm(&self) -> Option<f64> {
        if self.state.spindles.cutting() == SpindleRole::Live { None } else { self.log.machine().spindle.max_rpm }
    }

    #[inline]
    fn share_modal(&mut self, work: Work, turning: Turning) -> Arc<Modal> {
        let State { modes, axes, spindles, tools, .. } = &self.state;
        let speed = spindles.cutting_speed();
        let on_stock = |side: Side| if (side == Side::Left) != axes.frame.flips() { Side::Left } else { Side::Right };
        let modal = Modal {
            tool: tools.current,
            length_offset: tools.length_offset,
            setup: Setup { spindle: spindles.work, offset: axes.work_offset },
            compensation: modes.compensation.map(on_stock),
            speed: if work == Work::Idle { Speed { word: None, value: None, ..speed } } else { speed },
            clamp: spindles.speed.clamp,
            top_rpm: self.top_rpm(),
            top_feed: self.log.machine().feed.max_mm_min,
            gear: spindles.gear,
            reversed: turning == Turning::Reverse,
        };
        match &self.modal {
            Some(last) if **last == modal => Arc::clone(last),
            _ => Arc::clone(self.modal.insert(Arc::new(modal))),
        }
    }

    #[inline]
    fn stamp_feed(&mut self, motion: &mut Move) {
        let State { feeds, spindles, axes, modes, .. } = &mut self.state;
        let mode = if motion.kind == MoveKind::Thread { FeedMode::PerRev } else { feeds.mode };
        let mut value = feeds.value(mode, self.log.machine()).ok();
        if mode == FeedMode::InverseTime {
            // Where the length is not known any will do, as only the ratio of new to old is of use.
            let length = motion.timed_length().filter(|length| *length > 0.0).unwrap_or(1.0);
            value = value.map(|per_minute| per_minute * length);
        }
        motion.feed = Feed { word: feeds.word(), mode, value, ..motion.feed };
        (spindles.speed.used, spindles.words[spindles.cutting() as usize]) = (true, motion.modal.speed.word);
        if motion.work == Work::Idle && !modes.is_mill {
            axes.disturb(Cause::BarPull, &self.log);
        }
    }

    /// Holds the words that this move needs as they are, and warns of any that it lacks.
    #[inline]
    fn judge_words(&mut self, motion: &Move, turning: Turning, side_axis: bool) {
        let (State { feeds, spindles, modes, tools, .. }, log) = (&mut self.state, &mut self.log);
        let (feed, speed) = (&motion.feed, &motion.modal.speed);
        if motion.work != Work::Idle {
            for &(rival, reason) in &spindles.speed.rivals {
                log.hold(speed.word.into_iter().chain([rival]), reason);
            }
        }
        if !motion.is_fed() {
            return;
        }
        for &(rival, reason) in &feeds.rivals {
            log.hold(feed.word.into_iter().chain([rival]), reason);
        }
        let reason = match (motion.kind, motion.work) {
            (MoveKind::Thread, _) => Some(Reason::Thread),
            (MoveKind::Tap, _) => Some(Reason::Tap),
            (MoveKind::Probe, _) => Some(Reason::Probe),
            _ if side_axis => Some(Reason::SideAxis),
            (_, Work::Idle) => Some(Reason::SpindleStopped),
            (_, Work::Live) => Some(Reason::LiveTool),
            _ if tools.is_in_doubt => Some(Reason::UnknownTool),
            _ if turning == Turning::Probably => Some(Reason::SpindleUnknown),
            _ if !modes.transforms.is_empty() && !modes.is_mill => Some(Reason::Transform),
            _ if !log.in_own_file() => Some(Reason::OtherFile),
            _ => None,
        };
        if let Some(reason) = reason {
            log.hold(feed.word.into_iter().chain(speed.word), reason);
            // If the spindle turns after all, this F could not follow its S.
            if reason == Reason::SpindleStopped && (spindles.doubtful || !spindles.is_told_to_stop) {
                log.hold(spindles.speed.word, Reason::SpindleUnknown);
            }
        }
        if motion.kind == MoveKind::Thread {
            return;
        }
        feeds.judge(feed, speed.word, modes, log);
        if motion.work != Work::Idle && speed.value.is_none() {
            log.hold(feed.word, Reason::SpeedUnseen);
            if !spindles.speed.lost && spindles.speed.rivals.is_empty() {
                log.warn("no-speed", "A feed move has no spindle speed, or S0. Its wear is not known.");
            }
        } else if motion.work == Work::Idle && !side_axis && feed.mode == FeedMode::PerRev {
            let message = "A move feeds per revolution with the spindle stopped. Its time and wear are not known.";
            log.warn("spindle-stopped", message);
        }
    }
}
