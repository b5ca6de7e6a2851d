//! Whole-process time and memory, beside LinuxCNC's interpreter: `cargo bench --bench speed`, with `-- NAME` for some.
//!
//! It makes its own inputs, and needs `rs274` and GNU `time`: Debian's `linuxcnc-uspace` and `time`.

mod programs;
mod watcher;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use programs::{LATHE_SHAPES, MILL_SHAPES, MILL_TOOLS, TURNED};

const EDGELIFE: &str = env!("CARGO_BIN_EXE_edgelife");
const ROUNDS: usize = 5;

/// In seconds.
fn run(folder: &Path, program: &str, args: &str) -> f64 {
    let start = Instant::now();
    let ran = Command::new(program)
        .args(args.split(' '))
        .current_dir(folder)
        .stdout(Stdio::null())
        .output()
        .expect("install linuxcnc-uspace and time");
    assert!(ran.status.success(), "{program} {args}: {}", String::from_utf8_lossy(&ran.stderr));
    start.elapsed().as_secs_f64()
}

/// The median seconds of each command. They take turns, so that a slow spell of the machine falls on all.
fn medians<const N: usize>(folder: &Path, rounds: usize, commands: [(&str, &str); N]) -> [f64; N] {
    let times: Vec<[f64; N]> =
        (0..rounds).map(|_| commands.map(|(program, args)| run(folder, program, args))).collect();
    std::array::from_fn(|command| {
        let mut own: Vec<f64> = times.iter().map(|round| round[command]).collect();
        own.sort_by(f64::total_cmp);
        own[rounds / 2]
    })
}

fn peak_mb(folder: &Path, args: &str) -> f64 {
    run(folder, "time", &format!("-f %M -o peak.txt {EDGELIFE} {args}"));
    fs::read_to_string(folder.join("peak.txt")).unwrap().trim().parse::<f64>().unwrap() * 1.024e-3
}

/// The peak MB of a rewrite of `program` into `out.nc`. It must change something, or little would be measured.
fn memory(folder: &Path, program: &str, args: &str) -> f64 {
    let peak = peak_mb(folder, args);
    assert!(fs::read(folder.join("out.nc")).unwrap() != program.as_bytes(), "{args} changed nothing");
    peak
}

fn allowed_mb(program: &str) -> f64 {
    4.0 * program.len() as f64 / 1e6 + 100.0
}

fn mill(folder: &Path, shape: &str, lines: u32, rounds: usize) {
    let program = programs::mill(shape, lines);
    fs::write(folder.join("mill.nc"), &program).unwrap();
    fs::write(folder.join("declared.yaml"), programs::mill_job(shape, false)).unwrap();
    fs::write(folder.join("stock.yaml"), programs::mill_job(shape, true)).unwrap();
    let table: String = (1..=MILL_TOOLS).map(|tool| format!("T{tool} P{tool} D0.2\n")).collect();
    fs::write(folder.join("tool.tbl"), table).unwrap();
    let args = ["declared", "stock"].map(|job| format!("optimize mill.nc -m generic-mill -j {job}.yaml -o out.nc"));
    let [declared_mb, stock_mb] = args.each_ref().map(|args| memory(folder, &program, args));
    let commands = [(EDGELIFE, args[0].as_str()), (EDGELIFE, &args[1]), ("rs274", "-g -t tool.tbl mill.nc /dev/null")];
    let [declared, stock, other] = medians(folder, rounds, commands);
    println!(
        "{shape}, {lines} lines, {:.0} MB: rs274 {other:.2} s; declared {declared:.2} s ({:.1}x), {declared_mb:.0} MB; \
         stock {stock:.2} s ({:.1}x), {stock_mb:.0} MB; {:.0} MB allowed",
        program.len() as f64 / 1e6,
        other / declared,
        other / stock,
        allowed_mb(&program),
    );
}

/// `time` simulates twice and sets feeds block by block, so it is timed beside `kt`, which does neither.
fn objectives(folder: &Path) {
    for (shape, keys) in [("plain", ""), ("plain", ", roughing: true"), ("feeds", ", roughing: true")] {
        let program = programs::mill(shape, 1_000_000);
        fs::write(folder.join("mill.nc"), &program).unwrap();
        fs::write(
            folder.join("stock.yaml"),
            programs::mill_job(shape, true).replace("flutes: 2", &format!("flutes: 2{keys}")),
        )
        .unwrap();
        let args = ["kt --life-ratio 2", "time", "time --feed-rise 20 --split-moves"].map(|objective| {
            format!("optimize mill.nc -m generic-mill --set feed.max_mm_min=12000 -j stock.yaml -o out.nc --objective {objective}")
        });
        let [kt, time, with_flags] = medians(folder, ROUNDS, args.each_ref().map(|args| (EDGELIFE, args.as_str())));
        println!(
            "objectives, {shape}{keys}: kt {kt:.2} s; time {time:.2} s ({:.1}x); with flags {with_flags:.2} s ({:.1}x), {:.0} MB",
            time / kt,
            with_flags / kt,
            peak_mb(folder, &args[2])
        );
    }
}

fn lathe(folder: &Path, shape: &str) {
    let sizes = [20_000, 200_000, 2_000_000];
    let args = sizes.map(|lines| format!("optimize {lines}.nc -m haas-st20 -j turned.yaml -o out.nc"));
    let mut peaks = Vec::new();
    for (lines, args) in sizes.into_iter().zip(&args) {
        let program = programs::lathe(shape, lines);
        fs::write(folder.join(format!("{lines}.nc")), &program).unwrap();
        peaks.push(format!("{:.0} MB of {:.0} allowed", memory(folder, &program, args), allowed_mb(&program)));
    }
    let times = medians(folder, ROUNDS, args.each_ref().map(|args| (EDGELIFE, args.as_str())));
    for ((lines, seconds), peak) in sizes.into_iter().zip(times).zip(peaks) {
        println!("{shape}, {lines} lines: {seconds:.2} s, {peak}");
    }
}

fn small(folder: &Path) {
    fs::write(folder.join("lathe.nc"), programs::small_shaft(0)).unwrap();
    let [seconds] = medians(folder, 101, [(EDGELIFE, "optimize lathe.nc -m haas-st20 -j turned.yaml -o out.nc")]);
    println!("small: {:.1} ms", 1000.0 * seconds);
}

fn batch(folder: &Path) {
    fs::create_dir(folder.join("batch")).unwrap();
    for seed in 0..10_000 {
        fs::write(folder.join(format!("batch/{seed}.nc")), programs::small_shaft(seed)).unwrap();
    }
    let [one, two] = ["0", "0,1"].map(|cores| {
        let args = format!("-c {cores} {EDGELIFE} optimize batch -m haas-st20 -j turned.yaml --out-dir out{cores}");
        run(folder, "taskset", &args)
    });
    println!("batch: {one:.1} s on one core and {two:.1} s on two, {:.2} times as fast", one / two);
}

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    fs::write(folder.path().join("turned.yaml"), TURNED).unwrap();
    for name in MILL_SHAPES.into_iter().chain(LATHE_SHAPES).chain([
        "medium",
        "ten-million",
        "objectives",
        "small",
        "batch",
        "watcher",
    ]) {
        match name {
            _ if !wanted.is_empty() && !wanted.iter().any(|wanted| wanted == name) => {}
            // The longest program whose cuts start out exact.
            "medium" => mill(folder.path(), "plain", 99_000, ROUNDS),
            "ten-million" => mill(folder.path(), "plain", 10_000_000, 1),
            "objectives" => objectives(folder.path()),
            "small" => small(folder.path()),
            "watcher" => watcher::memory(folder.path()),
            "batch" => batch(folder.path()),
            _ if LATHE_SHAPES.contains(&name) => lathe(folder.path(), name),
            _ => mill(folder.path(), name, 1_000_000, ROUNDS),
        }
    }
}
