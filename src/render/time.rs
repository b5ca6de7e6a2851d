//! Where the time went, what holds back the rest, and how the file has grown.

use schemars::JsonSchema;
use serde::Serialize;

use super::Report;
use super::text::tool_name;
use crate::budget::{Budget, TimeWon};
use crate::reason::Reason;
use crate::solve::{self, Aim};
use crate::text::{counted, duration};

/// A cause that costs less of the cycle than this share is not worth a line.
const WORTH_SAYING: f64 = 0.005;
/// So much of a cycle is no longer the rounding of its speeds.
const UNSPENT: f64 = 0.02;
const MOST_CAUSES: usize = 4;
/// In minutes. Less does not show in the table.
const LEAST_SHOWN: f64 = 0.05 / 60.0;

pub(super) const HEADS: [&str; 4] = ["Seconds saved by", "Air", "Light cuts", "Speed"];

/// Time that is not saved because of one cause. It is an estimate, and is more likely too high than too low.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(super) struct HeldBack {
    code: &'static str,
    #[schemars(with = "String")]
    reason: Reason,
    /// `null` if the cause is the same for all tools.
    tool: Option<u32>,
    /// The line of the move that loses the most time.
    line: u32,
    minutes: f64,
}

/// The size of the original and of the rewritten program.
#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub(super) struct Growth {
    pub bytes_before: usize,
    pub bytes_after: usize,
    pub added_blocks: usize,
}

fn causes<'a>(report: &'a Report, budget: &'a Budget) -> impl Iterator<Item = &'a solve::HeldBack> {
    let least = WORTH_SAYING * budget.cycle_min.before.unwrap_or(0.0);
    report.words.held_back.iter().filter(move |cause| cause.run == budget.run && cause.minutes >= least)
}

pub(super) fn held_back(report: &Report, budget: &Budget) -> Vec<HeldBack> {
    let convert = |&solve::HeldBack { reason, tool, line, minutes, .. }| HeldBack {
        code: reason.code(),
        reason,
        tool: tool.map(|tool| tool.station),
        line,
        minutes,
    };
    causes(report, budget).map(convert).collect()
}

fn place(cause: &solve::HeldBack) -> String {
    format!("{}for example on line {}", cause.tool.map_or(String::new(), |tool| format!("{tool}, ")), cause.line)
}

/// Of the causes that the user can remove, the one that costs the most time.
pub(super) fn best_cause(report: &Report) -> Option<&solve::HeldBack> {
    let liftable = report.budgets.iter().flat_map(|budget| {
        // No one would call a finisher a roughing tool.
        let is_finisher = |key| budget.tools.iter().any(|tool| Some(tool.key) == key && tool.is_finisher);
        let is_sound = move |cause: &&solve::HeldBack| cause.reason != Reason::FinishingCut || !is_finisher(cause.tool);
        causes(report, budget).filter(is_sound).filter(|cause| cause.reason.remedy().is_some())
    });
    liftable.max_by(|a, b| a.minutes.total_cmp(&b.minutes))
}

/// The one fact that would win the most time if it were stated.
pub(super) fn best_fact(report: &Report) -> Option<String> {
    let best = best_cause(report)?;
    Some(format!("Up to {} more could be saved ({}), but {}.", duration(best.minutes), place(best), best.reason))
}

/// Under a cap, time that is won is meant to be spent on lower speeds. This says why it is not.
pub(super) fn unspent(report: &Report, aim: &Aim) -> Option<String> {
    let is_left = |budget: &Budget| budget.cycle_min.ratio().is_some_and(|ratio| ratio < 1.0 - UNSPENT);
    let is_unsure = report.words.speed_reasons().any(|(_, reason)| reason == Reason::NoSureGain);
    let text = "Some of the saved time is not used for lower speeds, because their gain in tool life is uncertain. To use it, give a fitted `law`, or add --trust-law.";
    let spends = !aim.prices_time() && aim.max_cycle_change >= Some(0.0);
    (spends && is_unsure && report.budgets.iter().any(is_left)).then(|| text.to_owned())
}

/// What holds back the most, a line to a cause.
pub(super) fn main_causes(report: &Report, budget: &Budget) -> Vec<String> {
    let line =
        |cause: &solve::HeldBack| format!("Up to {} ({}): {}", duration(cause.minutes), place(cause), cause.reason);
    causes(report, budget).take(MOST_CAUSES).map(line).collect()
}

/// The cells under [`HEADS`]: a row for each tool whose time has changed. There are none unless the rewrite seeks time.
pub(super) fn rows(report: &Report, budget: &Budget) -> Vec<[String; 4]> {
    let cells = |name: String, TimeWon { air, light_cuts, speed }| {
        let shown =
            |minutes: f64| if minutes.abs() < LEAST_SHOWN { "0".to_owned() } else { format!("{:.1}", 60.0 * minutes) };
        let has_changed = [air, light_cuts, speed].iter().any(|minutes| minutes.abs() >= LEAST_SHOWN);
        (has_changed && report.seeks_time).then(|| [name, shown(air), shown(light_cuts), shown(speed)])
    };
    budget.tools.iter().filter_map(|tool| cells(tool_name(tool), tool.figures.time_won_min)).collect()
}

/// The line and the cause of a warning that can make the cycle time many times too long or too short.
pub(super) fn doubt(report: &Report) -> Option<(u32, &'static str)> {
    report.warnings.iter().find_map(|warning| {
        let cause = match warning.code {
            "misread" => "the program is probably read wrongly",
            "feed-mode-changed" => "a move uses an F from another feed mode or unit",
            "implausible-feed" => "a feed is not possible for a cut",
            "inherited-lead" => "a move uses the lead of a thread as its feed",
            _ => return None,
        };
        // A warning does not say which of several main programs it is about.
        warning.line.filter(|_| report.budgets.len() == 1).zip(Some(cause))
    })
}

/// Said where feeds are set block by block, as that can add much to a control's memory.
pub(super) fn growth(report: &Report) -> Option<String> {
    let Growth { bytes_before, bytes_after, added_blocks } = report.growth.filter(|_| report.seeks_time)?;
    let percent = 100.0 * (bytes_after as f64 / bytes_before as f64 - 1.0);
    let blocks =
        if added_blocks == 0 { String::new() } else { format!(", with {}", counted(added_blocks, "added block")) };
    Some(format!("The file grows from {bytes_before} to {bytes_after} bytes ({percent:+.0}%){blocks}."))
}
