//! Runs two programs side by side.

use crate::control::{Move, Reading};

/// The moves of each program that are held at once.
const BATCH: usize = 4096;

/// Visits each move of a run, with its place, in both programs until `visit` fails. The runs must be of one length.
pub(crate) fn in_step<E>(
    [original, rewritten]: [&Reading; 2],
    run: usize,
    mut visit: impl FnMut(usize, &Move, &Move) -> Result<(), E>,
) -> Result<(), E> {
    let (mut was, mut now, length) = (original.replay(run), rewritten.replay(run), original.runs[run].length());
    for start in (0..length).step_by(BATCH) {
        let batch = || start..length.min(start + BATCH);
        let (old, new) = if length > BATCH {
            rayon::join(|| was.get(batch()), || now.get(batch()))
        } else {
            (was.get(batch()), now.get(batch()))
        };
        for (at, (old, new)) in batch().zip(old.iter().zip(new)) {
            visit(at, old, new)?;
        }
    }
    Ok(())
}
