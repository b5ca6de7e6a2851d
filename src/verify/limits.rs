//! The rules that rest on the job and the simulation: each move runs at an F and S that they allow.

use std::collections::BTreeMap;

use crate::control::Move;
use crate::cuts::Portion;
use crate::diagnostic::Fault;
use crate::floor::{DO_NOT_RUN, Difference};
use crate::reason::Reason;
use crate::rules::Rules;
use crate::study::Study;
use crate::syntax::{Document, WordId};

/// Finds one fault at most for each changed word.
pub(super) struct Limits<'a> {
    original: &'a Study<'a>,
    rules: &'a Rules<'a>,
    found: &'a Difference,
    /// By the word of the rewrite that is to blame.
    troubles: BTreeMap<WordId, String>,
    unexplained: Option<String>,
    /// Of the last move, if it was a finishing cut: its posted F word, and its feed over that.
    last_finishing: Option<(Option<WordId>, f64)>,
}

impl<'a> Limits<'a> {
    pub fn new(original: &'a Study<'a>, rules: &'a Rules<'a>, found: &'a Difference) -> Self {
        let mut limits =
            Self { original, rules, found, troubles: BTreeMap::new(), unexplained: None, last_finishing: None };
        for (word, fixed) in found.changed.iter().filter_map(|word| Some((*word, rules.fixed(*word)?))) {
            limits.troubles.insert(found.in_rewrite(word), format!("{} must stay: {fixed}", limits.shown(word)));
        }
        limits
    }

    fn shown(&self, word: WordId) -> String {
        let document = &self.original.reading.document;
        document.show(document.word(word).span())
    }

    /// The floor has checked that `new` is the same move as `old`. Its F is `feed_ratio` times the posted one.
    pub fn check(&mut self, old: &Move, new: &Move, feed_ratio: f64, portion: &mut Portion) {
        let added = new.feed.word.filter(|word| self.found.added.binary_search(word).is_ok());
        if let Some(word) = added
            && let Some(fixed) = old.feed.word.and_then(|word| self.rules.fixed(word))
        {
            self.troubles.insert(word, format!("this F may not be added, because the F in force must stay: {fixed}"));
        }
        let cut = &self.original.table.entries[portion.entry].cut;
        let finishing = (cut.finishing && cut.cuts() && old.is_fed()).then_some((old.feed.word, feed_ratio));
        if let (Some((word, ratio)), Some(_)) = (std::mem::replace(&mut self.last_finishing, finishing), finishing)
            && word == old.feed.word
            && (ratio - feed_ratio).abs() > 1e-9
        {
            self.blame(old, added, Reason::FinishingCut, new.line);
        }
        if portion.allowed.is_some_and(|[least, most]| (least..=most).contains(&feed_ratio)) {
            return;
        }
        let row = self.original.row(portion.entry);
        match self.rules.objection(&row, &row.entry.regime_at(feed_ratio, portion.speed)) {
            Some(limit) => self.blame(old, added, limit, new.line),
            None => {
                let [least, most] = portion.allowed.unwrap_or([feed_ratio; 2]);
                portion.allowed = Some([least.min(feed_ratio), most.max(feed_ratio)]);
            }
        }
    }

    fn blame(&mut self, old: &Move, added: Option<WordId>, limit: Reason, line: u32) {
        let [speed, feed] = [old.modal.speed.word, old.feed.word].map(|word| {
            let changed = word.filter(|word| self.found.changed.binary_search(word).is_ok())?;
            Some((self.found.in_rewrite(changed), self.shown(changed)))
        });
        let is_of_feed = matches!(
            limit,
            Reason::ChangeFeed
                | Reason::FeedRise
                | Reason::MaxFeed
                | Reason::Roughness
                | Reason::NoMaxFeed
                | Reason::NoRoughness
        );
        let blamed = match added {
            Some(word) => Some((word, "the feed".to_owned())),
            None if is_of_feed => feed.or(speed),
            None => speed.or(feed),
        };
        let why = format!("for the move on line {line}: {limit}");
        match blamed {
            Some((word, name)) => {
                _ = self.troubles.entry(word).or_insert(format!("{name} may not change in this way, {why}"))
            }
            None => _ = self.unexplained.get_or_insert(why),
        }
    }

    pub fn faults(self, rewritten: &Document) -> Vec<Fault> {
        if let (true, Some(why)) = (self.troubles.is_empty(), self.unexplained) {
            return vec![Fault::new(0..0, format!("a change is not allowed, {why}"), DO_NOT_RUN)];
        }
        let fault = |(word, trouble)| Fault::new(rewritten.word(word).span().range(), trouble, DO_NOT_RUN);
        self.troubles.into_iter().map(fault).collect()
    }
}
