//! For each F and S word: a new value, or the reason to keep it.
//!
//! Words that must scale together share a knob: an S with the per-minute F words that follow it. An F has a knob
//! of its own for the chip. The rules bound each knob over all of its moves; the objective picks within the bounds.

mod adapt;
mod aim;
mod bins;
mod goals;
mod grid;
mod kt;
mod meter;
mod outlook;
mod panel;
mod polish;
mod prices;
mod range;
mod search;
mod sets;
mod stretch;
mod verdict;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use aim::Aim;
pub use aim::{Objective, Spend};
pub(crate) use outlook::{Outlook, outlook};
pub(crate) use panel::tied_words;
use panel::{Knob, Panel};
pub(crate) use verdict::{Addition, Verdict};

use crate::reason::Reason;
use crate::rules::Rules;
use crate::study::Study;
use crate::syntax::WordId;

#[derive(Debug, Default)]
pub(crate) struct Plan {
    /// For every F and S word of the program.
    pub verdicts: BTreeMap<WordId, Verdict>,
    /// In file order.
    pub additions: Vec<Addition>,
    /// F words that stay while their S moves, as a change of chip makes up for it.
    pub steady: Vec<WordId>,
}

/// `pinned` words were edited by hand and stay as they stand.
pub(crate) fn plan(study: &Study<'_>, rules: &Rules<'_>, aim: &Aim, pinned: &BTreeSet<WordId>) -> Plan {
    let own_reason = |word: WordId| match pinned.contains(&word) {
        true => Some(Reason::HandEdited),
        false => rules.fixed(word),
    };
    let mut panel = Panel::new(study, rules, own_reason);
    match aim.objective {
        Objective::Kt { spend, .. } => kt::spend(&mut panel, aim, spend),
        _ => prices::minimise(&mut panel, aim),
    }
    let verdict = |word: WordId| own_reason(word).map_or_else(|| panel.verdict(word), Verdict::Keep);
    let verdicts = study.reading.document.feeds_and_speeds().map(|(word, _)| (word, verdict(word))).collect();
    let mut plan = Plan { verdicts, ..Plan::default() };
    if aim.adapt_feed {
        adapt::adapt(&panel, &mut plan);
    }
    let followers =
        panel.dials.iter().filter(|(_, dial)| dial.speed_knob.is_some_and(|knob| panel.knobs[knob].is_turned()));
    plan.steady =
        followers.map(|(word, _)| word).filter(|word| matches!(plan.verdicts[word], Verdict::Keep(_))).collect();
    plan
}

impl Panel<'_> {
    fn verdict(&self, word: WordId) -> Verdict {
        let Some(dial) = self.dials.get(word) else { return Verdict::Keep(Reason::NoFigure) };
        let [speed, feed] = [dial.speed_knob, dial.feed_knob].map(|knob| knob.map(|knob| &self.knobs[knob]));
        let knobs = || [speed, feed].into_iter().flatten();
        let steps = dial.grid.nearest(self.intended_ratio(dial));
        if steps == dial.grid.old {
            let otherwise = if knobs().next().is_some() { Reason::TooSmall } else { Reason::NoMaxFeed };
            // An F that follows an S stays for that S's reason.
            return Verdict::Keep(knobs().find_map(|knob| knob.stays.or(knob.outcome)).unwrap_or(otherwise));
        }
        let limit = knobs().filter(|knob| knob.is_turned()).filter_map(Knob::limit).next_back();
        Verdict::Change { value: dial.grid.value(steps), decimals: dial.grid.decimals, limit }
    }
}
