//! Folds the stream of moves into a table by word, tool and condition, which the rules, the solver and the budget read.
//!
//! An entry keeps the totals of its moves and their worst points. So a million like moves cost no more than one.

mod cycle;
mod depth;
mod duty;
mod entry;
mod grid;
mod groups;
mod key;
mod odd_feeds;
mod portions;
mod ramps;
mod sum;
mod table;

pub(crate) use cycle::{Clock, minutes_of};
pub(crate) use entry::{Amount, Entry};
pub(crate) use grid::Grid;
pub(crate) use groups::{LONG_PROGRAM, ROUNDING, WordGroups, WordUses};
pub(crate) use odd_feeds::OddFeeds;
pub(crate) use portions::{Portion, Portions, PortionsBuilder};
pub(crate) use sum::Sum;
pub(crate) use table::Table;
