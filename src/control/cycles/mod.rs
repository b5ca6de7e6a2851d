//! Canned and multiple cycles, each expanded into the moves that the machine makes.

mod boxes;
mod holes;
mod passes;
mod pecking;
pub(super) mod profile;
mod steps;
mod threading;

pub(super) use boxes::box_cycle;
pub(super) use holes::{bolt_pattern, hole};
pub(super) use pecking::peck;
pub(super) use threading::thread;
