//! The ledger as tables, JSON and CSV.

use serde::Serialize;

use super::edges::stations;
use super::{Entry, Event};
use crate::config::ToolKey;
use crate::diagnostic::printable;
use crate::text::{columns, counted, maybe, pretty, sheet};

#[derive(Serialize)]
struct Line<'a> {
    machine: &'a str,
    #[serde(skip)]
    key: ToolKey,
    tool: u32,
    offset: Option<u32>,
    name: Option<&'a str>,
    /// Of the edge now in the machine.
    parts: f64,
    life_left: Option<f64>,
    /// Of `program`, the last to use it.
    parts_left: Option<f64>,
    program: Option<&'a str>,
    edge_hours: f64,
    /// Of all its edges.
    total_hours: f64,
    edges_changed: usize,
}

fn lines(entries: &[Entry]) -> Vec<Line<'_>> {
    let lines = stations(entries).into_iter().map(|((machine, key), station)| {
        let (life_left, usage) =
            (station.present.life_used().map(|used| (1.0 - used).max(0.0)), station.last.map(|(_, usage)| usage));
        let parts_left =
            life_left.zip(usage.and_then(|usage| usage.life_used)).map(|(left, each)| (left / each + 1e-9).floor());
        Line {
            machine,
            key,
            tool: key.station,
            offset: key.offset,
            name: usage.and_then(|usage| usage.name.as_deref()),
            parts: station.present.parts(),
            life_left,
            parts_left: parts_left.filter(|parts| parts.is_finite()),
            program: station.last.map(|(program, _)| program),
            edge_hours: station.present.hours(),
            total_hours: station.past.iter().fold(station.present.hours(), |hours, (edge, _)| hours + edge.hours()),
            edges_changed: station.past.len(),
        }
    });
    lines.collect()
}

pub(crate) fn stations_json(entries: &[Entry]) -> String {
    pretty(&serde_json::json!({ "schema": 1, "tools": lines(entries) }))
}

pub(crate) fn stations_text(entries: &[Entry]) -> String {
    let heads = [
        "Machine",
        "Tool",
        "Parts made",
        "Life left, %",
        "Parts left",
        "Edge, h",
        "All edges, h",
        "Changes",
        "Last program",
    ];
    let whole = |value: Option<f64>| value.map_or("?".to_owned(), |value| format!("{value:.0}"));
    let row = |line: Line<'_>| {
        let names = [line.machine.to_owned(), format!("{} {}", line.key, line.name.unwrap_or_default())];
        let counts = [Some(line.parts), line.life_left.map(|share| 100.0 * share), line.parts_left].map(whole);
        let rest = [
            maybe(Some(line.edge_hours)),
            maybe(Some(line.total_hours)),
            line.edges_changed.to_string(),
            line.program.unwrap_or_default().to_owned(),
        ];
        names.into_iter().chain(counts).chain(rest).map(|cell| printable(&cell)).collect()
    };
    columns(&heads, lines(entries).into_iter().map(row), 2..heads.len() - 1) + "\n"
}

pub(crate) fn entries_text(entries: &[Entry]) -> String {
    let row = |entry: &Entry| {
        let what = match &entry.event {
            Event::Parts { program, parts, .. } => format!("{} of {program}", counted(*parts as usize, "part")),
            Event::Change { tool, worn } => format!("{tool} changed, {}", if *worn { "worn" } else { "not worn" }),
        };
        let what = if entry.undone { format!("{what} (undone)") } else { what };
        vec![entry.id.to_string(), printable(&entry.time), printable(&entry.machine), printable(&what)]
    };
    columns(&["Entry", "Time", "Machine", "What"], entries.iter().map(row), 0..1) + "\n"
}

/// A row for each tool of each entry that stands. Wear and minutes are of the whole lot.
pub(crate) fn export(entries: &[Entry]) -> Vec<u8> {
    let heads = [
        "entry",
        "time",
        "machine",
        "event",
        "tool",
        "name",
        "program",
        "parts",
        "life_used",
        "cut_min",
        "v_m_min",
        "f_mm_rev",
        "ap_mm",
    ];
    let rows = |entry: &Entry| -> Vec<Vec<String>> {
        let row = |event: &str, tool: ToolKey, names: [&str; 2], figures: [Option<f64>; 6]| {
            let texts = [&entry.time, &entry.machine, event, &tool.to_string(), names[0], names[1]].map(sheet::text);
            std::iter::once(entry.id.to_string()).chain(texts).chain(figures.map(sheet::number)).collect()
        };
        match &entry.event {
            Event::Change { tool, worn } => {
                vec![row(if *worn { "changed-worn" } else { "changed-not-worn" }, *tool, [""; 2], [None; 6])]
            }
            Event::Parts { program, parts, tools } => {
                let lot = |each: Option<f64>| each.map(|each| each * f64::from(*parts));
                let of_tool = |usage: &super::Usage| {
                    let [speed, feed, depth] = usage.conditions;
                    row(
                        "parts",
                        usage.tool,
                        [usage.name.as_deref().unwrap_or_default(), program],
                        [lot(Some(1.0)), lot(usage.life_used), lot(usage.cut_min), speed, feed, depth],
                    )
                };
                tools.iter().map(of_tool).collect()
            }
        }
    };
    sheet::write(
        std::iter::once(heads.map(str::to_owned).to_vec())
            .chain(entries.iter().filter(|entry| !entry.undone).flat_map(rows)),
    )
}
