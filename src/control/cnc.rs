//! The control at work: it puts down moves, and stamps each with the words that govern it.

use std::sync::Arc;

use super::axes::{Path, Target};
use super::command::{Arg, Command};
use super::disturbance::Cause;
use super::geometry::{X, Y, Z, hypot};
use super::log::Log;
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
    /// Handles on that of the last move. Those of discarded moves are used again, as counting them is slow.
    modal: Vec<Arc<Modal>>,
    modal_made_for: Option<(Work, Turning)>,
}

impl<'a> Cnc<'a> {
    pub fn new(state: State, log: Log<'a>) -> Self {
        Self {
            state,
            log,
            moves: Vec::new(),
            origin: Origin::Block,
            is_tracing: false,
            modal: Vec::new(),
            modal_made_for: None,
        }
    }

    /// Drops the first `count` moves.
    pub fn discard(&mut self, count: usize) {
        for Move { modal, .. } in self.moves.drain(..count) {
            if self.modal.first().is_some_and(|last| Arc::ptr_eq(last, &modal)) {
                self.modal.push(modal);
            }
        }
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
        self.renew_modal();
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
    #[inline]
    pub fn within(&mut self, origin: Origin, cycle: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.origin, origin);
        cycle(self);
        self.origin = outer;
    }

    /// One leg of a cycle. An axis that `to` leaves as it is does not move, known or not.
    #[inline]
    pub fn go(&mut self, kind: MoveKind, to: &[(usize, Option<f64>)]) {
        let (from, mut squares) = (&self.state.axes.position, Some(0.0));
        for &(axis, at) in to {
            squares = squares.and_then(|sum| Some(sum + (at? - from[axis]?).powi(2)));
        }
        if squares.is_none_or(|squares| squares > 1e-18) {
            let mut path = Path { to: [from[X], from[Y], from[Z]], length: squares.map(f64::sqrt), ..Path::default() };
            for &(axis, at) in to {
                path.to[axis] = at;
            }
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
        let length = path.length.map(|length| length * self.state.axes.frame.factor());
        let (modal, feed) = (self.share_modal(work, turning), self.feed(kind, length, path.turn));
        if self.log.findings.is_some() && !self.is_tracing && kind != MoveKind::Rapid {
            self.judge_words((kind, work, turning), &feed, &modal.speed, path);
        }
        let State { modes, axes, spindles, .. } = &mut self.state;
        let (grip, disturbance) = (axes.grip, axes.disturbance.take());
        if kind.is_fed() {
            (spindles.speed.used, spindles.words[spindles.cutting() as usize]) = (true, modal.speed.word);
            if work == Work::Idle && !modes.is_mill {
                axes.disturb(Cause::BarPull, &self.log);
            }
        }
        axes.has_turned_in_cut &= kind != MoveKind::Rapid;
        // The part turns while it is cut, or the path is under a transform that is not followed.
        let is_lost = path.turn != 0.0 || axes.has_turned_in_cut || !modes.transforms.is_empty();
        let (from, to) = (axes.on_stock(&axes.position), axes.on_stock(&path.to));
        axes.position = [path.to[X], path.to[Y], path.to[Z]];
        if axes.unplaced != [false; 3] {
            axes.unplaced = [X, Y, Z].map(|axis| axes.unplaced[axis] && path.to[axis].is_none());
        }
        self.moves.reserve(1);
        // Where the list is seen to have room, the move is made in its place and not copied there.
        if self.log.spend_move(self.moves.len()) && self.moves.len() < self.moves.capacity() {
            self.moves.push(Move {
                line: self.log.line,
                block: self.log.own_block as u32,
                kind,
                origin: self.origin,
                work,
                from,
                to,
                arc: None,
                length,
                turn: path.turn,
                tilted: modes.is_mill && is_lost,
                feed,
                modal,
                grip,
                disturbance,
                height: match (axes.is_z_home, path.leaves_home) {
                    (true, _) => Height::AtHome,
                    (_, true) => Height::FromHome,
                    _ => Height::InWork,
                },
                is_plain_line: path.is_plain_line,
                is_fast: false,
                is_posted_rapid: false,
                may_separate: false,
            });
        }
        if let (Some(arc), Some(motion)) = (&path.arc, self.moves.last_mut()) {
            motion.arc = axes.frame.bend(arc);
            motion.tilted |= modes.is_mill && motion.arc.is_none();
        }
    }

    /// Whether the spindle turns, and whether that is only likely.
    #[inline(always)]
    fn turning(&self, kind: MoveKind) -> Turning {
        let State { spindles, feeds, modes, .. } = &self.state;
        // A feed per revolution would never move with the spindle at rest.
        let must_turn = feeds.mode == FeedMode::PerRev && kind.is_fed();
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

    #[inline(always)]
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

    /// Says that the tool, the offsets, the spindles or the transforms may have changed since the last move.
    pub fn renew_modal(&mut self) {
        self.modal_made_for = None;
    }

    #[inline(always)]
    fn share_modal(&mut self, work: Work, turning: Turning) -> Arc<Modal> {
        if self.modal_made_for.replace((work, turning)) != Some((work, turning)) {
            let modal = self.modal_now(work, turning);
            if self.modal.first().is_none_or(|last| **last != modal) {
                self.modal = vec![Arc::new(modal)];
            }
        }
        debug_assert_eq!(*self.modal[0], self.modal_now(work, turning));
        let spare = if self.modal.len() > 1 { self.modal.pop() } else { None };
        spare.unwrap_or_else(|| Arc::clone(&self.modal[0]))
    }

    fn modal_now(&self, work: Work, turning: Turning) -> Modal {
        let State { modes, axes, spindles, tools, .. } = &self.state;
        let speed = spindles.cutting_speed();
        let on_stock = |side: Side| if (side == Side::Left) != axes.frame.flips() { Side::Left } else { Side::Right };
        Modal {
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
        }
    }

    #[inline(always)]
    fn feed(&self, kind: MoveKind, length: Option<f64>, turn: f64) -> Feed {
        let (feeds, in_inches) = (&self.state.feeds, self.state.modes.units == Some(Units::Inch));
        let mode = match kind {
            MoveKind::Rapid | MoveKind::Dwell { .. } => {
                return Feed { word: None, mode: feeds.mode, value: None, in_inches };
            }
            MoveKind::Thread => FeedMode::PerRev,
            _ => feeds.mode,
        };
        let mut value = feeds.value(mode, self.log.machine()).ok();
        if mode == FeedMode::InverseTime {
            // Where the length is not known any will do, as only the ratio of new to old is of use.
            let length = length.map(|length| hypot(length, turn)).filter(|length| *length > 0.0).unwrap_or(1.0);
            value = value.map(|per_minute| per_minute * length);
        }
        Feed { word: feeds.word(), mode, value, in_inches }
    }

    /// Holds the words that a move needs as they are, and warns of any that it lacks.
    #[inline(always)]
    fn judge_words(
        &mut self,
        (kind, work, turning): (MoveKind, Work, Turning),
        feed: &Feed,
        speed: &Speed,
        path: &Path,
    ) {
        let (State { feeds, spindles, modes, tools, .. }, log) = (&mut self.state, &mut self.log);
        if work != Work::Idle {
            for &(rival, reason) in &spindles.speed.rivals {
                log.hold(speed.word.into_iter().chain([rival]), reason);
            }
        }
        if !kind.is_fed() {
            return;
        }
        for &(rival, reason) in &feeds.rivals {
            log.hold(feed.word.into_iter().chain([rival]), reason);
        }
        let reason = match (kind, work) {
            (MoveKind::Thread, _) => Some(Reason::Thread),
            (MoveKind::Tap, _) => Some(Reason::Tap),
            (MoveKind::Probe, _) => Some(Reason::Probe),
            _ if path.side_axis => Some(Reason::SideAxis),
            (_, Work::Idle) => Some(Reason::SpindleStopped),
            (_, Work::Live) => Some(Reason::LiveTool),
            _ if spindles.are_together => Some(Reason::SpindlesTogether),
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
        let drills = modes.is_mill && self.origin == Origin::HoleCycle && kind == MoveKind::Feed;
        if drills && turning == Turning::Probably && !spindles.doubtful {
            let message = "A drilling cycle starts, but no M3 or M4 has started the spindle. Some controls start it for a cycle, and others do not. The figures assume that it turns. Program S and M3 before the cycle.";
            log.warn("spindle-stopped", message);
        }
        if kind == MoveKind::Thread {
            return;
        }
        feeds.judge(feed, speed.word, modes, log);
        if work != Work::Idle && speed.value.is_none() {
            log.hold(feed.word, Reason::SpeedUnseen);
            if !spindles.speed.lost && spindles.speed.rivals.is_empty() {
                log.warn(
                    "no-speed",
                    "A feed move has no spindle speed, or S0. Its wear is not known. Program an S before it.",
                );
            }
        } else if work == Work::Idle && !path.side_axis && feed.mode == FeedMode::PerRev {
            let message = "A move feeds per revolution while the spindle is stopped. Its time and wear are not known. Check that the spindle starts first.";
            log.warn("spindle-stopped", message);
        }
    }
}
