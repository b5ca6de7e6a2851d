//! Reads a job file, or a CAM file or a shop file, which have the same keys.
//! Each key is declared here, with its description for the schema.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use super::codes::Units;
use super::files::{Files, NoFiles};
use super::insert::Insert;
use super::job::{Costs, FEED_RISES, FROM_COMMENTS, Job, PARTS, RPMS};
use super::kept_word::KeptWord;
use super::layers::ToolList;
use super::library;
use super::machine_choice::MachineChoice;
use super::source::{Source, Sources};
use super::stock_file::{StockReader, read_length};
use super::tool::{Compensation, Substrate, ToolKind, ToolSpec};
use super::tool_key::ToolKey;
use crate::diagnostic::Error;
use crate::model::correction::{Condition, HARDNESSES};
use crate::model::output::{RELIABILITIES, SCATTERS, Shift};
use crate::model::{Catalogue, Diameter, EdgeAngles, FeedPerRev, Law, catalogue};
use crate::yaml::{self, Entry, Fields};

/// The newest format that this release reads. A file with no `version` is version 1.
const FORMAT_VERSION: u32 = 1;
const FORCES: RangeInclusive<f64> = 1.0..=1e7;
const TEMPERATURES: RangeInclusive<f64> = 10.0..=1e4;
/// Rougher than any drawing asks in µm, yet the smoothest that is usual in µin: the two can be told apart here.
const ROUGHEST_IN_INCH_JOB: f64 = 12.5;

/// Keys that are about the file, or whose parts each have a source of their own.
const NOT_FACTS: &[&str] = &["version", "units", "no_point", "machine", "stock", "setups", "tools", "costs"];

pub(crate) struct Reader<'a> {
    pub files: &'a dyn Files,
    /// Where the paths in the file start from.
    pub folder: &'a Path,
    /// It beats the one that the file names.
    pub catalogue: Option<Arc<Catalogue>>,
    /// It counts if the file names none.
    pub shop_catalogue: Option<Arc<Catalogue>>,
    /// Which kind of file it is.
    pub source: Source,
}

pub(crate) fn schema() -> serde_json::Value {
    let reader = Reader::of_job(&NoFiles);
    yaml::schema("edgelife job", "What a program does not say", |root| reader.job(&root.fields()))
}

pub(crate) fn read_catalogue(files: &dyn Files, path: &Path) -> Result<Arc<Catalogue>, Error> {
    Catalogue::extended(&path.display().to_string(), &files.read(path, "catalogue")?).map(Arc::new)
}

impl<'a> Reader<'a> {
    /// For a job whose paths start from the working folder.
    pub fn of_job(files: &'a dyn Files) -> Self {
        Self { files, folder: Path::new(""), catalogue: None, shop_catalogue: None, source: Source::Job }
    }

    pub fn read(&self, name: &str, bytes: &[u8]) -> Result<Job, Error> {
        let mut job = yaml::read(name, bytes, |root| self.job(&root.fields()))?;
        job.files.insert(self.source, name.to_owned());
        Ok(job)
    }

    fn job(&self, keys: &Fields) -> Result<Job, Error> {
        keys.get("version").version(FORMAT_VERSION);
        let stated_units =
            keys.key("units", "Of this file's lengths. In a shop file, also of programs that state none");
        let stated_units = stated_units.choice(Units::NAMES);
        let (units, of_programs) =
            (stated_units.unwrap_or(Units::Mm), stated_units.filter(|_| self.source == Source::Shop));
        let own_catalogue = match keys.key("catalogue", "A file of your own materials, grades and laws").text() {
            Some(name) if self.catalogue.is_none() => Some(read_catalogue(self.files, &self.folder.join(name))?),
            _ => self.catalogue.clone().or(self.shop_catalogue.clone()),
        };
        let data = own_catalogue.as_deref().unwrap_or_else(|| catalogue());
        let material = keys.key("material", "An id or an alias from edgelife list materials, or from-comments");
        let is_from_comments = keys.peek("material").is_some_and(|name| name.eq_ignore_ascii_case(FROM_COMMENTS));
        let (setups, by_offset) =
            StockReader { files: self.files, folder: self.folder, units, source: self.source }.setups(keys);
        let (mut tools, twice_on_lathe) = self.tools(keys.key("tools", "By station or tool number"), units, data);
        for tool in tools.values_mut() {
            tool.has_usual_units = stated_units.is_none() && tool.diameter.is_some();
        }
        let costs_keys = keys.key("costs", "For cost and throughput").fields();
        let mut job = Job {
            machine: MachineChoice::read(keys, self.files, self.folder, of_programs)?,
            material: if is_from_comments { None } else { row(material, |name| data.material(name).cloned()) },
            takes_material_from_comments: is_from_comments,
            condition: Condition {
                strength_mpa: keys.key("strength_mpa", "Of this batch of steel").number(200.0..=2500.0),
                hardness_hb: keys.key("hardness_hb", "Of this batch of steel or iron").number(HARDNESSES),
                has_skin: keys.key("skin", "Whether the work has a forged or cast skin").flag() == Some(true),
            },
            grade: row(keys.key("grade", "Of turning tools and milling cutters"), |name| data.grade(name).cloned()),
            law: self.law(keys),
            drill_grade: row(keys.key("drill_grade", "Of hole tools that state none"), |name| {
                data.grade(name).cloned()
            }),
            setups,
            by_offset,
            library: self.library(keys)?,
            max_rpm: keys.key("max_rpm", "What the workholding allows").number(RPMS),
            feed_rise: keys.key("feed_rise", "The percent by which roughing feeds may rise").number(FEED_RISES),
            max_force: keys.key("max_force", "The greatest cutting force, always in N").number(FORCES),
            max_temperature: keys.key("max_temperature", "The greatest θmax, always in °C").number(TEMPERATURES),
            main: keys.key("main", "A closing M99 is a loop, and there is no caller").flag() == Some(true),
            keep: KeptWord::read_list(keys.key("keep", "F and S words that must not change")),
            costs: costs(&costs_keys),
            shift: shift(&keys.key("shift", "A working shift").fields()),
            parts: keys.key("parts", "The size of the batch").whole(PARTS),
            reliability: keys.key("reliability", "The percent of edges that must reach the life").number(RELIABILITIES),
            scatter: keys.key("scatter", "The coefficient of variation of life").number(SCATTERS),
            tools,
            twice_on_lathe,
            own_catalogue,
            ..Job::default()
        };
        job.sources = self.sources(keys);
        job.sources.extend(self.sources(&costs_keys));
        job.sources.retain(|key, _| !NOT_FACTS.contains(key));
        Ok(job)
    }

    fn sources(&self, keys: &Fields) -> Sources {
        keys.given_keys().into_iter().map(|key| (key, self.source)).collect()
    }

    fn library(&self, keys: &Fields) -> Result<Option<Arc<ToolList>>, Error> {
        let entry = keys.key("tool_library", "Fusion's .tools or .json, FreeCAD's .fctl, or LinuxCNC's tool.tbl");
        let Some(path) = entry.text().map(|name| self.folder.join(name)) else { return Ok(None) };
        if self.files.lacks(&path) {
            let help = "Check the path, which starts from this file's folder.";
            entry.reject(format!("there is no tool library {}", path.display()), help);
            return Ok(None);
        }
        Ok(Some(Arc::new(library::read(self.files, &path)?)))
    }

    /// By their keys as a lathe reads them. If two are one tool to a lathe, as 1 and 100 are, they are by their keys on
    /// a mill, and that tool is given too.
    fn tools(&self, map: Entry, units: Units, data: &Catalogue) -> (BTreeMap<ToolKey, ToolSpec>, Option<ToolKey>) {
        let (mut on_lathe, mut on_mill, mut twice_on_lathe) = (BTreeMap::new(), BTreeMap::new(), None);
        for entry in map.entries() {
            let tool = self.tool(&entry.about("One tool").fields(), units, data);
            let Some((key, mill_key)) = ToolKey::parse(entry.key, false).zip(ToolKey::parse(entry.key, true)) else {
                let help = "Use the station, as 6, or station and offset, as \"0606\".";
                entry.reject_key(format!("`{}` is not a tool number", entry.key), help);
                continue;
            };
            let tool = ToolSpec { number: mill_key.station, ..tool };
            let is_new_to_mill = on_mill.insert(mill_key, tool.clone()).is_none();
            match on_lathe.insert(key, tool) {
                Some(_) if is_new_to_mill => twice_on_lathe = Some(key),
                Some(_) => entry.reject_key(format!("tool {key} is given twice"), "Merge the two entries."),
                None => {}
            }
        }
        (if twice_on_lathe.is_some() { on_mill } else { on_lathe }, twice_on_lathe)
    }

    fn tool(&self, keys: &Fields, units: Units, data: &Catalogue) -> ToolSpec {
        let length = |key, about, most_mm: f64| read_length(keys.key(key, about), units, 0.001..=most_mm);
        let find_grade = |name: &str| data.grade(name).cloned();
        let insert = insert(keys.key("insert", "An ISO or ANSI code, such as CNMG120408 or CNMG432"));
        let mut tool = ToolSpec {
            name: keys.key("name", "What reports call it").string(),
            kind: keys.key("kind", "What it does").choice(ToolKind::NAMES),
            grade: row(keys.key("grade", "Its own grade; a drill or a reamer needs one"), find_grade),
            substrate: keys.key("substrate", "What it is made of, if its grade is not known").choice(Substrate::NAMES),
            edge_length: insert.map(|insert| insert.edge_length),
            locked: keys.key("locked", "Never change its words").flag() == Some(true),
            roughing: keys.key("roughing", "The surfaces that it leaves do not matter").flag() == Some(true),
            nose_radius: length("nose_radius", "Of the insert", 25.4).or(insert.and_then(|insert| insert.nose_radius)),
            ra_um: roughness(keys.key("ra", "The roughness allowed, always in µm"), units),
            max_feed: length("max_feed", "The greatest feed per revolution", 10.16).map(FeedPerRev),
            max_rpm: keys.key("max_rpm", "The rpm that the tool allows").number(RPMS),
            depth: length("depth", "Of cut, where the stock does not show it", 254.0),
            width: length("width", "Of cut, or of a groove blade", 508.0),
            diameter: length("diameter", "Of a drill or a cutter", 1016.0).map(Diameter),
            flutes: keys.key("flutes", "Its teeth").whole(1..=200),
            angles: angles(keys.key("angles", "In degrees; they set the speed of the longest life")),
            life_ratio: keys.key("life_ratio", "For kt: its life over the old tool's").number(0.001..=1000.0),
            parts_per_edge: keys.key("parts_per_edge", "Counted with the original program").number(0.01..=1e7),
            lead_angle: keys
                .key("lead_angle", "In degrees, from the direction of feed; 90 is a square shoulder")
                .number(10.0..=120.0),
            interrupted: keys.key("interrupted", "Whether its cut is interrupted").flag() == Some(true),
            corner_radius: read_length(keys.key("corner_radius", "Of a bull-nose cutter"), units, 0.0..=508.0),
            point_angle: keys.key("point_angle", "Of a drill, in degrees").number(30.0..=180.0),
            max_chip: length("max_chip", "The thickest chip that it may take", 2.54),
            flute_length: length("flute_length", "The depth that a cutter can take", 1016.0),
            stick_out: length("stick_out", "From the holder to the tip", 2032.0),
            max_deflection: length("max_deflection", "How far its tip may bend; it needs stick_out", 5.08),
            compensation: keys.key("compensation", "What its G41 offset holds").choice(Compensation::NAMES),
            law: self.law(keys),
            edge_cost: keys.key("edge_cost", "In place of costs.edge").number(0.0..=1e9),
            change_min: keys.key("change_min", "In place of costs.change_min").number(0.0..=1e4),
            regrinds: keys.key("regrinds", "How often it can be reground").whole(0..=1000).unwrap_or(0),
            tolerance: length("tolerance", "The drift of diameter between offset corrections", 10.16),
            max_force: keys.key("max_force", "In place of the job's").number(FORCES),
            max_temperature: keys.key("max_temperature", "In place of the job's").number(TEMPERATURES),
            ..ToolSpec::default()
        };
        tool.sources = self.sources(keys);
        if tool.nose_radius.is_some() {
            tool.sources.insert("nose_radius", self.source);
        }
        tool
    }

    fn law(&self, keys: &Fields) -> Option<Arc<Law>> {
        let entry = keys.key("law", "A file from edgelife fit");
        let path = self.folder.join(entry.text()?);
        let name = path.display().to_string();
        let law = self.files.read(&path, "law").and_then(|bytes| Law::from_file(&name, &bytes));
        let help = "Name a file that `edgelife fit LOG.csv -o FILE` wrote. The path starts from the job's folder.";
        law.map(Arc::new).map_err(|error| entry.reject(format!("{name} cannot be used as a law: {error}"), help)).ok()
    }
}

/// A material or a grade. `find` fails with the help to show.
fn row<T>(entry: Entry, find: impl Fn(&str) -> Result<T, String>) -> Option<T> {
    let name = entry.text()?;
    find(name).map_err(|help| entry.reject(format!("unknown {} `{name}`", entry.key), help)).ok()
}

fn insert(entry: Entry) -> Option<Insert> {
    let code = entry.text()?;
    let found = Insert::parse(code);
    if found.is_none() {
        let help = "Write a turning insert's ISO or ANSI code, such as CNMG120408 or CNMG432. For any other, give `nose_radius`.";
        entry.reject(format!("`{code}` is not an insert code that edgelife knows"), help);
    }
    found
}

fn roughness(entry: Entry, units: Units) -> Option<f64> {
    let ra = entry.number(0.01..=1000.0)?;
    if ra > if units == Units::Inch { ROUGHEST_IN_INCH_JOB } else { 100.0 } {
        let help = format!("`ra` is in µm in every job file. For {ra} µin write {:.1}.", ra * 0.0254);
        entry.reject(format!("`ra: {ra}` looks like microinches"), help);
    }
    Some(ra)
}

fn angles(map: Entry) -> Option<EdgeAngles> {
    let keys = map.fields();
    let angle = |key, about, most: f64| {
        let entry = keys.key(key, about);
        if !entry.is_given() {
            map.reject(format!("`angles` has no `{key}`"), "Write, in degrees, {lead: 95, trail: 5, clearance: 6}.");
        }
        entry.number(1.0..=most)
    };
    let lead = angle("lead", "The main plan angle", 110.0);
    let trail = angle("trail", "The minor plan angle", 60.0);
    let clearance = angle("clearance", "The clearance angle", 30.0);
    Some(EdgeAngles { lead: lead?, trail: trail?, clearance: clearance? })
}

fn costs(keys: &Fields) -> Costs {
    Costs {
        machine_per_hour: keys.key("machine_per_hour", "In any currency").number(0.001..=1e9),
        edge: keys.key("edge", "What an edge costs").number(0.0..=1e9),
        change_min: keys.key("change_min", "Minutes to change an edge").number(0.0..=1e4),
    }
}

fn shift(keys: &Fields) -> Option<Shift> {
    let minutes = keys.need("minutes").about("Its length").number(1.0..=1e5);
    let handling_min = keys.key("handling_min", "Minutes between cycles").number(0.0..=1e4).unwrap_or(0.0);
    let quota = keys.key("quota", "The parts that it must make").number(0.01..=1e7);
    let max_tools = keys.key("max_tools", "The tools that it may use up").number(0.001..=1e7);
    Some(Shift { minutes: minutes?, handling_min, quota, max_tools })
}
