//! What goes with a program: its job, CAM and shop files, and the files that it may call.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::companions::Companions;
use super::files::read;
use super::kinds::is_program;
use super::places::is_same_place;
use super::shop_file::{self, ShopFile, ShopFiles};
use super::system::beside;
use super::used::{Recorder, Unsaved, Used};
use crate::config::job_file::Reader;
use crate::config::machine_choice;
use crate::config::{Job, Machine, Source, ToolKey, ToolList};
use crate::diagnostic::Error;
use crate::ledger::{Ledger, stations};
use crate::model::Catalogue;
use crate::pipeline::{Choices, Optimizer};
use crate::render::Report;
use crate::syntax::Document;

/// An optimizer for each program: the same objective, with that program's machine and job.
#[derive(Debug, Clone, Default)]
pub(crate) struct Inputs {
    pub choices: Choices,
    /// The profile that a flag names, by that name.
    pub machine: Option<(String, Machine)>,
    /// It counts if nothing else names one.
    pub default_machine: Option<(String, Machine)>,
    /// Each overrides one key of whichever profile counts.
    pub settings: Vec<String>,
    /// The job for every program. Without it, each has its own beside it, or none.
    pub job: Option<PathBuf>,
    /// A program's own job is laid over `job`, and is not hidden by it.
    pub own_job_counts: bool,
    /// It is read in place of the file at its path, which must be the one that `job_of` gives.
    pub unsaved_job: Option<Unsaved>,
    pub catalogue: Option<Arc<Catalogue>>,
    pub subprograms: Arc<[Document]>,
    /// `None` if they are ignored.
    pub shop_files: Option<ShopFiles>,
    pub companions: Companions,
    pub flags: Flags,
    /// The files that were read for the flags.
    pub used: Vec<Used>,
}

/// All that is stated about one program.
pub(crate) struct Facts {
    pub job: Job,
    /// `None` if nothing names one.
    pub machine: Option<Machine>,
    /// Every settings file behind them.
    pub used: Vec<Used>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Flags {
    pub material: Option<String>,
    pub grade: Option<String>,
    pub drill_grade: Option<String>,
    pub library: Option<Arc<ToolList>>,
    pub max_rpm: Option<f64>,
    pub feed_rise: Option<f64>,
    pub parts: Option<u32>,
    pub reliability: Option<f64>,
    pub ledger: Option<PathBuf>,
    pub strict: bool,
}

impl Inputs {
    pub fn for_program(&self, program: &Path) -> Result<Optimizer, Error> {
        self.with_files(program).map(|(optimizer, _)| optimizer)
    }

    /// As `for_program`, with the settings files that were read for it.
    pub fn with_files(&self, program: &Path) -> Result<(Optimizer, Vec<Used>), Error> {
        let Facts { job, machine, used } = self.facts_for(program)?;
        Ok((self.optimizer(job, machine.ok_or_else(Self::no_machine)?)?, used))
    }

    pub fn no_machine() -> Error {
        let help = "Add --machine with a profile from `edgelife list machines`, or write `machine` in the job or in a shop file, edgelife.yaml. `edgelife review PROGRAM` and `edgelife init PROGRAM` suggest one.";
        Error::configuration("no machine is named", help)
    }

    pub fn optimizer(&self, mut job: Job, machine: Machine) -> Result<Optimizer, Error> {
        if let Some(ledger) = &self.flags.ledger {
            job.worn = Some(worn(ledger, &machine.name)?);
        }
        let mut optimizer = Optimizer::with(machine, job, self.choices);
        optimizer.shop.subprograms = self.subprograms.clone();
        Ok(optimizer)
    }

    /// The flags over the job, the CAM file and the shop file, and the machine if any of them names one.
    pub fn facts_for(&self, program: &Path) -> Result<Facts, Error> {
        let (folder, found) = (program.parent().unwrap_or(Path::new("")), self.companions.find_all(program, "job"));
        let mut jobs: Vec<&PathBuf> = self.job.iter().collect();
        if let Some(own) = found.first()
            && self.job.as_ref().is_none_or(|given| self.own_job_counts && !is_same_place(given, own))
        {
            jobs.insert(0, own);
        }
        if jobs.is_empty() {
            jobs.extend(self.unsaved_job.as_ref().map(|unsaved| &unsaved.path));
        }
        let mut facts = self.facts(&jobs, self.companions.find(program, "cam").as_deref(), folder)?;
        let misnamed = if found.is_empty() { self.companions.misnamed_jobs(program) } else { Vec::new() };
        facts.job.ignored_jobs = ignored_jobs(program, &jobs, &found, &misnamed, &facts.used);
        Ok(facts)
    }

    /// The job file that a program has, or else where a new one will be found.
    pub fn job_of(&self, program: &Path) -> PathBuf {
        let existing = self.job.clone().or_else(|| self.companions.find(program, "job"));
        existing.unwrap_or_else(|| named_after(program, "job.yaml"))
    }

    /// The settings files of a program. If one of them is faulty, only those that need no reading to be found.
    pub fn files_for(&self, program: &Path) -> Vec<Used> {
        if let Ok(facts) = self.facts_for(program) {
            return facts.used;
        }
        let own = ["job", "cam"].into_iter().filter_map(|kind| self.companions.find(program, kind));
        let shop = shop_file::nearest(program.parent().unwrap_or(Path::new("")), &self.companions);
        let found = own.chain(self.job.clone()).chain(shop).map(|path| Used::named(&path, "settings file"));
        found.chain(self.used.clone()).collect()
    }

    /// As `facts_for`, for a program in `folder` that has no files of its own.
    pub fn facts_in(&self, folder: &Path) -> Result<Facts, Error> {
        self.facts(self.job.as_ref().as_slice(), None, folder)
    }

    /// As `facts_for`, without the program's own job.
    pub fn facts_under_job(&self, program: &Path) -> Result<Facts, Error> {
        self.facts(&[], self.companions.find(program, "cam").as_deref(), program.parent().unwrap_or(Path::new("")))
    }

    fn shop_file(&self, folder: &Path) -> Result<Option<Arc<ShopFile>>, Error> {
        let Some(files) = &self.shop_files else { return Ok(None) };
        let read = |path: &Path| {
            let disk = Recorder::default();
            let reader = Reader { source: Source::Shop, catalogue: self.catalogue.clone(), ..Reader::of_job(&disk) };
            Ok(ShopFile { facts: Job::read_file(path, reader)?, used: disk.into_used() })
        };
        shop_file::nearest(folder, &self.companions).map(|path| files.get(path, read)).transpose()
    }

    /// Of two `jobs`, the first counts where both state a fact.
    fn facts(&self, jobs: &[&PathBuf], cam: Option<&Path>, folder: &Path) -> Result<Facts, Error> {
        let (disk, shop_file) = (Recorder::with(self.unsaved_job.clone()), self.shop_file(folder)?);
        let shop = shop_file.as_ref().map(|found| &found.facts);
        let mut usual_catalogue = shop.and_then(|shop| shop.own_catalogue.clone());
        let read = |path: &Path, source, shop_catalogue: &Option<Arc<Catalogue>>| {
            let (catalogue, shop_catalogue) = (self.catalogue.clone(), shop_catalogue.clone());
            Job::read_file(path, Reader { source, catalogue, shop_catalogue, ..Reader::of_job(&disk) })
        };
        let cam = cam.map(|path| read(path, Source::Cam, &usual_catalogue)).transpose()?;
        let second = jobs.get(1).map(|path| read(path, Source::Job, &usual_catalogue)).transpose()?;
        if let Some(second) = &second {
            usual_catalogue.clone_from(&second.own_catalogue);
        }
        let mut job = self.flags.over(match jobs.first() {
            Some(path) => read(path, Source::Job, &usual_catalogue)?,
            None => Job::with_catalogue(self.catalogue.clone().or(usual_catalogue)),
        })?;
        let own_choice = job.machine.clone();
        let mut choices = vec![(Source::Job, &own_choice)];
        if let Some(second) = &second {
            job.lay_over_job(second);
            choices.push((Source::Job, &second.machine));
        }
        for (source, under) in [(Source::Cam, cam.as_ref()), (Source::Shop, shop)] {
            let Some(under) = under else { continue };
            job.lay_over(under, source);
            choices.push((source, &under.machine));
        }
        let is_named = choices.iter().any(|(_, choice)| choice.names_one());
        let by_flag = self.machine.as_ref().or(self.default_machine.as_ref().filter(|_| !is_named));
        let by_flag = by_flag.map(|(name, machine)| (name.as_str(), machine));
        let mut machine = None;
        if let Some(chosen) = machine_choice::choose(&disk, by_flag, &choices, &self.settings)? {
            job.sources.extend(chosen.sources);
            job.other_machine = chosen.passed_over;
            machine = Some(chosen.machine);
        }
        let mut used = disk.into_used();
        used.extend(shop_file.iter().flat_map(|found| &found.used).chain(&self.used).cloned());
        Ok(Facts { job, machine, used })
    }

    pub fn rejects(&self, report: &Report) -> bool {
        self.flags.strict && !report.is_within_limits()
    }
}

impl Flags {
    /// Flags win over the job file.
    pub fn over(&self, mut job: Job) -> Result<Job, Error> {
        self.material.iter().try_for_each(|name| job.set_material(name))?;
        self.grade.iter().try_for_each(|name| job.set_grade(name))?;
        self.drill_grade.iter().try_for_each(|name| job.set_drill_grade(name))?;
        if let Some(library) = &self.library {
            job.library = Some(library.clone());
            job.sources.insert("tool_library", Source::Flag);
        }
        self.max_rpm.iter().try_for_each(|rpm| job.set_max_rpm(*rpm))?;
        self.feed_rise.iter().try_for_each(|percent| job.set_feed_rise(*percent))?;
        self.parts.iter().try_for_each(|parts| job.set_parts(*parts))?;
        self.reliability.iter().try_for_each(|percent| job.set_reliability(*percent))?;
        Ok(job)
    }
}

/// `part.ENDING` for `part.nc`. `O1000.1` and `O1000.2` are two programs, so those keep their number.
pub(crate) fn named_after(program: &Path, ending: &str) -> PathBuf {
    let is_numbered = program.extension().is_some_and(|last| last.as_encoded_bytes().iter().all(u8::is_ascii_digit));
    if is_numbered { beside(program, &format!(".{ending}")) } else { program.with_extension(ending) }
}

/// Says why each file that looks like the program's job has no effect. `jobs` are those that were read.
fn ignored_jobs(
    program: &Path,
    jobs: &[&PathBuf],
    found: &[PathBuf],
    misnamed: &[PathBuf],
    used: &[Used],
) -> Vec<String> {
    let is_unread = |path: &&PathBuf| !used.iter().any(|file| is_same_place(&file.path, path));
    let mut reasons = Vec::new();
    for file in used.iter().filter(|file| file.is_blank && jobs.contains(&&file.path)) {
        reasons.push(format!("The job file {} is empty. Check that it was saved.", file.path.display()));
    }
    if let Some(read) = jobs.first() {
        for path in found.iter().filter(is_unread) {
            let (path, read) = (path.display(), read.display());
            reasons.push(format!("{path} is not read, because the job is {read}. Its locks and limits are not used."));
        }
    }
    for path in misnamed.iter().filter(is_unread) {
        let right = program.with_extension("job.yaml");
        reasons.push(format!("{} is not read. If it is the job, name it {}.", path.display(), right.display()));
    }
    reasons
}

fn worn(ledger: &Path, machine: &str) -> Result<BTreeMap<ToolKey, f64>, Error> {
    let entries = Ledger::open(ledger)?.entries()?;
    let own = stations(&entries).into_iter().filter(|((name, _), _)| *name == machine);
    Ok(own.map(|((_, tool), station)| (tool, station.present.known_life_used())).collect())
}

/// Every program in `folder`. A file that is none, or is broken, is passed over, so a call to it counts as unseen.
pub(crate) fn read_subprograms(folder: &Path) -> Result<Arc<[Document]>, Error> {
    let entries = fs::read_dir(folder).map_err(|error| {
        let message = format!("cannot read the folder of subprograms {}: {error}", folder.display());
        Error::configuration(message, "Check the path and its permissions.")
    })?;
    let mut paths: Vec<PathBuf> =
        entries.filter_map(|entry| Some(entry.ok()?.path())).filter(|path| is_program(path)).collect();
    paths.sort();
    Ok(paths.iter().filter_map(|path| Document::parse(&path.display().to_string(), read(path).ok()?).ok()).collect())
}
