//! The distances between all pairs of a connected graph.
//!
//! Distances are symmetric, so a stripe counts only toward the nodes up to its own, and the earlier ones twice. The
//! other nodes merely pass sources on, which in the last layer nobody needs.

use super::{Bfs, PUSH_COST, gather, may_fill, pull, sum_stripes};
use crate::Graph;
use crate::support::bits::{is_empty, without};
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;

/// Following single sources costs about this many times as much per edge as pulling whole rows.
const WALK_COST: usize = 3;
/// The most steps in a layer of single sources. More would take much memory and, where many sources share a
/// frontier, longer than pushing.
const MOST_WALKS: usize = 1 << 15;

/// Counts the ordered pairs at distance 1, 2, …, on the threads of the current pool.
pub fn all_pairs(graph: &Graph, kernel: Kernel, halt: &Halt) -> Result<Vec<u64>, Halted> {
    let order = graph.order();
    let new = || Bfs::new(order, kernel);
    sum_stripes(order, Bfs::stripe(order), new, |bfs, sources| {
        let (first, end) = (sources.start as u32, sources.end as u32);
        kernel.run(
            #[inline(always)]
            || match bfs.words {
                4 => bfs.count_stripe::<4>(graph, Stripe { first, end }, halt),
                _ => bfs.count_stripe::<8>(graph, Stripe { first, end }, halt),
            },
        )
    })
}

/// The sources `first..end`.
#[derive(Clone, Copy)]
struct Stripe {
    first: u32,
    end: u32,
}

impl Stripe {
    #[inline(always)]
    fn weight(self, node: u32) -> u64 {
        u64::from(node < self.first) + u64::from(node < self.end)
    }
}

impl Bfs {
    #[inline(always)]
    fn count_stripe<const W: usize>(
        &mut self,
        graph: &Graph,
        stripe: Stripe,
        halt: &Halt,
    ) -> Result<(), Halted> {
        let (Stripe { first, end }, order) = (stripe, graph.order());
        let lanes = u64::from(end - first);
        let all = lanes * u64::from(first + end);
        let mut full = [0; W];
        (0..lanes as usize).for_each(|lane| full[lane / 64] |= 1 << (lane % 64));

        let mut pushing = self.walk::<W>(graph, stripe, all);
        let mut reached = lanes + self.layers.iter().sum::<u64>();
        while reached < all {
            halt.check()?;
            assert!(self.layers.len() < order, "the graph is disconnected");
            pushing &= self.frontier.len() * PUSH_COST < order;
            if pushing {
                let found = self.push::<W>(graph, |node| stripe.weight(node));
                self.layers.push(found);
                reached += found;
                continue;
            }
            let (seen, next) = self.rows.seen_and_spare::<W>();
            let stop = may_fill(graph, reached as f64 / all as f64).then_some(full);
            let mut now = 0;
            for (nodes, weight) in [(0..first, 2), (first..end, 1), (end..order as u32, 0)] {
                let are_few_left =
                    || (all - now) * (graph.edge_count() / order) as u64 <= order as u64 / 4;
                if weight == 0
                    && are_few_left()
                    && fills_next(graph, seen, &next[..end as usize], full)
                {
                    self.layers.push(now - reached);
                    self.layers.extend((now < all).then_some(all - now));
                    return Ok(());
                }
                now += weight * pull(graph, seen, next, nodes, stop);
            }
            self.layers.push(now - reached);
            reached = now;
            self.rows.swap();
        }
        Ok(())
    }

    /// The first layers, one source at a time. Returns whether it has set up a frontier that is worth pushing from.
    #[inline(always)]
    fn walk<const W: usize>(&mut self, graph: &Graph, stripe: Stripe, all: u64) -> bool {
        self.layers.clear();
        let (seen, spare) = self.rows.seen_and_spare::<W>();
        seen.as_flattened_mut().fill(0);
        // Marks a node for a lane, and returns whether that is new.
        let mut mark = |(node, lane): (u32, u32)| {
            let word = &mut seen[node as usize][lane as usize / 64 % W];
            let bit = 1 << (lane % 64);
            std::mem::replace(word, *word | bit) & bit == 0
        };
        let mut ends: Vec<(u32, u32)> = (stripe.first..stripe.end).zip(0..).collect();
        ends.retain(|&end| mark(end));
        let (mut reached, mut further) = (ends.len() as u64, Vec::new());
        while reached < all && !ends.is_empty() {
            let walks = ends.iter().map(|&(node, _)| graph.ports(node).len()).sum();
            if walks * WALK_COST > 2 * graph.edge_count() || walks > MOST_WALKS {
                break;
            }
            further.resize(walks, (0, 0));
            let (mut found, mut count) = (0, 0);
            for &(node, lane) in &ends {
                for &next in graph.neighbours(node) {
                    // Without a branch, many rows are on their way from the cache at once.
                    let is_new = mark((next, lane));
                    further[count] = (next, lane);
                    count += usize::from(is_new);
                    found += u64::from(is_new) * stripe.weight(next);
                }
            }
            further.truncate(count);
            std::mem::swap(&mut ends, &mut further);
            self.layers.push(found);
            reached += found;
        }

        self.frontier.clear();
        let mut is_listed = vec![false; graph.order()];
        for (node, _) in ends {
            if !std::mem::replace(&mut is_listed[node as usize], true) {
                self.frontier.push(node);
            }
            if self.frontier.len() * PUSH_COST >= graph.order() {
                return false;
            }
        }
        // Sources that came earlier have been passed on already, so they do no harm.
        self.frontier_bits.clear();
        (self.frontier_bits).extend(self.frontier.iter().flat_map(|&node| seen[node as usize]));
        self.touched.clear();
        spare.as_flattened_mut().fill(0);
        true
    }
}

/// Whether each of `rows`, which are a layer ahead of `seen`, is full after one more layer.
#[inline(always)]
fn fills_next<const W: usize>(
    graph: &Graph,
    seen: &[[u64; W]],
    rows: &[[u64; W]],
    full: [u64; W],
) -> bool {
    for (node, &row) in graph.nodes().zip(rows) {
        if !is_empty(without(full, row)) {
            let mut row = row;
            for &middle in graph.neighbours(node) {
                row = gather(row, seen, graph.neighbours(middle));
            }
            if row != full {
                return false;
            }
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Problem;
    use crate::testing::{config, plain_layers};

    fn assert_agrees_with_a_queue(graph: &Graph) {
        let expected = Ok(plain_layers(graph));
        for kernel in Kernel::available() {
            assert_eq!(all_pairs(graph, kernel, &Halt::default()), expected);
        }
    }

    proptest! {
        #![proptest_config(config(30))]

        #[test]
        fn random_graphs_agree_with_a_queue(order in 4..1200usize, degree in 2..24usize, seed: u64) {
            let problem = Problem::new(order, degree.min(order - 1)).unwrap();
            assert_agrees_with_a_queue(&Graph::random(problem, seed));
        }
    }

    /// Their frontiers stay small, and a stripe may count nothing in a layer.
    #[test]
    fn long_thin_graphs_agree_with_a_queue() {
        for (order, width) in [(2, 1), (3000, 1), (3000, 20)] {
            let along = (width..order).map(|node| (node - width, node));
            let across = (1..order).filter(|node| node % width > 0);
            let edges: Vec<_> = along.chain(across.map(|node| (node - 1, node))).collect();
            assert_agrees_with_a_queue(&Graph::from_edges(order as usize, &edges).unwrap());
        }
    }
}
