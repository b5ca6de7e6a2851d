//! What the tools so far may have left that the section does not show.

use super::sweep::Shape;
use crate::config::ToolSpec;

/// In mm.
#[derive(Clone, Copy, Default)]
pub(super) struct Leftovers {
    /// The radius of the largest drill. Its hole ends in a cone.
    pub widest_drill: f64,
    /// The radius of the largest centre or step drill, whose hole is narrower further in.
    pub stepped_hole: f64,
    /// A nose leaves a fillet in a corner, and a leaning edge a cone.
    pub in_corners: f64,
}

impl Leftovers {
    /// After an operation whose deepest cut was `depth`.
    pub fn add(&mut self, shape: Option<Shape>, tool: &ToolSpec, depth: f64) {
        match shape {
            Some(Shape::Drill { radius, .. }) if tool.comments.is_stepped => {
                self.stepped_hole = self.stepped_hole.max(radius);
            }
            Some(Shape::Drill { radius, .. }) => self.widest_drill = self.widest_drill.max(radius),
            Some(_) if depth > 0.0 => {
                let cone = depth * tool.lean(90.0).min(1.0);
                self.in_corners = self.in_corners.max(tool.nose_radius.unwrap_or(0.0)).max(cone);
            }
            _ => {}
        }
    }
}
