//! Positions that may be partly unknown, and the lines and arcs between them.

use std::f64::consts::{PI, TAU};

pub(crate) const X: usize = 0;
pub(crate) const Y: usize = 1;
pub(crate) const Z: usize = 2;

/// How far a chord may stand off its arc, in mm.
const CHORD_ERROR: f64 = 0.001;
const MOST_CHORDS: f64 = 180.0;

/// X, Y and Z in mm. On a lathe X is a signed radius.
pub(crate) type Point = [f64; 3];

/// As [`Point`], with `None` for an axis that is not known in work coordinates.
pub(crate) type Position = [Option<f64>; 3];

pub(crate) fn known([x, y, z]: Position) -> Option<Point> {
    Some([x?, y?, z?])
}

pub(crate) fn distance(from: Point, to: Point) -> f64 {
    (0..3).map(|axis| (to[axis] - from[axis]).powi(2)).sum::<f64>().sqrt()
}

/// No length is large enough to overflow, so this need not take the care, and the time, of `f64::hypot`.
#[inline]
pub(super) fn hypot(a: f64, b: f64) -> f64 {
    (a * a + b * b).sqrt()
}

/// Whether a line runs down more than twice as far as across.
pub(crate) fn plunges(from: Point, to: Point) -> bool {
    let [dx, dy, dz] = [X, Y, Z].map(|axis| to[axis] - from[axis]);
    dz < 0.0 && dz * dz > 4.0 * (dx * dx + dy * dy)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Plane {
    #[default]
    Xy,
    Zx,
    Yz,
}

impl Plane {
    /// Its two axes in counter-clockwise order, then the axis across it.
    pub fn axes(self) -> [usize; 3] {
        match self {
            Self::Xy => [X, Y, Z],
            Self::Zx => [Z, X, Y],
            Self::Yz => [Y, Z, X],
        }
    }
}

/// How a move bends. It is given from the move's start, so it holds wherever the move is shifted to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Arc {
    pub plane: Plane,
    pub to_centre: [f64; 2],
    /// Radians, counter-clockwise positive.
    pub sweep: f64,
}

impl Arc {
    /// `chord` runs from start to end in the plane. With no chord the arc is a full circle.
    pub fn about(plane: Plane, chord: [f64; 2], to_centre: [f64; 2], clockwise: bool) -> Self {
        let start = (-to_centre[1]).atan2(-to_centre[0]);
        let end = (chord[1] - to_centre[1]).atan2(chord[0] - to_centre[0]);
        let sign = if clockwise { -1.0 } else { 1.0 };
        let turn = (sign * (end - start)).rem_euclid(TAU);
        let full = hypot(chord[0], chord[1]) < 1e-6;
        Self { plane, to_centre, sweep: sign * if full { TAU } else { turn } }
    }

    /// A negative radius takes the long way. `None` if the ends are further apart than rounding explains.
    pub fn of_radius(plane: Plane, chord: [f64; 2], radius: f64, clockwise: bool) -> Option<Self> {
        let half = hypot(chord[0], chord[1]) / 2.0;
        if half < 1e-9 || half > radius.abs() * 1.01 + 0.02 {
            return None;
        }
        let side = if clockwise == (radius > 0.0) { -1.0 } else { 1.0 };
        let rise = side * (radius * radius - half * half).max(0.0).sqrt() / (2.0 * half);
        let to_centre = [chord[0] / 2.0 - rise * chord[1], chord[1] / 2.0 + rise * chord[0]];
        Some(Self::about(plane, chord, to_centre, clockwise))
    }

    pub fn radius(&self) -> f64 {
        hypot(self.to_centre[0], self.to_centre[1])
    }

    /// The points after `from` of a chain of chords that ends exactly at `to`.
    pub fn chords(&self, from: Point, to: Point) -> impl Iterator<Item = Point> + use<> {
        let (arc, [first, second, across]) = (*self, self.plane.axes());
        let step = (2.0 * (1.0 - CHORD_ERROR / arc.radius()).max(0.0).acos()).min(PI / 8.0);
        let count = (arc.sweep.abs() / step).ceil().clamp(1.0, MOST_CHORDS) as usize;
        (1..=count).map(move |index| {
            if index == count {
                return to;
            }
            let share = index as f64 / count as f64;
            let (sin, cos) = (arc.sweep * share).sin_cos();
            let [a, b] = arc.to_centre;
            let mut point = from;
            point[first] += a - a * cos + b * sin;
            point[second] += b - a * sin - b * cos;
            point[across] += share * (to[across] - from[across]);
            point
        })
    }
}
