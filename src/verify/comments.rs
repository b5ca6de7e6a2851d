//! Carries a proof over to the annotated program: with the same words in the same blocks, it makes the same moves.

use crate::control::{BlockSet, SetAside};
use crate::diagnostic::{Error, Fault};
use crate::floor::{self, DO_NOT_RUN, Difference, Terms};
use crate::syntax::{Block, Content, Document, Word};

pub(crate) fn only_comments_added(
    proven: &Document,
    annotated: &Document,
    compensated: &BlockSet,
    set_aside: &SetAside,
    terms: &Terms<'_>,
) -> Result<(), Error> {
    floor::check_untouched(proven, annotated, set_aside, &terms.machine.dialect)
        .map_err(|fault| annotated.error(fault))?;
    let (found, has_same_code) =
        rayon::join(|| floor::compare_text(proven, annotated, compensated, terms), || has_same_code(proven, annotated));
    let Difference { changed, added, mut faults, .. } = found.map_err(|fault| annotated.error(fault))?;
    if !changed.is_empty() || !added.is_empty() || !has_same_code {
        faults.push(Fault::new(0..0, "the added comments change how the program is read", DO_NOT_RUN));
    }
    annotated.check(faults)
}

fn has_same_code(proven: &Document, annotated: &Document) -> bool {
    let [mut was, mut now] = [proven, annotated].map(|document| document.blocks().filter(|block| block.has_code()));
    let (mut old_buffer, mut new_buffer) = (Content::default(), Content::default());
    let meaning = |word: &Word| (word.letter, word.skip, word.value);
    let mut is_same = |old: Block, new: Block| {
        let mut has_same_words = || {
            let old_words = proven.read(old, &mut old_buffer).words.iter().map(meaning);
            old_words.eq(annotated.read(new, &mut new_buffer).words.iter().map(meaning))
        };
        old.is_doubtful() == new.is_doubtful()
            && (proven.slice(old.span) == annotated.slice(new.span) || has_same_words())
    };
    was.all(|old| now.next().is_some_and(|new| is_same(old, new))) && now.next().is_none()
}
