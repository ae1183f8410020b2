//! Swaps that bring the last few pairs within a diameter.
//!
//! Most swaps that shorten one pair stretch another. So some edges are cut, and one search lists the pairs that are
//! then too far apart. Which of those a new edge between two cut ends would serve follows from the distances to the
//! ends, and thousands of swaps are judged without another search.

mod rejoining;
mod services;

use rand::{Rng, RngExt};
use rejoining::Rejoining;
use services::{LANES, far_pairs, services};

use crate::graph::swap::Swap;
use crate::support::halt::{Halt, Halted};
use crate::{Graph, Problem};

const LEAST_EDGES: usize = 400;
/// The lists of a repair grow with the diameter, and past this one any swap does well.
const MOST_HOPS: usize = 64;

/// In a smaller graph, a search is so cheap that swaps are better tried one by one.
pub fn suits(problem: Problem) -> bool {
    problem.edges() >= LEAST_EDGES
}

/// A thicker last layer goes with so few spare paths that repairs only raise the ASPL.
pub fn most_far_pairs(problem: Problem) -> u64 {
    problem.order() as u64 / 16
}

/// Swaps, to be made in this order, that should leave fewer pairs beyond `hops`. There may be none.
///
/// It overlooks paths through two of the edges that it cuts, so a search has to confirm the result.
pub fn repair(
    graph: &Graph,
    hops: usize,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Vec<Swap>, Halted> {
    if hops > MOST_HOPS {
        return Ok(Vec::new());
    }
    // A graph with few spare paths bears few cuts.
    let most = (graph.edge_count().isqrt() * 3 / 2).min(LANES / 2);
    let (cut, ends) = cut_edges(graph, most >> rng.random_range(0..3), rng);
    let pairs = far_pairs(&cut, hops, halt)?;
    if pairs.is_empty() {
        return Ok(Vec::new());
    }
    let services = services(&cut, &ends, &pairs, hops, halt)?;
    Ok(Rejoining::new(&cut, &ends, pairs.len(), services).improve())
}

/// The graph with loops in the place of up to `count` edges, and their ends, two by two. No two share a node.
fn cut_edges(graph: &Graph, count: usize, rng: &mut impl Rng) -> (Graph, Vec<u32>) {
    let (mut cut, mut ends) = (graph.clone(), Vec::new());
    for _ in 0..count {
        let (u, v) = graph.edge_at(rng.random_range(0..2 * graph.edge_count() as u32) as usize);
        if !ends.contains(&u) && !ends.contains(&v) {
            cut.redirect(u, v, u);
            cut.redirect(v, u, v);
            ends.extend([u, v]);
        }
    }
    (cut, ends)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::services::{Service, edge};
    use super::*;
    use crate::testing::{config, plain_layers};

    fn is_within(graph: &Graph, [from, to]: [u32; 2], hops: usize) -> bool {
        let mut ball = std::collections::BTreeSet::from([from]);
        for _ in 0..hops {
            let next: Vec<u32> = ball
                .iter()
                .flat_map(|&node| graph.neighbours(node))
                .copied()
                .collect();
            ball.extend(next);
        }
        ball.contains(&to)
    }

    proptest! {
        #![proptest_config(config(20))]

        #[test]
        fn the_services_are_those_that_a_search_with_the_edge_finds(order in 16..44usize, seed: u64) {
            let graph = Graph::random(Problem::new(order, 4).unwrap(), seed);
            let (cut, ends) = cut_edges(&graph, 4, &mut Pcg64::seed_from_u64(seed));
            let (hops, halt) = (3, Halt::default());
            let pairs = far_pairs(&cut, hops, &halt).unwrap();
            let all = graph.nodes().flat_map(|v| (0..v).map(move |u| [u, v]));
            prop_assert_eq!(&pairs, &all.filter(|&pair| !is_within(&cut, pair, hops)).collect::<Vec<_>>());
            let services = services(&cut, &ends, &pairs, hops, &halt).unwrap();
            for (a, c) in (0..ends.len()).flat_map(|c| (0..c).map(move |a| (a, c))) {
                let mut joined = cut.clone();
                joined.redirect(ends[a], ends[a], ends[c]);
                joined.redirect(ends[c], ends[c], ends[a]);
                for (pair, &nodes) in (0..).zip(&pairs) {
                    let service = Service { edge: edge(a, c), pair };
                    prop_assert_eq!(services.contains(&service), is_within(&joined, nodes, hops));
                }
            }
        }
    }

    #[test]
    fn a_few_repairs_empty_a_thin_last_layer() {
        for seed in 0..3 {
            let mut graph = Graph::random(Problem::new(1000, 7).unwrap(), seed);
            let mut rng = Pcg64::seed_from_u64(seed);
            assert!(plain_layers(&graph)[5] > 5);
            for _ in 0..40 {
                for swap in repair(&graph, 5, &mut rng, &Halt::default()).unwrap() {
                    assert!(swap.is_allowed(&graph));
                    swap.apply(&mut graph);
                }
            }
            assert_eq!(plain_layers(&graph).len(), 5);
        }
    }
}
