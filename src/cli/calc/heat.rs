//! Shear angle, specific energy and temperature.

use clap::{ArgGroup, Args};

use super::answer::Answer;
use crate::cli::values::{WorkArgs, number, positive};
use crate::diagnostic::Error;
use crate::model::SurfaceSpeed;
use crate::model::heat::{Heat, shear_angle, stress_from_power, stress_from_shear, temperature_share};
use crate::text::Quantity::*;

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct ShearArgs {
    /// The angle of friction on the rake face, degrees
    #[arg(long, value_parser = number)]
    friction: f64,
    /// The rake angle, degrees
    #[arg(long, value_parser = number)]
    rake: f64,
    /// The work's compressive strength, N/mm2
    #[arg(long, value_parser = positive)]
    strength: Option<f64>,
}

impl ShearArgs {
    pub fn answer(&self, answer: &mut Answer) -> Result<(), Error> {
        if (self.friction - self.rake).abs() >= 90.0 {
            let help = "The friction and rake angles must be within 90 degrees of each other.";
            return Err(Error::configuration("no chip forms at these angles", help));
        }
        let angle = shear_angle(self.friction, self.rake, 2.0);
        answer.give("shear_angle", "Shear angle", Degrees, angle);
        answer.give("zvorykin_angle", "By Zvorykin's formula", Degrees, shear_angle(self.friction, self.rake, 1.0));
        let stress = self.strength.map(|strength| stress_from_shear(answer.metric(Stress, strength), angle));
        answer.give("stress", "Cutting stress", Stress, stress);
        Ok(())
    }
}

#[derive(Args)]
#[command(group(ArgGroup::new("given").required(true)), group(ArgGroup::new("size").requires("speed")))]
pub(super) struct HeatArgs {
    /// The cutting stress, N/mm2
    #[arg(long, value_parser = positive, group = "given")]
    stress: Option<f64>,
    /// The power at the cut, kW
    #[arg(long, value_parser = positive, group = "given", requires = "removal_rate")]
    power: Option<f64>,
    /// The metal removed, mm3/min
    #[arg(long, value_parser = positive, requires = "power")]
    removal_rate: Option<f64>,
    /// The cutting speed, or in grinding the work's speed, m/min
    #[arg(long, value_parser = positive, requires = "size")]
    speed: Option<f64>,
    /// In cutting: the chip's thickness, mm
    #[arg(long, value_parser = positive, group = "size", requires = "shear_angle")]
    chip: Option<f64>,
    /// In cutting: the shear angle, degrees
    #[arg(long, value_parser = positive, requires = "chip")]
    shear_angle: Option<f64>,
    /// In grinding: the depth, mm
    #[arg(long, value_parser = positive, group = "size", requires = "wheel_radius")]
    depth: Option<f64>,
    /// In grinding: the wheel's radius, mm
    #[arg(long, value_parser = positive, requires = "depth")]
    wheel_radius: Option<f64>,
    /// Your own value for the material's heat capacity, always in MJ/m3K
    #[arg(long, value_parser = positive)]
    capacity: Option<f64>,
    /// Your own value for the material's conductivity, always in W/mK
    #[arg(long, value_parser = positive)]
    conductivity: Option<f64>,
    #[command(flatten)]
    work: WorkArgs,
}

impl HeatArgs {
    pub fn answer(&self, answer: &mut Answer) -> Result<(), Error> {
        let known = self.work.look_up()?.material.and_then(|material| material.heat);
        let missing = |flag: &str| {
            let help = format!("Add {flag}, or a --material that has heat figures.");
            Error::configuration("the heat figures of the material are not known", help)
        };
        let capacity = self.capacity.or(known.map(|heat| heat.capacity)).ok_or_else(|| missing("--capacity"))?;
        let conductivity = self.conductivity.or(known.map(|heat| heat.conductivity));
        if self.speed.is_some() && conductivity.is_none() {
            return Err(missing("--conductivity"));
        }
        if self.shear_angle.is_some_and(|angle| angle >= 90.0) {
            return Err(Error::configuration("--shear-angle is out of range", "Give an angle under 90 degrees."));
        }
        let heat = Heat { capacity, conductivity: conductivity.unwrap_or(f64::NAN) };
        let metric = |quantity, value: Option<f64>| value.map(|value| answer.metric(quantity, value));
        let cut = metric(Power, self.power).zip(metric(RemovalRate, self.removal_rate));
        let stress = metric(Stress, self.stress).or(cut.map(|(kw, rate)| stress_from_power(1000.0 * kw, rate)));
        let peclet = metric(Speed, self.speed).map(SurfaceSpeed).and_then(|speed| match metric(Length, self.chip) {
            Some(chip) => Some(heat.cutting_peclet(speed, chip, self.shear_angle?)),
            None => Some(heat.grinding_peclet(speed, metric(Length, self.depth)?, metric(Length, self.wheel_radius)?)),
        });
        let (most, share) = (stress.map(|stress| heat.greatest_rise(stress)), peclet.map(temperature_share));
        answer.give("stress", "Cutting stress", Stress, stress);
        answer.give("specific_energy", "Specific energy", Energy, stress.map(|stress| stress / 1000.0));
        answer.give("theta_max", "Greatest possible temperature rise", TemperatureRise, most);
        answer.give("peclet", "Peclet number", Plain, peclet);
        answer.give("theta_share", "Likely rise divided by the greatest", Plain, share);
        answer.give(
            "theta",
            "Likely temperature rise",
            TemperatureRise,
            most.zip(share).map(|(most, share)| most * share),
        );
        if share.is_some() {
            answer.note("The likely rise is only a rough guide. Its equation is reconstructed from a paper, and does not match all the cases in that paper.");
        }
        Ok(())
    }
}
