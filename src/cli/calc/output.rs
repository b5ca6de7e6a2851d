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
    /// The percent of edges that must reach the life
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    reliability: f64,
    /// How much life varies from edge to edge: its standard deviation divided by its mean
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
        answer.give("life_factor", "Reliable life divided by mean life", Plain, share);
        answer.give("life", "Reliable life", Minutes, self.life.map(|life| life * share));
        let on_speed = law.map(|law| share.powf(law.m));
        answer.give("speed_factor", "To reach the mean life reliably, multiply speed by", Plain, on_speed);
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
    /// The tool's life at the speed that you use now, min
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
    /// What the machine costs per hour
    #[arg(long, value_parser = positive, requires = "edge_cost")]
    machine_per_hour: Option<f64>,
    #[command(flatten)]
    law: LawArgs,
}

impl ShiftArgs {
    pub fn answer(&self, answer: &mut Answer) -> Result<(), Error> {
        let cutting = self.cutting.unwrap_or(self.cycle);
        if cutting > self.cycle || self.handling < 0.0 {
            let help = "--cutting must not exceed --cycle, and --handling must be zero or more.";
            return Err(Error::configuration("these times do not fit together", help));
        }
        let Self { minutes, handling: handling_min, quota, max_tools, change_min, .. } = *self;
        let shift = Shift { minutes, handling_min, quota, max_tools };
        let m = if max_tools.or(change_min).is_some() { Some(self.law.exponents(answer)?.m) } else { None };
        let cycle = |faster: f64| self.cycle - cutting + cutting / faster;
        let tools = |faster: f64, m: f64| {
            self.life.map(|life| shift.tools(cycle(faster), cutting / life * faster.powf(1.0 / m - 1.0), self.regrinds))
        };
        let least = shift.longest_cycle().map(|most| crossing(1.0 / REACH, REACH, |faster| cycle(faster) > most));
        let most = m.zip(max_tools).map(|(m, most)| crossing(1.0 / REACH, REACH, |by| tools(by, m) < Some(most)));
        let in_reach = |factor: Option<f64>| factor.filter(|factor| *factor < 0.99 * REACH);
        let best_life = |price_min: f64| Some(economic_life(m?, change_min? + price_min));
        let edge_min = self.edge_cost.zip(self.machine_per_hour).map(|(edge, hour)| 60.0 * edge / hour);
        answer.give("parts", "Parts per shift, not counting edge changes", Plain, shift.parts(self.cycle));
        answer.give("tools", "Tools per shift", Plain, tools(1.0, 1.0));
        answer.give("least_speed_factor", "For the quota, multiply speed by at least", Plain, in_reach(least));
        answer.give("most_speed_factor", "For the limit on tools, multiply speed by at most", Plain, in_reach(most));
        answer.give("throughput_life", "Life for the most parts per hour", Minutes, best_life(0.0));
        answer.give("cost_life", "Life for the lowest cost", Minutes, edge_min.and_then(best_life));
        if in_reach(least) != least {
            answer.note("No speed meets the quota, because the time without cutting is too long.");
        } else if least.zip(most).is_some_and(|(least, most)| least > most) {
            answer.note("The quota and the limit on tools cannot both be met.");
        }
        Ok(())
    }
}
