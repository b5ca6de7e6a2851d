//! Stock that the job does not state, read from where the program's cuts begin.
//!
//! Every clue is a bound from above, so the estimate errs towards too much metal: too deep a cut, never too light.

use super::geometry::{HAIR, Spot};
use super::operation::{Operation, Side, is_cutting_feed};
use crate::config::ToolKind;
use crate::control::{Move, Origin};
use crate::model::Diameter;

/// Two passes further apart than this are two features, not two steps of one roughing. In mm.
const LARGEST_STEP: f64 = 6.0;
/// Shorter moves along Z are approaches and chamfers.
const SHORTEST_PASS: f64 = 1.5;

/// A feed move's ends.
#[derive(Clone, Copy)]
struct Stroke {
    from: Spot,
    to: Spot,
    origin: Origin,
    feed: Option<f64>,
}

impl Stroke {
    fn is_pass(&self) -> bool {
        self.from.z - self.to.z > SHORTEST_PASS && (self.from.r - self.to.r).abs() < 0.5 * (self.from.z - self.to.z)
    }

    /// Whether both are passes of one roughing. A finishing pass has another feed, and says nothing of the step.
    fn is_like(&self, other: &Self) -> bool {
        self.origin == other.origin && self.feed == other.feed
    }

    fn is_facing(&self) -> bool {
        (self.from.z - self.to.z).abs() < HAIR && self.from.r - self.to.r > SHORTEST_PASS
    }
}

/// The operations of one setup.
pub(super) struct Clues<'a> {
    pub moves: &'a [Move],
    pub operations: Vec<&'a Operation>,
}

impl Clues<'_> {
    fn of_side(&self, side: Side) -> impl Iterator<Item = &&Operation> + Clone {
        let turns_a_surface = |kind: Option<ToolKind>| {
            matches!(kind, None | Some(ToolKind::Turn | ToolKind::Bore | ToolKind::Groove | ToolKind::Part))
        };
        self.operations
            .iter()
            .filter(move |operation| operation.side.unwrap_or(Side::Outside) == side && turns_a_surface(operation.kind))
    }

    /// The feed moves that may cut. One at a feed for air shows only where there is no metal.
    fn cuts<'o>(&self, operations: impl Iterator<Item = &'o &'o Operation> + Clone) -> Vec<Stroke> {
        let slow = self.strokes(operations.clone(), |step| is_cutting_feed(step) && !step.is_fast);
        if slow.is_empty() { self.strokes(operations, is_cutting_feed) } else { slow }
    }

    fn strokes<'o>(&self, operations: impl Iterator<Item = &'o &'o Operation>, test: fn(&Move) -> bool) -> Vec<Stroke> {
        let of = |operation: &'o &'o Operation| {
            let moves = self.moves[operation.moves.clone()].iter().filter(move |step| test(step));
            moves.filter_map(|step| {
                operation.frame.ends(step).map(|[from, to]| Stroke {
                    from,
                    to,
                    origin: step.origin,
                    feed: step.feed.value,
                })
            })
        };
        operations.flat_map(of).collect()
    }

    /// The radius at which the metal begins, coming from `side`. `None` if nothing is cut from there.
    pub fn surface(&self, side: Side, stated: Option<Diameter>) -> Option<f64> {
        // Measured away from the metal, so that one reckoning serves the outside and the bore.
        let away = side.away();
        let strokes = self.cuts(self.of_side(side));
        let furthest = |strokes: &mut dyn Iterator<Item = &Stroke>| {
            strokes.flat_map(|s| [away * s.from.r, away * s.to.r]).reduce(f64::max)
        };
        let envelope = furthest(&mut strokes.iter())?;
        let passes = || strokes.iter().filter(|stroke| stroke.is_pass());
        let first = passes().max_by(|a, b| (away * a.from.r).total_cmp(&(away * b.from.r)));
        let first_level = first.map_or(f64::NEG_INFINITY, |first| away * first.from.r);
        if let Some(radius) =
            stated.map(|stated| stated.0 / 2.0).filter(|radius| *radius >= first_level && *radius <= envelope + 10.0)
        {
            return Some(radius);
        }
        let cycles =
            self.strokes(self.of_side(side), |step| matches!(step.origin, Origin::TurnCycle | Origin::FaceCycle));
        let cycle_start = furthest(&mut cycles.iter());
        let facing_start = furthest(&mut strokes.iter().filter(|stroke| side == Side::Outside && stroke.is_facing()));
        // Roughing goes down in even steps, so the first pass is as deep as the second.
        let step_up = first.filter(|_| cycle_start.is_none()).and_then(|first| {
            let overlaps =
                |other: &&Stroke| other.to.z < first.from.z && other.from.z > first.to.z && other.is_like(first);
            let steps = passes().filter(overlaps).map(|other| first_level - away * other.from.r);
            steps.filter(|step| (0.1..LARGEST_STEP).contains(step)).reduce(f64::min).map(|step| first_level + step)
        });
        let bounds =
            [cycle_start, facing_start, step_up].into_iter().flatten().filter(|bound| *bound > first_level + 0.01);
        Some((away * bounds.reduce(f64::min).unwrap_or(envelope)).max(0.0))
    }

    /// The z of the stock's face.
    pub fn face(&self) -> Option<f64> {
        let all = self.cuts(self.operations.iter());
        let top = all.iter().flat_map(|stroke| [stroke.from.z, stroke.to.z]).reduce(f64::max)?;
        let passes: Vec<&Stroke> = all.iter().filter(|stroke| stroke.is_pass()).collect();
        let weight = |stroke: &&Stroke| stroke.from.z - stroke.to.z;
        let middle = passes.iter().map(|pass| weight(pass) * (pass.from.z + pass.to.z) / 2.0).sum::<f64>()
            / passes.iter().map(weight).sum::<f64>();
        // Facing is done in front of the turning; further back, the same move is a groove or the part-off.
        let in_front =
            if passes.is_empty() { top.max(0.0) - LARGEST_STEP } else { middle.max(top - 3.0 * LARGEST_STEP) };
        let outside = self.cuts(self.of_side(Side::Outside));
        let facings = outside
            .iter()
            .filter(|stroke| stroke.is_facing() && stroke.origin != Origin::GrooveCycle && stroke.to.z >= in_front);
        let levels: Vec<f64> =
            facings.filter(|stroke| stroke.to.r < 0.8 * stroke.from.r).map(|stroke| stroke.to.z).collect();
        let Some(first) = levels.iter().copied().reduce(f64::max) else {
            // By custom Z0 is the face, unless everything is cut in front of it.
            return Some(if all.iter().any(|stroke| stroke.to.z < 0.0) { 0.0 } else { top });
        };
        let step_up =
            levels.iter().map(|level| first - level).filter(|step| (0.3..LARGEST_STEP).contains(step)).reduce(f64::min);
        // The tool crosses in front of the stock at a level that is known to be clear.
        let rapids = self.strokes(self.operations.iter(), |step| !step.is_fed() || step.is_fast);
        let clear = rapids.iter().map(|rapid| rapid.to.z - first).filter(|gap| *gap > 0.05).reduce(f64::min);
        Some(first + [step_up, clear].into_iter().flatten().reduce(f64::min).unwrap_or(0.0).min(LARGEST_STEP / 2.0))
    }

    /// A z behind every cut.
    pub fn back(&self) -> f64 {
        let all = self.strokes(self.operations.iter(), Move::is_fed);
        all.iter().flat_map(|stroke| [stroke.from.z, stroke.to.z]).fold(0.0, f64::min) - 100.0
    }
}
