//! Why a word stays as it is, or goes no further: each reason with its code, message and remedy.

use std::fmt;

use crate::config::{Code, ToolKey, ToolKind};
use crate::model::Bits;

/// A row is `Name(fields): "code", "message"`, then `remedy "what would lift it"` if the user can do something, then
/// `hint` if a run that changes nothing should point to it. Text after `hint` is said only there.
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
    Data: "data", "it is an argument or data";
    Expression: "expression", "it is an expression or a variable";
    LiveTool: "live-tool", "a live tool uses it, and the cuts of live tools are not simulated";
    SideAxis: "side-axis", "it feeds a sub-spindle or tailstock axis";
    SpindlesTogether: "transfer", "both spindles turn together at it, as they do to hand the part over";
    BesideUnknownM(code: Code): "unknown-m-code", "it may be data for {code}, which is unknown",
        remedy "declare that under `codes` in the profile", hint;
    UnknownG(code: Code): "unknown-g-code", "{code} is unknown and may use it",
        remedy "declare that under `codes` in the profile", hint;
    UnknownWord(letter: char): "unknown-word", "it is in force at a word {letter} that has no known meaning there";
    UnknownTool: "unknown-tool", "the tool that uses it is not known",
        remedy "if a builder's code changes tools, declare it `tool-change` under `codes` in the profile", hint;
    Misread: "misread", "many arcs of this program are impossible, so it is being misread";
    HiddenPath: "hidden-path", "a cycle whose path and other feeds cannot be seen uses it";
    UnseenCall: "unseen-call", "a program that is not in this file may use it",
        hint "put the called program in this file, or name its folder with --subprograms";
    FaultyProgram: "faulty-program", "its program has a fault", remedy "mend the line that the warning names", hint;
    FaultyCall: "unseen-call", "a program with a fault may use it", remedy "mend the line that the warning names", hint;
    SharedNumber: "unseen-call", "two programs of this file have a number that is called, and either may use it",
        remedy "give each folder's programs a file of their own", hint;
    OtherFile: "other-file", "a subprogram in another file uses it, and that file is not rewritten";
    UnknownBranch: "unknown-branch", "it is in force at a branch on a value that only the control knows";
    Caller: "caller", "it is in force at the closing M99",
        remedy "if nothing calls this program, put `main: true` in the job", hint;
    SpindleStopped: "spindle-stopped", "it is used with the spindle stopped";
    SpindleUnknown: "spindle-unknown", "no known code has started the spindle",
        remedy "declare the builder's under `codes` in the profile", hint;
    Transform: "transform", "it is used on a path that cannot be followed";
    ModeUnknown: "mode-unknown", "the modes that give it its meaning are not known there",
        remedy "state them again in the program", hint;
    SpeedUnseen: "speed-unseen", "the S that goes with it was not seen";
    FeedUnseen: "feed-unseen", "the per-minute F that would have to follow it is not known";
    FeedUnit: "feed-unit", "an F with no decimal point has an unknown unit here",
        remedy "add the point, or give `feed_no_point` in the profile", hint;
    StoredFeed: "stored-feed", "F1 to F9 with no point may pick a feed stored in the control";
    GearCode: "gear-code", "an S under 100 may be the code of a gear, and not an rpm";
    Ambiguous: "ambiguous", "controls differ on which word is in force there",
        remedy "state F and S again in the program";
    Remark: "remark", "it stands after `;` and may be a remark";
    Repeated: "repeated", "its block has that letter twice";
    Spelling: "spelling", "it is written in a form that not every control takes";
    Zero: "zero", "it is zero";
    Kept: "keep", "the job lists it under `keep`";

    // Found from its tools and cuts: the word may never change.
    Locked(tool: ToolKey): "locked", "{tool} is locked in the job";
    KindOfTool(tool: ToolKey, kind: ToolKind): "tool-kind", "{tool} is a tool of kind `{kind}`";
    NoCutting: "no-cutting", "it governs no cutting";

    // A limit or a rule bounds the new value.
    ChangeSpeed: "change.speed", "the profile's `change.speed` allows no more";
    ChangeFeed: "change.feed", "the profile's `change.feed` allows no more";
    SpindleMaxRpm: "spindle.max_rpm", "the machine's `spindle.max_rpm` allows no more";
    SpindleMinRpm: "spindle.min_rpm", "the machine's `spindle.min_rpm` allows no less";
    Workholding: "max_rpm", "the workholding's `max_rpm` allows no more", hint;
    ProvenRpm: "max_rpm", "it may not pass the original's peak rpm",
        remedy "give the workholding's `max_rpm` in the job, or --max-rpm", hint;
    ToolMaxRpm: "tool.max_rpm", "the tool's `max_rpm` allows no more", hint;
    NoToolMaxRpm: "tool.max_rpm",
        "a face mill, a disc cutter or a boring head turns at it, and is sped up only to a `max_rpm` that the job gives for it",
        hint;
    Separation: "part-off", "the part may come off in this cut, so its rpm never rises";
    IntoGearCode: "gear-code", "an S under 100 may be read as the code of a gear";
    OneDigitFeed: "stored-feed", "F1 to F9 with no point may pick a feed stored in the control",
        remedy "write the F with a point";
    PastClamp: "clamp", "the program's rpm clamp allows no more";
    NoClamp: "no-clamp", "a surface speed rises only under an rpm clamp", remedy "program one before it", hint;
    Gear: "spindle.gears", "it must stay in the range of the gear in use", hint;
    UnknownGear: "spindle.gears", "the range of the gear in use is not known",
        remedy "give `spindle.gears` in the profile", hint;
    MachineFeed: "feed.max_mm_min", "the machine's `feed.max_mm_min` allows no more";
    InverseTime: "inverse-time", "an inverse-time F cannot pass 9999.999";
    Power: "spindle.power_kw", "the machine's power, `spindle.power_kw`, allows no more";
    Torque: "spindle.torque_nm", "the machine's torque, `spindle.torque_nm`, allows no more";
    Force: "max_force", "the job's `max_force` allows no more";
    Temperature: "max_temperature", "the job's `max_temperature` allows no more";
    Deflection: "max_deflection", "the tool's `max_deflection` allows no more";
    CycleTime: "cycle-time", "the cap on cycle time allows no more";
    UnknownFeedEffect: "no-feed-law", "the tool's law does not say how feed bears on life";
    UnknownDepth: "unknown-depth", "nothing rises at an unknown depth of cut",
        remedy "give `stock`, or the tool's `depth`, `width` or `diameter`", hint;
    UnknownLoad: "unknown-load", "the load cannot be checked against its limits",
        remedy "give `material`, `stock` and a drill's `diameter` in the job", hint;
    UnknownKind: "unknown-kind",
        "the tool may be a drill, a groove tool or a face mill, which is not sped up until the job gives its `kind`",
        hint;
    MayBeHss: "may-be-hss", "the tool may be HSS, and is not sped up until the job gives it its own `grade`", hint;
    NoStock: "no-stock", "air and roughing cuts are known only from the job's `stock`",
        remedy "give it, or the tool's `ra` or `roughing`", hint;
    Casting: "casting", "a casting's shape is drawn from the cuts, so nothing is proven",
        remedy "give the bar around it as `stock`", hint;
    SetupChange: "setups", "the part may have moved since the job's stock, so nothing is proven",
        remedy "give the stock again under `setups`, or declare a harmless code under `codes` in the profile", hint;
    ToolInDoubt: "tool-in-doubt", "what a tool has cut before is not sure, so nothing is proven",
        remedy "give each tool's `kind` and `diameter` as its comments do, and a bull nose's `corner_radius`", hint;
    StockInDoubt: "stock-in-doubt",
        "the program does not fit the job's `stock` or tools, so nothing rises on the simulation's word",
        remedy "see the warnings", hint;
    ChipLoad: "chip-load", "the feed per revolution must stay within 1%";
    ChipThickness: "max_chip", "the chip may be no thicker than the tool's `max_chip`";
    PostedChip: "posted-load", "its chip may be no thicker than the tool takes as posted",
        remedy "give the tool's `max_chip`, or --feed-rise", hint;
    PostedForce: "posted-load", "its force and power may be no greater than the tool takes as posted",
        remedy "give --feed-rise, or the tool's `stick_out` and `max_deflection`", hint;
    PostedBending: "posted-load", "the tool may bend no more than it does as posted",
        remedy "give --feed-rise, or the tool's `stick_out` and `max_deflection`", hint;
    FeedRise: "feed_rise", "`feed_rise` allows no more";
    AirFeed: "feed.air_mm_min", "the air feed, `feed.air_mm_min`, allows no more";
    NoAirFeed: "feed.air_mm_min", "air is crossed no faster than the program's own fastest F",
        remedy "give `feed.air_mm_min` or `feed.max_mm_min` in the profile", hint;
    NearMetal: "near-metal", "the tool may touch metal there, or needs room to slow down before `stock.margin`";
    Plunge: "plunge", "a move down into metal is not sped up";
    Interrupted: "interrupted", "an interrupted cut is not taken for a light one";
    FinishingCut: "finishing-cut", "the feed of a finishing cut does not vary block by block",
        remedy "if the tool's surfaces do not matter, give it `roughing: true`", hint;
    Compensated: "finishing-cut", "the feed under cutter compensation does not vary block by block";
    InCycle: "in-cycle", "a cycle has one feed for air and metal, so it wins time only by starting nearer the stock";
    NotPlain: "not-plain", "a rotary or inverse-time move, or one of unknown length, gets no feed of its own";
    CutUnseen: "cut-unseen", "the stock does not show what it cuts";
    UnknownShape: "unknown-shape", "nothing is proven for a tool whose shape is not known",
        remedy "give its `kind`, and its `diameter` or `width`", hint;
    MaxFeed: "max_feed", "the tool's `max_feed` allows no more", hint;
    Roughness: "ra", "the tool's `ra` allows no more", hint;
    NoMaxFeed: "max_feed", "feed rises only up to a `max_feed` that the job gives for the tool",
        hint "--feed-rise PERCENT allows it for roughing with turning tools and cutters";
    NoRoughness: "ra", "it makes a finished surface",
        remedy "its feed rises only within the tool's `ra` and `nose_radius`, or with `roughing: true`", hint;
    BuiltUpEdge: "built-up-edge", "any slower, metal would build up on the edge";
    MakersRange: "makers-range", "any slower, it would be below the speeds that tool makers list";
    MakersTop: "makers-range", "any faster, it would be above the speeds that tool makers list";
    Finish: "finish", "a finishing cut that may build up an edge slows by 15% at most";
    Dwell: "dwell", "a dwell in metal must last 1.5 turns";
    Knee: "knee", "the law is too rough to raise a speed on", remedy "--trust-law allows it", hint;
    NoSureGain: "no-sure-gain", "any slower, the law cannot vouch for a gain in tool life";
    WearsSlowly: "wears-slowly", "this material wears an edge so slowly that no speed is changed for tool life";
    LimitsInDoubt: "limits-in-doubt", "an entry that may be this tool's has a limit, and is not used",
        remedy "correct that entry, or give this tool its own `kind` and limits in the job", hint;
    MaterialInDoubt: "material-differs", "nothing rises while the header may name another material than the shop file",
        remedy "pass --material from-comments, or give `material` in the job", hint;
    HardnessInDoubt: "hardness_hb", "nothing rises while the hardness is in doubt", remedy "give `hardness_hb` in Brinell", hint;
    Unverified: "unverified", "nothing rises on cutting data that are not verified";

    // Its cut would allow a block another feed, but the text of the program does not.
    MayBeSkipped: "block-skip", "a switch can skip its block, so that gets no feed of its own";
    BusyBlock: "busy-block", "its block does more than move, so that gets no feed of its own";
    BorrowedBlock: "borrowed-block", "its block is part of a cycle's profile or of a modal macro call";
    SharedBlock: "shared-block", "its block is run under several F words", remedy "give that block, or its subprogram, its own F", hint;
    LongLine: "max_line_length", "its line has no room for an F", remedy "raise `max_line_length` in the profile", hint;
    NoWayBack: "no-way-back", "no plain block follows its move in which the posted feed could be put back";
    ShortRun: "short-run", "a higher feed would be over before the axes reach it";

    // Rule 8: material and grade are never guessed.
    MaterialNotNamed: "material-not-named", "the header does not name one known material",
        remedy "name one there, or give the material in place of `from-comments`", hint;
    NoMaterial: "no-law", "no material is stated", remedy "give `material` in the job, or --material", hint;
    NoGrade: "no-law", "no grade is stated", remedy "give `grade` in the job, or --grade", hint;
    NoOwnGrade(tool: Subject): "no-law", "{tool} makes holes and may be HSS",
        remedy "give `drill_grade`, or its own `grade` in the job", hint;
    CalledHss(tool: Subject): "no-law", "a comment may mean that {tool} is HSS",
        remedy "give it its own `grade` in the job", hint;
    CalledCarbide(tool: Subject): "no-law", "{tool} is called carbide, but the grade is HSS",
        remedy "give it its own `grade` in the job", hint;
    CalledSuperhard(tool: Subject): "no-law", "a comment may mean that {tool} is of ceramic, cermet, CBN or diamond",
        remedy "give it its own `grade` in the job", hint;
    NoLawForGrade(tool: Subject): "no-law", "{tool} has a grade with no life law for this work in this material",
        remedy "give its `parts_per_edge`", hint;
    NoLawForKind(kind: ToolKind): "no-law", "there is no life law for a tool of kind `{kind}`", hint;

    // A tool has a law, but no wear figure.
    NoToolSize: "no-figure", "its size is not known", remedy "give its `diameter`";
    NoMillingFigure: "no-figure", "the stock does not show its depth, or its feed or speed is not known",
        remedy "give its `depth` and `width`";
    NoTurningFigure: "no-figure", "its depth, diameter, feed or speed is not known",
        remedy "give `stock`, or its `depth` or `width`";

    // The solver's own.
    Rewritten: "already-rewritten", "the program has been rewritten already";
    HandEdited: "hand-edited", "it, or a word tied to it, was edited by hand after the last rewrite";
    TiedTo(line: u32): "tied", "per-minute feed ties it to a word on line {line} that stays";
    NoFigure: "no-figure", "its cuts have no known depth or diameter",
        remedy "give `stock`, or the tool's `depth` or `width`", hint;
    NoRatio(tool: ToolKey): "no-ratio", "{tool} has no `life_ratio`", hint;
    NoPrice(tool: ToolKey): "no-cost", "the job's `costs` do not say what an edge of {tool} costs", hint;
    BelowRange: "below-range", "its speed is below the range in which the law holds",
        hint "check the material and the grade, or ask for speed with another objective";
    Advice(speed: Bits): "advice",
        "it runs below the knee of the life curve, where slowing gains nothing; S{speed} may be better, but that is uncertain",
        remedy "--trust-law allows it", hint;
    WearAsPosted: "wear", "any faster, the tool would wear more than it does as posted";
    NoFeedRise: "feed_rise", "roughing feeds stay as posted", remedy "--feed-rise 20 would let them rise by a fifth", hint;
    NotSplit: "split-moves", "long moves run partly in air", remedy "--split-moves would give that part the air feed", hint;
    Best: "best", "no allowed value is better";
    NotSpent: "not-spent", "--spend puts none of the gain on it";
    TooSmall: "too-small", "the change would be under 1%, or finer than the word's last digit";
}

impl Reason {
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
            Self::It => f.write_str("it"),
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
