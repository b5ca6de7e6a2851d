//! The cycles that work to a profile between blocks P and Q: roughing (G71, G72, G73) and finishing (G70).

use std::ops::RangeInclusive;

use super::passes::{Flat, Pass, passes_at};
use crate::config::GMeaning;
use crate::control::command::Command;
use crate::control::flow::Place;
use crate::control::geometry::{Point, X, Z, known};
use crate::control::interpreter::Interpreter;
use crate::control::moves::{Move, MoveKind, Origin};
use crate::control::stamp::Path;
use crate::control::state::FeedWord;
use crate::reason::Reason;
use crate::syntax::WordId;

/// A profile as moves in the program's coordinates. The first leads from the start point to the profile.
struct Shape {
    start: Point,
    moves: Vec<Move>,
    /// Type II: the first block names both axes.
    pockets: bool,
}

impl Interpreter<'_> {
    pub(super) fn finish(&mut self, command: &Command) {
        let Some(blocks) = self.find_profile(command, true) else { return };
        let before = self.state.clone();
        self.run_profile(blocks);
        self.go(MoveKind::Rapid, &[(X, before.position[X]), (Z, before.position[Z])]);
        // Controls differ on whether the profile's F and S stay in force after the cycle.
        let state = &mut self.state;
        let rival =
            |old: Option<WordId>, new: Option<WordId>| old.filter(|_| old != new).map(|word| (word, Reason::Ambiguous));
        let feed_of = |word: Option<FeedWord>| word.and_then(|word| word.arg.id);
        state.feed.rivals.extend(rival(feed_of(before.feed.word), feed_of(state.feed.word)));
        state.speed.rivals.extend(rival(before.speed.word, state.speed.word));
        state.modes.motion = before.modes.motion;
    }

    pub(super) fn rough(&mut self, command: &Command, cycle: GMeaning) {
        if !command.has_any(b"PQ") {
            return self.remember_first_block(command, cycle);
        }
        let Some(blocks) = self.find_profile(command, false) else { return };
        let mut word = |letter: u8| self.length_of(command, letter).unwrap_or(0.0);
        let (allowance, extra) = ([word(b'U') / 2.0, 0.0, word(b'W')], [word(b'I'), word(b'K')]);
        let shape = self.trace(blocks.clone());
        let depth = self.step_of(command, b'D').or(self.state.cycles.rough_depth);
        let pattern = command.value(b'D').map(|passes| (extra, passes)).or(self.state.cycles.pattern);
        match (shape, cycle, depth, pattern) {
            (Some(shape), GMeaning::RoughPattern, _, Some((relief, passes))) => {
                self.repeat_pattern(&shape, allowance, relief, passes)
            }
            (Some(shape), GMeaning::RoughTurn | GMeaning::RoughFace, Some(depth), _) => {
                let (along, step) = if cycle == GMeaning::RoughTurn { (Z, X) } else { (X, Z) };
                // I and K leave more on the level passes, for the pass along the profile to take.
                let rough = [allowance[X] + extra[0], 0.0, allowance[Z] + extra[1]];
                self.clear_levels(&shape, rough, depth, along, step);
                self.follow(&shape, allowance);
            }
            _ => {
                self.warn(
                    "cycle-not-expanded",
                    "A roughing cycle's start, depth or profile is not known, so its passes are not in the figures.",
                );
                self.emit(MoveKind::Feed, Path::unknown(self.state.position));
            }
        }
        if *blocks.start() > self.place.block && !self.ends_between(self.place.block, *blocks.start()) {
            self.flow.next.block = blocks.end() + 1;
        }
    }

    fn remember_first_block(&mut self, command: &Command, cycle: GMeaning) {
        if cycle == GMeaning::RoughPattern {
            let relief = [b'U', b'W'].map(|letter| self.length_of(command, letter).unwrap_or(0.0));
            self.state.cycles.pattern = command.value(b'R').map(|passes| (relief, passes));
            return;
        }
        if let Some(arg) = command.get(if cycle == GMeaning::RoughTurn { b'U' } else { b'W' }) {
            self.state.cycles.rough_depth = self.length(arg).map(f64::abs).filter(|depth| *depth > 0.0);
        }
        if let Some(retract) = self.length_of(command, b'R') {
            self.state.cycles.rough_retract = retract.abs();
        }
    }

    /// Whether the program ends before the profile, which then lies apart like a subprogram.
    fn ends_between(&self, cycle: usize, profile: usize) -> bool {
        self.context.files[self.place.file].index.leaves_among(cycle..profile)
    }

    fn find_profile(&mut self, command: &Command, finishing: bool) -> Option<RangeInclusive<usize>> {
        let (Some(p), Some(q)) = (command.get(b'P'), command.get(b'Q')) else {
            let help = "Give the first and last block of the profile on this line, as P10 Q20.";
            self.fault(self.block_span(), "this cycle needs both P and Q", help);
            return None;
        };
        let (Some(first), Some(last)) = (p.value, q.value) else {
            self.lose_track(Reason::UnknownBranch);
            return None;
        };
        let (file, key) = (&self.context.files[self.place.file], (self.place.file, first as u32, last as u32));
        if let Some((_, blocks)) = self.state.cycles.profiles.iter().find(|(roughed, _)| finishing && *roughed == key) {
            return Some(blocks.clone());
        }
        let start = file.label(key.1, self.place.block);
        let end = start.and_then(|start| file.label_from(key.2, start));
        let Some((start, end)) = start.zip(end) else {
            let (arg, number, place) = if start.is_none() {
                (p, key.1, "in this program")
            } else {
                (q, key.2, "after the profile's first block")
            };
            let help =
                format!("Number the profile's block N{number}, or correct this word. The control would stop here too.");
            self.fault(arg.span, format!("there is no block N{number} {place}"), help);
            return None;
        };
        self.state.cycles.profiles.retain(|(roughed, _)| *roughed != key);
        self.state.cycles.profiles.push((key, start..=end));
        Some(start..=end)
    }

    /// Carries out a profile's blocks. Says whether all of them could be followed.
    fn run_profile(&mut self, blocks: RangeInclusive<usize>) -> bool {
        let cycle = self.place;
        let mut followed = true;
        for block in blocks {
            self.place = Place { block, ..cycle };
            if !self.step_in_profile() {
                self.lose_track(Reason::UnknownBranch);
                followed = false;
            }
        }
        self.place = cycle;
        followed
    }

    /// Reads a profile for its shape. Its F and S do not act.
    fn trace(&mut self, blocks: RangeInclusive<usize>) -> Option<Shape> {
        let document = self.document();
        let lead_in = blocks.clone().map(|at| document.block(at)).find(|block| block.has_any(b"XZUW"));
        let pockets = lead_in.is_some_and(|block| block.has_any(b"XU") && block.has_any(b"ZW"));
        let (before, outer_moves) = (self.state.clone(), std::mem::take(&mut self.moves));
        (self.tracing, self.state.shifts) = (true, [[0.0; 3]; 2]);
        let followed = self.run_profile(blocks);
        let mut moves = std::mem::replace(&mut self.moves, outer_moves);
        (self.tracing, self.state) = (false, before);
        moves.retain(|step| !matches!(step.kind, MoveKind::Dwell { .. }));
        let whole = followed && !moves.is_empty() && moves.iter().all(|step| step.points().is_some());
        Some(Shape { start: known(self.state.position).filter(|_| whole)?, moves, pockets })
    }

    fn clear_levels(&mut self, shape: &Shape, offset: Point, depth: f64, along: usize, step: usize) {
        let mut points: Vec<Point> = known(shape.moves[0].to).into_iter().collect();
        points.extend(shape.moves[1..].iter().flat_map(|part| part.points().unwrap_or_default().into_iter().skip(1)));
        let furthest = |axis: usize, from: f64| {
            points
                .iter()
                .map(|point| point[axis] - from)
                .fold(0.0, |far: f64, at| if at.abs() > far.abs() { at } else { far })
        };
        let onwards = furthest(along, points[0][along]).signum();
        let lead_in = points[0][step] - shape.start[step];
        let upwards = -if lead_in.abs() > 1e-6 { lead_in } else { furthest(step, shape.start[step]) }.signum();
        let mut profile: Vec<Flat> = Vec::new();
        for point in &points {
            let flat = [onwards * (point[along] + offset[along]), upwards * (point[step] + offset[step])];
            // A last block that runs back to the start is no part of the shape.
            if profile.last().is_none_or(|last| flat[0] >= last[0] - 1e-6) {
                profile.push(flat);
            }
        }
        let top = upwards * shape.start[step];
        let lowest = profile.iter().map(|point| point[1]).fold(top, f64::min);
        let place = |[a, level]: Flat| [(along, Some(onwards * a)), (step, Some(upwards * level))];
        let entry = onwards * shape.start[along];
        for index in 1..self.pass_count((top - lowest) / depth).unwrap_or(0) {
            let level = top - depth * index as f64;
            for Pass { points, in_pocket } in passes_at(&profile, level, level + depth, shape.pockets) {
                let [first, last] = [points[0], points[points.len() - 1]];
                if in_pocket {
                    self.go(MoveKind::Rapid, &place([0.0, top])[1..]);
                    self.go(MoveKind::Rapid, &place(first)[..1]);
                    self.go(MoveKind::Rapid, &place(first));
                } else {
                    self.go(MoveKind::Rapid, &place([entry.min(first[0] - onwards * offset[along]), 0.0])[..1]);
                    self.go(shape.moves[0].kind, &place(first)[1..]);
                }
                points[1..].iter().for_each(|point| self.go(MoveKind::Feed, &place(*point)));
                let retract = self.state.cycles.rough_retract;
                self.go(MoveKind::Feed, &place([last[0] - retract, last[1] + retract]));
                if shape.pockets {
                    self.go(MoveKind::Rapid, &place([0.0, top])[1..]);
                }
            }
        }
        self.go(MoveKind::Rapid, &[(along, Some(shape.start[along]))]);
    }

    fn repeat_pattern(&mut self, shape: &Shape, allowance: Point, relief: [f64; 2], passes: f64) {
        let passes = self.pass_count(passes.max(1.0)).unwrap_or(0);
        let step = relief.map(|mm| (1000.0 * mm / passes.saturating_sub(1).max(1) as f64) as i32);
        self.origin = Origin::PatternCycle { step };
        for left in (0..passes).rev() {
            let share = left as f64 / (passes - 1).max(1) as f64;
            self.follow(shape, [allowance[X] + share * relief[0], 0.0, allowance[Z] + share * relief[1]]);
        }
    }

    /// One pass along the profile moved by `offset`, and back to the start point.
    fn follow(&mut self, shape: &Shape, offset: Point) {
        for (index, part) in shape.moves.iter().enumerate() {
            let to: [Option<f64>; 3] = std::array::from_fn(|axis| part.to[axis].map(|at| at + offset[axis]));
            match index {
                0 => self.go(part.kind, &[(X, to[X]), (Z, to[Z])]),
                _ => self.emit(part.kind, Path { arc: part.arc, length: part.length, ..Path::unknown(to) }),
            }
        }
        self.go(MoveKind::Rapid, &[(X, Some(shape.start[X])), (Z, Some(shape.start[Z]))]);
    }
}
