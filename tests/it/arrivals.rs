//! Only whole programs are published, and only programs are taken.

use std::fs::{self, File};
use std::io::Write;

use crate::support::binary::Folder;
use crate::support::watcher::{JOB, log, once, originals, program, start, until_in_doubt, until_logged};

const SUBPROGRAM: &str = "O0002\nG0 X70.\nM99\n";

/// With no `%`.
fn main_program(folder: &Folder, last_lines: &str) -> String {
    format!("O0001\n{}{last_lines}", folder.read("pass.nc"))
}

fn append(folder: &Folder, name: &str, text: &str) {
    File::options().append(true).create(true).open(folder.path(name)).unwrap().write_all(text.as_bytes()).unwrap();
}

#[test]
fn a_file_that_may_go_on_waits() {
    for (first, rest) in [
        ("M98 P2\nM30\n", SUBPROGRAM),
        ("M98 P30002\nM30\n", SUBPROGRAM),
        ("G65 P2 A1.\nM30\n", SUBPROGRAM),
        ("M98 Q90\nM30\n", "N90 G0 X70.\nM99\n"),
        ("M2", "9 S500\nM30\n"),
    ] {
        let folder = Folder::with_pass();
        folder.write("in/a.nc", main_program(&folder, first));
        let _watcher = start(&folder, &format!("{JOB} --poll --patience 1000"));
        until_in_doubt(&folder, "a.nc", "no clear end");
        append(&folder, "in/a.nc", rest);
        until_logged(&folder, 1);
        assert_eq!(folder.ok("restore send/a.nc").stdout, main_program(&folder, first) + rest);
    }
}

#[test]
fn a_call_of_a_program_in_the_control_is_published_in_the_end() {
    let folder = Folder::with_pass();
    folder.write("in/a.nc", main_program(&folder, "M98 P2\nM30\n"));
    once(&folder, JOB);
    assert!(folder.path("send/a.nc").exists());
    assert!(log(&folder)[0]["warnings"].as_array().unwrap().contains(&"end-unsure".into()));
}

#[test]
fn a_file_that_is_cut_in_a_subprogram_or_before_one_is_rejected() {
    let folder = Folder::with_pass();
    folder.write("in/a.nc", main_program(&folder, "M98 P2\nM30\nO0002\nG0 X7"));
    folder.write("in/b.nc", main_program(&folder, "M98 Q90\nM30\nN90 G0 X70.\n"));
    folder.write("in/c.nc", format!("%\n{}", main_program(&folder, "M98 P2\nM30\n")));
    once(&folder, JOB);
    assert!(folder.tree("send").is_empty() && log(&folder).len() == 3, "{:?}", log(&folder));
}

#[test]
fn a_closing_percent_does_not_hide_a_cut() {
    let folder = Folder::with_pass();
    let (cut, whole) = (main_program(&folder, ""), main_program(&folder, "M30\n"));
    let files = [
        (format!("%\n{cut}%\n"), false),
        (format!("%\n{cut}%\n{whole}%\n"), false),
        (format!("%\n{cut}{whole}%\n"), false),
        (format!("%\n{whole}%\n%\n{}", cut.replace("O0001", "O0002")), false),
        (format!("%\n{}%\n{SUBPROGRAM}", main_program(&folder, "M98 P2\nM30\n")), true),
        (format!("%\n{whole}%\nG28 U0 IS FOR THE OLD LATHE\n"), true),
        (format!("%\n{}GOTO 1\n%\n", cut.replace("T0101", "N1 T0101")), true),
        (format!("%\n{cut}G28 U0 W0\nM05\n%\n"), true),
        ("%\nO0009\nG10 P1 X1.\n%\n".to_owned(), true),
    ];
    for (number, (text, _)) in files.iter().enumerate() {
        folder.write(&format!("in/{number}.nc"), text);
    }
    once(&folder, JOB);
    for (number, (text, is_whole)) in files.iter().enumerate() {
        assert_eq!(folder.path(&format!("send/{number}.nc")).exists(), *is_whole, "{text}");
    }
    folder.write("in/0.nc", &files[0].0);
    assert!(once(&folder, JOB).stdout.contains("end-unsure") && folder.path("send/0.nc").exists());
}

#[test]
fn another_program_under_the_same_name_is_warned_of() {
    let folder = Folder::with_pass();
    for (number, is_warned_of) in [("O0001", false), ("O0001", false), ("O0002", true)] {
        folder.write("in/a.nc", format!("%\n{number}\n{}M30\n%\n", folder.read("pass.nc")));
        assert_eq!(once(&folder, JOB).stdout.contains("other-program"), is_warned_of);
    }
}

#[cfg(unix)]
#[test]
fn a_source_that_grows_after_it_was_taken_is_published_again() {
    let folder = Folder::with_pass();
    let start = main_program(&folder, "M98 P2\nM30\n");
    folder.write("in/a.nc", &start);
    let mut sender = File::options().append(true).open(folder.path("in/a.nc")).unwrap();
    once(&folder, &format!("{JOB} --poll"));
    sender.write_all(SUBPROGRAM.as_bytes()).unwrap();
    drop(sender);
    once(&folder, &format!("{JOB} --poll"));
    let whole = start.clone() + SUBPROGRAM;
    assert_eq!(folder.ok("restore send/a.nc").stdout, whole);
    assert_eq!(originals(&folder), [start, whole]);
}

#[test]
fn the_rest_of_a_file_is_not_taken_for_a_program() {
    let pass = Folder::with_pass().read("pass.nc");
    for (first, rest) in [
        (format!("O0001\n{pass}M98 P2\nM30\n"), SUBPROGRAM.to_owned()),
        (format!("O0001\n{pass}M30\n"), SUBPROGRAM.to_owned()),
        (format!("%\nO0001\n{pass}"), format!("{pass}M30\n%\n")),
        (format!("(SHAFT)\n{pass}"), format!("{pass}M30\n")),
    ] {
        let folder = Folder::with_pass();
        folder.write("in/a.nc", &first);
        once(&folder, JOB);
        let sent = folder.tree("send");
        append(&folder, "in/a.nc", &rest);
        once(&folder, JOB);
        assert!(folder.tree("send") == sent && log(&folder)[1]["reason"].as_str().unwrap().contains("the rest of"));
        folder.write("in/a.nc", first.clone() + &rest);
        once(&folder, JOB);
        assert_eq!(folder.ok("restore send/a.nc").stdout, first + &rest);
    }
}

#[test]
fn a_whole_program_that_was_taken_for_a_rest_passes_when_it_is_sent_again() {
    let folder = Folder::with_pass();
    folder.write("in/a.nc", "%\nO0001\nG21\n");
    once(&folder, JOB);
    for is_published in [false, true] {
        folder.write("in/a.nc", folder.read("pass.nc") + "M30\n");
        once(&folder, JOB);
        assert_eq!(folder.path("send/a.nc").exists(), is_published);
    }
}

#[test]
fn nuls_in_the_place_of_text_are_damage() {
    let folder = Folder::with_pass();
    let (whole, zeros) = (program(&folder, 280), |count: usize| "\0".repeat(count));
    let damaged = [
        whole.replace("G0 X60.\n", &zeros(8)),
        whole.replace("100. F0.25\nG0 X", &format!("1{}X", zeros(512))),
        whole.replace("M30\n", &zeros(4096)),
        zeros(4096) + &whole[whole.find("G96").unwrap()..],
    ];
    for (number, text) in damaged.iter().enumerate() {
        assert_ne!(*text, whole);
        folder.write(&format!("in/{number}.nc"), text);
        folder.fails(&format!("optimize in/{number}.nc {JOB}"), 1, &["damaged"]);
    }
    once(&folder, JOB);
    assert!(folder.tree("send").is_empty() && log(&folder).len() == damaged.len());

    let of_a_tape = [
        whole.replace('\n', "\r\n\0\0"),
        format!("{0}%\n{0}O0001\n{1}M30\n{0}{SUBPROGRAM}{0}%{0}", zeros(600), folder.read("pass.nc")),
    ];
    for text in of_a_tape {
        folder.write("tape.nc", text);
        assert!(folder.ok(&format!("optimize tape.nc {JOB}")).stdout.contains("S186"));
    }
}

#[test]
fn what_is_no_post_is_left_alone() {
    let folder = Folder::with_pass();
    let others = "#recycle/a.nc $RECYCLE.BIN/S-1-5/$R1.nc one/@Recycle/a.nc #snapshot/monday/a.nc @eaDir/a.nc lost+found/#12 \
        a.nc.old a.nc.ORIG a.temp a.nc.failed a.nc.bak2 a.mcam a.f3d a.SLDPRT subs/O0002.nc one/subs/O0003.nc";
    others.split_whitespace().for_each(|name| folder.write(&format!("in/{name}"), program(&folder, 280)));
    folder.write("in/model.unknown-journal", "of the file beside it");
    folder.write("in/model.unknown", b"PK\x03\x04 a zip under another name");
    folder.write("in/routes.txt", "folders: {one: {subprograms: one/subs}}\n");
    folder.ok(&format!("ledger record pass.nc {JOB} --parts 1 --ledger in/wear"));
    folder.ok(&format!("ledger record pass.nc {JOB} --parts 1 --ledger in/unnamed"));
    let before = folder.tree("in");
    let posts = ["#3 lathe/a.nc", "O1000.1", "crank-journal", "one/old.nc"];
    posts.iter().for_each(|name| folder.write(&format!("in/{name}"), program(&folder, 280)));
    once(&folder, &format!("{JOB} --ledger in/wear --subprograms in/subs --routes in/routes.txt"));
    assert_eq!(Vec::from_iter(folder.tree("send").into_keys()), posts);
    assert!(folder.tree("rejected").is_empty() && before.keys().all(|name| folder.path("in").join(name).exists()));
    assert!(folder.path("in/wear").exists() && folder.path("in/unnamed").exists());
}

#[test]
fn a_name_in_another_letter_case_replaces_the_published_program() {
    let folder = Folder::with_pass();
    folder.write("in/Lathe/PART.NC", program(&folder, 280));
    once(&folder, JOB);
    fs::remove_dir(folder.path("in/Lathe")).unwrap();
    folder.write("in/lathe/part.nc", program(&folder, 290));
    once(&folder, JOB);
    let sent = folder.tree("send");
    assert!(sent.len() == 1 && sent["Lathe/PART.NC"].contains("S290 TO S186"), "{sent:?}");
    assert_eq!(originals(&folder).len(), 2);
}

#[test]
fn wildcards_are_expanded_where_the_shell_has_not() {
    let folder = Folder::with_pass();
    for name in ["nc/a[1].nc", "nc/a1.nc", "nc/b.nc", "nc/b.nc.bak", "nc/b.job.yaml", "old/c.nc"] {
        folder.write(name, program(&folder, 280));
    }
    for (pattern, found) in
        [("nc/*.*", &["a1.nc", "a[1].nc", "b.nc"][..]), ("nc/a[1].n?", &["a[1].nc"]), ("*/?.nc", &["b.nc", "c.nc"])]
    {
        folder.ok(&format!("optimize {pattern} {JOB} --out-dir .out"));
        assert_eq!(folder.names(".out"), found);
        fs::remove_dir_all(folder.path(".out")).unwrap();
    }
    folder.fails(&format!("budget nc/*.tap {JOB}"), 2, &["no program matches"]);
}
