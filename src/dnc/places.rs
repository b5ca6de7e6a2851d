//! Finds the programs in folders, and gives each output a place of its own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::files::{is_standard_stream, name_of};
use super::in_place::backup_of;
use super::kinds::{is_hidden, is_program, is_system_folder};
use super::used::Used;
use super::{note, system};
use crate::control::first_program;
use crate::diagnostic::Error;
use crate::syntax::Document;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Destination {
    /// Only a budget is wanted.
    Nowhere,
    /// The rewrite is made and verified, but not kept.
    Discarded,
    File(PathBuf),
    Folder(PathBuf),
    InPlace,
}

/// A program, and its path within the folder that it was found in.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub path: PathBuf,
    pub relative: PathBuf,
}

impl Source {
    pub fn file(path: &Path) -> Self {
        Self { path: path.to_owned(), relative: path.file_name().unwrap_or_default().into() }
    }

    pub(super) fn within(folder: &Path, path: &Path) -> Self {
        Self { path: path.to_owned(), relative: path.strip_prefix(folder).unwrap_or(path).to_owned() }
    }
}

pub(super) fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

/// One name for a file however it is reached, whether or not it or its folders exist yet.
pub(super) fn identity(path: &Path) -> PathBuf {
    let absolute = absolute(path);
    let resolve = |folder| Some(fs::canonicalize(folder).ok()?.join(absolute.strip_prefix(folder).ok()?));
    let found: PathBuf = absolute.ancestors().find_map(resolve).unwrap_or(absolute.clone()).components().collect();
    if cfg!(any(windows, target_os = "macos")) { found.to_string_lossy().to_lowercase().into() } else { found }
}

/// Whether writing to one would replace the other. A share may ignore letter case, also under Linux.
pub(super) fn is_same_place(one: &Path, other: &Path) -> bool {
    let [first, second] = [one, other].map(identity);
    first == second || lower(&first) == lower(&second) && same_file::is_same_file(one, other).unwrap_or(false)
}

pub(crate) fn is_within(path: &Path, folder: &Path) -> bool {
    identity(path).starts_with(identity(folder))
}

pub(crate) fn lower(path: &Path) -> PathBuf {
    path.to_string_lossy().to_lowercase().into()
}

/// All that is under `folder` by name, but for hidden files, a share's own folders and those under `skipped`.
/// A folder that cannot be read is an error in its place.
pub(super) fn walk(folder: &Path, skipped: &[&Path]) -> impl Iterator<Item = Result<DirEntry, walkdir::Error>> + use<> {
    let skipped: Vec<PathBuf> = skipped.iter().map(|path| identity(path)).collect();
    let is_wanted = move |entry: &DirEntry| {
        let is_skipped = || is_system_folder(entry.path()) || skipped.contains(&identity(entry.path()));
        entry.depth() == 0 || !(is_hidden(entry.path()) || entry.file_type().is_dir() && is_skipped())
    };
    WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_wanted)
}

/// Each file as it is, and each folder's programs. An earlier run's outputs and reports are not among those.
pub(crate) fn find_programs(
    paths: &[PathBuf],
    destination: &Destination,
    reports: &[PathBuf],
) -> Result<Vec<Source>, Error> {
    let outputs: Vec<&Path> = if let Destination::Folder(folder) = destination { vec![folder] } else { Vec::new() };
    let reports: Vec<PathBuf> = reports.iter().map(|report| identity(report)).collect();
    let mut programs = Vec::new();
    for path in paths {
        if !path.is_dir() {
            programs.push(Source::file(path));
            continue;
        }
        for found in walk(path, &outputs) {
            match found {
                Ok(entry) if !is_program(entry.path()) => {}
                Ok(entry) if !reports.is_empty() && reports.contains(&identity(entry.path())) => {}
                Ok(entry) => programs.push(Source::within(path, entry.path())),
                // Trying to read it as a program reports it, and stops no other.
                Err(error) => programs.push(Source::file(error.path().unwrap_or(path))),
            }
        }
    }
    if programs.is_empty() {
        let help = "Check the path. edgelife skips hidden files, and files such as .yaml or .pdf.";
        return Err(Error::configuration("there is no program in the folder", help));
    }
    Ok(programs)
}

/// Fails if two outputs would share a place, or one would overwrite an input.
pub(crate) fn check_places(programs: &[Source], destination: &Destination, reports: &[PathBuf]) -> Result<(), Error> {
    let needs_name = matches!(destination, Destination::Folder(_) | Destination::InPlace);
    if needs_name && programs.iter().any(|program| is_standard_stream(&program.path)) {
        return Err(Error::configuration("standard input has no file name", "Name the output with -o FILE."));
    }
    // By place in lower case, as a share may ignore the case.
    let mut inputs = BTreeMap::<PathBuf, Vec<&Path>>::new();
    for Source { path, .. } in programs {
        inputs.entry(lower(&identity(path))).or_default().push(path);
    }
    let mut taken = BTreeMap::new();
    // `overwrites` is the help for landing on an input, unless that is what is meant.
    let mut claim = |output: &Path, source: String, overwrites: Option<&str>| {
        let (place, shown) = (identity(output), output.display());
        if let Some(other) = taken.insert(place.clone(), source.clone()) {
            let help = "Give each program its own output. --out-dir DIR accepts many programs, and keeps the layout of a folder.";
            return Err(Error::configuration(format!("{other} and {source} would both be written to {shown}"), help));
        }
        let is_input = || inputs.get(&lower(&place)).into_iter().flatten().any(|input| is_same_place(input, output));
        match overwrites {
            Some(help) if is_input() && !is_standard_stream(output) => {
                Err(Error::configuration(format!("writing {shown} would overwrite an input"), help))
            }
            _ => Ok(()),
        }
    };
    let elsewhere = Some("Choose another name, or use --in-place, which keeps a backup.");
    for Source { path, relative } in programs {
        match destination {
            Destination::Nowhere | Destination::Discarded => {}
            Destination::File(output) => claim(output, name_of(path), elsewhere)?,
            Destination::Folder(folder) => claim(&folder.join(relative), name_of(path), elsewhere)?,
            Destination::InPlace => {
                claim(path, name_of(path), None)?;
                for (kept, what) in [(backup_of(path), "backup"), (note::path_for(path), "note")] {
                    let help = Some("Leave it out of the programs, or give it another name.");
                    claim(&kept, format!("the {what} of {}", name_of(path)), help)?;
                }
            }
        }
    }
    reports.iter().try_for_each(|report| claim(report, "a report".to_owned(), Some("Choose another name.")))
}

fn overwrites(output: &Path, kind: &str) -> Error {
    let message = format!("writing {} would overwrite an input, the {kind}", output.display());
    Error::configuration(message, "Choose another name.")
}

/// Whether there is a file that writing to `output` would replace.
pub(crate) fn is_taken(output: &Path) -> bool {
    !is_standard_stream(output) && output.exists() && !system::is_device(output)
}

/// Fails if `output` is one of the settings files of the run.
pub(crate) fn check_settings(output: &Path, used: &[Used]) -> Result<(), Error> {
    if !is_taken(output) {
        return Ok(());
    }
    match used.iter().find(|file| is_same_place(&file.path, output)) {
        Some(file) => Err(overwrites(output, &file.kind)),
        None => Ok(()),
    }
}

/// Fails if `output` is one of the `subprograms`, unless that is only an earlier version of the `program` to be written.
pub(crate) fn check_subprograms(output: &Path, subprograms: &[Document], program: Option<&[u8]>) -> Result<(), Error> {
    if subprograms.is_empty() || !is_taken(output) {
        return Ok(());
    }
    let Some(there) = subprograms.iter().find(|known| is_same_place(Path::new(&known.name), output)) else {
        return Ok(());
    };
    match program.and_then(|bytes| Document::parse_past_faults("", bytes).ok()) {
        Some((new, _)) if first_program(&new) == first_program(there) => Ok(()),
        _ => Err(overwrites(output, "subprogram")),
    }
}
