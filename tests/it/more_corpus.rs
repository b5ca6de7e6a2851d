//! The corpus's folder `more`: mostly the sample output of CAM posts, for many makes of control.

use std::fs;

use crate::corpus::root;
use crate::mixed_systems::as_advised;
use crate::support::{Case, rendered};

/// A part of the file's name, and the start of its only error.
const REFUSED: &[(&str, &str)] = &[
    ("Fagor_8025", "line 4: this looks like a program for another control: Fagor"),
    ("MILLPLUS", "line 15: this looks like a program for another control: MillPlus"),
    ("Okuma_lb15w", "line 11: this looks like a program for another control: Okuma"),
    ("Monarch_VMC_GE", "line 5: this looks like a program for another control: GE"),
    ("Haas_5T", "line 2: the post has left a placeholder"),
    ("Mazak_510c", "line 1: a listing header"),
    ("NL1500Y", "line 1: a listing header"),
    ("Daewoo_Puma", "line 9: this program mixes two G-code systems"),
];

/// Each file's name, and the file with its settings from the index.
fn entries() -> Vec<(String, Case)> {
    let (folder, mut entries) = (root().join("more"), Vec::new());
    for row in fs::read_to_string(folder.join("index.tsv")).unwrap().lines().skip(1) {
        let row: Vec<&str> = row.split('\t').collect();
        let machine = if row[2] == "generic-mill" { "generic-mill" } else { "generic-lathe" };
        let case = Case::of(machine, fs::read(folder.join(row[0])).unwrap());
        let case = case.without("max_rpm").job("grade", "coated-carbide");
        entries.push((row[0].to_owned(), row[3].split(' ').fold(case, Case::set)));
    }
    entries
}

fn entry(part: &str) -> Case {
    entries().into_iter().find(|(name, _)| name.contains(part)).unwrap().1
}

#[test]
#[ignore = "needs the corpus"]
fn each_is_accepted_or_refused_for_one_named_cause() {
    let (entries, mut accepted, mut rewritten) = (entries(), 0, 0);
    for (name, case) in &entries {
        println!("{name}");
        if let Some((_, cause)) = REFUSED.iter().find(|(part, _)| name.contains(part)) {
            let (error, said) = (case.refusal(), rendered(&case.refusal()));
            assert!(error.to_string().starts_with(cause) && said.matches("help:").count() == 1, "{said}");
        } else {
            case.run();
            accepted += 1;
            rewritten += usize::from(case.clone().kt(0.5).run().bytes != case.program);
        }
    }
    println!("accepted {accepted} of {}, rewritten {rewritten}", entries.len());
    assert_eq!(accepted + REFUSED.len(), entries.len());
}

#[test]
#[ignore = "needs the corpus"]
fn the_backup_is_done_but_for_its_one_faulty_program() {
    let case = entry("fanucbackup").kt(0.5);
    let (out, posted) = (case.run(), String::from_utf8_lossy(&case.program).into_owned());
    let start = posted.find("O1002").unwrap();
    let end = start + posted[start..].find("\rO").unwrap();
    assert!(out.program().contains(&posted[start..end]) && out.program().matches("(EDGELIFE").count() > 10);
    assert!(out.says("O1002 has a fault on line 3907") && !out.is_within_limits, "{}", out.text);
}

#[test]
#[ignore = "needs the corpus"]
fn the_mixed_program_reads_as_it_does_once_it_is_put_into_system_b() {
    // Its post also writes X as a radius, and I and K from the centre, which its arcs give away.
    let posted = entry("Daewoo_Puma").kt(0.5);
    let out = as_advised(posted.clone()).rerun();
    assert!(out.warns("misread") && out.bytes == posted.program);

    let as_on_a_fanuc = |word: &str| match (word.get(..1), word.get(1..).and_then(|value| value.parse::<f64>().ok())) {
        (Some("X"), Some(radius)) => format!("X{:.3}", 2.0 * radius),
        (Some(letter @ ("I" | "K")), Some(from_centre)) => format!("{letter}{:.3}", -from_centre),
        _ => word.to_owned(),
    };
    let text = String::from_utf8(posted.program.clone()).unwrap();
    let lines = text.lines().map(|line| line.split(' ').map(as_on_a_fanuc).collect::<Vec<_>>().join(" ") + "\n");
    let text: String = lines.collect();
    let advised = as_advised(posted.on(text.as_bytes()));
    let in_b = posted.on(text.replace("G50 S", "G92 S").as_bytes()).set("dialect=fanuc-lathe-b");
    let (out, in_b) = (advised.rerun(), in_b.run());
    assert!(!out.warns("misread") && out.bytes != advised.program, "{}", out.text);
    assert_eq!((out.list("tools"), out.words()), (in_b.list("tools"), in_b.words()));
}

#[test]
#[ignore = "needs the corpus"]
fn a_listing_is_accepted_once_its_header_stands_before_a_percent() {
    let case = entry("Mazak_510c");
    let mut lines: Vec<&[u8]> = case.program.split_inclusive(|byte| *byte == b'\n').collect();
    lines.insert(6, b"%\n");
    assert!(!case.on(&lines.concat()).run().list("tools").is_empty());
}
