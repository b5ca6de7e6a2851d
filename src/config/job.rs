//! A job file: what is cut, with what, and how it is held.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use super::codes::Units;
use super::economy::{self, Costs};
use super::machine::Machine;
use super::stock::{self, SetupStock, Shape, Stock};
use super::tool::{FORCES, TEMPERATURES, ToolId, ToolKey, ToolSpec, read_law, read_name};
use super::{FORMAT_VERSION, read_file};
use crate::diagnostic::Error;
use crate::model::correction::Condition;
use crate::model::output::{RELIABILITIES, SCATTERS, Shift};
use crate::model::{Catalogue, Grade, Law, Material, catalogue};
use crate::yaml::{self, Entry};

/// What a program does not say: material, grade, stock, workholding and tools. The default says nothing.
#[derive(Debug, Clone, Default)]
pub struct Job {
    pub(crate) material: Option<Arc<Material>>,
    pub(crate) grade: Option<Arc<Grade>>,
    pub(crate) condition: Condition,
    /// The stock of each setup in order, as far as the job gives it.
    pub(crate) setups: Vec<SetupStock>,
    /// The shipped catalogue with the user's own rows.
    own_catalogue: Option<Arc<Catalogue>>,
    /// What the workholding allows.
    pub(crate) max_rpm: Option<f64>,
    /// A program that ends in M99 is a loop, and has no caller.
    pub(crate) main: bool,
    pub(crate) tools: BTreeMap<ToolKey, ToolSpec>,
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
}

const KEYS: &[&str] = &[
    "version",
    "units",
    "catalogue",
    "material",
    "strength_mpa",
    "hardness_hb",
    "skin",
    "grade",
    "law",
    "stock",
    "setups",
    "max_rpm",
    "max_force",
    "max_temperature",
    "main",
    "costs",
    "shift",
    "parts",
    "reliability",
    "scatter",
    "tools",
];

impl Job {
    /// Reads a job file.
    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::default().with_file(path)
    }

    /// A job that says nothing, and knows the materials and grades of a user's catalogue file.
    pub(crate) fn with_catalogue(path: &Path) -> Result<Self, Error> {
        let extended = Catalogue::extended(&path.display().to_string(), &read_file(path, "catalogue")?)?;
        Ok(Self { own_catalogue: Some(Arc::new(extended)), ..Self::default() })
    }

    /// Reads a job file. A catalogue that this job has beats the one that the file names.
    pub(crate) fn with_file(&self, path: &Path) -> Result<Self, Error> {
        let folder = path.parent().unwrap_or(Path::new(""));
        yaml::read(&path.display().to_string(), &read_file(path, "job file")?, |root| self.read(root, folder))?
    }

    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.own_catalogue.as_deref().unwrap_or_else(|| catalogue())
    }

    /// Reads a job from YAML. `name` is what errors call it. Files that it names are sought in the working folder.
    pub fn parse(name: &str, yaml: &[u8]) -> Result<Self, Error> {
        yaml::read(name, yaml, |root| Self::default().read(root, Path::new("")))?
    }

    /// Sets the work material by its id or an alias, such as `steel-45` or `1045`.
    pub fn set_material(&mut self, name: &str) -> Result<(), Error> {
        let found = self.catalogue().material(name).cloned();
        self.material = Some(found.map_err(|help| Error::configuration(format!("unknown material `{name}`"), help))?);
        Ok(())
    }

    /// Sets the grade of the turning tools and milling cutters that do not state their own.
    pub fn set_grade(&mut self, name: &str) -> Result<(), Error> {
        let found = self.catalogue().grade(name).cloned();
        self.grade = Some(found.map_err(|help| Error::configuration(format!("unknown grade `{name}`"), help))?);
        Ok(())
    }

    /// Sets the rpm that the workholding allows.
    pub fn set_max_rpm(&mut self, rpm: f64) -> Result<(), Error> {
        if !(1.0..=1e6).contains(&rpm) {
            return Err(Error::configuration(
                format!("the max rpm is out of range: {rpm}"),
                "Give a number from 1 to 1000000.",
            ));
        }
        self.max_rpm = Some(rpm);
        Ok(())
    }

    /// The job as `machine` reads it: on a mill, the key 101 is tool 101 and not an offset of station 1.
    pub(crate) fn for_machine(&self, machine: &Machine) -> Result<Self, Error> {
        if !machine.dialect.mill && self.stocks().any(|stock| matches!(stock.shape, Shape::Block(_))) {
            let message = format!("the job's `stock` is a block, but {} is a lathe", machine.name);
            return Err(Error::configuration(
                message,
                "Write, for example, stock: {diameter: 50, length: 120, face_z: 0}.",
            ));
        }
        self.check_laws()?;
        let mut job = self.clone();
        if machine.dialect.mill {
            job.tools =
                job.tools.into_values().map(|tool| (ToolKey { station: tool.number, offset: None }, tool)).collect();
        }
        Ok(job)
    }

    /// Each piece of stock that the job states.
    pub(crate) fn stocks(&self) -> impl Iterator<Item = &Stock> {
        self.setups.iter().filter_map(|setup| if let SetupStock::New(stock) = setup { Some(stock) } else { None })
    }

    /// A law that was fitted in another metal says nothing of this one.
    fn check_laws(&self) -> Result<(), Error> {
        let Some(material) = self.material.as_ref().map(|material| &material.names.id) else { return Ok(()) };
        let mut laws = self.tools.values().filter_map(|tool| tool.law.as_ref()).chain(&self.law);
        match laws.find(|law| !law.material.is_empty() && law.material != *material) {
            Some(law) => Err(Error::configuration(
                format!("the job's `law` was fitted in {}, but its material is {material}", law.material),
                "Name a law for this material, or remove the key.",
            )),
            None => Ok(()),
        }
    }

    /// The share of its life that a station's edge has used before the first part.
    pub(crate) fn worn(&self, tool: ToolKey) -> f64 {
        self.worn.as_ref().and_then(|worn| worn.get(&tool)).copied().unwrap_or(0.0)
    }

    pub(crate) fn key_of(&self, tool: ToolId) -> ToolKey {
        let exact = ToolKey { station: tool.station, offset: Some(tool.offset) };
        if self.tools.contains_key(&exact) { exact } else { ToolKey { offset: None, ..exact } }
    }

    pub(crate) fn tool(&self, tool: ToolId) -> &ToolSpec {
        static UNSTATED: LazyLock<ToolSpec> = LazyLock::new(ToolSpec::default);
        self.tools.get(&self.key_of(tool)).unwrap_or(&UNSTATED)
    }

    fn read(&self, root: Entry<'_>, folder: &Path) -> Result<Self, Error> {
        let fields = root.fields(KEYS);
        let units = fields.iter().find(|(key, _)| *key == "units").and_then(|(_, entry)| entry.choice(Units::NAMES));
        let units = units.unwrap_or(Units::Mm);
        let named = fields.iter().find(|(key, _)| *key == "catalogue").and_then(|(_, entry)| entry.text());
        let mut job = match named.filter(|_| self.own_catalogue.is_none()) {
            Some(name) => Self::with_catalogue(&folder.join(name))?,
            None => self.clone(),
        };
        let (mut first_stock, mut setups) = (None, None);
        for (key, entry) in fields {
            match key {
                "version" => entry.version(FORMAT_VERSION),
                "material" => job.material = read_name(entry, |name| job.catalogue().material(name).cloned()),
                "grade" => job.grade = read_name(entry, |name| job.catalogue().grade(name).cloned()),
                "stock" => first_stock = stock::read(entry, units),
                "setups" => setups = Some(entry),
                "strength_mpa" => job.condition.strength_mpa = entry.number(200.0..=2500.0),
                "hardness_hb" => job.condition.hardness_hb = entry.number(50.0..=700.0),
                "skin" => job.condition.has_skin = entry.flag().unwrap_or_default(),
                "max_rpm" => job.max_rpm = entry.number(1.0..=1e6),
                "main" => job.main = entry.flag().unwrap_or_default(),
                "costs" => job.costs = economy::read_costs(entry),
                "shift" => job.shift = economy::read_shift(entry),
                "parts" => job.parts = entry.whole(economy::PARTS),
                "reliability" => job.reliability = entry.number(RELIABILITIES),
                "scatter" => job.scatter = entry.number(SCATTERS),
                "max_force" => job.max_force = entry.number(FORCES),
                "max_temperature" => job.max_temperature = entry.number(TEMPERATURES),
                "law" => job.law = read_law(entry, folder),
                "tools" => job.read_tools(entry, units, folder),
                _ => {}
            }
        }
        job.setups = stock::read_setups(setups, first_stock, units);
        Ok(job)
    }

    fn read_tools(&mut self, tools: Entry<'_>, units: Units, folder: &Path) {
        for entry in tools.entries() {
            let Some((key, whole)) = ToolKey::parse(entry.key, false).zip(ToolKey::parse(entry.key, true)) else {
                let help = "Use the station, as 6, or station and offset, as \"0606\".";
                entry.reject_key(format!("`{}` is not a tool number", entry.key), help);
                continue;
            };
            let tool = ToolSpec { number: whole.station, ..ToolSpec::read(entry, units, self.catalogue(), folder) };
            if self.tools.insert(key, tool).is_some() {
                entry.reject_key(format!("tool {key} is given twice"), "Merge the two entries.");
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Optimizer;

    #[test]
    fn a_dropped_job_frees_its_catalogue_and_laws() {
        let folder = tempfile::tempdir().unwrap();
        let law = format!(
            "{{version: 1, process: turning, cv: 400, m: 0.2, speeds: [100, 300], centre: [200, 0.2, 2], \
              scatter: 0.2, t90: 2, covariance: {:?}}}",
            [0; 25]
        );
        for (name, text) in [
            ("own.yaml", "grades: {own: {m: 0.3, trust: one-source, source: a maker}}"),
            ("law.yaml", &law),
            ("job.yaml", "{catalogue: own.yaml, grade: own, law: law.yaml, stock: {diameter: 50}}"),
        ] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let job = Job::load(&folder.path().join("job.yaml")).unwrap();
        let catalogue = Arc::downgrade(job.own_catalogue.as_ref().unwrap());
        let grade = Arc::downgrade(job.grade.as_ref().unwrap());
        let law = Arc::downgrade(job.law.as_ref().unwrap());
        let owners = || [catalogue.strong_count(), grade.strong_count(), law.strong_count()];

        let optimizer = Optimizer::new(Machine::load("generic-lathe", &[]).unwrap(), job);
        let program = b"G21 G99\nT0101\nG50 S4000\nG96 S280 M3\nG0 X46. Z2.\nG1 Z-100. F0.25\nM30\n";
        let report = optimizer.budget("shaft.nc", program).unwrap();
        assert!(!owners().contains(&0));
        drop(optimizer);
        assert_eq!(owners(), [0; 3]);
        assert!(report.to_json().contains(r#""basis": "fitted""#));
    }
}
