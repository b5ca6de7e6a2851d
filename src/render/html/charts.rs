//! The page's line charts.

use super::plot::Plot;
use crate::budget::{Budget, Pair, ToolBudget};
use crate::config::Units;
use crate::model::Flank;
use crate::picture::{LifeCurve, Moment, Picture};
use crate::text::Quantity;

const SIDES: [&str; 2] = ["before", "after"];
/// More edges than this in a batch would draw as a smear, so the chart ends early.
const MOST_EDGES: f64 = 6.0;

fn highest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// `sides` is 1 if the rewrite changes nothing, and else 2.
pub(super) fn of_cycle(budget: &Budget, picture: &Picture, units: Units, sides: usize) -> Vec<Plot> {
    let moments = || picture.timelines.iter().flatten();
    let along = |title: String, figure: &dyn Fn(&Moment) -> f64, is_level: bool| {
        let most = highest(moments().map(figure));
        let mut plot = Plot::new(
            title,
            "Minutes into the cycle".to_owned(),
            [0.0, highest(moments().map(|moment| moment.until_min))],
            most,
        );
        for (side, timeline) in SIDES.into_iter().zip(&picture.timelines).take(sides) {
            let span = |pair: &[Moment]| {
                [[pair[0].until_min, figure(&pair[usize::from(is_level)])], [pair[1].until_min, figure(&pair[1])]]
            };
            plot.line(side, timeline.windows(2).flat_map(span));
        }
        (most > 0.0).then_some(plot)
    };
    let power = along(
        Quantity::Power.heading("Power at the cut", units),
        &|moment| moment.peak_kw * Quantity::Power.unit(units).1,
        true,
    );
    let wear = along("Wear of all tools so far, % of an edge".to_owned(), &|moment| 100.0 * moment.edges_used, false);
    [power, wear, trade(budget, picture, sides)].into_iter().flatten().collect()
}

fn trade(budget: &Budget, picture: &Picture, sides: usize) -> Option<Plot> {
    let both = budget
        .cycle_min
        .zip(Pair::sum(budget.tools.iter().map(|tool| tool.figures.life_used)))
        .map(|(minutes, used)| [minutes, 100.0 * used]);
    let (points, curve) =
        ([both.before?, both.after?], picture.trade.iter().map(|[minutes, used]| [*minutes, 100.0 * used]));
    let times = || curve.clone().chain(points).map(|[minutes, _]| minutes);
    let (least, most) = (times().fold(f64::INFINITY, f64::min), highest(times()));
    let top =
        highest(curve.clone().chain(points).map(|[_, used]| used)).min(3.0 * highest(points.map(|[_, used]| used)));
    let margin = 0.1 * (most - least) + 0.01 * most;
    let mut plot = Plot::new(
        "Least wear for each cycle time, % of an edge".to_owned(),
        "Cycle time, min".to_owned(),
        [least - margin, most + margin],
        top,
    );
    plot.line("best", curve);
    SIDES.into_iter().zip(points).take(sides).for_each(|(side, point)| plot.mark(side, point));
    (top > 0.0 && most > 1.001 * least).then_some(plot)
}

pub(super) fn of_tool(
    tool: &ToolBudget,
    curve: &LifeCurve,
    parts: Option<u32>,
    units: Units,
    sides: usize,
) -> Vec<Plot> {
    let per_metre = Quantity::Path.unit(units).1;
    let against_speed = |title: String, figure: &dyn Fn([f64; 2]) -> f64| {
        let shown = |point: &[f64; 2]| [point[0] * per_metre, figure(*point)];
        let span = [curve.curves[0].first()?, curve.curves[0].last()?].map(|point| shown(point)[0]);
        let (peak, at_points) =
            (highest(curve.curves.iter().flatten().map(|point| figure(*point))), highest(curve.points.map(figure)));
        // With no hump the curve has no top.
        let mut plot = Plot::new(
            title,
            Quantity::Speed.heading("Speed", units),
            span,
            if curve.has_hump { peak } else { peak.min(2.0 * at_points) },
        );
        for ((speed, name), side) in curve.limits.into_iter().flatten().zip(["under", "over"]) {
            plot.limit(side, speed * per_metre, name);
        }
        for (at, side) in SIDES.into_iter().enumerate().take(sides) {
            plot.line(side, curve.curves[at].iter().map(shown));
            plot.mark(side, shown(&curve.points[at]));
        }
        Some(plot)
    };
    let life = against_speed("Life, min".to_owned(), &|[_, life]| life);
    let path = against_speed(Quantity::Path.heading("Path per edge", units), &|[speed, life]| speed * life * per_metre);
    [life, path, flank(tool, parts, units, sides)].into_iter().flatten().collect()
}

/// Over the batch, with a new edge each time that one wears out. With no batch, over one edge.
fn flank(tool: &ToolBudget, parts: Option<u32>, units: Units, sides: usize) -> Option<Plot> {
    let (limit_mm, both) = (tool.supply.wear_limit_mm?, tool.supply.wear_exponent.zip(tool.figures.life_used));
    let (both, per_mm) = ([both.before?, both.after?], Quantity::Length.unit(units).1);
    let lives = both.map(|(_, used)| 1.0 / used);
    let end = parts.map_or(highest(lives), f64::from).min(MOST_EDGES * highest(lives));
    let mut plot = Plot::new(
        Quantity::Length.heading("Flank wear", units),
        "Parts made".to_owned(),
        [0.0, end],
        limit_mm * per_mm,
    );
    for (side, (exponent, used)) in SIDES.into_iter().zip(both).take(sides) {
        let (flank, worn) = (Flank { limit_mm, exponent, retreat: 0.0 }, tool.supply.worn.unwrap_or(0.0).min(1.0));
        let edges = if parts.is_some() { (worn + end * used).ceil().min(8.0 * MOST_EDGES) as u32 } else { 1 };
        let shares = || (0..=30).map(|step| (f64::from(step) / 30.0).powi(2));
        plot.line(
            side,
            (0..edges).flat_map(|edge| {
                shares().map(move |share| [(f64::from(edge) + share - worn) / used, flank.wear_mm(share) * per_mm])
            }),
        );
    }
    Some(plot)
}
