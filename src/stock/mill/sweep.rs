//! A cutter on a straight line, and how low it comes over each cell of a tile.
//!
//! This is the innermost loop of milling. It is in `f32`, about the tile's corner, and has no branches, so that the
//! compiler does several cells at once.

use super::cutter::Cutter;
use crate::control::{Point, X, Y, Z};

/// Cells along a tile's side.
pub(super) const TILE: usize = 8;

pub(super) type Cells = [f32; TILE * TILE];

/// Where in its tile each cell is sampled in X and in Y, in cells. Rows and columns are staggered, so that a wall
/// along an axis is placed to an eighth of a cell.
pub(super) const SAMPLES: [Cells; 2] = {
    let mut samples = [[0.0; TILE * TILE]; 2];
    let mut at = 0;
    while at < TILE * TILE {
        let (column, row) = (at % TILE, at / TILE);
        samples[X][at] = column as f32 + ((row * 3 % TILE) as f32 + 0.5) / TILE as f32;
        samples[Y][at] = row as f32 + ((column * 5 % TILE) as f32 + 0.5) / TILE as f32;
        at += 1;
    }
    samples
};

pub(super) struct Sweep {
    pub cutter: Cutter,
    pub from: Point,
    pub to: Point,
    /// Seen from above.
    length: f64,
    heading: [f64; 2],
    slope: f64,
    /// Each sample's place from its tile's corner: along the line, and to its left.
    along: Cells,
    aside: Cells,
}

fn most(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

fn root(square: f32) -> f32 {
    most(square, 0.0).sqrt()
}

pub(super) fn highest(cells: &Cells) -> f32 {
    let columns = cells
        .as_chunks::<TILE>()
        .0
        .iter()
        .fold([f32::MIN; TILE], |top, row| std::array::from_fn(|at| most(top[at], row[at])));
    columns.into_iter().fold(f32::MIN, most)
}

impl Sweep {
    pub fn new(cutter: Cutter, from: Point, to: Point, cell: f64) -> Self {
        let [dx, dy, dz] = [X, Y, Z].map(|axis| to[axis] - from[axis]);
        let length = Some((dx * dx + dy * dy).sqrt()).filter(|length| *length > 1e-6).unwrap_or(0.0);
        let (heading, slope) = if length > 0.0 { ([dx / length, dy / length], dz / length) } else { ([1.0, 0.0], 0.0) };
        let [cos, sin] = heading.map(|part| (part * cell) as f32);
        let along = std::array::from_fn(|at| SAMPLES[X][at] * cos + SAMPLES[Y][at] * sin);
        let aside = std::array::from_fn(|at| SAMPLES[Y][at] * cos - SAMPLES[X][at] * sin);
        Self { cutter, from, to, length, heading, slope, along, aside }
    }

    /// From the start of the line: along it, and to its left.
    pub fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let (dx, dy, [cos, sin]) = (x - self.from[X], y - self.from[Y], self.heading);
        [dx * cos + dy * sin, dy * cos - dx * sin]
    }

    /// As `place`, for a sample of the tile whose corner is at `corner`.
    pub fn place_sample(&self, corner: [f64; 2], sample: usize) -> [f64; 2] {
        [corner[0] + f64::from(self.along[sample]), corner[1] + f64::from(self.aside[sample])]
    }

    /// How far a placed point is from the line, seen from above.
    pub fn distance(&self, [along, aside]: [f64; 2]) -> f64 {
        let beyond = along - along.clamp(0.0, self.length);
        (beyond * beyond + aside * aside).sqrt()
    }

    /// Exact for flat and ball ends, and near for a bull nose. Infinite where the cutter does not pass.
    pub fn lowest_over(&self, corner: [f64; 2]) -> Cells {
        let Cutter { radius, corner: round, cone } = self.cutter;
        let (flat, is_ball, round, cone) = ((radius - round) as f32, round == radius, round as f32, cone as f32);
        // The sine of the climb says how far round a corner radius the lowest point lies.
        let lean = (self.slope.abs() / (1.0 + self.slope * self.slope).sqrt()) as f32;
        if round == 0.0 && cone == 0.0 {
            self.fill(corner, |chord, _| chord, |_| 0.0)
        } else if is_ball {
            self.fill(corner, |chord, _| chord * lean, |out| round - root(round * round - out))
        } else {
            self.fill(
                corner,
                |chord, aside| chord * lean + root(flat * flat - aside * aside) * (1.0 - lean),
                |out| round - root(round * round - most(out.sqrt() - flat, 0.0).powi(2)) + cone * out.sqrt(),
            )
        }
    }

    /// `downhill` gives how far past a cell the cutter is when it is lowest over it, from its half chord there.
    /// `rise` gives the height of its surface from the square of the distance to its axis.
    fn fill(&self, corner: [f64; 2], downhill: impl Fn(f32, f32) -> f32, rise: impl Fn(f32) -> f32) -> Cells {
        let start = if self.length > 0.0 { self.from[Z] } else { self.from[Z].min(self.to[Z]) };
        let [start, slope, length, radius] =
            [start, self.slope, self.length, self.cutter.radius].map(|value| value as f32);
        let (corner, way) = (corner.map(|value| value as f32), slope.signum());
        let on_line = |at: f32| most(if at < length { at } else { length }, 0.0);
        let mut lowest = [0.0; TILE * TILE];
        for ((lowest, along), aside) in lowest.iter_mut().zip(self.along).zip(self.aside) {
            let (along, aside) = (along + corner[0], aside + corner[1]);
            let (chord_squared, beyond) = (radius * radius - aside * aside, along - on_line(along));
            let at = on_line(along - way * downhill(root(chord_squared), aside));
            let z = start + slope * at + rise((along - at) * (along - at) + aside * aside);
            *lowest = if chord_squared > beyond * beyond { z } else { f32::INFINITY };
        }
        lowest
    }
}
