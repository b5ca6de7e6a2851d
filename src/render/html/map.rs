//! A toolpath view as SVG paths, one for each level of wear.

use std::collections::BTreeMap;
use std::fmt::Write;

use askama::Template;

use crate::config::Units;
use crate::picture::{Stroke, View};
use crate::text::round;

/// Level 0 has no wear figure. Each of the others wears faster than the one below, by a factor that suits the view.
const LEVELS: i32 = 5;
const FACTORS: [f64; 2] = [1.15, 2.0];

#[derive(Template)]
#[template(path = "map.html")]
pub(super) struct Map<'a> {
    view: &'a View,
    caption: String,
    /// Each side's title, and its paths with their classes.
    sides: Vec<(&'static str, Vec<(String, String)>)>,
    /// Each level, and the least rate in it.
    legend: Vec<(i32, String)>,
    centre_line: Option<i32>,
}

impl<'a> Map<'a> {
    pub fn new(view: &'a View, units: Units, sides: usize) -> Self {
        let top = view.lines.values().flatten().copied().fold(0.0, f64::max);
        let lowest = view.lines.values().flatten().copied().filter(|rate| *rate > 0.0).fold(top, f64::min);
        let factor = (top / lowest).powf(1.0 / f64::from(LEVELS)).clamp(FACTORS[0], FACTORS[1]);
        let level = |rate: f64| if rate > 0.0 { (LEVELS - (top / rate).log(factor).min(9.0) as i32).max(1) } else { 0 };
        let paths = |side: usize| {
            let mut paths: BTreeMap<(bool, i32, Stroke), String> = BTreeMap::new();
            for ((stroke, [from, to]), rates) in &view.lines {
                let path = paths.entry((*stroke != Stroke::Air, level(rates[side]), *stroke)).or_default();
                write!(path, "M{} {}l{} {}", from[0], from[1], to[0] - from[0], to[1] - from[1]).ok();
            }
            paths
                .into_iter()
                .map(|((_, level, stroke), path)| (format!("w{level} {stroke:?}").to_lowercase(), path))
                .collect()
        };
        let show = |mm: f64| round(mm / units.mm_each());
        let ([left, right], [low, high]) = (view.bounds[0].map(show), view.bounds[1]);
        let shown = if view.is_mill {
            format!("from above, X {left} to {right} and Y {} to {}", show(low), show(high))
        } else {
            format!("in section, Z {left} to {right} and up to diameter {}", show(2.0 * high))
        };
        let hottest = view.hottest.map_or(String::new(), |(rate, tool, line)| {
            format!(
                " In the original, {tool} wears fastest, on line {line}: {}% of an edge per minute.",
                round(100.0 * rate)
            )
        });
        let least = |level: i32| round(100.0 * top / factor.powi(LEVELS + 1 - level));
        let legend = (1..=LEVELS).filter(|_| top > 0.0).map(|level| {
            (level, if level == 1 { format!("under {}", least(2)) } else { format!("over {}", least(level)) })
        });
        Self {
            view,
            caption: format!("{}, {shown}.{hottest}", view.setup),
            sides: ["Original", "Rewritten"].into_iter().take(sides).zip((0..sides).map(paths)).collect(),
            legend: legend.collect(),
            centre_line: (!view.is_mill).then(|| view.place([0.0; 2])[1]),
        }
    }
}
