//! Graphs with their scores and their origins.

use std::sync::Arc;

use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::Measure;
use fewhops_core::{Constraints, Graph, Hardware, Score};
use serde::{Deserialize, Serialize};

use super::{Rank, Ranking};
use crate::landscape::state::Origin;
use crate::{Demand, Settings};

/// The best graph of a run.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Best {
    /// The graph.
    pub graph: Graph,
    /// Its score, by breadth-first search.
    pub score: Score,
    /// One line on how it was made.
    pub construction: String,
    /// Its servers and its parallel cables, if it has any.
    pub hardware: Hardware,
    /// Its throughput, if that is the goal and the budget paid for measuring it.
    pub throughput: Option<f64>,
}

/// A finished graph that a breadth-first search has measured. Only such a graph is ever reported.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Scored {
    pub graph: Arc<Graph>,
    pub measure: Measure,
    /// Exact or estimated, as the measure is. It steers; [`outranks`](Self::outranks) decides what is reported.
    pub rank: Rank,
    pub origin: Origin,
}

impl Scored {
    pub fn new(settings: &Settings, graph: Arc<Graph>, measure: Measure, origin: Origin) -> Self {
        Self {
            rank: Ranking::of(settings).rank(&graph, &measure),
            graph,
            measure,
            origin,
        }
    }

    /// Between two of a kind, by their ranks. An estimate outranks an exact score only by a clear lead.
    pub fn outranks(&self, other: &Self) -> bool {
        match (self.measure.exact, other.measure.exact) {
            (false, true) => self.rank.clearly_beats(other.rank),
            (true, false) => !other.rank.clearly_beats(self.rank),
            _ => self.rank < other.rank,
        }
    }

    /// `None` for an estimate.
    pub fn exact_rank(&self) -> Option<Rank> {
        self.measure.exact.then_some(self.rank)
    }

    /// Those of the graph itself, whatever the objective.
    pub fn hops(&self) -> Hops {
        self.measure.hops()
    }

    /// The figures that rank, for the log.
    pub fn figures(&self) -> String {
        let (Hops { diameter, aspl }, order) = (self.rank.hops(), self.graph.order());
        let hops = format!("diameter {diameter} and ASPL {aspl:.6}");
        match self.measure.service.map(|own| own.throughput) {
            None => hops,
            Some(None) => format!("{hops} on {order} switches"),
            Some(Some(throughput)) => format!("throughput {throughput:.4} on {order} switches"),
        }
    }

    pub fn to_best(&self, demand: &Demand, constraints: Option<&Constraints>) -> Best {
        Best {
            graph: Graph::clone(&self.graph),
            score: demand.score(&self.graph, constraints, &self.measure),
            hardware: demand.hardware(&self.graph, constraints),
            throughput: self.measure.service.and_then(|own| own.throughput),
            construction: self.origin.construction.to_string(),
        }
    }
}
