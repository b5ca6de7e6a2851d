//! The listing, the reasons, and the links to the toolpath and the charts.

use regex_lite::Regex;
use serde_json::{Value, json};

use crate::support::binary::Folder;
use crate::support::near;
use crate::support::review::{Review, list, text_of};

/// The lines of a program that hold more than comments, without those.
pub fn blocks(program: &str) -> Vec<String> {
    let comments = Regex::new(r"\([^)]*\)?").unwrap();
    let lines = program.lines().map(|line| comments.replace_all(line, "").trim().to_owned());
    lines.filter(|line| !["", "%"].contains(&line.as_str())).collect()
}

pub fn side(rows: &[Value], side: &str) -> Vec<String> {
    blocks(&rows.iter().map(|row| text_of(row, side) + "\n").collect::<String>())
}

fn sentences(rows: &[Value], line: u32) -> Vec<&str> {
    let words = rows.iter().filter(|row| row["line"] == line).flat_map(|row| list(&row["words"]));
    words.map(|word| word["sentence"].as_str().unwrap()).collect()
}

#[test]
fn the_two_sides_are_the_two_files_and_each_word_has_one_sentence() {
    let folder = Folder::with_fixtures();
    let word = Regex::new(r"[FS][\d.]+").unwrap();
    for args in [
        "shaft.nc -m doosan-lynx-2100",
        "rail.nc -m haas-vf2 --objective time --feed-rise 20 --split-moves",
        "bracket.nc -m haas-vf2 --objective kt --life-ratio 2 --adapt-feed",
    ] {
        let review = Review::start(&folder, args);
        let (rows, original) = (review.rows(), folder.read(args.split(' ').next().unwrap()));
        assert_eq!(side(&rows, "before"), blocks(&original));
        assert_eq!(side(&rows, "after"), blocks(&String::from_utf8(review.save()).unwrap()));
        for row in &rows {
            let (block, words) = (blocks(&text_of(row, "after")).concat(), list(&row["words"]));
            assert_eq!(word.find_iter(&block).count(), words.len(), "{block}");
            for (written, said) in word.find_iter(&block).zip(words) {
                let sentence = said["sentence"].as_str().unwrap();
                let without_words = word.replace_all(sentence, "F");
                assert!(
                    sentence.contains(written.as_str()) && sentence.ends_with('.') && !without_words.contains(". "),
                    "{sentence}"
                );
            }
        }
    }
}

#[test]
fn a_sentence_gives_the_true_cause_of_its_change() {
    let folder = Folder::with_fixtures();
    let rows = Review::start(&folder, "shaft.nc -m doosan-lynx-2100").rows();
    assert!(sentences(&rows, 11)[0].starts_with("S280 falls to S174 so that the edge wears less"));
    assert!(
        sentences(&rows, 16)[0].starts_with("F0.25 rises to F0.35") && sentences(&rows, 16)[0].contains("`max_feed`")
    );
    assert!(sentences(&rows, 49)[0].starts_with("F2. stays, because") && sentences(&rows, 49)[0].contains("thread"));

    // 3600 rpm exceeds the limit, and 760 mm/min times 3000/3600 is 633.
    let rows = Review::start(&folder, "rail.nc -m haas-vf2 --max-rpm 3000 --objective kt --life-ratio 2").rows();
    assert!(sentences(&rows, 7)[0].starts_with("S3600 falls to S3000, because the original exceeds a limit"));
    assert!(
        sentences(&rows, 12)[0].starts_with("F760. falls to F633")
            && sentences(&rows, 12)[0].contains("follow the new S")
    );

    let rows = Review::start(&folder, "rail.nc -m haas-vf2 --objective time --feed-rise 20 --split-moves").rows();
    let causes = sentences(&rows, 12).iter().map(|sentence| sentence.contains("in air")).collect::<Vec<_>>();
    assert_eq!(causes, [true, false, true]);
}

#[test]
fn a_feed_per_minute_is_said_to_stay_with_its_speed() {
    let folder = Folder::with_pass();
    folder.write("pass.nc", "G21 G98\nT0101\nG97 S1050 M3\nG0 X46. Z2.\nG1 Z-100. F260.\nG0 X60.\nM30\n");
    folder.write("pass.job.yaml", "material: steel-45\ngrade: t15k6\nstock: {diameter: 50}\n");
    let rows = Review::start(&folder, "pass.nc -m generic-lathe").rows();
    assert!(sentences(&rows, 3)[0].starts_with("S1050 stays, because a lower speed gains nothing, and the rpm"));
    assert!(sentences(&rows, 5)[0].starts_with("F260. stays with its S, because a lower speed gains nothing"));
}

#[test]
fn a_row_leads_to_its_moves_and_its_time_and_they_lead_back() {
    let folder = Folder::with_pass();
    let review = Review::start(&folder, "pass.nc");
    let row = review.ask(json!({ "find": { "line": 6 } }));
    let found = review.ask(json!({ "whereabouts": row }));
    assert_eq!(found["lines"], json!([{ "ink": "changed-cut", "points": [[23.0, 0.0, 2.0], [23.0, 0.0, -100.0]] }]));
    // 102 mm at 0.25 mm a turn, and 280 m/min on a diameter of 46.
    let rpm = 280_000.0 / (std::f64::consts::PI * 46.0);
    near(found["minutes"][1].as_f64().unwrap(), 102.0 / (0.25 * rpm), 0.01);
    assert!(
        found["peaks"]
            .as_str()
            .unwrap()
            .contains("cutting speed 280 → 186 m/min, feed 484 → 322 mm/min, chip 0.250 mm")
    );
    assert_eq!(review.ask(json!({ "row-near": { "drawing": 0, "axes": [2, 0], "point": [-50, 24] } })), row);
    assert_eq!(review.ask(json!({ "row-at": { "minutes": 0.1 } })), row);

    review.ask(json!({ "units": "inch" }));
    let charts = review.ask(json!("charts"));
    let middle = |chart: usize, side: usize| charts["charts"][chart]["sides"][side][250].as_f64().unwrap();
    near(middle(0, 0), 280.0 / 0.3048, 0.01);
    near(middle(1, 1), 0.25 * rpm * 186.0 / 280.0 / 25.4, 0.01);
    near(middle(2, 1), 0.25 / 25.4, 0.01);
    assert!(middle(3, 1) > 0.0 && middle(3, 1) < middle(3, 0));
}

#[test]
fn the_feed_of_a_face_cut_is_given_at_its_highest() {
    let (_folder, review) =
        super::alone("a.nc", "G21 G99\nT0101\nG50 S3000\nG96 S200 M3\nG0 X104. Z0.\nG1 X0. F0.3\nM30\n");
    let row = review.ask(json!({ "find": { "line": 6 } }));
    // 0.3 mm a turn at the clamp.
    assert!(review.ask(json!({ "whereabouts": row }))["peaks"].as_str().unwrap().contains("feed 900 mm/min"));
}

#[test]
fn a_finishing_cycle_leads_to_the_moves_of_its_profile() {
    let folder = Folder::with_fixtures();
    let review = Review::start(&folder, "shaft.nc -m doosan-lynx-2100");
    let found = review.ask(json!({ "whereabouts": review.ask(json!({ "find": { "line": 33 } })) }));
    let mut points = list(&found["lines"]).iter().flat_map(|line| list(&line["points"]));
    assert!(points.any(|point| *point == json!([18.0, 0.0, -70.0])), "{found}");
    assert!(found["peaks"].as_str().unwrap().contains("cutting speed 420"));
}
