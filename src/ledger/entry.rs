//! What the ledger holds.

use crate::budget::Budget;
use crate::config::ToolKey;

#[derive(Debug, Clone)]
pub(crate) struct Entry {
    pub id: i64,
    /// UTC.
    pub time: String,
    pub machine: String,
    pub event: Event,
    pub undone: bool,
}

#[derive(Debug, Clone)]
pub(crate) enum Event {
    Parts { program: String, parts: u32, tools: Vec<Usage> },
    Change { tool: ToolKey, worn: bool },
}

/// What one part takes of a tool.
#[derive(Debug, Clone)]
pub(crate) struct Usage {
    pub tool: ToolKey,
    pub name: Option<String>,
    pub life_used: Option<f64>,
    pub cut_min: Option<f64>,
    /// The mean speed, feed and depth, and the m that weights the speed.
    pub conditions: [Option<f64>; 3],
    pub exponent: Option<f64>,
}

impl Event {
    pub fn of_parts(program: &str, parts: u32, budget: &Budget) -> Self {
        let tools = budget.tools.iter().map(|tool| Usage {
            tool: tool.key,
            name: tool.name.clone(),
            life_used: tool.figures.life_used.before,
            cut_min: tool.figures.cut_min.before,
            conditions: [tool.figures.speed_m_min.before, tool.figures.feed_mm_rev.before, tool.figures.depth_mm],
            exponent: tool.exponent,
        });
        Self::Parts { program: program.to_owned(), parts, tools: tools.collect() }
    }
}
