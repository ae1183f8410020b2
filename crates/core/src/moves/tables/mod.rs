//! Shimizu and Mori's tables, which give the change of g = 3△ + 2□ under a swap in O(1).
//!
//! With A the adjacency matrix, `near` is 2A² + A (T1 in the low bit, T2 above it) and `three` is A³, which
//! differs from T3 only on edges and on the diagonal. Counting walks makes every update plain matrix algebra.
//!
//! Keeping `three` current is nearly the whole waste of a swap. While swaps are frequent it can be put
//! off: the row scan then sums the two rows that it needs from `near`, and gives the same answers.

mod scan;
#[cfg(test)]
mod tests;
mod update;

pub use scan::{Scan, Scope};

use crate::graph::swap::Swap;
use crate::moves::cells::{self, Cell, LINE, Matrix};
pub use crate::moves::cells::{Narrow, Wide, Width};
use crate::problem::constraints::Adjacency;
use crate::support::halt::{Halt, Halted};
use crate::support::kernel::{Kernel, prefetch};
use crate::{Graph, Problem};

/// A graph with its tables.
#[derive(Debug)]
pub struct Tables<W: Width> {
    graph: Graph,
    kernel: Kernel,
    near: Matrix<W::Near>,
    three: Matrix<W::Three>,
    stores_three: bool,
    /// 3·T2 + 2·T3 of the edge at each port.
    weights: Vec<W::Cost>,
    cycles: i64,
    /// Ordered pairs beyond distance 2.
    beyond_two: i64,
    /// Ordered pairs beyond distance 3, while `three` is stored.
    beyond_three: i64,
    scratch: update::Scratch,
}

/// The bytes that the tables of one graph take.
pub fn memory(problem: Problem) -> u64 {
    let (order, ports) = (problem.order() as u64, 2 * problem.edges() as u64);
    let cell = if problem.degree() <= Narrow::MAX_DEGREE {
        3
    } else {
        6
    };
    order * Matrix::<u8>::stride(problem.order()) as u64 * cell + 8 * ports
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
            near: Matrix::zeroed(order),
            three: Matrix::zeroed(order),
            stores_three: false,
            weights: Vec::with_capacity(2 * graph.edge_count()),
            cycles: 0,
            beyond_two: 0,
            beyond_three: 0,
            scratch: update::Scratch::new(order),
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
            cells::bump(&mut row[middle as usize], 1);
            graph
                .neighbours(middle)
                .iter()
                .for_each(|&end| _ = cells::bump(&mut row[end as usize], 2));
        }
        let pairs_of_paths = |cell: i32| ((cell + 1) >> 1) * (((cell + 1) >> 1) - 1) / 2;
        let row = &row[..graph.order()];
        self.cycles += row
            .iter()
            .map(|cell| i64::from(pairs_of_paths(cell.get())))
            .sum::<i64>();
        self.cycles -= i64::from(pairs_of_paths(row[node as usize].get()));
        self.beyond_two += i64::from(
            row.iter()
                .map(|cell| u32::from(cell.get() == 0))
                .sum::<u32>(),
        );
        self.weights.extend(
            graph
                .neighbours(node)
                .iter()
                .map(|&next| edge_weight::<W>(graph, row, node, next)),
        );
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
                        *three = Cell::of((three.get() - (near.get() >> 1)) >> 1);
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
        let (near, three) = (
            &self.near.row(node)[..self.graph.order()],
            self.three.row(node),
        );
        let mut lines = near.chunks(LINE).zip(three.chunks(LINE));
        let line = lines.position(|(near, three)| {
            near.iter()
                .zip(three)
                .fold(false, |any, cells| any | is_far(cells))
        })?;
        near.iter()
            .zip(three)
            .skip(line * LINE)
            .position(is_far)
            .map(|at| (line * LINE + at) as u32)
    }

    /// The edges at `node`, each with 3·triangles + 2·squares through it.
    pub fn weighted_edges(&self, node: u32) -> impl ExactSizeIterator<Item = (u32, i32)> + '_ {
        let weights = self.weights[self.graph.ports(node)]
            .iter()
            .map(|weight| weight.get());
        self.graph.neighbours(node).iter().copied().zip(weights)
    }

    #[inline(always)]
    fn prefetch_edges(&self, node: u32) {
        let (row, weights) = (
            self.graph.neighbours(node),
            &self.weights[self.graph.ports(node)],
        );
        (0..row.len() + 15)
            .step_by(16)
            .for_each(|index| prefetch(row, index));
        (0..row.len() + 31)
            .step_by(32)
            .for_each(|index| prefetch(weights, index));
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
    graph
        .neighbours(v)
        .iter()
        .map(|&last| row[last as usize].get() >> 1)
        .sum()
}

/// 3·T2 + 2·T3. Between adjacent nodes, the walks that turn back are no paths.
#[inline(always)]
fn weight_from(graph: &Graph, (u, v): (u32, u32), near: i32, walks: i32) -> i32 {
    let turning_back = (near & 1) * (graph.ports(u).len() + graph.ports(v).len() - 1) as i32;
    3 * (near >> 1) + 2 * (walks - turning_back)
}

#[inline(always)]
fn edge_weight<W: Width>(graph: &Graph, row: &[W::Near], u: u32, v: u32) -> W::Cost {
    Cell::of(weight_from(
        graph,
        (u, v),
        row[v as usize].get(),
        walks_of_three::<W>(graph, row, v),
    ))
}

/// Streams the rows through `sum` a few at a time, fetching the next few meanwhile.
#[inline(always)]
fn sum_rows<W: Width>(near: &Matrix<W::Near>, nodes: &[u32], sum: &mut [W::Three]) {
    const AT_ONCE: usize = 4;
    sum.fill(Cell::of(0));
    let (groups, rest) = nodes.as_chunks::<AT_ONCE>();
    for (index, group) in groups.iter().enumerate() {
        let rows = group.map(|node| near.row(node).as_chunks::<LINE>().0);
        let ahead = groups
            .get(index + 1)
            .unwrap_or(group)
            .map(|node| near.row(node));
        for (line, sum) in sum.as_chunks_mut::<LINE>().0.iter_mut().enumerate() {
            ahead.iter().for_each(|row| prefetch(row, line * LINE));
            let [first, second, third, fourth] = [
                &rows[0][line],
                &rows[1][line],
                &rows[2][line],
                &rows[3][line],
            ];
            let mut total = *sum;
            for at in 0..LINE {
                let cells = first[at].get() + second[at].get() + third[at].get() + fourth[at].get();
                total[at] = Cell::of(total[at].get() + cells);
            }
            *sum = total;
        }
    }
    for &node in rest {
        sum.iter_mut()
            .zip(near.row(node))
            .for_each(|(sum, cell)| *sum = Cell::of(sum.get() + cell.get()));
    }
}
