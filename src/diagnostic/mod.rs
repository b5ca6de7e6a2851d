//! What edgelife says when something is wrong: errors that point at a place, and warnings.

mod error;
mod excerpt;
mod warning;

pub(crate) use error::Fault;
pub use error::{Error, ErrorKind};
pub(crate) use excerpt::printable;
pub use warning::Warning;
pub(crate) use warning::Warnings;

/// The help for a name that is not one of `known`: the nearest one, or the whole list.
pub(crate) fn suggest(name: &str, known: &[&str]) -> String {
    let name = name.to_lowercase();
    let likeness = |candidate: &str| strsim::jaro_winkler(&name, &candidate.to_lowercase());
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let all = known.join(", ");
    match nearest {
        Some(candidate) if likeness(candidate) > 0.78 => format!("Did you mean `{candidate}`? The choices are: {all}."),
        _ => format!("Use one of: {all}."),
    }
}
