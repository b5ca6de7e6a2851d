//! Which tool is cutting, and when that is not known.

use super::block::{CALLS, Checked};
use super::command::{Arg, Command};
use super::interpreter::Interpreter;
use super::state::Turning;
use crate::config::{GMeaning, Group, ToolId};

#[derive(Debug, Clone, Default)]
pub(super) struct ToolState {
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
    has_stopped: bool,
}

impl Interpreter<'_> {
    pub(super) fn call_tool(&mut self, block: &Checked<'_>) {
        let command = &*block.command;
        let named = command.get(b'T').map(|arg| self.tool_named(arg));
        if self.is_mill() {
            self.change_tool(command, named);
        } else if let Some(named) = named {
            self.index_turret(named);
        }
        if block.is_tool_in_doubt {
            self.state.tool.current = ToolId::default();
            self.doubt_tool("The tool is not known after this T, which is no plain number or stands beside a code that may take it.");
        }
    }

    pub(super) fn doubt_tool(&mut self, why: &str) {
        self.state.tool.is_in_doubt = true;
        let remedy = "Its F and S stay. If a builder's code changes tools, declare it `tool-change` under `codes` in the profile.";
        self.warn("unknown-tool", format!("{why} {remedy}"));
    }

    pub(super) fn stop_for_operator(&mut self, asks_for_a_tool: bool) {
        self.state.tool.has_stopped = true;
        // A stop before the first tool, as in a heading, leaves nothing to mistake.
        if asks_for_a_tool && self.is_mill() && self.state.speed.used {
            self.lose_tool_to_operator();
        }
    }

    fn lose_tool_to_operator(&mut self) {
        (self.state.tool.current, self.state.tool.is_in_doubt) = (ToolId::default(), true);
        let message =
            "The tool may have been changed by hand at a stop, so its F and S stay. Name the new tool with T and M6.";
        self.warn("unknown-tool", message);
    }

    fn tool_named(&self, arg: Arg) -> ToolId {
        let digits = if self.is_mill() { 0 } else { arg.digits };
        arg.value.map_or(ToolId::default(), |number| ToolId::from_digits(number.abs() as u32, digits))
    }

    /// T readies a tool and M6 brings it. In a file with no M6, someone changes the tool at the T.
    fn change_tool(&mut self, command: &Command, named: Option<ToolId>) {
        self.state.tool.readied = named.or(self.state.tool.readied);
        if command.changes_tool() || named.is_some() && !self.context.files[0].index.changes_tools {
            if command.changes_tool() {
                self.state.spindles.turning.fill(Turning::Stopped);
            }
            if let Some(tool) = self.state.tool.readied {
                self.bring(tool);
            }
        }
        if command.group(Group::LengthOffset) == Some(GMeaning::TransformOff) {
            self.state.tool.length_offset = 0;
        }
        let offset = command.value(b'H').filter(|_| !command.has_m(CALLS));
        let Some(offset) = offset.map(|number| number as u32).filter(|number| *number > 0) else { return };
        let tool = &mut self.state.tool;
        let is_another = ![0, offset].contains(&tool.own_offset) && offset != tool.current.station;
        (tool.length_offset, tool.own_offset) = (offset, offset);
        if tool.readied.is_some_and(|next| next != tool.current && next.station == offset) && !tool.is_in_doubt {
            tool.current = ToolId::default();
            self.doubt_tool("This is the length offset of the next tool, but no known code has changed to it.");
        } else if is_another && tool.has_stopped && !tool.is_in_doubt {
            self.lose_tool_to_operator();
        }
    }

    fn index_turret(&mut self, named: ToolId) {
        let old = self.state.tool.current;
        // T0000 and T0400 cancel the offset and leave the turret where it is.
        if named.station != 0 && (named.station != old.station || named.offset != 0) {
            self.state.spindles.c_axis &= named == old;
            self.bring(named);
        }
    }

    fn bring(&mut self, tool: ToolId) {
        let state = &mut self.state.tool;
        if tool.station != state.current.station {
            self.notes.tool_changes += 1;
            state.length_offset = 0;
        }
        (state.own_offset, state.has_stopped) = (0, false);
        // A T from an unknown variable readies tool 0.
        (state.current, state.is_in_doubt) = (tool, state.is_in_doubt && tool.station == 0);
        self.findings.tool_calls.insert((self.own_place(), tool.station));
    }
}
