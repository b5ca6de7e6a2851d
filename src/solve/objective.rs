//! The objectives, each defined by what it makes least and what it needs of the job.

use crate::config::{Job, ToolSpec};

/// What a rewrite is for.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub enum Objective {
    /// The most parts from an edge.
    #[default]
    Life,
    /// The most minutes of cutting from an edge.
    Minutes,
    /// Spends a better tool's longer life, so that it lasts as many minutes as the old one did.
    Kt {
        /// The new tool's life over the old one's. A tool's own `life_ratio` in the job comes first.
        life_ratio: Option<f64>,
        /// What the gain is spent on.
        spend: Spend,
    },
    /// The shortest cycle in which every edge lasts the batch that [`Job::set_parts`] gives.
    Parts,
    /// The least cost per part, from the job's `costs`.
    Cost,
    /// The most parts an hour, counting the time that changing edges takes.
    Throughput,
    /// The shortest cycle in which no tool wears more per part than as posted. It needs no life law, and sets feeds
    /// block by block if the job gives the stock.
    Time,
}

/// What [`Objective::Kt`] spends a life gain on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Spend {
    /// Cutting speed.
    #[default]
    Speed,
    /// Feed, as far as the job allows it to rise.
    Feed,
    /// The square root of the ratio on each.
    Split,
}

pub(super) struct Definition {
    pub name: &'static str,
    pub least: Least,
    pub edges_last: Option<Lasting>,
    pub needs: Option<Need>,
}

/// How long every edge has to last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lasting {
    /// The job's `parts`.
    Batch,
    /// As many parts as with the posted program.
    AsPosted,
}

/// What an objective makes least.
#[derive(Clone, Copy)]
pub(super) enum Least {
    WearPerPart,
    WearPerMinute,
    /// The cycle, and for each edge used the minutes that this gives, where the job says enough.
    Time(fn(&Job, &ToolSpec) -> Option<f64>),
    /// It spends a life ratio, and so rests on no absolute life.
    Nothing,
}

/// What the job has to state.
pub(super) struct Need {
    pub is_met: fn(&Job) -> bool,
    pub what: &'static str,
    pub help: &'static str,
}

impl Objective {
    pub(super) fn definition(self) -> Definition {
        let of = |name, least, needs| Definition { name, least, edges_last: None, needs };
        match self {
            Self::Life => of("life", Least::WearPerPart, None),
            Self::Minutes => of("minutes", Least::WearPerMinute, None),
            Self::Kt { life_ratio, .. } => {
                let need = Need {
                    is_met: |job| job.described_tools().any(|tool| tool.life_ratio.is_some()),
                    what: "a life ratio",
                    help: "Add --life-ratio R, or give a tool its `life_ratio` in the job.",
                };
                of("kt", Least::Nothing, life_ratio.is_none().then_some(need))
            }
            Self::Parts => {
                let need = Need {
                    is_met: |job| job.parts.is_some(),
                    what: "a number of parts",
                    help: "Add --parts N, or give `parts` in the job.",
                };
                Definition {
                    edges_last: Some(Lasting::Batch),
                    ..of("parts", Least::Time(|_, _| Some(0.0)), Some(need))
                }
            }
            Self::Time => {
                Definition { edges_last: Some(Lasting::AsPosted), ..of("time", Least::Time(|_, _| Some(0.0)), None) }
            }
            Self::Cost => {
                let need = Need {
                    is_met: |job| is_known_of_a_tool(job, Job::edge_price_min),
                    what: "the job's `costs`",
                    help: "Write, for example, costs: {machine_per_hour: 60, edge: 4, change_min: 2}.",
                };
                of("cost", Least::Time(Job::edge_price_min), Some(need))
            }
            Self::Throughput => {
                let need = Need {
                    is_met: |job| is_known_of_a_tool(job, Job::change_min),
                    what: "the time to change an edge",
                    help: "Write in the job, for example, costs: {change_min: 2}.",
                };
                of("throughput", Least::Time(Job::change_min), Some(need))
            }
        }
    }
}

fn is_known_of_a_tool(job: &Job, figure: fn(&Job, &ToolSpec) -> Option<f64>) -> bool {
    job.described_tools().chain([&ToolSpec::default()]).any(|tool| figure(job, tool).is_some())
}
