//! The floor alone, with no job, no stock and none of the planner's rules.

use std::collections::BTreeSet;

use super::{MoveChecker, Terms, compare_text};
use crate::config::{Machine, ToolId};
use crate::control;
use crate::syntax::Document;

const MILL: &str = "G21 G90|T1 M6|S2000 M3|G0 X0 Y0 Z5.|G1 Z-1. F100.|X50. F400.|Z5. F5000.|X0|M30";
const LATHE: &str = "G21 G99|T0101|G50 S2400|G96 S120 M3|G0 X64. Z-50.|G1 X40. F0.1|G0 X64.|M30";

/// What the floor says of `posted` with each of `edits` made. `|` separates lines.
fn faults(posted: &str, edits: &[(&str, &str)], order: impl Fn(&mut Terms<'_>)) -> String {
    let profile = if posted.contains("M6") { "generic-mill" } else { "generic-lathe" };
    let machine = Machine::load(profile, &["spindle={min_rpm: 500, max_rpm: 2500}", "feed.max_mm_min=5000"]).unwrap();
    let edited = edits.iter().fold(posted.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    });
    let [old, new] = [posted, &edited].map(|text| Document::parse("", text.replace('|', "\n").into_bytes()).unwrap());
    let [was, now] =
        [&old, &new].map(|document| control::read(document.clone(), Vec::new(), &[], &machine, false, None).unwrap());
    let (locked, may_feed_more) = (BTreeSet::new(), BTreeSet::new());
    let mut terms = Terms {
        machine: &machine,
        adapts_feed: false,
        most_feed_ratio: 1.0,
        locked,
        may_feed_more,
        may_be_older: false,
    };
    order(&mut terms);
    let found = compare_text(&old, &new, &was.compensated_blocks, &terms).unwrap();
    let mut checker = MoveChecker::new(&was, &found, &terms);

    let (mut replays, moves) = ([was.replay(0), now.replay(0)], 0..was.runs[0].length());
    let [old_moves, new_moves] = replays.each_mut().map(|replay| replay.get(moves.clone()));
    for (old, new) in old_moves.iter().zip(new_moves) {
        checker.check(old, new);
    }
    let of_moves = checker.faults(&now);
    found.faults.iter().chain(&of_moves).map(|fault| fault.message.clone()).collect()
}

#[track_caller]
fn refuses(posted: &str, edits: &[(&str, &str)], why: &str) {
    let said = faults(posted, edits, |_| {});
    assert!(said.contains(why), "{said}");
}

#[track_caller]
fn accepts(posted: &str, edits: &[(&str, &str)]) {
    assert_eq!(faults(posted, edits, |_| {}), "");
}

#[test]
fn a_lower_speed_takes_every_feed_down_but_a_posted_rapid() {
    let slower = [("S2000", "S1500"), ("F100.", "F75."), ("F400.", "F300.")];
    accepts(MILL, &slower);
    refuses(MILL, &slower[..2], "rises by more than 1%");
    // The same fast feed at the depth of the cut may well be a cut.
    refuses(&MILL.replace("Z5. F5000.", "Y9. F5000."), &slower, "rises by more than 1%");
    // The control caps this feed, so writing less changes nothing.
    refuses(&MILL.replace("F400.", "F9000."), &[slower[0], slower[1], ("F9000.", "F6750.")], "rises by more than 1%");
}

#[test]
fn a_feed_rises_only_on_request_and_within_the_bounds() {
    let tool = ToolId::from_digits(1, 0);
    refuses(MILL, &[("F400.", "F420.")], "no rise in feed was asked for");
    assert_eq!(faults(MILL, &[("F400.", "F600.")], |terms| terms.adapts_feed = true), "");
    assert_eq!(faults(MILL, &[("F400.", "F600.")], |terms| _ = terms.may_feed_more.insert(tool)), "");
    assert!(faults(MILL, &[("F400.", "F610.")], |terms| _ = terms.may_feed_more.insert(tool)).contains("change.feed"));
    // It cannot see what is air, so it holds any block to the air feed.
    assert_eq!(faults(MILL, &[("F400.", "F2000.")], |terms| terms.adapts_feed = true), "");
    assert!(faults(MILL, &[("F400.", "F2010.")], |terms| terms.adapts_feed = true).contains("air feed"));
    assert_eq!(faults(MILL, &[("F400.", "F480.")], |terms| terms.most_feed_ratio = 1.2), "");
    assert!(faults(MILL, &[("F400.", "F490.")], |terms| terms.most_feed_ratio = 1.2).contains("feed_rise"));
    assert!(faults(MILL, &[("F400.", "F380.")], |terms| _ = terms.locked.insert(tool)).contains("locked"));
    refuses(MILL, &[("F400.", "F270.")], "change.feed");
}

#[test]
fn the_machine_sets_rpm_and_feed() {
    accepts(MILL, &[("S2000", "S2500"), ("F100.", "F125."), ("F400.", "F500.")]);
    refuses(MILL, &[("S2000", "S2600"), ("F100.", "F130."), ("F400.", "F520.")], "spindle.max_rpm");
    refuses(MILL, &[("F5000.", "F5100.")], "feed.max_mm_min");
    refuses(LATHE, &[("S120", "S90")], "spindle.min_rpm");
    refuses(LATHE, &[("S120", "S190")], "change.speed");
}

#[test]
fn a_groove_may_speed_up_and_a_part_off_may_not() {
    accepts(LATHE, &[("S120", "S130")]);
    refuses(&LATHE.replace("X40.", "X-0.5"), &[("S120", "S130")], "may come off");
    refuses(&LATHE.replace("G1 X40.", "G75 R1.|G75 X3. P2000"), &[("S120", "S130")], "may come off");
    accepts(&LATHE.replace("X40.", "X-0.5").replace("Z-50.", "Z0."), &[("S120", "S130")]);
}

#[test]
fn words_that_never_change() {
    refuses(LATHE, &[("S2400", "S2300")], "clamp");
    refuses(&LATHE.replace("G50", "G97 S700 M3|G0 X90. Z9.|G50"), &[("S700", "S600")], "no cut uses it");
    refuses(&MILL.replace("S2000", "S18"), &[("S18", "S16")], "code of a gear");
    refuses(&MILL.replace("F100.", "F10"), &[("F10", "F9")], "stored in the control");
    refuses(&MILL.replace("X50.", "X50. E9."), &[("F400.", "F380.")], "unknown word E");
}

#[test]
fn a_lone_comment_keeps_clear_of_compensation_and_of_the_name() {
    let contour = MILL.replace("X50. F400.", "G42 D1 X50. F400.|Y9.|G40 X60.");
    refuses(&contour, &[("|Y9.", "|(NOTE)|Y9.")], "under cutter compensation");
    accepts(&contour, &[("Y9.", "Y9.(NOTE)"), ("|G42", "|(NOTE)|G42"), ("X60.|", "X60.|(NOTE)|")]);
    refuses(&format!("O1|(BRACKET)|{MILL}"), &[("O1|", "O1|(NOTE)|")], "names the program");
    accepts(&format!("O1|(BRACKET)|{MILL}"), &[("T)|", "T)|(NOTE)|")]);
}
