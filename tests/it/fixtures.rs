//! One harness for every program in `fixtures/`: the safety checks, then a snapshot of what changed and the report.

use std::fs;
use std::path::Path;

use edgelife::{Annotate, Job, Machine, Objective, Optimizer, Spend};

use crate::support::check_rewrite;
use crate::support::safety::Terms;

const BETTER_TOOL: Objective = Objective::Kt { life_ratio: Some(2.0), spend: Spend::Speed };

/// The name, the machine, its settings, and the objective that the snapshot is of.
const FIXTURES: &[(&str, &str, &[&str], Objective)] = &[
    ("shaft", "doosan-lynx-2100", &[], Objective::Life),
    ("flange", "haas-st20", &[], BETTER_TOOL),
    ("spacer", "generic-lathe", &["dialect=fanuc-lathe-b"], Objective::Minutes),
    ("pocket", "fanuc-robodrill", &[], Objective::Life),
    ("bracket", "haas-vf2", &[], BETTER_TOOL),
    ("rail", "haas-vf2", &[], Objective::Time),
];

#[test]
fn fixtures() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let programs =
        fs::read_dir(&folder).unwrap().filter(|entry| entry.as_ref().unwrap().path().extension().unwrap() == "nc");
    assert_eq!(programs.count(), FIXTURES.len(), "list every fixture here");
    for (name, machine, settings, objective) in FIXTURES {
        let program = fs::read(folder.join(format!("{name}.nc"))).unwrap();
        let yaml = fs::read_to_string(folder.join(format!("{name}.job.yaml"))).unwrap();
        let (job, terms) = (Job::parse(name, yaml.as_bytes()).unwrap(), Terms::new(machine, settings, &yaml, false));
        let optimizer = Optimizer::new(Machine::load(machine, settings).unwrap(), job);
        let worse_tool = Objective::Kt { life_ratio: Some(0.5), spend: Spend::Split };
        for tried in [Objective::Life, Objective::Minutes, BETTER_TOOL, worse_tool, Objective::Time] {
            let terms = Terms { adapts_feed: tried == Objective::Time, ..terms };
            let optimizer = optimizer.clone().objective(tried);
            let rewrite = optimizer.optimize(name, &program).unwrap();
            check_rewrite(&optimizer, &terms, [&program, &rewrite.program], Annotate::Full);
            if machine.contains("vf2") || machine.contains("robodrill") {
                let adapting = optimizer.clone().adapt_feed(true);
                let adapted = adapting.optimize(name, &program).unwrap().program;
                check_rewrite(&adapting, &Terms { adapts_feed: true, ..terms }, [&program, &adapted], Annotate::Full);
            }
            if tried == *objective {
                let text = String::from_utf8(rewrite.program).unwrap();
                let annotated: Vec<&str> =
                    text.lines().filter(|line| line.contains("(EL=") || line.contains("(EDGELIFE")).collect();
                insta::assert_snapshot!(*name, format!("{}\n\n{}", annotated.join("\n"), rewrite.report.to_text()));
            }
        }
    }
}
