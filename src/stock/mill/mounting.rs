//! A piece of stock on the table, and what a batch of moves does to it.

use std::ops::Range;

use rayon::prelude::*;

use super::batch::Batch;
use super::clearance::Lookout;
use super::cutter::Cutter;
use super::inspect::Inspector;
use super::map::HeightMap;
use super::stroke::Strokes;
use super::tooling::{LARGEST_PLAIN_CUTTER, Tool};
use super::top::{CLEARANCE, Top};
use crate::config::{Billet, Stock};
use crate::control::{Point, Z};
use crate::stock::air;
use crate::stock::cut::{Contact, Cut, DepthSource, Slice};

/// Fewer moves than this are not worth handing to another core.
pub(super) const LEAST_SHARED: usize = 256;

pub(super) struct Mounting {
    /// `None` if it is inferred.
    pub stock: Option<Stock>,
    pub billet: Billet,
    pub map: HeightMap,
}

/// A batch while it is cut. `cuts` and `slices` get an item for each of its moves.
pub(super) struct Cutting<'a> {
    pub batch: &'a Batch<'a>,
    pub tool: Tool<'a>,
    /// If the map follows the tool.
    pub cutter: Option<Cutter>,
    pub cuts: &'a mut Vec<Cut>,
    pub slices: &'a mut Vec<Vec<Slice>>,
    /// If they are wanted, the spans in which it is clear of all metal.
    pub clear: Option<&'a mut Vec<Vec<[f64; 2]>>>,
}

impl Cutting<'_> {
    pub fn cut_all(&mut self, mounting: &mut Mounting, mut inspector: Option<&mut Inspector<'_>>) {
        let (batch, tool, is_declared) = (self.batch, self.tool, mounting.stock.is_some());
        let top = Top { z: mounting.billet.0[Z][1], is_declared };
        self.begin(is_declared);
        let mut start = 0;
        // Proof of air needs the stock as it stands just then, so the moves are made a stroke at a time.
        for stroke in batch.moves.split_inclusive(|motion| !motion.is_fed()) {
            let places = start..start + stroke.len();
            start = places.end;
            if let Some(cutter) = self.cutter {
                self.cut_stroke(&mut mounting.map, cutter, places.clone(), is_declared);
            }
            for (at, motion) in places.zip(stroke) {
                let (cut, slices) = (&mut self.cuts[at], &mut self.slices[at]);
                if !slices.is_empty() {
                    cut.contact = Contact::Metal;
                }
                let is_measured = batch.is_followed(at) && (is_declared || tool.spec.depth.is_none());
                if motion.is_placed() && !is_measured {
                    slices.clear();
                    slices.extend(top.cut_below(motion, tool.spec.diameter, cut));
                }
                top.note_height(motion, cut);
                if let (Some(clear), Some(length), Some(_)) = (&mut self.clear, motion.length, self.cutter) {
                    agree_on_air(&mut clear[at], length, cut);
                }
                if !cut.cuts() {
                    slices.clear();
                }
                if let Some(inspector) = inspector.as_deref_mut() {
                    let followed = self.cutter.map(|cutter| (cutter, batch.path(at)));
                    inspector.inspect(batch.start + at, motion, &tool, followed, (cut, slices), &mounting.map);
                }
            }
        }
    }

    /// Every move whose path is known is in air until metal is met.
    fn begin(&mut self, is_declared: bool) {
        self.cuts.clear();
        self.slices.resize(self.slices.len().max(self.batch.moves.len()), Vec::new());
        if let Some(clear) = &mut self.clear {
            clear.resize(clear.len().max(self.batch.moves.len()), Vec::new());
            clear[..self.batch.moves.len()].iter_mut().for_each(Vec::clear);
        }
        for (motion, slices) in self.batch.moves.iter().zip(self.slices.iter_mut()) {
            let mut cut =
                Cut { kind: self.tool.kind, kind_in_doubt: self.tool.is_in_doubt, ..Cut::without_stock(motion) };
            if motion.is_placed() {
                (cut.contact, cut.finishing) = (Contact::Air { proven: false }, false);
                cut.source = if is_declared { DepthSource::DeclaredStock } else { DepthSource::InferredStock };
            }
            self.cuts.push(cut);
            slices.clear();
        }
    }

    fn cut_stroke(&mut self, map: &mut HeightMap, cutter: Cutter, places: Range<usize>, is_declared: bool) {
        let batch = self.batch;
        if is_declared && self.clear.is_none() {
            let tool = self.tool;
            self.cuts[places.clone()].par_iter_mut().zip(places.clone()).with_min_len(LEAST_SHARED).for_each(
                |(cut, at)| {
                    if batch.is_followed(at) && batch.moves[at].modal.compensation.is_none() {
                        let lowest = batch.path(at).iter().map(|point| point[Z]).fold(map.top(), f64::min);
                        let wide = cutter.widened(CLEARANCE + map.cell + tool.flare(map.top() - lowest));
                        cut.contact = Contact::Air { proven: !map.meets_path(wide, CLEARANCE, batch.path(at)) };
                    }
                },
            );
        } else if !is_declared
            && let Some(first) = places.clone().find(|at| batch.is_followed(*at))
            && (places.start > 0 || !batch.goes_on)
        {
            let is_too_wide = self.tool.kind.is_cutter() && 2.0 * cutter.radius > LARGEST_PLAIN_CUTTER;
            clear_entry(map, cutter, batch.path(first), is_too_wide && batch.moves[first].is_upright());
        }
        let lookout = self.clear.as_mut().map(|spans| Lookout::new(self.tool, cutter, map, spans));
        Strokes { map, cutter, batch, slices: self.slices, lookout }.cut_all(places);
    }
}

/// A move is in proven air if all of it is clear, and all of it is clear if its height proves that it is in air.
fn agree_on_air(clear: &mut Vec<[f64; 2]>, length: f64, cut: &mut Cut) {
    match &mut cut.contact {
        Contact::Air { proven: true } if length > 0.0 => {
            clear.clear();
            clear.push([0.0, length]);
        }
        Contact::Air { proven } => *proven = air::is_all_of(clear, length),
        _ => {}
    }
}

/// Inferred stock is not where a rapid has brought the cutter, nor where one that cannot plunge feeds straight down.
fn clear_entry(map: &mut HeightMap, cutter: Cutter, path: &[Point], goes_down_in_air: bool) {
    let Some(&[x, y, z]) = (if goes_down_in_air { path.last() } else { path.first() }) else { return };
    map.cut(cutter, [x, y, z + 1.0], [x, y, z], |_| {});
}
