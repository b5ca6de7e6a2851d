//! What a run does in outline, so that later stages need not replay it to find their way about.

use std::ops::Range;

use super::disturbance::{Cause, Disturbance};
use super::moves::{Move, MoveKind, Origin, Regime, Setup, Work};
use crate::config::ToolId;

/// Consecutive moves of one tool, with nothing between them that may move the part.
/// Cuts that are made while the part turns stay together.
#[derive(Debug, Clone)]
pub(crate) struct Segment {
    pub moves: Range<usize>,
    pub tool: ToolId,
    pub setup: Setup,
    pub length_offset: u32,
    /// What happened before its first move.
    pub disturbance: Option<Disturbance>,
    pub cutting: Option<Cutting>,
    /// Of its first plain feed move that has a speed.
    pub first_feed: Option<Regime>,
    pub taps: bool,
    pub probes: bool,
    /// A cutter is fed otherwise than into a hole.
    pub feeds_across: bool,
    pub is_compensated: bool,
    /// How many of its moves are [placed](Move::is_placed), and their length in mm.
    pub placed_moves: usize,
    pub placed_mm: f64,
}

/// Of the moves of a segment that may cut.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cutting {
    pub first_line: u32,
    pub first_block: u32,
    pub starts_tilted: bool,
    pub ends_tilted: bool,
}

pub(super) fn segments(moves: &[Move]) -> Vec<Segment> {
    let mut segments = Vec::new();
    for step in moves {
        add(&mut segments, step);
    }
    segments
}

/// Takes in the next move of a run.
fn add(segments: &mut Vec<Segment>, step: &Move) {
    match segments.last_mut() {
        Some(last) if last.goes_on_with(step) => last.add(step),
        last => {
            let mut next = Segment::starting(last.map_or(0, |last| last.moves.end), step);
            next.add(step);
            segments.push(next);
        }
    }
}

impl Segment {
    fn starting(at: usize, step: &Move) -> Self {
        Self {
            moves: at..at,
            tool: step.modal.tool,
            setup: step.modal.setup,
            length_offset: step.modal.length_offset,
            disturbance: step.disturbance,
            cutting: None,
            first_feed: None,
            taps: false,
            probes: false,
            feeds_across: false,
            is_compensated: false,
            placed_moves: 0,
            placed_mm: 0.0,
        }
    }

    fn goes_on_with(&self, step: &Move) -> bool {
        let keeps_turning = |disturbance: Disturbance| {
            let was_turning = self.cutting.is_some_and(|cutting| cutting.ends_tilted);
            disturbance.cause == Cause::Rotary && was_turning && step.tilted && step.may_cut()
        };
        let modal = &step.modal;
        (self.tool, self.setup, self.length_offset) == (modal.tool, modal.setup, modal.length_offset)
            && step.disturbance.is_none_or(keeps_turning)
    }

    fn add(&mut self, step: &Move) {
        self.moves.end += 1;
        self.is_compensated |= step.modal.compensation.is_some();
        if !step.is_fed() {
            return;
        }
        self.taps |= step.kind == MoveKind::Tap;
        self.probes |= step.kind == MoveKind::Probe;
        let stays = step.is_upright() && step.turn == 0.0 && step.length.is_some();
        self.feeds_across |= step.work == Work::Milling && step.origin != Origin::HoleCycle && !stays;
        if self.first_feed.is_none() && step.kind == MoveKind::Feed && step.modal.speed.value.is_some() {
            self.first_feed = Some(step.regime());
        }
        if step.may_cut() {
            let first = Cutting {
                first_line: step.line,
                first_block: step.block,
                starts_tilted: step.tilted,
                ends_tilted: false,
            };
            self.cutting.get_or_insert(first).ends_tilted = step.tilted;
        }
        if step.is_placed() {
            self.placed_moves += 1;
            self.placed_mm += step.length.unwrap_or(0.0);
        }
    }
}
