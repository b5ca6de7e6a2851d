//! Gains that F and S alone cannot bring, each with its size.

use std::collections::BTreeMap;

use super::tool::ToolBudget;
use crate::config::{FeedMode, SpeedMode, ToolKey, ToolKind};
use crate::control::{Regime, Speed, Work};
use crate::cuts::Portions;
use crate::model::crossing;
use crate::study::{Row, Study};
use crate::syntax::WordId;

/// A smaller factor is not worth editing a program for.
const WORTH_SAYING: f64 = 1.15;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Advice {
    pub tool: ToolKey,
    /// On the depth, or on the parts per edge.
    pub factor: f64,
    pub suggestion: Suggestion,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Suggestion {
    /// Cut deeper than the deepest cut now.
    Depth { deepest_mm: Option<f64> },
    /// Use G96 in place of the rpm on this line.
    SurfaceSpeed { line: u32, m_per_min: f64 },
}

/// Not for a cutter: its flutes set its depth, and measured milling lives fall with depth far faster than the handbook's.
/// Nor for a blade or a drill, whose size is its depth, or a finisher, which takes what the roughing leaves.
pub(super) fn on_depth(tool: &ToolBudget) -> Option<Advice> {
    let is_roughing_insert = matches!(tool.kind, ToolKind::Turn | ToolKind::Bore) && !tool.is_finisher;
    let factor = tool.kt?.depth.filter(|factor| *factor >= WORTH_SAYING && is_roughing_insert)?;
    Some(Advice { tool: tool.key, factor, suggestion: Suggestion::Depth { deepest_mm: tool.figures.deepest_mm } })
}

/// Where one rpm spans many diameters, the largest takes most of the life.
pub(super) fn on_surface_speed(study: &Study<'_>, run: usize, after: &Portions) -> Vec<Advice> {
    let mut cuts: BTreeMap<(WordId, ToolKey), Vec<(Row<'_>, Regime)>> = BTreeMap::new();
    for (row, new) in
        study.rows_after(run, after).filter(|(row, _)| row.motion.work == Work::Turning && row.is_evidence())
    {
        let Regime { speed, feed, .. } = row.posted();
        let is_plain = speed.mode == SpeedMode::Rpm
            && feed.mode == FeedMode::PerRev
            && !row.cut.is_hole_tool()
            && row.edge().is_ok();
        if let Some(word) = speed.word
            && is_plain
        {
            cuts.entry((word, row.key())).or_default().push((row, new));
        }
    }
    let advise = |((word, tool), cuts): ((WordId, ToolKey), Vec<(Row<'_>, Regime)>)| {
        let minutes = |row: &Row<'_>, regime: &Regime| {
            row.stretches().filter_map(|(length, point)| Some(length / regime.mm_per_min(point.at)?)).sum()
        };
        let total = |figure: &dyn Fn(&Row<'_>, &Regime) -> f64, surface: Option<f64>| -> f64 {
            let under_g96 = |regime: &Regime, value: f64| Regime {
                speed: Speed { mode: SpeedMode::Surface, value: Some(value), word: None },
                clamp: study.job.max_rpm.or(regime.clamp),
                ..*regime
            };
            cuts.iter()
                .map(|(row, regime)| figure(row, &surface.map_or(*regime, |value| under_g96(regime, value))))
                .sum()
        };
        let (now, wear) = (total(&minutes, None), |row: &Row<'_>, regime: &Regime| row.life_used(regime));
        let speed = crossing(1.0, 1e4, |speed| total(&minutes, Some(speed)) > now);
        let factor = Some(total(&wear, None) / total(&wear, Some(speed)))
            .filter(|factor| factor.is_finite() && *factor >= WORTH_SAYING)?;
        let line = study.reading.document.line_of(word);
        Some(Advice { tool, factor, suggestion: Suggestion::SurfaceSpeed { line, m_per_min: speed } })
    };
    cuts.into_iter().filter_map(advise).collect()
}
