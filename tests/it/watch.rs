//! The watched folder, with the real binary and real folders.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::time::Duration;

use crate::support::binary::Folder;
use crate::support::watcher::{JOB, WATCH, log, originals, program, sha256, start, until, until_logged};

#[test]
fn waiting_files_are_published_archived_and_logged_or_rejected() {
    let (folder, name) = (Folder::with_pass(), "цех 2/Вал 軸.nc");
    folder.write(&format!("in/{name}"), program(&folder, 280));
    folder.write("in/bad.nc", "G1 X. F-\nM30\n");
    folder.write("in/short.nc", &program(&folder, 280)[..60]);
    let ran = folder.ok(&format!("{WATCH} {JOB} --once --patience 0.2"));
    let (sent, rejected) = (folder.tree("send"), folder.tree("rejected"));
    assert!(sent.len() == 1 && sent[name].contains("G96 S186"));
    assert_eq!(originals(&folder), [program(&folder, 280)]);
    assert!(rejected["bad.nc"] == "G1 X. F-\nM30\n" && rejected["bad.nc.edgelife-error.txt"].contains("bad.nc:1:"));
    assert!(rejected.contains_key("short.nc.edgelife-error.txt"));
    let line = log(&folder).into_iter().find(|line| line["file"] == name).unwrap();
    assert_eq!(
        [&line["input_sha256"], &line["output_sha256"]],
        [&sha256(&program(&folder, 280)), &sha256(&sent[name])]
    );
    assert_eq!(ran.stdout, folder.read("archive/log.jsonl"));
}

#[test]
fn a_file_written_slowly_is_taken_only_when_whole() {
    for flags in ["", "--poll"] {
        let folder = Folder::with_pass();
        // It has an M30 early on, and pauses for longer than the settling time.
        let whole = program(&folder, 280).replace("G0 X60.\nM30\n", "M98 P2\nM30\nO2\nG0 X60.\nM99\n");
        let _watcher = start(&folder, &format!("{JOB} {flags} --patience 1000"));
        let mut file = fs::File::create(folder.path("in/slow.nc")).unwrap();
        for piece in whole.as_bytes().chunks(11) {
            assert!(folder.tree("send").is_empty() && folder.tree("rejected").is_empty());
            file.write_all(piece).unwrap();
            std::thread::sleep(Duration::from_millis(200));
        }
        drop(file);
        until_logged(&folder, 1);
        assert_eq!(folder.ok("restore send/slow.nc").stdout, whole);
    }
}

#[test]
fn a_name_sent_twice_by_rename_is_done_twice_and_both_originals_are_kept() {
    let folder = Folder::with_pass();
    let _watcher = start(&folder, JOB);
    for (count, speed) in [(1, 280), (2, 290)] {
        folder.write("in/part.nc.tmp", program(&folder, speed));
        fs::rename(folder.path("in/part.nc.tmp"), folder.path("in/part.nc")).unwrap();
        until_logged(&folder, count);
        assert!(folder.read("send/part.nc").contains(&format!("S{speed} TO S186")));
    }
    folder.write("in/part.nc", "G1 X. F-\nM30\n");
    until_logged(&folder, 3);
    assert_eq!(originals(&folder), [280, 290].map(|speed| program(&folder, speed)));
    assert!(folder.read("rejected/part.nc.edgelife-error.txt").contains("still in the send folder"));
}

#[test]
fn kills_at_random_moments_lose_and_repeat_nothing() {
    let (folder, mut rng) = (Folder::with_pass(), fastrand::Rng::with_seed(8));
    let posted: BTreeMap<String, String> =
        (200..300).map(|speed| (format!("{speed}.nc"), program(&folder, speed))).collect();
    posted.iter().for_each(|(name, text)| folder.write(&format!("in/{name}"), text));
    // As a DNC server does, this takes what is published, so a second publishing would show.
    let mut taken = BTreeMap::new();
    let mut take = || {
        for (name, text) in folder.tree("send").into_iter().filter(|(name, _)| !name.starts_with('.')) {
            fs::remove_file(folder.path(&format!("send/{name}"))).unwrap();
            assert!(taken.insert(name, text).is_none());
        }
    };
    while log(&folder).len() < 90 {
        let (done, watcher) = (log(&folder).len(), start(&folder, JOB));
        until(|| log(&folder).len() > done);
        std::thread::sleep(Duration::from_micros(rng.u64(..12_000)));
        drop(watcher);
        take();
    }
    folder.ok(&format!("{WATCH} {JOB} --once"));
    take();
    let restored = taken.into_iter().map(|(name, text)| {
        (name, String::from_utf8(edgelife::restore("", text.as_bytes()).unwrap().program).unwrap())
    });
    assert_eq!(restored.collect::<BTreeMap<_, _>>(), posted);
    assert_eq!((log(&folder).len(), originals(&folder).len(), folder.names("send").len()), (100, 100, 0));
}

#[test]
fn an_output_folder_that_cannot_be_written_is_tried_again() {
    let folder = Folder::with_pass();
    folder.write("send", "a file stands in its place");
    let _watcher = start(&folder, JOB);
    folder.write("in/part.nc", program(&folder, 280));
    until(|| folder.path("in/part.nc.edgelife-error.txt").exists());
    assert!(folder.path("in/part.nc").exists() && folder.tree("rejected").is_empty());
    fs::remove_file(folder.path("send")).unwrap();
    until_logged(&folder, 1);
    until(|| folder.names("in") == [".edgelife"]);

    // A share that has gone is not made again on the local disk.
    fs::rename(folder.path("send"), folder.path("away")).unwrap();
    folder.write("in/next.nc", program(&folder, 290));
    until(|| folder.path("in/next.nc.edgelife-error.txt").exists());
    assert!(!folder.path("send").exists());
    fs::rename(folder.path("away"), folder.path("send")).unwrap();
    until_logged(&folder, 2);
    assert_eq!(folder.names("send"), ["next.nc", "part.nc"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_no_fault_of_the_program() {
    let folder = Folder::with_pass();
    folder.write("in/part.nc", program(&folder, 280));
    // Every write fails, as on a full disk.
    let limited = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {WATCH} {JOB} --once");
    let ran = std::process::Command::new("sh")
        .args(["-c", &limited, env!("CARGO_BIN_EXE_edgelife")])
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    assert!(ran.status.code() == Some(2) && String::from_utf8_lossy(&ran.stderr).contains("cannot write"), "{ran:?}");
    assert!(folder.tree("rejected").is_empty() && folder.tree("send").is_empty());
    folder.ok(&format!("{WATCH} {JOB} --once"));
    assert_eq!(folder.names("send"), ["part.nc"]);
}

#[test]
fn a_program_from_a_cam_seat_is_not_rewritten_on_top() {
    let (folder, flags) = (Folder::with_pass(), format!("{JOB} --objective kt --life-ratio 0.5"));
    folder.write("seat.nc", program(&folder, 280));
    fs::create_dir(folder.path("in")).unwrap();
    ["full", "mark"]
        .into_iter()
        .for_each(|style| _ = folder.ok(&format!("optimize seat.nc {flags} --annotate {style} -o in/{style}.nc")));
    let sent = folder.tree("in");
    folder.ok(&format!("{WATCH} {flags} --once"));
    assert_eq!(folder.tree("send"), sent);
    folder.write("in/full.nc", &sent["full.nc"]);
    assert!(folder.ok(&format!("{WATCH} -m generic-lathe --once")).stdout.contains("rewrite-undone"));
}

#[test]
fn routes_profiles_and_jobs_count_as_they_change() {
    let folder = Folder::with_pass();
    folder.write("lathe.yaml", "extends: generic-lathe\n");
    folder.write("routes.yaml", "folders:\n  One: {machine: lathe.yaml}\n  one/new: {machine: haas-st20, objective: kt, life_ratio: 2, max_rpm: 4000}\n");
    let _watcher = start(&folder, "--routes routes.yaml --material steel-45 --grade t15k6");
    let send = |name: &str, count: usize| {
        folder.write(&format!("in/{name}"), program(&folder, 280));
        until_logged(&folder, count);
        folder.read(&format!("send/{name}"))
    };
    ["one", "one/new"]
        .into_iter()
        .for_each(|route| folder.write(&format!("in/{route}/a.job.yaml"), "stock: {diameter: 50}"));
    assert!(send("one/a.nc", 1).contains("G96 S186") && send("one/new/a.nc", 2).contains("G96 S321"));
    folder.write("lathe.yaml", "extends: generic-lathe\nchange: {speed: [0.9, 1.1]}\n");
    assert!(send("one/a.nc", 3).contains("G96 S252"));

    folder.write("in/one/a.job.yaml", "stok: {diameter: 50}");
    folder.write("in/one/a.nc", program(&folder, 280));
    until(|| folder.tree("in").get("one/a.nc.edgelife-error.txt").is_some_and(|note| note.contains("`stock`")));
    folder.write("in/one/a.job.yaml", "tools: {1: {locked: true}}");
    until_logged(&folder, 4);
    assert_eq!(folder.read("send/one/a.nc"), program(&folder, 280));
}

#[test]
fn bad_settings_stop_it_at_the_start() {
    let folder = Folder::with_pass();
    folder.fails(&format!("{WATCH} {JOB}"), 2, &["not a folder"]);
    folder.write("in/routes.yaml", "folders:\n  one: {machine: haas-st20, objective: lief}\n");
    folder.fails(&format!("{WATCH} --routes in/routes.yaml"), 2, &["routes.yaml:2:40", "`life`"]);
    folder.fails(&format!("watch in --out-dir in --rejected rejected {JOB}"), 2, &["overlap"]);
    folder.fails(WATCH, 2, &["--machine"]);
}

#[cfg(unix)]
#[test]
fn it_runs_alone_and_stops_cleanly_on_a_signal() {
    let folder = Folder::with_pass();
    folder.write("in/part.nc", program(&folder, 280));
    let mut watcher = start(&folder, &format!("{JOB} --poll"));
    until_logged(&folder, 1);
    folder.fails(&format!("{WATCH} {JOB}"), 2, &["another edgelife"]);
    assert!(
        std::process::Command::new("sh").args(["-c", &format!("kill {}", watcher.0.id())]).status().unwrap().success()
    );
    assert_eq!(watcher.0.wait().unwrap().code(), Some(0));
}
