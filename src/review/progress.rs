//! How far a long rewrite has come. One request does the work, and others ask.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;

#[derive(Clone, Copy)]
pub(super) enum Stage {
    Reading,
    Choosing,
    Verifying,
    Drawing,
}

const STAGES: [&str; 4] = [
    "Reading the program and finding its cuts",
    "Choosing feeds and speeds",
    "Verifying the new program",
    "Drawing the toolpath",
];

#[derive(Default)]
pub(super) struct Progress(AtomicUsize);

#[derive(Serialize)]
pub(super) struct Shown {
    text: &'static str,
    /// From 1.
    stage: usize,
    stages: usize,
}

impl Progress {
    pub fn enter(&self, stage: Stage) {
        self.0.store(stage as usize, Ordering::Relaxed);
    }

    pub fn show(&self) -> Shown {
        let stage = self.0.load(Ordering::Relaxed);
        Shown { text: STAGES[stage], stage: stage + 1, stages: STAGES.len() }
    }
}
