//! How far a tool bends: a round cantilever, with one force across it.

use std::f64::consts::PI;

use super::units::Diameter;

/// Young's modulus in N/mm², of cemented carbide and of steel. `docs/model.md` says how far to trust them.
pub(crate) const CARBIDE_MODULUS: f64 = 580e3;
pub(crate) const STEEL_MODULUS: f64 = 200e3;
/// Flutes bend as a plain bar of this share of their diameter does (Kops and Vo, CIRP Annals 39, 1990).
const FLUTED_SHARE: f64 = 0.8;

/// Lengths are in mm.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cantilever {
    pub diameter: Diameter,
    pub length: f64,
    /// From the tip.
    pub fluted: f64,
    pub modulus: f64,
}

impl Cantilever {
    /// At the tip, under a force that acts `from_tip`.
    pub fn deflection(&self, newtons: f64, from_tip: f64) -> f64 {
        let (length, arm) = (self.length, (self.length - from_tip).max(0.0));
        // The integral from the holder to `x` of the force's moment times that of a unit force at the tip.
        let moments = |x: f64| arm * length * x - (arm + length) * x * x / 2.0 + x.powi(3) / 3.0;
        let stiffness = |share: f64| self.modulus * PI * (share * self.diameter.0).powi(4) / 64.0;
        let shank = (length - self.fluted).clamp(0.0, arm);
        newtons * (moments(shank) / stiffness(1.0) + (moments(arm) - moments(shank)) / stiffness(FLUTED_SHARE))
    }
}
