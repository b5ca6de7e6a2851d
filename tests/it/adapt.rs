//! `--adapt-feed`.

use edgelife::ErrorKind;

use crate::support::{Case, mill, near};

/// A slot, passes 3 wide and one 0.5 wide beside it, a way back through air, and a finishing pass by another tool.
const PASSES: &str = "S7000 M3|G0 X-10. Y10. Z5.|Z-4.|G1 X110. F1000.|Y13.|X-10.|Y16.|X110.|Y19.|X-10.|Y22.|X110.|Y22.5|X-10.|\
    Z5.|X110.|G0 Z9.|T2 M6|S7000 M3|G0 X-20. Y16.|Z-4.3|G1 X120. F600.|G0 Z9.|M30";

fn passes() -> Case {
    let tools = "{1: {kind: end-mill, diameter: 10, flutes: 4}, 2: {kind: end-mill, diameter: 25, flutes: 4}}";
    let case = mill(PASSES).job("tools", tools).block([0.0, 100.0], [0.0, 60.0], [-20.0, 0.0]);
    case.set("feed.air_mm_min=2000").kt(1.0).adapting()
}

/// The F in force on each of tool 1's long moves.
fn feeds(case: &Case) -> Vec<f64> {
    let (mut feed, program) = (0.0, case.run().program());
    let lines = program.lines().map(|line| line.split('(').next().unwrap()).take_while(|line| !line.starts_with("T2"));
    let long = lines.filter_map(|line| {
        feed = line.split_once('F').map_or(feed, |(_, value)| value.parse().unwrap());
        (line.contains('X') && !line.contains("G0")).then_some(feed)
    });
    long.collect()
}

#[test]
fn light_cuts_and_air_speed_up_and_a_slot_keeps_its_feed() {
    let case = passes();
    // At 3 of 10 wide the chip is 0.917 of the slot's, so a tenth more feed would put more force on a tooth than that.
    assert_eq!(feeds(&case), [1000.0, 1000.0, 1000.0, 1000.0, 1000.0, 1500.0, 2000.0]);
    let out = case.run();
    assert!(out.program().contains("G0 Z9. F1000.(EL= F1000. ADDED)\nT2"), "{}", out.program());
    // The slot takes the whole feed per tooth, before and after.
    near(out.figure("peak_chip_mm/after"), 1000.0 / 7000.0 / 4.0, 2.0);
}

#[test]
fn a_heavy_cut_is_a_limit_only_over_a_real_share_of_the_path() {
    // After a slot of 100 mm, passes 1 wide take 0.6 of its chip. With 1000 mm of those, the slot is an exception.
    let with_passes = |count: u32| {
        let beside: String =
            (1..=count).map(|at| format!("Y{}.|X{}.|", 10 + at, if at % 2 == 1 { -10 } else { 110 })).collect();
        feeds(&passes().with("Y13.|X-10.|Y16.|X110.|Y19.|X-10.|Y22.|X110.|Y22.5|X-10.|Z5.|X110.|", &beside))[2]
    };
    assert_eq!([with_passes(8), with_passes(10)], [1500.0, 1000.0]);
}

#[test]
fn a_stated_chip_is_held() {
    // The feed per tooth is 0.0357, and the chip beside the slot 0.0327. Feeds fall in steps of 5%.
    let case = passes().job(
        "tools",
        "{1: {kind: end-mill, diameter: 10, flutes: 4, max_chip: 0.029}, 2: {kind: end-mill, diameter: 25}}",
    );
    assert_eq!(feeds(&case), [800.0, 850.0, 850.0, 850.0, 850.0, 1500.0, 2000.0]);
}

#[test]
fn finishing_cuts_and_ramps_are_not_sped_up() {
    assert_eq!(feeds(&passes().with("Z-4.3", "Z-3."))[5], 1000.0);
    assert_eq!(feeds(&passes().with("Y22.5|X-10.", "Y22.5|X-10. Z-4.1"))[5], 1000.0);
}

#[test]
fn limits_bound_each_block() {
    assert_eq!(feeds(&passes().set("feed.max_mm_min=1300"))[5..], [1300.0, 1300.0]);
    assert_eq!(
        feeds(&passes().set("change.feed=[0.9, 1.3]")),
        [1000.0, 1000.0, 1000.0, 1000.0, 1000.0, 1300.0, 2000.0]
    );
}

#[test]
fn a_block_that_may_be_skipped_finds_the_programmed_feed() {
    assert_eq!(feeds(&passes().with("Z5.|X110.", "/Z6.|Z5.|X110."))[5], 1000.0);
}

#[test]
fn it_works_with_a_new_speed_and_in_every_style() {
    let case = passes().kt(0.5);
    let found = feeds(&case);
    near(found[0], 1000.0 * 0.5f64.powf(0.3), 0.1);
    near(found[5] / found[0], 1.5, 0.6);
    case.clone().set("tv_check=true").run();
    let squeezed =
        String::from_utf8(case.program.clone()).unwrap().replace(' ', "").to_lowercase().replace('\n', ";\r\n");
    let program = case.on(squeezed.as_bytes()).run().program();
    assert!(program.contains("y22.5f1"), "{program}");
}

#[test]
fn it_needs_declared_stock() {
    assert_eq!(passes().without("stock").refusal().kind(), ErrorKind::Configuration);
}

#[test]
fn verify_rejects_what_adapting_may_not_do() {
    let case = passes();
    let rejects = |old: &str, new: &str, why: &str| {
        let error = case.verify(&case.with(old, new).program).unwrap_err().to_string();
        assert!(error.contains(why), "{error}");
    };
    rejects("Y13.|X-10.|Y16.", "Y13.|X-10. F1400.|Y16. F1000.", "thickest chip in the original");
    rejects("Z5.|X110.|G0", "Z5.|X110. F2400.|G0", "limit for feeds in air");
    rejects("F600.", "F700.", "finishing");
    let not_adapting = mill(PASSES).verify(&case.with("Z5.|X110.", "Z5.|X110. F1100.").program);
    assert!(not_adapting.unwrap_err().to_string().contains("differs from the original"));
}

#[test]
fn a_hand_edit_after_adapting_stops_further_rewrites() {
    let case = passes();
    let edited = case.on(&case.run().bytes).with("F1500.(", "F1450.(");
    assert!(edited.rerun().bytes == edited.program);
    assert!(edgelife::restore("edited", &edited.program).unwrap().program == case.program);
}
