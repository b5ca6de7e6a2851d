//! `--objective time`, the cap on cycle time, and what the report says of the time that is won.

use fastrand::Rng;

use crate::air::{SLOT, on_block};
use crate::support::binary::Folder;
use crate::support::{Case, Outcome, PASS, lathe, near, random};
use crate::{corpus, generated};

fn cycle_ratio(out: &Outcome) -> f64 {
    out.total("cycle_min/after") / out.total("cycle_min/before")
}

fn worst_wear_ratio(report: &serde_json::Value) -> f64 {
    let used = report["tools"].as_array().unwrap().iter().map(|tool| &tool["life_used"]);
    let ratios = used.filter_map(|used| Some(used["after"].as_f64()? / used["before"].as_f64()?));
    ratios.filter(|ratio| ratio.is_finite()).fold(0.0, f64::max)
}

/// A fast slot, and a way back through air that takes as long.
fn slot_and_air() -> Case {
    on_block(&format!("{SLOT}|G0 Y-20.|G1 X-10.")).with("S4800", "S11000").with("F600.", "F1500.")
}

#[test]
fn the_time_won_in_air_is_kept_or_spent() {
    let kept = slot_and_air().run();
    near(kept.figure("time_won_min/air"), 120.0 / 1500.0 * 0.8, 0.1);
    assert!(
        kept.words().starts_with("S11000 F1500.") && kept.figure("life_used/after") == kept.figure("life_used/before")
    );
    assert!(kept.says("Seconds saved by") && kept.says("3.8"), "{}", kept.text);

    let spent = slot_and_air().objective(edgelife::Objective::Life).adapting().capped(0.0).run();
    assert!(
        cycle_ratio(&spent) <= 1.0 && spent.figure("life_used/after") < 0.8 * spent.figure("life_used/before"),
        "{}",
        spent.text
    );
    assert!(spent.figure("time_won_min/speed") < 0.0);
    let parts = ["air", "light_cuts", "speed"].map(|part| spent.figure(&format!("time_won_min/{part}")));
    near(parts.iter().sum::<f64>() + spent.figure("feed_min/after"), spent.figure("feed_min/before"), 0.01);
}

#[test]
fn a_cap_that_it_holds_anyway_asks_for_no_speed() {
    let case = slot_and_air().with("S11000", "S3000").with("F1500.", "F400.");
    assert_eq!(case.clone().capped(5.0).run().words(), case.run().words());
}

#[test]
fn it_needs_no_law() {
    let out = slot_and_air().without("material").without("grade").run();
    assert!(out.program().contains("F7500."));
    let rough = slot_and_air()
        .without("grade")
        .job("feed_rise", "20")
        .tool("kind: end-mill, diameter: 10, roughing: true")
        .run();
    assert!(rough.program().contains("F1800.") && rough.warns("wear-unchecked"), "{}", rough.text);
}

#[test]
fn more_feed_is_paid_for_with_less_speed() {
    // Life goes as v^-5 f^-1.75 here, so the wear of a part goes as v^4 f^0.75.
    let case = lathe(PASS).with("F0.25", "F0.4").bar(50.0).tool("kind: turn, roughing: true").job("feed_rise", "20");
    let out = case.for_time().run();
    let speed = 280.0 * 1.2f64.powf(-0.75 / 4.0);
    assert!(out.words().starts_with(&format!("S4000 S{} F0.48", speed.floor())), "{}", out.words());
    assert!(worst_wear_ratio(&out.json) <= 1.0);
}

#[test]
fn a_speed_rises_only_on_a_law_that_is_trusted() {
    let case = slot_and_air().with("S11000", "S3000").with("F1500.", "F400.").job("material", "6061");
    assert_eq!(case.run().why_kept("S3000"), "knee");
    assert!(case.trust_law().run().words().starts_with("S4500 F600."));
}

#[test]
fn with_no_stock_it_says_that_the_stock_would_win_most() {
    let out = on_block(&format!("G0 X-10. Y30.|G1 Z5. F100.|{SLOT}")).without("stock").run();
    assert!(
        out.list("changes").is_empty() && out.list("hints")[0].as_str().unwrap().contains("`stock`"),
        "{}",
        out.text
    );
}

#[test]
fn the_report_names_the_flag_that_would_win_most() {
    let out = on_block("G0 X-160. Y30.|Z-5.|G1 X110. F600.").run();
    assert_eq!(out.list("held_back")[0]["code"], "split-moves");
    near(out.total("held_back/0/minutes"), 150.0 / 600.0 * 0.8, 3.0);
    assert!(out.list("hints")[0].as_str().unwrap().contains("--split-moves"));
}

#[test]
fn a_limit_is_not_mended_past_the_cap() {
    let rough = |case: Case| case.tool("kind: end-mill, diameter: 10, flutes: 4, roughing: true, max_chip: 0.025");
    for case in [on_block(SLOT), on_block(SLOT).kt(1.0).adapting().capped(0.0)] {
        let out = rough(case).run();
        assert!(cycle_ratio(&out) <= 1.0 && out.warns("limit-passed") && !out.is_within_limits);
    }
    // With time to spare, it is.
    let out = rough(on_block(&format!("{SLOT}|G0 Y-20.|G1 X-10.")).kt(1.0).adapting().capped(0.0)).run();
    assert!(cycle_ratio(&out) <= 1.0 && out.warns("limit-restored"));
}

#[test]
fn the_promises_hold_on_generated_programs() {
    let mut shorter = 0;
    for seed in 0..60 {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let case = if seed % 3 == 0 {
            generated::lathe(&mut rng)
        } else {
            let tool = "roughing: true, max_chip: 0.05";
            let tools = format!(
                "{{1: {{kind: end-mill, diameter: 10, {tool}}}, 2: {{kind: ball-mill, diameter: 8, roughing: true}}, 3: {{kind: drill, diameter: 6, grade: hss}}}}"
            );
            random::mill(seed).job("tools", &tools).set("spindle.power_kw=4")
        };
        let case = case.set("feed.max_mm_min=6000").job("feed_rise", "20").splitting();
        let case = if rng.bool() { case.set("feed.accel_mm_s2=800") } else { case };
        let out = case.clone().for_time().run();
        assert!(cycle_ratio(&out) <= 1.0 + 1e-9 && worst_wear_ratio(&out.json) <= 1.01, "{}", out.text);
        shorter += usize::from(cycle_ratio(&out) < 0.98);
        let cap = [0.0, 3.0][rng.usize(..2)];
        let capped = if rng.bool() { case.kt(0.4) } else { case };
        let out = capped.adapting().capped(cap).run();
        assert!(cycle_ratio(&out) <= 1.0 + cap / 100.0 + 1e-9, "{}", out.text);
    }
    assert!(shorter >= 20, "{shorter}");
}

#[test]
#[ignore = "needs the corpus"]
fn real_programs_gain_time_at_no_more_wear() {
    let (folder, mut mills) = (Folder::new(), Vec::new());
    for (name, arguments) in corpus::jobs() {
        let run = |command: &str, flags: &str| {
            let mut command = folder.command(command);
            command.arg(&arguments[0]).args(flags.split(' ')).args(&arguments[1..]);
            assert!(command.output().unwrap().status.success(), "{name}: {flags}");
        };
        let cycle = |flags: &str| {
            run("optimize", &format!("-o out.nc --report out.json --quiet {flags}"));
            run("verify", &format!("out.nc {flags}"));
            folder.ok("restore out.nc -o back.nc");
            assert!(std::fs::read(folder.path("back.nc")).unwrap() == std::fs::read(&arguments[0]).unwrap(), "{name}");
            let report = folder.json("out.json");
            report["cycle_min"]["after"].as_f64().unwrap() / report["cycle_min"]["before"].as_f64().unwrap()
        };
        assert!(cycle("--max-cycle-change 0 --feed-rise 20 --adapt-feed") <= 1.0 + 1e-9, "{name}");
        let ratio = cycle("--objective time --feed-rise 20 --split-moves");
        assert!(ratio <= 1.0 + 1e-9 && worst_wear_ratio(&folder.json("out.json")) <= 1.02, "{name}");
        mills.extend(name.starts_with("mill/").then_some(ratio));
    }
    mills.sort_by(f64::total_cmp);
    assert!(mills[mills.len() / 2] <= 0.85, "{mills:?}");
}
