//! A graph under construction, and how its free ports get filled.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::graph::swap::Swap;
use crate::problem::constraints::Adjacency;
use crate::support::halt::{Halt, Halted, to_the_end};
use crate::{Graph, Problem};

/// A simple graph whose degrees may still differ from the goal.
#[derive(Debug, Clone)]
pub struct Builder {
    rows: Vec<Vec<u32>>,
    degree: usize,
}

impl Adjacency for Builder {
    fn is_edge(&self, u: u32, v: u32) -> bool {
        self.neighbours(u).contains(&v)
    }
}

/// The edges of the node that was marked last, which it tells in O(1).
struct Marks(Vec<u32>);

impl Marks {
    fn new(builder: &Builder) -> Self {
        Self(vec![u32::MAX; builder.rows.len()])
    }

    fn mark(&mut self, node: u32, neighbours: &[u32]) {
        for &next in neighbours {
            self.0[next as usize] = node;
        }
    }
}

impl Adjacency for Marks {
    fn is_edge(&self, marked: u32, other: u32) -> bool {
        self.0[other as usize] == marked
    }
}

impl Graph {
    /// A random connected graph of the problem's order and degree.
    ///
    /// When order × degree is odd, one node has one link fewer.
    pub fn random(problem: Problem, seed: u64) -> Self {
        to_the_end(|halt| Builder::empty(problem).complete(&mut Pcg64::seed_from_u64(seed), halt))
    }
}

impl Builder {
    pub fn empty(problem: Problem) -> Self {
        let degree = problem.degree();
        Self {
            rows: (0..problem.order())
                .map(|_| Vec::with_capacity(degree))
                .collect(),
            degree,
        }
    }

    /// The part of `graph` that lies within the problem's order. Nodes that it lacks start without links.
    pub fn from_graph(graph: &Graph, problem: Problem) -> Self {
        let mut builder = Self::empty(problem);
        for (row, node) in builder.rows.iter_mut().zip(graph.nodes()) {
            row.extend(
                graph
                    .neighbours(node)
                    .iter()
                    .filter(|&&next| (next as usize) < problem.order()),
            );
        }
        builder
    }

    /// Nodes without a row start without links.
    pub(crate) fn from_rows(mut rows: Vec<Vec<u32>>, problem: Problem) -> Self {
        rows.resize(problem.order(), Vec::new());
        Self {
            rows,
            degree: problem.degree(),
        }
    }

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
                } else if let Some(&far) = self
                    .neighbours(other)
                    .choose(rng)
                    .filter(|&&far| is_stranger(far))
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
        let mut graph = Graph::with_capacity(self.rows.len() * self.degree);
        self.rows.into_iter().for_each(|row| graph.push_node(row));
        join_components(&mut graph, rng);
        Ok(graph)
    }

    pub(crate) fn nodes(&self) -> std::ops::Range<u32> {
        0..self.rows.len() as u32
    }

    #[inline]
    pub(crate) fn neighbours(&self, node: u32) -> &[u32] {
        &self.rows[node as usize]
    }

    /// Negative for a node with too many links.
    pub(crate) fn free_ports(&self, node: u32) -> isize {
        self.degree as isize - self.neighbours(node).len() as isize
    }

    /// Each node once for each of its free ports.
    pub(crate) fn all_free_ports(&self) -> Vec<u32> {
        let ports = |node| std::iter::repeat_n(node, self.free_ports(node) as usize);
        self.nodes().flat_map(ports).collect()
    }

    pub(crate) fn link(&mut self, u: u32, v: u32) {
        self.rows[u as usize].push(v);
        self.rows[v as usize].push(u);
    }

    pub(crate) fn unlink(&mut self, u: u32, v: u32) {
        self.rows[u as usize].retain(|&next| next != v);
        self.rows[v as usize].retain(|&next| next != u);
    }

    /// The pairing model, node by node so that a repeated edge is seen in O(1). Returns the ports left over.
    fn pair_free_ports(&mut self, rng: &mut impl Rng, halt: &Halt) -> Result<Vec<u32>, Halted> {
        let mut pool = self.all_free_ports();
        let mut marks = Marks::new(self);
        for node in self.nodes() {
            halt.check()?;
            marks.mark(node, self.neighbours(node));
            let mut tries = 8 * self.degree + 32;
            while self.free_ports(node) > 0 && tries > 0 && !pool.is_empty() {
                let index = rng.random_range(0..pool.len());
                let other = pool[index];
                if other <= node {
                    pool.swap_remove(index);
                } else if marks.may_add(node, other) {
                    marks.mark(node, &[other]);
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

    /// Links `u` to a stranger x. If x was full, it hands one of its links to `v`.
    fn fill_two_ports(&mut self, u: u32, v: u32, left: &mut Vec<u32>, rng: &mut impl Rng) {
        let [at_u, at_v] = [u, v].map(|node| {
            let mut marks = Marks::new(self);
            marks.mark(node, self.neighbours(node));
            marks
        });
        let x = left
            .iter()
            .copied()
            .find(|&other| at_u.may_add(u, other))
            .unwrap_or_else(|| {
                let mut draws = std::iter::repeat_with(|| rng.random_range(self.nodes()));
                draws
                    .find(|&other| at_u.may_add(u, other))
                    .expect("a node with a free port has a stranger")
            });
        let mut partner = x;
        if self.free_ports(x) == 0 {
            let choices: Vec<u32> = self
                .neighbours(x)
                .iter()
                .copied()
                .filter(|&y| at_v.may_add(v, y) && self.may_remove(x, y))
                .collect();
            let y = *choices
                .choose(rng)
                .expect("x has more neighbours than v, and u is not among them");
            self.unlink(x, y);
            self.link(v, y);
            partner = v;
        }
        self.link(u, x);
        for filled in [u, partner] {
            let port = left
                .iter()
                .rposition(|&node| node == filled)
                .expect("the port was free");
            left.swap_remove(port);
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
                (
                    node,
                    *graph
                        .neighbours(node)
                        .choose(rng)
                        .expect("every node has a link"),
                )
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
