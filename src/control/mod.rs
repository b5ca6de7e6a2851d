//! Runs a program as a control would, and gives its moves in mm and minutes.
//!
//! F and S are modal: one word may govern a thousand moves, several tools or a subprogram. So each
//! [`Move`] names the F word and the S word in force, and later stages judge a word by all of its moves.
//! Where a word is used in a way that no move can show (a lead, a clamp, an argument, an unseen call),
//! it gets a reason here and never changes.
//!
//! A program is run more than once: for each position of its block-skip switches, for the second lap of a
//! loop, and down both sides of a branch on an unknown value. A rewrite must be right for every [`Run`].
//!
//! Each file imports only those that stand before it here.
//!
//! | Files | Job |
//! |---|---|
//! | `geometry`, `frame`, `disturbance`, `moves`, `variables` | Plain values |
//! | `written`, `index`, `context`, `stops` | A file before it is run |
//! | `log` | The sink for holds, warnings and faults |
//! | `command`, `modes`, `check` | Phases 1 and 2 of a block: read its words, and check it whole |
//! | `axes`, `feeds`, `spindles`, `tools`, `corners`, `cycle_memory`, `state`, `cnc` | The parts of a control, each with its own state |
//! | `commit`, `cycles`, `motion` | Phases 3 and 4: set the modes, and move |
//! | `flow`, `calls`, `interpreter` | Which block comes next, and the phases in order |
//! | `outline`, `posted_rapids`, `marks`, `relay`, `replay`, `parting`, `run` | What is kept of a run, and its moves again |
//! | `foreign`, `mixed`, `identify`, `jumps`, `reach`, `set_aside`, `explore`, `queries`, `life_groups`, `stock_codes` | A whole file |

mod axes;
mod calls;
mod check;
mod cnc;
mod command;
mod commit;
mod context;
mod corners;
mod cycle_memory;
mod cycles;
mod disturbance;
mod ending;
mod explore;
mod feeds;
mod flow;
mod foreign;
mod frame;
mod geometry;
mod identify;
mod index;
mod interpreter;
mod jumps;
mod life_groups;
mod log;
mod marks;
mod mixed;
mod modes;
mod motion;
mod moves;
mod outline;
mod parting;
mod posted_rapids;
mod queries;
mod reach;
mod relay;
mod replay;
mod run;
mod set_aside;
mod spindles;
mod state;
mod stock_codes;
mod stops;
#[cfg(test)]
mod tests;
mod tools;
mod variables;
mod written;

pub(crate) use disturbance::{Cause, Disturbance};
pub(crate) use ending::{Ending, absent_programs, ending, first_program, has_main_program, is_broken_off};
pub(crate) use explore::{Reading, Watcher, read};
pub(crate) use flow::RunKind;
pub(crate) use geometry::{Point, X, Y, Z, distance, plunges};
pub(crate) use jumps::Jumps;
pub(crate) use life_groups::RegisteredGroup;
pub(crate) use log::{BlockSet, Holds, RunNotes};
pub(crate) use mixed::mixed_system_settings;
pub(crate) use moves::{Height, Modal, Move, MoveKind, Origin, Regime, Setup, Side, Speed, Work};
pub(crate) use outline::{Contour, Cutting, Segment};
pub(crate) use relay::{LONG_RUN, Relay};
pub(crate) use replay::Replay;
pub(crate) use run::Run;
pub(crate) use set_aside::{FAULTY_PROGRAM, SetAside};
pub(crate) use spindles::LEAST_PLAIN_RPM;
pub(crate) use stock_codes::StockCode;
#[cfg(feature = "cli")]
pub(crate) use stops::comment_on_the_part;
