//! One look at the inbox.

use std::io;
use std::path::{Path, PathBuf};

use super::folders::Folders;
use crate::diagnostic::Error;
use crate::dnc::companions::YAML_ENDINGS;
use crate::dnc::files::saved_at;
use crate::dnc::kinds::{lower_name, may_be_program};
use crate::dnc::places::{Source, is_same_place, walk};
use crate::dnc::system;

#[derive(Default)]
pub(super) struct Scan {
    /// Oldest first, so that of two names that differ only in case the newer one stays.
    pub programs: Vec<Source>,
    /// The YAML files, of which some are jobs and CAM files.
    pub own_files: Vec<Source>,
    pub unreadable: Vec<(Source, Error)>,
}

pub(super) fn cannot_list(folder: &Path, error: &io::Error) -> Error {
    let message = format!("cannot read the folder {}: {error}", folder.display());
    Error::configuration(message, "Check the share and the folder's permissions. The other folders are still watched.")
}

/// `settings` are the files and folders that the flags and the routes name, which are left alone.
pub(super) fn scan(folders: &Folders, settings: &[PathBuf]) -> Scan {
    let Folders { inbox, out, rejected, archive, log } = folders;
    let skipped: Vec<&Path> = [out, rejected, archive, log].into_iter().chain(settings).map(PathBuf::as_path).collect();
    let is_skipped =
        |path: &Path| skipped.iter().any(|other| lower_name(other) == lower_name(path) && is_same_place(other, path));
    let mut scan = Scan::default();
    for found in walk(inbox, &skipped) {
        let path = match found {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) => entry.into_path(),
            Err(error) => {
                let folder = Source::within(inbox, error.path().unwrap_or(inbox));
                let cause = error.into_io_error().unwrap_or_else(|| io::Error::other("its links form a loop"));
                // A subfolder may be removed while it is listed.
                if cause.kind() != io::ErrorKind::NotFound || folder.path == *inbox {
                    let error = cannot_list(&folder.path, &cause);
                    scan.unreadable.push((folder, error));
                }
                continue;
            }
        };
        if YAML_ENDINGS.iter().any(|ending| lower_name(&path).ends_with(ending)) && !is_skipped(&path) {
            scan.own_files.push(Source::within(inbox, &path));
        } else if may_be_program(&path) && !is_skipped(&path) && !path.is_dir() && !system::is_device(&path) {
            scan.programs.push(Source::within(inbox, &path));
        }
    }
    // A link goes before the program that it may lead to.
    scan.programs.sort_by_cached_key(|program| (!program.path.is_symlink(), saved_at(&program.path)));
    scan
}
