//! What a rewrite is for.

use super::objective::{Lasting, Least, Objective, Spend};
use crate::config::{Job, ToolSpec};
use crate::diagnostic::Error;
use crate::rules::Permissions;

/// The objective, and what the user allows in its pursuit.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Aim {
    pub objective: Objective,
    pub trust_law: bool,
    pub adapt_feed: bool,
    pub split_moves: bool,
    /// In percent of the cycle as posted.
    pub max_cycle_change: Option<f64>,
}

impl Aim {
    pub fn name(&self) -> &'static str {
        self.objective.definition().name
    }

    /// `job` is completed from the program, which may state the stock.
    pub fn check_stock(&self, job: &Job) -> Result<(), Error> {
        if self.adapt_feed && job.stocks().next().is_none() {
            let help = "Give it in the job, for example stock: {x: [0, 100], y: [0, 60], z: [-20, 0]}. edgelife never raises a feed on stock that it has only guessed.";
            return Err(Error::configuration("--adapt-feed needs the job's `stock`", help));
        }
        Ok(())
    }

    pub fn check(&self, job: &Job) -> Result<(), Error> {
        if let Some(percent) = self.max_cycle_change.filter(|percent| !(-90.0..=1000.0).contains(percent)) {
            let help = "It is in percent of the original cycle time. Give a number from -90 to 1000.";
            return Err(Error::configuration(format!("the cycle change is out of range: {percent}"), help));
        }
        if let Some(need) = self.objective.definition().needs.filter(|need| !(need.is_met)(job)) {
            return Err(Error::configuration(
                format!("the objective `{}` needs {}", self.name(), need.what),
                need.help,
            ));
        }
        if let Objective::Kt { life_ratio: Some(ratio), .. } = self.objective
            && !(0.001..=1000.0).contains(&ratio)
        {
            let help = "It is the new tool's life divided by the old tool's life. Give a number from 0.001 to 1000.";
            return Err(Error::configuration(format!("the life ratio is out of range: {ratio}"), help));
        }
        Ok(())
    }

    pub(super) fn least(&self) -> Least {
        self.objective.definition().least
    }

    /// Whether the objective itself counts time.
    pub fn prices_time(&self) -> bool {
        matches!(self.least(), Least::Time(_))
    }

    /// Whether it rests on a law's absolute lives, and not on its exponents alone.
    pub fn needs_law(&self) -> bool {
        !matches!(self.least(), Least::Nothing) && !self.holds_wear()
    }

    /// Whether every edge has to last the job's `parts`.
    pub fn lasts_batch(&self) -> bool {
        self.objective.definition().edges_last == Some(Lasting::Batch)
    }

    /// Whether no tool may wear more than it does as posted.
    pub fn holds_wear(&self) -> bool {
        self.objective.definition().edges_last == Some(Lasting::AsPosted)
    }

    /// It does so for a program that has any stated stock.
    pub fn may_set_feeds_by_block(&self) -> bool {
        self.adapt_feed || self.objective == Objective::Time
    }

    pub fn sets_feeds_by_block(&self, job: &Job) -> bool {
        self.adapt_feed || self.may_set_feeds_by_block() && job.stocks().next().is_some()
    }

    /// The cycle that is never passed, in percent over the posted one. A shorter one can only be a goal.
    pub fn promised_cycle_change(&self) -> Option<f64> {
        if self.holds_wear() { Some(0.0) } else { self.max_cycle_change.map(|percent| percent.max(0.0)) }
    }

    /// What a minute of cycle is traded against an edge at, where the job says enough.
    pub fn edge_price(&self, job: &Job, tool: &ToolSpec) -> Option<f64> {
        match self.least() {
            Least::Time(edge_min) => Some(edge_min(job, tool)? / job.usable_life()),
            _ => Some(0.0),
        }
    }

    /// The longest cycle that the user's cap allows, for a program that takes `posted_min`.
    pub fn capped_cycle(&self, posted_min: f64) -> Option<f64> {
        self.max_cycle_change.map(|percent| posted_min * (1.0 + percent / 100.0))
    }

    /// The longest cycle that the objective, the cap and the shift's quota allow.
    pub fn longest_cycle(&self, job: &Job, posted_min: f64) -> Option<f64> {
        self.capped_cycle(posted_min)
            .into_iter()
            .chain(self.holds_wear().then_some(posted_min))
            .chain(job.shift.and_then(|shift| shift.longest_cycle()))
            .reduce(f64::min)
    }

    /// How many times as long the tool after the rewrite lives as the one before. A locked tool is not replaced,
    /// unless it has its own ratio.
    pub fn life_ratio(&self, tool: &ToolSpec) -> Option<f64> {
        match self.objective {
            Objective::Kt { .. } if tool.locked => tool.life_ratio,
            Objective::Kt { life_ratio, .. } => tool.life_ratio.or(life_ratio),
            _ => None,
        }
    }

    pub fn permissions(&self, job: &Job) -> Permissions {
        let feed_may_fall = matches!(self.objective, Objective::Kt { spend: Spend::Feed | Spend::Split, .. });
        Permissions { feed_may_fall, adapt_feed: self.sets_feeds_by_block(job) }
    }
}
