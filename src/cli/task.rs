//! `watch --write-task`: the running command as a task for Windows Task Scheduler.

use std::env;
use std::path::{Component, Path, Prefix};

use askama::Template;

use crate::diagnostic::Error;
use crate::dnc::{self, watch::Folders};
use crate::encoding::Encoding;

const FLAG: &str = "--write-task";

#[derive(Template)]
#[template(path = "task.xml")]
struct Task {
    command: String,
    arguments: String,
    folder: String,
}

pub(super) fn write(path: &Path, folders: &Folders) -> Result<(), Error> {
    let unknown = |error| {
        Error::configuration(
            format!("cannot find the folder that edgelife runs in: {error}"),
            "Run it from a folder that exists.",
        )
    };
    let (command, folder) = (env::current_exe().map_err(unknown)?, env::current_dir().map_err(unknown)?);
    let Folders { inbox, out, rejected, archive, log } = folders;
    [&command, &folder, inbox, out, rejected, archive, log].into_iter().try_for_each(|path| check_drive(path))?;
    let mut arguments = Vec::new();
    let mut given = env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    while let Some(argument) = given.next() {
        match argument.strip_prefix(FLAG) {
            Some("") => _ = given.next(),
            Some(rest) if rest.starts_with('=') => {}
            _ => arguments.push(quoted(&argument)),
        }
    }
    let task = Task {
        command: command.display().to_string(),
        arguments: arguments.join(" "),
        folder: folder.display().to_string(),
    };
    // schtasks reads UTF-16 on every version of Windows.
    let text = format!("\u{feff}{}\n", task.render().unwrap_or_default()).replace('\n', "\r\n");
    dnc::write(path, Encoding::Utf16 { big_endian: false }.encode(text.into_bytes()))
}

/// A drive letter for a share exists only while its user is logged on.
fn check_drive(path: &Path) -> Result<(), Error> {
    let whole = std::path::absolute(path).unwrap_or_default();
    let Some(root) = whole.ancestors().last() else { return Ok(()) };
    let share = root.canonicalize().unwrap_or_default();
    if matches!((prefix(root), prefix(&share)), (Some(Prefix::Disk(_)), Some(Prefix::VerbatimUNC(..)))) {
        let message = format!("{} is on a mapped drive, which a task cannot see", whole.display());
        return Err(Error::configuration(message, r"Write its network path, as in \\server\share\folder."));
    }
    Ok(())
}

fn prefix(path: &Path) -> Option<Prefix<'_>> {
    match path.components().next()? {
        Component::Prefix(prefix) => Some(prefix.kind()),
        _ => None,
    }
}

/// As a Windows program splits its command line: backslashes are doubled only before a quote.
fn quoted(argument: &str) -> String {
    if !argument.is_empty() && !argument.contains([' ', '\t', '"']) {
        return argument.to_owned();
    }
    let (mut text, mut backslashes) = (String::from('"'), 0);
    for character in argument.chars() {
        if character == '"' {
            text += &"\\".repeat(backslashes + 1);
        }
        backslashes = if character == '\\' { backslashes + 1 } else { 0 };
        text.push(character);
    }
    text + &"\\".repeat(backslashes) + "\""
}
