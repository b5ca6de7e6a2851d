//! The rules that rest on the job and the simulation: each move runs at an F and S that they allow.

use std::collections::BTreeMap;

use crate::control::Reading;
use crate::diagnostic::Fault;
use crate::floor::{DO_NOT_RUN, Difference};
use crate::reason::Reason;
use crate::rules::Rules;
use crate::study::Study;
use crate::syntax::{Document, WordId};

/// One fault at most for each changed word. The floor has checked that `reading` makes the original's moves.
pub(super) fn check(
    original: &Study<'_>,
    rules: &Rules<'_>,
    rewritten: &Document,
    reading: &Reading,
    found: &Difference,
) -> Vec<Fault> {
    let shown = |word: WordId| original.reading.document.show(original.reading.document.word(word).span());
    // By the word of the rewrite that is to blame.
    let mut troubles: BTreeMap<WordId, String> = BTreeMap::new();
    for (word, fixed) in found.changed.iter().filter_map(|word| Some((*word, rules.fixed(*word)?))) {
        troubles.insert(found.in_rewrite(word), format!("{} must stay: {fixed}", shown(word)));
    }
    let mut unexplained = None;
    for (site, new) in original.sites().zip(reading.runs.iter().flat_map(|run| &run.moves)) {
        let added = new.feed.word.filter(|word| found.added.binary_search(word).is_ok());
        if let Some(word) = added
            && let Some(fixed) = site.step.feed.word.and_then(|word| rules.fixed(word))
        {
            troubles.insert(word, format!("this F may not be added, as the one in force must stay: {fixed}"));
        }
        let Some(limit) = rules.objection(&site, &new.regime()) else { continue };
        let changed = site.words().filter(|word| found.changed.binary_search(word).is_ok());
        let mut blamed: Vec<(WordId, String)> = changed.map(|word| (found.in_rewrite(word), shown(word))).collect();
        blamed.extend(added.map(|word| (word, "the feed".to_owned())));
        if added.is_some()
            || matches!(
                limit,
                Reason::ChangeFeed | Reason::MaxFeed | Reason::Roughness | Reason::NoMaxFeed | Reason::NoRoughness
            )
        {
            blamed.reverse();
        }
        let why = format!("for the move on line {}: {limit}", new.line);
        match blamed.first() {
            Some((word, name)) => _ = troubles.entry(*word).or_insert(format!("{name} may not change so, {why}")),
            None => unexplained = unexplained.or(Some(why)),
        }
    }
    if let Some(why) = unexplained.filter(|_| troubles.is_empty()) {
        return vec![Fault::new(0..0, format!("a change is not allowed, {why}"), DO_NOT_RUN)];
    }
    let fault =
        |(word, trouble): (WordId, String)| Fault::new(rewritten.word(word).span().range(), trouble, DO_NOT_RUN);
    troubles.into_iter().map(fault).collect()
}
