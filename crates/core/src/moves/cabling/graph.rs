//! A graph that stays within its constraints and keeps its symmetry, whatever is done to it.

use std::sync::Arc;

use super::rewiring::{Edge, Rewiring, lists};
use super::symmetry::GridSymmetry;
use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::graph::partition::Partition;
use crate::problem::constraints::{Adjacency, Outlay};
use crate::problem::prices::Money;
use crate::{Constraints, Graph};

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
    /// The cables of the start graph whose edge is absent.
    lost: usize,
    /// The nodes at which parallel cables of the start graph have to make way, in ascending order.
    crowded: Vec<u32>,
    cost: Money,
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
            lost: constraints.start().map_or(0, Graph::edge_count)
                + terms.derived.loose_spares.iter().count(),
            crowded: Vec::new(),
            cost: terms.price_of_kept_spares(),
        }
    }

    /// The kept edges alone. It may not be affordable.
    pub(super) fn kept(constraints: &Constraints) -> Self {
        let mut cabling = Self::empty(constraints, GridSymmetry::None);
        let kept = constraints.kept().into_iter().flat_map(Graph::edges);
        kept.for_each(|edge| cabling.link(edge));
        cabling
    }

    /// Likewise, with the edges of the start graph that can stay.
    pub(crate) fn forced(constraints: &Constraints) -> Self {
        let mut cabling = Self::kept(constraints);
        for (u, v) in constraints.start().into_iter().flat_map(Graph::edges) {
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
        if self.perform(rewiring, &mut edit) && self.is_affordable() {
            return Some(edit);
        }
        self.undo(&edit);
        None
    }

    /// Adds the edge if it is allowed and both ends have an idle port, and returns whether it has.
    pub(super) fn lay(&mut self, u: u32, v: u32) -> bool {
        self.idle_ports(u).min(self.idle_ports(v)) > 0
            && self.apply(&Rewiring::adding(u, v)).is_some()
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
        self.lost -= self.constraints.terms().changes_without(u, v);
        self.cost += self.constraints.terms().price(u, v);
        self.note_crowding([u, v]);
    }

    fn unlink(&mut self, (u, v): Edge) {
        self.links.unlink(u, v);
        self.lost += self.constraints.terms().changes_without(u, v);
        self.cost -= self.constraints.terms().price(u, v);
        self.note_crowding([u, v]);
    }

    fn note_crowding(&mut self, ends: [u32; 2]) {
        if !self.constraints.terms().derived.loose_spares.is_empty() {
            for node in ends {
                let is_crowded = self.unused_ports(node) < 0;
                set_member(&mut self.crowded, node, is_crowded);
            }
        }
    }

    pub(super) fn links(&self) -> &impl Neighbours {
        &self.links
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

    pub fn outlay(&self) -> Outlay {
        Outlay {
            cost: self.cost,
            changes: self.changes_after(&Rewiring::default()),
        }
    }

    /// What is left under the limit on cost, if that matters.
    #[inline]
    pub(super) fn money_left(&self) -> Option<Money> {
        Some(self.constraints.terms().derived.most_money? - self.cost)
    }

    /// What the move adds to the cost, without its images.
    #[inline]
    pub fn price(&self, rewiring: &Rewiring) -> Money {
        let terms = self.constraints.terms();
        let sum = |edges: &[Edge]| -> Money { edges.iter().map(|&(u, v)| terms.price(u, v)).sum() };
        sum(&rewiring.added) - sum(&rewiring.removed)
    }

    /// How many more cables of the start graph the move leaves without their edge.
    #[inline]
    pub fn loss(&self, rewiring: &Rewiring) -> isize {
        let cables = |&(u, v): &Edge| self.constraints.terms().changes_without(u, v) as isize;
        let sum = |edges: &[Edge]| edges.iter().map(cables).sum::<isize>();
        sum(&rewiring.removed) - sum(&rewiring.added)
    }

    fn changes_after(&self, rewiring: &Rewiring) -> usize {
        let terms = self.constraints.terms();
        let lost = self.lost.saturating_add_signed(self.loss(rewiring));
        if terms.derived.loose_spares.is_empty() {
            return lost;
        }
        let nodes = self.crowded.iter().copied().chain(rewiring.ends());
        let links = |node| self.neighbours(node).len() as isize + rewiring.gain_at(node);
        let free_ports = |node| terms.link_ports(node) as isize - links(node);
        let is_linked = |u, v| {
            lists(&rewiring.added, (u, v))
                || (self.is_edge(u, v) && !lists(&rewiring.removed, (u, v)))
        };
        lost + (terms
            .derived
            .loose_spares
            .making_way(nodes, free_ports, is_linked))
        .len()
    }

    /// The one rule for the limits on changes and cost.
    #[inline]
    pub(super) fn affords(&self, rewiring: &Rewiring) -> bool {
        let most_changes = self.constraints.max_changes();
        (self.money_left()).is_none_or(|left| self.price(rewiring) <= left)
            && most_changes.is_none_or(|most| self.changes_after(rewiring) <= most)
    }

    pub(super) fn is_affordable(&self) -> bool {
        self.affords(&Rewiring::default())
    }

    /// Whether so many more cables may be pulled.
    #[inline]
    pub(super) fn has_changes_left(&self, changes: usize) -> bool {
        (self.constraints.max_changes()).is_none_or(|most| self.outlay().changes + changes <= most)
    }

    /// Two nodes of one port each would be cut off for good by an edge between them, unless there are no others.
    #[inline]
    pub(super) fn leads_on(&self, u: u32, v: u32) -> bool {
        let terms = self.constraints.terms();
        terms.usable_ports(u) + terms.usable_ports(v) > 2 || self.nodes().len() == 2
    }

    /// The ports that neither links nor their parallel cables take. Negative if some of those must make way.
    #[inline]
    fn unused_ports(&self, node: u32) -> isize {
        let terms = self.constraints.terms();
        let spares = terms.derived.loose_spares.at(node).iter();
        let standing = spares.filter(|&&(u, v)| self.is_edge(u, v)).count();
        terms.link_ports(node) as isize - (self.neighbours(node).len() + standing) as isize
    }

    /// The free ports that no parallel cable holds.
    #[inline]
    pub(super) fn idle_ports(&self, node: u32) -> usize {
        self.free_ports(node).min(self.unused_ports(node)).max(0) as usize
    }

    /// The ports that no link takes. A parallel cable may hold one, and is pulled when it is needed.
    #[inline]
    pub(super) fn free_ports(&self, node: u32) -> isize {
        self.constraints.terms().usable_ports(node) as isize - self.neighbours(node).len() as isize
    }

    #[inline]
    pub(super) fn has_free_port(&self, node: u32) -> bool {
        self.free_ports(node) > 0
    }
}

/// Keeps a list in ascending order.
pub(super) fn set_member(list: &mut Vec<u32>, node: u32, belongs: bool) {
    match (list.binary_search(&node), belongs) {
        (Err(index), true) => list.insert(index, node),
        (Ok(index), false) => _ = list.remove(index),
        _ => {}
    }
}
