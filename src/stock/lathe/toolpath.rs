//! Takes an operation's moves through the section, pass by pass.

use smallvec::SmallVec;

use super::geometry::{HAIR, Side, Spot, is_steep};
use super::operation::ON_CENTRE;
use super::section::Section;
use super::strokes::{Stroke, Strokes};
use super::sweep::{Cutter, Shape, Sweep, Undercut};
use crate::control::{MoveKind, Origin, Work, Y};
use crate::stock::checks::dog_leg;
use crate::stock::cut::Slice;

/// How deep a move across may be, in mm, and still be taken for facing: by a tool that the job or its place in
/// the program shows to be a turning tool, by any other, and by one that comes straight back out as from a groove.
pub(super) const FACING_BY_TURNING_TOOL: f64 = 6.0;
pub(super) const FACING_BY_ANY_TOOL: f64 = 3.2;
const FACING_IN_AND_OUT: f64 = 1.2;
/// A rapid may graze metal by this much, in mm: the nose radius and the rounding of a size account for it.
const GRAZE: f64 = 0.5;

/// What one move did.
#[derive(Default)]
pub(super) struct Swept {
    pub slices: Vec<Slice>,
    /// The length that it went straight into metal, too far from the face for facing.
    pub plunged: f64,
    /// If it ends a pass, the volume that the pass left hanging, and so took as well.
    pub overhangs: Option<f64>,
}

/// It is given each of its moves in turn. A pass is a chain of moves that cut, and the move after them.
pub(super) struct Toolpath<'s, 'a> {
    strokes: &'s Strokes<'a>,
    cutter: Cutter,
    /// G73 finds the skin that its own words state, and not the whole bar.
    pub trusts_pattern: bool,
    pattern_block: Option<u32>,
    /// A drill makes its hole on the line on which it goes deepest. Elsewhere it is on its way.
    drills_at: Option<Spot>,
    pass: Option<Pass>,
}

#[derive(Default)]
struct Pass {
    undercuts: Vec<Undercut>,
    /// Shoulders are skimmed before the pass is made. Each move skims this copy again, to learn its own share.
    unskimmed: Option<Section>,
    has_run_along: bool,
}

impl<'s, 'a> Toolpath<'s, 'a> {
    pub fn new(strokes: &'s Strokes<'a>, cutter: Cutter) -> Self {
        let mut drills_at = None;
        if let Shape::Drill { .. } = cutter.shape {
            drills_at =
                strokes.cutting_feeds().flat_map(|feed| feed.path()).flatten().min_by(|a, b| a.z.total_cmp(&b.z));
        }
        Self { strokes, cutter, trusts_pattern: true, pattern_block: None, drills_at, pass: None }
    }

    pub fn cut(&mut self, section: &mut Section, stroke: &Stroke) -> Swept {
        let mut pass = self.pass.take().unwrap_or_else(|| self.begin_pass(section, stroke));
        let (path, mut slices) = (self.path(stroke), Vec::new());
        if let Some(unskimmed) = &mut pass.unskimmed {
            let mut noted_before = Vec::new();
            let mut sweep = Sweep::new(unskimmed, self.cutter, &mut noted_before);
            for &[from, to] in &path {
                if climbs_a_shoulder(self.cutter.side, from, to, &mut pass.has_run_along) {
                    sweep.skim_shoulder(from, to);
                }
            }
            slices = sweep.slices;
        }
        let mut sweep = Sweep { slices, ..Sweep::new(section, self.cutter, &mut pass.undercuts) };
        for (index, &[from, mut to]) in path.iter().enumerate() {
            sweep.cutter.deepest_facing = self.deepest_facing(sweep.section, stroke, from, to);
            let first_of_next = || self.path(&self.strokes.starting_at(stroke.at + 1).next()?).first().copied();
            if self.cutter.shape == Shape::Point
                && self.cutter.side.digs_in(from, to)
                && let Some([_, next]) = path.get(index + 1).copied().or_else(first_of_next)
            {
                to = sweep.short_of_skin(from, to, next);
            }
            sweep.segment(from, to);
        }
        let ends_pass = path.is_empty() || stroke.at + 1 == self.strokes.range.end;
        let overhangs = if ends_pass { Some(sweep.drop_overhangs()) } else { None };
        let swept = Swept { slices: sweep.slices, plunged: sweep.plunged, overhangs };
        self.pass = if ends_pass { None } else { Some(pass) };
        swept
    }

    /// A move's path, or none if it does not cut.
    fn path(&self, stroke: &Stroke) -> SmallVec<[[Spot; 2]; 1]> {
        let path = if stroke.is_cutting_feed() { stroke.path() } else { SmallVec::new() };
        let strays_from = |hole: Spot| path.iter().flatten().any(|spot| (spot.r - hole.r).abs() > 2.0 * ON_CENTRE);
        if self.drills_at.is_some_and(strays_from) { SmallVec::new() } else { path }
    }

    fn begin_pass(&mut self, section: &mut Section, first: &Stroke) -> Pass {
        if let Origin::PatternCycle { step } = first.origin
            && self.trusts_pattern
            && self.pattern_block.replace(first.block) != Some(first.block)
            && step != [0; 2]
        {
            self.trim_to_pattern(section, first, step);
        }
        let (mut pass, mut has_run_along) = (Pass::default(), false);
        let paths = self.strokes.starting_at(first.at).map(|stroke| self.path(&stroke));
        for [from, to] in paths.take_while(|path| self.cutter.shape == Shape::Point && !path.is_empty()).flatten() {
            if climbs_a_shoulder(self.cutter.side, from, to, &mut has_run_along) {
                pass.unskimmed.get_or_insert_with(|| section.clone());
                Sweep::new(section, self.cutter, &mut pass.undercuts).skim_shoulder(from, to);
            }
        }
        pass
    }

    /// G73 is for a casting or a forging, whose skin lies one step outside its first pass.
    fn trim_to_pattern(&self, section: &mut Section, first: &Stroke, [x, z]: [i32; 2]) {
        let (frame, mut undercuts) = (self.strokes.frame, Vec::new());
        let shifted = |spot: Spot| spot.shifted(frame.z_sign * f64::from(z) / 1e3, frame.x_sign * f64::from(x) / 1e3);
        let cutter = Cutter { shape: Shape::Point, deepest_facing: f64::INFINITY, ..self.cutter };
        let mut sweep = Sweep::new(section, cutter, &mut undercuts);
        let is_in_first_pass = |stroke: &Stroke| stroke.block == first.block && stroke.to != first.from;
        let first_pass = self.strokes.starting_at(first.at).take_while(is_in_first_pass);
        for [from, to] in first_pass.filter(Stroke::is_cutting_feed).flat_map(|stroke| stroke.path()) {
            sweep.segment(shifted(from), shifted(to));
            sweep.slices.clear();
        }
        sweep.drop_overhangs();
    }

    fn deepest_facing(&self, section: &Section, stroke: &Stroke, from: Spot, to: Spot) -> f64 {
        let stops_in_metal = || section.contains(to.shifted(0.01, -0.1 * self.cutter.side.away()));
        let comes_back = || {
            let next = self.strokes.starting_at(stroke.at + 1).find(|next| next.length != Some(0.0));
            matches!(next.map(|next| next.travel()), Some((Some(dz), Some(dr))) if dz.abs() < HAIR && dr * (to.r - from.r) < 0.0)
        };
        if stroke.origin == Origin::FaceCycle {
            f64::INFINITY
        } else if self.cutter.may_be_blade && is_steep(from, to) && stops_in_metal() && comes_back() {
            FACING_IN_AND_OUT
        } else {
            self.cutter.deepest_facing
        }
    }

    /// Whether a move is a programmed rapid through metal.
    pub fn crashes(&self, section: &Section, stroke: &Stroke) -> bool {
        let is_rapid = stroke.kind == MoveKind::Rapid && stroke.origin == Origin::Block && stroke.work != Work::Live;
        let is_checked = is_rapid && self.cutter.shape.is_known() && stroke.to[Y] == Some(0.0);
        let (true, Some(to)) = (is_checked, stroke.end()) else { return false };
        let from = match stroke.ends() {
            // After a tool change the tip does not stand where the last one was left.
            Some([from, _]) if stroke.at > self.strokes.range.start => from,
            _ => to,
        };
        let backs_out = match self.cutter.shape {
            // A drill comes out of its own hole, wherever its X stands.
            Shape::Drill { .. } => to.z > from.z,
            // A blade leaves by its own kerf, whichever of its corners the program follows.
            Shape::Blade { .. } => from.z == to.z && (to.r - from.r) * self.cutter.side.away() > 0.0,
            _ => false,
        };
        let is_buried = |from: Spot, to: Spot| {
            section.samples_near(from, to, GRAZE).chain([to]).any(|spot| section.buries(spot, GRAZE))
        };
        if backs_out || !is_buried(from, to) {
            return false;
        }
        let legs: Vec<Spot> = dog_leg([from.z, from.r], [to.z, to.r]).into_iter().map(|[z, r]| Spot { z, r }).collect();
        legs.len() < 3 || legs.windows(2).any(|ends| is_buried(ends[0], ends[1]))
    }
}

/// A move outwards climbs a shoulder if it follows a move along. After a move inwards it is a retract.
fn climbs_a_shoulder(side: Side, from: Spot, to: Spot, has_run_along: &mut bool) -> bool {
    *has_run_along = !is_steep(from, to) || *has_run_along && !side.digs_in(from, to);
    *has_run_along && is_steep(from, to)
}
