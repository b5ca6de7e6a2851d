//! Where the facts come from, in words.

use std::collections::BTreeMap;

use crate::budget::ToolBudget;
use crate::config::{Job, Source, Sources, StockSize, Units};
use crate::diagnostic::printable;
use crate::text::{length, series};

/// The names of the files that the facts come from.
pub(super) fn files(job: &Job) -> BTreeMap<Source, String> {
    let library = job.library.iter().filter_map(|list| Some((Source::Library, list.file.clone()?)));
    job.files.clone().into_iter().chain(library).map(|(source, name)| (source, printable(&name))).collect()
}

fn by_source(sources: &Sources) -> BTreeMap<Source, Vec<String>> {
    let mut keys: BTreeMap<Source, Vec<String>> = BTreeMap::new();
    for (key, source) in sources {
        keys.entry(*source).or_default().push((*key).to_owned());
    }
    keys
}

/// One sentence for each source of the facts that are not a tool's or the stock's.
pub(super) fn of_job(job: &Job) -> Option<String> {
    let files = files(job);
    let of_source = |(source, keys): (Source, Vec<String>)| {
        // The job is the program's own, or the one on the command line.
        let file =
            files.get(&source).filter(|_| source != Source::Job).map_or(String::new(), |name| format!(" {name}"));
        format!("From {}{file}: {}.", source.phrase(), series(&keys))
    };
    let sentences: Vec<String> = by_source(&job.sources).into_iter().map(of_source).collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// Facts that all come from the job go without saying.
pub(super) fn of_tool(tool: &ToolBudget) -> Option<String> {
    let mut keys = by_source(&tool.sources);
    keys.retain(|source, _| *source < Source::Moves);
    let of_source = |(source, keys): (&Source, &Vec<String>)| {
        format!("{} from {}", series(keys).replace('_', " "), source.phrase())
    };
    keys.keys().any(|source| *source != Source::Job).then(|| keys.iter().map(of_source).collect::<Vec<_>>().join("; "))
}

/// Of stock that the program gives with no origin.
pub(super) fn of_stock_size(size: StockSize, units: Units) -> String {
    let size = match size {
        StockSize::Bar { diameter, bore: None } => format!("a bar of diameter {}", length(diameter.0, units)),
        StockSize::Bar { diameter, bore: Some(bore) } => {
            format!("a tube of diameter {} and bore {}", length(diameter.0, units), length(bore.0, units))
        }
        StockSize::Block(sizes) => format!("a block of {}", sizes.map(|mm| length(mm, units)).join(" by ")),
    };
    format!(
        "The program gives its stock as {size}, but not its position. So no move is proven to be in air. Give `stock` in the job."
    )
}
