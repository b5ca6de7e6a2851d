//! Batches, money, shifts and caps on cycle time, on cuts whose answers follow from the formulas.

use edgelife::Objective;

use crate::support::binary::Folder;
use crate::support::{Case, Outcome, PASS, lathe, mill, near};

const COSTS: &str = "{machine_per_hour: 60, edge: 4, change_min: 2}";

fn pass() -> Case {
    lathe(PASS).bar(50.0)
}

/// Two like passes of 1 mm, the first fast and the second slow.
fn two_tools() -> Case {
    let cut = |tool: u32, x: u32, speed: u32| {
        format!("T0{tool}0{tool}|G96 S{speed} M3|G0 X{x}. Z0.|G1 Z-100. F0.25|G0 X600.")
    };
    lathe(&format!("G50 S9000|{}|{}", cut(1, 498, 400), cut(2, 496, 280))).bar(500.0)
}

fn speeds(out: &Outcome) -> Vec<f64> {
    out.words().split(' ').skip(1).filter_map(|word| word.strip_prefix('S')?.parse().ok()).collect()
}

#[test]
fn parts_is_the_fastest_that_lasts() {
    let out = pass().lasting(150).run();
    assert_eq!(speeds(&out), [244.0]);
    assert!(out.is_within_limits && out.figure("parts_per_edge/after") >= 150.0);
    let sure = pass().lasting(150).job("reliability", "90").run();
    assert_eq!(speeds(&sure), [222.0]);
    near(sure.figure("parts_per_edge/after") * sure.figure("life_used/after"), 0.680, 0.1);
}

#[test]
fn a_batch_that_no_speed_lasts_says_the_most() {
    let out = pass().lasting(400).run();
    assert_eq!(speeds(&out), [186.0]);
    assert!(
        !out.is_within_limits && out.says("T1 cannot last 400 parts. At best it lasts 317 whole parts"),
        "{}",
        out.text
    );
    let bound = pass().set("change.speed=[0.9, 1.1]").lasting(400).run();
    assert!(
        speeds(&bound) == [252.0]
            && bound.says("The speed of T1 goes no further, because the limit on a change of speed"),
        "{}",
        bound.text
    );

    let (folder, args) = (Folder::with_pass(), "optimize pass.nc -m generic-lathe --objective parts --strict --parts");
    assert_eq!([150, 400].map(|parts| folder.run(&format!("{args} {parts}")).code), [0, 3]);
    assert_eq!(
        [87, 88].map(|parts| folder.run(&format!("budget pass.nc -m generic-lathe --strict --parts {parts}")).code),
        [0, 3]
    );
}

#[test]
fn a_small_batch_is_a_request_for_speed_with_a_warning() {
    // Parts go as v^-4: 280 · (87.5 / 20)^¼ = 404.9.
    let out = pass().lasting(20).run();
    assert!(speeds(&out) == [404.0] && out.warns("uncalibrated"));
    assert_eq!(pass().without("max_rpm").lasting(20).run().why_kept("S280"), "max_rpm");
}

#[test]
fn every_tool_lasts_the_batch_so_that_all_are_changed_together() {
    let out = two_tools().lasting(8).run();
    for tool in [1, 2] {
        assert!((8.0..8.15).contains(&out.figure_of(tool, "parts_per_edge/after")), "{}", out.text);
    }
}

#[test]
fn a_shared_speed_suits_the_tool_that_wears_most() {
    let out = two_tools().with("G96 S400", "G96 S300").with("G96 S280 M3|G0 X496.", "G0 X494.").lasting(4).run();
    near(out.figure_of(2, "parts_per_edge/after"), 4.03, 0.8);
    assert!(out.figure("parts_per_edge/after") > 6.0);
}

#[test]
fn cost_and_throughput() {
    let case = pass().job("costs", COSTS);
    let (cost, throughput) =
        (case.clone().objective(Objective::Cost).run(), case.objective(Objective::Throughput).run());
    near(speeds(&cost)[0], 265.0, 0.4);
    near(speeds(&throughput)[0], 330.0, 0.31);
    // A machine minute costs 1, and an edge 4 and 2 minutes. The feed runs 2 mm through air.
    near(cost.total("cost_per_part/before"), 0.2064 * 1.02 + 6.0 * 0.01143, 0.1);
    assert!(cost.total("cost_per_part/after") < cost.total("cost_per_part/before"));
    assert_eq!([&cost, &throughput].map(|out| out.tool(1)["regime"]["after"].clone()), ["normal", "forced"]);
}

#[test]
fn a_cutter_at_least_cost_has_the_economic_life() {
    let slot = mill("S7000 M3|G1 X100. F1400.").tool("kind: end-mill, diameter: 10, flutes: 4, depth: 5, width: 10");
    let out = slot.job("costs", COSTS).objective(Objective::Cost).run();
    // The least of (1 + price/T)/v, where 1/T is 1/120 and a term in v^(1/m).
    near(out.figure("life_min/after"), 1.0 / ((1.0 + 6.0 / 120.0) / ((1.0 / 0.3 - 1.0) * 6.0) + 1.0 / 120.0), 1.0);
}

#[test]
fn an_objective_names_what_it_lacks() {
    for (objective, says) in
        [(Objective::Parts, "number of parts"), (Objective::Cost, "`costs`"), (Objective::Throughput, "change an edge")]
    {
        assert!(pass().objective(objective).refusal().to_string().contains(says));
    }
    assert!(pass().capped(-95.0).refusal().to_string().contains("out of range"));
}

#[test]
fn a_cap_limits_how_far_any_objective_slows() {
    // 280 / 1.1 = 254.5.
    for case in [pass(), pass().objective(Objective::Minutes), pass().kt(0.1), pass().lasting(300)] {
        assert_eq!(speeds(&case.capped(10.0).run()), [255.0]);
    }
    assert_eq!(pass().kt(0.1).capped(10.0).run().limit_on("S"), Some("cycle-time"));
    assert_eq!(speeds(&pass().capped(100.0).run()), [186.0]);
    assert_eq!(speeds(&pass().capped(-20.0).run()), [350.0]);
    let out = pass().capped(-50.0).run();
    assert!(speeds(&out) == [420.0] && !out.is_within_limits && out.says("`change.speed`"), "{}", out.text);
}

#[test]
fn at_no_change_time_moves_to_where_it_saves_most_wear() {
    // Like cuts are best at like speeds, and the same time makes that the harmonic mean.
    let out = two_tools().capped(0.0).run();
    speeds(&out).into_iter().for_each(|speed| near(speed, 2.0 / (1.0 / 400.0 + 1.0 / 280.0), 1.0));
    assert!(out.total("cycle_min/after") <= out.total("cycle_min/before"));
    // Cost × v^5 is alike, so an edge that costs twice as much runs 2^0.2 times slower.
    let dear = speeds(&two_tools().job("tools", "{1: {edge_cost: 8}, 2: {edge_cost: 4}}").capped(0.0).run());
    near(dear[1] / dear[0], 2f64.powf(0.2), 1.5);
    assert!(pass().capped(0.0).run().list("changes").is_empty());
}

#[test]
fn a_quota_sets_a_least_speed_and_an_allowance_a_greatest() {
    let shift = |keys: &str| pass().job("shift", &format!("{{minutes: 480, handling_min: 0.5, {keys}}}"));
    // 480 / 640 − 0.5 = 0.25 min, and the pass takes 0.2106 at 280: 235.8.
    let out = shift("quota: 640").run();
    assert!(speeds(&out) == [236.0] && out.total("parts_per_shift/after") >= 640.0);
    near(out.total("tools_per_shift/before"), 480.0 / 0.7106 * 0.01143, 0.1);
    let fast = shift("max_tools: 5").job("costs", COSTS).objective(Objective::Throughput).run();
    assert!((4.9..=5.0).contains(&fast.total("tools_per_shift/after")), "{}", fast.text);
    let reground =
        shift("max_tools: 2.5").tool("regrinds: 1").job("costs", COSTS).objective(Objective::Throughput).run();
    assert_eq!(speeds(&reground), speeds(&fast));
    let both = shift("quota: 640, max_tools: 3").run();
    assert!(
        speeds(&both) == [236.0] && !both.is_within_limits && both.says("conflicts with the quota"),
        "{}",
        both.text
    );
    assert!(shift("quota: 900").run().says("less than the quota of 900"));
}

#[test]
fn a_quota_that_is_met_does_not_run_towards_the_knee() {
    assert_eq!(pass().with("S280", "S150").job("shift", "{minutes: 480, quota: 10}").run().why_kept("S150"), "advice");
}

#[test]
fn force_and_heat_are_limits() {
    // Pz is 911 N at 280 and goes as v^-0.15, so 940 N is reached at 227.2.
    let out = pass().job("max_force", "940").run();
    assert_eq!((speeds(&out), out.limit_on("S")), (vec![228.0], Some("max_force")));
    // θmax is Pz over 0.5 mm² and 3.62 MJ/m³K, so that is 519.3.
    let out = pass().tool("max_temperature: 519.3").run();
    assert_eq!((speeds(&out), out.limit_on("S")), (vec![228.0], Some("max_temperature")));
    let heavy = pass().job("max_force", "800").tool("max_feed: 0.25").run();
    assert!(heavy.warns("limit-restored") && heavy.figure("peak_cutting_force_n/after") <= 800.0, "{}", heavy.text);
    assert!(pass().job("max_force", "940").verify(&pass().run().bytes).is_err());
}

#[test]
fn the_feed_brings_a_force_inside_before_the_speed_falls() {
    let out = pass().job("max_force", "700").tool("max_feed: 0.35").run();
    assert!(out.is_within_limits && out.figure("peak_cutting_force_n/after") <= 700.0, "{}", out.text);
    assert!(
        pass()
            .job("max_force", "500")
            .run()
            .says("exceeds the 500 that `max_force` allows. It still exceeds the limit.")
    );
}

#[test]
fn the_drift_allowed_for_rounding_is_not_spent_as_feed() {
    let slot = mill("S7000 M3|G1 X100. F1400.").tool("kind: end-mill, diameter: 10, flutes: 4, depth: 5, width: 10");
    assert_eq!(slot.lasting(1).run().words(), "S10500 F2100.");
}
