//! Words what the budget found as warnings.

use std::collections::{BTreeMap, BTreeSet};

use super::assumptions::NOTABLE;
use super::goals;
use super::layout::heading;
use super::words::Words;
use crate::budget::{Assessment, Basis, Budget, EDGE_UNDER_ONE_PART, Findings, TimeWon, ToolBudget};
use crate::config::{GROUP_OFFSET, Source, ToolKey, ToolSpec};
use crate::control::{Ending, ending};
use crate::cuts::OddFeeds;
use crate::diagnostic::{Warning, Warnings};
use crate::model::{Material, Trust};
use crate::reason::Reason;
use crate::rules::Excess;
use crate::solve::Aim;
use crate::study::Study;
use crate::text::{maybe, percent, series};

pub(crate) const JOB_IGNORED: &str = "job-ignored";

pub(super) fn list(study: &Study<'_>, aim: Option<&Aim>, assessment: &Assessment, words: &Words) -> Vec<Warning> {
    let (Assessment { budgets, findings, .. }, mut warnings) = (assessment, study.reading.warnings.clone());
    warnings.absorb(study.survey.warnings.clone());
    warn_of_moves(&study.table.odd_feeds, &mut warnings);
    warn_of_flags(study, findings, aim, &mut warnings);
    warn_of_variables(study, budgets, &mut warnings);
    warn_of_excesses(findings, aim, &mut warnings);
    warn_of_job(study, assessment, &mut warnings);
    goals::warn(&study.job, aim, budgets, words, &mut warnings);
    warn_of_laws(budgets, aim, words, &mut warnings);
    warn_of_short_edges(budgets, &mut warnings);
    warn_of_offsets(study, budgets, &mut warnings);
    warnings.into_list()
}

fn warn_of_moves(lines: &OddFeeds, warnings: &mut Warnings) {
    for line in &lines.unmeasured {
        let message = "The length of a feed move is not known, so its time is not in the figures. It may be an engraving cycle, turn a rotary axis, or use a position that only the control knows.";
        warnings.at(*line, "unknown-length", message);
    }
    for line in &lines.unclamped {
        let message = "A cut goes to the centre at constant surface speed, and edgelife finds no rpm clamp before it. The spindle will go to its top speed. Program a clamp before this cut.";
        warnings.at(*line, "no-clamp", message);
    }
    for line in &lines.too_slow {
        let message = "A feed is far too slow to cut: under 0.002 mm (0.00008 inch) per revolution. Check its F, the units, and whether the feed is meant per minute or per revolution.";
        warnings.at(*line, "implausible-feed", message);
    }
    for line in &lines.too_fast {
        let message = "A feed per revolution is far too high for a cut, and would break the tool. Check its F, the units, and whether the feed is meant per minute. If the move is only in air, check the stock.";
        warnings.at(*line, "implausible-feed", message);
    }
    for line in &lines.without_spindle {
        let message = "The tool feeds down, but no known code has started the spindle. The move is not counted as a cut. If the tool should cut, program M3 or M4 before it.";
        warnings.at(*line, "spindle-stopped", message);
    }
}

/// What was asked for, and could do nothing.
fn warn_of_flags(study: &Study<'_>, findings: &Findings, aim: Option<&Aim>, warnings: &mut Warnings) {
    let Some(aim) = aim else { return };
    if aim.adapt_feed && !findings.can_adapt {
        let message = "No move can get a faster feed for air or for a light cut. That needs moves outside cycles, tools of known `kind` and size, and a `stock` that fits the program.";
        warnings.general("nothing-to-adapt", message);
    }
    if aim.split_moves && !aim.sets_feeds_by_block(&study.job) {
        let message = "--split-moves has no effect. It needs the job's `stock`, and --objective time or --adapt-feed.";
        warnings.general("nothing-to-adapt", message);
    }
}

/// An operator changes a macro value more readily than a number in a move, and does not post again for it.
fn warn_of_variables(study: &Study<'_>, budgets: &[Budget], warnings: &mut Warnings) {
    let rests_on_stock = |won: TimeWon| won.air > 0.0 || won.light_cuts > 0.0;
    if budgets.iter().flat_map(|budget| &budget.tools).any(|tool| rests_on_stock(tool.figures.time_won_min))
        && let Some(line) = study.reading.document.first_variable_path()
    {
        let message = "The path depends on macro values. The raised feeds are safe only with the present values. With other values, the tool may hit metal at a raised feed. To change a value, change it in the original and optimize again.";
        warnings.at(line, "macro-values", message);
    }
}

/// The limits that the program is past as posted, and whether its rewrite still is.
fn warn_of_excesses(findings: &Findings, aim: Option<&Aim>, warnings: &mut Warnings) {
    let is_capped = aim.and_then(Aim::promised_cycle_change).is_some();
    for (&(tool, limit), &(excess, line)) in &findings.posted {
        let remaining = findings.remaining.get(&(tool, limit));
        let outcome = match remaining {
            None => "The new program is within this limit".to_owned(),
            Some(left) if left.gap() < excess.gap() => {
                let decimals = if left.figure < 100.0 { 3 } else { 0 };
                format!("The new program reaches {:.decimals$}, which still exceeds the limit", left.figure)
            }
            Some(_) if is_capped => {
                "It still exceeds the limit, because a slower cut would exceed the limit on cycle time".to_owned()
            }
            Some(_) => "It still exceeds the limit".to_owned(),
        };
        let message = format!("{tool} {}. {outcome}.", describe(excess));
        match remaining {
            Some(_) => warnings.at(line, "limit-passed", message),
            None => warnings.at(line, "limit-restored", message),
        }
    }
}

fn describe(Excess { limit, figure, allowed }: Excess) -> String {
    let (verb, unit, decimals) = match limit {
        Reason::Power => ("needs", "kW at the cut", 1),
        Reason::Torque => ("needs", "Nm", 0),
        Reason::Force => ("cuts with", "N", 0),
        Reason::Temperature => ("may heat its chip by", "C", 0),
        Reason::ChipThickness => ("takes a chip of", "mm", 3),
        Reason::Deflection => ("bends by", "mm", 3),
        Reason::MachineFeed => ("feeds at", "mm/min", 0),
        Reason::MaxFeed | Reason::Roughness => ("feeds at", "mm/rev", 3),
        _ => ("runs at", "rpm", 0),
    };
    let figure = if figure.is_finite() { format!("{figure:.decimals$}") } else { "unlimited".to_owned() };
    format!(
        "{verb} {figure} {unit} in the original, which exceeds the {allowed:.decimals$} that `{}` allows",
        limit.code()
    )
}

/// What the job says that has no bearing on this program.
fn warn_of_job(study: &Study<'_>, Assessment { budgets, findings, .. }: &Assessment, warnings: &mut Warnings) {
    let (job, used) = (&study.job, &findings.tools);
    let unused = job.tools.iter().filter(|(key, tool)| {
        tool.is_in_job()
            && !used.iter().any(|other| {
                other == *key
                    || key.offset.is_none() && other.station == key.station && other.offset != Some(GROUP_OFFSET)
            })
    });
    let unused: Vec<String> = unused.map(|(key, _)| key.to_string()).collect();
    if !unused.is_empty() {
        warnings
            .general("unused-tool", format!("The job describes {}, which the program does not use.", series(&unused)));
    }
    for (key, _) in job.tools.iter().filter(|(_, tool)| tool.ra_um.is_some() && tool.nose_radius.is_none()) {
        warnings.general("no-nose-radius", format!("The `ra` of {key} has no effect without its `nose_radius`."));
    }
    let is_unchecked = |tool: &&ToolBudget| {
        let has_limit = job.tools.get(&tool.key).is_some_and(|spec| spec.max_deflection.is_some());
        has_limit && tool.figures.peak_deflection_mm.before.is_none()
    };
    for ToolBudget { key, .. } in budgets.iter().flat_map(|budget| &budget.tools).filter(is_unchecked) {
        let message = format!(
            "The `max_deflection` of {key} is not checked. It needs an end mill, a ball mill or a boring bar with its `diameter` and `stick_out`, and a cut whose force is known."
        );
        warnings.general("unused-key", message);
    }
    let is_idle = |tool: &ToolSpec| tool.parts_per_edge.is_some() && tool.life_factor.is_none();
    for (key, _) in job.tools.iter().filter(|(key, tool)| is_idle(tool) && used.contains(key)) {
        let message =
            format!("The `parts_per_edge` of {key} has no effect, because none of its cutting has a wear figure.");
        warnings.general("unused-key", message);
    }
    if let Some(law) = &job.law
        && !findings.uses_law_of_job
        && job.sources.get("law") != Some(&Source::Shop)
    {
        let grade = if law.grade.is_empty() { "the job's grade" } else { &law.grade };
        warnings
            .general("unused-key", format!("No tool uses the job's `law`, which is for {} with {grade}.", law.process));
    }
    let has_no_hardness = |material: &Material| material.hardness.is_none() && material.strength_mpa.is_none();
    if job.condition.hardness_hb.is_some() && job.material.as_deref().is_some_and(has_no_hardness) {
        let message =
            "`hardness_hb` has no effect, because the catalogue does not say how hardness affects this material.";
        warnings.general("unused-key", message);
    }
    if let Some(other) = &job.other_machine {
        let message = format!(
            "The shop file is for the machine `{other}`, but this program is read for `{}`. Its tools and other facts are still used. To ignore them, add --no-shop.",
            study.shop.machine.name
        );
        warnings.general("other-machine", message);
    }
    for message in &job.ignored_jobs {
        warnings.general(JOB_IGNORED, message);
    }
    if job.is_hardness_in_doubt() {
        let message = "`hardness_hb` is not used, because it is too low for this material. No speed or feed rises. If it is a Rockwell C number, give it in Brinell: 30 HRC is about 285 HB, 45 HRC is 420 HB, and 60 HRC is 650 HB.";
        warnings.general("unused-key", message);
    }
    if job.worn.as_ref().is_some_and(BTreeMap::is_empty) {
        let message = format!(
            "The ledger has no entry for the machine `{}`, so every edge is assumed to be new.",
            study.shop.machine.name
        );
        warnings.general("not-in-ledger", message);
    }
    let limits_heat = job.max_temperature.is_some() || job.tools.values().any(|tool| tool.max_temperature.is_some());
    if limits_heat && job.material.as_ref().is_none_or(|material| material.heat.is_none()) {
        let message =
            "`max_temperature` cannot be checked, because the catalogue has no heat figures for the material.";
        warnings.general("unused-key", message);
    }
    if ending(&study.reading.document) == (Ending::Missing { has_opened: true }) {
        warnings.general("no-end", "The program starts with % but has no end. Check that the file is complete.");
    }
    if budgets.iter().all(|budget| budget.tools.is_empty()) {
        warnings.general("no-cutting", "The program has no feed moves. Check that it is the file that you meant.");
    }
}

/// Rule 9's warning, and one for cutting outside the data that a law was fitted on.
fn warn_of_laws(budgets: &[Budget], aim: Option<&Aim>, words: &Words, warnings: &mut Warnings) {
    let laws =
        || budgets.iter().flat_map(|budget| &budget.tools).filter_map(|tool| Some((tool.key, tool.law.as_ref()?)));
    let rests_on_absolutes = aim.is_some_and(|aim| aim.needs_law() || aim.holds_wear());
    let rises = words.changes().filter(|word| word.kind.letter == 'S' && Some(word.to) > word.value());
    let raised: BTreeSet<_> = rises.filter_map(|word| word.kind.tool).collect();
    let rough = laws().filter(|(key, law)| rests_on_absolutes && !law.is_fitted && raised.contains(key));
    for (key, law) in rough {
        let message = match law.basis {
            Basis::Catalogue => {
                "its life is only an estimate from the catalogue. The real life can be several times longer or shorter. Give the tool's `parts_per_edge`, or a fitted `law`"
            }
            _ => "its life is known at one speed only. Check the wear of the first edge",
        };
        warnings.general("uncalibrated", format!("The speed of {key} is raised, but {message}."));
    }
    let is_unchecked = |tool: &&ToolBudget| {
        aim.is_some_and(Aim::holds_wear) && tool.figures.time_won_min.light_cuts > 0.0 && tool.no_wear.is_some()
    };
    for ToolBudget { key, .. } in budgets.iter().flat_map(|budget| &budget.tools).filter(is_unchecked) {
        let message = format!(
            "The feed of {key} rises in metal, but its wear is not fully known. edgelife cannot check that it wears no more than before."
        );
        warnings.general("wear-unchecked", message);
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

fn warn_of_short_edges(budgets: &[Budget], warnings: &mut Warnings) {
    for (budget, tool) in budgets.iter().flat_map(|budget| budget.tools.iter().map(move |tool| (budget, tool))) {
        let name = heading(budget, budgets);
        let (key, is_short, parts) = (tool.key, tool.is_under_one_part(), tool.figures.parts_per_edge);
        let [before, after] = [parts.before, parts.after].map(maybe);
        if is_short.after == Some(true) {
            let remedy = match tool.law.as_ref().map(|law| law.basis) {
                Some(Basis::Catalogue) => "This is a rough estimate. To check it, give the tool's `parts_per_edge`",
                _ => "Lower its speed, use a tougher grade, or share its work between two tools",
            };
            let message =
                format!("{name}An edge of {key} makes {after} of a part, so it may fail in the cut. {remedy}.");
            warnings.general(EDGE_UNDER_ONE_PART, message);
        } else if is_short.before == Some(true) {
            let message = format!(
                "{name}An edge of {key} makes {before} of a part in the original, and {after} parts in the new program."
            );
            warnings.general("limit-restored", message);
        }
    }
}

/// A lathe's station with two offsets may hold two inserts, or one that is set from two sides.
fn warn_of_offsets(study: &Study<'_>, budgets: &[Budget], warnings: &mut Warnings) {
    if study.shop.machine.dialect.mill {
        return;
    }
    for tool in budgets.iter().flat_map(|budget| &budget.tools).filter(|tool| tool.offsets.len() > 1) {
        let keys = || tool.offsets.iter().map(|offset| ToolKey { offset: Some(*offset), ..tool.key });
        let words = series(&keys().map(|key| key.to_string()).collect::<Vec<_>>());
        let names = series(&keys().map(ToolKey::in_job).collect::<Vec<_>>());
        let message = format!(
            "{words} are counted as one edge, {}. That is correct for one insert with several offsets. If each has its own insert, list {names} under the job's `tools` to count them separately.",
            tool.key
        );
        warnings.general("several-offsets", message);
    }
}
