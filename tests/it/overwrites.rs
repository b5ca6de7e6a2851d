//! Nothing is written over newer work, or over an input of the run.

use crate::support::binary::Folder;
use crate::support::watcher::{JOB, WATCH, log, once, originals, program, sha256};

const IN_PLACE: &str = "optimize pass.nc -m generic-lathe --in-place";

/// Settings of every kind, each under a name that a report could have.
fn with_every_input() -> Folder {
    let folder = Folder::with_pass();
    folder.write("base.txt", "extends: generic-lathe\n");
    folder.write("lathe.txt", "extends: base.txt\n");
    folder.write("own.txt", "grades: {own: {m: 0.3, trust: one-source, source: a maker}}\n");
    folder.write(
        "tools.json",
        r#"{"data": [{"type": "drill", "unit": "millimeters", "geometry": {"DC": 5}, "post-process": {"number": 9}}]}"#,
    );
    folder.write("edgelife.yaml", "tool_library: tools.json\n");
    folder.write("pass.cam.yaml", "version: 1\n");
    folder.write("log.csv", "v_m_min,life_min\n100,81\n150,16\n300,1\n");
    folder.ok("fit log.csv -o law.txt");
    folder.write("pass.job.yaml", folder.read("pass.job.yaml") + "law: law.txt\n");
    folder.write("subs/O0200.txt", "O0200\nM99\n");
    folder.ok("ledger record pass.nc -m lathe.txt --parts 1 --ledger wear.csv");
    folder
}

#[test]
fn no_output_lands_on_an_input() {
    let (folder, flags) = (with_every_input(), "-m lathe.txt --catalogue own.txt --subprograms subs");
    let (before, ledger) = (folder.tree(""), std::fs::read(folder.path("wear.csv")).unwrap());
    let refused = |args: String| folder.fails(&args, 2, &["overwrite an input"]);
    let like_reports = ["base.txt", "lathe.txt", "own.txt", "tools.json", "law.txt", "subs/../subs/O0200.txt"];
    for input in like_reports.iter().chain(&["pass.job.yaml", "./pass.cam.yaml", "edgelife.yaml", "pass.nc"]) {
        refused(format!("optimize pass.nc {flags} -o {input}"));
        refused(format!("counters pass.nc {flags} -o {input}"));
    }
    for input in like_reports.iter().chain(&["wear.csv"]) {
        refused(format!("budget pass.nc {flags} --ledger wear.csv --report {input}"));
        refused(format!("optimize pass.nc {flags} --ledger wear.csv -o new.nc --report {input}"));
    }
    refused(format!("optimize pass.nc {flags} --ledger wear.csv -o wear.csv"));
    refused("fit log.csv --catalogue own.txt -o own.txt".to_owned());
    refused("fit --ledger wear.csv -m lathe.txt --tool 1 -o base.txt".to_owned());
    refused("ledger export --ledger wear.csv -m lathe.txt -o lathe.txt".to_owned());
    refused(format!("{WATCH} {flags} --ledger wear.csv --once --log wear.csv"));
    assert_eq!((folder.tree(""), std::fs::read(folder.path("wear.csv")).unwrap()), (before, ledger));
}

#[test]
fn an_earlier_output_among_the_subprograms_is_no_input() {
    let folder = Folder::with_pass();
    for _ in 0..2 {
        folder.ok("optimize pass.nc -m generic-lathe --subprograms . -o new.nc");
    }
    assert!(folder.read("new.nc").contains("S186"));
}

#[test]
fn a_backup_never_lands_on_a_program_of_the_run() {
    let folder = Folder::with_pass();
    folder.write("pass.nc.bak", "an older revision");
    assert!(
        folder.run("optimize pass.nc pass.nc.bak -m generic-lathe --in-place").stderr.contains("overwrite an input")
    );
    assert_eq!(folder.read("pass.nc.bak"), "an older revision");
}

#[test]
fn no_stale_backup_stands_beside_a_newer_program() {
    let folder = Folder::with_pass();
    let [needs_no_change, from_another_seat] = [186, 300].map(|speed| program(&folder, speed));
    folder.ok(IN_PLACE);
    folder.write("pass.nc", &needs_no_change);
    folder.ok(IN_PLACE);
    assert_eq!([folder.read("pass.nc"), folder.read("pass.nc.bak")], [needs_no_change.as_str(); 2]);

    folder.write("seat.nc", &from_another_seat);
    folder.ok(&format!("optimize seat.nc {JOB} -o pass.nc"));
    folder.ok(IN_PLACE);
    assert_eq!(folder.read("pass.nc.bak"), from_another_seat);

    // Beside a faulty post, the backup may be the only sound program.
    folder.write("pass.nc", "G1 X. F-\n");
    assert_eq!(folder.run(IN_PLACE).code, 1);
    assert_eq!(folder.read("pass.nc.bak"), from_another_seat);
    assert!(folder.read("pass.nc.edgelife-error.txt").contains("pass.nc.bak may be from an earlier post"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_post_that_is_still_being_written_is_not_replaced() {
    use std::io::Write;
    let folder = Folder::with_pass();
    let start = folder.read("pass.nc");
    let mut post = std::fs::File::create(folder.path("pass.nc")).unwrap();
    post.write_all(start.as_bytes()).unwrap();
    assert!(folder.run(IN_PLACE).stderr.contains("still writing"));
    post.write_all(b"M30\n").unwrap();
    assert_eq!(folder.read("pass.nc"), start + "M30\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_report_that_fails_after_the_rewrite_says_so() {
    let folder = Folder::with_pass();
    std::os::unix::fs::symlink("/dev/full", folder.path("full.json")).unwrap();
    let ran = folder.run(&format!("{IN_PLACE} -q --report full.json"));
    assert!(ran.code == 2 && ran.stderr.contains("edgelife rewrote pass.nc"), "{ran:?}");
    assert!(folder.read("pass.nc").contains("S186"));
    assert!(folder.read("pass.nc.edgelife-error.txt").starts_with("edgelife rewrote this program"));
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs root, and setfacl"]
fn a_replaced_program_keeps_its_owner_group_and_acl() {
    use std::os::unix::fs::{MetadataExt, chown};

    use crate::support::users::{NOBODY, as_plain_user, open_to_all, set_mode};
    for (is_run_by_root, mode, is_replaced) in [(true, 0o640, true), (false, 0o664, true), (false, 0o644, false)] {
        let folder = Folder::with_pass();
        let shell = |line: &str| {
            let done =
                std::process::Command::new("sh").args(["-c", line]).current_dir(folder.path("")).output().unwrap();
            assert!(done.status.success(), "{done:?}");
            String::from_utf8(done.stdout).unwrap()
        };
        open_to_all(&folder);
        chown(folder.path("pass.nc"), Some(1234), Some(NOBODY)).expect("only root can give a file away");
        set_mode(&folder, "pass.nc", mode);
        let acl = shell("setfacl -m u:4321:r pass.nc && getfacl -n pass.nc");
        let mut command = if is_run_by_root { folder.command(IN_PLACE) } else { as_plain_user(&folder, IN_PLACE) };
        let done = command.output().unwrap();
        assert_eq!([done.status.success(), folder.read("pass.nc").contains("S186")], [is_replaced; 2], "{done:?}");
        let found = std::fs::metadata(folder.path("pass.nc")).unwrap();
        assert_eq!((found.uid(), found.gid(), shell("getfacl -n pass.nc")), (1234, NOBODY, acl));
    }
}

#[cfg(unix)]
#[test]
fn a_link_in_the_inbox_is_published_and_its_bytes_are_archived() {
    use std::os::unix::fs::symlink;
    let folder = Folder::with_pass();
    let posted = [280, 290].map(|speed| program(&folder, speed));
    folder.write("cam/a.nc", &posted[0]);
    folder.write("cam/b.nc", &posted[1]);
    folder.write("in/.keep", "");
    symlink("../cam/a.nc", folder.path("in/a.nc")).unwrap();
    symlink(folder.path("cam/b.nc"), folder.path("in/b.nc")).unwrap();
    symlink("../cam/gone.nc", folder.path("in/broken.nc")).unwrap();
    assert_eq!(folder.run(&format!("{WATCH} {JOB} --once")).code, 2);
    assert_eq!(folder.names("send"), ["a.nc", "b.nc"]);
    assert_eq!((originals(&folder), log(&folder).len()), (posted.to_vec(), 2));
    assert_eq!(Vec::from_iter(folder.tree("cam").into_values()), posted);
    assert!(folder.read("in/broken.nc.edgelife-error.txt").contains("cannot read"));
}

#[test]
fn an_edit_in_the_send_folder_is_archived_before_a_new_post_replaces_it() {
    let folder = Folder::with_pass();
    folder.write("in/a.nc", program(&folder, 280));
    once(&folder, JOB);
    let edited = folder.read("send/a.nc").replace("Z-100.", "Z-99.8");
    folder.write("send/a.nc", &edited);
    folder.write("in/a.nc", program(&folder, 290));
    once(&folder, JOB);
    let line = &log(&folder)[1];
    assert_eq!(folder.read(line["replaced"].as_str().unwrap()), edited);
    assert_eq!(line["output_sha256"], sha256(&folder.read("send/a.nc")));
}
