//! The raw counts behind a score, from all nodes or from evenly spaced ones.

use serde::{Deserialize, Serialize};

use crate::score::bfs::{Bfs, FEW_SOURCES, all_pairs, from_sources};
use crate::score::census::census;
use crate::score::hops::{Hops, distance_sum};
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;
use crate::{Bounds, Graph, Problem};

/// The nodes to search from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sources {
    All,
    /// The nodes form this many equal runs, and symmetries of the graph map a node to any other of its run.
    Orbits(usize),
    /// This many nodes stand in for the rest, which gives an estimate.
    Sample(usize),
}

/// Counts over unordered pairs. Checkpoints hold its serde form.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Measure {
    pub component_sizes: Vec<usize>,
    /// Pairs at distance 1, 2, …; empty for a disconnected graph.
    pub layers: Vec<u64>,
    pub triangles: u64,
    /// The paper's T(1), T(2) and T(3).
    pub terms: [u128; 3],
    pub exact: bool,
    /// Of a graph that is ranked by its servers or its throughput.
    #[serde(default)]
    pub service: Option<Service>,
}

/// What a fabric does for its servers, or for its nodes if it has none.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Service {
    pub hops: Hops,
    /// `None` unless it is the goal and all pairs were measured.
    pub throughput: Option<f64>,
    pub throughput_bound: Option<f64>,
}

pub fn is_connected(graph: &Graph) -> bool {
    graph.components().len() == 1
}

impl Measure {
    pub fn hops(&self) -> Hops {
        Hops::of(&self.layers, self.layers.iter().sum())
    }

    /// The one test of whether no graph is better. An estimate never passes it.
    pub fn is_optimal(&self, bounds: Bounds) -> bool {
        self.exact && distance_sum(&self.layers) == bounds.distance_sum
    }

    pub fn of(graph: &Graph, sources: Sources, halt: &Halt) -> Result<Self, Halted> {
        let order = graph.order();
        let component_sizes: Vec<usize> = graph.components().iter().map(Vec::len).collect();
        let connected = component_sizes.len() == 1;
        let (count, exact) = match sources {
            // Every node of a ring is like every other.
            _ if connected && graph.degrees().all(|degree| degree == 2) => (1, true),
            Sources::Sample(count) if count < order => (count, false),
            Sources::Orbits(count) => (count, true),
            Sources::All | Sources::Sample(_) => (order, true),
        };
        let nodes: Vec<u32> = (0..count)
            .map(|index| (index as u64 * order as u64 / count as u64) as u32)
            .collect();
        let per_pair = |total: u128| (total * order as u128).div_ceil(2 * count.max(1) as u128);

        let layers = match connected {
            true if count == order => all_pairs(graph, Kernel::best(), halt)?,
            true => from_sources(graph, &nodes, halt)?,
            false => Vec::new(),
        };
        let [on_edges, twos, threes] = census(graph, &nodes, halt)?.map(per_pair);
        let ones: u128 = graph.degrees().map(|degree| (degree as u128).pow(2)).sum();
        let layers = layers.iter().map(|&total| per_pair(total.into()) as u64);
        Ok(Self {
            component_sizes,
            layers: layers.collect(),
            triangles: (on_edges / 3) as u64,
            terms: [ones / 2, twos, threes],
            exact,
            service: None,
        })
    }
}

/// About the nanoseconds that one core takes to search a good graph from `sources` nodes.
pub fn search_work(problem: Problem, sources: usize) -> u64 {
    let (order, ports) = (problem.order(), 2 * problem.edges() as u64);
    let stripes = sources.div_ceil(Bfs::stripe(order)) as u64;
    let per_port = match order {
        0..=8_000 => 1,
        8_001..=20_000 => 2,
        20_001..=150_000 => 3,
        _ => 7,
    };
    // The layers in which a stripe has reached only a few nodes cost next to nothing.
    let dense_layers = (2.0 + 8.0 / (problem.degree() as f64 - 1.0).max(2.0).ln())
        .min(f64::from(problem.diameter_bound()) + 1.0);
    stripes * ((ports + 4 * order as u64) as f64 * dense_layers) as u64 * per_port * 2 / 3 + 100
}

/// About the nanoseconds that one core takes for [`Measure::of`].
pub fn measure_work(problem: Problem, sources: usize) -> u64 {
    let (order, degree) = (problem.order() as u64, problem.degree() as u64);
    let is_one_word = sources <= FEW_SOURCES && order > 8000;
    let narrowing = if is_one_word { 3 } else { 1 };
    search_work(problem, sources) / narrowing
        + sources as u64 * (2 * degree * degree).min(order * order / 100)
        + 10 * order * degree
}
