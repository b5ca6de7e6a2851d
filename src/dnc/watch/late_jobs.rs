//! A program's own job that arrives late, or is edited: the program is published again from its archived original.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::delivery::{at, sha256_of};
use super::folders::{Folders, shown, stamped};
use super::intake::Case;
use super::journal::Handover;
use super::records::{OwnFiles, Record};
use crate::diagnostic::Error;
use crate::dnc::companions::Companions;
use crate::dnc::files::{read, saved_at, sha256};
use crate::dnc::kinds::{lower_name, may_be_program};
use crate::dnc::places::Source;
use crate::dnc::used::is_blank;
use crate::rewrite::Past;
use crate::syntax::Document;

const CHANGED: &str = "it has been changed there since it was published";

/// The folders of the send folder, each listed once in a pass. Each name comes after the same in lower case.
#[derive(Default)]
pub(super) struct SentFiles(BTreeMap<PathBuf, BTreeSet<(String, OsString)>>);

impl SentFiles {
    /// The programs in the send folder whose names start as that of a job or a CAM file does, by their paths in the inbox.
    pub fn named_like(&mut self, folders: &Folders, file: &Source) -> Vec<PathBuf> {
        let names = self.0.entry(file.relative.with_file_name("")).or_insert_with_key(|folder| {
            let entries = fs::read_dir(folders.out.join(folders.as_sent(folder))).into_iter().flatten().flatten();
            entries.map(|entry| (lower_name(&entry.path()), entry.file_name())).collect()
        });
        let name = lower_name(&file.path);
        let stem_end = name.rfind(".cam.").max(name.rfind("job")).or(name.find('.')).unwrap_or(0);
        let stem = name[..stem_end].trim_end_matches(['.', '_', '-', ' ']);
        let alike = names.range((stem.to_owned(), OsString::new())..).take_while(|(lower, _)| lower.starts_with(stem));
        alike.map(|(_, name)| file.relative.with_file_name(name)).filter(|path| may_be_program(path)).collect()
    }
}

/// The program as it was last spelt in the inbox. `sent` may differ from that in letter case.
pub(super) fn as_posted(folders: &Folders, sent: &Path, record: &Record) -> Source {
    // A name that is not Unicode cannot be read back from a record.
    let relative = if sent.to_str().is_some() { Path::new(&record.file) } else { sent };
    Source { path: folders.inbox.join(relative), relative: relative.to_owned() }
}

/// What a job or a CAM file means for a program that is out.
pub(super) enum Verdict {
    /// It was published with them.
    UpToDate,
    PublishAgain,
    /// It stays as it is, for this reason.
    Stays(&'static str),
}

pub(super) fn verdict(
    folders: &Folders,
    program: &Source,
    record: &Record,
    companions: &Companions,
    patience: Duration,
) -> Result<Verdict, Error> {
    let [job, cam] = ["job", "cam"].map(|kind| companions.find(&program.path, kind));
    let [job_bytes, cam_bytes] = [&job, &cam].map(|path| path.as_deref().map(read).transpose());
    let (job_bytes, cam_bytes) = (job_bytes?, cam_bytes?);
    let now = OwnFiles { job: job_bytes.as_deref().map(sha256), cam: cam_bytes.as_deref().map(sha256) };
    // A hook writes the CAM file as it posts. That of a later post may state other stock.
    let is_saved_with_original =
        || match (cam.as_deref().and_then(saved_at), saved_at(&archived(folders, program, record))) {
            (Some(cam), Some(original)) => {
                cam.duration_since(original).unwrap_or_else(|sooner| sooner.duration()) <= patience
            }
            _ => false,
        };
    let (is_job_new, is_cam_late, is_cam_of_another_post) = match &record.own_files {
        Some(then) => (
            now.job.is_some() && now.job != then.job,
            now.cam.is_some() && then.cam.is_none(),
            now.cam != then.cam && (then.cam.is_some() || !is_saved_with_original()),
        ),
        None => (is_saved_since(job.as_deref(), record), false, is_saved_since(cam.as_deref(), record)),
    };
    if !is_job_new && !is_cam_late {
        return Ok(Verdict::UpToDate);
    }
    let sent = folders.out.join(folders.as_sent(&program.relative));
    let had_job = record.own_files.as_ref().is_some_and(|then| then.job.is_some());
    Ok(if at(&sent, sha256_of(&sent))? != record.output_sha256 {
        Verdict::Stays(CHANGED)
    } else if record.original.is_none() {
        Verdict::Stays("a newer post of it was rejected, and the job may be for that one")
    } else if is_cam_of_another_post {
        Verdict::Stays("its CAM file is missing, or may be from another post")
    } else if job_bytes.map_or(had_job, |bytes| is_blank(&bytes)) {
        Verdict::Stays("its job is empty or missing")
    } else if Some(&record.input_sha256) == record.output_sha256.as_ref() && is_sealed(&sent) {
        Verdict::Stays("it arrived already rewritten, with no record of its old values")
    } else {
        Verdict::PublishAgain
    })
}

fn is_sealed(program: &Path) -> bool {
    let document = read(program).and_then(|bytes| Document::parse_past_faults("", bytes));
    document.is_ok_and(|(document, _)| matches!(Past::of(&document), Past::Sealed(_)))
}

/// The first release's log does not name a program's files, so their dates must serve.
fn is_saved_since(file: Option<&Path>, record: &Record) -> bool {
    file.and_then(saved_at).is_some_and(|saved| saved > record.time() + Duration::from_secs(1))
}

fn archived(folders: &Folders, program: &Source, record: &Record) -> PathBuf {
    folders.archive.join(stamped(&program.relative, record.original.as_deref().unwrap_or_default()))
}

pub(super) fn not_applied(program: &Source, why: &str) -> Error {
    let message = format!("{} in the send folder stays as it is, because {why}", shown(&program.relative));
    Error::configuration(message, "To apply this file, send the program again.")
}

/// The handover, and its output.
pub(super) fn publish_again(
    folders: &Folders,
    case: &Case<'_>,
    program: &Source,
    record: &Record,
) -> Result<(Handover, Vec<u8>), Error> {
    let archived = archived(folders, program, record);
    let original = read(&archived).ok().filter(|bytes| sha256(bytes) == record.input_sha256);
    let Some(original) = original else {
        return Err(not_applied(
            program,
            &format!("its original, {}, has changed or cannot be read", archived.display()),
        ));
    };
    let rewrite = case.rewrite(&original)?;
    let rewrite = rewrite
        .map_err(|refusal| not_applied(program, &format!("it is refused with this file: {}", refusal.reason)))?;
    let (mut handover, output) = case.publish(rewrite, &original, &archived)?;
    if handover.found_sha256 != record.output_sha256 {
        return Err(not_applied(program, CHANGED));
    }
    handover.line["republishes"] = record.original.clone().into();
    handover.unfinished.clone_from(&record.unfinished);
    Ok((handover, output))
}
