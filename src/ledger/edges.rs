//! Replays the entries, to give each station's edges from first to present.

use std::collections::BTreeMap;

use super::entry::{Entry, Event, Usage};
use crate::config::{Machine, ToolKey};
use crate::fit::Record;

/// What one edge has made: each lot's size and program, and what a part of it took.
#[derive(Debug, Default)]
pub(crate) struct EdgeUse<'a>(Vec<(f64, &'a str, &'a Usage)>);

#[derive(Debug, Default)]
pub(crate) struct Station<'a> {
    pub present: EdgeUse<'a>,
    /// Each with whether it wore out.
    pub past: Vec<(EdgeUse<'a>, bool)>,
    /// The last program that used it, and what a part of that took.
    pub last: Option<(&'a str, &'a Usage)>,
}

/// By machine and tool.
pub(crate) fn stations(entries: &[Entry]) -> BTreeMap<(&str, ToolKey), Station<'_>> {
    let mut stations: BTreeMap<(&str, ToolKey), Station<'_>> = BTreeMap::new();
    for entry in entries.iter().filter(|entry| !entry.undone) {
        match &entry.event {
            Event::Parts { program, parts, tools } => {
                for usage in tools {
                    hand_over_to_group(&mut stations, (&entry.machine, usage.tool), program, tools);
                    let station = stations.entry((&entry.machine, usage.tool)).or_default();
                    station.present.0.push((f64::from(*parts), program, usage));
                    station.last = Some((program, usage));
                }
            }
            Event::Change { tool, worn } => {
                let station = stations.entry((&entry.machine, *tool)).or_default();
                station.past.push((std::mem::take(&mut station.present), *worn));
            }
        }
    }
    stations
}

/// An older ledger has the wear of `T0199` under station 1. If a program that wore only the station now wears only
/// the group, the edge is the same one, and keeps its wear.
fn hand_over_to_group<'a>(
    stations: &mut BTreeMap<(&'a str, ToolKey), Station<'a>>,
    (machine, tool): (&'a str, ToolKey),
    program: &str,
    used: &[Usage],
) {
    let station = ToolKey::of_station(tool.station);
    let is_new_group = tool == ToolKey::of_group(tool.station) && !stations.contains_key(&(machine, tool));
    if !is_new_group || used.iter().any(|usage| usage.tool == station) {
        return;
    }
    let Some(old) = stations.get_mut(&(machine, station)) else { return };
    let present = EdgeUse(old.present.0.extract_if(.., |(_, made_by, _)| *made_by == program).collect());
    stations.insert((machine, tool), Station { present, ..Station::default() });
}

impl EdgeUse<'_> {
    fn total(&self, figure: impl Fn(&Usage) -> Option<f64>) -> Option<f64> {
        self.0.iter().try_fold(0.0, |sum, (parts, _, usage)| Some(sum + parts * figure(usage)?))
    }

    pub fn parts(&self) -> f64 {
        self.total(|_| Some(1.0)).unwrap_or_default()
    }

    /// `None` if some of its parts have no wear figure.
    pub fn life_used(&self) -> Option<f64> {
        self.total(|usage| usage.life_used)
    }

    /// Of the parts that have one.
    pub fn known_life_used(&self) -> f64 {
        self.total(|usage| usage.life_used.or(Some(0.0))).unwrap_or_default()
    }

    pub fn hours(&self) -> f64 {
        self.total(|usage| usage.cut_min.or(Some(0.0))).unwrap_or_default() / 60.0
    }

    /// As one test at its mean conditions.
    fn record(&self, worn: bool) -> Option<Record> {
        let life_min = self.total(|usage| usage.cut_min).filter(|minutes| *minutes > 0.0)?;
        let powers = [1.0 / self.0.first()?.2.exponent.unwrap_or(1.0), 1.0, 1.0];
        let mean = |axis: usize| {
            let sum = self.total(|usage| Some(usage.cut_min? * usage.conditions[axis]?.powf(powers[axis])))?;
            Some((sum / life_min).powf(1.0 / powers[axis]))
        };
        let at = [0, 1, 2].map(|axis| mean(axis).filter(|value| *value > 0.0));
        at[0].and(Some(Record { at, life_min, worn }))
    }
}

impl Station<'_> {
    /// One for each edge that was changed after some cutting at a known speed.
    pub fn records(&self) -> Vec<Record> {
        self.past.iter().filter_map(|(edge, worn)| edge.record(*worn)).collect()
    }
}

/// The tool that the ledger keeps a typed number under. T0101 is station 1, unless a job has named that offset as a tool
/// of its own. A Fanuc's T0199 is group 1.
pub(crate) fn station_of(typed: ToolKey, machine: &Machine, entries: &[Entry]) -> ToolKey {
    let is_known = stations(entries).contains_key(&(machine.name.as_str(), typed));
    let is_group = !machine.dialect.haas && typed == ToolKey::of_group(typed.station);
    if is_known || is_group { typed } else { ToolKey { offset: None, ..typed } }
}
