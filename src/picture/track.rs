//! Every move before and after a rewrite, with its block: what links a line to the toolpath and the charts.

use super::{Both, Moves};
use crate::control::{Move, MoveKind, Origin, Point, Reading, RunKind, comment_on_the_part};
use crate::cuts::minutes_of;
use crate::stock::{Blank, SetupSpan};
use crate::study::Study;
use crate::syntax::WordMap;

/// A loop can make many more moves than a file has lines.
const MOST_MOVES: usize = 4_000_000;

#[derive(Default)]
pub(crate) struct Track {
    /// Of all main programs, one after another.
    pub moves: Vec<TrackedMove>,
    /// In mm. On a lathe X is a radius.
    points: Vec<[f32; 3]>,
    pub setups: Vec<TrackedSetup>,
    /// By the F words of the rewritten program.
    pub feeds: WordMap<FeedEffect>,
    /// There are more moves than it holds.
    pub is_cut_short: bool,
}

pub(crate) struct TrackedSetup {
    /// The O number of its main program.
    pub program: Option<String>,
    pub span: SetupSpan,
    /// What the simulation started from.
    pub blank: Option<Blank>,
    /// A comment at its start that speaks of the part.
    pub comment: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Travel {
    Rapid,
    Air,
    Cut,
}

pub(crate) struct TrackedMove {
    pub block: u32,
    /// The G70 that runs its block, or else that block again.
    pub caller: u32,
    /// Its place in `setups`.
    pub setup: Option<u32>,
    pub travel: Travel,
    pub is_changed: bool,
    /// Where its points end.
    points_end: u32,
    /// The minutes of the original program up to its end.
    pub until_min: f64,
    /// Before and after.
    pub peaks: [Peaks; 2],
}

/// The most that a move reaches. A figure that is not known is zero.
#[derive(Clone, Copy, Default)]
pub(crate) struct Peaks {
    pub speed_m_min: f32,
    pub feed_mm_min: f32,
    pub chip_mm: f32,
    pub power_kw: f32,
}

/// What an F word does to its first cut, or to its first move if it cuts nothing. Each ratio is new over old.
#[derive(Clone, Copy)]
pub(crate) struct FeedEffect {
    pub cuts: bool,
    pub feed_ratio: f32,
    pub speed_ratio: f32,
    pub is_per_minute: bool,
}

impl Track {
    pub fn new(study: &Study<'_>, rewritten: &Reading<'_>) -> Self {
        let mut track = Self::default();
        for run in (0..study.reading.runs.len()).filter(|run| study.reading.runs[*run].kind == RunKind::Primary) {
            let mut spans = track.add_setups(study, run).into_iter().peekable();
            let (mut points, mut finish_start) = (Vec::new(), None);
            Moves { study, rewritten, aim: None, run }.for_each(|at, both| {
                track.note_feed(both);
                track.is_cut_short |= track.moves.len() == MOST_MOVES;
                if !track.is_cut_short {
                    while spans.next_if(|(moves, _)| moves.end <= at).is_some() {}
                    let setup = spans.peek().filter(|(moves, _)| moves.contains(&at)).map(|(_, setup)| *setup);
                    track.add_move(study, both, setup, &mut points);
                    track.note_finish_cycle(both.motions[0], &mut finish_start);
                }
            });
        }
        track
    }

    /// Gives the moves of the new setups in order, each with its setup's place.
    fn add_setups(&mut self, study: &Study<'_>, run: usize) -> Vec<(std::ops::Range<usize>, u32)> {
        let (mut spans, mut blanks) = (Vec::new(), study.survey.blanks[run].iter().peekable());
        for span in &study.survey.setups[run] {
            spans.extend(span.moves.iter().map(|moves| (moves.clone(), self.setups.len() as u32)));
            let blank = blanks.next_if(|blank| blank.number == span.number).copied();
            let program = study.reading.runs[run].program.clone();
            let comment = span.start.and_then(|start| comment_on_the_part(&study.reading.document, start.line));
            self.setups.push(TrackedSetup { program, span: span.clone(), blank, comment });
        }
        spans.sort_by_key(|(moves, _)| moves.start);
        spans
    }

    fn note_feed(&mut self, Both { row, motions: [old, new], .. }: &Both<'_>) {
        let Some(word) = new.feed.word.filter(|_| new.kind == MoveKind::Feed) else { return };
        let ratio = |old: Option<f64>, new: Option<f64>| old.zip(new).map_or(1.0, |(old, new)| (new / old) as f32);
        let effect = FeedEffect {
            cuts: row.cuts(),
            feed_ratio: ratio(old.feed.value, new.feed.value),
            speed_ratio: ratio(old.modal.speed.value, new.modal.speed.value),
            is_per_minute: new.feed.is_timed(),
        };
        let known = self.feeds.or_insert(word, effect);
        if effect.cuts && !known.cuts {
            *known = effect;
        }
    }

    fn add_move(&mut self, study: &Study<'_>, both: &Both<'_>, setup: Option<u32>, points: &mut Vec<Point>) {
        let [old, new] = both.motions;
        points.clear();
        if !old.tilted {
            old.add_points(points);
        }
        self.points.extend(points.iter().map(|point| point.map(|mm| mm as f32)));
        let is_changed =
            old.is_fed() && (old.feed.value, old.modal.speed.value) != (new.feed.value, new.modal.speed.value);
        let before = peaks(both, 0);
        let minutes = minutes_of(old, &old.regime(), study.reading.machine).unwrap_or(0.0);
        self.moves.push(TrackedMove {
            block: old.block,
            caller: old.block,
            setup,
            travel: match (old.is_fed(), both.row.cuts()) {
                (false, _) => Travel::Rapid,
                (true, false) => Travel::Air,
                (true, true) => Travel::Cut,
            },
            is_changed,
            points_end: self.points.len() as u32,
            until_min: self.total_min() + minutes,
            peaks: [before, if is_changed { peaks(both, 1) } else { before }],
        });
    }

    /// The moves of a G70 have the blocks of its profile. Only its return, to where it started, has its own block.
    fn note_finish_cycle(&mut self, last: &Move, start: &mut Option<(usize, [Option<f64>; 3])>) {
        if last.origin != Origin::FinishCycle {
            *start = None;
            return;
        }
        let (first, from) = *start.get_or_insert((self.moves.len() - 1, last.from));
        if last.to == from && !last.is_fed() && first + 1 < self.moves.len() {
            self.moves[first..].iter_mut().for_each(|motion| motion.caller = last.block);
            *start = None;
        }
    }

    /// Of the move at this place. There are none if its path is not known.
    pub fn points_of(&self, at: usize) -> &[[f32; 3]] {
        let start = at.checked_sub(1).map_or(0, |before| self.moves[before].points_end);
        &self.points[start as usize..self.moves[at].points_end as usize]
    }

    /// When the move at this place starts and ends.
    pub fn minutes_of(&self, at: usize) -> [f64; 2] {
        [at.checked_sub(1).map_or(0.0, |before| self.moves[before].until_min), self.moves[at].until_min]
    }

    pub fn total_min(&self) -> f64 {
        self.moves.last().map_or(0.0, |last| last.until_min)
    }
}

fn peaks(Both { row, motions, .. }: &Both<'_>, side: usize) -> Peaks {
    let (regime, mut peaks) = (motions[side].regime(), Peaks::default());
    if !motions[side].is_fed() {
        return peaks;
    }
    let raise = |peak: &mut f32, value: Option<f64>| {
        *peak = peak.max(value.filter(|value| value.is_finite()).unwrap_or(0.0) as f32);
    };
    // Under G96 with no clamp there is no highest feed at the centre, so the mean counts too.
    let mean_feed = || Some(motions[side].timed_length()? / motions[side].feed_minutes(&regime)?);
    raise(&mut peaks.feed_mm_min, regime.mm_per_min(None).or_else(mean_feed));
    for diameter in motions[side].diameters().into_iter().flatten() {
        raise(&mut peaks.feed_mm_min, regime.mm_per_min(Some(diameter)));
    }
    if row.cuts() {
        for point in row.extremes() {
            raise(&mut peaks.speed_m_min, row.speed(&regime, point.at).map(|speed| speed.0));
            if motions[side].kind == MoveKind::Feed {
                raise(&mut peaks.chip_mm, row.chip_thickness(&regime, point));
                raise(&mut peaks.power_kw, row.load(&regime, point).filter(|_| point.at.is_some()).map(|load| load.kw));
            }
        }
    }
    peaks
}
