//! The shape of a tool's end, turned about its axis.

use crate::config::{ToolKind, ToolSpec};

/// Flat in the middle, then a corner radius or a cone out to the full radius. In mm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Cutter {
    pub radius: f64,
    pub corner: f64,
    /// How far a drill's point rises for each mm from its axis.
    pub cone: f64,
}

impl Cutter {
    pub fn of(tool: &ToolSpec, kind: ToolKind) -> Option<Self> {
        let radius = tool.diameter?.0 / 2.0;
        let corner = if kind == ToolKind::BallMill { radius } else { tool.corner_radius.unwrap_or(0.0).min(radius) };
        let cone = tool
            .point_angle
            .filter(|_| kind == ToolKind::Drill)
            .map_or(0.0, |angle| 1.0 / (angle / 2.0).to_radians().tan());
        Some(Self { radius, corner: if cone > 1e-9 { 0.0 } else { corner }, cone })
    }

    pub fn widened(self, by: f64) -> Self {
        Self { radius: self.radius + by, ..self }
    }

    /// With a point of 90°, which is as sharp as a spot drill's.
    pub fn pointed(self) -> Self {
        Self { corner: 0.0, cone: 1.0, ..self }
    }

    /// How far above the tip its surface is, `out` from the axis.
    pub fn rise(self, out: f64) -> f64 {
        let into_corner = out - (self.radius - self.corner);
        if into_corner > 0.0 {
            self.corner - (self.corner * self.corner - into_corner * into_corner).max(0.0).sqrt()
        } else {
            self.cone * out
        }
    }

    /// Its radius at `height` above the tip.
    pub fn reach(self, height: f64) -> f64 {
        if self.cone > 1e-9 {
            (height / self.cone).min(self.radius)
        } else {
            self.radius - self.corner * (1.0 - self.steepness(height))
        }
    }

    /// The sine of the angle between its edge and the floor at `height`: a shallow edge takes a thinner chip.
    pub fn steepness(self, height: f64) -> f64 {
        if height >= self.corner {
            1.0
        } else {
            (height.max(0.0) * (2.0 * self.corner - height)).max(0.0).sqrt() / self.corner
        }
    }
}
