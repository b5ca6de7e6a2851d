//! Each file operation of `--in-place` and of a handover fails in turn: by an error, by a kill, or as another writer steps
//! in. strace does that to the real binary, so no operation can be missed.
#![cfg(target_os = "linux")]

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::support::binary::Folder;
use crate::support::watcher::{log, program, sha256, until};

const IN_PLACE: &str = "optimize a.nc -m generic-lathe --job pass.job.yaml --in-place -q";
const WATCH: &str = "watch in --out-dir send --rejected rejected --archive archive -m generic-lathe --job pass.job.yaml \
    --once --poll --settle 0.001 --patience 0.002 -q";
const FAULTY: &str = "%\nG1 X. F-\nM30\n%\n";
const EDIT: &str = "%\n(AN OPERATOR'S EDIT)\nM30\n%\n";

const CHANGING: &str = "write fsync rename renameat renameat2 unlink unlinkat mkdir mkdirat fchmod fchown utimensat";
const LOOKING: &str = "read statx getdents64 lseek";

#[derive(Debug, Clone, Copy, PartialEq)]
enum Mishap {
    Error,
    Kill,
    /// Another program saves a file at this path.
    Writer(&'static str, Saves),
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Saves {
    Over,
    ByRename,
    /// It empties the file, and writes only when edgelife has ended.
    Slowly,
}

/// The `nth` call of its name.
#[derive(Debug)]
struct Call {
    name: String,
    nth: usize,
    line: String,
}

struct Trial {
    prepare: fn() -> Folder,
    args: &'static str,
    /// Network file systems cannot exchange two files in one step.
    is_on_a_share: bool,
}

const STOPPED: &str = "stopped by SIGSTOP";

fn has_traced(folder: &Folder, text: &str) -> bool {
    fs::read_to_string(folder.path("trace")).is_ok_and(|trace| trace.contains(text))
}

impl Trial {
    fn command(&self, folder: &Folder, injection: Option<String>) -> Command {
        let mut command = Command::new("strace");
        // With -D the binary is this process's own child.
        command.args(["-D", "-o", "trace"]);
        let of_a_share = self.is_on_a_share.then(|| "inject=renameat2:error=EINVAL".to_owned());
        command.args(of_a_share.into_iter().chain(injection).flat_map(|injection| ["-e".to_owned(), injection]));
        command.arg(env!("CARGO_BIN_EXE_edgelife")).args(self.args.split_whitespace());
        command.current_dir(folder.path("")).stdout(Stdio::null()).stderr(Stdio::null());
        command
    }

    /// Those of a run in which nothing fails, from where it first opens `first`.
    fn calls(&self, first: &str) -> Vec<Call> {
        let folder = (self.prepare)();
        assert!(self.command(&folder, None).status().expect("strace is needed").success());
        until(|| folder.read("trace").contains("+++ exited"));
        let (mut counts, mut calls) = (BTreeMap::<String, usize>::new(), Vec::new());
        for line in folder.read("trace").lines() {
            let name = line.split('(').next().unwrap().to_owned();
            let nth = *counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
            let has_begun = !calls.is_empty() || name == "openat" && line.contains(first);
            if has_begun && !(self.is_on_a_share && name == "renameat2") {
                calls.push(Call { name, nth, line: line.to_owned() });
            }
        }
        calls
    }

    /// Gives the exit code, or `None` after a kill.
    fn run(&self, folder: &Folder, call: &Call, mishap: Mishap, saved: &str) -> Option<i32> {
        let action = match mishap {
            Mishap::Error => "error=EIO",
            Mishap::Kill => "signal=KILL",
            Mishap::Writer(..) => "signal=STOP",
        };
        let injection = format!("inject={}:{action}:when={}", call.name, call.nth);
        let mut child = self.command(folder, Some(injection)).spawn().unwrap();
        let mut open = None;
        if let Mishap::Writer(name, saves) = mishap {
            // How often a watcher looks depends on the clock. If it ends before this call, the writer comes after it.
            until(|| has_traced(folder, STOPPED) || has_traced(folder, "+++ exited"));
            match saves {
                Saves::Over => folder.write(name, saved),
                Saves::ByRename => {
                    folder.write("saved.tmp", saved);
                    fs::rename(folder.path("saved.tmp"), folder.path(name)).unwrap();
                }
                Saves::Slowly => open = Some(File::create(folder.path(name)).unwrap()),
            }
            assert!(Command::new("sh").args(["-c", &format!("kill -CONT {}", child.id())]).status().unwrap().success());
        }
        let code = child.wait().unwrap().code();
        if let Some(mut file) = open {
            file.write_all(saved.as_bytes()).unwrap();
        }
        assert!(code.is_none_or(|code| code <= 2), "it panicked");
        code
    }

    /// `check` is given the folder, the mishap and the exit code. A writer saves `saved`.
    fn at_each_call(
        &self,
        first: &str,
        mishaps: &[Mishap],
        saved: &str,
        check: impl Fn(&Folder, Mishap, Option<i32>) + Sync,
    ) {
        let (calls, next) = (self.calls(first), AtomicUsize::new(0));
        let is_in = |list: &str, call: &Call| list.split(' ').any(|name| name == call.name);
        // A kill or a writer between two looks at the same open file is no new case.
        let suits = |call: &Call, mishap| {
            call.name == "openat" || is_in(CHANGING, call) || mishap == Mishap::Error && is_in(LOOKING, call)
        };
        let mut cases = Vec::new();
        for mishap in mishaps {
            cases.extend(calls.iter().filter(|call| suits(call, *mishap)).map(|call| (call, *mishap)));
        }
        assert!(cases.len() > 10 * mishaps.len());
        println!("{} cases", cases.len());
        let stops = AtomicUsize::new(0);
        let work = || {
            while let Some((call, mishap)) = cases.get(next.fetch_add(1, Ordering::Relaxed)) {
                let folder = (self.prepare)();
                let try_it = || check(&folder, *mishap, self.run(&folder, call, *mishap, saved));
                if std::panic::catch_unwind(std::panic::AssertUnwindSafe(try_it)).is_err() {
                    next.store(cases.len(), Ordering::Relaxed);
                    panic!(
                        "after {mishap:?} at {} {}: {}\n{:#?}",
                        call.name,
                        call.nth,
                        call.line,
                        folder.tree("").keys()
                    );
                }
                stops.fetch_add(usize::from(has_traced(&folder, STOPPED)), Ordering::Relaxed);
            }
        };
        // The runs mostly wait.
        std::thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(work)));
        let writers = cases.iter().filter(|(_, mishap)| matches!(mishap, Mishap::Writer(..))).count();
        let stops = stops.into_inner();
        println!("{stops} of {writers} writers came while it ran");
        assert!(2 * stops >= writers);
    }
}

fn writers(name: &'static str) -> [Mishap; 3] {
    [Saves::Over, Saves::ByRename, Saves::Slowly].map(|saves| Mishap::Writer(name, saves))
}

fn post(speed: u32) -> String {
    program(&Folder::with_pass(), speed)
}

fn is_rewrite_of(text: &str, posted: &str) -> bool {
    text.contains("G96 S186")
        && edgelife::restore("", text.as_bytes()).is_ok_and(|back| back.program == posted.as_bytes())
}

#[test]
#[ignore = "needs strace"]
fn in_place() {
    let prepare = || {
        let folder = Folder::with_pass();
        folder.write("a.nc", post(280));
        folder
    };
    let (first, second) = (post(280), post(290));
    let mishaps = [&[Mishap::Error, Mishap::Kill][..], &writers("a.nc")].concat();
    for is_on_a_share in [false, true] {
        Trial { prepare, args: IN_PLACE, is_on_a_share }.at_each_call(
            "a.nc",
            &mishaps,
            &second,
            |folder, mishap, code| {
                let files = folder.tree("");
                let (program, backup) = (files.get("a.nc"), files.get("a.nc.bak"));
                if let Mishap::Writer(..) = mishap {
                    return assert!(
                        program == Some(&second) || is_rewrite_of(program.unwrap(), &second) && backup == Some(&second)
                    );
                }
                let is_rewritten = program.is_some_and(|text| is_rewrite_of(text, &first));
                let is_between_two_renames = is_on_a_share && code.is_none() && program.is_none();
                assert!(program == Some(&first) || (is_rewritten || is_between_two_renames) && backup == Some(&first));
                assert!(code.is_none_or(|code| is_rewritten == (code == 0)), "exit code {code:?}");
                assert!(!(is_rewritten && files.contains_key("a.nc.edgelife-error.txt")));
            },
        );
    }
}

/// A first post is out, and a second has arrived.
fn with_second_post() -> Folder {
    let folder = with_post(&post(270));
    folder.ok(WATCH);
    folder.write("in/a.nc", post(280));
    folder
}

fn with_post(text: &str) -> Folder {
    let folder = Folder::with_pass();
    folder.write("in/a.nc", text);
    folder
}

/// What must hold at every moment.
fn sends_only_whole_programs(folder: &Folder) {
    for (name, text) in folder.tree("send").into_iter().filter(|(name, _)| !name.starts_with('.')) {
        let is_whole = [270, 280, 290].map(post).iter().any(|posted| is_rewrite_of(&text, posted) || text == *posted);
        assert!(name == "a.nc" && (is_whole || text == EDIT), "{name}: {text}");
    }
}

/// Runs the watcher until all is done, and gives the originals of the log's lines.
fn recover(folder: &Folder) -> Vec<String> {
    sends_only_whole_programs(folder);
    folder.ok(WATCH);
    sends_only_whole_programs(folder);
    assert!(
        !folder.path("in/a.nc").exists()
            && folder.names("in/.edgelife/journals").iter().all(|name| name.starts_with('.'))
    );
    for place in ["send", "archive", "rejected"] {
        assert!(folder.names(place).iter().all(|name| !name.starts_with('.')), "{:?}", folder.names(place));
    }
    let kept = |line: &serde_json::Value| {
        let original = folder.read(line["original"].as_str().unwrap());
        assert!(line["input_sha256"] == sha256(&original) || original == post(290));
        original
    };
    log(folder).iter().map(kept).collect()
}

fn is_kept(folder: &Folder, text: &str) -> bool {
    ["send", "archive", "rejected"].iter().any(|place| folder.tree(place).values().any(|kept| kept == text))
}

#[test]
#[ignore = "needs strace"]
fn a_handover_that_fails_or_is_killed() {
    for is_on_a_share in [false, true] {
        let trial = Trial { prepare: with_second_post, args: WATCH, is_on_a_share };
        trial.at_each_call("in/a.nc", &[Mishap::Error, Mishap::Kill], "", |folder, _, _| {
            assert_eq!(recover(folder), [post(270), post(280)]);
            assert!(is_rewrite_of(&folder.read("send/a.nc"), &post(280)));
            assert_eq!(log(folder)[1]["output_sha256"], sha256(&folder.read("send/a.nc")));
        });
    }
    let trial = Trial { prepare: || with_post(FAULTY), args: WATCH, is_on_a_share: false };
    trial.at_each_call("in/a.nc", &[Mishap::Error, Mishap::Kill], "", |folder, _, _| {
        assert_eq!(recover(folder), [FAULTY]);
        assert!(
            folder.names("send").is_empty() && folder.tree("rejected").values().any(|text| text.contains("a.nc:2:"))
        );
    });
}

#[test]
#[ignore = "needs strace"]
fn after_a_kill_the_send_folder_is_emptied_or_cleaned() {
    let trial = Trial { prepare: || with_post(&post(280)), args: WATCH, is_on_a_share: false };
    // A DNC server takes what is published, so a second publishing would show.
    trial.at_each_call("in/a.nc", &[Mishap::Kill], "", |folder, _, _| {
        let was_taken = fs::remove_file(folder.path("send/a.nc")).is_ok();
        assert_eq!(recover(folder), [post(280)]);
        assert_ne!(was_taken, folder.path("send/a.nc").exists());
    });
    for trial in [Trial { prepare: with_second_post, ..trial }, trial] {
        trial.at_each_call("in/a.nc", &[Mishap::Kill], "", |folder, _, _| {
            for hidden in folder.names("send").iter().filter(|name| name.starts_with('.')) {
                fs::remove_file(folder.path("send").join(hidden)).unwrap();
            }
            assert_eq!(recover(folder).iter().filter(|original| **original == post(280)).count(), 1);
            assert!(is_rewrite_of(&folder.read("send/a.nc"), &post(280)));
        });
    }
}

#[test]
#[ignore = "needs strace"]
fn a_handover_that_meets_another_writer() {
    for is_on_a_share in [false, true] {
        let trial = Trial { prepare: with_second_post, args: WATCH, is_on_a_share };
        trial.at_each_call("in/a.nc", &writers("in/a.nc"), &post(290), |folder, _, _| {
            let originals = recover(folder);
            let count = |speed| originals.iter().filter(|original| **original == post(speed)).count();
            assert!(count(270) == 1 && count(280) <= 1 && count(290) == 1, "{originals:?}");
            assert!(is_rewrite_of(&folder.read("send/a.nc"), &post(290)));
        });
        trial.at_each_call("in/a.nc", &writers("send/a.nc"), EDIT, |folder, _, _| {
            assert_eq!(recover(folder), [post(270), post(280)]);
            assert!(is_kept(folder, EDIT));
        });
    }
}

#[test]
#[ignore = "needs strace"]
fn publishing_again_for_a_late_job() {
    let prepare = || {
        let folder = with_post(&post(280));
        folder.ok(WATCH);
        folder.write("in/a.job.yaml", "tools: {1: {locked: true}}\n");
        folder
    };
    let mishaps = [&[Mishap::Error, Mishap::Kill][..], &writers("send/a.nc")].concat();
    Trial { prepare, args: WATCH, is_on_a_share: false }.at_each_call("_a.nc", &mishaps, EDIT, |folder, mishap, _| {
        let lines = recover(folder).len();
        match mishap {
            Mishap::Writer(..) => assert_eq!(folder.read("send/a.nc"), EDIT),
            _ => assert_eq!((folder.read("send/a.nc"), lines), (post(280), 2)),
        }
    });
}
