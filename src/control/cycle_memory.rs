//! The values that cycles keep from block to block, in mm.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::geometry::Position;

#[derive(Debug, Clone, Default)]
pub(super) struct CycleMemory {
    /// The far corner and the taper of the box cycle in force.
    pub box_corner: Option<(Position, f64)>,
    pub hole: Option<Hole>,
    pub rough_depth: Option<f64>,
    pub rough_retract: f64,
    /// Relief in X and Z, and the number of passes.
    pub pattern: Option<([f64; 2], f64)>,
    pub peck_retract: f64,
    pub thread: ThreadSettings,
    /// The blocks that each roughing cycle's P and Q led to, by file. Finishing goes back to the same ones.
    pub profiles: BTreeMap<(usize, u32, u32), RangeInclusive<usize>>,
}

/// The levels along the drill's axis.
#[derive(Debug, Clone, Copy)]
pub(super) struct Hole {
    pub axis: usize,
    pub initial: Option<f64>,
    pub r: Option<f64>,
    pub bottom: Option<f64>,
    pub peck: Option<f64>,
    pub dwell_s: Option<f64>,
}

/// From the first block of a two-block G76.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct ThreadSettings {
    pub finishing_passes: usize,
    pub least_cut: f64,
    pub allowance: f64,
}
