//! The command line: streams, files and exit codes.

mod help;
mod wording;

use crate::support::binary::Folder;

const OPTIMIZE: &str = "optimize pass.nc --machine generic-lathe";

#[test]
fn the_report_goes_wherever_the_program_does_not() {
    let folder = Folder::with_pass();
    let piped = folder.ok(OPTIMIZE);
    assert!(piped.stdout.contains("G96 S186 M3") && piped.stderr.contains("Parts per edge"));
    let to_file = folder.ok(&format!("{OPTIMIZE} -o out.nc --report r.json --report r.txt"));
    assert_eq!(
        (folder.read("out.nc"), folder.read("r.txt"), to_file.stderr),
        (piped.stdout, piped.stderr, String::new())
    );
    assert_eq!(to_file.stdout, folder.read("r.txt"));
    let change = &folder.json("r.json")["changes"][0];
    assert_eq!(
        [&change["line"], &change["from"], &change["to"]].map(|value| value.as_f64().unwrap()),
        [4.0, 280.0, 186.0]
    );
    let quiet = folder.ok(&format!("{OPTIMIZE} -o out.nc --quiet"));
    assert_eq!(quiet.stdout + &quiet.stderr, "");
}

#[test]
fn standard_input_and_flags_over_the_job() {
    let folder = Folder::with_pass();
    let args = "optimize - --machine generic-lathe --job pass.job.yaml --objective kt --life-ratio 2 --max-rpm 5000 --grade coated-carbide";
    assert!(folder.pipe(args, &folder.read("pass.nc")).stdout.contains("G96 S335 M3"));
}

#[test]
fn optimize_verify_restore() {
    let (folder, posted) = (Folder::with_pass(), Folder::with_pass().read("pass.nc"));
    folder.ok(&format!("{OPTIMIZE} -o out.nc"));
    assert!(folder.ok("verify pass.nc out.nc --machine generic-lathe").stdout.contains("differ: 1"));
    assert_eq!(folder.ok("restore out.nc").stdout, posted);
    folder.write("bad.nc", folder.read("out.nc").replace("X46.", "X45."));
    folder.fails("verify pass.nc bad.nc --machine generic-lathe", 1, &["bad.nc:9:4", "Do not run"]);
    folder.ok("restore out.nc --in-place");
    assert_eq!(folder.read("out.nc"), posted);
}

#[test]
fn in_place_keeps_the_program_as_posted() {
    let (folder, posted) = (Folder::with_pass(), Folder::with_pass().read("pass.nc"));
    folder.ok(&format!("{OPTIMIZE} --in-place"));
    folder.ok(&format!("{OPTIMIZE} --in-place --objective kt --life-ratio 0.5"));
    assert!(folder.read("pass.nc").contains("S244 M3"));
    assert_eq!(folder.read("pass.nc.bak"), posted);
    assert_eq!(folder.names(""), ["pass.job.yaml", "pass.nc", "pass.nc.bak"]);
}

#[test]
fn strict_exits_with_three_past_a_limit() {
    let folder = Folder::with_pass();
    let weak = "pass.nc --machine generic-lathe --set spindle.power_kw=4";
    assert_eq!(
        [format!("budget {weak}"), format!("budget {weak} --strict"), format!("optimize {weak} --strict")]
            .map(|args| folder.run(&args).code),
        [0, 3, 0]
    );
}

#[test]
fn a_bad_program_leaves_nothing_behind() {
    let folder = Folder::with_pass();
    let broken = folder.read("pass.nc").replace("F0.25", "F0.2.5");
    folder.write("pass.nc", &broken);
    folder.fails(&format!("{OPTIMIZE} -o out.nc --report r.json"), 1, &["pass.nc:6:11", "Remove one"]);
    folder.fails(&format!("{OPTIMIZE} --out-dir out"), 1, &["two decimal points"]);
    assert_eq!(folder.read("pass.nc"), broken);
}

#[test]
fn a_bad_job_or_profile_is_pointed_at() {
    let folder = Folder::with_pass();
    for (job, says) in [
        ("materail: steel-45\n", ["pass.job.yaml:1:1", "Did you mean `material`"]),
        ("material: steel-54\n", ["pass.job.yaml:1:11", "Did you mean `steel-45`"]),
        ("grade: hss\ngrade: t15k6\n", ["pass.job.yaml:2:1", "twice"]),
        ("tools:\n  1: {depth: .nan}\n", ["pass.job.yaml:2:14", "depth"]),
        ("max_rpm: -5\n", ["pass.job.yaml:1:10", "out of range"]),
        ("stock: {diameter: 50\n", ["pass.job.yaml:", "help:"]),
        ("version: 2\n", ["pass.job.yaml:1:10", "Upgrade"]),
    ] {
        folder.write("pass.job.yaml", job);
        folder.fails(&format!("{OPTIMIZE} -o out.nc"), 2, &says);
    }
    folder.write("lathe.yaml", "extends: generic-lathe\nspindle: {max_rmp: 3000}\n");
    folder.fails("optimize pass.nc --machine lathe.yaml -o out.nc", 2, &["lathe.yaml:2:11", "`max_rpm`"]);
}

#[test]
fn bad_arguments_say_what_to_do() {
    let folder = Folder::with_pass();
    for (args, says) in [
        ("--set spindle.max_rpm=fast", "not a number"),
        ("--material stel-45", "steel-45"),
        ("--objective kt", "--life-ratio"),
        ("--objective kt --life-ratio 0", "out of range"),
        ("--life-ratio 2", "--objective kt"),
        ("--max-rpm nan", "out of range"),
        ("-o out.nc --report r.pdf", ".json"),
        ("-o out.nc --report no/r.json", "cannot write"),
        ("-o no/out.nc", "cannot write"),
        ("-o ./pass.nc", "--in-place"),
        ("pass.nc", "--out-dir"),
    ] {
        folder.fails(&format!("{OPTIMIZE} {args}"), 2, &[says]);
    }
    folder.fails("budget pass.nc --machine haas-st2", 2, &["haas-st20"]);
    folder.fails("budget missing.nc --machine generic-lathe", 2, &["cannot read missing.nc"]);
}

#[test]
fn every_shipped_lathe_runs_the_pass_within_its_limits() {
    let folder = Folder::with_pass();
    for (machine, speed) in [("haas-st20", 420), ("doosan-lynx-2100", 420), ("16k20f3", 289)] {
        let ran =
            folder.ok(&format!("optimize pass.nc --machine {machine} --objective kt --life-ratio 32 --max-rpm 5000"));
        assert!(
            ran.stdout.contains(&format!("G96 S{speed} M3")) && ran.stderr.contains("Check them against"),
            "{ran:?}"
        );
    }
}

#[test]
fn trace_shows_each_move() {
    let folder = Folder::with_pass();
    let rows: Vec<String> = folder
        .ok("trace pass.nc -m generic-lathe")
        .stdout
        .lines()
        .map(|row| row.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(rows[3], "6 T1 feed 46 -100 102 0.25/rev 280 m/min to 4000 rpm turn, depth 2, finish");
    assert_eq!(rows.len(), 5);
}
