//! Annotations, second runs, hand edits and the way back.

use edgelife::{Annotate, restore};

use crate::support::{Case, PASS, lathe};

fn pass() -> Case {
    lathe(PASS).with("G21", "%|O12|G21").bar(50.0)
}

/// A program as format 1 writes it. Every later release must read it so.
const FORMAT_1: &str = "%\nO12\n(EDGELIFE 1 FULL, 2 CHANGED)\n(EL= OBJECTIVE LIFE)\n(EL= WORDS 3)\n(EL= WORD 3 F0.25 TO F0.286)\n\
                        G21 G99\nT0101\nG50 S4000\nG96 S179 M3(EL= S280 TO S179)\nG0 X46. Z2.\nG1 Z-100. F0.286\nG0 X60.\n";

#[test]
fn format_one_is_read() {
    assert_eq!(restore("old.nc", FORMAT_1.as_bytes()).unwrap().program, pass().program);
    let error = restore("new.nc", FORMAT_1.replace("EDGELIFE 1", "EDGELIFE 4").as_bytes()).unwrap_err();
    assert!(error.to_string().contains("newer edgelife"));
}

#[test]
fn the_header_follows_the_o_line_and_each_change_has_its_note() {
    let program = pass().run().program();
    assert!(program.starts_with("%\nO12\n(EDGELIFE 1 FULL, 1 CHANGED)\n"), "{program}");
    assert!(program.contains("87.5 TO 317 PARTS PER EDGE)\n") && program.contains("\nG96 S186 M3(EL= S280 TO S186)\n"));
}

#[test]
fn a_second_run_starts_from_the_original_values() {
    let again = pass().on(&pass().run().bytes);
    assert_eq!(again.clone().kt(2.0).rerun().bytes, pass().kt(2.0).run().bytes);
    assert_eq!(again.clone().kt(1.0).rerun().bytes, pass().program);
    // Lines are those of the file that was given.
    let line = again.rerun().json["changes"][0]["line"].as_u64().unwrap() as usize;
    assert!(String::from_utf8_lossy(&again.program).lines().nth(line - 1).unwrap().starts_with("G96"));
}

#[test]
fn header_and_mark_are_passed_through_and_cannot_be_restored() {
    for (style, lines) in [(Annotate::Header, 4), (Annotate::Mark, 1)] {
        let first = pass().annotate(style).run();
        assert_eq!((first.program().matches('(').count(), first.words().as_str()), (lines, "S4000 S186 F0.25"));
        let second = pass().on(&first.bytes).kt(2.0).rerun();
        assert!(second.bytes == first.bytes && second.warns("already-rewritten"));
        assert!(restore("x", &first.bytes).unwrap_err().to_string().contains("records no old values"));
    }
}

#[test]
fn a_hand_edit_locks_its_whole_group_as_it_stands() {
    let case =
        lathe("T0101|G98 G97 S1000 M3|G0 X46. Z2.|G1 Z-9. F200.|Z-20. F100.|S2000|Z-30. F300.").bar(50.0).faster();
    let edited = case.on(&case.run().bytes).with("F220.(", "F215.(");
    let out = edited.clone().kt(0.8).rerun();
    assert_eq!(out.words(), "S1100 F215. F110. S1887 F283.1");
    assert_eq!(out.why_kept("S1100"), "hand-edited");
    assert_eq!(edited.on(&out.bytes).kt(0.8).rerun().bytes, out.bytes);
    let back = restore("x", &out.bytes).unwrap();
    assert!(back.program == case.program && back.warnings[0].message.contains("F215."));
}

#[test]
fn a_thread_or_a_feed_written_in_since_keeps_the_speed_that_it_was_written_for() {
    let case = lathe("T0101|G98 G97 S1000 M3|G0 X46. Z2.|G1 Z-9. F200.|G0 X60.").bar(50.0).faster();
    for added in ["G32 Z-20. F1.", "Z-20. F150."] {
        let edited = case.on(&case.run().bytes).with("G0 X60.", added);
        assert!(edited.kt(0.8).rerun().words().starts_with("S1100 F220."), "{added}");
    }
}

#[test]
fn a_lost_note_or_marker_never_compounds() {
    let rewritten = pass().on(&pass().kt(2.0).run().bytes).kt(2.0);
    for damaged in [rewritten.with("(EL= S280 TO S321)", ""), rewritten.with("(EDGELIFE 1 FULL, 1 CHANGED)|", "")] {
        let out = damaged.rerun();
        assert!(out.bytes == damaged.program && out.warns("already-rewritten"));
        assert!(restore("x", &damaged.program).is_err());
    }
}

#[test]
fn notes_survive_a_control_that_drops_spaces() {
    let squeezed = pass().run().program().replace(' ', "");
    assert_eq!(
        restore("x", squeezed.as_bytes()).unwrap().program,
        String::from_utf8(pass().program).unwrap().replace(' ', "").as_bytes()
    );
}

#[test]
fn comments_keep_to_the_line_length_and_stand_before_the_semicolon() {
    let out = pass().with("S280 M3", "S280 M3 (ROUGH THE OUTSIDE)").set("max_line_length=40").run();
    assert!(out.program().lines().all(|line| line.len() <= 40) && out.program().contains("(EL= WORD 2 S280 TO S186)"));
    let ended =
        pass().on(String::from_utf8(pass().program).unwrap().replace('\n', ";\n").replace("%;", "%").as_bytes());
    assert!(ended.run().program().lines().skip(1).all(|line| line.ends_with(';')));
}

#[test]
fn tv_check_keeps_each_blocks_parity() {
    let out = pass().tool("ra: 3.2, nose_radius: 0.8").set("tv_check=true").run();
    let (old, new) = (String::from_utf8(pass().program).unwrap(), out.program());
    let parities =
        |text: &str| text.lines().filter(|line| !line.starts_with('(')).map(|line| line.len() % 2).collect::<Vec<_>>();
    assert_eq!((parities(&old), out.words().as_str()), (parities(&new), "S4000 S179 F00.286"));
}

#[test]
fn a_tools_name_stays_text() {
    for name in ["EM (6MM) 50%", "<b>", "=1+1", "x) M30 (", "S1 TO S2", "Резец;"] {
        let out = pass().tool(&format!("name: '{name}'")).set("max_line_length=40").run();
        let is_plain = |line: &str| {
            line[1..line.len() - 1].bytes().all(|byte| b"ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .,=-".contains(&byte))
        };
        assert!(out.program().lines().filter(|line| line.starts_with('(')).all(is_plain), "{}", out.program());
        assert_eq!(out.tool(1)["name"], name);
    }
}

#[test]
fn an_f_that_stays_while_its_s_moves_is_not_taken_for_a_hand_edit() {
    // A quarter more speed, and a fifth less feed to come inside the `max_feed`.
    let case = lathe("T0101|G97 S1000 M3|G0 X46. Z2.|G98 G1 Z-50. F250.")
        .bar(50.0)
        .tool("kind: turn, max_feed: 0.2")
        .kt(1.25f64.powi(5));
    let out = case.run();
    assert_eq!(out.words(), "S1250 F250.");
    assert!(!case.on(&out.bytes).rerun().warns("hand-edited"));
}
