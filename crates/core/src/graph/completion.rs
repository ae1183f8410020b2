//! Fills the free ports of a graph at random. A random graph is the completion of an empty one.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::ball::Ball;
use super::builder::Builder;
use super::neighbours::Neighbours;
use super::swap::Swap;
use crate::support::halt::{Halt, Halted, to_the_end};
use crate::{Graph, Problem};

impl Graph {
    /// A random connected graph of the problem's order and degree.
    ///
    /// When order × degree is odd, one node has one link fewer.
    pub fn random(problem: Problem, seed: u64) -> Self {
        to_the_end(|halt| Builder::empty(problem).complete(&mut Pcg64::seed_from_u64(seed), halt))
    }
}

impl Builder {
    /// Links each node from `first` on to earlier ones: at their free ports, or else in the middle of their edges.
    /// Pairing their ports at random would join them mostly to each other.
    pub fn insert_nodes(
        &mut self,
        first: u32,
        rng: &mut impl Rng,
        halt: &Halt,
    ) -> Result<(), Halted> {
        for node in first..self.nodes().end {
            halt.check()?;
            // The draws are counted, because a small graph may run out of strangers.
            for _ in 0..2 * self.free_ports(node) {
                let other = rng.random_range(0..node);
                let is_stranger = |other: u32| !self.neighbours(node).contains(&other);
                if self.free_ports(node) < 2 || !is_stranger(other) {
                    continue;
                }
                if self.free_ports(other) > 0 {
                    self.link(node, other);
                } else if let Some(&far) = self.neighbours(other).choose(rng)
                    && is_stranger(far)
                {
                    self.unlink(other, far);
                    self.link(node, other);
                    self.link(node, far);
                }
            }
        }
        Ok(())
    }

    /// Fills every free port at random, but for one if their number is odd, and joins the components.
    ///
    /// No node may be above the degree.
    pub fn complete(mut self, rng: &mut impl Rng, halt: &Halt) -> Result<Graph, Halted> {
        let mut left = self.pair_free_ports(rng, halt)?;
        while let [.., u, v] = left[..] {
            halt.check()?;
            self.fill_two_ports(u, v, &mut left, rng);
        }
        let mut graph = self.graph();
        join_components(&mut graph, rng);
        Ok(graph)
    }

    /// The pairing model, node by node so that a repeated edge is seen in O(1). Returns the ports left over.
    fn pair_free_ports(&mut self, rng: &mut impl Rng, halt: &Halt) -> Result<Vec<u32>, Halted> {
        let mut pool = self.all_free_ports();
        let mut ball = Ball::new(self.order(), 1);
        for node in self.nodes() {
            halt.check()?;
            ball.move_to(self, node);
            let mut tries = 8 * self.degree() + 32;
            while self.free_ports(node) > 0 && tries > 0 && !pool.is_empty() {
                let index = rng.random_range(0..pool.len());
                let other = pool[index];
                if other <= node {
                    pool.swap_remove(index);
                } else if ball.is_stranger(other) {
                    ball.extend(self, other);
                    pool.swap_remove(index);
                    self.link(node, other);
                } else {
                    tries -= 1;
                }
            }
        }
        let mut left = self.all_free_ports();
        left.shuffle(rng);
        Ok(left)
    }

    /// Links `u` to a stranger x, one with a port in `left` if it can. A full x hands one of its links to `v`.
    fn fill_two_ports(&mut self, u: u32, v: u32, left: &mut Vec<u32>, rng: &mut impl Rng) {
        let [at_u, at_v] = [u, v].map(|node| Ball::around(self, node, 1));
        let draws = std::iter::repeat_with(|| rng.random_range(self.nodes()));
        let mut candidates = left.iter().copied().chain(draws);
        let x = candidates.find(|&other| at_u.is_stranger(other));
        let x = x.expect("a node with a free port has a stranger");
        let mut partner = x;
        if self.free_ports(x) == 0 {
            let mut choices = self.neighbours(x).to_vec();
            choices.retain(|&y| at_v.is_stranger(y));
            let y = *choices
                .choose(rng)
                .expect("x has more neighbours than v, and u is not among them");
            self.unlink(x, y);
            self.link(v, y);
            partner = v;
        }
        self.link(u, x);
        for filled in [u, partner] {
            let port = left.iter().rposition(|&node| node == filled);
            left.swap_remove(port.expect("the port was free"));
        }
    }
}

/// A swap between two components joins them unless both edges are bridges, so a few rounds do.
fn join_components(graph: &mut Graph, rng: &mut impl Rng) {
    while let [largest, others @ ..] = &graph.components()[..]
        && !others.is_empty()
    {
        for other in others {
            let [(a, b), (c, e)] = [largest, other].map(|members| {
                let node = *members.choose(rng).expect("a component has a node");
                let next = graph.neighbours(node).choose(rng);
                (node, *next.expect("every node has a link"))
            });
            let swap = Swap { a, b, c, e };
            if swap.is_allowed(graph) {
                swap.apply(graph);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{any_graph, assert_solves, config};

    #[test]
    fn every_small_problem_gets_a_random_graph() {
        for (order, degree) in
            (2..=40).flat_map(|order| (1..order).map(move |degree| (order, degree)))
        {
            if let Ok(problem) = Problem::new(order, degree) {
                (0..3).for_each(|seed| assert_solves(&Graph::random(problem, seed), problem));
            }
        }
    }

    proptest! {
        #![proptest_config(config(200))]

        #[test]
        fn any_graph_is_completed_at_any_order(graph in any_graph(30), order in 3..36usize, seed: u64) {
            let problem = Problem::new(order, graph.max_degree().clamp(2, order - 1)).unwrap();
            let builder = Builder::from_graph(&graph, problem);
            assert_solves(&builder.complete(&mut Pcg64::seed_from_u64(seed), &Halt::default()).unwrap(), problem);
        }
    }
}
