//! Breadth-first search of a coset graph from one node per orbit, one bit per source.
//!
//! Every orbit has a cell for each element of the group, so a node of a short orbit has |H| cells that stay alike.
//! A link is then a row of the multiplication table, and a move needs no update.

use super::quotient::CosetGraph;
use super::table::Element;
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::Kernel;

/// Following a link from one cell costs about this many times as much as in a pass over all cells.
const WALK_WASTE: usize = 4;

#[derive(Debug)]
pub struct CosetSearch {
    kernel: Kernel,
    /// Per cell, the sources that have reached it.
    seen: Vec<u16>,
    previous: Vec<u16>,
    /// (orbit, element, the source's bit), while the layers are small.
    queue: Vec<(u16, Element, u16)>,
    /// Per orbit, where its links lead: an orbit and a voltage for each cell of a neighbour.
    links: Vec<Vec<(u16, Element)>>,
    layers: Vec<u64>,
    work: u64,
}

impl CosetGraph {
    /// What a source in a full orbit counts for, and all sources together. One in a short orbit counts 1.
    pub fn weights(&self) -> (u64, u64) {
        let size = self.stabiliser.len();
        (
            size as u64,
            (size * self.full_orbits + self.orbits - self.full_orbits) as u64,
        )
    }
}

impl CosetSearch {
    pub fn new(graph: &CosetGraph, kernel: Kernel) -> Self {
        let seen = vec![0; graph.orbits * graph.table.order()];
        Self {
            kernel,
            previous: seen.clone(),
            seen,
            queue: Vec::new(),
            links: vec![Vec::new(); graph.orbits],
            layers: Vec::new(),
            work: 0,
        }
    }

    /// Searches until nothing is left to reach, or `go_on` says no to the layers so far. Returns whether it got to the end.
    pub fn search(
        &mut self,
        graph: &CosetGraph,
        halt: &Halt,
        mut go_on: impl FnMut(&[u64]) -> bool,
    ) -> Result<bool, Halted> {
        self.start(graph);
        let (size, sources) = graph.weights();
        let all = sources * sources * graph.table.order() as u64 / size;
        let degree = graph.darts.len().div_ceil(graph.orbits);
        let mut reached = sources;
        let mut walked = Some(0);
        while reached < all {
            halt.check()?;
            let before = reached;
            let end = self.queue.len();
            walked = walked.filter(|walked| (end - walked) * WALK_WASTE < self.seen.len());
            if let Some(first) = walked.replace(end) {
                reached += self.walk(graph, first);
                self.work += (10 + 3 * (end - first) * degree) as u64;
            } else {
                walked = None;
                reached = self.kernel.run(
                    #[inline(always)]
                    || self.pull(graph),
                );
                self.work += (40 + self.seen.len() * degree * 2 / 3) as u64;
            }
            if reached == before {
                break;
            }
            self.layers.push(reached - before);
            if reached < all && !go_on(&self.layers) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The (source, node) pairs at distance 1, 2, … that the last search found, each times its source's weight.
    pub fn layers(&self) -> &[u64] {
        &self.layers
    }

    /// About the nanoseconds that the last search took.
    pub fn work(&self) -> u64 {
        self.work
    }

    fn start(&mut self, graph: &CosetGraph) {
        self.seen.fill(0);
        self.layers.clear();
        self.queue.clear();
        for (orbit, links) in self.links.iter_mut().enumerate() {
            links.clear();
            for &k in graph.stabiliser_of(orbit) {
                self.seen[orbit * graph.table.order() + usize::from(k)] = 1 << orbit;
                self.queue.push((orbit as u16, k, 1 << orbit));
            }
        }
        for &dart in &graph.darts {
            let end = graph.end(dart);
            let cells = graph
                .stabiliser_of(end)
                .iter()
                .map(|&k| (end as u16, graph.table.product(dart.voltage, k)));
            self.links[usize::from(dart.orbit)].extend(cells);
        }
        self.work = (50 + self.seen.len() / 16 + 8 * graph.darts.len()) as u64;
    }

    /// One layer, cell by cell, from the queue's entries past `first`. Returns the new pairs.
    fn walk(&mut self, graph: &CosetGraph, first: usize) -> u64 {
        let end = self.queue.len();
        let most_links = self.links.iter().map(Vec::len).max().unwrap_or(0);
        // Whether a cell is new is hard to predict, so every one is written and only new ones are counted.
        self.queue
            .resize(end + (end - first) * most_links, (0, 0, 0));
        let (known, fresh) = self.queue.split_at_mut(end);
        let mut count = 0;
        for &(orbit, x, source) in &known[first..] {
            for &(next, voltage) in &self.links[usize::from(orbit)] {
                let y = graph.table.product(x, voltage);
                let cell = &mut self.seen[usize::from(next) * graph.table.order() + usize::from(y)];
                fresh[count] = (next, y, source);
                count += usize::from(*cell & source == 0);
                *cell |= source;
            }
        }
        self.queue.truncate(end + count);
        let (size, full) = (graph.stabiliser.len() as u64, graph.full_orbits as u32);
        if size == 1 {
            return count as u64;
        }
        let weight = |orbit: u32| if orbit < full { size } else { 1 };
        let cells = self.queue[end..]
            .iter()
            .map(|&(orbit, _, source)| weight(orbit.into()) * weight(source.trailing_zeros()));
        cells.sum::<u64>() / size
    }

    /// One layer, each cell collecting from its neighbours. Returns all pairs reached so far.
    #[inline(always)]
    fn pull(&mut self, graph: &CosetGraph) -> u64 {
        let order = graph.table.order();
        self.previous.copy_from_slice(&self.seen);
        for &dart in &graph.darts {
            let orbit = usize::from(dart.orbit);
            let cells = &mut self.seen[orbit * order..][..order];
            let from = &self.previous[graph.end(dart) * order..][..order];
            let turns = if dart.is_fixed {
                &[0]
            } else {
                graph.stabiliser_of(orbit)
            };
            for &k in turns {
                let row = graph.table.row(graph.table.product(k, dart.voltage));
                cells
                    .iter_mut()
                    .zip(row)
                    .for_each(|(cell, &y)| *cell |= from[usize::from(y)]);
            }
        }
        let size = graph.stabiliser.len() as u64;
        let full_sources = ((1u32 << graph.full_orbits) - 1) as u16;
        let pairs = |cells: &[u16]| {
            let count = |mask: u16| {
                u64::from(
                    cells
                        .iter()
                        .map(|cell| (cell & mask).count_ones())
                        .sum::<u32>(),
                )
            };
            count(u16::MAX)
                + if size > 1 {
                    (size - 1) * count(full_sources)
                } else {
                    0
                }
        };
        let (full, short) = self.seen.split_at(graph.full_orbits * order);
        pairs(full) + pairs(short) / size
    }
}
