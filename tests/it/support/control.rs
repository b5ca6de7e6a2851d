//! A small control of the tests' own. It tracks the modes, follows calls, and says how each feed block cuts.
//!
//! It knows no macros. At a jump, an unseen call or an expression it forgets F and S, and then claims nothing.

use std::f64::consts::PI;

use super::lines::{code_lines, words_of};

/// Enough to run every program of the tests, and to stop one that loops.
const MOST_BLOCKS: usize = 500_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dialect {
    Mill,
    LatheA,
    LatheB,
    LatheC,
}

/// A feed block, and the state in which it runs.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cut {
    /// Its place among the lines that hold code.
    pub block: usize,
    pub tool: f64,
    pub speed: Option<f64>,
    pub feed: Option<f64>,
    pub clamp: Option<f64>,
    /// On a lathe, where it ends.
    pub diameter: Option<f64>,
    /// X, Y and Z as the program writes them, at its start and at its end.
    pub ends: [[Option<f64>; 3]; 2],
    pub is_inch: Option<bool>,
    pub is_surface: bool,
    pub is_per_minute: bool,
    pub is_turning: bool,
    pub is_thread: bool,
    /// On a lathe, it goes straight outwards.
    pub is_retract: bool,
}

impl Cut {
    pub fn rpm(&self) -> Option<f64> {
        if !self.is_surface {
            return self.speed;
        }
        let per_turn = PI * self.diameter?.abs() / if self.is_inch? { 12.0 } else { 1000.0 };
        Some((self.speed? / per_turn).min(self.clamp.unwrap_or(f64::INFINITY)))
    }

    /// In the program's units.
    pub fn per_rev(&self) -> Option<f64> {
        if self.is_per_minute { Some(self.feed? / self.rpm()?) } else { self.feed }
    }
}

struct Block {
    text: String,
    /// `None` for an expression.
    words: Vec<(char, Option<f64>)>,
}

impl Block {
    fn new(line: &str) -> Self {
        let text = line.to_uppercase().replace('+', "");
        let word = |word: &String| (word.chars().next().unwrap(), word[1..].parse().ok());
        Self { words: words_of(&text).iter().map(word).collect(), text }
    }

    fn word(&self, letter: char) -> Option<Option<f64>> {
        self.words.iter().rev().find(|word| word.0 == letter).map(|word| word.1)
    }

    fn number(&self, letter: char) -> Option<f64> {
        self.word(letter).flatten()
    }

    fn last_of(&self, letter: char, codes: &[f64]) -> Option<f64> {
        let found = self.words.iter().rev().filter(|word| word.0 == letter);
        found.filter_map(|word| word.1).find(|code| codes.contains(code))
    }

    fn has(&self, letter: char, codes: &[f64]) -> bool {
        self.last_of(letter, codes).is_some()
    }

    fn has_letter(&self, letters: &str) -> bool {
        self.words.iter().any(|word| letters.contains(word.0))
    }
}

/// The G codes that differ between the dialects.
struct Codes {
    per_minute: &'static [f64],
    per_rev: &'static [f64],
    inch_and_mm: [f64; 2],
    clamp: f64,
    /// The finishing cycle of a lathe. The six after it rough, peck and thread.
    first_cycle: Option<f64>,
    feeds: &'static [f64],
    threads: &'static [f64],
}

fn codes(dialect: Dialect) -> Codes {
    let system_b = Codes {
        per_minute: &[94.0],
        per_rev: &[95.0],
        inch_and_mm: [20.0, 21.0],
        clamp: 92.0,
        first_cycle: Some(70.0),
        feeds: &[1.0, 2.0, 3.0, 77.0, 79.0, 81.0, 82.0, 83.0, 85.0, 87.0, 89.0],
        threads: &[32.0, 33.0, 34.0, 78.0, 84.0, 88.0],
    };
    match dialect {
        Dialect::LatheA => Codes {
            per_minute: &[98.0],
            per_rev: &[99.0],
            clamp: 50.0,
            feeds: &[1.0, 2.0, 3.0, 81.0, 82.0, 83.0, 85.0, 87.0, 89.0, 90.0, 94.0],
            threads: &[32.0, 33.0, 34.0, 84.0, 92.0, 184.0],
            ..system_b
        },
        Dialect::LatheB => system_b,
        Dialect::LatheC => Codes {
            inch_and_mm: [70.0, 71.0],
            first_cycle: Some(72.0),
            feeds: &[1.0, 2.0, 3.0, 20.0, 24.0, 83.0, 85.0, 87.0, 89.0],
            threads: &[32.0, 33.0, 34.0, 21.0, 84.0, 88.0],
            ..system_b
        },
        Dialect::Mill => Codes {
            per_minute: &[93.0, 94.0],
            first_cycle: None,
            feeds: &[1.0, 2.0, 3.0, 73.0, 76.0, 81.0, 82.0, 83.0, 85.0, 86.0, 87.0, 88.0, 89.0],
            threads: &[33.0, 74.0, 84.0],
            ..system_b
        },
    }
}

struct Control {
    blocks: Vec<Block>,
    codes: Codes,
    is_mill: bool,
    skips: bool,
    now: Cut,
    motion: f64,
    /// Where a mill stands in X, Y and Z.
    position: [Option<f64>; 3],
    is_incremental: bool,
    blocks_run: usize,
    cuts: Vec<Cut>,
}

/// The cuts of a program's first run, with the block-skip switch on or off.
pub fn run(program: &[u8], dialect: Dialect, skips: bool) -> Vec<Cut> {
    let blocks: Vec<Block> = code_lines(program).iter().map(|line| Block::new(line)).collect();
    let (is_mill, end) = (dialect == Dialect::Mill, blocks.len());
    let now = Cut { is_per_minute: is_mill, ..Cut::default() };
    let mut control = Control {
        blocks,
        codes: codes(dialect),
        is_mill,
        skips,
        now,
        motion: 0.0,
        position: [None; 3],
        is_incremental: false,
        blocks_run: 0,
        cuts: Vec::new(),
    };
    control.run_blocks(0, end, 0);
    control.cuts
}

impl Control {
    fn run_blocks(&mut self, mut at: usize, end: usize, depth: usize) {
        while at < end && depth < 10 && self.blocks_run < MOST_BLOCKS {
            self.blocks_run += 1;
            let block = &self.blocks[at];
            if self.skips && block.text.starts_with('/') {
                at += 1;
                continue;
            }
            let is_macro = ["GOTO", "IF", "DO", "END"].iter().any(|word| block.text.contains(word));
            if is_macro || block.has('G', &[65.0, 66.0]) {
                self.forget();
            } else if !block.text.contains('=') {
                self.set_modes(at);
                let next = self.carry_out(at, depth);
                if self.blocks[at].has('M', &[2.0, 30.0, 99.0]) {
                    return;
                }
                at = next;
                continue;
            }
            at += 1;
        }
    }

    fn forget(&mut self) {
        (self.now.speed, self.now.feed, self.now.diameter) = (None, None, None);
        self.position = [None; 3];
    }

    fn set_modes(&mut self, at: usize) {
        let (block, codes, now) = (&self.blocks[at], &self.codes, &mut self.now);
        let switch = |is_on: bool, letter: char, on: &[f64], off: &[f64]| {
            block.last_of(letter, &[on, off].concat()).map_or(is_on, |code| on.contains(&code))
        };
        now.is_per_minute = switch(now.is_per_minute, 'G', codes.per_minute, codes.per_rev);
        now.is_surface = switch(now.is_surface, 'G', &[96.0], &[97.0]);
        now.is_turning = switch(now.is_turning, 'M', &[3.0, 4.0], &[5.0, 19.0]);
        now.is_inch = block.last_of('G', &codes.inch_and_mm).map(|code| code == codes.inch_and_mm[0]).or(now.is_inch);
        self.is_incremental = switch(self.is_incremental, 'G', &[91.0], &[90.0]);
        let motions = [&[0.0, 80.0], codes.feeds, codes.threads].concat();
        self.motion = block.last_of('G', &motions).unwrap_or(self.motion);
        if block.has('G', &[10.0, 22.0]) {
            return;
        }
        if let Some(speed) = block.word('S') {
            *(if !self.is_mill && block.has('G', &[codes.clamp]) { &mut now.clamp } else { &mut now.speed }) = speed;
        }
        now.feed = block.word('F').unwrap_or(now.feed);
        now.tool = block.number('T').map_or(now.tool, |tool| if self.is_mill { tool } else { (tool / 100.0).floor() });
    }

    /// Gives the place of the next block.
    fn carry_out(&mut self, at: usize, depth: usize) -> usize {
        let block = &self.blocks[at];
        let cycle =
            self.codes.first_cycle.and_then(|first| (0..7).find(|nth| block.has('G', &[first + f64::from(*nth)])));
        let labelled = |letter: char, number: Option<f64>| {
            let mut after = (at..self.blocks.len()).chain(0..at);
            after.find(|other| number.is_some() && self.blocks[*other].words[0] == (letter, number))
        };
        let profile = labelled('N', block.number('P')).zip(labelled('N', block.number('Q')));
        if block.has('M', &[97.0, 98.0]) {
            let start = labelled(if block.has('M', &[97.0]) { 'N' } else { 'O' }, block.number('P'));
            let runs = block.number('L').unwrap_or(1.0).min(2.0) as usize;
            match start {
                Some(start) => (0..runs).for_each(|_| self.run_blocks(start, self.blocks.len(), depth + 1)),
                None => self.forget(),
            }
            return at + 1;
        }
        match (cycle, profile) {
            (Some(0), Some((first, last))) => self.run_blocks(first, last + 1, depth + 1),
            (Some(1..=3), Some((first, last))) => {
                self.cuts.push(Cut { block: at, ..self.now });
                return if first > at { last.max(at) + 1 } else { at + 1 };
            }
            (Some(nth @ 4..), _) if block.has_letter("XZUW") => {
                self.cuts.push(Cut { block: at, is_thread: nth == 6, ..self.now });
            }
            (Some(_), _) => {}
            (None, _) => self.move_axes(at),
        }
        at + 1
    }

    fn move_axes(&mut self, at: usize) {
        let (block, from) = (&self.blocks[at], self.now.diameter);
        if block.has('G', &[4.0, 10.0, 22.0]) || !block.has_letter("XYZUWABCIJ") {
            return;
        }
        if block.has('G', &[28.0, 30.0, 52.0, 53.0, self.codes.clamp]) {
            (self.now.diameter, self.position) = (None, [None; 3]);
            return;
        }
        let by_u = from.map(|from| from + block.number('U').unwrap_or(0.0));
        self.now.diameter = block.word('X').unwrap_or(by_u);
        let start = self.position;
        let mut stands_still = self.is_mill && self.motion == 1.0 && !block.has_letter("UWABC");
        for (letter, at) in "XYZ".chars().zip(&mut self.position) {
            let Some(word) = block.word(letter) else { continue };
            stands_still &= word.is_some() && word == if self.is_incremental { Some(0.0) } else { *at };
            *at = if self.is_incremental { at.zip(word).map(|(at, by)| at + by) } else { word };
        }
        for (letter, axis) in [('U', 0), ('W', 2)].into_iter().filter(|_| !self.is_mill) {
            if let Some(by) = block.word(letter) {
                self.position[axis] = self.position[axis].zip(by).map(|(at, by)| at + by);
            }
        }
        let is_thread = self.codes.threads.contains(&self.motion);
        if is_thread || self.codes.feeds.contains(&self.motion) && !stands_still {
            let is_retract = !self.is_mill && self.now.diameter > from && !block.has_letter("ZW");
            self.cuts.push(Cut { block: at, is_thread, is_retract, ends: [start, self.position], ..self.now });
        }
    }
}
