//! A simple undirected graph in flat adjacency arrays.

pub(crate) mod ball;
pub mod builder;
mod completion;
pub(crate) mod names;
pub(crate) mod neighbours;
pub(crate) mod partition;
pub(crate) mod probe;
pub mod scatter;
pub(crate) mod search;
pub mod swap;

use std::ops::Range;

use neighbours::Neighbours;
use search::BreadthFirst;
use serde::{Deserialize, Serialize};

use crate::{MAX_ORDER, MAX_PORTS};

/// A simple undirected graph on the nodes `0..order`.
///
/// Two graphs are equal when they list the same neighbours in the same order.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Graph {
    /// Node v owns the ports `offsets[v]..offsets[v + 1]`.
    offsets: Vec<u32>,
    /// The node at the far end of each port.
    targets: Vec<u32>,
}

/// A [`Graph`] as serde delivers it. Checkpoints hold this form.
#[derive(Deserialize)]
#[serde(rename = "Graph")]
struct Unchecked {
    offsets: Vec<u32>,
    targets: Vec<u32>,
}

impl TryFrom<Unchecked> for Graph {
    type Error = &'static str;

    fn try_from(Unchecked { offsets, targets }: Unchecked) -> Result<Self, Self::Error> {
        if offsets.len() > MAX_ORDER + 1 || targets.len() > MAX_PORTS {
            return Err("the graph is too large");
        }
        let spans_targets =
            offsets.first() == Some(&0) && offsets.last() == Some(&(targets.len() as u32));
        if !spans_targets || !offsets.is_sorted() {
            return Err("the graph's offsets do not divide its targets");
        }
        let graph = Self { offsets, targets };
        if !graph.is_simple_and_undirected() {
            return Err(
                "the graph has a loop, a repeated edge, or an edge that only one end lists",
            );
        }
        Ok(graph)
    }
}

/// Why a list of edges is not a [`Graph`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// The graph is past [`MAX_ORDER`] or [`MAX_PORTS`].
    #[error("a graph may have at most {MAX_ORDER} nodes and {} edges", MAX_PORTS / 2)]
    TooLarge,
    /// An edge names a node that is not below the order.
    #[error("node {0} is not below the order")]
    NoSuchNode(u32),
    /// An edge joins a node to itself.
    #[error("node {0} is joined to itself")]
    Loop(u32),
    /// An edge is listed twice.
    #[error("the edge {0} {1} is listed twice")]
    RepeatedEdge(u32, u32),
}

impl Graph {
    /// Builds a graph from its edges, each listed once. Their order and direction do not matter.
    pub fn from_edges(order: usize, edges: &[(u32, u32)]) -> Result<Self, GraphError> {
        if order > MAX_ORDER || edges.len() > MAX_PORTS / 2 {
            return Err(GraphError::TooLarge);
        }
        let mut offsets = vec![0u32; order + 1];
        for &(u, v) in edges {
            if u.max(v) as usize >= order {
                return Err(GraphError::NoSuchNode(u.max(v)));
            } else if u == v {
                return Err(GraphError::Loop(u));
            }
            offsets[u as usize + 1] += 1;
            offsets[v as usize + 1] += 1;
        }
        for node in 0..order {
            offsets[node + 1] += offsets[node];
        }
        let mut next_port = offsets.clone();
        let mut graph = Self {
            offsets,
            targets: vec![0; 2 * edges.len()],
        };
        for (from, to) in edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]) {
            graph.targets[next_port[from as usize] as usize] = to;
            next_port[from as usize] += 1;
        }
        for node in graph.nodes() {
            let ports = graph.ports(node);
            let row = &mut graph.targets[ports];
            row.sort_unstable();
            if let Some(twice) = row.windows(2).find(|pair| pair[0] == pair[1]) {
                return Err(GraphError::RepeatedEdge(node, twice[0]));
            }
        }
        Ok(graph)
    }

    /// The number of nodes.
    #[inline]
    pub fn order(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.targets.len() / 2
    }

    /// The neighbours of `node`, in no fixed order. Panics if there is no such node.
    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        &self.targets[self.ports(node)]
    }

    /// The highest degree of any node.
    pub fn max_degree(&self) -> usize {
        self.degrees().max().unwrap_or(0)
    }

    /// Every edge once, as `(u, v)` with `u < v`, sorted.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.nodes().flat_map(|u| {
            let mut later = self.neighbours(u).to_vec();
            later.retain(|&v| v > u);
            later.sort_unstable();
            later.into_iter().map(move |v| (u, v))
        })
    }

    /// A graph without nodes, for [`push_node`](Self::push_node).
    pub(crate) fn with_capacity(ports: usize) -> Self {
        Self {
            offsets: vec![0],
            targets: Vec::with_capacity(ports),
        }
    }

    /// Trusts the caller that the rows add up to a simple undirected graph.
    pub(crate) fn push_node(&mut self, neighbours: impl IntoIterator<Item = u32>) {
        self.targets.extend(neighbours);
        self.offsets.push(self.targets.len() as u32);
    }

    /// A copy that lists the neighbours of each node in ascending order.
    pub(crate) fn sorted(&self) -> Self {
        let mut copy = self.clone();
        self.nodes()
            .for_each(|node| copy.targets[self.ports(node)].sort_unstable());
        copy
    }

    /// Going through the nodes in order meets the neighbours of each in ascending order, once each.
    fn is_simple_and_undirected(&self) -> bool {
        let sorted = self.sorted();
        let mut unmet: Vec<Range<usize>> = self.nodes().map(|node| self.ports(node)).collect();
        self.nodes().all(|node| {
            let row = sorted.neighbours(node);
            let lists_it = |&next: &u32| {
                let port = unmet.get_mut(next as usize).and_then(Range::next);
                next != node && port.is_some_and(|port| sorted.targets[port] == node)
            };
            row.is_sorted_by(|left, right| left < right) && row.iter().all(lists_it)
        })
    }

    pub(crate) fn nodes(&self) -> Range<u32> {
        0..self.order() as u32
    }

    /// The neighbours of each of a run of nodes.
    #[inline(always)]
    pub(crate) fn rows(&self, nodes: Range<usize>) -> impl Iterator<Item = &[u32]> {
        let ends = self.offsets[nodes.start..=nodes.end].windows(2);
        ends.map(|ends| &self.targets[ends[0] as usize..ends[1] as usize])
    }

    pub(crate) fn degrees(&self) -> impl Iterator<Item = usize> + '_ {
        self.offsets
            .windows(2)
            .map(|ends| (ends[1] - ends[0]) as usize)
    }

    #[inline]
    pub(crate) fn ports(&self, node: u32) -> Range<usize> {
        self.offsets[node as usize] as usize..self.offsets[node as usize + 1] as usize
    }

    /// The ends of the edge at `port`, its owner first.
    pub(crate) fn edge_at(&self, port: usize) -> (u32, u32) {
        // A regular graph needs no search.
        let guess = (port / self.ports(0).len().max(1)).min(self.order() - 1) as u32;
        let owner = match self.ports(guess).contains(&port) {
            true => guess,
            false => self.offsets.partition_point(|&first| first <= port as u32) as u32 - 1,
        };
        (owner, self.targets[port])
    }

    /// The port of `from` that leads to its neighbour `to`.
    pub(crate) fn port(&self, from: u32, to: u32) -> usize {
        let index = self.neighbours(from).iter().position(|&next| next == to);
        self.ports(from).start + index.expect("the nodes are adjacent")
    }

    pub(crate) fn redirect(&mut self, from: u32, old: u32, new: u32) {
        let port = self.port(from, old);
        self.targets[port] = new;
    }

    /// The nodes of each connected component, the largest component first.
    pub(crate) fn components(&self) -> Vec<Vec<u32>> {
        let mut search = BreadthFirst::new(self);
        let mut components = Vec::new();
        for root in self.nodes() {
            let known = search.reached.len();
            search.reach(&[root], self.order());
            if search.reached.len() > known {
                components.push(search.reached[known..].to_vec());
            }
        }
        components.sort_by_key(|members| std::cmp::Reverse(members.len()));
        components
    }
}

impl Neighbours for Graph {
    fn order(&self) -> usize {
        self.order()
    }

    #[inline]
    fn neighbours(&self, node: u32) -> &[u32] {
        self.neighbours(node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_come_back_sorted() {
        let graph = Graph::from_edges(4, &[(3, 1), (0, 2), (1, 0)]).unwrap();
        assert_eq!(graph.edges().collect::<Vec<_>>(), [(0, 1), (0, 2), (1, 3)]);
    }

    #[test]
    fn edges_that_make_no_simple_graph_are_refused() {
        assert_eq!(
            Graph::from_edges(2, &[(0, 2)]),
            Err(GraphError::NoSuchNode(2))
        );
        assert_eq!(Graph::from_edges(2, &[(1, 1)]), Err(GraphError::Loop(1)));
        assert_eq!(
            Graph::from_edges(2, &[(0, 1), (1, 0)]),
            Err(GraphError::RepeatedEdge(0, 1))
        );
        assert_eq!(
            Graph::from_edges(MAX_ORDER + 1, &[]),
            Err(GraphError::TooLarge)
        );
    }
}
