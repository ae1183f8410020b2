//! The details of a state on the exact objective: which landscape, and what it remembers beside its graph.

use std::sync::Arc;

use fewhops_core::moves::cabling::GridSymmetry;
use fewhops_core::moves::reassignment::Reassigner;
use fewhops_core::{Graph, Problem};
use serde::{Deserialize, Serialize};

use super::enumeration::Enumeration;
use crate::Proposal;
use crate::landscape::state::State;
use crate::objective::energy::Energy;

pub const KEY: &str = "exact";

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rules {
    pub on_tables: bool,
    pub proposal: Proposal,
    /// Where the search for a far pair goes on, on tables.
    pub far_row: u32,
    /// With one, the landscape descends.
    pub enumeration: Option<Enumeration>,
    /// Whether a descent takes every swap that improves the rank, and no other. One that does not also thins out
    /// the last layer at a waste in ASPL, which is how it gets to a lower diameter.
    pub by_rank: bool,
    /// What rewirings on a grid keep. If it is left open, they keep what they can.
    pub symmetry: Option<GridSymmetry>,
    /// Rewirings accept √2 to this power times as many moves as they usually do.
    pub warmth: i8,
    /// The diameter that the run is to reach.
    #[serde(skip)]
    pub aim: Option<u32>,
    /// Whether rewirings lower the cost and the changes, and give up no hops for that.
    pub is_thrifty: bool,
    /// What reassignments have found out about the edges.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub known_prices: Vec<i8>,
}

impl Rules {
    pub fn annealing(on_tables: bool, proposal: Proposal) -> Self {
        Self {
            on_tables,
            proposal,
            ..Self::default()
        }
    }

    pub fn descent(on_tables: bool, proposal: Proposal) -> Self {
        Self {
            enumeration: Some(Enumeration::default()),
            ..Self::annealing(on_tables, proposal)
        }
    }

    pub fn thrift() -> Self {
        Self {
            is_thrifty: true,
            symmetry: Some(GridSymmetry::None),
            ..Self::default()
        }
    }

    /// Whether most moves are reassignments, as long as there are no constraints.
    pub fn reassignments(&self, problem: Problem) -> bool {
        !self.on_tables
            && self.proposal == Proposal::Scan
            && !self.by_rank
            && Reassigner::suits(problem)
    }

    /// A descent puts the diameter first; annealing must not be walled in. Both weights were fitted on random
    /// graphs of a few hundred nodes.
    pub fn energy(&self, problem: Problem) -> Energy {
        let pull = match self.enumeration {
            _ if self.by_rank || self.is_thrifty => {
                return Energy::by_rank(problem).aimed_at(self.aim);
            }
            Some(_) => 4.0 * problem.edges() as f64,
            None => 0.5 * (problem.order() as f64).sqrt(),
        };
        Energy::new(problem, problem.pairs(), pull).aimed_at(self.aim)
    }

    /// The same landscape, remembering nothing.
    pub fn afresh(&self) -> Self {
        Self {
            far_row: 0,
            enumeration: self.enumeration.map(|_| Enumeration::default()),
            known_prices: Vec::new(),
            ..*self
        }
    }

    /// Without a graph, a chain draws a random one.
    pub fn at(&self, graph: impl Into<Option<Arc<Graph>>>) -> State {
        State::new(KEY, self.clone()).at(graph)
    }
}
