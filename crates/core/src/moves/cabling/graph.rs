//! A graph that stays within its constraints and keeps its symmetry, whatever is done to it.

use std::sync::Arc;

use tinyvec::ArrayVec;

use super::symmetry::GridSymmetry;
use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::graph::partition::Partition;
use crate::graph::swap::Swap;
use crate::problem::constraints::Adjacency;
use crate::{Constraints, Graph};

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

/// What a [`Rewiring`] did, with all its images.
#[derive(Debug, Default)]
pub struct Edit {
    removed: Vec<Edge>,
    added: Vec<Edge>,
}

impl Edit {
    /// The nodes whose links changed, some more than once.
    pub fn ends(&self) -> impl Iterator<Item = u32> + '_ {
        let edges = self.removed.iter().chain(&self.added);
        edges.flat_map(|&(u, v)| [u, v])
    }

    /// How many more edges there are.
    pub fn gain(&self) -> isize {
        self.added.len() as isize - self.removed.len() as isize
    }
}

#[derive(Debug, Clone)]
pub struct Cabling {
    constraints: Constraints,
    symmetry: GridSymmetry,
    images: Arc<[Vec<u32>]>,
    /// Its lists are in ascending order, so that a search goes on alike however the graph came about.
    links: Builder,
    /// The edges of the start graph that are absent.
    changes: usize,
}

impl Adjacency for Cabling {
    #[inline]
    fn is_edge(&self, u: u32, v: u32) -> bool {
        self.neighbours(u).contains(&v)
    }

    #[inline(always)]
    fn constraints(&self) -> Option<&Constraints> {
        Some(&self.constraints)
    }
}

impl Cabling {
    /// Takes on trust that `graph` meets the constraints and has the symmetry.
    pub fn of(constraints: &Constraints, symmetry: GridSymmetry, graph: &Graph) -> Self {
        let mut cabling = Self::empty(constraints, symmetry);
        graph.edges().for_each(|edge| cabling.link(edge));
        cabling
    }

    pub(super) fn empty(constraints: &Constraints, symmetry: GridSymmetry) -> Self {
        let terms = constraints.terms();
        let ports = terms.nodes().map(|node| terms.usable_ports(node));
        Self {
            constraints: constraints.clone(),
            symmetry,
            images: symmetry.images(constraints).into(),
            links: Builder::with_ports(ports),
            changes: constraints.start().map_or(0, Graph::edge_count),
        }
    }

    /// The kept edges, and those of the start graph that can stay. It may have too many changes.
    pub(crate) fn forced(constraints: &Constraints) -> Self {
        let mut cabling = Self::empty(constraints, GridSymmetry::None);
        let given = [constraints.kept(), constraints.start()];
        for (u, v) in given.into_iter().flatten().flat_map(Graph::edges) {
            if cabling.may_add(u, v) {
                cabling.link((u, v));
            }
        }
        // An edge between two overfull nodes relieves both, so those go first.
        for relieved in [2, 1] {
            for (u, v) in constraints.start().into_iter().flat_map(Graph::edges) {
                let overfull = [u, v]
                    .into_iter()
                    .filter(|&end| cabling.free_ports(end) < 0);
                if overfull.count() >= relieved && cabling.is_edge(u, v) && cabling.may_remove(u, v)
                {
                    cabling.unlink((u, v));
                }
            }
        }
        cabling
    }

    pub fn graph(&self) -> Graph {
        self.links.graph()
    }

    pub fn symmetry(&self) -> GridSymmetry {
        self.symmetry
    }

    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        self.links.neighbours(node)
    }

    /// Makes the move and all its images, unless the constraints forbid that.
    ///
    /// Each edge that the move removes must be there.
    pub fn apply(&mut self, rewiring: &Rewiring) -> Option<Edit> {
        let mut edit = Edit::default();
        if self.perform(rewiring, &mut edit) && self.constraints.affords(self.changes) {
            return Some(edit);
        }
        self.undo(&edit);
        None
    }

    pub fn undo(&mut self, edit: &Edit) {
        edit.added.iter().for_each(|&edge| self.unlink(edge));
        edit.removed.iter().for_each(|&edge| self.link(edge));
    }

    /// Stops at the first step that is not allowed. An edge may be its own image, and then changes once.
    fn perform(&mut self, rewiring: &Rewiring, edit: &mut Edit) -> bool {
        for (edge, element) in self.with_elements(&rewiring.removed) {
            let (u, v) = self.image(edge, element);
            if !self.may_remove(u, v) {
                return false;
            } else if self.is_edge(u, v) {
                self.unlink((u, v));
                edit.removed.push((u, v));
            }
        }
        for (edge, element) in self.with_elements(&rewiring.added) {
            let (u, v) = self.image(edge, element);
            if self.may_add(u, v) && self.has_free_port(u) && self.has_free_port(v) {
                self.link((u, v));
                edit.added.push((u, v));
            } else if element == 0 || !self.is_edge(u, v) {
                return false;
            }
        }
        true
    }

    fn with_elements<'a>(
        &self,
        edges: &'a [Edge],
    ) -> impl Iterator<Item = (Edge, usize)> + use<'a> {
        let elements = self.images.len();
        (edges.iter()).flat_map(move |&edge| (0..elements).map(move |element| (edge, element)))
    }

    fn image(&self, (u, v): Edge, element: usize) -> Edge {
        let image = &self.images[element];
        (image[u as usize], image[v as usize])
    }

    fn link(&mut self, (u, v): Edge) {
        self.links.link_in_order(u, v);
        self.changes -= usize::from(self.constraints.is_original(u, v));
    }

    fn unlink(&mut self, (u, v): Edge) {
        self.links.unlink(u, v);
        self.changes += usize::from(self.constraints.is_original(u, v));
    }

    #[inline(always)]
    pub(super) fn rules(&self) -> &Constraints {
        &self.constraints
    }

    #[inline(always)]
    pub(super) fn images(&self) -> &[Vec<u32>] {
        &self.images
    }

    pub(super) fn nodes(&self) -> std::ops::Range<u32> {
        self.links.nodes()
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.nodes().flat_map(move |u| {
            let later = self.neighbours(u).iter().filter(move |&&v| v > u);
            later.map(move |&v| (u, v))
        })
    }

    pub(super) fn components(&self) -> Partition {
        Partition::of(self.links.order(), self.edges())
    }

    pub(crate) fn changes(&self) -> usize {
        self.changes
    }

    #[inline]
    pub(super) fn free_ports(&self, node: u32) -> isize {
        self.constraints.terms().usable_ports(node) as isize - self.neighbours(node).len() as isize
    }

    #[inline]
    pub(super) fn has_free_port(&self, node: u32) -> bool {
        self.free_ports(node) > 0
    }
}
