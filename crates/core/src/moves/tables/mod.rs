//! Shimizu and Mori's tables, which give the change of g = 3△ + 2□ under a swap in O(1).
//!
//! With A the adjacency matrix, `near` is 2A² + A (T1 in the low bit, T2 above it) and `three` is A³, which
//! differs from T3 only on edges and on the diagonal. Counting walks makes every update plain matrix algebra.
//!
//! Keeping `three` current is nearly the whole work of a swap. While swaps are frequent it can be put
//! off: the row scan then sums the two rows that it needs from `near`, and gives the same answers.

mod scan;
#[cfg(test)]
mod tests;
mod update;
mod width;

pub use scan::{Scan, Scope};
pub use width::{Narrow, Wide, Width};

use crate::graph::swap::Swap;
use crate::problem::constraints::Adjacency;
use crate::support::cells::{Integer, LINE, PairTable, bump};
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::{Kernel, prefetch, prefetch_all};
use crate::{Graph, Problem};

/// A graph with its tables.
#[derive(Debug)]
pub struct Tables<W: Width> {
    graph: Graph,
    kernel: Kernel,
    near: PairTable<W::Near>,
    three: PairTable<W::Three>,
    stores_three: bool,
    /// 3·T2 + 2·T3 of the edge at each port.
    weights: Vec<W::Cost>,
    cycles: i64,
    /// Ordered pairs beyond distance 2.
    beyond_two: i64,
    /// Ordered pairs beyond distance 3, while `three` is stored.
    beyond_three: i64,
    footprint: update::Footprint,
}

/// The bytes that the tables of one graph take.
pub fn memory(problem: Problem) -> u64 {
    let (order, ports) = (problem.order() as u64, 2 * problem.edges() as u64);
    let is_narrow = problem.degree() <= Narrow::MAX_DEGREE;
    let cell = if is_narrow { 3 } else { 6 };
    order * PairTable::<u8>::stride(problem.order()) as u64 * cell + 8 * ports
}

impl<W: Width> Tables<W> {
    /// Builds the tables, with T3 put off.
    pub fn new(graph: Graph, kernel: Kernel, halt: &Halt) -> Result<Self, Halted> {
        assert!(
            graph.max_degree() <= W::MAX_DEGREE,
            "the cells are too narrow for this degree"
        );
        let order = graph.order();
        let mut tables = Self {
            kernel,
            near: PairTable::zeroed(order),
            three: PairTable::zeroed(order),
            stores_three: false,
            weights: Vec::with_capacity(2 * graph.edge_count()),
            cycles: 0,
            beyond_two: 0,
            beyond_three: 0,
            footprint: update::Footprint::new(order),
            graph,
        };
        for node in tables.graph.nodes() {
            halt.check()?;
            kernel.run(
                #[inline(always)]
                || tables.build_near_row(node),
            );
        }
        tables.cycles /= 2;
        Ok(tables)
    }

    #[inline(always)]
    fn build_near_row(&mut self, node: u32) {
        let (graph, row) = (&self.graph, self.near.row_mut(node));
        for &middle in graph.neighbours(node) {
            bump(&mut row[middle as usize], 1);
            for &end in graph.neighbours(middle) {
                bump(&mut row[end as usize], 2);
            }
        }
        let pairs_of_paths = |cell: &W::Near| {
            let paths = (cell.get() + 1) >> 1;
            i64::from(paths * (paths - 1) / 2)
        };
        let row = &row[..graph.order()];
        self.cycles += row.iter().map(pairs_of_paths).sum::<i64>();
        self.cycles -= pairs_of_paths(&row[node as usize]);
        let beyond_two: u32 = row.iter().map(|cell| u32::from(cell.get() == 0)).sum();
        self.beyond_two += i64::from(beyond_two);
        let weight = |&next: &u32| edge_weight::<W>(graph, row, node, next);
        self.weights
            .extend(graph.neighbours(node).iter().map(weight));
    }

    /// Builds T3 and keeps it current from now on, which [`delta`](Self::delta) and the far pairs need.
    pub fn store_three(&mut self, halt: &Halt) -> Result<(), Halted> {
        let mut beyond_three = 0;
        for node in self.graph.nodes() {
            halt.check()?;
            let (near, three) = (self.near.row(node), self.three.row_mut(node));
            beyond_three += self.kernel.run(
                #[inline(always)]
                || {
                    // The rows of the neighbours add up to 2A³ + A².
                    sum_rows::<W>(&self.near, self.graph.neighbours(node), three);
                    let mut far = 0;
                    for (three, near) in three.iter_mut().zip(&near[..self.graph.order()]) {
                        *three = Integer::of((three.get() - (near.get() >> 1)) >> 1);
                        far += i32::from(three.get() | near.get() == 0);
                    }
                    i64::from(far)
                },
            );
        }
        (self.beyond_three, self.stores_three) = (beyond_three, true);
        Ok(())
    }

    pub fn put_off_three(&mut self) {
        self.stores_three = false;
    }

    pub fn stores_three(&self) -> bool {
        self.stores_three
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// g = 3△ + 2□.
    pub fn cycles(&self) -> i64 {
        self.cycles
    }

    pub fn pairs_beyond_two(&self) -> u64 {
        self.beyond_two as u64 / 2
    }

    pub fn pairs_beyond_three(&self) -> u64 {
        assert!(self.stores_three);
        self.beyond_three as u64 / 2
    }

    /// A node beyond distance `hops`, 2 or 3, from `node`.
    pub fn far_from(&self, node: u32, hops: u32) -> Option<u32> {
        assert!(self.stores_three);
        let mask = if hops == 3 { -1 } else { 0 };
        let is_far = |(near, three): (&W::Near, &W::Three)| near.get() | (three.get() & mask) == 0;
        let near = &self.near.row(node)[..self.graph.order()];
        let lines = near.chunks(LINE).zip(self.three.row(node).chunks(LINE));
        let mut lines = lines
            .map(|(near, three)| near.iter().zip(three))
            .enumerate();
        // A whole line is tested without a branch.
        let (line, mut cells) =
            lines.find(|(_, cells)| cells.clone().fold(false, |any, cell| any | is_far(cell)))?;
        cells.position(is_far).map(|at| (line * LINE + at) as u32)
    }

    /// The edges at `node`, each with 3·triangles + 2·squares through it.
    pub fn weighted_edges(&self, node: u32) -> impl ExactSizeIterator<Item = (u32, i32)> + '_ {
        let weights = &self.weights[self.graph.ports(node)];
        let edges = self.graph.neighbours(node).iter().zip(weights);
        edges.map(|(&next, weight)| (next, weight.get()))
    }

    #[inline(always)]
    fn prefetch_edges(&self, node: u32) {
        prefetch_all(self.graph.neighbours(node));
        prefetch_all(&self.weights[self.graph.ports(node)]);
    }

    /// The change of g under a valid swap: O(1) while T3 is stored, else O(d).
    pub fn delta(&self, Swap { a, b, c, e }: Swap) -> i32 {
        let weight = |u: u32, v: u32| {
            let walks = match self.stores_three {
                true => self.three.at(u, v),
                false => walks_of_three::<W>(&self.graph, self.near.row(u), v),
            };
            weight_from(&self.graph, (u, v), self.near.at(u, v), walks)
        };
        let (ae, bc) = (self.near.at(a, e), self.near.at(b, c));
        let crossing = |cell: i32| 4 * (cell >> 1) + 6 * (cell & 1);
        weight(a, c) + weight(b, e) - weight(a, b) - weight(c, e) - crossing(ae) - crossing(bc)
            + 4 * (ae & bc & 1)
    }

    /// The change of [`pairs_beyond_two`](Self::pairs_beyond_two) under a valid swap, in O(d).
    pub fn delta_beyond_two(&self, Swap { a, b, c, e }: Swap) -> i32 {
        // The neighbours of `hub` gain a path to `gainer` and lose one to `loser`, unless `twin` makes up for it.
        let around = |hub: u32, twin: u32, gainer: u32, loser: u32| -> i32 {
            let [twin, gainer, loser] = [twin, gainer, loser].map(|node| self.near.row(node));
            let change = |&node: &u32| {
                let affected = ![a, b, c, e].contains(&node) & (twin[node as usize].get() & 1 == 0);
                let lost = i32::from(loser[node as usize].get() == 2)
                    - i32::from(gainer[node as usize].get() == 0);
                lost * i32::from(affected)
            };
            self.graph.neighbours(hub).iter().map(change).sum()
        };
        let crossed = self.is_edge(a, e) || self.is_edge(b, c);
        let parted = |u, v| i32::from(self.near.at(u, v) == 1 && !crossed);
        let joined = |u, v| i32::from(self.near.at(u, v) == 0);
        let outer =
            around(c, b, a, e) + around(b, c, e, a) + around(a, e, c, b) + around(e, a, b, c);
        outer + parted(a, b) + parted(c, e) - joined(a, c) - joined(b, e)
    }

    /// Whether the ends of the two removed edges are sure to stay within distance 3.
    pub fn keeps_ends_close(&self, Swap { a, b, c, e }: Swap) -> bool {
        let on_a_cycle = |u, v| self.weights[self.graph.port(u, v)].get() > 0;
        self.near.at(a, e) > 0 || self.near.at(b, c) > 0 || (on_a_cycle(a, b) && on_a_cycle(c, e))
    }
}

impl<W: Width> Adjacency for Tables<W> {
    #[inline(always)]
    fn is_edge(&self, u: u32, v: u32) -> bool {
        self.near.at(u, v) & 1 == 1
    }
}

/// A³ at (u, v), from u's row of `near`.
#[inline(always)]
fn walks_of_three<W: Width>(graph: &Graph, row: &[W::Near], v: u32) -> i32 {
    let through = |&last: &u32| row[last as usize].get() >> 1;
    graph.neighbours(v).iter().map(through).sum()
}

/// 3·T2 + 2·T3. Between adjacent nodes, the walks that turn back are no paths.
#[inline(always)]
fn weight_from(graph: &Graph, (u, v): (u32, u32), near: i32, walks: i32) -> i32 {
    let turning_back = (near & 1) * (graph.ports(u).len() + graph.ports(v).len() - 1) as i32;
    3 * (near >> 1) + 2 * (walks - turning_back)
}

#[inline(always)]
fn edge_weight<W: Width>(graph: &Graph, row: &[W::Near], u: u32, v: u32) -> W::Cost {
    let walks = walks_of_three::<W>(graph, row, v);
    Integer::of(weight_from(graph, (u, v), row[v as usize].get(), walks))
}

/// Streams the rows through `sum` a few at a time, fetching the next few meanwhile.
#[inline(always)]
fn sum_rows<W: Width>(near: &PairTable<W::Near>, nodes: &[u32], sum: &mut [W::Three]) {
    const AT_ONCE: usize = 4;
    sum.fill(Integer::of(0));
    let (groups, rest) = nodes.as_chunks::<AT_ONCE>();
    for (index, group) in groups.iter().enumerate() {
        let rows = group.map(|node| near.row(node).as_chunks::<LINE>().0);
        let following = groups.get(index + 1).unwrap_or(group);
        let ahead = following.map(|node| near.row(node));
        for (line, sum) in sum.as_chunks_mut::<LINE>().0.iter_mut().enumerate() {
            ahead.iter().for_each(|row| prefetch(row, line * LINE));
            let [first, second, third, fourth] = rows.map(|row| &row[line]);
            let mut total = *sum;
            for at in 0..LINE {
                let cells = first[at].get() + second[at].get() + third[at].get() + fourth[at].get();
                total[at] = Integer::of(total[at].get() + cells);
            }
            *sum = total;
        }
    }
    for &node in rest {
        for (sum, cell) in sum.iter_mut().zip(near.row(node)) {
            *sum = Integer::of(sum.get() + cell.get());
        }
    }
}
