//! Moves the *loose* edges, on which the diameter does not depend.
//!
//! In a trade, a node with a free port takes over one end of a loose edge, and the free port passes to the node that
//! lost it. A chain of trades finds partners for the last ports, and replaces wasteful edges by better ones.

use std::cmp::Reverse;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};

use super::cost;
use crate::Problem;
use crate::graph::ball::Ball;
use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};

/// The trades in a row after which the last ports are given up.
const PATIENCE: usize = 1000;

/// The effort goes into so many trades for each loose edge, and then into more candidates for each trade.
const TRADES_PER_EDGE: u64 = 6;
/// More trades than this for each edge gain next to nothing.
const MAX_TRADES_PER_EDGE: u64 = 30;
/// With fewer candidates, trades undo what the first pairing gained.
const MIN_CANDIDATES: u64 = 64;
const MAX_CANDIDATES: u64 = 512;

pub struct Trading<'a> {
    problem: Problem,
    builder: &'a mut Builder,
    /// So many of a node's first neighbours must stay.
    fixed: Vec<usize>,
    /// The nodes that have room for a loose edge, shuffled.
    traders: Vec<u32>,
}

impl<'a> Trading<'a> {
    pub fn new(
        problem: Problem,
        builder: &'a mut Builder,
        fixed: Vec<usize>,
        rng: &mut impl Rng,
    ) -> Self {
        let mut traders: Vec<u32> = builder.nodes().collect();
        traders.retain(|&node| fixed[node as usize] < problem.degree());
        traders.shuffle(rng);
        Self {
            problem,
            builder,
            fixed,
            traders,
        }
    }

    /// Pairs the free ports in `left`, but for one if their number is odd. Returns whether it could.
    pub fn close(
        &mut self,
        mut left: Vec<u32>,
        rng: &mut impl Rng,
        halt: &Halt,
    ) -> Result<bool, Halted> {
        let mut ball = Ball::new(self.problem.order(), 1);
        let mut trades = 0;
        while left.len() >= 2 && trades < PATIENCE {
            halt.check()?;
            let node = left.swap_remove(rng.random_range(0..left.len()));
            ball.move_to(self.builder, node);
            let partner = left.iter().position(|&other| ball.is_stranger(other));
            let offer = self.traders.choose(rng).copied();
            let offer = offer.filter(|&other| ball.is_stranger(other));
            if let Some(index) = partner {
                self.builder.link(node, left.swap_remove(index));
                trades = 0;
                continue;
            }
            trades += 1;
            match offer.and_then(|other| Some((other, *self.loose(other).choose(rng)?))) {
                Some((other, loser)) => {
                    self.builder.unlink(other, loser);
                    self.builder.link(node, other);
                    left.push(loser);
                }
                None => left.push(node),
            }
        }
        Ok(left.len() < 2)
    }

    /// Spends up to `effort` on edges that waste less. Returns the ports that it leaves free.
    pub fn improve(
        &mut self,
        effort: u64,
        rng: &mut impl Rng,
        halt: &Halt,
    ) -> Result<Vec<u32>, Halted> {
        let Some((trades, candidates)) = self.afford(effort) else {
            return Ok(Vec::new());
        };
        let mut ball = Ball::new(self.problem.order(), 2);
        // The waste of each loose edge when one of its ends was last looked at.
        let mut wastes = vec![Vec::new(); self.problem.order()];
        for &node in &self.traders {
            halt.check()?;
            ball.move_to(self.builder, node);
            let waste = |&next: &u32| ball.waste_of_old(self.builder, next);
            wastes[node as usize] = self.loose(node).iter().map(waste).collect();
        }
        let has_edge = |&&node: &&u32| !self.loose(node).is_empty();
        let first = self.traders.iter().find(has_edge);
        let first = *first.expect("there are loose edges");
        let mut node = self.loose(first)[0];
        self.unlink(first, node, &mut wastes);
        for _ in 0..trades {
            halt.check()?;
            ball.move_to(self.builder, node);
            self.reweigh(node, &ball, &mut wastes);
            let start = rng.random_range(0..=self.traders.len() - candidates);
            let best = self.best_offer(&self.traders[start..][..candidates], &ball, &wastes);
            if let Some((other, waste)) = best {
                let own = &wastes[other as usize];
                let worst = (0..own.len()).min_by_key(|&index| Reverse(own[index]));
                let loser = self.loose(other)[worst.expect("an offer has a loose edge")];
                self.unlink(other, loser, &mut wastes);
                self.builder.link(node, other);
                wastes[node as usize].push(waste);
                wastes[other as usize].push(waste);
                node = loser;
            }
        }
        Ok(vec![first, node])
    }

    /// The number of trades, and of candidates for each.
    fn afford(&self, effort: u64) -> Option<(u64, usize)> {
        let traders = self.traders.len() as u64;
        let loose_ports = |&node: &u32| self.loose(node).len() as u64;
        let edges = self.traders.iter().map(loose_ports).sum::<u64>() / 2;
        let weighing = cost::weighing(self.problem);
        // A trade also reweighs the loose edges of its node.
        let overhead = cost::ball(self.problem) + 4 * edges.checked_div(traders)? * weighing;
        let effort = effort.checked_sub(traders * overhead)?;
        let per_trade = effort.checked_div(TRADES_PER_EDGE * edges)?;
        let wanted = per_trade.saturating_sub(overhead) / weighing;
        // A trade that saw every node would often just undo the one before.
        let candidates = wanted
            .clamp(MIN_CANDIDATES, MAX_CANDIDATES)
            .min(traders / 2);
        let trades = (effort / (overhead + candidates * weighing)).min(MAX_TRADES_PER_EDGE * edges);
        (trades > 0).then_some((trades, candidates as usize))
    }

    /// The stranger whose worst edge most exceeds the waste of an edge to the centre, and that waste.
    fn best_offer(
        &self,
        candidates: &[u32],
        ball: &Ball,
        wastes: &[Vec<u32>],
    ) -> Option<(u32, u32)> {
        let offer = |&other: &u32| {
            let worst = wastes[other as usize].iter().copied().max()?;
            let waste = ball.waste_of_new(self.builder, other);
            Some((i64::from(worst) - i64::from(waste), (other, waste)))
        };
        let strangers = candidates.iter().filter(|&&other| ball.is_stranger(other));
        let (_, best) = strangers.filter_map(offer).max_by_key(|&(gain, _)| gain)?;
        Some(best)
    }

    fn reweigh(&self, centre: u32, ball: &Ball, wastes: &mut [Vec<u32>]) {
        for (index, &next) in self.loose(centre).iter().enumerate() {
            let waste = ball.waste_of_old(self.builder, next);
            wastes[centre as usize][index] = waste;
            wastes[next as usize][self.place(next, centre)] = waste;
        }
    }

    fn unlink(&mut self, u: u32, v: u32, wastes: &mut [Vec<u32>]) {
        wastes[u as usize].remove(self.place(u, v));
        wastes[v as usize].remove(self.place(v, u));
        self.builder.unlink(u, v);
    }

    fn loose(&self, node: u32) -> &[u32] {
        &self.builder.neighbours(node)[self.fixed[node as usize]..]
    }

    fn place(&self, node: u32, neighbour: u32) -> usize {
        let place = self.loose(node).iter().position(|&next| next == neighbour);
        place.expect("the edge is loose at both ends")
    }
}
