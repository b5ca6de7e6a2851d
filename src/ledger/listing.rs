//! The ledger as tables, JSON and CSV.

use serde::Serialize;

use super::edges::stations;
use super::entry::{Entry, Event};
use crate::config::ToolKey;
use crate::diagnostic::printable;
use crate::text::{columns, counted, pretty, round, sheet};

#[derive(Serialize)]
struct Standing<'a> {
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

fn standings(entries: &[Entry]) -> Vec<Standing<'_>> {
    let rows = stations(entries).into_iter().map(|((machine, key), station)| {
        let (life_left, usage) =
            (station.present.life_used().map(|used| (1.0 - used).max(0.0)), station.last.map(|(_, usage)| usage));
        let parts_left =
            life_left.zip(usage.and_then(|usage| usage.life_used)).map(|(left, each)| (left / each + 1e-9).floor());
        Standing {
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
    rows.collect()
}

pub(crate) fn stations_json(entries: &[Entry]) -> String {
    pretty(&serde_json::json!({ "schema": 1, "tools": standings(entries) }))
}

pub(crate) fn stations_text(entries: &[Entry]) -> String {
    let heads = "Machine|Tool|Parts made|Life left, %|Parts left|Edge, h|All edges, h|Changes|Last program";
    let whole = |value: Option<f64>| value.map_or("?".to_owned(), |value| format!("{value:.0}"));
    let row = |of: Standing| {
        let mut row = vec![printable(of.machine), printable(&format!("{} {}", of.key, of.name.unwrap_or_default()))];
        row.extend([Some(of.parts), of.life_left.map(|share| 100.0 * share), of.parts_left].map(whole));
        row.extend([of.edge_hours, of.total_hours].map(round));
        row.extend([of.edges_changed.to_string(), printable(of.program.unwrap_or_default())]);
        row
    };
    columns(&heads.split('|').collect::<Vec<_>>(), standings(entries).into_iter().map(row), 2..8) + "\n"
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
    let heads = "entry,time,machine,event,tool,name,program,parts,life_used,cut_min,v_m_min,f_mm_rev,ap_mm";
    let mut rows: Vec<Vec<String>> = vec![heads.split(',').map(str::to_owned).collect()];
    for entry in entries.iter().filter(|entry| !entry.undone) {
        let mut add = |event: &str, tool: ToolKey, names: [&str; 2], figures: [Option<f64>; 6]| {
            let texts = [&entry.time, &entry.machine, event, &tool.to_string(), names[0], names[1]].map(sheet::text);
            rows.push([entry.id.to_string()].into_iter().chain(texts).chain(figures.map(sheet::number)).collect());
        };
        match &entry.event {
            Event::Change { tool, worn: true } => add("changed-worn", *tool, [""; 2], [None; 6]),
            Event::Change { tool, worn: false } => add("changed-not-worn", *tool, [""; 2], [None; 6]),
            Event::Parts { program, parts, tools } => {
                let lot = |each: Option<f64>| each.map(|each| each * f64::from(*parts));
                for usage in tools {
                    let [speed, feed, depth] = usage.conditions;
                    let figures = [lot(Some(1.0)), lot(usage.life_used), lot(usage.cut_min), speed, feed, depth];
                    add("parts", usage.tool, [usage.name.as_deref().unwrap_or_default(), program], figures);
                }
            }
        }
    }
    sheet::write(rows.into_iter())
}
