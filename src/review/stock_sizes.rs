//! The sizes of one stock as they are typed, and as the job's `stock`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::fields::{number_item, parse_number};
use crate::config::{Billet, Shape, Units};
use crate::diagnostic::Error;
use crate::stock::NO_OUTSIDE;
use crate::text::length;
use crate::yaml::Item;

const SOLID: &str = "0";
const ENDS: [[&str; 2]; 3] = [["x_min", "x_max"], ["y_min", "y_max"], ["z_min", "z_max"]];

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Outline {
    /// On a lathe.
    Bar,
    Block,
    /// A bar that stands on the table of a mill.
    Round,
}

/// In the units that the page shows.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Sizes {
    outline: Outline,
    values: BTreeMap<String, String>,
}

impl Sizes {
    pub fn of(shape: Option<Shape>, is_mill: bool, units: Units) -> Self {
        let (outline, mm): (Outline, Vec<(&str, Option<f64>)>) = match shape {
            None => (if is_mill { Outline::Block } else { Outline::Bar }, Vec::new()),
            Some(Shape::Block(Billet(faces))) => {
                (Outline::Block, ENDS.into_iter().flatten().zip(faces.into_iter().flatten().map(Some)).collect())
            }
            Some(Shape::Bar(bar)) => {
                let mut mm = vec![
                    ("diameter", Some(bar.diameter.0).filter(|mm| *mm < NO_OUTSIDE)),
                    ("bore", Some(bar.bore.0).filter(|mm| *mm > 0.0)),
                ];
                if is_mill {
                    let (bottom, [x, y]) = (bar.length.map(|length| bar.face_z - length), bar.centre.map(Some));
                    mm.extend([("x", x), ("y", y), ("z_min", bottom), ("z_max", Some(bar.face_z))]);
                } else {
                    mm.extend([("length", bar.length), ("face_z", Some(bar.face_z))]);
                }
                (if is_mill { Outline::Round } else { Outline::Bar }, mm)
            }
        };
        let values = mm.into_iter().filter_map(|(key, mm)| Some((key.to_owned(), length(mm?, units))));
        let mut values: BTreeMap<String, String> = values.collect();
        if outline == Outline::Bar {
            values.entry("bore".to_owned()).or_insert_with(|| SOLID.to_owned());
        }
        Self { outline, values }
    }

    /// A solid bar is the safe guess, unless a blade that only grooves it would part off a tube.
    pub fn emptied(&self, has_blade: bool) -> Self {
        let bore = ("bore".to_owned(), if has_blade { "" } else { SOLID }.to_owned());
        Self { outline: self.outline, values: (self.outline == Outline::Bar).then_some(bore).into_iter().collect() }
    }

    pub fn describe(&self) -> String {
        let value = |key: &str| self.values.get(key).filter(|value| key != "bore" || *value != SOLID);
        let named = [
            ("diameter", "diameter"),
            ("bore", "bore"),
            ("length", "length"),
            ("face_z", "face at Z"),
            ("x", "centre X"),
            ("y", "centre Y"),
        ];
        let mut parts: Vec<String> =
            named.iter().filter_map(|(key, name)| Some(format!("{name} {}", value(key)?))).collect();
        for ([low, high], axis) in ENDS.into_iter().zip(['X', 'Y', 'Z']) {
            parts
                .extend(value(high).map(|high| format!("{axis} {} to {high}", value(low).map_or("?", String::as_str))));
        }
        parts.join(", ")
    }

    /// As the job has it. `scale` turns a typed length into the units of the job.
    pub fn to_item(&self, scale: f64, margin: Option<Item>) -> Result<Item, Error> {
        let size = |key: &str| {
            let typed = self.values.get(key).filter(|typed| !typed.trim().is_empty());
            typed.map(|typed| parse_number(typed).map(|value| number_item(value * scale))).transpose()
        };
        let needed = |key: &str| {
            size(key)?.ok_or_else(|| {
                Error::configuration("a size of the stock is missing", "Fill in each box that is not optional.")
            })
        };
        let ends = |[low, high]: [&str; 2]| Ok::<_, Error>(Some(Item::List(vec![needed(low)?, needed(high)?])));
        if self.outline == Outline::Bar && self.values.get("bore").is_some_and(|bore| bore.trim().is_empty()) {
            let remedy = "Type 0 for a solid bar, or the bore of the tube. It decides whether a blade parts off.";
            return Err(Error::configuration("the bore is missing", remedy));
        }
        let bore = size("bore")?.filter(|bore| *bore != number_item(0.0));
        let keys = match self.outline {
            Outline::Block => vec![("x", ends(ENDS[0])?), ("y", ends(ENDS[1])?), ("z", ends(ENDS[2])?)],
            Outline::Bar => vec![
                ("diameter", Some(needed("diameter")?)),
                ("bore", bore),
                ("length", size("length")?),
                ("face_z", Some(needed("face_z")?)),
            ],
            Outline::Round => vec![
                ("diameter", Some(needed("diameter")?)),
                ("bore", bore),
                ("x", Some(needed("x")?)),
                ("y", Some(needed("y")?)),
                ("z", ends(ENDS[2])?),
            ],
        };
        Ok(Item::map(keys.into_iter().chain([("margin", margin)]).filter_map(|(key, value)| Some((key, value?)))))
    }
}
