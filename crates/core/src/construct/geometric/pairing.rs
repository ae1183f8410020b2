//! Gives free ports their first partners: for each, the cheapest of a few.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::cost;
use crate::Problem;
use crate::graph::ball::Ball;
use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};

/// Past so many candidates for a port, work is better spent on trading edges afterwards.
const MAX_CANDIDATES: u64 = 128;

/// The draws that may hit neighbours before a port is left over.
const MISSES: usize = 32;

pub struct Pairing {
    ball: Ball,
    candidates: usize,
}

impl Pairing {
    /// Pairs at random.
    pub fn blind(problem: Problem) -> Self {
        Self {
            ball: Ball::new(problem.order(), 1),
            candidates: 1,
        }
    }

    /// Takes what making so many `edges` will cost off `effort`, at most half of it.
    pub fn within(effort: &mut u64, problem: Problem, edges: u64) -> Self {
        let balls = cost::ball(problem) * edges.min(problem.order() as u64);
        let round = cost::weighing(problem) * edges.max(1);
        let candidates = ((*effort / 2).saturating_sub(balls) / round).min(MAX_CANDIDATES);
        if candidates < 2 {
            return Self::blind(problem);
        }
        *effort -= balls + candidates * round;
        Self {
            ball: Ball::new(problem.order(), 2),
            candidates: candidates as usize,
        }
    }

    /// Links `node` to a port of each pool. The pools hold free ports of strangers to it, and none is empty.
    pub fn link_to_each(
        &mut self,
        builder: &mut Builder,
        node: u32,
        pools: &mut [Vec<u32>],
        rng: &mut impl Rng,
    ) {
        self.ball.move_to(builder, node);
        for pool in pools {
            let draws = (0..self.candidates).map(|_| rng.random_range(0..pool.len()));
            let index = draws.min_by_key(|&index| self.ball.waste_of_new(builder, pool[index]));
            let index = index.expect("there are draws");
            self.link(builder, node, pool.swap_remove(index));
        }
    }

    /// Pairs the free ports, and returns those that found no partner.
    pub fn fill(
        &mut self,
        builder: &mut Builder,
        rng: &mut impl Rng,
        halt: &Halt,
    ) -> Result<Vec<u32>, Halted> {
        let mut nodes: Vec<u32> = builder.nodes().collect();
        nodes.retain(|&node| builder.free_ports(node) > 0);
        nodes.shuffle(rng);
        // The nodes with the most free ports need the widest choice.
        nodes.sort_by_key(|&node| -builder.free_ports(node));
        let mut pool = Vec::new();
        for &node in &nodes {
            halt.check()?;
            pool.extend(builder.free_ports_of(node));
        }
        let mut is_done = vec![false; builder.order()];
        let mut left = Vec::new();
        for node in nodes {
            halt.check()?;
            is_done[node as usize] = true;
            if builder.free_ports(node) == 0 {
                continue;
            }
            self.ball.move_to(builder, node);
            while builder.free_ports(node) > 0
                && let Some(index) = self.cheapest(builder, &mut pool, &is_done, rng)
            {
                self.link(builder, node, pool.swap_remove(index));
            }
            left.extend(builder.free_ports_of(node));
        }
        Ok(left)
    }

    fn link(&mut self, builder: &mut Builder, centre: u32, stranger: u32) {
        builder.link(centre, stranger);
        self.ball.extend(builder, stranger);
    }

    /// The place in `pool` of the cheapest of a few strangers. Ports of nodes that are done leave it as they are met.
    fn cheapest(
        &self,
        builder: &Builder,
        pool: &mut Vec<u32>,
        is_done: &[bool],
        rng: &mut impl Rng,
    ) -> Option<usize> {
        // The candidates gather at the front, where a removal does not move them.
        let (mut found, mut misses) = (0, 0);
        while found < self.candidates.min(pool.len()) && misses < MISSES {
            let index = rng.random_range(found..pool.len());
            if is_done[pool[index] as usize] {
                pool.swap_remove(index);
            } else if self.ball.is_stranger(pool[index]) {
                pool.swap(found, index);
                found += 1;
            } else {
                misses += 1;
            }
        }
        (0..found).min_by_key(|&index| self.ball.waste_of_new(builder, pool[index]))
    }
}
