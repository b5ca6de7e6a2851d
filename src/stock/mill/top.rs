//! What the top of the stock alone says of a move, where no map follows it.

use crate::control::{Height, Move, MoveKind, Z};
use crate::model::Diameter;
use crate::stock::cut::{Contact, Cut, Slice};

/// Air is proven if the tool clears all metal by this much, in mm, and by a cell more at the side.
pub(super) const CLEARANCE: f64 = 0.2;
/// No wrong guess at the top of the stock is out by this many mm.
const HOVERS_ABOVE: f64 = 20.0;

#[derive(Clone, Copy)]
pub(super) struct Top {
    pub z: f64,
    pub is_declared: bool,
}

impl Top {
    /// All of a move below the top is taken to cut, but for the way up. `diameter` is the tool's.
    pub fn cut_below(self, motion: &Move, diameter: Option<Diameter>, cut: &mut Cut) -> Option<Slice> {
        let retracts = motion.kind == MoveKind::Feed && motion.from[Z] < motion.to[Z] && motion.is_upright();
        let length = motion.length.unwrap_or(0.0) * self.share_below(motion);
        let cuts = length > 0.0 && !retracts;
        (cut.contact, cut.finishing) = (if cuts { Contact::Unknown } else { Contact::Air { proven: false } }, cuts);
        cuts.then(|| Slice::of_unknown_depth(length, diameter.map(|diameter| [diameter; 2])))
    }

    /// A move that stays above the top is in air, even if its X and Y or its length are not known.
    pub fn note_height(self, motion: &Move, cut: &mut Cut) {
        let from = if motion.height == Height::FromHome { motion.to[Z] } else { motion.from[Z] };
        let is_flat = motion.arc.is_none_or(|arc| arc.plane.axes()[2] == Z);
        let (true, Some(from), Some(to)) = (is_flat && motion.may_cut() && !motion.tilted, from, motion.to[Z]) else {
            return;
        };
        let height = from.min(to) - self.z;
        cut.hovers = height >= HOVERS_ABOVE;
        if height >= CLEARANCE && cut.contact != Contact::Metal {
            (cut.contact, cut.finishing) = (Contact::Air { proven: self.is_declared || motion.is_fast }, false);
        }
    }

    fn share_below(self, motion: &Move) -> f64 {
        if motion.arc.is_some_and(|arc| arc.plane.axes()[2] != Z) {
            let Some(points) = motion.points() else { return 1.0 };
            return points.iter().filter(|point| point[Z] < self.z).count() as f64 / points.len() as f64;
        }
        match motion.from[Z].zip(motion.to[Z]).map(|(from, to)| (from.min(to), from.max(to))) {
            Some((low, high)) if high > low => ((self.z - low) / (high - low)).clamp(0.0, 1.0),
            ends => f64::from(ends.is_none_or(|(low, _)| low < self.z)),
        }
    }
}
