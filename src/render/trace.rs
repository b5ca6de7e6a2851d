//! How a program was read, move by move.

use crate::config::{FeedMode, SpeedMode, Units};
use crate::control::{MoveKind, Origin, RunKind, Work, X, Y, Z};
use crate::diagnostic::printable;
use crate::stock::Contact;
use crate::study::{Row, Study};
use crate::text::{columns, length, round};

/// The moves of each main program with its block-skip switches off, in the program's units.
pub(crate) fn trace(study: &Study<'_>) -> String {
    let units = study.reading.units.unwrap_or(Units::Mm);
    let runs = study.reading.runs.iter().enumerate().filter(|(_, run)| run.kind == RunKind::Primary);
    let tables = runs.map(|(index, run)| {
        let (mut replay, mut has_y) = (study.reading.replay(index), study.shop.machine.dialect.mill);
        replay.for_each(0..run.length(), |_, motion| has_y |= motion.to[Y] != Some(0.0));
        let heads = ["Line", "Tool", "Move", "X"].into_iter().chain(has_y.then_some("Y"));
        let heads: Vec<&str> = heads.chain(["Z", "Length", "F", "S", "Cut"]).collect();
        let mut rows = Vec::new();
        replay.for_each(0..run.length(), |at, motion| {
            rows.push(cells(&study.row_of_move(index, at, motion), units, has_y))
        });
        let name = printable(run.program.as_deref().unwrap_or(&study.reading.document.name));
        format!("{name}, in {units}\n{}\n", columns(&heads, rows.into_iter(), 3..heads.len() - 3))
    });
    tables.collect::<Vec<_>>().join("\n")
}

fn cells(row: &Row<'_>, units: Units, has_y: bool) -> Vec<String> {
    let (motion, regime) = (row.motion, &row.motion.regime());
    let show = |mm: Option<f64>| mm.map_or_else(|| "?".to_owned(), |mm| length(mm, units));
    let feed = match regime.feed.mode {
        _ if !motion.is_fed() => String::new(),
        FeedMode::PerRev => format!("{}/rev", show(regime.feed.value)),
        FeedMode::PerMinute | FeedMode::InverseTime => format!("{}/min", show(regime.feed.value)),
    };
    let speed = match (regime.speed.value, regime.speed.mode) {
        _ if motion.work == Work::Idle => "stopped".to_owned(),
        (None, _) => "?".to_owned(),
        (Some(rpm), SpeedMode::Rpm) => format!("{rpm:.0} rpm{}", if motion.work == Work::Live { " live" } else { "" }),
        (Some(speed), SpeedMode::Surface) => {
            let unit = if units == Units::Inch { "ft/min" } else { "m/min" };
            let clamp = regime.clamp.map_or(String::new(), |rpm| format!(" to {rpm:.0} rpm"));
            format!("{:.0} {unit}{clamp}", speed / units.surface_speed_each())
        }
    };
    let mut cells = vec![
        motion.line.to_string(),
        row.key().to_string(),
        name(row),
        show(motion.to[X].map(|x| if row.is_mill { x } else { 2.0 * x })),
    ];
    cells.extend(has_y.then(|| show(motion.to[Y])));
    cells.extend([show(motion.to[Z]), show(motion.length), feed, speed, cut(row, units)]);
    cells
}

fn name(row: &Row<'_>) -> String {
    let kind = match (row.motion.kind, row.motion.arc) {
        (MoveKind::Dwell { minutes }, _) => {
            return format!("dwell {} s", minutes.map_or_else(|| "?".to_owned(), |minutes| round(60.0 * minutes)));
        }
        (MoveKind::Rapid, _) => "rapid",
        (MoveKind::Feed, Some(arc)) if arc.sweep < 0.0 => "arc cw",
        (MoveKind::Feed, Some(_)) => "arc ccw",
        (MoveKind::Feed, None) => "feed",
        (MoveKind::Thread, _) => "thread",
        (MoveKind::Tap, _) => "tap",
        (MoveKind::Probe, _) => "probe",
    };
    if row.motion.origin == Origin::Block { kind.to_owned() } else { format!("{kind}, cycle") }
}

fn cut(row: &Row<'_>, units: Units) -> String {
    let deepest = row.slices().filter_map(|slice| slice.deepest()).reduce(f64::max);
    let depth = deepest.map_or_else(|| "?".to_owned(), |mm| length(mm, units));
    match row.cut.contact {
        _ if !row.motion.is_fed() => String::new(),
        Contact::None => String::new(),
        Contact::Air { .. } => "air".to_owned(),
        Contact::Unknown => format!("may cut, depth {depth}"),
        Contact::Metal => {
            let widest = row
                .slices()
                .filter_map(|slice| slice.engagement)
                .filter(|cut| !cut.plunges)
                .map(|cut| cut.width)
                .reduce(f64::max);
            let width = widest.map_or(String::new(), |mm| format!(", width {}", round(mm / units.mm_each())));
            let finish = if row.cut.finishing { ", finish" } else { "" };
            let parts = if row.cut.may_separate { ", may part off" } else { "" };
            format!("{}, depth {depth}{width}{finish}{parts}", row.cut.kind)
        }
    }
}
