//! Files that a release wrote or read open whole today. `tests/released` keeps them as they were, by commit.

use std::fs;
use std::time::{Duration, UNIX_EPOCH};

use serde_json::Value;

use crate::support::binary::Folder;
use crate::support::watcher::sha256;
use crate::support::{at, near};

const STUD: &str = "stud.nc -m shop.yaml --material steel-45 --grade t15k6";

fn first_release() -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/e2aa0a8")).unwrap().flatten() {
        folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    folder
}

#[test]
fn annotated_programs_are_restored_and_never_compounded() {
    let folder = first_release();
    for (name, settings) in [("stud", "-m shop.yaml --material steel-45 --grade t15k6"), ("plate", "-m haas-vf2")] {
        assert_eq!(folder.ok(&format!("restore {name}.full.nc")).stdout, folder.read(&format!("{name}.nc")));
        let optimize = |file: &str| folder.ok(&format!("optimize {file} --job {name}.job.yaml {settings} -q")).stdout;
        assert_eq!(optimize(&format!("{name}.full.nc")), optimize(&format!("{name}.nc")));
    }
    for file in ["stud.header.nc", "stud.mark.nc"] {
        assert_eq!(folder.ok(&format!("optimize {}", STUD.replace("stud.nc", file))).stdout, folder.read(file));
    }
    folder.ok(&format!("verify {} stud.full.nc", STUD));
}

#[test]
fn a_law_and_a_catalogue_are_read() {
    let folder = first_release();
    folder.write("own.yaml", "material: en24\ngrade: t15k6\nlaw: insert.law.yaml\n");
    folder.ok("budget stud.nc -m shop.yaml --job own.yaml --catalogue catalogue.yaml --report out.json");
    // The law was fitted to 10 minutes at 200 m/min, with m = 0.25.
    let tool = &folder.json("out.json")["tools"][0];
    near(at(tool, "cut_min/before") / at(tool, "life_used/before"), 10.0 * (200.0f64 / 280.0).powi(4), 0.1);
}

#[test]
fn a_ledger_is_read_and_added_to() {
    let folder = first_release();
    folder.ok(&format!("ledger record {STUD} --parts 5 --ledger shop.ledger"));
    let rows = folder.ok("ledger export --ledger shop.ledger").stdout;
    assert!(rows.contains("stud.nc,20,0.22861,") && rows.contains("stud.nc,5,"), "{rows}");
}

#[track_caller]
fn has_every_key(new: &Value, old: &Value) {
    match old {
        Value::Object(keys) => {
            keys.iter().for_each(|(key, old)| has_every_key(new.get(key).unwrap_or_else(|| panic!("no {key}")), old));
        }
        Value::Array(items) => items.iter().zip(new.as_array().unwrap()).for_each(|(old, new)| has_every_key(new, old)),
        _ => assert!(old.is_null() || std::mem::discriminant(old) == std::mem::discriminant(new), "{old} is now {new}"),
    }
}

#[test]
fn a_report_keeps_its_keys() {
    let folder = first_release();
    folder.ok(&format!("budget {STUD} --report out.json"));
    has_every_key(&folder.json("out.json"), &folder.json("stud.json"));
}

const WATCH: &str = "watch in --out-dir send --rejected bad --routes routes.yaml --log log.jsonl --once --settle 0.1";

/// As the first release left it when it was killed with `stud.nc` out of the inbox.
#[cfg(unix)]
fn killed_in_a_handover() -> Folder {
    let folder = first_release();
    let mut journal = folder.json("journal.json");
    let places = [
        ("source", "in/lathe/stud.nc"),
        ("output", "send/lathe/stud.nc"),
        ("keep_at", "kept.nc"),
        ("superseded_at", "old.nc"),
    ];
    for (key, name) in places {
        journal[key] = serde_json::to_value(folder.path(name).into_os_string()).unwrap();
    }
    folder.write("in/.edgelife/journal.json", journal.to_string());
    folder.write("in/.edgelife/original", folder.read("stud.nc"));
    folder.write("in/lathe/b.nc", folder.read("stud.nc"));
    folder
}

#[test]
#[cfg(unix)]
fn a_watcher_resumes_from_the_journal_and_goes_on_with_the_log() {
    const ID: &str = "20261221T033823214752Z";
    let (staged, sent) = (format!("send/lathe/.edgelife-{ID}.tmp"), "send/lathe/stud.nc");
    // The output is staged, or in its place, or has been deleted: with an older program there, or with no folder.
    for (file, text, is_resumed) in [
        (staged.as_str(), "stud.full.nc", true),
        (sent, "stud.full.nc", true),
        (sent, "plate.nc", false),
        ("unrelated", "plate.nc", false),
    ] {
        let folder = killed_in_a_handover();
        folder.write(file, folder.read(text));
        folder.ok(WATCH);
        assert_eq!(folder.read("kept.nc"), folder.read("stud.nc"));
        let log: Vec<Value> =
            folder.read("log.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let line = log.iter().rfind(|line| line["file"] == "lathe/stud.nc").unwrap();
        assert_eq!((log.len(), line["id"] == ID), (3, is_resumed), "{file}");
        assert_eq!(line["output_sha256"], sha256(&folder.read(sent)));
        assert_eq!(folder.names("send/lathe"), ["b.nc", "stud.nc"]);
        has_every_key(&log[2], &log[0]);
    }
}

#[test]
fn a_late_job_applies_to_a_program_that_the_first_release_published() {
    let folder = first_release();
    folder.write("send/lathe/stud.nc", folder.read("stud.full.nc"));
    folder.write("in/.archive/lathe/20261221T033749247867Z_stud.nc", folder.read("stud.nc"));
    folder.write("in/lathe/stud.job.yaml", "tools: {1: {locked: true}}\n");
    // The log's line is of 21 December 2026.
    for (days_since_1970, expected) in [(20_000, "stud.full.nc"), (21_000, "stud.nc")] {
        let job = fs::File::options().write(true).open(folder.path("in/lathe/stud.job.yaml")).unwrap();
        job.set_modified(UNIX_EPOCH + Duration::from_secs(days_since_1970 * 86_400)).unwrap();
        drop(job);
        folder.ok(WATCH);
        assert_eq!(folder.read("send/lathe/stud.nc"), folder.read(expected));
    }
}
