//! Rule 6 under `--adapt-feed`: where a feed may follow the engagement that the job's stock shows.

use std::collections::BTreeMap;

use super::{Rules, exceeds, outside};
use crate::config::{FeedMode, ToolKey};
use crate::control::{MoveKind, Origin, Regime};
use crate::reason::Reason;
use crate::stock::{Certainty, Contact, DepthSource};
use crate::study::{Row, Study};

/// The thickest chip that each tool takes as posted.
pub(super) fn thickest_chips(study: &Study<'_>) -> BTreeMap<ToolKey, f64> {
    let mut thickest = BTreeMap::new();
    for row in study.rows().filter(|row| can_adapt(row) && row.cuts()) {
        let known: &mut f64 = thickest.entry(row.key()).or_default();
        *known = row.extremes().filter_map(|point| row.chip_thickness(&row.posted(), point)).fold(*known, f64::max);
    }
    thickest
}

/// Whether the job's own stock shows what a cutter meets on this move.
pub(crate) fn can_adapt(row: &Row<'_>) -> bool {
    let (motion, cut) = (row.motion, row.cut);
    let is_plain =
        motion.kind == MoveKind::Feed && motion.origin == Origin::Block && motion.feed.mode != FeedMode::InverseTime;
    let is_seen = cut.certainty == Certainty::Proven
        && cut.source == DepthSource::DeclaredStock
        && matches!(cut.contact, Contact::Metal | Contact::Air { .. });
    row.is_mill && is_plain && is_seen && cut.kind.is_cutter() && !cut.kind_in_doubt
}

impl Rules<'_> {
    /// `ratio` is the new feed per revolution over the old.
    pub(super) fn adapt_objection(&self, row: &Row<'_>, new: &Regime, ratio: f64) -> Option<Reason> {
        let most = row.tool.max_chip.or(self.thickest.get(&row.key()).copied()).unwrap_or(0.0);
        let passes_max_feed =
            row.tool.max_feed.zip(new.feed_per_rev(None)).is_some_and(|(most, now)| exceeds(now.0, most.0));
        // Under compensation the real width rests on an offset that only the control knows.
        let makes_a_wall = row.cuts() && row.cut.finishing || row.motion.modal.compensation.is_some();
        match row.cut.contact {
            _ if outside(ratio, &self.machine.change.feed) => Some(Reason::ChangeFeed),
            _ if makes_a_wall => Some(Reason::FinishingCut),
            _ if ratio < 1.0 => (!self.is_overloaded(row, &row.posted())).then_some(Reason::ChipLoad),
            _ if row.motion.descends() => Some(Reason::Plunge),
            Contact::Air { proven } => (!proven).then_some(Reason::ChipLoad),
            _ if row.may_be_hss() => Some(Reason::MayBeHss),
            _ if passes_max_feed => Some(Reason::MaxFeed),
            _ => row.is_chip_over(most, new).then_some(Reason::ChipThickness),
        }
    }

    /// Whether a move is past a limit that less feed would help with.
    pub fn is_overloaded(&self, row: &Row<'_>, regime: &Regime) -> bool {
        self.excesses(row, regime).any(|found| {
            matches!(
                found.limit,
                Reason::ChipThickness | Reason::MaxFeed | Reason::Power | Reason::Torque | Reason::Force
            )
        })
    }
}
