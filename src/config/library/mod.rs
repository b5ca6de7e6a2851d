//! Tool libraries as CAM systems and controls save them.

mod freecad;
mod fusion;
mod linuxcnc;

use std::ops::RangeInclusive;
use std::path::Path;

use serde_json::Value;

use super::files::Files;
use super::layers::ToolList;
use super::source::Source;
use super::tool::{Substrate, ToolSpec};
use super::tool_key::ToolKey;
use crate::diagnostic::{Error, ErrorKind, Fault};
use crate::encoding::{Encoding, UTF8_BOM};

/// Of a file, and of what a zip holds.
const MOST_BYTES: usize = 16 << 20;
const MOST_TOOLS: usize = 20_000;
const MOST_FLUTES: f64 = 200.0;
const DIAMETERS: RangeInclusive<f64> = 0.001..=1016.0;
const LENGTHS: RangeInclusive<f64> = 0.001..=2032.0;
const EXPORT: &str =
    "Export the library again. edgelife reads Fusion's .tools and .json, FreeCAD's .fctl and LinuxCNC's tool.tbl.";

/// The format is told from the content, as people rename these files.
pub(crate) fn read(files: &dyn Files, path: &Path) -> Result<ToolList, Error> {
    let name = path.display().to_string();
    let mut bytes = within_limit(&name, files.read_up_to(path, "tool library", MOST_BYTES)?)?;
    if bytes.starts_with(b"PK") {
        bytes = within_limit(&name, fusion::unzip(&name, &bytes)?)?;
    }
    let text = decode(&name, bytes)?;
    let is_json = text.trim_start().starts_with(['{', '[']);
    let mut tools = if is_json {
        let json = parse_json(&name, &text)?;
        match (json["data"].as_array(), json["tools"].as_array()) {
            (Some(entries), _) => entries.iter().filter_map(fusion::tool).collect(),
            (None, Some(entries)) => freecad::tools(files, path, entries)?,
            (None, None) => return Err(Error::configuration(format!("{name} is not a tool library"), EXPORT)),
        }
    } else {
        linuxcnc::tools(&name, &text)?
    };
    if tools.is_empty() {
        return Err(Error::configuration(format!("{name} has no tool with a number"), EXPORT));
    }
    check_count(&name, tools.len())?;
    tools.iter_mut().for_each(ToolSpec::credit_to_library);
    let keyed = tools.into_iter().map(|tool| (ToolKey::of_station(tool.number), tool));
    Ok(ToolList { file: Some(name), is_unitless: !is_json, ..ToolList::new(Source::Library, keyed) })
}

fn within_limit(name: &str, bytes: Vec<u8>) -> Result<Vec<u8>, Error> {
    if bytes.len() <= MOST_BYTES {
        return Ok(bytes);
    }
    let message = format!("{name} is larger than the limit of {} MiB for a tool library", MOST_BYTES >> 20);
    Err(Error::configuration(message, "Export only the tools of this machine."))
}

fn check_count(name: &str, tools: usize) -> Result<(), Error> {
    if tools <= MOST_TOOLS {
        return Ok(());
    }
    let message = format!("{name} has more than the limit of {MOST_TOOLS} tools");
    Err(Error::configuration(message, "Export only the tools of this machine."))
}

/// Text that is not UTF-8 is taken to be in the Western code page, which has the signs for degrees and microns.
fn decode(name: &str, bytes: Vec<u8>) -> Result<String, Error> {
    let (_, bytes) = Encoding::decode(ErrorKind::Configuration, name, bytes.into())?;
    let bytes = bytes.strip_prefix(UTF8_BOM).unwrap_or(&bytes);
    Ok(str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned))
}

fn parse_json(name: &str, text: &str) -> Result<Value, Error> {
    serde_json::from_str(text).map_err(|error| {
        let lines_before: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = (lines_before + error.column().saturating_sub(1)).min(text.len());
        let fault = Fault::new(at..at, "this is not valid JSON, or the file is incomplete", EXPORT);
        Error::at(ErrorKind::Configuration, name, text.as_bytes(), fault)
    })
}

/// A JSON number, or one that is written as text with a point or a comma.
fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().replace(',', ".").parse().ok())
}

/// Libraries write 0 for a number or a count that nobody has given.
fn whole(value: &Value, most: f64) -> Option<u32> {
    number(value).filter(|number| number.fract() == 0.0 && (1.0..=most).contains(number)).map(|number| number as u32)
}

fn within(range: RangeInclusive<f64>, value: Option<f64>) -> Option<f64> {
    value.filter(|value| range.contains(value))
}

fn name(text: Option<&str>) -> Option<String> {
    Some(text?.trim().chars().take(200).collect()).filter(|name: &String| !name.is_empty())
}

impl ToolSpec {
    /// Of any other material than HSS or carbide, only the doubt is kept.
    fn set_material(&mut self, material: Option<&str>) {
        let material = material.unwrap_or_default().to_lowercase();
        self.substrate = Substrate::named(&material);
        let has_any = |words: &[&str]| words.iter().any(|word| material.contains(word));
        self.comments.is_superhard = has_any(&["ceramic", "cermet", "sialon", "diamond", "boron", "cbn"]);
        self.comments.is_hss = has_any(&["steel", "cobalt", "castalloy"]);
    }

    /// Makes the library the source of each fact that it has, and of no other.
    pub fn credit_to_library(&mut self) {
        let given = [
            ("name", self.name.is_some()),
            ("kind", self.kind.is_some()),
            ("substrate", self.substrate.is_some()),
            ("diameter", self.diameter.is_some()),
            ("flutes", self.flutes.is_some()),
            ("corner_radius", self.corner_radius.is_some()),
            ("point_angle", self.point_angle.is_some()),
            ("lead_angle", self.lead_angle.is_some()),
            ("nose_radius", self.nose_radius.is_some()),
            ("flute_length", self.flute_length.is_some()),
            ("stick_out", self.stick_out.is_some()),
        ];
        self.sources =
            given.into_iter().filter(|(_, is_given)| *is_given).map(|(key, _)| (key, Source::Library)).collect();
    }
}
