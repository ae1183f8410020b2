//! Slow, obvious counterparts and generators that the tests share.

#[path = "../tests/support/designs.rs"]
mod designs;
#[path = "../tests/support/rooms.rs"]
pub mod rooms;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{Design, Graph, Problem};

/// The same cases on every run.
pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Graphs of 2 to `max_order` nodes, from empty to complete, sparse ones more often.
pub fn any_graph(max_order: u32) -> impl Strategy<Value = Graph> {
    (2..=max_order, 0.0..1.0f64, any::<u64>()).prop_map(|(order, density, seed)| {
        let mut rng = Pcg64::seed_from_u64(seed);
        let pairs = (0..order).flat_map(|u| (0..u).map(move |v| (u, v)));
        let edges: Vec<_> = pairs.filter(|_| rng.random_bool(density.powi(3))).collect();
        Graph::from_edges(order as usize, &edges).unwrap()
    })
}

pub fn any_design(most_nodes: usize) -> impl Strategy<Value = Design> {
    any::<u64>().prop_map(move |seed| designs::random_design(most_nodes, seed))
}

/// Simple, connected, and regular but for at most one free port.
pub fn assert_solves(graph: &Graph, problem: Problem) {
    let rebuilt = Graph::from_edges(problem.order(), &graph.edges().collect::<Vec<_>>()).unwrap();
    assert!(
        rebuilt.degrees().eq(graph.degrees()),
        "{problem:?}: some edge is listed at one end only"
    );
    assert_eq!(
        (graph.edge_count(), graph.max_degree()),
        (problem.edges(), problem.degree()),
        "{problem:?}"
    );
    assert_eq!(graph.components().len(), 1, "{problem:?}");
}

/// Ordered pairs at distance 1, 2, …, by one queue per source.
pub fn plain_layers(graph: &Graph) -> Vec<u64> {
    let mut layers = Vec::new();
    for source in graph.nodes() {
        let mut distance = vec![usize::MAX; graph.order()];
        distance[source as usize] = 0;
        let mut queue = std::collections::VecDeque::from([source]);
        while let Some(node) = queue.pop_front() {
            let depth = distance[node as usize];
            for &next in graph.neighbours(node) {
                if distance[next as usize] == usize::MAX {
                    distance[next as usize] = depth + 1;
                    layers.resize(layers.len().max(depth + 1), 0);
                    layers[depth] += 1;
                    queue.push_back(next);
                }
            }
        }
    }
    layers
}

/// Triangles and squares, by listing closed paths.
pub fn plain_cycles(graph: &Graph) -> (u64, u64) {
    let (mut triangles, mut squares) = (0, 0);
    for a in graph.nodes() {
        for &b in graph.neighbours(a) {
            for &c in graph.neighbours(b).iter().filter(|&&c| c != a) {
                for &e in graph.neighbours(c).iter().filter(|&&e| e != b) {
                    triangles += u64::from(e == a);
                    squares += u64::from(graph.neighbours(e).contains(&a));
                }
            }
        }
    }
    (triangles / 6, squares / 8)
}

/// Per node, `weights[k]` for each walk of length k to it that never turns back.
pub fn walks_from(graph: &Graph, source: u32, weights: &[f32]) -> Vec<f32> {
    let mut wastes = vec![0.0; graph.order()];
    let mut walks = vec![(u32::MAX, source)];
    for weight in weights {
        for (before, node) in std::mem::take(&mut walks) {
            wastes[node as usize] += weight;
            let onward = graph
                .neighbours(node)
                .iter()
                .filter(|&&next| next != before);
            walks.extend(onward.map(|&next| (node, next)));
        }
    }
    wastes
}
