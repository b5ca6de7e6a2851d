//! The modal groups, and what a word's number comes to under them.

use std::collections::BTreeSet;

use super::command::{Arg, Command};
use super::geometry::Plane;
use super::log::Log;
use super::moves::Side;
use crate::config::{GMeaning, Group, Machine, NoPoint, Units};

/// `None` is unknown.
#[derive(Debug, Clone, Default)]
pub(super) struct Modes {
    pub is_mill: bool,
    pub no_point: Option<NoPoint>,
    pub motion: Option<GMeaning>,
    pub hole: Option<GMeaning>,
    pub return_to_r: bool,
    pub plane: Plane,
    pub units: Option<Units>,
    pub incremental: bool,
    pub tapping: bool,
    pub compensation: Option<Side>,
    pub data_input: bool,
    /// Those that are on and cannot be followed.
    pub transforms: BTreeSet<Group>,
}

impl Modes {
    pub fn new(machine: &Machine, units: Option<Units>) -> Self {
        Self {
            is_mill: machine.dialect.mill,
            no_point: machine.no_point,
            motion: Some(GMeaning::Rapid),
            plane: if machine.dialect.mill { Plane::Xy } else { Plane::Zx },
            units,
            ..Self::default()
        }
    }

    /// The units in force, or a fault at `arg` if nothing has set them.
    #[inline]
    pub fn units_at(&self, arg: &Arg, log: &mut Log<'_>) -> Option<Units> {
        if self.units.is_none() {
            let trouble = "is in mm or inches, and the program does not say which";
            log.missing_setting(arg.span, "`units`", trouble, "--set units=mm or --set units=inch");
        }
        self.units
    }

    /// The mm in a unit of length, taken as 1 where the units are not known.
    pub fn mm_each(&self) -> f64 {
        self.units.map_or(1.0, Units::mm_each)
    }

    /// A length in mm.
    #[inline]
    pub fn length(&self, arg: &Arg, log: &mut Log<'_>) -> Option<f64> {
        let value = arg.value?;
        if value == 0.0 {
            return Some(0.0);
        }
        let units = self.units_at(arg, log);
        match self.no_point {
            _ if arg.point => Some(value * units?.mm_each()),
            Some(NoPoint::Whole) => Some(value * units?.mm_each()),
            Some(NoPoint::Increment) => Some(value * units?.increment_mm()),
            None => {
                let trouble = "has no decimal point, and controls differ on what that means";
                let choice = "--set no_point=whole if X70 is 70 mm or inches, or --set no_point=increment if it is 0.070 mm or 0.0070 inch";
                log.missing_setting(arg.span, "`no_point`", trouble, choice);
                None
            }
        }
    }

    /// Degrees. With no point a word may count thousandths.
    pub fn angle_of(&self, command: &Command, letter: u8) -> Option<f64> {
        let arg = command.get(letter)?;
        if arg.point || arg.value == Some(0.0) || self.no_point? == NoPoint::Whole {
            arg.value
        } else {
            arg.or_thousandths()
        }
    }

    /// Where an axis that stands `at` goes for the value `given`, and how far that is.
    #[inline]
    pub fn aim(at: Option<f64>, given: Option<f64>, is_step: bool) -> (Option<f64>, Option<f64>) {
        if is_step {
            (given.zip(at).map(|(step, at)| at + step), given)
        } else {
            (given, given.zip(at).map(|(to, at)| to - at))
        }
    }
}
