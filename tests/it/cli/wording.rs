//! The three lines that open a report, and lines that must not seem to disagree.

use crate::support::binary::Folder;
use crate::support::{Case, Outcome, PASS, lathe, near};

fn pass() -> Case {
    lathe(PASS).bar(50.0)
}

/// Without their labels.
#[track_caller]
fn opening(out: &Outcome) -> [String; 3] {
    let lines: Vec<&str> = out.text.split("\n\n").next().unwrap().lines().collect();
    let said = ["changed", "result", "next"].map(|key| out.json["opening"][key].as_str().unwrap().to_owned());
    assert_eq!(lines, [format!("Changed: {}", said[0]), format!("Result: {}", said[1]), format!("Next: {}", said[2])]);
    said
}

#[test]
fn a_rewrite_opens_with_its_change_its_gain_and_its_cost() {
    let out = pass().run();
    let [changed, result, next] = opening(&out);
    assert_eq!(changed, "1 speed lowered, for T1.");
    assert!(result.starts_with("Estimated parts per edge: T1 87.5 -> 317. Cycle time: ") && result.contains("(+"));
    assert!(next.starts_with("Prove out"));
    assert!(out.says("S280 -> S186: this value gives the most parts per edge"), "{}", out.text);
}

#[test]
fn a_limit_is_not_given_as_the_reason_for_a_change() {
    let out = pass().set("change.speed=[0.9, 1.1]").run();
    assert!(out.says("S280 -> S252: it goes no further, because the limit on a change of speed"), "{}", out.text);
}

#[test]
fn a_budget_opens_with_the_first_tool_to_wear_out() {
    let [changed, result, next] = opening(&pass().budget());
    assert!(changed.starts_with("Nothing.") && next.contains("edgelife optimize"));
    assert!(result.starts_with("T1 wears out first, after about 87.5 parts."), "{result}");
}

#[test]
fn with_no_change_it_gives_the_reason_and_the_missing_fact() {
    let case = pass().without("material");
    let [changed, result, next] = opening(&case.run());
    assert_eq!(changed, "Nothing. S280 on line 4 stays, because no material is given.");
    assert!(result.starts_with("Tool life is not known.") && next.contains("--material"));
    assert!(opening(&case.budget())[2].contains("--material"));
}

#[test]
fn a_speed_that_may_not_rise_is_also_said_to_gain_nothing_from_a_fall() {
    // 152 m/min on a diameter of 46 is below the speed of the longest life, which is 186.
    let slow = pass().with("G96 S280", "G97 S1050").without("max_rpm");
    let limit = "the rpm may not exceed the highest rpm of the original program.";
    let [changed, ..] = opening(&slow.run());
    assert_eq!(changed, format!("Nothing. S1050 on line 4 stays, because a lower speed gains nothing, and {limit}"));
    assert_eq!(opening(&slow.faster().run())[0], format!("Nothing. S1050 on line 4 stays, because {limit}"));
}

#[test]
fn live_tools_are_not_the_reason_that_nothing_changes() {
    let holes = "T0202|G97 S3000 M133|G98 G0 X30. Z2.|G1 Z-5. F100.|G0 Z2.|S2000|G1 Z-9.|G0 Z2.|M135";
    let case = lathe(&format!("{PASS}|M5|{holes}")).set("codes={M133: live-forward, M135: live-stop}");
    let out = case.without("material").run();
    assert_eq!([out.why_kept("S3000"), out.why_kept("S2000")], ["live-tool"; 2]);
    assert_eq!(opening(&out)[0], "Nothing. S280 on line 4 stays, because no material is given.");
}

#[test]
fn each_fault_starts_on_the_line_of_its_label() {
    let folder = Folder::new();
    folder.write("bad.nc", "G21 G99\nGO1 X5.\nG1 X1. F.1.5\nM30\n");
    folder.fails("budget bad.nc -m generic-lathe", 1, &["Error: line 2: ", "Error: line 3: "]);
}

#[test]
fn an_urgent_warning_is_the_next_step() {
    let [.., next] = opening(&pass().set("spindle.power_kw=4").budget());
    assert!(next.starts_with("A cut exceeds a limit") && next.contains("(line 6)"), "{next}");
}

#[test]
fn lives_that_cannot_be_true_show_no_gain() {
    let out = pass().job("grade", "hss").run();
    let [changed, result, next] = opening(&out);
    assert!(out.warns("implausible-life") && changed.contains("lowered"));
    assert!(result.starts_with("The estimated tool lives are too short to be true. Cycle time"), "{result}");
    assert!(next.ends_with("Check the material and the grade.") && !out.says("In return"), "{}", out.text);
}

#[test]
fn the_page_opens_with_the_same_lines() {
    let folder = Folder::with_pass();
    folder.ok("optimize pass.nc -m generic-lathe -o new.nc --report r.html --report r.json");
    let (page, json) = (folder.read("r.html"), folder.json("r.json"));
    for (label, key) in [("Changed", "changed"), ("Result", "result"), ("Next", "next")] {
        let sentence = json["opening"][key].as_str().unwrap().replace("->", "→");
        assert!(page.contains(&format!("<b>{label}:</b> {sentence}")), "{sentence}");
    }
}

#[test]
fn a_kind_that_is_not_given_is_called_a_guess() {
    assert!(pass().budget().says("T1 turn (guess)"));
    assert!(!pass().tool("kind: turn").budget().says("(guess)"));
}

#[test]
fn a_doubtful_cycle_time_has_its_cause_beside_it() {
    let out = pass().with("F0.25", "F0.25\nG98 G1 Z-101.").budget();
    assert!(out.says("This time may be wrong, because a move uses an F from another feed mode or unit (line 7)"));
    assert!(opening(&out)[1].ends_with("but see the warning for line 7."));
}

#[test]
fn a_small_gain_and_a_loss_are_named() {
    let two_cuts = pass().with("F0.25", "F0.25\nG96 S281\nG1 Z-100.1");
    let out = two_cuts.job("keep", "[{line: 4, word: S280}]").run();
    assert!(out.says("S281 -> ") && out.says(" under 1% "), "{}", out.text);
    assert!(pass().kt(0.5).run().says(" (loss) "));
}

#[test]
fn a_new_tool_is_explained_in_sentences() {
    let out = pass().kt(0.5).run();
    assert!(out.says("T1: the new tool has 0.5 times the life, which equals 12.9% less speed (K_T 0.871)."));
    assert!(out.says("less rpm and the same feed per revolution. So an edge lasts"), "{}", out.text);
}

#[test]
fn a_feed_per_minute_is_said_to_change_or_stay_with_its_speed() {
    let case = pass().with("G96 S280", "G97 S1900").with("F0.25", "G98 F475.");
    let out = case.clone().run();
    assert!(out.says("it is a feed per minute, so it changes with its S"), "{}", out.text);
    let out = case.job("material", "6061").job("grade", "coated-carbide").run();
    assert!(out.says("F475. (an F per minute changes only with its S)"), "{}", out.text);
}

#[test]
fn a_fraction_in_a_tools_name_is_a_decimal_in_the_header() {
    for (name, written) in [("1/2 EM", "T1 0.5 EM,"), ("1-1/4 BAR", "T1 1.25 BAR,"), ("5/8BB", "T1 0.625BB,")] {
        let program = pass().tool(&format!("name: {name}, kind: turn")).run().program();
        assert!(program.contains(written), "{program}");
    }
}

#[test]
fn several_main_programs_are_told_apart() {
    let folder = Folder::with_pass();
    let body = "G21 G99\nT0101\nG50 S4000\nG96 S280 M3\nG0 X46. Z2.\nG1 Z-100. F0.25\nM30\n";
    folder.write("pass.nc", format!("%\nO1\n{body}O2\n{}O3\n{body}%\n", body.replace("T0101", "T0202")));
    folder.write("pass.job.yaml", "material: steel-45\ngrade: hss\ntools: {1: {depth: 2}, 2: {depth: 2}}\n");
    let report = folder.ok("budget pass.nc -m generic-lathe").stdout;
    assert!(report.contains("O3: An edge of T1 makes") || report.contains("O0003: An edge of T1 makes"), "{report}");
    assert!(report.contains("3 main programs") && !report.contains("T1, T2 and T1"), "{report}");
}

#[test]
fn a_column_that_picks_rows_is_not_called_unread() {
    let folder = Folder::new();
    folder.write("log.csv", "v_m_min,life_min,Batch,by\n100,81,a,x\n150,16,a,x\n300,1,a,x\n200,9,b,x\n");
    assert!(folder.ok("fit log.csv --where batch=a").stdout.contains("Columns that are not read: by."));
}

#[test]
fn warnings_are_listed_with_their_remedies() {
    let list = Folder::new().ok("list warnings").stdout;
    assert!(list.contains("keep-moved\n") && list.contains("What to do: Add M99.\n    Fails --strict: No."));
}

#[test]
fn with_no_change_the_reason_is_that_of_the_tool_that_wears_most() {
    let folder = Folder::with_fixtures();
    folder.write("bare.nc", folder.read("shaft.nc"));
    for flags in ["", "--adapt-feed --job stock.yaml"] {
        folder.write("stock.yaml", "stock: {diameter: 50, face_z: 1}");
        let command = format!("optimize bare.nc -m generic-lathe --material 1045 --grade coated -o new.nc {flags}");
        let report = folder.ok(&command).stdout;
        assert!(report.starts_with("Changed: Nothing. S280 on line 11 stays"), "{report}");
    }
}

#[test]
fn a_top_feed_that_is_given_is_not_asked_for_again() {
    let out = pass().tool("kind: groove, width: 3, max_feed: 0.3").job("feed_rise", "15").faster().run();
    assert_ne!(out.why_kept("F0.25"), "max_feed", "{}", out.text);
}

#[test]
fn a_gain_that_rests_on_an_assumed_life_is_called_so() {
    let out = pass().with("S280", "S100").job("material", "6061").job("grade", "coated-carbide").capped(-20.0).run();
    assert!(out.says("a life of 100 hours is assumed. So a shorter") && !out.says("more certain"), "{}", out.text);
    assert!(opening(&out)[1].starts_with("This material wears an edge very slowly"), "{}", out.text);
    assert!(out.program().contains("VERY SLOW WEAR"), "{}", out.program());
}

#[test]
fn a_locked_tool_is_not_the_better_tool() {
    let gain = |keys: &str| {
        let out = pass().tool(keys).kt(2.0).run();
        out.figure("parts_per_edge/after") / out.figure("parts_per_edge/before")
    };
    near(gain("locked: true"), 1.0, 0.001);
    near(gain("locked: true, life_ratio: 3"), 3.0, 0.001);
}

#[test]
fn a_tool_that_is_faster_only_in_air_is_named_too() {
    let above = "T2 M6|S3000 M3|G0 X50. Y10. Z50.|G1 Z20. F100.|Z-5. F90.";
    let case = crate::air::on_block(&format!("G0 X-30. Y30.|Z-2.|G1 X130. F600.|G0 Y-30.|G1 X-30.|G0 Z50.|{above}"));
    let out = case.job("tools", "{1: {kind: end-mill, diameter: 10}, 2: {kind: drill, diameter: 8}}").run();
    assert!(opening(&out)[0].ends_with("for T1 and T2."), "{}", out.text);
}

#[test]
fn verify_names_the_flags_that_faster_feeds_need() {
    let folder = Folder::with_fixtures();
    folder.ok("optimize rail.nc -m haas-vf2 --objective time --split-moves -o new.nc");
    folder.fails("verify rail.nc new.nc -m haas-vf2", 1, &["add --adapt-feed --split-moves"]);
    folder.ok("verify rail.nc new.nc -m haas-vf2 --adapt-feed --split-moves");
    folder.write("new.nc", folder.read("new.nc").replace("S3600", "S36000"));
    assert!(!folder.run("verify rail.nc new.nc -m haas-vf2").stderr.contains("--adapt-feed"));
}

#[test]
fn a_speed_that_stays_above_the_workholding_s_limit_says_what_to_edit() {
    let out = pass().with("G96 S280", "G97 S2000").job("max_rpm", "1500").set("change.speed=[1, 1.5]").run();
    let [changed, ..] = opening(&out);
    assert!(changed.contains("S2000 on line 4 stays, because the rpm exceeds the `max_rpm`"), "{changed}");
    assert!(out.says("lower the S, or the rpm clamp, in the original") && out.warns("limit-passed"));
}

#[test]
fn more_parts_from_a_higher_speed_are_called_uncertain() {
    // 150 m/min is below the speed of the most parts, which is 186.
    let out = pass().with("S280", "S150").trust_law().run();
    assert!(out.says("A tool runs faster and shows more parts per edge") && !out.says("more certain"), "{}", out.text);
    assert!(pass().run().says("The gain is more certain"));
}
