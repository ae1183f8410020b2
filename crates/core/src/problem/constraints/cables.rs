//! The cables behind a graph: which parallel ones stay, which are pulled or added, and what those cost.

use serde::{Deserialize, Serialize};

use super::spares::Spares;
use super::terms::Retired;
use super::{Adjacency, Constraints};
use crate::problem::prices::Money;
use crate::{Bill, Cable, Graph, Position};

/// What it takes to get a graph. Between two of equal hops, the lower one is better.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Outlay {
    /// Of the cables that are added.
    pub cost: Money,
    /// The cables that are pulled, but for those of retired nodes.
    pub changes: usize,
}

impl Outlay {
    pub const NONE: Self = Self {
        cost: Money::ZERO,
        changes: 0,
    };

    pub fn total_cmp(&self, other: &Self) -> std::cmp::Ordering {
        let by_cost = self.cost.amount().total_cmp(&other.cost.amount());
        by_cost.then(self.changes.cmp(&other.changes))
    }
}

impl Constraints {
    /// The ends of each cable of `graph`, in ascending order. Parallel cables stay wherever their ports are not needed.
    pub fn cables(&self, graph: &Graph) -> Vec<(u32, u32)> {
        let mut cables = Vec::from_iter(graph.edges().chain(self.spares_in(graph).iter()));
        cables.sort();
        cables
    }

    /// Whether a result may have some.
    #[doc(hidden)]
    pub fn has_parallel_cables(&self) -> bool {
        !self.terms().derived.loose_spares.is_empty() || !self.terms().kept_spares.is_empty()
    }

    /// For the cables of `graph` that the start graph lacks, if there are prices.
    pub fn bill(&self, graph: &Graph) -> Option<Bill> {
        let terms = self.terms();
        let prices = terms.prices.as_ref()?;
        let links = graph.edges().filter(|&(u, v)| !terms.is_original(u, v));
        let spares = self.spares_in(graph).without(&terms.start_spares());
        Some(prices.bill(links.chain(spares.iter()).map(|(u, v)| terms.length(u, v))))
    }

    /// The ports that no cable of `graph` uses.
    pub fn free_ports(&self, graph: &Graph) -> usize {
        let spares = self.spares_in(graph);
        let used = |node: u32| graph.neighbours(node).len() + spares.at(node).len();
        let nodes = graph.nodes().zip(self.ports());
        nodes
            .map(|(node, &ports)| (ports as usize).saturating_sub(used(node)))
            .sum()
    }

    #[doc(hidden)]
    pub fn outlay(&self, graph: &Graph) -> Outlay {
        let terms = self.terms();
        let start = self.start().into_iter().flat_map(Graph::edges);
        let lost = start.filter(|&(u, v)| !graph.is_edge(u, v));
        let changes: usize = lost.map(|(u, v)| terms.changes_without(u, v)).sum();
        let priced = self.prices().into_iter().flat_map(|_| graph.edges());
        Outlay {
            cost: terms.price_of_kept_spares() + priced.map(|(u, v)| terms.price(u, v)).sum(),
            changes: changes + self.spares_making_way(graph).len(),
        }
    }

    /// Every cable of the start graph in ascending order, with its ports where they are known.
    #[doc(hidden)]
    pub fn start_cables(&self) -> Vec<Cable> {
        let edges = self.start().into_iter().flat_map(Graph::edges);
        let implied = || edges.map(|edge| Cable::new(edge.into())).collect();
        self.terms().cables.clone().unwrap_or_else(implied)
    }

    /// Whether those say more than the start graph does.
    #[doc(hidden)]
    pub fn lists_start_cables(&self) -> bool {
        self.terms().cables.is_some()
    }

    /// The ends of each cable that a result must hold.
    #[doc(hidden)]
    pub fn kept_cables(&self) -> Vec<(u32, u32)> {
        let edges = self.kept().into_iter().flat_map(Graph::edges);
        let mut cables = Vec::from_iter(edges.chain(self.terms().kept_spares.iter()));
        cables.sort();
        cables
    }

    /// The nodes that leave the network. Among the ends of cables they are numbered on from the order.
    #[doc(hidden)]
    pub fn retired(&self) -> &[Retired] {
        &self.terms().retired
    }

    /// Of any node whose position is known, retired or not.
    #[doc(hidden)]
    pub fn position(&self, node: u32) -> Option<Position> {
        match (node as usize).checked_sub(self.problem().order()) {
            None => Some(self.positions()?[node as usize]),
            Some(index) => self.retired()[index].position,
        }
    }

    pub(super) fn spares_in(&self, graph: &Graph) -> Spares {
        let terms = self.terms();
        if let Some(listed) = &terms.listed_spares {
            return listed.clone();
        }
        let pulled = self.spares_making_way(graph).into_iter().collect();
        let loose = terms.derived.loose_spares.without(&pulled);
        (loose.iter().chain(terms.kept_spares.iter()))
            .filter(|&(u, v)| graph.is_edge(u, v))
            .collect()
    }

    fn spares_making_way(&self, graph: &Graph) -> Vec<(u32, u32)> {
        let terms = self.terms();
        let free = |node| terms.link_ports(node) as isize - graph.neighbours(node).len() as isize;
        (terms.derived.loose_spares).making_way(graph.nodes(), free, |u, v| graph.is_edge(u, v))
    }
}
