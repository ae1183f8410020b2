//! Graphs with their scores and their origins.

use std::sync::Arc;

use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::Measure;
use fewhops_core::{Constraints, Graph, Score};
use serde::{Deserialize, Serialize};

use super::{Rank, Ranking};
use crate::Settings;
use crate::landscape::state::Origin;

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

    pub fn to_best(&self, constraints: Option<&Constraints>) -> Best {
        Best {
            graph: Graph::clone(&self.graph),
            score: Score::from_measure_under(constraints, &self.graph, &self.measure),
            construction: self.origin.construction.to_string(),
        }
    }
}
