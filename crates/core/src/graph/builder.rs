//! A graph under construction: lists of neighbours that grow and shrink.

use std::iter::repeat_n;

use super::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};
use crate::{Graph, Problem};

/// A graph whose degrees may still differ from the goal. A node may be its own neighbour, as in a polarity graph, but
/// such loops must go before it becomes a [`Graph`].
#[derive(Debug, Clone)]
pub struct Builder {
    rows: Vec<Vec<u32>>,
    degree: usize,
}

impl Neighbours for Builder {
    fn order(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    fn neighbours(&self, node: u32) -> &[u32] {
        &self.rows[node as usize]
    }
}

impl Builder {
    pub fn empty(problem: Problem) -> Self {
        Self::with_ports(repeat_n(problem.degree(), problem.order()))
    }

    /// Nodes without links, with room for so many each.
    pub(crate) fn with_ports(ports: impl Iterator<Item = usize> + Clone) -> Self {
        Self {
            degree: ports.clone().max().unwrap_or(0),
            rows: ports.map(Vec::with_capacity).collect(),
        }
    }

    /// The part of `graph` that lies within the problem's order. Nodes that it lacks start without links.
    pub fn from_graph(graph: &impl Neighbours, problem: Problem) -> Self {
        let mut builder = Self::empty(problem);
        let is_within = |&&next: &&u32| (next as usize) < problem.order();
        for (row, node) in builder.rows.iter_mut().zip(graph.nodes()) {
            row.extend(graph.neighbours(node).iter().filter(is_within));
        }
        builder
    }

    /// Trusts the caller that each edge is listed at both its ends.
    pub(crate) fn tabulate(
        order: usize,
        halt: &Halt,
        mut neighbours: impl FnMut(u32) -> Vec<u32>,
    ) -> Result<Self, Halted> {
        let row = |node| halt.check().map(|()| neighbours(node));
        let rows: Vec<_> = (0..order as u32).map(row).collect::<Result<_, _>>()?;
        let degree = rows.iter().map(Vec::len).max().unwrap_or(0);
        Ok(Self { rows, degree })
    }

    pub(crate) fn graph(&self) -> Graph {
        let mut graph = Graph::with_capacity(self.rows.iter().map(Vec::len).sum());
        for row in &self.rows {
            graph.push_node(row.iter().copied());
        }
        graph
    }

    /// The most ports or links that a node had at the start.
    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// What the node lacks of the [`degree`](Self::degree). Negative for a node with too many links.
    pub(crate) fn free_ports(&self, node: u32) -> isize {
        self.degree as isize - self.neighbours(node).len() as isize
    }

    /// The node, once for each of its free ports.
    pub(crate) fn free_ports_of(&self, node: u32) -> impl Iterator<Item = u32> + use<> {
        repeat_n(node, self.free_ports(node) as usize)
    }

    pub(crate) fn all_free_ports(&self) -> Vec<u32> {
        let ports = |node| self.free_ports_of(node);
        self.nodes().flat_map(ports).collect()
    }

    pub(crate) fn link(&mut self, u: u32, v: u32) {
        self.rows[u as usize].push(v);
        self.rows[v as usize].push(u);
    }

    /// Keeps lists that are in ascending order so.
    pub(crate) fn link_in_order(&mut self, u: u32, v: u32) {
        for (from, to) in [(u, v), (v, u)] {
            let row = &mut self.rows[from as usize];
            row.insert(row.partition_point(|&other| other < to), to);
        }
    }

    /// The other neighbours keep their order.
    pub(crate) fn unlink(&mut self, u: u32, v: u32) {
        self.unlist(u, v);
        self.unlist(v, u);
    }

    /// Removes the link at a place in the list of `node`, which its last link then takes.
    pub(crate) fn unlink_at(&mut self, node: u32, place: usize) {
        let other = self.rows[node as usize].swap_remove(place);
        self.unlist(other, node);
    }

    fn unlist(&mut self, from: u32, to: u32) {
        let row = &mut self.rows[from as usize];
        if let Some(place) = row.iter().position(|&next| next == to) {
            row.remove(place);
        }
    }
}
