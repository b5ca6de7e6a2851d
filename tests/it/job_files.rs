//! A program's own job counts or is warned of, however it is named and whenever it comes.

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use crate::support::binary::Folder;
use crate::support::watcher::{
    JOB, WATCH, log, once, originals, program, sha256, start, until, until_in_doubt, until_logged,
};

const LOCK: &str = "tools: {1: {locked: true}}\n";
const SHOP: &str = "machine: generic-lathe\nmaterial: steel-45\ngrade: t15k6\nstock: {diameter: 50}\n";

/// `in/SHAFT.NC` under a shop file, by which its S280 becomes S186.
fn shop() -> Folder {
    let folder = Folder::with_pass();
    folder.write("in/edgelife.yaml", SHOP);
    folder.write("in/SHAFT.NC", program(&folder, 280));
    folder
}

fn published() -> Folder {
    let folder = shop();
    once(&folder, "");
    assert!(folder.read("send/SHAFT.NC").contains("G96 S186"));
    folder
}

#[test]
fn a_job_is_used_however_windows_has_named_it() {
    for name in ["shaft.job.yaml", "SHAFT.JOB.YML", "Shaft.nc.Job.yaml", "SHAFT.job.yaml.txt"] {
        let folder = shop();
        fs::rename(folder.path("in/edgelife.yaml"), folder.path("in/EDGELIFE.yaml.txt")).unwrap();
        folder.write(&format!("in/{name}"), LOCK);
        let ran = folder.ok("optimize in/SHAFT.NC -q");
        assert_eq!((ran.stdout, ran.stderr.as_str()), (program(&folder, 280), ""), "{name}");
        once(&folder, "");
        assert_eq!(folder.read("send/SHAFT.NC"), program(&folder, 280));
        assert!(folder.path(&format!("in/{name}")).exists() && log(&folder).len() == 1);
    }
}

#[test]
fn a_job_that_has_no_effect_is_warned_of_even_in_a_quiet_run() {
    for (name, text, flags, says) in [
        ("shaft.job.yaml", "", "", "is empty"),
        ("shaft.job.yaml", "\u{feff}# to do\r\n", "", "is empty"),
        ("shaft.job.yaml", LOCK, "--job pass.job.yaml", "because the job is pass.job.yaml"),
        ("shaft.yaml", LOCK, "", "name it in/SHAFT.job.yaml"),
        ("shaft_job.yaml", LOCK, "", "is not read"),
        ("shaft.job.ymal", LOCK, "", "is not read"),
        ("shaft.job (2).yaml", LOCK, "", "is not read"),
    ] {
        let folder = shop();
        folder.write(&format!("in/{name}"), text);
        let said = folder.ok(&format!("optimize in/SHAFT.NC -q -o new.nc --report r.json {flags}")).stderr;
        assert!(said.contains(name) && said.replace('\\', "/").contains(says), "{name}: {said}");
        assert_eq!(folder.json("r.json")["warnings"][0]["code"], "job-ignored");
    }
    let folder = shop();
    for of_another_program in ["shaft2.job.yaml", "shaft-2.job.yaml", "shaft.law.yaml"] {
        folder.write(&format!("in/{of_another_program}"), LOCK);
    }
    assert_eq!(folder.ok("optimize in/SHAFT.NC -q").stderr, "");
    folder.write("in/SHAFT.job.yaml", LOCK);
    folder.write("in/SHAFT.job.yml", LOCK);
    assert!(folder.ok("optimize in/SHAFT.NC -q").stderr.contains("SHAFT.job.yml is not read"));
}

#[test]
fn a_programs_own_job_is_laid_over_its_routes_and_the_log_names_every_file() {
    let folder = Folder::with_pass();
    folder.write("lathe.yaml", "extends: generic-lathe\n");
    folder.write("routes.yaml", "folders: {one: {machine: lathe.yaml, job: pass.job.yaml}}\n");
    folder.write("in/edgelife.yaml", "parts: 5\n");
    folder.write("in/one/locked.job.yaml", LOCK);
    folder.write("in/one/free.job.yaml", "parts: 9\n");
    for name in ["free", "locked"] {
        folder.write(&format!("in/one/{name}.nc"), program(&folder, 280));
    }
    once(&folder, "--routes routes.yaml");
    assert!(folder.read("send/one/free.nc").contains("G96 S186"));
    assert_eq!(folder.read("send/one/locked.nc"), program(&folder, 280));
    let line = log(&folder).into_iter().find(|line| line["file"] == "one/locked.nc").unwrap();
    let mut named = Vec::new();
    for file in line["settings"].as_array().unwrap() {
        let path = file["path"].as_str().unwrap().replace('\\', "/");
        assert_eq!(file["sha256"], sha256(&folder.read(&path)));
        named.push(path);
    }
    named.sort();
    assert_eq!(named, ["in/edgelife.yaml", "in/one/locked.job.yaml", "lathe.yaml", "pass.job.yaml", "routes.yaml"]);
}

#[test]
fn a_lock_in_the_routes_job_holds_under_a_programs_own() {
    let folder = shop();
    folder.write("route.yaml", LOCK);
    folder.write("in/shaft.job.yaml", "tools: {1: {nose_radius: 0.8}}\n");
    once(&folder, "--job route.yaml");
    assert_eq!(folder.read("send/SHAFT.NC"), program(&folder, 280));
}

#[test]
fn a_late_or_edited_job_publishes_again_from_the_original() {
    let folder = shop();
    let _watcher = start(&folder, "--poll");
    until_logged(&folder, 1);
    folder.write("in/shaft.job.yaml", LOCK);
    until_logged(&folder, 2);
    assert_eq!(folder.read("send/SHAFT.NC"), program(&folder, 280));
    folder.write("narrow.yaml", "extends: generic-lathe\nchange: {speed: [0.9, 1.1]}\n");
    folder.write("in/shaft.job.yaml", "machine: ../narrow.yaml\n");
    until_logged(&folder, 3);
    assert!(folder.read("send/SHAFT.NC").contains("G96 S252"));
    let lines = log(&folder);
    assert!(
        lines[1..].iter().all(|line| line["republishes"] == lines[0]["id"] && line["original"] == lines[0]["original"])
    );
    assert_eq!(originals(&folder), [program(&folder, 280)]);
}

#[test]
fn it_does_so_under_once_and_after_its_own_folder_is_deleted() {
    for is_deleted in [false, true] {
        let folder = published();
        if is_deleted {
            fs::remove_dir_all(folder.path("in/.edgelife")).unwrap();
        }
        // The second time, it is only saved again.
        for _ in 0..2 {
            folder.write("in/shaft.job.yaml", LOCK);
            once(&folder, "");
            assert_eq!((folder.read("send/SHAFT.NC"), log(&folder).len()), (program(&folder, 280), 2));
        }
    }
}

#[test]
fn an_edited_shop_file_or_profile_changes_nothing_that_is_out() {
    let folder = shop();
    folder.write("lathe.yaml", "extends: generic-lathe\n");
    folder.write("in/shaft.job.yaml", "machine: ../lathe.yaml\n");
    once(&folder, "");
    let sent = folder.tree("send");
    folder.write("in/edgelife.yaml", format!("{SHOP}{LOCK}"));
    folder.write("lathe.yaml", "extends: generic-lathe\nchange: {speed: [0.9, 1.1]}\n");
    once(&folder, "");
    fs::remove_file(folder.path("in/shaft.job.yaml")).unwrap();
    once(&folder, "");
    assert_eq!((folder.tree("send"), log(&folder).len()), (sent, 1));
}

#[test]
fn a_program_that_no_longer_stands_as_published_is_left() {
    let folder = published();
    fs::remove_file(folder.path("send/SHAFT.NC")).unwrap();
    folder.write("in/shaft.job.yaml", LOCK);
    assert!(once(&folder, "").stderr.is_empty() && folder.names("send").is_empty());

    for (file, text, job, says) in [
        ("send/SHAFT.NC", "(PROVEN AND EDITED)", LOCK, "has been changed there"),
        ("in/SHAFT.NC", "G1 X. F-\nM30\n", LOCK, "a newer post of it was rejected"),
        ("unrelated", "", "", "is empty"),
    ] {
        let folder = published();
        folder.write(file, text);
        once(&folder, "");
        folder.write("in/shaft.job.yaml", job);
        let sent = folder.tree("send");
        once(&folder, "");
        assert!(
            folder.tree("send") == sent && folder.read("in/shaft.job.yaml.edgelife-error.txt").contains(says),
            "{says}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_job_of_an_older_spelling_is_not_applied_to_the_newer_program() {
    let folder = shop();
    folder.write("in/SHAFT.job.yaml", "parts: 5\n");
    once(&folder, "");
    folder.write("in/shaft.nc", program(&folder, 290));
    folder.write("in/shaft.job.yaml", LOCK);
    for _ in 0..2 {
        once(&folder, "");
        assert_eq!((folder.read("send/SHAFT.NC"), log(&folder).len()), (program(&folder, 290), 2));
    }
    assert!(folder.read("in/SHAFT.job.yaml.edgelife-error.txt").contains("another file"));
}

#[test]
fn a_faulty_late_job_waits_beside_its_reason() {
    let (folder, note) = (published(), "in/shaft.job.yaml.edgelife-error.txt");
    folder.write("in/shaft.job.yaml", LOCK.replace("locked", "lockd"));
    assert_eq!(folder.run(&format!("{WATCH} --once")).code, 2);
    assert!(folder.read(note).contains("`locked`") && log(&folder).len() == 1);
    folder.write("in/shaft.job.yaml", LOCK);
    once(&folder, "");
    assert!(folder.read("send/SHAFT.NC") == program(&folder, 280) && !folder.path(note).exists());
}

#[test]
fn a_late_cam_file_counts_only_if_it_was_saved_with_the_program() {
    for (minutes_later, is_applied) in [(0, true), (20, false)] {
        let folder = shop();
        let posted = SystemTime::now() - Duration::from_secs(3600);
        let save_at =
            |name: &str, time| File::options().write(true).open(folder.path(name)).unwrap().set_modified(time).unwrap();
        save_at("in/SHAFT.NC", posted);
        once(&folder, "");
        folder.write("in/shaft.cam.yaml", LOCK);
        save_at("in/shaft.cam.yaml", posted + Duration::from_secs(60 * minutes_later));
        once(&folder, "");
        assert_eq!(folder.read("send/SHAFT.NC") == program(&folder, 280), is_applied);

        // The next post's files come before its program.
        let sent = folder.tree("send");
        folder.write("in/shaft.cam.yaml", "tools: {1: {nose_radius: 0.4}}\n");
        folder.write("in/shaft.job.yaml", "parts: 5\n");
        once(&folder, "");
        assert!(
            folder.tree("send") == sent && folder.read("in/shaft.job.yaml.edgelife-error.txt").contains("another post")
        );
    }
}

#[test]
fn a_late_job_that_can_have_no_effect_gets_a_note_until_it_has_one() {
    let folder = published();
    folder.write("in/shaft.yaml", LOCK);
    once(&folder, "");
    assert!(folder.read("in/shaft.yaml.edgelife-error.txt").contains(".job.yaml"));

    let (folder, note) = (shop(), "in/shaft.job.yaml.edgelife-error.txt");
    folder.ok("optimize in/SHAFT.NC --annotate header --in-place");
    let _watcher = start(&folder, "");
    until_logged(&folder, 1);
    folder.write("in/shaft.job.yaml", LOCK);
    until(|| folder.path(note).exists());
    assert!(folder.read(note).contains("already rewritten") && log(&folder).len() == 1);
    folder.write("in/SHAFT.NC", program(&folder, 280));
    until(|| !folder.path(note).exists());
    assert_eq!(folder.read("send/SHAFT.NC"), program(&folder, 280));
}

#[test]
fn a_program_waits_for_a_job_that_is_still_empty() {
    let folder = shop();
    folder.write("in/shaft.job.yaml", "");
    let _watcher = start(&folder, &format!("{JOB} --poll --patience 1000"));
    until_in_doubt(&folder, "SHAFT.NC", "is empty");
    folder.write("in/shaft.job.yaml", LOCK);
    until_logged(&folder, 1);
    assert_eq!(folder.read("send/SHAFT.NC"), program(&folder, 280));
}

#[test]
fn with_routes_and_no_machine_a_mistyped_folder_is_not_rewritten() {
    let folder = Folder::with_pass();
    folder.write("routes.yaml", "folders: {lathe: {machine: generic-lathe}}\n");
    folder.write("in/lahte/a.nc", program(&folder, 280));
    assert_eq!(folder.run(&format!("{WATCH} --routes routes.yaml --machine= --once")).code, 2);
    assert!(folder.tree("send").is_empty() && folder.read("in/lahte/a.nc.edgelife-error.txt").contains("no route"));
}
