//! Pairs the cut ends so that their edges serve as many far pairs as they can.

use super::services::{LANES, Service, edge};
use crate::Graph;
use crate::graph::swap::Swap;
use crate::problem::constraints::Adjacency;

/// A pairing of the ends, and the far pairs that it serves.
pub struct Rejoining<'a> {
    cut: &'a Graph,
    ends: &'a [u32],
    mates: Vec<usize>,
    by_pair: Vec<Service>,
    /// The pairs that each edge serves, and where those of each start.
    by_edge: Vec<u16>,
    starts: Vec<u32>,
    /// Per pair, the edges that serve it.
    serving: Vec<u32>,
}

impl<'a> Rejoining<'a> {
    /// With the edges as they were.
    pub fn new(cut: &'a Graph, ends: &'a [u32], pairs: usize, by_pair: Vec<Service>) -> Self {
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
        let mut rejoining = Self {
            cut,
            ends,
            mates: (0..ends.len()).collect(),
            by_pair,
            by_edge,
            starts,
            serving: vec![0; pairs],
        };
        for end in (0..ends.len()).step_by(2) {
            rejoining.join(end, end + 1);
        }
        rejoining
    }

    /// Makes the best swap for each pair that is not served, until none leaves fewer such pairs.
    pub fn improve(mut self) -> Vec<Swap> {
        let (mut swaps, mut has_gained) = (Vec::new(), true);
        let by_pair = std::mem::take(&mut self.by_pair);
        while std::mem::take(&mut has_gained) {
            for services in by_pair.chunk_by(|left, right| left.pair == right.pair) {
                if self.serving[usize::from(services[0].pair)] > 0 {
                    continue;
                }
                let gains = services
                    .iter()
                    .map(|service| (self.gain_of(service.edge), service.edge));
                if let Some((1.., edge)) = gains.max() {
                    let ends = self.swap_for(edge);
                    swaps.push(self.of_nodes(ends));
                    self.swap(ends);
                    has_gained = true;
                }
            }
        }
        swaps
    }

    /// The ends a, b, c and e of the swap that makes this edge.
    fn swap_for(&self, edge: u16) -> [usize; 4] {
        let [a, c] = edge.to_be_bytes().map(usize::from);
        [a, self.mates[a], c, self.mates[c]]
    }

    fn of_nodes(&self, ends: [usize; 4]) -> Swap {
        let [a, b, c, e] = ends.map(|end| self.ends[end]);
        Swap { a, b, c, e }
    }

    fn gain_of(&mut self, edge: u16) -> i32 {
        let [a, b, c, e] = self.swap_for(edge);
        let may_join = |[u, v]: [usize; 2]| self.cut.may_add(self.ends[u], self.ends[v]);
        if !may_join([a, c]) || !may_join([b, e]) {
            return 0;
        }
        let gain = self.swap([a, b, c, e]);
        self.swap([a, c, b, e]);
        gain
    }

    /// Returns how many more pairs are served.
    fn swap(&mut self, [a, b, c, e]: [usize; 4]) -> i32 {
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
            let serving = &mut self.serving[usize::from(pair)];
            gain -= i32::from(*serving > 0);
            *serving = serving.wrapping_add_signed(change);
            gain += i32::from(*serving > 0);
        }
        gain
    }
}
