//! `feed_rise`, the tool's `roughing`, and the posted program's own limits on a lathe.

use edgelife::{ErrorKind, Job};

use crate::air::{SLOT, on_block};
use crate::support::control::Dialect;
use crate::support::{Case, lathe};

/// Tool 1 roughs a bar of 50 to 44, and tool 2 finishes it.
fn shaft() -> Case {
    let rough = "T0101|G50 S4000|G96 S150 M3|G0 X44. Z2.|G1 Z-60. F0.25|G0 X60. Z-59.|Z2.";
    let case = lathe(&format!("{rough}|T0202|G0 X43.4 Z2.|G1 Z-61. F0.1|X56.|G0 X60.|M30")).bar(50.0);
    case.job("material", "6061").job("grade", "coated-carbide").job("feed_rise", "20").tool("kind: turn").for_time()
}

fn feeds(case: &Case) -> Vec<f64> {
    case.run().feeds(Dialect::LatheA)
}

#[test]
fn roughing_rises_and_finishing_stays() {
    assert_eq!(feeds(&shaft()), [0.3, 0.1, 0.1]);
    assert_eq!(feeds(&shaft().without("feed_rise")), [0.25, 0.1, 0.1]);
    assert_eq!(feeds(&shaft().tool("kind: turn, max_feed: 0.27"))[0], 0.27);
    assert_eq!(feeds(&shaft().job("feed_rise", "90"))[0], 0.375);
}

#[test]
fn it_reaches_into_a_roughing_cycle() {
    let cycle = "G0 X52. Z2.|G71 U1.5 R.5|G71 P1 Q2 U.6 W.2 F0.25|N1 G0 X43.4|G1 Z-61.|N2 X52.";
    let out = shaft().with("G0 X44. Z2.|G1 Z-60. F0.25|G0 X60. Z-59.", cycle).run();
    assert!(out.words().contains("F0.30"), "{}", out.text);
}

#[test]
fn a_roughing_tool_needs_no_later_cut_and_no_stock() {
    let alone = shaft().with("T0202|G0 X43.4 Z2.|G1 Z-61. F0.1|X56.", "");
    assert_eq!(feeds(&alone), [0.25]);
    assert!(alone.run().list("hints")[0].as_str().unwrap().contains("`roughing: true`"));
    assert_eq!(feeds(&alone.clone().tool("kind: turn, roughing: true")), [0.3]);
    assert_eq!(feeds(&alone.tool("kind: turn, roughing: true, depth: 3").without("stock")), [0.3]);
    assert_eq!(feeds(&shaft().tool("kind: turn, depth: 3").without("stock"))[0], 0.25);
}

#[test]
fn groove_bore_and_hole_tools_need_their_max_feed() {
    for (tool, moves) in [
        ("kind: groove, width: 3", "G0 X54. Z-20.|G1 X40. F0.1|G0 X54."),
        ("kind: bore", "G0 X24. Z2.|G1 Z-30. F0.1|G0 X20. Z-29."),
        ("kind: drill, diameter: 24, grade: hss", "G97 S600|G0 X0 Z2.|G1 Z-30. F0.1|G0 Z2."),
    ] {
        let case = shaft().on(&lathe(&format!("T0101|G50 S4000|G96 S150 M3|{moves}|M30")).program);
        let case = case.job("stock", "{diameter: 50, bore: 20}");
        assert_eq!(feeds(&case.clone().tool(&format!("{tool}, roughing: true"))), [0.1], "{tool}");
        assert_eq!(feeds(&case.tool(&format!("{tool}, roughing: true, max_feed: 0.11"))), [0.11], "{tool}");
    }
}

#[test]
fn on_a_mill_a_ramp_rises_and_a_plunge_does_not() {
    let case = on_block("G0 X20. Y30. Z1.|G1 Z-2. F100.|X60. Z-4. F300.|X110. F600.").job("material", "6061");
    let case = case.job("feed_rise", "20").tool("kind: end-mill, diameter: 10, roughing: true");
    assert_eq!(case.run().feeds(Dialect::Mill), [100.0, 360.0, 720.0]);
}

#[test]
fn a_spring_pass_is_a_finishing_cut() {
    // Two roughing slots share their F with a pass that only touches the floor.
    let finish =
        "T2 M6|S4800 M3|G0 X-20. Y30. Z5.|Z-5.3|G1 X120. F500.|G0 Z5.|T1 M6|S4800 M3|G0 X-10. Y30. Z5.|Z-5.3|G1 X110.";
    let case = on_block(&format!("{SLOT}|G0 Z5.|{finish}").replace(" F500.", ""))
        .job("material", "6061")
        .job("feed_rise", "20");
    let tools = "{1: {kind: end-mill, diameter: 10}, 2: {kind: end-mill, diameter: 12, roughing: true}}";
    assert_eq!(case.job("tools", tools).run().feeds(Dialect::Mill), [720.0, 720.0, 600.0]);
}

#[test]
fn the_machine_and_verify_hold_it() {
    let posted_kw = shaft().budget().figure("peak_power_kw/before");
    let weak = shaft().set(&format!("spindle.power_kw={}", 1.05 * posted_kw)).run();
    assert!(weak.figure("peak_power_kw/after") <= 1.05 * posted_kw);
    let case = shaft().kt(1.0);
    assert!(case.verify(&case.with("F0.25", "F0.30").program).is_ok());
    assert!(case.verify(&case.with("F0.25", "F0.31").program).unwrap_err().to_string().contains("feed_rise"));
    assert!(case.verify(&case.with("F0.1", "F0.12").program).unwrap_err().to_string().contains("finished surface"));
}

#[test]
fn a_light_turning_pass_rises_to_what_the_tool_takes_on_a_diameter_as_thin() {
    let passes = |heavy: &str, light: &str| {
        let blocks = format!("G0 X{heavy} Z2.|G1 Z-60. F0.25|G0 X60. Z-59.|Z2.|X{light}|G1 Z-59. F0.2|G0 X60. Z-58.");
        let case = shaft().with("G0 X44. Z2.|G1 Z-60. F0.25|G0 X60. Z-59.", &blocks).with("X43.4", "X42.6");
        case.without("feed_rise").job("stock", "{diameter: 50, margin: 0}")
    };
    assert_eq!(feeds(&passes("44.", "43."))[..2], [0.25, 0.24]);
    assert_eq!(feeds(&passes("44.", "43.").tool("kind: turn, interrupted: true"))[..2], [0.25, 0.2]);
    // The heavy feed is only ever used on the thick part.
    let steps: String = (5..=20).rev().map(|x| format!("G0 X{}.|G1 Z-20. F0.1|G0 U1. Z2.|", 2 * x)).collect();
    let stepped = shaft().with("Z2.|T0202|G0 X43.4 Z2.|G1 Z-61.", &format!("Z2.|{steps}T0202|G0 X9.6 Z2.|G1 Z-20.2"));
    let found = feeds(&stepped.without("feed_rise").job("stock", "{diameter: 50, margin: 0}"));
    assert_eq!(found[8..17], [0.1; 9]);
}

#[test]
fn it_has_a_range() {
    assert_eq!(Job::default().set_feed_rise(-5.0).unwrap_err().kind(), ErrorKind::Configuration);
    assert!(Job::parse("job", b"feed_rise: 120").is_err());
}
