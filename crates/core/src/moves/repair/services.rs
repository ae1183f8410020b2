//! The pairs that are too far apart, and the new edges that would bring each near enough.

use crate::Graph;
use crate::score::bfs::gather;
use crate::support::bits::without;
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;

/// A bit for each source of a search.
type Origins = [u64; 4];
pub const LANES: usize = 256;
/// With more far pairs than this, the edges are too scarce for a repair, and its lists would take much memory.
const MOST_PAIRS: usize = 2048;
const MOST_SERVICES: usize = 1 << 18;

/// Per node, the sources within some hops of it.
struct Balls {
    rows: Vec<Origins>,
    spare: Vec<Origins>,
}

impl Balls {
    fn around(sources: impl Iterator<Item = u32>, order: usize) -> Self {
        let mut rows = vec![Origins::default(); order];
        let spare = rows.clone();
        for (lane, source) in sources.enumerate() {
            rows[source as usize][lane / 64] |= 1 << (lane % 64);
        }
        Self { rows, spare }
    }

    fn widen(&mut self, graph: &Graph, halt: &Halt) -> Result<(), Halted> {
        halt.check()?;
        let (rows, wider) = (&self.rows[..], &mut self.spare);
        Kernel::best().run(
            #[inline(always)]
            || {
                for ((neighbours, &own), out) in graph.rows(0..rows.len()).zip(rows).zip(wider) {
                    *out = gather(own, rows, neighbours);
                }
            },
        );
        std::mem::swap(&mut self.rows, &mut self.spare);
        Ok(())
    }
}

fn lanes(row: Origins) -> impl Iterator<Item = usize> {
    (0..).step_by(64).zip(row).flat_map(|(first, word)| {
        let rest = |word: &u64| Some(word & word.wrapping_sub(1));
        let words = std::iter::successors(Some(word), rest).take_while(|&word| word != 0);
        words.map(move |word| first + word.trailing_zeros() as usize)
    })
}

/// The pairs beyond `hops`, or none if they are too many.
pub fn far_pairs(graph: &Graph, hops: usize, halt: &Halt) -> Result<Vec<[u32; 2]>, Halted> {
    let mut pairs = Vec::new();
    for first in graph.nodes().step_by(LANES) {
        let sources = (first..graph.nodes().end).take(LANES);
        let mut balls = Balls::around(sources, graph.order());
        (0..hops).try_for_each(|_| balls.widen(graph, halt))?;
        for (node, &row) in (first..).zip(&balls.rows[first as usize..]) {
            if row != [u64::MAX; _] {
                let far = lanes(row.map(|word| !word)).map(|lane| first + lane as u32);
                let earlier = far.take_while(|&source| source < node);
                pairs.extend(earlier.map(|source| [source, node]));
            }
            if pairs.len() > MOST_PAIRS {
                return Ok(Vec::new());
            }
        }
    }
    Ok(pairs)
}

/// That an edge between two of the ends would bring a pair near enough.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Service {
    pub edge: u16,
    pub pair: u16,
}

/// The number of the edge between two cut ends, with a byte for each.
pub fn edge(first: usize, second: usize) -> u16 {
    u16::from_be_bytes([first.min(second) as u8, first.max(second) as u8])
}

/// The services of each pair in turn, or none if they are too many.
pub fn services(
    graph: &Graph,
    ends: &[u32],
    pairs: &[[u32; 2]],
    hops: usize,
    halt: &Halt,
) -> Result<Vec<Service>, Halted> {
    let mut balls = Balls::around(ends.iter().copied(), graph.order());
    // By radius and pair, the ends within it of either node.
    let mut near: Vec<Vec<[Origins; 2]>> = Vec::new();
    for _ in 0..hops {
        let rows = |pair: &[u32; 2]| pair.map(|node| balls.rows[node as usize]);
        near.push(pairs.iter().map(rows).collect());
        balls.widen(graph, halt)?;
    }
    let mut services = Vec::new();
    for pair in 0..pairs.len() {
        let mut nearer = Origins::default();
        for (before, after) in near.iter().zip(near.iter().rev()) {
            let ([entries, _], [_, exits]) = (before[pair], after[pair]);
            for entry in lanes(without(entries, nearer)) {
                services.extend(lanes(exits).map(|exit| Service {
                    edge: edge(entry, exit),
                    pair: pair as u16,
                }));
            }
            nearer = entries;
        }
        if services.len() > MOST_SERVICES {
            return Ok(Vec::new());
        }
    }
    Ok(services)
}
