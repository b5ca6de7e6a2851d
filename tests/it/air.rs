//! The air feed: where it is taken, how fast it is, and the room that it leaves before metal.

use crate::support::control::Dialect;
use crate::support::{Case, lathe, mill};

/// A 10 mm cutter on a block of 100 by 60, with its top at Z0.
pub fn on_block(program: &str) -> Case {
    let case = mill(&format!("S4800 M3|{program}|G0 Z25.|M30")).with("G0 X0 Y0 Z0", "G0 X-20. Y-20. Z25.");
    let case = case.tool("kind: end-mill, diameter: 10, flutes: 4").block([0.0, 100.0], [0.0, 60.0], [-30.0, 0.0]);
    case.set("feed.max_mm_min=16000").for_time()
}

pub const SLOT: &str = "G0 X-10. Y30.|Z-5.|G1 X110. F600.";

/// A subprogram that feeds past the end of the block.
const CALLED: &str = "M30|O9|G0 X110. Y10.|G1 Y50.|G0 Z-4.|M99";

fn feeds(case: &Case) -> Vec<f64> {
    case.run().feeds(Dialect::Mill)
}

fn clear_pass() -> Case {
    on_block(&format!("{SLOT}|G0 Y-20.|G1 X-10."))
}

#[test]
fn it_is_five_times_the_feed_unless_the_profile_says_otherwise() {
    assert_eq!(feeds(&clear_pass()), [600.0, 3000.0]);
    assert_eq!(feeds(&clear_pass().set("feed.max_mm_min=2000")), [600.0, 2000.0]);
    assert_eq!(feeds(&clear_pass().set("feed.air_mm_min=8000")), [600.0, 8000.0]);
    assert_eq!(feeds(&clear_pass().set("feed.air_mm_min=1000")), [600.0, 1000.0]);
    assert_eq!(feeds(&clear_pass().set("feed.air_mm_min=20000")), [600.0, 16000.0]);
    assert!(clear_pass().run().program().contains("G0 Z25. F600."));
}

#[test]
fn with_no_feed_in_the_profile_it_is_the_fastest_posted_one() {
    let case = |program: &str| {
        mill(program).tool("kind: end-mill, diameter: 10").block([0.0, 100.0], [0.0, 60.0], [-30.0, -1.0])
    };
    let program = "S4800 M3|G0 Z25.|X-10. Y30.|Z-5.|G1 X110. F600.|G0 Y-20.|G1 X-10.|G0 Z25.|G1 X0 F1700.|G0 Z30.";
    assert_eq!(feeds(&case(program).for_time()), [600.0, 1700.0, 1700.0]);
    let out = case(&program.replace("F1700.", "")).for_time().run();
    assert!(out.list("changes").is_empty() && out.list("hints")[0].as_str().unwrap().contains("feed.air_mm_min"));
}

#[test]
fn links_over_a_cut_floor_take_it_and_passes_on_the_floor_do_not() {
    let link = |z: &str| feeds(&on_block(&format!("{SLOT}|Y37.|X-10.|Y23.|X110.|Y30.|Z{z}|X-10.")));
    assert_eq!(link("-4.9").last(), Some(&3000.0));
    assert_eq!(link("-5.").last(), Some(&600.0));
    // In the slot alone, the cutter would rub both walls.
    assert_eq!(feeds(&on_block(&format!("{SLOT}|Z-4.|X-10."))).last(), Some(&600.0));
}

#[test]
fn retracts_approaches_and_posted_rapids_take_it() {
    let program = "G0 X-10. Y30.|Z-5.|G1 X50. F600.|Z40.|X20. Y10. F2500.|Z10. F600.|Z-5. F100.|X110. F600.";
    // The approach ends 10 mm over the block.
    assert_eq!(feeds(&on_block(program)), [600.0, 3000.0, 12500.0, 3000.0, 100.0, 600.0]);
}

#[test]
fn it_ends_before_the_margin_with_room_to_slow_down() {
    let approach = |z: f64| on_block(&format!("G0 X50. Y30. Z60.|G1 Z{z:.1} F600.|Z-2. F100.|X110. F600."));
    // Over the margin of 2 mm, each 1000 mm/min takes a mm to come down from.
    for (z, most) in [(1.0, 600.0), (2.0, 600.0), (3.5, 1500.0), (4.5, 2500.0)] {
        let found = feeds(&approach(z))[0];
        assert!((0.6 * most..=most).contains(&found), "{found} to Z{z}");
    }
    assert_eq!(feeds(&approach(6.0))[0], 3000.0);
    let proud = approach(6.0).job("stock", "{x: [0, 100], y: [0, 60], z: [-30, 0], margin: 6}");
    assert_eq!(feeds(&proud)[0], 600.0);
    // From 50 mm/s at 100 mm/s², it takes 12.5 mm.
    assert!(feeds(&approach(12.0).set("feed.accel_mm_s2=100"))[0] < 3000.0);
    assert_eq!(feeds(&approach(18.0).set("feed.accel_mm_s2=100"))[0], 3000.0);
}

#[test]
fn a_pass_within_the_margin_of_a_raw_face_keeps_its_feed() {
    assert_eq!(feeds(&clear_pass().with("Y-20.|G1", "Y-6.5|G1")), [600.0, 600.0]);
    assert_eq!(feeds(&clear_pass().with("Y-20.|G1", "Y-8.|G1")), [600.0, 3000.0]);
}

#[test]
fn a_simulation_in_doubt_proves_no_air() {
    for (doubt, code) in [("M0|G0 Y-20.", "setups"), ("G0 X50. Y10.|X110. Y-20.", "stock-in-doubt")] {
        let out = clear_pass().with("G0 Y-20.|G1 X-10.", &format!("{doubt}|G1 X-10. F601.|Y10.|X110.")).run();
        assert_eq!(out.why_kept("F601"), code);
        assert_eq!(out.list("held_back")[0]["code"], code);
    }
}

#[test]
fn the_cone_under_a_drill_is_not_air() {
    let program = "T2 M6|S900 M3|G0 X50. Y30. Z5.|G1 Z-12. F100.|G0 Z5.|T1 M6|S4800 M3|G0 X50. Y30. Z5.|G1 Z-9. F200.|Z-14.|X110.";
    let tools = "{1: {kind: end-mill, diameter: 10}, 2: {kind: drill, diameter: 20}}";
    // At the cutter's rim a point of 118° leaves 3 mm.
    assert_eq!(feeds(&on_block(program).job("tools", tools))[1], 200.0);
    assert_eq!(feeds(&on_block(program).job("tools", tools).with("Z-9.", "Z-2."))[1], 1000.0);
}

#[test]
fn a_short_lead_in_does_not_prove_that_an_offset_holds_only_wear() {
    // On its line the cutter clears Y45 to Y55. Moved by its radius, it leaves the metal below Y50.
    let contour = "G0 X-12. Y50.|Z-5.|G1 G41 D1 X-10. F600.|X110.|G40 X120.|G0 Z25.";
    let later = "T2 M6|S6000 M3|G0 X-10. Y48. Z25.|Z-3.|G1 X110. F400.|G0 Z25.|X-10. Y10.|Z-1.|G1 X110.";
    let beside = |keys: &str| {
        let tools = format!("{{1: {{kind: end-mill, diameter: 10{keys}}}, 2: {{kind: end-mill, diameter: 4}}}}");
        feeds(&on_block(&format!("{contour}|{later}")).job("tools", &tools)).into_iter().rev().nth(1).unwrap()
    };
    assert_eq!([beside(""), beside(", compensation: wear")], [400.0, 2000.0]);
}

#[test]
fn harmless_lines_do_not_stop_it() {
    let pass = |blocks: &str| clear_pass().with("G0 Y-20.|G1 X-10.", blocks);
    for blocks in [
        "#100=1|N20 G0 Y-20.|N30 G1 X-10.|N40 #101=#100+1",
        "G0 Y-20.|G1 X-10. M8|M9|(CLEAR)",
        "#100=-10.|G0 Y-20.|N30 G1 X#100|G90",
        "#3901=#3901+1|#3001=0|G0 Y-20.|G1 X-10.",
        "G0 Y-20.|GOTO30|N30 G1 X-10.",
    ] {
        assert!(pass(blocks).run().program().contains("F3000."), "{blocks}");
    }
    let called = pass("M98 P9 L2").with("M30", CALLED);
    assert_eq!(feeds(&called), [600.0, 3000.0, 3000.0]);
}

#[test]
fn a_macro_line_that_may_move_the_part_is_named() {
    for (line, cause) in [("#3006=1", "a stop with a message"), ("#5221=5.", "a write to a system variable")] {
        let out = clear_pass().with("G0 Y-20.|G1", &format!("{line}|G0 X110. Y-20. Z-5.|G1")).run();
        assert!(out.says(cause) && !out.program().contains("F3000."), "{}", out.text);
    }
}

#[test]
fn it_warns_where_an_operator_could_change_the_path_by_a_variable() {
    let warns = |blocks: &str| clear_pass().with("G0 Y-20.|G1", blocks).run().warns("macro-values");
    assert!(warns("#100=-20.|G0 Y#100|G1") && warns("#1=0|IF[#1EQ1]GOTO9|G0 Y-20.|N9 G1"));
    assert!(!warns("#100=#100+1|G0 Y-20.|G1"));
}

#[test]
fn where_the_text_stops_it_the_report_says_how() {
    let pass = |blocks: &str| clear_pass().with("G0 Y-20.|G1 X-10.", blocks);
    let long = format!("G0 Y-20.|G1 X-10. ({})", "A".repeat(62));
    for (case, code) in [
        (pass("G0 Y-20.|/G1 X-10."), "block-skip"),
        (pass("G0 Y-20.|G1 X-10. T2"), "busy-block"),
        (pass("G0 Y-20.|G1 X-10.|M5"), "no-way-back"),
        (pass(&long), "max_line_length"),
        (pass("M98 P9|F500.|M98 P9").with("M30", CALLED), "shared-block"),
    ] {
        let out = case.run();
        assert_eq!(out.list("held_back")[0]["code"], code, "{}", out.text);
    }
}

fn turned(program: &str) -> Case {
    let case = lathe(&format!("T0101|G97 S1000 M3|{program}|G0 X80.|M30")).bar(50.0).tool("kind: turn");
    case.set("feed.max_mm_min=10000").for_time()
}

#[test]
fn a_lathe_takes_it_on_approaches_and_fed_returns() {
    let case = turned("G0 X46. Z40.|G1 Z8. F0.2|Z-60.|X53.|Z8.");
    assert_eq!(case.run().feeds(Dialect::LatheA), [1.0, 0.2, 0.2, 1.0]);
    // A return half a mm over the turned diameter is clear of it, and one on it is a spring pass.
    assert_eq!(case.with("X53.|", "X47.|").run().feeds(Dialect::LatheA)[3], 1.0);
    assert_eq!(case.with("X53.|", "").run().feeds(Dialect::LatheA)[2], 0.2);
    assert_eq!(case.with("Z8. F", "Z2. F").run().feeds(Dialect::LatheA)[0], 0.2);
    assert_eq!(case.set("feed.air_mm_min=600").run().feeds(Dialect::LatheA), [0.6, 0.2, 0.2, 0.6]);
}

#[test]
fn on_a_lathe_a_pass_within_the_margin_keeps_its_feed() {
    let pass = |x: &str| {
        turned(&format!("G0 X{x} Z8.|G1 Z-30. F0.2|G0 X60.|Z8.|X46.|G1 Z-60.")).run().feeds(Dialect::LatheA)[0]
    };
    assert_eq!([pass("53."), pass("56.")], [0.2, 1.0]);
}

#[test]
fn the_blocks_of_a_profile_get_no_feeds() {
    let case = turned("G0 X60. Z30.|N10 G1 X46. F0.2|Z10.|N20 Z-60.|G0 X60.|Z30.|G70 P10 Q20");
    assert!(case.run().list("changes").is_empty());
}

#[test]
fn verify_holds_the_air_feed_and_its_room() {
    let case = on_block("G0 X50. Y30. Z60.|G1 Z8. F600.|Z3.|Z-2. F100.|X110. F600.");
    let verdict = |new: &str| case.verify(&case.with("Z8. F600.|Z3.", new).program).map_err(|error| error.to_string());
    assert!(verdict("Z8. F3000.|Z3. F600.").is_ok());
    assert!(verdict("Z8. F3100.|Z3. F600.").unwrap_err().contains("limit for feeds in air"));
    assert!(verdict("Z8. F3000.|Z3.").unwrap_err().contains("too near it to slow down"));
}
