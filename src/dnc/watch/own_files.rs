//! When a job or a CAM file of the inbox is applied to the programs that are out.

use std::collections::BTreeSet;

use super::context::Watch;
use super::folders::shown;
use super::intake::Case;
use super::late_jobs::{self, SentFiles, Verdict};
use super::waiting::{Seen, Stamp, State, Waiting};
use crate::diagnostic::Error;
use crate::dnc::companions::Companions;
use crate::dnc::note;
use crate::dnc::places::{Source, is_same_place};

const NOT_APPLIED: &str = "edgelife has not applied this file to the program in the send folder.";

/// What a pass has found by the time that it comes to these files.
pub(super) struct Surroundings<'a> {
    pub companions: &'a Companions,
    pub sent_files: SentFiles,
    /// In lower case, the names that are in the inbox or in a handover that is stuck.
    pub in_hand: BTreeSet<String>,
}

impl Watch<'_> {
    pub(super) fn visit_own_file(&self, waiting: &mut Waiting, file: &Source, around: &mut Surroundings<'_>) {
        let seen = waiting.entry(&file.relative, vec![Stamp::of(&file.path)]);
        if matches!(seen.state, State::Done | State::LeftAlone(_)) {
            return;
        }
        if let Some(error) = self.attempt(seen, |seen| self.apply(file, seen, around)) {
            note::leave_waiting(&file.path, &format!("{NOT_APPLIED} It will try again."), &error);
        }
        if seen.state == State::Done {
            note::clear(&file.path);
        }
    }

    /// Publishes again each program that is out without this file.
    fn apply(&self, file: &Source, seen: &Seen, around: &mut Surroundings<'_>) -> Result<State, Error> {
        let mut state = State::Done;
        for sent in around.sent_files.named_like(self.folders, file) {
            let Some(record) = self.records.get(&shown(&sent))? else { continue };
            let program = late_jobs::as_posted(self.folders, &sent, &record);
            let place_among = |kind| {
                around.companions.find_all(&program.path, kind).iter().position(|own| is_same_place(own, &file.path))
            };
            let place = place_among("job").or_else(|| place_among("cam"));
            let is_misnamed = || {
                around.companions.find(&program.path, "job").is_none()
                    && around.companions.misnamed_jobs(&program.path).contains(&file.path)
            };
            if place.is_none() && !is_misnamed() {
                continue;
            }
            if around.in_hand.contains(&shown(&sent).to_lowercase()) {
                return Ok(State::Deferred);
            }
            let verdict = match place {
                Some(0) => {
                    late_jobs::verdict(self.folders, &program, &record, around.companions, self.options.patience)?
                }
                Some(_) => Verdict::Stays("edgelife uses another file in this folder that has nearly the same name"),
                None => Verdict::Stays("a job must have the name of its program, with .job.yaml at the end"),
            };
            let is_open = seen.quiet_for() < self.options.patience && self.events.is_open(&file.path);
            match verdict {
                Verdict::UpToDate => {}
                _ if seen.quiet_for() < self.options.settle || is_open => return Ok(State::Settling),
                Verdict::Stays(why) => {
                    let error = late_jobs::not_applied(&program, why);
                    (self.complain)(&error);
                    note::leave_waiting(&file.path, NOT_APPLIED, &error);
                    state = State::LeftAlone(error.to_string());
                }
                Verdict::PublishAgain => {
                    let inputs = self.routes.inputs_for(&program.relative)?;
                    let case = Case::new(self.folders, &program, Some(&record), inputs)?;
                    if !case.used.iter().any(|file| self.is_being_saved(file)) {
                        let (handover, output) = late_jobs::publish_again(self.folders, &case, &program, &record)?;
                        self.with_courier(|courier| courier.begin(handover, &[], &output))?;
                    }
                    // The next pass sees whether it went through, and goes on to the file's other programs.
                    return Ok(State::Settling);
                }
            }
        }
        Ok(state)
    }
}
