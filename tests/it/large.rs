//! In a very long program like cuts share a row and like words change together. The figures must stay true, and one
//! move among very many must still hold its word back.

use std::f64::consts::PI;

use crate::support::{Case, lathe, mill, near};

const CUTTER: &str = "kind: end-mill, diameter: 10, flutes: 4";

/// `count` moves of 0.5 mm to and fro along X at Z-1, each with what `words` gives for its number.
fn shuttle(count: u32, words: impl Fn(u32) -> String) -> Case {
    let moves: String = (0..count).map(|at| format!("X{}{}|", ["0.5", "0"][at as usize % 2], words(at))).collect();
    mill(&format!("S6000 M3|G0 Z-1.|G1 F1000.|{moves}G0 Z9.|M30")).tool(&format!("{CUTTER}, depth: 1, width: 2"))
}

fn varied_feed(at: u32) -> f64 {
    f64::from(5000 + at * 7919 % 15_000) / 10.0
}

fn feed_on_every_line() -> Case {
    shuttle(24_000, |at| format!(" F{:.1}", varied_feed(at)))
}

fn feeds_of(words: &str) -> Vec<f64> {
    words.split(' ').filter_map(|word| word.strip_prefix('F')?.parse().ok()).collect()
}

#[test]
fn every_one_of_very_many_feeds_follows_its_speed() {
    let outcome = feed_on_every_line().faster().run();
    assert!(outcome.words().starts_with("S6600 "));
    for (at, feed) in (0..).zip(&feeds_of(&outcome.words())[1..]) {
        near(*feed, 1.1 * varied_feed(at), 0.03);
    }
    let minutes: f64 = (0..24_000).map(|at| 0.5 / varied_feed(at)).sum();
    near(outcome.figure("feed_min/before"), minutes, 1e-6);
    near(outcome.figure("cut_min/before"), minutes, 1e-6);
    near(outcome.figure("cut_min/after"), minutes / 1.1, 0.05);
}

#[test]
fn the_fastest_of_very_many_feeds_meets_the_machines_limit() {
    // The fastest is F1999.9, so 5% more is all that fits.
    let outcome = feed_on_every_line().set("feed.max_mm_min=2100").faster().run();
    let fastest = feeds_of(&outcome.words()).into_iter().fold(0.0, f64::max);
    assert!((2098.0..=2100.0).contains(&fastest), "{fastest}");
}

#[test]
fn a_change_of_just_over_one_percent_leaves_no_feed_behind() {
    let outcome = feed_on_every_line().set("change.speed=[0.9898, 1.01]").kt(0.2).run();
    assert!(outcome.words().starts_with("S5939 "));
    assert_eq!(outcome.list("changes").len(), 24_001);
}

#[test]
fn a_tap_among_very_many_feeds_keeps_its_own() {
    let tap = "G0 Z9.|T2 M6|S6000 M3|G84 X5. Y5. Z-8. R2. F1500.0|G80|M30";
    let outcome = feed_on_every_line().with("G0 Z9.|M30", tap).faster().run();
    assert!(outcome.words().starts_with("S6600 ") && outcome.words().ends_with(" S6000 F1500.0"));
}

#[test]
fn inverse_time_stays_under_what_a_control_reads() {
    let case = shuttle(24_000, |at| format!(" F{:.2}", 9500.0 - f64::from(at % 7001))).with("G1 F1000.", "G93 G1");
    let fastest = feeds_of(&case.faster().run().words()).into_iter().fold(0.0, f64::max);
    assert!((9990.0..=9999.999).contains(&fastest), "{fastest}");
}

#[test]
fn a_hand_edit_among_very_many_feeds_stays() {
    let case = feed_on_every_line().faster();
    let edited = case.on(&case.run().bytes).with("F550.0", "F444.0");
    let again = edited.kt(3.0).rerun();
    assert!(again.words().starts_with("S6600 ") && again.words().contains(" F444.0 "));
}

/// A slot along X in 120,000 moves, which gets deeper from 1 to 2 mm.
fn sloping_slot(deep_at: Option<u32>) -> Case {
    let line = |at: u32| {
        let dip = if deep_at.is_some_and(|start| (start..start + 4000).contains(&at)) { 2.0 } else { 0.0 };
        format!("X{:.3} Z{:.4}|", f64::from(at) * 0.005 - 10.0, -1.0 - f64::from(at) / 120_000.0 - dip)
    };
    let moves: String = (1..=120_000).map(line).collect();
    mill(&format!("G0 Z5.|X-10.|S6000 M3|Z-1.|G1 F1200.|{moves}G0 Z9.|M30")).tool(CUTTER).block(
        [0.0, 580.0],
        [-20.0, 20.0],
        [-20.0, 0.0],
    )
}

#[test]
fn very_many_cuts_add_up_to_the_metal_that_is_gone() {
    let outcome = sloping_slot(None).budget();
    // The back of the cutter is lowest over each point, 5 mm further down the slope at most.
    near(outcome.figure("volume_cm3"), 580.0 * 10.0 * 1.5 / 1000.0, 1.5);
    near(outcome.figure("feed_mm"), 600.0, 0.1);
    near(outcome.figure("deepest_mm"), 1.98, 1.5);
}

#[test]
fn a_few_deep_cuts_among_very_many_hold_a_rise_back() {
    let even = sloping_slot(None).set("spindle.efficiency=1");
    let limit = format!("spindle.power_kw={}", 1.2 * even.budget().figure("peak_power_kw/before"));
    assert!(even.set(&limit).faster().rerun().words().starts_with("S6600 "));
    let dipped = sloping_slot(Some(100_000)).set("spindle.efficiency=1").set(&limit).faster().rerun();
    assert!(!dipped.words().starts_with("S6600 ") && dipped.says("power"), "{}", dipped.text);
}

#[test]
fn a_long_compensated_wall_is_cut_on_one_side_all_along() {
    let moves: String = (1..=20_000).map(|at| format!("X{:.2}|", f64::from(at) * 0.01 - 10.0)).collect();
    let case = mill(&format!("G0 Z5.|X-30. Y0|S6000 M3|Z-2.|G41 D1 G1 X-10. F900.|{moves}G40 X210.|G0 Z9.|M30"));
    // To the left of Y0 there is 3 mm of metal.
    let outcome = case.tool(CUTTER).block([0.0, 180.0], [-30.0, 3.0], [-20.0, 0.0]).budget();
    near(outcome.figure("volume_cm3"), 180.0 * 3.0 * 2.0 / 1000.0, 2.0);
}

#[test]
fn the_top_of_the_stock_may_show_only_late() {
    // Z0 is the table: the last cut is the highest, and its step down of over 2 mm gives an allowance of 2.
    let case = shuttle(12_000, |_| String::new()).with("G0 Z-1.|G1 F1000.", "G0 Z50.|G1 Z10. F1000.");
    let outcome = case.with("G0 Z9.", "Z30.|X40.|G0 Z50.").budget();
    near(outcome.total("stock/0/block/2/1"), 32.0, 1e-6);
    near(outcome.figure("cut_min/before"), (22.0 + 6000.0 + 40.0) / 1000.0, 1e-6);
}

#[test]
fn a_straight_line_of_very_many_moves_has_one_ramp_at_each_end() {
    let moves: String = (1..=60_000).map(|at| format!("X{:.2}|", f64::from(at) * 0.01)).collect();
    let case = mill(&format!("S6000 M3|G1 F6000.|{moves}M30"));
    let minutes = |case: Case| case.budget().total("cycle_min/before");
    // At 100 mm/s and 200 mm/s² each ramp loses a quarter of a second, and takes 2,500 moves.
    near(minutes(case.clone().set("feed.accel_mm_s2=200")) - minutes(case), 0.5 / 60.0, 1e-4);
}

#[test]
fn very_many_holes_are_all_counted() {
    let holes: String = (1..40_000).map(|at| format!("X{}. Y{}.|", at % 200 * 8, at / 200 * 8)).collect();
    let case = mill(&format!("G0 Z9.|S2000 M3|G81 X0 Y0 Z-10. R2. F200.|{holes}G80|M30"));
    let outcome = case.tool("kind: drill, diameter: 6, grade: hss").run();
    assert_eq!(outcome.figure("holes"), 40_000.0);
    near(outcome.figure("feed_min/before"), 40_000.0 * 12.0 / 200.0, 1e-6);
}

#[test]
fn a_long_taper_is_timed_and_limited_at_its_own_diameters() {
    let line = |at: u32| format!("X{:.4} Z{:.4}|", 40.0 + f64::from(at) / 12_000.0, f64::from(at) / -1200.0);
    let moves: String = (1..=120_000).map(line).collect();
    let case = lathe(&format!("T0101|G50 S4000|G96 S200 M3|G0 X40. Z0|G1 F0.2|{moves}G0 X60.|M30")).bar(50.0);
    let outcome = case.job("max_rpm", "1670").faster().rerun();
    // 1670 rpm at 40 mm is 209.9 m/min.
    assert_eq!(outcome.words(), "S4000 S209 F0.2");
    near(outcome.figure("feed_min/before"), 100f64.hypot(5.0) * PI * 45.0 / (200_000.0 * 0.2), 0.1);
    let cone = PI * 100.0 / 3.0 * (20.0 * 20.0 + 20.0 * 25.0 + 25.0 * 25.0);
    near(outcome.figure("volume_cm3"), (PI * 625.0 * 100.0 - cone) / 1000.0, 0.5);
}

/// 7,000 passes, each with its own S and two F words, and then `last` at that same S.
fn many_passes(last: &str) -> Case {
    let pass = |at: u32| format!("G97 S1500 M3|G0 X52. Z-{at}.|G1 X48. F0.25|W-1. F0.25|G0 X52.|");
    let passes: String = (0..7000).map(pass).collect();
    lathe(&format!("T0101|{passes}G97 S1500|{last}|M30")).bar(50.0).tool("kind: turn")
}

#[test]
fn one_of_very_many_speeds_stays_if_it_cuts_nothing() {
    let outcome = many_passes("G0 X80. Z9.|G1 Z5. F0.25").kt(0.2).run();
    assert!(!outcome.words().starts_with("S1500 "));
    assert!(outcome.words().ends_with(" S1500 F0.25"));
}

#[test]
fn one_of_very_many_speeds_is_kept_out_of_built_up_edge_by_its_own_cuts() {
    // The roughing at 14 mm is far slower than any other, and a finishing pass takes its surface away.
    let small = "G0 X52. Z1.|G0 X14.|G1 Z-0.5 F0.25|G0 Z1.|G97 S1600|G0 X10.|G1 Z-1. F0.1|X52.";
    let speeds = |case: Case| case.kt(0.01).run().words();
    let words = speeds(many_passes(small));
    let last = words.split(' ').filter_map(|word| word.strip_prefix('S')?.parse::<f64>().ok()).nth_back(1).unwrap();
    assert!(last >= 0.85 * 1500.0, "{last}");
}

#[test]
fn one_heavy_pass_among_very_many_feeds_slows_alone() {
    let pass = |diameter: f64| {
        let moves: String = (1..=1000).map(|at| format!("Z-{:.1} F0.3|", f64::from(at) / 10.0)).collect();
        format!("G0 X{diameter:.1} Z0|G1|{moves}G0 X99.|Z0|")
    };
    // The first pass is 4 mm deep, and the 24 after it 0.5 mm.
    let passes: String = (0..25).map(|at| pass(82.0 - f64::from(at))).collect();
    let case = lathe(&format!("T0101|G50 S3000|G96 S200 M3|{passes}M30")).bar(90.0);
    let limit = 0.9 * case.clone().tool("kind: turn").budget().figure("peak_cutting_force_n/before");
    let feeds = feeds_of(&case.tool(&format!("kind: turn, max_feed: 0.4, max_force: {limit}")).kt(1.0).run().words());
    assert!(feeds[..1000].iter().all(|feed| *feed < 0.3));
    assert_eq!(feeds[1000..], [0.3; 24_000]);
}

#[test]
fn a_part_off_among_very_many_grooves_holds_its_own_speed_alone() {
    let groove = |at: u32, bottom: u32| {
        let moves: String = (bottom * 10..500).rev().map(|x| format!("X{:.1} F0.1|", f64::from(x) / 10.0)).collect();
        format!("G96 S110 M3|G0 X52. Z-{}.|G1|{moves}G0 X52.|", 5 * at)
    };
    let grooves: String = (1..=110).map(|at| groove(at, 30)).collect();
    let case = lathe(&format!("T0101|G50 S3000|{grooves}{}M30", groove(111, 0))).bar(50.0);
    let words = case.tool("kind: groove, width: 3").faster().run().words();
    let speeds: Vec<&str> = words.split(' ').filter(|word| word.starts_with('S')).skip(1).collect();
    assert_eq!(speeds, [vec!["S121"; 110], vec!["S110"]].concat());
}

#[test]
fn a_retract_among_very_many_roughing_feeds_holds_no_other_back() {
    let pass = |diameter: u32| {
        let moves: String = (1..=1000).map(|at| format!("Z-{:.1} F0.2|", f64::from(at) / 10.0)).collect();
        format!("G0 X{diameter}. Z0|G1|{moves}X99.|G0 Z0|")
    };
    let passes: String = (65..90).rev().map(pass).collect();
    let case = lathe(&format!("T0101|G50 S3000|G96 S200 M3|{passes}M30")).bar(90.0);
    let feeds = feeds_of(&case.tool("kind: turn, max_feed: 0.25").run().words());
    // The end of each pass may leave its mark on the shoulder, and the last pass leaves the surface.
    assert!(feeds[..24_000].chunks(1000).all(|pass| pass[..990] == [0.25; 990]));
    assert_eq!(feeds[24_000..], [0.2; 1000]);
}
