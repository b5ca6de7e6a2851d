//! How far a cut bends its tool.

use super::row::{CutPoint, Row};
use crate::config::ToolKind;
use crate::control::Regime;
use crate::model::bending::{CARBIDE_MODULUS, Cantilever, STEEL_MODULUS};
use crate::stock::LARGEST_PLAIN_CUTTER;

impl Row<'_> {
    /// In mm, of an end mill, a ball mill or a lathe's boring bar. With no `stick_out` it serves only to compare cuts.
    pub fn deflection(&self, regime: &Regime, point: CutPoint) -> Option<f64> {
        let (tool, diameter) = (self.tool, self.tool.diameter?);
        match self.cut.kind {
            ToolKind::EndMill | ToolKind::BallMill if point.engagement.is_some_and(|cut| cut.plunges) => Some(0.0),
            ToolKind::EndMill | ToolKind::BallMill => {
                let depth = point.depth?;
                // The shorter the tool, the more a cut at its tip outweighs a deep one. So that errs on the safe side.
                let shortest =
                    [tool.flute_length, self.entry.fallback_depth].into_iter().flatten().fold(diameter.0, f64::max);
                let length = tool.stick_out.unwrap_or(shortest).max(depth);
                let is_solid_carbide =
                    diameter.0 <= LARGEST_PLAIN_CUTTER && self.grade().is_ok_and(|grade| grade.names.id != "hss");
                let modulus = if is_solid_carbide { CARBIDE_MODULUS } else { STEEL_MODULUS };
                let cutter = Cantilever { diameter, length, fluted: tool.flute_length.unwrap_or(length), modulus };
                Some(cutter.deflection(self.peak_newtons(regime, point)?, depth / 2.0))
            }
            ToolKind::Bore if !self.is_mill => {
                let bar = Cantilever { diameter, length: tool.stick_out?, fluted: 0.0, modulus: STEEL_MODULUS };
                Some(bar.deflection(self.load(regime, point)?.newtons, 0.0))
            }
            _ => None,
        }
    }

    /// A narrow cut has a low mean force, yet each tooth takes its whole chip. The helix is not known, so it spreads nothing.
    fn peak_newtons(&self, regime: &Regime, point: CutPoint) -> Option<f64> {
        let (material, chip) = (self.job.material.as_ref()?, self.chip_thickness(regime, point)?);
        let stress = material.kienzle?.specific_force(chip) * self.job.condition.on_force(material);
        Some(self.load(regime, point)?.newtons.max(stress * chip * point.depth?))
    }
}
