//! Why a word has its new value, or keeps its old one.

use super::Report;
use super::words::Entry;
use crate::reason::Reason;

/// The limit that the word has reached, or else what chose its value.
pub(super) fn changed(report: &Report, word: &Entry<'_>) -> String {
    match word.kind.reason {
        Some(limit @ (Reason::AirFeed | Reason::NoAirFeed)) => {
            return format!("the tool is in air here, and {}", limit.message());
        }
        Some(limit) => {
            let remedy = limit.remedy().map_or(String::new(), |remedy| format!("; {remedy}"));
            return format!("it goes no further, because {}{remedy}", limit.as_limit());
        }
        None => {}
    }
    let why = match report.objective {
        _ if word.kind.added => "it sets the normal feed of this cut again",
        _ if word.kind.follows_speed => "it is a feed per minute, so it changes with its S",
        // Under a cap, one tool may run faster so that another can run slower.
        Some("life" | "minutes") if report.is_capped => "this value is the best within the limit on cycle time",
        Some("life") => "this value gives the most parts per edge",
        Some("minutes") => "this value gives the most minutes per edge",
        Some("kt") => "this value matches the life of the new tool",
        Some("parts") => "this value is the best for the size of the batch",
        Some("cost") => "this value gives the lowest cost per part",
        Some("throughput") => "this value gives the most parts per hour",
        _ => "this value gives the shortest cycle with no more wear",
    };
    why.to_owned()
}

/// The sentence for a word that stays. `word` names it, and starts with its letter.
pub(crate) fn kept(report: &Report, word: &str, reason: Reason) -> String {
    let is_speed = word.starts_with(['S', 's']);
    let follows_speed = !is_speed && reason.is_of_speed();
    let with = if follows_speed { " with its S" } else { "" };
    // Who asks for tool life expects a lower speed, and is not answered by what stops a higher one.
    let seeks_only_life = matches!(report.objective, Some("life" | "minutes")) && !report.is_capped;
    let is_half_an_answer = seeks_only_life && (is_speed || follows_speed) && reason.stops_only_a_rise();
    let lower = if is_half_an_answer { "a lower speed gains nothing, and " } else { "" };
    format!("{word} stays{with}, because {lower}{}.", reason.message())
}
