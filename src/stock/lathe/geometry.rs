//! Points and straight lines in the half section. Z grows towards the free end and r outwards.

/// Thinner or shorter than this is nothing, in mm.
pub(super) const HAIR: f64 = 1e-6;
/// A path that climbs this much faster than it advances cuts with the tool's other edge.
const STEEP: f64 = 1.5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Spot {
    pub z: f64,
    pub r: f64,
}

impl Spot {
    pub fn shifted(self, z: f64, r: f64) -> Self {
        Self { z: self.z + z, r: self.r + r }
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        self.shifted((other.z - self.z) * share, (other.r - self.r) * share)
    }

    pub fn distance(self, other: Self) -> f64 {
        (other.z - self.z).hypot(other.r - self.r)
    }
}

pub(super) fn is_steep(from: Spot, to: Spot) -> bool {
    (to.r - from.r).abs() > STEEP * (to.z - from.z).abs()
}

/// Evenly along a segment, about every quarter millimetre.
pub(super) fn samples(from: Spot, to: Spot) -> impl ExactSizeIterator<Item = Spot> {
    let count = (from.distance(to) / 0.25).ceil().clamp(1.0, 400.0);
    (0..count as usize).map(move |index| from.towards(to, (index as f64 + 0.5) / count))
}

/// The least and the greatest of some values.
pub(super) fn bounds(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widened =
        |[low, high]: [f64; 2], value| [if value < low { value } else { low }, if value > high { value } else { high }];
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], widened)
}

/// A side of a band of metal: r as a straight function of z.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Edge {
    at_zero: f64,
    slope: f64,
}

impl Edge {
    /// Beyond any stock.
    pub const OUTSIDE: Self = Self::level(1e9);
    pub const AXIS: Self = Self::level(0.0);

    pub const fn level(r: f64) -> Self {
        Self { at_zero: r, slope: 0.0 }
    }

    pub fn through(a: Spot, b: Spot) -> Self {
        let slope = (b.r - a.r) / (b.z - a.z);
        Self { at_zero: a.r - slope * a.z, slope }
    }

    pub fn at(self, z: f64) -> f64 {
        self.at_zero + self.slope * z
    }

    /// The z at which they meet. It is not finite if they are parallel.
    pub fn crossing(self, other: Self) -> f64 {
        (other.at_zero - self.at_zero) / (self.slope - other.slope)
    }
}

/// What lies between an inner and an outer edge.
pub(super) type Band = [Edge; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Outside,
    Inside,
}

impl Side {
    /// The side on which this direction in r leads away from the metal.
    pub fn towards(direction: f64) -> Self {
        if direction > 0.0 { Self::Outside } else { Self::Inside }
    }

    /// The direction in r that leads away from the metal.
    pub fn away(self) -> f64 {
        if self == Self::Outside { 1.0 } else { -1.0 }
    }

    /// All that lies on this side of an edge.
    pub fn beyond(self, edge: Edge) -> Band {
        if self == Self::Outside { [edge, Edge::OUTSIDE] } else { [Edge::AXIS, edge] }
    }

    /// Whether a path goes steeply into the metal.
    pub fn digs_in(self, from: Spot, to: Spot) -> bool {
        is_steep(from, to) && (to.r - from.r) * self.away() < 0.0
    }
}
