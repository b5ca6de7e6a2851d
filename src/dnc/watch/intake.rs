//! Decides what becomes of one program, and words its line for the log.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use jiff::Timestamp;
use serde_json::{Value, json};

use super::arrival::{Arrival, Wholeness};
use super::delivery::{at, sha256_of};
use super::folders::{Folders, place, shown, stamped};
use super::journal::{self, Handover, Original, Place, Step};
use super::log::time_text;
use super::records::{OwnFiles, Record};
use crate::control::first_program;
use crate::diagnostic::{Error, ErrorKind};
use crate::dnc::files::{cannot_write, sha256};
use crate::dnc::places::{Source, check_settings, check_subprograms, is_same_place};
use crate::dnc::{Inputs, Used, note};
use crate::pipeline::{Optimizer, Rewrite};
use crate::syntax::Document;

const LONGEST_REASON: usize = 1000;
const START_BYTES: usize = 4096;

/// Why a program is not published.
pub(super) struct Refusal {
    /// One line, for the log.
    pub reason: String,
    note: String,
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self { reason: error.to_string(), note: note::of_error(&error) }
    }
}

/// It stands in a file's first lines, so a long program need not be read again.
fn first_program_of(bytes: &[u8]) -> Option<String> {
    let (start, _) = Document::parse_past_faults("", &bytes[..bytes.len().min(START_BYTES)]).ok()?;
    first_program(&start)
}

fn first_program_in(file: &Path) -> Option<String> {
    let mut start = Vec::new();
    File::open(file).ok()?.take(START_BYTES as u64).read_to_end(&mut start).ok()?;
    first_program_of(&start)
}

/// A program of the inbox with its settings.
pub(super) struct Case<'a> {
    folders: &'a Folders,
    program: &'a Source,
    earlier: Option<&'a Record>,
    inputs: Inputs,
    optimizer: Optimizer,
    pub used: Vec<Used>,
    now: Timestamp,
}

impl<'a> Case<'a> {
    pub fn new(
        folders: &'a Folders,
        program: &'a Source,
        earlier: Option<&'a Record>,
        inputs: Inputs,
    ) -> Result<Self, Error> {
        let facts = inputs.facts_for(&program.path)?;
        let Some(machine) = facts.machine else {
            let help = "Move it to a machine's folder, or give its folder a shop file, edgelife.yaml, or a route.";
            return Err(Error::configuration(
                format!("no route names a machine for {}", shown(&program.relative)),
                help,
            ));
        };
        let optimizer = inputs.optimizer(facts.job, machine)?;
        Ok(Self { folders, program, earlier, inputs, optimizer, used: facts.used, now: Timestamp::now() })
    }

    fn id(&self) -> String {
        self.now.strftime("%Y%m%dT%H%M%S%6fZ").to_string()
    }

    /// The program's own file of a `kind`, as it was read.
    pub fn own_file(&self, kind: &str) -> Option<&Used> {
        let path = self.inputs.companions.find(&self.program.path, kind)?;
        self.used.iter().find(|file| is_same_place(&file.path, &path))
    }

    pub fn own_files(&self) -> OwnFiles {
        let [job, cam] = ["job", "cam"].map(|kind| self.own_file(kind)?.sha256.clone());
        OwnFiles { job, cam }
    }

    /// The outer error is not the program's fault, and is worth trying again.
    pub fn rewrite(&self, bytes: &[u8]) -> Result<Result<Rewrite, Refusal>, Error> {
        let rewrite = match self.optimizer.optimize(&shown(&self.program.relative), bytes) {
            Ok(rewrite) => rewrite,
            Err(error) if error.kind() == ErrorKind::Program => return Ok(Err(error.into())),
            Err(error) => return Err(error),
        };
        if let Some(error) = note::faulty_programs(&rewrite.report) {
            return Ok(Err(error.into()));
        }
        if self.inputs.rejects(&rewrite.report) {
            let reason = format!("it fails these checks of --strict: {}", rewrite.report.limits_passed.join(", "));
            return Ok(Err(Refusal { reason, note: note::of_limits(&rewrite.report) }));
        }
        Ok(Ok(rewrite))
    }

    /// The handover of a file that has arrived, and its output.
    pub fn judge(&self, arrival: &Arrival) -> Result<(Handover, Vec<u8>), Error> {
        let (relative, id) = (&self.program.relative, self.id());
        let outcome = match (self.rewrite(&arrival.bytes), arrival.check_whole(&shown(relative))) {
            (Ok(Err(refusal)), _) if arrival.wholeness != Wholeness::Rest => Err(refusal),
            (_, Err(error)) => Err(error.into()),
            (outcome, Ok(())) => outcome?,
        };
        let (mut handover, output, keep_at) = match outcome {
            Ok(mut rewrite) => {
                if arrival.wholeness == Wholeness::Unsure {
                    rewrite.report.warn_of_file(
                        "end-unsure",
                        "The file has no clear end, so a part of it may be missing. Compare it with the original.",
                    );
                }
                let keep_at = place(&self.folders.archive, &stamped(relative, &id))?;
                let (handover, output) = self.publish(rewrite, &arrival.bytes, &keep_at)?;
                (handover, output, keep_at)
            }
            Err(refusal) => {
                let keep_at = place(&self.folders.rejected, &self.folders.rejected_name(relative, &id))?;
                let (handover, output) = self.reject(&refusal, &arrival.bytes, &keep_at)?;
                (handover, output, keep_at)
            }
        };
        handover.unfinished.clone_from(&arrival.unfinished);
        handover.original = Some(Original {
            source: Place::of(&self.program.path),
            sha256: sha256(&arrival.bytes),
            length: arrival.bytes.len() as u64,
            modified: arrival.modified,
            may_grow: !arrival.is_closed,
            keep_at: Some(Place::of(&keep_at)),
            superseded_at: Place::of(&self.folders.archive.join(stamped(relative, &format!("{id}_superseded")))),
        });
        Ok((handover, output))
    }

    /// `archived` is where the `original` is kept.
    pub fn publish(
        &self,
        mut rewrite: Rewrite,
        original: &[u8],
        archived: &Path,
    ) -> Result<(Handover, Vec<u8>), Error> {
        let sent = self.folders.as_sent(&self.program.relative);
        let output = place(&self.folders.out, &sent)?;
        check_settings(&output, &self.used)?;
        check_subprograms(&output, &self.inputs.subprograms, Some(&rewrite.program))?;
        if sent != self.program.relative {
            let message = format!(
                "The program is published as {}, because the send folder already has the name in this form.",
                shown(&sent)
            );
            rewrite.report.warn_of_file("other-letter-case", message);
        }
        if let (Some(old), Some(new)) = (first_program_in(&output), first_program_of(&rewrite.program))
            && old != new
        {
            rewrite.report.warn_of_file(
                "other-program",
                format!("The program is {new}. It replaces {old}, which had the same file name."),
            );
        }
        let (mut line, report) = (self.line("published", original, archived), &rewrite.report);
        line["output"] = shown(&sent).into();
        line["output_sha256"] = sha256(&rewrite.program).into();
        line["changes"] = report.changed_words().into();
        line["warnings"] = json!(report.warnings().iter().map(|warning| warning.code).collect::<BTreeSet<_>>());
        line["hints"] = json!(report.hints);
        let mut handover = self.handover(&output, &rewrite.program, line)?;
        handover.own_sha256 = self.earlier.and_then(|record| record.output_sha256.clone());
        Ok((handover, rewrite.program))
    }

    fn reject(&self, refusal: &Refusal, original: &[u8], kept: &Path) -> Result<(Handover, Vec<u8>), Error> {
        let mut text = note::text(&refusal.note);
        if self.folders.out.join(self.folders.as_sent(&self.program.relative)).exists() {
            text += "\nAn earlier program with this name was still in the send folder when this note was written.\n";
        }
        let mut line = self.line("rejected", original, kept);
        line["reason"] = refusal.reason.chars().take(LONGEST_REASON).collect::<String>().into();
        let mut handover = self.handover(&note::path_for(kept), text.as_bytes(), line)?;
        handover.own_sha256.clone_from(&handover.found_sha256);
        Ok((handover, text.into_bytes()))
    }

    fn handover(&self, output: &Path, bytes: &[u8], line: Value) -> Result<Handover, Error> {
        if output.is_dir() {
            return Err(cannot_write(output, &io::Error::other("it is a folder")));
        }
        let replaced = stamped(&self.program.relative, &format!("{}_replaced", self.id()));
        Ok(Handover {
            version: journal::VERSION,
            id: self.id(),
            step: Step::Begun,
            original: None,
            output: Place::of(output),
            output_sha256: sha256(bytes),
            found_sha256: at(output, sha256_of(output))?,
            own_sha256: None,
            replaced_at: Place::of(&self.folders.archive.join(replaced)),
            line,
            log_length: 0,
            unfinished: None,
        })
    }

    fn line(&self, status: &str, original: &[u8], kept: &Path) -> Value {
        let setting =
            |file: &Used| json!({"kind": file.kind, "path": file.path.to_string_lossy(), "sha256": file.sha256});
        let own = self.own_files();
        json!({
            "schema": 1,
            "id": self.id(),
            "time": time_text(self.now),
            "file": shown(&self.program.relative),
            "status": status,
            "machine": self.optimizer.shop.machine.name,
            "objective": self.optimizer.aim.name(),
            "input_sha256": sha256(original),
            "original": kept.to_string_lossy(),
            "settings": self.used.iter().map(setting).collect::<Vec<_>>(),
            "job_sha256": own.job,
            "cam_sha256": own.cam,
            "ignored_jobs": self.optimizer.shop.job.ignored_jobs,
            "output": null,
            "output_sha256": null,
            "changes": null,
            "warnings": null,
            "hints": null,
            "reason": null,
            "republishes": null,
            "replaced": null,
        })
    }
}
