//! Causes to doubt the diameter that a tool has been given. Such a tool proves no air.

use super::commented::Commented;
use super::sizes::differ;
use crate::config::{Source, ToolKey, ToolSpec, Units};
use crate::diagnostic::Warnings;
use crate::model::{Diameter, MM_PER_INCH};
use crate::text::length;

/// On a mill. A comment that cannot be read in full may still show that a size which was not written for this program is stale.
pub(super) fn check(key: ToolKey, tool: &mut ToolSpec, comments: Commented<'_>, warnings: &mut Warnings) {
    let (Some(diameter), Some(&source)) = (tool.diameter, tool.sources.get("diameter")) else { return };
    let (units, whose) = (comments.usage.units, source.phrase());
    let taken = format!("edgelife uses a diameter of {} {units} for {key}", length(diameter.0, units));
    let line = comments.line_with_other_size(diameter).filter(|_| source > Source::Cam);
    if tool.comments.doubts_size || line.is_some() {
        tool.comments.doubts_size = true;
        let message = format!(
            "{taken}, from {whose}. But a comment, the tool's name or the CAM file gives another size. From there on, no move is proven to be in air. Correct the size that is wrong."
        );
        warnings.maybe_at(line.or(comments.sizes().map(|(line, _)| line).next()), "size-in-doubt", message);
    } else if let Some(line) = comments.line_of_loose_size().filter(|_| source == Source::Comment) {
        tool.comments.doubts_size = true;
        let message = format!(
            "{taken}, from a comment that may be about another tool. From there on, no move is proven to be in air. Start the comment with {key}, or give the `diameter` in the job."
        );
        warnings.at(line, "size-in-doubt", message);
    }
}

/// A file with no `units` is in mm. Beside an inch program, whoever wrote it may have meant inches.
pub(super) fn check_units(key: ToolKey, tool: &mut ToolSpec, comments: Commented<'_>, warnings: &mut Warnings) {
    let (Some(diameter), Some(source)) = (tool.diameter, tool.sources.get("diameter")) else { return };
    let (usage, in_inches) = (comments.usage, diameter.0 * MM_PER_INCH);
    if !tool.has_usual_units || usage.units != Units::Inch || comments.sizes().any(|(_, mm)| !differ(mm, diameter.0)) {
        return;
    }
    if usage.suits(Diameter(in_inches), tool.kind) || !usage.suits(diameter, tool.kind) {
        tool.comments.doubts_size = true;
        let message = format!(
            "The diameter of {key} is read as {} mm, because {} has no `units`. But the program is in inches. No move of this tool is proven to be in air. Write `units: inch` or `units: mm` in that file.",
            length(diameter.0, Units::Mm),
            source.phrase()
        );
        warnings.general("size-in-doubt", message);
    }
}
