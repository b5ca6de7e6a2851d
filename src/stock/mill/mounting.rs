//! A piece of stock on the table, and what a batch of moves does to it.

use std::ops::Range;

use rayon::prelude::*;

use super::batch::Batch;
use super::cutter::Cutter;
use super::infer::Reach;
use super::inspect::Inspector;
use super::map::HeightMap;
use super::stroke::Strokes;
use super::tooling::{LARGEST_PLAIN_CUTTER, Tool};
use crate::config::{Billet, Stock};
use crate::control::{Height, Move, MoveKind, Point, Z};
use crate::stock::cut::{Contact, Cut, DepthSource, Slice};

/// Air is proven if the tool clears all metal by this much, in mm, and by a cell more at the side.
const CLEARANCE: f64 = 0.2;
/// No wrong guess at the top of the stock is out by this many mm.
const HOVERS_ABOVE: f64 = 20.0;
/// Fewer moves than this are not worth handing to another core.
pub(super) const LEAST_SHARED: usize = 256;

pub(super) struct Mounting {
    /// `None` if it is inferred.
    pub stock: Option<Stock>,
    pub top: f64,
    pub billet: Option<Billet>,
    /// With no stock and no map, the block is found as the moves are made.
    pub reach: Option<Reach>,
    /// There is none where every tool's depth is declared or its size unknown.
    pub map: Option<HeightMap>,
}

/// A batch while it is cut. `cuts` and `slices` get an item for each of its moves.
pub(super) struct Cutting<'a> {
    pub batch: &'a Batch<'a>,
    pub tool: Tool<'a>,
    /// If the map follows the tool.
    pub cutter: Option<Cutter>,
    pub cuts: &'a mut Vec<Cut>,
    pub slices: &'a mut Vec<Vec<Slice>>,
}

impl Cutting<'_> {
    pub fn cut_all(&mut self, mounting: &mut Mounting, mut inspector: Option<&mut Inspector<'_>>) {
        let (batch, tool, is_declared) = (self.batch, self.tool, mounting.stock.is_some());
        self.begin(is_declared);
        let mut start = 0;
        // Proof of air needs the stock as it stands just then, so the moves are made a stroke at a time.
        for stroke in batch.moves.split_inclusive(|motion| !motion.is_fed()) {
            let places = start..start + stroke.len();
            start = places.end;
            if let (Some(map), Some(cutter)) = (&mut mounting.map, self.cutter) {
                self.cut_stroke(map, cutter, places.clone(), is_declared);
            }
            for (at, motion) in places.zip(stroke) {
                let (cut, slices) = (&mut self.cuts[at], &mut self.slices[at]);
                if !slices.is_empty() {
                    cut.contact = Contact::Metal;
                }
                let is_measured = batch.is_followed(at) && (is_declared || tool.spec.depth.is_none());
                if motion.is_placed() && !is_measured {
                    mounting.cut_unseen(motion, &tool, cut, slices);
                }
                if motion.may_cut() && !motion.tilted {
                    mounting.note_height(motion, cut, slices);
                }
                if let (Some(reach), Some(cutter)) = (&mut mounting.reach, tool.cutter) {
                    reach.add(motion, cutter.radius);
                }
                if let (Some(inspector), Some(map)) = (inspector.as_deref_mut(), &mounting.map) {
                    let followed = self.cutter.map(|cutter| (cutter, batch.path(at)));
                    inspector.inspect(batch.start + at, motion, &tool, followed, (cut, slices), map);
                }
            }
        }
    }

    /// Every move whose path is known is in air until metal is met.
    fn begin(&mut self, is_declared: bool) {
        self.cuts.clear();
        self.slices.resize(self.slices.len().max(self.batch.moves.len()), Vec::new());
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
        if is_declared {
            let wide = cutter.widened(CLEARANCE + map.cell);
            self.cuts[places.clone()].par_iter_mut().zip(places.clone()).with_min_len(LEAST_SHARED).for_each(
                |(cut, at)| {
                    if batch.is_followed(at) && batch.moves[at].modal.compensation.is_none() {
                        cut.contact = Contact::Air { proven: !map.meets_path(wide, CLEARANCE, batch.path(at)) };
                    }
                },
            );
        } else if let Some(first) = places.clone().find(|at| batch.is_followed(*at))
            && (places.start > 0 || !batch.goes_on)
        {
            let is_too_wide = self.tool.kind.is_cutter() && 2.0 * cutter.radius > LARGEST_PLAIN_CUTTER;
            clear_entry(map, cutter, batch.path(first), is_too_wide && batch.moves[first].is_upright());
        }
        Strokes { map, cutter, batch, slices: self.slices }.cut_all(places);
    }
}

impl Mounting {
    /// A move that stays above the top is in air, even if its X and Y or its length are not known.
    fn note_height(&self, motion: &Move, cut: &mut Cut, slices: &mut Vec<Slice>) {
        let from = if motion.height == Height::FromHome { motion.to[Z] } else { motion.from[Z] };
        let is_flat = motion.arc.is_none_or(|arc| arc.plane.axes()[2] == Z);
        let Some((from, to)) = from.zip(motion.to[Z]).filter(|_| is_flat) else { return };
        let height = from.min(to) - self.top;
        cut.hovers = height >= HOVERS_ABOVE;
        if height >= CLEARANCE && cut.contact != Contact::Metal {
            slices.clear();
            (cut.contact, cut.finishing) = (Contact::Air { proven: self.stock.is_some() || motion.is_fast }, false);
        }
    }

    /// Without the map, all of a move below the top is taken to cut, but for the way up.
    fn cut_unseen(&self, motion: &Move, tool: &Tool<'_>, cut: &mut Cut, slices: &mut Vec<Slice>) {
        let retracts = motion.kind == MoveKind::Feed && motion.from[Z] < motion.to[Z] && motion.is_upright();
        let length = motion.length.unwrap_or(0.0) * self.share_below(motion);
        slices.clear();
        if length <= 0.0 || retracts {
            cut.contact = Contact::Air { proven: false };
            return;
        }
        (cut.contact, cut.finishing) = (Contact::Unknown, true);
        let diameters = tool.spec.diameter.map(|diameter| [diameter; 2]);
        slices.push(Slice { length, diameters, depths: None, volume: None, engagement: None });
    }

    fn share_below(&self, motion: &Move) -> f64 {
        let of_line =
            |from: Option<f64>, to: Option<f64>| match from.zip(to).map(|(from, to)| (from.min(to), from.max(to))) {
                Some((low, high)) if high > low => ((self.top - low) / (high - low)).clamp(0.0, 1.0),
                ends => f64::from(ends.is_none_or(|(low, _)| low < self.top)),
            };
        if motion.arc.is_some_and(|arc| arc.plane.axes()[2] != Z) {
            return motion.points().map_or(1.0, |points| {
                points.iter().filter(|point| point[Z] < self.top).count() as f64 / points.len() as f64
            });
        }
        of_line(motion.from[Z], motion.to[Z])
    }
}

/// Inferred stock is not where a rapid has brought the cutter, nor where one that cannot plunge feeds straight down.
fn clear_entry(map: &mut HeightMap, cutter: Cutter, path: &[Point], goes_down_in_air: bool) {
    let Some(&[x, y, z]) = (if goes_down_in_air { path.last() } else { path.first() }) else { return };
    map.cut(cutter, [x, y, z + 1.0], [x, y, z], |_| {});
}
