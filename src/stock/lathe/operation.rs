//! Splits a run into operations, and reads from their moves alone which way each tool faces.

use super::geometry::{HAIR, Side, bounds};
use super::strokes::{Frame, Stroke, Strokes};
use crate::config::{Job, ToolKind, ToolSpec};
use crate::control::{MoveKind, Origin, Setup, Work, X, Z};

/// An insert drill may run this far off the centre line, in mm.
pub(super) const ON_CENTRE: f64 = 0.5;

/// Consecutive moves of one tool in one setup at one S.
#[derive(Clone)]
pub(super) struct Operation<'a> {
    pub strokes: Strokes<'a>,
    pub tool: &'a ToolSpec,
    /// `None` if the moves do not show it.
    pub side: Option<Side>,
    /// From the job, or from the moves where they leave no doubt.
    pub kind: Option<ToolKind>,
    /// If it has a G73, the step in X from pass to pass, in µm.
    pub pattern_step: Option<i32>,
    /// The least z that it feeds to, or 0.
    pub back: f64,
}

/// The moves of each operation, with its setup.
pub(super) fn split<'a>(strokes: &Strokes<'a>) -> Vec<(Setup, Strokes<'a>)> {
    let mut all = strokes.iter();
    let Some(mut first) = all.next() else { return Vec::new() };
    let speed_of = |stroke: &Stroke| stroke.turns().then_some(stroke.modal.speed.word);
    let (mut parts, mut speed, mut follows_a_rapid) = (Vec::new(), speed_of(&first), first.kind == MoveKind::Rapid);
    for stroke in all {
        let has_new_speed = follows_a_rapid && speed.zip(speed_of(&stroke)).is_some_and(|(old, new)| old != new);
        (speed, follows_a_rapid) = (speed_of(&stroke).or(speed), stroke.kind == MoveKind::Rapid);
        if has_new_speed || (stroke.modal.tool, stroke.modal.setup) != (first.modal.tool, first.modal.setup) {
            parts.push((first.modal.setup, strokes.within(first.at..stroke.at)));
            (speed, first) = (speed_of(&stroke), stroke);
        }
    }
    parts.push((first.modal.setup, strokes.within(first.at..strokes.range.end)));
    parts
}

/// +1 if the free end of a setup's stock is towards +Z. Tools wait beyond the free end, and mostly cut away from it.
pub(super) fn z_sign(parts: &[Strokes<'_>]) -> f64 {
    let (mut fed, mut rapid, mut feeds_down) = (bounds([]), bounds([]), 0.0);
    for stroke in parts.iter().flat_map(Strokes::iter).filter(|stroke| stroke.work == Work::Turning) {
        let Some(z) = stroke.to[Z] else { continue };
        let [low, high] = if stroke.is_fed() { &mut fed } else { &mut rapid };
        (*low, *high) = (low.min(z), high.max(z));
        if stroke.is_fed() {
            feeds_down += stroke.from[Z].unwrap_or(z) - z;
        }
    }
    let waits_above = (rapid[1] - fed[1]).max(0.0) - (fed[0] - rapid[0]).max(0.0);
    let looks_reversed = waits_above < -HAIR || waits_above.abs() <= HAIR && feeds_down < -HAIR;
    // Z0 is at one end of the part or the other, so work that lies below it has its free end there.
    if looks_reversed && fed[0] + fed[1] > 0.0 { -1.0 } else { 1.0 }
}

impl<'a> Operation<'a> {
    pub fn new(mut strokes: Strokes<'a>, z_sign: f64, job: &'a Job) -> Self {
        let mut slow = strokes.only_cutting(|stroke| !stroke.is_fast);
        let (mut offside, mut back, mut pattern_step) = (0.0, 0.0_f64, None);
        for stroke in slow.iter() {
            if let (true, Some(x)) = (stroke.turns(), stroke.to[X]) {
                offside += x + stroke.from[X].unwrap_or(x);
            }
            if let (true, Some([from, to])) = (stroke.is_fed(), stroke.ends()) {
                back = back.min(z_sign * from.z).min(z_sign * to.z);
            }
            if let (Origin::PatternCycle { step: [x, _] }, None | Some(0)) = (stroke.origin, pattern_step) {
                pattern_step = Some(x);
            }
        }
        strokes.frame = Frame { z_sign, x_sign: if offside < 0.0 { -1.0 } else { 1.0 } };
        slow.frame = strokes.frame;
        let tool = job.tool(strokes.get(strokes.range.start).modal.tool);
        let kind = tool.kind.or_else(|| plain_kind(&slow));
        let operation = Self { strokes, tool, side: None, kind, pattern_step, back };
        let side = if kind == Some(ToolKind::Bore) { Some(Side::Inside) } else { operation.side_by(&slow) };
        Self { side, ..operation }
    }

    /// The side that those of its moves show which are taken to cut.
    pub fn side_by(&self, cutting: &Strokes<'_>) -> Option<Side> {
        match self.pattern_step {
            None | Some(0) => side_by_exits(cutting).or_else(|| side_by_plunges(cutting)),
            // G73 starts further out on the outside, and further in in a bore.
            Some(step) => Some(Side::towards(f64::from(step) * cutting.frame.x_sign)),
        }
    }
}

pub(super) fn plain_kind(strokes: &Strokes<'_>) -> Option<ToolKind> {
    let [mut tapped, mut probed, mut threaded, mut fed] = [0.0; 4];
    let (mut first_x, mut drills, mut grooves) = (None, true, true);
    for stroke in strokes.iter() {
        let length = stroke.length.unwrap_or(1.0);
        match stroke.kind {
            MoveKind::Tap => tapped += length,
            MoveKind::Probe => probed += length,
            MoveKind::Thread => threaded += length,
            MoveKind::Feed if stroke.turns() || stroke.work != Work::Turning => fed += length,
            _ => {}
        }
        if stroke.is_cutting_feed() {
            let (from, to) = (stroke.from[X], stroke.to[X]);
            let is_at_first_x = *first_x.get_or_insert(to) == to;
            let stays_on_centre = |x: f64| x.abs() <= ON_CENTRE && (x - from.unwrap_or(x)).abs() < ON_CENTRE;
            // Some shops touch a drill off at its rim, so a hole cycle is a hole wherever X stands, if it stays there.
            drills &= if stroke.origin == Origin::HoleCycle { is_at_first_x } else { to.is_some_and(stays_on_centre) };
            grooves &= stroke.origin == Origin::GrooveCycle;
        }
    }
    let signs = [
        (tapped > 0.0, ToolKind::Tap),
        (probed > 0.0, ToolKind::Probe),
        (threaded > 2.0 * fed, ToolKind::Thread),
        (first_x.is_some() && drills, ToolKind::Drill),
        (first_x.is_some() && grooves, ToolKind::Groove),
        (first_x.is_none() && fed > 0.0, ToolKind::Other),
    ];
    signs.into_iter().find(|(is_shown, _)| *is_shown).map(|(_, kind)| kind)
}

/// A pass along Z ends by moving off the metal: outwards on the outside, inwards in a bore. Long passes count for more.
fn side_by_exits(strokes: &Strokes<'_>) -> Option<Side> {
    let (mut outwards, mut progress) = (0.0, 0.0);
    let (mut along, mut exit, mut last_level) = (0.0, 0.0, None::<f64>);
    for stroke in strokes.iter().filter(|stroke| !matches!(stroke.kind, MoveKind::Dwell { .. })) {
        let (dz, dr) = stroke.travel();
        if stroke.turns() && dz.is_some_and(|dz| dz < -HAIR) {
            along -= dz.unwrap_or(0.0);
            exit = 0.0;
            if let Some([from, to]) = stroke.ends()
                && (to.r - from.r).abs() < HAIR
                && along > 3.0
            {
                progress += last_level.replace(from.r).map_or(0.0, |last| last - from.r);
            }
        } else if stroke.turns() && dz.is_some_and(|dz| dz <= HAIR) {
            exit = dr.unwrap_or(0.0);
        } else {
            // Going home in X with the tool still at the cut is possible only on the outside.
            let leaves = dr.unwrap_or(if stroke.to[Z].is_some() { 1.0 } else { 0.0 });
            // G71 goes back to its start, which its allowance may have left on the metal's side of the profile's end.
            let is_return = stroke.origin == Origin::TurnCycle && stroke.kind == MoveKind::Rapid;
            let way = if exit != 0.0 || is_return { exit } else { leaves };
            // A short approach and then a long way in is facing.
            if way.abs() > HAIR && along > -0.5 * exit {
                outwards += along * way.signum();
            }
            (along, exit) = (0.0, 0.0);
        }
    }
    let evidence = if f64::abs(outwards) > HAIR { outwards } else { progress };
    (evidence.abs() > HAIR).then_some(Side::towards(evidence))
}

/// A groove is cut inwards on the outside and outwards in a bore, and then left the way that it was entered.
pub(super) fn side_by_plunges(strokes: &Strokes<'_>) -> Option<Side> {
    let radial = |stroke: &Stroke| match stroke.travel() {
        (Some(dz), Some(dr)) if dz.abs() < HAIR && dr.abs() > HAIR => Some(dr),
        _ => None,
    };
    let plunge = strokes.iter().find(|stroke| stroke.turns() && radial(stroke).is_some())?;
    if radial(&plunge)? < 0.0 {
        return Some(Side::Outside);
    }
    let mut later = strokes.starting_at(plunge.at).filter(|stroke| stroke.length != Some(0.0));
    radial(&later.find(|stroke| radial(stroke).is_none_or(|dr| dr < 0.0))?).map(|_| Side::Inside)
}
