//! Searches for the smallest even cut, by refining starts that suit different kinds of graph.

use std::ops::ControlFlow;

use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::cut::{MAX_PASSES, Split};
use crate::Graph;
use crate::graph::search::BreadthFirst;

/// So many random edges miss one of a torus's three directions once in 17,000 times.
const EDGE_STARTS: u64 = 24;
const ANNEALED_STARTS: u64 = 8;
/// On random graphs of order 2000, ten times as many lower the cut by 0.1% at degree 28 and by 3% at degree 3.
const MAX_SWEEPS: u64 = 2000;

#[derive(Clone, Copy)]
enum Start {
    /// Whole components, as far as they fit.
    Components,
    /// The lower half of the Fiedler vector, which finds a bottleneck.
    Spectral,
    /// The nodes nearer to one end of a random edge, which is the best cut of a mesh, a torus or a hypercube.
    Edge { seed: u64 },
    /// For a graph without such a shape.
    Annealed { seed: u64, sweeps: u64 },
}

/// The edges of the best cut between sides of even weight that about `passes` passes over the graph find.
pub fn search(
    graph: &Graph,
    weights: &[u32],
    fiedler_vector: &[f64],
    passes: u64,
    watch: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), u64> {
    if graph.edge_count() == 0 || weights.iter().all(|&weight| weight == 0) {
        return ControlFlow::Continue(0);
    }
    let refined = |start: &Start| {
        let cut = match *start {
            Start::Components => Split::new(graph, weights, whole_components(graph)),
            Start::Spectral => Split::new(graph, weights, lower_half(fiedler_vector)),
            Start::Edge { seed } => Split::new(graph, weights, half_beside_edge(graph, seed)),
            Start::Annealed { seed, sweeps } => annealed(graph, weights, seed, sweeps),
        };
        cut.refine()
    };
    let starts = starts(!fiedler_vector.is_empty(), passes);
    let threads = rayon::current_num_threads();
    let mut best = u64::MAX;
    for (index, wave) in starts.chunks(threads).enumerate() {
        watch((index * threads) as f64 / starts.len() as f64)?;
        best = wave.par_iter().map(refined).reduce(|| best, u64::min);
    }
    ControlFlow::Continue(best)
}

/// Half of the passes go to each kind of random start. A large graph gets fewer starts, and then shorter ones.
fn starts(is_connected: bool, passes: u64) -> Vec<Start> {
    let share = passes / 2;
    let edge_starts = (share / MAX_PASSES).clamp(1, EDGE_STARTS);
    let annealed_starts = (share / MAX_SWEEPS).clamp(1, ANNEALED_STARTS);
    let sweeps = share.min(MAX_SWEEPS);
    let mut starts: Vec<Start> = (0..annealed_starts)
        .map(|seed| Start::Annealed { seed, sweeps })
        .collect();
    starts.extend((0..edge_starts).map(|seed| Start::Edge { seed }));
    starts.push(if is_connected {
        Start::Spectral
    } else {
        Start::Components
    });
    starts
}

fn annealed<'a>(graph: &'a Graph, weights: &'a [u32], seed: u64, sweeps: u64) -> Split<'a> {
    let mut rng = Pcg64::seed_from_u64(seed);
    let mut cut = Split::new(graph, weights, graph.nodes().filter(|_| rng.random()));
    cut.anneal(sweeps, &mut rng);
    cut
}

fn lower_half(vector: &[f64]) -> Vec<u32> {
    let mut nodes: Vec<u32> = (0..vector.len() as u32).collect();
    nodes.sort_by(|&a, &b| vector[a as usize].total_cmp(&vector[b as usize]));
    nodes.truncate(vector.len() / 2);
    nodes
}

fn half_beside_edge(graph: &Graph, seed: u64) -> Vec<u32> {
    let port = Pcg64::seed_from_u64(seed).next_u64() % (2 * graph.edge_count() as u64);
    let (u, v) = graph.edge_at(port as usize);
    let search_from = |sources: &[u32]| {
        let mut search = BreadthFirst::new(graph);
        search.reach(sources, graph.order());
        search
    };
    let [from_u, from_v] = [u, v].map(|end| search_from(&[end]).distances);
    let nearer = |this: &[u32], that: &[u32]| -> Vec<u32> {
        let is_nearer = |&node: &u32| this[node as usize] < that[node as usize];
        graph.nodes().filter(is_nearer).collect()
    };
    let smaller =
        std::cmp::min_by_key(nearer(&from_u, &from_v), nearer(&from_v, &from_u), Vec::len);
    // Growing the side layer by layer keeps its border straight.
    let mut nodes = search_from(&smaller).reached;
    nodes.truncate(graph.order() / 2);
    nodes
}

/// The components that together come nearest to half of the nodes from below: a subset sum.
fn whole_components(graph: &Graph) -> Vec<u32> {
    let components = graph.components();
    let half = graph.order() / 2;
    // The component that first completed each sum. Equal ones are used in their order, so one scan serves them all.
    let mut last_of: Vec<Option<usize>> = vec![None; half + 1];
    let mut first = 0;
    for equals in components.chunk_by(|a, b| a.len() == b.len()) {
        let size = equals[0].len();
        for sum in size..=half {
            let next = match last_of[sum - size] {
                Some(last) => first.max(last + 1),
                None if sum == size => first,
                None => continue,
            };
            if next < first + equals.len() {
                last_of[sum].get_or_insert(next);
            }
        }
        first += equals.len();
    }
    let mut sum = last_of.iter().rposition(Option::is_some).unwrap_or(0);
    let mut nodes = Vec::new();
    while let Some(last) = last_of[sum] {
        nodes.extend(&components[last]);
        sum -= components[last].len();
    }
    nodes
}
