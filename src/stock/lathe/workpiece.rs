//! One piece of stock as it is machined, operation by operation.

use super::geometry::{Edge, Spot, is_steep, samples};
use super::operation::{self, Frame, Operation, Side, is_cutting_feed, turns};
use super::role::{self, Trial};
use super::section::{Reach, Section};
use super::sweep::{SLOT, Shape};
use super::toolpath::{FACING_BY_ANY_TOOL, FACING_BY_TURNING_TOOL, Swept, Toolpath};
use crate::config::{Bar, Stock, ToolKind, ToolSpec};
use crate::control::{Move, MoveKind, Origin};
use crate::model::Diameter;
use crate::stock::cut::{Contact, Cut, DepthSource, Slice};

/// A cut this deep into stock that is only a guess more likely shows a casting or an earlier operation.
pub(super) const DEEPEST_CREDIBLE: f64 = 8.0;
/// How far under a surface it is looked for, in mm.
const SKIN: f64 = 0.01;
/// A part-off may leave a pip of this radius.
const PIP: f64 = 1.0;

pub(super) struct Workpiece {
    /// With its free end towards +z.
    pub bar: Bar,
    pub z_sign: f64,
    /// The job's stock that it is a piece of. `None` if it is inferred.
    pub stock: Option<Stock>,
    /// The job gives that stock for the setup that is being cut.
    pub is_stated: bool,
    pub blank: Section,
    pub section: Section,
    /// The radius that boring starts from, for a drill whose size the job does not give.
    hole: f64,
    /// A drill of unknown size has cut, so the bore is not known.
    pub has_unsized_hole: bool,
    pub is_cut: bool,
    /// Each move's path just inside the surface that it leaves. If that is metal at the end, the surface remains.
    surfaces: Vec<(usize, Vec<Spot>)>,
    /// The moves whose surface is known to remain.
    finished: Vec<usize>,
}

/// An operation that has been cut.
pub(super) struct Machined<'a> {
    pub moves: &'a [Move],
    pub frame: Frame,
    pub tool: &'a ToolSpec,
    pub kind: ToolKind,
    pub side: Side,
    /// `None` for a tool that takes nothing out of the section.
    pub shape: Option<Shape>,
    pub swept: Vec<Swept>,
    pub before: Section,
}

impl Workpiece {
    pub fn new(bar: Bar, z_sign: f64, stock: Option<Stock>, behind_all_cuts: f64, hole: Option<f64>) -> Self {
        let back = bar.length.map_or(behind_all_cuts.min(bar.face_z - 1.0), |length| bar.face_z - length);
        let blank = Section::tube(back, bar.face_z, bar.bore.0 / 2.0, bar.diameter.0 / 2.0);
        Self {
            bar,
            z_sign,
            stock,
            is_stated: false,
            section: blank.clone(),
            blank,
            hole: hole.unwrap_or(0.0),
            has_unsized_hole: false,
            is_cut: false,
            surfaces: Vec::new(),
            finished: Vec::new(),
        }
    }

    /// `moves` and `cuts` are the operation's own.
    pub fn machine<'a>(
        &mut self,
        operation: &Operation,
        moves: &'a [Move],
        tool: &'a ToolSpec,
        cuts: &mut [Cut],
    ) -> Machined<'a> {
        let frame = operation.frame;
        let touching = role::touching(moves, frame, tool, &self.section);
        let known_kind = tool.kind.or_else(|| operation::plain_kind(&touching));
        let side = role::side(operation, &touching, &mut self.section, self.is_stated);
        if side == Side::Inside && !self.is_stated && !matches!(known_kind, Some(ToolKind::Drill | ToolKind::Ream)) {
            self.open_hole(moves, frame);
        }
        let is_turning_tool = tool.kind.is_some() || !self.is_cut;
        let usual = if is_turning_tool { FACING_BY_TURNING_TOOL } else { FACING_BY_ANY_TOOL };
        let as_turning_tool = Toolpath {
            moves: &touching,
            frame,
            side,
            shape: Shape::Point,
            deepest_facing: tool.depth.unwrap_or(0.0).max(usual),
            may_be_blade: tool.kind.is_none(),
            is_trial: true,
            trusts_pattern: true,
        };
        let before = self.section.clone();
        let trial = Trial::of(&touching, frame, &as_turning_tool.cut(&mut before.clone()));
        let kind = known_kind.unwrap_or(match side {
            _ if trial.is_groove() => ToolKind::Groove,
            Side::Inside => ToolKind::Bore,
            Side::Outside => ToolKind::Turn,
        });
        let width = tool.width.or(tool.depth);
        let cuts_the_face =
            trial.grooves_the_face(width) || role::enters_between_walls(&touching, frame, &mut self.section, width);
        let shape = self.shape(kind, tool, cuts_the_face);
        let swept = match shape {
            Some(shape) => Toolpath { moves, shape, is_trial: false, ..as_turning_tool }.cut(&mut self.section),
            None => vec![Swept::default(); moves.len()],
        };
        // People run G73 on plain bar too, so limits hold for the job's stock as well.
        let has_pattern = moves.iter().any(|step| matches!(step.origin, Origin::PatternCycle { .. }));
        if let Some(shape) = shape.filter(|_| has_pattern && self.stock.is_some()) {
            let on_bar = Toolpath { moves, shape, is_trial: false, trusts_pattern: false, ..as_turning_tool };
            for (cut, swept) in cuts.iter_mut().zip(on_bar.cut(&mut before.clone())) {
                cut.other_slices = swept.slices.into();
            }
        }
        let is_guessed = matches!(kind, ToolKind::Groove | ToolKind::Drill) || trial.may_be_groove(self.is_stated);
        for cut in cuts.iter_mut() {
            (cut.kind, cut.kind_in_doubt) = (kind, tool.kind.is_none() && is_guessed);
            cut.source = if self.stock.is_some() { DepthSource::DeclaredStock } else { DepthSource::InferredStock };
        }
        let machined = Machined { moves, frame, tool, kind, side, shape, swept, before };
        self.fill_in(&machined, operation.moves.start, cuts);
        self.doubt_skims(&machined, cuts);
        machined
    }

    /// Gives each feed move its cut. `first` is the place of the operation's first move in its run.
    fn fill_in(&mut self, machined: &Machined<'_>, first: usize, cuts: &mut [Cut]) {
        let Machined { moves, frame, kind, side, .. } = *machined;
        for (index, (step, cut)) in moves.iter().zip(cuts).enumerate() {
            if cut.contact != Contact::Unknown || !turns(step) {
                continue;
            }
            let Some(path) = frame.path(step) else {
                if self.comes_from_home(step, frame) {
                    (cut.contact, cut.finishing) = (Contact::Air { proven: false }, false);
                }
                continue;
            };
            cut.slices = match (step.kind, machined.shape) {
                (MoveKind::Feed, Some(_)) => machined.swept[index].slices.clone(),
                (MoveKind::Feed | MoveKind::Thread, _) if kind != ToolKind::Tap => self.touch(&path),
                _ => continue,
            };
            if !self.is_stated && step.origin == Origin::Block && !cut.is_hole_tool() {
                if cut.slices.is_empty() && !step.is_fast && self.skims_blank(&path, side) {
                    continue;
                }
                let incredible = cut.slices.iter_mut().filter(|slice| slice.depth() > Some(DEEPEST_CREDIBLE));
                incredible.for_each(|slice| (slice.depths, slice.volume) = (None, None));
            }
            cut.contact = if cut.slices.is_empty() { Contact::Air { proven: self.is_stated } } else { Contact::Metal };
            cut.finishing = cut.is_hole_tool();
            self.is_cut |= cut.contact == Contact::Metal;
            self.surfaces.push((first + index, shifted_in(&path, side, SKIN)));
        }
    }

    /// Whether a feed from where only the control knows ends short of the stock, as an approach does.
    fn comes_from_home(&self, step: &Move, frame: Frame) -> bool {
        let end = frame.ends(&Move { from: step.to, ..step.clone() });
        end.is_some_and(|[_, to]| {
            to.z > self.bar.face_z + SKIN || to.r > self.bar.diameter.0 / 2.0 + SKIN && step.is_fast
        })
    }

    /// A pass that meets nothing, but runs within `stock.margin` of the raw stock, may skim a face that stands proud.
    fn doubt_skims(&self, machined: &Machined<'_>, cuts: &mut [Cut]) {
        let margin = self.stock.map_or(0.0, |stock| stock.margin);
        let is_near = |spot: Spot| {
            let around = [(-margin, -margin), (-margin, margin), (-margin, 0.0)];
            around.iter().any(|(z, r)| self.blank.contains(Spot { z: spot.z + z, r: spot.r + r }))
        };
        let mut start = 0;
        for pass in machined.moves.chunk_by(|a, b| a.is_fed() == b.is_fed()) {
            let own = &mut cuts[start..start + pass.len()];
            start += pass.len();
            if own.iter().any(Cut::cuts) {
                continue;
            }
            for (step, cut) in pass.iter().zip(own).filter(|(_, cut)| cut.contact == Contact::Air { proven: true }) {
                if machined.frame.ends(step).is_some_and(|[from, to]| samples(from, to).any(is_near)) {
                    cut.contact = Contact::Air { proven: false };
                }
            }
        }
    }

    /// Marks the cuts whose surface is still there. `cuts` are those of the whole run.
    pub fn mark_finished_surfaces(&mut self, cuts: &mut [Cut]) {
        self.note_finished_surfaces();
        self.finished.drain(..).for_each(|at| cuts[at].finishing = true);
    }

    fn note_finished_surfaces(&mut self) {
        for (at, path) in self.surfaces.drain(..) {
            let remains = path.chunks(2).any(|ends| {
                let [from, to] = [ends[0], ends[1]];
                self.section.may_reach(from, to) && samples(from, to).any(|spot| self.section.contains(spot))
            });
            self.finished.extend(remains.then_some(at));
        }
    }

    /// A tool could not work inside unless the hole were there, though no drill in this program may reach so far.
    fn open_hole(&mut self, moves: &[Move], frame: Frame) {
        let ends = moves.iter().filter(|step| is_cutting_feed(step)).filter_map(|step| frame.ends(step)).flatten();
        if let Some(deepest) = ends.map(|spot| spot.z).reduce(f64::min).filter(|_| self.hole > 0.0) {
            self.section.remove([deepest, deepest + 1e5], [Edge::AXIS, Edge::level(self.hole)], Reach::All);
        }
    }

    /// Whether a path runs along the very surface of the blank. Where that was inferred, it was inferred from this
    /// path for want of any other clue, and the move cuts to a depth that is not known.
    fn skims_blank(&self, path: &[Spot], side: Side) -> bool {
        let mostly_metal = |depth: f64| {
            let moved = shifted_in(path, side, depth);
            let spots = moved.chunks(2).flat_map(|ends| samples(ends[0], ends[1]));
            spots.map(|spot| if self.blank.contains(spot) { 1 } else { -1 }).sum::<i64>() > 0
        };
        mostly_metal(SKIN) && !mostly_metal(-SKIN)
    }

    fn shape(&mut self, kind: ToolKind, tool: &ToolSpec, cuts_the_face: bool) -> Option<Shape> {
        let width = tool.width.or(tool.depth);
        match kind {
            ToolKind::Turn | ToolKind::Bore => Some(Shape::Point),
            ToolKind::Groove if cuts_the_face => Some(Shape::FaceBlade { width }),
            ToolKind::Groove | ToolKind::Part => Some(Shape::Blade { width }),
            ToolKind::Drill | ToolKind::Ream => Some(match tool.diameter {
                Some(diameter) => Shape::Drill { radius: diameter.0 / 2.0, known: true },
                // Each such drill opens the hole a little further, so that it finds metal after a pilot drill.
                None => {
                    (self.hole, self.has_unsized_hole) = (self.hole.max(SLOT) + SLOT / 2.0, true);
                    Shape::Drill { radius: self.hole, known: false }
                }
            }),
            _ => None,
        }
    }

    /// The stretches of a path that lie in metal, for a tool whose cut is not modelled.
    fn touch(&self, path: &[Spot]) -> Vec<Slice> {
        let inside = |ends: &[Spot]| {
            let (count, all) = samples(ends[0], ends[1])
                .fold((0.0, 0.0), |(count, all), spot| (count + f64::from(self.section.contains(spot)), all + 1.0));
            let diameters = Some([Diameter::at_radius(ends[0].r), Diameter::at_radius(ends[1].r)]);
            Slice {
                length: ends[0].distance(ends[1]) * count / all,
                diameters,
                depths: None,
                volume: None,
                engagement: None,
            }
        };
        path.windows(2).map(inside).filter(|slice| slice.length > 0.0).collect()
    }

    /// Once a slot goes right through, what is in front of it falls away with its surfaces as they are.
    pub fn drop_parted_piece(&mut self, machined: &Machined<'_>, cuts: &[Cut]) {
        let in_metal = machined.moves.iter().zip(cuts).filter(|(step, cut)| is_cutting_feed(step) && cut.cuts());
        let is_through = |[from, to]: &[Spot; 2]| {
            let z = to.z + SLOT / 2.0;
            is_steep(*from, *to)
                && machined.before.bands_at(z).next().is_some()
                && self.section.bands_at(z).all(|[_, outer]| outer <= PIP)
        };
        let slots = in_metal.filter_map(|(step, _)| machined.frame.ends(step)).filter(is_through);
        let Some(z) = slots.map(|[_, to]| to.z).reduce(f64::min) else { return };
        let mut rest = self.section.clone();
        if rest.remove([z, z + 1e5], [Edge::AXIS, Edge::OUTSIDE], Reach::All).iter().any(|chunk| chunk.heights[0] > PIP)
        {
            self.note_finished_surfaces();
            self.section = rest;
        }
    }
}

/// Pairs of ends, each a segment of `path` moved by `depth` into the metal that it leaves.
fn shifted_in(path: &[Spot], side: Side, depth: f64) -> Vec<Spot> {
    let inside = |ends: &[Spot]| {
        let (z, r) = if is_steep(ends[0], ends[1]) { (-depth, 0.0) } else { (0.0, -depth * side.away()) };
        [ends[0], ends[1]].map(|spot| Spot { z: spot.z + z, r: spot.r + r })
    };
    path.windows(2).flat_map(inside).collect()
}
