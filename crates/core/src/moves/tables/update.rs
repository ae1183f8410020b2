//! The O(d²) update of the tables under a swap, all four edges at once.
//!
//! A swap adds D = uvᵀ + vuᵀ to A, where u = 1ₐ − 1ₑ and v = 1_c − 1_b. With B = A + D,
//! B² − A² = AD + DB and B³ − A³ = A²D + ADB + DB²: four columns, a sparse block, and four rows.

use super::{Tables, Width, edge_weight};
use crate::Graph;
use crate::graph::swap::Swap;
use crate::moves::cells::{Cell, bump};
use crate::support::kernel::prefetch;

/// A vector with +1 at the first node and −1 at the second.
type Dipole = [u32; 2];

fn signed([plus, minus]: Dipole) -> [(u32, i32); 2] {
    [(plus, 1), (minus, -1)]
}

/// A·dipole, as (node, entry). A node may appear twice.
fn spread(graph: &Graph, dipole: Dipole) -> impl Iterator<Item = (u32, i32)> + '_ {
    signed(dipole)
        .into_iter()
        .flat_map(|(hub, sign)| graph.neighbours(hub).iter().map(move |&node| (node, sign)))
}

#[derive(Debug)]
pub struct Scratch {
    /// The nodes within two steps of a swap.
    reached: Vec<u32>,
    is_reached: Vec<bool>,
    /// Au and Av before the swap.
    before: [Vec<(u32, i32)>; 2],
    /// Bu and Bv.
    after: [Vec<(u32, i32)>; 2],
}

impl Scratch {
    pub fn new(order: usize) -> Self {
        let (before, after) = Default::default();
        Self {
            reached: vec![0; order + 1],
            is_reached: vec![false; order],
            before,
            after,
        }
    }

    /// Lists the nodes at the end of a walk of two from the four, which a swap does not change.
    fn reach(&mut self, graph: &Graph, ends: [u32; 4]) -> usize {
        let mut count = 0;
        for &middle in ends.iter().flat_map(|&end| graph.neighbours(end)) {
            for &node in graph.neighbours(middle) {
                self.reached[count] = node;
                count += usize::from(!std::mem::replace(
                    &mut self.is_reached[node as usize],
                    true,
                ));
            }
        }
        self.reached[..count]
            .iter()
            .for_each(|&node| self.is_reached[node as usize] = false);
        count
    }
}

impl<W: Width> Tables<W> {
    /// Applies a valid swap to the graph and the tables.
    pub fn apply(&mut self, swap: Swap) {
        let Swap { a, b, c, e } = swap;
        let dipoles = [[a, e], [c, b]];
        self.cycles += i64::from(self.delta(swap));
        for (list, dipole) in self.scratch.before.iter_mut().zip(dipoles) {
            list.clear();
            list.extend(spread(&self.graph, dipole));
        }
        swap.apply(&mut self.graph);
        for (list, dipole) in self.scratch.after.iter_mut().zip(dipoles) {
            list.clear();
            list.extend(spread(&self.graph, dipole));
        }
        if self.stores_three {
            let reached = self.scratch.reach(&self.graph, [a, b, c, e]);
            self.update_three_columns(dipoles, reached);
            self.update_near(dipoles);
            self.update_three_block();
            self.update_three_rows(dipoles, reached);
        } else {
            self.update_near(dipoles);
        }
        self.update_weights(dipoles);
    }

    /// AD + DB, doubled, and D itself.
    fn update_near(&mut self, dipoles: [Dipole; 2]) {
        let Self {
            near,
            three,
            stores_three,
            beyond_two,
            beyond_three,
            scratch,
            ..
        } = self;
        for (side, dipole) in dipoles.into_iter().enumerate() {
            for &(node, _) in &scratch.before[1 - side] {
                dipole
                    .iter()
                    .for_each(|&end| prefetch(near.row(node), end as usize));
            }
        }
        let mut add = |row: u32, column: u32, by: i32| {
            let emptied = bump(&mut near.row_mut(row)[column as usize], by);
            *beyond_two += emptied;
            if *stores_three && emptied != 0 && three.at(row, column) == 0 {
                *beyond_three += emptied;
            }
        };
        for (side, dipole) in dipoles.into_iter().enumerate() {
            for (end, sign) in signed(dipole) {
                scratch.after[1 - side]
                    .iter()
                    .for_each(|&(node, entry)| add(end, node, 2 * sign * entry));
                scratch.before[1 - side]
                    .iter()
                    .for_each(|&(node, entry)| add(node, end, 2 * sign * entry));
                signed(dipoles[1 - side])
                    .into_iter()
                    .for_each(|(node, entry)| add(end, node, sign * entry));
            }
        }
    }

    /// A²D, while `near` is still the old one.
    fn update_three_columns(&mut self, dipoles: [Dipole; 2], reached: usize) {
        const AHEAD: usize = 12;
        let Self {
            near,
            three,
            beyond_three,
            scratch,
            ..
        } = self;
        let (nodes, rows) = (
            &scratch.reached[..reached],
            dipoles.map(|dipole| dipole.map(|end| near.row(end))),
        );
        let entry = |side: usize, node: u32| {
            (rows[side][0][node as usize].get() >> 1) - (rows[side][1][node as usize].get() >> 1)
        };
        for (index, &node) in nodes.iter().enumerate() {
            let ahead = nodes[(index + AHEAD).min(reached - 1)];
            for (side, dipole) in dipoles.into_iter().enumerate() {
                // An unchanged cell is left in memory: the first of the four stands in for it, without a branch.
                let pick = |node: u32| {
                    if entry(1 - side, node) == 0 {
                        dipole[0]
                    } else {
                        node
                    }
                };
                dipole
                    .iter()
                    .for_each(|&end| prefetch(three.row(pick(ahead)), end as usize));
                let (by, row) = (entry(1 - side, node), three.row_mut(pick(node)));
                for (end, sign) in signed(dipole) {
                    add_walks::<W>(row, near.row(node), end, sign * by, beyond_three);
                }
            }
        }
    }

    /// ADB = (Au)(Bv)ᵀ + (Av)(Bu)ᵀ, row by row.
    fn update_three_block(&mut self) {
        let Self {
            near,
            three,
            beyond_three,
            scratch,
            ..
        } = self;
        for (rows, columns) in scratch.before.iter().zip(scratch.after.iter().rev()) {
            for (index, &(node, sign)) in rows.iter().enumerate() {
                let ahead = three.row(rows[(index + 1).min(rows.len() - 1)].0);
                columns
                    .iter()
                    .for_each(|&(column, _)| prefetch(ahead, column as usize));
                let (three, near) = (three.row_mut(node), near.row(node));
                for &(column, entry) in columns {
                    add_walks::<W>(three, near, column, sign * entry, beyond_three);
                }
            }
        }
    }

    /// DB², once `near` is the new one.
    fn update_three_rows(&mut self, dipoles: [Dipole; 2], reached: usize) {
        let Self {
            near,
            three,
            beyond_three,
            scratch,
            ..
        } = self;
        for (side, dipole) in dipoles.into_iter().enumerate() {
            let [plus, minus] = dipoles[1 - side].map(|end| near.row(end));
            for (end, sign) in signed(dipole) {
                let (three, near) = (three.row_mut(end), near.row(end));
                for &node in &scratch.reached[..reached] {
                    let entry =
                        (plus[node as usize].get() >> 1) - (minus[node as usize].get() >> 1);
                    add_walks::<W>(three, near, node, sign * entry, beyond_three);
                }
            }
        }
    }

    /// Edges at the four nodes are weighed afresh. Any other edge changes only by ADB, and needs no T3.
    fn update_weights(&mut self, dipoles: [Dipole; 2]) {
        self.scratch
            .after
            .iter()
            .flatten()
            .for_each(|&(node, _)| self.prefetch_edges(node));
        let Self {
            graph,
            near,
            weights,
            scratch,
            ..
        } = self;
        for (nodes, [plus, minus]) in scratch.after.iter().zip(dipoles.into_iter().rev()) {
            let (plus, minus) = (near.row(plus), near.row(minus));
            // Without a path of two, no neighbour of the node is a neighbour of either end.
            for &(node, sign) in nodes
                .iter()
                .filter(|(node, _)| plus[*node as usize].get() | minus[*node as usize].get() > 1)
            {
                for (weight, &next) in weights[graph.ports(node)]
                    .iter_mut()
                    .zip(graph.neighbours(node))
                {
                    bump(
                        weight,
                        2 * sign
                            * ((plus[next as usize].get() & 1) - (minus[next as usize].get() & 1)),
                    );
                }
            }
        }
        for end in dipoles.into_iter().flatten() {
            for (port, &next) in graph.ports(end).zip(graph.neighbours(end)) {
                let weight = edge_weight::<W>(graph, near.row(end), end, next);
                (weights[port], weights[graph.port(next, end)]) = (weight, weight);
            }
        }
    }
}

/// Adds to a cell of `three`, and keeps count of the pairs that have no walk at all.
#[inline(always)]
fn add_walks<W: Width>(
    three: &mut [W::Three],
    near: &[W::Near],
    column: u32,
    by: i32,
    beyond_three: &mut i64,
) {
    let emptied = bump(&mut three[column as usize], by);
    if emptied != 0 && near[column as usize].get() == 0 {
        *beyond_three += emptied;
    }
}
