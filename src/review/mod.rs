//! `edgelife review`: a page on this computer, over the same calls as `optimize`.
//!
//! The page holds no facts of its own. Each fact that the user gives is an edit of the job file, which is kept in memory
//! and read as the saved file will be. So the page shows what the command will write.
//!
//! Each file imports only those that stand before it here.
//!
//! | Files | Job |
//! |---|---|
//! | `files`, `job_draft`, `job_merge`, `choice`, `command` | What a review starts from, and what the user has changed |
//! | `machine`, `draft` | The guess at a machine, and all that a rewrite needs |
//! | `listing`, `progress`, `outcome` | One verified rewrite, with all that the page shows of it |
//! | `fields`, `form`, `stock_sizes`, `stock_form`, `asks`, `curve`, `charts`, `drawing` | The parts of the page |
//! | `change`, `save`, `state`, `session` | What the user does, and what follows from it |
//! | `api`, `guard`, `server` | HTTP |

mod api;
mod asks;
mod change;
mod charts;
mod choice;
mod command;
mod curve;
mod draft;
mod drawing;
mod fields;
mod files;
mod form;
mod guard;
mod job_draft;
mod job_merge;
mod listing;
mod machine;
mod outcome;
mod progress;
mod save;
mod server;
mod session;
mod state;
mod stock_form;
mod stock_sizes;

pub(crate) use command::absolute;
pub(crate) use files::Subject;
pub(crate) use server::Server;
pub(crate) use session::Session;
