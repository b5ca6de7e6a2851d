//! Users' YAML, read value by value. A wrong value is noted with its place and reading goes on,
//! so one run shows every fault in a file.
//!
//! A key is declared only where its reader asks for it. The list of known keys and the JSON Schema follow from that.

#[cfg(feature = "cli")]
mod edit;
mod entry;
#[cfg(feature = "cli")]
mod item;
mod schema;
mod tree;

#[cfg(feature = "cli")]
pub(crate) use edit::Editable;
use entry::Notes;
pub(crate) use entry::{Entry, Fields};
#[cfg(feature = "cli")]
pub(crate) use item::Item;
use schema::Outline;

use crate::diagnostic::{Error, ErrorKind, Fault};
use crate::encoding::{Encoding, UTF8_BOM};

pub(crate) const MOST_BYTES: usize = 1 << 20;
/// Finding a fault's place reads the file again, so only this many are placed.
const MOST_FAULTS: usize = 40;

/// An enum whose values have names in YAML, listed in `NAMES`.
macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[$note:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize, serde::Serialize, schemars::JsonSchema)]
        pub(crate) enum $name {
            $($(#[$note])* #[serde(rename = $text)] $variant,)*
        }

        impl $name {
            pub const NAMES: &[(&str, Self)] = &[$(($text, Self::$variant),)*];
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(Self::NAMES[*self as usize].0)
            }
        }
    };
}
pub(crate) use named;

/// Parses `bytes` and hands the top value to `reader`. It fails with the reader's error, or with every fault noted.
pub(crate) fn read<T>(name: &str, bytes: &[u8], reader: impl FnOnce(Entry) -> Result<T, Error>) -> Result<T, Error> {
    let kind = ErrorKind::Configuration;
    if bytes.len() > MOST_BYTES {
        let message = format!("{name} is larger than the limit of 1 MiB for a YAML file");
        return Err(Error::configuration(message, "Check that this is the profile or job file that you meant."));
    }
    let (_, text) = Encoding::decode(kind, name, bytes.into())?;
    // Only comments and names are ever outside ASCII, so a legacy code page does no harm.
    let text = String::from_utf8_lossy(text.strip_prefix(UTF8_BOM).unwrap_or(&text)).replace('\u{a0}', " ");
    let root = tree::parse(&text).map_err(|fault| Error::at(kind, name, text.as_bytes(), fault))?;
    let notes = Notes::default();
    let value = reader(Entry::root(&notes, Some(&root)))?;
    let mut faults = notes.faults.into_inner();
    faults.sort_by_key(|(rank, ..)| *rank);
    let place = |(rank, message, help)| Fault::new(tree::span_of(&text, rank), message, help);
    Error::check(kind, name, text.as_bytes(), faults.into_iter().take(MOST_FAULTS).map(place).collect())?;
    Ok(value)
}

/// As `read`, for data that is compiled in as JSON. `None` if it has a fault.
pub(crate) fn read_built_in<T>(json: &str, reader: impl FnOnce(Entry) -> T) -> Option<T> {
    let notes = Notes::default();
    let value = reader(Entry::root(&notes, Some(&tree::parse_built_in(json)?)));
    notes.faults.into_inner().is_empty().then_some(value)
}

/// The JSON Schema of what `reader` asks for when every value is absent. It checks shape, not ranges or names.
pub(crate) fn schema<T>(title: &str, about: &str, reader: impl FnOnce(Entry) -> T) -> serde_json::Value {
    let notes = Notes { outline: Some(Outline::new(title)), ..Notes::default() };
    reader(Entry::root(&notes, None).about(about));
    notes.outline.map(Outline::into_schema).unwrap_or_default()
}
