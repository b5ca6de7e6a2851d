//! A line chart, laid out for the template that draws it.

use crate::text::round;
use askama::Template;

/// The plotting area within the chart's 340 by 220 box.
const LEFT: f64 = 46.0;
const RIGHT: f64 = 330.0;
const TOP: f64 = 14.0;
const BOTTOM: f64 = 182.0;

#[derive(Template)]
#[template(path = "plot.html")]
pub(super) struct Plot {
    title: String,
    x_label: String,
    x: Axis,
    y: Axis,
    /// Each with its class.
    lines: Vec<(&'static str, String)>,
    marks: Vec<Mark>,
    limits: Vec<Mark>,
}

struct Mark {
    class: &'static str,
    x: f64,
    y: f64,
    label: String,
}

struct Axis {
    span: [f64; 2],
    ends: [f64; 2],
}

impl Axis {
    fn new([low, high]: [f64; 2], ends: [f64; 2]) -> Self {
        let span = if high - low > 1e-9 * high.abs() && high.is_finite() {
            [low, high]
        } else {
            [low * 0.9, low * 1.1 + 1e-6]
        };
        Self { span, ends }
    }

    fn place(&self, value: f64) -> f64 {
        let share = (value - self.span[0]) / (self.span[1] - self.span[0]);
        (10.0 * (self.ends[0] + share.clamp(-50.0, 50.0) * (self.ends[1] - self.ends[0]))).round() / 10.0
    }

    /// At round values, each with its label.
    fn ticks(&self) -> Vec<(f64, String)> {
        let least = (self.span[1] - self.span[0]) / 6.0;
        let decade = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|times| times * decade)
            .find(|step| *step >= least)
            .unwrap_or(10.0 * decade);
        let values = (0..=6)
            .map(|count| ((self.span[0] / step).ceil() + f64::from(count)) * step)
            .filter(|value| *value <= self.span[1]);
        let label = |value: f64| match step {
            1e6.. => format!("{}M", value / 1e6),
            1e3.. => format!("{}k", value / 1e3),
            _ => format!("{:.*}", (-step.log10().floor()).clamp(0.0, 9.0) as usize, value + 0.0),
        };
        values.map(|value| (self.place(value), if value == 0.0 { "0".to_owned() } else { label(value) })).collect()
    }
}

impl Plot {
    /// The upright axis runs from zero to a little over `highest`.
    pub fn new(title: String, x_label: String, x_span: [f64; 2], highest: f64) -> Self {
        let (x, y) = (Axis::new(x_span, [LEFT, RIGHT]), Axis::new([0.0, 1.12 * highest], [BOTTOM, TOP]));
        Self { title, x_label, x, y, lines: Vec::new(), marks: Vec::new(), limits: Vec::new() }
    }

    pub fn line(&mut self, class: &'static str, points: impl IntoIterator<Item = [f64; 2]>) {
        let points = points.into_iter().filter(|point| point.iter().all(|at| at.is_finite()));
        self.lines.push((class, points.map(|[x, y]| format!("{},{} ", self.x.place(x), self.y.place(y))).collect()));
    }

    pub fn mark(&mut self, class: &'static str, [x, y]: [f64; 2]) {
        self.marks.push(Mark { class, x: self.x.place(x), y: self.y.place(y), label: round(y) });
    }

    /// `class` says which side of it is out of bounds.
    pub fn limit(&mut self, class: &'static str, x: f64, label: &str) {
        self.limits.push(Mark { class, x: self.x.place(x), y: TOP, label: label.to_owned() });
    }
}
