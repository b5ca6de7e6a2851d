//! A watcher on a folder of its own, and what it leaves there.

use std::fs;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use sha2::{Digest, Sha256};

use super::binary::{Folder, Ran};

pub const WATCH: &str = "watch in --out-dir send --rejected rejected --archive archive --interval 0.05 --settle 0.05";
pub const JOB: &str = "-m generic-lathe --job pass.job.yaml";

/// Killed when it is dropped.
pub struct Watcher(pub Child);

impl Drop for Watcher {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub fn start(folder: &Folder, flags: &str) -> Watcher {
    fs::create_dir_all(folder.path("in")).unwrap();
    Watcher(folder.command(&format!("{WATCH} {flags}")).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
}

pub fn program(folder: &Folder, speed: u32) -> String {
    format!("%\n{}M30\n%\n", folder.read("pass.nc").replace("S280", &format!("S{speed}")))
}

/// The deadline only ends a test that would hang.
#[track_caller]
pub fn until(is_so: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub fn log(folder: &Folder) -> Vec<Value> {
    let text = fs::read_to_string(folder.path("archive/log.jsonl")).unwrap_or_default();
    text.split_inclusive('\n')
        .filter(|line| line.ends_with('\n'))
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[track_caller]
pub fn until_logged(folder: &Folder, count: usize) {
    until(|| log(folder).len() >= count && folder.names("in/.edgelife/journals").is_empty());
}

pub fn originals(folder: &Folder) -> Vec<String> {
    folder.tree("archive").into_iter().filter(|(name, _)| name != "log.jsonl").map(|(_, text)| text).collect()
}

pub fn sha256(text: &str) -> String {
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// One run over what is there, which must leave no fault.
#[track_caller]
pub fn once(folder: &Folder, flags: &str) -> Ran {
    folder.ok(&format!("{WATCH} --once --patience 0.2 {flags}"))
}

/// What `--status` says of a file, if it is on the list.
pub fn waiting(folder: &Folder, file: &str) -> Option<Value> {
    let status: Value = serde_json::from_str(&folder.run("watch in --status --json").stdout).ok()?;
    status["waiting"].as_array()?.iter().find(|entry| entry["file"] == file).cloned()
}

/// Waits until the watcher has read a file, and has chosen to wait for more of it.
#[track_caller]
pub fn until_in_doubt(folder: &Folder, file: &str, says: &str) {
    until(|| waiting(folder, file).is_some_and(|entry| entry["reason"].as_str().unwrap().contains(says)));
}
