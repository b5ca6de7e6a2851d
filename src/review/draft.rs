//! All that the user has set on the page, and the optimizer that follows from it.

use super::choice::Choice;
use super::files::Files;
use super::job_draft::JobDraft;
use super::machine::{MachineGuess, inputs_with};
use crate::diagnostic::Error;
use crate::pipeline::Optimizer;

#[derive(Clone)]
pub(super) struct Draft {
    /// Only what the user has given or confirmed.
    pub job: JobDraft,
    pub guess: MachineGuess,
    pub choice: Choice,
}

impl Draft {
    pub fn new(files: &Files, job: JobDraft, choice: Choice) -> Result<Self, Error> {
        Ok(Self { guess: MachineGuess::new(files, &job)?, job, choice })
    }

    pub fn job_with_guess(&self) -> JobDraft {
        self.guess.laid_over(&self.job)
    }

    pub fn optimizer(&self, files: &Files) -> Result<Optimizer, Error> {
        if let Some(refusal) = &self.guess.refusal {
            return Err(refusal.clone());
        }
        let mut inputs = inputs_with(files, &self.job_with_guess());
        inputs.choices.aim = self.choice.aim();
        inputs.for_program(&files.path)
    }
}
