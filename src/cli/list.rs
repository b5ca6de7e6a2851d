//! `edgelife list`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::config::{Job, Machine, shipped_machines};
use crate::diagnostic::{Error, printable};
use crate::model::{Catalogue, Class, Grade, Law, Material, Names, Process, SlowEnd};
use crate::render::list_warnings;
use crate::text::{columns, round, wrap};

const EXAMPLES: &str = "Examples:
  edgelife list machines
  edgelife list materials
  edgelife list warnings";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct ListArgs {
    /// What to list
    what: Listed,
    /// A file of your own materials, grades and laws
    #[arg(long, value_name = "FILE")]
    catalogue: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Listed {
    Machines,
    Materials,
    Grades,
    Laws,
    Warnings,
}

pub(super) fn run(args: &ListArgs) -> Result<String, Error> {
    let job = Job::blank(args.catalogue.as_deref())?;
    let catalogue = job.catalogue();
    let grade = |grade: &Grade| {
        let like = grade.like.iter().map(|like| format!(" Where it has no law, the law of {like} is used."));
        described(&grade.names, &format!("Exponent m: {}.{}", grade.bare.m, like.collect::<String>()))
    };
    Ok(match args.what {
        Listed::Machines => machines()?,
        Listed::Materials => materials(catalogue),
        Listed::Grades => catalogue.grades.iter().map(|row| grade(row)).collect(),
        Listed::Laws => laws(catalogue),
        Listed::Warnings => list_warnings(),
    })
}

fn machines() -> Result<String, Error> {
    let row = |id: &str| {
        let machine = Machine::load(id, &[])?;
        let limits =
            [machine.spindle.max_rpm, machine.spindle.power_kw, machine.spindle.torque_nm, machine.feed.max_mm_min];
        let limits = limits.map(|limit| limit.map_or("-".to_owned(), |limit| limit.to_string()));
        Ok([id.to_owned(), machine.name, machine.dialect.name.to_owned()].into_iter().chain(limits).collect())
    };
    let rows = shipped_machines().map(row).collect::<Result<Vec<_>, Error>>()?;
    let table = columns(&["Id", "Name", "Dialect", "rpm", "kW", "Nm", "Feed, mm/min"], rows.into_iter(), 3..7);
    Ok(format!("{table}\n\nThese figures are not confirmed. Check them against the data plate of your machine.\n"))
}

fn described(names: &Names, more: &str) -> String {
    let aliases = (!names.aliases.is_empty()).then(|| format!("Also called: {}.", names.aliases.join(", ")));
    let lines =
        aliases.into_iter().chain([more.to_owned(), format!("Trust: {}. Source: {}.", names.trust, names.source)]);
    let lines: Vec<String> = lines.map(|line| wrap(&printable(&line), "    ", "      ")).collect();
    format!("{}\n{}\n", printable(&format!("{}: {}", names.id, names.description)), lines.join("\n"))
}

/// Under a heading for each class.
fn materials(catalogue: &Catalogue) -> String {
    let classes = Class::NAMES.iter().map(|(_, class)| Some(*class)).chain([None]);
    let mut text = String::new();
    for class in classes {
        let rows: Vec<_> = catalogue.materials.iter().filter(|material| material.class == class).collect();
        if !rows.is_empty() {
            let heading = class.map_or("No class".to_owned(), |class| format!("Class {class}: {}", class.meaning()));
            text += &format!("{}{heading}\n\n", if text.is_empty() { "" } else { "\n" });
        }
        for material in rows {
            text += &described(&material.names, &figures_of(catalogue, material));
        }
    }
    text
}

fn figures_of(catalogue: &Catalogue, material: &Material) -> String {
    let mut grades: BTreeMap<Process, BTreeSet<&str>> = BTreeMap::new();
    for law in catalogue.laws().iter().filter(|law| law.material == material.names.id) {
        grades.entry(law.process).or_default().insert(grade_of(law));
    }
    let own: Vec<String> =
        grades.into_iter().map(|(process, ids)| format!("{process} with {}", Vec::from_iter(ids).join(", "))).collect();
    let of_group = material.groups.first().map(|group| match group.speed {
        1.0 => format!("those of {}", group.id),
        speed => format!("those of {}, at {speed} times their speeds", group.id),
    });
    let laws: Vec<String> = own.into_iter().chain(of_group).collect();
    let hardness = material.hardness.map_or(String::new(), |usual| format!("Assumed hardness: {} HB. ", usual.hb));
    format!("{hardness}Life laws: {}.", if laws.is_empty() { "none".to_owned() } else { laws.join("; ") })
}

fn grade_of(law: &Law) -> &str {
    if law.grade.is_empty() { "any" } else { &law.grade }
}

fn slow_end(law: &Law) -> String {
    match law.slow_end {
        SlowEnd::Taylor => "-".to_owned(),
        SlowEnd::Hump(_) => "hump".to_owned(),
        SlowEnd::Level { longest_min, .. } => format!("{longest_min} min"),
        SlowEnd::WearsSlowly => "none".to_owned(),
    }
}

fn span([low, high]: [Option<f64>; 2]) -> String {
    match (low, high) {
        (None, None) => "-".to_owned(),
        (Some(low), None) => format!("over {low}"),
        (low, Some(high)) => format!("{} to {high}", low.unwrap_or(0.0)),
    }
}

fn laws(catalogue: &Catalogue) -> String {
    let (mut rows, mut sources, mut notes) = (Vec::new(), Vec::new(), String::new());
    let ends = |range: Option<[f64; 2]>| range.map_or([None; 2], |range| range.map(Some));
    for law in catalogue.laws() {
        let number = 1 + sources.iter().take_while(|known| **known != &law.source).count();
        if number > sources.len() {
            sources.push(&law.source);
            notes += &(wrap(&printable(&format!("{number}. {}", law.source)), "", "    ") + "\n");
        }
        let [mut from, most] = ends(law.feeds);
        for band in &law.bands {
            let mut row =
                vec![law.process.to_string(), printable(&law.material), printable(grade_of(law)), round(band.cv)];
            row.extend([law.m, band.y, law.x, law.q].map(|exponent| exponent.to_string()));
            let speeds = law.speeds.map(|range| range.map(f64::round));
            row.extend([ends(speeds), [from, band.up_to.or(most)], ends(law.depths)].map(span));
            let assumed = law.assumed_min.map_or(String::new(), |life| format!(" {life} min"));
            row.extend([slow_end(law), format!("{}{assumed}", band.trust.unwrap_or(law.trust)), number.to_string()]);
            rows.push(row);
            from = band.up_to;
        }
    }
    let heads = [
        "Process", "Material", "Grade", "Cv", "m", "y", "x", "q", "Speed", "Feed", "Depth", "Ceiling", "Trust",
        "Source",
    ];
    let table = columns(&heads, rows.into_iter(), 3..8);
    format!(
        "v = Cv * D^q / (T^m * depth^x * feed^y)\nv is the speed in m/min, T the life in minutes, and D the tool's diameter. Lengths are in mm.\nCeiling is what limits the life at low speeds. Source is the number of a note below.\n\n{table}\n\n{notes}"
    )
}
