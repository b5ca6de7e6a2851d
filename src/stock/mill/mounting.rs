//! One piece of stock on the table, from its first cut to its last.

use std::collections::BTreeMap;
use std::ops::Range;

use super::RawFaces;
use super::cutter::Cutter;
use super::infer;
use super::inspect::Inspector;
use super::map::HeightMap;
use super::path::Paths;
use super::stroke::Strokes;
use super::tooling::{LARGEST_PLAIN_CUTTER, Tool};
use crate::config::{Bar, Billet, Compensation, Job, Shape, Stock, ToolId, ToolKind};
use crate::control::{Height, Move, MoveKind, Point, X, Y, Z};
use crate::stock::checks::Checks;
use crate::stock::cut::{Contact, Cut, DepthSource, Slice};
use crate::stock::pieces::Simulator;
use crate::stock::setups::Piece;

/// Cells across the smallest cutter; a drill needs half as many.
const CELLS_ACROSS: f64 = 50.0;
/// With fewer cells across it, a tool is not simulated.
const FEWEST_CELLS_ACROSS: f64 = 4.0;
/// At four bytes each, 64 MB.
const MOST_CELLS: f64 = 16e6;
/// With more pieces than this in a run, each gets fewer cells.
const MANY_PIECES: f64 = 50.0;
/// Cells under all of a file's paths. More would take many seconds, so the cells grow instead.
const MOST_CELLS_SWEPT: f64 = 1e8;
/// Air is proven if the tool clears all metal by this much, in mm, and by a cell more at the side.
const CLEARANCE: f64 = 0.2;
/// No wrong guess at the top of the stock is out by this many mm.
const HOVERS_ABOVE: f64 = 20.0;
/// A cut is a finishing cut if it passes this near to what is left at the end.
const FINISHED_WITHIN: f64 = 0.03;

/// One reading of a run on a mill.
pub(super) struct Mill<'a> {
    pub moves: &'a [Move],
    pub job: &'a Job,
    pub tools: &'a BTreeMap<ToolId, Tool<'a>>,
    /// Each piece's share of the work that one file may take.
    pub share: f64,
    pub pieces: usize,
    /// What the offsets hold that the job does not state. With `None`, each contour's lead-in decides.
    pub offsets: Option<Compensation>,
    pub raw: RawFaces,
}

pub(super) struct Mounting {
    /// `None` if it is inferred.
    stock: Option<Stock>,
    top: f64,
    billet: Option<Billet>,
    /// There is none where every tool's depth is declared or its size unknown.
    map: Option<HeightMap>,
}

/// Whether a move's path on the stock is known, and it may cut there.
pub(super) fn is_placed(step: &Move) -> bool {
    step.may_cut() && !step.tilted && step.length.is_some_and(|length| length > 0.0)
}

/// The block, or the one around round stock with the radii of that, with every face moved out `by` mm.
fn outline(shape: Shape, by: f64) -> (Billet, Option<[f64; 2]>) {
    let (faces, radii) = match shape {
        Shape::Block(billet) => (billet.0, None),
        Shape::Bar(Bar { diameter, bore, face_z, length }) => {
            let radius = diameter.0 / 2.0;
            let faces = [[-radius, radius], [-radius, radius], [face_z - length.unwrap_or(1e4), face_z]];
            (faces, Some([(bore.0 / 2.0 - by).max(0.0), radius + by]))
        }
    };
    (Billet(faces.map(|[low, high]| [low - by, high + by])), radii)
}

impl Simulator for Mill<'_> {
    type Metal = Mounting;

    fn fresh(&self, piece: &Piece, stock: Option<Stock>) -> Option<Mounting> {
        let declared =
            stock.map(|stock| outline(stock.shape, if self.raw == RawFaces::Proud { stock.margin } else { 0.0 }));
        let runs = || {
            let of_stretches = piece.stretches.iter().map(|stretch| &self.moves[stretch.moves.clone()]);
            of_stretches.map(|moves| (moves, self.tools[&moves[0].modal.tool]))
        };
        let working = || runs().filter(|(_, tool)| !matches!(tool.kind, ToolKind::Other | ToolKind::Probe));
        let top = match declared {
            Some((billet, _)) => billet.0[Z][1],
            None => infer::top(&working().flat_map(|(run, _)| run).collect::<Vec<_>>(), is_placed)?,
        };
        let sized = || {
            runs()
                .filter_map(|(run, tool)| Some((run.iter().filter(|step| is_placed(step)), tool, tool.cutter?.radius)))
        };
        let inferred = || infer::block(sized().flat_map(|(run, _, radius)| run.map(move |step| (step, radius))), top);
        let billet = declared.map(|(billet, _)| billet).or_else(inferred);
        let needs_map = declared.is_some() || sized().any(|(_, tool, _)| tool.spec.depth.is_none());
        let map = billet.filter(|_| needs_map).map(|billet| {
            let finest =
                sized().map(|(_, tool, radius)| radius * if tool.kind.is_cutter() { 2.0 } else { 4.0 } / CELLS_ACROSS);
            // Each move costs the strip that it sweeps, and a part of the cutter's own circle.
            let swept: f64 = sized()
                .flat_map(|(run, _, radius)| run.map(move |step| radius * (2.0 * step.length.unwrap_or(0.0) + radius)))
                .sum();
            let [width, depth] = [X, Y].map(|axis| billet.0[axis][1] - billet.0[axis][0]);
            let most_cells = MOST_CELLS / (self.pieces as f64 / MANY_PIECES).max(1.0);
            let by_memory = (width * depth / most_cells).sqrt().max(width.max(depth) / 1e5);
            // With no tool's size known, the map serves only to check the rapids.
            let finest = finest.reduce(f64::min).unwrap_or(1.0);
            let cell = finest.max(by_memory).max((swept / (MOST_CELLS_SWEPT * self.share)).sqrt());
            HeightMap::new(billet, declared.and_then(|(_, radii)| radii), cell)
        });
        Some(Mounting { stock, top, billet, map })
    }

    fn machine(&self, mounting: &mut Mounting, piece: &Piece, cuts: &mut [Cut]) -> Checks {
        // Only the stock as it is stated has anything to answer for.
        let checked = mounting.stock.zip(mounting.billet).filter(|_| self.raw == RawFaces::AsStated);
        let mut inspector = checked.map(|(stock, billet)| Inspector::new(self.moves, self.job, billet, stock.margin));
        for stretch in &piece.stretches {
            self.cut(mounting, stretch.moves.clone(), &mut cuts[stretch.moves.clone()], inspector.as_mut());
        }
        for stretch in &piece.stretches {
            self.find_finishing(mounting, stretch.moves.clone(), &mut cuts[stretch.moves.clone()]);
        }
        inspector.map(|inspector| inspector.finish(piece, cuts)).unwrap_or_default()
    }

    fn describe(&self, mounting: &Mounting) -> Option<(Shape, Option<f64>)> {
        let shape = mounting.stock.map(|stock| stock.shape).or(mounting.billet.map(Shape::Block))?;
        Some((shape, mounting.map.as_ref().map(|map| map.cell)))
    }
}

impl Mill<'_> {
    /// The tool of a run of moves, its cutter if the map can follow that, and where its axis goes.
    fn tool(&self, mounting: &Mounting, moves: &[Move]) -> (Tool<'_>, Option<(Cutter, Paths)>) {
        let tool = self.tools[&moves[0].modal.tool];
        let is_large_enough = |cutter: &Cutter| {
            mounting.map.as_ref().is_some_and(|map| 2.0 * cutter.radius >= FEWEST_CELLS_ACROSS * map.cell)
        };
        let offset = tool.spec.compensation.or(self.offsets);
        (tool, tool.cutter.filter(is_large_enough).map(|cutter| (cutter, Paths::new(moves, cutter.radius, offset))))
    }

    fn cut(
        &self,
        mounting: &mut Mounting,
        range: Range<usize>,
        cuts: &mut [Cut],
        mut inspector: Option<&mut Inspector<'_>>,
    ) {
        let moves = &self.moves[range.clone()];
        let ((tool, followed), is_declared) = (self.tool(mounting, moves), mounting.stock.is_some());
        let is_followed =
            |at: usize| is_placed(&moves[at]) && followed.as_ref().is_some_and(|(_, paths)| !paths.of(at).is_empty());
        let is_measured = |at: usize| is_followed(at) && (is_declared || tool.spec.depth.is_none());
        let mut start = 0;
        // Proof of air needs the stock as it stands just then, so the moves are made a stroke at a time.
        for stroke in moves.split_inclusive(|step| !step.is_fed()) {
            let steps = start..start + stroke.len();
            start = steps.end;
            for at in steps.clone().filter(|at| is_placed(&moves[*at])) {
                (cuts[at].contact, cuts[at].finishing) = (Contact::Air { proven: false }, false);
                cuts[at].source = if is_declared { DepthSource::DeclaredStock } else { DepthSource::InferredStock };
            }
            if let (Some(map), Some((cutter, paths))) = (&mut mounting.map, &followed) {
                let wide = cutter.widened(CLEARANCE + map.cell);
                for at in steps
                    .clone()
                    .filter(|at| is_declared && is_followed(*at) && moves[*at].modal.compensation.is_none())
                {
                    cuts[at].contact = Contact::Air { proven: !meets(map, wide, CLEARANCE, paths.of(at)) };
                }
                if let Some(first) = steps.clone().find(|at| is_followed(*at)).filter(|_| !is_declared) {
                    let is_too_wide = tool.kind.is_cutter() && 2.0 * cutter.radius > LARGEST_PLAIN_CUTTER;
                    clear_entry(map, *cutter, paths.of(first), is_too_wide && moves[first].is_upright());
                }
                Strokes { map, cutter: *cutter, moves, paths, cuts }.cut_all(steps.clone(), is_followed);
            }
            for at in steps.clone().filter(|at| moves[*at].may_cut() && !moves[*at].tilted) {
                if is_placed(&moves[at]) && !is_measured(at) {
                    mounting.cut_unseen(&moves[at], &tool, &mut cuts[at]);
                }
                mounting.note_height(&moves[at], &mut cuts[at]);
            }
            if let (Some(inspector), Some(map)) = (inspector.as_deref_mut(), &mut mounting.map) {
                for at in steps {
                    let path = followed.as_ref().map(|(cutter, paths)| (*cutter, paths.of(at)));
                    inspector.inspect(range.start + at, &tool, path, &cuts[at], map);
                }
            }
        }
    }

    fn find_finishing(&self, mounting: &mut Mounting, range: Range<usize>, cuts: &mut [Cut]) {
        let (_, followed) = self.tool(mounting, &self.moves[range]);
        let (Some((cutter, paths)), Some(map)) = (followed, &mut mounting.map) else { return };
        let wide = cutter.widened(FINISHED_WITHIN.max(map.cell / 3.0));
        for (at, cut) in cuts.iter_mut().enumerate().filter(|(_, cut)| cut.contact == Contact::Metal) {
            cut.finishing = meets(map, wide, FINISHED_WITHIN, paths.of(at));
        }
    }
}

impl Mounting {
    /// A move that stays above the top is in air, even if its X and Y or its length are not known.
    fn note_height(&self, step: &Move, cut: &mut Cut) {
        let from = if step.height == Height::FromHome { step.to[Z] } else { step.from[Z] };
        let is_flat = step.arc.is_none_or(|arc| arc.plane.axes()[2] == Z);
        let Some((from, to)) = from.zip(step.to[Z]).filter(|_| is_flat) else { return };
        let height = from.min(to) - self.top;
        cut.hovers = height >= HOVERS_ABOVE;
        if height >= CLEARANCE && cut.contact != Contact::Metal {
            cut.slices.clear();
            (cut.contact, cut.finishing) = (Contact::Air { proven: self.stock.is_some() || step.is_fast }, false);
        }
    }

    /// Without the map, all of a move below the top is taken to cut, but for the way up.
    fn cut_unseen(&self, step: &Move, tool: &Tool<'_>, cut: &mut Cut) {
        let retracts = step.kind == MoveKind::Feed && step.from[Z] < step.to[Z] && step.is_upright();
        let length = step.length.unwrap_or(0.0) * self.share_below(step);
        cut.slices.clear();
        if length <= 0.0 || retracts {
            cut.contact = Contact::Air { proven: false };
            return;
        }
        (cut.contact, cut.finishing) = (Contact::Unknown, true);
        let diameters = tool.spec.diameter.map(|diameter| [diameter; 2]);
        cut.slices = vec![Slice { length, diameters, depths: None, volume: None, engagement: None }];
    }

    fn share_below(&self, step: &Move) -> f64 {
        let of_line =
            |from: Option<f64>, to: Option<f64>| match from.zip(to).map(|(from, to)| (from.min(to), from.max(to))) {
                Some((low, high)) if high > low => ((self.top - low) / (high - low)).clamp(0.0, 1.0),
                ends => f64::from(ends.is_none_or(|(low, _)| low < self.top)),
            };
        if step.arc.is_some_and(|arc| arc.plane.axes()[2] != Z) {
            return step.points().map_or(1.0, |points| {
                points.iter().filter(|point| point[Z] < self.top).count() as f64 / points.len() as f64
            });
        }
        of_line(step.from[Z], step.to[Z])
    }
}

/// Whether `cutter` meets metal on a path that is lowered `by`.
fn meets(map: &mut HeightMap, cutter: Cutter, by: f64, path: &[Point]) -> bool {
    let lowered = |[x, y, z]: Point| [x, y, z - by];
    path.windows(2).any(|pair| map.meets(cutter, lowered(pair[0]), lowered(pair[1])))
}

/// Inferred stock is not where a rapid has brought the cutter, nor where one that cannot plunge feeds straight down.
fn clear_entry(map: &mut HeightMap, cutter: Cutter, path: &[Point], goes_down_in_air: bool) {
    let Some(&[x, y, z]) = (if goes_down_in_air { path.last() } else { path.first() }) else { return };
    map.cut(cutter, [x, y, z + 1.0], [x, y, z], |_| {});
}
