//! A large sparse random graph, drawn as a union of random cycles through all nodes.
//!
//! Pairing ports one by one waits for memory at every edge. Here no access depends on the one before, which makes a
//! graph of millions of edges several times as fast.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::neighbours::Neighbours;
use crate::problem::constraints::Adjacency;
use crate::support::halt::{Halt, Halted};
use crate::{Graph, Problem};

/// A smaller graph is drawn in a moment either way.
const LEAST_EDGES: usize = 140_000;
/// In a denser graph, too many edges would repeat.
const NODES_PER_LINK: usize = 32;
/// The one port of an odd order × degree that stays free.
const FREE: u32 = u32::MAX;
/// The first cycle takes the first two ports of each node. It is never changed, and so keeps the graph connected.
const FIRST_CYCLE: usize = 2;

/// Lists of equal length in one array, which may hold repeated edges.
struct Ports {
    degree: usize,
    targets: Vec<u32>,
}

pub fn suits(problem: Problem) -> bool {
    problem.edges() >= LEAST_EDGES
        && problem.degree() > FIRST_CYCLE
        && NODES_PER_LINK * problem.degree() <= problem.order()
}

pub fn random(problem: Problem, rng: &mut impl Rng, halt: &Halt) -> Result<Graph, Halted> {
    let (order, degree) = (problem.order(), problem.degree());
    let mut ports = Ports {
        degree,
        targets: vec![FREE; order * degree],
    };
    let mut nodes: Vec<u32> = (0..order as u32).collect();
    for port in (0..degree).step_by(2) {
        halt.check()?;
        nodes.shuffle(rng);
        if port + 1 < degree {
            for (&u, &v) in nodes.iter().zip(nodes[1..].iter().chain(&nodes)) {
                ports.join((u, port), (v, port + 1));
            }
        } else {
            for &[u, v] in nodes.as_chunks().0 {
                ports.join((u, port), (v, port));
            }
        }
    }
    let mut listed_by = vec![FREE; order];
    for node in 0..order as u32 {
        halt.check()?;
        for port in 0..degree {
            let next = ports.neighbours(node)[port];
            if next != FREE && std::mem::replace(&mut listed_by[next as usize], node) == node {
                ports.swap_away(node, port, rng);
            }
        }
    }
    let mut graph = Graph::with_capacity(order * degree);
    for row in ports.targets.chunks(degree) {
        graph.push_node(row.iter().copied().filter(|&next| next != FREE));
    }
    Ok(graph)
}

impl Ports {
    fn join(&mut self, (u, at_u): (u32, usize), (v, at_v): (u32, usize)) {
        self.targets[u as usize * self.degree + at_u] = v;
        self.targets[v as usize * self.degree + at_v] = u;
    }

    /// The far end of an edge. Of a repeated edge it is the last copy, which is not on the first cycle.
    fn far_end(&self, node: u32, port: usize) -> (u32, usize) {
        let next = self.neighbours(node)[port];
        let back = self.neighbours(next).iter().rposition(|&end| end == node);
        (next, back.expect("both ends list an edge"))
    }

    /// Swaps the edge at a port with a random one.
    fn swap_away(&mut self, a: u32, at_a: usize, rng: &mut impl Rng) {
        let b = self.far_end(a, at_a);
        loop {
            let c = rng.random_range(0..self.order()) as u32;
            let at_c = rng.random_range(FIRST_CYCLE..self.degree);
            if self.neighbours(c)[at_c] == FREE {
                continue;
            }
            let e = self.far_end(c, at_c);
            if self.may_add(a, c) && self.may_add(b.0, e.0) {
                self.join((a, at_a), (c, at_c));
                return self.join(b, e);
            }
        }
    }
}

impl Neighbours for Ports {
    fn order(&self) -> usize {
        self.targets.len() / self.degree
    }

    fn neighbours(&self, node: u32) -> &[u32] {
        &self.targets[node as usize * self.degree..][..self.degree]
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::*;
    use crate::testing::assert_solves;

    #[test]
    fn the_graph_is_simple_connected_and_full() {
        for (order, degree) in [(96, 3), (97, 3), (128, 4), (301, 9), (700, 20)] {
            let problem = Problem::new(order, degree).unwrap();
            for seed in 0..20 {
                let graph = random(problem, &mut Pcg64::seed_from_u64(seed), &Halt::default());
                assert_solves(&graph.unwrap(), problem);
            }
        }
    }
}
