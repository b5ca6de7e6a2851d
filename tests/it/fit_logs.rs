//! Which columns, units and rows of a log are read. Each log is of v · T^0.25 = 300.

use std::io::{Cursor, Write};

use serde_json::Value;

use crate::support::binary::Folder;
use crate::support::{at, near};

/// Speeds in m/min, and lives in minutes.
const EDGES: [(f64, f64); 3] = [(100.0, 81.0), (150.0, 16.0), (300.0, 1.0)];

fn log(headings: &str, row: impl Fn(f64, f64) -> String) -> String {
    format!("{headings}\n{}\n", EDGES.map(|(speed, life)| row(speed, life)).join("\n"))
}

fn with_log(log: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("log", log);
    folder
}

#[track_caller]
fn gives_the_law(log: impl AsRef<[u8]>, flags: &str) -> Value {
    let found = with_log(log).answer(&format!("fit log {flags}"));
    near(at(&found, "cv"), 300.0, 0.01);
    near(at(&found, "m"), 0.25, 0.01);
    assert_eq!(found["records"], 3);
    found
}

#[track_caller]
fn is_refused(log: impl AsRef<[u8]>, flags: &str, says: &[&str]) {
    with_log(log).fails(&format!("fit log -o law.yaml {flags}"), 2, says);
}

#[test]
fn a_life_in_another_time_is_converted_and_the_output_says_so() {
    for (heading, per_minute, unit) in [
        ("Tool life VB0.3 (s)", 60.0, "s"),
        ("Life (secs) at VB 0.3 mm", 60.0, "s"),
        ("Life (hrs)", 1.0 / 60.0, "h"),
        ("Tool life T in hours", 1.0 / 60.0, "h"),
        ("Life VBmax=0.6mm [min]", 1.0, "min"),
    ] {
        let log = log(&format!("vc (m/min),{heading}"), |speed, life| format!("{speed},{}", life * per_minute));
        assert_eq!(gives_the_law(&log, "")["columns"][1]["units"][0], unit);
        let text = with_log(log).ok("fit log").stdout;
        assert!(text.contains(&format!("life from column 2, `{heading}`, in {unit}.")), "{text}");
    }
    gives_the_law(log("vc,Standzeit[s]", |speed, life| format!("{speed},{}", life * 60.0)), "--life Standzeit[s]");
    let bare = with_log(log("vc,life_vb030", |speed, life| format!("{speed},{life}"))).ok("fit log").stdout;
    assert!(bare.contains("`life_vb030`, in min (assumed)"), "{bare}");
}

#[test]
fn a_life_that_is_no_time_is_refused() {
    for heading in ["Life VB 0.3 (parts)", "Life (pcs)", "Tool life (m)", "Life (%)", "Life (h:mm)", "Life (min:sec)"] {
        is_refused(log(&format!("vc,{heading}"), |speed, life| format!("{speed},{life}")), "", &[heading, "unit"]);
    }
    let with_tool = log("T,vc,Life(parts)", |speed, life| format!("7,{speed},{life}"));
    is_refused(&with_tool, "", &["Life(parts)", "parts_per_edge"]);
    is_refused(log("vc,Parts", |speed, life| format!("{speed},{life}")), "--life Parts", &["parts_per_edge"]);
}

#[test]
fn the_explicit_heading_wins_or_both_are_named() {
    for (headings, passed_over) in [
        ("T,vc,life_min", "T"),
        ("Time,vc,Tool life (min)", "Time"),
        ("Cutting time (min),vc,Tool life (min)", "Cutting time (min)"),
        ("Speed,vc (m/min),life", "Speed"),
        ("Life (parts),vc,Time (min)", "Life (parts)"),
    ] {
        let found = gives_the_law(log(headings, |speed, life| format!("{},{speed},{life}", speed * 7.0)), "");
        assert!(found["notes"].to_string().contains(&format!("and not from `{passed_over}`")), "{found}");
    }
    let row = |speed, life| format!("7,{speed},{life}");
    is_refused(log("T,vc,Time", row), "", &["`T`", "`Time`", "--life"]);
    is_refused(log("Time (min),vc,Life", row), "", &["`Time (min)`", "`Life`"]);
    is_refused(log("Speed,v,life_min", row), "", &["`Speed`", "`v`"]);
    gives_the_law(log("T,vc,Time", row), "--life Time");
}

#[test]
fn a_row_that_sums_up_is_left_out_with_a_note() {
    let edges = log("Edge,vc,life_min,Note", |speed, life| format!("1,{speed},{life},"));
    for (rows, says) in [
        ("Average,183,32.7,", "Row 5 is left out"),
        (",183,32.7,mean", "Row 5 is left out"),
        (",Total:,98,\nMax,300,81,", "Rows 5 and 6 are left out"),
        ("Grand Total,550,98,", "Row 5 is left out"),
        ("Max,300,81,", "Row 5 is left out"),
        ("4,,,not run yet", "Row 5 is left out"),
    ] {
        assert!(gives_the_law(format!("{edges}{rows}\n"), "")["notes"].to_string().contains(says), "{rows}");
    }
    let judged = |speed, life| format!("Max,{speed},{life},{}", if life < 9.0 { "average" } else { "good" });
    gives_the_law(log("Operator,vc,life_min,Finish", judged), "");
}

#[test]
fn a_cell_may_state_its_unit() {
    gives_the_law("Speed,Life\n100 m/min,81 min\n150m/min,960 s\n5 m/s,1 min\n", "");
    gives_the_law("Speed,Life\n328.084 SFM,4860 s\n492.126,960\n984.252,60\n", "");
    gives_the_law("vc (m/min);Life (s)\n-;s\n100;4 860,0\n150;960\n300;60\n", "");
    is_refused("vc,life_min\n100,81\n1500 rpm,16\n", "", &["row 3, column 1", "m/min"]);
    is_refused("vc,Life\n100,81 min\n150,960 s\n300,1\n", "", &["row 4, column 2", "no unit"]);
    for life in ["40 parts", "16:30", "1h 20min", "16 30", "16?"] {
        is_refused(format!("vc,life_min\n100,81\n150,{life}\n"), "", &["row 3, column 2"]);
    }
}

#[test]
fn a_bare_heading_is_refused_where_the_log_speaks_against_the_usual_unit() {
    for (log, says) in [
        ("vc,Life,Unit\n100,4860,s\n", "`Unit` says `s`"),
        ("vc,Life,Life unit\n100,40,pcs\n", "says `pcs`"),
        ("Lives in hours\nvc,Life\n100,1.35\n", "says `hours`"),
        ("All speeds: SFM\nSpeed,life_min\n450,81\n", "says `SFM`"),
        ("T,vc,Parts\n2,280,15\n", "count in `Parts`"),
        ("Speed,Dia,life_min\n900,50,62\n", "look like rpm"),
    ] {
        is_refused(log, "", &[says]);
    }
    gives_the_law(log("Trials in May\nvc,Life,Unit", |speed, life| format!("{speed},{life},min")), "");
    gives_the_law(
        log("Schnittgeschwindigkeit vc [m/min],Standzeit T [min]", |speed, life| format!("{speed},{life}")),
        "",
    );
}

#[test]
fn rows_that_do_not_count_in_full_are_named() {
    let merged = "Material,vc,life_min,Worn out (Y/N)\nC45,100,81,Y\n,120,39,Y\nC45,150,16,Y\nC45,300,1,Y\n";
    assert!(gives_the_law(merged, "--where Material=C45")["notes"].to_string().contains("Row 3 is left out"));
    assert_eq!(with_log(merged.replace("39,Y", "9,N")).answer("fit log")["pulled_early"], 1);
}

#[test]
fn only_the_columns_that_are_read_show_the_decimal_mark() {
    let found = gives_the_law("Revision;vc;life_min\n1.0;100;81,000\n1.0;150;16,000\n1.0;300;1\n", "");
    assert!(found["notes"].to_string().contains("81,000 is read as 81"), "{found}");
}

#[test]
fn a_quote_that_is_not_closed_is_an_error_at_its_row() {
    for log in [
        "vc,life_min,note\n100,81,\n150,16,\"chipped\n300,1,\n",
        "vc,life_min,note\n100,81,\n150,16,\"chipped\n300,1,bar of 2\"\n120,39,\n",
        "note,vc,life_min\n,100,81\n\"chipped,150,16\n\"fine\",300,1\n",
    ] {
        is_refused(log, "", &["row 3", "quote is not closed"]);
    }
    gives_the_law("vc,life_min,note\n100,81,2\" bar\n150,16,\"two\nlines, 1 note\"\n300,1,\n", "");
}

/// A cell that is a number is stored as one, one that starts with @ as a clock time, and one with # as shown in hours.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const SCHEMAS: &str = "http://schemas.openxmlformats.org";
    let cell = |place: String, text: &str| match (text.parse::<f64>(), text.strip_prefix('@')) {
        (Ok(_), _) => format!("<c r='{place}'><v>{text}</v></c>"),
        (_, Some(days)) => format!("<c r='{place}' s='1'><v>{days}</v></c>"),
        _ if text.starts_with('#') => format!("<c r='{place}' s='2'><v>{}</v></c>", &text[1..]),
        _ => format!("<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let (mut names, mut links, mut files) = (String::new(), String::new(), Vec::new());
    for (at, (name, text)) in sheets.iter().enumerate() {
        names += &format!("<sheet name='{name}' sheetId='{}' r:id='r{at}'/>", at + 1);
        links += &format!(
            "<Relationship Id='r{at}' Type='{SCHEMAS}/officeDocument/2006/relationships/worksheet' Target='worksheets/{at}.xml'/>"
        );
        let mut rows = String::new();
        for (number, line) in (1..).zip(text.lines()) {
            let cells: String =
                ('B'..).zip(line.split(',')).map(|(letter, text)| cell(format!("{letter}{number}"), text)).collect();
            rows += &format!("<row r='{number}'>{cells}</row>");
        }
        files
            .push((format!("xl/worksheets/{at}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")));
    }
    let book = format!(
        "<Relationship Id='r' Type='{SCHEMAS}/officeDocument/2006/relationships/officeDocument' Target='xl/workbook.xml'/>"
    );
    files.extend([
        ("_rels/.rels".to_owned(), format!("<Relationships>{book}</Relationships>")),
        (
            "xl/workbook.xml".to_owned(),
            format!(
                "<workbook xmlns:r='{SCHEMAS}/officeDocument/2006/relationships'><sheets>{names}</sheets></workbook>"
            ),
        ),
        ("xl/_rels/workbook.xml.rels".to_owned(), format!("<Relationships>{links}</Relationships>")),
        (
            "xl/styles.xml".to_owned(),
            "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.00&quot; h&quot;'/></numFmts>\
<cellXfs><xf numFmtId='0'/><xf numFmtId='46'/><xf numFmtId='164'/></cellXfs></styleSheet>"
                .to_owned(),
        ),
    ]);
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_is_read() {
    let trials = "Insert trials\n\nvc,Life (s)\n100,4860\n150 m/min,960,a remark at the side\n300,60.000\nAverage,1960";
    gives_the_law(workbook(&[("Cover", "Made in May"), ("Trials", trials)]), "");
    gives_the_law(workbook(&[("A", "vc,Life\n100,#1.35\n150,#0.266667\n300,#0.0166667")]), "");
    let two = workbook(&[("Steel", trials), ("Iron", "vc,life\n100,5")]);
    is_refused(&two, "", &["Steel and Iron", "--sheet"]);
    is_refused(&two, "--sheet Stel", &["`Steel`"]);
    gives_the_law(&two, "--sheet steel");
    is_refused(workbook(&[("A", "vc,life_min\n\n100,@0.05625")]), "", &["sheet A", "row 3, column 3", "clock time"]);
    is_refused(&two[..two.len() / 2], "", &["cannot be read as an .xlsx"]);
}
