//! The same search, counting pairs of servers where the other counts pairs of nodes.

use super::{Bfs, PUSH_COST, add_layers, may_fill, pull, sum_stripes};
use crate::Graph;
use crate::support::bits::{both, count};
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;

/// Counts the pairs of servers whose switches are 1, 2, … hops apart, the first of each pair on one of `sources`.
///
/// The sources must be distinct and have servers. It works on the threads of the current pool.
pub fn between_servers(
    graph: &Graph,
    sources: &[u32],
    servers: &[u32],
    halt: &Halt,
) -> Result<Vec<u64>, Halted> {
    let new = || Bfs::new(graph.order(), Kernel::best());
    sum_stripes(
        sources.len(),
        Bfs::stripe(graph.order()),
        new,
        |bfs, stripe| bfs.search_stripe(graph, &sources[stripe], servers, halt),
    )
}

impl Bfs {
    /// [`between_servers`] on this thread alone, for a chain that shares the pool with others.
    pub fn search_servers(
        &mut self,
        graph: &Graph,
        sources: &[u32],
        servers: &[u32],
        halt: &Halt,
    ) -> Result<Vec<u64>, Halted> {
        let mut total = Vec::new();
        for stripe in sources.chunks(64 * self.words) {
            self.search_stripe(graph, stripe, servers, halt)?;
            add_layers(&mut total, &self.layers);
        }
        Ok(total)
    }

    fn search_stripe(
        &mut self,
        graph: &Graph,
        sources: &[u32],
        servers: &[u32],
        halt: &Halt,
    ) -> Result<(), Halted> {
        self.kernel.run(
            #[inline(always)]
            || match self.words {
                4 => self.weigh_stripe::<4>(graph, sources, servers, halt),
                _ => self.weigh_stripe::<8>(graph, sources, servers, halt),
            },
        )
    }

    #[inline(always)]
    fn weigh_stripe<const W: usize>(
        &mut self,
        graph: &Graph,
        sources: &[u32],
        servers: &[u32],
        halt: &Halt,
    ) -> Result<(), Halted> {
        let on = |node: u32| u64::from(servers[node as usize]);
        self.layers.clear();
        self.rows.words.fill(0);
        self.touched.clear();
        let most = sources.iter().map(|&source| on(source)).max().unwrap_or(1);
        // For each binary digit, the lanes whose number of servers has it.
        let mut digits = vec![[0; W]; most.ilog2() as usize + 1];
        let mut full = [0; W];
        for (lane, &source) in sources.iter().enumerate() {
            let (word, bit) = (lane / 64, 1 << (lane % 64));
            full[word] |= bit;
            for (place, digit) in digits.iter_mut().enumerate() {
                digit[word] |= bit * (on(source) >> place & 1);
            }
            self.rows.seen_and_spare::<W>().1[source as usize][word] = bit;
            self.touched.push(source);
        }
        let all = weigh(&digits, &[full], |_| graph.nodes().map(on).sum());
        let mut pairs: u64 = sources.iter().map(|&source| on(source).pow(2)).sum();
        let mut reached = self.adopt_touched::<W>(|_| 1);
        let mut pushing = true;
        while pairs < all {
            halt.check()?;
            pushing &= self.frontier.len() * PUSH_COST < graph.order();
            let (found, new_pairs) = if pushing {
                let found = self.push::<W>(graph, |_| 1);
                let rows = self.frontier_bits.as_chunks::<W>().0;
                (found, weigh(&digits, rows, |row| on(self.frontier[row])))
            } else {
                let (seen, next) = self.rows.seen_and_spare::<W>();
                let share = reached as f64 / (sources.len() * graph.order()) as f64;
                let stop = may_fill(graph, share).then_some(full);
                let found = pull(graph, seen, next, graph.nodes(), stop) - reached;
                let new_pairs = weigh(&digits, next, |row| on(row as u32)) - pairs;
                self.rows.swap();
                (found, new_pairs)
            };
            if found == 0 {
                break;
            }
            reached += found;
            pairs += new_pairs;
            self.layers.push(new_pairs);
        }
        Ok(())
    }
}

/// The servers on the lanes of each row, times those on the row's own switch.
#[inline(always)]
fn weigh<const W: usize>(digits: &[[u64; W]], rows: &[[u64; W]], on: impl Fn(usize) -> u64) -> u64 {
    let mut pairs = 0;
    for (place, &digit) in digits.iter().enumerate() {
        if count(digit) > 0 {
            for (index, &row) in rows.iter().enumerate() {
                pairs += (on(index) * count(both(row, digit))) << place;
            }
        }
    }
    pairs
}
