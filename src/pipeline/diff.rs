//! The blocks that a rewrite changes, as a diff.

use crate::control::BlockSet;
use crate::diagnostic::printable;
use crate::syntax::Document;

/// `draft` has the same blocks as `posted`, whose `pieces` are not in the user's file.
pub(super) fn of(posted: &Document, draft: &Document, pieces: &BlockSet) -> String {
    let shown = |document: &Document, block| printable(&document.show(document.content(block).span));
    let (mut hunks, mut added, mut added_before) = (String::new(), Vec::new(), 0);
    for (old, new) in posted.blocks().zip(draft.blocks()) {
        if pieces.contains(old.at) {
            added.push(format!("+{}\n", shown(draft, new)));
        } else if !added.is_empty() || posted.slice(old.span) != draft.slice(new.span) {
            let line = posted.line(old.at) as usize;
            let count = if added.is_empty() { String::new() } else { format!(",{}", added.len() + 1) };
            let (was, now) = (shown(posted, old), shown(draft, new));
            hunks += &format!("@@ -{line} +{}{count} @@\n-{was}\n{}+{now}\n", line + added_before, added.concat());
            added_before += std::mem::take(&mut added).len();
        }
    }
    if hunks.is_empty() {
        hunks
    } else {
        format!("--- {}\n+++ {}\n{hunks}", printable(&posted.name), printable(&draft.name))
    }
}
