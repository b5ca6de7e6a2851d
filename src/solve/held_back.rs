//! Why feeds stay as programmed, and roughly what time each cause costs.

use std::collections::BTreeMap;

use super::aim::Aim;
use super::level::Level;
use super::problem::Problem;
use crate::config::ToolKey;
use crate::control::{MoveKind, RunKind};
use crate::reason::Reason;
use crate::rules::{cannot_adapt, doubt, takes_feed_rise};
use crate::study::Row;
use crate::syntax::WordMap;

/// Where the job has no `feed_rise`, a cut that could rise is reckoned at this one. [`Reason::NoFeedRise`] names it.
const USUAL_FEED_RISE: f64 = 1.2;

/// Time that one cause keeps a run from winning.
#[derive(Debug, Clone, Copy)]
pub(crate) struct HeldBack {
    pub run: usize,
    pub reason: Reason,
    /// `None` if the cause is the same for all tools.
    pub tool: Option<ToolKey>,
    /// Of the move that loses most by it.
    pub line: u32,
    pub minutes: f64,
}

/// For each row and each reason, the minutes that it runs at the programmed feed for that reason.
type Unchanged = BTreeMap<(usize, Reason), f64>;

impl Problem<'_> {
    /// For each F word that may change: what keeps most of its time from a feed of its own.
    pub(super) fn reasons_of_words(&self, unchanged: &Unchanged) -> WordMap<Reason> {
        let mut minutes = BTreeMap::new();
        for (&(row, reason), more) in unchanged.iter().filter(|((_, reason), _)| *reason != Reason::InCycle) {
            if let Some(word) = self.rows[row].motion.feed.word.filter(|word| self.free_words.get(*word).is_some()) {
                *minutes.entry((word, reason)).or_insert(0.0) += more;
            }
        }
        let mut ranked: Vec<_> = minutes.into_iter().collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut reasons = WordMap::default();
        for ((word, reason), _) in ranked {
            reasons.or_insert(word, reason);
        }
        reasons
    }

    /// The greatest first. There is none unless the user has asked for time to be won.
    pub(super) fn held_back(&self, aim: &Aim, unchanged: &Unchanged) -> Vec<HeldBack> {
        let mut found: BTreeMap<_, (HeldBack, f64)> = BTreeMap::new();
        let mut add = |run: usize, tool: ToolKey, line: u32, (reason, minutes): (Reason, f64)| {
            let tool = is_of_one_tool(reason).then_some(tool);
            let new = HeldBack { run, reason, tool, line, minutes: 0.0 };
            let (sum, most) = found.entry((run, reason, tool)).or_insert((new, 0.0));
            sum.minutes += minutes;
            if minutes > *most {
                (sum.line, *most) = (line, minutes);
            }
        };
        let mut add_row = |row: &Row<'_>, loss: Option<(Reason, f64)>| {
            if let Some(loss) = loss.filter(|_| row.run_kind == RunKind::Primary) {
                add(row.run, row.key(), row.motion.line, loss);
            }
        };
        if self.rules.adapts_feed() {
            for (&(at, reason), minutes) in unchanged {
                add_row(&self.rows[at], self.loss(&self.rows[at], reason, *minutes));
            }
            for (at, row) in self.rows.iter().enumerate() {
                add_row(row, self.loss_to_slow_air(at));
            }
        } else if aim.holds_wear() {
            for row in self.rows.iter().filter(|row| row.motion.kind == MoveKind::Feed) {
                add_row(row, cannot_adapt(row).and_then(|why| self.loss(row, why, row.amount.feed_minutes?)));
            }
        }
        if !aim.split_moves {
            let (document, first) = (&self.study.reading.document, self.mains().next().unwrap_or(0));
            for split in self.splits() {
                let run =
                    self.mains().find(|run| self.study.reading.runs[*run].last_block >= split.block).unwrap_or(first);
                add(run, split.tool, document.line(split.block), (Reason::NotSplit, split.minutes_won));
            }
        }
        let mut list: Vec<HeldBack> = found.into_values().map(|(sum, _)| sum).filter(|sum| sum.minutes > 0.0).collect();
        list.sort_by(|a, b| b.minutes.total_cmp(&a.minutes));
        list
    }

    /// What so many minutes of a row would win but for `reason`, and what is most to blame.
    fn loss(&self, row: &Row<'_>, reason: Reason, minutes: f64) -> Option<(Reason, f64)> {
        let word =
            row.motion.feed.word.filter(|_| row.motion.kind == MoveKind::Feed && row.motion.work.is_modelled())?;
        let reason = self.own_reason(word).filter(|why| *why != Reason::NoCutting).unwrap_or(reason);
        if !row.cuts() {
            let reason = if reason == Reason::FinishingCut { Reason::NearMetal } else { reason };
            return Some((reason, minutes * (1.0 - 1.0 / self.rules.usual_air_ratio(row)).max(0.0)));
        }
        if !takes_feed_rise(row) || self.written(word).is_some_and(|(grid, steps)| steps != grid.old) {
            return None;
        }
        let stated = Some(row.job.most_feed_ratio()).filter(|ratio| *ratio > 1.0);
        let reason = match reason {
            Reason::InCycle | Reason::Compensated => match doubt(row.cut.certainty) {
                Some(why) if !row.tool.roughing => why,
                _ if row.cut.finishing => Reason::FinishingCut,
                _ => stated.is_none().then_some(Reason::NoFeedRise)?,
            },
            Reason::PostedChip | Reason::PostedForce | Reason::PostedBending => Reason::NoFeedRise,
            reason => reason,
        };
        Some((reason, minutes * (1.0 - 1.0 / stated.unwrap_or(USUAL_FEED_RISE))))
    }

    /// Of air that is crossed faster than posted, but slower than most machines could.
    fn loss_to_slow_air(&self, at: usize) -> Option<(Reason, f64)> {
        let row = &self.rows[at];
        let is_slow =
            |level: Level| matches!(level, Level::Air(_)) && self.blocks.allowances[at].limit == Reason::NoAirFeed;
        let lost = self
            .blocks
            .shares_of(at)
            .filter(|share| is_slow(share.level))
            .map(|share| share.part * (1.0 / share.level.ratio() - 1.0 / self.rules.usual_air_ratio(row)).max(0.0));
        Some((Reason::NoAirFeed, row.amount.feed_minutes? * lost.sum::<f64>()))
    }
}

fn is_of_one_tool(reason: Reason) -> bool {
    use Reason::{ChipThickness, CutUnseen, Deflection, FinishingCut, MaxFeed, MayBeHss, UnknownShape};
    matches!(reason, ChipThickness | CutUnseen | Deflection | FinishingCut | MaxFeed | MayBeHss | UnknownShape)
}
