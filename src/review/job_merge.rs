//! Takes the unsaved facts of the page over to a job file that was edited meanwhile. Where both changed, the file wins.

use super::job_draft::{JobDraft, holds_lengths, units_of};
use crate::yaml::Item;

pub(super) struct Merged {
    pub job: JobDraft,
    /// What the page had given, with its key, where the job is now as the file has it.
    pub lost: Vec<String>,
}

/// The paths at which two jobs differ. Only tools and costs are taken apart: the keys of a stock or a machine belong together.
fn differences<'a>(old: &'a Item, new: &'a Item, at: &[&'a str]) -> Vec<Vec<&'a str>> {
    let (was, now) = (old.get(at), new.get(at));
    if was == now {
        return Vec::new();
    }
    if !matches!(at, [] | ["costs" | "tools"] | ["tools", _]) {
        return vec![at.to_vec()];
    }
    let mut keys: Vec<&str> =
        [was, now].into_iter().flatten().flat_map(Item::pairs).map(|(key, _)| key.as_str()).collect();
    keys.sort_unstable();
    keys.dedup();
    keys.into_iter().flat_map(|key| differences(old, new, &[at, &[key]].concat())).collect()
}

fn describe(job: &Item, path: &[&str]) -> String {
    format!("{}: {}", path.join("."), job.get(path).map_or("removed".to_owned(), Item::on_one_line))
}

/// With none of the page's facts.
pub(super) fn file_alone(page: &JobDraft, file: JobDraft) -> Merged {
    let lost = differences(page.as_saved(), page.root(), &[]).iter().map(|path| describe(page.root(), path)).collect();
    Merged { job: file, lost }
}

pub(super) fn merge(page: &JobDraft, file: JobDraft) -> Merged {
    let (base, mine, theirs) = (page.as_saved(), page.root(), file.root().clone());
    let units_clash = units_of(mine).zip(units_of(&theirs)).is_some_and(|(mine, theirs)| mine != theirs);
    let has_changed = |path: &[&str]| theirs.get(path) != base.get(path);
    let mut merged = Merged { job: file, lost: Vec::new() };
    for path in differences(base, mine, &[]).into_iter().filter(|path| mine.get(path) != theirs.get(path)) {
        // Either of these can give the stock of the first setup.
        let is_stock = matches!(path[..], ["stock" | "setups"]);
        let is_taken = if is_stock { has_changed(&["stock"]) || has_changed(&["setups"]) } else { has_changed(&path) };
        if is_taken || units_clash && holds_lengths(&path) {
            merged.lost.push(describe(mine, &path));
        } else {
            merged.job.set(&path, mine.get(&path).cloned());
        }
    }
    // The file may have dropped its `units` with its last length.
    if let Some(units) = units_of(mine).filter(|_| units_of(&theirs).is_none())
        && units_of(merged.job.root()).is_some_and(|now| now != units)
    {
        merged.job.set(&["units"], Some(Item::text(units)));
    }
    merged
}
