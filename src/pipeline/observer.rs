//! A way to follow a rewrite, and to look at what its stages make before that is dropped.

use crate::control::Reading;
use crate::solve::Plan;
use crate::study::Study;

pub(crate) trait Observer {
    /// The program has been read, and its cuts are known.
    fn studied(&mut self) {}

    /// Each word of `study` has its verdict.
    fn planned(&mut self, _study: &Study<'_>, _plan: &Plan) {}

    /// `rewritten` has the same blocks as `study`, with the new values and no added comments.
    fn verified(&mut self, _study: &Study<'_>, _rewritten: &Reading<'_>) {}
}

pub(crate) struct Unobserved;

impl Observer for Unobserved {}
