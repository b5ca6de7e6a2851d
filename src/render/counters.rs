//! The counters as a short program, and what must be known before it is run.

use super::names::with_decimals;
use crate::budget::Basis;
use crate::budget::counters::{Count, Counter, Counters, Format, LeftOut, Life, Place, USUAL_GROUP_BASE};
use crate::config::{GROUP_OFFSET, Machine, ToolKey};
use crate::diagnostic::printable;
use crate::text::{counted, series, wrap};

/// Comments are read on a control's screen.
const WIDEST_COMMENT: usize = 72;
const LONGEST_NAME: usize = 30;

const NOT_TRIED: &str = "This format has not been tried on a control. Check it against your manual, and check the tool life page after you run it.";

pub(crate) struct CounterSheet<'a> {
    pub counters: &'a Counters,
    pub machine: &'a Machine,
    /// The file that they are for, and its main programs that cut.
    pub file: &'a str,
    pub programs: &'a [String],
    /// In percent.
    pub reliability: Option<f64>,
    pub is_rewritten: bool,
}

impl CounterSheet<'_> {
    /// With the O number `number`.
    pub fn program(&self, number: u32) -> String {
        let mut lines = vec![format!("O{number:04} (TOOL LIFE COUNTERS)")];
        let width = self.machine.max_line_length.min(WIDEST_COMMENT) - "( )".len();
        for sentence in self.sentences() {
            let options = textwrap::Options::new(width).word_splitter(textwrap::WordSplitter::NoHyphenation);
            lines.extend(textwrap::wrap(&as_comment(&sentence), options).iter().map(|line| format!("({line})")));
        }
        lines.extend(self.blocks());
        lines.push("M30".to_owned());
        // A TV check wants an even number of characters in a block, with its line end.
        let end = |line: &String| if self.machine.tv_check && line.len().is_multiple_of(2) { " \n" } else { "\n" };
        format!("%\n{}%\n", lines.iter().flat_map(|line| [line.as_str(), end(line)]).collect::<String>())
    }

    /// What the program's comments say, for a terminal.
    pub fn text(&self) -> String {
        self.sentences().iter().map(|sentence| wrap(sentence, "", "  ") + "\n").collect()
    }

    fn blocks(&self) -> Vec<String> {
        let (mut groups, mut variables) = (Vec::new(), Vec::new());
        let unit = match self.counters.request.count {
            _ if !self.machine.dialect.mill => "",
            Count::Runs => " Q1",
            Count::Minutes => " Q2",
        };
        for Counter { life, place } in &self.counters.set {
            match place {
                Place::NewGroup { number, blocks } | Place::OwnGroup { number, blocks, .. } => {
                    groups.push(format!("P{number} L{}{unit}", life.limit));
                    groups.extend(blocks.iter().cloned());
                }
                Place::HaasVariable(variable) => variables.push(format!("#{variable}={}", life.limit)),
                Place::UnseenGroup { .. } | Place::HaasPage => {}
            }
        }
        if groups.is_empty() {
            return variables;
        }
        // Without the P1, the control would first erase every group.
        [vec!["G10 L3 P1".to_owned()], groups, vec!["G11".to_owned()]].concat()
    }

    fn sentences(&self) -> Vec<String> {
        let Counters { request, set, left_out, .. } = self.counters;
        let mut all = vec![self.subject(), NOT_TRIED.to_owned()];
        if (request.format == Format::Haas) != self.machine.dialect.haas {
            let (format, dialect) = (request.format, self.machine.dialect.name);
            all.push(format!(
                "It is for a {format} control only, but the machine is a {dialect}. Do not run it there."
            ));
        }
        if set.is_empty() {
            all.push("No counter is set.".to_owned());
        } else {
            all.extend(if request.format == Format::Fanuc { self.on_fanuc() } else { self.on_haas() });
            all.extend(self.on_lives());
        }
        all.extend(set.iter().map(|counter| self.of_counter(counter)));
        all.extend(left_out.iter().map(|(tool, why)| format!("{tool} has no counter, because {}.", explain(*why))));
        all.iter().map(|sentence| printable(sentence)).collect()
    }

    fn subject(&self) -> String {
        let state = if self.is_rewritten { ", as it is rewritten" } else { "" };
        match self.programs {
            [] => format!("For {}{state}.", self.file),
            [only] => format!("For {only} in {}{state}.", self.file),
            several => format!(
                "For {} in {}{state}. Each tool gets its shortest life in any of them. To choose one program, use --program.",
                counted(several.len(), "main program"),
                self.file
            ),
        }
    }

    fn has(&self, is_wanted: fn(&Place) -> bool) -> bool {
        self.counters.set.iter().any(|counter| is_wanted(&counter.place))
    }

    fn on_fanuc(&self) -> Vec<String> {
        let (request, is_mill) = (self.counters.request, self.machine.dialect.mill);
        let (what, bit) = match request.count {
            Count::Runs => ("Lives are in program runs.", 0),
            Count::Minutes => ("Lives are in minutes of feed, in metal and in air.", 1),
        };
        let mut all = vec![if is_mill {
            let base = request.group_base.unwrap_or(USUAL_GROUP_BASE);
            format!(
                "{what} If the control does not accept Q, parameter 6800 bit 2, LTM, must be {bit}. Parameter 6810 must be {base}."
            )
        } else {
            format!("{what} Parameter 6800 bit 2, LTM, must be {bit}.")
        }];
        all.push("A group does nothing unless the program calls it. No T word has been changed.".to_owned());
        if self.has(|place| matches!(place, Place::NewGroup { .. })) {
            all.push("If the control has a group with one of these numbers, that group is changed. Other groups stay. For other numbers, use --first-group.".to_owned());
        }
        if self.counters.may_loop && request.count == Count::Runs {
            all.push("The program may loop, and a whole bar then counts as one run. Put the restart M code of parameter 6811 in the loop, or count minutes.".to_owned());
        }
        all
    }

    fn on_haas(&self) -> Vec<String> {
        let mut all = vec![match self.counters.request.count {
            Count::Runs => "Lives are in tool calls, which the control names USAGE.".to_owned(),
            Count::Minutes => {
                "Lives are in minutes of feed, in metal and in air, which the control names FEED.".to_owned()
            }
        }];
        if self.has(|place| matches!(place, Place::HaasVariable(_))) {
            all.push(
                "It is not confirmed that the control lets a program write these limits, or that it uses them."
                    .to_owned(),
            );
        }
        if self.has(|place| matches!(place, Place::HaasPage)) {
            all.push("Where no variable is known for a limit, type it on the tool life or ATM page.".to_owned());
        }
        all
    }

    fn on_lives(&self) -> Vec<String> {
        let rests_on = |basis: Basis| self.counters.set.iter().any(|counter| counter.life.basis == basis);
        let mut all = vec![match self.reliability {
            Some(percent) => format!("Each life is the one that {percent} percent of edges reach."),
            None => {
                "Each life is a mean, so about half of all edges wear out sooner. For a safer life, use --reliability."
                    .to_owned()
            }
        }];
        if rests_on(Basis::Calibrated) {
            let parts = counted(self.counters.request.parts_per_run.unwrap_or(1) as usize, "part");
            all.push(format!(
                "A calibrated life assumes that one run makes {parts}. To change that, use --parts-per-run."
            ));
        }
        if rests_on(Basis::Catalogue) {
            all.push(
                "An estimated life is from the catalogue. The real life can be several times longer or shorter. Give parts_per_edge in the job."
                    .to_owned(),
            );
        }
        all
    }

    fn of_counter(&self, Counter { life, place }: &Counter) -> String {
        let request = self.counters.request;
        let unit = match (request.count, request.format) {
            (Count::Minutes, _) => "minute",
            (Count::Runs, Format::Fanuc) => "run",
            (Count::Runs, Format::Haas) => "call",
        };
        let basis = match life.basis {
            Basis::Catalogue => "estimated",
            Basis::Calibrated => "calibrated",
            Basis::Fitted => "from a fitted law",
        };
        let name = life.name.as_deref().map_or(String::new(), |name| format!(" {}", short_name(name)));
        let mut text = format!("{}{name} = {}, {basis}.", life.tool, counted(life.limit as usize, unit));
        if life.is_capped {
            text += " Its life exceeds the highest value of the counter.";
        }
        if unit == "call" && life.calls > 1 {
            text += &format!(" A run calls it {} times.", life.calls);
            if life.stays_between_runs {
                text += " It stays in place between runs, so check that the control counts each call.";
            }
        }
        text + &match place {
            Place::NewGroup { number, blocks } => {
                format!(" Group {number}. {}", self.how_to_call(*number, life, blocks))
            }
            Place::OwnGroup { number, line, .. } => {
                format!(" Group {number}. The file sets its life again on line {line}, so change the L there too.")
            }
            Place::UnseenGroup { number } => {
                format!(
                    " The tools of group {number} are not known, so it is not written. Type its life on the control."
                )
            }
            Place::HaasVariable(_) => String::new(),
            Place::HaasPage => " Type it in.".to_owned(),
        }
    }

    fn how_to_call(&self, group: u32, life: &Life, blocks: &[String]) -> String {
        if !self.machine.dialect.mill {
            let call = if life.has_long_offsets {
                "it as your manual says".to_owned()
            } else {
                ToolKey::of_group(group).to_string()
            };
            let order = if blocks.len() > 1 { " Check that each call gets the right offset." } else { "" };
            return format!("Call {call} in place of {}.{order}", series(blocks));
        }
        let base = self.counters.request.group_base.unwrap_or(USUAL_GROUP_BASE);
        let mut changes = vec![format!("T{} for {}", base + group, life.tool)];
        for (letter, numbers) in [('H', &life.offsets), ('D', &life.radius_offsets)] {
            changes.extend(numbers.first().map(|number| format!("{letter}{GROUP_OFFSET} for {letter}{number}")));
        }
        let has_more = life.offsets.len() > 1 || life.radius_offsets.len() > 1;
        format!("Call {}.{}", series(&changes), if has_more { " Leave its other offsets as they are." } else { "" })
    }
}

fn explain(why: LeftOut) -> String {
    match why {
        LeftOut::UnknownTool => "the program does not say which tool that is".to_owned(),
        LeftOut::Misread => "edgelife is probably reading the program wrongly".to_owned(),
        LeftOut::NoLife(None) => "it has no life figure".to_owned(),
        LeftOut::NoLife(Some(reason)) => format!("it has no life figure - {reason}"),
        LeftOut::PartlyKnown(None) => "only part of its wear is known".to_owned(),
        LeftOut::PartlyKnown(Some(reason)) => format!("only part of its wear is known - {reason}"),
        LeftOut::MayCutUnseen => {
            "it may cut in a program that edgelife cannot see. Give --subprograms, or its parts_per_edge".to_owned()
        }
        LeftOut::Implausible => "its life is too short to be true. Check the material and the grade".to_owned(),
        LeftOut::Repeats(times) => {
            format!("a run makes the same cuts {times} times, so it may make {times} parts. Give --parts-per-run")
        }
        LeftOut::UnderOneRun => "an edge does not last one run".to_owned(),
        LeftOut::UnderOneMinute => "the whole runs of an edge take under one minute of feed. Count runs".to_owned(),
        LeftOut::OffsetsDiffer => "the main programs give it different offsets. Choose one with --program".to_owned(),
        LeftOut::OffsetsRepeat => {
            "it has several offsets and is called twice with one of them, so a group could give it the wrong one"
                .to_owned()
        }
        LeftOut::NoOffset => "its T has no offset number, which a group needs".to_owned(),
        LeftOut::GroupOffset => {
            "it has the offset that the control keeps for groups. On a mill, check --group-base".to_owned()
        }
        LeftOut::OverGroupBase(base) => {
            format!("a T above {base} may be a tool or a group. Give parameter 6810 as --group-base")
        }
        LeftOut::InGroup(number) => {
            format!("it is in group {number} already. The control counts only calls of the group")
        }
        LeftOut::NoFreeGroup => {
            "no group number that the control accepts is free. Give a lower --first-group".to_owned()
        }
        LeftOut::FanucGroup => "it is a Fanuc group, which a Haas cannot call".to_owned(),
    }
}

/// Safety rule 11: only the characters that every control takes.
fn as_comment(text: &str) -> String {
    let safe = |c: char| match c.to_ascii_uppercase() {
        c @ ('A'..='Z' | '0'..='9' | '.' | ',' | '=' | '-') => Some(c),
        '/' | ':' => Some('-'),
        ';' => Some(','),
        '`' | '\'' | '"' => None,
        _ => Some(' '),
    };
    text.chars().filter_map(safe).collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn short_name(name: &str) -> String {
    with_decimals(name).chars().take(LONGEST_NAME).collect()
}
