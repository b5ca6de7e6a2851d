//! Turns the journal of version 1 into today's. That version took the original out of the inbox before it published.

use std::fs::{self, File};
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use super::delivery::{at, sha256_of};
use super::home::{Home, read_json};
use super::journal::{self, Handover, Original, Place, Step};
use super::log;
use crate::diagnostic::Error;
use crate::dnc::files::{read, sha256, write};
use crate::dnc::system::{self, beside};

#[derive(Deserialize)]
struct FirstJournal {
    id: String,
    input_sha256: String,
    source: Place,
    output: Place,
    keep_at: Place,
    superseded_at: Place,
    log_line: String,
}

pub(super) fn migrate(home: &Home, log: &Path) -> Result<(), Error> {
    let (path, taken) = (home.join("journal.json"), home.join("original"));
    if !path.exists() {
        return Ok(());
    }
    let help = "If that folder has a file `original`, move it back to the inbox. Then remove the journal.";
    let first: FirstJournal = read_json(&path, help)?;
    let staged = first.output.path().with_file_name(format!(".edgelife-{}.tmp", first.id));
    if at(&taken, system::exists(&taken))? {
        let handover = convert(first, &taken, &staged, log)?;
        handover.save(home)?;
        at(&taken, system::rename_new(&taken, &home.held().join(&handover.id)))?;
    } else if !home.held().join(&first.id).exists() {
        system::remove(&staged).ok();
    }
    at(&path, system::remove(&path))
}

fn convert(first: FirstJournal, taken: &Path, staged: &Path, log: &Path) -> Result<Handover, Error> {
    let (bytes, place) = (read(taken)?, first.output.path());
    let is_as_read = sha256(&bytes) == first.input_sha256;
    if is_as_read {
        let kept = first.keep_at.path();
        at(kept, kept.parent().map_or(Ok(()), fs::create_dir_all))?;
        write(kept, &bytes)?;
    }
    let line = Value::Object(serde_json::from_str(&first.log_line).unwrap_or_default());
    let [as_staged, in_place] = [staged, place].map(|path| sha256_of(path).ok().flatten());
    // A refusal's reason has no hash in the log.
    let output_sha256 = line["output_sha256"].as_str().map(str::to_owned).or(as_staged.clone()).or(in_place.clone());
    let is_delivered = as_staged.is_none() && in_place.is_some() && in_place == output_sha256;
    let is_logged = at(log, log::has(log, 0, &first.id))?;
    let handover = Handover {
        version: journal::VERSION,
        id: first.id,
        step: if is_as_read && (is_delivered || is_logged) { Step::Delivered } else { Step::Begun },
        replaced_at: Place::of(&beside(first.superseded_at.path(), ".replaced")),
        original: Some(Original {
            source: first.source,
            sha256: first.input_sha256,
            length: bytes.len() as u64,
            modified: None,
            may_grow: false,
            keep_at: None,
            superseded_at: first.superseded_at,
        }),
        output: first.output,
        output_sha256: output_sha256.clone().unwrap_or_default(),
        found_sha256: in_place,
        own_sha256: None,
        line,
        log_length: 0,
        unfinished: None,
    };
    if is_as_read && as_staged.is_some() && as_staged == output_sha256 {
        at(handover.output.path(), File::create(handover.ready_mark()))?;
    }
    Ok(handover)
}
