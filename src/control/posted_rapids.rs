//! Finds the rapids that a post wrote as G1, from the program alone. Only these may stay behind a lower S.

use std::collections::BTreeMap;

use super::geometry::Z;
use super::moves::{Height, Move, MoveKind, Origin, Work};

/// On a mill a fast feed is this many mm/min or the machine's top feed, and this many times the tool's usual one.
const FAST_MM_MIN: f64 = 2500.0;
const TIMES_USUAL: f64 = 3.0;
/// No lathe tool cuts at this many mm a revolution.
const RAPID_MM_REV: f64 = 2.0;
/// People feed through air at this many, and hardly any tool cuts so.
const FAST_MM_REV: f64 = 1.0;

pub(super) fn mark(moves: &mut [Move]) {
    for of_tool in moves.chunk_by_mut(|a, b| a.modal.tool == b.modal.tool) {
        mark_milling(of_tool);
    }
    for step in moves.iter_mut().filter(|step| step.kind == MoveKind::Feed && step.work == Work::Turning) {
        let at = step.diameters().map(|[least, _]| least);
        let feed = step.regime().feed_per_rev(at).map_or(0.0, |feed| feed.0);
        (step.is_fast, step.is_posted_rapid) = (feed >= FAST_MM_REV, feed >= RAPID_MM_REV);
    }
}

fn is_milling_feed(step: &Move) -> bool {
    step.kind == MoveKind::Feed && step.work == Work::Milling
}

fn mark_milling(moves: &mut [Move]) {
    let Some(usual) = usual_rate(moves) else { return };
    for step in moves.iter_mut().filter(|step| is_milling_feed(step) && step.origin == Origin::Block) {
        let least = FAST_MM_MIN.min(step.regime().top_feed.unwrap_or(f64::INFINITY)).max(TIMES_USUAL * usual);
        step.is_fast = step.turn == 0.0 && step.regime().commanded_mm_per_min(None).is_some_and(|rate| rate >= least);
    }
    // Where the tool slows down to go in, the programmer takes the work to begin.
    let slow = || moves.iter().filter(|step| is_milling_feed(step) && !step.is_fast);
    let descents = slow().filter(|step| step.descends()).filter_map(|step| step.from[Z]);
    let ends = slow().filter(|step| !step.is_upright()).filter_map(|step| step.to[Z]);
    let clear_level = descents.reduce(f64::max).map(|start| ends.fold(start, f64::max));
    for step in moves.iter_mut().filter(|step| step.is_fast) {
        let is_above = |level: f64| {
            let is_flat = step.arc.is_none_or(|arc| arc.plane.axes()[2] == Z);
            let mut heights = [step.from[Z], step.to[Z]].into_iter();
            is_flat && heights.all(|z| z.map_or(step.height == Height::FromHome, |z| z >= level - 1e-6))
        };
        let is_clear = step.height == Height::AtHome || step.is_upright() || clear_level.is_some_and(is_above);
        step.is_posted_rapid = is_clear && !step.tilted;
    }
}

/// The mm/min that the tool feeds at, or slower, for half of its time.
fn usual_rate(moves: &[Move]) -> Option<f64> {
    let mut minutes: BTreeMap<u64, f64> = BTreeMap::new();
    for step in moves.iter().filter(|step| is_milling_feed(step)) {
        if let Some(rate) = step.regime().mm_per_min(None) {
            *minutes.entry(rate as u64).or_default() += step.length.unwrap_or(0.0) / rate;
        }
    }
    let mut left = minutes.values().sum::<f64>() / 2.0;
    for (rate, time) in minutes {
        left -= time;
        if left <= 0.0 && time > 0.0 {
            return Some(rate as f64);
        }
    }
    None
}
