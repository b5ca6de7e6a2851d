//! `--split-moves`.

use edgelife::Annotate;

use crate::air::on_block;
use crate::support::control::{self, Dialect};
use crate::support::{Case, lathe};

/// A slot that starts 60 mm short of the block, and runs 60 mm past it.
pub fn long_slot() -> Case {
    on_block("G0 X-60. Y30.|Z-5.|N50 G90 G1 X160. F600.").splitting()
}

fn pieces(case: &Case) -> u64 {
    case.run().json["file"]["added_blocks"].as_u64().unwrap_or(0)
}

#[test]
fn the_ends_of_a_long_move_take_the_air_feed() {
    let out = long_slot().run();
    let cuts = control::run(&out.bytes, Dialect::Mill, false);
    assert_eq!(out.feeds(Dialect::Mill), [3000.0, 600.0, 3000.0]);
    let [slows, leaves] = [0, 1].map(|at| cuts[at].ends[1][0].unwrap());
    // The cutter's radius is 5, the margin 2, and 3000 mm/min takes 3 mm to come down from.
    assert!((-12.0..=-10.0).contains(&slows) && (107.0..=110.0).contains(&leaves), "{}", out.program());
    assert!(out.program().contains("\nN50 G90 G1 X160. F3000.") && out.program().contains("(EDGELIFE 3 FULL"));
    assert!(long_slot().on(&out.bytes).budget().is_within_limits);
    let grown = format!("from {} to {} bytes", long_slot().program.len(), out.bytes.len());
    assert!(out.says(&grown) && out.says("with 2 added blocks"), "{}", out.text);
}

#[test]
fn a_gap_in_the_middle_of_a_move_is_crossed_fast() {
    // Five slots side by side leave 42 mm clear, and the last move crosses them.
    let slots: String = [34, 42, 50, 58, 66].map(|x| format!("G0 Z5.|X{x}. Y-10.|Z-9.|G1 Y70. F600.|")).concat();
    let out = on_block(&format!("{slots}G0 Z5.|X-8. Y30.|Z-5.|G1 X108.")).splitting().run();
    let cuts = control::run(&out.bytes, Dialect::Mill, false);
    let fast: Vec<_> =
        cuts.iter().filter(|cut| cut.feed > Some(900.0)).map(|cut| cut.ends.map(|end| end[0].unwrap())).collect();
    assert!(
        matches!(fast[..], [[from, to]] if (34.0..38.0).contains(&from) && (58.0..=61.0).contains(&to)),
        "{fast:?}"
    );
}

#[test]
fn pieces_keep_to_a_slanted_line_in_every_style() {
    let slanted = long_slot().with("X160. F", "X160. Y41.357 Z-4.2 F");
    let text = String::from_utf8(slanted.program.clone()).unwrap();
    let inch = "G20 G90|T1 M6|S4800 M3|G0 X-2.4 Y1.2 Z1.|Z-.2|G1 X6.3 Y1.6281 F24.|G0 Z1.|M30|".replace('|', "\n");
    for case in [
        slanted.clone().set("tv_check=true"),
        slanted.on(text.replace(' ', "").to_lowercase().replace('\n', ";\r\n").as_bytes()),
        slanted.on(text.replace('\n', " (A NOTE)\r").as_bytes()),
        slanted.on(inch.as_bytes()),
        slanted.clone().annotate(Annotate::Header),
        slanted.kt(0.5).adapting(),
    ] {
        assert_eq!(pieces(&case), 2, "{}", case.run().program());
    }
    let counted = long_slot().with("X160.", "X160000").set("no_point=increment").rerun();
    assert!(counted.program().contains("\nG90 G1 X-11.") || counted.program().contains("\nG90 G1 X-10."));
}

#[test]
fn a_lathe_splits_an_approach_and_a_taper() {
    let case = lathe("T0101|G50 S3000|G96 S200 M3|G0 X44. Z40.|G1 X46. Z-60. F0.2|G0 X80.|M30").bar(50.0);
    let out = case.tool("kind: turn").set("feed.max_mm_min=9000").for_time().splitting().run();
    let first = control::run(&out.bytes, Dialect::LatheA, false)[0];
    assert!(first.feed == Some(1.0) && (3.4..9.0).contains(&first.ends[1][2].unwrap()), "{}", out.program());
}

#[test]
fn some_moves_are_never_split() {
    let slot = "N50 G90 G1 X160. F600.";
    for blocks in [
        "G91 G1 X220. F600.|G90",
        "G41 D1 G1 X-50. F600.|X160.|G40 X170.",
        "G93 G1 X160. F2.7|G94",
        "GOTO50|N50 G1 X160. F600.",
        "/G1 X160. F600.",
        "G1 X160. F600. M8",
        "#1=160.|G1 X#1 F600.",
        "G68 X0 Y30. R1.|G1 X160. Y30. F600.|G69",
        "G2 X160. R9000. F600.",
        "G66 P9|G1 X160. F600.|G67",
    ] {
        assert_eq!(pieces(&long_slot().with(slot, blocks).with("M30", "M30|O9|M99")), 0, "{blocks}");
    }
    let part_off =
        lathe("T0101|G97 S900 M3|G0 X120. Z-30.|G1 X-0.5 F0.05|G0 X120.|M30").bar(50.0).tool("kind: part, width: 3");
    assert_eq!(pieces(&part_off.set("feed.max_mm_min=9000").for_time().splitting()), 0);
}

#[test]
fn a_subprogram_is_split_where_all_its_calls_are_in_air() {
    let case =
        on_block("F600.|G0 Y30. Z-3.|M98 P9|G0 Z-6.|M98 P9").with("M30", "M30|O9|G0 X-60.|G1 X160.|G0 Z25.|X-60.|M99");
    assert_eq!(case.splitting().run().feeds(Dialect::Mill), [3000.0, 600.0, 3000.0, 3000.0, 600.0, 3000.0]);
}

#[test]
fn pieces_are_long_and_few() {
    // A mm or two of air is not worth a block.
    assert_eq!(pieces(&long_slot().with("X-60.", "X-10.").with("X160.", "X108.")), 0);
    let pass = |at: u32| format!("G0 X-60. Y30.|Z-{:.2}|G1 X160. F600.|G0 Z25.|", 0.05 * f64::from(at));
    let out = on_block(&(1..=300).map(pass).collect::<String>()).splitting().run();
    assert_eq!(out.json["file"]["added_blocks"], 500);
}

#[test]
fn verify_refuses_pieces_that_are_not_the_same_move() {
    let case = long_slot();
    let verdict = |blocks: &str| {
        case.verify(&case.with("N50", &format!("{blocks}|N50")).program).map_err(|error| error.to_string())
    };
    assert!(verdict("G90 G1 X-20. F3000.").is_ok());
    for (blocks, why) in [
        ("G90 G1 X-20. Y30.002 F3000.", "not a plain piece"),
        ("G90 G1 X-70. F3000.", "not on the line"),
        ("G90 G1 X-20. F3000.|X-30. F600.", "not on the line"),
        ("G90 G0 X-20. F3000.", "not a plain piece"),
        ("G90 G1 X-8. F3000.", "too near it to slow down"),
        ("G90 G1 X20. F3000.", "change.feed"),
        ("G90 X-20. F600.", "does not run in the same way as"),
    ] {
        assert!(verdict(blocks).unwrap_err().contains(why), "{blocks}: {:?}", verdict(blocks));
    }
    let slanted = case.with("X160. F", "X160. Y52. F");
    let verdict = |y: &str| slanted.verify(&slanted.with("N50", &format!("G1 X-20. Y{y} F3000.|N50")).program);
    assert!(verdict("34.").is_ok() && verdict("34.002").is_err());
    let unasked = on_block("G0 X-60. Y30.|Z-5.|N50 G90 G1 X160. F600.");
    assert!(unasked.verify(&case.run().bytes).is_err());
}

#[test]
fn an_edit_to_a_piece_stops_further_rewrites() {
    let case = long_slot();
    let out = case.on(&case.run().bytes);
    let slower = out.with("F3000.(", "F2000.(");
    assert!(slower.rerun().bytes == slower.program);
    assert!(edgelife::restore("edited", &slower.program).unwrap().program == case.program);
    for edited in [out.with("(EL= PIECE)", ""), out.with("F3000.(", "F3000. M8(")] {
        assert!(edited.rerun().warns("already-rewritten"));
        assert!(edgelife::restore("edited", &edited.program).is_err());
    }
}

#[test]
fn it_says_when_it_has_nothing_to_work_with() {
    assert!(long_slot().kt(1.0).run().warns("nothing-to-adapt"));
}
