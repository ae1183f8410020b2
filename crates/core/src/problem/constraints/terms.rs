//! The facts of a constrained problem, by node number. A checkpoint's record holds their serde form.

use serde::{Deserialize, Serialize};

use super::spares::Spares;
use crate::problem::geometry::{TOLERANCE, corners, is_within};
use crate::problem::prices::Money;
use crate::{Cable, Graph, Grid, Metric, Position, Prices, Problem};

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
    #[serde(default)]
    pub slack: f64,
    #[serde(default)]
    pub prices: Option<Prices>,
    #[serde(default)]
    pub max_cost: Option<f64>,
    /// The cables of the start graph in ascending order, if they say more than its edges do.
    #[serde(default)]
    pub cables: Option<Vec<Cable>>,
    /// Among the ends of those cables, these nodes are numbered on from the order.
    #[serde(default)]
    pub retired: Vec<Retired>,
    /// The parallel cables of kept edges, which stay with them.
    #[serde(default)]
    pub kept_spares: Spares,
    /// Those of a finished graph that lists its own cables.
    #[serde(skip)]
    pub listed_spares: Option<Spares>,
    #[serde(skip)]
    pub derived: Derived,
}

/// A node of the start graph that leaves the network.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Retired {
    pub name: String,
    pub position: Option<Position>,
}

/// What [`Terms::derive`] works out. A limit that no graph can pass is `None` here.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Derived {
    /// Of a new cable, by the limit on lengths and the price list.
    pub longest: Option<f64>,
    pub most_money: Option<Money>,
    /// The highest price of a cable in this room.
    pub dearest: f64,
    /// The parallel cables of the start graph that may be pulled.
    pub loose_spares: Spares,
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
            slack: 0.0,
            prices: None,
            max_cost: None,
            cables: None,
            retired: Vec::new(),
            kept_spares: Spares::default(),
            listed_spares: None,
            derived: Derived::default(),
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
        let mut ends = self.cables.iter().flatten().flat_map(|cable| cable.ends);
        orders.into_iter().flatten().all(|own| own == order)
            && self.max_length.is_none_or(can_measure)
            && (self.start.is_some() || self.max_changes.is_none())
            && (self.positions.is_some() || self.prices.is_none())
            && ends.all(|end| (end as usize) < order + self.retired.len())
            && (self.kept_spares.iter()).all(|(_, end)| (end as usize) < order)
    }

    pub fn derive(&mut self) {
        let [low, high] = corners(self.positions.iter().flatten().copied());
        let across = self.metric.between(low, high) + self.slack;
        let on_sale = self.prices.as_ref().map_or(f64::INFINITY, Prices::longest);
        let longest = on_sale.min(self.max_length.unwrap_or(f64::INFINITY));
        let cables = self
            .ports
            .iter()
            .map(|&ports| f64::from(ports))
            .sum::<f64>()
            / 2.0;
        let dearest = |prices: &Prices| prices.price(across.min(longest)).amount();
        let dearest = self.prices.as_ref().map_or(0.0, dearest);
        // A kept edge may be longer, and so dearer.
        let kept = self
            .kept
            .iter()
            .flat_map(Graph::edges)
            .map(|(u, v)| self.price(u, v));
        let most_cost = cables * dearest + (self.price_of_kept_spares() + kept.sum()).amount();
        self.derived = Derived {
            longest: Some(longest).filter(|&longest| !is_within(across, longest)),
            most_money: (self.max_cost.filter(|&most| most < most_cost)).map(Money::of),
            dearest,
            loose_spares: self.start_spares().without(&self.kept_spares),
        };
    }

    /// The parallel cables of the start graph, between nodes that stay.
    pub fn start_spares(&self) -> Spares {
        let pairs = (self.cables.iter().flatten()).map(|cable| (cable.ends[0], cable.ends[1]));
        Spares::among(pairs.filter(|&(_, end)| self.nodes().contains(&end)))
    }

    /// The ports that are left for links by the kept parallel cables. It may be more than there are other nodes.
    #[inline]
    pub fn link_ports(&self, node: u32) -> usize {
        (self.ports[node as usize] as usize).saturating_sub(self.kept_spares.at(node).len())
    }

    /// The most links that a node can have.
    #[inline]
    pub fn usable_ports(&self, node: u32) -> usize {
        self.link_ports(node).min(self.problem.degree())
    }

    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.problem.order() as u32
    }

    pub fn has_equal_ports(&self) -> bool {
        self.nodes()
            .all(|node| self.usable_ports(node) == self.problem.degree())
    }

    /// The positions and the furthest distance that a new cable spans, if some nodes may stand further apart.
    #[inline]
    pub fn limit(&self) -> Option<(&[Position], f64)> {
        let span = |longest: f64| (longest * (1.0 + TOLERANCE) - self.slack).max(TOLERANCE);
        (self.positions.as_deref()).zip(self.derived.longest.map(span))
    }

    /// Of a cable, with its slack. Without positions, all nodes stand in one place.
    #[inline]
    pub fn length(&self, u: u32, v: u32) -> f64 {
        let between = |at: &[Position]| self.metric.between(at[u as usize], at[v as usize]);
        self.positions.as_deref().map_or(0.0, between) + self.slack
    }

    /// Whether a new cable can be so long.
    #[inline]
    pub fn reaches(&self, u: u32, v: u32) -> bool {
        (self.derived.longest).is_none_or(|longest| is_within(self.length(u, v), longest))
    }

    /// Whether a result may have this edge. One that is there already need not be on sale.
    #[inline]
    pub fn admits(&self, u: u32, v: u32) -> bool {
        let is_short = || (self.max_length).is_none_or(|most| is_within(self.length(u, v), most));
        self.reaches(u, v) || self.is_kept(u, v) || (self.is_original(u, v) && is_short())
    }

    #[inline]
    pub fn is_kept(&self, u: u32, v: u32) -> bool {
        (self.kept.as_ref()).is_some_and(|kept| kept.neighbours(u).contains(&v))
    }

    /// Whether the start graph has this edge, so that its absence is a change.
    #[inline]
    pub fn is_original(&self, u: u32, v: u32) -> bool {
        (self.start.as_ref()).is_some_and(|start| start.neighbours(u).contains(&v))
    }

    /// The cables that are pulled if this edge is absent.
    #[inline]
    pub fn changes_without(&self, u: u32, v: u32) -> usize {
        match self.is_original(u, v) {
            true => 1 + self.derived.loose_spares.between(u, v),
            false => 0,
        }
    }

    /// What the edge adds to the cost. One of the start graph is paid for.
    #[inline]
    pub fn price(&self, u: u32, v: u32) -> Money {
        match &self.prices {
            Some(prices) if !self.is_original(u, v) => prices.price(self.length(u, v)),
            _ => Money::ZERO,
        }
    }

    /// The kept parallel cables that the start graph lacks, and that every result pays for.
    pub fn price_of_kept_spares(&self) -> Money {
        let Some(prices) = self
            .prices
            .as_ref()
            .filter(|_| !self.kept_spares.is_empty())
        else {
            return Money::ZERO;
        };
        let bought = self.kept_spares.without(&self.start_spares());
        (bought.iter().map(|(u, v)| prices.price(self.length(u, v)))).sum()
    }
}
