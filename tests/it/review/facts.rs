//! The form, and the job that it writes.

use serde_json::{Value, json};

use super::{alone, changed_words, stock};
use crate::support::binary::Folder;
use crate::support::review::{Review, field, list, setting};
use crate::support::{PASS, lathe};

const INCH_PASS: &str = "(MATERIAL: 4140)\nT0101\nG50 S3000\nG96 S900 M3\nG0 X1.8 Z.1\nG1 Z-3. F.01\nG0 X2.4\nM30\n";

fn asked(view: &Value) -> Vec<&str> {
    list(&view["result"]["asks"]).iter().map(|ask| ask["field"].as_str().unwrap()).collect()
}

#[test]
fn a_guess_is_neither_used_nor_saved_until_it_is_confirmed() {
    let (folder, review) = alone("a.nc", INCH_PASS);
    let view = review.set("job.grade", "hss");
    let guesses = ["machine.extends", "machine.units", "job.material", "tool.T1.kind"].map(|id| field(&view, id));
    assert_eq!(guesses, ["generic-lathe guess", "inch guess", "alloy-steel guess", "turn guess"]);
    assert!(view["stocks"][0]["standing"] == "guess" && view["result"]["totals"]["wear"]["before"].is_null());
    assert_eq!(review.refusal(review.saving(false)), "the machine is still a guess");
    assert_eq!(folder.names(""), ["a.nc"]);

    // A limit confirms the profile that it belongs to, but not the units.
    let view = review.set("machine.spindle.max_rpm", "4000");
    assert_eq!(["machine.extends", "machine.units"].map(|id| field(&view, id)), ["generic-lathe given", "inch guess"]);
    review.change(json!("confirm-machine"));
    assert_eq!(review.save(), INCH_PASS.as_bytes());
    let job = folder.read("a.job.yaml");
    assert!(
        job.ends_with(
            "version: 1\ngrade: hss\nmachine:\n  extends: generic-lathe\n  spindle: {max_rpm: 4000}\n  units: inch\n"
        ),
        "{job}"
    );
}

#[test]
fn the_fact_that_concerns_the_most_time_is_asked_first() {
    let folder = Folder::with_fixtures();
    let (_own, review) = alone("rail.nc", folder.read("rail.nc"));
    assert_eq!(asked(&review.view()), ["job.material", "job.grade"]);
    review.set("job.material", "1045");
    review.set("job.grade", "coated-carbide");
    assert_eq!(asked(&review.explored())[0], "stock.0");
    let block = json!({ "x_min": "0", "x_max": "120", "y_min": "0", "y_max": "40", "z_min": "-25", "z_max": "0" });
    review.change(stock(0, "block", block));
    review.set("machine.extends", "haas-vf2");
    // Of each pass of 210 mm, 90 are beside the block. That is more than a fifth of the cutting.
    assert_eq!(asked(&review.explored())[..2], ["switch.split-moves", "job.feed_rise"]);
}

#[test]
fn what_is_typed_in_either_unit_is_stored_in_that_of_the_job() {
    let (folder, review) = alone("a.nc", INCH_PASS);
    review.change(stock(0, "bar", json!({ "diameter": "2 1/4", "face_z": "0,02" })));
    for (id, text) in [("tool.T1.ra", "63"), ("machine.spindle.power_kw", "20"), ("machine.feed.max_mm_min", "400")] {
        assert_eq!(field(&review.set(id, text), id), format!("{text} given"));
    }
    let view = review.ask(json!({ "units": "mm" }));
    assert_eq!(view["stocks"][0]["sizes"]["values"], json!({ "diameter": "57.15", "face_z": "0.508", "bore": "0" }));
    review.set("tool.T1.max_feed", "0.381");
    review.change(json!("confirm-machine"));
    review.save();
    let job = folder.read("a.job.yaml");
    // 63 µin is 1.6002 µm, 20 hp is 14.914 kW, and 400 in/min is 10160 mm/min.
    for line in [
        "\nunits: inch",
        "{diameter: 2.25, face_z: 0.02}",
        "1: {ra: 1.6002, max_feed: 0.015}",
        "power_kw: 14.914}",
        "max_mm_min: 10160}",
    ] {
        assert!(job.contains(line), "no {line} in {job}");
    }
}

#[test]
fn a_job_whose_lengths_are_in_mm_stays_so() {
    let folder = Folder::new();
    folder.write("a.nc", INCH_PASS);
    folder.write("a.job.yaml", "machine: {extends: generic-lathe, units: inch}\nstock: {diameter: 50.8, margin: 3}\ntools:\n  T01: {kind: turn}\n");
    let review = Review::start(&folder, "a.nc");
    review.set("tool.T1.nose_radius", "1/32");
    review.change(stock(0, "bar", json!({ "diameter": "2.5", "face_z": "0" })));
    review.save();
    let edited = "stock: {diameter: 63.5, margin: 3, face_z: 0}\ntools:\n  T01: {kind: turn, nose_radius: 0.79375}\n";
    assert_eq!(folder.read("a.job.yaml"), format!("machine: {{extends: generic-lathe, units: inch}}\n{edited}"));
}

#[test]
fn a_value_that_the_job_would_refuse_changes_nothing() {
    let (_folder, review) = alone("a.nc", lathe(PASS).program);
    for (id, text, says) in [
        ("job.material", "cheese", "unknown material"),
        ("job.max_rpm", "3,000", "not a clear number"),
        ("job.max_rpm", "0", "range"),
    ] {
        assert!(review.refusal(setting(id, text)).contains(says), "{text}");
    }
    for values in [json!({ "diameter": "50" }), json!({ "diameter": "50", "face_z": "0", "bore": "60" })] {
        review.refusal(json!({ "change": stock(0, "bar", values) }));
    }
    assert!(review.view()["revision"] == 0 && review.view()["save"]["job_changes"] == false);
}

#[test]
fn the_page_cannot_hide_a_limit_or_a_lock_of_the_shop_file_or_a_flag() {
    let folder = Folder::with_pass();
    folder.write(
        "edgelife.yaml",
        "machine: {extends: generic-lathe, spindle: {max_rpm: 1500}}\ntools: {1: {locked: true}}",
    );
    for job in ["", "machine: generic-lathe"] {
        folder.write("pass.job.yaml", format!("material: steel-45\n{job}"));
        let review = Review::start(&folder, "pass.nc --grade hss");
        let view = review.set("machine.no_point", "whole");
        assert_eq!(field(&view, "machine.spindle.max_rpm"), "1500 fixed");
        for (id, text) in [
            ("machine.feed.max_mm_min", "9000"),
            ("machine.extends", "generic-lathe"),
            ("tool.T1.locked", "false"),
            ("job.grade", "cbn"),
        ] {
            review.refusal(setting(id, text));
        }
    }
}

#[test]
fn each_setup_has_a_stock_of_its_own() {
    let second = "M0|G96 S280 M3|G0 X42. Z2.|G1 Z-20.|G0 X60.";
    let (folder, review) = alone("a.nc", lathe(&format!("{PASS}|{second}|{second}")).program);
    let standings =
        |view: &Value| list(&view["stocks"]).iter().map(|stock| stock["standing"].clone()).collect::<Value>();
    let view = review.change(stock(0, "bar", json!({ "diameter": "50", "face_z": "0" })));
    assert_eq!(standings(&view), json!(["given", "guess", "guess"]));
    assert_eq!(view["stocks"][1]["title"], "Setup 2: G54, after M0 on line 8");
    review.change(stock(2, "bar", json!({ "diameter": "46", "face_z": "1" })));
    let view = review.change(json!({ "part-has-not-moved": { "number": 1 } }));
    assert_eq!(standings(&view), json!(["given", "given", "given"]));
    review.change(json!("confirm-machine"));
    review.save();
    assert!(
        folder
            .read("a.job.yaml")
            .contains("setups:\n  - {}\n  - {stock: previous}\n  - {stock: {diameter: 46, face_z: 1}}\n")
    );
    assert_eq!(
        standings(&review.change(json!({ "forget-stock": { "number": 1 } }))),
        json!(["given", "guess", "given"])
    );
}

#[test]
fn a_refused_program_shows_its_fault_and_can_be_read_again() {
    let folder = Folder::with_pass();
    let (good, review) = (folder.read("pass.nc"), Review::start(&folder, "pass.nc"));
    review.set("job.max_rpm", "2500");
    folder.write("pass.nc", good.replace("Z-100.", "Z-1.00."));
    let view = review.ask(json!("read-again"));
    let refusal = view["refusal"].as_str().unwrap();
    assert!(
        view["result"].is_null() && ["line 6", "G1 Z-1.00. F0.25", "help: "].iter().all(|text| refusal.contains(text)),
        "{refusal}"
    );
    review.refusal(review.saving(false));
    folder.write("pass.nc", good);
    let view = review.ask(json!("read-again"));
    assert!(changed_words(&view) == 1 && field(&view, "job.max_rpm") == "2500 given");
}

#[test]
fn a_stock_that_does_not_fit_is_the_first_warning_and_is_asked_about() {
    let folder = Folder::with_fixtures();
    folder.write(
        "rail.job.yaml",
        folder.read("rail.job.yaml").replace("[-25, 0]", "[-25, 30]").replace("[0, 120]", "[-60, 120]"),
    );
    let view = Review::start(&folder, "rail.nc -m haas-vf2 --adapt-feed").explored();
    let first = &view["result"]["figures"]["warnings"][0];
    assert!(first["code"] == "rapid-in-stock" && first["is_urgent"] == true, "{first}");
    let asks = view["result"]["asks"].to_string();
    assert!(!asks.contains("may save"), "{asks}");
}
