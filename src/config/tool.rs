//! What a job file says of one tool, and how a T word finds it.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::codes::Units;
use super::read_file;
use crate::model::{Catalogue, Diameter, EdgeAngles, FeedPerRev, Grade, Law, feed_for_roughness};
use crate::yaml::{Entry, named};

named! {
    ToolKind {
        Turn = "turn",
        Bore = "bore",
        Groove = "groove",
        Part = "part",
        Thread = "thread",
        Drill = "drill",
        Tap = "tap",
        Ream = "ream",
        EndMill = "end-mill",
        FaceMill = "face-mill",
        BallMill = "ball-mill",
        /// Any cutter that can undercut.
        SlotMill = "slot-mill",
        Probe = "probe",
        Other = "other",
    }
}

impl ToolKind {
    pub fn is_cutter(self) -> bool {
        matches!(self, Self::EndMill | Self::FaceMill | Self::BallMill | Self::SlotMill)
    }

    pub fn is_blade(self) -> bool {
        matches!(self, Self::Groove | Self::Part)
    }
}

named! {
    /// What the offset of a G41 or G42 holds.
    Compensation { Radius = "radius", Wear = "wear", }
}

/// A T word; a mill's has no offset. Station 0 is whatever is in place before the first one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub(crate) struct ToolId {
    pub station: u32,
    pub offset: u32,
}

impl ToolId {
    /// `T4` and `T04` name a station; `T404` and `T0404` add two digits of offset, `T04004` three.
    pub fn from_digits(number: u32, digits: usize) -> Self {
        let offsets = match digits {
            0..=2 => 1,
            3..=4 => 100,
            _ => 1000,
        };
        Self { station: number / offsets, offset: number % offsets }
    }
}

/// A tool as the job and the budget name it: a station, or one offset of a station that holds two tools.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ToolKey {
    pub station: u32,
    pub offset: Option<u32>,
}

impl ToolKey {
    pub fn parse(text: &str, is_mill: bool) -> Option<Self> {
        let digits = text.trim().trim_start_matches(['T', 't']);
        let id = ToolId::from_digits(digits.parse().ok()?, if is_mill { 0 } else { digits.len() });
        Some(Self { station: id.station, offset: (id.offset != 0).then_some(id.offset) })
    }
}

impl fmt::Display for ToolKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset {
            Some(offset) => write!(f, "T{:02}{offset:02}", self.station),
            None => write!(f, "T{}", self.station),
        }
    }
}

/// Lengths are in mm, whatever the file's units.
#[derive(Debug, Clone, Default)]
pub(crate) struct ToolSpec {
    /// Its key in the job, as a mill would read it.
    pub(super) number: u32,
    pub name: Option<String>,
    pub kind: Option<ToolKind>,
    pub grade: Option<Arc<Grade>>,
    pub locked: bool,
    pub nose_radius: Option<f64>,
    pub ra_um: Option<f64>,
    pub max_feed: Option<FeedPerRev>,
    pub max_rpm: Option<f64>,
    pub depth: Option<f64>,
    pub width: Option<f64>,
    pub diameter: Option<Diameter>,
    pub flutes: Option<u32>,
    pub angles: Option<EdgeAngles>,
    pub life_ratio: Option<f64>,
    pub parts_per_edge: Option<f64>,
    /// What its law's lives are multiplied by to give `parts_per_edge`. It is found from the program.
    pub life_factor: Option<f64>,
    pub law: Option<Arc<Law>>,
    pub edge_cost: Option<f64>,
    pub change_min: Option<f64>,
    pub regrinds: u32,
    /// How far the diameter may drift before the offset is corrected.
    pub tolerance: Option<f64>,
    pub max_force: Option<f64>,
    pub max_temperature: Option<f64>,
    pub lead_angle: Option<f64>,
    pub interrupted: bool,
    pub corner_radius: Option<f64>,
    pub point_angle: Option<f64>,
    /// The thickest chip that a cutter may take.
    pub max_chip: Option<f64>,
    pub compensation: Option<Compensation>,
    /// What the program's comments say, where the job is silent.
    pub comments: FromComments,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct FromComments {
    pub kind: Option<ToolKind>,
    /// A chamfer, thread or slot cutter, whose shape a height map cannot hold.
    pub is_formed: bool,
    pub is_hss: bool,
    /// A comment calls it a parting tool.
    pub parts_off: bool,
    /// A comment gives it another size or shape than the job does, or speaks of an undercut among its moves.
    pub doubts_shape: bool,
    /// The keys that they have filled in.
    pub keys: Vec<&'static str>,
}

const KEYS: &[&str] = &[
    "name",
    "kind",
    "grade",
    "locked",
    "nose_radius",
    "ra",
    "max_feed",
    "max_rpm",
    "depth",
    "width",
    "diameter",
    "flutes",
    "angles",
    "life_ratio",
    "parts_per_edge",
    "lead_angle",
    "interrupted",
    "corner_radius",
    "point_angle",
    "max_chip",
    "compensation",
    "law",
    "edge_cost",
    "change_min",
    "regrinds",
    "tolerance",
    "max_force",
    "max_temperature",
];
pub(super) const FORCES: std::ops::RangeInclusive<f64> = 1.0..=1e7;
pub(super) const TEMPERATURES: std::ops::RangeInclusive<f64> = 10.0..=1e4;

/// Rougher than any drawing asks in µm, yet the smoothest that is usual in µin: the two can be told apart here.
const ROUGHEST_IN_INCH_JOB: f64 = 12.5;

impl ToolSpec {
    pub(super) fn read(map: Entry<'_>, units: Units, catalogue: &Catalogue, folder: &Path) -> Self {
        let mut tool = Self::default();
        for (key, entry) in map.fields(KEYS) {
            let length = |most_mm: f64| read_length(entry, units, 0.001..=most_mm);
            match key {
                "name" => tool.name = entry.text().map(str::to_owned),
                "kind" => tool.kind = entry.choice(ToolKind::NAMES),
                "grade" => tool.grade = read_name(entry, |name| catalogue.grade(name).cloned()),
                "locked" => tool.locked = entry.flag().unwrap_or_default(),
                "nose_radius" => tool.nose_radius = length(25.4),
                "ra" => tool.ra_um = read_roughness(entry, units),
                "max_feed" => tool.max_feed = length(10.16).map(FeedPerRev),
                "max_rpm" => tool.max_rpm = entry.number(1.0..=1e6),
                "depth" => tool.depth = length(254.0),
                "width" => tool.width = length(508.0),
                "diameter" => tool.diameter = length(1016.0).map(Diameter),
                "flutes" => tool.flutes = entry.whole(1..=200),
                "angles" => tool.angles = read_angles(entry),
                "lead_angle" => tool.lead_angle = entry.number(10.0..=120.0),
                "interrupted" => tool.interrupted = entry.flag().unwrap_or_default(),
                "corner_radius" => tool.corner_radius = read_length(entry, units, 0.0..=508.0),
                "point_angle" => tool.point_angle = entry.number(30.0..=180.0),
                "max_chip" => tool.max_chip = length(2.54),
                "compensation" => tool.compensation = entry.choice(Compensation::NAMES),
                "law" => tool.law = read_law(entry, folder),
                "edge_cost" => tool.edge_cost = entry.number(0.0..=1e9),
                "change_min" => tool.change_min = entry.number(0.0..=1e4),
                "regrinds" => tool.regrinds = entry.whole(0..=1000).unwrap_or_default(),
                "tolerance" => tool.tolerance = length(10.16),
                "max_force" => tool.max_force = entry.number(FORCES),
                "max_temperature" => tool.max_temperature = entry.number(TEMPERATURES),
                "life_ratio" => tool.life_ratio = entry.number(0.001..=1000.0),
                _ => tool.parts_per_edge = entry.number(0.01..=1e7),
            }
        }
        tool
    }

    /// Whether the job has an entry for it, and not only the comments.
    pub fn is_in_job(&self) -> bool {
        self.number != 0
    }

    /// Whether the job says how thick this tool's chip may be.
    pub fn states_a_feed(&self) -> bool {
        self.max_feed.is_some() || self.roughness_feed().is_some()
    }

    /// The feed that leaves just the stated roughness.
    pub fn roughness_feed(&self) -> Option<FeedPerRev> {
        Some(feed_for_roughness(self.ra_um?, self.nose_radius?))
    }
}

/// A length in the file's units, as mm.
pub(super) fn read_length(entry: Entry<'_>, units: Units, mm: std::ops::RangeInclusive<f64>) -> Option<f64> {
    let bound = |mm: &f64| (mm / units.mm_each() * 1e5).round() / 1e5;
    Some(entry.number(bound(mm.start())..=bound(mm.end()))? * units.mm_each())
}

/// A material or a grade. `find` fails with the help to show.
pub(super) fn read_name<T>(entry: Entry<'_>, find: impl Fn(&str) -> Result<T, String>) -> Option<T> {
    let name = entry.text()?;
    find(name).map_err(|help| entry.reject(format!("unknown {} `{name}`", entry.key), help)).ok()
}

/// The path of a law file, from the job's own folder.
pub(super) fn read_law(entry: Entry<'_>, folder: &Path) -> Option<Arc<Law>> {
    let path = folder.join(entry.text()?);
    let law = read_file(&path, "law").and_then(|bytes| Law::from_file(&path.display().to_string(), &bytes));
    let help = "Name a file that `edgelife fit LOG.csv -o FILE` wrote. The path starts from the job's folder.";
    law.map_err(|error| entry.reject(format!("{} is of no use as a law: {error}", path.display()), help))
        .ok()
        .map(Arc::new)
}

fn read_roughness(entry: Entry<'_>, units: Units) -> Option<f64> {
    let ra = entry.number(0.01..=1000.0)?;
    if ra > if units == Units::Inch { ROUGHEST_IN_INCH_JOB } else { 100.0 } {
        let help = format!("`ra` is in µm in every job file. For {ra} µin write {:.1}.", ra * 0.0254);
        entry.reject(format!("`ra: {ra}` looks like microinches"), help);
    }
    Some(ra)
}

fn read_angles(map: Entry<'_>) -> Option<EdgeAngles> {
    let fields = map.fields(&["lead", "trail", "clearance"]);
    let angle = |name: &str, most: f64| match fields.iter().find(|(key, _)| *key == name) {
        Some((_, entry)) => entry.number(1.0..=most),
        None => {
            map.reject(format!("`angles` lacks `{name}`"), "Write, in degrees, {lead: 95, trail: 5, clearance: 6}.");
            None
        }
    };
    Some(EdgeAngles { lead: angle("lead", 110.0)?, trail: angle("trail", 60.0)?, clearance: angle("clearance", 30.0)? })
}
