//! Guesses that are offered to the user. Only `init` and the review page make them.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::{Job, Machine, profile};
use crate::control::mixed_system_settings;
use crate::diagnostic::{Error, Fault};
use crate::load::Disk;
use crate::model::Catalogue;
use crate::study::Shop;
use crate::syntax::{Document, Word};

/// Likeliest first.
const LATHES: [&str; 4] = ["fanuc-lathe-a", "fanuc-lathe-b", "haas-lathe", "fanuc-lathe-c"];
const MILLS: [&str; 2] = ["fanuc-mill", "haas-mill"];
/// Beside one of these, a bare number such as 304 may be a material.
const METAL_WORDS: [&str; 10] =
    ["MATERIAL", "MAT", "MATL", "STEEL", "STAINLESS", "SS", "ALUMINUM", "ALUMINIUM", "ALU", "AISI"];
const BYTES_SEARCHED: usize = 4 << 20;
/// For one turn of the spindle.
const FINEST_MM_FEED: f64 = 0.025;
const LONGEST_NAME: usize = 3;
const COMMENTS_SEARCHED: usize = 200;

/// Of a very long program, which shows what it is early on.
fn first_lines(program: &[u8]) -> &[u8] {
    let Some(start) = program.get(..BYTES_SEARCHED).filter(|start| !start.contains(&0)) else { return program };
    &program[..memchr::memrchr(b'\n', start).unwrap_or(program.len())]
}

/// A profile, and the keys to set over it as `KEY=VALUE`.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MachineGuess {
    /// `None` if a shop file names it.
    pub profile: Option<String>,
    pub settings: Vec<String>,
    /// Those of the settings that nobody has given.
    pub guessed: Vec<String>,
    pub is_profile_guessed: bool,
}

impl MachineGuess {
    /// `None` for the profile's own.
    pub fn dialect(&self) -> Option<&str> {
        self.settings.iter().find_map(|setting| setting.strip_prefix("dialect="))
    }
}

/// The start of a program, and what its numbers suggest.
struct Sample {
    document: Document,
    faults: Vec<Fault>,
    words: Vec<Word>,
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

impl Sample {
    fn of(name: &str, program: &[u8]) -> Result<Self, Error> {
        let (document, faults) = Document::parse_past_faults(name, first_lines(program))?;
        let words = document.blocks().flat_map(|block| document.content(block).words).collect();
        Ok(Self { document, faults, words })
    }

    fn with_letters(&self, letters: &'static [u8]) -> impl Iterator<Item = &Word> {
        self.words.iter().filter(move |word| letters.contains(&word.letter) && word.number() != Some(0.0))
    }

    fn sizes(&self, has_point: bool) -> impl Iterator<Item = f64> {
        self.with_letters(b"XYZ")
            .filter(move |word| word.has_point() == has_point)
            .filter_map(Word::number)
            .map(f64::abs)
    }

    fn is_of_a_mill(&self) -> bool {
        let has = |letter: u8, number: f64| {
            self.words.iter().any(|word| word.letter == letter && word.number() == Some(number))
        };
        let has_length_offset = has(b'G', 43.0) && !has(b'G', 96.0);
        has_length_offset || 5 * self.with_letters(b"Y").count() > self.with_letters(b"X").count()
    }

    /// A Haas writes its program numbers with five digits.
    fn is_numbered_as_on_a_haas(&self) -> bool {
        self.words.iter().find(|word| word.letter == b'O').is_some_and(|word| word.digits.range().len() == 5)
    }

    fn no_point(&self) -> &'static str {
        // Someone who leaves the point off whole millimetres does so often.
        let is_often = 5 * self.sizes(false).count() > self.sizes(true).count();
        if !is_often || self.sizes(false).any(|size| size >= 1000.0) { "no_point=increment" } else { "no_point=whole" }
    }

    /// Each feed for one turn of the spindle. An F under 2 is taken to be that already.
    fn feeds_per_rev(&self) -> impl Iterator<Item = f64> {
        let (mut speed, is_of_a_lathe) = (None, !self.is_of_a_mill());
        self.with_letters(b"FS").filter_map(move |word| match (word.letter, word.number()?) {
            (b'S', rpm) => speed.replace(rpm).and(None),
            (_, feed) if feed < 2.0 && is_of_a_lathe => Some(feed),
            (_, feed) => Some(feed / speed?),
        })
    }

    /// Inches make small feeds, small places and small clearances. Two of the three decide.
    fn units(&self) -> &'static str {
        let feed = median(self.feeds_per_rev());
        let is_fine = feed.is_some_and(|feed| feed < FINEST_MM_FEED);
        let is_small = median(self.sizes(true).chain(self.sizes(false))).is_some_and(|size| size < 5.0);
        let clearances = self.with_letters(b"ZR").filter_map(Word::number).filter(|height| *height > 0.0);
        let is_low = clearances.reduce(f64::min).is_some_and(|least| least <= 0.25)
            && self.with_letters(b"Z").filter_map(Word::number).all(|z| z.abs() <= 30.0);
        // A tiny turned part in mm is small and low too, but its feed would be wild in inches.
        let has_mm_feed = !self.is_of_a_mill() && feed.is_some() && !is_fine;
        let votes = usize::from(is_fine) + usize::from(is_small) + usize::from(is_low);
        if votes >= 2 && !has_mm_feed { "units=inch" } else { "units=mm" }
    }

    /// How many of its codes speak against the machine's dialect.
    fn read(&self, machine: &Machine, settings: &[String]) -> Result<usize, Error> {
        let shop = Shop::new(machine.clone().with_settings(settings)?, Job::default());
        shop.run(self.document.clone(), self.faults.clone(), None).map(|reading| reading.foreign_codes())
    }

    /// The guesses for `units` and `no_point` that the machine lacks and the program needs.
    fn missing(&self, machine: &Machine) -> Result<(usize, Vec<String>), Error> {
        let guesses = [(machine.units.is_none(), self.units()), (machine.no_point.is_none(), self.no_point())];
        let mut settings: Vec<String> =
            guesses.iter().filter(|(is_lacking, _)| *is_lacking).map(|(_, guess)| (*guess).to_owned()).collect();
        let foreign_codes = self.read(machine, &settings)?;
        for spare in settings.clone() {
            let fewer: Vec<String> = settings.iter().filter(|setting| **setting != spare).cloned().collect();
            if self.read(machine, &fewer).is_ok() {
                settings = fewer;
            }
        }
        Ok((foreign_codes, settings))
    }
}

pub(crate) fn missing_settings(name: &str, program: &[u8], machine: &Machine) -> Result<Vec<String>, Error> {
    Ok(Sample::of(name, program)?.missing(machine)?.1)
}

/// The generic profile and the fewest settings under which the program reads best. The error is the likeliest dialect's.
pub(crate) fn machine(name: &str, program: &[u8]) -> Result<MachineGuess, Error> {
    let sample = Sample::of(name, program)?;
    let (mut lathes, mut mills) =
        (LATHES.map(|dialect| ("generic-lathe", dialect)), MILLS.map(|dialect| ("generic-mill", dialect)));
    if sample.is_numbered_as_on_a_haas() {
        lathes.sort_by_key(|(_, dialect)| !dialect.starts_with("haas"));
        mills.sort_by_key(|(_, dialect)| !dialect.starts_with("haas"));
    }
    let order = if sample.is_of_a_mill() { [&mills[..], &lathes[..]] } else { [&lathes[..], &mills[..]] };
    let attempt = |&(profile, dialect): &(&str, &str)| {
        let is_usual = [LATHES[0], MILLS[0]].contains(&dialect);
        let mut settings: Vec<String> = (!is_usual).then(|| format!("dialect={dialect}")).into_iter().collect();
        if dialect == LATHES[0] {
            settings.extend(mixed_system_settings(&sample.document));
        }
        let (foreign_codes, missing) = sample.missing(&profile::read(&Disk, profile, &settings)?)?;
        settings.extend(missing);
        Ok((
            foreign_codes,
            MachineGuess {
                profile: Some(profile.to_owned()),
                guessed: settings.clone(),
                settings,
                is_profile_guessed: true,
            },
        ))
    };
    let best = order.iter().find_map(|dialects| {
        dialects.iter().filter_map(|choice| attempt(choice).ok()).min_by_key(|(foreign_codes, _)| *foreign_codes)
    });
    best.map_or_else(|| attempt(&order[0][0]), Ok).map(|(_, guess)| guess)
}

/// The first material that a comment names, and the comment.
pub(crate) fn material(document: &Document, catalogue: &Catalogue) -> Option<(String, String)> {
    document.comments().iter().take(COMMENTS_SEARCHED).find_map(|span| {
        let comment: String = document.show(*span).chars().take(80).collect();
        let words: Vec<&str> = comment.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let speaks_of_metal = words.iter().any(|word| METAL_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word)));
        // C45 and D16 are more often a chamfer and a diameter.
        let is_telling = |name: &String| {
            speaks_of_metal
                || name.chars().filter(|c| c.is_alphabetic()).count() > 2
                || name.starts_with("C45") && words.contains(&"BAR")
        };
        let names = (1..=LONGEST_NAME).rev().flat_map(|length| words.windows(length)).map(<[&str]>::concat);
        let found = names.filter(is_telling).find_map(|name| catalogue.find_material(&name))?;
        Some((found.names.id.clone(), comment.clone()))
    })
}

/// A block of the size that a comment gives, centred on the block that the cuts suggest, and with the same top.
pub(crate) fn block_around([x, y, [_, top]]: [[f64; 2]; 3], [length, width, height]: [f64; 3]) -> [[f64; 2]; 3] {
    let around = |[low, high]: [f64; 2], size: f64| [(low + high - size) / 2.0, (low + high + size) / 2.0];
    [around(x, length), around(y, width), [top - height, top]]
}

/// The profile that most programs have, and for each key the value that most of those need.
pub(crate) fn most_common<'a>(guesses: impl Iterator<Item = &'a MachineGuess> + Clone) -> Option<MachineGuess> {
    fn winner<T: Ord>(votes: impl Iterator<Item = T>) -> Option<T> {
        let mut counts: BTreeMap<T, usize> = BTreeMap::new();
        votes.for_each(|vote| *counts.entry(vote).or_default() += 1);
        counts.into_iter().rev().max_by_key(|(_, count)| *count).map(|(vote, _)| vote)
    }
    let profile = winner(guesses.clone().map(|guess| &guess.profile))?;
    let alike = guesses.filter(|guess| guess.profile == *profile);
    let of_key = |guess: &'a MachineGuess, key: &str| {
        guess.settings.iter().find(|setting| setting.split('=').next() == Some(key))
    };
    let keys: BTreeSet<&str> =
        alike.clone().flat_map(|guess| &guess.settings).filter_map(|setting| setting.split('=').next()).collect();
    let value_of = |key: &str| match key {
        // A program that needs neither has no vote on them.
        "units" | "no_point" => winner(alike.clone().filter_map(|guess| of_key(guess, key))),
        _ => winner(alike.clone().map(|guess| of_key(guess, key))).flatten(),
    };
    let settings: Vec<String> = keys.into_iter().filter_map(value_of).cloned().collect();
    let guessed =
        settings.iter().filter(|setting| alike.clone().any(|guess| guess.guessed.contains(setting))).cloned().collect();
    let is_profile_guessed = alike.clone().any(|guess| guess.is_profile_guessed);
    Some(MachineGuess { profile: profile.clone(), settings, guessed, is_profile_guessed })
}
