//! Linux, and other systems like it.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use xattr::FileExt;

const ACL: &str = "system.posix_acl_access";

/// A Windows share says so of a file that is open there.
pub fn may_pass(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::ResourceBusy
}

pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

pub fn replace(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
mod flagged {
    use std::io;
    use std::path::Path;

    use rustix::fs::{CWD, RenameFlags, renameat_with};
    use rustix::io::Errno;

    fn rename(from: &Path, to: &Path, flags: RenameFlags) -> io::Result<()> {
        renameat_with(CWD, from, CWD, to, flags).map_err(|error| match error {
            // Network file systems take no flags.
            Errno::INVAL | Errno::NOSYS | Errno::NOTSUP => io::ErrorKind::Unsupported.into(),
            other => other.into(),
        })
    }

    pub fn rename_new(from: &Path, to: &Path) -> io::Result<()> {
        rename(from, to, RenameFlags::NOREPLACE)
    }

    pub fn exchange(staged: &Path, place: &Path, _spare: &Path) -> io::Result<()> {
        rename(staged, place, RenameFlags::EXCHANGE)
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
mod flagged {
    use std::io;
    use std::path::Path;

    pub fn rename_new(_: &Path, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn exchange(_: &Path, _: &Path, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

pub use flagged::{exchange, rename_new};

/// Gives `file` the permissions, ACL, owner and group of `model`. Says whether it could give all of them.
pub fn copy_attributes(model: &Path, file: &File, _path: &Path) -> io::Result<bool> {
    let (wanted, own) = (fs::metadata(model)?, file.metadata()?);
    let has_group = own.gid() == wanted.gid() || fchown(file, None, Some(wanted.gid())).is_ok();
    let has_owner = own.uid() == wanted.uid() || fchown(file, Some(wanted.uid()), None).is_ok();
    // The folder may have passed on an ACL that the model does not have.
    file.remove_xattr(ACL).ok();
    let mut has_acl = true;
    // Samba keeps a Windows ACL and the DOS attributes in these too.
    for name in xattr::list_deref(model).into_iter().flatten() {
        let copied = xattr::get_deref(model, &name).and_then(|value| file.set_xattr(&name, &value.unwrap_or_default()));
        has_acl &= copied.is_ok() || name != ACL;
    }
    if file.metadata()?.mode() != wanted.mode() {
        file.set_permissions(wanted.permissions())?;
    }
    Ok(has_group && has_owner && has_acl)
}

/// The point at the start of its name does that.
pub fn hide(_: &Path) {}

pub fn is_hidden(_: &Path) -> bool {
    false
}

/// Linux shows the open files of the user's own processes, and to root those of all.
pub fn is_being_written(path: &Path) -> bool {
    const WRITING: u32 = 0o200;
    let Ok(file) = fs::canonicalize(path) else { return false };
    let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
    let mut open = processes.filter_map(|process| fs::read_dir(process.path().join("fd")).ok()).flatten().flatten();
    open.any(|link| {
        fs::read_link(link.path()).is_ok_and(|target| target == file)
            && link.metadata().is_ok_and(|found| found.mode() & WRITING != 0)
    })
}

pub fn host_name() -> String {
    rustix::system::uname().nodename().to_string_lossy().into_owned()
}

pub fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}
