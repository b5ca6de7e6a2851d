//! The blocks that a rewrite changes, as a diff.

use crate::diagnostic::printable;
use crate::syntax::Document;

/// `draft` has the same blocks as `posted`.
pub(super) fn of(posted: &Document, draft: &Document) -> String {
    let shown = |document: &Document, block| printable(&document.show(document.content(block).span));
    let pairs =
        posted.blocks().zip(draft.blocks()).filter(|(old, new)| posted.slice(old.span) != draft.slice(new.span));
    let hunks: String = pairs
        .map(|(old, new)| {
            format!("@@ -{0} +{0} @@\n-{1}\n+{2}\n", posted.line(old.at), shown(posted, old), shown(draft, new))
        })
        .collect();
    if hunks.is_empty() {
        hunks
    } else {
        format!("--- {}\n+++ {}\n{hunks}", printable(&posted.name), printable(&draft.name))
    }
}
