//! However wrong the job is, the floor holds. `Case::run` checks it with the tests' own control.

use edgelife::Objective;
use fastrand::Rng;

use crate::support::{Case, random};
use crate::{corpus, generated};

const MILL_KINDS: [&str; 7] = ["end-mill", "ball-mill", "face-mill", "slot-mill", "drill", "bore", "other"];
const LATHE_KINDS: [&str; 6] = ["turn", "bore", "groove", "part", "drill", "other"];
/// Codes that no dialect knows, words with no meaning, and codes that take words of their own.
const ODD_BLOCKS: [&str; 8] = ["M321", "M217 P3", "G333", "M0", "G10 P1 Z0.1", "E12.", "M456 T2", "G55"];

/// Stock that is misplaced, or in the wrong unit.
fn wrong_stock(rng: &mut Rng, is_mill: bool) -> String {
    let scale = [1.0, 1.0, 1.0, 0.5, 2.0, 25.4, 1.0 / 25.4][rng.usize(..7)];
    let mut span = |low: f64, high: f64| {
        let shift = [0.0, 0.0, -3.0, 8.0, -50.0][rng.usize(..5)];
        [low, high].map(|face| scale * (face + shift))
    };
    if is_mill {
        format!("{{x: {:?}, y: {:?}, z: {:?}}}", span(0.0, 100.0), span(0.0, 60.0), span(-20.0, 0.0))
    } else {
        format!("{{diameter: {}, face_z: {}}}", span(0.0, 80.0)[1], span(0.0, 0.0)[0])
    }
}

fn wrong_tools(rng: &mut Rng, is_mill: bool) -> String {
    let kinds: &[&str] = if is_mill { &MILL_KINDS } else { &LATHE_KINDS };
    let tool = |number: u32| {
        let (kind, size) =
            (kinds[rng.usize(..kinds.len()).min(rng.usize(..9))], [0.4, 3.0, 10.0, 40.0][rng.usize(..4)]);
        let key = if is_mill || kind == "drill" { "diameter" } else { "width" };
        format!("{number}: {{kind: {kind}, {key}: {size}, roughing: {}}}", rng.u8(..3) == 0)
    };
    format!("{{{}}}", (1..=8).map(tool).collect::<Vec<_>>().join(", "))
}

fn with_odd_blocks(rng: &mut Rng, program: &[u8]) -> Vec<u8> {
    let mut lines: Vec<Vec<u8>> = program.split_inclusive(|byte| *byte == b'\n').map(<[u8]>::to_vec).collect();
    for _ in 0..rng.usize(..3) {
        let block = format!("{}\n", ODD_BLOCKS[rng.usize(..ODD_BLOCKS.len())]);
        lines.insert(rng.usize(lines.len() / 4..lines.len()), block.into_bytes());
    }
    lines.concat()
}

/// Whether the program was rewritten.
fn run_with_wrong_facts(case: &Case, rng: &mut Rng, is_mill: bool) -> bool {
    let case = case.on(&with_odd_blocks(rng, &case.program));
    let case = case.job("stock", &wrong_stock(rng, is_mill)).job("tools", &wrong_tools(rng, is_mill));
    let case = case.job("grade", "coated-carbide").set("spindle.max_rpm=9000").set("feed.max_mm_min=2400");
    let case = match rng.u8(..7) {
        0 => case.kt(4.0),
        1 => case.kt(0.3),
        2 => case.objective(Objective::Minutes).trust_law(),
        3 => case.capped(0.0),
        4 | 5 => case.for_time(),
        _ => case,
    };
    let case = if rng.bool() { case.adapting() } else { case };
    let case = if rng.bool() { case.splitting() } else { case };
    let case = if rng.bool() { case.job("feed_rise", "20") } else { case };
    let case = if rng.u8(..4) == 0 { case.set("feed.air_mm_min=2000") } else { case };
    // An odd block may land where no control would take it, as inside a cycle's profile.
    case.optimizer().budget("case.nc", &case.program).is_ok() && !case.run().list("changes").is_empty()
}

#[test]
fn generated_programs() {
    let mut rewritten = [0, 0];
    for seed in 0..200 {
        let (mut rng, is_mill) = (Rng::with_seed(seed), seed % 2 == 1);
        let case = if is_mill { random::mill(seed) } else { generated::lathe(&mut rng) };
        println!("seed {seed}");
        rewritten[usize::from(is_mill)] += usize::from(run_with_wrong_facts(&case, &mut rng, is_mill));
    }
    assert!(rewritten.iter().all(|count| *count >= 35), "{rewritten:?}");
}

#[test]
#[ignore = "needs the corpus"]
fn real_programs() {
    let mut rng = Rng::with_seed(12);
    for (folder, machine) in [("lathe/", "generic-lathe"), ("mill/", "generic-mill")] {
        let mut rewritten = 0;
        for entry in corpus::entries(folder, machine) {
            println!("{}", entry.name);
            let tries = if entry.case.program.len() < 30_000 { 4 } else { 1 };
            rewritten += (0..tries).filter(|_| run_with_wrong_facts(&entry.case, &mut rng, folder == "mill/")).count();
        }
        assert!(rewritten >= 15, "{folder}: {rewritten}");
    }
}
