//! The facts of a constrained problem, by node number. A checkpoint's record holds their serde form.

use serde::{Deserialize, Serialize};

use crate::{Graph, Grid, Metric, Position, Problem};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Terms {
    /// Its degree is the most links that any node can have.
    pub problem: Problem,
    pub ports: Vec<u32>,
    pub positions: Option<Vec<Position>>,
    /// If the positions are its points.
    pub grid: Option<Grid>,
    pub metric: Metric,
    pub max_length: Option<f64>,
    /// This graph and the next have the problem's order, and list neighbours in ascending order.
    pub kept: Option<Graph>,
    pub start: Option<Graph>,
    /// The nodes that the start graph did not have, in ascending order.
    pub new_nodes: Vec<u32>,
    pub max_changes: Option<usize>,
    pub keeps_degrees: bool,
}

impl Terms {
    /// Equal ports, and nothing else.
    pub fn regular(problem: Problem) -> Self {
        Self {
            problem,
            ports: vec![problem.degree() as u32; problem.order()],
            positions: None,
            grid: None,
            metric: Metric::default(),
            max_length: None,
            kept: None,
            start: None,
            new_nodes: Vec::new(),
            max_changes: None,
            keeps_degrees: false,
        }
    }

    /// Whether all parts are of the same nodes, as saved data need not be.
    pub fn is_consistent(&self) -> bool {
        let order = self.problem.order();
        let orders = [
            Some(self.ports.len()),
            self.positions.as_ref().map(Vec::len),
            self.grid.map(Grid::order),
            self.kept.as_ref().map(Graph::order),
            self.start.as_ref().map(Graph::order),
        ];
        let can_measure = |limit: f64| limit > 0.0 && self.positions.is_some();
        orders.into_iter().flatten().all(|own| own == order)
            && self.max_length.is_none_or(can_measure)
            && (self.start.is_some() || self.max_changes.is_none())
    }

    /// A node cannot use more ports than there are other nodes.
    #[inline]
    pub fn usable_ports(&self, node: u32) -> usize {
        (self.ports[node as usize] as usize).min(self.problem.degree())
    }

    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.problem.order() as u32
    }

    pub fn has_equal_ports(&self) -> bool {
        self.nodes()
            .all(|node| self.usable_ports(node) == self.problem.degree())
    }

    /// The positions and the longest edge, if there is a limit.
    #[inline]
    pub fn limit(&self) -> Option<(&[Position], f64)> {
        self.positions.as_deref().zip(self.max_length)
    }

    /// 0 without positions.
    #[inline]
    pub fn length(&self, u: u32, v: u32) -> f64 {
        let between = |at: &[Position]| self.metric.between(at[u as usize], at[v as usize]);
        self.positions.as_deref().map_or(0.0, between)
    }

    #[inline]
    pub fn reaches(&self, u: u32, v: u32) -> bool {
        self.max_length.is_none_or(|limit| {
            self.length(u, v) <= limit * (1.0 + crate::problem::geometry::TOLERANCE)
        })
    }
}
