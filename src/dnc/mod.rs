//! Files: finding programs and their jobs, writing whole or not at all, and the watched folder.

mod batch;
mod companions;
mod files;
pub(crate) mod in_place;
mod inputs;
mod kinds;
pub(crate) mod note;
pub(crate) mod pending;
mod places;
pub(crate) mod shop_file;
mod system;
mod used;
pub(crate) mod watch;
pub(crate) mod wildcards;

pub(crate) use batch::{OWNER_CHANGED, run_all};
pub(crate) use companions::Companions;
pub(crate) use files::{Staged, is_standard_stream, name_of, print, read, write};
pub(crate) use inputs::{Facts, Flags, Inputs, named_after, read_subprograms};
pub(crate) use kinds::is_program;
pub(crate) use places::{
    Destination, Source, check_places, check_settings, check_subprograms, find_programs, is_taken, is_within, lower,
};
pub(crate) use used::{Recorder, Unsaved, Used};
