//! Runs a program as a control would, and gives its moves in mm and minutes.
//!
//! F and S are modal: one word may govern a thousand moves, several tools or a subprogram. So each
//! [`Move`] names the F word and the S word in force, and later stages judge a word by all of its moves.
//! Where a word is used in a way that no move can show (a lead, a clamp, an argument, an unseen call),
//! it gets a reason here and never changes.
//!
//! A program is run more than once: for each position of its block-skip switches, for the second lap of a
//! loop, and down both sides of a branch on an unknown value. A rewrite must be right for every [`Run`].

mod block;
mod calls;
mod command;
mod corners;
mod cycles;
mod disturbance;
mod explore;
mod flow;
mod foreign;
mod frame;
mod geometry;
mod hold;
mod identify;
mod index;
mod interpreter;
mod mill;
mod motion;
mod moves;
mod outline;
mod parting;
mod posted_rapids;
mod queries;
mod replay;
mod spindle;
mod stamp;
mod state;
mod stops;
mod tools;
mod variables;
mod written;

pub(crate) use disturbance::{Cause, Disturbance};
pub(crate) use explore::{Reading, Run, RunKind, RunNotes, read};
pub(crate) use geometry::{Point, X, Y, Z, distance, known, plunges};
pub(crate) use hold::Holds;
pub(crate) use moves::{Height, Modal, Move, MoveKind, Origin, Regime, Setup, Side, Speed, Work};
pub(crate) use outline::Segment;
pub(crate) use queries::{Ending, ending};
pub(crate) use replay::Replay;
pub(crate) use spindle::LEAST_PLAIN_RPM;
