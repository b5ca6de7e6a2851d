//! Which tool is cutting, and when that is not known.

use super::check::Checked;
use super::command::{CALLS, Command};
use super::log::Log;
use super::spindles::{Spindles, Turning};
use crate::config::{GMeaning, Group, ToolId};

#[derive(Debug, Clone, Default)]
pub(super) struct Tools {
    pub current: ToolId,
    /// The tool that a mill's next M6 brings.
    readied: Option<ToolId>,
    /// Another tool may have come in, so no word that it uses changes.
    pub is_in_doubt: bool,
    /// The number of a mill's length offset.
    pub length_offset: u32,
    /// The last length offset that it has had, kept through a G49.
    own_offset: u32,
    /// The program has stopped since it came in, so it may have been changed by hand.
    pub has_stopped: bool,
}

impl Tools {
    /// Takes the T, the H, the D and the tool change of a block.
    pub fn call(&mut self, block: &Checked<'_>, spindles: &mut Spindles, log: &mut Log<'_>) {
        let (command, is_mill) = (block.command(), log.machine().dialect.mill);
        let tool =
            |number: f64| ToolId::from_digits(number.abs() as u32, if is_mill { 0 } else { command.tool_digits });
        let named = command.get(b'T').map(|arg| arg.value.map_or(ToolId::default(), tool));
        if is_mill {
            if command.changes_tool() {
                spindles.turning.fill(Turning::Stopped);
            }
            self.change(command, named, log);
        } else if let Some(mut named) = named {
            if command.tool_digits > 4 {
                log.record(|findings| findings.notes.has_long_offsets = true);
            } else if !log.machine().dialect.haas {
                named = named.after(self.current);
            }
            // T0000 and T0400 cancel the offset and leave the turret where it is.
            if named.station != 0 && (named.station != self.current.station || named.offset != 0) {
                spindles.c_axis &= named == self.current;
                self.bring(named, log);
            }
        }
        if block.is_tool_in_doubt {
            self.current = ToolId::default();
            let why = "The tool is not known after this T. The T is not a plain number, or another code in the block may use it.";
            self.doubt(why, log);
        }
    }

    pub fn doubt(&mut self, why: &str, log: &mut Log<'_>) {
        self.is_in_doubt = true;
        let remedy = "The F and S of this tool do not change. If a machine builder's code changes tools, declare it as `tool-change` under `codes` in the profile.";
        log.warn("unknown-tool", format!("{why} {remedy}"));
    }

    pub fn lose_to_operator(&mut self, log: &mut Log<'_>) {
        (self.current, self.is_in_doubt) = (ToolId::default(), true);
        let message = "The tool may have been changed by hand at a stop, so its F and S do not change. Name the new tool with T and M6.";
        log.warn("unknown-tool", message);
    }

    /// T readies a tool and M6 brings it. In a file with no M6, someone changes the tool at the T.
    fn change(&mut self, command: &Command, named: Option<ToolId>, log: &mut Log<'_>) {
        self.readied = named.or(self.readied);
        if let Some(tool) = self.readied
            && (command.changes_tool() || named.is_some() && !log.context.indexes[0].changes_tools)
        {
            self.bring(tool, log);
        }
        if let Some(number) = command.value(b'D').filter(|number| *number >= 1.0) {
            log.record(|findings| _ = findings.notes.radius_offsets.insert((self.current.station, number as u32)));
        }
        if command.group(Group::LengthOffset) == Some(GMeaning::TransformOff) {
            self.length_offset = 0;
        }
        let offset = command.value(b'H').map_or(0, |number| number as u32);
        if offset == 0 || command.has_m(CALLS) {
            return;
        }
        let is_another = ![0, offset].contains(&self.own_offset) && offset != self.current.station;
        (self.length_offset, self.own_offset) = (offset, offset);
        if self.readied.is_some_and(|next| next != self.current && next.station == offset) && !self.is_in_doubt {
            self.current = ToolId::default();
            self.doubt("This is the length offset of the next tool, but no known code has changed to that tool.", log);
        } else if is_another && self.has_stopped && !self.is_in_doubt {
            self.lose_to_operator(log);
        }
    }

    fn bring(&mut self, tool: ToolId, log: &mut Log<'_>) {
        if (tool.station, tool.is_group) != (self.current.station, self.current.is_group) {
            log.record(|findings| findings.notes.tool_changes += 1);
            self.length_offset = 0;
        }
        (self.own_offset, self.has_stopped) = (0, false);
        // A T from an unknown variable readies tool 0.
        (self.current, self.is_in_doubt) = (tool, self.is_in_doubt && tool.station == 0);
        let call = (log.own_block, tool.station);
        log.record(|findings| {
            findings.tool_calls.insert(call);
            findings.notes.tools.insert(tool);
        });
    }
}
