//! Takes an operation's moves through the section, pass by pass.

use super::geometry::{HAIR, Spot, is_steep, samples};
use super::operation::{Frame, ON_CENTRE, Side, is_cutting_feed};
use super::section::Section;
use super::sweep::{Shape, Sweep};
use crate::control::{Move, MoveKind, Origin, Work, Y};
use crate::stock::checks::dog_leg;
use crate::stock::cut::Slice;

/// How deep a move across may be, in mm, and still be taken for facing: by a tool that the job or its place in
/// the program shows to be a turning tool, by any other, and by one that comes straight back out as from a groove.
pub(super) const FACING_BY_TURNING_TOOL: f64 = 6.0;
pub(super) const FACING_BY_ANY_TOOL: f64 = 3.2;
const FACING_IN_AND_OUT: f64 = 1.2;
/// A rapid may graze metal by this much, in mm: the nose radius and the rounding of a size account for it.
const GRAZE: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Toolpath<'a> {
    pub moves: &'a [Move],
    pub frame: Frame,
    pub side: Side,
    pub shape: Shape,
    pub deepest_facing: f64,
    /// The job does not say what the tool is.
    pub may_be_blade: bool,
    /// Only to see what a turning tool would do.
    pub is_trial: bool,
    /// G73 finds the skin that its own words state, and not the whole bar.
    pub trusts_pattern: bool,
}

/// What one move did.
#[derive(Clone, Default)]
pub(super) struct Swept {
    pub slices: Vec<Slice>,
    /// The length that it went straight into metal, too far from the face for facing.
    pub plunged: f64,
    /// It is a rapid through metal.
    pub crashes: bool,
}

impl Toolpath<'_> {
    pub fn cut(&self, section: &mut Section) -> Vec<Swept> {
        let mut sweep = self.sweep(section, self.shape);
        let mut swept = vec![Swept::default(); self.moves.len()];
        let paths = self.paths();
        let (mut start, mut pattern_block) = (0, None);
        for pass in paths.split_inclusive(Vec::is_empty) {
            let (first, last) = (&self.moves[start], start + pass.len() - 1);
            if let Origin::PatternCycle { step } = first.origin
                && self.trusts_pattern
                && pattern_block.replace(first.block) != Some(first.block)
            {
                self.trim_to_pattern(sweep.section, start, step);
            }
            self.cut_pass(&mut sweep, pass, start, &mut swept);
            swept[last].crashes = !self.is_trial && self.runs_through(&self.moves[last], sweep.section);
            start += pass.len();
        }
        swept
    }

    fn sweep<'s>(&self, section: &'s mut Section, shape: Shape) -> Sweep<'s> {
        Sweep {
            section,
            shape,
            side: self.side,
            deepest_facing: self.deepest_facing,
            plunges_leave_slots: !self.is_trial,
            plunged: 0.0,
            undercuts: Vec::new(),
        }
    }

    /// Each move's path, or none if it does not cut.
    fn paths(&self) -> Vec<Vec<Spot>> {
        let path = |step: &Move| self.frame.path(step).filter(|_| is_cutting_feed(step)).unwrap_or_default();
        let mut paths: Vec<Vec<Spot>> = self.moves.iter().map(path).collect();
        // A drill makes its hole on the line on which it goes deepest. Elsewhere it is on its way.
        if let Shape::Drill { .. } = self.shape
            && let Some(deepest) = paths.iter().flatten().copied().min_by(|a, b| a.z.total_cmp(&b.z))
        {
            let is_aside = |spot: &Spot| (spot.r - deepest.r).abs() > 2.0 * ON_CENTRE;
            paths.iter_mut().filter(|path| path.iter().any(is_aside)).for_each(Vec::clear);
        }
        paths
    }

    fn cut_pass(&self, sweep: &mut Sweep<'_>, pass: &[Vec<Spot>], start: usize, swept: &mut [Swept]) {
        let segments = || {
            let paths = (start..).zip(pass);
            paths.flat_map(|(index, path)| path.windows(2).map(move |ends| (index, ends[0], ends[1])))
        };
        // A move outwards climbs a shoulder if it follows a move along. After a move inwards it is a retract.
        let mut follows_a_pass = false;
        for (index, from, to) in segments() {
            if !is_steep(from, to) {
                follows_a_pass = true;
            } else if (to.r - from.r) * self.side.away() < 0.0 {
                follows_a_pass = false;
            } else if follows_a_pass {
                sweep.skim_shoulder(from, to, &mut swept[index].slices);
            }
        }
        let mut segments_after = segments().skip(1);
        for (index, from, to) in segments() {
            let comes_back = self.moves[index + 1..].iter().find(|next| next.length != Some(0.0)).is_some_and(|next| {
                matches!(self.frame.travel(next), (Some(dz), Some(dr)) if dz.abs() < HAIR && dr * (to.r - from.r) < 0.0)
            });
            let stops_in_metal = sweep.section.contains(Spot { z: to.z + 0.01, r: to.r - 0.1 * self.side.away() });
            sweep.deepest_facing = match self.moves[index].origin {
                Origin::FaceCycle => f64::INFINITY,
                _ if comes_back && stops_in_metal && self.may_be_blade => FACING_IN_AND_OUT,
                _ => self.deepest_facing,
            };
            let next = segments_after.next().filter(|_| self.shape == Shape::Point);
            let to = next.map_or(to, |(_, _, next)| sweep.short_of_skin(from, to, next));
            sweep.segment(from, to, &mut swept[index].slices);
            swept[index].plunged += std::mem::take(&mut sweep.plunged);
        }
        let overhangs = sweep.drop_overhangs();
        let slices = swept[start..start + pass.len()].iter_mut().flat_map(|swept| &mut swept.slices);
        if let Some(last) = slices.last() {
            last.volume = last.volume.map(|volume| volume + overhangs);
        }
    }

    /// G73 is for a casting or a forging, whose skin lies one step outside its first pass.
    fn trim_to_pattern(&self, section: &mut Section, first: usize, step: [i32; 2]) {
        if step == [0; 2] {
            return;
        }
        let [r, z] = [(step[0], self.frame.x_sign), (step[1], self.frame.z_sign)]
            .map(|(um, sign)| sign * f64::from(um) / 1000.0);
        let mut sweep = Sweep { deepest_facing: f64::INFINITY, ..self.sweep(section, Shape::Point) };
        let (start, block) = (self.moves[first].from, self.moves[first].block);
        let first_pass = self.moves[first..].iter().take_while(|step| step.block == block && step.to != start);
        for path in first_pass.filter(|step| is_cutting_feed(step)).filter_map(|step| self.frame.path(step)) {
            for ends in path.windows(2) {
                let [from, to] = [ends[0], ends[1]].map(|spot| Spot { z: spot.z + z, r: spot.r + r });
                sweep.segment(from, to, &mut Vec::new());
            }
        }
        sweep.drop_overhangs();
    }

    /// Whether a move is a programmed rapid through metal.
    fn runs_through(&self, step: &Move, section: &Section) -> bool {
        let has_known_shape = !matches!(
            self.shape,
            Shape::Blade { width: None } | Shape::FaceBlade { .. } | Shape::Drill { known: false, .. }
        );
        let is_on_centre_plane = step.to[Y] == Some(0.0);
        if step.kind != MoveKind::Rapid || step.origin != Origin::Block || step.work == Work::Live || !has_known_shape {
            return false;
        }
        // A drill comes out of its own hole, wherever its X stands.
        let is_drill = matches!(self.shape, Shape::Drill { .. });
        // A blade leaves by its own kerf, whichever of its corners the program follows.
        let leaves_kerf = |from: Spot, to: Spot| {
            matches!(self.shape, Shape::Blade { .. }) && from.z == to.z && (to.r - from.r) * self.side.away() > 0.0
        };
        let is_first = std::ptr::eq(step, &self.moves[0]);
        let (Some([from, to]), true) = (self.frame.ends(step).or_else(|| self.end_alone(step)), is_on_centre_plane)
        else {
            return false;
        };
        // After a tool change the tip does not stand where the last one was left.
        let from = if is_first { to } else { from };
        let is_buried = |from: Spot, to: Spot| samples(from, to).chain([to]).any(|spot| section.buries(spot, GRAZE));
        let legs: Vec<Spot> = dog_leg([from.z, from.r], [to.z, to.r]).into_iter().map(|[z, r]| Spot { z, r }).collect();
        let is_buried_by_legs = legs.len() < 3 || legs.windows(2).any(|ends| is_buried(ends[0], ends[1]));
        let backs_out = is_drill && to.z > from.z || leaves_kerf(from, to);
        !backs_out && is_buried(from, to) && is_buried_by_legs
    }

    fn end_alone(&self, step: &Move) -> Option<[Spot; 2]> {
        self.frame.ends(&Move { from: step.to, ..step.clone() })
    }
}
