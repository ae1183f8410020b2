//! The row scan: one edge ab against all its partners ce at once.
//!
//! Δ = P[c] + Q[e] − W[a][b] − W[c][e] + 4·T1[a][e]·T1[b][c], and P and Q come from rows a and b alone. So only
//! the neighbours of the few nodes with a low P or Q need a look.

use super::{Tables, Width, sum_rows};
use crate::graph::swap::Swap;
use crate::problem::constraints::Adjacency;
use crate::support::cells::{Integer, LINE, PairTable, bump};

/// How far a scan looks.
#[derive(Debug, Clone, Copy)]
pub struct Scope {
    /// The highest Δ of interest.
    pub limit: i32,
    /// Swaps more than this above the best may be left out.
    pub window: i32,
    /// About how many low entries of P and of Q are followed. With `None`, the scan misses no partner that is
    /// at most as heavy as ab.
    pub breadth: Option<usize>,
}

/// Buffers for scanning tables of one order.
#[derive(Debug)]
pub struct Scan<W: Width> {
    sums: Vec<W::Three>,
    /// P and Q.
    costs: [Vec<W::Cost>; 2],
    minima: Vec<W::Cost>,
    low: Vec<u32>,
    found: Vec<(i32, Swap)>,
    followed: usize,
}

impl<W: Width> Scan<W> {
    pub fn new(order: usize) -> Self {
        let stride = PairTable::<u8>::stride(order);
        Self {
            sums: vec![Integer::of(0); stride],
            costs: [(); 2].map(|()| vec![Integer::MAX; stride]),
            minima: Vec::new(),
            low: Vec::new(),
            found: Vec::new(),
            followed: 0,
        }
    }

    /// Valid swaps of the edge ab, with their Δ, and the number of nodes whose neighbours were looked at.
    pub fn partners(
        &mut self,
        tables: &Tables<W>,
        (a, b): (u32, u32),
        scope: Scope,
    ) -> (&mut [(i32, Swap)], usize) {
        tables.kernel.run(
            #[inline(always)]
            || {
                self.fill_costs(tables, 0, (a, b));
                self.fill_costs(tables, 1, (b, a));
                self.follow_low_costs(tables, (a, b), scope);
            },
        );
        (&mut self.found, self.followed)
    }

    /// P or Q: what it adds to g to link `end` to each node, once its link to `other` is gone.
    #[inline(always)]
    fn fill_costs(&mut self, tables: &Tables<W>, side: usize, (end, other): (u32, u32)) {
        let (graph, costs) = (&tables.graph, &mut self.costs[side][..tables.graph.order()]);
        let (own, others) = (tables.near.row(end), tables.near.row(other));
        let cells = costs.iter_mut().zip(own).zip(others);
        if tables.stores_three {
            for (((cost, own), others), walks) in cells.zip(tables.three.row(end)) {
                *cost = Integer::of(2 * walks.get() + 3 * (own.get() >> 1) - 2 * others.get());
            }
        } else {
            sum_rows::<W>(&tables.near, graph.neighbours(end), &mut self.sums);
            for (((cost, own), others), sum) in cells.zip(&self.sums) {
                *cost = Integer::of(sum.get() + own.get() - 2 * others.get());
            }
        }
        for &node in graph.neighbours(other) {
            bump(&mut costs[node as usize], -4);
        }
        for &node in graph.neighbours(end).iter().chain([&end]) {
            costs[node as usize] = Integer::MAX;
        }
    }

    #[inline(always)]
    fn follow_low_costs(&mut self, tables: &Tables<W>, (a, b): (u32, u32), scope: Scope) {
        let (graph, forbidden) = (&tables.graph, W::Cost::MAX.get());
        let weight = tables.weights[graph.port(a, b)].get();
        // With a partner no heavier than ab, P + Q ≤ 2·W[a][b] + limit, so one of them is at most half of that.
        let complete = (weight + scope.limit.div_euclid(2)).min(forbidden - 1);
        let (mut limit, mut first_cut) = (scope.limit, i32::MIN);
        self.found.clear();
        self.followed = 0;
        for side in 0..2 {
            let (own, other) = (&self.costs[side], &self.costs[1 - side][..]);
            let cut = scope.breadth.map_or(complete, |breadth| {
                complete.min(low_quantile(own, breadth, &mut self.minima))
            });
            list_at_most(own, Integer::of(cut), &mut self.low);
            self.followed += self.low.len();
            for (index, &node) in self.low.iter().enumerate() {
                if let Some(&ahead) = self.low.get(index + 4) {
                    tables.prefetch_edges(ahead);
                }
                let base = own[node as usize].get() - weight;
                let weights = &tables.weights[graph.ports(node)];
                for (&next, partner_weight) in graph.neighbours(node).iter().zip(weights) {
                    let cost = other[next as usize].get();
                    let rest = cost - partner_weight.get();
                    // A partner that is low at both ends was found from the first side.
                    if rest <= limit - base && cost != forbidden && cost > first_cut {
                        let (c, e) = [(node, next), (next, node)][side];
                        let is_crossed = tables.is_edge(a, e) && tables.is_edge(b, c);
                        let delta = base + rest + 4 * i32::from(is_crossed);
                        if delta <= limit {
                            limit = limit.min(delta + scope.window);
                            self.found.push((delta, Swap { a, b, c, e }));
                        }
                    }
                }
            }
            first_cut = cut;
        }
        self.found.retain(|&(delta, _)| delta <= limit);
    }
}

/// A value with about `breadth` entries at or below it: the median of the minima of 1.44·breadth interleaved parts.
#[inline(always)]
fn low_quantile<T: Integer>(costs: &[T], breadth: usize, minima: &mut Vec<T>) -> i32 {
    let parts = (breadth * 3 / 2).next_multiple_of(16);
    minima.clear();
    minima.resize(parts, T::MAX);
    for chunk in costs.chunks(parts) {
        for (least, &cost) in minima.iter_mut().zip(chunk) {
            *least = cost.min(*least);
        }
    }
    minima.select_nth_unstable(parts / 2).1.get()
}

#[inline(always)]
fn list_at_most<T: Integer>(costs: &[T], cut: T, low: &mut Vec<u32>) {
    low.clear();
    for (line, costs) in costs.as_chunks::<LINE>().0.iter().enumerate() {
        let mut flags = [0u8; LINE];
        for (flag, &cost) in flags.iter_mut().zip(costs) {
            *flag = u8::from(cost <= cut);
        }
        let mut mask = 0u64;
        for (index, &eight) in flags.as_chunks::<8>().0.iter().enumerate() {
            // The product gathers the low bits of eight bytes in its top byte.
            mask |= (u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56)
                << (8 * index);
        }
        while mask != 0 {
            low.push((line * LINE) as u32 + mask.trailing_zeros());
            mask &= mask - 1;
        }
    }
}
