//! When a run changes nothing or has no wear figure: the one or two facts that would help most.

use std::collections::BTreeMap;

use super::words::{Entry, Words};
use crate::budget::Budget;
use crate::config::Job;
use crate::reason::Reason;
use crate::solve::Aim;

const MOST_HINTS: usize = 2;

pub(super) fn list(job: &Job, aim: Option<&Aim>, budgets: &[Budget], words: &Words) -> Vec<String> {
    let (is_idle, needs_law) = (aim.is_some() && words.changes().len() == 0, aim.is_none_or(Aim::needs_law));
    let tools = || budgets.iter().flat_map(|budget| &budget.tools);
    let has_no_wear = tools().next().is_some() && tools().all(|tool| tool.law.is_none());
    let missing = [
        (needs_law && job.material.is_none() || job.lacks_named_material()).then_some("Give the work material: add --material, or `material` in the job. `edgelife list materials` has the names."),
        job.grade.is_none().then_some("Give the tools' grade: add --grade, such as coated-carbide, or `grade` in the job."),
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
            .filter_map(|tool| {
                Some(format!("The wear of {} is not known, because {}.", tool.key, tool.no_wear.as_ref()?))
            })
            .take(MOST_HINTS)
            .collect();
    }
    // For each code: how many S words and how many words have it, and the first of them.
    let mut reasons: BTreeMap<&str, (usize, usize, Entry<'_>, Reason)> = BTreeMap::new();
    for (word, reason) in words.kept().filter(|(_, reason)| reason.hint().is_some()) {
        let (speeds, words, ..) = reasons.entry(reason.code()).or_insert((0, 0, word, reason));
        (*speeds, *words) = (*speeds + usize::from(word.kind.letter == 'S'), *words + 1);
    }
    let mut reasons: Vec<_> = reasons.into_values().collect();
    reasons.sort_by_key(|(speeds, words, ..)| std::cmp::Reverse((*speeds, *words)));
    let hints = reasons.into_iter().take(MOST_HINTS).map(|(_, count, word, reason)| {
        let (others, cure) = (super::layout::more(count - 1), reason.hint().unwrap_or_default());
        format!("For {} on line {}{others}: {reason}{cure}.", word.old_text(), word.line)
    });
    hints.collect()
}
