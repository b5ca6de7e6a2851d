//! What moves must share to be one entry: all that a rule, the solver or the budget asks of a move.

use std::hash::BuildHasher;
use std::mem::{Discriminant, discriminant};

use foldhash::fast::FixedState;

use crate::config::{Code, FeedMode, SpeedMode, ToolId};
use crate::control::{Modal, Move, MoveKind, Origin, Setup, Work, X};
use crate::model::Diameter;
use crate::stock::{Cut, Precision};
use crate::syntax::WordId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    modal: u32,
    cut: Cut,
    feed_word: Option<WordId>,
    feed_mode: FeedMode,
    kind: Discriminant<MoveKind>,
    origin: Discriminant<Origin>,
    work: Work,
    flags: u16,
    /// A hash of the bins of its figures. Should two that differ share one, the entry's worst points still cover both.
    figures: u64,
}

/// The part of a key that many moves in a row share.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct ModalKey {
    run: usize,
    tool: ToolId,
    setup: Setup,
    grip: u32,
    is_compensated: bool,
    gear: Option<Code>,
    speed_word: Option<WordId>,
    speed_mode: SpeedMode,
    figures: [Option<u64>; 4],
}

impl ModalKey {
    /// `speed_word` is the leader of its S word's group.
    pub fn new(run: usize, modal: &Modal, speed_word: Option<WordId>, grip: u32) -> Self {
        Self {
            run,
            tool: modal.tool,
            setup: modal.setup,
            grip,
            is_compensated: modal.compensation.is_some(),
            gear: modal.gear,
            speed_word,
            speed_mode: modal.speed.mode,
            figures: [modal.speed.value, modal.clamp, modal.top_rpm, modal.top_feed]
                .map(|value| value.map(f64::to_bits)),
        }
    }
}

/// What is worked out about a move on its way into the table.
pub(super) struct Facts {
    /// The place of its [`ModalKey`] among those of the table.
    pub modal: u32,
    pub cut: Cut,
    /// The leader of its F word's group.
    pub feed_word: Option<WordId>,
    pub is_timed: bool,
    pub span: Option<[Diameter; 2]>,
    /// The same for moves whose slices may be kept together.
    pub metal: u64,
}

impl Key {
    pub fn new(motion: &Move, facts: &Facts, precision: Precision) -> Self {
        let at_top = |[least, _]: [Diameter; 2]| {
            motion.regime().commanded_rpm(Some(least)).map(|rpm| rpm.0) >= motion.modal.top_rpm
        };
        let flags = [
            motion.is_fast,
            motion.is_posted_rapid,
            motion.may_cut(),
            motion.work == Work::Milling && motion.descends(),
            motion.length.is_some(),
            motion.timed_length() == Some(0.0),
            motion.turn == 0.0,
            motion.feed.in_inches,
            motion.feed.value.is_some(),
            facts.is_timed,
            facts.span.is_some(),
            facts.span.is_some_and(at_top),
        ];
        let bin = |value: Option<f64>| value.map_or(0, |value| precision.of_speeds().bin(value));
        let dwell = if let MoveKind::Dwell { minutes } = motion.kind { minutes.map_or(1, f64::to_bits) } else { 0 };
        let mut figures = FixedState::default().hash_one((facts.metal, bin(motion.feed.value), dwell));
        if let Some([least, most]) = facts.span {
            let radii = [Some(least.0), Some(most.0), motion.from[X], motion.to[X]];
            figures = FixedState::default().hash_one((figures, radii.map(bin)));
        }
        Self {
            modal: facts.modal,
            cut: facts.cut,
            feed_word: facts.feed_word,
            feed_mode: motion.feed.mode,
            kind: discriminant(&motion.kind),
            origin: discriminant(&motion.origin),
            work: motion.work,
            flags: flags.into_iter().fold(0, |bits, flag| bits << 1 | u16::from(flag)),
            figures,
        }
    }
}
