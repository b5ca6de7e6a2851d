//! Every example in `--help`, typed in a fresh download.

use std::fs;

use crate::support::binary::Folder;
use crate::support::review::Review;

fn download() -> Folder {
    let folder = Folder::new();
    for (name, text) in Folder::with_fixtures().tree("") {
        folder.write(&format!("fixtures/{name}"), text);
    }
    folder
}

/// The help of `command` and of all commands under it.
fn helps(command: &str) -> Vec<(String, String)> {
    let help = Folder::new().ok(&format!("{command} --help")).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let below = names.filter(|name| !["", "help"].contains(name)).flat_map(|name| helps(&format!("{command} {name}")));
    std::iter::once((command.to_owned(), help.clone())).chain(below).collect()
}

fn examples(help: &str) -> Vec<&str> {
    let is_command = |line: &&str| ["edgelife ", "mkdir ", "cp "].iter().any(|start| line.starts_with(start));
    help.lines().filter_map(|line| line.strip_prefix("  ")).filter(is_command).collect()
}

fn run(folder: &Folder, args: &str) {
    let before = folder.tree("");
    let ran = folder.ok(args);
    let written: Vec<(String, String)> =
        folder.tree("").into_iter().filter(|(name, text)| before.get(name) != Some(text)).collect();
    assert!(!ran.stdout.is_empty() || !written.is_empty(), "`{args}` does nothing");
    let is_rewritten =
        |folder: &str| written.iter().any(|(name, text)| name.starts_with(folder) && text.contains("(EDGELIFE"));
    let shows = |text: &str| ran.stdout.contains(text) || written.iter().any(|(_, file)| file.contains(text));
    let has_effect = match args.split(' ').next().unwrap() {
        "optimize" if args.contains("--diff") => shows("\n+"),
        "optimize" => is_rewritten(""),
        "watch" => is_rewritten("send/"),
        "budget" => shows("wears out first"),
        "verify" => shows("words that differ") && !shows("differ: 0"),
        "restore" => written.iter().any(|(_, text)| *text == folder.read("fixtures/shaft.nc")),
        "counters" => shows("G10 L3") || shows("\n#"),
        // A heading and at least one row.
        "ledger" => ran.stdout.lines().count() > 1 || shows("shaft.nc"),
        _ => true,
    };
    assert!(has_effect, "`{args}` has no effect: {ran:?}");
}

#[test]
fn every_command_has_examples_and_each_has_an_effect() {
    let helps = helps("");
    assert!(helps.len() >= 30);
    for (command, help) in &helps {
        let (folder, examples) = (download(), examples(help));
        let fixtures = folder.tree("fixtures");
        assert!(examples.iter().any(|line| line.starts_with(&format!("edgelife{command}"))), "{command} has none");
        for line in examples {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["mkdir", name] => fs::create_dir(folder.path(name)).unwrap(),
                ["cp", file, to] => folder.write(&file.replace("fixtures", to), folder.read(file)),
                ["edgelife", "review", ref args @ ..] => {
                    let view = Review::start(&folder, &args.join(" ")).view();
                    assert!(view["result"]["figures"]["changed_words"].as_u64() > Some(0), "`{line}` shows no change");
                }
                _ => run(&folder, line.strip_prefix("edgelife ").unwrap()),
            }
        }
        assert_eq!(folder.tree("fixtures"), fixtures, "an example of {command} changes the fixtures");
    }
}

#[test]
fn the_first_step_is_a_review() {
    assert_eq!(examples(&Folder::new().ok("--help").stdout)[0], "edgelife review fixtures/shaft.nc");
}
