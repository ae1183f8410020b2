//! The O(d²) update of the tables under a swap, all four edges at once.
//!
//! A swap adds D = uvᵀ + vuᵀ to A, where u = 1ₐ − 1ₑ and v = 1_c − 1_b. With B = A + D,
//! B² − A² = AD + DB and B³ − A³ = A²D + ADB + DB²: four columns, a sparse block, and four rows.

use super::{Tables, Width, edge_weight};
use crate::Graph;
use crate::graph::swap::Swap;
use crate::support::cells::{Integer, bump};
use crate::support::kernel::prefetch;

/// A vector with +1 at the first node and −1 at the second.
type Dipole = [u32; 2];

fn signed([plus, minus]: Dipole) -> [(u32, i32); 2] {
    [(plus, 1), (minus, -1)]
}

/// Lists A·dipole for each dipole, as (node, entry). A node may appear twice.
fn multiply(graph: &Graph, dipoles: [Dipole; 2], lists: &mut [Vec<(u32, i32)>; 2]) {
    for (list, dipole) in lists.iter_mut().zip(dipoles) {
        list.clear();
        for (hub, sign) in signed(dipole) {
            list.extend(graph.neighbours(hub).iter().map(|&node| (node, sign)));
        }
    }
}

/// An entry of A²·dipole, from the dipole's rows of `near`.
#[inline(always)]
fn walks_of_two<T: Integer>([plus, minus]: [&[T]; 2], node: u32) -> i32 {
    (plus[node as usize].get() >> 1) - (minus[node as usize].get() >> 1)
}

/// The nodes whose cells a swap changes.
#[derive(Debug, Default)]
pub struct Footprint {
    /// The nodes within two steps of the swap.
    reached: Vec<u32>,
    is_reached: Vec<bool>,
    /// Au and Av before the swap.
    before: [Vec<(u32, i32)>; 2],
    /// Bu and Bv.
    after: [Vec<(u32, i32)>; 2],
}

impl Footprint {
    pub fn new(order: usize) -> Self {
        Self {
            reached: vec![0; order + 1],
            is_reached: vec![false; order],
            ..Self::default()
        }
    }

    /// Lists the nodes at the end of a walk of two from the four, which a swap does not change.
    fn reach(&mut self, graph: &Graph, ends: [u32; 4]) -> usize {
        let mut count = 0;
        for &middle in ends.iter().flat_map(|&end| graph.neighbours(end)) {
            for &node in graph.neighbours(middle) {
                self.reached[count] = node;
                let was_reached = std::mem::replace(&mut self.is_reached[node as usize], true);
                count += usize::from(!was_reached);
            }
        }
        for &node in &self.reached[..count] {
            self.is_reached[node as usize] = false;
        }
        count
    }
}

impl<W: Width> Tables<W> {
    /// Applies a valid swap to the graph and the tables.
    pub fn apply(&mut self, swap: Swap) {
        let Swap { a, b, c, e } = swap;
        let dipoles = [[a, e], [c, b]];
        self.cycles += i64::from(self.delta(swap));
        multiply(&self.graph, dipoles, &mut self.footprint.before);
        swap.apply(&mut self.graph);
        multiply(&self.graph, dipoles, &mut self.footprint.after);
        if self.stores_three {
            let reached = self.footprint.reach(&self.graph, [a, b, c, e]);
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
        let Footprint { before, after, .. } = &self.footprint;
        for (side, dipole) in dipoles.into_iter().enumerate() {
            for &(node, _) in &before[1 - side] {
                for end in dipole {
                    prefetch(self.near.row(node), end as usize);
                }
            }
        }
        let mut add = |row: u32, column: u32, by: i32| {
            let emptied = bump(&mut self.near.row_mut(row)[column as usize], by);
            self.beyond_two += emptied;
            if self.stores_three && emptied != 0 && self.three.at(row, column) == 0 {
                self.beyond_three += emptied;
            }
        };
        for (side, dipole) in dipoles.into_iter().enumerate() {
            for (end, sign) in signed(dipole) {
                for &(node, entry) in &after[1 - side] {
                    add(end, node, 2 * sign * entry);
                }
                for &(node, entry) in &before[1 - side] {
                    add(node, end, 2 * sign * entry);
                }
                for (node, entry) in signed(dipoles[1 - side]) {
                    add(end, node, sign * entry);
                }
            }
        }
    }

    /// A²D, while `near` is still the old one.
    fn update_three_columns(&mut self, dipoles: [Dipole; 2], reached: usize) {
        const AHEAD: usize = 12;
        let nodes = &self.footprint.reached[..reached];
        let rows = dipoles.map(|dipole| dipole.map(|end| self.near.row(end)));
        for (index, &node) in nodes.iter().enumerate() {
            let ahead = nodes[(index + AHEAD).min(reached - 1)];
            for (side, dipole) in dipoles.into_iter().enumerate() {
                let entry = |node: u32| walks_of_two(rows[1 - side], node);
                // A row that does not change is not fetched: that of an end stands in for it, without a branch.
                let pick = |node: u32| if entry(node) == 0 { dipole[0] } else { node };
                for end in dipole {
                    prefetch(self.three.row(pick(ahead)), end as usize);
                }
                let by = entry(node);
                let (three, near) = (self.three.row_mut(pick(node)), self.near.row(node));
                for (end, sign) in signed(dipole) {
                    add_walks::<W>(three, near, end, sign * by, &mut self.beyond_three);
                }
            }
        }
    }

    /// ADB = (Au)(Bv)ᵀ + (Av)(Bu)ᵀ, row by row.
    fn update_three_block(&mut self) {
        let Footprint { before, after, .. } = &self.footprint;
        for (rows, columns) in before.iter().zip(after.iter().rev()) {
            for (index, &(node, sign)) in rows.iter().enumerate() {
                let ahead = self.three.row(rows[(index + 1).min(rows.len() - 1)].0);
                for &(column, _) in columns {
                    prefetch(ahead, column as usize);
                }
                let (three, near) = (self.three.row_mut(node), self.near.row(node));
                for &(column, entry) in columns {
                    add_walks::<W>(three, near, column, sign * entry, &mut self.beyond_three);
                }
            }
        }
    }

    /// DB², once `near` is the new one.
    fn update_three_rows(&mut self, dipoles: [Dipole; 2], reached: usize) {
        for (side, dipole) in dipoles.into_iter().enumerate() {
            let rows = dipoles[1 - side].map(|end| self.near.row(end));
            for (end, sign) in signed(dipole) {
                let (three, near) = (self.three.row_mut(end), self.near.row(end));
                for &node in &self.footprint.reached[..reached] {
                    let by = sign * walks_of_two(rows, node);
                    add_walks::<W>(three, near, node, by, &mut self.beyond_three);
                }
            }
        }
    }

    /// Edges at the four nodes are weighed afresh. Any other edge changes only by ADB, and needs no T3.
    fn update_weights(&mut self, dipoles: [Dipole; 2]) {
        for &(node, _) in self.footprint.after.iter().flatten() {
            self.prefetch_edges(node);
        }
        let (graph, weights) = (&self.graph, &mut self.weights[..]);
        for (nodes, dipole) in self.footprint.after.iter().zip(dipoles.into_iter().rev()) {
            let [plus, minus] = dipole.map(|end| self.near.row(end));
            let cells = |node: u32| (plus[node as usize].get(), minus[node as usize].get());
            for &(node, sign) in nodes {
                // Without a path of two, no neighbour of the node is a neighbour of either end.
                if matches!(cells(node), (0..=1, 0..=1)) {
                    continue;
                }
                let weights = &mut weights[graph.ports(node)];
                for (weight, &next) in weights.iter_mut().zip(graph.neighbours(node)) {
                    let (plus, minus) = cells(next);
                    bump(weight, 2 * sign * ((plus & 1) - (minus & 1)));
                }
            }
        }
        for end in dipoles.into_iter().flatten() {
            for (port, &next) in graph.ports(end).zip(graph.neighbours(end)) {
                let weight = edge_weight::<W>(graph, self.near.row(end), end, next);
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
