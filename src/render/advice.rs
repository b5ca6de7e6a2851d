//! The budget's advice, in words.

use schemars::JsonSchema;
use serde::Serialize;

use crate::budget::{self, Suggestion};
use crate::config::Units;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(super) struct Advice {
    code: &'static str,
    tool: u32,
    line: Option<u32>,
    /// The factor on the depth, or on the parts per edge.
    factor: f64,
    pub message: String,
}

pub(super) fn of(budget: &budget::Budget, units: Units) -> impl Iterator<Item = Advice> {
    budget.advice.iter().map(move |&budget::Advice { tool, factor, suggestion }| {
        let (code, line, message) = match suggestion {
            Suggestion::Depth { deepest_mm } => {
                let depth = deepest_mm.map(|mm| mm / units.mm_each());
                let depths = depth.map_or(String::new(), |now| format!(" ({:.3} {units} in place of {now:.3})", now * factor));
                let message = format!(
                    "{tool}: with the original F and S, the new tool could instead cut {factor:.2} times as deep{depths} with the same life. Check power and rigidity first."
                );
                ("depth", None, message)
            }
            Suggestion::SurfaceSpeed { line, m_per_min } => {
                let message = format!(
                    "{tool}: the fixed rpm on line {line} is used at many diameters. With G96 S{:.0} and an rpm clamp, those cuts would give {factor:.2} times the parts per edge, in the same time.",
                    m_per_min / units.surface_speed_each()
                );
                ("surface-speed", Some(line), message)
            }
        };
        Advice { code, tool: tool.station, line, factor, message }
    })
}
