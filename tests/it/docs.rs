//! The manual against the binary: its commands run, its YAML is accepted and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::binary::Folder;

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let paths =
        fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path()).chain([root.join("README.md")]);
    paths
        .filter(|path| path.extension().unwrap() == "md")
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn every_command_runs() {
    let mut count = 0;
    // The hooks' page has checks of its own.
    for (_, page) in pages().iter().filter(|(path, _)| !path.ends_with("hooks.md")) {
        let folder = Folder::new();
        Folder::with_fixtures()
            .tree("")
            .iter()
            .for_each(|(name, text)| folder.write(&format!("fixtures/{name}"), text));
        folder.write("part.nc", folder.read("fixtures/shaft.nc"));
        let lines = blocks(page, "sh").flat_map(str::lines);
        for args in
            lines.filter_map(|line| line.strip_prefix("edgelife ").or(line.strip_prefix("cargo run --release -- ")))
        {
            folder.ok(args);
            count += 1;
        }
    }
    assert!(count >= 25);
}

#[test]
fn every_piece_of_yaml_is_accepted() {
    let (folder, pages) = (Folder::with_pass(), pages());
    folder.write("lathe3.yaml", "extends: generic-lathe");
    folder.write("in/.keep", "");
    let pieces: Vec<&str> = pages.iter().flat_map(|(_, page)| blocks(page, "yaml")).collect();
    for piece in &pieces {
        folder.write(
            "x.yaml",
            if piece.starts_with("codes:") { format!("extends: generic-lathe\n{piece}") } else { (*piece).to_owned() },
        );
        let readers = [
            ("folders:", "watch in --out-dir send --rejected rejected --routes x.yaml --once"),
            ("laws:", "list laws --catalogue x.yaml"),
            ("machine: haas-st20\n", "budget pass.nc --job x.yaml"),
            ("tools:", "budget pass.nc -m generic-lathe --job x.yaml"),
            ("keep:", "budget pass.nc -m generic-lathe --job x.yaml"),
        ];
        let reader = readers.into_iter().find(|(key, _)| piece.contains(key));
        folder.ok(reader.map_or("budget pass.nc -m x.yaml", |(_, command)| command));
    }
    assert!(pieces.len() >= 5);
}

#[test]
fn every_link_within_the_project_leads_to_a_file() {
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.starts_with("http")) {
            assert!(path.parent().unwrap().join(target).exists(), "{target} in {}", path.display());
        }
    }
}

#[test]
fn the_readme_shows_what_its_command_writes() {
    let (folder, readme) = (Folder::with_fixtures(), include_str!("../../README.md"));
    let program = folder.ok("optimize shaft.nc --machine doosan-lynx-2100").stdout;
    assert!(
        program.contains("S280 TO S174") && blocks(readme, "").flat_map(str::lines).all(|line| program.contains(line))
    );
}

#[test]
fn a_module_imports_only_those_above_it_in_the_table() {
    let table = include_str!("../../docs/architecture.md").lines().filter(|line| line.starts_with("| `"));
    let order: Vec<&str> = table.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = walkdir::WalkDir::new(&source)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"));
    for path in files.filter(|path| !path.ends_with("lib.rs") && !path.ends_with("main.rs")) {
        let module =
            path.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        let (text, own) =
            (fs::read_to_string(&path).unwrap(), order.iter().position(|name| *name == module).expect(module));
        for later in &order[own + 1..] {
            assert!(!text.contains(&format!("crate::{later}")), "{} imports {later}", path.display());
        }
    }
}
