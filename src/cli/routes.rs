//! The file that maps the inbox's subfolders to machines and objectives.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::settings::{ANNOTATIONS, ObjectiveName, SPENDS, Settings, ShopArgs};
use crate::config::{Files, profile};
use crate::diagnostic::Error;
use crate::yaml::{self, Entry, Fields};

const FORMAT_VERSION: u32 = 1;

/// Each subfolder, with the command line's settings overridden by its own.
pub(super) fn read(files: &dyn Files, path: &Path, flags: &Settings) -> Result<Vec<(PathBuf, Settings)>, Error> {
    let home = path.parent().unwrap_or(Path::new(""));
    yaml::read(&path.display().to_string(), &files.read(path, "routes file")?, |root| {
        let keys = root.fields();
        keys.get("version").version(FORMAT_VERSION);
        let folder = |key: &str| key.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
        let folders = keys.need("folders").entries();
        Ok(folders.iter().map(|entry| (folder(entry.key), route(&entry.fields(), home, flags.clone()))).collect())
    })
}

fn choice<T: ValueEnum + Copy>(entry: Entry) -> Option<T> {
    let names: Vec<_> = T::value_variants().iter().filter_map(T::to_possible_value).collect();
    let choices = names.iter().map(|name| name.get_name()).zip(T::value_variants().iter().copied());
    entry.choice(&choices.collect::<Vec<_>>())
}

/// Each key is the flag of the same name.
fn route(keys: &Fields, home: &Path, mut flags: Settings) -> Settings {
    let path = |key| keys.get(key).text().map(|name| home.join(name));
    let number = |key| keys.get(key).number(-1e9..=1e9);
    let machine = |name: &str| match profile::shipped(name) {
        Some(_) => name.to_owned(),
        None => home.join(name).to_string_lossy().into_owned(),
    };
    let shop = ShopArgs {
        machine: keys.get("machine").text().map(machine).or(flags.shop.machine),
        set: flags.shop.set.into_iter().chain(keys.get("set").items().into_iter().filter_map(Entry::string)).collect(),
        job: path("job").or(flags.shop.job),
        default_machine: flags.shop.default_machine,
        no_shop: keys.get("no_shop").flag().unwrap_or(flags.shop.no_shop),
        tools: path("tools").or(flags.shop.tools),
        drill_grade: keys.get("drill_grade").string().or(flags.shop.drill_grade),
        material: keys.get("material").string().or(flags.shop.material),
        grade: keys.get("grade").string().or(flags.shop.grade),
        catalogue: path("catalogue").or(flags.shop.catalogue),
        max_rpm: number("max_rpm").or(flags.shop.max_rpm),
        subprograms: path("subprograms").or(flags.shop.subprograms),
    };
    let objective = choice(keys.get("objective"));
    // A ratio that the command line gives for kt does not go with a folder's other objective.
    if objective.is_some_and(|objective| objective != ObjectiveName::Kt) {
        (flags.life_ratio, flags.spend) = (None, None);
    }
    Settings {
        shop,
        objective: objective.unwrap_or(flags.objective),
        life_ratio: number("life_ratio").or(flags.life_ratio),
        spend: keys.get("spend").choice(SPENDS).or(flags.spend),
        parts: keys.get("parts").whole(1..=u32::MAX).or(flags.parts),
        reliability: number("reliability").or(flags.reliability),
        max_cycle_change: number("max_cycle_change").or(flags.max_cycle_change),
        ledger: path("ledger").or(flags.ledger),
        trust_law: keys.get("trust_law").flag().unwrap_or(flags.trust_law),
        adapt_feed: keys.get("adapt_feed").flag().unwrap_or(flags.adapt_feed),
        split_moves: keys.get("split_moves").flag().unwrap_or(flags.split_moves),
        feed_rise: number("feed_rise").or(flags.feed_rise),
        annotate: keys.get("annotate").choice(ANNOTATIONS).unwrap_or(flags.annotate),
        strict: keys.get("strict").flag().unwrap_or(flags.strict),
        quiet: flags.quiet,
    }
}
