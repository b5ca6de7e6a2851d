//! `edgelife review`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::tell;
use super::settings::{ANNOTATIONS, Settings, ShopArgs};
use crate::config::profile;
use crate::diagnostic::Error;
use crate::dnc::print;
use crate::review::{Server, Session, Subject, absolute};
use crate::rewrite::Annotate;

const EXAMPLES: &str = "Examples:
  edgelife review fixtures/shaft.nc
  edgelife review fixtures/rail.nc -m haas-vf2 --objective time

The page needs no job file and no machine. The flags of `optimize` set what it starts from.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct ReviewArgs {
    /// The program to review
    program: PathBuf,
    /// Only print the address of the page, and do not open the browser
    #[arg(long)]
    no_open: bool,
    /// The port of the page on this computer; the default is any free port
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Where Save writes the new program; the default is NAME.new.nc beside NAME.nc
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn run(args: &ReviewArgs) -> Result<(), Error> {
    let settings = args.settings.clone();
    let session = Session::new(Subject {
        program: args.program.clone(),
        output: args.output.clone(),
        flags: flags_of(&settings),
        load_inputs: Box::new(move || settings.load()),
    })?;
    let server = Server::bind(session, args.port.unwrap_or(0))?;
    let address = server.address();
    print(format!("{address}\n"))?;
    if !args.settings.quiet {
        tell("The review page is at the address above. Nothing is written until you click Save.\n");
        tell("Leave this window open while you use the page. To stop, click Close on the page, or press Ctrl+C.\n");
    }
    if !args.no_open {
        // Some systems wait until the browser ends.
        std::thread::spawn(move || {
            if open::that(&address).is_err() {
                tell("No browser could be opened. Copy the address into your browser.\n");
            }
        });
    }
    server.run()
}

/// All that bear on the result, but for the objective and its switches, which the page sets.
fn flags_of(settings: &Settings) -> Vec<String> {
    let Settings { shop, parts, reliability, ledger, feed_rise, annotate, strict, .. } = settings;
    let ShopArgs {
        default_machine,
        set,
        job,
        no_shop,
        tools,
        material,
        grade,
        drill_grade,
        catalogue,
        max_rpm,
        subprograms,
        machine: _,
    } = shop;
    let of_profile =
        |name: &String| if profile::shipped(name).is_some() { name.clone() } else { absolute(Path::new(name)) };
    let path = |path: &Option<PathBuf>| path.as_deref().map(absolute);
    let number = |number: &Option<f64>| number.map(|number| number.to_string());
    let style = ANNOTATIONS.iter().find(|(_, style)| style == annotate && *style != Annotate::Full);
    let with_values = [
        ("--machine", shop.machine().map(of_profile)),
        ("--default-machine", default_machine.as_ref().map(of_profile)),
        ("--job", path(job)),
        ("--tools", path(tools)),
        ("--catalogue", path(catalogue)),
        ("--subprograms", path(subprograms)),
        ("--ledger", path(ledger)),
        ("--material", material.clone()),
        ("--grade", grade.clone()),
        ("--drill-grade", drill_grade.clone()),
        ("--max-rpm", number(max_rpm)),
        ("--feed-rise", number(feed_rise)),
        ("--reliability", number(reliability)),
        ("--parts", parts.map(|parts| parts.to_string())),
        ("--annotate", style.map(|(name, _)| (*name).to_owned())),
    ];
    let mut flags = Vec::new();
    for (flag, value) in with_values.into_iter().chain(set.iter().map(|setting| ("--set", Some(setting.clone())))) {
        flags.extend(value.into_iter().flat_map(|value| [flag.to_owned(), value]));
    }
    let switches = [("--no-shop", *no_shop), ("--strict", *strict)];
    flags.extend(switches.into_iter().filter(|(_, is_on)| *is_on).map(|(flag, _)| flag.to_owned()));
    flags
}
