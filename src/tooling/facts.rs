//! What one comment says of a tool, in the forms of CAM posts and of people.

use regex_lite::Regex;

use super::pattern::{number, pattern};
use super::sizes;
use crate::config::{ToolKind, Units};

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Facts {
    pub kind: Option<ToolKind>,
    /// It names a kind of tool, or only says "cutter".
    pub is_a_tool: bool,
    pub is_formed: bool,
    /// It presses the metal or pulls the bar, and cuts nothing.
    pub cuts_nothing: bool,
    /// With its unit, where the comment gives one.
    pub diameter: Option<(f64, Option<Units>)>,
    /// The size of a metric thread that it names, which is the diameter only of a tool that taps.
    pub thread: Option<(f64, Option<Units>)>,
    pub names_a_thread: bool,
    /// As a post labels it.
    pub corner_radius: Option<f64>,
    /// Any radius, in the looser forms of people.
    pub radius: Option<(f64, Option<Units>)>,
    pub is_bull_nose: bool,
    pub nose_radius: Option<f64>,
    pub point_angle: Option<f64>,
    pub flutes: Option<u32>,
}

/// The first that a comment holds counts, so that `DRILL FOR M8 TAP` is a drill. True marks a formed cutter.
const KINDS: &[(&[&str], ToolKind, bool)] = &[
    (&["FAN", "BRUSH", "STOP", "PULLER"], ToolKind::Other, false),
    (&["PROBE", "RENISHAW"], ToolKind::Probe, false),
    (&["THREADMILL", "THREAD MILL"], ToolKind::Thread, true),
    (UNDERCUTTERS, ToolKind::SlotMill, true),
    (&["DRILL", "SVERLO", "BROCA", "BOHRER", "COUNTERSINK", "COUNTER SINK", "ZENKER"], ToolKind::Drill, false),
    (&["TAP", "METCHIK", "MACHO"], ToolKind::Tap, false),
    (&["REAMER", "RAZVERTKA"], ToolKind::Ream, false),
    (&["BORING", "RASTOCHKA"], ToolKind::Bore, false),
    (FACE_MILLS, ToolKind::FaceMill, false),
    (FORMED_CUTTERS, ToolKind::EndMill, true),
    (&["BALL", "BALLNOSE", "BALLNOSED", "BALLMILL", "SPHERICAL"], ToolKind::BallMill, false),
    (END_MILLS, ToolKind::EndMill, false),
];

#[rustfmt::skip]
pub(super) const UNDERCUTTERS: &[&str] = &[
    "SLOT MILL", "T SLOT", "TSLOT", "TEE SLOT", "T CUTTER", "SAW", "SLITTER", "SLITTING", "KEYSEAT", "KEY SEAT",
    "KEYSEATER", "KEY CUTTER", "KEYWAY CUTTER", "WOODRUFF", "DOVETAIL", "DOVE TAIL", "LOLLIPOP", "LOLLYPOP", "UNDERCUT",
    "UNDERCUTTING", "UNDER CUT", "SIDE AND FACE", "SIDE FACE", "SIDE CUTTER", "SIDE MILLING CUTTER", "SLOTTING CUTTER",
    "SLOT CUTTER", "DISC CUTTER", "DISC MILL", "GROOVE MILL", "GROOVE CUTTER", "GROOVING", "BACK CHAMFER", "DOUBLE ANGLE",
    "T NUT", "T NUTEN", "T NUTENFRAESER", "SCHEIBENFRAESER", "SCHWALBENSCHWANZ", "EN T", "COLA DE MILANO", "DISCO",
    "DISKOVAYA", "GRIBKOVAYA", "CIRCLIP", "SNAP RING", "O RING CUTTER", "FRAISE A T", "FRESA A T", "STAGGER TOOTH",
    "STAGGERED TOOTH", "WINKELFRAESER", "SINGLE POINT THREAD",
];
/// Their corners are round, so they leave metal that a square cutter takes.
#[rustfmt::skip]
pub(super) const BULL_NOSES: &[&str] = &[
    "BULL", "BULLNOSE", "BULLNOSED", "TIPRADIUSED", "TORUS", "TORUSFRAESER", "TORIC", "TORICA", "TORIQUE", "TOROID",
    "TOROIDAL", "BUTTON CUTTER", "BUTTON MILL", "ROUND INSERT", "COPY MILL", "HIGH FEED", "HIGHFEED", "HI FEED",
    "FEED MILL", "FEEDMILL", "HOCHVORSCHUBFRAESER",
];
/// Drills that have more than one diameter.
#[rustfmt::skip]
pub(super) const STEPPED_DRILLS: &[&str] = &[
    "CENTER DRILL", "CENTRE DRILL", "CENTERDRILL", "CENTREDRILL", "CENTERING", "CENTRING", "CTR DRILL", "CNTR DRILL",
    "C DRILL", "CDRILL", "COMBINED DRILL", "STEP DRILL", "STEPPED DRILL", "SUBLAND", "PORT TOOL", "PORTING",
    "ZENTRIERBOHRER", "ZENTRIEREN", "STUFENBOHRER", "CENTROVKA", "CENTROVOCHNOE", "DE CENTRO", "DE CENTRAR", "A CENTRER",
    "NAWIERTAK", "ЦЕНТРОВКА", "ЦЕНТРОВОЧНОЕ",
];
#[rustfmt::skip]
const FACE_MILLS: &[&str] = &[
    "FLY CUTTER", "FLYCUTTER", "FACEMILL", "FACE MILL", "SHELL MILL", "SHELLMILL", "MESSERKOPF", "PLANFRAESER",
    "TORCEVAYA", "TORTSEVAYA", "SHELL END MILL", "SHELL ENDMILL",
];
#[rustfmt::skip]
const FORMED_CUTTERS: &[&str] = &[
    "CHAMFER MILL", "CHAMFER TOOL", "CHAMFER CUTTER", "FASKA", "FORM MILL", "TAPERED", "RADIUS MILL", "CORNER ROUNDING",
    "CONVEX", "ENGRAVER", "ENGRAVING", "TAPER END MILL", "TAPER ENDMILL", "V BIT", "VBIT",
    "FORM TOOL",
];
#[rustfmt::skip]
const END_MILLS: &[&str] = &[
    "ENDMILL", "END MILL", "EM", "BULL", "BULLNOSE", "TIPRADIUSED", "SCHAFTFRAESER", "DE TOPO", "KONCEVAYA", "KONTSEVAYA",
];
/// These say only that it is some cutter, so they name no kind. A size may stand beside them.
const CUTTERS: &[&str] = &["FREZA", "FRESA", "FRAESER", "FRASER", "FRAISE", "FREES", "FREZ", "CUTTER"];
#[rustfmt::skip]
const CUT_NOTHING: &[&str] = &[
    "KNURL", "KNURLS", "KNURLING", "BURNISH", "BURNISHING", "BURNISHER", "ROLLER", "NAKATKA", "PULLER", "BARPULLER",
    "BARPULER", "BAR PULL",
];

/// A comment's words of letters, to look for whole words and phrases in.
pub(super) struct Words(String);

impl Words {
    /// `text` is in upper case.
    pub fn of(text: &str) -> Self {
        let letters: String =
            text.replace('Ä', "AE").chars().map(|c| if c.is_alphabetic() { c } else { ' ' }).collect();
        Self(format!(" {} ", letters.split_whitespace().collect::<Vec<_>>().join(" ")))
    }

    pub fn has_any(&self, phrases: &[&str]) -> bool {
        let mut tails = self.0.match_indices(' ').map(|(at, _)| &self.0.as_bytes()[at + 1..]);
        let opens =
            |tail: &[u8], phrase: &str| tail.get(phrase.len()) == Some(&b' ') && tail.starts_with(phrase.as_bytes());
        tails.any(|tail| phrases.iter().any(|phrase| opens(tail, phrase)))
    }
}

/// Every tool that a comment names by its number, as digits.
pub(super) fn tool_numbers(text: &str) -> impl Iterator<Item = &str> {
    let found =
        pattern!(r"\b(?:TOOL\s*(?:NO|NUMBER)?[\s.#:=-]*T?|T)(\d{1,6})(?:$|[^\d./]|\.(?:$|\D))").captures_iter(text);
    found.filter_map(|found| Some(found.get(1)?.as_str()))
}

/// The tool that a comment opens with or names as `TOOL - 3`, as its digits, and the rest of the comment.
pub(super) fn numbered(text: &str) -> Option<(&str, String)> {
    if !text.contains('T') {
        return None;
    }
    let found = pattern!(r"^[\s*=-]*(?:TOOLS?\s*:?\s*T|TOOL\s*#?|T)(\d{1,6})(?:$|[\s|:=,*-])|\bTOOL - (\d{1,6})\b")
        .captures(text)?;
    let whole = found.get(0)?;
    Some((found.get(1).or(found.get(2))?.as_str(), format!("{} {}", &text[..whole.start()], &text[whole.end()..])))
}

/// A comment without its figures for the control, to call the tool by.
pub(super) fn name(text: &str) -> Option<String> {
    let text = pattern!(r"\b(ZMIN|CR|NR|TAPER)=\S*|\|\s*[HD]\d+|\bD=|\bOFFSET\b[\s\d-]*|[*|]").replace_all(text, " ");
    let words: Vec<&str> = text.split_whitespace().filter(|word| !matches!(*word, "-" | "=" | ":")).collect();
    words.iter().any(|word| word.chars().filter(char::is_ascii_alphabetic).count() > 1).then(|| words.join(" "))
}

impl Facts {
    /// Whether it is plainly about a tool, and not about an operation.
    pub fn describes_a_tool(&self) -> bool {
        self.is_a_tool && (self.diameter.is_some() || self.names_a_thread) || self.cuts_nothing
    }

    /// `text` is in upper case, and has no tool number.
    pub fn of(text: &str) -> Self {
        let words = Words::of(text);
        let kind = KINDS.iter().find(|(names, ..)| words.has_any(names));
        let is_formed = kind.is_some_and(|(.., is_formed)| *is_formed);
        let kind = kind.map(|(_, kind, _)| *kind);
        let is_a_tool = kind.is_some() || words.has_any(CUTTERS);
        let number = |pattern: &Regex| number(pattern.captures(text)?.iter().skip(1).flatten().next()?.as_str());
        let size = if kind == Some(ToolKind::Tap) { sizes::of_tap(text) } else { sizes::diameter(text, is_a_tool) };
        Self {
            kind,
            is_a_tool,
            is_formed: is_formed || pattern!(r"\b(?:60|82|90|120)\s*DEG\w*\s+END ?MILL").is_match(text),
            cuts_nothing: words.has_any(CUT_NOTHING),
            diameter: size.filter(|(size, _)| size.is_finite() && *size > 0.0),
            thread: sizes::metric_thread(text),
            names_a_thread: sizes::names_a_thread(text),
            corner_radius: number(pattern!(r"(?:\bCR=|TIP RAD\.?\s*:|CORNER RAD\.?\s*-)\s*NUM")),
            radius: sizes::radius(text),
            is_bull_nose: words.has_any(BULL_NOSES),
            nose_radius: number(pattern!(r"\bNR=NUM")).filter(|radius| *radius > 0.0),
            point_angle: number(pattern!(r"\bTAPER=NUM|NUM\s*DEG")).filter(|angle| (60.0..=180.0).contains(angle)),
            flutes: number(pattern!(r"(?:^|[^\d./])(\d{1,2})[\s-]*(?:FL|FLT|FLUTES?)\b(?:$|[^ ]| [^L])"))
                .map(|count| count as u32)
                .filter(|count| *count > 0),
        }
    }
}
