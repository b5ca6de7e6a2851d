//! Takes an original out of the inbox, and gives it back if it is no longer the file that was read.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::delivery::{at, put_away, sha256_of};
use super::home::{Home, json_files};
use super::journal::{Handover, Original};
use super::pieces::LONGEST_PAUSE;
use super::records::Records;
use crate::diagnostic::Error;
use crate::dnc::files::sync_folder;
use crate::dnc::system::{self, exists};

/// Where a taken file waits. The second is for a subfolder on another disk, which a rename cannot leave.
fn holding_places(home: &Home, handover: &Handover, original: &Original) -> [PathBuf; 2] {
    [home.held().join(&handover.id), handover.hidden_beside(&original.source, "held")]
}

fn held(home: &Home, handover: &Handover, original: &Original) -> Result<Option<PathBuf>, Error> {
    for place in holding_places(home, handover, original) {
        if at(&place, exists(&place))? {
            return Ok(Some(place));
        }
    }
    Ok(None)
}

fn cannot_take(source: &Path, error: &std::io::Error) -> Error {
    let message = format!("cannot take {} out of the inbox: {error}", source.display());
    Error::configuration(message, "Close it in other programs, and check that edgelife may delete files in its folder.")
}

/// A file that has been saved again stays, to be taken in its turn.
pub(super) fn take(home: &Home, handover: &Handover) -> Result<(), Error> {
    let Some(original) = &handover.original else { return Ok(()) };
    let source = original.source.path();
    let is_as_read = |path: &Path| match sha256_of(path) {
        Ok(found) => Ok(found.as_ref() == Some(&original.sha256)),
        Err(error) => Err(cannot_take(source, &error)),
    };
    if held(home, handover, original)?.is_none() {
        if !is_as_read(source)? || at(source, fs::metadata(source))?.modified().ok() != original.modified {
            return Ok(());
        }
        let [in_home, beside] = holding_places(home, handover, original);
        let moved = match system::rename_new(source, &in_home) {
            Err(error) if error.kind() == ErrorKind::CrossesDevices => system::rename_new(source, &beside),
            moved => moved,
        };
        moved.map_err(|error| cannot_take(source, &error))?;
        sync_folder(source);
    }
    match held(home, handover, original)? {
        // A relative link leads nowhere from here, and its bytes are archived.
        Some(held) if held.is_symlink() => at(&held, system::remove(&held)),
        Some(held) if !is_as_read(&held)? => give_back(home, handover),
        _ => Ok(()),
    }
}

/// Puts a taken file back in the inbox, or in the archive if a newer one is there.
pub(super) fn give_back(home: &Home, handover: &Handover) -> Result<(), Error> {
    let Some(original) = &handover.original else { return Ok(()) };
    let Some(held) = held(home, handover, original)? else { return Ok(()) };
    match system::rename_new(&held, original.source.path()) {
        Err(error) if matches!(error.kind(), ErrorKind::AlreadyExists | ErrorKind::NotFound) => {
            put_away(&held, original.superseded_at.path())
        }
        outcome => at(original.source.path(), outcome),
    }
}

/// Ends a handover. A file with no closing `%` is kept for a time, as its sender may still have it open.
pub(super) fn release(home: &Home, handover: &Handover) -> Result<(), Error> {
    let journal = handover.journal(home);
    if let Some(original) = &handover.original
        && let Some(held) = held(home, handover, original)?
    {
        if original.may_grow {
            let recent = home.recent().join(journal.file_name().unwrap_or_default());
            return at(&journal, system::replace(&journal, &recent));
        }
        at(&held, system::remove(&held))?;
    }
    at(&journal, system::remove(&journal))
}

/// Gives a kept file back to the inbox if it has grown, and lets it go when its time is up. Gives the first fault.
pub(super) fn check_recent(home: &Home, records: &Records) -> Result<(), Error> {
    let mut outcome = Ok(());
    for journal in json_files(&home.recent()) {
        outcome = outcome.and(check(home, records, &journal));
    }
    outcome
}

fn check(home: &Home, records: &Records, journal: &Path) -> Result<(), Error> {
    let handover = Handover::read(journal)?;
    if let Some(original) = &handover.original
        && let Some(held) = held(home, &handover, original)?
    {
        let found = at(&held, fs::metadata(&held))?;
        let may_have_changed = found.len() != original.length || found.modified().ok() != original.modified;
        let taken_at: Timestamp = handover.line["time"].as_str().unwrap_or_default().parse().unwrap_or_default();
        if may_have_changed && at(&held, sha256_of(&held))?.as_ref() != Some(&original.sha256) {
            // It must not be published over a later post.
            if records.get(handover.file())?.is_none_or(|record| record.input_sha256 == original.sha256) {
                give_back(home, &handover)?;
            } else {
                put_away(&held, original.superseded_at.path())?;
            }
        } else if Timestamp::now().duration_since(taken_at) < LONGEST_PAUSE {
            return Ok(());
        }
        at(&held, system::remove(&held))?;
    }
    at(journal, system::remove(journal))
}
