//! Which block comes next: Macro B jumps and loops, and branches on values that only the control knows.

use std::collections::BTreeMap;

use super::calls::{Frame, ModalMacro};
use super::disturbance::Cause;
use super::explore::{Fork, RunKind};
use super::interpreter::Interpreter;
use super::variables::{Datum, Effect};
use crate::config::{GMeaning, Group, MMeaning};
use crate::reason::Reason;
use crate::syntax::{Action, Expression, Statement};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub(super) struct Place {
    /// 0 is the program's own file.
    pub file: usize,
    pub block: usize,
}

#[derive(Debug, Clone)]
pub(super) struct Flow {
    pub kind: RunKind,
    pub next: Place,
    pub ended: bool,
    pub calls: Vec<Frame>,
    pub modal_macro: Option<ModalMacro>,
    /// The main program may be another's subprogram.
    pub may_have_caller: bool,
    pub second_lap: bool,
    /// The next block's condition is unknown, and this run is the one that takes it as given here.
    pub forced: Option<bool>,
    /// The last condition met in the main program, and whether its value was known.
    last_condition: Option<(usize, bool)>,
    times_guessed: BTreeMap<Place, u32>,
}

impl Flow {
    pub fn new(kind: RunKind, block: usize, may_have_caller: bool) -> Self {
        Self {
            kind,
            next: Place { file: 0, block },
            ended: false,
            calls: Vec::new(),
            modal_macro: None,
            may_have_caller,
            second_lap: false,
            forced: None,
            last_condition: None,
            times_guessed: BTreeMap::new(),
        }
    }

    pub fn last_own_call(&self) -> Place {
        self.calls.iter().rev().map(|frame| frame.call).find(|call| call.file == 0).unwrap_or_default()
    }
}

impl<'a> Interpreter<'a> {
    pub(super) fn run(&mut self) {
        while self.spend_a_block() && !self.flow.ended {
            self.place = self.flow.next;
            self.flow.next.block += 1;
            self.step();
            let program = &self.context.files[self.place.file].index.program_at(self.place.block).blocks;
            if self.flow.next == (Place { block: program.end, ..self.place }) && !self.flow.ended && !self.just_called()
            {
                if !self.flow.calls.is_empty() {
                    self.warn("no-return", "A subprogram runs off its end with no M99. The control would stop there.");
                }
                self.flow.ended = true;
            }
        }
        self.hold_unconfirmed();
    }

    fn just_called(&self) -> bool {
        self.flow.calls.last().is_some_and(|frame| frame.call == self.place)
    }

    /// Counts a block against the limits, and refuses a program that does not end.
    fn spend_a_block(&mut self) -> bool {
        let limits = self.context.limits;
        self.findings.blocks_run += 1;
        let limit = match () {
            _ if self.findings.gave_up => return false,
            _ if self.findings.blocks_run > limits.blocks => format!("{} blocks", limits.blocks),
            _ if self.findings.moves_kept + self.moves.len() > limits.moves => format!("{} moves", limits.moves),

            _ => return true,
        };
        let help =
            "Look for a loop whose condition never changes. If the program is really so long, split it by operation.";
        self.fault(self.block_span(), format!("the program has not ended within the limit of {limit}"), help);
        self.findings.gave_up = true;
        false
    }

    fn statement(&mut self) -> Option<&'a Statement> {
        let statement = self.document().statement(self.document().block(self.place.block))?;
        self.findings.switches |= statement.skip;
        (statement.skip & self.switches == 0).then_some(statement)
    }

    fn note_compensation(&mut self) {
        // A loop that leaves it on would put every block of the file under it, and leave no place for a marker.
        if self.state.modes.compensation.is_some() && self.in_own_file() && !self.flow.second_lap {
            self.findings.compensated_blocks.insert(self.place.block);
        }
    }

    fn step(&mut self) {
        let document = self.document();
        if self.place.block >= document.block_count() {
            self.flow.ended = true;
            return;
        }
        let block = document.block(self.place.block);
        self.note_compensation();
        if let Some(statement) = self.statement()
            && !self.run_statement(statement)
        {
            return;
        }
        if block.has_words() {
            let command = self.command(document, block);

            let moved = self.execute(&command);

            self.call_or_return(&command, moved);
        }
    }

    /// Carries out a block of a cycle's profile. False if it jumps or calls, which is not followed there.
    pub(super) fn step_in_profile(&mut self) -> bool {
        let document = self.document();
        if !self.spend_a_block() {
            return true;
        }
        self.note_compensation();
        if let Some(statement) = self.statement() {
            let plain = statement.guard.is_none()
                && statement.actions.iter().all(|action| matches!(action, Action::Assign { .. }));
            if !plain {
                return false;
            }
            self.run_statement(statement);
        }
        let command = self.command(document, document.block(self.place.block));
        self.execute(&command);
        let calls = [MMeaning::Call, MMeaning::LocalCall, MMeaning::ExternalCall, MMeaning::Macro];
        !command.has_m(&calls) && command.group(Group::Once) != Some(GMeaning::MacroCall)
    }

    /// Says whether the block's words are to be carried out.
    fn run_statement(&mut self, statement: &Statement) -> bool {
        let truth = statement
            .guard
            .as_ref()
            .map_or(Some(true), |guard| self.evaluate(guard).number().map(|value| value != 0.0));
        let only_assigns = !statement.actions.is_empty()
            && statement.actions.iter().all(|action| matches!(action, Action::Assign { .. }));
        if statement.guard.is_some() && !only_assigns && self.flow.calls.is_empty() {
            self.flow.last_condition = Some((self.place.block, truth.is_some()));
        }
        let truth = match self.flow.forced.take().or(truth) {
            Some(truth) => truth,
            None if only_assigns => true,
            None => match self.branch_on_unknown(statement) {
                Some(guess) => guess,
                None => return false,
            },
        };
        let certain = statement.guard.as_ref().is_none_or(|guard| self.variables.evaluate(guard) != Datum::Unknown);
        for action in &statement.actions {
            match action {
                Action::Do(label) if !truth => self.leave_loop(*label),
                Action::Do(_) => {}
                _ if !truth => {}
                Action::Assign { variable, value } => {
                    let value = self.evaluate(value);
                    match self.variables.assign(variable, if certain { value } else { Datum::Unknown }) {
                        Effect::Alarm => self.flow.ended |= certain,
                        Effect::System => self.disturb(Cause::ZeroShift),
                        Effect::None => {}
                    }
                }
                Action::Goto(target) => self.goto(target),
                Action::End(label) => self.repeat_loop(*label),
            }
        }
        truth
    }

    fn leave_loop(&mut self, label: u8) {
        let file = &self.context.files[self.place.file];
        match file
            .find_action(self.place.block..file.index.program_at(self.place.block).blocks.end, &Action::End(label))
        {
            Some(end) => self.flow.next.block = end + 1,
            None => self.dead_end(format!("DO{label} has no END{label}"), "Close the loop."),
        }
    }

    fn repeat_loop(&mut self, label: u8) {
        let file = &self.context.files[self.place.file];
        let before = (file.index.program_at(self.place.block).blocks.start..self.place.block).rev();
        match file.find_action(before, &Action::Do(label)) {
            Some(start) => self.flow.next.block = start,
            None => self.dead_end(format!("END{label} has no DO{label}"), "Open the loop, or remove this block."),
        }
    }

    /// Refuses the program at a jump that leads nowhere. On a path that is only possible, it just ends that path.
    pub(super) fn dead_end(&mut self, message: String, help: &str) {
        if self.flow.kind == RunKind::Partial || self.state.feed.lost {
            self.warn("dead-end", format!("If the control comes this way it will stop: {message}."));
        } else {
            self.fault(self.block_span(), message, format!("{help} The control would stop here too."));
        }
        self.flow.ended = true;
    }

    fn goto(&mut self, target: &Expression) {
        match self.evaluate(target).number() {
            Some(label) => self.jump(label),
            None => self.jump_anywhere(),
        }
    }

    /// Goes on at block N`label`. A jump back that nothing counts is the loop of bar work: one lap is one part.
    pub(super) fn jump(&mut self, label: f64) {
        let Some(block) = self.context.files[self.place.file].label(label.round() as u32, self.place.block) else {
            return self
                .dead_end(format!("there is no block N{label} to go to"), "Number that block, or correct the jump.");
        };
        let condition = self.flow.last_condition.filter(|(at, _)| (block..=self.place.block).contains(at));
        // A partial run goes round until it meets the unknown condition again, which then ends it.
        let goes_on = condition.is_some_and(|(_, known)| known || self.flow.kind == RunKind::Partial);
        self.flow.next.block = block;
        if block <= self.place.block && self.flow.calls.is_empty() && !goes_on {
            self.end_lap();
        }
    }

    /// Ends the run, and has the next lap checked too: it starts with the words that this one leaves in force.
    pub(super) fn end_lap(&mut self) {
        if !self.flow.second_lap {
            let mut fork = self.fork(self.flow.next, self.flow.kind.max(RunKind::Alternative));
            fork.flow.second_lap = true;
            self.findings.forks.push(fork);
        }
        self.flow.ended = true;
    }

    /// A jump to a computed number of unknown value could land on any numbered block.
    pub(super) fn jump_anywhere(&mut self) {
        if self.note_unknown_branch() {
            for block in self.context.files[self.place.file].labelled_blocks(self.place.block) {
                self.findings.forks.push(self.fork(Place { block, ..self.place }, RunKind::Partial));
            }
        }
        self.flow.ended |= self.flow.kind == RunKind::Partial;
    }

    /// Has both sides run. Gives the side that this run takes, or `None` if it ends here.
    fn branch_on_unknown(&mut self, statement: &Statement) -> Option<bool> {
        let is_news = self.note_unknown_branch();
        let guess = (self.flow.kind != RunKind::Partial).then(|| self.guess(statement));
        let merged = self.findings.variables_at(&self.branch_key()).is_some_and(|seen| *seen != self.variables);
        for side in [true, false].into_iter().filter(|side| is_news && (merged || guess != Some(*side))) {
            let mut fork = self.fork(self.place, RunKind::Partial);
            fork.flow.forced = Some(side);
            self.findings.forks.push(fork);
        }
        self.flow.ended |= guess.is_none();
        guess
    }

    /// The side that makes a part: into a loop once, and past an alarm or an early end. On a return visit, the other.
    fn guess(&mut self, statement: &Statement) -> bool {
        let document = self.document();
        let after = self.place.block + 1;
        let alarm = Expression::Variable(Box::new(Expression::Number(3000.0)));
        let stops_next = document.blocks_in(after..document.block_count()).next().is_some_and(|next| {
            let mut actions = document.statement(next).into_iter().flat_map(|statement| &statement.actions);
            actions.any(|action| matches!(action, Action::Assign { variable, .. } if *variable == alarm))
        });
        let first_choice = stops_next || matches!(statement.actions.first(), Some(Action::Do(_)));
        let times = self.flow.times_guessed.entry(self.place).or_default();
        *times += 1;
        first_choice == (*times % 2 == 1)
    }

    /// Applies safety rule 3. Says whether this branch has yet to be followed with what is known here.
    fn note_unknown_branch(&mut self) -> bool {
        self.warn("unknown-branch", "A branch depends on a value that only the control knows. The figures follow one side; the rewrite is checked on both.");
        self.lose_track(Reason::UnknownBranch);
        let key = self.branch_key();
        match self.findings.branches.get_mut(&key) {
            Some(seen) => seen.merge(&self.variables),
            None => self.findings.branches.insert(key, self.variables.clone()).is_none(),
        }
    }

    fn branch_key(&self) -> BranchKey {
        let modes = &self.state.modes;
        BranchKey {
            places: self.flow.calls.iter().map(|frame| frame.call).chain([self.place]).collect(),
            station: self.state.tool.current.station,
            modes: [modes.tapping, modes.incremental, modes.transforms.is_empty(), self.flow.modal_macro.is_some()],
        }
    }

    fn fork(&self, next: Place, kind: RunKind) -> Fork {
        let seen = self.findings.variables_at(&self.branch_key()).filter(|_| kind == RunKind::Partial);
        let flow = Flow { kind, next, times_guessed: BTreeMap::new(), ..self.flow.clone() };
        Fork { state: self.state.clone(), variables: seen.unwrap_or(&self.variables).clone(), flow }
    }
}

/// What must match for two arrivals at a branch to be followed as one.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BranchKey {
    places: Vec<Place>,
    station: u32,
    modes: [bool; 4],
}
