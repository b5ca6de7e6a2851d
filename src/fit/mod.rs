//! A shop's measured lives in, a life law out. `docs/calibration.md` gives the method and its errors.

mod cells;
mod choose;
mod columns;
mod doubts;
mod fitted;
mod headings;
mod log;
mod record;
mod regress;
mod sheet;
mod workbook;

pub(crate) use columns::Selection;
pub(crate) use fitted::fit;
pub(crate) use log::{Edges, read_log};
pub(crate) use record::{Handbook, Record};
