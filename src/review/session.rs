//! One review, shared by all requests. A rewrite may take seconds, so it is made while the state can still be read.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::change::{Change, Page};
use super::choice::{Choice, Goal, Switch};
use super::curve::{Curve, Trial};
use super::draft::Draft;
use super::files::{Files, Subject};
use super::job_draft::JobDraft;
use super::job_merge::{Merged, file_alone, merge};
use super::outcome::Outcome;
use super::progress::{Progress, Stage};
use super::save::{self, would_replace};
use super::state::State;
use crate::config::Units;
use crate::diagnostic::{Error, ErrorKind, printable};

pub(crate) struct Session {
    pub(super) subject: Subject,
    pub(super) progress: Progress,
    /// Held by the one request that is changing the state. It has the files until they are first studied.
    turn: Mutex<Option<Files>>,
    exploring: Mutex<()>,
    state: Mutex<Option<State>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn fault_of_settings(state: &State) -> Option<&Error> {
    state.result.as_ref().err().filter(|error| error.kind() == ErrorKind::Configuration)
}

impl Session {
    /// It only reads the files, so that a long program does not hold up the page.
    pub fn new(subject: Subject) -> Result<Self, Error> {
        let files = Files::read(&subject)?;
        JobDraft::new(&files.job)?;
        let (turn, exploring, state) = (Mutex::new(Some(files)), Mutex::default(), Mutex::default());
        Ok(Self { subject, progress: Progress::default(), turn, exploring, state })
    }

    pub(super) fn state(&self) -> Result<State, Error> {
        if let Some(state) = lock(&self.state).clone() {
            return Ok(state);
        }
        let mut turn = lock(&self.turn);
        if let Some(files) = turn.as_ref() {
            let draft = Draft::new(files, JobDraft::new(&files.job)?, Choice::of_flags(files.inputs.choices.aim))?;
            let mut first = self.studied(Arc::new(files.clone()), draft, None);
            first.notice = first.notice.take().or_else(|| first.differs_from_saved());
            (*lock(&self.state), *turn) = (Some(first), None);
        }
        drop(turn);
        self.state()
    }

    /// Takes the turn, and puts what `step` makes of the state in its place.
    fn advance(&self, step: impl FnOnce(State) -> Result<State, Error>) -> Result<State, Error> {
        self.state()?;
        let _turn = lock(&self.turn);
        self.progress.enter(Stage::Reading);
        let mut new = step(State { notice: None, forms: Arc::default(), ..self.state()? })?;
        let mut state = lock(&self.state);
        if let Some(old) = state.as_ref().filter(|old| old.curve_revision == new.curve_revision) {
            // Points may have come in meanwhile.
            new.curve = old.curve.clone();
        }
        if let (Some(goal), Ok(outcome)) = (new.draft.choice.goal(), &new.result) {
            new.curve.add(Trial::of(goal, outcome));
        }
        *state = Some(new.clone());
        Ok(new)
    }

    /// The state that follows `old`, with a new curve. A goal or a switch that has lost a fact that it needs is reset.
    fn studied(&self, files: Arc<Files>, mut draft: Draft, old: Option<&State>) -> State {
        let run = |draft: &Draft| Outcome::new(&files, draft, &self.progress).map(Arc::new);
        let (mut result, mut notice) = (run(&draft), None);
        if let Err(error) = result.as_ref().map_err(Error::clone)
            && error.kind() == ErrorKind::Configuration
        {
            let mut without_stock = draft.choice;
            without_stock.switch(Switch::AdaptFeed, false);
            let simpler = [
                (without_stock, "Feeds in air and in light cuts are as in the original again".to_owned()),
                (draft.choice.with_goal(Goal::LongestLife), "The goal is the longest life again".to_owned()),
            ];
            for (choice, what) in simpler {
                if let Ok(outcome) = run(&Draft { choice, ..draft.clone() }) {
                    (draft.choice, result, notice) =
                        (choice, Ok(outcome), Some(format!("{what}, because {}.", error.message())));
                    break;
                }
            }
        }
        // At a point that is out of reach, every tool that is left would run at its highest speed.
        let was_in_reach = old.and_then(State::outcome).is_some_and(|outcome| !outcome.misses_cycle_time());
        let is_point = matches!(draft.choice.goal(), Some(Goal::Point(_)));
        if is_point && was_in_reach && result.as_ref().is_ok_and(|outcome| outcome.misses_cycle_time()) {
            draft.choice = draft.choice.with_goal(Goal::LongestLife);
            let text = "The goal is the longest life again, because the cycle time that you chose is now out of reach.";
            (result, notice) = (run(&draft), Some(text.to_owned()));
        }
        let revision = old.map_or(0, |old| old.revision + 1);
        let units = old.and_then(|old| old.units);
        State {
            files,
            draft,
            result,
            curve: Curve::default(),
            units,
            revision,
            curve_revision: revision,
            saved_revision: None,
            forms: Arc::default(),
            notice,
        }
    }

    /// A change that leads to an error is not made. Only another machine may refuse the program.
    pub(super) fn change(&self, change: &Change) -> Result<State, Error> {
        self.advance(|old| {
            let page = Page { files: &old.files, draft: &old.draft, outcome: old.outcome(), units: old.units() };
            let draft = change.apply(&page)?;
            if change.only_picks() {
                let outcome = match old.curve.outcome_of(&draft.choice) {
                    Some(outcome) => outcome,
                    None => Arc::new(Outcome::new(&old.files, &draft, &self.progress)?),
                };
                return Ok(State { draft, result: Ok(outcome), revision: old.revision + 1, ..old });
            }
            let new = self.studied(old.files.clone(), draft, Some(&old));
            match &new.result {
                Err(error) if !(change.is_of_machine() && error.kind() == ErrorKind::Program) => Err(error.clone()),
                _ => Ok(new),
            }
        })
    }

    pub(super) fn show_in(&self, units: Units) -> Result<State, Error> {
        self.advance(|old| Ok(State { units: Some(units), ..old }))
    }

    /// The facts from the page stay, except where the job file has changed too.
    pub(super) fn read_again(&self) -> Result<State, Error> {
        self.advance(|old| {
            let mut files = Files::read(&self.subject)?;
            for (now, was) in [(&mut files.output, &old.files.output), (&mut files.sheet, &old.files.sheet)] {
                now.is_own = was.is_own && now.seen == was.seen;
            }
            let is_same_job = (&files.job.path, &files.job.seen) == (&old.files.job.path, &old.files.job.seen);
            let (files, page) = (Arc::new(files), &old.draft.job);
            if is_same_job {
                return self.studied_with(&files, Merged { job: page.clone(), lost: Vec::new() }, &old);
            }
            let file = JobDraft::new(&files.job)?;
            if let Ok(new) = self.studied_with(&files, merge(page, file.clone()), &old)
                && fault_of_settings(&new).is_none()
            {
                return Ok(new);
            }
            // If the file has a mistake of its own, the page's facts must outlast its correction.
            let new = self.studied_with(&files, file_alone(page, file), &old)?;
            match fault_of_settings(&new) {
                Some(error) if page.unsaved_bytes().is_some() => Err(error.clone()),
                _ => Ok(new),
            }
        })
    }

    /// As `studied`, with a notice of the facts that the merge has lost.
    fn studied_with(&self, files: &Arc<Files>, Merged { job, lost }: Merged, old: &State) -> Result<State, Error> {
        let mut new = self.studied(files.clone(), Draft::new(files, job, old.draft.choice)?, Some(old));
        if !lost.is_empty() {
            let keys = printable(&lost.join("; "));
            new.notice = Some(format!(
                "The job file has changed. So this, which you gave on the page, is not used. Give it again if you need it. {keys}"
            ));
        }
        Ok(new)
    }

    /// Waits for a save that has begun.
    pub(super) fn finish_saving(&self) {
        drop(lock(&self.turn));
    }

    /// Works out one more goal or point.
    pub(super) fn explore(&self) -> Result<State, Error> {
        let _exploring = lock(&self.exploring);
        let from = self.state()?;
        if let Some((goal, outcome)) = from.curve.next_goal().zip(from.outcome()) {
            let trial = Trial::run(goal, &from.files, &from.draft, outcome);
            if let Some(now) = lock(&self.state).as_mut().filter(|now| now.curve_revision == from.curve_revision) {
                now.curve.add(trial);
            }
        }
        self.state()
    }

    /// `revision` is the one that the user has seen. `may_replace` is the user's word on files that are there already.
    pub(super) fn save(&self, revision: u64, may_replace: bool) -> Result<State, Error> {
        let mut saved = Ok(());
        let state = self.advance(|mut state| {
            let outcome = state.result.clone()?;
            if revision != state.revision {
                let message = "the result has been changed in another window";
                return Err(Error::configuration(message, "Load this page again, and check the result."));
            }
            if let Some(there) = would_replace(&state.files).next().filter(|_| !may_replace) {
                let message = format!("{} is there already", there.file_name());
                return Err(Error::configuration(
                    message,
                    "Tick the box to replace it, or move it away and read the files again.",
                ));
            }
            let units = state.units();
            saved = save::save(&self.subject, Arc::make_mut(&mut state.files), &mut state.draft, &outcome, units);
            state.saved_revision = saved.is_ok().then_some(revision);
            Ok(state)
        })?;
        saved.map(|()| state)
    }
}
