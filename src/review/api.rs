//! What the page can ask, and the answers. No request names a file.

use serde::Deserialize;
use serde_json::{Value, json};

use super::change::Change;
use super::listing::Sought;
use super::outcome::Outcome;
use super::session::Session;
use super::state::State;
use super::{charts, drawing};
use crate::config::Units;
use crate::diagnostic::Error;

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Request {
    // These answer with the whole view.
    View,
    Change(Change),
    Units(Units),
    ReadAgain,
    Explore,
    Save { revision: u64, may_replace: bool },

    Progress,
    Rows { from: usize, count: usize },
    Find(Sought),
    Drawing(u32),
    Charts,
    Whereabouts(u32),
    RowNear { drawing: u32, axes: [usize; 2], point: [f32; 2] },
    RowAt { minutes: f64 },
    Quit,
}

/// It has either `answer` or `error`.
pub(super) fn reply(session: &Session, request: Request) -> Value {
    match answer(session, request) {
        Ok(answer) => json!({ "answer": answer }),
        Err(error) => json!({ "error": { "message": error.message(), "remedy": error.remedy() } }),
    }
}

fn answer(session: &Session, request: Request) -> Result<Value, Error> {
    let view = |state: Result<State, Error>| Ok(state?.view(&session.subject));
    let of_outcome = |ask: &dyn Fn(&Outcome, Units) -> Value| {
        let state = session.state()?;
        Ok(ask(&*state.result.clone()?, state.units()))
    };
    match request {
        Request::View => view(session.state()),
        Request::Change(change) => view(session.change(&change)),
        Request::Units(units) => view(session.show_in(units)),
        Request::ReadAgain => view(session.read_again()),
        Request::Explore => view(session.explore()),
        Request::Save { revision, may_replace } => view(session.save(revision, may_replace)),
        Request::Progress => Ok(json!(session.progress.show())),
        Request::Rows { from, count } => Ok(json!(session.state()?.rows(from, count))),
        Request::Find(sought) => of_outcome(&|outcome, _| json!(outcome.seen.listing.find(sought))),
        Request::Drawing(drawing) => of_outcome(&|outcome, _| json!(drawing::of_setup(&outcome.seen.track, drawing))),
        Request::Charts => of_outcome(&|outcome, units| json!(charts::of(&outcome.seen.track, units))),
        Request::Whereabouts(row) => {
            of_outcome(&|outcome, units| json!(drawing::of_block(&outcome.seen.track, row, units)))
        }
        Request::RowNear { drawing, axes, point } => {
            of_outcome(&|outcome, _| json!(drawing::block_near(&outcome.seen.track, drawing, axes, point)))
        }
        Request::RowAt { minutes } => of_outcome(&|outcome, _| json!(charts::block_at(&outcome.seen.track, minutes))),
        Request::Quit => Ok(Value::Null),
    }
}
