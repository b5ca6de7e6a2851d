//! What a tool does in an operation, and from which side. Only the moves that cut count: an approach or a retract
//! says nothing of it, whether it is a rapid or a feed.

use super::geometry::{HAIR, Spot, is_steep, samples};
use super::operation::{self, Frame, ON_CENTRE, Operation, Side, is_cutting_feed, only_cutting};
use super::section::Section;
use super::toolpath::{FACING_BY_ANY_TOOL, FACING_BY_TURNING_TOOL, Swept};
use crate::config::{ToolKind, ToolSpec};
use crate::control::{Move, Origin};
use crate::stock::cut::Slice;

/// A path this near the metal, in mm, touches it.
const TOUCH: f64 = 0.01;

/// The moves, with each feed that stays clear of `section` made a rapid.
pub(super) fn touching(moves: &[Move], frame: Frame, tool: &ToolSpec, section: &Section) -> Vec<Move> {
    let width = tool.width.filter(|_| tool.kind.is_some_and(ToolKind::is_blade)).unwrap_or(0.0);
    let touches = |spot: Spot| {
        // A drill that follows a pilot drill has its tip in the hole.
        let is_in_hole = spot.r.abs() <= ON_CENTRE && !section.is_gap(spot.z);
        let near = [(-TOUCH, -TOUCH), (-TOUCH, TOUCH), (width, 0.0)];
        is_in_hole || near.iter().any(|(z, r)| section.contains(Spot { z: spot.z + z, r: spot.r + r }))
    };
    only_cutting(moves, |_, step| {
        let Some(path) = frame.path(step) else { return !step.is_fast };
        path.windows(2).any(|ends| samples(ends[0], ends[1]).chain([ends[1]]).any(touches))
    })
}

/// On stock that the job states, the metal shows the side. Inferred stock was made to fit the side that the moves suggest.
pub(super) fn side(operation: &Operation, touching: &[Move], section: &mut Section, is_stated: bool) -> Side {
    let frame = operation.frame;
    if operation.kind == Some(ToolKind::Bore) {
        return Side::Inside;
    }
    let by_moves = || if is_stated { operation::side_by_moves(touching, frame) } else { operation.side };
    let Some(Pass { inside, outside, is_solid }) = first_pass(touching, frame, section) else {
        let by_plunges = operation::side_by_plunges(touching, frame).filter(|_| is_stated);
        return by_plunges.or_else(by_moves).unwrap_or(Side::Outside);
    };
    let nearer = if inside < outside && !is_solid { Side::Inside } else { Side::Outside };
    let is_plain = match is_solid {
        // There is no hole to bore, unless the tool makes it or the job has left it out.
        true => outside <= FACING_BY_TURNING_TOOL || outside < 2.0 * inside,
        false => inside.max(outside) > 2.0 * inside.min(outside),
    };
    let is_pattern = touching.iter().any(|step| matches!(step.origin, Origin::PatternCycle { .. }));
    if is_stated && is_plain && !is_pattern { nearer } else { by_moves().unwrap_or(nearer) }
}

/// Whether the first cut goes into the face with more metal on each side than a blade of this width could turn off.
pub(super) fn enters_between_walls(touching: &[Move], frame: Frame, section: &mut Section, width: Option<f64>) -> bool {
    first_pass(touching, frame, section).is_some_and(|pass| pass.inside.min(pass.outside) > widest_side_cut(width))
}

fn widest_side_cut(width: Option<f64>) -> f64 {
    width.map_or(FACING_BY_TURNING_TOOL, |mm| 1.5 * mm)
}

/// How much metal lies on each side of a pass along Z, in mm.
struct Pass {
    inside: f64,
    outside: f64,
    is_solid: bool,
}

/// The first move that cuts, if it runs along Z: a later one may follow a plunge, or a deeper one earlier passes.
fn first_pass(touching: &[Move], frame: Frame, section: &mut Section) -> Option<Pass> {
    for [from, to] in touching.iter().filter(|step| is_cutting_feed(step)).filter_map(|step| frame.ends(step)) {
        let in_metal: Vec<Spot> = samples(from, to).filter(|spot| section.contains(*spot)).collect();
        let Some(&spot) = in_metal.get(in_metal.len() / 2) else { continue };
        if is_steep(from, to) {
            // Facing goes with either side. A plunge shows its own.
            match section.metal_ahead(spot, FACING_BY_TURNING_TOOL) <= FACING_BY_TURNING_TOOL {
                true => continue,
                false => return None,
            }
        }
        let [inner, outer] = section.bands_at(spot.z).find(|[inner, outer]| (*inner..*outer).contains(&spot.r))?;
        return Some(Pass { inside: spot.r - inner, outside: outer - spot.r, is_solid: inner <= HAIR });
    }
    None
}

/// What an operation would do if its tool were a turning tool.
pub(super) struct Trial {
    plunged: f64,
    turned: f64,
    deepest: f64,
    only_across: bool,
    only_along: bool,
    by_cycle: bool,
    /// How much further it goes into the face than across.
    into_face: f64,
    /// The depth of its first cut, if that goes straight into the face.
    entry_depth: Option<f64>,
}

impl Trial {
    pub fn of(touching: &[Move], frame: Frame, swept: &[Swept]) -> Self {
        let has_cut = |at: usize| !swept[at].slices.is_empty() || swept[at].plunged > 0.0;
        let moves = only_cutting(touching, |at, _| has_cut(at));
        let feeds = || moves.iter().filter(|step| is_cutting_feed(step)).map(|step| frame.travel(step));
        let still = |travel: Option<f64>| travel.is_none_or(|mm| mm.abs() < HAIR);
        let leaves_sideways =
            moves.windows(2).any(|pair| is_cutting_feed(&pair[0]) && !still(frame.travel(&pair[1]).1));
        let slices = || swept.iter().flat_map(|swept| &swept.slices);
        let entry = (0..moves.len()).find(|at| has_cut(*at)).filter(|at| still(frame.travel(&moves[*at]).1));
        Self {
            plunged: swept.iter().map(|swept| swept.plunged).sum(),
            turned: slices().map(|slice| slice.length).sum(),
            deepest: slices().filter_map(Slice::deepest).fold(0.0, f64::max),
            only_across: feeds().next().is_some() && feeds().all(|(dz, dr)| still(dz) && !still(dr)),
            only_along: feeds().all(|(_, dr)| still(dr)) && !leaves_sideways,
            by_cycle: moves.iter().any(|step| matches!(step.origin, Origin::GrooveCycle | Origin::HoleCycle)),
            into_face: feeds().map(|(dz, dr)| -dz.unwrap_or(0.0) - dr.unwrap_or(0.0).abs()).sum(),
            entry_depth: entry.and_then(|at| swept[at].slices.iter().filter_map(Slice::deepest).reduce(f64::max)),
        }
    }

    pub fn is_groove(&self) -> bool {
        self.plunged > 0.5 * self.turned || self.only_along && (self.deepest > FACING_BY_TURNING_TOOL || self.by_cycle)
    }

    /// Facing and parting off a thin ring are the same move. Only stated stock and a light cut tell them apart.
    pub fn may_be_groove(&self, is_stated: bool) -> bool {
        self.by_cycle || self.only_across && (!is_stated || self.deepest > FACING_BY_ANY_TOOL)
    }

    /// Whether a blade of this width cuts into the face, and not into a diameter.
    pub fn grooves_the_face(&self, width: Option<f64>) -> bool {
        let has_two_walls = self.entry_depth.is_some_and(|depth| depth > widest_side_cut(width));
        has_two_walls || self.plunged == 0.0 && self.into_face > 0.0
    }
}
