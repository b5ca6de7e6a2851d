//! Life at a regime, and the regime of most path.

use clap::{ArgGroup, Args};

use super::answer::Answer;
use super::law::LawArgs;
use crate::cli::values::positive;
use crate::diagnostic::Error;
use crate::model::correction::Condition;
use crate::model::output::Pace;
use crate::model::{
    Chip, Curve, Diameter, FeedPerRev, Law, Material, Process, SurfaceSpeed, correction, crossing, power_kw, torque_nm,
};
use crate::text::Quantity::*;

#[derive(Args)]
pub(super) struct LifeArgs {
    /// Cutting speed, m/min; without it, only the main points of the life curve are shown
    #[arg(long, value_parser = positive)]
    speed: Option<f64>,
    /// Feed, mm/rev
    #[arg(long, value_parser = positive)]
    feed: f64,
    /// Depth of cut, mm; for a drill it is the radius; a thread or a tap needs none
    #[arg(long, value_parser = positive)]
    depth: Option<f64>,
    /// The diameter of the work, the drill or the cutter, mm
    #[arg(long, value_parser = positive)]
    diameter: Option<f64>,
    /// The number of flutes of a milling cutter; a full slot is assumed
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=200))]
    flutes: Option<u32>,
    #[command(flatten)]
    law: LawArgs,
}

fn points(answer: &mut Answer, curve: &Curve) {
    let speed = |at: Option<SurfaceSpeed>| at.map(|at| at.0);
    let life = |at: Option<SurfaceSpeed>| at.map(|at| curve.life(at));
    answer.give("knee_speed", "Speed at the knee", Speed, speed(curve.knee()));
    answer.give("knee_life", "Life at the knee", Minutes, life(curve.knee()));
    answer.give("most_minutes_speed", "Speed for the most minutes per edge", Speed, speed(curve.most_minutes()));
    answer.give("most_minutes_life", "Life at that speed", Minutes, life(curve.most_minutes()));
    answer.give("most_path_speed", "Speed for the longest path per edge", Speed, speed(curve.most_path()));
    answer.give("most_path_life", "Life at that speed", Minutes, life(curve.most_path()));
    answer.give("most_path", "Longest path per edge", Path, curve.most_path().map(|at| at.0 * curve.life(at)));
}

impl LifeArgs {
    pub fn answer(&self, answer: &mut Answer) -> Result<(), Error> {
        let law = self.law.whole(answer)?;
        let missing = |flags: &str| {
            Error::configuration(format!("a law for {} needs {flags}", law.process), "Add what is missing.")
        };
        let diameter = self.diameter.map(|value| Diameter(answer.metric(Length, value)));
        let depth_mm = match (self.depth, diameter) {
            (Some(depth), _) => answer.metric(Length, depth),
            (None, Some(drill)) if law.process == Process::Drilling => drill.0 / 2.0,
            _ if law.x == 0.0 && !matches!(law.process, Process::Turning | Process::Grooving | Process::Parting) => 0.0,
            _ => return Err(missing("--depth")),
        };
        let chip = Chip { feed: FeedPerRev(answer.metric(Feed, self.feed)), depth_mm };
        let in_law = if law.process.is_milling() && law.fit.is_none() {
            let (cutter, flutes) = diameter.zip(self.flutes).ok_or_else(|| missing("--diameter and --flutes"))?;
            correction::chip_of_tooth(law.process, chip.feed.0 / f64::from(flutes), depth_mm, cutter)
        } else {
            chip
        };
        let kv = if law.q > 0.0 { diameter.ok_or_else(|| missing("--diameter"))?.0.powf(law.q) } else { 1.0 };
        let curve = law.curve(in_law, kv, None);
        if !law.covers(in_law) {
            answer.note("The feed or the depth is outside the law's data.");
        }
        if let Some(speed) = self.speed.map(|value| SurfaceSpeed(answer.metric(Speed, value))) {
            let (material, condition) = (self.law.work.look_up()?.material, self.law.condition());
            let cut = Cut { process: law.process, speed, chip, diameter, material: material.as_deref(), condition };
            cut.life(answer, &law, &curve);
            cut.output(answer, speed.0 * curve.life(speed));
            answer.give("rpm", "Spindle speed", Rpm, diameter.map(|at| speed.rpm(at).0));
            cut.forces(answer);
        }
        answer.give("c", "C, the speed for a life of one minute", Speed, kv * law.one_minute_speed(in_law));
        points(answer, &curve);
        Ok(())
    }
}

struct Cut<'a> {
    process: Process,
    speed: SurfaceSpeed,
    chip: Chip,
    diameter: Option<Diameter>,
    material: Option<&'a Material>,
    condition: Condition,
}

impl Cut<'_> {
    fn life(&self, answer: &mut Answer, law: &Law, curve: &Curve) {
        let Self { speed, chip, .. } = *self;
        let (life, flank) = (curve.life(speed), law.flank(curve, speed, None));
        // A law that is typed in says nothing of its errors.
        let spread = (!law.source.is_empty()).then(|| law.spread_at(speed, chip));
        answer.give("life", "Life", Minutes, life);
        answer.give("life_least", "Likely range of life: from", Minutes, spread.map(|spread| life / spread));
        answer.give("life_most", "to", Minutes, spread.map(|spread| life * spread));
        answer.word("regime", "Regime", Pace::of(curve, speed, None));
        let hump = law.slow_end.hump();
        let [running_in, after] = flank.mean_rates(life).map(|rate| hump.and(Some(rate)));
        answer.give("wear_exponent", "Wear exponent n0", Plain, hump.and(Some(flank.exponent)));
        answer.give("running_in_wear_rate", "Flank wear while running in", WearRate, running_in);
        answer.give("wear_rate", "Flank wear after that", WearRate, after);
        let least = curve.lowest.0.max(law.speeds.map_or(0.0, |[least, _]| least));
        if speed.0 < least && !law.is_fitted() && !law.wears_slowly() {
            answer.note("The speed is below the law's range, so the real life may be shorter.");
        } else if law.fit.as_ref().is_some_and(|fit| !fit.covers(speed)) {
            answer.note("The speed is outside the range that the law was fitted on.");
        }
    }

    /// What an edge makes over `path_m`.
    fn output(&self, answer: &mut Answer, path_m: f64) {
        let Self { process, chip, diameter, .. } = *self;
        let length_mm = diameter.map(|at| 1000.0 * chip.feed.0 * path_m / (std::f64::consts::PI * at.0));
        let volume_cm3 = match process {
            _ if chip.depth_mm == 0.0 => None,
            Process::Milling | Process::IndexableMilling => {
                length_mm.zip(diameter).map(|(length, slot)| length * slot.0 * chip.depth_mm / 1000.0)
            }
            Process::Drilling => Some(path_m * chip.feed.0 * chip.depth_mm / 2.0),
            _ => Some(path_m * chip.feed.0 * chip.depth_mm),
        };
        let area_m2 = (!process.is_milling()).then_some(path_m * chip.feed.0 / 1000.0);
        answer.give("path", "Path per edge", Path, path_m);
        answer.give("area", "Area per edge", Area, area_m2);
        answer.give("volume", "Volume per edge", Volume, volume_cm3);
        answer.give(
            "mass",
            "Mass per edge",
            Mass,
            volume_cm3.and_then(|cm3| Some(cm3 * self.material?.density? / 1e6)),
        );
        answer.give("length", "Length fed per edge", Length, length_mm);
    }

    fn forces(&self, answer: &mut Answer) {
        let Self {
            process: Process::Turning | Process::Grooving | Process::Parting,
            material: Some(material),
            speed,
            chip,
            ..
        } = *self
        else {
            return;
        };
        let factor = self.condition.on_force(material);
        let newtons = material.turning_force(chip, speed).map(|newtons| newtons * factor);
        let laws = material.forces.map(|laws| laws.times(factor));
        answer.give("cutting_force", "Cutting force Pz", Force, newtons);
        answer.give("radial_force", "Radial force Py", Force, laws.map(|laws| laws.radial.newtons(chip, speed)));
        answer.give("feed_force", "Feed force Px", Force, laws.map(|laws| laws.feed.newtons(chip, speed)));
        answer.give("power", "Power at the cut", Power, newtons.map(|newtons| power_kw(newtons, speed)));
        answer.give("torque", "Torque", Torque, newtons.zip(self.diameter).map(|(newtons, at)| torque_nm(newtons, at)));
        if let Some([pz, py, px]) = laws.map(|laws| [laws.cutting.trust, laws.radial.trust, laws.feed.trust]) {
            answer.note(format!("Trust in the forces: Pz {pz}, Py {py}, Px {px}."));
        }
    }
}

#[derive(Args)]
#[command(group(ArgGroup::new("given").required(true)))]
pub(super) struct RegimeArgs {
    /// Depth of cut, mm
    #[arg(long, value_parser = positive)]
    depth: f64,
    /// Find the speed for this feed, mm/rev
    #[arg(long, value_parser = positive, group = "given")]
    feed: Option<f64>,
    /// Find the feed for this speed, m/min
    #[arg(long, value_parser = positive, group = "given")]
    speed: Option<f64>,
    /// Find the speed and feed at which an edge lasts this many minutes
    #[arg(long, value_parser = positive, group = "given")]
    life: Option<f64>,
    /// The minutes of cutting for one part; an edge must last --parts of them
    #[arg(long, value_parser = positive, group = "given", requires = "parts")]
    takt: Option<f64>,
    /// With --takt: how many parts an edge must last
    #[arg(long, value_parser = positive, requires = "takt")]
    parts: Option<f64>,
    #[command(flatten)]
    law: LawArgs,
}

impl RegimeArgs {
    pub fn answer(&self, answer: &mut Answer) -> Result<(), Error> {
        let (law, depth_mm) = (self.law.whole(answer)?, answer.metric(Length, self.depth));
        let chip = |feed: f64| Chip { feed: FeedPerRev(feed), depth_mm };
        let best = |feed: f64| {
            let curve = law.curve(chip(feed), 1.0, None);
            curve.most_path().map(|speed| (speed.0, curve.life(speed)))
        };
        let speed = self.speed.map(|value| answer.metric(Speed, value));
        let life = self.life.or(self.takt.zip(self.parts).map(|(takt, parts)| takt * parts));
        // More feed lowers the speed of most path, and the path there is the same, so life rises.
        let is_too_fine = |feed: f64| {
            best(feed).is_some_and(|found| speed.is_some_and(|speed| found.0 > speed) || Some(found.1) < life)
        };
        let feed = self.feed.map_or_else(|| crossing(0.01, 10.0, is_too_fine), |value| answer.metric(Feed, value));
        let help = "Use a law with a knee, such as --material steel-45 --grade t15k6.";
        let found =
            best(feed).ok_or(Error::configuration("this law has no knee, so no speed gives a longest path", help))?;
        let misses = |wanted: Option<f64>, found: f64| wanted.is_some_and(|wanted| (found / wanted - 1.0).abs() > 0.02);
        if misses(speed, found.0) || misses(life, found.1) {
            let help = "Ask for another speed, life or depth.";
            return Err(Error::configuration(
                "no feed from 0.01 to 10 mm/rev gives the longest path at this speed or life",
                help,
            ));
        }
        if !law.covers(chip(feed)) {
            answer.note("The feed or the depth is outside the law's data.");
        }
        answer.give("speed", "Speed", Speed, found.0);
        answer.give("feed", "Feed", Feed, feed);
        answer.give("life", "Life", Minutes, found.1);
        answer.give("c", "C, the speed for a life of one minute", Speed, law.one_minute_speed(chip(feed)));
        points(answer, &law.curve(chip(feed), 1.0, None));
        Ok(())
    }
}
