//! What a column of a log holds, and in which unit, going by its heading.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::model::MM_PER_INCH;

const METRES_PER_FOOT: f64 = 12.0 * MM_PER_INCH / 1000.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Quantity {
    Speed,
    Feed,
    Depth,
    Life,
    /// Yes for an edge that wore out.
    Worn,
    /// Yes for one that did not.
    Pulled,
}

#[derive(Debug, PartialEq)]
pub(super) struct Unit {
    pub name: &'static str,
    spellings: &'static str,
    /// In the metric one.
    pub size: f64,
    pub is_inch: bool,
}

const fn metric(name: &'static str, spellings: &'static str, size: f64) -> Unit {
    Unit { name, spellings, size, is_inch: false }
}

const fn inch(name: &'static str, spellings: &'static str, size: f64) -> Unit {
    Unit { name, spellings, size, is_inch: true }
}

/// Names and spellings are letters and digits only, in lower case.
struct Vocabulary {
    quantity: Quantity,
    label: &'static str,
    clear_names: &'static str,
    /// Shops use these for other things too: T is also a tool number, and a speed may be in rpm.
    loose_names: &'static str,
    /// The usual one first.
    units: &'static [Unit],
}

const VOCABULARIES: [Vocabulary; 6] = [
    Vocabulary {
        quantity: Quantity::Speed,
        label: "speed",
        clear_names: "vc cuttingspeed surfacespeed schnittgeschwindigkeit",
        loose_names: "v speed velocity",
        units: &[
            metric("m/min", "mmin mpermin mpm smm", 1.0),
            metric("m/s", "ms msec", 60.0),
            inch("ft/min", "sfm sfpm fpm ftmin", METRES_PER_FOOT),
        ],
    },
    Vocabulary {
        quantity: Quantity::Feed,
        label: "feed",
        clear_names: "fn feedperrev",
        loose_names: "f s feed feedrate vorschub",
        units: &[
            metric("mm/rev", "mmrev mmr mmperrev mmpr mmu mm", 1.0),
            inch("in/rev", "ipr inrev inchrev in", MM_PER_INCH),
        ],
    },
    Vocabulary {
        quantity: Quantity::Depth,
        label: "depth",
        clear_names: "ap doc depthofcut schnitttiefe",
        loose_names: "t depth",
        units: &[metric("mm", "mm", 1.0), inch("in", "in inch inches", MM_PER_INCH)],
    },
    Vocabulary {
        quantity: Quantity::Life,
        label: "life",
        clear_names: "life toollife edgelife insertlife actuallife measuredlife standzeit",
        loose_names: "t time cuttingtime cuttime",
        units: &[
            metric("min", "min mins minute minutes", 1.0),
            metric("s", "s sec secs second seconds", 1.0 / 60.0),
            metric("h", "h hr hrs hour hours", 60.0),
        ],
    },
    Vocabulary {
        quantity: Quantity::Worn,
        label: "worn",
        clear_names: "worn wornout",
        loose_names: "failed",
        units: &[],
    },
    Vocabulary {
        quantity: Quantity::Pulled,
        label: "pulled",
        clear_names: "censored pulled pulledearly",
        loose_names: "early",
        units: &[],
    },
];

/// Units that say what they measure without a name.
const ALONE: [&str; 7] = ["sfm", "sfpm", "smm", "mmin", "ipr", "mmrev", "minutes"];

/// The wear at which an edge counts as worn out, as in `Tool life VB0.3 mm (s)`.
static CRITERION: LazyLock<Regex> =
    LazyLock::new(|| Regex::new("(at|to)?vb(max|b|c)?[0-9]*(mm|um|µm|μm)?").expect("it is a valid pattern"));

impl Quantity {
    fn vocabulary(self) -> &'static Vocabulary {
        &VOCABULARIES[self as usize]
    }

    pub fn label(self) -> &'static str {
        self.vocabulary().label
    }

    pub fn units(self) -> &'static [Unit] {
        self.vocabulary().units
    }

    /// `text` is as `plain` gives it.
    pub fn unit(self, text: &str) -> Option<&'static Unit> {
        let spelt = |text: &str| self.units().iter().find(|unit| unit.spellings.split(' ').any(|known| known == text));
        spelt(text).or_else(|| spelt(text.strip_prefix("in")?))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Stated {
    Nothing,
    Unit(&'static Unit),
    /// Such as parts or metres, which cannot be turned into minutes.
    Other,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Meaning {
    pub quantity: Quantity,
    pub stated: Stated,
    pub has_clear_name: bool,
}

impl Vocabulary {
    /// What follows each of its names that `text` starts with, and whether that name is a clear one.
    fn rests<'a>(&self, text: &'a str) -> impl Iterator<Item = (&'a str, bool)> {
        let after = move |names: &'static str, is_clear| {
            names.split(' ').filter_map(move |name| Some((text.strip_prefix(name)?, is_clear)))
        };
        after(self.clear_names, true).chain(after(self.loose_names, false))
    }

    fn meaning(&self, text: &str) -> Option<Meaning> {
        let (quantity, mut readings) = (self.quantity, Vec::new());
        for (rest, is_clear) in self.rests(text) {
            readings.push((rest, is_clear));
            // A name may be given in words and as its letter, as in "Cutting speed vc (m/min)".
            let twice = self.rests(rest).filter(|(after, _)| !after.is_empty() || is_clear || rest.len() > 1);
            readings.extend(twice.map(|(after, is_second_clear)| (after, is_clear || is_second_clear)));
        }
        if ALONE.contains(&text) {
            readings.push((text, false));
        }
        readings.into_iter().find_map(|(rest, has_clear_name)| {
            let is_yes_or_no = self.units.is_empty() && ["yn", "yesno", "10", "01"].contains(&rest);
            let stated =
                if rest.is_empty() || is_yes_or_no { Stated::Nothing } else { Stated::Unit(quantity.unit(rest)?) };
            Some(Meaning { quantity, stated, has_clear_name })
        })
    }
}

pub(super) fn plain(heading: &str) -> String {
    heading.replace('%', "percent").to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
}

pub(super) fn recognise(heading: &str) -> Option<Meaning> {
    // T is life and t is depth, as in the handbooks.
    if heading.trim() == "T" {
        return Some(Meaning { quantity: Quantity::Life, stated: Stated::Nothing, has_clear_name: false });
    }
    let (text, life) = (plain(heading), Quantity::Life.vocabulary());
    if let Some(meaning) = VOCABULARIES.iter().find_map(|known| known.meaning(&text)) {
        return Some(meaning);
    }
    life.meaning(&CRITERION.replace(&text, "")).or_else(|| {
        let is_a_life = life.rests(&text).any(|(_, is_clear)| is_clear);
        is_a_life.then_some(Meaning { quantity: Quantity::Life, stated: Stated::Other, has_clear_name: true })
    })
}

/// The unit of a heading that the user has named as the life's. It stands at its end, as in `Standzeit [s]`.
pub(super) fn of_named_life(heading: &str) -> Stated {
    if let Some(Meaning { quantity: Quantity::Life, stated, .. }) = recognise(heading)
        && stated != Stated::Other
    {
        return stated;
    }
    let text = heading.replace('%', " percent ").to_lowercase();
    let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut units = words.iter().filter_map(|word| Quantity::Life.unit(word));
    match (units.next(), units.next()) {
        _ if words.iter().any(|word| is_no_time(word)) => Stated::Other,
        (Some(unit), None) => Stated::Unit(unit),
        (None, _) if !heading.contains(['(', '[']) => Stated::Nothing,
        _ => Stated::Other,
    }
}

/// Whether a word in lower case is a measure of life that cannot be turned into minutes.
pub(super) fn is_no_time(word: &str) -> bool {
    let counts = "part parts pcs pieces components holes passes cycles";
    [counts, "m km metres meters ft feet percent shifts days"]
        .iter()
        .any(|list| list.split(' ').any(|known| known == word))
}
