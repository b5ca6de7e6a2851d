//! Wear across jobs, through the real binary. A pass uses 1.143% of an edge.

use std::process::Stdio;
use std::time::Duration;

use crate::support::binary::Folder;
use crate::support::{at, near};

const ON: &str = "-m generic-lathe --ledger shop.ledger";

fn record(parts: u32) -> String {
    format!("ledger record pass.nc {ON} --parts {parts}")
}

fn shown(folder: &Folder, key: &str) -> f64 {
    at(&folder.answer(&format!("ledger show {ON}")), &format!("tools/0/{key}"))
}

#[test]
fn parts_changes_and_undo() {
    let folder = Folder::with_pass();
    folder.ok(&record(30));
    folder.ok(&record(20));
    near(shown(&folder, "life_left"), 1.0 - 50.0 * 0.01143, 0.2);
    assert_eq!(shown(&folder, "parts_left"), 37.0);
    folder.ok(&format!("ledger change {ON} --tool T0101 --worn"));
    folder.ok(&record(10));
    near(shown(&folder, "edge_hours"), 10.0 * 0.2064 / 60.0, 0.1);
    near(shown(&folder, "total_hours"), 60.0 * 0.2064 / 60.0, 0.1);
    assert!(folder.ok("ledger undo 3 --ledger shop.ledger").stdout.contains("T1 changed, worn (undone)"));
    assert_eq!(shown(&folder, "parts"), 60.0);
    folder.ok("ledger undo --ledger shop.ledger");
    assert_eq!(shown(&folder, "parts"), 50.0);
    folder.fails("ledger undo 3 --ledger shop.ledger", 2, &["ledger log"]);
    folder.fails(&format!("ledger change {ON} --tool 1"), 2, &["--worn"]);
    assert_eq!(folder.ok("ledger log --ledger shop.ledger").stdout.lines().count(), 5);
}

#[test]
fn the_export_keeps_text_as_text() {
    let folder = Folder::with_pass();
    folder.write("pass.job.yaml", folder.read("pass.job.yaml") + "tools: {1: {name: '=1+1'}}\n");
    folder.ok(&record(30));
    let csv = folder.ok("ledger export --ledger shop.ledger").stdout;
    assert!(csv.contains(",Generic lathe,parts,T1,'=1+1,pass.nc,30,0.34"), "{csv}");
    folder.fails("ledger export --ledger shop.ledger -o shop.ledger", 2, &["overwrite"]);
}

#[test]
fn a_worn_edge_is_checked_and_slowed_to_finish() {
    let folder = Folder::with_pass();
    folder.fails(&format!("budget pass.nc {ON} --parts 5"), 2, &["no ledger"]);
    folder.ok(&record(50));
    assert_eq!([37, 38].map(|parts| folder.run(&format!("budget pass.nc {ON} --strict --parts {parts}")).code), [0, 3]);
    // 280 · (37.47 / 60)^¼ = 248.9.
    assert!(
        folder
            .ok(&format!("optimize pass.nc {ON} --objective parts --parts 60 --strict"))
            .stdout
            .contains("G96 S248 M3")
    );
    assert!(
        folder
            .ok(&format!("budget pass.nc {ON} --set name=Other --parts 60 --strict"))
            .stdout
            .contains("no entry for the machine")
    );
}

#[test]
fn a_law_is_learnt_from_edge_changes() {
    let (folder, posted) = (Folder::with_pass(), Folder::with_pass().read("pass.nc"));
    // Parts that go as v^-3 are a life that goes as v^-4.
    for (speed, parts, state) in [(100, 216, "worn"), (200, 27, "worn"), (300, 8, "worn"), (200, 1, "not-worn")] {
        folder.write("pass.nc", posted.replace("S280", &format!("S{speed}")));
        folder.ok(&record(parts));
        folder.ok(&format!("ledger change {ON} --tool 1 --{state}"));
    }
    let found = folder.answer(&format!("fit {ON} --tool 1"));
    near(at(&found, "m"), 0.25, 0.1);
    assert_eq!([at(&found, "records"), at(&found, "pulled_early")], [4.0, 1.0]);
}

#[test]
fn writers_at_once_and_writers_killed_lose_no_committed_entry() {
    let folder = Folder::with_pass();
    let start = || folder.command(&record(1)).stdout(Stdio::null()).spawn().unwrap();
    let (mut committed, mut killed) = (0.0, 0.0);
    for round in 0..12 {
        let (mut victim, writers) = (start(), [(); 5].map(|()| start()));
        std::thread::sleep(Duration::from_millis(3 * round));
        victim.kill().unwrap();
        if victim.wait().unwrap().success() {
            committed += 1.0
        } else {
            killed += 1.0
        }
        for mut writer in writers {
            assert!(writer.wait().unwrap().success());
            committed += 1.0;
        }
    }
    assert!(killed > 0.0 && (committed..=committed + killed).contains(&shown(&folder, "parts")));
    // No entry is there without its tools.
    assert_eq!(
        folder.ok("ledger log --ledger shop.ledger").stdout.lines().count() as f64,
        shown(&folder, "parts") + 1.0
    );
}

#[test]
fn a_write_cut_off_half_way_is_rolled_back() {
    let folder = Folder::with_pass();
    folder.ok(&record(7));
    // With so small a cache the changes spill into the file, so the copies are what a kill would leave.
    let file = rusqlite::Connection::open(folder.path("shop.ledger")).unwrap();
    let flood = "INSERT INTO entries (machine, station, worn) SELECT 'Generic lathe', 1, 1 FROM entries;".repeat(14);
    file.execute_batch(&format!("PRAGMA cache_size = 1; BEGIN; {flood}")).unwrap();
    let left = Folder::new();
    for name in ["shop.ledger", "shop.ledger-journal"] {
        std::fs::copy(folder.path(name), left.path(name)).unwrap();
    }
    assert!(std::fs::metadata(left.path("shop.ledger")).unwrap().len() > 100_000);
    assert_eq!(shown(&left, "parts"), 7.0);
}

#[test]
fn a_newer_ledger_or_another_file_is_refused_untouched() {
    let folder = Folder::with_pass();
    let refused = |says: &str| {
        let before = std::fs::read(folder.path("shop.ledger")).unwrap();
        for args in [
            record(1),
            format!("ledger show {ON}"),
            format!("budget pass.nc {ON}"),
            "ledger undo --ledger shop.ledger".to_owned(),
        ] {
            folder.fails(&args, 2, &[says]);
        }
        assert_eq!(std::fs::read(folder.path("shop.ledger")).unwrap(), before);
    };
    let alter = |sql: &str| rusqlite::Connection::open(folder.path("shop.ledger")).unwrap().execute_batch(sql).unwrap();
    folder.ok(&record(1));
    alter("PRAGMA user_version = 2");
    refused("newer");
    alter("PRAGMA user_version = 0; PRAGMA application_id = 0");
    refused("not an edgelife ledger");
    for text in ["\n", "part,count\nshaft,40\n"] {
        folder.write("shop.ledger", text);
        refused("not an edgelife ledger");
    }
}

#[cfg(unix)]
#[test]
fn a_new_ledger_is_announced_and_follows_the_umask() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::with_pass();
    let script = format!("umask 002; exec \"$0\" {}", record(1));
    let mut shell = std::process::Command::new("sh");
    let made =
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_edgelife")]).current_dir(folder.path("")).output().unwrap();
    assert!(String::from_utf8_lossy(&made.stderr).contains("Made a new ledger"), "{made:?}");
    assert_eq!(std::fs::metadata(folder.path("shop.ledger")).unwrap().permissions().mode() & 0o777, 0o664);
    assert_eq!(folder.ok(&record(1)).stderr, "");
}

#[test]
fn change_and_fit_mean_the_same_tool() {
    let folder = Folder::with_pass();
    folder.ok(&record(50));
    folder.ok(&format!("ledger change {ON} --tool 0101 --worn"));
    for tool in ["0101", "T0101", "1"] {
        assert_eq!(folder.answer(&format!("fit {ON} --tool {tool}"))["records"], 1);
    }
}
