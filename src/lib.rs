//! Reads a Fanuc-style CNC program, works out what each tool cuts, and rewrites F and S for tool life.
//!
//! An [`Optimizer`] holds a [`Machine`], a [`Job`] and an [`Objective`]. Every rewrite that it returns has been
//! read afresh and verified against the original.
//!
//! ```
//! use edgelife::{Job, Machine, Optimizer};
//!
//! let machine = Machine::load("generic-lathe", &[])?;
//! let job = Job::parse("job", b"{material: steel-45, grade: t15k6, stock: {diameter: 50}}")?;
//! let posted = b"G21 G99\nT0101\nG50 S4000\nG96 S280 M3\nG0 X46. Z2.\nG1 Z-100. F0.25\nG0 X60.\nM30\n";
//!
//! let rewrite = Optimizer::new(machine, job).optimize("shaft.nc", posted)?;
//!
//! assert!(String::from_utf8_lossy(&rewrite.program).contains("G96 S186 M3"));
//! assert_eq!(edgelife::restore("shaft.nc", &rewrite.program)?.program, posted);
//! println!("{}", rewrite.report.to_text());
//! # Ok::<(), edgelife::Error>(())
//! ```
//!
//! The feature `cli`, which is on by default, adds the command and all that opens a file.
//! With `default-features = false` the library works on bytes alone.

// The core holds parts that only the command calls. A default build finds those that nothing calls.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Each module imports only those above it. `docs/architecture.md` says what each is for.
mod diagnostic;
mod encoding;
mod memory;
mod yaml;
mod model;
mod syntax;
mod config;
mod load;
#[cfg(fuzzing)]
pub mod fuzzing;
mod text;
mod reason;
mod control;
mod floor;
mod tooling;
mod stock;
mod cuts;
mod study;
mod rules;
mod solve;
mod rewrite;
mod verify;
mod budget;
mod picture;
mod render;
#[cfg(feature = "cli")]
mod fit;
#[cfg(feature = "cli")]
mod ledger;
mod pipeline;
#[cfg(feature = "cli")]
mod dnc;
#[cfg(feature = "cli")]
mod starter;
#[cfg(feature = "cli")]
mod review;

#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "cli")]
pub use cli::command_line;
pub use config::{Job, Machine};
pub use diagnostic::{Error, ErrorKind, Warning};
pub use pipeline::{Optimizer, Restored, Rewrite, restore};
pub use render::Report;
pub use rewrite::Annotate;
pub use solve::{Objective, Spend};
