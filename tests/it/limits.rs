//! Each limit stops a change at the value that geometry or the model gives, and is named.

use std::f64::consts::PI;

use edgelife::{Objective, Spend};

use crate::support::{Case, PASS, lathe};

/// At S280 it runs at 1937.5 rpm, 484.4 mm/min, 4.25 kW and 20.95 Nm. Unhindered, it would go to S420.
fn pass() -> Case {
    lathe(PASS).bar(50.0).kt(32.0)
}

#[track_caller]
fn stops_at(case: Case, speed: f64, limit: &str) {
    let out = case.run();
    assert_eq!((out.json["changes"][0]["to"].as_f64(), out.limit_on("S")), (Some(speed), Some(limit)), "{}", out.text);
    assert!(out.is_within_limits);
}

fn speed_at(rpm: f64) -> f64 {
    rpm * PI * 46.0 / 1000.0
}

#[test]
fn rpm_limits() {
    stops_at(pass().set("spindle.max_rpm=2200"), speed_at(2200.0).floor(), "spindle.max_rpm");
    stops_at(pass().job("max_rpm", "2100"), speed_at(2100.0).floor(), "max_rpm");
    stops_at(pass().tool("max_rpm: 2300"), speed_at(2300.0).floor(), "tool.max_rpm");
    stops_at(pass().with("S4000", "S2400"), 347.0, "clamp");
    stops_at(pass().kt(0.1).set("spindle.min_rpm=1500"), speed_at(1500.0).ceil(), "spindle.min_rpm");
    stops_at(pass().with("G96 S280", "G97 S3500"), 4000.0, "clamp");
}

#[test]
fn without_the_workholding_nothing_passes_the_originals_peak() {
    let case = pass().without("max_rpm");
    let out = case.run();
    assert_eq!(out.why_kept("S280"), "max_rpm");
    assert!(out.text.contains("--max-rpm"));
    let drilled = "G0 X60.|T0202|G97 S2100|G0 Z2.|X0.|G1 Z-5. F0.1";
    stops_at(case.with("G0 X60.", drilled), speed_at(2100.0).floor(), "max_rpm");
    for other_grip in ["G55", "M0"] {
        assert_eq!(
            case.with("G0 X60.", drilled).with("T0202", &format!("{other_grip}|T0202")).run().why_kept("S280"),
            "max_rpm"
        );
    }
}

#[test]
fn a_surface_speed_rises_only_under_a_clamp() {
    assert_eq!(pass().with("G50 S4000|", "").run().why_kept("S280"), "no-clamp");
}

#[test]
fn a_speed_stays_in_its_gear() {
    let case = pass().with("T0101", "T0101 M42");
    assert_eq!(case.run().why_kept("S280"), "spindle.gears");
    stops_at(case.set("spindle.gears.M42=[500, 2000]"), speed_at(2000.0).floor(), "spindle.gears");
}

#[test]
fn feed_rate_and_power() {
    stops_at(pass().set("feed.max_mm_min=550"), speed_at(550.0 / 0.25).floor(), "feed.max_mm_min");
    // Power goes as speed to the 0.85, from 6000 * 0.25^0.75 * 280^0.85 / 60000 kW.
    let speed = (5.0 / (0.1 * 0.25f64.powf(0.75))).powf(1.0 / 0.85).floor();
    stops_at(pass().set("spindle.power_kw=6.25").set("spindle.efficiency=0.8"), speed, "spindle.power_kw");
}

#[test]
fn torque_stops_a_fall_in_speed_and_a_rise_in_feed() {
    let torque = |feed: f64, speed: f64| 6000.0 * feed.powf(0.75) * speed.powf(-0.15) * 0.023;
    let limit = |nm: f64| format!("spindle.torque_nm={nm}");
    stops_at(pass().kt(0.1).set(&limit(torque(0.25, 219.5))), 220.0, "spindle.torque_nm");
    let out =
        pass().tool("ra: 25, nose_radius: 1.2").spending(8.0, Spend::Feed).set(&limit(torque(0.2805, 280.0))).run();
    assert_eq!((out.words().as_str(), out.limit_on("F")), ("S4000 S280 F0.28", Some("spindle.torque_nm")));
}

#[test]
fn the_deepest_point_of_a_move_sets_the_limit() {
    // The taper runs from no depth at 50 to 4 mm at 42.
    let out = pass().with("X46. Z2.", "X50. Z0.").with("G1 Z-100.", "G1 X42. Z-100.").set("spindle.power_kw=8").run();
    assert!(out.figure("peak_power_kw/before") > 8.4 && out.figure("peak_power_kw/after") <= 8.0, "{}", out.text);
}

#[test]
fn an_original_past_a_limit_is_brought_inside_or_reported() {
    let out = pass().set("spindle.power_kw=4").run();
    assert_eq!(out.words(), "S4000 S260 F0.25");
    assert!(out.warns("limit-restored") && out.is_within_limits);
    let out = pass().set("spindle.power_kw=1").run();
    assert_eq!(out.why_kept("S280"), "spindle.power_kw");
    assert!(out.warns("limit-passed") && !out.is_within_limits);
    let out = pass().kt(1.0).tool("ra: 1.6, nose_radius: 0.8").run();
    assert_eq!(out.words(), "S4000 S280 F0.202");
}

#[test]
fn nothing_rises_at_an_unknown_depth_or_load() {
    assert_eq!(pass().without("stock").run().why_kept("S280"), "unknown-depth");
    assert_eq!(pass().without("stock").tool("depth: 2").run().words(), "S4000 S420 F0.25");
    assert_eq!(pass().without("material").set("spindle.power_kw=20").run().why_kept("S280"), "unknown-load");
}

#[test]
fn a_cut_is_not_slowed_into_the_built_up_edge() {
    let case = pass().with("S280", "S100").kt(0.1);
    stops_at(case.clone(), 80.0, "built-up-edge");
    stops_at(case.clone().without("material"), 85.0, "finish");
    stops_at(case.with("S100", "S60"), 51.0, "finish");
}

#[test]
fn groove_and_bore_feeds_need_max_feed() {
    let case = lathe("T0101|G50 S4000|G96 S200 M3|G0 X34. Z2.|G1 Z-20. F0.1|G0 X30.|Z2.");
    let case = case.job("stock", "{diameter: 80, bore: 30}").spending(2.0, Spend::Feed);
    assert_eq!(case.clone().tool("kind: bore, ra: 6.3, nose_radius: 0.8").run().why_kept("F0.1"), "max_feed");
    assert_eq!(case.tool("kind: bore, ra: 6.3, nose_radius: 0.8, max_feed: 0.13").run().words(), "S4000 S200 F0.13");
}

#[test]
fn a_change_under_one_percent_is_not_made() {
    assert_eq!(pass().kt(1.04).run().why_kept("S280"), "too-small");
}

#[test]
fn a_speed_that_the_spindle_cannot_reach_is_kept_for_that_reason() {
    let case = pass().with("G96 S280", "G97 S1900").set("spindle.max_rpm=1700");
    for case in [case.clone(), case.clone().objective(Objective::Life)] {
        let out = case.with("F0.25", "G98 F475.").run();
        assert!(out.warns("limit-passed") && out.why_kept("S1900") == "spindle.max_rpm");
        assert!(out.says("the S exceeds the machine's top speed"), "{}", out.text);
    }
    // A feed per revolution makes the same chip at any rpm.
    assert_eq!(case.run().words(), "S4000 S1700 F0.25");
}
