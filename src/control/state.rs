//! All that a control remembers from block to block, but for its place in the program and its variables.

use super::axes::Axes;
use super::corners::Corners;
use super::cycle_memory::CycleMemory;
use super::feeds::Feeds;
use super::modes::Modes;
use super::spindles::Spindles;
use super::tools::Tools;
use crate::config::{FeedMode, Machine, Units};

#[derive(Debug, Clone)]
pub(super) struct State {
    pub modes: Modes,
    pub axes: Axes,
    pub feeds: Feeds,
    pub spindles: Spindles,
    pub tools: Tools,
    pub corners: Corners,
    pub cycles: CycleMemory,
}

impl State {
    /// As after a reset.
    pub fn new(machine: &Machine, units: Option<Units>) -> Self {
        let modes = Modes::new(machine, units);
        let usual_feed = if modes.is_mill { FeedMode::PerMinute } else { FeedMode::PerRev };
        Self {
            axes: Axes::new(&modes),
            modes,
            feeds: Feeds::new(machine.start_feed_mode.unwrap_or(usual_feed)),
            spindles: Spindles::new(machine.start_speed_mode),
            tools: Tools::default(),
            corners: Corners::default(),
            cycles: CycleMemory::default(),
        }
    }

    /// Forgets whatever unseen code could have changed.
    pub fn lose_track(&mut self) {
        (self.modes.motion, self.modes.hole) = (None, None);
        (self.axes.position, self.axes.unplaced, self.axes.is_z_home) = (self.axes.nowhere, [false; 3], false);
        self.feeds.lose_track();
        self.spindles.lose_track(&self.modes);
        self.corners = Corners::default();
    }
}
