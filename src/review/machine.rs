//! A program cannot be read without a machine. So that is the one fact that the page uses while it is still a guess.

use super::files::Files;
use super::job_draft::JobDraft;
use crate::diagnostic::Error;
use crate::dnc::{Facts, Inputs, Unsaved};
use crate::starter;
use crate::yaml::Item;

/// The settings of a control, which go with any profile.
pub(super) const CONTROL_KEYS: [&str; 2] = ["units", "no_point"];

/// The keys of a profile that nothing gives, and that the program needs.
#[derive(Clone, Default)]
pub(super) struct MachineGuess {
    /// `extends` names the profile.
    settings: Vec<(String, String)>,
    /// Why the program cannot be read under any guess.
    pub refusal: Option<Error>,
}

/// The flags and the files, with the job as it would be saved.
pub(super) fn inputs_with(files: &Files, job: &JobDraft) -> Inputs {
    // `inputs` remembers the folder as it was, so it would not find a job that this review has saved.
    let bytes = job.unsaved_bytes().or_else(|| if files.job.is_own { files.job.seen.clone() } else { None });
    let unsaved_job = bytes.map(|bytes| Unsaved { path: files.job.path.clone(), bytes });
    Inputs { unsaved_job, ..files.inputs.clone() }
}

pub(super) fn facts_with(files: &Files, job: &JobDraft) -> Result<Facts, Error> {
    inputs_with(files, job).facts_for(&files.path)
}

pub(super) fn set(job: &mut JobDraft, key: &str, value: Option<Item>) {
    match key {
        // At the top of the job it counts for any machine, also one that a flag names.
        "no_point" => job.set(&[key], value),
        "extends" if job.get(&["machine"]).is_none_or(|machine| machine.as_text().is_some()) => {
            job.set(&["machine"], value)
        }
        _ => job.set_in_machine(key, value),
    }
}

impl MachineGuess {
    /// The error is a fault of the job.
    pub fn new(files: &Files, job: &JobDraft) -> Result<Self, Error> {
        let mut guess = Self::default();
        if facts_with(files, job)?.machine.is_none() {
            match starter::machine(&files.name(), &files.program) {
                Ok(found) => {
                    guess.settings.extend(found.profile.map(|profile| ("extends".to_owned(), profile)));
                    // A shop file or the job may give these, so they are asked for below.
                    guess.add(found.settings.iter().filter(|setting| !is_of_control(setting)));
                }
                Err(refusal) => guess.refusal = Some(refusal),
            }
        }
        if let Some(machine) = facts_with(files, &guess.laid_over(job))?.machine {
            match starter::missing_settings(&files.name(), &files.program, &machine) {
                Ok(missing) => guess.add(missing.iter()),
                Err(refusal) => guess.refusal = Some(refusal),
            }
        }
        Ok(guess)
    }

    fn add<'a>(&mut self, settings: impl Iterator<Item = &'a String>) {
        let pairs = settings.filter_map(|setting| setting.split_once('='));
        self.settings.extend(pairs.map(|(key, value)| (key.to_owned(), value.to_owned())));
    }

    pub fn is_open(&self) -> bool {
        !self.settings.is_empty()
    }

    /// A guessed profile brings its dialect with it.
    pub fn has(&self, key: &str) -> bool {
        self.settings.iter().any(|(known, _)| known == key || known == "extends" && key == "dialect")
    }

    pub fn laid_over(&self, job: &JobDraft) -> JobDraft {
        self.some_laid_over(job, |_| true)
    }

    /// The settings of the control stay guesses.
    pub fn profile_laid_over(&self, job: &JobDraft) -> JobDraft {
        self.some_laid_over(job, |key| !is_of_control(key))
    }

    fn some_laid_over(&self, job: &JobDraft, is_wanted: fn(&str) -> bool) -> JobDraft {
        let mut job = job.clone();
        for (key, value) in self.settings.iter().filter(|(key, _)| is_wanted(key)) {
            set(&mut job, key, Some(Item::text(value)));
        }
        job
    }
}

fn is_of_control(setting: &str) -> bool {
    CONTROL_KEYS.iter().any(|key| setting.starts_with(key))
}

/// Whether a flag, a CAM file or a shop file names the machine, and the job has no keys of a profile. The first key in
/// the job would then hide all those of that other file, its limits too.
pub(super) fn is_named_elsewhere(files: &Files, job: &JobDraft) -> bool {
    let has_own_keys = ["extends", "dialect"].iter().any(|key| job.get(&["machine", key]).is_some());
    let is_named_under_job = || files.inputs.facts_under_job(&files.path).is_ok_and(|facts| facts.machine.is_some());
    files.inputs.machine.is_some() || !has_own_keys && is_named_under_job()
}
