//! `edgelife watch`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::console::{Exit, complain};
use super::settings::Settings;
use super::values::positive;
use super::{routes, task};
use crate::diagnostic::Error;
use crate::dnc::watch::{self, Folders, Options, Routes, Status};
use crate::dnc::{Inputs, Recorder, Used, check_settings, is_within, lower, print, shop_file};
use crate::text::pretty;

const EXAMPLES: &str = "Example, for PowerShell or a Unix shell:
  mkdir inbox
  cp fixtures/shaft.nc inbox
  cp fixtures/shaft.job.yaml inbox
  edgelife watch inbox --out-dir send --rejected rejected -m haas-st20 --once

Without --once, the watcher runs until you stop it. While it runs, --status shows what it is doing.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct WatchArgs {
    /// The folder that programs arrive in
    inbox: PathBuf,
    /// The send folder; it gets only complete, checked programs
    #[arg(long, value_name = "DIR", required_unless_present = "status")]
    out_dir: Option<PathBuf>,
    /// The folder for refused programs; each gets a note with the reason
    #[arg(long, value_name = "DIR", required_unless_present = "status")]
    rejected: Option<PathBuf>,
    /// The folder for the originals; the default is .archive in the inbox
    #[arg(long, value_name = "DIR")]
    archive: Option<PathBuf>,
    /// The log, with one JSON line for each file; the default is log.jsonl in the archive
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// A YAML file that gives each subfolder its machine and objective
    #[arg(long, value_name = "FILE")]
    routes: Option<PathBuf>,
    /// Find new files only by scanning the folder, not by messages from the system
    #[arg(long)]
    poll: bool,
    /// The time between scans, and between tries
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "2")]
    interval: Duration,
    /// How long a complete program must stay unchanged before edgelife reads it
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "2")]
    settle: Duration,
    /// How long to wait for the rest of a program that may be incomplete
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    patience: Duration,
    /// Process the files that are in the inbox now, then stop
    #[arg(long)]
    once: bool,
    /// Only show whether a watcher is running on the inbox, which files wait there, and why
    #[arg(long)]
    status: bool,
    /// With --status: print JSON
    #[arg(long, requires = "status")]
    json: bool,
    /// Only check the settings, and write this command as a task for Windows Task Scheduler
    #[arg(long, value_name = "FILE.xml", conflicts_with_all = ["status", "once"])]
    write_task: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

fn seconds(text: &str) -> Result<Duration, String> {
    positive(text).map(Duration::from_secs_f64)
}

impl WatchArgs {
    fn routes(&self, disk: &Recorder) -> Result<Vec<(PathBuf, Settings)>, Error> {
        self.routes.as_deref().map_or(Ok(Vec::new()), |path| routes::read(disk, path, &self.settings))
    }

    fn folders(&self) -> Folders {
        let archive = self.archive.clone().unwrap_or_else(|| self.inbox.join(".archive"));
        let log = self.log.clone().unwrap_or_else(|| archive.join("log.jsonl"));
        let [out, rejected] = [&self.out_dir, &self.rejected].map(|folder| folder.clone().unwrap_or_default());
        Folders { inbox: self.inbox.clone(), out, rejected, archive, log }
    }

    /// Finds what would hold up every program. Gives the settings files that it has read.
    fn check(&self, folders: &Folders) -> Result<Vec<Used>, Error> {
        let disk = Recorder::default();
        let (routes, mut used) = (self.routes(&disk)?, disk.into_used());
        let default =
            (routes.is_empty() || self.settings.shop.machine().is_some()).then_some((Path::new(""), &self.settings));
        for (folder, settings) in routes.iter().map(|(folder, settings)| (folder.as_path(), settings)).chain(default) {
            let folder = self.inbox.join(folder);
            let facts = settings.load()?.facts_in(&folder)?;
            if facts.machine.is_none() && !shop_file::may_name_machines(&folder) {
                return Err(Inputs::no_machine());
            }
            used.extend(facts.used);
        }
        check_settings(&folders.log, &used)?;
        folders.check().map(|()| used)
    }
}

impl Routes for WatchArgs {
    fn inputs_for(&self, relative: &Path) -> Result<Inputs, Error> {
        let disk = Recorder::default();
        let routes = self.routes(&disk)?;
        let matching = routes.iter().filter(|(folder, _)| lower(relative).starts_with(lower(folder)));
        let deepest = matching.max_by_key(|(folder, _)| folder.components().count());
        let mut inputs = deepest.map_or(&self.settings, |(_, settings)| settings).load()?;
        inputs.own_job_counts = true;
        inputs.used.extend(disk.into_used());
        Ok(inputs)
    }

    fn files_and_folders(&self) -> Vec<PathBuf> {
        // While the routes cannot be read, no program is taken.
        let routes = self.routes(&Recorder::default()).unwrap_or_default();
        let has_route = |folder: &&PathBuf| routes.iter().any(|(route, _)| is_within(&self.inbox.join(route), folder));
        let mut named: Vec<PathBuf> = self.routes.iter().cloned().collect();
        for settings in routes.iter().map(|(_, settings)| settings).chain([&self.settings]) {
            named.extend(settings.files());
            named.extend(settings.shop.subprograms.iter().filter(|folder| !has_route(folder)).cloned());
        }
        named
    }
}

pub(super) fn run(args: &WatchArgs) -> Result<Exit, Error> {
    let exit = |is_well| if is_well { Exit::Done } else { Exit::BadConfiguration };
    if args.status {
        let status = Status::read(&args.inbox)?;
        print(if args.json { pretty(&status) } else { status.to_text() })?;
        return Ok(exit(status.is_well()));
    }
    let folders = args.folders();
    if let Some(path) = &args.write_task {
        check_settings(path, &args.check(&folders)?)?;
        return task::write(path, &folders).map(|()| Exit::Done);
    }
    args.check(&folders).inspect_err(|error| watch::note_failed_start(&args.inbox, error))?;
    let WatchArgs { interval, settle, patience, poll, once, .. } = *args;
    let options = Options { interval, settle, patience, poll, once, quiet: args.settings.quiet };
    watch::run(&folders, &options, args, &|error| _ = complain(error)).map(exit)
}
