//! A shop's measured lives in, a life law out. `docs/calibration.md` gives the method and its errors.

mod choose;
mod columns;
mod fitted;
mod log;
mod record;
mod regress;

pub(crate) use fitted::fit;
pub(crate) use log::{Selection, read_log};
pub(crate) use record::{Handbook, Record};
