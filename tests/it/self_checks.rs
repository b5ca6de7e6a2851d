//! A simulation that does not fit the program says so, counts under `--strict`, and proves nothing.

use crate::support::binary::Folder;
use crate::support::{Case, lathe, mill};

/// A slot, and the way back above it.
fn slot() -> Case {
    mill("S5000 M3|G0 X-10. Y30. Z9.|Z-4.|G1 X110. F600.|Z5.|X-10.|G0 Z9.|M30")
        .tool("kind: end-mill, diameter: 10, flutes: 4")
        .block([0.0, 100.0], [0.0, 60.0], [-60.0, 0.0])
        .set("feed.air_mm_min=900")
        .kt(1.0)
        .adapting()
}

fn turning(moves: &str) -> Case {
    lathe(&format!("T0101|G97 S900 M3|G0 X46. Z2.|G1 Z-30. F0.2|{moves}")).bar(50.0).tool("kind: turn").faster()
}

#[track_caller]
fn is_contradicted(case: &Case, code: &str) {
    let out = case.run();
    assert!(out.warns(code) && !out.is_within_limits && out.list("changes").is_empty(), "{}", out.text);
}

#[track_caller]
fn holds_together(case: &Case) {
    let out = case.run();
    assert!(out.is_within_limits && !out.list("changes").is_empty(), "{}", out.text);
}

#[test]
fn a_rapid_through_stock() {
    holds_together(&slot());
    is_contradicted(&slot().with("G0 Z9.|M30", "G0 Y10.|Z-4.|X50.|Z9.|M30"), "rapid-in-stock");
    is_contradicted(&slot().with("G0 Z9.|M30", "G0 Z9.|X50. Y10.|Z-2.|M30"), "rapid-in-stock");
    holds_together(&turning("G0 X60."));
    is_contradicted(&turning("G0 Z-50."), "rapid-in-stock");
}

#[test]
fn a_rapid_that_clears_as_a_dog_leg_is_no_crash() {
    holds_together(&turning("X42. Z-32.|Z-34.|G0 X100. Z150."));
    is_contradicted(&turning("X42. Z-32.|Z-34.|G0 Z150."), "rapid-in-stock");
}

#[test]
fn stock_in_another_place_or_unit() {
    is_contradicted(&slot().block([0.0, 100.0], [200.0, 260.0], [-20.0, 0.0]), "stock-missed");
    is_contradicted(&slot().block([0.0, 4.0], [0.0, 2.4], [-0.8, 0.0]), "stock-missed");
    is_contradicted(&turning("G0 X60.").bar(2.0), "stock-missed");
}

#[test]
fn a_cut_that_no_tool_could_take() {
    is_contradicted(&slot().with("Z-4.", "Z-50."), "implausible-cut");
    is_contradicted(&turning("X130.").bar(120.0), "implausible-cut");
}

#[test]
fn a_chip_past_max_chip_and_an_edge_that_lasts_no_part_count_under_strict() {
    let thick = slot().tool("kind: end-mill, diameter: 10, flutes: 4, max_chip: 0.02").budget();
    assert!(!thick.is_within_limits && thick.says("max_chip"), "{}", thick.text);
    assert!(slot().tool("kind: end-mill, diameter: 10, flutes: 4, max_chip: 0.03").budget().is_within_limits);

    let lasting = |parts: f64| turning("G0 X60.").tool(&format!("kind: turn, parts_per_edge: {parts}")).budget();
    assert!(lasting(0.5).warns("edge-under-one-part") && !lasting(0.5).is_within_limits);
    assert!(!lasting(2.0).warns("edge-under-one-part") && lasting(2.0).is_within_limits);
}

#[test]
fn strict_exits_with_3() {
    let folder = Folder::with_pass();
    let code = || folder.run("budget pass.nc -m generic-lathe --strict").code;
    assert_eq!(code(), 0);
    folder.write("pass.nc", turning("G0 Z-50.").program);
    assert_eq!(code(), 3);
}

#[test]
fn stock_given_from_a_corner_with_the_zero_at_its_centre() {
    let case = slot().with(
        "X-10. Y30. Z9.|Z-4.|G1 X110. F600.",
        "X-60. Y0 Z9.|Z-4.|G1 X60. F600.|Y10.|X-60.|Y-10.|X60.|Y-20.|X-60.|Y20.|X60.",
    );
    is_contradicted(&case, "stock-missed");
    holds_together(&case.block([-50.0, 50.0], [-30.0, 30.0], [-20.0, 0.0]));
}
