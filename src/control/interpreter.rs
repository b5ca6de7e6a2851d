//! Carries out block after block, each in five phases: read, check, commit, move, and then call or return.

use std::ops::RangeInclusive;

use super::check::{Action, check};
use super::cnc::Cnc;
use super::command::Command;
use super::context::{Context, Place};
use super::cycles::profile;
use super::flow::{Forks, Sequencer, Snapshot};
use super::log::{Findings, Log};
use super::moves::{Move, Origin};
use super::{calls, commit, motion};
use crate::config::{GMeaning, Group, MMeaning};
use crate::reason::Reason;
use crate::syntax::{Block, Content};

pub(super) struct Interpreter<'a> {
    pub sequencer: Sequencer<'a>,
    buffers: Buffers,
}

/// Used for block after block.
#[derive(Default)]
struct Buffers {
    content: Content,
    command: Command,
}

impl<'a> Interpreter<'a> {
    /// A replay has nothing to `record` its findings and forks in.
    pub fn new(context: Context<'a>, start: Snapshot, record: Option<(&'a mut Findings, &'a mut Forks)>) -> Self {
        let (Snapshot { state, variables, flow }, (findings, forks)) = (start, record.unzip());
        let cnc = Cnc::new(state, Log { context, place: flow.next, own_block: 0, line: 0, findings });
        let mut sequencer = Sequencer { cnc, variables, flow, forks };
        sequencer.stand_at(sequencer.flow.next);
        Self { sequencer, buffers: Buffers::default() }
    }

    pub fn moves(&mut self) -> &mut Vec<Move> {
        &mut self.sequencer.cnc.moves
    }

    /// Drops its first `count` moves.
    pub fn discard(&mut self, count: usize) {
        self.sequencer.cnc.discard(count);
    }

    /// Runs until `wanted` of its moves are final, or to the end. Gives how many are.
    pub fn run(&mut self, wanted: usize) -> usize {
        let sequencer = &mut self.sequencer;
        while !sequencer.flow.ended {
            if sequencer.cnc.moves.len() > wanted {
                return sequencer.cnc.moves.len() - 1;
            }
            let Some(block) = sequencer.advance() else { continue };
            if (!block.has_statement() || sequencer.run_statement(block)) && block.has_words() {
                let has_moved = carry_out(sequencer, block, &mut self.buffers);
                calls::call_or_return(sequencer, &self.buffers.command, has_moved);
            }
            sequencer.stop_at_end_of_program();
        }
        sequencer.cnc.state.feeds.hold_unconfirmed(&mut sequencer.cnc.log);
        sequencer.cnc.moves.len()
    }
}

/// Everything in a block but its statement and its calls. Says whether it moved an axis.
fn carry_out(sequencer: &mut Sequencer<'_>, block: Block, buffers: &mut Buffers) -> bool {
    let (Sequencer { cnc, variables, flow, .. }, Buffers { content, command }) = (&mut *sequencer, buffers);
    let content = cnc.log.file().source.document.read(block, content);
    command.read(block, content, flow.switches, variables, &mut cnc.log);
    if command.reads_feed_or_speed {
        cnc.hold_in_force(Reason::Data);
    }
    let block = check(command, &cnc.state.modes, &mut cnc.log);
    commit::before_move(cnc, &block);
    if block.command().has_g(GMeaning::CancelModalMacro) {
        flow.modal_macro = None;
    }
    let moves_before = cnc.moves.len();
    match block.action {
        Action::Once(cycle) if profile::CYCLES.contains(&cycle) && cnc.origin == Origin::Block => {
            profile_cycle(sequencer, block.command(), cycle);
        }
        _ => motion::act(cnc, &block),
    }
    let has_moved = sequencer.cnc.moves.len() > moves_before;
    commit::after_move(&mut sequencer.cnc, &block, has_moved);
    if block.command().unknown_g.is_some() {
        sequencer.variables.forget(false);
    }
    has_moved
}

/// The cycles that run other blocks: finishing carries its profile out, and roughing reads it for the shape alone.
fn profile_cycle(sequencer: &mut Sequencer<'_>, command: &Command, cycle: GMeaning) {
    let Some(blocks) = profile::find(&mut sequencer.cnc, command, cycle) else { return };
    let (before, at) = (sequencer.cnc.state.clone(), sequencer.cnc.log.place.block);
    sequencer.cnc.origin = profile::origin(cycle);
    if cycle == GMeaning::FinishProfile {
        run_profile(sequencer, blocks);
        profile::leave_finishing(&mut sequencer.cnc, &before);
    } else {
        let cnc = &mut sequencer.cnc;
        let (allowances, outer_moves) = (profile::Allowances::of(cnc, command), std::mem::take(&mut cnc.moves));
        (cnc.is_tracing, cnc.state.axes.shifts) = (true, [[0.0; 3]; 2]);
        let is_followed = run_profile(sequencer, blocks.clone());
        let cnc = &mut sequencer.cnc;
        let traced = std::mem::replace(&mut cnc.moves, outer_moves);
        (cnc.is_tracing, cnc.state) = (false, before);
        cnc.renew_modal();
        let shape = if is_followed { profile::Shape::of(cnc, traced, blocks.clone()) } else { None };
        profile::rough(cnc, command, cycle, shape, allowances);
        // A profile past the program's end lies apart like a subprogram. Any other that follows is passed over.
        if *blocks.start() > at && !cnc.log.file().index.leaves_among(at..*blocks.start()) {
            sequencer.flow.next.block = blocks.end() + 1;
        }
    }
    sequencer.cnc.origin = Origin::Block;
}

/// Says whether all the blocks could be followed. A jump or a call is not followed here.
fn run_profile(sequencer: &mut Sequencer<'_>, blocks: RangeInclusive<usize>) -> bool {
    let (cycle, document) = (sequencer.cnc.log.place, sequencer.cnc.log.file().source.document);
    let (mut buffers, mut is_followed) = (Buffers::default(), true);
    let calls = [MMeaning::Call, MMeaning::LocalCall, MMeaning::ExternalCall, MMeaning::Macro];
    for block in blocks.map(|at| document.block(at)) {
        sequencer.stand_at(Place { block: block.at, ..cycle });
        if !sequencer.cnc.log.spend_block() {
            break;
        }
        sequencer.note_compensation();
        let mut is_plain = sequencer.statement(block).is_none_or(|found| found.guard.is_none() && found.only_assigns());
        if is_plain {
            sequencer.run_statement(block);
            carry_out(sequencer, block, &mut buffers);
            is_plain =
                !buffers.command.has_m(&calls) && buffers.command.group(Group::Once) != Some(GMeaning::MacroCall);
        }
        if !is_plain {
            sequencer.cnc.lose_track(Reason::UnknownBranch);
            is_followed = false;
        }
    }
    sequencer.stand_at(cycle);
    is_followed
}
