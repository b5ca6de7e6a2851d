//! What each tool of a milling run is taken to be.

use std::collections::BTreeMap;

use super::cutter::Cutter;
use crate::config::{Job, Source, ToolId, ToolKind, ToolSpec};
use crate::control::Segment;

/// A larger cutter of unknown kind, in mm, may be a face mill or a boring head.
pub(crate) const LARGEST_PLAIN_CUTTER: f64 = 25.0;
/// A larger one is not taken for an end mill on a comment's word.
pub(crate) const LARGEST_END_MILL: f64 = 40.0;

/// A face mill's inserts are no longer than this, in mm.
pub(super) const LONGEST_INSERT: f64 = 16.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Tool<'a> {
    pub spec: &'a ToolSpec,
    pub kind: ToolKind,
    pub is_in_doubt: bool,
    /// It may take less metal than the map says, so the map proves nothing once it has cut.
    pub is_shape_in_doubt: bool,
    /// `None` if its size is not known, or a height map cannot hold what it leaves.
    pub cutter: Option<Cutter>,
}

#[derive(Default, Clone, Copy)]
struct Usage {
    taps: bool,
    probes: bool,
    feeds_across: bool,
}

pub(super) fn tools<'a>(segments: &[Segment], job: &'a Job) -> BTreeMap<ToolId, Tool<'a>> {
    let mut usage: BTreeMap<ToolId, Usage> = BTreeMap::new();
    for segment in segments {
        let found = usage.entry(segment.tool).or_default();
        found.taps |= segment.taps;
        found.probes |= segment.probes;
        found.feeds_across |= segment.feeds_across;
    }
    usage.into_iter().map(|(id, usage)| (id, Tool::new(job.tool(id), usage))).collect()
}

impl<'a> Tool<'a> {
    /// Whether its moves say anything of where the stock is.
    pub fn works(&self) -> bool {
        !matches!(self.kind, ToolKind::Other | ToolKind::Probe)
    }

    /// How far its edge may lean out past its diameter, in mm, at `height` over its tip.
    pub fn flare(&self, height: f64) -> f64 {
        let usual_lead_angle = if self.kind == ToolKind::FaceMill { 45.0 } else { 90.0 };
        (self.spec.lean(usual_lead_angle) * height).clamp(0.0, LONGEST_INSERT)
    }

    fn new(spec: &'a ToolSpec, usage: Usage) -> Self {
        let kind = spec.kind.unwrap_or(match spec.comments.kind {
            _ if usage.taps && !usage.feeds_across => ToolKind::Tap,
            _ if usage.probes && !usage.feeds_across => ToolKind::Probe,
            Some(kind) if !kind.is_cutter() || usage.feeds_across => kind,
            _ if usage.feeds_across => ToolKind::EndMill,
            _ => ToolKind::Drill,
        });
        let is_small = spec.diameter.is_some_and(|diameter| diameter.0 <= LARGEST_PLAIN_CUTTER);
        let is_unnamed = spec.kind.is_none() && !(kind.is_cutter() && (is_small || spec.comments.kind.is_some()));
        let is_called_otherwise = spec.comments.kind.is_some_and(|called| {
            let is_delicate = matches!(called, ToolKind::Tap | ToolKind::Thread | ToolKind::Probe);
            let is_head = matches!(called, ToolKind::FaceMill | ToolKind::Bore) && !is_small;
            called != kind && (is_delicate || is_head)
        });
        // Posts call any large inserted cutter an end mill.
        let is_too_large = kind == ToolKind::EndMill && spec.diameter.is_some_and(|size| size.0 > LARGEST_END_MILL);
        let is_in_doubt =
            is_unnamed || is_called_otherwise || is_too_large && spec.sources.get("kind") != Some(&Source::Job);
        // A comment that gives a size and no known kind may speak of a cutter of any shape.
        let has_strange_name =
            spec.kind.or(spec.comments.kind).is_none() && spec.sources.get("diameter") == Some(&Source::Comment);
        let leaves_its_shape = kind.is_cutter() || matches!(kind, ToolKind::Drill | ToolKind::Ream | ToolKind::Bore);
        // A height map has no undercuts, so it would lose the metal above such a cutter's edge.
        let is_formed = spec.comments.is_formed || kind == ToolKind::SlotMill;
        Self {
            spec,
            kind,
            is_in_doubt,
            is_shape_in_doubt: spec.comments.doubts_shape || (is_in_doubt || has_strange_name) && kind.is_cutter(),
            cutter: Cutter::of(spec, kind).filter(|_| leaves_its_shape && !is_formed),
        }
    }
}
