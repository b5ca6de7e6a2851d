//! Where along each feed the tool is clear of all metal, and how far it then is from the next.

use super::cut::{Cut, Room};
use crate::control::Move;

/// How closely the end of a clear span is found, in mm.
pub(super) const TOLERANCE: f64 = 0.05;
/// A span that ends this near the end of its move, in mm, reaches it.
const HAIR: f64 = 1e-3;

/// A part of a move that is in proven air. Distances are in mm from the start of the move.
#[derive(Debug, Clone, Copy)]
pub(crate) struct AirSpan {
    /// The move's place in its run.
    pub at: u32,
    pub from: f32,
    pub to: f32,
    /// Where the tool must be back at its cutting feed. It may lie in a later move.
    pub deadline: f32,
}

impl AirSpan {
    /// The room to slow down after a move of this length, if the span is all of it.
    pub(super) fn room_after(&self, length: f64) -> Option<Room> {
        let is_whole = self.from == 0.0 && self.reaches(length);
        is_whole.then(|| Room::within(f64::from(self.deadline) - length))
    }

    pub fn overlap(&self, other: &Self) -> Option<Self> {
        let (from, to) = (self.from.max(other.from), self.to.min(other.to));
        (from < to).then_some(Self { at: self.at, from, to, deadline: self.deadline.min(other.deadline) })
    }

    pub fn reaches(&self, length: f64) -> bool {
        f64::from(self.to) >= length - HAIR
    }
}

/// Adds a clear part to the spans of one move, which come in order.
pub(super) fn extend(spans: &mut Vec<[f64; 2]>, [from, to]: [f64; 2]) {
    match spans.last_mut() {
        Some(last) if from - last[1] < HAIR => last[1] = to,
        _ => spans.push([from, to]),
    }
}

/// Whether the spans of a move cover its whole length.
pub(super) fn is_all_of(spans: &[[f64; 2]], length: f64) -> bool {
    matches!(spans, [[0.0, to]] if *to >= length - HAIR)
}

/// Is shown the moves on one piece of stock in order, and gives each clear span its deadline.
pub(super) struct AirLog {
    /// How far short of the metal the deadline lies.
    margin: f64,
    spans: Vec<AirSpan>,
    /// The place of the next move, and the mm that have been fed before it.
    next: usize,
    gone: f64,
    /// The spans that have not yet come near metal, and those that have not yet met it. Each is an index into `spans`,
    /// with the mm that were fed before its move.
    in_air: Vec<(usize, f64)>,
    before_metal: Vec<(usize, f64)>,
}

impl AirLog {
    pub fn new(margin: f64) -> Self {
        Self { margin, spans: Vec::new(), next: 0, gone: 0.0, in_air: Vec::new(), before_metal: Vec::new() }
    }

    /// `clear` are the move's clear spans, in order. If it cuts, it may do so anywhere outside those.
    pub fn add(&mut self, at: usize, motion: &Move, clear: &[[f64; 2]], cut: &Cut) {
        self.go_on_to(at);
        if !motion.is_fed() {
            // The feed ends at a rapid or a dwell.
            self.in_air.clear();
            self.before_metal.clear();
            return;
        }
        let (Some(length), cuts) = (motion.length, cut.cuts()) else { return self.leave_air(0.0, true) };
        let mut reached = 0.0;
        for &[from, to] in clear {
            if from > reached + HAIR {
                self.leave_air(reached, cuts);
            }
            self.in_air.push((self.spans.len(), self.gone));
            self.before_metal.push((self.spans.len(), self.gone));
            self.spans.push(AirSpan { at: at as u32, from: from as f32, to: to as f32, deadline: f32::INFINITY });
            reached = to;
        }
        if reached < length - HAIR {
            self.leave_air(reached, cuts);
        } else if cuts && is_all_of(clear, length) {
            self.leave_air(length, true);
        }
        self.gone += length;
    }

    /// Moves that the log is not shown may cut.
    fn go_on_to(&mut self, at: usize) {
        if at != self.next {
            self.leave_air(0.0, true);
        }
        self.next = at + 1;
    }

    /// `along` is from the start of the present move.
    fn leave_air(&mut self, along: f64, meets_metal: bool) {
        let here = self.gone + along;
        let mut set_deadlines = |waiting: &mut Vec<(usize, f64)>, deadline: f64| {
            for (span, start) in waiting.drain(..) {
                self.spans[span].deadline = self.spans[span].deadline.min((deadline - start) as f32);
            }
        };
        set_deadlines(&mut self.in_air, here);
        if meets_metal {
            set_deadlines(&mut self.before_metal, here - self.margin);
        }
    }

    pub fn finish(mut self) -> Vec<AirSpan> {
        self.leave_air(0.0, true);
        self.spans
    }
}

/// What is clear under both of two readings of a run, in order.
pub(super) fn common(mut first: Vec<AirSpan>, mut second: Vec<AirSpan>) -> Vec<AirSpan> {
    first.sort_by_key(|span| span.at);
    second.sort_by_key(|span| span.at);
    let mut both = Vec::new();
    for span in first {
        both.extend(of_move(&second, span.at as usize).iter().filter_map(|other| span.overlap(other)));
    }
    both
}

/// `spans` are in order.
pub(crate) fn of_move(spans: &[AirSpan], at: usize) -> &[AirSpan] {
    let rest = &spans[spans.partition_point(|span| (span.at as usize) < at)..];
    &rest[..rest.iter().take_while(|span| span.at as usize == at).count()]
}
