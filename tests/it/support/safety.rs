//! What must hold for every rewrite. It reads both programs for itself, and calls nothing of the product.

use super::control::{self, Cut, Dialect};
use super::lines::{code_lines, words_of};

/// Clamps, threads, taps and macro calls, by the codes that mean one in some dialect and never take a plain feed.
const UNTOUCHABLE: [f64; 9] = [32.0, 33.0, 34.0, 50.0, 65.0, 66.0, 84.0, 92.0, 184.0];
/// A post writes its rapids as feeds of at least this many mm a minute on a mill, or mm a revolution on a lathe.
const RAPID_MM_MIN: f64 = 2500.0;
const RAPID_MM_REV: f64 = 2.0;
const SLACK: f64 = 1e-6;

/// What was asked for, and on what machine.
#[derive(Debug, Clone, Copy)]
pub struct Terms {
    pub dialect: Dialect,
    pub adapts_feed: bool,
    pub splits_moves: bool,
    /// The most that `feed_rise` allows for a new feed per revolution over the old.
    pub feed_rise: f64,
    pub air_mm_min: Option<f64>,
    /// Some tool has a `max_feed` or an `ra`.
    pub allows_more_feed: bool,
    /// The least and the greatest ratio of new to old.
    pub speed_change: [f64; 2],
    pub feed_change: [f64; 2],
    pub max_rpm: f64,
    pub max_mm_min: f64,
}

impl Terms {
    /// `job` is the job's YAML.
    pub fn new(machine: &str, settings: &[&str], job: &str, adapts_feed: bool) -> Self {
        let setting =
            |key: &str| settings.iter().rev().find_map(|setting| setting.strip_prefix(key)?.strip_prefix('='));
        let limit = |key: &str| setting(key).map_or(f64::INFINITY, |value| value.parse().unwrap());
        let range = |key: &str, default| setting(key).map_or(default, |value| serde_json::from_str(value).unwrap());
        let dialect = match setting("dialect").unwrap_or(machine) {
            name if ["mill", "vf2", "robodrill"].iter().any(|end| name.ends_with(end)) => Dialect::Mill,
            "fanuc-lathe-b" => Dialect::LatheB,
            "fanuc-lathe-c" => Dialect::LatheC,
            _ => Dialect::LatheA,
        };
        let rise = job.lines().find_map(|line| line.strip_prefix("feed_rise: "));
        Self {
            dialect,
            adapts_feed,
            splits_moves: false,
            feed_rise: 1.0 + rise.map_or(0.0, |percent| percent.parse::<f64>().unwrap()) / 100.0,
            air_mm_min: setting("feed.air_mm_min").map(|value| value.parse().unwrap()),
            allows_more_feed: job.contains("max_feed") || job.contains("ra:"),
            speed_change: range("change.speed", [0.6, 1.5]),
            feed_change: range("change.feed", [0.7, 1.5]),
            max_rpm: limit("spindle.max_rpm"),
            max_mm_min: limit("feed.max_mm_min"),
        }
    }
}

/// The first thing that is wrong with a rewrite.
pub fn check(original: &[u8], output: &[u8], terms: &Terms) -> Result<(), String> {
    let (before, after) = (code_lines(original), code_lines(output));
    if (before == after) != (original == output) {
        return Err("a program is marked if and only if it has changed".to_owned());
    }
    let is_piece = find_pieces(&before, &after, terms)?;
    let kept = after.iter().zip(&is_piece).filter(|(_, is_piece)| !**is_piece).map(|(line, _)| line);
    for (old, new) in before.iter().zip(kept).filter(|(old, new)| old != new) {
        if !is_fair_edit(old, new, terms.adapts_feed) {
            return Err(format!("{old} became {new}"));
        }
    }
    let posted_runs = [false, true].map(|skips| control::run(original, terms.dialect, skips));
    let fastest = posted_runs.iter().flatten().filter_map(|cut| cut.feed).fold(0.0, f64::max);
    for (was, skips) in posted_runs.iter().zip([false, true]) {
        let (now, mut posted) = (control::run(output, terms.dialect, skips), was.iter().peekable());
        for new in &now {
            let Some(old) = (if is_piece[new.block] { posted.peek().copied() } else { posted.next() }) else { break };
            let strays = (is_piece[new.block] && !is_on_line(old, new)).then_some("a piece keeps to its line");
            if let Some(rule) = strays.or_else(|| broken_rule(old, new, fastest, terms)) {
                return Err(format!("{rule}, but at {} {old:?} became {new:?}", after[new.block]));
            }
        }
    }
    Ok(())
}

/// For each line of the output, whether the original lacks it.
fn find_pieces(before: &[String], after: &[String], terms: &Terms) -> Result<Vec<bool>, String> {
    let path = |line: &str| words_of(line).into_iter().filter(|word| !word.starts_with(['F', 'S', 'f', 's']));
    let (mut rest, mut is_piece) = (before.iter().peekable(), Vec::new());
    for line in after {
        let may_be_piece = terms.splits_moves
            && words_of(line).iter().all(|word| word.to_uppercase().starts_with(['G', 'X', 'Y', 'Z', 'F']));
        is_piece.push(rest.next_if(|old| !may_be_piece || path(old).eq(path(line))).is_none());
        if !may_be_piece && is_piece.last() == Some(&true) {
            return Err("a block was added".to_owned());
        }
    }
    if rest.next().is_some() { Err("a block was lost".to_owned()) } else { Ok(is_piece) }
}

/// Within a least increment. Where the tests' control has lost the position, it claims nothing.
fn is_on_line(whole: &Cut, piece: &Cut) -> bool {
    let known = |axis: usize| Some([whole.ends[0][axis]?, whole.ends[1][axis]?, piece.ends[1][axis]?]);
    let axes: Vec<[f64; 3]> = (0..3).filter_map(known).collect();
    let along: f64 = axes.iter().map(|[from, to, end]| (end - from) * (to - from)).sum();
    let share = along / axes.iter().map(|[from, to, _]| (to - from).powi(2)).sum::<f64>();
    let off: f64 = axes.iter().map(|[from, to, end]| (end - from - share * (to - from)).powi(2)).sum();
    share.is_nan()
        || (0.0..=1.0).contains(&share) && off.sqrt() <= if whole.is_inch == Some(true) { 1e-4 } else { 1e-3 }
}

fn is_fair_edit(old_line: &str, new_line: &str, may_add_feed: bool) -> bool {
    let (old_words, mut new_words) = (words_of(old_line), words_of(new_line));
    new_words.pop_if(|last| may_add_feed && last.starts_with(['F', 'f']) && !old_line.contains(['F', 'f']));
    let has_code = |codes: &[f64]| {
        let mut found = old_words.iter().filter_map(|word| word.strip_prefix(['G', 'g'])?.parse().ok());
        found.any(|code| codes.contains(&code))
    };
    let is_thread_cycle = has_code(&[76.0]) && old_line.contains(['P', 'p', 'K', 'k']) && old_line.contains(['X', 'x']);
    let is_fair = |(old, new): (&String, &String)| {
        let [Ok(was), Ok(now)] = [old, new].map(|word| word[1..].parse::<f64>()) else { return false };
        let keeps_style = old[..1] == new[..1] && old.contains('.') == new.contains('.');
        let picks_stored_feed = new.starts_with(['F', 'f']) && !new.contains('.') && now < 10.0;
        let most = if may_add_feed && old.starts_with(['F', 'f']) { f64::INFINITY } else { 2.3 };
        let is_worthwhile = (0.4..most).contains(&(now / was)) && (now / was - 1.0).abs() > 0.0099;
        old.starts_with(['F', 'S', 'f', 's']) && keeps_style && !picks_stored_feed && is_worthwhile
    };
    old_words.len() == new_words.len()
        && !has_code(&UNTOUCHABLE)
        && !is_thread_cycle
        && old_words.iter().zip(&new_words).filter(|(old, new)| old != new).all(is_fair)
}

/// `fastest` is the greatest F of the original.
fn broken_rule(old: &Cut, new: &Cut, fastest: f64, terms: &Terms) -> Option<&'static str> {
    let ratio =
        |of: fn(&Cut) -> Option<f64>| of(new).zip(of(old)).map(|(new, old)| new / old).filter(|r| r.is_finite());
    let (speed, feed) = (ratio(|cut| cut.speed).unwrap_or(1.0), ratio(|cut| cut.feed).unwrap_or(1.0));
    let is_rapid = is_posted_rapid(old, terms);
    let chip = ratio(Cut::per_rev).filter(|_| old.is_turning && !is_rapid).unwrap_or(1.0);
    let most_chip =
        if terms.adapts_feed || terms.allows_more_feed { terms.feed_change[1] } else { 1.01 * terms.feed_rise };
    let rate = new.per_rev().zip(new.rpm()).map(|(feed, rpm)| feed * rpm * unit(new.is_inch == Some(true)));
    let is_air_feed = match terms.air_mm_min {
        Some(air) => rate.is_none_or(|rate| rate <= air + SLACK),
        None => feed <= 5.0 + SLACK || new.feed <= Some(fastest),
    };
    let mm_min = new.feed.filter(|_| new.is_per_minute).map_or(0.0, |feed| feed * unit(new.is_inch == Some(true)));
    let [slowest, quickest] = terms.speed_change;
    let rules = [
        ("the clamp stays", new.clamp == old.clamp),
        ("a thread or a tap stays", !old.is_thread || (speed, feed) == (1.0, 1.0)),
        ("the change of speed is bounded", (slowest - SLACK..=quickest + SLACK).contains(&speed)),
        ("the chip grows only as far as was asked", chip <= most_chip + SLACK || terms.adapts_feed && is_air_feed),
        ("the machine's rpm holds", speed <= 1.0 || new.is_surface || new.speed <= Some(terms.max_rpm)),
        ("the machine's feed holds", feed <= 1.0 || mm_min <= terms.max_mm_min + SLACK),
    ];
    rules.into_iter().find(|(_, holds)| !holds).map(|(rule, _)| rule)
}

fn unit(is_inch: bool) -> f64 {
    if is_inch { 25.4 } else { 1.0 }
}

fn is_posted_rapid(cut: &Cut, terms: &Terms) -> bool {
    let mm = unit(cut.is_inch != Some(false));
    if terms.dialect == Dialect::Mill {
        cut.is_per_minute && cut.feed.is_some_and(|feed| feed * mm >= RAPID_MM_MIN.min(terms.max_mm_min))
    } else {
        cut.per_rev().is_some_and(|feed| feed * mm >= RAPID_MM_REV)
    }
}
