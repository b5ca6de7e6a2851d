//! Finds the cuts that may separate the part where the program alone cannot show it: on a tube, or through a face.

use super::geometry::{Spot, is_steep};
use super::operation::{Side, is_cutting_feed};
use super::section::Section;
use super::sweep::{SLOT, Shape};
use super::workpiece::{Machined, Workpiece};
use crate::stock::cut::Cut;

/// A wall that is no thicker than this, in mm, may break. Or than this share of what it was.
const THIN_WALL: f64 = 1.5;
const THIN_SHARE: f64 = 0.15;
/// Plunges this close, in mm, widen one groove. Rings that are parted off stand further apart.
const WIDEST_STEP: f64 = 3.0;
/// What roughing leaves on the floor of a groove, in mm.
const FLOOR_SKIN: f64 = 0.3;
/// A shorter feed along Z, in mm, only steps clear of the face that has been parted.
const SHORTEST_FLOOR: f64 = 1.5;

/// `cuts` are the operation's own. `is_last` says that nothing else is cut before the setup ends.
pub(super) fn mark(machined: &mut Machined<'_>, workpiece: &Workpiece, is_last: bool, cuts: &mut [Cut]) {
    let cuts_the_face = matches!(machined.shape, Some(Shape::FaceBlade { .. }));
    let mut plunges = Vec::new();
    for (at, step) in machined.moves.iter().enumerate().filter(|(_, step)| is_cutting_feed(step)) {
        let Some([from, to]) = machined.frame.ends(step) else { continue };
        if cuts_the_face && to.z < from.z && !is_steep(from, to) {
            // Trepanning frees a slug or a ring.
            cuts[at].may_separate |= machined.before.metal_behind(to, THIN_WALL).is_some()
                || !machined.before.contains(to) && cuts[at].cuts();
        }
        let digs_in = is_steep(from, to) && (to.r - from.r) * machined.side.away() < 0.0;
        let is_blade = machined.kind.is_blade() || machined.swept[at].plunged > 0.0;
        if digs_in && (is_blade || machined.tool.comments.parts_off) && !cuts_the_face {
            cuts[at].may_separate |= leaves_a_thin_wall(&machined.before, machined.side, to);
            plunges.push((at, to));
        }
    }
    // A drill or a boring bar frees a ring as it breaks into the groove behind it.
    if plunges.is_empty() && workpiece.section.lengths > machined.before.lengths {
        cuts.iter_mut().for_each(|cut| cut.may_separate |= cut.cuts());
    }
    let Some(&(_, last)) = plunges.last().filter(|_| machined.side == Side::Outside) else { return };
    // Where the bore is not known, the last plunge of all may go through to it.
    let is_bore_unknown = !workpiece.is_stated || workpiece.has_unsized_hole;
    let is_groove = has_a_floor(&plunges, last) || feeds_along_floor(machined, last);
    let may_reach_the_bore = is_last && is_bore_unknown && !is_groove;
    if may_reach_the_bore || machined.tool.comments.parts_off {
        for (at, _) in plunges.iter().filter(|(_, end)| (end.z - last.z).abs() < SLOT) {
            cuts[*at].may_separate = true;
        }
    }
}

/// Whether three plunges side by side go as deep as the `last`. Had the first gone through, there were no others.
fn has_a_floor(plunges: &[(usize, Spot)], last: Spot) -> bool {
    let ends = plunges.iter().map(|(_, end)| end);
    let mut places: Vec<f64> = ends.filter(|end| end.r <= last.r + FLOOR_SKIN).map(|end| end.z).collect();
    places.sort_by(f64::total_cmp);
    places.dedup_by(|a, b| *a - *b < SLOT);
    let is_near = |z: f64| (z - last.z).abs() <= 2.0 * WIDEST_STEP;
    places.windows(3).any(|row| is_near(row[1]) && row.windows(2).all(|pair| pair[1] - pair[0] <= WIDEST_STEP))
}

fn feeds_along_floor(machined: &Machined<'_>, last: Spot) -> bool {
    let mut feeds =
        machined.moves.iter().filter(|step| is_cutting_feed(step)).filter_map(|step| machined.frame.ends(step));
    feeds.any(|[from, to]| from.r.max(to.r) <= last.r + SLOT && (to.z - from.z).abs() >= SHORTEST_FLOOR)
}

fn leaves_a_thin_wall(before: &Section, side: Side, end: Spot) -> bool {
    let bands = || before.bands_at(end.z + SLOT / 2.0);
    let (Some([inner, _]), Some([_, outer])) = (bands().next(), bands().last()) else { return false };
    let left = if side == Side::Outside { end.r - inner } else { outer - end.r };
    left <= THIN_WALL.max(THIN_SHARE * (outer - inner)) && left < outer - inner
}
