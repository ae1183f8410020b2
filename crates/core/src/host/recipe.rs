//! A host, and how it is brought to a problem's order.

use serde::{Deserialize, Serialize};

use super::catalogue::Host;
use super::twins;
use crate::Problem;

/// A way to build a graph for the problem that [`recipes`](super::recipes) made it for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recipe {
    pub(super) host: Host,
    pub(super) fit: Fit,
}

/// Checkpoints hold these, so a new variant goes at the end.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Fit {
    /// Each further node, if there is any, has the neighbours of a node of the host.
    Twins,
    /// The further nodes form a graph of their own, and each has a neighbour in every layer of a star product.
    Annex(Box<Recipe>),
    /// Nodes are removed, or put into edges.
    Resized,
}

/// An order and a degree. Unlike a `Problem`, an annex may have a single node, or more ports than nodes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub order: usize,
    pub degree: usize,
}

impl Size {
    pub fn of(problem: Problem) -> Self {
        Self {
            order: problem.order(),
            degree: problem.degree(),
        }
    }

    /// What is left for the annex of `host`, if that can have one.
    pub fn of_annex(self, host: Host) -> Option<Self> {
        let Host::Star(base, pairs) = host else {
            return None;
        };
        let order = self.order.checked_sub(host.order())?;
        let degree = self.degree.checked_sub(2 * pairs as usize)?;
        let room = base.order() * (self.degree - host.degree());
        (1..=room)
            .contains(&order)
            .then_some(Self { order, degree })
    }

    /// Whether twins of the host's evenly spread nodes are enough.
    pub fn fits_spread(self, host: Host) -> bool {
        let slack = self.degree - host.degree();
        let room = host
            .spread()
            .map_or(0, |spread| slack / spread.load * spread.size);
        self.order <= host.order() + room
    }
}

impl Recipe {
    /// The diameter that the graph has at most. If nodes are removed or put into edges, that is only likely.
    pub fn diameter(&self) -> u32 {
        self.host.diameter() + u32::from(self.fit == Fit::Resized)
    }

    /// About the nanoseconds of a build without effort.
    pub fn work(&self, problem: Problem) -> u64 {
        let twins = match self.fit {
            Fit::Twins => problem.order() - self.host.order(),
            _ => 0,
        };
        let loose = self.loose_edges(problem);
        // Past the caches, an edge between random nodes waits for memory.
        let per_loose_edge = if problem.edges() > 2_000_000 { 200 } else { 60 };
        let host_ports = (self.host.order() * self.host.degree()) as u64;
        20_000
            + 300 * problem.order() as u64
            + 12 * host_ports
            + per_loose_edge * loose
            + twins::work(twins, self.host.degree())
    }

    /// About the most bytes that a build holds, with its result.
    pub fn memory(&self, problem: Problem) -> u64 {
        let nodes = problem.order().max(self.host.order()) as u64;
        let host_ports = (self.host.order() * self.host.degree()) as u64;
        let ports = 2 * problem.edges() as u64;
        160 * nodes + 4 * host_ports + 8 * ports + 8 * self.loose_edges(problem)
    }

    /// One line on how the graph is made.
    pub fn describe(&self, problem: Problem) -> String {
        let host = self.host;
        let count = problem.order().abs_diff(host.order());
        let plural = if count == 1 { "" } else { "s" };
        match self.fit {
            _ if count == 0 => host.to_string(),
            Fit::Twins => format!("{host}, with {count} twin{plural}"),
            Fit::Annex(_) => {
                format!("{host}, with {count} more node{plural} joined to each of its layers")
            }
            Fit::Resized if problem.order() < host.order() => {
                format!("{host}, less {count} node{plural}")
            }
            Fit::Resized => format!("{host}, with {count} node{plural} inserted"),
        }
    }

    /// About the edges that are not the host's.
    pub(super) fn loose_edges(&self, problem: Problem) -> u64 {
        let kept = self.host.order().min(problem.order());
        let host_edges = kept * self.host.usual_degree() / 2;
        let cut_edges = (self.host.order() - kept) * self.host.usual_degree() / 2;
        (problem.edges() + cut_edges).saturating_sub(host_edges) as u64
    }
}
