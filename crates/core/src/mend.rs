//! Switches that bring the last few pairs within a diameter.
//!
//! Most switches that shorten one pair stretch another. So some edges are cut, and one search lists the pairs that are
//! then too far apart. Which of those a new edge between two cut ends would serve follows from the distances to the
//! ends, and thousands of switches are judged without another search.

use rand::{Rng, RngExt};

use crate::bits::{union, without};
use crate::constraints::Adjacency;
use crate::halt::{Halt, Halted};
use crate::kernel::Kernel;
use crate::switch::Switch;
use crate::{Graph, Problem};

/// A bit for each source of a search.
type Row = [u64; 4];
const LANES: usize = 256;
const LEAST_EDGES: usize = 400;
/// With more far pairs than this, the edges are too scarce for a mend, and its lists would take much memory.
const MOST_PAIRS: usize = 2048;
const MOST_SERVICES: usize = 1 << 18;

/// In a smaller graph, a search is so cheap that switches are better tried one by one.
pub fn suits(problem: Problem) -> bool {
    problem.edges() >= LEAST_EDGES
}

/// A thicker last layer goes with so few spare paths that mends only raise the ASPL.
pub fn most_far_pairs(problem: Problem) -> u64 {
    problem.order() as u64 / 16
}

/// Switches, to be made in this order, that should leave fewer pairs beyond `hops`. There may be none.
///
/// It overlooks paths through two of the edges that it cuts, so a search has to confirm the result.
pub fn mend(
    graph: &Graph,
    hops: usize,
    rng: &mut impl Rng,
    halt: &Halt,
) -> Result<Vec<Switch>, Halted> {
    // A graph with few spare paths bears few cuts.
    let most = (graph.edge_count().isqrt() * 3 / 2).min(LANES / 2);
    let (cut, ends) = cut_edges(graph, most >> rng.random_range(0..3), rng);
    let pairs = far_pairs(&cut, hops, halt)?;
    let services = services(&cut, &ends, &pairs, hops, halt)?;
    Ok(Cover::new(&cut, &ends, pairs.len(), services).improve())
}

/// The graph with loops in the place of up to `count` edges, and their ends, two by two. No two share a node.
fn cut_edges(graph: &Graph, count: usize, rng: &mut impl Rng) -> (Graph, Vec<u32>) {
    let (mut cut, mut ends) = (graph.clone(), Vec::new());
    for _ in 0..count {
        let (u, v) = graph.edge_at(rng.random_range(0..2 * graph.edge_count() as u32) as usize);
        if !ends.contains(&u) && !ends.contains(&v) {
            cut.redirect(u, v, u);
            cut.redirect(v, u, v);
            ends.extend([u, v]);
        }
    }
    (cut, ends)
}

/// Per node, the sources within some hops of it.
struct Balls {
    rows: Vec<Row>,
    spare: Vec<Row>,
}

impl Balls {
    fn around(sources: impl Iterator<Item = u32>, order: usize) -> Self {
        let mut rows = vec![Row::default(); order];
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
                    let mut row = own;
                    for &next in neighbours {
                        row = union(row, rows[next as usize]);
                    }
                    *out = row;
                }
            },
        );
        std::mem::swap(&mut self.rows, &mut self.spare);
        Ok(())
    }
}

fn lanes(row: Row) -> impl Iterator<Item = usize> {
    (0..).step_by(64).zip(row).flat_map(|(first, word)| {
        let rest = |word: &u64| Some(word & word.wrapping_sub(1));
        let words = std::iter::successors(Some(word), rest).take_while(|&word| word != 0);
        words.map(move |word| first + word.trailing_zeros() as usize)
    })
}

/// Those beyond `hops`, or none if they are too many.
fn far_pairs(graph: &Graph, hops: usize, halt: &Halt) -> Result<Vec<[u32; 2]>, Halted> {
    let mut pairs = Vec::new();
    for first in graph.nodes().step_by(LANES) {
        let sources = (first..graph.nodes().end).take(LANES);
        let mut balls = Balls::around(sources, graph.order());
        (0..hops).try_for_each(|_| balls.widen(graph, halt))?;
        for (node, &row) in (first..).zip(&balls.rows[first as usize..]) {
            if row != [u64::MAX; _] {
                let far = lanes(row.map(|word| !word)).map(|lane| first + lane as u32);
                pairs.extend(
                    far.take_while(|&source| source < node)
                        .map(|source| [source, node]),
                );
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
struct Service {
    edge: u16,
    pair: u16,
}

/// A byte for each of its ends.
fn edge(first: usize, second: usize) -> u16 {
    u16::from_be_bytes([first.min(second) as u8, first.max(second) as u8])
}

/// Pair by pair, or none if they are too many.
fn services(
    graph: &Graph,
    ends: &[u32],
    pairs: &[[u32; 2]],
    hops: usize,
    halt: &Halt,
) -> Result<Vec<Service>, Halted> {
    let mut balls = Balls::around(ends.iter().copied(), graph.order());
    // By radius and pair, the ends within it of either node.
    let mut near: Vec<Vec<[Row; 2]>> = Vec::new();
    for _ in 0..hops {
        let rows = |pair: &[u32; 2]| pair.map(|node| balls.rows[node as usize]);
        near.push(pairs.iter().map(rows).collect());
        balls.widen(graph, halt)?;
    }
    let mut services = Vec::new();
    for pair in 0..pairs.len() {
        let mut nearer = Row::default();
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

/// A pairing of the ends, and the far pairs that it serves.
struct Cover<'a> {
    cut: &'a Graph,
    ends: &'a [u32],
    mates: Vec<usize>,
    by_pair: Vec<Service>,
    /// The pairs that each edge serves, and where those of each start.
    by_edge: Vec<u16>,
    starts: Vec<u32>,
    /// Per pair, the edges that serve it.
    servers: Vec<u32>,
}

impl<'a> Cover<'a> {
    /// With the edges as they were.
    fn new(cut: &'a Graph, ends: &'a [u32], pairs: usize, by_pair: Vec<Service>) -> Self {
        // A counting sort, in which each start moves down from its edge's end.
        let (mut by_edge, mut starts) = (vec![0; by_pair.len()], vec![0; LANES * ends.len() + 1]);
        for service in &by_pair {
            starts[usize::from(service.edge)] += 1;
        }
        for edge in 1..starts.len() {
            starts[edge] += starts[edge - 1];
        }
        for service in &by_pair {
            let start = &mut starts[usize::from(service.edge)];
            *start -= 1;
            by_edge[*start as usize] = service.pair;
        }
        let mut cover = Self {
            cut,
            ends,
            mates: (0..ends.len()).collect(),
            by_pair,
            by_edge,
            starts,
            servers: vec![0; pairs],
        };
        for end in (0..ends.len()).step_by(2) {
            cover.join(end, end + 1);
        }
        cover
    }

    /// Makes the best switch for each pair that is not served, until none leaves fewer such pairs.
    fn improve(mut self) -> Vec<Switch> {
        let (mut switches, mut has_gained) = (Vec::new(), true);
        let by_pair = std::mem::take(&mut self.by_pair);
        while std::mem::take(&mut has_gained) {
            for services in by_pair.chunk_by(|left, right| left.pair == right.pair) {
                if self.servers[usize::from(services[0].pair)] > 0 {
                    continue;
                }
                let gains = services
                    .iter()
                    .map(|service| (self.gain_of(service.edge), service.edge));
                if let Some((1.., edge)) = gains.max() {
                    let ends = self.switch_for(edge);
                    switches.push(self.of_nodes(ends));
                    self.switch(ends);
                    has_gained = true;
                }
            }
        }
        switches
    }

    /// The ends a, b, c and e of the switch that makes this edge.
    fn switch_for(&self, edge: u16) -> [usize; 4] {
        let [a, c] = edge.to_be_bytes().map(usize::from);
        [a, self.mates[a], c, self.mates[c]]
    }

    fn of_nodes(&self, ends: [usize; 4]) -> Switch {
        let [a, b, c, e] = ends.map(|end| self.ends[end]);
        Switch { a, b, c, e }
    }

    fn gain_of(&mut self, edge: u16) -> i32 {
        let [a, b, c, e] = self.switch_for(edge);
        let may_join = |[u, v]: [usize; 2]| self.cut.may_add(self.ends[u], self.ends[v]);
        if !may_join([a, c]) || !may_join([b, e]) {
            return 0;
        }
        let gain = self.switch([a, b, c, e]);
        self.switch([a, c, b, e]);
        gain
    }

    /// Returns how many more pairs are served.
    fn switch(&mut self, [a, b, c, e]: [usize; 4]) -> i32 {
        self.join(a, c) + self.join(b, e) + self.serve(edge(a, b), -1) + self.serve(edge(c, e), -1)
    }

    fn join(&mut self, u: usize, v: usize) -> i32 {
        (self.mates[u], self.mates[v]) = (v, u);
        self.serve(edge(u, v), 1)
    }

    /// Counts an edge in or out, and returns how many more pairs are served.
    fn serve(&mut self, edge: u16, change: i32) -> i32 {
        let [first, end] = [0, 1].map(|next| self.starts[usize::from(edge) + next] as usize);
        let mut gain = 0;
        for &pair in &self.by_edge[first..end] {
            let servers = &mut self.servers[usize::from(pair)];
            gain -= i32::from(*servers > 0);
            *servers = servers.wrapping_add_signed(change);
            gain += i32::from(*servers > 0);
        }
        gain
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::*;
    use crate::Problem;
    use crate::testing::{config, plain_layers};

    fn is_within(graph: &Graph, [from, to]: [u32; 2], hops: usize) -> bool {
        let mut ball = std::collections::BTreeSet::from([from]);
        for _ in 0..hops {
            let next: Vec<u32> = ball
                .iter()
                .flat_map(|&node| graph.neighbours(node))
                .copied()
                .collect();
            ball.extend(next);
        }
        ball.contains(&to)
    }

    proptest! {
        #![proptest_config(config(20))]

        #[test]
        fn the_services_are_those_that_a_search_with_the_edge_finds(order in 16..44usize, seed: u64) {
            let graph = Graph::random(Problem::new(order, 4).unwrap(), seed);
            let (cut, ends) = cut_edges(&graph, 4, &mut Pcg64::seed_from_u64(seed));
            let (hops, halt) = (3, Halt::default());
            let pairs = far_pairs(&cut, hops, &halt).unwrap();
            let all = graph.nodes().flat_map(|v| (0..v).map(move |u| [u, v]));
            prop_assert_eq!(&pairs, &all.filter(|&pair| !is_within(&cut, pair, hops)).collect::<Vec<_>>());
            let services = services(&cut, &ends, &pairs, hops, &halt).unwrap();
            for (a, c) in (0..ends.len()).flat_map(|c| (0..c).map(move |a| (a, c))) {
                let mut joined = cut.clone();
                joined.redirect(ends[a], ends[a], ends[c]);
                joined.redirect(ends[c], ends[c], ends[a]);
                for (pair, &nodes) in (0..).zip(&pairs) {
                    let service = Service { edge: edge(a, c), pair };
                    prop_assert_eq!(services.contains(&service), is_within(&joined, nodes, hops));
                }
            }
        }
    }

    #[test]
    fn a_few_mends_empty_a_thin_last_layer() {
        for seed in 0..3 {
            let mut graph = Graph::random(Problem::new(1000, 7).unwrap(), seed);
            let mut rng = Pcg64::seed_from_u64(seed);
            assert!(plain_layers(&graph)[5] > 5);
            for _ in 0..40 {
                for switch in mend(&graph, 5, &mut rng, &Halt::default()).unwrap() {
                    assert!(switch.is_allowed(&graph));
                    switch.apply(&mut graph);
                }
            }
            assert_eq!(plain_layers(&graph).len(), 5);
        }
    }
}
