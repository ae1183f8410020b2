//! Which edges a graph may have.

use crate::Graph;

/// Anything that can tell whether two nodes are joined.
pub trait Adjacency {
    fn is_edge(&self, u: u32, v: u32) -> bool;

    /// The one rule for adding an edge: the graph stays simple.
    #[inline(always)]
    fn may_add(&self, u: u32, v: u32) -> bool {
        u != v && !self.is_edge(u, v)
    }
}

impl Adjacency for Graph {
    #[inline]
    fn is_edge(&self, u: u32, v: u32) -> bool {
        self.neighbours(u).contains(&v)
    }
}
