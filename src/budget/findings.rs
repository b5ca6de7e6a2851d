//! What the moves show besides the figures: the limits that they pass, and what of the job they make no use of.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::{SpeedMode, ToolKey};
use crate::control::{Reading, RunKind, Work};
use crate::reason::Reason;
use crate::rules::{Excess, Rules, can_adapt};
use crate::study::Study;
use crate::syntax::WordMap;

#[derive(Default)]
pub(crate) struct Findings {
    /// For each tool and limit, the worst excess as posted, with its line.
    pub posted: BTreeMap<(ToolKey, Reason), (Excess, u32)>,
    /// And the worst that the rewrite leaves.
    pub remaining: BTreeMap<(ToolKey, Reason), Excess>,
    /// The lines of cuts that run to the centre under G96 with no clamp.
    pub unclamped: Vec<u32>,
    /// The lines of feed moves whose length is not known.
    pub unmeasured: Vec<u32>,
    pub tools: BTreeSet<ToolKey>,
    /// The first tool that cuts with each word.
    pub tool_of: WordMap<ToolKey>,
    pub uses_law_of_job: bool,
    pub can_adapt: bool,
}

impl Findings {
    pub(super) fn new(study: &Study<'_>, rules: &Rules<'_>, rewritten: &Reading) -> Self {
        let mut found = Self::default();
        for (site, new) in study.sites().zip(rewritten.runs.iter().flat_map(|run| &run.moves)) {
            let (regime, tool, line) = (&site.step.regime(), site.key(), site.step.line);
            for excess in rules.excesses(&site, regime) {
                let worst = found.posted.entry((tool, excess.limit)).or_insert((excess, line));
                if excess.gap() > worst.0.gap() {
                    *worst = (excess, line);
                }
            }
            for excess in rules.excesses(&site, &new.regime()) {
                let worst = found.remaining.entry((tool, excess.limit)).or_insert(excess);
                if excess.gap() > worst.gap() {
                    *worst = excess;
                }
            }
            let is_unclamped = regime.speed.mode == SpeedMode::Surface && regime.clamp.is_none();
            if is_unclamped
                && site.cuts()
                && site.step.work == Work::Turning
                && site.span()[0].is_some_and(|at| at.0 < 1.0)
            {
                found.unclamped.push(line);
            }
            if site.run_kind == RunKind::Primary && site.step.is_fed() && site.step.length.is_none() {
                found.unmeasured.push(line);
            }
            if site.is_evidence() {
                for word in site.words() {
                    found.tool_of.or_insert(word, tool);
                }
            }
            if let Some(law) = &study.job.law
                && site.cuts()
                && !found.uses_law_of_job
            {
                found.uses_law_of_job = site.edge().is_ok_and(|edge| edge.law == law);
            }
            found.tools.insert(tool);
            found.can_adapt |= can_adapt(&site);
        }
        found
    }
}
