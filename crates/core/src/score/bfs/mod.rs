//! Breadth-first search from a stripe of sources at once, one bit per source.

mod all_pairs;
mod servers;

pub use all_pairs::all_pairs;
pub use servers::between_servers;

use std::ops::Range;

use rayon::prelude::*;

use crate::Graph;
use crate::support::bits::{count, is_empty, union, without};
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;
use crate::support::pages::Pages;

/// Up to this order, 256-bit rows stay in the level-2 cache. Past it a row fills a cache line.
const NARROW_ORDER: usize = 8_000;

/// So many sources fit in one word, which keeps the rows of a million nodes in the cache.
pub const FEW_SOURCES: usize = 64;

/// Pushing touches only the frontier, at this many times the work per edge.
const PUSH_COST: usize = 8;

/// Buffers for searching graphs of one order.
#[derive(Debug)]
pub struct Bfs {
    kernel: Kernel,
    words: usize,
    rows: BitRows,
    frontier: Vec<u32>,
    frontier_bits: Vec<u64>,
    touched: Vec<u32>,
    layers: Vec<u64>,
    far_pair: Option<(u32, u32)>,
}

/// Per node, the sources that have reached it, and a spare row. One array holds both, so they share a huge page.
#[derive(Debug)]
struct BitRows {
    words: Pages<u64>,
    is_swapped: bool,
}

impl BitRows {
    #[inline(always)]
    fn seen_and_spare<const W: usize>(&mut self) -> (&mut [[u64; W]], &mut [[u64; W]]) {
        let rows = self.words.as_chunks_mut::<W>().0;
        let (first, second) = rows.split_at_mut(rows.len() / 2);
        if self.is_swapped {
            (second, first)
        } else {
            (first, second)
        }
    }

    fn swap(&mut self) {
        self.is_swapped ^= true;
    }
}

impl Bfs {
    pub fn new(order: usize, kernel: Kernel) -> Self {
        Self::with_words(order, Self::stripe(order) / 64, kernel)
    }

    fn with_words(order: usize, words: usize, kernel: Kernel) -> Self {
        let rows = BitRows {
            words: Pages::zeroed(2 * order * words),
            is_swapped: false,
        };
        Self {
            kernel,
            words,
            rows,
            frontier: Vec::new(),
            frontier_bits: Vec::new(),
            touched: Vec::new(),
            layers: Vec::new(),
            far_pair: None,
        }
    }

    /// The most sources that one search takes.
    pub fn stripe(order: usize) -> usize {
        if order <= NARROW_ORDER { 256 } else { 512 }
    }

    /// Counts the (source, node) pairs at distance 1, 2, …. The sources must be distinct.
    pub fn search(
        &mut self,
        graph: &Graph,
        sources: &[u32],
        halt: &Halt,
    ) -> Result<&[u64], Halted> {
        self.kernel.run(
            #[inline(always)]
            || match self.words {
                1 => self.search_rows::<1>(graph, sources, halt),
                4 => self.search_rows::<4>(graph, sources, halt),
                _ => self.search_rows::<8>(graph, sources, halt),
            },
        )?;
        Ok(&self.layers)
    }

    /// A pair in the last layer of the last search.
    pub fn far_pair(&self) -> Option<(u32, u32)> {
        self.far_pair
    }

    #[inline(always)]
    fn search_rows<const W: usize>(
        &mut self,
        graph: &Graph,
        sources: &[u32],
        halt: &Halt,
    ) -> Result<(), Halted> {
        self.layers.clear();
        self.rows.words.fill(0);
        self.touched.clear();
        let mut full = [0; W];
        for (lane, &source) in sources.iter().enumerate() {
            full[lane / 64] |= 1 << (lane % 64);
            self.rows.seen_and_spare::<W>().1[source as usize][lane / 64] = 1 << (lane % 64);
            self.touched.push(source);
        }
        let mut reached = self.adopt_touched::<W>(|_| 1);
        let (mut pushing, mut far) = (true, None);
        while reached < (sources.len() * graph.order()) as u64 {
            halt.check()?;
            pushing &= self.frontier.len() * PUSH_COST < graph.order();
            let (found, witness) = if pushing {
                let found = self.push::<W>(graph, |_| 1);
                let bits = self.frontier_bits.first_chunk().copied();
                (found, self.frontier.first().copied().zip(bits))
            } else {
                let (seen, next) = self.rows.seen_and_spare::<W>();
                let share = reached as f64 / (sources.len() * graph.order()) as f64;
                let full = may_fill(graph, share).then_some(full);
                let found = pull(graph, seen, next, graph.nodes(), full) - reached;
                let mut rows = graph.nodes().zip(seen.iter().zip(next.iter()));
                let grown = rows.find(|(_, (old, new))| old != new);
                let witness = grown.map(|(node, (&old, &new))| (node, without(new, old)));
                self.rows.swap();
                (found, witness)
            };
            if found == 0 {
                break;
            }
            far = witness;
            reached += found;
            self.layers.push(found);
        }
        self.far_pair = far.and_then(|(node, bits)| {
            let word = bits.iter().position(|&word| word != 0)?;
            let lane = word * 64 + bits[word].trailing_zeros() as usize;
            Some((sources[lane], node))
        });
        Ok(())
    }

    /// One layer outward from the frontier. Returns the new pairs, each with its node's weight.
    #[inline(always)]
    fn push<const W: usize>(&mut self, graph: &Graph, weight: impl Fn(u32) -> u64) -> u64 {
        let (seen, fresh) = self.rows.seen_and_spare::<W>();
        let rows = self.frontier_bits.as_chunks::<W>().0;
        for (&node, &bits) in self.frontier.iter().zip(rows) {
            for &next in graph.neighbours(node) {
                let (new, before) = (without(bits, seen[next as usize]), fresh[next as usize]);
                if is_empty(before) && !is_empty(new) {
                    self.touched.push(next);
                }
                fresh[next as usize] = union(before, new);
            }
        }
        self.adopt_touched::<W>(weight)
    }

    /// Makes the touched nodes the frontier, and leaves `spare` zero again.
    #[inline(always)]
    fn adopt_touched<const W: usize>(&mut self, weight: impl Fn(u32) -> u64) -> u64 {
        let (seen, fresh) = self.rows.seen_and_spare::<W>();
        std::mem::swap(&mut self.frontier, &mut self.touched);
        self.touched.clear();
        self.frontier_bits.clear();
        let mut found = 0;
        for &node in &self.frontier {
            let bits = std::mem::replace(&mut fresh[node as usize], [0; W]);
            seen[node as usize] = union(seen[node as usize], bits);
            self.frontier_bits.extend(bits);
            found += weight(node) * count(bits);
        }
        found
    }
}

/// Counts the (source, node) pairs at distance 1, 2, …, on the threads of the current pool.
pub fn from_sources(graph: &Graph, sources: &[u32], halt: &Halt) -> Result<Vec<u64>, Halted> {
    let (order, is_few) = (graph.order(), sources.len() <= FEW_SOURCES);
    let lanes = if is_few {
        FEW_SOURCES
    } else {
        Bfs::stripe(order)
    };
    let new = || Bfs::with_words(order, lanes / 64, Kernel::best());
    sum_stripes(sources.len(), lanes, new, |bfs, stripe| {
        bfs.search(graph, &sources[stripe], halt).map(drop)
    })
}

/// Divides `sources` into stripes of `lanes`, and adds up the layers that `search` leaves for each.
fn sum_stripes(
    sources: usize,
    lanes: usize,
    new: impl Fn() -> Bfs + Sync,
    search: impl Fn(&mut Bfs, Range<usize>) -> Result<(), Halted> + Sync,
) -> Result<Vec<u64>, Halted> {
    // One share per thread, so that each takes its buffers once. Late stripes may take longer, so shares take turns.
    let shares = rayon::current_num_threads().min(sources.div_ceil(lanes));
    let of_share = |share: usize| {
        let (mut bfs, mut total) = (new(), Vec::new());
        for first in (share * lanes..sources).step_by(shares * lanes) {
            search(&mut bfs, first..sources.min(first + lanes))?;
            add_layers(&mut total, &bfs.layers);
        }
        Ok(total)
    };
    let totals = (0..shares).into_par_iter().map(of_share);
    totals.try_reduce(Vec::new, |mut total, layers| {
        add_layers(&mut total, &layers);
        Ok(total)
    })
}

/// Whether the next layer fills most rows, given the share of pairs that is reached.
fn may_fill(graph: &Graph, reached: f64) -> bool {
    // A node misses a source only if all its neighbours do.
    (1.0 - reached).powi((graph.edge_count() / graph.order()) as i32) < 0.002
}

/// One layer, each of `nodes` collecting from its neighbours. Returns all their pairs that are reached so far.
///
/// A node stops once its row is `full`, which in a last layer is long before its neighbours run out.
#[inline(always)]
fn pull<const W: usize>(
    graph: &Graph,
    seen: &[[u64; W]],
    next: &mut [[u64; W]],
    nodes: Range<u32>,
    full: Option<[u64; W]>,
) -> u64 {
    let mut reached = 0;
    // Rows are counted a few at a time, while they are in the level-1 cache.
    for first in nodes.clone().step_by(64) {
        let part = first as usize..nodes.end.min(first + 64) as usize;
        let rows = next[part.clone()].iter_mut().zip(&seen[part.clone()]);
        for (neighbours, (out, &own)) in graph.rows(part.clone()).zip(rows) {
            // Batches of a fixed size are unrolled.
            let (batches, rest) = neighbours.as_chunks::<6>();
            let mut row = own;
            for (index, batch) in batches.iter().enumerate() {
                if let Some(full) = full.filter(|_| index > 0) {
                    *out = row;
                    // Read back, or the compiler splits the row into scalars for the sake of the test.
                    if is_empty(without(full, *std::hint::black_box(&*out))) {
                        break;
                    }
                }
                row = gather(row, seen, batch);
            }
            *out = gather(row, seen, rest);
        }
        let words = next[part].as_flattened().iter();
        reached += words.map(|word| u64::from(word.count_ones())).sum::<u64>();
    }
    reached
}

#[inline(always)]
pub(crate) fn gather<const W: usize>(
    mut row: [u64; W],
    seen: &[[u64; W]],
    nodes: &[u32],
) -> [u64; W] {
    for &node in nodes {
        row = union(row, seen[node as usize]);
    }
    row
}

/// Adds one search's layers to a total.
pub fn add_layers(total: &mut Vec<u64>, layers: &[u64]) {
    total.resize(total.len().max(layers.len()), 0);
    for (sum, count) in total.iter_mut().zip(layers) {
        *sum += count;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{any_graph, config, plain_layers};

    proptest! {
        #![proptest_config(config(60))]

        #[test]
        fn every_kernel_width_and_stripe_agrees_with_a_queue(graph in any_graph(150), stripe in 1..200usize) {
            let (nodes, expected): (Vec<u32>, _) = (graph.nodes().collect(), plain_layers(&graph));
            for (kernel, words) in Kernel::available().into_iter().flat_map(|kernel| [(kernel, 1), (kernel, 4), (kernel, 8)]) {
                let mut bfs = Bfs::with_words(graph.order(), words, kernel);
                let mut total = Vec::new();
                for sources in nodes.chunks(stripe.min(64 * words)) {
                    add_layers(&mut total, bfs.search(&graph, sources, &Halt::default()).unwrap());
                }
                prop_assert_eq!(&total, &expected);
            }
        }
    }

    #[test]
    fn the_far_pair_lies_in_the_last_layer() {
        for order in [5, 100] {
            let edges: Vec<_> = (1..order).map(|node| (node - 1, node)).collect();
            let path = Graph::from_edges(order as usize, &edges).unwrap();
            let mut bfs = Bfs::new(path.order(), Kernel::best());
            bfs.search(&path, &[2, 1], &Halt::default()).unwrap();
            assert_eq!(bfs.far_pair(), Some((1, order - 1)));
        }
    }
}
