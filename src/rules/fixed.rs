//! Rules 2 and 3: the words that never change.

use super::{Rules, must_follow};
use crate::config::{ToolKey, ToolKind};
use crate::control::{Hold, MoveKind};
use crate::study::Study;
use crate::syntax::{WordId, WordMap};

/// Why a word may not change, whatever the objective.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fixed {
    /// With the line where the reason arises.
    Held(Hold, u32),
    Locked(ToolKey),
    Kind(ToolKey, ToolKind),
    NoCutting,
}

impl Fixed {
    /// A stable name for scripts, and the reason in words.
    pub fn explain(self) -> (&'static str, String) {
        match self {
            Self::Held(hold, _) => hold.explain(),
            Self::Locked(tool) => ("locked", format!("{tool} is locked in the job")),
            Self::Kind(tool, kind) => ("tool-kind", format!("{tool} is a tool of kind `{kind}`")),
            Self::NoCutting => ("no-cutting", "it governs no cutting".to_owned()),
        }
    }
}

/// What the moves show of a word.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Use {
    cuts: bool,
    by_tool: Option<Fixed>,
}

pub(super) fn uses(study: &Study<'_>) -> WordMap<Use> {
    let mut uses = WordMap::default();
    for site in study.sites().filter(|site| site.step.kind != MoveKind::Rapid) {
        let by_tool = match site.tool.kind.unwrap_or(site.cut.kind) {
            _ if site.tool.locked => Some(Fixed::Locked(site.key())),
            kind @ (ToolKind::Thread | ToolKind::Tap | ToolKind::Probe | ToolKind::Other) if site.step.is_fed() => {
                Some(Fixed::Kind(site.key(), kind))
            }
            _ => None,
        };
        for word in site.words() {
            let found = uses.or_insert(word, Use::default());
            // An F in air has to be free to follow its S.
            found.cuts |= site.is_evidence() || site.step.feed.word == Some(word) && must_follow(&site);
            found.by_tool = found.by_tool.or(by_tool);
        }
    }
    uses
}

impl Rules<'_> {
    pub fn fixed(&self, word: WordId) -> Option<Fixed> {
        let found = self.uses.get(word).copied().unwrap_or_default();
        let held = self.holds.get(word).map(|(hold, line)| Fixed::Held(hold, line));
        held.or(found.by_tool).or((!found.cuts).then_some(Fixed::NoCutting))
    }
}
