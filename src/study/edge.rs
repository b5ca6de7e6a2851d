//! The life law of the edge that makes a cut, or why there is none.

use std::sync::Arc;

use super::row::{CutPoint, Row};
use crate::config::ToolKind;
use crate::control::{MoveKind, Regime, Work};
use crate::model::{
    Chip, Curve, Diameter, EdgeAngles, FeedPerRev, Grade, Law, Process, SurfaceSpeed, Trust, correction,
};
use crate::reason::{Reason, Subject};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Edge<'a> {
    pub law: &'a Arc<Law>,
    /// The correction on the law's speed for this kind of work.
    kv: f64,
    pub angles: Option<EdgeAngles>,
    /// On life, from the tool's `parts_per_edge`.
    factor: f64,
    /// Of a milling cutter, with its teeth.
    cutter: Option<(Diameter, f64)>,
}

impl Edge<'_> {
    /// The chip in the law's own terms.
    pub fn chip(&self, feed: FeedPerRev, depth_mm: f64) -> Chip {
        match self.cutter {
            Some((cutter, teeth)) => correction::against_reference_slot(feed.0 / teeth, depth_mm, cutter),
            None => Chip { feed, depth_mm },
        }
    }

    /// The speed in the law's own work that wears an edge as `speed` does here.
    pub fn speed_in_law(&self, speed: SurfaceSpeed) -> SurfaceSpeed {
        SurfaceSpeed(speed.0 / self.kv)
    }

    /// The depth of a point, or any depth if the law is of speed alone.
    pub fn depth(&self, point: CutPoint) -> Option<f64> {
        point.depth.or((self.law.x == 0.0 && !self.law.knows_feed()).then_some(1.0))
    }

    pub fn curve(&self, feed: FeedPerRev, point: CutPoint) -> Option<Curve> {
        let narrowness = self
            .cutter
            .and(point.engagement)
            .zip(point.at)
            .map_or(1.0, |(cut, at)| correction::for_width(cut.width / at.0));
        Some(self.law.curve(self.chip(feed, self.depth(point)?), self.kv * narrowness, self.angles).times(self.factor))
    }
}

impl<'a> Row<'a> {
    /// Safety rule 8: material and grade are never guessed.
    pub fn grade(&self) -> Result<&'a Grade, Reason> {
        match &self.tool.grade {
            Some(grade) => Ok(grade),
            None if self.cut.is_hole_tool() => Err(Reason::NoOwnGrade(Subject::It)),
            None if self.tool.comments.is_hss
                && self.job.grade.as_deref().is_none_or(|grade| grade.names.id != "hss") =>
            {
                Err(Reason::CalledHss(Subject::It))
            }
            None => self.job.grade.as_deref().ok_or(Reason::NoGrade),
        }
    }

    /// Taylor's m: the law's own where there is one, or else the grade's.
    pub fn exponent(&self) -> Result<f64, Reason> {
        self.edge().map(|edge| edge.law.m).or_else(|_| self.grade().map(|grade| grade.bare.m))
    }

    /// Whether only a guess would give it the job's grade: it makes holes, or a comment speaks of HSS.
    pub fn may_be_hss(&self) -> bool {
        matches!(self.exponent(), Err(Reason::CalledHss(_) | Reason::NoOwnGrade(_)))
    }

    /// Whether the exponent that a rise would rest on is not confirmed.
    pub fn is_unverified(&self, regime: &Regime) -> bool {
        let of_law = self
            .edge()
            .map(|edge| regime.feed_per_rev(self.widest()).map_or(edge.law.trust, |feed| edge.law.trust_at(feed)));
        of_law.or_else(|_| self.grade().map(|grade| grade.names.trust)) == Ok(Trust::Unverified)
    }

    /// The tool's own law, or the job's, or the catalogue's; failing those, the grade's exponent if it can be calibrated.
    pub fn edge(&self) -> Result<Edge<'a>, Reason> {
        let (choices, tool) = (self.processes()?, self.tool);
        let of = |law, kv| Edge { law, kv, angles: tool.angles, factor: tool.life_factor.unwrap_or(1.0), cutter: None };
        let own = tool.law.as_ref().map(|law| of(law, 1.0));
        own.or_else(|| self.law_of_job(choices).map(|(law, kv)| of(law, kv)))
            .map_or_else(|| self.catalogued(choices), Ok)
            .or_else(|why| match tool.parts_per_edge {
                Some(_) => Ok(of(&self.grade()?.bare, 1.0)),
                None => Err(why),
            })
    }

    fn law_of_job(&self, choices: &[(Process, f64)]) -> Option<(&'a Arc<Law>, f64)> {
        let law = self
            .job
            .law
            .as_ref()
            .filter(|law| !self.tool.comments.is_hss || self.tool.grade.is_some() || law.grade == "hss")?;
        let is_its_grade = match &self.tool.grade {
            Some(grade) => grade.names.id == law.grade,
            None => self.job.grade.as_deref().is_none_or(|grade| law.grade.is_empty() || grade.names.id == law.grade),
        };
        choices.iter().find(|(process, _)| *process == law.process && is_its_grade).map(|(_, kv)| (law, *kv))
    }

    /// What the work could be taken as, best first, each with its factor on speed.
    fn processes(&self) -> Result<&'static [(Process, f64)], Reason> {
        Ok(match (self.motion.kind, self.cut.kind) {
            (MoveKind::Thread, _) => return Err(Reason::NoLawForKind(ToolKind::Thread)),
            (MoveKind::Tap, _) => return Err(Reason::NoLawForKind(ToolKind::Tap)),
            _ if self.motion.work == Work::Live => return Err(Reason::NoLawForLiveTool),
            (_, ToolKind::Bore) => &[(Process::Turning, correction::BORING)],
            (_, ToolKind::Drill) => &[(Process::Drilling, 1.0)],
            (_, ToolKind::Ream) => &[(Process::Reaming, 1.0)],
            (_, kind) if kind.is_cutter() && self.motion.work == Work::Milling => &[(Process::Milling, 1.0)],
            (_, ToolKind::Turn) if self.motion.work == Work::Turning => &[(Process::Turning, 1.0)],
            (_, ToolKind::Groove | ToolKind::Part) if self.motion.work == Work::Turning => {
                &[(Process::Parting, 1.0), (Process::Turning, correction::GROOVING)]
            }
            (_, kind) => return Err(Reason::NoLawForKind(kind)),
        })
    }

    fn catalogued(&self, choices: &[(Process, f64)]) -> Result<Edge<'a>, Reason> {
        let (tool, material, grade) = (self.tool, self.job.material.as_ref().ok_or(Reason::NoMaterial)?, self.grade()?);
        let find = |&(process, kv): &(Process, f64)| Some((self.job.catalogue().law(process, material, grade)?, kv));
        let (law, by_kind) = choices.iter().find_map(find).ok_or(Reason::NoLawForGrade(Subject::It))?;
        let by_angle = match tool.lead_angle {
            Some(angle) if law.process == Process::Turning => correction::for_lead_angle(angle),
            _ => 1.0,
        };
        let by_size = tool.diameter.map_or(1.0, |diameter| diameter.0.powf(law.q.max(0.0)));
        let by_knocks =
            if tool.interrupted && law.process != Process::Milling { correction::INTERRUPTED_CUT } else { 1.0 };
        let cutter =
            if law.process == Process::Milling { tool.diameter.map(|diameter| (diameter, self.teeth())) } else { None };
        let kv = by_kind * by_angle * by_size * by_knocks * self.job.condition.on_speed(material);
        Ok(Edge { law, kv, angles: tool.angles, factor: tool.life_factor.unwrap_or(1.0), cutter })
    }
}
