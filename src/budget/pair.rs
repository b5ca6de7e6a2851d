//! A figure before and after a rewrite.

use schemars::JsonSchema;
use serde::Serialize;

/// For the original and for the rewritten program. A missing value is not known.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Pair<T = f64> {
    pub before: Option<T>,
    pub after: Option<T>,
}

impl<T> Default for Pair<T> {
    fn default() -> Self {
        Self { before: None, after: None }
    }
}

impl<T: Copy> Pair<T> {
    pub fn each<S>(sides: &[S; 2], figure: impl Fn(&S) -> Option<T>) -> Self {
        Self { before: figure(&sides[0]), after: figure(&sides[1]) }
    }

    pub fn zip<U: Copy>(self, other: Pair<U>) -> Pair<(T, U)> {
        Pair { before: self.before.zip(other.before), after: self.after.zip(other.after) }
    }

    pub fn map<U>(self, figure: impl Fn(T) -> U) -> Pair<U> {
        Pair { before: self.before.map(&figure), after: self.after.map(&figure) }
    }

    /// A number that follows from it, where that is known and finite.
    pub fn derive(self, figure: impl Fn(T) -> Option<f64>) -> Pair {
        Pair::of(&[self.before, self.after], |side| figure((*side)?))
    }
}

impl Pair {
    pub fn of<S>(sides: &[S; 2], figure: impl Fn(&S) -> Option<f64>) -> Self {
        Self::each(sides, |side| figure(side).filter(|value| value.is_finite()))
    }

    /// A figure that no rewrite changes.
    pub fn same(figure: Option<f64>) -> Self {
        Self { before: figure, after: figure }
    }

    /// Of the terms that are known; unknown if none is.
    pub fn sum(terms: impl Iterator<Item = Self>) -> Self {
        let add = |a: Option<f64>, b: Option<f64>| a.into_iter().chain(b).reduce(|a, b| a + b);
        terms.fold(Self::default(), |sum, term| Self {
            before: add(sum.before, term.before),
            after: add(sum.after, term.after),
        })
    }

    /// After over before.
    pub fn ratio(self) -> Option<f64> {
        Some(self.after? / self.before?).filter(|ratio| ratio.is_finite())
    }
}
