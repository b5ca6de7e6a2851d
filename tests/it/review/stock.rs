//! Guesses that one click must not turn into facts, and what a typed stock keeps.

use serde_json::{Value, json};

use super::{alone, stock};
use crate::support::binary::Folder;
use crate::support::review::{Review, field};

const SLOT: &str = "G0 X10. Y20.\nG43 H1 Z5.\nG1 Z-3. F100.\nX90. F400.\nG0 Z50.\n";

fn block(y_max: &str) -> Value {
    let sizes = json!({ "x_min": "0", "x_max": "100", "y_min": "0", "y_max": y_max, "z_min": "-20", "z_max": "0" });
    stock(0, "block", sizes)
}

fn slots(tool: &str, between: &str) -> String {
    format!("G21 G17 G90 G94 G54\nT1 M6 ({tool})\nS3000 M3\n{SLOT}{between}\n{SLOT}M30\n")
}

fn confirming(view: &Value, number: usize) -> Value {
    json!({ "change": { "stock": { "number": number, "sizes": view["stocks"][number]["sizes"] } } })
}

#[test]
fn a_second_vice_cannot_be_called_the_same_piece() {
    for (between, may_stay) in [
        ("G55", false),
        ("M0\nG55\nS3000 M3", false),
        ("G52 X150.", false),
        ("M0 (FLIP IT)\nS3000 M3", false),
        ("M0 ; FLIP IT\nS3000 M3", false),
        ("M0\nS3000 M3", true),
    ] {
        let (_folder, review) = alone("a.nc", slots("10MM END MILL", between));
        assert_eq!(review.change(block("40"))["stocks"][1]["may_stay"], may_stay, "{between}");
        let reply = review.reply(json!({ "change": { "part-has-not-moved": { "number": 1 } } }));
        assert_eq!(reply["error"].is_null(), may_stay, "{between}");
    }
}

#[test]
fn a_typed_size_keeps_the_margin_of_the_shop_file() {
    let folder = Folder::new();
    folder.write("a.nc", slots("10MM END MILL", ""));
    folder.write("edgelife.yaml", "machine: haas-vf2\nstock: {x: [0, 100], y: [0, 40], z: [-20, 0], margin: 6}");
    let review = Review::start(&folder, "a.nc");
    assert!(review.change(block("42"))["stocks"][0]["source"].as_str().unwrap().ends_with("a margin of 6 mm"));
    review.save();
    assert!(folder.read("a.job.yaml").contains("y: [0, 42], z: [-20, 0], margin: 6}"));
}

#[test]
fn the_lines_of_a_stock_keep_their_comments() {
    let folder = Folder::new();
    let job = "machine: haas-vf2\nstock:\n  x: [0, 100]  # sawn\n  y: [0, 40]  # rolled\n  z: [-20, 0]\n";
    folder.write("a.nc", slots("10MM END MILL", ""));
    folder.write("a.job.yaml", job);
    let review = Review::start(&folder, "a.nc");
    review.change(block("42"));
    review.save();
    assert_eq!(folder.read("a.job.yaml"), job.replace("40", "42"));
}

#[test]
fn a_guessed_size_must_be_typed() {
    let fixtures = Folder::with_fixtures();
    let (missing, two_vices) = ("a size of the stock is missing", slots("10MM END MILL", "G55"));
    let programs = [fixtures.read("rail.nc"), Folder::with_pass().read("pass.nc"), two_vices.clone()];
    for program in programs {
        let (_folder, review) = alone("a.nc", program);
        assert_eq!(review.refusal(confirming(&review.view(), 0)), missing);
    }
    let (_folder, review) = alone("a.nc", two_vices);
    assert_eq!(review.refusal(confirming(&review.change(block("40")), 1)), missing);
    let (_folder, review) = alone("a.nc", fixtures.read("shaft.nc"));
    assert_eq!(review.refusal(confirming(&review.view(), 0)), "the bore is missing");
}

#[test]
fn each_vice_keeps_its_stock_when_their_order_changes() {
    let program = slots("10MM END MILL", "G55");
    let (folder, review) = alone("a.nc", &program);
    let mut second = block("60");
    second["stock"]["number"] = json!(1);
    review.change(block("30"));
    review.change(second);
    review.change(block("40"));
    folder.write("a.nc", program.replace("G55", "G5x").replace("G54", "G55").replace("G5x", "G54"));
    let view = review.ask(json!("read-again"));
    let found = [0, 1].map(|at| (&view["stocks"][at]["title"], &view["stocks"][at]["sizes"]["values"]["y_max"]));
    assert!(found[0].0 == "Setup 1: G55" && found[0].1 == "60" && found[1].1 == "40", "{found:?}");
    assert_eq!(review.change(json!({ "forget-stock": { "number": 0 } }))["stocks"][0]["standing"], "guess");
}

#[test]
fn a_list_of_setups_in_a_newer_job_replaces_the_typed_stock_with_a_notice() {
    let (folder, review) = alone("a.nc", slots("10MM END MILL", ""));
    review.change(block("42"));
    folder.write("a.job.yaml", "setups:\n  - stock: {x: [0, 100], y: [0, 40], z: [-20, 0]}\n");
    assert!(review.ask(json!("read-again"))["notice"].as_str().unwrap().contains("y: [0, 42]"));
}

#[test]
fn a_large_cutter_is_not_offered_as_an_end_mill() {
    for (tool, shown) in [("D=63.", " missing"), ("D=16.", "end-mill guess")] {
        let (_folder, review) = alone("a.nc", slots(tool, ""));
        assert_eq!(field(&review.view(), "tool.T1.kind"), shown);
    }
}
