//! The shape of a life curve, and wear figures for the tools whose words never change.

use std::f64::consts::PI;

use crate::support::binary::Folder;
use crate::support::{Case, PASS, at, lathe, levelled, mill, near};

fn life(work: &str, speed: f64) -> f64 {
    at(&Folder::new().answer(&format!("calc life --material {work} --speed {speed}")), "life")
}

#[test]
fn the_path_stops_growing_at_the_knee() {
    let work = "1045 --grade coated --feed 0.4 --depth 2.5";
    // Where Taylor's term, 3·(v/305)^k sixtieths a minute, is 1/(k − 1) of the level term.
    let knee = 305.0 * (3.0 * (1.0 / 0.26 - 1.0f64)).powf(-0.26);
    near(at(&Folder::new().answer(&format!("calc life --material {work}")), "most_path_speed"), knee, 0.01);
    for speed in [20.0, 80.0, 0.97 * knee, 1.03 * knee, 305.0] {
        assert!(speed * life(work, speed) < knee * life(work, knee), "{speed}");
    }
    near(life(work, 400.0), levelled(15.0 * (305.0f64 / 400.0).powf(1.0 / 0.26), 15.0, 60.0), 0.01);
}

#[test]
fn a_light_cut_in_stainless_lasts_under_an_hour() {
    for speed in [10.0, 60.0, 120.0] {
        assert!((50.0..60.0).contains(&life("304 --grade coated --feed 0.08 --depth 0.3", speed)));
    }
}

#[test]
fn soft_materials_last_hours_with_no_ceiling() {
    for (material, speed) in [("6061", 600.0), ("brass", 250.0), ("Delrin", 400.0)] {
        let work = format!("{material} --grade coated --feed 0.3 --depth 2");
        assert!(life(&work, speed) > 180.0 && life(&work, speed / 2.0) > 5.0 * life(&work, speed), "{material}");
    }
    let slow = lathe(PASS).with("S280", "S30").bar(50.0).job("material", "6061").job("grade", "coated").budget();
    assert!(slow.figure("life_min/before").round() == 6000.0 && slow.says("a life of 100 hours is assumed"));
    let slot = mill("S10000 M3|G1 X100. F2000.").job("material", "7075");
    assert!(slot.tool("kind: end-mill, diameter: 12, flutes: 3, depth: 6").budget().figure("life_min/before") > 180.0);
}

/// Tool 1 has a wear figure for all of its cutting, and no objective changes a word.
#[track_caller]
fn wears_and_stays(case: Case, process: &str, minutes: f64) {
    let out = case.budget();
    assert_eq!(out.tool(1)["law"]["process"], process, "{}", out.text);
    near(out.figure("life_min/before"), minutes, 0.5);
    near(out.total("coverage"), 1.0, 1e-6);
    for tried in [case.clone().trust_law(), case.clone().kt(0.5), case.clone().kt(2.0), case.lasting(100_000)] {
        assert_eq!(tried.run().bytes, out.bytes);
    }
}

#[test]
fn a_thread_wears_its_insert() {
    let case = lathe("T0101|G97 S1600 M3|G0 X29. Z5.|G32 Z-30. F1.5|G0 X40.").job("grade", "coated").bar(30.0);
    let taylor = 15.0 * (145.0 / (PI * 29.0 * 1.6)).powf(1.0 / 0.26);
    wears_and_stays(case, "threading", levelled(taylor, 15.0, 60.0));
}

#[test]
fn a_tool_that_turns_and_threads_names_both_laws() {
    let out = lathe(&format!("{PASS}|G97 S1000|G0 X45. Z5.|G32 Z-30. F1.5|G0 X60."))
        .job("grade", "coated")
        .bar(50.0)
        .budget();
    assert!(out.says("turning; trust: two-sources") && out.says("threading; trust: assumed"), "{}", out.text);
}

#[test]
fn a_thread_that_may_not_last_the_batch_fails_a_strict_run_only_if_that_is_sure() {
    // About 15 minutes at 0.0125 minutes a part: 1,200 parts, or from 120 to 12,000.
    let case = lathe("T0101|G97 S1600 M3|G0 X29. Z0.|G32 Z-30. F1.5|G0 X40.").job("grade", "coated").bar(30.0);
    let unsure = case.clone().lasting(3000).run();
    assert!(unsure.is_within_limits && unsure.says("3000"), "{}", unsure.text);
    assert!(!case.clone().lasting(20_000).run().is_within_limits);
    assert!(!case.tool("parts_per_edge: 1200").lasting(3000).run().is_within_limits);
}

#[test]
fn a_tap_needs_only_its_size_which_its_thread_gives() {
    for (comment, diameter) in [("M10X1.5 TAP", 10.0), ("TAP M8", 8.0), ("1/4-20 TAP", 6.35), ("#10-32 TAP", 4.826)] {
        let minutes = levelled(30.0 * (11.0 / (PI * diameter * 0.4)).powf(2.5), 30.0, 60.0);
        let on_mill = mill("S400 M3|G0 Z5.|G84 Z-15. R3. F600.|G80").with("T1 M6", &format!("T1 M6 ({comment})"));
        wears_and_stays(on_mill, "tapping", minutes);
        let on_lathe = lathe(&format!("T0101 ({comment})|G97 S400 M3|G0 X0. Z5.|G84 Z-15. F1.5|G80"));
        wears_and_stays(on_lathe, "tapping", minutes);
    }
    let unsized_tap = mill("S400 M3|G0 Z5.|G84 Z-15. R3. F600.|G80").budget();
    assert!(unsized_tap.tool(1)["life_used"]["before"].is_null() && unsized_tap.says("give the tool's `diameter`"));
}

#[test]
fn live_tools_mill_and_drill() {
    let live = |comment: &str, moves: &str| {
        let case = lathe(&format!("T0101 ({comment})|G98|G97 S7162 M133|G0 X40. Y-10. Z-5.|{moves}"));
        case.set("dialect=haas-lathe").with("S7162 M133", "M133 P7162").job("grade", "coated").bar(50.0)
    };
    // With no depth known, it is the reference slot.
    let flat = live("10MM 4FL END MILL", "G1 Y10. F1432.4");
    wears_and_stays(flat.clone(), "milling", 30.0);
    assert!(flat.budget().says("assumes a full slot"));
    let narrow = flat.tool("kind: end-mill, diameter: 10, depth: 5, width: 1");
    wears_and_stays(narrow, "milling", levelled(30.0 * (1.35 / 0.6f64.powf(0.4)).powf(1.0 / 0.3), 30.0, 120.0));
    let drill = live("8MM DRILL", "G0 Z2.|G83 Z-20. R1. F1575.6|G80").tool("grade: coated");
    wears_and_stays(drill, "drilling", levelled(30.0 * (150.0 / (PI * 8.0 * 7.162)).powf(1.0 / 0.26), 30.0, 60.0));
}

#[test]
fn each_kind_of_tool_takes_its_own_law() {
    let plunge =
        lathe("T0101|G50 S3000|G96 S150 M3|G0 X52. Z-10.|G1 X40. F0.1|G0 X60.").job("grade", "coated").bar(50.0);
    let face = mill("S1000 M3|G1 X100. F600.");
    for (case, process) in [
        (plunge.clone().tool("kind: groove, width: 3"), "grooving"),
        (plunge.clone().tool("kind: part, width: 3"), "parting"),
        (plunge.tool("kind: groove, width: 3, grade: hss"), "turning"),
        (face.clone().tool("kind: face-mill, diameter: 63, depth: 2"), "indexable-milling"),
        (face.tool("kind: face-mill, diameter: 63, depth: 2, grade: hss"), "milling"),
    ] {
        assert_eq!(case.budget().tool(1)["law"]["process"], process);
    }
}

#[test]
fn a_blade_of_unknown_width_has_a_figure_and_is_not_sped_up() {
    let plunge = lathe("T0101|G50 S3000|G96 S25 M3|G0 X52. Z-10.|G1 X40. F0.1|G0 X60.").bar(50.0).tool("kind: groove");
    for (material, grade) in [("6061", "coated"), ("1045", "hss"), ("1045", "coated")] {
        let out = plunge.clone().job("material", material).job("grade", grade).kt(2.0).run();
        assert_eq!((out.total("coverage"), out.why_kept("S25")), (1.0, "unknown-depth"), "{material} {grade}");
    }
}

#[test]
fn the_part_of_a_life_ratio_that_is_not_spent_is_left_as_life() {
    let light = lathe(PASS).with("S280", "S150").bar(50.0).job("grade", "coated").kt(2.0);
    // At 1100 rpm the speed stops at S158, and K_T takes it to S179.
    for (case, speed) in [
        (light.clone().tool("locked: true, life_ratio: 2"), 150.0),
        (light.clone().job("max_rpm", "1100"), 158.0),
        (light, 179.0),
    ] {
        let out = case.run();
        let left = 2.0 / (speed / 150.0f64).powf(1.0 / 0.26);
        near(out.figure("life_min/after") / out.figure("life_min/before"), left, 0.1);
        near(out.figure("kt/life_left"), left, 0.1);
    }
}

#[test]
fn the_edges_of_a_thread_count_against_the_shift_s_allowance() {
    let case = lathe(&format!("{PASS}|T0202|G97 S1000 M3|G0 X45. Z5.|G32 Z-90. F1.5|G0 X60.")).bar(50.0);
    let case = case.job("grade", "coated").with("S280", "S400").lasting(1);
    let free = case.clone().job("shift", "{minutes: 480}").run().total("tools_per_shift/after");
    let out = case.job("shift", &format!("{{minutes: 480, max_tools: {}}}", free / 3.0)).run();
    assert!(out.is_within_limits, "{}", out.text);
    near(out.total("tools_per_shift/after"), free / 3.0, 3.0);
}
