//! The time and the wear that are won on real programs: `EDGELIFE_CORPUS=FOLDER cargo bench --bench gains`.
//!
//! The folder's `jobs/index.tsv` has a heading, and then for each program its path, its job, its profile and its settings.
//! The programs belong to their authors, so they are not in this repository.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

const FOR_TIME: &str = "--objective time --feed-rise 20 --split-moves";
const FOR_WEAR: &str = "--max-cycle-change 0 --feed-rise 20";
/// An edge that lasts this many minutes is held there, as in aluminium: the material does not wear it.
const SLOW_WEAR_MIN: f64 = 1000.0;

/// Changes in percent.
struct Gains {
    is_mill: bool,
    cycle: f64,
    /// `None` in a material that does not wear an edge.
    wear: Option<f64>,
    trusted_wear: Option<f64>,
}

fn report(corpus: &Path, row: &[&str], flags: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_edgelife"));
    command.current_dir(folder.path()).arg("optimize").arg(corpus.join(row[0]));
    command.arg("--job").arg(corpus.join("jobs").join(row[1])).arg("--machine").arg(corpus.join("jobs").join(row[2]));
    command.args(row[3].split_whitespace().flat_map(|setting| ["--set", setting]));
    let ran =
        command.args(flags.split(' ')).args(["-o", "out.nc", "--report", "out.json", "--quiet"]).output().unwrap();
    assert!(ran.status.success(), "{}: {}", row[0], String::from_utf8_lossy(&ran.stderr));
    serde_json::from_slice(&fs::read(folder.path().join("out.json")).unwrap()).unwrap()
}

fn sides(pair: &Value) -> Option<[f64; 2]> {
    Some([pair["before"].as_f64()?, pair["after"].as_f64()?])
}

fn change([before, after]: [f64; 2]) -> f64 {
    100.0 * (after / before - 1.0)
}

fn tools(report: &Value) -> impl Iterator<Item = &Value> {
    report["tools"].as_array().unwrap().iter()
}

/// Of the edges that all tools use together.
fn wear_change(report: &Value) -> Option<f64> {
    let wears = tools(report).filter_map(|tool| sides(&tool["life_min"])).all(|[minutes, _]| minutes < SLOW_WEAR_MIN);
    let used = tools(report).filter_map(|tool| sides(&tool["life_used"]));
    wears.then(|| change(used.fold([0.0; 2], |[before, after], [more, new]| [before + more, after + new])))
}

fn shown(percent: Option<f64>) -> String {
    percent.map_or("-".to_owned(), |percent| format!("{percent:+.1}%"))
}

fn measure(corpus: &Path, row: &[&str]) -> Gains {
    let (is_mill, timed) = (row[0].starts_with("mill"), report(corpus, row, FOR_TIME));
    let flags = if is_mill { format!("{FOR_WEAR} --adapt-feed") } else { FOR_WEAR.to_owned() };
    let gains = Gains {
        is_mill,
        cycle: change(sides(&timed["cycle_min"]).unwrap()),
        wear: wear_change(&report(corpus, row, &flags)),
        trusted_wear: wear_change(&report(corpus, row, &format!("{flags} --trust-law"))),
    };
    let used = tools(&timed).filter_map(|tool| sides(&tool["life_used"])).filter(|[before, _]| *before > 0.0);
    let bytes = timed["file"]["bytes_before"].as_f64().zip(timed["file"]["bytes_after"].as_f64());
    println!(
        "{:>7} {:>10} {:>7} {:>7} {:>8}  {:<16} {}",
        shown(Some(gains.cycle)),
        shown(used.map(change).reduce(f64::max)),
        shown(bytes.map(|(before, after)| change([before, after]))),
        shown(gains.wear),
        shown(gains.trusted_wear),
        timed["held_back"][0]["code"].as_str().unwrap_or("-"),
        row[0],
    );
    gains
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    Some((values.get(values.len() / 2)? + values[(values.len() - 1) / 2]) / 2.0)
}

fn main() {
    let corpus = PathBuf::from(std::env::var_os("EDGELIFE_CORPUS").expect("set EDGELIFE_CORPUS to the corpus folder"));
    let (corpus, index) = (corpus.canonicalize().unwrap(), fs::read_to_string(corpus.join("jobs/index.tsv")).unwrap());
    println!(
        "The first three columns: {FOR_TIME}\nThe next two: {FOR_WEAR}, on mills with --adapt-feed; then with --trust-law\n"
    );
    println!("  Cycle Worst tool    File    Wear  Trusted  Held back by     Program");
    let all: Vec<Gains> =
        index.lines().skip(1).map(|row| measure(&corpus, &row.split('\t').collect::<Vec<_>>())).collect();
    for (name, is_mill) in [("mills", true), ("lathes", false)] {
        let of = |figure: fn(&Gains) -> Option<f64>| {
            shown(median(all.iter().filter(|gains| gains.is_mill == is_mill).filter_map(figure)))
        };
        let [cycle, wear, trusted] =
            [of(|gains| Some(gains.cycle)), of(|gains| gains.wear), of(|gains| gains.trusted_wear)];
        println!("Median of the {name}: cycle {cycle}, wear {wear}, or {trusted} with --trust-law");
    }
}
