//! Folders of programs, and `--in-place` as a CAM hook runs it.

use crate::support::binary::Folder;

const JOB: &str = "-m generic-lathe --job pass.job.yaml";

fn with_programs() -> Folder {
    let folder = Folder::with_pass();
    for (name, speed) in [("a.nc", "S280"), ("one/a.nc", "S290"), ("one/two/Вал 7.NC", "S300"), ("O1000", "S186")] {
        folder.write(&format!("in/{name}"), folder.read("pass.nc").replace("S280", speed));
    }
    folder.write("in/one/bad.nc", "G1 X. F-\n");
    ["in/drawing.pdf", "in/.hidden/a.nc", "in/a.nc.bak"]
        .into_iter()
        .for_each(|name| folder.write(name, "not a program"));
    folder
}

#[test]
fn a_folder_keeps_its_layout_and_one_bad_file_stops_no_other() {
    let folder = with_programs();
    let ran = folder.run(&format!("optimize in {JOB} --out-dir in/out --report r.json --report r.csv"));
    assert!(
        ran.code == 1
            && ran.stderr.contains("bad.nc:1:")
            && ran.stdout.contains("5 programs: 3 rewritten, 1 unchanged, 1 failed."),
        "{ran:?}"
    );
    let out = folder.tree("in/out");
    assert_eq!(Vec::from_iter(out.keys()), ["O1000", "a.nc", "one/a.nc", "one/two/Вал 7.NC"]);
    assert!(out["one/a.nc"].contains("S290 TO S186") && out["a.nc"].contains("S280 TO S186"));
    assert_eq!((folder.json("r.json").as_array().unwrap().len(), folder.read("r.csv").lines().count()), (4, 5));
    // The outputs are no inputs of the next run.
    assert_eq!(folder.run(&format!("optimize in {JOB} --out-dir in/out")).stdout, ran.stdout);
}

#[test]
fn results_are_the_same_for_any_number_of_threads() {
    let results = [1, 2, 7].map(|threads| {
        let folder = with_programs();
        let ran = folder.run(&format!("optimize in {JOB} --out-dir out --report r.json --threads {threads}"));
        (ran.stdout, ran.stderr, folder.tree("out"), folder.read("r.json"))
    });
    assert!(results.iter().all(|result| *result == results[0]));
}

#[test]
fn two_inputs_never_share_an_output() {
    with_programs().fails(&format!("optimize in/a.nc in/one {JOB} --out-dir out"), 2, &["would both be written"]);
    with_programs().fails(&format!("optimize in {JOB} --out-dir in"), 2, &["overwrite an input"]);
}

#[test]
fn in_place_leaves_the_reason_beside_a_program_that_fails() {
    let (folder, note) = (Folder::with_pass(), "pass.nc.edgelife-error.txt");
    let posted = folder.read("pass.nc");
    for (program, flags, code, says) in [
        (posted.replace("F0.25", "F0.2.5"), "-m generic-lathe", 1, "two decimal points"),
        (format!("%\n{posted}"), "-m generic-lathe", 1, "may be incomplete"),
        (posted.clone(), "-m no-such-lathe", 2, "no-such-lathe"),
        (posted.clone(), "-m generic-lathe --objectve life", 2, "--objectve"),
        (posted.clone(), "-m generic-lathe --strict --parts 400", 3, "checks of --strict: parts"),
    ] {
        folder.write("pass.nc", &program);
        assert_eq!(folder.run(&format!("optimize pass.nc --in-place --quiet {flags}")).code, code);
        assert!(folder.read("pass.nc") == program && folder.read(note).contains(says), "{}", folder.read(note));
        assert_eq!(folder.names(""), ["pass.job.yaml", "pass.nc", note]);
    }
    let ran = folder.ok("optimize pass.nc --in-place --quiet -m generic-lathe");
    assert_eq!(ran.stdout + &ran.stderr, "");
    assert_eq!(folder.names(""), ["pass.job.yaml", "pass.nc", "pass.nc.bak"]);
}

#[cfg(unix)]
#[test]
fn in_place_keeps_the_permissions() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::with_pass();
    std::fs::set_permissions(folder.path("pass.nc"), PermissionsExt::from_mode(0o640)).unwrap();
    folder.ok("optimize pass.nc --in-place -m generic-lathe");
    for name in ["pass.nc", "pass.nc.bak"] {
        assert_eq!(std::fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777, 0o640);
    }
}
