//! Gains that F and S alone cannot bring, each with its size.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::tool::ToolBudget;
use crate::config::{FeedMode, SpeedMode, ToolKey, ToolKind, Units};
use crate::control::{Move, Regime, Speed, Work};
use crate::model::crossing;
use crate::study::{Site, Study};
use crate::syntax::WordId;

/// A smaller factor is not worth editing a program for.
const WORTH_SAYING: f64 = 1.15;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub(crate) struct Advice {
    pub code: &'static str,
    pub tool: u32,
    pub line: Option<u32>,
    /// On the depth, or on the parts per edge.
    pub factor: f64,
    pub message: String,
}

/// Not for a cutter: its flutes set its depth, and measured milling lives fall with depth far faster than the handbook's.
/// Nor for a blade or a drill, whose size is its depth, or a finisher, which takes what the roughing leaves.
pub(super) fn on_depth(tool: &ToolBudget, units: Units) -> Option<Advice> {
    let is_roughing_insert = matches!(tool.kind, ToolKind::Turn | ToolKind::Bore) && !tool.is_finisher;
    let factor = tool.kt?.depth.filter(|factor| *factor >= WORTH_SAYING && is_roughing_insert)?;
    let depths = tool.figures.deepest_mm.map(|mm| mm / units.mm_each());
    let depths = depths.map_or(String::new(), |depth| format!(" ({:.3} in place of {depth:.3})", depth * factor));
    let message = format!(
        "{}: at the posted F and S, the better tool could cut {factor:.2} times as deep{depths} for the same life, if power and rigidity allow.",
        tool.key
    );
    Some(Advice { code: "depth", tool: tool.tool, line: None, factor, message })
}

/// Where one rpm spans many diameters, the largest takes most of the life.
pub(super) fn on_surface_speed(study: &Study<'_>, run: usize, rewritten: &[Move]) -> Vec<Advice> {
    let mut cuts: BTreeMap<(WordId, ToolKey), Vec<(Site<'_>, Regime)>> = BTreeMap::new();
    for (site, new) in
        study.sites_of(run).zip(rewritten).filter(|(site, _)| site.step.work == Work::Turning && site.is_evidence())
    {
        let Regime { speed, feed, .. } = site.step.regime();
        let is_plain = speed.mode == SpeedMode::Rpm
            && feed.mode == FeedMode::PerRev
            && !site.cut.is_hole_tool()
            && site.edge().is_ok();
        if let Some(word) = speed.word.filter(|_| is_plain) {
            cuts.entry((word, site.key())).or_default().push((site, new.regime()));
        }
    }
    let units = study.reading.units.unwrap_or(Units::Mm);
    let advise = |((word, tool), cuts): ((WordId, ToolKey), Vec<(Site<'_>, Regime)>)| {
        let minutes = |site: &Site<'_>, regime: &Regime| {
            site.stretches().filter_map(|(length, bite)| Some(length / regime.mm_per_min(bite.at)?)).sum()
        };
        let total = |figure: &dyn Fn(&Site<'_>, &Regime) -> f64, surface: Option<f64>| -> f64 {
            let under_g96 = |regime: &Regime, value: f64| Regime {
                speed: Speed { mode: SpeedMode::Surface, value: Some(value), word: None },
                clamp: study.job.max_rpm.or(regime.clamp),
                ..*regime
            };
            cuts.iter()
                .map(|(site, regime)| figure(site, &surface.map_or(*regime, |value| under_g96(regime, value))))
                .sum()
        };
        let (now, wear) = (total(&minutes, None), |site: &Site<'_>, regime: &Regime| site.life_used(regime));
        let speed = crossing(1.0, 1e4, |speed| total(&minutes, Some(speed)) > now);
        let factor = Some(total(&wear, None) / total(&wear, Some(speed)))
            .filter(|factor| factor.is_finite() && *factor >= WORTH_SAYING)?;
        let line = study.reading.document.block_of(word).line;
        let message = format!(
            "{tool}: the rpm on line {line} spans many diameters. G96 S{:.0}, under a clamp, would give those cuts {factor:.2} times the parts per edge in the same time.",
            speed / units.surface_speed_each()
        );
        Some(Advice { code: "surface-speed", tool: tool.station, line: Some(line), factor, message })
    };
    cuts.into_iter().filter_map(advise).collect()
}
