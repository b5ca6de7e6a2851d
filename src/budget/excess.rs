//! Warns of the limits that a program is past, and says whether its rewrite still is.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::{SpeedMode, ToolKey};
use crate::control::{Reading, Work};
use crate::diagnostic::Warnings;
use crate::reason::Reason;
use crate::rules::{Excess, Rules};
use crate::study::Study;

/// Gives the names of the limits that `rewritten` is past.
pub(crate) fn warn_of_excesses(
    study: &Study<'_>,
    rules: &Rules<'_>,
    rewritten: &Reading,
    warnings: &mut Warnings,
) -> Vec<&'static str> {
    let mut worst: BTreeMap<(ToolKey, Reason), (Excess, u32)> = BTreeMap::new();
    let mut remaining: BTreeMap<(ToolKey, Reason), Excess> = BTreeMap::new();
    for (site, new) in study.sites().zip(rewritten.runs.iter().flat_map(|run| &run.moves)) {
        let regime = &site.step.regime();
        for found in rules.excesses(&site, regime) {
            let known = worst.entry((site.key(), found.limit)).or_insert((found, site.step.line));
            if gap(found) > gap(known.0) {
                *known = (found, site.step.line);
            }
        }
        for found in rules.excesses(&site, &new.regime()) {
            let known = remaining.entry((site.key(), found.limit)).or_insert(found);
            *known = if gap(found) > gap(*known) { found } else { *known };
        }
        let is_unclamped = regime.speed.mode == SpeedMode::Surface && regime.clamp.is_none();
        if is_unclamped && site.cuts() && site.step.work == Work::Turning && site.span()[0].is_some_and(|at| at.0 < 1.0)
        {
            let message = "A cut runs to the centre at constant surface speed, and no rpm clamp is in sight. The spindle will go to its top speed.";
            warnings.at(site.step.line, "no-clamp", message);
        }
    }
    for ((tool, limit), (found, line)) in worst {
        let (code, outcome) = match remaining.get(&(tool, limit)) {
            None => ("limit-restored", " The rewrite brings it inside.".to_owned()),
            Some(left) if gap(*left) < gap(found) => (
                "limit-passed",
                format!(" The rewrite gets it only to {:.*}.", if left.figure < 100.0 { 3 } else { 0 }, left.figure),
            ),
            Some(_) => ("limit-passed", " It stays past it.".to_owned()),
        };
        warnings.at(line, code, format!("{tool} {}.{outcome}", describe(found)));
    }
    remaining.into_keys().map(|(_, limit)| limit.code()).collect::<BTreeSet<_>>().into_iter().collect()
}

fn gap(excess: Excess) -> f64 {
    (excess.figure - excess.allowed).abs()
}

fn describe(Excess { limit, figure, allowed }: Excess) -> String {
    let (verb, unit, decimals) = match limit {
        Reason::Power => ("needs", "kW at the cut", 1),
        Reason::Torque => ("needs", "Nm", 0),
        Reason::Force => ("cuts with", "N", 0),
        Reason::Temperature => ("may heat its chip by", "C", 0),
        Reason::ChipThickness => ("takes a chip of", "mm", 3),
        Reason::MachineFeed => ("feeds at", "mm/min", 0),
        Reason::MaxFeed | Reason::Roughness => ("feeds at", "mm/rev", 3),
        _ => ("runs at", "rpm", 0),
    };
    let figure = if figure.is_finite() { format!("{figure:.decimals$}") } else { "unlimited".to_owned() };
    format!("{verb} {figure} {unit} as posted, past the {allowed:.decimals$} that `{}` allows", limit.code())
}
