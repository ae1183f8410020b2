//! The edge swap: the move that rewires two edges and keeps every degree.

use rand::{Rng, RngExt};

use crate::Graph;
use crate::problem::constraints::Adjacency;

/// Replaces the edges ab and ce by ac and be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Swap {
    pub a: u32,
    pub b: u32,
    pub c: u32,
    pub e: u32,
}

impl Swap {
    /// The swap of the edges at two ports, which may not be allowed.
    pub fn at_ports(graph: &Graph, first: usize, second: usize) -> Self {
        let ((a, b), (c, e)) = (graph.edge_at(first), graph.edge_at(second));
        Self { a, b, c, e }
    }

    /// The swap of two uniformly chosen edges, which may not be allowed.
    pub fn random(graph: &Graph, rng: &mut impl Rng) -> Self {
        let ports = 2 * graph.edge_count() as u32;
        let [first, second] = [(); 2].map(|()| rng.random_range(0..ports) as usize);
        Self::at_ports(graph, first, second)
    }

    /// A random swap, which may not be allowed, whose new edge ac lies on a walk of `hops` from `from` to `to`.
    pub fn shortcut(graph: &Graph, (from, to): (u32, u32), hops: u32, rng: &mut impl Rng) -> Self {
        let before = rng.random_range(0..hops);
        let mut walk = |start: u32, length: u32| {
            (0..length).fold(start, |node, _| {
                let row = graph.neighbours(node);
                row[rng.random_range(0..row.len())]
            })
        };
        let (a, c) = (walk(from, before), walk(to, hops - 1 - before));
        let (b, e) = (walk(a, 1), walk(c, 1));
        Self { a, b, c, e }
    }

    /// Whether its old edges may go and its new ones may come.
    #[inline]
    pub fn is_allowed(self, graph: &impl Adjacency) -> bool {
        let Self { a, b, c, e } = self;
        graph.may_add(a, c)
            && graph.may_add(b, e)
            && graph.may_remove(a, b)
            && graph.may_remove(c, e)
    }

    /// The same swap can be written from any of its four nodes. This is true of just one of those ways.
    pub fn starts_at_lowest(self) -> bool {
        self.a <= self.b.min(self.c).min(self.e)
    }

    /// Rewires in place, so that applying the inverse restores the adjacency order too.
    pub fn apply(self, graph: &mut Graph) {
        let Self { a, b, c, e } = self;
        for (from, old, new) in [(a, b, c), (b, a, e), (c, e, a), (e, c, b)] {
            graph.redirect(from, old, new);
        }
    }

    pub fn inverse(self) -> Self {
        Self {
            b: self.c,
            c: self.b,
            ..self
        }
    }
}
