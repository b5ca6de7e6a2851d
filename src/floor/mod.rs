//! The floor: the safety rules that need no stock, no tool facts and no life law, and so hold however wrong those are.
//!
//! It sees the two programs as `control` reads them, the machine, and what the user has asked for. It shares no code
//! with the planner's rules, so a fault in those cannot hide from it. `docs/safety.md` lists what it checks.

mod air;
mod limits;
mod moves;
mod pieces;
#[cfg(test)]
mod tests;
mod text;
mod untouched;

use std::collections::BTreeSet;

pub(crate) use moves::MoveChecker;
pub(crate) use pieces::check as check_pieces;
pub(crate) use text::{Difference, compare as compare_text};
pub(crate) use untouched::check as check_untouched;

use crate::config::{Machine, ToolId};

/// The same help serves every fault: a rewrite is not to be mended by hand.
pub(crate) const DO_NOT_RUN: &str = "Do not run this program. Rewrite it again from the original.";

/// The machine, and the user's own orders. None of it is a guess.
pub(crate) struct Terms<'a> {
    pub machine: &'a Machine,
    /// Feeds are set block by block.
    pub adapts_feed: bool,
    /// The most that `feed_rise` allows for a new feed per revolution over the old.
    pub most_feed_ratio: f64,
    pub locked: BTreeSet<ToolId>,
    /// The tools that have a `max_feed` or an `ra`.
    pub may_feed_more: BTreeSet<ToolId>,
    /// The rewrite may be an earlier release's, which put its header above the program's name.
    pub may_be_older: bool,
}
