use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex_lite::Regex;

use super::{ALL, NO, WarningCode, by_name};
use crate::budget::EDGE_UNDER_ONE_PART;
use crate::control::FAULTY_PROGRAM;
use crate::stock::CONTRADICTIONS;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

const INTRODUCTION: &str = "\
# Warnings

<!-- Made from src/render/warning_codes/mod.rs. To update it, run: UPDATE_DOCS=1 cargo test --lib warning_codes -->

A warning tells you something that you should know before you run the program. It does not stop the rewrite.
The [report](reports.md) gives each warning in full, with its line. The JSON report also gives its `code`, which is the
same in every release. `edgelife list warnings` prints this table.

With `--strict`, a warning marked \"Yes\" makes edgelife exit with code 3.

| Code | Meaning | What to do | Fails `--strict` |
|---|---|---|---|
";

#[test]
fn the_page_is_made_from_the_table() {
    let row = |WarningCode { code, strict, meaning, remedy, .. }: &WarningCode| {
        format!("| `{code}` | {meaning} | {remedy} | {strict} |\n")
    };
    let page = INTRODUCTION.to_owned() + &by_name().into_iter().map(row).collect::<String>();
    let path = Path::new(ROOT).join("docs/warnings.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &page).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap().replace("\r\n", "\n") == page, "run this test with UPDATE_DOCS=1");
}

fn sources(folder: &Path) -> String {
    let read = |path: &Path| match path.file_name().and_then(|name| name.to_str()) {
        Some("warning_codes" | "tests.rs") => String::new(),
        _ if path.is_dir() => sources(path),
        _ => fs::read_to_string(path).unwrap_or_default(),
    };
    fs::read_dir(folder).unwrap().map(|entry| read(&entry.unwrap().path())).collect()
}

/// The code of a warning must be a literal or a constant, or a parameter called `code` that is handed on.
fn raised_codes() -> BTreeSet<String> {
    let source = sources(&Path::new(ROOT).join("src"));
    let pattern = |text: &str| Regex::new(text).unwrap();
    let constants: BTreeMap<String, String> = pattern(r#"const (\w+): &str = "([a-z0-9-]+)";"#)
        .captures_iter(&source)
        .map(|found| (found[1].to_owned(), found[2].to_owned()))
        .collect();
    let call = pattern(r"(warnings|log|report)\s*\.(at|maybe_at|general|warn|warn_of_file)\(|Warning \{ line: None,");
    let argument = pattern(r#""([a-z0-9-]+)",|\b([A-Z][A-Z_]+),|\bcode,|;"#);
    let mut codes = BTreeSet::new();
    for call in call.find_iter(&source) {
        let found = argument.captures(&source[call.end()..]).unwrap();
        assert_ne!(&found[0], ";", "no code is found in {:.120}", &source[call.start()..]);
        codes.extend(found.get(1).map(|literal| literal.as_str().to_owned()));
        codes.extend(found.get(2).map(|name| constants[name.as_str()].clone()));
    }
    codes
}

#[test]
fn the_table_has_just_the_codes_that_are_raised() {
    let (raised, listed) = (raised_codes(), BTreeSet::from_iter(ALL.iter().map(|known| known.code.to_owned())));
    assert_eq!(Vec::from_iter(raised.difference(&listed)), [""; 0], "add these to the table");
    assert_eq!(Vec::from_iter(listed.difference(&raised)), [""; 0], "nothing raises these");
    assert_eq!(listed.len(), ALL.len(), "a code is listed twice");
}

#[test]
fn the_table_says_which_codes_fail_a_strict_run() {
    let failing =
        CONTRADICTIONS.into_iter().chain([FAULTY_PROGRAM, EDGE_UNDER_ONE_PART, "limit-passed", "goal-missed"]);
    let marked = ALL.iter().filter(|known| known.strict != NO).map(|known| known.code);
    assert_eq!(BTreeSet::from_iter(marked), BTreeSet::from_iter(failing));
}
