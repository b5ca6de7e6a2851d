//! The job's `keep`.

use crate::support::binary::Folder;
use crate::support::{Case, PASS, lathe, mill};

/// `S280` is on lines 4 and 8.
fn two_passes(keep: &str) -> Case {
    lathe(&format!("{PASS}|G96 S280|G0 X42. Z2.|G1 Z-100. F0.25|G0 X60.")).bar(50.0).job("keep", keep)
}

fn lines_changed(case: &Case) -> Vec<u64> {
    case.rerun().list("changes").iter().map(|change| change["line"].as_u64().unwrap()).collect()
}

#[test]
fn only_the_word_on_its_line_stays_also_in_a_second_run() {
    assert_eq!(lines_changed(&two_passes("[]")), [4, 8]);
    let case = two_passes("[{line: 8, word: s280.}]");
    assert_eq!(lines_changed(&case), [4]);
    let first = case.run();
    assert!(first.why_kept("S280") == "keep" && !first.warns("keep-moved"));
    let second = case.on(&first.bytes).rerun();
    assert!(second.bytes == first.bytes && !second.warns("keep-moved"));
}

#[test]
fn when_lines_have_moved_more_words_stay_and_never_fewer() {
    for (keep, changed) in [("[{line: 9, word: S280}]", vec![]), ("[{line: 8, word: S300}]", vec![4])] {
        assert_eq!(lines_changed(&two_passes(keep)), changed);
        assert!(two_passes(keep).run().warns("keep-moved"));
    }
}

#[test]
fn a_word_that_is_kept_after_a_rewrite_gets_its_original_value_back() {
    let rewritten = two_passes("[]").run().bytes;
    let again = two_passes("[{line: 4, word: S280}]").on(&rewritten).rerun();
    assert!(again.program().contains("G96 S280 M3\n") && again.list("changes").len() == 1);
}

#[test]
fn a_kept_feed_holds_its_speed_and_gets_no_feed_in_air() {
    let case = mill("G0 X-60. Y20. Z5.|S4000 M3|G1 Z-2. F300.|X-20.|X120.|G0 Z5.")
        .block([0.0, 100.0], [0.0, 40.0], [-20.0, 0.0])
        .tool("kind: end-mill, diameter: 12, flutes: 4")
        .set("feed.max_mm_min=9000")
        .adapting()
        .faster();
    assert!(case.run().list("changes").len() >= 3);
    let kept = case.job("keep", "[{line: 6, word: F300}]");
    assert_eq!(kept.run().bytes, kept.program);
}

#[test]
fn another_word_cannot_be_kept() {
    let folder = Folder::with_pass();
    for (entry, says) in [("{line: 4, word: X46}", "not an F or S word"), ("{word: S280}", "no `line`")] {
        folder.write("pass.job.yaml", format!("grade: hss\nkeep: [{entry}]"));
        folder.fails("optimize pass.nc -m generic-lathe", 2, &["line 2", says]);
    }
}
