//! The watcher where no one sees its window: `--status`, and the task for Windows.

use std::fs;

use crate::support::binary::Folder;
use crate::support::watcher::{JOB, WATCH, once, program, start, until, until_in_doubt, waiting};

const STATUS: &str = "watch in --status";

#[track_caller]
fn says(folder: &Folder, code: i32, texts: &[&str]) {
    let ran = folder.run(STATUS);
    let words = ran.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(ran.code == code && texts.iter().all(|text| words.contains(text)), "{ran:?}");
}

#[test]
fn the_status_says_whether_it_runs_what_waits_and_why() {
    let folder = Folder::with_pass();
    folder.write("in/good.nc", program(&folder, 280));
    says(&folder, 2, &["NOT running"]);
    folder.write("in/half.nc", &program(&folder, 280)[..40]);
    let watcher = start(&folder, &format!("{JOB} --patience 1000"));
    until_in_doubt(&folder, "half.nc", "no clear end");
    until(|| waiting(&folder, "good.nc").is_none());
    let process = format!("process {}", watcher.0.id());
    says(&folder, 0, &["has been running", &process, "1 published, 0 rejected", "1 file waiting: half.nc"]);

    folder.write("in/bad.job.yaml", "stok: {}");
    folder.write("in/bad.nc", program(&folder, 280));
    until_in_doubt(&folder, "bad.nc", "stok");
    says(&folder, 2, &["1 file held up by a fault: bad.nc"]);
    fs::remove_file(folder.path("in/bad.nc")).unwrap();
    until(|| folder.run(STATUS).code == 0);
    assert!(!folder.path("in/bad.nc.edgelife-error.txt").exists());
    drop(watcher);
    says(&folder, 2, &["NOT running", "process was ended"]);
}

#[test]
fn the_status_says_why_it_could_not_start() {
    let folder = Folder::with_pass();
    folder.write("in/.keep", "");
    once(&folder, JOB);
    says(&folder, 2, &["NOT running", "no fault"]);
    folder.fails(&format!("{WATCH} -m gone.yaml"), 2, &["gone.yaml"]);
    says(&folder, 2, &["NOT running", "gone.yaml"]);
}

#[test]
fn a_task_holds_the_command_as_windows_splits_it() {
    let folder = Folder::with_pass();
    folder.write("R&D in/.keep", "");
    let mut command = folder.command("watch --write-task task.xml -m generic-lathe --rejected bad");
    let done = command.args(["R&D in", "--out-dir", r"send here\", "--set", r#"name=5" lathe"#]).output().unwrap();
    assert!(done.status.success(), "{done:?}");
    let bytes = fs::read(folder.path("task.xml")).unwrap();
    let units: Vec<u16> = bytes.chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect();
    let task = String::from_utf16(&units).unwrap().replace("&#34;", "\"");
    let arguments =
        r#"watch -m generic-lathe --rejected bad "R&#38;D in" --out-dir "send here\\" --set "name=5\" lathe""#;
    assert!(
        task.starts_with("\u{feff}<?xml") && task.contains(&format!("<Arguments>{arguments}</Arguments>")),
        "{task}"
    );
    folder.fails(
        "watch nowhere --out-dir send --rejected bad -m generic-lathe --write-task other.xml",
        2,
        &["not a folder"],
    );
}

#[test]
fn of_a_flag_that_is_given_twice_the_last_counts() {
    let folder = Folder::with_pass();
    folder.ok("budget pass.nc --machine haas-vf2 -q --machine haas-st20 -q --report a.json --report b.json");
    assert!(folder.json("a.json") == folder.json("b.json") && folder.read("a.json").contains("ST-20"));
}
