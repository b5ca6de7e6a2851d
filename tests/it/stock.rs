//! Depth, volume and air, against geometry.

use std::f64::consts::PI;

use crate::support::{Case, PASS, lathe, near};

fn turning(moves: &str) -> Case {
    lathe(&format!("T0101|G50 S3000|G96 S280 M3|{moves}")).bar(50.0)
}

fn ring(outer: f64, inner: f64, length: f64) -> f64 {
    PI / 4.0 * (outer * outer - inner * inner) * length / 1000.0
}

#[test]
fn a_pass_repeated_in_air_takes_time_and_wears_nothing() {
    let (once, twice) = (lathe(PASS).bar(50.0), lathe(PASS).with("G0 X60.", "G0 X60.|Z2.|X46.|G1 Z-100.").bar(50.0));
    let (once, twice) = (once.budget(), twice.budget());
    near(twice.figure("feed_min/before"), 2.0 * once.figure("feed_min/before"), 0.001);
    near(twice.figure("life_used/before"), once.figure("life_used/before"), 0.001);
}

#[test]
fn volumes_of_a_taper_a_dome_and_a_face() {
    let cone = 30.0 * PI / 12.0 * (44.0 * 44.0 + 44.0 * 50.0 + 2500.0) / 1000.0;
    near(turning("G0 X44. Z0.|G1 X50. Z-30. F0.2").budget().figure("volume_cm3"), ring(50.0, 0.0, 30.0) - cone, 0.01);
    let dome = turning("G0 X50. Z2.|G71 U2. R0.5|G71 P1 Q2 F0.25|N1 G0 X0.|G1 Z0.|N2 G3 X50. Z-25. R25.").budget();
    near(dome.figure("volume_cm3"), PI * 25f64.powi(3) / 3.0 / 1000.0, 0.2);
    near(turning("G0 X54. Z-1.5|G1 X-1.6 F0.2").budget().figure("volume_cm3"), ring(50.0, 0.0, 1.5), 0.01);
}

#[test]
fn boring_takes_the_inside_at_the_boring_laws_life() {
    let bore = turning("G0 X46. Z2.|G1 Z-100. F0.25|X40.|G0 Z2.").job("stock", "{diameter: 80, bore: 42}").budget();
    assert_eq!(bore.tool(1)["kind"], "bore");
    near(bore.figure("volume_cm3"), ring(46.0, 42.0, 100.0), 0.01);
    near(bore.figure("life_used/before"), 0.01143 / 0.75f64.powi(5), 0.2);
}

#[test]
fn a_groove_is_as_deep_as_its_blade_is_wide() {
    let out = turning("G0 X52. Z-20.|G1 X40. F0.1|G0 X52.").tool("kind: groove, width: 3").budget();
    near(out.figure("deepest_mm"), 3.0, 0.01);
    near(out.figure("volume_cm3"), ring(50.0, 40.0, 3.0), 0.01);
}

#[test]
fn only_the_last_cut_of_a_steep_or_curved_profile_is_finishing() {
    let profile = "N1 G0 X20.|G1 Z0. F0.1|G3 X24. Z-2. R2.|G1 Z-20.|G2 X25. Z-20.8 R1.|G1 X40. Z-24.|G3 X42. Z-25.5 R1.6|G1 Z-40.|N2 X50.";
    let case = turning(&format!(
        "G0 X54. Z-0.01|G1 X-1. F0.15|G0 X50. Z2.|G71 U1.2 R0.5|G71 P1 Q2 U0.5 W0.12 F0.2|{profile}|G70 P1 Q2"
    ));
    let out = case.tool("kind: turn, max_feed: 0.25").run();
    assert!(out.words().ends_with("F0.15 F0.25 F0.1"), "{}", out.text);
}

#[test]
fn the_report_names_where_the_depth_came_from() {
    let inferred = turning("G0 X50. Z2.|G71 U2. R0.5|G71 P1 Q2 F0.25|N1 G0 X42.|N2 G1 Z-30.").without("stock");
    for (case, source, depth) in [
        (inferred.clone().bar(52.0), "declared-stock", 3.0),
        (inferred.clone().tool("depth: 1.5"), "declared-depth", 1.5),
        (inferred, "inferred-stock", 2.0),
        (lathe(PASS).with("T0101", "(STOCK DIA 49)|T0101"), "inferred-stock", 1.5),
    ] {
        let out = case.budget();
        assert_eq!(out.tool(1)["depth_source"], source);
        near(out.figure("deepest_mm"), depth, 0.01);
    }
}

#[test]
fn a_finishing_step_is_not_taken_for_the_roughing_depth() {
    let out = turning("G0 X46. Z2.|G1 Z-50. F0.3|X52.|G0 Z2.|X45.6|G1 Z-50. F0.1|X52.").without("stock").budget();
    assert!(out.figure("deepest_mm") >= 2.0, "{}", out.text);
}

#[test]
fn a_boring_bar_finds_its_hole_in_inferred_stock() {
    let drill = "G97 S900|G0 X0. Z2.|G1 Z-5. F0.1|G0 Z2.|T0202|G96 S200";
    let out = turning(&format!("{drill}|G0 X25. Z2.|G71 U1.5 R0.5|G71 P1 Q2 F0.2|N1 G0 X34.|G1 Z-30.|N2 X25."))
        .without("stock")
        .budget();
    near(out.figure_of(2, "deepest_mm"), 1.5, 0.1);
}

#[test]
fn the_return_of_a_roughing_cycle_does_not_turn_the_stock_inside_out() {
    // The allowance puts the end of each profile beyond the start, so the tool goes back towards the metal.
    let outside = "G0 X26. Z1.|G71 U1.5 R0.5|G71 P1 Q2 U0.5 W0.1 F0.3|N1 G0 X20.|G1 Z-2.|X24.|Z-20.|N2 X26. Z-21.";
    let inside = "G0 X20. Z1.|G71 U1.5 R0.5|G71 P1 Q2 U-0.5 W0.1 F0.3|N1 G0 X26.|G1 Z-2.|X22.|Z-20.|N2 X20. Z-21.";
    for (moves, kind) in [(outside, "turn"), (inside, "bore")] {
        let out = turning(moves).without("stock").budget();
        assert_eq!(out.tool(1)["kind"], kind, "{}", out.text);
    }
}

#[test]
fn another_offset_or_spindle_is_another_piece_of_stock() {
    let roughing = |z: &str, start: &str| format!("G0 X50. Z{start}|G90 X46. Z{z} F0.25|X42.");
    let first = turning(&roughing("-30.", "2.")).without("stock");
    let second_side = format!("X42.|G0 Z50.|T0202 G55|G96 S280 M3 P13|{}", roughing("30.", "-2."));
    let out = first.with("X42.", &second_side).budget();
    assert_eq!(out.list("stock").len(), 2);
    near(out.figure_of(2, "volume_cm3"), out.figure("volume_cm3"), 0.01);
}

#[test]
fn a_rapid_into_declared_stock_is_reported() {
    assert!(turning("G0 X40. Z-10.|G1 Z-12. F0.2|G0 X30. Z-40.").budget().warns("rapid-in-stock"));
}

#[test]
fn the_outermost_pass_is_never_taken_for_air() {
    let out = turning("G0 X46. Z2.|G1 Z-50. F0.3|G0 X52.|Z2.|X44.|G1 Z-50. F0.1").without("stock").budget();
    near(out.figure("cut_min/before"), out.figure("feed_min/before"), 3.0);
}

#[test]
fn what_a_pass_leaves_hanging_counts_for_that_pass_alone() {
    // After each stop the bar is fresh. Both facing cuts are alike, but only the second has a ring left above it.
    let face = "G0 X30. Z2.|Z-1.|G1 X0. F0.2|G0 Z2.";
    let out = turning(&format!("G0 X30. Z2.|G1 Z-1. F0.1|X0. F0.2|G0 Z2.|M0|M3|{face}")).budget();
    let volume = |operation: usize| out.tool(1)["operations"][operation]["volume_cm3"].as_f64().unwrap();
    near(volume(1), ring(30.0, 0.0, 1.0), 0.01);
    near(volume(2), ring(50.0, 0.0, 1.0), 0.01);
}

#[test]
fn a_thread_pass_meets_the_metal_that_its_tool_turns_away_afterwards() {
    let out = turning("G97 S1000|G0 X52. Z2.|G92 X49. Z-10. F1.|G0 X46.|G1 Z-20. F0.25").tool("kind: turn").budget();
    // 10 mm at 1000 mm/min, and 20 mm at 250.
    near(out.figure("cut_min/before"), 10.0 / 1000.0 + 20.0 / 250.0, 0.5);
}
