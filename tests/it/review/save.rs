//! Safety rule 12 on the page, and the files that it saves.

use std::fs;

use serde_json::json;

use crate::support::binary::Folder;
use crate::support::review::{Review, field};

const JOB: &str = "# Rev C, ask the night shift\r\nmachine: generic-lathe\r\nmaterial: steel-45  # per cert\r\ngrade: t15k6\r\nstock: {diameter: 50}\r\n";

fn started() -> (Folder, Review) {
    let folder = Folder::with_pass();
    folder.write("pass.job.yaml", JOB);
    let review = Review::start(&folder, "pass.nc");
    review.set("job.max_rpm", "3000");
    (folder, review)
}

#[test]
fn it_writes_three_files_and_keeps_the_comments_of_the_job() {
    let (folder, review) = started();
    let original = folder.read("pass.nc");
    review.set("job.material", "4140");
    review.set("tool.T1.parts_per_edge", "30.5");
    review.set("tool.T1.locked", "true");
    assert_eq!(folder.names(""), ["pass.job.yaml", "pass.nc"]);
    review.save();
    assert_eq!(folder.names(""), ["pass.job.yaml", "pass.nc", "pass.new.nc", "pass.setup.html"]);
    let added = "max_rpm: 3000\r\ntools:\r\n  1: {parts_per_edge: 30.5, locked: true}\r\n";
    assert_eq!(
        (folder.read("pass.job.yaml"), folder.read("pass.nc")),
        (JOB.replace("steel-45", "4140") + added, original)
    );
    let sheet = folder.read("pass.setup.html");
    assert!(
        ["pass.new.nc", "diameter 50", "<b>30.5</b>", "after 30 parts"].iter().all(|text| sheet.contains(text)),
        "{sheet}"
    );
}

#[test]
fn nothing_is_written_once_a_file_has_changed() {
    let newer = [
        ("pass.nc", "G21 G99\nT0202\nM30\n"),
        ("pass.job.yaml", "machine: haas-st20\n"),
        ("pass.nc.job.yaml", "machine: haas-st20\n"),
        ("edgelife.yaml", "tools: {1: {locked: true}}\n"),
        ("pass.new.nc", "(EDITED AT THE MACHINE)\n"),
        ("pass.setup.html", "notes"),
    ];
    for (name, text) in newer {
        let (folder, review) = started();
        folder.write(name, text);
        let before = folder.tree("");
        assert!(review.refusal(review.saving(true)).contains("has changed"), "{name}");
        assert_eq!(folder.tree(""), before, "{name}");
    }
}

#[test]
fn a_file_that_is_not_its_own_is_replaced_only_on_the_users_word() {
    let (folder, review) = started();
    review.save();
    review.change(json!({ "goal": "fastest" }));
    review.save();
    folder.write("pass.new.nc", "(EDITED BY HAND)\n");
    assert!(review.refusal(review.saving(true)).contains("has changed"));
    assert_eq!(review.ask(json!("read-again"))["save"]["replaces"], json!(["pass.new.nc"]));
    assert_eq!(review.refusal(review.saving(false)), "pass.new.nc is there already");
    review.ask(review.saving(true));
    assert!(folder.read("pass.new.nc").contains("G96"));
}

#[test]
fn a_newer_job_file_replaces_only_the_facts_that_it_has_changed_too() {
    let (folder, review) = started();
    review.set("job.max_rpm", "2500");
    review.set("tool.T1.locked", "true");
    folder.write("pass.job.yaml", format!("{JOB}# note\r\n"));
    let view = review.ask(json!("read-again"));
    assert!(field(&view, "job.max_rpm") == "2500 given" && view["notice"].is_null());

    folder.write("pass.job.yaml", format!("{JOB}max_rmp: 1200\r\n"));
    assert!(review.refusal(json!("read-again")).contains("max_rmp"));
    folder.write("pass.job.yaml", format!("{JOB}max_rpm: 1200\r\ntools: {{1: {{kind: turn}}}}\r\n"));
    let view = review.ask(json!("read-again"));
    assert!(
        field(&view, "job.max_rpm") == "1200 given" && view["notice"].as_str().unwrap().ends_with(". max_rpm: 2500")
    );
    review.save();
    assert!(folder.read("pass.job.yaml").contains("{kind: turn, locked: true}"));
}

#[test]
fn lengths_in_inch_are_not_merged_into_a_file_that_has_got_lengths_in_mm() {
    let (folder, review) =
        super::alone("a.nc", "G20 G99\nT0101\nG97 S900 M3\nG0 X1.8 Z.1\nG1 Z-3. F.01\nG0 X2.4\nM30\n");
    review.set("tool.T1.nose_radius", "1/32");
    folder.write("a.job.yaml", "stock: {diameter: 50.8, face_z: 0}\n");
    let view = review.ask(json!("read-again"));
    assert!(
        view["notice"].as_str().unwrap().ends_with(". tools.1.nose_radius: 0.03125; units: inch"),
        "{}",
        view["notice"]
    );
    assert_eq!(view["stocks"][0]["sizes"]["values"]["diameter"], "2");
}

#[test]
fn a_window_saves_only_the_result_that_it_shows() {
    let (folder, review) = started();
    let from_first_window = review.saving(false);
    review.change(json!({ "goal": "fastest" }));
    assert!(review.refusal(from_first_window).contains("another window"));
    assert_eq!(folder.names("").len(), 2);
}

#[test]
fn if_one_file_cannot_be_written_none_is() {
    let folder = Folder::with_pass();
    folder.write("pass.job.yaml", JOB);
    let (review, before) = (Review::start(&folder, "pass.nc -o ready/pass.nc"), folder.tree(""));
    review.set("job.max_rpm", "3000");
    assert!(review.refusal(review.saving(false)).contains("cannot write"));
    assert_eq!(folder.tree(""), before);
    fs::create_dir(folder.path("ready")).unwrap();
    review.save();
    assert!(folder.read("pass.job.yaml").contains("3000"));
}

#[test]
fn a_rewritten_program_is_reviewed_from_its_original_values() {
    let (folder, review) = started();
    let once = review.save();
    folder.write("pass.nc", &once);
    review.ask(json!("read-again"));
    assert_eq!(review.save(), once);
}

#[test]
fn the_command_repeats_the_flags_and_quotes_the_paths() {
    let folder = Folder::with_fixtures();
    folder.write("it's$a&b/O1201.1", folder.read("shaft.nc"));
    folder.write("own.yaml", "extends: haas-st20");
    let args = "it's$a&b/O1201.1 -m own.yaml -j shaft.job.yaml --set spindle.max_rpm=2000 --grade t5k10 --annotate mark --objective minutes";
    let saved = String::from_utf8(Review::start(&folder, args).save()).unwrap();
    assert!(!saved.contains("S280") && !saved.contains("EL="));
    assert_eq!(folder.names("it's$a&b"), ["O1201.1", "O1201.1.setup.html", "O1201.new.1"]);
}

#[test]
fn a_job_that_was_saved_for_the_first_time_still_counts() {
    let folder = Folder::with_pass();
    fs::remove_file(folder.path("pass.job.yaml")).unwrap();
    let review = Review::start(&folder, "pass.nc -m generic-lathe");
    review.set("job.material", "steel-45");
    review.set("job.grade", "t15k6");
    review.save();
    let view = review.change(json!({ "switch": { "name": "trust-law", "is_on": true } }));
    assert_eq!(field(&view, "job.material"), field(&review.ask(json!("read-again")), "job.material"));
    assert_eq!(view["result"]["figures"], review.view()["result"]["figures"]);
    review.save();
}

#[test]
fn the_sheet_rounds_a_life_down_wherever_it_prints_it() {
    let (folder, review) = started();
    review.set("tool.T1.parts_per_edge", "42.96");
    review.set("tool.T1.locked", "true");
    review.save();
    let sheet = folder.read("pass.setup.html");
    assert!(sheet.contains("<b>42.9</b>") && sheet.contains("after 42 parts"), "{sheet}");
}

#[test]
fn the_operator_is_told_which_tools_must_be_new() {
    let folder = Folder::with_fixtures();
    let review = Review::start(&folder, "shaft.nc -m doosan-lynx-2100 --objective kt --life-ratio 2");
    review.set("tool.T3.locked", "true");
    let (program, sheet) = (String::from_utf8(review.save()).unwrap(), folder.read("shaft.setup.html"));
    assert!(program.contains("ONLY WITH THE NEW TOOLS") && sheet.contains("only with the new tools"));
    assert!(program.contains("(EL= NEW T1 ") && program.contains("(EL= T3 "), "{program}");
    assert!(sheet.contains("<b>NEW</b> T1 ") && sheet.contains("<td>T3 "), "{sheet}");
}

#[test]
fn a_new_review_says_that_the_saved_program_had_another_goal() {
    let (folder, review) = started();
    review.save();
    assert!(Review::start(&folder, "pass.nc").view()["notice"].is_null());
    let other = Review::start(&folder, "pass.nc --objective time").view();
    assert!(other["notice"].as_str().unwrap().starts_with("pass.new.nc is there already, and differs"));
}

#[test]
fn the_sheet_has_the_most_urgent_warning_first() {
    let (folder, review) = started();
    folder.write("pass.nc", folder.read("pass.nc").replace("T0101", "T0101\nM123").replace("F0.25", "F25."));
    review.ask(json!("read-again"));
    review.save();
    let sheet = folder.read("pass.setup.html");
    assert!(sheet.find("far too high").unwrap() < sheet.find("M123").unwrap(), "{sheet}");
}
