//! What a figure measures, and its unit in a metric and in an inch shop.

use crate::config::Units;

const FEET_PER_METRE: f64 = 1.0 / 0.3048;
const INCHES_PER_MM: f64 = 1.0 / 25.4;
const POUNDS_PER_NEWTON: f64 = 1.0 / 4.448_221_615;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantity {
    Plain,
    Count,
    Share,
    Minutes,
    Degrees,
    Rpm,
    Length,
    Feed,
    WearRate,
    Speed,
    Path,
    Area,
    Volume,
    RemovalRate,
    Mass,
    Force,
    Power,
    Torque,
    Stress,
    Energy,
    TemperatureRise,
}

impl Quantity {
    /// The unit's name, and how many of it make the metric one.
    pub fn unit(self, units: Units) -> (&'static str, f64) {
        let (metric, inch, factor) = match self {
            Self::Plain | Self::Count => ("", "", 1.0),
            Self::Share => return ("%", 100.0),
            Self::Minutes => ("min", "min", 1.0),
            Self::Degrees => ("deg", "deg", 1.0),
            Self::Rpm => ("rpm", "rpm", 1.0),
            Self::Length => ("mm", "in", INCHES_PER_MM),
            Self::Feed => ("mm/rev", "in/rev", INCHES_PER_MM),
            Self::WearRate => ("mm/min", "in/min", INCHES_PER_MM),
            Self::Speed => ("m/min", "ft/min", FEET_PER_METRE),
            Self::Path => ("m", "ft", FEET_PER_METRE),
            Self::Area => ("m2", "ft2", FEET_PER_METRE.powi(2)),
            Self::Volume => ("cm3", "in3", (10.0 * INCHES_PER_MM).powi(3)),
            Self::RemovalRate => ("mm3/min", "in3/min", INCHES_PER_MM.powi(3)),
            Self::Mass => ("kg", "lb", 1.0 / 0.453_592_37),
            Self::Force => ("N", "lbf", POUNDS_PER_NEWTON),
            Self::Power => ("kW", "hp", 1.0 / 0.745_699_872),
            Self::Torque => ("Nm", "lbf ft", POUNDS_PER_NEWTON * FEET_PER_METRE),
            Self::Stress => ("N/mm2", "ksi", POUNDS_PER_NEWTON / INCHES_PER_MM.powi(2) / 1000.0),
            Self::Energy => ("J/mm3", "hp min/in3", 1.0 / (745.699_872 * 60.0 * INCHES_PER_MM.powi(3))),
            Self::TemperatureRise => ("C", "F", 1.8),
        };
        if units == Units::Inch { (inch, factor) } else { (metric, 1.0) }
    }

    /// `label`, with the unit after a comma.
    pub fn heading(self, label: &str, units: Units) -> String {
        match self.unit(units).0 {
            "" => label.to_owned(),
            unit => format!("{label}, {unit}"),
        }
    }
}
