//! A graph in rows of equal length and 16-bit nodes, which is half the memory to walk through.

use crate::Graph;
use crate::support::kernel::prefetch;

#[derive(Debug)]
pub struct Slots {
    pub degree: usize,
    order: usize,
    /// The node at the far end of each slot. Free ports come last in a row, and lead to their owner.
    targets: Vec<u16>,
    /// The slot at the far end of each.
    twins: Vec<u32>,
}

impl Slots {
    pub fn new(graph: &Graph) -> Self {
        let (order, degree) = (graph.order(), graph.max_degree());
        let (mut targets, mut twins) = (Vec::new(), Vec::new());
        for node in graph.nodes() {
            for &next in graph.neighbours(node) {
                let index = graph.port(next, node) - graph.ports(next).start;
                targets.push(next as u16);
                twins.push((next as usize * degree + index) as u32);
            }
            let end = (node as usize + 1) * degree;
            twins.extend(targets.len() as u32..end as u32);
            targets.resize(end, node as u16);
        }
        Self {
            degree,
            order,
            targets,
            twins,
        }
    }

    pub fn graph(&self) -> Graph {
        let mut graph = Graph::with_capacity(self.targets.len());
        for node in 0..=self.last() {
            let row = self.of(node);
            let free = row.iter().rev().take_while(|&&next| next == node).count();
            graph.push_node(row[..row.len() - free].iter().map(|&next| next.into()));
        }
        graph
    }

    #[inline(always)]
    pub fn order(&self) -> usize {
        self.order
    }

    #[inline(always)]
    pub fn last(&self) -> u16 {
        (self.order - 1) as u16
    }

    #[inline(always)]
    pub fn of(&self, node: u16) -> &[u16] {
        &self.targets[usize::from(node) * self.degree..][..self.degree]
    }

    #[inline(always)]
    pub fn prefetch(&self, node: u16) {
        let first = usize::from(node) * self.degree;
        for offset in [0, self.degree / 2, self.degree - 1] {
            prefetch(&self.targets, first + offset);
        }
    }

    #[inline(always)]
    pub fn twin(&self, slot: u32) -> u32 {
        self.twins[slot as usize]
    }

    /// The slots that the two were linked to must be linked anew as well.
    pub fn link(&mut self, first: End, second: End) {
        for (from, to) in [(first, second), (second, first)] {
            self.targets[from.slot as usize] = to.node;
            self.twins[from.slot as usize] = to.slot;
        }
    }
}

/// A slot with its owner.
#[derive(Debug, Clone, Copy)]
pub struct End {
    pub node: u16,
    pub slot: u32,
}
