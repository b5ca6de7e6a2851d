//! Programs that are refused, and where the error points.

use edgelife::ErrorKind;

use crate::support::{Case, PASS, lathe, mill, rendered};

#[track_caller]
fn refused(case: &Case, says: &[&str]) {
    let error = case.refusal();
    let text = rendered(&error);
    assert_eq!(error.kind(), ErrorKind::Program);
    says.iter().chain(&["help:"]).for_each(|part| assert!(text.contains(part), "no `{part}` in:\n{text}"));
}

#[test]
fn slips_that_would_stop_the_control() {
    for (block, column, says) in [
        ("G1 X. F-", 4, "no number"),
        ("G1 X5. F.1.5", 8, "two decimal points"),
        ("GO1 X5.", 1, "letter O"),
        ("GOO X5.", 1, "letter O"),
        ("G0 (SETUP 2", 4, "not closed"),
        ("G1 X2.5E-3", 4, "exponent"),
        ("G1 X2,5", 4, "decimal comma"),
        ("G1 X5. F-0.2", 8, "negative"),
        ("G0 X9. Z1.|G71 U1. R1.|G71 P1 Q2", 5, "no block N1"),
    ] {
        let line = 2 + block.matches('|').count();
        refused(&lathe(block), &[&format!("case.nc:{line}:{column}]"), says]);
    }
}

#[test]
fn all_of_a_files_errors_come_in_one_run() {
    refused(&lathe("GO1 X5.|G1 X1. F.1.5|G0 X1. Z1.|G70 P7 Q8"), &["line 2:", "line 3:", "line 5:"]);
}

#[test]
fn a_missing_setting_is_named_at_the_word_that_needs_it() {
    let case = lathe(PASS).bar(50.0);
    refused(&case.with("G21 ", ""), &["`units`", "--set units=mm"]);
    refused(&case.with("X46.", "X46"), &["X46 ", "`no_point`"]);
    assert_eq!(
        case.with("G21 ", "").with("X46.", "X46").set("units=mm").set("no_point=whole").run().words(),
        "S4000 S186 F0.25"
    );
}

#[test]
fn a_program_that_contradicts_its_profile() {
    refused(&lathe("G92 S2000|G96 S200 M3"), &["fanuc-lathe-b"]);
    refused(&lathe("G50 S2000|G96 S200 M3").set("dialect=fanuc-lathe-b"), &["fanuc-lathe-a"]);
    refused(&lathe("T1 M6|G90 G43 H1 Z5.|G1 X5. Y5. F100."), &["milling program"]);
}

#[test]
fn other_controls_are_named() {
    for (text, make) in [
        ("G0 X1.\nM30\no100 sub\nG1 X2. F1.\no100 endsub\n", "LinuxCNC"),
        ("0 BEGIN PGM 7 MM\n1 L X+5 R0 FMAX\n", "Heidenhain"),
        ("%_N_SHAFT_MPF\nN10 G96 S200 LIMS=3000\n", "Siemens"),
        ("$SHAFT.MIN%\nG50 S2000\n", "Okuma"),
    ] {
        refused(&Case::of("generic-lathe", text.into()), &[make]);
    }
}

#[test]
fn a_program_that_never_ends_stops_at_a_stated_limit() {
    refused(&lathe("WHILE [1 EQ 1] DO1|END1"), &["limit of", "blocks"]);
    refused(&lathe("M98 P1|M30|O1|M98 P1|M99"), &["limit of 32 levels"]);
}

#[test]
fn a_missing_feed_or_speed_is_a_warning_and_no_figure() {
    for (old, new, code) in [("F0.25", "F0.", "no-feed"), (" F0.25", "", "no-feed"), ("S280", "S0", "no-speed")] {
        let out = lathe(PASS).with(old, new).bar(50.0).run();
        assert!(out.warns(code) && out.list("changes").is_empty(), "{}", out.text);
        assert!(out.tool(1)["feed_min"]["before"].is_null() && out.tool(1)["life_used"]["before"].is_null());
    }
}

#[test]
fn a_feed_that_is_far_too_slow_is_a_warning() {
    let warns = |case: Case| case.budget().warns("implausible-feed");
    let slot = mill("S4000 M3|G1 Z-1. F300.|X100. F1.");
    assert!(slot.budget().says("This time may be wrong, because a feed is not possible for a cut (line 6)"));
    assert!(warns(lathe(PASS).with("F0.25", "G98 F0.25")));
    // The same number in inches, a very small tool, and a very large part.
    assert!(!warns(slot.with("G21", "G20")));
    assert!(!warns(slot.with("S4000", "S40000").with("F1.", "F20.")));
    assert!(!warns(lathe("T0101|G97 S120 M3|G0 X900. Z2.|G98 G1 Z-10. F4.")));
}

#[test]
fn a_feed_that_is_far_too_high_for_a_cut_is_a_warning() {
    let warns = |case: Case| case.budget().warns("implausible-feed");
    let pass = lathe(PASS).bar(50.0);
    assert!(warns(pass.with("F0.25", "F7.")) && warns(pass.with("F0.25", "F200.").without("stock")));
    assert!(warns(mill("S4000 M3|G95 G1 Z-1. F600.|X100.")));
    // A rapid that is written as a feed, one that may be so, a coarse thread, and a face mill with many teeth.
    assert!(!warns(pass.with("G0 X46. Z2.", "G0 X60. Z50.|G1 X46. Z2. F10.")));
    assert!(!warns(pass.with("F0.25", "F7.").without("stock")));
    assert!(!warns(pass.with("G1 Z-100. F0.25", "G32 Z-100. F12.")));
    assert!(!warns(mill("S400 M3|G95 G1 Z-1. F12.|X100.")));
}

#[test]
fn a_mill_that_feeds_down_with_no_spindle_is_a_warning() {
    let warns = |program: &str| mill(program).budget().warns("spindle-stopped");
    let first = "S4000 M3|G1 Z-1. F300.|G0 Z5.";
    assert!(warns(&format!("{first}|T2 M6|S3000|G0 X0. Y0. Z5.|G1 Z-1. F300.")));
    assert!(warns(&format!("{first}|M5|T2 M6|G0 X0. Y0. Z5.|G1 Z-1. F300.")));
    assert!(!warns(&format!("{first}|T2 M6|S3000 M3|G0 X0. Y0. Z5.|G1 Z-1. F300.")));
    assert!(!warns("S4000 M3|G1 Z-1. F300.|M5|G1 Z5."));
    let holes = "G0 X0. Y0. Z5.|G81 Z-9. R2. F120.|G80";
    assert!(warns(&format!("{first}|T2 M6|{holes}")));
    assert!(!warns(&format!("{first}|T2 M6|S900 M3|{holes}")));
    // A tapping cycle starts the spindle itself.
    assert!(!warns(&format!("{first}|T2 M6|S120|{}", holes.replace("G81", "G84"))));
}

#[test]
fn a_repeated_warning_is_given_once() {
    let out = lathe("T0101|G97 S500 M3|G0 X9. Z0.|G1 W-1.|W-1.|W-1.").budget();
    let [warning] = out.list("warnings") else { panic!("{}", out.text) };
    assert_eq!((&warning["line"], &warning["count"]), (&5.into(), &3.into()));
}

#[test]
fn a_file_that_is_cut_short_is_a_warning() {
    let case = lathe(PASS).with("G21", "%|G21");
    assert!(case.run().warns("no-end") && !case.with("X60.", "X60.|M30|%").run().warns("no-end"));
}

#[test]
fn linuxcnc_words_are_named_and_its_messages_are_not_silenced() {
    refused(&lathe("o<turn> call [2]"), &["LinuxCNC"]);
    assert!(lathe(PASS).bar(50.0).with("M3", "M3 (MSG, CHECK)").run().program().contains("S186 M3 (MSG, CHECK)\n"));
}

/// The error names one cause, and no more.
#[track_caller]
fn refused_once(case: &Case, says: &[&str]) {
    refused(case, says);
    let text = rendered(&case.refusal());
    assert_eq!(text.matches("help:").count(), 1, "{text}");
}

fn whole_file(text: &str) -> Case {
    Case::of("generic-lathe", text.replace('|', "\n").into_bytes()).bar(50.0)
}

#[test]
fn a_header_above_the_program_is_the_one_cause_and_its_remedy_works() {
    let header = "--------|Listing of job 7|Printed: 3/4/2021 09:15|Folder   : C:\\JOBS\\7|--------|";
    for start in ["O0007|G21 G99", "N10 G21 G99"] {
        let case = whole_file(&format!("{header}{start}|{PASS}|M30|"));
        refused_once(&case, &["line 1: a listing header", "starts on line 6", "only %"]);
        assert_eq!(case.with(start, &format!("%|{start}")).run().words(), "S4000 S186 F0.25");
    }
    refused_once(
        &whole_file(&format!("%|{header}O0007|G21|M30|%|")),
        &["line 2: a listing header", "move the opening %"],
    );
    // It is not taken for a fault in the first program of a backup.
    refused_once(&whole_file(&format!("Backup of lathe 2|O1|G21|M30|O2|G21 G99|{PASS}|M30|")), &["listing header"]);
    refused_once(&lathe("FACE THE END|G0 X9."), &["line 2: this letter has no number"]);
}

#[test]
fn placeholders_and_lines_that_are_no_code_are_named_once() {
    for (lines, cause) in [
        ("O PUT THE JOB NUMBER HERE", "placeholder"),
        ("OXXXX (SHAFT)", "placeholder"),
        ("T????|G97 S???? M3|G1 X9. F{feed}", "The file has 3 such lines"),
        ("G97 S${rpm} M3", "placeholder"),
        ("$Stock 50 80|G0 X9.|$Zoom 2", "for a simulator"),
        ("...|G0 X9.|...", "left out"),
        ("00012 (SHAFT)", "starts with a zero, not with the letter O"),
        ("G0 X\u{ff15}.", "full-width"),
        ("G0 X5.:", "colon"),
        ("G1 X5. FF0.2", "written twice"),
        ("O12SHAFT", "named in letters"),
    ] {
        refused_once(&lathe(lines), &[cause]);
    }
    refused_once(&whole_file(&"Tighten the jaws first.|".repeat(30)), &["most of this file is not G-code"]);
}

#[test]
fn another_controls_backup_is_refused_whole_though_one_program_reads() {
    let sound = format!("O1|G21 G99|{PASS}|M30|{}", "(SPARE)|".repeat(500));
    for (others, make) in [
        ("O2PIN(A)|M30|O3-11(B)|M30", "Mitsubishi"),
        ("O2|G96 S200 LIMS=2000|M30", "Siemens"),
        ("O2|G0 X=#1|G1 Z=-[#2+1]|M30", "writes X="),
        ("O2|G7 B5=30. L1=1|M30", "MillPlus"),
    ] {
        refused_once(&whole_file(&format!("%|{sound}{others}|%|")), &["another control", make]);
    }
}
