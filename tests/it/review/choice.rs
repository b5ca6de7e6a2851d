//! The goals and the curve.

use serde_json::json;

use super::changed_words;
use crate::support::at;
use crate::support::binary::Folder;
use crate::support::review::{Review, list};

#[test]
fn each_goal_and_point_gives_what_its_mark_shows_and_what_its_command_writes() {
    let folder = Folder::with_fixtures();
    for args in ["shaft.nc -m doosan-lynx-2100", "rail.nc -m haas-vf2 --adapt-feed --split-moves --feed-rise 10"] {
        let review = Review::start(&folder, args);
        for (key, text) in
            [("parts", "40"), ("costs.machine_per_hour", "90"), ("costs.edge", "5"), ("costs.change_min", "2")]
        {
            review.set(&format!("job.{key}"), text);
        }
        review.change(json!({ "life-ratio": "1.5" }));
        let view = review.explored();
        let marks = list(&view["result"]["marks"]);
        assert!(marks.iter().filter(|mark| mark["goal"].is_string()).count() == 6 && marks.len() >= 10, "{args}");
        for mark in marks {
            let view = review.change(json!({ "goal": mark["goal"] }));
            assert_eq!((&view["choice"]["goal"], &view["result"]["totals"]), (&mark["goal"], &mark["totals"]));
            review.save();
            let ratio = |figure: &str| {
                at(mark, &format!("totals/{figure}/after")) / at(mark, &format!("totals/{figure}/before"))
            };
            if let Some(percent) = mark["goal"]["point"].as_f64().filter(|_| mark["is_missed"] == false) {
                assert!(ratio("cycle_min") <= 1.0 + percent / 100.0 + 1e-6);
            }
            assert!(mark["goal"] != "same-cycle" || ratio("cycle_min") <= 1.0 + 1e-6);
            assert!(mark["goal"] != "fastest" || ratio("cycle_min") <= 1.0 && ratio("wear") <= 1.005);
            assert!(mark["goal"] != "least-cost" || ratio("cost") < 1.0);
        }
    }
}

#[test]
fn a_lock_and_a_kept_word_hold_under_every_goal_and_can_be_undone() {
    let folder = Folder::with_fixtures();
    let (job, review) = (folder.read("shaft.job.yaml"), Review::start(&folder, "shaft.nc -m doosan-lynx-2100"));
    let free = review.save();
    let keep = |is_kept: bool| review.change(json!({ "keep": { "line": 11, "word": "S280", "is_kept": is_kept } }));
    review.explored();
    keep(true);
    review.set("tool.T3.locked", "true");
    for goal in [json!("fastest"), json!({ "point": -10 }), json!("longest-life")] {
        review.change(json!({ "goal": goal }));
        let saved = String::from_utf8(review.save()).unwrap();
        assert!(goal == "longest-life" || saved.contains("(EL= F0.25 TO "), "{saved}");
        assert!(
            ["G96 S280 M03\n", "G96 S420 M03\n", "G01 Z0. F0.12\n"].iter().all(|text| saved.contains(text)),
            "{saved}"
        );
    }
    keep(false);
    review.set("tool.T3.locked", "false");
    assert_eq!((review.save(), folder.read("shaft.job.yaml")), (free, job));
}

#[test]
fn a_goal_or_a_switch_that_loses_its_fact_is_reset_with_a_notice() {
    let folder = Folder::with_fixtures();
    let review = Review::start(&folder, "rail.nc -m haas-vf2 --adapt-feed");
    assert!(review.refusal(json!({ "change": { "goal": "batch" } })).contains("parts"));
    review.set("job.parts", "10");
    assert!(changed_words(&review.change(json!({ "goal": "batch" }))) > 0);
    let view = review.change(json!({ "forget-stock": { "number": 0 } }));
    assert!(view["choice"]["flags"] == "--objective parts" && view["notice"].as_str().unwrap().contains("stock"));
    let view = review.set("job.parts", "");
    assert!(view["choice"]["goal"] == "longest-life" && view["notice"].as_str().unwrap().contains("parts"));
}

#[test]
fn a_word_that_is_kept_in_a_rewritten_program_is_named_by_its_original_line() {
    let folder = Folder::with_fixtures();
    folder.ok("optimize rail.nc -m haas-vf2 --objective time --feed-rise 20 --split-moves --in-place");
    let review = Review::start(&folder, "rail.nc -m haas-vf2 --objective time --feed-rise 20 --split-moves");
    let rows = review.rows();
    let keeps = rows.iter().flat_map(|row| list(&row["words"])).map(|word| &word["keep"]);
    let first = keeps.into_iter().find(|keep| keep["word"] == "F760").unwrap();
    assert_eq!(first["line"], 12);
    let view = review.change(json!({ "keep": { "line": 12, "word": "F760", "is_kept": true } }));
    assert_eq!(view["result"]["figures"]["warnings"], json!([]));
    let saved = String::from_utf8(review.save()).unwrap();
    assert_eq!(saved.matches("\nX165. F760.\n").count(), 1, "{saved}");
}

#[test]
fn a_point_that_a_lock_puts_out_of_reach_is_given_up() {
    let folder = Folder::with_fixtures();
    let review = Review::start(&folder, "shaft.nc -m doosan-lynx-2100");
    review.change(json!({ "goal": { "point": -20.0 } }));
    assert_eq!(review.set("tool.T7.locked", "true")["choice"]["goal"], json!({ "point": -20.0 }));
    let view = review.set("tool.T1.locked", "true");
    assert_eq!(view["choice"]["goal"], "longest-life");
    assert!(view["notice"].as_str().unwrap().contains("out of reach"));
}
