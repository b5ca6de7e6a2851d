//! Which block comes next: Macro B jumps and loops, and branches on values that only the control knows.

use std::collections::BTreeMap;

use super::cnc::Cnc;
use super::context::Place;
use super::disturbance::Cause;
use super::state::State;
use super::variables::{Datum, Effect, Locals, Variables};
use crate::config::ToolId;
use crate::reason::Reason;
use crate::syntax::{Action, Block, Expression, Statement};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RunKind {
    /// The run that a main program's budget is of: every block-skip switch off.
    Primary,
    /// Another whole run: other switches, or the next lap of a loop.
    Alternative,
    /// From a branch on an unknown value onwards. What has been cut before it is not known.
    Partial,
}

/// A program to call.
#[derive(Debug, Clone)]
pub(super) struct Callee {
    /// Where it starts, or why it cannot be followed.
    pub start: Result<Place, Reason>,
    /// For messages.
    pub name: String,
    /// `None` if only the control knows.
    pub runs: Option<u32>,
    /// A macro has local variables of its own.
    pub arguments: Option<Box<Locals>>,
    /// G66 calls it after each move.
    pub is_modal: bool,
}

/// A call in progress.
#[derive(Debug, Clone)]
pub(super) struct Call {
    pub callee: Callee,
    pub from: Place,
    pub resume: Place,
    pub runs_left: u32,
}

#[derive(Debug, Clone)]
pub(super) struct Flow {
    pub kind: RunKind,
    /// The block-skip switches that are on.
    pub switches: u16,
    pub next: Place,
    pub ended: bool,
    pub calls: Vec<Call>,
    pub modal_macro: Option<Callee>,
    /// The main program may be another's subprogram.
    pub may_have_caller: bool,
    second_lap: bool,
    /// The next block's condition is unknown, and this run is the one that takes it as given here.
    forced: Option<bool>,
    /// The last condition met in the main program, and whether its value was known.
    last_condition: Option<(usize, bool)>,
    times_guessed: BTreeMap<Place, u32>,
}

impl Flow {
    pub fn new(kind: RunKind, block: usize, switches: u16, may_have_caller: bool) -> Self {
        Self {
            kind,
            switches,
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
}

/// All that a run needs to start, or to go on from between two blocks.
#[derive(Clone)]
pub(super) struct Snapshot {
    pub state: State,
    pub variables: Variables,
    pub flow: Flow,
}

/// The other ways that a program can go, with its switches as they are.
#[derive(Default)]
pub(super) struct Forks {
    pub waiting: Vec<Snapshot>,
    /// What all arrivals at each unknown branch agree on.
    branches: BTreeMap<BranchKey, Variables>,
}

/// A control with its place in the program.
pub(super) struct Sequencer<'a> {
    pub cnc: Cnc<'a>,
    pub variables: Variables,
    pub flow: Flow,
    /// `None` in a replay.
    pub forks: Option<&'a mut Forks>,
}

impl<'a> Sequencer<'a> {
    /// For a replay to go on from. It leaves out what only leads to holds, as that may be long.
    pub fn snapshot(&mut self) -> Snapshot {
        let unconfirmed = self.cnc.state.feeds.unconfirmed.take();
        let state = self.cnc.state.clone();
        self.cnc.state.feeds.unconfirmed = unconfirmed;
        Snapshot { state, variables: self.variables.clone(), flow: self.flow.clone() }
    }

    fn place(&self) -> Place {
        self.cnc.log.place
    }

    #[inline]
    pub fn stand_at(&mut self, place: Place) {
        let last_own_call =
            || self.flow.calls.iter().rfind(|call| call.from.file == 0).map_or(0, |call| call.from.block);
        let (own_block, log) = (if place.file == 0 { place.block } else { last_own_call() }, &mut self.cnc.log);
        (log.place, log.own_block, log.line) = (place, own_block, log.context.document.line(own_block));
    }

    /// Goes to the next block, or ends the run.
    #[inline]
    pub fn advance(&mut self) -> Option<Block> {
        let next = self.flow.next;
        let document = self.cnc.log.context.file(next.file).source.document;
        if !self.cnc.log.spend_block() || next.block >= document.block_count() {
            self.flow.ended = true;
            return None;
        }
        self.stand_at(next);
        self.flow.next.block += 1;
        self.note_compensation();
        Some(document.block(next.block))
    }

    #[inline]
    pub fn stop_at_end_of_program(&mut self) {
        let (place, flow) = (self.place(), &mut self.flow);
        let end = Place { block: self.cnc.log.file().index.program_at(place.block).blocks.end, ..place };
        if flow.next == end && !flow.ended && flow.calls.last().is_none_or(|call| call.from != place) {
            if !flow.calls.is_empty() {
                self.cnc.log.warn("no-return", "A subprogram ends with no M99. The control would stop there. Add M99.");
            }
            flow.ended = true;
        }
    }

    #[inline]
    pub fn note_compensation(&mut self) {
        let place = self.place();
        // A loop that leaves it on would put every block of the file under it, and leave no place for a marker.
        if self.cnc.state.modes.compensation.is_some() && place.file == 0 && !self.flow.second_lap {
            self.cnc.log.record(|findings| findings.compensated_blocks.grow_and_insert(place.block));
        }
    }

    /// The block's statement, unless it is skipped.
    pub fn statement(&mut self, block: Block) -> Option<&'a Statement> {
        let statement = self.cnc.log.file().source.document.statement(block)?;
        if self.cnc.log.is_skipped(statement.skip, self.flow.switches) { None } else { Some(statement) }
    }

    fn evaluate(&mut self, expression: &Expression) -> Datum {
        if self.variables.reads_feed_or_speed(expression) {
            self.cnc.hold_in_force(Reason::Data);
        }
        self.variables.evaluate(expression)
    }

    /// Says whether the block's words are to be carried out.
    pub fn run_statement(&mut self, block: Block) -> bool {
        let Some(statement) = self.statement(block) else { return true };
        let truth = statement.guard.as_ref().map_or(Some(true), |guard| Some(self.evaluate(guard).number()? != 0.0));
        let (certain, only_assigns) = (truth.is_some(), !statement.actions.is_empty() && statement.only_assigns());
        if statement.guard.is_some() && !only_assigns && self.flow.calls.is_empty() {
            self.flow.last_condition = Some((self.place().block, truth.is_some()));
        }
        let truth = match self.flow.forced.take().or(truth) {
            Some(truth) => truth,
            None if only_assigns => true,
            None => match self.branch_on_unknown(statement) {
                Some(guess) => guess,
                None => return false,
            },
        };
        for action in &statement.actions {
            match action {
                Action::Do(label) if !truth => self.leave_loop(*label),
                Action::Do(_) => {}
                _ if !truth => {}
                Action::Assign { variable, value } => {
                    let value = self.evaluate(value);
                    match self.variables.assign(variable, if certain { value } else { Datum::Unknown }) {
                        Effect::Alarm => self.flow.ended |= certain,
                        Effect::Stop => self.cnc.disturb(Cause::MessageStop),
                        Effect::System => self.cnc.disturb(Cause::SystemVariable),
                        Effect::None => {}
                    }
                }
                Action::Goto(target) => {
                    let label = self.evaluate(target).number();
                    self.jump(label);
                }
                Action::End(label) => self.repeat_loop(*label),
            }
        }
        truth
    }

    fn leave_loop(&mut self, label: u8) {
        let (file, at) = (self.cnc.log.file(), self.place().block);
        match file.find_action(at..file.index.program_at(at).blocks.end, &Action::End(label)) {
            Some(end) => self.flow.next.block = end + 1,
            None => self.dead_end(format!("DO{label} has no END{label}"), "Add the END that closes the loop."),
        }
    }

    fn repeat_loop(&mut self, label: u8) {
        let (file, at) = (self.cnc.log.file(), self.place().block);
        match file.find_action((file.index.program_at(at).blocks.start..at).rev(), &Action::Do(label)) {
            Some(start) => self.flow.next.block = start,
            None => self.dead_end(
                format!("END{label} has no DO{label}"),
                "Add the DO that opens the loop, or remove this block.",
            ),
        }
    }

    /// Refuses the program at a jump that leads nowhere. On a path that is only possible, it just ends that path.
    pub fn dead_end(&mut self, message: String, help: &str) {
        if self.flow.kind == RunKind::Partial || self.cnc.state.feeds.lost {
            self.cnc.log.warn("dead-end", format!("If the control reaches this line, it will stop: {message}."));
        } else {
            self.cnc.log.fault(None, message, format!("{help} The control would stop here too."));
        }
        self.flow.ended = true;
    }

    /// Goes on at block N`label`. A jump back that nothing counts is the loop of bar work: one lap is one part.
    pub fn jump(&mut self, label: Option<f64>) {
        let Some(label) = label else { return self.jump_anywhere() };
        let Some(block) = self.cnc.log.file().label(label.round() as u32, self.place().block) else {
            return self
                .dead_end(format!("there is no block N{label} to go to"), "Number that block, or correct the jump.");
        };
        let condition = self.flow.last_condition.filter(|(at, _)| (block..=self.place().block).contains(at));
        // A partial run goes round until it meets the unknown condition again, which then ends it.
        let goes_on = condition.is_some_and(|(_, known)| known || self.flow.kind == RunKind::Partial);
        self.flow.next.block = block;
        let goes_back = block <= self.place().block && self.flow.calls.is_empty();
        if goes_back && condition.is_some_and(|(_, known)| !known) {
            self.cnc.log.record(|findings| findings.notes.may_loop = true);
        }
        if goes_back && !goes_on {
            self.end_lap();
        }
    }

    /// Ends the run, and has the next lap checked too: it starts with the words that this one leaves in force.
    pub fn end_lap(&mut self) {
        self.cnc.log.record(|findings| findings.notes.may_loop = true);
        if !self.flow.second_lap {
            self.fork(self.flow.kind.max(RunKind::Alternative), |flow| flow.second_lap = true);
        }
        self.flow.ended = true;
    }

    /// A jump to a computed number of unknown value could land on any numbered block.
    fn jump_anywhere(&mut self) {
        if self.note_unknown_branch() {
            for block in self.cnc.log.file().labelled_blocks(self.place().block) {
                self.fork(RunKind::Partial, |flow| flow.next.block = block);
            }
        }
        self.flow.ended |= self.flow.kind == RunKind::Partial;
    }

    /// Has both sides run. Gives the side that this run takes, or `None` if it ends here.
    fn branch_on_unknown(&mut self, statement: &Statement) -> Option<bool> {
        let is_news = self.note_unknown_branch();
        let guess = (self.flow.kind != RunKind::Partial).then(|| self.guess(statement));
        let (place, merged) = (self.place(), self.agreed_variables().is_some_and(|seen| *seen != self.variables));
        for side in [true, false].into_iter().filter(|side| is_news && (merged || guess != Some(*side))) {
            self.fork(RunKind::Partial, |flow| (flow.next, flow.forced) = (place, Some(side)));
        }
        self.flow.ended |= guess.is_none();
        guess
    }

    /// The side that makes a part: into a loop once, and past an alarm or an early end. On a return visit, the other.
    fn guess(&mut self, statement: &Statement) -> bool {
        let document = self.cnc.log.file().source.document;
        let after = self.place().block + 1;
        let alarm = Expression::Variable(Box::new(Expression::Number(3000.0)));
        let stops_next = document.blocks_in(after..document.block_count()).next().is_some_and(|next| {
            let mut actions = document.statement(next).into_iter().flat_map(|statement| &statement.actions);
            actions.any(|action| matches!(action, Action::Assign { variable, .. } if *variable == alarm))
        });
        let first_choice = stops_next || matches!(statement.actions.first(), Some(Action::Do(_)));
        let times = self.flow.times_guessed.entry(self.place()).or_default();
        *times += 1;
        first_choice == (*times % 2 == 1)
    }

    /// Applies safety rule 3. Says whether this branch has yet to be followed with what is known here.
    fn note_unknown_branch(&mut self) -> bool {
        self.cnc.log.warn("unknown-branch", "A branch depends on a value that only the control knows. The figures follow one side of the branch. The rewrite is checked on both sides.");
        self.cnc.lose_track(Reason::UnknownBranch);
        let key = self.branch_key();
        let Some(Forks { branches, .. }) = self.forks else { return false };
        match branches.get_mut(&key) {
            Some(seen) => seen.merge(&self.variables),
            None => branches.insert(key, self.variables.clone()).is_none(),
        }
    }

    fn branch_key(&self) -> BranchKey {
        let modes = &self.cnc.state.modes;
        BranchKey {
            places: self.flow.calls.iter().map(|call| call.from).chain([self.place()]).collect(),
            tool: self.cnc.state.tools.current,
            modes: [modes.tapping, modes.incremental, modes.transforms.is_empty(), self.flow.modal_macro.is_some()],
        }
    }

    fn agreed_variables(&self) -> Option<&Variables> {
        self.forks.as_ref()?.branches.get(&self.branch_key())
    }

    /// Has another run start from here, once `steer` has changed its flow.
    fn fork(&mut self, kind: RunKind, steer: impl FnOnce(&mut Flow)) {
        let agreed = if kind == RunKind::Partial { self.agreed_variables() } else { None };
        let variables = agreed.unwrap_or(&self.variables).clone();
        let Some(forks) = &mut self.forks else { return };
        let mut flow = Flow { kind, times_guessed: BTreeMap::new(), ..self.flow.clone() };
        steer(&mut flow);
        forks.waiting.push(Snapshot { state: self.cnc.state.clone(), variables, flow });
    }
}

/// What must match for two arrivals at a branch to be followed as one.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct BranchKey {
    places: Vec<Place>,
    tool: ToolId,
    modes: [bool; 4],
}
