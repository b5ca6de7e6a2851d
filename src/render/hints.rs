//! When a run changes nothing or has no wear figure: the one or two facts that would help most.

use std::collections::BTreeMap;

use super::words::{Kept, Words};
use crate::budget::Budget;
use crate::config::Job;
use crate::solve::Aim;

const MOST_HINTS: usize = 2;

pub(super) fn list(job: &Job, aim: Option<&Aim>, budgets: &[Budget], words: &Words) -> Vec<String> {
    let (is_idle, needs_law) = (aim.is_some() && words.changes.is_empty(), aim.is_none_or(Aim::needs_law));
    let tools = || budgets.iter().flat_map(|budget| &budget.tools);
    let has_no_wear = tools().next().is_some() && tools().all(|tool| tool.law.is_none());
    let missing = [
        (needs_law && job.material.is_none()).then_some("The work material: pass --material, or give `material` in the job. `edgelife list materials` has the names."),
        job.grade.is_none().then_some("The tools' grade: pass --grade, such as coated-carbide, or give `grade` in the job."),
    ];
    let missing: Vec<String> =
        missing.into_iter().flatten().filter(|_| has_no_wear && (is_idle || needs_law)).map(str::to_owned).collect();
    if !missing.is_empty() {
        return missing;
    }
    if !is_idle {
        let unknown =
            tools().filter(|tool| has_no_wear && needs_law && tool.no_wear.is_some_and(|why| why.remedy().is_some()));
        return unknown
            .filter_map(|tool| Some(format!("In the job, for {}: {}.", tool.key, tool.no_wear.as_ref()?)))
            .take(MOST_HINTS)
            .collect();
    }
    let mut reasons: BTreeMap<&str, (usize, usize, &Kept)> = BTreeMap::new();
    for word in words.kept.iter().filter(|word| word.reason.hint().is_some()) {
        let (speeds, words, _) = reasons.entry(word.code).or_insert((0, 0, word));
        (*speeds, *words) = (*speeds + usize::from(word.word == 'S'), *words + 1);
    }
    let mut reasons: Vec<_> = reasons.into_values().collect();
    reasons.sort_by_key(|(speeds, words, _)| std::cmp::Reverse((*speeds, *words)));
    let hint = |(_, count, word): (usize, usize, &Kept)| {
        let cure = word.reason.hint().unwrap_or_default();
        format!("For {} on line {}{}: {}{cure}.", word.text, word.line, super::layout::more(count - 1), word.reason)
    };
    reasons.into_iter().take(MOST_HINTS).map(hint).collect()
}
