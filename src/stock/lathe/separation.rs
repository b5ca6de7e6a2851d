//! Finds the cuts that may separate the part where the program alone cannot show it: on a tube, or through a face.

use super::Cuts;
use super::geometry::{Side, Spot, is_steep};
use super::operation::Operation;
use super::section::Section;
use super::strokes::Stroke;
use super::sweep::{SLOT, Shape};
use super::workpiece::{Role, Workpiece};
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

/// Watches one operation.
pub(super) struct Separation<'o, 'a> {
    operation: &'o Operation<'a>,
    role: Role,
    /// The section before it.
    pub before: Section,
    /// The place in the run and the end of each.
    plunges: Vec<(usize, Spot)>,
}

impl<'o, 'a> Separation<'o, 'a> {
    pub fn new(operation: &'o Operation<'a>, role: Role, before: Section) -> Self {
        Self { operation, role, before, plunges: Vec::new() }
    }

    /// Whether the next move may separate the part, as far as it shows alone.
    pub fn note(&mut self, stroke: &Stroke, plunged: f64, cut: &Cut) -> bool {
        let (true, Some([from, to])) = (stroke.is_cutting_feed(), stroke.ends()) else { return false };
        if let Some(Shape::FaceBlade { .. }) = self.role.shape() {
            // Trepanning frees a slug or a ring.
            let goes_in = to.z < from.z && !is_steep(from, to);
            return goes_in
                && (self.before.metal_behind(to, THIN_WALL).is_some() || !self.before.contains(to) && cut.cuts());
        }
        let is_blade = self.role.kind.is_blade() || plunged > 0.0 || self.operation.tool.comments.parts_off;
        if !is_blade || !self.role.side.digs_in(from, to) {
            return false;
        }
        self.plunges.push((stroke.at, to));
        let bands = || self.before.bands_at(to.z + SLOT / 2.0);
        let (Some([inner, _]), Some([_, outer])) = (bands().next(), bands().last()) else { return false };
        let wall = if self.role.side == Side::Outside { to.r - inner } else { outer - to.r };
        wall <= THIN_WALL.max(THIN_SHARE * (outer - inner)) && wall < outer - inner
    }

    /// Marks what only the whole operation shows. `is_last` says that nothing else is cut before the setup ends.
    pub fn finish(&self, workpiece: &Workpiece, is_last: bool, cuts: &mut Cuts<'_>) {
        // A drill or a boring bar frees a ring as it breaks into the groove behind it.
        if self.plunges.is_empty() && workpiece.section.lengths > self.before.lengths {
            cuts.update(self.operation.strokes.range.clone(), |cut| cut.may_separate |= cut.cuts());
        }
        let (Side::Outside, Some(&(_, last))) = (self.role.side, self.plunges.last()) else { return };
        // Where the bore is not known, the last plunge of all may go through to it.
        let is_bore_unknown = !workpiece.is_stated || workpiece.has_unsized_hole;
        let may_reach_the_bore = is_last && is_bore_unknown && !self.has_a_floor(last) && !self.feeds_along_floor(last);
        if may_reach_the_bore || self.operation.tool.comments.parts_off {
            for &(at, _) in self.plunges.iter().filter(|(_, end)| (end.z - last.z).abs() < SLOT) {
                cuts.update(at..at + 1, |cut| cut.may_separate = true);
            }
        }
    }

    /// Whether three plunges side by side go as deep as the `last`. Had the first gone through, there were no others.
    fn has_a_floor(&self, last: Spot) -> bool {
        let ends = self.plunges.iter().map(|(_, end)| end);
        let mut places: Vec<f64> = ends.filter(|end| end.r <= last.r + FLOOR_SKIN).map(|end| end.z).collect();
        places.sort_by(f64::total_cmp);
        places.dedup_by(|a, b| *a - *b < SLOT);
        let is_near = |z: f64| (z - last.z).abs() <= 2.0 * WIDEST_STEP;
        places.windows(3).any(|row| is_near(row[1]) && row.windows(2).all(|pair| pair[1] - pair[0] <= WIDEST_STEP))
    }

    fn feeds_along_floor(&self, last: Spot) -> bool {
        let mut feeds = self.operation.strokes.cutting_feeds().filter_map(|stroke| stroke.ends());
        feeds.any(|[from, to]| from.r.max(to.r) <= last.r + SLOT && (to.z - from.z).abs() >= SHORTEST_FLOOR)
    }
}
