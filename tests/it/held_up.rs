//! A fault holds up only the program that has it, beside its reason.
#![cfg(unix)]

use std::fs;
use std::process::{Command, Stdio};

use crate::support::binary::{Folder, Ran};
use crate::support::users::{as_plain_user, open_to_all, set_mode};
use crate::support::watcher::{JOB, WATCH, Watcher, log, originals, program, start, until, until_logged, waiting};

/// A program for each of three machines. The second has published one of that name before.
fn three_machines() -> Folder {
    let folder = Folder::with_pass();
    for machine in ["1", "2", "3"] {
        folder.write(&format!("in/{machine}/a.nc"), program(&folder, 280));
    }
    folder.write("send/2/a.nc", "the earlier program");
    fs::create_dir_all(folder.path("archive/2")).unwrap();
    open_to_all(&folder);
    folder
}

fn once(folder: &Folder) -> Ran {
    Ran::of(&as_plain_user(folder, &format!("{WATCH} {JOB} --once")).output().unwrap())
}

fn is_published(folder: &Folder, machine: &str) -> bool {
    folder.tree("send").get(&format!("{machine}/a.nc")).is_some_and(|text| text.contains("S186"))
}

#[test]
fn a_place_that_cannot_be_written_holds_up_one_program() {
    for (closed, mode) in [("send/2", 0o555), ("archive/2", 0o555), ("send/2/a.nc", 0), ("in/2/a.nc", 0)] {
        let folder = three_machines();
        set_mode(&folder, closed, mode);
        let ran = once(&folder);
        set_mode(&folder, closed, 0o777);
        assert!(ran.code == 2 && ran.stderr.contains("Permission denied"), "{closed}: {ran:?}");
        assert_eq!(["1", "2", "3"].map(|machine| is_published(&folder, machine)), [true, false, true], "{closed}");
        assert!(folder.read("in/2/a.nc.edgelife-error.txt").contains("Permission denied") && log(&folder).len() == 2);
        assert_eq!(waiting(&folder, "2/a.nc").unwrap()["state"], "fault");
        assert_eq!((folder.names("send/2"), folder.names("archive/2").len()), (vec!["a.nc".to_owned()], 0));
        assert_eq!(once(&folder).code, 0);
        assert!(is_published(&folder, "2") && folder.names("in/2").is_empty() && log(&folder).len() == 3);
    }
}

#[test]
fn an_inbox_folder_that_cannot_be_read_holds_up_no_other() {
    for (closed, code) in [("in/2", 2), ("in/lost+found", 0)] {
        let folder = three_machines();
        fs::create_dir(folder.path("in/lost+found")).unwrap();
        set_mode(&folder, closed, 0);
        let ran = once(&folder);
        set_mode(&folder, closed, 0o777);
        assert!(ran.code == code && ran.stderr.contains(&format!("{closed}: Permission denied")), "{ran:?}");
        assert!(is_published(&folder, "1") && is_published(&folder, "3"));
    }
}

#[test]
fn a_program_that_cannot_leave_the_inbox_is_published_once() {
    let folder = three_machines();
    set_mode(&folder, "in/2", 0o555);
    for _ in 0..2 {
        let ran = once(&folder);
        assert!(ran.code == 2 && ran.stderr.contains("out of the inbox: Permission denied"), "{ran:?}");
        assert!(["1", "2", "3"].iter().all(|machine| is_published(&folder, machine)) && log(&folder).len() == 3);
    }
    set_mode(&folder, "in/2", 0o777);
    assert!(once(&folder).code == 0 && folder.names("in/2").is_empty() && log(&folder).len() == 3);
}

#[test]
#[ignore = "needs root"]
fn another_users_output_in_a_shared_folder_holds_up_one_program() {
    let folder = three_machines();
    std::os::unix::fs::chown(folder.path("send/2/a.nc"), Some(1234), None).expect("only root can give a file away");
    set_mode(&folder, "send/2", 0o1777);
    assert_eq!(once(&folder).code, 2);
    assert_eq!(["1", "2", "3"].map(|machine| is_published(&folder, machine)), [true, false, true]);
    assert!(folder.read("in/2/a.nc.edgelife-error.txt").contains("not permitted") && folder.path("in/2/a.nc").exists());
    assert_eq!((folder.names("send/2").len(), originals(&folder).len()), (1, 2));
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs root, to mount"]
fn a_subfolder_may_be_a_mount_of_its_own() {
    let folder = three_machines();
    folder.write("a.nc", program(&folder, 290));
    let script = format!(
        "mount -t tmpfs none in/2 && mount -t tmpfs none archive && cp a.nc in/2 && \"$0\" {WATCH} {JOB} --once -q && ls -A in/2 && cat archive/2/*_replaced_a.nc"
    );
    let mut command = Command::new("unshare");
    command.args(["--mount", "sh", "-c", &script, env!("CARGO_BIN_EXE_edgelife")]).current_dir(folder.path(""));
    let ran = Ran::of(&command.output().unwrap());
    assert!(ran.code == 0 && ran.stdout == "the earlier program", "{ran:?}");
    assert!(folder.read("send/2/a.nc").contains("S290 TO S186"));
}

#[test]
fn its_own_folder_is_made_again_and_still_keeps_a_second_watcher_out() {
    let folder = Folder::with_pass();
    folder.write("in/a.nc", program(&folder, 280));
    let _watcher = start(&folder, JOB);
    until_logged(&folder, 1);
    until(|| fs::remove_dir_all(folder.path("in/.edgelife")).is_ok());
    folder.write("in/b.nc", program(&folder, 290));
    until_logged(&folder, 2);
    assert_eq!(folder.names("send"), ["a.nc", "b.nc"]);
    folder.fails(&format!("{WATCH} {JOB}"), 2, &["another edgelife"]);
}

#[test]
fn under_nohup_a_hang_up_does_not_stop_it() {
    let folder = Folder::with_pass();
    folder.write("in/a.nc", program(&folder, 280));
    let mut command = Command::new("nohup");
    command.arg(env!("CARGO_BIN_EXE_edgelife")).args(format!("{WATCH} {JOB}").split(' ')).current_dir(folder.path(""));
    let mut watcher = Watcher(command.stdin(Stdio::null()).stdout(Stdio::null()).spawn().unwrap());
    until_logged(&folder, 1);
    assert!(Command::new("sh").args(["-c", &format!("kill -HUP {}", watcher.0.id())]).status().unwrap().success());
    folder.write("in/b.nc", program(&folder, 290));
    until_logged(&folder, 2);
    assert!(watcher.0.try_wait().unwrap().is_none());
}
