//! Moves the *loose* edges, on which the diameter does not depend.
//!
//! In a trade, a node with a free port takes over one end of a loose edge, and the free port passes to the node that
//! lost it. A chain of trades finds partners for the last ports, and replaces dear edges by cheap ones.

use std::cmp::Reverse;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};

use super::ball::Ball;
use super::cost;
use crate::Problem;
use crate::halt::{Halt, Halted};
use crate::wiring::Wiring;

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
    wiring: &'a mut Wiring,
    /// So many of a node's first neighbours must stay.
    fixed: Vec<usize>,
    /// The nodes that have room for a loose edge, shuffled.
    traders: Vec<u32>,
}

impl<'a> Trading<'a> {
    pub fn new(
        problem: Problem,
        wiring: &'a mut Wiring,
        fixed: Vec<usize>,
        rng: &mut impl Rng,
    ) -> Self {
        let mut traders: Vec<u32> = wiring
            .nodes()
            .filter(|&node| fixed[node as usize] < problem.degree())
            .collect();
        traders.shuffle(rng);
        Self {
            problem,
            wiring,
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
        let mut ball = Ball::new(self.problem.order(), false);
        let mut trades = 0;
        while left.len() >= 2 && trades < PATIENCE {
            halt.check()?;
            let node = left.swap_remove(rng.random_range(0..left.len()));
            ball.mark(self.wiring, node);
            let partner = left.iter().position(|&other| ball.is_stranger(other));
            let offer = self
                .traders
                .choose(rng)
                .copied()
                .filter(|&other| ball.is_stranger(other));
            ball.clear(self.wiring, node);
            if let Some(index) = partner {
                self.wiring.link(node, left.swap_remove(index));
                trades = 0;
                continue;
            }
            trades += 1;
            match offer.and_then(|other| Some((other, *self.loose(other).choose(rng)?))) {
                Some((other, loser)) => {
                    self.wiring.unlink(other, loser);
                    self.wiring.link(node, other);
                    left.push(loser);
                }
                None => left.push(node),
            }
        }
        Ok(left.len() < 2)
    }

    /// Spends up to `effort` on cheaper edges. Returns the ports that it leaves free.
    pub fn improve(
        &mut self,
        effort: u64,
        rng: &mut impl Rng,
        halt: &Halt,
    ) -> Result<Vec<u32>, Halted> {
        let Some((trades, candidates)) = self.afford(effort) else {
            return Ok(Vec::new());
        };
        let mut ball = Ball::new(self.problem.order(), true);
        // The price of each loose edge when one of its ends was last looked at.
        let mut prices = vec![Vec::new(); self.problem.order()];
        for &node in &self.traders {
            halt.check()?;
            ball.mark(self.wiring, node);
            let price = |&next: &u32| ball.price_of_old(self.wiring, next);
            prices[node as usize] = self.loose(node).iter().map(price).collect();
            ball.clear(self.wiring, node);
        }
        let has_edge = |&&node: &&u32| !self.loose(node).is_empty();
        let first = *self
            .traders
            .iter()
            .find(has_edge)
            .expect("there are loose edges");
        let mut node = self.loose(first)[0];
        self.unlink(first, node, &mut prices);
        for _ in 0..trades {
            halt.check()?;
            ball.mark(self.wiring, node);
            self.reprice(node, &ball, &mut prices);
            let start = rng.random_range(0..=self.traders.len() - candidates);
            let best = self.best_offer(&self.traders[start..][..candidates], &ball, &prices);
            ball.clear(self.wiring, node);
            if let Some((other, price)) = best {
                let dearest = (0..)
                    .zip(&prices[other as usize])
                    .max_by_key(|&(index, &price)| (price, Reverse(index)));
                let loser = self.loose(other)[dearest.map_or(0, |(index, _)| index)];
                self.unlink(other, loser, &mut prices);
                self.wiring.link(node, other);
                prices[node as usize].push(price);
                prices[other as usize].push(price);
                node = loser;
            }
        }
        Ok(vec![first, node])
    }

    /// The number of trades, and of candidates for each.
    fn afford(&self, effort: u64) -> Option<(u64, usize)> {
        let traders = self.traders.len() as u64;
        let edges = self
            .traders
            .iter()
            .map(|&node| self.loose(node).len() as u64)
            .sum::<u64>()
            / 2;
        let price = cost::price(self.problem);
        // A trade also reprices the loose edges of its node.
        let overhead = cost::ball(self.problem) + 4 * edges.checked_div(traders)? * price;
        let effort = effort.checked_sub(traders * overhead)?;
        let wanted = effort
            .checked_div(TRADES_PER_EDGE * edges)?
            .saturating_sub(overhead)
            / price;
        // A trade that saw every node would often just undo the one before.
        let candidates = wanted
            .clamp(MIN_CANDIDATES, MAX_CANDIDATES)
            .min(traders / 2);
        let trades = (effort / (overhead + candidates * price)).min(MAX_TRADES_PER_EDGE * edges);
        (trades > 0).then_some((trades, candidates as usize))
    }

    /// The stranger whose dearest edge most exceeds the price of an edge to the centre, and that price.
    fn best_offer(
        &self,
        candidates: &[u32],
        ball: &Ball,
        prices: &[Vec<u32>],
    ) -> Option<(u32, u32)> {
        let offers = candidates
            .iter()
            .filter(|&&other| ball.is_stranger(other))
            .filter_map(|&other| {
                let dearest = prices[other as usize].iter().copied().max()?;
                let price = ball.price_of_new(self.wiring, other);
                Some((i64::from(dearest) - i64::from(price), other, price))
            });
        offers
            .max_by_key(|&(gain, ..)| gain)
            .map(|(_, other, price)| (other, price))
    }

    fn reprice(&self, centre: u32, ball: &Ball, prices: &mut [Vec<u32>]) {
        for (index, &next) in self.loose(centre).iter().enumerate() {
            let price = ball.price_of_old(self.wiring, next);
            prices[centre as usize][index] = price;
            prices[next as usize][self.place(next, centre)] = price;
        }
    }

    fn unlink(&mut self, u: u32, v: u32, prices: &mut [Vec<u32>]) {
        prices[u as usize].remove(self.place(u, v));
        prices[v as usize].remove(self.place(v, u));
        self.wiring.unlink(u, v);
    }

    fn loose(&self, node: u32) -> &[u32] {
        &self.wiring.neighbours(node)[self.fixed[node as usize]..]
    }

    fn place(&self, node: u32, neighbour: u32) -> usize {
        self.loose(node)
            .iter()
            .position(|&next| next == neighbour)
            .expect("the edge is loose at both ends")
    }
}
