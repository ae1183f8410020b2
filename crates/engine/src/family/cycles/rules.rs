//! The details of a state on 3△ + 2□: which landscape, and what it remembers beside its graph.

use std::sync::Arc;

use fewhops_core::Graph;
use serde::{Deserialize, Serialize};

use crate::Proposal;
use crate::family::scanner::Pace;
use crate::landscape::state::State;

pub const KEY: &str = "cycles";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rules {
    Anneal {
        proposal: Proposal,
        #[serde(default)]
        pace: Pace,
    },
    Descent(Agenda),
    Auction(Tally),
}

/// Where the descent stands.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Agenda {
    /// The next edges, the heaviest last, each with its place in `tried`.
    pub queue: Vec<(u32, u32, u32)>,
    /// A bit for each (node, index of a link): tried in vain in this pass.
    pub tried: Vec<u64>,
    pub replaced_since_sort: u32,
    pub replaced_in_pass: bool,
    pub is_done: bool,
    pub pace: Pace,
}

/// What is left to book of the latest auction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tally {
    pub steps: usize,
    pub moves: usize,
    /// Whether the auctions are held without heat.
    pub descends: bool,
}

impl Rules {
    pub fn auctions(descends: bool) -> Self {
        Self::Auction(Tally {
            descends,
            ..Tally::default()
        })
    }

    pub fn annealing(proposal: Proposal) -> Self {
        Self::Anneal {
            proposal,
            pace: Pace::default(),
        }
    }

    pub fn descent() -> Self {
        Self::Descent(Agenda::default())
    }

    /// Without a graph, a chain draws a random one.
    pub fn at(self, graph: impl Into<Option<Arc<Graph>>>) -> State {
        State::new(KEY, self).at(graph)
    }
}
