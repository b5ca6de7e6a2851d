//! What the user wants of the rewrite: a named goal, or a point of the curve.

use serde::{Deserialize, Serialize};

use crate::solve::{Aim, Objective, Spend};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Goal {
    LongestLife,
    SameCycle,
    Fastest,
    LeastCost,
    Batch,
    BetterTool,
    /// The least wear in a cycle that is at most this many percent longer.
    Point(f64),
}

/// The switches that count under every goal.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Switch {
    AdaptFeed,
    SplitMoves,
    TrustLaw,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Choice {
    /// Its switches are as the user left them, also where they have no effect.
    pub wanted: Aim,
    /// Of the better tool. It is remembered while another goal is chosen.
    pub life_ratio: Option<f64>,
    spend: Spend,
}

impl Choice {
    pub fn of_flags(wanted: Aim) -> Self {
        match wanted.objective {
            Objective::Kt { life_ratio, spend } => Self { wanted, life_ratio, spend },
            _ => Self { wanted, life_ratio: None, spend: Spend::Speed },
        }
    }

    pub fn with_goal(self, goal: Goal) -> Self {
        let (objective, max_cycle_change) = match goal {
            Goal::LongestLife => (Objective::Life, None),
            Goal::SameCycle => (Objective::Life, Some(0.0)),
            Goal::Point(percent) => (Objective::Life, Some(percent)),
            Goal::Fastest => (Objective::Time, None),
            Goal::LeastCost => (Objective::Cost, None),
            Goal::Batch => (Objective::Parts, None),
            Goal::BetterTool => (Objective::Kt { life_ratio: self.life_ratio, spend: self.spend }, None),
        };
        Self { wanted: Aim { objective, max_cycle_change, ..self.wanted }, ..self }
    }

    /// `None` for a choice that only flags can make.
    pub fn goal(&self) -> Option<Goal> {
        Some(match (self.wanted.objective, self.wanted.max_cycle_change) {
            (Objective::Life, None) => Goal::LongestLife,
            (Objective::Life, Some(0.0)) => Goal::SameCycle,
            (Objective::Life, Some(percent)) => Goal::Point(percent),
            (Objective::Time, None) => Goal::Fastest,
            (Objective::Cost, None) => Goal::LeastCost,
            (Objective::Parts, None) => Goal::Batch,
            (Objective::Kt { .. }, None) => Goal::BetterTool,
            _ => return None,
        })
    }

    pub fn switch(&mut self, switch: Switch, is_on: bool) {
        match switch {
            Switch::AdaptFeed => self.wanted.adapt_feed = is_on,
            Switch::SplitMoves => self.wanted.split_moves = is_on,
            Switch::TrustLaw => self.wanted.trust_law = is_on,
        }
    }

    /// Without the switches that would do nothing.
    pub fn aim(&self) -> Aim {
        let adapt_feed = self.wanted.adapt_feed && self.wanted.objective != Objective::Time;
        Aim { adapt_feed, split_moves: self.wanted.split_moves && self.wanted.may_set_feeds_by_block(), ..self.wanted }
    }

    /// The flags of `optimize` that make this choice.
    pub fn flags(&self) -> Vec<String> {
        let (aim, mut flags) = (self.aim(), Vec::new());
        if aim.objective != Objective::Life {
            flags.push(format!("--objective {}", aim.name()));
        }
        if let Objective::Kt { life_ratio, spend } = aim.objective {
            flags.extend(life_ratio.map(|ratio| format!("--life-ratio {ratio}")));
            match spend {
                Spend::Speed => {}
                Spend::Feed => flags.push("--spend feed".to_owned()),
                Spend::Split => flags.push("--spend split".to_owned()),
            }
        }
        flags.extend(aim.max_cycle_change.map(|percent| format!("--max-cycle-change {percent}")));
        let switches =
            [(aim.adapt_feed, "--adapt-feed"), (aim.split_moves, "--split-moves"), (aim.trust_law, "--trust-law")];
        flags.extend(switches.into_iter().filter(|(is_on, _)| *is_on).map(|(_, flag)| flag.to_owned()));
        flags
    }
}
