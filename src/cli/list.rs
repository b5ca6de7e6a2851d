//! `edgelife list`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::Ending;
use crate::config::{Job, Machine, shipped_machines};
use crate::diagnostic::{Error, printable};
use crate::dnc::print;
use crate::model::{Catalogue, Names};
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

pub(super) fn run(args: &ListArgs) -> Result<Ending, Error> {
    let job = Job::blank(args.catalogue.as_deref())?;
    let catalogue = job.catalogue();
    let text = match args.what {
        Listed::Machines => machines()?,
        Listed::Materials => catalogue
            .materials
            .iter()
            .map(|material| described(&material.names, &laws_in(catalogue, &material.names.id)))
            .collect(),
        Listed::Grades => catalogue
            .grades
            .iter()
            .map(|grade| described(&grade.names, &format!("Exponent m: {}.", grade.bare.m)))
            .collect(),
        Listed::Laws => laws(catalogue),
    };
    print(text.as_bytes())?;
    Ok(Ending::Done)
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
    let laws: Vec<_> = catalogue.laws.iter().filter(|law| law.material == material).collect();
    let mut processes: Vec<_> = laws.iter().map(|law| law.process).collect();
    processes.sort();
    processes.dedup();
    let grades = |process| {
        laws.iter().filter(|law| law.process == process).map(|law| law.grade.as_str()).collect::<Vec<_>>().join(", ")
    };
    let listed: Vec<String> =
        processes.into_iter().map(|process| format!("{process} with {}", grades(process))).collect();
    format!("Life laws: {}.", if listed.is_empty() { "none".to_owned() } else { listed.join("; ") })
}

fn laws(catalogue: &Catalogue) -> String {
    let (mut rows, mut sources) = (Vec::new(), Vec::new());
    for law in &catalogue.laws {
        sources.extend((!sources.contains(&&law.source)).then_some(&law.source));
        let source = 1 + sources.iter().take_while(|known| **known != &law.source).count();
        let edges = std::iter::once(None).chain(law.bands.iter().map(|band| band.up_to));
        for (band, from) in law.bands.iter().zip(edges) {
            let span = |low: Option<f64>, high: Option<f64>| match (low, high) {
                (None, None) => "-".to_owned(),
                (Some(low), None) => format!("over {low}"),
                (low, Some(high)) => format!("{} to {high}", low.unwrap_or(0.0)),
            };
            let feeds = span(from.or(law.feeds.map(|feeds| feeds[0])), band.up_to.or(law.feeds.map(|feeds| feeds[1])));
            let names = [law.process.to_string(), printable(&law.material), printable(&law.grade), round(band.cv)];
            let rest = [
                feeds,
                span(law.depths.map(|depths| depths[0]), law.depths.map(|depths| depths[1])),
                band.trust.unwrap_or(law.trust).to_string(),
                source.to_string(),
            ];
            rows.push(
                names
                    .into_iter()
                    .chain([law.m, band.y, law.x, law.q].map(|exponent| exponent.to_string()))
                    .chain(rest)
                    .collect(),
            );
        }
    }
    let table = columns(
        &["Process", "Material", "Grade", "Cv", "m", "y", "x", "q", "Feed", "Depth", "Trust", "Source"],
        rows.into_iter(),
        3..8,
    );
    let sources: String = (1..)
        .zip(sources)
        .map(|(number, source)| wrap(&printable(&format!("{number}. {source}")), "", "    ") + "\n")
        .collect();
    format!("v = Cv * D^q / (T^m * depth^x * feed^y), in m/min, mm and minutes\n\n{table}\n\n{sources}")
}
