//! What keeps a program from a gain, each with the minutes of the cycle that it concerns.

use crate::config::ToolKey;
use crate::reason::Reason;
use crate::render::Report;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Blocked {
    /// These minutes of cutting have no tool-life figure.
    Wear,
    /// Up to these minutes could be saved.
    Time,
    /// The speed of these minutes of cutting is held back.
    Speed,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Obstacle {
    pub blocked: Blocked,
    pub reason: Reason,
    pub tool: Option<ToolKey>,
    pub minutes: f64,
}

pub(crate) fn obstacles(report: &Report) -> Vec<Obstacle> {
    let mut found = Vec::new();
    for tool in report.all_tools().filter(|tool| !tool.is_never_rewritten) {
        let cut_min = tool.figures.cut_min.before.unwrap_or(0.0);
        if let Some(reason) = tool.no_wear {
            let minutes = cut_min * (1.0 - tool.figures.coverage.unwrap_or(0.0));
            found.push(Obstacle { blocked: Blocked::Wear, reason, tool: Some(tool.key), minutes });
        }
        for (key, reason) in report.words.speed_reasons().filter(|(key, _)| *key == tool.key) {
            found.push(Obstacle { blocked: Blocked::Speed, reason, tool: Some(key), minutes: cut_min });
        }
    }
    for cause in &report.words.held_back {
        // No one would call a finisher a roughing tool.
        let is_finisher = report.all_tools().any(|tool| Some(tool.key) == cause.tool && tool.is_finisher);
        if cause.reason != Reason::FinishingCut || !is_finisher {
            found.push(Obstacle {
                blocked: Blocked::Time,
                reason: cause.reason,
                tool: cause.tool,
                minutes: cause.minutes,
            });
        }
    }
    found
}
