//! `edgelife counters`, through the real binary. Every pass and every slot feeds for 0.7 min, of which 0.2 is in air.

use crate::support::binary::{Folder, Ran};

const LATHE: &str = "generic-lathe";
const MILL: &str = "generic-mill";
const HAAS_MILL: &str = "generic-mill --set dialect=haas-mill";

/// 140 mm at 200 mm/min.
fn pass(call: &str, diameter: u32) -> String {
    format!("{call}|G97 S1000 M3|G0 X{diameter}. Z40.|G1 Z-100. F0.2|G0 X60.|Z50.")
}

/// 280 mm at 400 mm/min.
fn slot(call: &str, y: u32) -> String {
    format!("{call}|S2000 M3|G0 X-40. Y{y}. Z5.|Z-2.|G1 X240. F400.|G0 Z5.")
}

fn folder(program: &str, stock: &str, tools: &str) -> Folder {
    let folder = Folder::new();
    folder.write("part.nc", program.replace('|', "\n") + "\n");
    let job = format!("material: steel-45\ngrade: coated-carbide\nstock: {stock}\ntools: {{{tools}}}\n");
    folder.write("part.job.yaml", job);
    folder
}

fn turned(blocks: &[&str], tools: &str) -> Folder {
    folder(&format!("O0100|G21 G99|{}", blocks.join("|")), "{diameter: 50, face_z: 0}", tools)
}

/// `lives` are each tool's number and `parts_per_edge`.
fn milled(blocks: &[&str], lives: &[(u32, u32)]) -> Folder {
    let tool =
        |(number, parts): &(u32, u32)| format!("{number}: {{kind: end-mill, diameter: 10, parts_per_edge: {parts}}}");
    let tools: Vec<String> = lives.iter().map(tool).collect();
    let stock = "{x: [0, 200], y: [0, 100], z: [-20, 0]}";
    folder(&format!("O0100|G21 G17 G90 G94|{}|M30", blocks.join("|")), stock, &tools.join(", "))
}

struct Sheet {
    /// Those between the O line and M30, with `|` between.
    blocks: String,
    comments: String,
    ran: Ran,
}

impl Sheet {
    #[track_caller]
    fn says(&self, texts: &[&str]) {
        texts.iter().for_each(|text| assert!(self.comments.contains(text), "no `{text}` in:\n{}", self.ran.stdout));
    }
}

/// Checks all that holds for every output.
#[track_caller]
fn counters(folder: &Folder, machine: &str, flags: &str) -> Sheet {
    let ran = folder.ok(&format!("counters part.nc -m {machine} {flags}"));
    let lines: Vec<&str> = ran.stdout.lines().map(str::trim_end).collect();
    let ["%", name, body @ .., "M30", "%"] = lines.as_slice() else { panic!("{}", ran.stdout) };
    let (comments, blocks): (Vec<&str>, Vec<&str>) = body.iter().partition(|line| line.starts_with('('));
    let comments: Vec<&str> = comments.iter().map(|line| &line[1..line.len() - 1]).collect();
    let (comments, blocks) = (comments.join(" "), blocks.join("|"));
    assert!(
        comments.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || " .,=-".contains(c)),
        "{comments}"
    );
    assert!(name.starts_with('O') && !blocks.contains(['N', '(']) && !blocks.contains("#58"), "{blocks}");
    assert_eq!(blocks.matches("G10").count(), blocks.matches("G10 L3 P1|").count());
    assert!(comments.contains("NOT BEEN TRIED ON A CONTROL") && ran.stderr.contains("not been tried on a control"));
    Sheet { blocks, comments, ran }
}

#[test]
fn a_fanuc_lathe_counts_runs_or_minutes_of_feed() {
    let program = [&pass("T0101", 46), &pass("T0313", 44), &pass("T0101", 42), "M30"];
    let folder = turned(&program, "1: {parts_per_edge: 40.9}, 3: {parts_per_edge: 125}");
    let runs = counters(&folder, LATHE, "--format fanuc");
    assert_eq!(runs.blocks, "G10 L3 P1|P1 L40|T0101|P3 L125|T0313|G11");
    runs.says(&["6800 BIT 2, LTM, MUST BE 0", "NOTHING UNLESS THE PROGRAM CALLS IT", "CALL T0399 IN PLACE OF T0313"]);
    assert!(runs.ran.stderr.contains("does nothing unless the program calls it") && !runs.comments.contains("6811"));

    // 40 runs of two passes, and 125 of one.
    let minutes = counters(&folder, LATHE, "--count minutes");
    assert_eq!(minutes.blocks, "G10 L3 P1|P1 L56|T0101|P3 L87|T0313|G11");
    minutes.says(&["LTM, MUST BE 1"]);
    assert_eq!(counters(&folder, LATHE, "--parts-per-run 3").blocks, "G10 L3 P1|P1 L13|T0101|P3 L41|T0313|G11");
    assert_eq!(counters(&folder, LATHE, "--first-group 20").blocks, "G10 L3 P1|P20 L40|T0101|P21 L125|T0313|G11");
    let last = counters(&folder, LATHE, "--first-group 99");
    assert_eq!(last.blocks, "G10 L3 P1|P99 L40|T0101|G11");
    last.says(&["T3 HAS NO COUNTER"]);
}

#[test]
fn a_fanuc_mill_gets_its_q_and_the_programs_offsets() {
    let program = [&*slot("T1 M6|G43 H11 Z50.|G0 D31", 10), &slot("T2 M6|G43 H2 Z50.", 40)];
    let folder = milled(&program, &[(1, 40), (2, 20000)]);
    let runs = counters(&folder, MILL, "");
    assert_eq!(runs.blocks, "G10 L3 P1|P1 L40 Q1|T1 H11 D31|P2 L9999 Q1|T2 H2|G11");
    runs.says(&[
        "CALL T101 FOR T1, H99 FOR H11 AND D99 FOR D31",
        "6810 MUST BE 100",
        "EXCEEDS THE HIGHEST VALUE OF THE COUNTER",
    ]);
    assert_eq!(
        counters(&folder, MILL, "--count minutes").blocks,
        "G10 L3 P1|P1 L28 Q2|T1 H11 D31|P2 L4300 Q2|T2 H2|G11"
    );
}

#[test]
fn a_haas_counts_calls() {
    let calls = [slot("T1 M6|T2", 10), slot("M6", 25), slot("T1 M6", 40), slot("T201 M6", 55), slot("T1000 M6", 70)];
    // The last call only brings the first tool back.
    let folder = milled(&[&calls.join("|"), "T1 M6|G0 Z50."], &[(1, 40), (2, 15), (201, 7), (1000, 9)]);
    let sheet = counters(&folder, HAAS_MILL, "--format haas");
    assert_eq!(sheet.blocks, "#5601=80|#5602=15");
    sheet.says(&["T201 = 7 CALLS, CALIBRATED. TYPE IT IN", "T1000 = 9 CALLS", "NOT CONFIRMED"]);
    let minutes = counters(&folder, HAAS_MILL, "--count minutes");
    assert_eq!(minutes.blocks, "");
    minutes.says(&["T1 = 56 MINUTES", "T2 = 10 MINUTES"]);
    counters(&folder, MILL, "--format haas").says(&["FOR A HAAS CONTROL ONLY"]);
}

#[test]
fn two_inserts_are_two_groups_but_one_haas_station() {
    let program = [&pass("T0101", 46), &pass("T0121", 44), "M30"];
    let one = turned(&program, "1: {parts_per_edge: 50}");
    assert_eq!(counters(&one, LATHE, "").blocks, "G10 L3 P1|P1 L50|T0101|T0121|G11");
    let two = turned(&program, "'0101': {parts_per_edge: 50}, '0121': {parts_per_edge: 30}");
    assert_eq!(counters(&two, LATHE, "").blocks, "G10 L3 P1|P1 L50|T0101|P2 L30|T0121|G11");
    let haas = counters(&two, "haas-st20", "--count minutes");
    assert_eq!(haas.blocks, "");
    haas.says(&["T1 = 42 MINUTES"]);
}

#[test]
fn an_offset_keeps_its_digits() {
    let program = [&pass("T01001", 46), &pass("T02999", 44), &pass("T3", 42), "M30"];
    let sheet = counters(&turned(&program, "1: {parts_per_edge: 50}"), LATHE, "--first-group 2");
    assert_eq!(sheet.blocks, "G10 L3 P1|P3 L50|T01001|G11");
    sheet.says(&["T2 HAS NO COUNTER", "T3 HAS NO COUNTER, BECAUSE ITS T HAS NO OFFSET"]);
}

#[test]
fn a_called_group_keeps_its_number_and_its_tools() {
    let tools = "'0199': {parts_per_edge: 60}, 1: {parts_per_edge: 40}, 2: {parts_per_edge: 20}";
    let cuts = [pass("T0199", 46), pass("T0101", 44), pass("T0202", 42)].join("|");
    let unseen = counters(&turned(&[&cuts, "T0399|M30"], tools), LATHE, "");
    assert_eq!(unseen.blocks, "G10 L3 P1|P4 L40|T0101|P2 L20|T0202|G11");
    unseen.says(&["T0199 = 60 RUNS", "TOOLS OF GROUP 1 ARE NOT KNOWN"]);

    let list = "G10 L3|N1 P1 L5|N2 T0505|T0707|P3 L9|T0202|G11";
    let registered = counters(&turned(&[list, &cuts, "M30"], tools), LATHE, "");
    assert_eq!(registered.blocks, "G10 L3 P1|P2 L40|T0101|P1 L60|T0505|T0707|G11");
    registered.says(&["AGAIN ON LINE 4", "T2 HAS NO COUNTER, BECAUSE IT IS IN GROUP 3"]);

    for doubtful in
        ["G10 L3|P1 L5|T#500|G11", "G10 L3|P1 L5|T0505|/T0707|G11", "G10 L3|P1|T0505|G11|G10 L3|P1|T0707|G11"]
    {
        let sheet = counters(&turned(&[doubtful, &pass("T0199", 46), "M30"], tools), LATHE, "");
        assert_eq!(sheet.blocks, "", "{doubtful}");
    }
}

#[test]
fn a_mills_group_is_its_t_less_the_base() {
    let cuts = [slot("T101 M6|G43 H99 Z50.", 10), slot("T1 M6|G43 H1 Z50.", 30), slot("T150 M6|G43 H150 Z50.", 50)];
    let lives = [(101, 60), (1, 40), (150, 20)];
    let sheet = counters(&milled(&["G10 L3 P1|P1 L5 Q1|T5 H5 D5|T21 H21 D21|G11", &cuts.join("|")], &lives), MILL, "");
    assert_eq!(sheet.blocks, "G10 L3 P1|P2 L40 Q1|T1 H1|P1 L60 Q1|T5 H5 D5|T21 H21 D21|G11");
    sheet.says(&["T150 HAS NO COUNTER", "--GROUP-BASE"]);
    let plain = counters(&milled(&[&cuts[2]], &lives), MILL, "--group-base 1000");
    assert_eq!(plain.blocks, "G10 L3 P1|P150 L20 Q1|T150 H150|G11");
    plain.says(&["CALL T1150 FOR T150"]);
}

#[test]
fn a_tool_whose_life_is_not_known_is_only_named() {
    let drill = "T0404|G97 S1000 M3|G0 X0 Z2.|G1 Z-20. F0.1|G0 Z50.";
    let (partly, unseen) =
        (pass("T0505", 40) + "|G0 X38. Z2.|G1 Z-20. F#500|G0 X60.", pass("T0606", 36) + "|M98 P9000");
    let program = [&pass("T0101", 46), &pass("T0202", 44), &pass("T0303", 42), drill, &partly, &unseen, "M30"];
    let folder = turned(&program, "1: {parts_per_edge: 1}, 2: {parts_per_edge: 0.9}");
    let sheet = counters(&folder, LATHE, "");
    assert!(
        sheet.blocks.starts_with("G10 L3 P1|P1 L1|T0101|P3 L") && sheet.blocks.ends_with("|T0303|G11"),
        "{}",
        sheet.blocks
    );
    sheet.says(&[
        "T1 = 1 RUN, CALIBRATED",
        "RUNS, ESTIMATED. GROUP 3",
        "T2 HAS NO COUNTER, BECAUSE AN EDGE DOES NOT LAST ONE RUN",
        "T4 HAS NO COUNTER, BECAUSE IT HAS NO LIFE FIGURE",
        "T5 HAS NO COUNTER, BECAUSE ONLY PART OF ITS WEAR IS KNOWN",
        "T6 HAS NO COUNTER, BECAUSE IT MAY CUT IN A PROGRAM THAT EDGELIFE CANNOT SEE",
    ]);
    counters(&folder, LATHE, "--count minutes").says(&["T1 HAS NO COUNTER"]);

    folder.write("part.job.yaml", "{}");
    let empty = counters(&folder, LATHE, "");
    assert!(empty.blocks.is_empty() && empty.ran.stderr.contains("--material"));
    empty.says(&["NO COUNTER IS SET"]);
}

#[test]
fn a_laws_life_is_in_runs_and_reliability_shortens_any() {
    // A pass uses 1.143% of an edge.
    let folder = Folder::with_pass();
    folder.write("part.nc", folder.read("pass.nc"));
    assert_eq!(counters(&folder, LATHE, "-j pass.job.yaml --parts-per-run 4").blocks, "G10 L3 P1|P1 L87|T0101|G11");

    // Nine in ten of a normal law lie above 1 - 1.2816 x 0.25 of its mean.
    let counted = turned(&[&pass("T0101", 46), "M30"], "1: {parts_per_edge: 40}");
    assert_eq!(counters(&counted, LATHE, "--reliability 90").blocks, "G10 L3 P1|P1 L27|T0101|G11");
    counted.fails("counters part.nc -m generic-lathe --reliability 10", 2, &["50 to 99.5"]);
}

#[test]
fn a_rewritten_program_gets_the_counters_of_its_new_speeds() {
    // With no material, life follows coated carbide's m of 0.26 alone. At 0.85 of the speed, the least for a finishing cut,
    // an edge makes 40 x 0.85^(1 - 1 / 0.26) = 63.5 runs.
    let folder = turned(&[&pass("T0101", 46).replace("S1000", "S2000"), "M30"], "1: {parts_per_edge: 40}");
    folder.write("part.job.yaml", folder.read("part.job.yaml").replace("material: steel-45", ""));
    folder.ok("optimize part.nc -m generic-lathe --objective kt --life-ratio 0.5 --in-place");
    assert!(folder.read("part.nc").contains("G97 S1700"), "{}", folder.read("part.nc"));
    let sheet = counters(&folder, LATHE, "");
    assert_eq!(sheet.blocks, "G10 L3 P1|P1 L63|T0101|G11");
    sheet.says(&["AS IT IS REWRITTEN"]);
}

#[test]
fn a_bar_loop_needs_the_restart_code() {
    for end in ["M99", "/M30|M99", "/M99|M30", "GOTO 1", "IF [#500 LT 20] GOTO 1|M30"] {
        let folder = turned(&["N1", &pass("T0101", 46), end], "1: {parts_per_edge: 40}");
        let sheet = counters(&folder, LATHE, "");
        assert_eq!(sheet.blocks, "G10 L3 P1|P1 L40|T0101|G11", "{end}");
        assert!(sheet.comments.contains("PARAMETER 6811"), "{end}");
        assert!(!counters(&folder, LATHE, "--count minutes").comments.contains("6811"));
    }
}

#[test]
fn several_main_programs_share_the_shortest_life() {
    // The second takes two such passes, 2 mm deep, for the first one's one.
    let second = format!(
        "O7999|G21 G99|{}|{}|{}|M30",
        pass("T0101", 46),
        pass("T0101", 46).replace("Z40.", "Z-100.").replace("Z-100. F", "Z-200. F"),
        pass("T0212", 44)
    );
    let program = [&pass("T0101", 46), &pass("T0202", 44), "M30", &second];
    let folder = turned(&program, "1: {parts_per_edge: 41, depth: 2}, 2: {parts_per_edge: 10}");
    let all = counters(&folder, LATHE, "");
    assert_eq!(all.blocks, "G10 L3 P1|P1 L20|T0101|G11");
    all.says(&["2 MAIN PROGRAMS", "T2 HAS NO COUNTER, BECAUSE THE MAIN PROGRAMS GIVE IT DIFFERENT OFFSETS"]);
    assert!(all.ran.stdout.contains("O7998"));
    assert_eq!(counters(&folder, LATHE, "--program 100").blocks, "G10 L3 P1|P1 L41|T0101|P2 L10|T0202|G11");
    folder.fails("counters part.nc -m generic-lathe --program O5", 2, &["O0100 and O7999"]);
    folder.fails("counters part.nc -m generic-lathe --number 100", 2, &["O0100"]);
}

#[test]
fn no_group_is_written_that_could_call_a_wrong_offset_or_replace_an_unread_one() {
    let calls = [pass("T0101", 46), pass("T0111", 44), pass("T0101", 42), pass("T0202", 40), "M30".to_owned()];
    let lives = "1: {parts_per_edge: 40}, 2: {parts_per_edge: 10}";
    let sheet = counters(&turned(&calls.each_ref().map(String::as_str), lives), LATHE, "");
    assert_eq!(sheet.blocks, "G10 L3 P1|P2 L10|T0202|G11");
    sheet.says(&["T1 HAS NO COUNTER"]);

    let backup = turned(&[&pass("T0101", 46), "M30", "O0200|G0 X1..5 Z|M30"], lives);
    backup.fails("counters part.nc -m generic-lathe", 1, &["program with a fault"]);
}

#[test]
fn the_output_suits_the_profile_and_is_no_input() {
    let folder = turned(&[&pass("T0101", 46), "M30"], "1: {parts_per_edge: 40, name: \"é) M30 (%;\\n#5801=1\"}");
    let sheet = counters(&folder, LATHE, "--set max_line_length=40 --set tv_check=true");
    assert_eq!(sheet.blocks, "G10 L3 P1|P1 L40|T0101|G11");
    assert!(sheet.ran.stdout.lines().all(|line| line.len() <= 40 && line.len() % 2 == 1), "{}", sheet.ran.stdout);

    folder.write("subs/O0200.nc", "O0200\nM99\n");
    let before = folder.tree("");
    for input in ["part.nc", "./part.job.yaml", "subs/O0200.nc"] {
        folder.fails(
            &format!("counters part.nc -m generic-lathe --subprograms subs -o {input}"),
            2,
            &["overwrite an input"],
        );
    }
    folder.fails("counters part.nc -m generic-lathe -o nowhere/out.nc", 2, &["cannot write"]);
    assert_eq!(folder.tree(""), before);

    assert_eq!(folder.ok("counters part.nc -m generic-lathe -o out.nc").stdout, "");
    assert_eq!(folder.read("out.nc"), counters(&folder, LATHE, "").ran.stdout);
    assert!(folder.ok("budget out.nc -m generic-lathe").stdout.contains("no feed moves"));
}

#[test]
fn a_calibrated_life_needs_the_parts_of_a_run_that_repeats_its_cuts() {
    let program = ["M98 P2000 L10|M30|O2000", &pass("T0101", 46), &pass("T0303", 44), "M99"];
    let folder = turned(&program, "1: {parts_per_edge: 40}, 3: {parts_per_edge: 125}");
    let unasked = folder.run(&format!("counters part.nc -m {LATHE}"));
    assert!(!unasked.stdout.contains("L40") && unasked.stderr.contains("Give --parts-per-run"), "{unasked:?}");
    assert_eq!(counters(&folder, LATHE, "--parts-per-run 10").blocks, "G10 L3 P1|P1 L4|T0101|P3 L12|T0303|G11");
}

#[test]
fn a_fraction_in_a_name_is_written_as_a_decimal() {
    let folder = milled(&[&slot("T1 M6 (3/8 END MILL)", 30)], &[(1, 40)]);
    counters(&folder, HAAS_MILL, "").says(&["T1 0.375 END MILL"]);
}
