//! Rules 6, 7 and 13 for a feed that is set block by block, from what the job's stock shows.

use super::{Rules, doubt, exceeds, outside};
use crate::config::{FeedMode, ToolKind};
use crate::control::{MoveKind, Origin, Regime};
use crate::reason::Reason;
use crate::stock::{Contact, DepthSource};
use crate::study::Row;

/// Why a feed move can have no feed of its own, whatever it cuts.
pub(crate) fn cannot_adapt(row: &Row<'_>) -> Option<Reason> {
    let (motion, cut) = (row.motion, row.cut);
    let is_plain = motion.kind == MoveKind::Feed
        && motion.work.is_modelled()
        && motion.feed.mode != FeedMode::InverseTime
        && motion.turn == 0.0
        && motion.length.is_some();
    let is_seen = match cut.contact {
        Contact::Metal => cut.source == DepthSource::DeclaredStock,
        Contact::Air { .. } => true,
        Contact::None | Contact::Unknown => false,
    };
    let has_size =
        if row.is_mill { row.tool.diameter.is_some() } else { !cut.kind.is_blade() || row.tool.width.is_some() };
    if motion.origin != Origin::Block {
        Some(Reason::InCycle)
    } else if !is_plain {
        Some(Reason::NotPlain)
    } else if let Some(why) = doubt(cut.certainty) {
        Some(why)
    } else if motion.modal.compensation.is_some() {
        // The real width rests on an offset that only the control knows.
        Some(Reason::Compensated)
    } else if cut.kind_in_doubt || !has_size {
        Some(Reason::UnknownShape)
    } else {
        (!is_seen).then_some(Reason::CutUnseen)
    }
}

impl Rules<'_> {
    /// To a feed that the rules for a whole word refuse for `word_reason`.
    pub(super) fn block_objection(&self, row: &Row<'_>, new: &Regime, word_reason: Reason) -> Option<Reason> {
        if let Some(why) = cannot_adapt(row) {
            return Some(if row.motion.origin == Origin::Block { why } else { word_reason });
        }
        // With no room to slow down, or above the air feed, it may still run at the feed of a cut.
        let in_air = if row.cut.room.is_some() { Some(self.air_objection(row, new)?) } else { None };
        let at = row.span()[1];
        let Some((was, now)) = row.posted().feed_per_rev(at).zip(new.feed_per_rev(at)) else {
            return Some(word_reason);
        };
        let ratio = now.0 / was.0;
        let takes_light_cuts = row.cut.kind.is_cutter() || row.cut.kind == ToolKind::Turn;
        match row.cut.contact {
            Contact::Air { .. } if outside(ratio, &self.machine.change.feed) => in_air.or(Some(Reason::NearMetal)),
            _ if outside(ratio, &self.machine.change.feed) => Some(Reason::ChangeFeed),
            _ if row.cut.finishing => Some(Reason::FinishingCut),
            _ if ratio < 1.0 => self.overload(row, &row.posted()).is_none().then_some(Reason::ChipLoad),
            _ if !takes_light_cuts || row.cut.may_separate => in_air.or(Some(Reason::NoMaxFeed)),
            Contact::Air { proven } => (!proven || row.is_mill && row.motion.descends()).then_some(Reason::NearMetal),
            _ if row.is_mill && row.motion.descends() => Some(Reason::Plunge),
            _ if row.may_be_hss() => Some(Reason::MayBeHss),
            _ if row.tool.interrupted && !row.is_mill => Some(Reason::Interrupted),
            _ if row.tool.max_feed.is_some_and(|most| exceeds(now.0, most.0)) => Some(Reason::MaxFeed),
            _ if row.tool.max_chip.is_some_and(|most| row.is_chip_over(most, new)) => Some(Reason::ChipThickness),
            _ => self.posted_loads.objection(row, ratio),
        }
    }

    /// A limit that a move is past, and that less feed would help with.
    pub fn overload(&self, row: &Row<'_>, regime: &Regime) -> Option<Reason> {
        use Reason::{ChipThickness, Deflection, Force, MaxFeed, Power, Torque};
        let mut passed = self.excesses(row, regime).map(|found| found.limit);
        passed.find(|limit| matches!(limit, ChipThickness | MaxFeed | Power | Torque | Force | Deflection))
    }
}
