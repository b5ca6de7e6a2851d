//! A mill's rotation, scaling and mirror image: from the program's coordinates to the stock's.

use super::geometry::{Arc, Plane, Position, X, Y, Z};

/// The control rotates first, then scales, then mirrors.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Frame {
    /// The centre in X and Y, and radians.
    pub rotation: Option<([f64; 2], f64)>,
    /// The centre, and one factor for all axes.
    pub scale: Option<(Position, f64)>,
    /// Where the mirror stands on X and on Y.
    pub mirror: [Option<f64>; 2],
}

fn turned([x, y]: [f64; 2], angle: f64) -> [f64; 2] {
    let (sin, cos) = angle.sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

impl Frame {
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.rotation.is_none() && self.scale.is_none() && self.mirror == [None; 2]
    }

    pub fn apply(&self, position: Position) -> Position {
        self.mirrored(self.scaled(self.rotated(position, 1.0), 1))
    }

    pub fn undo(&self, position: Position) -> Position {
        self.rotated(self.scaled(self.mirrored(position), -1), -1.0)
    }

    fn rotated(&self, position: Position, way: f64) -> Position {
        let Some((centre, angle)) = self.rotation else { return position };
        let moved = position[X].zip(position[Y]).map(|(x, y)| turned([x - centre[0], y - centre[1]], way * angle));
        [moved.map(|[x, _]| centre[0] + x), moved.map(|[_, y]| centre[1] + y), position[Z]]
    }

    fn scaled(&self, position: Position, way: i32) -> Position {
        let Some((centre, factor)) = self.scale else { return position };
        std::array::from_fn(|axis| Some(centre[axis]? + (position[axis]? - centre[axis]?) * factor.powi(way)))
    }

    fn mirrored(&self, mut position: Position) -> Position {
        for (at, mirror) in position.iter_mut().zip(self.mirror) {
            *at = at.map(|at| mirror.map_or(at, |mirror| 2.0 * mirror - at));
        }
        position
    }

    pub fn factor(&self) -> f64 {
        self.scale.map_or(1.0, |(_, factor)| factor)
    }

    /// Whether left and right change places.
    pub fn flips(&self) -> bool {
        self.mirror[X].is_some() != self.mirror[Y].is_some()
    }

    /// `None` for an upright arc that is turned out of its plane.
    #[inline]
    pub fn bend(&self, arc: &Arc) -> Option<Arc> {
        let sign = |axis: usize| if self.mirror.get(axis).is_some_and(Option::is_some) { -1.0 } else { 1.0 };
        let to_centre = match self.rotation {
            None => arc.to_centre,
            Some((_, angle)) if arc.plane == Plane::Xy => turned(arc.to_centre, angle),
            Some(_) => return None,
        };
        let [first, second, _] = arc.plane.axes().map(sign);
        let to_centre = [to_centre[0] * first * self.factor(), to_centre[1] * second * self.factor()];
        Some(Arc { to_centre, sweep: arc.sweep * first * second, ..*arc })
    }
}
