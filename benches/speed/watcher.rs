//! The watcher's memory while programs keep arriving from slow senders.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::{self, sleep};
use std::time::Duration;

use crate::{EDGELIFE, programs};

const ROUNDS: u32 = 5;
const SENDERS: u32 = 8;
const EACH: u32 = 125;

/// In two pieces. Every tenth sender gives up after the first.
fn send(folder: &Path, seed: u32) {
    let (program, path) = (programs::small_shaft(seed), folder.join(format!("in/{seed}.nc")));
    let (mut file, (first, rest)) = (File::create(path).unwrap(), program.split_at(program.len() / 2));
    file.write_all(first.as_bytes()).unwrap();
    sleep(Duration::from_millis(250));
    if !seed.is_multiple_of(10) {
        file.write_all(rest.as_bytes()).unwrap();
    }
}

fn resident_mb(process: u32) -> f64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let line = status.lines().find(|line| line.starts_with("VmRSS")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap() * 1.024e-3
}

pub fn memory(folder: &Path) {
    fs::create_dir(folder.join("in")).unwrap();
    let args = "watch in --out-dir send --rejected rejected -m haas-st20 -j turned.yaml --settle 0.1 --patience 5";
    let mut watcher =
        Command::new(EDGELIFE).args(args.split(' ')).current_dir(folder).stdout(Stdio::null()).spawn().unwrap();
    let logged = || fs::read_to_string(folder.join("in/.archive/log.jsonl")).unwrap_or_default();
    for round in 0..ROUNDS {
        thread::scope(|scope| {
            for sender in round * SENDERS..(round + 1) * SENDERS {
                scope.spawn(move || (sender * EACH..(sender + 1) * EACH).for_each(|seed| send(folder, seed)));
            }
        });
        let sent = ((round + 1) * SENDERS * EACH) as usize;
        while logged().lines().count() < sent {
            assert!(watcher.try_wait().unwrap().is_none(), "the watcher has stopped");
            sleep(Duration::from_millis(200));
        }
        let published = logged().matches(r#""status":"published""#).count();
        println!("watcher, {sent} programs, {published} published: {:.1} MB", resident_mb(watcher.id()));
    }
    watcher.kill().unwrap();
    watcher.wait().unwrap();
}
