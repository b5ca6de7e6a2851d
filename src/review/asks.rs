//! Which fact to ask for first: the one that concerns the most minutes of the cycle.

use std::collections::BTreeMap;

use serde::Serialize;

use super::form::{Form, Standing};
use super::stock_form::StockForm;
use crate::config::ToolKey;
use crate::reason::Reason;
use crate::render::review::{Blocked, Obstacle};
use crate::text::duration;

const MOST_ASKS: usize = 4;
/// A smaller share of the cycle is not worth a question.
const WORTH_ASKING: f64 = 0.01;
const SPLIT_MOVES: &str = "switch.split-moves";

#[derive(Serialize)]
pub(super) struct Ask {
    /// Of the field, the stock or the switch on the page.
    field: String,
    what: String,
    why: String,
}

/// What the page can change.
pub(super) struct Forms<'a> {
    pub form: &'a Form,
    pub stocks: &'a [StockForm],
}

impl Forms<'_> {
    /// The field that could take away `reason`, if the page has one that is still open.
    pub fn field_for(&self, reason: Reason, tool: Option<ToolKey>) -> Option<String> {
        let open = |id: String| {
            self.form
                .field(&id)
                .filter(|field| matches!(field.standing, Standing::Missing | Standing::Guess))
                .map(|_| id)
        };
        let of_job = |key: &str| open(format!("job.{key}"));
        let of_tool = |key: &str| match tool {
            Some(tool) => open(format!("tool.{tool}.{key}")),
            None => self.form.tools.iter().find_map(|tool| open(format!("tool.{}.{key}", tool.key))),
        };
        let open_stock = || {
            let stock =
                self.stocks.iter().find(|stock| matches!(stock.standing, Standing::Missing | Standing::Guess))?;
            Some(format!("stock.{}", stock.number))
        };
        match reason {
            Reason::NoMaterial | Reason::MaterialNotNamed => of_job("material"),
            Reason::MaterialInDoubt => Some("job.material".to_owned()),
            Reason::HardnessInDoubt => Some("job.hardness_hb".to_owned()),
            Reason::NoGrade => of_job("grade"),
            Reason::NoOwnGrade(_) => of_job("drill_grade"),
            Reason::CalledHss(_) | Reason::CalledCarbide(_) | Reason::CalledSuperhard(_) | Reason::MayBeHss => {
                of_tool("grade")
            }
            Reason::NoLawForGrade(_) => of_tool("parts_per_edge"),
            Reason::NoToolSize => of_tool("diameter"),
            Reason::UnknownLoad => of_job("material").or_else(open_stock).or_else(|| of_tool("diameter")),
            Reason::NoStock | Reason::SetupChange | Reason::NoTurningFigure => open_stock(),
            Reason::UnknownDepth | Reason::NoFigure | Reason::NoMillingFigure => {
                of_tool("diameter").or_else(open_stock)
            }
            Reason::StockInDoubt => self.stocks.first().map(|stock| format!("stock.{}", stock.number)),
            Reason::UnknownKind => of_tool("kind"),
            Reason::UnknownShape | Reason::ToolInDoubt => of_tool("diameter").or_else(|| of_tool("kind")),
            Reason::ProvenRpm => of_job("max_rpm"),
            Reason::NoToolMaxRpm => of_tool("max_rpm"),
            Reason::NoAirFeed => open("machine.feed.max_mm_min".to_owned()),
            Reason::NoFeedRise | Reason::PostedChip | Reason::PostedForce | Reason::PostedBending => {
                of_job("feed_rise")
            }
            Reason::NoMaxFeed => of_tool("max_feed"),
            Reason::NoRoughness => of_tool("ra").or_else(|| of_tool("nose_radius")),
            Reason::FinishingCut => of_tool("roughing"),
            Reason::Caller => of_job("main"),
            Reason::NotSplit => Some(SPLIT_MOVES.to_owned()),
            _ => None,
        }
    }

    /// `obstacles` are those of a program that takes `cycle_min`.
    pub fn asks(&self, obstacles: &[Obstacle], cycle_min: f64) -> Vec<Ask> {
        let mut minutes: BTreeMap<(String, Blocked), f64> = BTreeMap::new();
        for obstacle in obstacles {
            // The grade is missed only once there is a material, but one is of no use without the other.
            let also = (obstacle.reason == Reason::NoMaterial).then_some(Reason::NoGrade);
            for field in
                [obstacle.reason].into_iter().chain(also).filter_map(|reason| self.field_for(reason, obstacle.tool))
            {
                *minutes.entry((field, obstacle.blocked)).or_default() += obstacle.minutes;
            }
        }
        let mut ranked: Vec<_> =
            minutes.into_iter().filter(|(_, minutes)| *minutes > WORTH_ASKING * cycle_min).collect();
        ranked.sort_by_key(|((field, _), _)| field != "job.material");
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut asks: Vec<Ask> = Vec::new();
        for ((field, blocked), minutes) in ranked {
            if asks.len() < MOST_ASKS && asks.iter().all(|ask| ask.field != field) {
                asks.push(Ask { what: self.name_of(&field), why: self.why(&field, blocked, minutes), field });
            }
        }
        asks
    }

    fn why(&self, id: &str, blocked: Blocked, minutes: f64) -> String {
        let time = duration(minutes);
        let is_given_stock = self
            .stocks
            .iter()
            .any(|stock| stock.standing == Standing::Given && id == format!("stock.{}", stock.number));
        let lacks_rise = self.form.field("job.feed_rise").is_some_and(|field| field.standing == Standing::Missing);
        match blocked {
            _ if is_given_stock => {
                "the program does not fit it, or the tools. See the warning, and check the sizes.".to_owned()
            }
            Blocked::Wear => format!("without it, {time} of cutting has no tool-life figure."),
            Blocked::Time if id.ends_with(".roughing") && lacks_rise => {
                format!("together with a rise of roughing feeds, it may save up to {time} for each part.")
            }
            Blocked::Time => format!("it may save up to {time} for each part."),
            Blocked::Speed => format!("without it, no goal or point may raise the speed of {time} of cutting."),
        }
    }

    fn name_of(&self, id: &str) -> String {
        match (id.split('.').collect::<Vec<_>>().as_slice(), self.form.field(id)) {
            (["tool", tool, _], Some(field)) => format!("{} ({tool})", field.label),
            (_, Some(field)) => field.label.to_owned(),
            (["stock", number], None) if self.stocks.len() > 1 => {
                format!("Stock of setup {}", number.parse::<usize>().unwrap_or(0) + 1)
            }
            (["stock", _], None) => "Stock".to_owned(),
            _ => "Split long moves".to_owned(),
        }
    }
}
