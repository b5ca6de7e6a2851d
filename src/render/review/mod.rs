//! What the review page and the setup sheet say of a report.

mod figures;
mod obstacles;
mod sentences;
mod setup_sheet;

pub(crate) use figures::{Figures, Totals};
pub(crate) use obstacles::{Blocked, Obstacle, obstacles};
pub(crate) use sentences::{NewWord, why_changed};
pub(crate) use setup_sheet::SetupSheet;

pub(crate) use super::why::kept as why_kept;
