//! A figure before and after, as a person reads it.

use crate::budget::Pair;
use crate::text::maybe;

/// Both figures times `scale`, or one if they read the same.
pub(super) fn pair(figures: Pair, scale: f64, arrow: &str) -> String {
    let [before, after] = [figures.before, figures.after].map(|side| maybe(side.map(|value| value * scale)));
    if before == after { before } else { format!("{before} {arrow} {after}") }
}
