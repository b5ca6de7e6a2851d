//! What the moves show besides the figures: the limits that they pass, and what of the job they make no use of.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::ToolKey;
use crate::cuts::Portions;
use crate::reason::Reason;
use crate::rules::{Excess, Rules, cannot_adapt};
use crate::study::Study;

#[derive(Default)]
pub(crate) struct Findings {
    /// For each tool and limit, the worst excess as posted, with its line.
    pub posted: BTreeMap<(ToolKey, Reason), (Excess, u32)>,
    /// And the worst that the rewrite leaves.
    pub remaining: BTreeMap<(ToolKey, Reason), Excess>,
    pub tools: BTreeSet<ToolKey>,
    pub uses_law_of_job: bool,
    pub can_adapt: bool,
}

impl Findings {
    pub(super) fn new(study: &Study<'_>, rules: &Rules<'_>, after: &Portions) -> Self {
        let mut found = Self::default();
        for row in study.rows() {
            let (regime, tool, line) = (&row.posted(), row.key(), row.motion.line);
            for excess in rules.excesses(&row, regime) {
                let worst = found.posted.entry((tool, excess.limit)).or_insert((excess, line));
                if excess.gap() > worst.0.gap() {
                    *worst = (excess, line);
                }
            }

            if let Some(law) = &study.job.law
                && row.cuts()
                && !found.uses_law_of_job
            {
                found.uses_law_of_job = row.edge().is_ok_and(|edge| edge.law == law);
            }
            found.tools.insert(tool);
            found.can_adapt |= cannot_adapt(&row).is_none();
        }
        for (row, regime) in (0..study.reading.runs.len()).flat_map(|run| study.rows_after(run, after)) {
            for excess in rules.excesses(&row, &regime) {
                let worst = found.remaining.entry((row.key(), excess.limit)).or_insert(excess);
                if excess.gap() > worst.gap() {
                    *worst = excess;
                }
            }
        }
        found
    }
}
