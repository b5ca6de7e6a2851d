//! Rule 9 for a fall in speed, rule 7's least speed, and what a report says first.

use edgelife::Objective;

use crate::support::binary::Folder;
use crate::support::{Case, Outcome, lathe, levelled, mill, near};

/// The cut for which the table gives 305 m/min in C45: a feed of 0.4, 2.5 deep.
fn roughing(speed: u32) -> Case {
    let program = format!("T0101|G50 S9000|G96 S{speed} M3|G0 X45. Z2.|G1 Z-100. F0.4|G0 X60.");
    lathe(&program).bar(50.0).job("grade", "coated-carbide")
}

fn knee() -> f64 {
    305.0 * (3.0 * (1.0 / 0.26 - 1.0f64)).powf(-0.26)
}

/// The paragraph under the report's title, on one line.
fn first_lines(out: &Outcome) -> String {
    out.text.split("\n\n").nth(2).unwrap().replace('\n', " ")
}

#[test]
fn a_light_finishing_cut_is_left_alone_and_the_report_says_why() {
    let case = roughing(200).with("X45.", "X49.4").with("F0.4", "F0.12").job("material", "mild-steel");
    for tried in [case.clone(), case.clone().objective(Objective::Minutes), case.clone().capped(10.0)] {
        assert_eq!(tried.run().bytes, case.program);
    }
    assert!(case.run().says("a lower speed gains nothing"));
}

#[test]
fn life_slows_only_to_the_highest_speed_at_which_the_knee_may_lie() {
    let out = roughing(305).run();
    // The law's range is three times, and speed goes as life to the power m.
    near(out.figure("speed_m_min/after"), knee() * 3f64.powf(0.26), 0.5);
    assert_eq!(out.limit_on("S"), Some("no-sure-gain"));
    assert_eq!(roughing(220).run().why_kept("S220"), "no-sure-gain");
    near(roughing(260).trust_law().run().figure("speed_m_min/after"), knee(), 1.0);
    near(roughing(260).objective(Objective::Minutes).run().figure("speed_m_min/after"), knee(), 1.0);
}

#[test]
fn an_assumed_life_slows_no_cut_that_a_maker_recommends() {
    // Tungaloy lists up to 130 m/min in 304, and a tenth of the width allows 1.35 times that: 4655 rpm.
    let dynamic = mill("S3700 M3|G1 X100. F1500.").job("material", "304");
    let dynamic = dynamic.tool("kind: end-mill, diameter: 12, flutes: 4, depth: 24, width: 1.2");
    assert_eq!(dynamic.run().why_kept("S3700"), "no-sure-gain");
    assert!(dynamic.with("S3700", "S6000").run().words().starts_with("S4655"));
}

#[test]
fn a_cap_speeds_a_tool_up_only_within_the_makers_range_and_names_its_loss() {
    let case = lathe(
        "T0101|G50 S9000|G96 S260 M3|G0 X45. Z2.|G1 Z-100. F0.3|G0 X60.|T0202|G96 S170|G0 X44. Z2.|G1 Z-100. F0.2",
    );
    let out = case.bar(50.0).job("grade", "coated").job("material", "304").capped(2.0).run();
    assert!(out.words().ends_with("S200 F0.2"), "{}", out.text);
    assert!(
        first_lines(&out).contains("Some tools make fewer parts per edge: 0.") && out.says("times as many from T2"),
        "{}",
        out.text
    );
}

#[test]
fn a_batch_may_slow_a_tool_further() {
    let minutes = |speed: f64| 100.0 / (0.4 * 1000.0 * speed / (std::f64::consts::PI * 45.0));
    let parts = levelled(15.0 * (305.0f64 / 200.0).powf(1.0 / 0.26), 15.0, 60.0) / minutes(200.0);
    let out = roughing(305).lasting(parts as u32).run();
    assert!(out.is_within_limits && out.figure("speed_m_min/after") < 205.0, "{}", out.text);
}

#[test]
fn a_law_with_no_knee_vouches_for_an_hour_at_most() {
    let case = roughing(400).job("grade", "ceramic");
    let minutes = case.budget().figure("cut_min/before");
    let lasting = |life: f64| case.clone().tool(&format!("parts_per_edge: {}", life / minutes)).run();
    near(lasting(45.0).figure("life_min/after"), 60.0, 1.0);
    assert_eq!(lasting(90.0).why_kept("S400"), "no-sure-gain");
}

#[test]
fn nothing_is_slowed_for_life_in_soft_materials() {
    for material in ["6061", "brass", "bronze", "nylon"] {
        let slot = mill("S12000 M3|G1 X100. F2400.").tool("kind: end-mill, diameter: 10, depth: 5");
        for (case, word) in [(roughing(400), "S400"), (roughing(40), "S40"), (slot, "S12000")] {
            let case = case.job("material", material);
            assert_eq!(case.run().why_kept(word), "wears-slowly");
            for tried in
                [case.clone().trust_law(), case.clone().objective(Objective::Minutes), case.clone().capped(20.0)]
            {
                assert_eq!(tried.run().bytes, case.program, "{material}");
            }
        }
    }
}

#[test]
fn a_limit_still_slows_a_tool_that_life_would_leave_alone() {
    for (material, speed) in [("6061", 600), ("1045", 200)] {
        let case = roughing(speed).job("material", material);
        let limit = 0.9 * case.budget().figure("peak_power_kw/before");
        let out = case.set(&format!("spindle.power_kw={limit}")).run();
        assert!(out.is_within_limits && out.warns("limit-restored"), "{}", out.text);
        assert!(out.figure("speed_m_min/after") > 0.85 * f64::from(speed));
        assert!(first_lines(&out).contains("needed for a limit"), "{}", out.text);
    }
}

#[test]
fn no_speed_is_lowered_below_the_makers_range() {
    let out = roughing(200).kt(0.1).run();
    assert_eq!((out.words().as_str(), out.limit_on("S")), ("S9000 S150 F0.4", Some("makers-range")));
    // The range moves with the hardness, and a cut that is below it already slows by 15% at most.
    assert_eq!(roughing(200).job("hardness_hb", "300").kt(0.1).run().limit_on("S"), Some("change.speed"));
    assert_eq!(roughing(140).kt(0.1).run().words(), "S9000 S119 F0.4");
    assert!(roughing(200).verify(&roughing(140).program).is_err());
}

#[test]
fn a_longer_cycle_is_told_first_with_what_it_buys_and_how_to_cap_it() {
    let out = roughing(305).run();
    let longer = 100.0 * (out.total("cycle_min/after") / out.total("cycle_min/before") - 1.0);
    let gain = out.figure("parts_per_edge/after") / out.figure("parts_per_edge/before");
    let said = first_lines(&out);
    assert!(said.starts_with(&format!("The cycle is {longer:.1}% longer")), "{said}");
    assert!(
        said.contains(&format!("{gain:.2} times as many from T1")) && said.contains("--max-cycle-change"),
        "{said}"
    );
    assert_eq!(out.list("first_lines")[0], said);
    let capped = roughing(305).capped(5.0).run();
    assert!(capped.total("cycle_min/after") <= 1.05 * capped.total("cycle_min/before"));
    assert!(
        roughing(200).run().list("first_lines").is_empty()
            && roughing(305).kt(0.5).run().list("first_lines").is_empty()
    );
}

#[test]
fn an_absurd_life_is_told_first() {
    // A program for aluminium, with the job of another.
    let wrong = roughing(900).job("material", "304");
    for out in [wrong.budget(), wrong.run()] {
        assert!(first_lines(&out).starts_with("Check the material and the grade."), "{}", out.text);
        assert_eq!(out.list("warnings")[0]["code"], "implausible-life");
        assert_eq!(out.text.matches("Check the material and the grade. In the original").count(), 1);
    }
    assert!(wrong.run().program().contains("CHECK THE MATERIAL AND THE GRADE"));
    assert!(roughing(200).job("grade", "hss").budget().warns("implausible-life"));
    // What the shop has counted is believed, and a long cut at a usual speed is no slip.
    assert!(!wrong.clone().tool("parts_per_edge: 0.1").budget().warns("implausible-life"));
    let long = mill("S4000 M3|G1 X100000. F400.").tool("kind: end-mill, diameter: 10, depth: 1").budget();
    assert!(long.warns("edge-under-one-part") && !long.warns("implausible-life"));

    let folder = Folder::new();
    folder.write("a.nc", &wrong.program);
    folder.write("b.nc", roughing(305).program);
    folder.write("job.yaml", "material: 1045\ngrade: coated\nstock: {diameter: 50}\n");
    let ran = folder.ok("optimize a.nc b.nc -m generic-lathe --job job.yaml --out-dir out --report all.html");
    let said = ran.stdout + &ran.stderr;
    assert!(
        said.contains("check the material and the grade") && said.contains("Slowed for tool life: 2 programs"),
        "{said}"
    );
    assert!(folder.tree("all.pages").values().any(|page| page.contains("Check the material and the grade.")));
}
