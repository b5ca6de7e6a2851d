//! How far a tool bends, as a figure and as a limit.

use std::f64::consts::PI;

use crate::air::{SLOT, on_block};
use crate::support::control::Dialect;
use crate::support::{Case, lathe, near};

fn slot(keys: &str) -> Case {
    on_block(SLOT)
        .job("material", "6061")
        .tool(&format!("kind: end-mill, diameter: 10, flutes: 4, roughing: true, {keys}"))
}

fn bends(keys: &str) -> f64 {
    slot(keys).budget().figure("peak_deflection_mm/before")
}

#[test]
fn it_is_that_of_a_cantilever() {
    // In a full slot four teeth have a mean force over that of one. It acts at half the depth, on 0.8 of the diameter.
    let (newtons, arm) = (slot("stick_out: 50").budget().figure("peak_cutting_force_n/before"), 47.5_f64);
    let stiffness = 580e3 * PI * 8f64.powi(4) / 64.0;
    near(bends("stick_out: 50"), newtons * arm.powi(2) * (3.0 * 50.0 - arm) / (6.0 * stiffness), 1.0);
    near(bends("stick_out: 50, grade: hss") / bends("stick_out: 50"), 580.0 / 200.0, 0.1);
    near(bends("stick_out: 50, flute_length: 5") / bends("stick_out: 50"), 0.8f64.powi(4), 1.0);

    let bored =
        lathe("T0101|G97 S900 M3|G0 X24. Z2.|G1 Z-30. F0.1|G0 X20. Z-29.").job("stock", "{diameter: 50, bore: 20}");
    let out = bored.tool("kind: bore, diameter: 16, stick_out: 80").budget();
    let stiffness = 200e3 * PI * 16f64.powi(4) / 64.0;
    near(
        out.figure("peak_deflection_mm/before"),
        out.figure("peak_cutting_force_n/before") * 80f64.powi(3) / (3.0 * stiffness),
        0.1,
    );
}

#[test]
fn a_stated_limit_bounds_a_rise_and_slows_a_cut_that_is_past_it() {
    let posted = bends("stick_out: 50");
    let limited = |share: f64| {
        slot(&format!("stick_out: 50, max_deflection: {}", share * posted))
            .job("stock", "{x: [0, 100], y: [0, 60], z: [-30, 0], margin: 0}")
    };
    let risen = limited(1.1).job("feed_rise", "40").run();
    assert!((1.05..=1.1).contains(&(risen.figure("peak_deflection_mm/after") / posted)), "{}", risen.text);
    let slowed = limited(0.9).kt(1.0).adapting().run();
    assert!(slowed.warns("limit-restored") && slowed.figure("peak_deflection_mm/after") <= 0.9 * posted);
    assert!(!limited(0.9).budget().is_within_limits);
}

#[test]
fn with_no_limit_no_tool_bends_more_than_as_posted() {
    let feed = |keys: &str| slot(keys).run().feeds(Dialect::Mill)[0];
    assert_eq!(feed("max_chip: 0.1"), 600.0);
    assert_eq!(feed("max_chip: 0.1, max_force: 9000"), 600.0);
    assert_eq!(feed("max_chip: 0.1, stick_out: 30, max_deflection: 0.5"), 900.0);
    // A deep, narrow cut has less force than the slot, but each tooth takes more of it.
    let deep = slot("max_chip: 0.1")
        .with("F600.|", "F600.|G0 Y-4.|Z-20.|G1 X-10.|")
        .job("stock", "{x: [0, 100], y: [0, 60], z: [-30, 0], margin: 0}");
    assert_eq!(deep.run().feeds(Dialect::Mill)[1], 600.0);
}

#[test]
fn a_limit_that_cannot_be_checked_is_named() {
    assert!(slot("max_deflection: 0.02").run().says("The `max_deflection` of T1 is not checked"));
}

#[test]
fn the_flutes_set_the_depth_that_a_cutter_can_take() {
    assert!(slot("flute_length: 4").budget().warns("implausible-cut"));
    let deep = |keys: &str| slot(keys).with("Z-5.", "Z-28.").budget().warns("implausible-cut");
    assert!(deep("stick_out: 50") && !deep("flute_length: 30"));
}
