//! Doubt about a tool means no rise.

use crate::support::binary::Folder;
use crate::support::{Case, mill};

/// Two end mills, with 10% more speed asked for.
fn two_tools() -> Case {
    let cut = "G0 X0 Y0 Z5.|G1 Z-1. F100.|X50.|G0 Z50.";
    mill(&format!("S1000 M3|{cut}|T2 M6|S2000 M3|{}|M30", cut.replace("Z-1.", "Z-2.")))
        .job("tools", "{1: {kind: end-mill, diameter: 10}, 2: {kind: end-mill, diameter: 10}}")
        .faster()
}

#[test]
fn a_comment_that_may_mean_hss_counts_wherever_it_stands() {
    assert_eq!(two_tools().run().words(), "S1100 F110. S2200 F110.");
    for (old, new) in [
        ("T2 M6", "T2 M6 (HSS END MILL)"),
        ("T2 M6", "T2 M6|(10MM HSS-CO)"),
        ("T2 M6", "(COBALT ROUGHER)|T2 M6"),
        ("S2000 M3", "S2000 M3 (HIGH SPEED STEEL)"),
        ("Z-2. F100.", "Z-2. F100. (hss)"),
        ("G21", "(T2 FRESA ACERO RAPIDO)|G21"),
        ("T2 M6", "T2 M6 (SKH51)"),
        ("T2 M6", "T2 M6 (10MM CO ENDMILL)"),
        ("T2 M6", "T2 M6 (POWDERED METAL EM)"),
        ("T2 M6", "T2 M6 (ASP2030 ROUGHER)"),
        ("T2 M6", "T2 M6 (ハイス)"),
        ("M30", "M30|(T2 IS HSS)"),
    ] {
        assert_eq!(two_tools().with(old, new).run().words(), "S1100 F110. S2000 F100.", "{new}");
    }
}

#[test]
fn one_that_could_be_about_any_tool_counts_for_all() {
    assert_eq!(two_tools().with("G21", "(USE HSS TOOLS)|G21").run().words(), "S1000 F100. S2000 F100.");
    for other in ["HIGH SPEED MACHINING", "2D HIGH SPEED DYNAMIC MILL", "HIGH SPEED ROUGHING", "ACME CO"] {
        assert_eq!(two_tools().with("G21", &format!("({other})|G21")).run().words(), "S1100 F110. S2200 F110.");
    }
}

#[test]
fn a_word_that_only_means_cutter_names_no_kind() {
    let named = |mm: u32, words: &str| {
        let case = mill("S800 M3|G0 X-50. Z5.|G1 Z-1. F300.|X150.").faster();
        case.with("T1 M6", &format!("(T1 D={mm}. - {words})|T1 M6")).run().words()
    };
    for words in
        ["FRESA", "FRAESER", "FRAISE", "FREZA", "CUTTER", "MILL", "FACE MILL", "SHELL END MILL", "FLAT END MILL"]
    {
        assert_eq!(named(80, words), "S800 F300.", "{words}");
    }
    assert_eq!(named(32, "FRESA"), "S800 F300.");
    assert_eq!(named(32, "FLAT END MILL"), "S880 F330.");
}

/// T1 goes in from the side, 10 under the top. T2 then cuts a slot above it.
fn after_a_deep_pass(first: &str) -> Case {
    let pass = |z: &str| format!("S4000 M3|G0 X-20. Y30. Z9.|Z{z}|G1 X120. F600.|G0 Z9.");
    mill(&format!("{}|T2 M6|{}|G0 X-20. Y5.|Z-1.|G1 X120.|G0 Z9.|M30", pass("-10."), pass("-5.")))
        .job("tools", &format!("{{1: {{{first}, diameter: 20}}, 2: {{kind: end-mill, diameter: 10}}}}"))
        .block([0.0, 100.0], [0.0, 60.0], [-30.0, 0.0])
        .set("feed.air_mm_min=900")
        .kt(1.0)
        .adapting()
}

#[test]
fn a_cutter_that_may_undercut_proves_nothing_above_its_edge() {
    let end_mill = after_a_deep_pass("kind: end-mill");
    assert!(end_mill.run().words().contains("F900."));
    let by_comment = ["T-SLOT CUTTER", "WOODRUFF", "DOVETAIL 60 DEG", "LOLLIPOP", "SLITTING SAW"]
        .map(|name| end_mill.with("T1 M6", &format!("T1 M6 ({name})")));
    let unheard_of =
        end_mill.with("T1 M6", "T1 M6 (20MM SPECIAL CUTTER)").job("tools", "{2: {kind: end-mill, diameter: 10}}");
    assert!(!unheard_of.run().words().contains("F900."));
    for case in by_comment.into_iter().chain([after_a_deep_pass("kind: slot-mill")]) {
        let out = case.run();
        assert!(!out.words().contains("F900.") && out.figure_of(2, "volume_cm3") > 5.9, "{}", out.text);
    }
}

#[test]
fn init_proposes_the_undercut_kind() {
    let folder = Folder::new();
    folder.write("a.nc", after_a_deep_pass("kind: end-mill").with("T1 M6", "T1 M6 (20MM T-SLOT CUTTER)").program);
    let ran = folder.run("init a.nc -m generic-mill");
    assert!(ran.stdout.contains("kind: slot-mill"), "{ran:?}");
}

/// A pass that is 8 mm clear of the block for a 10 mm cutter, and cuts it for one of 30.
fn beside_the_block(comments: &str) -> Case {
    let case = crate::air::on_block("G0 X-30. Y30.|Z-2.|G1 X130. F600.|G0 Y-13.|G1 X-30.").without("tools");
    case.with("T1 M6", comments)
}

#[test]
fn a_note_near_a_tool_change_gives_no_size_to_prove_air_with() {
    let has_air_feed = |comments: &str| beside_the_block(comments).run().words().contains("F3000.");
    assert!(has_air_feed("(10MM END MILL)|T1 M6") && has_air_feed("(ROUGH POCKET 10MM END MILL)|T1 M6"));
    for note in ["TOUCH OFF WITH", "SOFT JAWS CUT WITH", "PRELOAD", "FINISH WITH"] {
        let noted = format!("({note} 10MM END MILL)|T1 M6");
        assert!(!has_air_feed(&noted) && beside_the_block(&noted).run().warns("size-in-doubt"), "{note}");
        assert!(has_air_feed(&format!("{noted} (10MM END MILL)")), "{note}");
    }
    assert!(beside_the_block("(10MM END MILL)|T1 M6 (FACE MILL)").run().tool(1)["diameter_mm"].is_null());
}

#[test]
fn a_size_with_no_units_beside_an_inch_program_proves_no_air() {
    let program = "G20 G17 G90 G94 G54|T1 M6|S1200 M3|G0 X-.5 Y1. Z1.|Z-.05|G1 X4.5 F20.|G0 Y-1.|G1 X2.|G0 Z1.|M30|";
    let case = Case::of("generic-mill", program.replace('|', "\n").into_bytes())
        .block([0.0, 100.0], [0.0, 60.0], [-30.0, 0.0])
        .set("feed.max_mm_min=16000")
        .for_time();
    let outcome = |case: Case| (case.run().warns("size-in-doubt"), case.run().list("changes").is_empty());
    let sized = |mm: &str| case.clone().tool(&format!("kind: end-mill, diameter: {mm}"));
    assert_eq!(outcome(sized("3")), (true, true));
    assert_eq!(outcome(sized("3").job("units", "mm")), (false, false));
    assert_eq!(outcome(sized("3").with("T1 M6", "T1 M6 (3MM END MILL)")), (false, false));
    // No end mill is 12 inches across.
    assert_eq!(outcome(sized("12")), (false, false));
}

#[test]
fn a_line_of_a_list_is_not_the_first_tool_s_alone() {
    for line in ["N2 10MM HSS END MILL", "STATION 2 HSS END MILL", "2 - HSS END MILL"] {
        let out = two_tools().with("T1 M6", &format!("({line})|T1 M6")).run();
        assert_eq!(out.words(), "S1000 F100. S2000 F100.", "{line}");
    }
}

#[test]
fn a_tool_change_that_was_copied_from_another_tool_gives_no_size() {
    let diameter = |comments: &str| {
        let case = two_tools().without("tools").with("T2 M6", &format!("T2 M6 {comments}"));
        case.budget().tool(2)["diameter_mm"].as_f64()
    };
    for own in ["(TOOL CHANGE TO TOOL 2)(10MM END MILL)", "(10MM END MILL)(T1 NEXT)", "(TOOL 9)(10MM END MILL)"] {
        assert_eq!(diameter(own), Some(10.0), "{own}");
    }
    for copied in ["(TOOL CHANGE TO TOOL 1)(10MM END MILL)", "(TOOL 1)(10MM END MILL)", "(CHANGE TO T1 10MM END MILL)"]
    {
        assert_eq!(diameter(copied), None, "{copied}");
    }
}
