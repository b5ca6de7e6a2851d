//! Why a word stays as it is, or goes no further: each reason with its code, message and remedy.

use std::fmt;

use crate::config::{Code, ToolKey, ToolKind};
use crate::model::Bits;

/// A row is `Name(fields): "code", "message"`, then `remedy "what would lift it"` if the user can do something, then
/// `hint` if a run that changes nothing should point to it. Text after `hint` is said only there.
///
/// A message must read as the end of "S280 stays, because ...". A remedy is an order that is clear without its message.
macro_rules! reasons {
    ($(
        $name:ident $(($($field:ident: $type:ty),+))?: $code:literal, $message:literal
        $(, remedy $remedy:literal)? $(, hint $($more:literal)?)?;
    )+) => {
        /// Of several reasons for one word, the first in this list is the one reported.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Reason {
            $($name $(($($type),+))?),+
        }

        impl Reason {
            /// A stable name for scripts: the key that sets the limit, where there is one.
            pub fn code(self) -> &'static str {
                match self { $(Self::$name { .. } => $code),+ }
            }

            /// Without the remedy.
            pub fn message(self) -> String {
                match self { $(Self::$name $(($($field),+))? => format!($message)),+ }
            }

            pub fn remedy(self) -> Option<&'static str> {
                match self { $(Self::$name { .. } => None$(.or(Some($remedy)))?),+ }
            }

            /// What a hint adds to the message, if the reason is worth a hint.
            pub fn hint(self) -> Option<&'static str> {
                match self { $(Self::$name { .. } => None$(.or(Some(concat!($("; ", $more)?))))?),+ }
            }
        }

        /// The message, and the remedy after it.
        impl fmt::Display for Reason {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self { $(Self::$name $(($($field),+))? => write!(f, $message)?),+ }
                self.remedy().map_or(Ok(()), |remedy| write!(f, "; {remedy}"))
            }
        }
    };
}

reasons! {
    // Found while reading: the word may never change.
    Clamp: "clamp", "it is an rpm clamp";
    Thread: "thread", "a thread uses it";
    Tap: "tap", "a tap uses it";
    Probe: "probe", "a probe or skip move uses it";
    Data: "data", "it is data or a macro argument, not a feed or a speed";
    Expression: "expression", "it is an expression or a variable";
    LiveTool: "live-tool", "edgelife does not simulate the live tool that uses it";
    SideAxis: "side-axis", "it feeds a sub-spindle or tailstock axis";
    SpindlesTogether: "transfer", "both spindles use it to transfer the part";
    BesideUnknownM(code: Code): "unknown-m-code", "it may be data for the unknown code {code}",
        remedy "declare the unknown code under `codes` in the profile", hint;
    UnknownG(code: Code): "unknown-g-code", "the unknown code {code} may use it",
        remedy "declare the unknown code under `codes` in the profile", hint;
    UnknownWord(letter: char): "unknown-word", "it is in force in a block with an unknown word {letter}";
    UnknownTool: "unknown-tool", "the tool that uses it is not known",
        remedy "if a machine builder's code changes tools, declare it as `tool-change` under `codes` in the profile",
        hint;
    Misread: "misread", "many impossible arcs show that edgelife is reading this program wrongly";
    HiddenPath: "hidden-path", "it is used by a cycle whose path and other feeds are not known";
    UnseenCall: "unseen-call", "a program that is not in this file may use it",
        remedy "put the called program in this file, or name its folder with --subprograms", hint;
    FaultyProgram: "faulty-program", "its program has a fault", remedy "correct the line that the warning names", hint;
    FaultyCall: "unseen-call", "a program with a fault may use it", remedy "correct the line that the warning names",
        hint;
    SharedNumber: "unseen-call", "one of two called programs with the same number may use it",
        remedy "put the programs of each folder in a separate file", hint;
    OtherFile: "other-file", "a subprogram in another file uses it";
    UnknownBranch: "unknown-branch", "it is in force at a branch on a value that only the control knows";
    Caller: "caller", "a calling program may use it after the closing M99",
        remedy "if nothing calls this program, put `main: true` in the job", hint;
    SpindleStopped: "spindle-stopped", "it is used while the spindle is stopped";
    SpindleUnknown: "spindle-unknown", "a feed move may use it where no known code has started the spindle",
        remedy "check that M3 or M4 follows each tool change, or declare the code that starts the spindle under `codes` in the profile",
        hint;
    Transform: "transform", "it is used on a path that edgelife cannot follow";
    ModeUnknown: "mode-unknown", "the modes that give it its meaning are not known there",
        remedy "program the feed mode, the speed mode and the units again before this line", hint;
    SpeedUnseen: "speed-unseen", "the S that is used with it is not known";
    FeedUnseen: "feed-unseen", "the feed per minute that must change with it is not known";
    FeedUnit: "feed-unit", "the unit of an F with no decimal point is not known",
        remedy "add the decimal point, or give `feed_no_point` in the profile", hint;
    StoredFeed: "stored-feed", "F1 to F9 with no decimal point may select a feed stored in the control";
    GearCode: "gear-code", "an S under 100 may be the code of a gear, not an rpm";
    Ambiguous: "ambiguous", "different controls would use a different F or S there",
        remedy "program F and S again at that place";
    Remark: "remark", "text after a semicolon may be a comment";
    Repeated: "repeated", "its block has the same letter twice";
    Spelling: "spelling", "it is written in a form that some controls do not accept";
    Zero: "zero", "it is zero";
    Kept: "keep", "you chose to keep it (`keep` in the job)";

    // Found from its tools and cuts: the word may never change.
    Locked(tool: ToolKey): "locked", "{tool} is locked in the job";
    KindOfTool(tool: ToolKey, kind: ToolKind): "tool-kind", "{tool} is a tool of kind `{kind}`";
    NoCutting: "no-cutting", "no cut uses it";

    // A limit or a rule bounds the new value.
    ChangeSpeed: "change.speed", "the limit on a change of speed (`change.speed`) allows no more";
    ChangeFeed: "change.feed", "the limit on a change of feed (`change.feed`) allows no more";
    SpindleMaxRpm: "spindle.max_rpm", "the machine's top speed (`spindle.max_rpm`) allows no more";
    AboveTopRpm: "spindle.max_rpm", "the S exceeds the machine's top speed, so the real chip is not the programmed one",
        remedy "lower the S and its feeds per minute in the original, or correct `spindle.max_rpm`", hint;
    SpindleMinRpm: "spindle.min_rpm", "the machine's lowest speed (`spindle.min_rpm`) allows no less";
    Workholding: "max_rpm", "the top speed of the workholding (`max_rpm`) allows no more", hint;
    AboveMaxRpm: "max_rpm", "the rpm exceeds the `max_rpm` of the workholding or the tool, and the other rules do not let the S fall far enough",
        remedy "lower the S, or the rpm clamp, in the original", hint;
    ProvenRpm: "max_rpm", "the rpm may not exceed the highest rpm of the original program",
        remedy "give the workholding's `max_rpm` in the job, or add --max-rpm", hint;
    ToolMaxRpm: "tool.max_rpm", "the tool's top speed (`max_rpm`) allows no more", hint;
    NoToolMaxRpm: "tool.max_rpm", "the highest safe rpm of this face mill, disc cutter or boring head is not known",
        remedy "give the tool's `max_rpm` in the job", hint;
    Separation: "part-off", "the rpm must not rise in a cut where the part may come off";
    IntoGearCode: "gear-code", "the control may read an S under 100 as the code of a gear";
    OneDigitFeed: "stored-feed", "F1 to F9 with no decimal point may select a feed stored in the control",
        remedy "write the F with a decimal point";
    PastClamp: "clamp", "the program's rpm clamp allows no more";
    NoClamp: "no-clamp", "a higher surface speed is not safe without an rpm clamp",
        remedy "program an rpm clamp before this S", hint;
    Gear: "spindle.gears", "the rpm must stay in the range of the gear in use", hint;
    UnknownGear: "spindle.gears", "the rpm range of the gear in use is not known",
        remedy "give `spindle.gears` in the profile", hint;
    MachineFeed: "feed.max_mm_min", "the machine's top feed (`feed.max_mm_min`) allows no more";
    InverseTime: "inverse-time", "an inverse-time F cannot exceed 9999.999";
    Power: "spindle.power_kw", "the machine's power (`spindle.power_kw`) allows no more";
    Torque: "spindle.torque_nm", "the machine's torque (`spindle.torque_nm`) allows no more";
    Force: "max_force", "the limit on force (`max_force`) allows no more";
    Temperature: "max_temperature", "the limit on heat (`max_temperature`) allows no more";
    Deflection: "max_deflection", "the limit on the tool's bending (`max_deflection`) allows no more";
    CycleTime: "cycle-time", "the limit on cycle time allows no further change";
    UnknownFeedEffect: "no-feed-law", "the tool's law does not say how feed affects life";
    UnknownDepth: "unknown-depth", "a rise is not safe at an unknown depth of cut",
        remedy "give `stock` in the job, or the tool's `depth`, `width` or `diameter`", hint;
    UnknownLoad: "unknown-load", "the load on the tool and the machine is not known",
        remedy "give `material`, `stock` and a drill's `diameter` in the job", hint;
    UnknownKind: "unknown-kind", "a rise is not safe while the kind of the tool is only a guess",
        remedy "give the tool's `kind` in the job", hint;
    MayBeHss: "may-be-hss", "a rise is not safe for a tool that may be HSS",
        remedy "give the tool its own `grade` in the job", hint;
    NoStock: "no-stock", "edgelife cannot find air and roughing cuts without the stock",
        remedy "give `stock` in the job, or the tool's `ra` or `roughing`", hint;
    Casting: "casting", "the shape of the casting is only a guess from the cuts",
        remedy "give the bar around the casting as `stock`", hint;
    SetupChange: "setups", "the part may have moved away from the stated stock",
        remedy "give the stock again under `setups`, or declare the code under `codes` in the profile if it does not move the part",
        hint;
    ToolInDoubt: "tool-in-doubt", "it is not certain which metal an earlier tool has removed",
        remedy "give each tool's `kind` and `diameter` to match its comments, and the `corner_radius` of a bull nose",
        hint;
    StockInDoubt: "stock-in-doubt", "the program does not fit the job's `stock` or tools",
        remedy "correct what the warnings name", hint;
    ChipLoad: "chip-load", "the feed per revolution must stay within 1% of the original";
    ChipThickness: "max_chip", "the tool's thickest chip (`max_chip`) allows no more";
    PostedChip: "posted-load", "the chip may not exceed this tool's thickest chip in the original",
        remedy "give the tool's `max_chip`, or add --feed-rise", hint;
    PostedForce: "posted-load", "the force and power may not exceed this tool's highest values in the original",
        remedy "add --feed-rise, or give the tool's `stick_out` and `max_deflection`", hint;
    PostedBending: "posted-load", "the tool may not bend more than in the original",
        remedy "add --feed-rise, or give the tool's `stick_out` and `max_deflection`", hint;
    FeedRise: "feed_rise", "your limit on the rise of feeds (`feed_rise`) allows no more";
    AirFeed: "feed.air_mm_min", "the limit for feeds in air allows no more",
        remedy "give `feed.air_mm_min` in the profile (without it, the limit is five times the original feed)";
    NoAirFeed: "feed.air_mm_min", "the feed in air may not exceed the highest F of the program",
        remedy "give `feed.air_mm_min` or `feed.max_mm_min` in the profile", hint;
    NearMetal: "near-metal", "the tool is in metal there, or too near it to slow down from a higher feed";
    Plunge: "plunge", "edgelife does not raise the feed of a move down into metal";
    Interrupted: "interrupted", "an interrupted cut is never treated as a light cut";
    FinishingCut: "finishing-cut", "a finishing cut must have one feed along its whole length",
        remedy "if the tool's surface finish does not matter, give the tool `roughing: true`", hint;
    Compensated: "finishing-cut", "a cut under cutter compensation must have one feed along its whole length";
    InCycle: "in-cycle", "a canned cycle has one feed for both air and metal";
    NotPlain: "not-plain", "a rotary move, an inverse-time move or a move of unknown length cannot get its own feed";
    CutUnseen: "cut-unseen", "the simulation does not show what this move cuts";
    UnknownShape: "unknown-shape", "the shape of the tool is not known",
        remedy "give the tool's `kind`, and its `diameter` or `width`", hint;
    MaxFeed: "max_feed", "the tool's top feed (`max_feed`) allows no more", hint;
    Roughness: "ra", "the tool's roughness limit (`ra`) allows no more", hint;
    NoMaxFeed: "max_feed", "a feed may rise only to a limit that you give",
        remedy "to let the feed rise, give the tool's `max_feed` in the job",
        hint "for roughing with turning tools and cutters, you can also add --feed-rise PERCENT";
    NoRoughness: "ra", "it makes a finished surface",
        remedy "to let the feed rise, give the tool's `ra` and `nose_radius`, or `roughing: true`", hint;
    BuiltUpEdge: "built-up-edge", "a lower speed would cause a built-up edge";
    MakersRange: "makers-range", "a lower speed would be below the range that tool makers recommend";
    MakersTop: "makers-range", "a higher speed would be above the range that tool makers recommend";
    Finish: "finish", "a speed more than 15% lower could spoil the finish with a built-up edge";
    Dwell: "dwell", "a dwell in metal must last at least 1.5 turns of the spindle";
    Knee: "knee", "the life estimate is too uncertain for a higher speed",
        remedy "add --trust-law if you want to try a higher speed", hint;
    NoSureGain: "no-sure-gain", "the gain in tool life from a lower speed is uncertain",
        remedy "add --trust-law if you want to try a lower speed";
    WearsSlowly: "wears-slowly", "this material wears an edge too slowly for another speed to help";
    LimitsInDoubt: "limits-in-doubt", "an unused entry in a tool list has a limit that may be for this tool",
        remedy "correct that entry, or give this tool its own `kind` and limits in the job", hint;
    MaterialInDoubt: "material-differs", "the program's header and the shop file may name different materials",
        remedy "add --material from-comments, or give `material` in the job", hint;
    HardnessInDoubt: "hardness_hb", "a rise is not safe while the hardness is uncertain",
        remedy "give `hardness_hb` in Brinell", hint;
    Unverified: "unverified", "a rise is not safe with cutting data that are not verified";

    // Its cut would allow a block another feed, but the text of the program does not.
    MayBeSkipped: "block-skip", "a block that the operator can skip cannot get its own feed";
    BusyBlock: "busy-block", "a block that does more than move cannot get its own feed";
    BorrowedBlock: "borrowed-block", "its block is part of a cycle's profile or of a modal macro call";
    SharedBlock: "shared-block", "its block runs with several different F words",
        remedy "give that block, or its subprogram, its own F", hint;
    LongLine: "max_line_length", "its line has no room for an F", remedy "raise `max_line_length` in the profile", hint;
    NoWayBack: "no-way-back", "no later block can take an F word to set the original feed again";
    ShortRun: "short-run", "the move is too short for the axes to reach a higher feed";

    // Rule 8: material and grade are never guessed.
    MaterialNotNamed: "material-not-named", "the program's header does not name exactly one known material",
        remedy "name one in the header, or give the material in place of `from-comments`", hint;
    NoMaterial: "no-law", "no material is given", remedy "give `material` in the job, or add --material", hint;
    NoGrade: "no-law", "no grade is given", remedy "give `grade` in the job, or add --grade", hint;
    NoOwnGrade(tool: Subject): "no-law", "{tool} makes holes and may be HSS",
        remedy "give `drill_grade` in the job, or give the tool its own `grade`", hint;
    CalledHss(tool: Subject): "no-law", "a comment may mean that {tool} is HSS",
        remedy "give the tool its own `grade` in the job", hint;
    CalledCarbide(tool: Subject): "no-law", "{tool} is called carbide, but the grade is HSS",
        remedy "give the tool its own `grade` in the job", hint;
    CalledSuperhard(tool: Subject): "no-law", "a comment may mean that {tool} is ceramic, cermet, CBN or diamond",
        remedy "give the tool its own `grade` in the job", hint;
    NoLawForGrade(tool: Subject): "no-law", "{tool} has a grade with no life law for this work in this material",
        remedy "give the tool's `parts_per_edge`", hint;
    NoLawForKind(kind: ToolKind): "no-law", "there is no life law for a tool of kind `{kind}`", hint;

    // A tool has a law, but no wear figure.
    NoToolSize: "no-figure", "the size of the tool is not known", remedy "give the tool's `diameter`";
    NoMillingFigure: "no-figure", "the depth, the feed or the speed of the cut is not known",
        remedy "give the tool's `depth` and `width`";
    NoTurningFigure: "no-figure", "the depth, the diameter, the feed or the speed of the cut is not known",
        remedy "give `stock`, or the tool's `depth` or `width`";

    // The solver's own.
    Rewritten: "already-rewritten", "the program has been rewritten already";
    HandEdited: "hand-edited", "it, or a word that must change with it, was edited by hand after the last rewrite";
    TiedTo(line: u32): "tied", "a feed per minute links it to a word on line {line} that cannot change";
    NoFigure: "no-figure", "the depth or the diameter of its cuts is not known",
        remedy "give `stock` in the job, or the tool's `depth` or `width`", hint;
    NoRatio(tool: ToolKey): "no-ratio", "{tool} has no `life_ratio`",
        remedy "add --life-ratio, or give the tool's `life_ratio` in the job", hint;
    NoPrice(tool: ToolKey): "no-cost", "the job's `costs` do not say what an edge of {tool} costs",
        remedy "give `edge` and `change_min` under `costs`", hint;
    BelowRange: "below-range", "the speed is below the range that the life law covers",
        remedy "check the material and the grade, or choose another objective to get a higher speed", hint;
    Advice(speed: Bits): "advice", "a lower speed gains nothing, and the gain from a higher one (S{speed}) is uncertain",
        remedy "add --trust-law if you want to try the higher speed", hint;
    WearAsPosted: "wear", "a faster cut would wear the tool more than the original does";
    NoFeedRise: "feed_rise", "no rise of roughing feeds was asked for",
        remedy "add --feed-rise 20 to let them rise by 20%", hint;
    NotSplit: "split-moves", "a long move has one feed for its parts in air and in metal",
        remedy "add --split-moves to give the part in air a higher feed", hint;
    Best: "best", "no other value within the limits gives a better result for this objective";
    NotSpent: "not-spent", "the longer life of the new tool is used for speed or for feed, and not for both",
        remedy "to change both speed and feed, add --spend split";
    TooSmall: "too-small", "the change would be under 1%, or smaller than its last digit";
}

impl Reason {
    /// The message for a word that has changed, and could go no further.
    pub fn as_limit(self) -> String {
        match self {
            Self::NearMetal => "the metal is too near to slow down from a higher feed".to_owned(),
            _ => self.message(),
        }
    }

    /// It is about an S, so an F that has it stays only because it is per minute.
    pub fn is_of_speed(self) -> bool {
        matches!(self, Self::Advice(_) | Self::Knee | Self::NoSureGain | Self::ProvenRpm | Self::WearsSlowly)
    }

    /// It forbids a higher speed, and says nothing of a lower one.
    pub fn stops_only_a_rise(self) -> bool {
        let of_rpm = [
            Self::NoClamp,
            Self::NoToolMaxRpm,
            Self::PastClamp,
            Self::ProvenRpm,
            Self::Separation,
            Self::SpindleMaxRpm,
            Self::ToolMaxRpm,
            Self::Workholding,
        ];
        let of_doubt = [Self::Knee, Self::MayBeHss, Self::UnknownDepth, Self::UnknownKind, Self::Unverified];
        of_rpm.contains(&self) || of_doubt.contains(&self)
    }

    /// Names the tool, for a place where "it" would be the word.
    pub fn naming(mut self, tool: ToolKey) -> Self {
        if let Self::NoOwnGrade(subject)
        | Self::CalledHss(subject)
        | Self::CalledCarbide(subject)
        | Self::CalledSuperhard(subject)
        | Self::NoLawForGrade(subject) = &mut self
        {
            *subject = Subject::Tool(tool);
        }
        self
    }
}

/// What a message calls a tool.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Subject {
    It,
    Tool(ToolKey),
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::It => f.write_str("the tool"),
            Self::Tool(tool) => tool.fmt(f),
        }
    }
}

/// Reports give a reason as its words.
impl serde::Serialize for Reason {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
