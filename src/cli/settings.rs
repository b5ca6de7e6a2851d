//! The flags that say how a program is to be read and rewritten.

use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, ValueEnum};

use super::values::{one_of, percent};
use crate::config::job_file::read_catalogue;
use crate::config::{Job, library, profile};
use crate::diagnostic::Error;
use crate::dnc::shop_file::ShopFiles;
use crate::dnc::{Flags, Inputs, Recorder, Used, read_subprograms};
use crate::pipeline::Choices;
use crate::rewrite::Annotate;
use crate::solve::{Aim, Objective, Spend};

pub(super) const SPENDS: &[(&str, Spend)] = &[("speed", Spend::Speed), ("feed", Spend::Feed), ("split", Spend::Split)];
pub(super) const ANNOTATIONS: &[(&str, Annotate)] =
    &[("full", Annotate::Full), ("header", Annotate::Header), ("mark", Annotate::Mark)];

#[derive(Args, Clone)]
#[command(next_help_heading = "Machine and job")]
pub(super) struct ShopArgs {
    /// A built-in profile, such as generic-lathe, or a profile file; the default comes from the job or the shop file
    #[arg(short, long, value_name = "NAME|FILE")]
    pub machine: Option<String>,
    /// The profile to use if the job and the shop file name no machine
    #[arg(long, value_name = "NAME|FILE")]
    pub default_machine: Option<String>,
    /// Change one key of the profile, as in units=inch or spindle.max_rpm=3000
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// The job file; the default is NAME.job.yaml next to NAME.nc
    #[arg(short, long, value_name = "FILE")]
    pub job: Option<PathBuf>,
    /// Ignore the shop file (edgelife.yaml in the program's folder, or in a folder above it)
    #[arg(long)]
    pub no_shop: bool,
    /// A tool library: Fusion's .tools or .json, FreeCAD's .fctl, or LinuxCNC's tool.tbl
    #[arg(long, value_name = "FILE")]
    pub tools: Option<PathBuf>,
    /// The work material, such as steel-45; from-comments reads it from the program's header
    #[arg(long, value_name = "ID")]
    pub material: Option<String>,
    /// The grade of turning tools and cutters that have none of their own, such as coated-carbide
    #[arg(long, value_name = "ID")]
    pub grade: Option<String>,
    /// The grade of drills and reamers that have no grade of their own, such as hss
    #[arg(long, value_name = "ID")]
    pub drill_grade: Option<String>,
    /// A file of your own materials, grades and laws
    #[arg(long, value_name = "FILE")]
    pub catalogue: Option<PathBuf>,
    /// The highest rpm that the chuck or other workholding allows
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub max_rpm: Option<f64>,
    /// A folder of subprograms; edgelife reads them, and never changes them
    #[arg(long, value_name = "DIR")]
    pub subprograms: Option<PathBuf>,
}

#[derive(Args, Clone)]
pub(super) struct Settings {
    #[command(flatten)]
    pub shop: ShopArgs,
    /// The goal of the rewrite
    #[arg(long, value_enum, default_value = "life", help_heading = "Objective")]
    pub objective: ObjectiveName,
    /// For kt: the new tool's life divided by the old tool's life, such as 2
    #[arg(long, value_name = "R", allow_negative_numbers = true, help_heading = "Objective")]
    pub life_ratio: Option<f64>,
    /// For kt: use the longer life for more speed, more feed, or both (split) [default: speed]
    #[arg(long, value_parser = one_of(SPENDS), help_heading = "Objective")]
    pub spend: Option<Spend>,
    /// The number of parts in the batch; with --objective parts, each edge must last this many
    #[arg(long, value_name = "N", help_heading = "Objective")]
    pub parts: Option<u32>,
    /// Use the life that this percent of edges reach, in place of the mean life
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = "Objective")]
    pub reliability: Option<f64>,
    /// How much longer the cycle may get; with 0, some cuts may get slower and others faster
    #[arg(long, value_name = "PERCENT", value_parser = percent, allow_hyphen_values = true, help_heading = "Objective")]
    pub max_cycle_change: Option<f64>,
    /// Start from the wear that this ledger has recorded for the machine's edges
    #[arg(long, value_name = "FILE", help_heading = "Objective")]
    pub ledger: Option<PathBuf>,
    /// Follow the life estimate even where it is uncertain: life, minutes and time may then raise a speed, or lower it further
    #[arg(long, help_heading = "Objective")]
    pub trust_law: bool,
    /// Give each block its own feed: higher in air and in light cuts, lower where a limit is exceeded; needs the job's stock
    #[arg(long, help_heading = "Objective")]
    pub adapt_feed: bool,
    /// With --objective time or --adapt-feed: split long straight moves, so that the part in air runs faster
    #[arg(long, help_heading = "Objective")]
    pub split_moves: bool,
    /// Let roughing feeds rise by this percent, even with no max_feed; not for grooving, boring or hole tools
    #[arg(long, value_name = "PERCENT", value_parser = percent, allow_hyphen_values = true, help_heading = "Objective")]
    pub feed_rise: Option<f64>,
    /// Which comments to add to the new program; only full lets you restore the original
    #[arg(long, value_parser = one_of(ANNOTATIONS), default_value = "full", help_heading = "Output")]
    pub annotate: Annotate,
    /// Exit with code 3 if the result exceeds a limit or misses a goal
    #[arg(long, help_heading = "Output")]
    pub strict: bool,
    /// Print no report
    #[arg(short, long, help_heading = "Output")]
    pub quiet: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum ObjectiveName {
    /// The most parts per edge
    Life,
    /// The most minutes of cutting per edge
    Minutes,
    /// Use the longer life of a better tool for more speed or feed; needs --life-ratio
    Kt,
    /// The shortest cycle in which every edge lasts the batch; needs --parts
    Parts,
    /// The lowest cost per part; needs `costs` in the job
    Cost,
    /// The most parts per hour, including the time for edge changes
    Throughput,
    /// The shortest cycle in which no tool wears more than in the original
    Time,
}

impl ShopArgs {
    /// An empty name, as from a variable that is not set, names none.
    pub fn machine(&self) -> Option<&String> {
        self.machine.as_ref().filter(|name| !name.is_empty())
    }

    pub fn load(&self) -> Result<Inputs, Error> {
        let disk = Recorder::default();
        let read_machine = |name: &String| profile::read(&disk, name, &self.set).map(|machine| (name.clone(), machine));
        let (material, grade, drill_grade) = (self.material.clone(), self.grade.clone(), self.drill_grade.clone());
        Ok(Inputs {
            choices: Choices::default(),
            machine: self.machine().map(read_machine).transpose()?,
            default_machine: self.default_machine.as_ref().map(read_machine).transpose()?,
            settings: self.set.clone(),
            subprograms: self.subprograms.as_deref().map(read_subprograms).transpose()?.unwrap_or_default(),
            catalogue: self.catalogue.as_deref().map(|path| read_catalogue(&disk, path)).transpose()?,
            job: self.job.clone(),
            own_job_counts: false,
            unsaved_job: None,
            companions: Default::default(),
            shop_files: (!self.no_shop).then(ShopFiles::default),
            flags: Flags {
                library: self.tools.as_deref().map(|path| library::read(&disk, path).map(Arc::new)).transpose()?,
                material,
                grade,
                drill_grade,
                max_rpm: self.max_rpm,
                ..Flags::default()
            },
            used: disk.into_used(),
        })
    }
}

impl Settings {
    pub fn load(&self) -> Result<Inputs, Error> {
        let (objective, mut inputs) = (self.objective()?, self.shop.load()?);
        let Self {
            trust_law, adapt_feed, split_moves, max_cycle_change, feed_rise, parts, reliability, strict, ..
        } = *self;
        inputs.choices.aim = Aim { objective, trust_law, adapt_feed, split_moves, max_cycle_change };
        inputs.choices.annotate = Some(self.annotate);
        inputs.flags = Flags { feed_rise, parts, reliability, strict, ledger: self.ledger.clone(), ..inputs.flags };
        inputs.used.extend(self.ledger.iter().map(|path| Used::named(path, "ledger")));
        inputs.used.extend(self.shop.subprograms.iter().map(|path| Used::named(path, "folder of subprograms")));
        // A bad flag is reported once, and not for each program. A job file may name a catalogue that knows the material.
        Flags { material: None, grade: None, drill_grade: None, ..inputs.flags.clone() }.over(Job::default())?;
        Ok(inputs)
    }

    /// The files that the flags name.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let ShopArgs { machine, default_machine, job, tools, catalogue, .. } = &self.shop;
        let profiles =
            [machine, default_machine].into_iter().flatten().map(PathBuf::from).filter(|path| path.is_file());
        profiles.chain([job, tools, catalogue, &self.ledger].into_iter().flatten().cloned())
    }

    fn objective(&self) -> Result<Objective, Error> {
        let Self { life_ratio, spend, .. } = *self;
        Ok(match self.objective {
            ObjectiveName::Kt => Objective::Kt { life_ratio, spend: spend.unwrap_or(Spend::Speed) },
            _ if life_ratio.is_some() || spend.is_some() => {
                let message = "--life-ratio and --spend belong to the objective `kt`";
                return Err(Error::configuration(message, "Add --objective kt, or remove them."));
            }
            ObjectiveName::Parts => Objective::Parts,
            ObjectiveName::Cost => Objective::Cost,
            ObjectiveName::Throughput => Objective::Throughput,
            ObjectiveName::Time => Objective::Time,
            ObjectiveName::Life => Objective::Life,
            ObjectiveName::Minutes => Objective::Minutes,
        })
    }
}
