//! Runs that permissions apply to, also where the tests run as root.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::binary::Folder;

pub const NOBODY: u32 = 65534;

pub fn is_root(folder: &Folder) -> bool {
    fs::metadata(folder.path("")).unwrap().uid() == 0
}

pub fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
}

/// Lets anyone write in every folder that there is so far.
pub fn open_to_all(folder: &Folder) {
    for entry in walkdir::WalkDir::new(folder.path("")).into_iter().flatten().filter(|entry| entry.file_type().is_dir())
    {
        fs::set_permissions(entry.path(), fs::Permissions::from_mode(0o777)).unwrap();
    }
}

/// As `Folder::command`, for a user who is not root.
pub fn as_plain_user(folder: &Folder, args: &str) -> Command {
    if !is_root(folder) {
        return folder.command(args);
    }
    // The build may lie where only root can reach it. A copy that this process wrote could still be open in a child.
    let binary = folder.path("edgelife");
    if !binary.exists() {
        assert!(Command::new("cp").arg(env!("CARGO_BIN_EXE_edgelife")).arg(&binary).status().unwrap().success());
    }
    let mut command = Command::new(binary);
    command.args(args.split_whitespace()).current_dir(folder.path("")).uid(NOBODY).gid(NOBODY);
    command
}
