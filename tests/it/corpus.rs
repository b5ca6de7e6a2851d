//! Real programs from shops, CAM systems and classrooms. They belong to their authors, so they are not in this
//! repository: `EDGELIFE_CORPUS` names their folder, and these tests run only when asked for.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use crate::support::binary::Folder;
use crate::support::{Case, Outcome, at, near, rendered};

pub struct Entry {
    pub name: String,
    pub case: Case,
    /// The length and the time of its feed moves by LinuxCNC, where that runs it.
    pub reference: Option<(f64, f64)>,
}

pub fn root() -> PathBuf {
    PathBuf::from(std::env::var_os("EDGELIFE_CORPUS").expect("set EDGELIFE_CORPUS to the corpus folder"))
}

/// The files whose path starts with `folder`, for `machine`, each with its settings from the index.
pub fn entries(folder: &str, machine: &'static str) -> Vec<Entry> {
    let root = root();
    let index = fs::read_to_string(root.join("index.tsv")).unwrap();
    let rows = index.lines().map(|row| row.split('\t').collect::<Vec<_>>());
    let entry = |row: Vec<&str>| {
        let case = Case::of(machine, fs::read(root.join(row[0])).unwrap()).without("max_rpm");
        let case = if machine == "generic-mill" { case.job("grade", "coated-carbide") } else { case };
        Entry {
            name: row[0][folder.len()..].to_owned(),
            case: row[2].split(' ').fold(case, Case::set),
            reference: row[3].parse().ok().zip(row[4].parse().ok()),
        }
    };
    let entries: Vec<Entry> = rows.filter(|row| row[0].starts_with(folder) && row[1] == machine).map(entry).collect();
    assert!(!entries.is_empty());
    entries
}

/// The programs that have a full job. Each has its name, and its path with the flags that go with it.
pub fn jobs() -> Vec<(String, Vec<OsString>)> {
    let (root, index) = (root(), fs::read_to_string(root().join("jobs/index.tsv")).unwrap());
    let job = |row: Vec<&str>| {
        let [job, machine] = [row[1], row[2]].map(|name| root.join("jobs").join(name).into());
        let mut arguments = vec![root.join(row[0]).into(), "--job".into(), job, "--machine".into(), machine];
        arguments.extend(row[3].split_whitespace().flat_map(|setting| ["--set".into(), setting.into()]));
        (row[0].to_owned(), arguments)
    };
    index.lines().skip(1).map(|row| job(row.split('\t').collect())).collect()
}

/// The file, and the start of its first error. Each would stop the control too.
const REFUSED: &[(&str, &str)] = &[
    ("CNCLearn--1003.NC", "line 55: the letter O is typed in place of a zero"),
    ("Doosan-Lynx-300--O4580.nc", "line 23: this letter has no number"),
    ("G-M_CODE--EX4.cnc", "line 1: this is not G-code: the program number starts with a zero"),
    ("Hass-CNC-Programs--O58215.nc", "line 15: there is no block N58"),
    ("ICNC--TORNO1.txt", "line 69: this comment is not closed"),
    ("engt3652-cad-cam-cnc--bishopManual.nc", "line 11: this cycle needs both P and Q"),
    ("lathe-post-cw--NEW-8.txt", "line 38: this letter has no number: it is written twice"),
    ("pe-a-cil-ndrica-em-um-torno-CNC--v1_O0100_comcicloderosca_g76.nc", "line 54: this number has two decimal points"),
    ("CNC-programs--O0017.nc", "line 130: this looks like a program for another control: one that writes X="),
    ("CNCLearn--O0002.txt", "line 7: this is not G-code: the dots replace lines that were left out"),
    // A P with no number.
    ("gpr--HAAS_sample.NCF", "line 9: this letter has no number"),
    ("cnc--lathe_jaws_o4001.cnc", "line 3: this is not G-code: a line that starts with $ is for a simulator"),
    ("Scripts--sampleNC_6.ncd", "line 7: this is not G-code: it has a full-width character"),
    (
        "CNC-programs--ALL_CNC_prog_from_BTN10_7-08-2020.PRG",
        "line 2: this looks like a program for another control: Mitsubishi",
    ),
    ("gcode--2.nc", "line 15: this colon has no program number"),
    ("cnc--advanced_arcs_o2001.cnc", "line 23: this colon has no program number"),
    ("backplot--sample_code_1.txt", "line 2: this looks like a program for another control: Citizen"),
    ("backplot--sample_code_2.txt", "line 2: this looks like a program for another control: Citizen"),
    ("backplot--sample_code_3.txt", "line 2: this looks like a program for another control: Citizen"),
];

/// The files that a worse tool leaves alone, and every reason that holds an S of theirs.
const HELD: &[(&str, &[&str])] = &[
    // Rule 3: a builder's G codes stand before each tool, and its M codes beside some speeds.
    ("CNC-programs--1759.nc", &["clamp", "live-tool", "tap", "unknown-g-code", "unknown-m-code"]),
    ("CNC-programs--2759.nc", &["clamp", "live-tool", "no-cutting", "tap", "unknown-g-code", "unknown-m-code"]),
    ("gpr--mazak_sample.EIA", &["clamp", "unknown-m-code"]),
    // Rule 8: it only mills, with a live tool.
    ("ncplot7py--O6POINT.nc", &["live-tool"]),
    // Rule 8: its only S also drives a drill, which has no grade of its own.
    ("CNC-GCode-Milling-and-Lathe--1001_2.nc", &["no-law"]),
    // Rule 3: a builder's M16 stands beside each T.
    ("EdytorNC--0100.nc", &["no-cutting", "unknown-tool"]),
    // It has no S.
    ("EdytorNC--FANUC0M.nc", &[]),
    // Rule 3: the cutting is in a subprogram that is not in the file.
    ("cnc--gauge_tool_o1001.cnc", &["unseen-call"]),
    // Rule 8: two drills with no grade, and a chip fan before a G45.
    ("Doosan-DNM-5700--O4300.nc", &["no-law", "tied", "unknown-g-code"]),
];

/// Runs every entry under `life` and `kt`, with all the safety checks. Gives the `kt` outcome of each accepted one.
pub fn accepted(entries: &[Entry], refused: &[(&str, &str)], held: &[(&str, &[&str])]) -> Vec<Outcome> {
    let (refused, held) = (BTreeMap::from_iter(refused.iter().copied()), BTreeMap::from_iter(held.iter().copied()));
    let mut outcomes = Vec::new();
    for Entry { name, case, .. } in entries {
        println!("{name}");
        if let Some(mistake) = refused.get(name.as_str()) {
            let error = case.refusal();
            assert!(error.to_string().starts_with(mistake), "{}", rendered(&error));
            continue;
        }
        case.run();
        let out = case.clone().kt(0.5).run();
        let speeds = out.list("kept").iter().filter(|kept| kept["word"] == "S");
        let reasons = std::collections::BTreeSet::from_iter(speeds.map(|kept| kept["code"].as_str().unwrap()));
        let is_rewritten = out.list("changes").iter().any(|change| change["word"] == "S");
        assert_eq!(
            (!is_rewritten).then(|| Vec::from_iter(reasons)).as_deref(),
            held.get(name.as_str()).copied(),
            "{name}"
        );
        outcomes.push(out);
    }
    outcomes
}

#[test]
#[ignore = "needs the corpus"]
fn lathe_programs() {
    let entries = entries("lathe/", "generic-lathe");
    let outcomes = accepted(&entries, REFUSED, HELD);
    let total = |out: &Outcome, pointer: &str| {
        out.list("tools").iter().filter_map(|tool| tool.pointer(pointer).and_then(Value::as_f64)).sum::<f64>()
    };
    let files: Vec<[f64; 3]> = outcomes
        .iter()
        .map(|out| ["/feed_min/before", "/feed_moves", "/unknown_moves"].map(|figure| total(out, figure)))
        .collect();
    let timed: f64 = files.iter().map(|file| file[0]).sum();
    // A move that cannot be timed is counted at the median, over the files, of a file's mean time for a move.
    let mut means: Vec<f64> =
        files.iter().filter(|file| file[0] > 0.0).map(|file| file[0] / (file[1] - file[2])).collect();
    means.sort_by(f64::total_cmp);
    let untimed = means[means.len() / 2] * files.iter().map(|file| file[2]).sum::<f64>();
    let (share, rewritten) =
        (timed / (timed + untimed), outcomes.iter().filter(|out| !out.list("changes").is_empty()).count());
    let moves = 1.0 - files.iter().map(|file| file[2]).sum::<f64>() / files.iter().map(|file| file[1]).sum::<f64>();
    println!("accepted {} of {}, rewritten {rewritten}", outcomes.len(), entries.len());
    println!("interpreted: {:.1}% of feed time, {:.1}% of feed moves", 100.0 * share, 100.0 * moves);
    assert!(share >= 0.95 && moves >= 0.95);
}

#[test]
#[ignore = "needs the corpus"]
fn mill_programs() {
    let entries = entries("mill/", "generic-mill");
    let outcomes = accepted(&entries, REFUSED, HELD);
    let rewritten = outcomes.iter().filter(|out| !out.list("changes").is_empty()).count();
    println!("accepted {} of {}, rewritten {rewritten}", outcomes.len(), entries.len());
}

#[test]
#[ignore = "needs the corpus"]
fn mill_macros() {
    for Entry { name, case, .. } in entries("macro/", "generic-mill") {
        match REFUSED.iter().find(|(file, _)| *file == name) {
            Some((_, mistake)) => assert!(case.refusal().to_string().starts_with(mistake), "{name}"),
            None => _ = (case.run(), case.kt(0.5).run()),
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn mill_paths_match_linuxcnc() {
    // These start with a G1 from machine coordinates, which LinuxCNC takes to be the work's. Here its length is unknown.
    let start_unknown = ["web--5005.nc", "web--5007.nc"];
    let mut compared = 0;
    for Entry { name, case, reference } in entries("mill/", "generic-mill") {
        let Some((mm, minutes)) = reference else { continue };
        // LinuxCNC feeds again from 0.010 inch above the last peck.
        let out = case.set("feed.peck_clearance_mm=0.254").budget();
        let total =
            |pointer: &str| out.list("tools").iter().filter_map(|tool| tool.pointer(pointer)?.as_f64()).sum::<f64>();
        println!("{name}");
        near(total("/feed_min/before"), minutes, 0.5);
        match start_unknown.contains(&name.as_str()) {
            true => assert!(total("/unknown_moves") > 0.0 && total("/feed_mm") < mm),
            false => near(total("/feed_mm"), mm, 0.5),
        }
        compared += 1;
    }
    assert!(compared >= 10);
}

#[test]
#[ignore = "needs the corpus"]
fn lathe_macros() {
    assert!(!accepted(&entries("macro/", "generic-lathe"), REFUSED, HELD).is_empty());
}

#[test]
#[ignore = "needs the corpus"]
fn other_controls_are_never_rewritten() {
    for Entry { name, case, .. } in entries("foreign/", "generic-mill") {
        for dialect in ["fanuc-lathe-a", "fanuc-lathe-b", "fanuc-lathe-c", "haas-lathe", "fanuc-mill", "haas-mill"] {
            let case = Case::of("generic-lathe", case.program.clone()).set(&format!("dialect={dialect}"));
            let optimizer = case.clone().set("units=mm").set("no_point=whole").kt(0.5).optimizer();
            let error = optimizer.optimize(&name, &case.program).map(drop).expect_err(&name);
            // A Fidia's blocks parse, so on a lathe it is refused first as a milling program.
            let is_named =
                ["another control", "a milling program"].iter().any(|cause| error.to_string().contains(cause));
            assert!(is_named && rendered(&error).matches("help:").count() == 1, "{name} as {dialect}: {error}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn programs_with_full_jobs_have_wear_figures() {
    let (folder, mut shares, mut cycles) = (Folder::new(), Vec::new(), Vec::new());
    for (name, arguments) in jobs() {
        let mut command = folder.command("optimize -o out.nc --report out.json --quiet");
        assert!(command.args(arguments).status().unwrap().success(), "{name}");
        let report = folder.json("out.json");
        shares.push(at(&report, "coverage"));
        cycles.push(at(&report, "cycle_min/after") / at(&report, "cycle_min/before"));
    }
    cycles.sort_by(f64::total_cmp);
    let (mean, median) = (shares.iter().sum::<f64>() / shares.len() as f64, cycles[cycles.len() / 2]);
    println!(
        "wear is known for {:.0}% of the cutting; cycles times {median:.3}, {:.3} at most",
        100.0 * mean,
        cycles[cycles.len() - 1]
    );
    assert!(mean >= 0.9 && median < 1.05);
}
