//! A batch to last, a tool allowance, a cap on cycle time and the posted wear. Each is met by searching for its price.

use super::aim::Aim;
use super::meter::{Account, Meter};
use crate::config::Job;

/// So little more wear is only the rounding of a sum.
const SAME_WEAR: f64 = 1e-5;

/// Where goals clash, the later wins.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Batch = 1,
    Tools,
    Cycle,
    Wear,
}

/// A weighted sum of accounts that may not pass `most`.
pub(super) struct Goal {
    pub rank: Rank,
    pub terms: Vec<(usize, f64)>,
    most: f64,
    /// The size of the sum as posted.
    pub scale: f64,
}

impl Goal {
    /// As a share of its size; zero if it is met.
    pub fn overrun(&self, amounts: &[f64]) -> f64 {
        let sum: f64 = self.terms.iter().map(|(account, weight)| weight * amounts[*account]).sum();
        ((sum - self.most) / self.scale - 1e-12).max(0.0)
    }
}

pub(super) fn list(job: &Job, aim: &Aim, meter: &Meter, posted: &[f64]) -> Vec<Goal> {
    let mut goals = Vec::new();
    let mut add = |rank: Rank, terms: Vec<(usize, f64)>, most: f64| {
        let scale: f64 = terms.iter().map(|(account, weight)| weight.max(0.0) * posted[*account]).sum();
        goals.extend((scale > 0.0).then_some(Goal { rank, terms, most, scale }));
    };
    for (at, (account, _)) in meter.accounts.iter().enumerate() {
        match *account {
            Account::Wear(_, tool) if aim.lasts_batch() => {
                add(Rank::Batch, vec![(at, f64::from(job.parts.unwrap_or(1)))], job.usable_life() - job.worn(tool));
            }
            Account::Wear(..) if aim.holds_wear() => add(Rank::Wear, vec![(at, 1.0)], posted[at] * (1.0 + SAME_WEAR)),
            Account::Time(run) => {
                if let Some(most) = aim.longest_cycle(job, posted[at]) {
                    add(Rank::Cycle, vec![(at, 1.0)], most);
                }
                // Tools = shift / (cycle + handling) × wear, with both sides times the divisor.
                let Some((shift, most)) = job.shift.and_then(|shift| Some((shift, shift.max_tools?))) else { continue };
                let of_run = meter
                    .accounts
                    .iter()
                    .enumerate()
                    .filter(|(_, (other, _))| matches!(other, Account::Wear(of, _) if *of == run));
                let tools = of_run.map(|(at, (_, tool))| {
                    (at, shift.minutes / job.usable_life() / f64::from(1 + job.tool(*tool).regrinds))
                });
                add(Rank::Tools, tools.chain([(at, -most)]).collect(), most * shift.handling_min);
            }
            _ => {}
        }
    }
    goals
}
