//! What a run tells the outside while it works.

use serde::{Deserialize, Serialize};

/// Something that happened in a run. A full channel drops events and never holds up the search.
#[derive(Debug, Clone)]
#[non_exhaustive]
#[expect(
    clippy::large_enum_variant,
    reason = "callers match on the progress itself"
)]
pub enum Event {
    /// Sent a few times a second, when the best graph improves, and at the stop.
    Progress(Progress),
    /// A line for the log, such as the winner of a race.
    Note(String),
}

/// Where a run stands.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Progress {
    /// What the chains are doing: `start`, `anneal`, `descent`, `race`, `final`, `finish` or `done`.
    pub stage: String,
    /// Search time over all invocations.
    pub seconds: f64,
    /// Moves tried per chain.
    pub steps: u64,
    /// The share of the budget that is spent, from 0 to 1.
    pub spent: f64,
    /// The search time left, estimated if the budget is in steps.
    pub seconds_left: Option<f64>,
    /// The diameter of the best graph, once there is one. With servers, this and the next two are of the hops between them.
    pub diameter: Option<u32>,
    /// The ASPL of the best graph.
    pub aspl: Option<f64>,
    /// That ASPL less its lower bound.
    pub gap: Option<f64>,
    /// Whether those three are estimates from a sample of nodes.
    pub estimated: bool,
    /// The diameter that a hunt, or a search for the largest graph, is to reach.
    pub target_diameter: Option<u32>,
    /// The pairs that are further apart than that in the nearest miss: the best graph of a hunt, or the best try above
    /// the largest graph.
    pub pairs_too_far: Option<u64>,
    /// The order of that try.
    pub nearest_order: Option<usize>,
    /// In a search for the largest graph, the largest order that has the diameter so far.
    pub largest_order: Option<usize>,
    /// The throughput of the best graph, if that is the goal.
    pub throughput: Option<f64>,
    /// Its order, if there are servers or the goal is throughput.
    pub switches: Option<usize>,
    /// The temperature of the coldest chain.
    pub temperature: f64,
    /// The share of recent steps that moved, over all chains.
    pub acceptance: f64,
    /// The latest tempering ladder, coldest first; empty in other modes.
    pub rungs: Vec<Rung>,
    /// How often a replica has gone from the coldest rung to the hottest and back.
    pub round_trips: u64,
    /// How often a chain has taken over the best graph.
    pub exchanges: u64,
}

/// One temperature of a tempering ladder.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Rung {
    /// Its temperature.
    pub temperature: f64,
    /// The share of steps on this rung that moved.
    pub acceptance: f64,
    /// The share of swaps with the next hotter rung that were accepted; `None` on the hottest.
    pub swap_rate: Option<f64>,
}

/// How far one candidate of a race has come.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Trial {
    /// Its family, such as `lifts`.
    pub family: String,
    /// The candidate in words, with its group or field.
    pub candidate: String,
    /// The moves that were tried on it.
    pub steps: u64,
    /// The diameter of its best graph, unless that is disconnected.
    /// A graph that was not worth scoring has the figures that the search expected of it.
    pub diameter: Option<u32>,
    /// The ASPL of that graph.
    pub aspl: Option<f64>,
}

/// Why a run returned.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StopReason {
    /// The best graph meets the lower bound.
    Optimal,
    /// The best graph reached the target ASPL or diameter.
    Target,
    /// The time is spent.
    Time,
    /// The steps are spent.
    Steps,
    /// Descent has tried every swap of the best graph, and none improves it. If the objective is
    /// [`Cycles`](crate::Objective::Cycles), that may only mean that none lowers 3△ + 2□.
    LocalOptimum,
    /// The wall limit of this invocation passed. The run can go on.
    WallLimit,
    /// It was asked to stop. The run can go on.
    Interrupted,
}

impl StopReason {
    /// Whether the run has nothing left to do within its budget.
    pub fn is_finished(self) -> bool {
        !matches!(self, Self::WallLimit | Self::Interrupted)
    }
}
