//! Wear across jobs: what each machine has made, and when its edges were changed.
//!
//! The file is a list of entries that only grows; undoing one marks it. The state of an edge is found by replaying them.

mod edges;
mod entry;
mod listing;
mod store;

pub(crate) use edges::{station_of, stations};
pub(crate) use entry::{Entry, Event};
pub(crate) use listing::{entries_text, export, stations_json, stations_text};
pub(crate) use store::Ledger;
