//! What a simulation finds that speaks against its own stock and tools (safety rule 13).

use std::collections::BTreeMap;

use crate::config::{Source, ToolKey};
use crate::diagnostic::Warnings;

/// The warnings that show the job to be wrong, or the program.
pub(crate) const CONTRADICTIONS: [&str; 3] = [RAPID_IN_STOCK, STOCK_MISSED, IMPLAUSIBLE_CUT];
const RAPID_IN_STOCK: &str = "rapid-in-stock";
const STOCK_MISSED: &str = "stock-missed";
const IMPLAUSIBLE_CUT: &str = "implausible-cut";
/// Programs feed through air for up to half of their path. Past this share the stock is elsewhere.
const MOST_OUTSIDE: f64 = 0.6;
const SHIFTED: f64 = 0.15;
const OUTCOME: &str = "In this setup, the simulation is not used to raise any speed or feed.";

/// The path of a rapid on a control that drives each axis at full speed until it arrives. Others go straight, and the
/// program does not say which, so a rapid crashes only if it does both ways.
pub(super) fn dog_leg<const AXES: usize>(from: [f64; AXES], to: [f64; AXES]) -> Vec<[f64; AXES]> {
    let mut travels: Vec<f64> = (0..AXES).map(|axis| (to[axis] - from[axis]).abs()).chain([0.0]).collect();
    travels.sort_by(f64::total_cmp);
    travels.dedup();
    let after = |mm: f64| std::array::from_fn(|axis| from[axis] + (to[axis] - from[axis]).clamp(-mm, mm));
    travels.into_iter().map(after).collect()
}

#[derive(Debug, Default)]
pub(super) struct Checks {
    /// The lines of rapids that pass through metal.
    pub rapids: Vec<u32>,
    /// Cuts that are deeper than their tool could take: the line, the tool and the depth in mm.
    pub too_deep: Vec<(u32, ToolKey, f64)>,
    /// Tools that feed and never come to the stock, each with its first line.
    pub missing: Vec<(u32, ToolKey)>,
    /// The mm that are fed at the stock, and away from it.
    pub inside: f64,
    pub outside: f64,
    /// Of the latter, the mm of a mill's passes that never come to the stock.
    pub astray: f64,
    /// It starts with a move that makes sense only on a part that is already cut.
    pub needs_earlier_cuts: bool,
    pub meets_metal: bool,
    /// The move from which a tool's shape is not known well enough to prove anything.
    pub in_doubt_from: Option<usize>,
}

impl Checks {
    pub fn doubt_from(&mut self, at: usize) {
        self.in_doubt_from = Some(self.in_doubt_from.map_or(at, |earlier| earlier.min(at)));
    }

    pub fn misses_the_stock(&self) -> bool {
        let all = self.inside + self.outside;
        // With the zero in another place, some passes run far past the stock and others miss it.
        let is_shifted = self.astray.min(self.outside - self.astray) > SHIFTED * all;
        self.outside > MOST_OUTSIDE * all || is_shifted
    }

    /// How many signs there are that the stock has more metal than the part.
    pub fn crashes(&self) -> usize {
        self.rapids.len() + self.too_deep.len() + usize::from(self.needs_earlier_cuts)
    }

    pub fn contradict(&self) -> bool {
        !self.rapids.is_empty() || !self.too_deep.is_empty() || !self.missing.is_empty() || self.misses_the_stock()
    }

    /// `line` is that of the setup's first cut.
    pub fn warn(&self, line: u32, source: Source, warnings: &mut Warnings) {
        let stock = format!("{}'s `stock`", source.phrase());
        if self.misses_the_stock() {
            let message = format!(
                "The tools miss {stock} for much of their path, so edgelife guesses the stock from the cuts. Check the position and the units of the stock."
            );
            warnings.at(line, STOCK_MISSED, format!("{message} {OUTCOME}"));
            return;
        }
        for line in &self.rapids {
            let message = format!(
                "A rapid goes through {stock}, with the tip or the side of the tool. Check the stock, the tools' sizes and the program."
            );
            warnings.at(*line, RAPID_IN_STOCK, format!("{message} {OUTCOME}"));
        }
        for (line, tool) in &self.missing {
            let remedy =
                "Check the position and the units of the stock. If the tool cuts nothing, give it `kind: other`.";
            warnings.at(*line, STOCK_MISSED, format!("{tool} feeds but never touches {stock}. {remedy} {OUTCOME}"));
        }
        let mut deepest_of: BTreeMap<ToolKey, f64> = BTreeMap::new();
        for (_, tool, depth) in &self.too_deep {
            let deepest = deepest_of.entry(*tool).or_default();
            *deepest = deepest.max(*depth);
        }
        for (line, tool, _) in &self.too_deep {
            let deepest = deepest_of[tool];
            let message = format!(
                "In {stock}, {tool} cuts up to {deepest:.1} mm deep, which is too deep for such a tool. Check the stock and the tool's size."
            );
            warnings.at(*line, IMPLAUSIBLE_CUT, format!("{message} {OUTCOME}"));
        }
    }
}
