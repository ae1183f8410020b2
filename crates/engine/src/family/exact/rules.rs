//! The details of a state on the exact objective: which landscape, and what it remembers beside its graph.

use std::sync::Arc;

use fewhops_core::Graph;
use serde::{Deserialize, Serialize};

use super::enumeration::Enumeration;
use crate::Proposal;
use crate::state::State;

pub const NAME: &str = "switches on the exact score";

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rules {
    pub on_tables: bool,
    pub proposal: Proposal,
    /// Where the search for a far pair goes on, on tables.
    pub far_row: u32,
    /// With one, the landscape descends.
    pub enumeration: Option<Enumeration>,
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

    /// The same landscape, remembering nothing.
    pub fn afresh(self) -> Self {
        Self {
            far_row: 0,
            enumeration: self.enumeration.map(|_| Enumeration::default()),
            ..self
        }
    }

    /// Without a graph, a chain draws a random one.
    pub fn at(self, graph: impl Into<Option<Arc<Graph>>>) -> State {
        State::new(NAME, self).at(graph)
    }
}
