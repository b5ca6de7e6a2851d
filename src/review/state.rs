//! A review at one moment, and that as the page gets it.

use std::sync::{Arc, OnceLock};

use serde_json::{Value, json};

use super::asks::Forms;
use super::command::{self, absolute};
use super::curve::Curve;
use super::draft::Draft;
use super::files::{Files, Subject, file_name};
use super::form::Form;
use super::listing::{Grounds, Row};
use super::outcome::Outcome;
use super::save::would_replace;
use super::stock_form::{self, StockForm};
use crate::config::Units;
use crate::diagnostic::Error;
use crate::dnc::note;
use crate::render::review::{Blocked, Figures, Totals, obstacles};

#[derive(Clone)]
pub(super) struct State {
    pub files: Arc<Files>,
    pub draft: Draft,
    pub result: Result<Arc<Outcome>, Error>,
    pub curve: Curve,
    /// `None` for those of the program.
    pub units: Option<Units>,
    /// It counts the results, so that a page can only save the one that it shows.
    pub revision: u64,
    /// The revision at which the curve was started.
    pub curve_revision: u64,
    pub saved_revision: Option<u64>,
    /// What edgelife has changed by itself in the last step.
    pub notice: Option<String>,
    /// They are made once, as the rows of the listing need them too.
    pub forms: Arc<OnceLock<(Form, Vec<StockForm>)>>,
}

impl State {
    pub fn outcome(&self) -> Option<&Outcome> {
        self.result.as_deref().ok()
    }

    pub fn units(&self) -> Units {
        self.units.or(self.outcome().map(|outcome| outcome.seen.units)).unwrap_or(Units::Mm)
    }

    /// A notice, if the output of an earlier review is not what the page shows.
    pub fn differs_from_saved(&self) -> Option<String> {
        let (saved, name) = (self.files.output.seen.as_ref()?, self.files.output.file_name());
        (*saved != self.outcome()?.program).then(|| {
            format!("{name} is there already, and differs from this result. The job file does not keep the goal, or the boxes under Allow more. Set them again under Choice.")
        })
    }

    fn forms(&self) -> &(Form, Vec<StockForm>) {
        self.forms.get_or_init(|| {
            let stocks = self.outcome().map(|outcome| stock_form::list(outcome, &self.draft.job, self.units()));
            (Form::new(&self.files, &self.draft, self.outcome(), self.units()), stocks.unwrap_or_default())
        })
    }

    pub fn rows(&self, from: usize, count: usize) -> Vec<Row> {
        let Some(outcome) = self.outcome() else { return Vec::new() };
        let grounds = Grounds { track: &outcome.seen.track, aim: &outcome.aim, report: &outcome.report };
        let mut rows = outcome.seen.listing.rows(from, count, grounds);
        let (form, stocks) = self.forms();
        let forms = Forms { form, stocks };
        for word in rows.iter_mut().flat_map(|row| &mut row.words) {
            word.field = word.reason.and_then(|reason| forms.field_for(reason, word.tool_key));
        }
        rows
    }

    pub fn view(&self, subject: &Subject) -> Value {
        let ((form, stocks), Self { files, draft, .. }) = (self.forms(), self);
        let forms = Forms { form, stocks };
        json!({
            "revision": self.revision,
            "name": file_name(&files.path),
            "units": self.units(),
            "notice": self.notice,
            "refusal": self.result.as_ref().err().map(note::of_error),
            "is_machine_guessed": draft.guess.is_open(),
            "form": form,
            "stocks": stocks,
            "result": self.outcome().map(|outcome| self.result_view(outcome, &forms)),
            "choice": {
                "goal": draft.choice.goal(),
                "flags": draft.choice.flags().join(" "),
                "life_ratio": draft.choice.life_ratio,
                "switches": {
                    "adapt-feed": draft.choice.wanted.adapt_feed,
                    "split-moves": draft.choice.wanted.split_moves,
                    "trust-law": draft.choice.wanted.trust_law,
                },
            },
            "save": {
                "program": absolute(&files.output.path),
                "job": absolute(&files.job.path),
                "sheet": absolute(&files.sheet.path),
                "job_exists": files.job.seen.is_some(),
                "job_changes": draft.job.unsaved_bytes().is_some(),
                "replaces": would_replace(files).map(|target| target.file_name()).collect::<Vec<_>>(),
                "command": command::of(subject, files, &draft.choice),
                "is_saved": self.saved_revision == Some(self.revision),
            },
        })
    }

    fn result_view(&self, outcome: &Outcome, forms: &Forms<'_>) -> Value {
        let (totals, to_time) = (Totals::of(&outcome.report), self.curve.obstacles_to_time());
        let of_this_goal = obstacles(&outcome.report).into_iter().filter(|obstacle| obstacle.blocked != Blocked::Time);
        let of_time = to_time.unwrap_or_default().iter().filter(|obstacle| obstacle.blocked == Blocked::Time);
        let obstacles: Vec<_> = of_this_goal.chain(of_time.copied()).collect();
        let kept = outcome.seen.job.keep.iter().map(|word| json!({ "line": word.line, "word": word.text() }));
        json!({
            "figures": Figures::of(&outcome.report),
            "totals": totals,
            "is_mill": outcome.seen.is_mill,
            "has_stock": outcome.seen.job.stocks().next().is_some(),
            "row_count": outcome.seen.listing.row_count(),
            "is_cut_short": outcome.seen.track.is_cut_short,
            "kept": kept.collect::<Vec<_>>(),
            "asks": forms.asks(&obstacles, totals.cycle_min.before.unwrap_or(0.0)),
            "are_asks_complete": to_time.is_some(),
            "marks": self.curve.marks(),
            "is_curve_complete": self.curve.next_goal().is_none(),
        })
    }
}
