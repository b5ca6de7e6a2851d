//! A job: what is cut, with what, and how it is held.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use super::kept_word::KeptWord;
use super::layers::ToolList;
use super::machine::Machine;
use super::machine_choice::MachineChoice;
use super::source::{Source, Sources};
use super::stock::{Form, SetupStock, Shape, StatedStock, Stock, StockSize, WorkOffset};
use super::tool::ToolSpec;
use super::tool_key::{ToolId, ToolKey};
use crate::diagnostic::Error;
use crate::model::correction::Condition;
use crate::model::output::{RELIABILITIES, Shift, USUAL_SCATTER, reliable_share};
use crate::model::{Catalogue, Grade, Law, Material, catalogue};

/// In place of a material's name.
pub(super) const FROM_COMMENTS: &str = "from-comments";
pub(super) const RPMS: RangeInclusive<f64> = 1.0..=1e6;
pub(super) const PARTS: RangeInclusive<u32> = 1..=100_000_000;
pub(super) const FEED_RISES: RangeInclusive<f64> = 0.0..=100.0;

/// What a program does not say: material, grade, stock, workholding and tools. The default says nothing.
#[derive(Debug, Clone, Default)]
pub struct Job {
    pub(crate) material: Option<Arc<Material>>,
    /// The material is the one that the program's header names, and there is none until that has been read.
    pub(crate) takes_material_from_comments: bool,
    /// The material is only the shop's usual one, and the header may name another.
    pub(crate) is_material_in_doubt: bool,
    pub(crate) grade: Option<Arc<Grade>>,
    pub(crate) drill_grade: Option<Arc<Grade>>,
    pub(crate) condition: Condition,
    /// The stock of each setup in order, as far as the job gives it.
    pub(crate) setups: Vec<SetupStock>,
    /// The stock of the setups that are known by their work offset, best source first.
    pub(crate) by_offset: Vec<(WorkOffset, Stock)>,
    /// What the program says of its stock, once it has been read: with an origin, and without.
    pub(crate) stated: Vec<StatedStock>,
    pub(crate) stated_sizes: Vec<(usize, StockSize)>,
    /// The shipped catalogue with the user's own rows.
    pub(crate) own_catalogue: Option<Arc<Catalogue>>,
    /// What the workholding allows.
    pub(crate) max_rpm: Option<f64>,
    /// How far roughing feeds may rise, in percent.
    pub(crate) feed_rise: Option<f64>,
    /// A program that ends in M99 is a loop, and has no caller.
    pub(crate) main: bool,
    pub(crate) keep: Vec<KeptWord>,
    pub(crate) tools: BTreeMap<ToolKey, ToolSpec>,
    /// A station that two keys under `tools` would both name on a lathe.
    pub(super) twice_on_lathe: Option<ToolKey>,
    /// The tools of a CAM file and a shop file.
    pub(super) lists: Vec<Arc<ToolList>>,
    pub(crate) library: Option<Arc<ToolList>>,
    pub(crate) costs: Costs,
    pub(crate) shift: Option<Shift>,
    pub(crate) parts: Option<u32>,
    /// In percent.
    pub(crate) reliability: Option<f64>,
    pub(super) scatter: Option<f64>,
    /// In newtons and °C, for the tools that state none of their own.
    pub(crate) max_force: Option<f64>,
    pub(crate) max_temperature: Option<f64>,
    pub(crate) law: Option<Arc<Law>>,
    /// From a ledger: the share of its life that the edge now in each station has used.
    pub(crate) worn: Option<BTreeMap<ToolKey, f64>>,
    pub(crate) machine: MachineChoice,
    /// The name of the shop file's machine, if the program is read for another.
    pub(crate) other_machine: Option<String>,
    /// Why a file that looks like the program's job has no effect.
    pub(crate) ignored_jobs: Vec<String>,
    /// Of each key that is given, but for stock and tools, which have their own.
    pub(crate) sources: Sources,
    /// The names of the files that the facts come from.
    pub(crate) files: BTreeMap<Source, String>,
}

/// In any one currency.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Costs {
    pub machine_per_hour: Option<f64>,
    pub edge: Option<f64>,
    pub change_min: Option<f64>,
}

fn within<T: PartialOrd + Display>(what: &str, value: T, range: RangeInclusive<T>, help: &str) -> Result<T, Error> {
    if range.contains(&value) {
        Ok(value)
    } else {
        Err(Error::configuration(format!("{what} is out of range: {value}"), help))
    }
}

fn check_fit(stock: &Stock, machine: &Machine) -> Result<(), Error> {
    let what = match (&stock.form, machine.dialect.mill) {
        (Form::Casting { .. }, true) => "a casting's `allowance`",
        (Form::Mesh(_), false) => "an STL",
        (Form::Plain(Shape::Block(_)), false) => "a block",
        (Form::Plain(Shape::Bar(bar)), false) if bar.centre != [0.0; 2] => "a bar that stands on a table",
        _ => return Ok(()),
    };
    let (trade, help) = if machine.dialect.mill {
        ("mill", "Give a model of it, as stock: {stl: casting.stl, units: mm}, or the block around it.")
    } else {
        ("lathe", "Write, for example, stock: {diameter: 50, length: 120, face_z: 0}, or {allowance: 3} for a casting.")
    };
    let message = format!("{}'s `stock` is {what}, but {} is a {trade}", stock.source.phrase(), machine.name);
    Err(Error::configuration(message, help))
}

impl Job {
    pub(crate) fn with_catalogue(own_catalogue: Option<Arc<Catalogue>>) -> Self {
        Self { own_catalogue, ..Self::default() }
    }

    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.own_catalogue.as_deref().unwrap_or_else(|| catalogue())
    }

    /// Sets the work material by its id or an alias, such as `steel-45` or `1045`.
    /// `from-comments` is the material that each program's header names.
    pub fn set_material(&mut self, name: &str) -> Result<(), Error> {
        let unknown = |help| Error::configuration(format!("unknown material `{name}`"), help);
        let is_from_comments = name.trim().eq_ignore_ascii_case(FROM_COMMENTS);
        self.material =
            if is_from_comments { None } else { Some(self.catalogue().material(name).map_err(unknown)?.clone()) };
        self.takes_material_from_comments = is_from_comments;
        self.sources.insert("material", Source::Flag);
        Ok(())
    }

    fn find_grade(&self, name: &str) -> Result<Arc<Grade>, Error> {
        self.catalogue()
            .grade(name)
            .cloned()
            .map_err(|help| Error::configuration(format!("unknown grade `{name}`"), help))
    }

    pub(crate) fn set_drill_grade(&mut self, name: &str) -> Result<(), Error> {
        self.drill_grade = Some(self.find_grade(name)?);
        self.sources.insert("drill_grade", Source::Flag);
        Ok(())
    }

    /// Sets the grade of the turning tools and milling cutters that do not state their own.
    pub fn set_grade(&mut self, name: &str) -> Result<(), Error> {
        self.grade = Some(self.find_grade(name)?);
        self.sources.insert("grade", Source::Flag);
        Ok(())
    }

    /// Sets the rpm that the workholding allows.
    pub fn set_max_rpm(&mut self, rpm: f64) -> Result<(), Error> {
        self.max_rpm = Some(within("the max rpm", rpm, RPMS, "Give a number from 1 to 1000000.")?);
        self.sources.insert("max_rpm", Source::Flag);
        Ok(())
    }

    /// Lets the roughing feeds of turning tools and milling cutters rise by `percent`, with no `max_feed` for each.
    pub fn set_feed_rise(&mut self, percent: f64) -> Result<(), Error> {
        let help = "It is in percent of the original feed: give a number from 0 to 100.";
        self.feed_rise = Some(within("the feed rise", percent, FEED_RISES, help)?);
        self.sources.insert("feed_rise", Source::Flag);
        Ok(())
    }

    /// The most that `feed_rise` allows for a new feed per revolution over the old.
    pub(crate) fn most_feed_ratio(&self) -> f64 {
        1.0 + self.feed_rise.unwrap_or(0.0) / 100.0
    }

    /// Sets the size of the batch. [`Objective::Parts`](crate::Objective::Parts) makes every edge last it.
    pub fn set_parts(&mut self, parts: u32) -> Result<(), Error> {
        self.parts = Some(within("the number of parts", parts, PARTS, "Give a number from 1 to 100000000.")?);
        self.sources.insert("parts", Source::Flag);
        Ok(())
    }

    /// Counts on the life that `percent` of edges reach, in place of the mean life.
    pub fn set_reliability(&mut self, percent: f64) -> Result<(), Error> {
        let help = "It is in percent: give a number from 50 to 99.5.";
        self.reliability = Some(within("the reliability", percent, RELIABILITIES, help)?);
        self.sources.insert("reliability", Source::Flag);
        Ok(())
    }

    /// The job as `machine` reads it: on a mill, the key 101 is tool 101 and not an offset of station 1.
    pub(crate) fn for_machine(&self, machine: &Machine) -> Result<Self, Error> {
        self.stocks().try_for_each(|stock| check_fit(stock, machine))?;
        if let Some(key) = self.twice_on_lathe.filter(|_| !machine.dialect.mill) {
            return Err(Error::configuration(
                format!("tool {key} is given twice under `tools`"),
                "Merge the two entries.",
            ));
        }
        let mut job = self.clone();
        if machine.dialect.mill {
            job.tools = job.tools.into_values().map(|tool| (tool.key_on_mill(), tool)).collect();
            job.lists = job.lists.iter().map(|list| Arc::new(list.for_mill())).collect();
        }
        Ok(job)
    }

    /// The first that the program gives with no origin.
    pub(crate) fn stated_size(&self) -> Option<StockSize> {
        self.stated_sizes.first().map(|(_, size)| *size)
    }

    /// Each piece of stock that any source states, with its place.
    pub(crate) fn stocks(&self) -> impl Iterator<Item = &Stock> {
        let by_offset = self.by_offset.iter().map(|(_, stock)| stock);
        let stated = self.stated.iter().map(|stated| &stated.stock);
        self.setups.iter().filter_map(SetupStock::stock).chain(by_offset).chain(stated)
    }

    /// A law that was fitted in another metal says nothing of this one. A shop file's is passed over, and a job's is a fault.
    pub(crate) fn check_laws(&mut self) -> Result<(), Error> {
        let Some(material) = &self.material else { return Ok(()) };
        let of_tools = self.tools.values_mut().map(|tool| (&mut tool.law, &mut tool.sources));
        for (place, sources) in of_tools.chain([(&mut self.law, &mut self.sources)]) {
            let Some(law) = place else { continue };
            if law.material.is_empty() || material.lineage().any(|id| id == law.material) {
                continue;
            }
            if sources.remove("law") != Some(Source::Shop) {
                let (fitted, own) = (&law.material, &material.names.id);
                let message = format!("the job's `law` was fitted in {fitted}, but its material is {own}");
                return Err(Error::configuration(message, "Name a law for this material, or remove the key."));
            }
            *place = None;
        }
        Ok(())
    }

    /// Whether the material was to come from the header, which does not name exactly one.
    pub(crate) fn lacks_named_material(&self) -> bool {
        self.takes_material_from_comments && self.material.is_none()
    }

    /// Whether its `hardness_hb` is most likely a Rockwell number.
    pub(crate) fn is_hardness_in_doubt(&self) -> bool {
        self.material.as_ref().is_some_and(|material| self.condition.may_be_rockwell(material))
    }

    /// The share of its life that a station's edge has used before the first part.
    pub(crate) fn worn(&self, tool: ToolKey) -> f64 {
        self.worn.as_ref().and_then(|worn| worn.get(&tool)).copied().unwrap_or(0.0)
    }

    pub(crate) fn key_of(&self, tool: ToolId) -> ToolKey {
        let exact = ToolKey { station: tool.station, offset: Some(tool.offset) };
        if self.tools.contains_key(&exact) {
            exact
        } else if tool.is_group {
            ToolKey::of_group(tool.station)
        } else {
            ToolKey::of_station(tool.station)
        }
    }

    /// As `key_of`, but a group that the job does not name may be a second offset of the station of its number.
    pub(crate) fn cautious_key_of(&self, tool: ToolId) -> ToolKey {
        if tool.is_group && !self.tool(tool).is_written_down() {
            ToolKey::of_station(tool.station)
        } else {
            self.key_of(tool)
        }
    }

    pub(crate) fn tool(&self, tool: ToolId) -> &ToolSpec {
        static UNSTATED: LazyLock<ToolSpec> = LazyLock::new(ToolSpec::default);
        self.tools.get(&self.key_of(tool)).unwrap_or(&UNSTATED)
    }

    pub(crate) fn scatter(&self) -> f64 {
        self.scatter.unwrap_or(USUAL_SCATTER)
    }

    /// The share of an edge's mean life that is counted on.
    pub(crate) fn usable_life(&self) -> f64 {
        self.reliability.map_or(1.0, |percent| reliable_share(percent, self.scatter()))
    }

    pub(crate) fn edge_cost(&self, tool: &ToolSpec) -> Option<f64> {
        tool.edge_cost.or(self.costs.edge)
    }

    pub(crate) fn change_min(&self, tool: &ToolSpec) -> Option<f64> {
        tool.change_min.or(self.costs.change_min)
    }

    pub(crate) fn machine_per_min(&self) -> Option<f64> {
        Some(self.costs.machine_per_hour? / 60.0)
    }

    /// What using up an edge costs, in minutes of the machine.
    pub(crate) fn edge_price_min(&self, tool: &ToolSpec) -> Option<f64> {
        Some(self.change_min(tool)? + self.edge_cost(tool)? / self.machine_per_min()?)
    }
}
