//! The reason for one changed word, in one sentence.

use crate::picture::track::FeedEffect;
use crate::reason::Reason;
use crate::solve::{Aim, Objective};

/// A feed per revolution within this share of the old one has only followed its speed.
const SAME_FEED: f32 = 0.011;

/// A word that is changed or added.
pub(crate) struct NewWord<'a> {
    /// For an added word, the one that was in force.
    pub old: &'a str,
    pub new: &'a str,
    pub is_added: bool,
    pub rises: bool,
    pub limit: Option<Reason>,
    /// An S has none.
    pub effect: Option<FeedEffect>,
    pub is_speed: bool,
}

pub(crate) fn why_changed(word: &NewWord<'_>, aim: &Aim) -> String {
    let NewWord { old, new, .. } = word;
    let what = match (word.is_added, word.rises) {
        (true, _) => format!("{new} is added in place of {old}"),
        (false, true) => format!("{old} rises to {new}"),
        (false, false) => format!("{old} falls to {new}"),
    };
    let chip_ratio = word.effect.map_or(1.0, |effect| {
        if effect.is_per_minute { effect.feed_ratio / effect.speed_ratio } else { effect.feed_ratio }
    });
    if !word.is_speed && (chip_ratio - 1.0).abs() <= SAME_FEED {
        let follows_speed = word.effect.is_some_and(|effect| effect.is_per_minute && effect.speed_ratio != 1.0);
        if follows_speed {
            return format!("{what} to follow the new S, so that the feed per revolution is as in the original.");
        }
        if word.is_added {
            return format!("{new} is added to bring back the original feed after a block with another feed.");
        }
    }
    let is_more = if word.is_speed { word.rises } else { chip_ratio > 1.0 };
    if let Some(limit) = word.limit.filter(|limit| !is_more && is_upper_limit(*limit)) {
        return format!("{what}, because the original exceeds a limit: {}.", limit.message());
    }
    let purpose = match (word.is_speed, word.effect) {
        (true, _) => purpose_of_speed(is_more, aim),
        (false, Some(FeedEffect { cuts: false, .. })) if is_more => "because the tool is in air here",
        (false, _) => purpose_of_feed(is_more, aim),
    };
    match word.limit {
        Some(limit) => format!("{what} {purpose}, and it goes no further because {}.", limit.as_limit()),
        None => format!("{what} {purpose}."),
    }
}

/// The limits that a program can exceed as it is posted.
fn is_upper_limit(limit: Reason) -> bool {
    use Reason::{
        ChipThickness, Deflection, Force, MachineFeed, MaxFeed, Power, Roughness, SpindleMaxRpm, Temperature,
        ToolMaxRpm, Torque, Workholding,
    };
    let of_speed = [SpindleMaxRpm, Workholding, ToolMaxRpm, Temperature];
    let of_load = [Power, Torque, Force, Deflection, ChipThickness, MachineFeed, MaxFeed, Roughness];
    of_speed.contains(&limit) || of_load.contains(&limit)
}

fn purpose_of_speed(rises: bool, aim: &Aim) -> &'static str {
    match (aim.objective, rises) {
        (Objective::Kt { .. }, true) => "to turn the longer life of the new tool into speed",
        (Objective::Kt { .. }, false) => "so that the new tool lasts as long as the old one",
        (Objective::Parts, false) => "so that an edge lasts more of the batch",
        (Objective::Cost, false) => "so that edges cost less for each part",
        (Objective::Cost, true) => "because the time that it saves is worth more than the extra wear",
        (Objective::Time, false) => "so that the tool wears no more than in the original",
        (_, false) => "so that the edge wears less",
        (Objective::Life | Objective::Minutes, true) if aim.max_cycle_change.is_none() => {
            "because the life law gives a longer life at this speed"
        }
        (Objective::Life | Objective::Minutes, true) => {
            "because the estimate then gives the least wear within the cycle time that you chose"
        }
        (_, true) => "to make the cycle shorter",
    }
}

fn purpose_of_feed(rises: bool, aim: &Aim) -> &'static str {
    match (aim.objective, rises) {
        (Objective::Kt { .. }, false) => "so that the new tool lasts as long as the old one",
        (_, false) => "to make the load of this cut lower",
        (_, true) => "so that the same metal is cut in fewer turns of the spindle",
    }
}
