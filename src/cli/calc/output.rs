//! Reliability, and a shift's output.

use clap::Args;

use super::answer::Answer;
use super::law::LawArgs;
use crate::cli::values::{number, percent, positive};
use crate::config::Job;
use crate::diagnostic::Error;
use crate::model::crossing;
use crate::model::output::{SCATTERS, Shift, USUAL_SCATTER, economic_life, reliable_share};
use crate::text::Quantity::*;

/// Factors on speed are sought this far each way.
const REACH: f64 = 100.0;

#[derive(Args)]
pub(super) struct ReliabilityArgs {
    /// The share of edges that must reach the life
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    reliability: f64,
    /// The coefficient of variation of life
    #[arg(long, value_parser = number, default_value_t = USUAL_SCATTER)]
    scatter: f64,
    /// The mean life, min
    #[arg(long, value_parser = positive)]
    life: Option<f64>,
    #[command(flatten)]
    law: LawArgs,
}

impl ReliabilityArgs {
    pub fn answer(&self, answer: &mut Answer) -> Result<(), Error> {
        Job::default().set_reliability(self.reliability)?;
        if !SCATTERS.contains(&self.scatter) {
            return Err(Error::configuration("--scatter is out of range", "Give a number from 0 to 0.35."));
        }
        let (share, law) = (reliable_share(self.reliability, self.scatter), self.law.optional(answer)?);
        answer.figure("life_factor", "Reliable life over mean life", Plain, share);
        answer.figure("life", "Reliable life", Minutes, self.life.map(|life| life * share));
        answer.figure(
            "speed_factor",
            "Factor on speed to make the mean life reliable",
            Plain,
            law.map(|law| share.powf(law.m)),
        );
        Ok(())
    }
}

#[derive(Args)]
pub(super) struct ShiftArgs {
    /// The shift's length, min
    #[arg(long, value_parser = positive)]
    minutes: f64,
    /// The cycle time, min
    #[arg(long, value_parser = positive)]
    cycle: f64,
    /// The time between cycles, min
    #[arg(long, value_parser = number, default_value = "0")]
    handling: f64,
    /// The tool's time in metal, min; the default is the whole cycle
    #[arg(long, value_parser = positive)]
    cutting: Option<f64>,
    /// The tool's life at the present speed, min
    #[arg(long, value_parser = positive)]
    life: Option<f64>,
    /// How often a tool can be reground
    #[arg(long, default_value_t = 0, value_parser = clap::value_parser!(u32).range(..=1000))]
    regrinds: u32,
    /// The parts that a shift must make
    #[arg(long, value_parser = positive)]
    quota: Option<f64>,
    /// The tools that a shift may use
    #[arg(long, value_parser = positive, requires = "life")]
    max_tools: Option<f64>,
    /// The time to change an edge, min
    #[arg(long, value_parser = positive)]
    change_min: Option<f64>,
    /// What an edge costs
    #[arg(long, value_parser = positive, requires_all = ["change_min", "machine_per_hour"])]
    edge_cost: Option<f64>,
    /// What the machine costs an hour
    #[arg(long, value_parser = positive, requires = "edge_cost")]
    machine_per_hour: Option<f64>,
    #[command(flatten)]
    law: LawArgs,
}

impl ShiftArgs {
    pub fn answer(&self, answer: &mut Answer) -> Result<(), Error> {
        let cutting = self.cutting.unwrap_or(self.cycle);
        if cutting > self.cycle || self.handling < 0.0 {
            return Err(Error::configuration(
                "these times do not fit together",
                "--cutting is a part of --cycle, and --handling is zero or more.",
            ));
        }
        let shift =
            Shift { minutes: self.minutes, handling_min: self.handling, quota: self.quota, max_tools: self.max_tools };
        let m = self.max_tools.or(self.change_min).map(|_| self.law.exponents(answer)).transpose()?.map(|law| law.m);
        let cycle = |faster: f64| self.cycle - cutting + cutting / faster;
        let tools = |faster: f64, m: f64| {
            self.life.map(|life| shift.tools(cycle(faster), cutting / life * faster.powf(1.0 / m - 1.0), self.regrinds))
        };
        let least = shift.longest_cycle().map(|most| crossing(1.0 / REACH, REACH, |faster| cycle(faster) > most));
        let most =
            m.zip(self.max_tools).map(|(m, most)| crossing(1.0 / REACH, REACH, |faster| tools(faster, m) < Some(most)));
        let is_in_reach = |factor: &f64| *factor < 0.99 * REACH;
        answer.figure("parts", "Parts per shift, not counting edge changes", Plain, shift.parts(self.cycle));
        answer.figure("tools", "Tools per shift", Plain, tools(1.0, 1.0));
        answer.figure("least_speed_factor", "Least factor on speed for the quota", Plain, least.filter(is_in_reach));
        answer.figure(
            "most_speed_factor",
            "Greatest factor on speed for the allowance",
            Plain,
            most.filter(is_in_reach),
        );
        let price = self
            .change_min
            .zip(self.edge_cost.zip(self.machine_per_hour))
            .map(|(change, (edge, hour))| change + 60.0 * edge / hour);
        answer.figure(
            "throughput_life",
            "Life for the most parts an hour",
            Minutes,
            m.zip(self.change_min).map(|(m, change)| economic_life(m, change)),
        );
        answer.figure(
            "cost_life",
            "Life for the least cost",
            Minutes,
            m.zip(price).map(|(m, price)| economic_life(m, price)),
        );
        if least.is_some_and(|least| !is_in_reach(&least)) {
            answer.note("No speed meets the quota: the time out of metal is too long.");
        } else if least.zip(most).is_some_and(|(least, most)| least > most) {
            answer.note("The quota and the tool allowance cannot both be met.");
        }
        Ok(())
    }
}
