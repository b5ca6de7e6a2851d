//! The budget and the verdicts, for people and for scripts. `docs/reports.md` describes every figure.

mod advice;
mod assumptions;
#[cfg(feature = "cli")]
mod counters;
mod first_lines;
mod goals;
mod header;
mod hints;
#[cfg(feature = "cli")]
pub(crate) mod html;
mod json;
mod layout;
mod names;
mod opening;
mod report;
#[cfg(feature = "cli")]
pub(crate) mod review;
mod rows;
#[cfg(feature = "cli")]
pub(crate) mod sheet;
mod sources;
mod summary;
mod text;
mod time;
mod trace;
mod warning_codes;
mod warnings;
mod why;
mod words;

#[cfg(feature = "cli")]
pub(crate) use counters::CounterSheet;
pub(crate) use header::headers;
pub(crate) use json::schema;
pub use report::Report;
pub(crate) use summary::Summary;
pub(crate) use text::warning;
pub(crate) use trace::trace;
pub(crate) use warning_codes::list_warnings;
pub(crate) use warnings::JOB_IGNORED;
pub(crate) use words::Words;
