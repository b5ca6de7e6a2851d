//! What the figures rest on, in words.

use std::collections::{BTreeMap, BTreeSet};

use super::sources;
use crate::budget::{Budget, LawUsed, Stock, ToolBudget};
use crate::config::{Job, Source, Units};
use crate::diagnostic::printable;
use crate::model::Trust;
use crate::stock::BlankSource;
use crate::study::{Study, USUAL_FLUTES};
use crate::text::{length, percent, round, series};

/// A share of a tool's cutting below this is not worth a sentence.
pub(super) const NOTABLE: f64 = 0.1;

const MOST_SETUPS: usize = 12;

pub(super) fn list(study: &Study<'_>, budgets: &[Budget], units: Units) -> Vec<String> {
    let shop = study.shop;
    let tools = || budgets.iter().flat_map(|budget| &budget.tools);
    let mut said: Vec<String> = sources::of_job(&study.job).into_iter().collect();
    let laws = || tools().flat_map(|tool| tool.law.iter().chain(&tool.further_laws));
    if laws().any(|law| law.trust != Trust::Fitted && !law.material.is_empty()) {
        said.extend(describe_material(&study.job, laws().any(|law| law.follows_hardness)));
    }
    said.extend(laws().map(describe_law));
    if let [budget] = budgets {
        said.extend(budget.stock.iter().take(MOST_SETUPS).map(|stock| describe(stock, units)));
        let unlisted = budget.stock.len().saturating_sub(MOST_SETUPS);
        said.extend((unlisted > 0).then(|| format!("The JSON report lists the stock of {unlisted} more setups.")));
    }
    let is_declared = budgets.iter().any(|budget| budget.stock.first().is_some_and(|stock| stock.declared));
    said.extend(study.job.stated_size().filter(|_| !is_declared).map(|size| sources::of_stock_size(size, units)));
    let mut by_remark: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for tool in tools() {
        remarks(tool).for_each(|remark| by_remark.entry(remark).or_default().push(tool.key.to_string()));
    }
    for (remark, mut names) in by_remark {
        // Several main programs may use the same tool.
        let mut seen = BTreeSet::new();
        names.retain(|name| seen.insert(name.clone()));
        said.push(format!("{}: {remark}.", series(&names)));
    }
    said.extend(study.job.reliability.map(|percent| {
format!("Parts per edge and life are the values that {percent}% of edges reach, with a scatter of {}. Life used is a share of the mean life.", study.job.scatter())
}));
    if study.groups.word_count() > 0 {
        let grouped = "The program has very many F and S words, so equal words on similar cuts change together. A limit on one of them applies to all.";
        said.push(grouped.to_owned());
    }
    let (machine, spindle) = (&shop.machine, &shop.machine.spindle);
    let limits = [
        ("rpm", spindle.max_rpm),
        ("power", spindle.power_kw),
        ("torque", spindle.torque_nm),
        ("feed", machine.feed.max_mm_min),
    ];
    let absent: Vec<&str> = limits.iter().filter(|(_, limit)| limit.is_none()).map(|(name, _)| *name).collect();
    if !absent.is_empty() {
        said.push(format!(
            "The profile has no limit on {}, so none is checked.",
            series(&absent).replace(" and ", " or ")
        ));
    }
    if spindle.power_kw.is_some() && spindle.efficiency.is_none() {
        said.push(
            "The profile has no `spindle.efficiency`, so all the motor's power is assumed to reach the cut.".to_owned(),
        );
    }
    said.extend(
        machine.source.iter().map(|source| {
            printable(&format!("Machine figures: {source}. Check them against the machine's data plate."))
        }),
    );
    let mut seen = BTreeSet::new();
    said.retain(|sentence| seen.insert(sentence.clone()));
    said
}

/// What the catalogue's speeds take the work to be, where the job could say otherwise.
fn describe_material(job: &Job, follows_hardness: bool) -> Option<String> {
    let material = job.material.as_ref()?;
    let group = material.groups.last().map(|group| match group.speed {
        1.0 => format!("It uses the laws of {}.", group.id),
        speed => format!("It uses the laws of {}, at {speed:.2} times their speeds.", group.id),
    });
    let hardness = material.hardness.and_then(|usual| match job.condition.hardness_hb(material) {
        Some(hb) => Some(format!("The job gives its hardness as {hb:.0} HB.")),
        None if follows_hardness => Some(format!(
            "The tool makers' speeds are for {} HB. If your hardness differs, give `hardness_hb`.",
            usual.hb
        )),
        None => None,
    });
    let said: Vec<String> = group.into_iter().chain(hardness).collect();
    (!said.is_empty()).then(|| printable(&format!("Material: {}. {}", material.names.id, said.join(" "))))
}

fn describe_law(law: &LawUsed) -> String {
    let names: Vec<&str> = [law.material.as_str(), &law.grade].into_iter().filter(|name| !name.is_empty()).collect();
    let names = if names.is_empty() { "the shop's own".to_owned() } else { names.join(" with ") };
    let work = if law.material.is_empty() { String::new() } else { format!(", {}", law.process) };
    let assumed =
        law.assumed_life_min.map_or(String::new(), |life| format!(" ({life} min at the maker's starting speed)"));
    printable(&format!("Life law: {names}{work}; trust: {}{assumed}; from {}.", law.trust, law.source))
}

fn describe(stock: &Stock, units: Units) -> String {
    let diameter = stock.diameter.map(|mm| format!("diameter {}", length(mm, units)));
    let bore = stock.bore.filter(|mm| *mm > 0.0).map(|mm| format!("bore {}", length(mm, units)));
    let centre = stock.centre.map(|[x, y]| format!("centre at X{} Y{}", length(x, units), length(y, units)));
    let face = stock.face_z.map(|mm| format!("face at Z{}", length(mm, units)));
    let block = stock.block.into_iter().flatten().zip("XYZ".chars());
    let block = block.map(|([low, high], axis)| format!("{axis} {} to {}", length(low, units), length(high, units)));
    let cell = stock.cell_mm.map(|mm| format!("simulated in cells of {}", length(mm, units)));
    let sizes: Vec<String> =
        diameter.into_iter().chain(bore).chain(centre).chain(face).chain(block).chain(cell).collect();
    let name = match (stock.number, &stock.after, stock.line) {
        (Some(number), Some(cause), Some(line)) => {
            format!("of setup {number} in {}, after {cause} on line {line}", stock.setup)
        }
        _ => format!("in {}", stock.setup),
    };
    let source = match stock.source {
        BlankSource::Job => format!("from {}", stock.stated_by.phrase()),
        BlankSource::Fresh => format!("assumed to be a new piece of {}'s stock", stock.stated_by.phrase()),
        BlankSource::Inferred => "inferred from the cuts".to_owned(),
        BlankSource::LeftOver => {
            return format!(
                "Stock {name}: assumed to be the part from the setup before, because new stock does not fit the moves."
            );
        }
    };
    let within = match stock.allowance {
        Some(mm) => format!("a casting with {} on each machined face, within ", length(mm, units)),
        None if stock.stl => "an STL within ".to_owned(),
        None => String::new(),
    };
    format!("Stock {name}, {source}: {within}{}.", sizes.join(", "))
}

fn remarks(tool: &ToolBudget) -> impl Iterator<Item = String> {
    let law = tool.law.as_ref();
    let notable = |share: Option<f64>| share.filter(|share| *share >= NOTABLE).map(percent);
    let no_wear = tool.no_wear.as_ref().map(|why| match tool.figures.coverage.filter(|share| *share > 0.0) {
        Some(share) if share > 0.995 => format!("some cutting has no wear figure, because {why}"),
        Some(share) => format!("only {} of the cutting has a wear figure, because {why}", percent(share)),
        None => format!("no wear figure, because {why}"),
    });
    let below = law
        .filter(|law| !law.is_fitted)
        .and_then(|law| notable(law.below_range.before.into_iter().chain(law.below_range.after).reduce(f64::max)));
    let below = below.map(|share| match law {
        Some(LawUsed { wears_slowly: true, .. }) => {
            "wear is too slow to predict, so a life of 100 hours is assumed".to_owned()
        }
        _ => format!(
            "{share} of the cutting is slower than the speeds in the cutting data, so the real life may be shorter"
        ),
    });
    let outside = law.filter(|law| law.trust != Trust::Fitted).and_then(|law| notable(law.outside_data.after));
    let outside = outside
        .map(|_| "some speeds, feeds or depths are outside the cutting data, so the life is less certain".to_owned());
    let assumed = law.and_then(|law| notable(law.assumed_depth));
    let taken = match tool.figures.deepest_mm {
        Some(_) => "the deepest known cut",
        None if tool.kind.is_cutter() => "a full slot of the usual depth",
        None => "the usual depth; give the tool's `width`",
    };
    let assumed =
        assumed.map(|share| format!("{share} of the cutting has an unknown depth, so edgelife assumes {taken}"));
    let below_knee = law.filter(|_| tool.kt.is_some()).and_then(|law| notable(law.below_knee.before));
    let below_knee = below_knee.map(|_| {
        "some cutting is so slow (below the knee of the life curve) that the effect of speed on life is uncertain"
            .to_owned()
    });
    let commented = sources::of_tool(tool);
    let is_assumed = tool.sources.get("flutes") == Some(&Source::Assumed);
    let flutes = is_assumed.then(|| format!("{USUAL_FLUTES} flutes are assumed; give `flutes`"));
    let calibrated = law.and_then(|law| law.life_factor).map(|factor| {
        if law.is_some_and(|law| law.material.is_empty()) {
            "calibrated by `parts_per_edge`".to_owned()
        } else {
            format!("calibrated by `parts_per_edge`, which gives {} times the law's life", round(factor))
        }
    });
    [calibrated, commented, flutes, no_wear, below, outside, assumed, below_knee].into_iter().flatten()
}
