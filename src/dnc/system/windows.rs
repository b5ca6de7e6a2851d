//! Windows, where an open file cannot be renamed and a rename loses the ACL.

use std::fs::{self, File};
use std::io;
use std::os::windows::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Component, Path, Prefix};

use winsafe::co::{ERROR, FILE_ATTRIBUTE, FILE_SHARE, MOVEFILE, REPLACEFILE};

/// Those that a user can set. `ReplaceFile` keeps compression and encryption itself.
const KEPT: [FILE_ATTRIBUTE; 3] = [FILE_ATTRIBUTE::HIDDEN, FILE_ATTRIBUTE::SYSTEM, FILE_ATTRIBUTE::NOT_CONTENT_INDEXED];

fn is(error: &io::Error, code: ERROR) -> bool {
    error.raw_os_error() == Some(code.raw() as i32)
}

fn to_io(error: ERROR) -> io::Error {
    io::Error::from_raw_os_error(error.raw() as i32)
}

/// Windows also denies access to a file that is open, or is about to be deleted.
pub fn may_pass(error: &io::Error) -> bool {
    let codes = [
        ERROR::SHARING_VIOLATION,
        ERROR::LOCK_VIOLATION,
        ERROR::ACCESS_DENIED,
        ERROR::UNABLE_TO_REMOVE_REPLACED,
        ERROR::UNABLE_TO_MOVE_REPLACEMENT,
    ];
    codes.into_iter().any(|code| is(error, code))
}

/// The form that starts with `\\?\`, which has no limit of 260 characters.
fn long_form(path: &Path) -> io::Result<String> {
    let absolute = std::path::absolute(path)?;
    let (Some(folder), Some(name)) = (absolute.parent(), absolute.file_name()) else {
        return Err(io::ErrorKind::InvalidInput.into());
    };
    // Some virtual drives have no final path.
    let whole = fs::canonicalize(folder).map_or(absolute.clone(), |folder| folder.join(name));
    whole.into_os_string().into_string().map_err(|_| io::ErrorKind::Unsupported.into())
}

fn replace_file(new: &Path, place: &Path, backup: Option<&Path>) -> io::Result<()> {
    if fs::metadata(place)?.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is marked read-only"));
    }
    // An account that may change a file may still lack the right to set its ACL.
    let (backup, flags) = (backup.map(long_form).transpose()?, REPLACEFILE::IGNORE_MERGE_ERRORS);
    winsafe::ReplaceFile(&long_form(place)?, &long_form(new)?, backup.as_deref(), flags).map_err(|error| match error {
        ERROR::NOT_SUPPORTED | ERROR::INVALID_FUNCTION | ERROR::INVALID_PARAMETER => io::ErrorKind::Unsupported.into(),
        other => to_io(other),
    })
}

pub fn replace(from: &Path, to: &Path) -> io::Result<()> {
    match replace_file(from, to, None) {
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::Unsupported) => {
            fs::rename(from, to)
        }
        outcome => outcome,
    }
}

/// A program from a vault may be read-only, and a share will not delete it so.
pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path).or_else(|error| {
        if !fs::symlink_metadata(path)?.permissions().readonly() {
            return Err(error);
        }
        winsafe::SetFileAttributes(&long_form(path)?, FILE_ATTRIBUTE::NORMAL).map_err(to_io)?;
        fs::remove_file(path)
    })
}

pub fn rename_new(from: &Path, to: &Path) -> io::Result<()> {
    winsafe::MoveFileEx(&long_form(from)?, Some(&long_form(to)?), MOVEFILE::WRITE_THROUGH).map_err(to_io)
}

/// It leaves the old file at `spare`.
pub fn exchange(staged: &Path, place: &Path, spare: &Path) -> io::Result<()> {
    replace_file(staged, place, Some(spare))
}

fn add_attributes(path: &Path, added: u32) -> io::Result<()> {
    let mut attributes = winsafe::GetFileAttributes(&long_form(path)?).map_err(to_io)?;
    for attribute in KEPT.into_iter().filter(|attribute| added & attribute.raw() != 0) {
        attributes |= attribute;
    }
    winsafe::SetFileAttributes(&long_form(path)?, attributes).map_err(to_io)
}

/// Gives the file at `path` the attributes of `model`. The ACL follows when it replaces the model.
pub fn copy_attributes(model: &Path, _file: &File, path: &Path) -> io::Result<bool> {
    let wanted = fs::metadata(model)?.file_attributes();
    if KEPT.iter().any(|attribute| wanted & attribute.raw() != 0) {
        add_attributes(path, wanted)?;
    }
    Ok(true)
}

/// A folder that stays in sight does no harm.
pub fn hide(path: &Path) {
    add_attributes(path, FILE_ATTRIBUTE::HIDDEN.raw()).ok();
}

pub fn is_hidden(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|found| found.file_attributes() & FILE_ATTRIBUTE::HIDDEN.raw() != 0)
}

/// A file cannot be opened so as to keep writers out while it has one.
pub fn is_being_written(path: &Path) -> bool {
    let sharing = (FILE_SHARE::READ | FILE_SHARE::DELETE).raw();
    File::options().read(true).share_mode(sharing).open(path).is_err_and(|error| is(&error, ERROR::SHARING_VIOLATION))
}

/// Such as `NUL` or `COM1`.
pub fn is_device(path: &Path) -> bool {
    let absolute = std::path::absolute(path).unwrap_or_default();
    matches!(absolute.components().next(), Some(Component::Prefix(prefix)) if matches!(prefix.kind(), Prefix::DeviceNS(_)))
}

pub fn host_name() -> String {
    winsafe::GetComputerName().unwrap_or_default()
}
