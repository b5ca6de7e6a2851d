//! The ways in which a file opens and closes.

use crate::support::binary::Folder;
use crate::support::{Case, PASS, lathe};

const ENDINGS: [&str; 8] = [
    "N90 M30|N100 %",
    "M30 %",
    "M30%",
    "N90 M30 (END) %",
    "M30 % (END)",
    "M30|% (END)",
    "M30;%",
    "M30|N100 %|(SENT BY DNC)",
];

fn ending(last_lines: &str) -> Case {
    lathe(&format!("{PASS}|{last_lines}")).bar(50.0)
}

#[test]
fn a_percent_after_words_closes_the_file() {
    for last_lines in ENDINGS {
        for first_lines in ["G21", "%|O1|G21", "N5 %|G21"] {
            let out = ending(last_lines).with("G21", first_lines).run();
            assert_eq!(out.words().get(..16), Some("S4000 S186 F0.25"), "{last_lines}");
            assert!(out.program().ends_with(&format!("{}\n", last_lines.replace('|', "\n"))), "{last_lines}");
            assert!(!out.warns("no-end"), "{last_lines}");
        }
    }
}

#[test]
fn a_percent_with_blocks_after_it_is_a_slip() {
    for slip in ["G1 X40. F50%|X30.|M30", "N50 %|G0 X90.|M30", "M5 % M30"] {
        let error = ending(slip).refusal().to_string();
        assert!(error.starts_with("line 8: a % ends the file, but there is more text"), "{error}");
    }
}

#[test]
fn the_watcher_and_in_place_agree_on_what_is_whole() {
    let cut_short = ["G0 X70. ; AT 50%", "G0 X70.", "G0 X70. (50%)"];
    let files: Vec<(&str, bool)> =
        ENDINGS[..7].iter().map(|lines| (*lines, true)).chain(cut_short.map(|lines| (lines, false))).collect();
    let (folder, flags) = (Folder::with_pass(), "-m generic-lathe --job pass.job.yaml");
    for (number, (last_lines, _)) in files.iter().enumerate() {
        let program = ending(last_lines).with("G21", "%|G21").program;
        folder.write(&format!("in/{number}.nc"), &program);
        folder.write(&format!("{number}.nc"), &program);
    }
    folder.ok(&format!("watch in --out-dir send --rejected rejected --once --settle 0.05 --patience 0.1 {flags}"));
    for (number, (last_lines, is_whole)) in files.into_iter().enumerate() {
        let is_replaced = folder.run(&format!("optimize {number}.nc --in-place {flags}")).code == 0;
        let is_published = folder.path(&format!("send/{number}.nc")).exists();
        assert_eq!((is_replaced, is_published), (is_whole, is_whole), "{last_lines}");
    }
}

#[test]
fn a_numbered_percent_closes_a_file_that_is_read_in_halves() {
    let remarks = format!("({})|", "PADDING ".repeat(8)).repeat(17_000);
    for last_lines in [format!("{remarks}M30|N100 %"), format!("M30|N100 %|{remarks}")] {
        let case = ending(&last_lines).with("G21", "%|G21");
        let out = case.rerun();
        assert!(case.program.len() > 1 << 20 && out.program().contains("G96 S186") && !out.warns("no-end"));
    }
}
