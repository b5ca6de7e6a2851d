//! `edgelife list`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::config::{Job, Machine, shipped_machines};
use crate::diagnostic::{Error, printable};
use crate::model::{Catalogue, Grade, Material, Names, Process};
use crate::text::{columns, round, wrap};

#[derive(Args)]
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
}

pub(super) fn run(args: &ListArgs) -> Result<String, Error> {
    let job = Job::blank(args.catalogue.as_deref())?;
    let catalogue = job.catalogue();
    let material = |material: &Material| described(&material.names, &laws_in(catalogue, &material.names.id));
    let grade = |grade: &Grade| described(&grade.names, &format!("Exponent m: {}.", grade.bare.m));
    Ok(match args.what {
        Listed::Machines => machines()?,
        Listed::Materials => catalogue.materials.iter().map(|row| material(row)).collect(),
        Listed::Grades => catalogue.grades.iter().map(|row| grade(row)).collect(),
        Listed::Laws => laws(catalogue),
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
    Ok(format!("{table}\n\nThe figures are second-hand. Check them against your machine's plate.\n"))
}

fn described(names: &Names, more: &str) -> String {
    let aliases = (!names.aliases.is_empty()).then(|| format!("Also called: {}.", names.aliases.join(", ")));
    let lines =
        aliases.into_iter().chain([more.to_owned(), format!("Trust: {}. Source: {}.", names.trust, names.source)]);
    let lines: Vec<String> = lines.map(|line| wrap(&printable(&line), "    ", "      ")).collect();
    format!("{}\n{}\n", printable(&format!("{}: {}", names.id, names.description)), lines.join("\n"))
}

fn laws_in(catalogue: &Catalogue, material: &str) -> String {
    let mut grades: BTreeMap<Process, Vec<&str>> = BTreeMap::new();
    for law in catalogue.laws.iter().filter(|law| law.material == material) {
        grades.entry(law.process).or_default().push(&law.grade);
    }
    let listed: Vec<_> = grades.iter().map(|(process, ids)| format!("{process} with {}", ids.join(", "))).collect();
    format!("Life laws: {}.", if listed.is_empty() { "none".to_owned() } else { listed.join("; ") })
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
    for law in &catalogue.laws {
        let number = 1 + sources.iter().take_while(|known| **known != &law.source).count();
        if number > sources.len() {
            sources.push(&law.source);
            notes += &(wrap(&printable(&format!("{number}. {}", law.source)), "", "    ") + "\n");
        }
        let [mut from, most] = ends(law.feeds);
        for band in &law.bands {
            let mut row =
                vec![law.process.to_string(), printable(&law.material), printable(&law.grade), round(band.cv)];
            row.extend([law.m, band.y, law.x, law.q].map(|exponent| exponent.to_string()));
            row.extend([[from, band.up_to.or(most)], ends(law.depths)].map(span));
            row.extend([band.trust.unwrap_or(law.trust).to_string(), number.to_string()]);
            rows.push(row);
            from = band.up_to;
        }
    }
    let heads = ["Process", "Material", "Grade", "Cv", "m", "y", "x", "q", "Feed", "Depth", "Trust", "Source"];
    let table = columns(&heads, rows.into_iter(), 3..8);
    format!("v = Cv * D^q / (T^m * depth^x * feed^y), in m/min, mm and minutes\n\n{table}\n\n{notes}")
}
