//! Brings a good graph to a nearby order, with new edges that close as few short cycles as they can.

mod shrink;

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
pub(crate) use shrink::shrink;

use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::problem::constraints::Adjacency;
use crate::score::walks::{LANES, WalkCounter};
use crate::score::waste::cycle_wastes;
use crate::support::halt::{Halt, Halted};
use crate::{Graph, Problem};

/// Free ports are paired within groups of this many.
const GROUP: usize = 256;
/// Up to this degree, new nodes are placed one by one. At an odd one they first form a tree, which splits fewer edges.
const LOW_DEGREE: usize = 5;
/// In a larger graph the few new edges hardly matter, and are placed at random.
const MOST_NODES: usize = 20_000;
const MOST_EDGES: usize = 200_000;

/// Removes nodes of `graph` or adds some, and fills every free port.
pub fn resize(
    graph: &Graph,
    problem: Problem,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Graph, Halted> {
    let first = graph.order() as u32;
    let mut builder = match graph.order() > problem.order() {
        true => Builder::from_graph(&shrink(graph, problem.order(), rng, halt)?, problem),
        false => Builder::from_graph(graph, problem),
    };
    if problem.order() <= MOST_NODES && problem.edges() <= MOST_EDGES {
        let mut resize = Resize {
            builder: &mut builder,
            walks: WalkCounter::new(cycle_wastes(problem, None)),
            halt,
        };
        resize.insert_nodes(first, rng)?;
        resize.pair_ports(rng)?;
    }
    builder.insert_nodes(first, rng, halt)?;
    builder.complete(rng, halt)
}

struct Resize<'a> {
    builder: &'a mut Builder,
    walks: WalkCounter,
    halt: &'a Halt,
}

impl Resize<'_> {
    /// Puts each node from `first` on into the middle of edges, until it has no two free ports.
    fn insert_nodes(&mut self, first: u32, rng: &mut impl Rng) -> Result<(), Halted> {
        let degree = self.builder.degree();
        let nodes: Vec<u32> = (first..self.builder.nodes().end).collect();
        let is_low = degree <= LOW_DEGREE;
        if is_low && degree % 2 == 1 {
            for (index, &node) in nodes.iter().enumerate().skip(1) {
                self.builder
                    .link(node, nodes[index.saturating_sub(2) / (degree - 1)]);
            }
        }
        for batch in nodes.chunks(if is_low { 1 } else { LANES }) {
            for _ in 0..self.builder.free_ports(batch[0]) / 2 {
                let wastes = self.walks.wastes_from(self.builder, batch, self.halt)?;
                for (lane, &node) in batch.iter().enumerate() {
                    let waste = |other: u32| wastes[other as usize].0[lane];
                    if let Some((a, b)) = cheapest_edge(self.builder, node, first, waste, rng) {
                        self.builder.unlink(a, b);
                        self.builder.link(node, a);
                        self.builder.link(node, b);
                    }
                }
            }
        }
        Ok(())
    }

    fn pair_ports(&mut self, rng: &mut impl Rng) -> Result<(), Halted> {
        let mut ports = self.builder.all_free_ports();
        ports.shuffle(rng);
        for group in ports.chunks(GROUP) {
            let mut wastes = Vec::with_capacity(group.len());
            for batch in group.chunks(LANES) {
                let all = self.walks.wastes_from(self.builder, batch, self.halt)?;
                for lane in 0..batch.len() {
                    let waste = |&node: &u32| all[node as usize].0[lane];
                    wastes.push(group.iter().map(waste).collect());
                }
            }
            for pair in cheap_pairs(&wastes) {
                let [u, v] = pair.map(|port| group[port]);
                if self.builder.may_add(u, v) {
                    self.builder.link(u, v);
                }
            }
        }
        Ok(())
    }
}

/// The edge between nodes below `first` that `node` goes into with the least waste, and a random one among equals.
fn cheapest_edge(
    builder: &Builder,
    node: u32,
    first: u32,
    waste: impl Fn(u32) -> f32,
    rng: &mut impl Rng,
) -> Option<(u32, u32)> {
    let is_open = |end: u32| end < first && builder.may_add(node, end);
    let (mut least, mut cheapest) = (f32::INFINITY, None);
    let start = rng.random_range(0..first);
    for a in (start..first).chain(0..start) {
        // The cheaper end has at most half the waste.
        if 2.0 * waste(a) < least && is_open(a) {
            for &b in builder.neighbours(a) {
                if waste(a) + waste(b) < least && is_open(b) {
                    (least, cheapest) = (waste(a) + waste(b), Some((a, b)));
                }
            }
        }
    }
    cheapest.filter(|_| builder.free_ports(node) >= 2)
}

/// A pairing of the rows that no swap of partners between two pairs makes cheaper.
fn cheap_pairs(wastes: &[Vec<f32>]) -> Vec<[usize; 2]> {
    // The same either way round and summed exactly, so that the swaps come to an end.
    let waste = |[u, v]: [usize; 2]| f64::from(wastes[u.min(v)][u.max(v)]);
    let count = wastes.len() / 2;
    let mut pairs = Vec::from_iter((0..count).map(|pair| [2 * pair, 2 * pair + 1]));
    let mut has_gained = true;
    while std::mem::take(&mut has_gained) {
        for (first, second) in (0..count).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let ([a, b], [c, e]) = (pairs[first], pairs[second]);
            for [one, other] in [[[a, c], [b, e]], [[a, e], [b, c]]] {
                if waste(one) + waste(other) < waste(pairs[first]) + waste(pairs[second]) {
                    (pairs[first], pairs[second], has_gained) = (one, other, true);
                }
            }
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::*;
    use crate::Score;
    use crate::testing::{any_graph, assert_solves, config};

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn any_graph_is_resized_to_any_order(graph in any_graph(30), order in 3..36usize, seed: u64) {
            prop_assume!(graph.max_degree() < order);
            let problem = Problem::new(order, graph.max_degree().max(2)).unwrap();
            let resized = resize(&graph, problem, &mut Pcg64::seed_from_u64(seed), &Halt::default());
            assert_solves(&resized.unwrap(), problem);
        }
    }

    #[test]
    fn resizing_beats_placing_at_random() {
        let (halt, mut rng) = (Halt::default(), Pcg64::seed_from_u64(1));
        for (own, order, degree) in [(300, 320, 3), (320, 300, 4), (500, 516, 7)] {
            let graph = Graph::random(Problem::new(own, degree).unwrap(), 1);
            let problem = Problem::new(order, degree).unwrap();
            let resized = resize(&graph, problem, &mut rng, &halt).unwrap();
            for _ in 0..5 {
                let mut builder = Builder::from_graph(&graph, problem);
                builder.insert_nodes(own as u32, &mut rng, &halt).unwrap();
                let blind = builder.complete(&mut rng, &halt).unwrap();
                assert!(
                    Score::of(&resized).aspl < Score::of(&blind).aspl,
                    "{problem:?}"
                );
            }
        }
    }
}
