//! Real programs, with no job, as a user who types in each guess would take them.

use std::fs;

use serde_json::json;

use super::check::{blocks, side};
use super::{alone, changed_words};
use crate::corpus::root;
use crate::support::review::list;

/// Larger programs only take longer.
const MOST_BYTES: usize = 40_000;

#[test]
#[ignore = "needs EDGELIFE_CORPUS"]
fn each_ends_in_a_saved_program_or_a_located_error() {
    let index = fs::read_to_string(root().join("index.tsv")).unwrap();
    let (mut saved, mut changed) = (0, 0);
    for name in index.lines().skip(1).filter_map(|row| row.split('\t').next()) {
        let program = fs::read(root().join(name)).unwrap();
        if program.len() > MOST_BYTES {
            continue;
        }
        let (_folder, review) = alone("part.nc", &program);
        if let Some(refusal) = review.view()["refusal"].as_str() {
            assert!(refusal.contains("line ") && refusal.contains("help: "), "{name}: {refusal}");
            continue;
        }
        review.change(json!("confirm-machine"));
        review.set("machine.feed.max_mm_min", if review.view()["units"] == "inch" { "400" } else { "10000" });
        review.set("job.material", "1045");
        let view = review.set("job.grade", "coated-carbide");
        for stock in list(&view["stocks"]).iter().take(2).filter(|stock| stock["standing"] == "guess") {
            // A guess may lack a size, and the page then asks for it.
            let sizes = &stock["guess"];
            let reply = review.reply(json!({ "change": { "stock": { "number": stock["number"], "sizes": sizes } } }));
            assert!(
                reply["error"]["message"].as_str().is_none_or(|message| message.ends_with(" is missing")),
                "{name}: {reply}"
            );
            assert!(review.ask(json!({ "drawing": stock["drawing"] })).is_array());
        }
        let of_tools = list(&view["form"]["tools"]).iter().flat_map(|tool| list(&tool["fields"]));
        for guess in of_tools.filter(|field| field["standing"] == "guess") {
            review.set(guess["id"].as_str().unwrap(), guess["value"].as_str().unwrap());
        }
        review.set("job.feed_rise", "10");
        let view = review.change(json!({ "goal": "fastest" }));
        assert_eq!(list(&review.ask(json!("charts"))["charts"]).len(), 4);
        let (rows, output) = (review.rows(), review.save());
        let is_plain = program.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\r' | b'\n') && !b";[".contains(byte));
        if is_plain && program.contains(&b'\n') {
            let saved = blocks(&String::from_utf8(output).unwrap());
            // Text before the first % and after the last is no block.
            assert!(saved.join("\n").contains(&side(&rows, "after").join("\n")), "{name}");
        }
        saved += 1;
        changed += usize::from(changed_words(&view) > 0);
    }
    println!("{saved} saved, {changed} of them changed");
    assert!(saved >= 50 && changed >= 25);
}
