//! The facts that the form asks for: each one's key in the job file, its label and how it is typed.

use crate::config::{Job, Machine, ToolSpec, Units};
use crate::diagnostic::Error;
use crate::text::Quantity;
use crate::yaml::Item;

const MICROINCHES_PER_MICROMETRE: f64 = 1.0 / 0.0254;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Control {
    Number(Unit),
    Flag,
    Choice(List),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    /// The same in mm and in inch.
    Plain(&'static str),
    /// The job file has it in its own units.
    OfJob(Quantity),
    /// The job file has it in metric units.
    Metric(Quantity),
    Roughness,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    Profiles,
    Dialects,
    Units,
    NoPoint,
    Materials,
    Grades,
    Kinds,
}

/// A number is in metric units.
pub(super) enum Value {
    Number(f64),
    Text(String),
}

pub(super) struct Field<T> {
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub control: Control,
    pub value: fn(&T) -> Option<Value>,
}

fn number(value: Option<impl Into<f64>>) -> Option<Value> {
    value.map(|value| Value::Number(value.into()))
}

fn text(value: Option<impl ToString>) -> Option<Value> {
    value.map(|value| Value::Text(value.to_string()))
}

fn flag(is_on: bool) -> Option<Value> {
    text(is_on.then_some(true))
}

const RPM: Control = Control::Number(Unit::Plain("rpm"));
const COUNT: Control = Control::Number(Unit::Plain(""));
const LENGTH: Control = Control::Number(Unit::OfJob(Quantity::Length));

pub(super) const OF_MACHINE: &[Field<Machine>] = &[
    Field {
        key: "extends",
        label: "Machine",
        help: "If yours is not in the list, take the generic one and give its limits.",
        control: Control::Choice(List::Profiles),
        value: |machine| text(Some(&machine.name)),
    },
    Field {
        key: "dialect",
        label: "Control",
        help: "The system of G codes that the control uses.",
        control: Control::Choice(List::Dialects),
        value: |machine| text(Some(machine.dialect.name)),
    },
    Field {
        key: "units",
        label: "Units of the control",
        help: "For a program that has no G20 or G21.",
        control: Control::Choice(List::Units),
        value: |machine| text(machine.units),
    },
    Field {
        key: "no_point",
        label: "X70 with no point is",
        help: "A parameter of the control sets this.",
        control: Control::Choice(List::NoPoint),
        value: |machine| text(machine.no_point),
    },
    Field {
        key: "spindle.max_rpm",
        label: "Top spindle speed",
        help: "From the machine's plate. No change exceeds it.",
        control: RPM,
        value: |machine| number(machine.spindle.max_rpm),
    },
    Field {
        key: "spindle.power_kw",
        label: "Spindle power",
        help: "From the machine's plate. No change exceeds it.",
        control: Control::Number(Unit::Metric(Quantity::Power)),
        value: |machine| number(machine.spindle.power_kw),
    },
    Field {
        key: "feed.max_mm_min",
        label: "Top cutting feed",
        help: "Without it, a move in air gets no more than the program's own fastest F.",
        control: Control::Number(Unit::Metric(Quantity::WearRate)),
        value: |machine| number(machine.feed.max_mm_min),
    },
];

pub(super) const OF_JOB: &[Field<Job>] = &[
    Field {
        key: "material",
        label: "Work material",
        help: "Type its name or number, such as 1045, 304 or 6061.",
        control: Control::Choice(List::Materials),
        value: |job| text(job.material.as_ref().map(|material| &material.names.id)),
    },
    Field {
        key: "hardness_hb",
        label: "Hardness",
        help: "Only for a steel or an iron that is heat-treated. In Brinell, not in HRC.",
        control: Control::Number(Unit::Plain("HB")),
        value: |job| number(job.condition.hardness_hb),
    },
    Field {
        key: "grade",
        label: "Grade of inserts and cutters",
        help: "What the turning tools and the milling cutters are made of.",
        control: Control::Choice(List::Grades),
        value: |job| text(job.grade.as_ref().map(|grade| &grade.names.id)),
    },
    Field {
        key: "drill_grade",
        label: "Grade of drills",
        help: "What the drills and the reamers are made of.",
        control: Control::Choice(List::Grades),
        value: |job| text(job.drill_grade.as_ref().map(|grade| &grade.names.id)),
    },
    Field {
        key: "max_rpm",
        label: "Top speed of the workholding",
        help: "Without it, no lathe speed exceeds the highest rpm of the original.",
        control: RPM,
        value: |job| number(job.max_rpm),
    },
    Field {
        key: "main",
        label: "The M99 at the end is a loop",
        help: "Tick this only if no other program calls this one.",
        control: Control::Flag,
        value: |job| flag(job.main),
    },
    Field {
        key: "feed_rise",
        label: "Rise of roughing feeds",
        help: "At most, as far as you would turn up the feed override. The chip gets thicker.",
        control: Control::Number(Unit::Plain("%")),
        value: |job| number(job.feed_rise),
    },
    Field { key: "parts", label: "Parts in the batch", help: "", control: COUNT, value: |job| number(job.parts) },
    Field {
        key: "costs.machine_per_hour",
        label: "Machine cost per hour",
        help: "",
        control: COUNT,
        value: |job| number(job.costs.machine_per_hour),
    },
    Field {
        key: "costs.edge",
        label: "Cost of an edge",
        help: "",
        control: COUNT,
        value: |job| number(job.costs.edge),
    },
    Field {
        key: "costs.change_min",
        label: "Time to change an edge",
        help: "",
        control: Control::Number(Unit::Plain("min")),
        value: |job| number(job.costs.change_min),
    },
];

pub(super) const OF_TOOL: &[Field<ToolSpec>] = &[
    Field {
        key: "kind",
        label: "Kind",
        help: "",
        control: Control::Choice(List::Kinds),
        value: |tool| text(tool.variety.or(tool.kind)),
    },
    Field {
        key: "diameter",
        label: "Diameter",
        help: "",
        control: LENGTH,
        value: |tool| number(tool.diameter.map(|size| size.0)),
    },
    Field { key: "flutes", label: "Flutes", help: "", control: COUNT, value: |tool| number(tool.flutes) },
    Field {
        key: "corner_radius",
        label: "Corner radius",
        help: "Of a bull-nose cutter.",
        control: LENGTH,
        value: |tool| number(tool.corner_radius),
    },
    Field {
        key: "nose_radius",
        label: "Nose radius",
        help: "",
        control: LENGTH,
        value: |tool| number(tool.nose_radius),
    },
    Field { key: "width", label: "Blade width", help: "", control: LENGTH, value: |tool| number(tool.width) },
    Field {
        key: "grade",
        label: "Its own grade",
        help: "If it differs from the grade of the other tools.",
        control: Control::Choice(List::Grades),
        value: |tool| text(tool.grade.as_ref().map(|grade| &grade.names.id)),
    },
    Field {
        key: "parts_per_edge",
        label: "Parts per edge now",
        help: "What you see with the original program. It makes the lives much more accurate.",
        control: COUNT,
        value: |tool| number(tool.parts_per_edge),
    },
    Field {
        key: "max_feed",
        label: "Top feed",
        help: "From the tool maker. The feed may rise to this, and is lowered if it exceeds it.",
        control: Control::Number(Unit::OfJob(Quantity::Feed)),
        value: |tool| number(tool.max_feed.map(|feed| feed.0)),
    },
    Field {
        key: "ra",
        label: "Roughness allowed, Ra",
        help: "From the drawing. With the nose radius, it sets the finishing feed.",
        control: Control::Number(Unit::Roughness),
        value: |tool| number(tool.ra_um),
    },
    Field {
        key: "max_rpm",
        label: "Top speed",
        help: "From the tool maker.",
        control: RPM,
        value: |tool| number(tool.max_rpm),
    },
    Field {
        key: "roughing",
        label: "Roughing only",
        help: "The surfaces that it leaves do not matter.",
        control: Control::Flag,
        value: |tool| flag(tool.roughing),
    },
    Field { key: "locked", label: "Lock", help: "", control: Control::Flag, value: |tool| flag(tool.locked) },
];

impl Unit {
    /// Its name, and how many of it make the metric unit.
    pub fn shown_in(self, units: Units) -> (&'static str, f64) {
        match (self, units) {
            (Self::Plain(name), _) => (name, 1.0),
            (Self::OfJob(quantity) | Self::Metric(quantity), _) => quantity.unit(units),
            (Self::Roughness, Units::Mm) => ("µm", 1.0),
            (Self::Roughness, Units::Inch) => ("µin", MICROINCHES_PER_MICROMETRE),
        }
    }
}

/// To six figures, which hides the last bits that a change of units leaves.
pub(super) fn tidy(value: f64) -> f64 {
    format!("{value:.5e}").parse::<f64>().unwrap_or(value) + 0.0
}

pub(super) fn number_item(value: f64) -> Item {
    Item::text(tidy(value))
}

/// As a machinist types it: `0.5`, `0,5`, `1/2` or `1 1/4`.
pub(super) fn parse_number(typed: &str) -> Result<f64, Error> {
    let typed = typed.trim().replace('−', "-");
    let wrong = |help| Error::configuration(format!("`{typed}` is not a clear number"), help);
    let (sign, size) = typed.strip_prefix('-').map_or((1.0, typed.as_str()), |rest| (-1.0, rest));
    if size.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && !whole.trim_start_matches('0').is_empty()) {
        return Err(wrong("Write thousands with no comma, as 3000, and decimals with a point, as 3.125."));
    }
    let plain = |text: &str| {
        let is_plain = text.chars().all(|c| c.is_ascii_digit() || ".,".contains(c));
        text.replace(',', ".").parse::<f64>().ok().filter(|_| is_plain)
    };
    let with_fraction = || {
        let (start, below) = size.split_once('/')?;
        let (whole, above) = start.split_once([' ', '-']).unwrap_or(("0", start));
        Some(plain(whole)? + plain(above)? / plain(below)?)
    };
    let found = plain(size).or_else(with_fraction).filter(|size| *size < 1e9);
    found.map(|size| sign * size).ok_or_else(|| wrong("Type only the number, such as 12.5 or 1/2, with no unit."))
}

#[cfg(test)]
mod tests {
    use super::parse_number;

    #[test]
    fn numbers_are_read_as_people_type_them() {
        for (typed, value) in
            [(" .5", 0.5), ("0,375", 0.375), ("12,7", 12.7), ("1/2", 0.5), ("-1 1/4", -1.25), ("1-1/2", 1.5)]
        {
            assert_eq!(parse_number(typed).ok(), Some(value), "{typed}");
        }
        for typed in ["3,000", "12 mm", "1/0", "0/0", "1e3", "inf", "--1", "3 000", ""] {
            assert!(parse_number(typed).is_err(), "{typed}");
        }
    }
}
