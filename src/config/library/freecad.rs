//! FreeCAD's library: a list of numbers, and a file for each bit. Its lengths are text, in the user's locale.

use std::path::Path;

use serde_json::Value;

use super::{DIAMETERS, LENGTHS, MOST_FLUTES, check_count, decode, name, number, parse_json, whole, within};
use crate::config::files::Files;
use crate::config::tool::{ToolKind, ToolSpec};
use crate::diagnostic::Error;
use crate::model::{Diameter, MM_PER_INCH};

const MOST_BIT_BYTES: usize = 64 << 10;

pub(super) fn tools(files: &dyn Files, library: &Path, entries: &[Value]) -> Result<Vec<ToolSpec>, Error> {
    check_count(&library.display().to_string(), entries.len())?;
    let folder = library.parent().unwrap_or(Path::new(""));
    let mut tools = Vec::new();
    for entry in entries {
        let (Some(station), Some(written)) = (whole(&entry["nr"], 1e8), entry["path"].as_str()) else { continue };
        // The path may be one of the computer that the library was made on.
        let file = written.rsplit(['/', '\\']).next().unwrap_or(written);
        let places = [
            folder.join("..").join("Bit").join(file),
            folder.join("Bit").join(file),
            folder.join(written),
            folder.join(file),
        ];
        let Some(path) = places.iter().find(|path| !files.lacks(path)) else {
            let message =
                format!("{} names the bit {file} for tool {station}, but that file is missing", library.display());
            return Err(Error::configuration(message, "Keep FreeCAD's folder Bit next to the folder of the library."));
        };
        let name = path.display().to_string();
        let bytes = files.read_up_to(path, "tool bit", MOST_BIT_BYTES)?;
        if bytes.len() > MOST_BIT_BYTES {
            let message = format!("{name} is larger than the limit of {} KiB for a tool bit", MOST_BIT_BYTES >> 10);
            return Err(Error::configuration(message, "Check that the library names the right file."));
        }
        tools.push(tool(station, &parse_json(&name, &decode(&name, bytes)?)?));
    }
    Ok(tools)
}

fn tool(station: u32, bit: &Value) -> ToolSpec {
    let shape = bit["shape-type"].as_str().or(bit["shape"].as_str()).unwrap_or_default().to_lowercase();
    let shape =
        shape.rsplit(['/', '\\']).next().unwrap_or_default().trim_end_matches(".fcstd").replace(['-', '_', ' '], "");
    let parameter =
        |key: &str| if bit["parameter"][key].is_null() { &bit["attribute"][key] } else { &bit["parameter"][key] };
    let (kind, diameter) = (kind(&shape), within(DIAMETERS, length(parameter("Diameter"))));
    let mut tool = ToolSpec {
        number: station,
        name: name(bit["name"].as_str()),
        kind,
        diameter: diameter.map(Diameter),
        flutes: whole(parameter("Flutes"), MOST_FLUTES),
        stick_out: within(LENGTHS, length(parameter("btl-stickout"))),
        ..ToolSpec::default()
    };
    tool.set_material(parameter("Material").as_str());
    match kind {
        Some(ToolKind::EndMill | ToolKind::BallMill) => {
            let beside_flat = || Some(diameter? / 2.0 - length(parameter("FlatRadius"))?);
            let corner = length(parameter("CornerRadius")).or(length(parameter("TorusRadius"))).or_else(beside_flat);
            tool.corner_radius = within(0.0..=508.0, corner).or((shape == "endmill").then_some(0.0));
            tool.flute_length = within(LENGTHS, length(parameter("CuttingEdgeHeight")));
            tool.comments.doubts_shape = kind == Some(ToolKind::EndMill) && tool.corner_radius.is_none();
        }
        Some(ToolKind::Drill) => {
            tool.point_angle = within(30.0..=180.0, quantity(parameter("TipAngle")).map(|(degrees, _)| degrees));
        }
        None => tool.comments.doubts_shape = true,
        Some(_) => {}
    }
    tool
}

fn kind(shape: &str) -> Option<ToolKind> {
    Some(match shape {
        "endmill" | "bullnose" | "torus" => ToolKind::EndMill,
        "ballend" => ToolKind::BallMill,
        "chamfer" | "vbit" => ToolKind::ChamferMill,
        "radius" | "fillet" | "taperedballnose" => ToolKind::FormMill,
        "slittingsaw" | "dovetail" => ToolKind::SlotMill,
        "threadmill" => ToolKind::Thread,
        "drill" => ToolKind::Drill,
        "reamer" => ToolKind::Ream,
        "tap" => ToolKind::Tap,
        "probe" => ToolKind::Probe,
        _ => return None,
    })
}

/// The number and the unit of `6,0 mm`, `1/4"` or `119.0 °`.
fn quantity(value: &Value) -> Option<(f64, &str)> {
    let Some(text) = value.as_str().map(str::trim) else { return Some((value.as_f64()?, "")) };
    let end = text.find(|c: char| !c.is_ascii_digit() && !".,/".contains(c)).unwrap_or(text.len());
    let (over, under) = text[..end].split_once('/').unwrap_or((&text[..end], "1"));
    Some((number(&over.into())? / number(&under.into())?, text[end..].trim()))
}

/// In mm, which is also what FreeCAD takes a bare number for.
fn length(value: &Value) -> Option<f64> {
    let (size, unit) = quantity(value)?;
    let mm_each = match unit {
        "" | "mm" => 1.0,
        "cm" => 10.0,
        "m" => 1000.0,
        "\u{b5}m" | "\u{3bc}m" | "um" => 0.001,
        "in" | "\"" | "″" => MM_PER_INCH,
        "thou" | "mil" => MM_PER_INCH / 1000.0,
        _ => return None,
    };
    Some(size * mm_each)
}
