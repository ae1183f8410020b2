//! The move of a graph under constraints.

use tinyvec::ArrayVec;

use crate::graph::swap::Swap;

pub type Edge = (u32, u32);

/// A move: up to three edges go, and up to three come. A symmetry repeats it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Rewiring {
    pub removed: ArrayVec<[Edge; 3]>,
    pub added: ArrayVec<[Edge; 3]>,
}

impl Rewiring {
    pub fn adding(u: u32, v: u32) -> Self {
        let mut rewiring = Self::default();
        rewiring.added.push((u, v));
        rewiring
    }

    /// How many more links `node` has afterwards.
    #[inline]
    pub(super) fn gain_at(&self, node: u32) -> isize {
        let at_node = |edges: &[Edge]| {
            let touching = edges.iter().filter(|&&(u, v)| u == node || v == node);
            touching.count() as isize
        };
        at_node(&self.added) - at_node(&self.removed)
    }

    /// The nodes whose links change, each once.
    #[inline]
    pub(super) fn ends(&self) -> ArrayVec<[u32; 12]> {
        let mut ends = ArrayVec::new();
        for &(u, v) in self.added.iter().chain(&self.removed) {
            for node in [u, v] {
                if !ends.contains(&node) {
                    ends.push(node);
                }
            }
        }
        ends
    }
}

impl From<Swap> for Rewiring {
    fn from(Swap { a, b, c, e }: Swap) -> Self {
        Self {
            removed: [(a, b), (c, e)].into_iter().collect(),
            added: [(a, c), (b, e)].into_iter().collect(),
        }
    }
}

/// Whether the edge is among them, in either direction.
#[inline]
pub(super) fn lists(edges: &[Edge], (u, v): Edge) -> bool {
    edges.iter().any(|&edge| edge == (u, v) || edge == (v, u))
}
