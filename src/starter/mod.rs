//! A first job file for a program, or a first shop file for a folder of them.
//!
//! Only the machine and the tools' names are switched on. Any other guess that was wrong could make a rewrite unsafe.

mod guess;
mod job_file;
mod shop_file;
mod text;

pub(crate) use guess::{MachineGuess, block_around, machine, material, missing_settings, most_common};
pub(crate) use job_file::job_file;
pub(crate) use shop_file::Census;
