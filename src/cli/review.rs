//! `edgelife review`.

use std::path::PathBuf;

use clap::Args;

use crate::diagnostic::Error;

#[derive(Args)]
pub(super) struct ReviewArgs {
    /// The program
    program: PathBuf,
}

pub(super) fn run(args: &ReviewArgs) -> Result<(), Error> {
    Err(Error::configuration(format!("this build cannot review {}", args.program.display()), "Use `optimize`."))
}
