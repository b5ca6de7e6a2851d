//! The plan's verdicts, each with its line and tool. A program may have a million, so they are worded only when shown.

use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::config::{FeedMode, ToolKey};
use crate::diagnostic::printable;
use crate::memory;
use crate::reason::Reason;
use crate::rewrite::{Digits, DigitsId, spell};
use crate::solve::{HeldBack, Plan, Verdict};
use crate::study::Study;
use crate::syntax::{WordId, WordMap};

/// What many words have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Kind {
    pub letter: char,
    pub tool: Option<ToolKey>,
    /// Why it is kept, or the limit that bounds its change.
    pub reason: Option<Reason>,
    /// The block had no F, and the old one is that which was in force.
    pub added: bool,
    /// A feed per minute that has reached no limit, and whose S changes too.
    pub follows_speed: bool,
    /// Of the old number. An expression has none.
    sign: Option<i8>,
    decimals: u8,
}

#[derive(Debug, Clone, Copy)]
struct Stored {
    line: u32,
    kind: u32,
    digits: DigitsId,
    cause_line: Option<NonZeroU32>,
    to: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Words {
    changes: Vec<Stored>,
    kept: Vec<Stored>,
    kinds: IndexSet<Kind, RandomState>,
    digits: Digits,
    pub(super) held_back: Vec<HeldBack>,
}

/// A word that is changed, added or kept.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub line: u32,
    pub kind: &'a Kind,
    /// Where the reason to keep it arises, if that is another line.
    pub cause_line: Option<NonZeroU32>,
    /// The new number of a change.
    pub to: f64,
    digits: (&'a Digits, DigitsId),
}

impl Words {
    pub fn new(study: &Study<'_>, plan: &Plan) -> Self {
        let (tools, followers) = (study.tools_of_words(), followers(study, plan));
        let (document, count) = (&study.reading.document, study.reading.document.word_count());
        let [changes, kept] = [(); 2].map(|()| memory::list(count));
        let mut words = Self {
            changes,
            kept,
            kinds: IndexSet::default(),
            digits: Digits::with_room(count),
            held_back: plan.held_back.clone(),
        };
        // The first piece of a split move repeats the F of its block, which counts as added if it changes.
        let own = plan.verdicts().map(|(id, verdict)| (id, document.line_of(id), verdict, study.is_in_piece(id)));
        let own = own.filter(|(_, _, verdict, is_in_piece)| !is_in_piece || matches!(verdict, Verdict::Change { .. }));
        let added = plan.additions.iter().map(|added| {
            let verdict = Verdict::Change { value: added.value, decimals: added.decimals, limit: added.limit };
            (added.like, document.line(added.block), verdict, true)
        });
        let cause =
            |id: WordId, reason, line| study.reading.holds.get(id).filter(|held| held.0 == reason && held.1 != line);
        for (id, line, verdict, added) in own.chain(added) {
            let (list, to, decimals, reason, held) = match verdict {
                Verdict::Change { value, decimals, limit } => (&mut words.changes, value, decimals as u8, limit, None),
                Verdict::Keep(reason) => (&mut words.kept, 0.0, 0, Some(reason), cause(id, reason, line)),
            };
            let (word, tool) = (document.word(id), tools.get(study.groups.leader(id)).copied());
            let sign = word.number().map(|number| number.signum() as i8);
            let follows_speed = reason.is_none() && followers.get(study.groups.leader(id)).is_some();
            let kind = Kind { letter: word.letter.into(), tool, reason, added, follows_speed, sign, decimals };
            let kind = match list.last() {
                Some(last) if words.kinds[last.kind as usize] == kind => last.kind,
                _ => words.kinds.insert_full(kind).0 as u32,
            };
            let digits = words.digits.add(&String::from_utf8_lossy(document.slice(word.digits)));
            list.push(Stored { line, kind, digits, cause_line: held.and_then(|(_, at)| NonZeroU32::new(at)), to });
        }
        if !plan.additions.is_empty() {
            words.changes.sort_by_key(|change| change.line);
        }
        words
    }

    pub(super) fn changes(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        self.changes.iter().map(|stored| self.entry(stored))
    }

    pub(super) fn kept(&self) -> impl Iterator<Item = (Entry<'_>, Reason)> {
        self.kept.iter().map(|stored| self.entry(stored)).filter_map(|entry| Some((entry, entry.kind.reason?)))
    }

    fn entry(&self, &Stored { line, kind, digits, cause_line, to }: &Stored) -> Entry<'_> {
        Entry { line, kind: &self.kinds[kind as usize], cause_line, to, digits: (&self.digits, digits) }
    }

    /// What bounds or keeps the S words of each tool.
    pub fn speed_reasons(&self) -> impl Iterator<Item = (ToolKey, Reason)> {
        let speeds = self.kinds.iter().filter(|kind| kind.letter == 'S' && kind.reason != Some(Reason::Best));
        speeds.filter_map(|kind| kind.tool.zip(kind.reason))
    }
}

/// The feeds per minute that are used under a changed S.
fn followers(study: &Study<'_>, plan: &Plan) -> WordMap<()> {
    let (mut changed, mut followers) = (WordMap::default(), WordMap::default());
    for (word, _) in plan.verdicts().filter(|(_, verdict)| matches!(verdict, Verdict::Change { .. })) {
        changed.or_insert(word, ());
    }
    for row in study.rows().filter(|row| row.motion.feed.mode != FeedMode::PerRev) {
        if let (Some(feed), Some(speed)) = (row.motion.feed.word, row.motion.modal.speed.word)
            && changed.get(speed).is_some()
        {
            followers.or_insert(feed, ());
        }
    }
    followers
}

impl<'a> Entry<'a> {
    pub fn digits(&self) -> &'a str {
        self.digits.0.get(self.digits.1)
    }

    /// The old number.
    pub fn value(&self) -> Option<f64> {
        let size: f64 = self.digits().parse().or_else(|_| self.digits().replace(' ', "").parse()).ok()?;
        Some(size * f64::from(self.kind.sign?))
    }

    pub fn old_text(&self) -> String {
        printable(&format!("{}{}", self.kind.letter, self.digits()))
    }

    pub fn new_text(&self) -> String {
        let mut digits = Vec::new();
        spell(self.digits().as_bytes(), self.to, self.kind.decimals.into(), &mut digits);
        format!("{}{}", self.kind.letter, String::from_utf8_lossy(&digits))
    }

    /// Equal for changes that read alike but for their lines.
    pub fn likeness(&self) -> Likeness<'a> {
        Likeness(*self)
    }
}

pub(super) struct Likeness<'a>(Entry<'a>);

impl PartialEq for Likeness<'_> {
    fn eq(&self, Self(other): &Self) -> bool {
        let kind = |entry: &Entry<'_>| Kind { decimals: 0, ..*entry.kind };
        self.0.to == other.to && kind(&self.0) == kind(other) && self.0.digits() == other.digits()
    }
}

impl Eq for Likeness<'_> {}

impl Hash for Likeness<'_> {
    /// The new number tells most changes apart, and is quick to reach.
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.to.to_bits());
    }
}
