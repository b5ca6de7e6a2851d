//! YAML, tool libraries and STL in; a checked machine, job and dialect out. Nothing here knows of programs, or opens a file.

mod codes;
mod dialect;
mod files;
mod insert;
mod job;
pub(crate) mod job_file;
mod kept_word;
mod layers;
pub(crate) mod library;
mod machine;
pub(crate) mod machine_choice;
pub(crate) mod profile;
mod source;
mod stl;
mod stock;
mod stock_file;
mod tool;
mod tool_key;

pub(crate) use codes::{Code, FeedMode, GMeaning, Group, MMeaning, SpeedMode, Units};
pub(crate) use dialect::Dialect;
pub(crate) use files::Files;
#[cfg(not(feature = "cli"))]
pub(crate) use files::NoFiles;
pub(crate) use insert::Insert;
pub use job::Job;
pub(crate) use kept_word::KeptWord;
pub(crate) use layers::ToolList;
pub use machine::Machine;
pub(crate) use machine::{NoPoint, SpindleRole};
pub(crate) use profile::shipped_machines;
pub(crate) use source::{Source, Sources};
pub(crate) use stl::Triangle;
pub(crate) use stock::{Bar, Billet, Form, Mesh, SetupStock, Shape, StatedStock, Stock, StockSize, USUAL_MARGIN};
pub(crate) use tool::{Compensation, Substrate, ToolKind, ToolSpec};
pub(crate) use tool_key::{GROUP_OFFSET, ToolId, ToolKey};
