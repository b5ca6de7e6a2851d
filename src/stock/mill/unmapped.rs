//! A piece with no stated stock, whose tools all have a declared depth or no known size. It needs no map, only its top.
//!
//! So its moves are judged one by one, whenever they are asked for. The top is guessed from the first of them, and checked
//! as they all go by.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::infer::{Reach, TopFinder};
use super::tooling::Tool;
use super::top::Top;
use crate::config::Shape;
use crate::control::Move;
use crate::model::Diameter;
use crate::stock::cut::{Cut, Slice};
use crate::stock::pieces::{Blank, BlankSource};
use crate::stock::setups::Piece;

/// Of one run.
#[derive(Default)]
pub(in crate::stock) struct UnmappedPieces {
    /// By their places among the run's pieces.
    pub pieces: BTreeMap<usize, Unmapped>,
    /// For each of their segments, its piece and its tool.
    pub(super) segments: BTreeMap<usize, (usize, ToolSize)>,
}

impl UnmappedPieces {
    pub fn of_segment(&self, segment: usize) -> Option<(&Unmapped, ToolSize)> {
        self.segments.get(&segment).map(|(piece, tool)| (&self.pieces[piece], *tool))
    }
}

pub(in crate::stock) struct Unmapped {
    piece: Piece,
    top: Option<f64>,
    /// What the moves have shown so far.
    shown: RefCell<(TopFinder, Reach)>,
}

/// What counts of the tool of a segment.
#[derive(Clone, Copy)]
pub(in crate::stock) struct ToolSize {
    works: bool,
    diameter: Option<Diameter>,
    /// Of a tool that leaves its own shape.
    radius: Option<f64>,
}

impl ToolSize {
    pub(super) fn of(tool: &Tool<'_>) -> Self {
        Self { works: tool.works(), diameter: tool.spec.diameter, radius: tool.cutter.map(|cutter| cutter.radius) }
    }
}

impl Unmapped {
    pub(super) fn new(piece: Piece, top: Option<f64>) -> Self {
        Self { piece, top, shown: RefCell::new((TopFinder::default(), Reach::below(top.unwrap_or(f64::MIN)))) }
    }

    /// Fills in a cut that stands as it is known without any stock.
    pub fn cut(&self, motion: &Move, tool: ToolSize, cut: &mut Cut) -> Option<Slice> {
        let top = Top { z: self.top?, is_declared: false };
        let slice = if motion.is_placed() { top.cut_below(motion, tool.diameter, cut) } else { None };
        top.note_height(motion, cut);
        if cut.cuts() { slice } else { None }
    }

    /// To be shown each of the piece's moves once, in order, before `mend`. After that it may be shown them again.
    pub fn witness(&self, motion: &Move, tool: ToolSize) {
        let (finder, reach) = &mut *self.shown.borrow_mut();
        if tool.works {
            finder.add(motion);
        }
        if let Some(radius) = tool.radius {
            reach.add(motion, radius);
        }
    }

    /// Takes the top that the moves have shown, and says whether the guess was wrong.
    pub fn mend(&mut self) -> bool {
        let top = self.shown.get_mut().0.top();
        std::mem::replace(&mut self.top, top) != top
    }

    /// Makes it ready to be shown its moves again.
    pub fn forget(&mut self) {
        *self.shown.get_mut() = (TopFinder::default(), Reach::below(self.top.unwrap_or(f64::MIN)));
    }

    pub fn blank(&self) -> Option<Blank> {
        Some(Blank::of(&self.piece, Shape::Block(self.shown.borrow().1.block()?), BlankSource::Inferred, None))
    }
}
