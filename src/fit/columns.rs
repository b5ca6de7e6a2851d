//! What a column of a log holds, going by its heading.

use crate::model::MM_PER_INCH;

const METRES_PER_FOOT: f64 = 12.0 * MM_PER_INCH / 1000.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Speed,
    Feed,
    Depth,
    Life,
    /// Yes for an edge that wore out.
    Worn,
    /// Yes for one that did not.
    Pulled,
}

/// Names and units are letters and digits only, in lower case. Units come with their size in the metric one.
struct Heading {
    column: Column,
    names: &'static str,
    units: &'static [(&'static str, f64)],
}

const HEADINGS: &[Heading] = &[
    Heading {
        column: Column::Speed,
        names: "v vc speed cuttingspeed surfacespeed velocity",
        units: &[("mmin mpermin mpm smm", 1.0), ("sfm sfpm fpm ftmin", METRES_PER_FOOT)],
    },
    Heading {
        column: Column::Feed,
        names: "f fn s feed feedrate feedperrev",
        units: &[("mmrev mmr mmperrev mm", 1.0), ("ipr inrev inchrev in", MM_PER_INCH)],
    },
    Heading {
        column: Column::Depth,
        names: "ap t doc depth depthofcut",
        units: &[("mm", 1.0), ("in inch inches", MM_PER_INCH)],
    },
    Heading {
        column: Column::Life,
        names: "t life toollife edgelife time cuttingtime",
        units: &[("min mins minutes", 1.0), ("s sec seconds", 1.0 / 60.0), ("h hours", 60.0)],
    },
    Heading { column: Column::Worn, names: "worn wornout failed", units: &[] },
    Heading { column: Column::Pulled, names: "censored pulled pulledearly early", units: &[] },
];

impl Heading {
    /// What follows each of its names that `text` starts with.
    fn rests<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> {
        self.names.split(' ').filter_map(|name| text.strip_prefix(name))
    }

    fn unit(&self, text: &str) -> Option<f64> {
        self.units.iter().find(|(names, _)| names.split(' ').any(|name| name == text)).map(|(_, size)| *size)
    }
}

/// Units that say what they measure without a name.
const ALONE: [&str; 5] = ["sfm", "sfpm", "mmin", "ipr", "minutes"];

pub(super) fn plain(heading: &str) -> String {
    heading.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
}

/// With the size of its unit, if the heading states one.
pub(super) fn recognise(heading: &str) -> Option<(Column, Option<f64>)> {
    // T is life and t is depth, as in the handbooks.
    if heading.trim() == "T" {
        return Some((Column::Life, None));
    }
    let text = plain(heading);
    for known in HEADINGS {
        for rest in known.rests(&text) {
            // A name may be given in words and as its letter, as in "Cutting speed vc (m/min)".
            let size = known.unit(rest).or_else(|| known.rests(rest).find_map(|rest| known.unit(rest)));
            if rest.is_empty() || size.is_some() {
                return Some((known.column, size));
            }
        }
        if ALONE.contains(&text.as_str()) && known.unit(&text).is_some() {
            return Some((known.column, known.unit(&text)));
        }
    }
    // A life to a stated wear, as in `life_vb030`.
    (text.starts_with("lifevb") || text.starts_with("toollifevb")).then_some((Column::Life, None))
}

pub(super) fn flag(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "x" | "worn" => Some(true),
        "no" | "n" | "false" | "0" => Some(false),
        _ => None,
    }
}
