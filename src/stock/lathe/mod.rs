//! Turning: each piece of stock as a section in Z and radius, cut by one operation after another.

mod geometry;
mod infer;
mod inspect;
mod operation;
mod role;
mod section;
mod separation;
mod slab;
mod stated;
mod sweep;
mod toolpath;
mod workpiece;

use std::collections::BTreeMap;

use infer::Clues;
use inspect::Inspector;
use operation::{Operation, Side};
pub(super) use stated::stated_diameter;
use workpiece::Workpiece;

use super::checks::Checks;
use super::cut::Cut;
use super::pieces::{self, Outcome, Simulator};
use super::setups::Piece;
use crate::config::{Bar, Job, Shape, SpindleRole, Stock, ToolKind};
use crate::control::{Move, Setup};
use crate::model::Diameter;

/// The radius given to inferred stock whose outside is never cut.
pub(crate) const NO_OUTSIDE: f64 = 1e5;

/// What all the moves in one work offset suggest of its stock.
struct Inferred {
    z_sign: f64,
    bar: Option<Bar>,
    /// The radius that boring starts from.
    hole: Option<f64>,
    /// A z behind every cut.
    back: f64,
}

struct Lathe<'a> {
    moves: &'a [Move],
    job: &'a Job,
    inferred: BTreeMap<Setup, Inferred>,
}

/// `stated` is the bar's diameter, if the program gives one.
pub(super) fn simulate(
    moves: &[Move],
    pieces: &[Piece],
    job: &Job,
    stated: Option<Diameter>,
    cuts: &mut [Cut],
) -> Outcome {
    let mut by_setup: BTreeMap<Setup, Vec<std::ops::Range<usize>>> = BTreeMap::new();
    for range in operation::split(moves, 0..moves.len()) {
        by_setup.entry(moves[range.start].modal.setup).or_default().push(range);
    }
    let mut inferred = BTreeMap::new();
    for (setup, ranges) in by_setup {
        let is_stated = pieces.iter().any(|piece| piece.setup == setup && piece.stock.is_some());
        let z_sign = match is_stated && setup.spindle != SpindleRole::Sub {
            true => 1.0,
            false => operation::z_sign(ranges.iter().flat_map(|range| &moves[range.clone()])),
        };
        let operations: Vec<Operation> =
            ranges.into_iter().map(|range| Operation::new(moves, range, z_sign, job)).collect();
        for operation in &operations {
            let unstated = job.tool(moves[operation.moves.start].modal.tool).kind.is_none();
            for cut in &mut cuts[operation.moves.clone()] {
                cut.kind = operation.kind.unwrap_or(ToolKind::Turn);
                cut.kind_in_doubt = unstated && matches!(operation.kind, Some(ToolKind::Drill | ToolKind::Groove));
            }
        }
        let clues = Clues { moves, operations: operations.iter().collect() };
        let hole = clues.surface(Side::Inside, None);
        inferred.insert(setup, Inferred { z_sign, bar: infer_bar(&clues, hole, stated), hole, back: clues.back() });
    }
    pieces::machine_all(&Lathe { moves, job, inferred }, pieces, moves, cuts)
}

impl Simulator for Lathe<'_> {
    type Metal = Workpiece;

    fn fresh(&self, piece: &Piece, stock: Option<Stock>) -> Option<Workpiece> {
        let Inferred { z_sign, bar, hole, back } = *self.inferred.get(&piece.setup)?;
        // With no cut whose place is known there is nothing to simulate.
        let inferred = bar?;
        let bar = match stock.map(|stock| stock.shape) {
            None => inferred,
            // The stock of the first setup says nothing of a part that has gone to the other spindle.
            Some(_) if piece.stock.is_none() && (z_sign < 0.0 || piece.setup.spindle == SpindleRole::Sub) => {
                return None;
            }
            Some(Shape::Bar(bar)) => Bar { face_z: z_sign * bar.face_z, ..bar },
            Some(Shape::Block(_)) => return None,
        };
        Some(Workpiece::new(bar, z_sign, stock, back, hole))
    }

    fn machine(&self, workpiece: &mut Workpiece, piece: &Piece, cuts: &mut [Cut]) -> Checks {
        let ranges = piece.stretches.iter().flat_map(|stretch| operation::split(self.moves, stretch.moves.clone()));
        let operations: Vec<Operation> =
            ranges.map(|range| Operation::new(self.moves, range, workpiece.z_sign, self.job)).collect();
        workpiece.is_stated = piece.stock.is_some() && workpiece.stock.is_some();
        let mut inspector = Inspector::new(self.job, workpiece);
        let last =
            operations.iter().rposition(|operation| self.moves[operation.moves.clone()].iter().any(Move::may_cut));
        for (at, operation) in operations.iter().enumerate() {
            let (moves, cuts) = (&self.moves[operation.moves.clone()], &mut cuts[operation.moves.clone()]);
            let mut machined = workpiece.machine(operation, moves, self.job.tool(moves[0].modal.tool), cuts);
            separation::mark(&mut machined, workpiece, Some(at) == last, cuts);
            inspector.inspect(&machined, operation.moves.start, cuts);
            workpiece.drop_parted_piece(&machined, cuts);
        }
        workpiece.mark_finished_surfaces(cuts);
        inspector.finish()
    }

    fn describe(&self, workpiece: &Workpiece) -> Option<(Shape, Option<f64>)> {
        Some((Shape::Bar(Bar { face_z: workpiece.z_sign * workpiece.bar.face_z, ..workpiece.bar }), None))
    }
}

fn infer_bar(clues: &Clues<'_>, hole: Option<f64>, stated: Option<Diameter>) -> Option<Bar> {
    let drills = |operation: &&&Operation| operation.kind == Some(ToolKind::Drill);
    let drilled_first = clues
        .operations
        .iter()
        .take_while(|operation| operation.side != Some(Side::Inside))
        .any(|operation| drills(&operation));
    let bore = hole.filter(|_| !drilled_first).unwrap_or(0.0);
    // With nothing cut outside, any radius beyond the inside work will do.
    let radius = clues.surface(Side::Outside, stated).filter(|radius| *radius > bore).unwrap_or(NO_OUTSIDE);
    Some(Bar {
        diameter: Diameter::at_radius(radius),
        bore: Diameter::at_radius(bore),
        face_z: clues.face()?,
        length: None,
    })
}
