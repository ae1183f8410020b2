//! A split of the nodes into two sides, and two ways to lower the number of edges between them.

use rand::RngExt;
use rand_pcg::Pcg64;

use crate::Graph;
use crate::score::fabric::total;

/// The first and last temperature, per root of the mean degree. A random graph freezes at about 0.5.
const HOT: f64 = 0.6;
const COLD: f64 = 0.1;
/// The least weight of the squared imbalance: light enough to let single nodes move in a sparse graph.
const IMBALANCE_WEIGHT: f64 = 0.02;
/// A move that costs this many temperatures is not worth a random number.
const HOPELESS: f64 = 12.0;
/// A pass gives up after this many moves without a gain. That is enough to straighten a row of the largest mesh.
const PATIENCE: usize = 2000;
/// Later passes gain next to nothing.
pub const MAX_PASSES: u64 = 30;

pub struct Split<'a> {
    graph: &'a Graph,
    /// What each node counts for in the size of its side.
    weights: &'a [u32],
    /// Sides are even if they differ by no more than the heaviest node.
    heaviest: i64,
    sides: Vec<bool>,
    /// By how many edges the cut would shrink if each node changed sides.
    gains: Vec<i32>,
    /// The weight of side `true`, less that of the other.
    imbalance: i64,
    edges: i64,
}

impl<'a> Split<'a> {
    /// Puts the nodes of `side`, each listed once, against the rest.
    pub fn new(graph: &'a Graph, weights: &'a [u32], side: impl IntoIterator<Item = u32>) -> Self {
        let mut cut = Self {
            graph,
            weights,
            heaviest: weights.iter().copied().max().unwrap_or(0).into(),
            sides: vec![false; graph.order()],
            gains: graph.degrees().map(|degree| -(degree as i32)).collect(),
            imbalance: -(total(weights) as i64),
            edges: 0,
        };
        side.into_iter().for_each(|node| cut.flip(node));
        cut
    }

    fn flip(&mut self, node: u32) {
        let side = !self.sides[node as usize];
        self.sides[node as usize] = side;
        self.imbalance += i64::from(self.weights[node as usize]) * if side { 2 } else { -2 };
        self.edges -= i64::from(self.gains[node as usize]);
        self.gains[node as usize] *= -1;
        for &neighbour in self.graph.neighbours(node) {
            let is_cut = self.sides[neighbour as usize] != side;
            self.gains[neighbour as usize] += if is_cut { 2 } else { -2 };
        }
    }

    /// Anneals the cut plus a penalty on imbalance, so the sides end only roughly even.
    pub fn anneal(&mut self, sweeps: u64, rng: &mut Pcg64) {
        let order = self.graph.order() as f64;
        let degree = 2.0 * self.graph.edge_count() as f64 / order;
        // Below degree / (4 × order), one side would swallow the other.
        let mean = total(self.weights) as f64 / order;
        let weight = (IMBALANCE_WEIGHT + degree / order) / (mean * mean);
        for sweep in 0..sweeps {
            let temperature = degree.sqrt() * (HOT + (COLD - HOT) * sweep as f64 / sweeps as f64);
            for node in self.graph.nodes() {
                let sign = if self.sides[node as usize] { -1 } else { 1 };
                let own = i64::from(self.weights[node as usize]);
                let penalty = weight * (4 * own * (sign * self.imbalance + own)) as f64;
                let cost = (penalty - f64::from(self.gains[node as usize])) / temperature;
                if cost < HOPELESS && rng.random::<f64>() * (1.0 + cost.exp()) < 1.0 {
                    self.flip(node);
                }
            }
        }
    }

    /// Evens the sides and improves them by Fiduccia and Mattheyses's method. Returns the edges that are then cut.
    pub fn refine(mut self) -> u64 {
        for _ in 0..MAX_PASSES {
            let before = self.edges_if_even();
            self.pass();
            if self.edges_if_even() == before {
                break;
            }
        }
        self.edges_if_even().expect("a pass ends with even sides")
    }

    fn edges_if_even(&self) -> Option<u64> {
        (self.imbalance.abs() <= self.heaviest).then_some(self.edges as u64)
    }

    /// Moves each node at most once, always the best of the larger side, and goes back to the best even cut.
    fn pass(&mut self) {
        let graph = self.graph;
        let mut queues = [(); 2].map(|()| Buckets::new(graph.max_degree()));
        let mut is_moved = vec![false; graph.order()];
        for node in graph.nodes() {
            queues[usize::from(self.sides[node as usize])].push(node, self.gains[node as usize]);
        }
        let mut best = self.edges_if_even();
        let mut since_best = Vec::new();
        while best.is_none() || since_best.len() < PATIENCE {
            let is_current = |node: u32, gain: i32| {
                !is_moved[node as usize] && self.gains[node as usize] == gain
            };
            let Some(node) = queues[usize::from(self.imbalance > 0)].pop(is_current) else {
                break;
            };
            self.flip(node);
            is_moved[node as usize] = true;
            since_best.push(node);
            for &next in graph.neighbours(node) {
                queues[usize::from(self.sides[next as usize])]
                    .push(next, self.gains[next as usize]);
            }
            let edges = self.edges_if_even();
            if edges.is_some_and(|edges| best.is_none_or(|best| edges < best)) {
                best = edges;
                since_best.clear();
            }
        }
        since_best.into_iter().for_each(|node| self.flip(node));
    }
}

/// Nodes by their gain. Among equals the newest comes first, so that moves follow each other along the cut.
struct Buckets {
    /// Bucket i holds the gain i − `max_degree`.
    buckets: Vec<Vec<u32>>,
    max_degree: i32,
    highest: usize,
}

impl Buckets {
    fn new(max_degree: usize) -> Self {
        Self {
            buckets: vec![Vec::new(); 2 * max_degree + 1],
            max_degree: max_degree as i32,
            highest: 0,
        }
    }

    fn push(&mut self, node: u32, gain: i32) {
        let index = (gain + self.max_degree) as usize;
        self.buckets[index].push(node);
        self.highest = self.highest.max(index);
    }

    /// Entries are not removed when a gain changes, so `is_current` tells which still count.
    fn pop(&mut self, is_current: impl Fn(u32, i32) -> bool) -> Option<u32> {
        loop {
            let gain = self.highest as i32 - self.max_degree;
            match self.buckets[self.highest].pop() {
                Some(node) if is_current(node, gain) => return Some(node),
                Some(_) => {}
                None => self.highest = self.highest.checked_sub(1)?,
            }
        }
    }
}
