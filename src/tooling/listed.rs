//! Takes a tool from a CAM file, a library or a shop file, unless something that is known of it says otherwise.

use super::commented::Commented;
use super::doubts::may_mean_hss;
use super::facts::{Facts, Topic, Trade};
use super::sizes::differ;
use crate::config::{Source, Substrate, ToolKey, ToolKind, ToolList, ToolSpec, Units};
use crate::diagnostic::Warnings;
use crate::model::{Diameter, MM_PER_INCH};
use crate::text::length;

/// A smaller figure in a control's table, in mm, is wear and not a size.
const LARGEST_WEAR: f64 = 0.2;
/// Two corner radii within this many mm of each other are one, rounded.
const SAME_RADIUS: f64 = 0.03;

/// What the program shows of one tool.
pub(super) struct Evidence<'a> {
    pub key: ToolKey,
    pub comments: Commented<'a>,
    pub may_be_hss: bool,
    /// Those that the control is set to, if they are known.
    pub machine_units: Option<Units>,
}

/// Kinds that one name may cover.
fn are_alike(a: ToolKind, b: ToolKind) -> bool {
    let is_drill = |kind: ToolKind| kind.plain() == ToolKind::Drill;
    let is_shaped = |kind| matches!(kind, ToolKind::ChamferMill | ToolKind::FormMill | ToolKind::SpotDrill);
    a == b || a.is_blade() && b.is_blade() || is_drill(a) && is_drill(b) || is_shaped(a) && is_shaped(b)
}

/// Kinds that one operation may be named after.
fn do_like_work(a: ToolKind, b: ToolKind) -> bool {
    let in_a_hole = |kind: ToolKind| kind.makes_holes() || kind == ToolKind::Bore;
    let either = |is: fn(ToolKind) -> bool, other: fn(ToolKind) -> bool| is(a) && other(b) || is(b) && other(a);
    are_alike(a, b)
        || either(in_a_hole, ToolKind::makes_holes)
        || either(ToolKind::is_cutter, |kind| kind.is_cutter() || kind.makes_holes())
}

/// Takes from an entry that may or may not be this tool's all that forbids a change, and nothing that allows one.
/// A limit does both: it lets a face mill be sped up as far as it.
pub(super) fn keep_care(tool: &mut ToolSpec, entry: &ToolSpec) {
    let is_hss = entry.grade.as_ref().is_some_and(|grade| grade.is_hss()) || entry.substrate == Some(Substrate::Hss);
    tool.locked |= entry.locked && !tool.sources.contains_key("locked");
    tool.comments.is_hss |= is_hss || entry.comments.is_hss || may_mean_hss(&entry.upper_name());
    tool.comments.is_superhard |= entry.comments.is_superhard;
    let has_own_limits = tool.sources.get("kind") == Some(&Source::Job) && tool.has_limits();
    tool.comments.may_have_limits |= (entry.has_limits() || entry.comments.may_have_limits) && !has_own_limits;
}

impl Evidence<'_> {
    pub fn lay_under(&self, tool: &mut ToolSpec, list: &ToolList, warnings: &mut Warnings) {
        let (key, whose) = (self.key, list.source.phrase());
        let Some(entries) = list.tools.get(&key) else { return };
        let entries: Vec<ToolSpec> = entries.iter().map(|entry| self.completed(entry, list)).collect();
        let objections: Vec<Option<String>> = entries.iter().map(|entry| self.objection(entry, tool)).collect();
        let mut fitting = entries.iter().zip(&objections).filter(|(_, why)| why.is_none()).map(|(entry, _)| entry);
        let Some(entry) = fitting.next() else {
            let why = objections.into_iter().flatten().next().unwrap_or_default();
            entries.iter().for_each(|entry| keep_care(tool, entry));
            // The CAM system made this very path with its tool, so whatever differs from that is in doubt.
            tool.comments.doubts_size |= list.source == Source::Cam;
            let message = format!("{key} of {whose} is not used, because {why}. Correct the one that is wrong.");
            return warnings.maybe_at(
                self.comments.remarks.first().map(|remark| remark.line),
                "tool-contradicted",
                message,
            );
        };
        if fitting.any(|other| self.differs(entry, other).is_some() || entry.substrate != other.substrate) {
            let message = format!(
                "Several different tools of {whose} have the number {key}, so none is used. Give each its own number."
            );
            entries.iter().for_each(|entry| keep_care(tool, entry));
            return warnings.general("tool-repeated", message);
        }
        tool.lay_over(entry);
    }

    /// With its size in mm, and with what its name says.
    fn completed(&self, entry: &ToolSpec, list: &ToolList) -> ToolSpec {
        let (mut tool, usage) = (entry.clone(), self.comments.usage);
        if list.source == Source::Shop {
            return tool;
        }
        let name = tool.upper_name();
        let facts = Facts::of(&name, usage.trade, Topic::Tool);
        let named_mm = facts.diameter.and_then(|(size, units)| Some(size * units?.mm_each()));
        if list.is_unitless {
            self.read_table_line(&mut tool, &facts, named_mm);
        }
        tool.comments.doubts_size |=
            usage.is_round() && named_mm.zip(tool.diameter).is_some_and(|(named, own)| differ(named, own.0));
        tool.comments.doubts_size |= usage.is_round() && facts.is_resized;
        if tool.substrate == Some(Substrate::Carbide) && may_mean_hss(&name) {
            tool.substrate = Some(Substrate::Hss);
        }
        tool
    }

    /// A control's table has only a D, in the machine's units, and a remark.
    fn read_table_line(&self, tool: &mut ToolSpec, facts: &Facts, named_mm: Option<f64>) {
        let usage = self.comments.usage;
        let units = self.machine_units.unwrap_or(usage.units);
        let mm = tool.diameter.take().map(|size| size.0 * units.mm_each()).filter(|mm| *mm > LARGEST_WEAR);
        if usage.trade == Trade::Milling || facts.kind.is_some_and(ToolKind::makes_holes) {
            tool.diameter = mm.or(named_mm).map(Diameter);
        } else {
            tool.nose_radius =
                facts.insert.and_then(|insert| insert.nose_radius).or(mm.map(|mm| mm / 2.0).filter(|mm| *mm <= 3.2));
        }
        // A table in mm that is read in inches has tools that take far more metal than the real ones.
        let is_guessed_large = self.machine_units.is_none() && units == Units::Inch && mm >= Some(MM_PER_INCH);
        tool.comments.doubts_shape |= is_guessed_large && named_mm.is_none()
            || facts.kind.is_none()
            || facts.radius.is_some() && facts.kind == Some(ToolKind::EndMill);
        (tool.kind, tool.flutes) = (facts.kind, facts.flutes);
        tool.substrate = facts.is_carbide.then_some(Substrate::Carbide);
        tool.credit_to_library();
    }

    /// Why `entry` cannot be the tool of which `known` is known.
    fn objection(&self, entry: &ToolSpec, known: &ToolSpec) -> Option<String> {
        let by_comments =
            self.against_comments(entry).map(|what| format!("it is {} and a comment says {}", what[0], what[1]));
        let by_known = || {
            let (key, [own, other]) = self.differs(entry, known)?;
            Some(format!("it is {own} and {} says {other}", known.sources.get(key).unwrap_or(&Source::Job).phrase()))
        };
        by_comments.or_else(by_known).or_else(|| self.against_moves(entry, known))
    }

    fn show(&self, mm: f64) -> String {
        let units = self.comments.usage.units;
        format!("{} {units}", length(mm, units))
    }

    /// The first key in which two entries are of different tools, and what each says.
    fn differs(&self, entry: &ToolSpec, other: &ToolSpec) -> Option<(&'static str, [String; 2])> {
        if let Some((own, its)) = entry.kind.zip(other.kind).filter(|(own, its)| !are_alike(*own, *its)) {
            return Some(("kind", [format!("of the kind {own}"), its.to_string()]));
        }
        if let Some((own, its)) = entry.diameter.zip(other.diameter).filter(|(own, its)| differ(own.0, its.0)) {
            return Some(("diameter", [format!("{} in diameter", self.show(own.0)), self.show(its.0)]));
        }
        if other.substrate == Some(Substrate::Hss)
            && other.grade.is_none()
            && entry.grade.as_ref().is_some_and(|grade| !grade.is_hss())
        {
            return Some(("substrate", ["not HSS".to_owned(), "that it is".to_owned()]));
        }
        let corners = entry.corner_radius.zip(other.corner_radius);
        let (own, its) =
            corners.filter(|(own, its)| (own - its).abs() > SAME_RADIUS && entry.kind != Some(ToolKind::BallMill))?;
        Some(("corner_radius", [format!("of corner radius {}", self.show(own)), self.show(its)]))
    }

    fn against_comments(&self, entry: &ToolSpec) -> Option<[String; 2]> {
        let (comments, own_kind) = (&self.comments, entry.kind);
        let mut said = ToolSpec::default();
        said.kind = comments.first(|facts| facts.kind.filter(|_| !facts.names_work));
        said.corner_radius = comments.labelled_corner();
        said.diameter = comments
            .sizes()
            .map(|(_, mm)| Diameter(mm))
            .find(|size| entry.diameter.is_some_and(|own| differ(own.0, size.0)));
        if let Some((_, what)) = self.differs(entry, &said) {
            return Some(what);
        }
        if let Some((own, work)) = own_kind.zip(comments.kind()).filter(|(own, work)| !do_like_work(*own, *work)) {
            return Some([format!("of the kind {own}"), work.to_string()]);
        }
        if entry.corner_radius == Some(0.0) && comments.any(|facts| facts.is_bull_nose) {
            return Some(["square".to_owned(), "bull nose".to_owned()]);
        }
        if let Some((own, its)) = entry.flutes.zip(comments.first(|facts| facts.flutes)).filter(|(own, its)| own != its)
        {
            return Some([format!("of {own} flutes"), its.to_string()]);
        }
        if let Some((own, its)) =
            entry.nose_radius.zip(comments.nose_radius()).filter(|(own, its)| (own - its).abs() > SAME_RADIUS)
        {
            return Some([format!("of nose radius {}", self.show(own)), self.show(its)]);
        }
        let is_hard =
            entry.grade.as_ref().is_some_and(|grade| !grade.is_hss()) || entry.substrate == Some(Substrate::Carbide);
        (is_hard && self.may_be_hss).then(|| ["not HSS".to_owned(), "that it may be".to_owned()])
    }

    fn against_moves(&self, entry: &ToolSpec, known: &ToolSpec) -> Option<String> {
        let usage = self.comments.usage;
        if let Some(kind) = entry.kind.filter(|kind| usage.rules_out(*kind) && known.kind.is_none()) {
            return Some(format!("it is of the kind {kind}, which could not make these moves"));
        }
        // A CAM file is of this very program, and a person has written the shop file with its units.
        let may_be_misread = entry.sources.get("diameter") == Some(&Source::Library) && usage.is_round();
        let size = entry.diameter.filter(|size| may_be_misread && !usage.suits(*size, entry.kind))?;
        Some(format!("its diameter is {}, which does not fit its speed and feed", self.show(size.0)))
    }
}
