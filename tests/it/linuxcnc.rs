//! An outside interpreter, LinuxCNC's `rs274`, reads originals and rewrites.

use std::path::Path;
use std::process::Command;

use edgelife::{Job, Machine, Objective, Optimizer, Spend};

use crate::support::binary::Folder;
use crate::support::random;

/// A canonical call, with the feed and the rpm in force.
type Call = (String, f64, f64);

/// LinuxCNC has no M29 or M97: the one is left out, and the other's blocks are put in its place.
fn for_linuxcnc(program: &[u8]) -> String {
    let text = String::from_utf8_lossy(program).replace("M29 ", "M3 ");
    let local = text.split_once("N100").and_then(|(_, rest)| rest.split_once("M99")).map_or("", |(blocks, _)| blocks);
    let text = text.replace("M97 P100 L2", &local.repeat(2));
    text.lines().filter(|line| !line.starts_with(['O', '%'])).map(|line| format!("{line}\n")).collect()
}

fn calls(program: &[u8], skips_blocks: bool) -> Vec<Call> {
    let folder = Folder::new();
    folder.write("in.nc", for_linuxcnc(program));
    folder.write("tool.tbl", (1..=5).map(|tool| format!("T{tool} P{tool} Z0 D0.2\n")).collect::<String>());
    let mut command = Command::new("rs274");
    // It keeps its tool table in a file in the home folder.
    command.current_dir(folder.path("")).env("HOME", folder.path("")).args(skips_blocks.then_some("-b"));
    let ran = command.args(["-g", "-t", "tool.tbl", "in.nc", "out.txt"]).output().expect("install linuxcnc-uspace");
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    let (mut feed, mut rpm, mut calls) = (0.0, 0.0, Vec::new());
    for line in folder.read("out.txt").lines() {
        let call = line.split_whitespace().skip(2).collect::<Vec<_>>().join(" ");
        let last_number = || call.trim_end_matches(')').rsplit(['(', ' ']).next().unwrap().parse().unwrap();
        match call.split('(').next().unwrap() {
            "SET_FEED_RATE" => feed = last_number(),
            "SET_SPINDLE_SPEED" => rpm = last_number(),
            "COMMENT" => {}
            _ => calls.push((call, feed, rpm)),
        }
    }
    calls
}

/// Gives how many feed moves run at another feed per revolution.
fn compare(original: &[u8], rewritten: &[u8], adapts: bool) -> usize {
    let mut adapted = 0;
    for skips_blocks in [false, true] {
        let (before, after) = (calls(original, skips_blocks), calls(rewritten, skips_blocks));
        assert!(before.len() > 20 && before.len() == after.len());
        let fastest = before.iter().map(|(_, feed, _)| *feed).fold(0.0, f64::max);
        for ((call, old_feed, old_rpm), (same, feed, rpm)) in before.into_iter().zip(after) {
            assert_eq!(call, same);
            let ratio = (feed / rpm) / (old_feed / old_rpm);
            let z = call.split(", ").nth(if call.starts_with("ARC") { 5 } else { 2 });
            if call.contains("_FEED(") && z.is_some_and(|z| z.starts_with('-')) && (feed, rpm) != (old_feed, old_rpm) {
                assert!(
                    if adapts { 0.7 - 1e-6..=f64::INFINITY } else { 0.99..=1.01 }.contains(&ratio),
                    "{call}: {ratio}"
                );
                // Past the bounds for metal, only the air feed is left: five times the posted one, or the fastest posted.
                assert!(ratio <= 1.5 + 1e-6 || feed <= fastest.max(5.0 * old_feed) + 1e-6, "{call}: {feed}");
                adapted += usize::from((ratio - 1.0).abs() > 0.01);
            }
        }
    }
    adapted
}

#[test]
#[ignore = "needs rs274"]
fn mill_fixtures_make_the_same_moves() {
    let kt = |ratio: f64| Objective::Kt { life_ratio: Some(ratio), spend: Spend::Speed };
    // The bracket runs too slowly for `life` to change it, so a worse tool slows it.
    for (name, machine, slower) in [("pocket", "fanuc-robodrill", Objective::Life), ("bracket", "haas-vf2", kt(0.5))] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name);
        let (program, job) =
            (std::fs::read(path.with_extension("nc")).unwrap(), Job::load(&path.with_extension("job.yaml")).unwrap());
        for objective in [slower, kt(2.0)] {
            for adapts in [false, true] {
                let optimizer = Optimizer::new(Machine::load(machine, &[]).unwrap(), job.clone())
                    .objective(objective)
                    .adapt_feed(adapts);
                let rewrite = optimizer.optimize(name, &program).unwrap();
                assert!(rewrite.report.changed_words() > 0);
                compare(&program, &rewrite.program, adapts);
            }
        }
    }
}

#[test]
#[ignore = "needs rs274"]
fn random_programs_make_the_same_moves() {
    // Only a cut whose surface does not remain is adapted, so a last tool faces it all off.
    const FACING: &str = "T5 M6|S900 M3|G0 X-70. Y30.|G43 H5 Z10.|Z-8.|G1 X170. F300.|G0 Z10.|M30";
    const TOOLS: &str = "{1: {kind: end-mill, diameter: 10, max_chip: 0.05}, 2: {kind: ball-mill, diameter: 8, max_chip: 0.05}, \
        3: {kind: drill, diameter: 6, grade: hss}, 5: {kind: face-mill, diameter: 100}}";
    let mut adapted = 0;
    for seed in 0..40 {
        println!("seed {seed}");
        let case = random::mill(seed).with("M30", FACING).job("tools", TOOLS).kt([0.5, 1.0, 2.0][seed as usize % 3]);
        compare(&case.program, &case.run().bytes, false);
        adapted += compare(&case.program, &case.clone().adapting().run().bytes, true);
    }
    assert!(adapted > 200, "{adapted}");
}

/// The X, Y and Z at which a straight call ends.
fn end_of(call: &str) -> Option<[f64; 3]> {
    let numbers =
        call.strip_prefix("STRAIGHT_")?.split_once('(')?.1.split(", ").map_while(|number| number.parse().ok());
    numbers.take(3).collect::<Vec<f64>>().try_into().ok()
}

/// Checks that each added call is a feed to a point further along the next one. Gives how many there are.
fn count_pieces(original: &[u8], split: &[u8], increment: f64) -> usize {
    let (before, after) = (calls(original, false), calls(split, false));
    let (mut posted, mut pieces, mut reached) = (before.iter().map(|(call, ..)| call).peekable(), 0, 0.0);
    let mut from = None;
    for (call, ..) in &after {
        if posted.next_if(|same| *same == call).is_some() {
            from = if call.contains("_FEED(") || call.contains("TRAVERSE(") {
                end_of(call).or(arc_end(call))
            } else {
                from
            };
            reached = 0.0;
            continue;
        }
        let whole = posted.peek().unwrap();
        assert!(call.starts_with("STRAIGHT_FEED") && whole.starts_with("STRAIGHT_FEED"), "{call} before {whole}");
        let [from, to, end] = [from, end_of(whole), end_of(call)].map(Option::unwrap);
        let dot =
            |a: [f64; 3], b: [f64; 3]| (0..3).map(|axis| (a[axis] - from[axis]) * (b[axis] - from[axis])).sum::<f64>();
        let share = dot(end, to) / dot(to, to);
        let off =
            (0..3).map(|axis| (end[axis] - from[axis] - share * (to[axis] - from[axis])).powi(2)).sum::<f64>().sqrt();
        assert!(reached < share && share < 1.0 && off <= increment, "{call} before {whole}");
        (pieces, reached) = (pieces + 1, share);
    }
    assert!(posted.next().is_none());
    pieces
}

/// Of an arc in the XY plane.
fn arc_end(call: &str) -> Option<[f64; 3]> {
    let numbers: Vec<f64> =
        call.strip_prefix("ARC_FEED(")?.split(", ").map_while(|number| number.parse().ok()).collect();
    Some([numbers[0], numbers[1], numbers[5]])
}

#[test]
#[ignore = "needs rs274"]
fn split_programs_follow_the_same_path() {
    let mut pieces = 0;
    for seed in 0..40 {
        println!("seed {seed}");
        let case = random::mill(seed).set("feed.max_mm_min=9000").for_time().splitting();
        pieces += count_pieces(&case.program, &case.run().bytes, 0.001);
    }
    assert!(pieces > 100, "{pieces}");
    let inch = "G20 G90|T1 M6|S4800 M3|G0 X-2.4 Y1.2 Z1.|Z-.2|G1 X6.3 Y1.6281 Z-.1733 F24.|G0 Z1.|M30|";
    let case = crate::split::long_slot().on(inch.replace('|', "\n").as_bytes());
    assert_eq!(count_pieces(&case.program, &case.run().bytes, 0.0001), 2);
}
