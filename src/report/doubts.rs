//! Warnings about the job, the laws and the file as a whole.

use std::collections::BTreeMap;

use super::assumptions::NOTABLE;
use super::words::Change;
use crate::budget::{Basis, Budget};
use crate::config::ToolSpec;
use crate::diagnostic::Warnings;
use crate::model::{Law, Trust};
use crate::plan::{Aim, Objective};
use crate::study::Study;
use crate::syntax::{Ending, ending};
use crate::text::{percent, round, series};

pub(super) const EDGE_UNDER_ONE_PART: &str = "edge-under-one-part";
/// Less the last bits of a float, so that `parts_per_edge: 1` is one part.
const ONE_PART: f64 = 1.0 - 1e-9;

/// What the job says that has no bearing on this program.
pub(super) fn warn_of_job(study: &Study<'_>, budgets: &[Budget], warnings: &mut Warnings) {
    let job = &study.job;
    let used: std::collections::BTreeSet<_> = study.sites().map(|site| site.key()).collect();
    let unused: Vec<String> = job
        .tools
        .iter()
        .filter(|(key, tool)| tool.is_in_job() && !used.contains(key))
        .map(|(key, _)| key.to_string())
        .collect();
    if !unused.is_empty() {
        warnings
            .general("unused-tool", format!("The job describes {}, which the program does not use.", series(&unused)));
    }
    for (key, _) in job.tools.iter().filter(|(_, tool)| tool.ra_um.is_some() && tool.nose_radius.is_none()) {
        warnings.general("no-nose-radius", format!("The `ra` of {key} has no effect without its `nose_radius`."));
    }
    let is_idle = |tool: &ToolSpec| tool.parts_per_edge.is_some() && tool.life_factor.is_none();
    for (key, _) in job.tools.iter().filter(|(key, tool)| is_idle(tool) && used.contains(key)) {
        warnings.general(
            "unused-key",
            format!("The `parts_per_edge` of {key} has no effect, as none of its cutting has a wear figure."),
        );
    }
    let is_used = |law: &Law| study.sites().any(|site| site.cuts() && site.edge().is_ok_and(|edge| **edge.law == *law));
    if let Some(law) = job.law.as_ref().filter(|law| !is_used(law)) {
        let grade = if law.grade.is_empty() { "the job's grade" } else { &law.grade };
        warnings
            .general("unused-key", format!("No tool uses the job's `law`, which is for {} with {grade}.", law.process));
    }
    if job.worn.as_ref().is_some_and(BTreeMap::is_empty) {
        warnings.general(
            "not-in-ledger",
            format!(
                "The ledger has no entry for the machine `{}`, so every edge is taken as new.",
                study.shop.machine.name
            ),
        );
    }
    let limits_heat = job.max_temperature.is_some() || job.tools.values().any(|tool| tool.max_temperature.is_some());
    if limits_heat && job.material.as_ref().is_none_or(|material| material.heat.is_none()) {
        warnings.general(
            "unused-key",
            "`max_temperature` cannot be checked, as the catalogue has no heat figures for the material.",
        );
    }
    if ending(&study.reading.document) == (Ending::Missing { has_opened: true }) {
        warnings.general("no-end", "The program opens with % but has no end. Check that the file is not cut short.");
    }
    if budgets.iter().all(|budget| budget.tools.is_empty()) {
        warnings.general("no-cutting", "The program has no feed moves. Check that it is the file that you meant.");
    }
}

/// Rule 9's warning, and one for cutting outside the data that a law was fitted on.
pub(super) fn warn_of_laws(budgets: &[Budget], aim: Option<&Aim>, changes: &[Change], warnings: &mut Warnings) {
    let laws =
        || budgets.iter().flat_map(|budget| &budget.tools).filter_map(|tool| Some((tool.key, tool.law.as_ref()?)));
    let rests_on_absolutes = aim.is_some_and(|aim| !matches!(aim.objective, Objective::Kt { .. }));
    let is_raised =
        |key| changes.iter().any(|change| change.key == Some(key) && change.word == 'S' && change.to > change.from);
    let rough = laws().filter(|(key, law)| rests_on_absolutes && !law.is_fitted && is_raised(*key));
    for (key, law) in rough {
        let message = match law.basis {
            Basis::Catalogue => {
                "a law that is not calibrated, whose lives can be out several times. Give the tool's `parts_per_edge`, or a fitted `law`"
            }
            _ => "a law that is calibrated at one speed only. Watch the first edge",
        };
        warnings.general("uncalibrated", format!("The speed of {key} is raised on {message}."));
    }
    for (key, law) in laws().filter(|(_, law)| law.trust == Trust::Fitted) {
        let (before, after) = (law.outside_data.before.unwrap_or(0.0), law.outside_data.after.unwrap_or(0.0));
        let cause = if after > before + 0.01 { "The rewrite puts" } else { "The program has" };
        if after > before + 0.01 || after >= NOTABLE {
            let message = format!(
                "{cause} {} of the cutting of {key} outside the speeds, feeds or depths that its law was fitted on.",
                percent(after)
            );
            warnings.general("outside-fit", message);
        }
    }
}

/// Says whether an edge falls short of one part on a law that is calibrated or fitted. On a rough law it only warns.
pub(super) fn warn_of_short_edges(budgets: &[Budget], warnings: &mut Warnings) -> bool {
    let mut is_sure = false;
    for tool in budgets.iter().flat_map(|budget| &budget.tools) {
        let (Some(law), Some(before), Some(after)) =
            (&tool.law, tool.figures.parts_per_edge.before, tool.figures.parts_per_edge.after)
        else {
            continue;
        };
        let lasts = |parts: f64| format!("An edge of {} makes {} of a part", tool.key, round(parts));
        if after < ONE_PART {
            let remedy = match law.basis {
                Basis::Catalogue => "The law is rough: give the tool's `parts_per_edge` to check it",
                _ => "Slow it, take a tougher grade, or share its work between two tools",
            };
            warnings.general(EDGE_UNDER_ONE_PART, format!("{}, so it may fail in the cut. {remedy}.", lasts(after)));
            is_sure |= law.basis != Basis::Catalogue;
        } else if before < ONE_PART {
            let message = format!("{} as posted. The rewrite brings it to {}.", lasts(before), round(after));
            warnings.general("limit-restored", message);
        }
    }
    is_sure
}
