//! Arguments in, an exit code out.

mod args;
mod calc;
mod console;
mod counters;
mod fit;
mod init;
mod ledger;
mod list;
mod programs;
mod reference;
mod reports;
mod review;
mod routes;
mod settings;
mod task;
mod values;
mod watch;

use std::path::Path;
use std::process::ExitCode;

use args::Command;
use clap::Parser;
use console::{Exit, complain};

use crate::diagnostic::Error;
use crate::dnc::{self, Destination, print};

/// Runs the `edgelife` command on this process's arguments.
pub fn command_line() -> ExitCode {
    let command = Command::try_parse().unwrap_or_else(|error| misused(&error));
    ExitCode::from(match run(command).unwrap_or_else(|error| complain(&error)) {
        Exit::Done => 0,
        Exit::Refused => 1,
        Exit::BadConfiguration => 2,
        Exit::LimitPassed => 3,
    })
}

fn run(command: Command) -> Result<Exit, Error> {
    match command {
        Command::Optimize(args) => {
            let destination = args.destination();
            return programs::run(&args.common.with_wildcards_expanded()?, &destination);
        }
        Command::Budget(args) => return programs::run(&args.with_wildcards_expanded()?, &Destination::Nowhere),
        Command::Verify(args) => return programs::verify(&args),
        Command::Watch(args) => return watch::run(&args),
        Command::Review(args) => review::run(&args)?,
        Command::Restore(args) => programs::restore(&args)?,
        Command::Trace(args) => programs::trace(&args)?,
        Command::Init(args) => init::run(&args)?,
        Command::Counters(args) => counters::run(&args)?,
        Command::Calc(args) => print(calc::run(&args)?)?,
        Command::Fit(args) => print(fit::run(&args)?)?,
        Command::Ledger(command) => print(ledger::run(&command)?)?,
        Command::List(args) => print(list::run(&args)?)?,
        Command::Schema { format } => print(reference::schema(format))?,
        Command::Completions { shell } => print(reference::completions(shell))?,
        Command::Man => print(reference::manual())?,
    }
    Ok(Exit::Done)
}

/// A CAM hook with a slip in its flags must not fail unseen, so its programs get the reason too.
fn misused(error: &clap::Error) -> ! {
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    if error.use_stderr() && args.iter().any(|arg| arg == "--in-place") && args[0] == "optimize" {
        for program in args.iter().map(Path::new).filter(|path| dnc::is_program(path)) {
            dnc::note::leave(program, &error.to_string());
        }
    }
    error.exit()
}
