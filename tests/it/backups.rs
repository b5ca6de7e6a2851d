//! A control's backup: many programs in one file, in folders, and not all of them sound.

use crate::support::binary::Folder;
use crate::support::{Case, PASS, rendered};

/// A pass at S280 that `life` slows to S186.
fn main_program(number: u32, more: &str) -> String {
    format!("O{number:04}|G21 G99|{PASS}|{more}M30|")
}

/// The same pass, with its own tool, F and S.
fn subprogram(number: u32, more: &str) -> String {
    format!("O{number:04}|G21 G99|{PASS}|{more}M99|")
}

fn backup(programs: &[&str]) -> Case {
    let text = format!("%|{}%|", programs.concat());
    Case::of("generic-lathe", text.replace('|', "\n").into_bytes()).tool("kind: turn, depth: 2")
}

/// For each of `programs`, whether the rewrite still has it byte for byte.
fn untouched(programs: &[&str]) -> Vec<bool> {
    let output = backup(programs).run().program();
    programs.iter().map(|program| output.contains(&program.replace('|', "\n"))).collect()
}

#[test]
fn folder_lines_stand_between_programs() {
    let [first, second] = [1, 2].map(|number| main_program(number, ""));
    let case = backup(&["&F=/MTB1/|&F=/USER/|", &first, "&F=/USER/PARTS 2/|", &second, "&F=/USER/LIBRARY/|"]);
    let out = case.run();
    assert!(out.program().starts_with("%\n&F=/MTB1/\n&F=/USER/\nO0001\n(EDGELIFE"), "{}", out.program());
    assert_eq!(out.program().matches("G96 S186").count(), 2);
    assert!(!out.warns("faulty-program") && out.is_within_limits);
    // Among blocks it is a fault like any other.
    assert!(backup(&[&main_program(1, "&F=/USER/|")]).refusal().to_string().contains("not G-code"));
}

#[test]
fn a_call_of_a_number_that_two_folders_have_is_unseen() {
    let caller = "O0001|G21 G99|T0101|G97 S900 M3|G0 X46. Z2.|G1 Z-30. F0.2|M98 P50|M30|";
    let [turns, threads] = ["O0050|G1 Z-40.|M98 P60|M99|", "O0050|G32 Z-40. F1.5|M99|"];
    let (inner, other) = (subprogram(60, ""), main_program(2, ""));
    let programs = ["&F=/A/|", caller, turns, &inner, &other, "&F=/B/|", threads];
    assert_eq!(untouched(&programs), [true, true, true, true, false, true, true]);
    let out = backup(&programs).run();
    assert!(out.why_kept("S900") == "unseen-call" && out.says("O0050 is in its file more than once"));
    assert!(out.is_within_limits);
}

#[test]
fn a_faulty_program_is_named_and_left_while_the_others_are_done() {
    for (fault, says) in [
        ("GO1 X5.|", "the letter O is typed in place of a zero"),
        ("(SECOND PASS|", "this comment is not closed"),
        ("G70 P7 Q8|", "there is no block N7"),
        ("G1 X5. F-0.2|", "a feed cannot be negative"),
    ] {
        for place in 0..3 {
            let programs = [0, 1, 2].map(|at| main_program(at + 1, if at == place { fault } else { "" }));
            let programs = programs.each_ref().map(String::as_str);
            assert_eq!(untouched(&programs), [0, 1, 2].map(|at| at == place), "{fault}");
            let (out, line) = (backup(&programs).run(), 10 + 9 * place);
            let warning = out.list("warnings").iter().find(|warning| warning["code"] == "faulty-program").unwrap();
            assert!(warning["line"] == line && !out.is_within_limits, "{warning}");
            assert!(
                out.says(&format!("O000{} has a fault on line {line}", place + 1)) && out.says(says),
                "{}",
                out.text
            );
            assert_eq!(out.program().matches("G96 S186").count(), 2);
        }
    }
}

#[test]
fn a_call_to_a_faulty_program_is_unseen() {
    let (caller, other) = (main_program(1, "M98 P50|"), main_program(2, ""));
    for fault in ["G32 Z-9. F.1.5|", "GOTO 77|"] {
        let programs = [&*caller, &other, &subprogram(50, fault)];
        assert_eq!(untouched(&programs), [true, false, true]);
        let out = backup(&programs).run();
        assert!(
            out.why_kept("S280") == "unseen-call" && out.says("O0050 has a fault. The figures do not include"),
            "{}",
            out.text
        );
    }
    // It is not five runs of O0050 because O50050 cannot be read.
    let programs = [&*main_program(1, "M98 P50050|"), &other, "O0050|M9|M99|", "O50050|GO1|M99|"];
    assert_eq!(untouched(&programs), [true, false, true, true]);
}

#[test]
fn what_a_faulty_program_may_call_stays() {
    let sound = main_program(1, "M98 P50|M98 P60|M98 P70|");
    let subprograms = [subprogram(50, ""), subprogram(60, ""), subprogram(70, "M98 P60|")];
    for (fault, stay) in [
        ("GO1 X5.|", [false, false, false]),
        ("GO1 X5.|M98 P50|", [true, false, false]),
        ("GO1 X5.|M98 P30070|", [false, true, true]),
        ("M30|G65 P70 A1.|GO1|", [false, true, true]),
        ("GO1 X5.|M98 P#500|", [true, true, true]),
        ("M9B P50|", [true, false, false]),
        ("M98 P5O|", [true, true, true]),
        ("(NEXT M98 P50|", [true, true, true]),
    ] {
        let faulty = main_program(2, fault);
        let programs = [&*sound, &faulty, &subprograms[0], &subprograms[1], &subprograms[2]];
        assert_eq!(untouched(&programs)[2..], stay, "{fault}");
    }
}

#[test]
fn a_word_stays_if_a_program_that_must_stay_uses_it() {
    let text = "%|O1|G21 G17 G90 G94|T1 M6|S2000 M3|G0 X-30. Y0 Z-1.|M98 P50|G0 Z9.|M30|O2|GO1|T1 M6|S2000 M3|G0 X-30. Y0 Z-1.|M98 P50|M30|O50|G1 X80. F400.|M99|%|";
    let case = Case::of("generic-mill", text.replace('|', "\n").into_bytes()).job("grade", "coated-carbide");
    let case = case.tool("kind: end-mill, diameter: 10, flutes: 4").block([0.0, 50.0], [-20.0, 20.0], [-20.0, 0.0]);
    for case in [case.clone().kt(0.5), case.kt(0.5).adapting().splitting()] {
        assert!(case.with("GO1|", "").run().bytes != case.with("GO1|", "").program);
        let out = case.run();
        assert!(out.bytes == case.program && out.why_kept("S2000") == "unseen-call", "{}", out.text);
    }
}

#[test]
fn a_slip_that_looks_like_an_o_line_does_not_make_a_backup() {
    let broken = main_program(1, "O1 X44.. Z-5.|");
    assert!(rendered(&backup(&[&broken]).refusal()).contains("line 10:"));
    assert_eq!(untouched(&[&broken, &main_program(2, "")]), [true, false]);
}

#[test]
fn a_file_with_no_sound_main_program_is_refused_with_all_its_faults() {
    let [first, second] = [main_program(1, "GO1|"), main_program(2, "G70 P7 Q8|")];
    let said = rendered(&backup(&[&first, &second]).refusal());
    assert!(said.contains("line 10:") && said.contains("line 20:"), "{said}");
    for called in ["M98 P50|GO1|", "GO1|"] {
        let error = backup(&[&main_program(1, called), &subprogram(50, "")]).refusal();
        assert!(error.to_string().contains("the letter O"), "{error}");
    }
    // A missing setting is no one program's fault.
    let error = backup(&[&first, &main_program(2, "G0 X70|"), &main_program(3, "")]).refusal();
    assert!(error.to_string().contains("X70"), "{error}");
}

#[test]
fn verify_refuses_any_change_to_a_faulty_program_and_any_new_fault() {
    let case = backup(&[&main_program(1, ""), &main_program(2, "G0 X61. M8|GO1|")]);
    let rewritten = case.on(&case.run().bytes);
    for (old, new) in [("X61. M8", "X61. M8 (A)"), ("G96 S280 M3", "G96 S250 M3"), ("GO1", "G01")] {
        let error = case.verify(&rewritten.with(old, new).program).unwrap_err();
        assert!(error.to_string().contains("must stay as it is"), "{new}: {error}");
    }
    let error = case.verify(&rewritten.with("F0.25", "F0.2.5").program).unwrap_err();
    assert!(error.to_string().contains("two decimal points"), "{error}");
}

#[test]
fn a_fault_typed_into_a_rewritten_program_leaves_the_file_as_it_is() {
    let case = backup(&[&main_program(1, ""), &main_program(2, "M9|")]);
    let edited = case.on(&case.run().bytes).with("M9|", "MO9|");
    let out = edited.clone().kt(2.0).rerun();
    assert!(out.bytes == edited.program && out.warns("faulty-program") && out.warns("already-rewritten"));
    assert!(edgelife::restore("edited", &edited.program).unwrap_err().to_string().contains("the letter O"));
}

#[test]
fn strict_and_unattended_runs_hold_the_file_back() {
    let (folder, flags) = (Folder::with_pass(), "-m generic-lathe --job pass.job.yaml");
    let posted = String::from_utf8(backup(&[&main_program(1, ""), &main_program(2, "GO1|")]).program).unwrap();
    folder.write("all.txt", &posted);
    folder.write("in/all.txt", &posted);
    folder.ok(&format!("optimize all.txt -o out.txt {flags}"));
    assert!(folder.read("out.txt").contains("S186"));
    assert_eq!(folder.run(&format!("optimize all.txt -o out.txt --strict {flags}")).code, 3);
    assert_eq!(folder.run(&format!("budget all.txt --strict {flags}")).code, 3);
    let why = "O0002 has a fault on line 19";
    for (strict, code) in [("", 1), ("--strict", 3)] {
        assert_eq!(folder.run(&format!("optimize all.txt --in-place {strict} {flags}")).code, code);
        assert!(folder.read("all.txt") == posted && folder.read("all.txt.edgelife-error.txt").contains(why));
        std::fs::remove_file(folder.path("all.txt.edgelife-error.txt")).unwrap();
    }
    let log = folder.ok(&format!("watch in --out-dir send --rejected rejected --once --settle 0.05 {flags}")).stdout;
    assert!(folder.names("send").is_empty() && folder.read("rejected/all.txt") == posted);
    assert!(folder.read("rejected/all.txt.edgelife-error.txt").contains(why) && log.contains(why), "{log}");
}
