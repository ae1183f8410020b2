//! Which edges a graph may have. Every move and every repair asks [`Adjacency`], and that asks [`Constraints`].

mod bound;
mod check;
mod reach;
mod terms;

use std::sync::{Arc, OnceLock};

pub(crate) use reach::Reach;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
pub(crate) use terms::Terms;

use crate::graph::neighbours::Neighbours;
use crate::{Bounds, Graph, Grid, Metric, Names, Position, Problem};

/// Anything that can tell whether two nodes are joined.
pub trait Adjacency {
    fn is_edge(&self, u: u32, v: u32) -> bool;

    /// Without any, the graph need only be simple.
    #[inline(always)]
    fn constraints(&self) -> Option<&Constraints> {
        None
    }

    /// The one rule for adding an edge: it is short enough or has to be there, and the graph stays simple.
    #[inline(always)]
    fn may_add(&self, u: u32, v: u32) -> bool {
        let admits = |rules: &Constraints| rules.terms().reaches(u, v) || rules.is_kept(u, v);
        u != v && self.constraints().is_none_or(admits) && !self.is_edge(u, v)
    }

    /// The one rule for removing an edge.
    #[inline(always)]
    fn may_remove(&self, u: u32, v: u32) -> bool {
        self.constraints().is_none_or(|rules| !rules.is_kept(u, v))
    }
}

impl<G: Neighbours> Adjacency for G {
    #[inline]
    fn is_edge(&self, u: u32, v: u32) -> bool {
        self.neighbours(u).contains(&v)
    }
}

/// What is asked of a network beyond its order and degree: ports, lengths, kept edges and a limit on changes.
///
/// [`Design::resolve`](crate::Design::resolve) makes them. Clones share their memory.
#[derive(Debug, Clone)]
pub struct Constraints(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    terms: Terms,
    restricts: bool,
    bounds: OnceLock<Bounds>,
    reach: OnceLock<Option<Reach>>,
}

impl Constraints {
    pub(crate) fn new(terms: Terms) -> Self {
        let has_odd_port = terms.problem.order() * terms.problem.degree() % 2 == 1;
        let restricts = !terms.has_equal_ports()
            || terms.max_length.is_some()
            || terms.kept.is_some()
            || terms.max_changes.is_some()
            || (terms.keeps_degrees && has_odd_port);
        Self(Arc::new(Shared {
            terms,
            restricts,
            bounds: OnceLock::new(),
            reach: OnceLock::new(),
        }))
    }

    /// Those that every graph of the problem meets.
    #[doc(hidden)]
    pub fn regular(problem: Problem) -> Self {
        Self::new(Terms::regular(problem))
    }

    /// The order, and the most links that any node can have.
    pub fn problem(&self) -> Problem {
        self.terms().problem
    }

    /// Whether they rule out some graph of that order and degree. Mere positions do not, nor does mere growth.
    pub fn restricts(&self) -> bool {
        self.0.restricts
    }

    /// The lower bounds, with the ports and lengths taken into account.
    pub fn bounds(&self) -> Bounds {
        *self.0.bounds.get_or_init(|| bound::bounds(self.terms()))
    }

    /// The ports of each node.
    pub fn ports(&self) -> &[u32] {
        &self.terms().ports
    }

    /// The ports that no edge of `graph` uses.
    pub fn free_ports(&self, graph: &Graph) -> usize {
        let nodes = self.ports().iter().zip(graph.degrees());
        nodes
            .map(|(&ports, links)| (ports as usize).saturating_sub(links))
            .sum()
    }

    /// The position of each node.
    pub fn positions(&self) -> Option<&[Position]> {
        self.terms().positions.as_deref()
    }

    /// The grid whose points the nodes are.
    pub fn grid(&self) -> Option<Grid> {
        self.terms().grid
    }

    /// How lengths are measured.
    pub fn metric(&self) -> Metric {
        self.terms().metric
    }

    /// The length of an edge, if there are positions.
    pub fn length(&self, u: u32, v: u32) -> Option<f64> {
        self.positions().map(|_| self.terms().length(u, v))
    }

    /// No edge is longer than this, but for kept ones.
    pub fn max_length(&self) -> Option<f64> {
        self.terms().max_length
    }

    /// The edges that a result must hold.
    pub fn kept(&self) -> Option<&Graph> {
        self.terms().kept.as_ref()
    }

    /// The graph that changes are counted from. The nodes that are to be added have no edges in it.
    pub fn start(&self) -> Option<&Graph> {
        self.terms().start.as_ref()
    }

    /// The nodes that are to be added to the start graph, in ascending order.
    pub fn new_nodes(&self) -> &[u32] {
        &self.terms().new_nodes
    }

    /// The start graph without those nodes, as it was given but for its numbering.
    pub fn start_as_given(&self) -> Option<Graph> {
        let (start, new_nodes) = (self.start()?, self.new_nodes());
        let renumbered = |node: u32| node - new_nodes.partition_point(|&new| new < node) as u32;
        let edges = start.edges().map(|(u, v)| (renumbered(u), renumbered(v)));
        Graph::from_edges(start.order() - new_nodes.len(), &Vec::from_iter(edges)).ok()
    }

    /// The most edges of the start graph that may be removed.
    pub fn max_changes(&self) -> Option<usize> {
        self.terms().max_changes
    }

    /// Whether the nodes of the start graph have as many ports as they had edges.
    pub fn keeps_degrees(&self) -> bool {
        self.terms().keeps_degrees
    }

    /// One sentence for each kind of constraint that `graph` breaks. It shares no code with the search.
    pub fn violations(&self, graph: &Graph, names: Option<&Names>) -> Vec<String> {
        check::violations(self.terms(), graph, names)
    }

    #[inline(always)]
    pub(crate) fn terms(&self) -> &Terms {
        &self.0.terms
    }

    /// `None` without a limit on lengths.
    pub(crate) fn reach(&self) -> Option<&Reach> {
        self.0
            .reach
            .get_or_init(|| Reach::of(self.terms()))
            .as_ref()
    }

    #[inline]
    pub(crate) fn is_kept(&self, u: u32, v: u32) -> bool {
        self.kept().is_some_and(|kept| kept.is_edge(u, v))
    }

    /// Whether the start graph has this edge, so that its absence is a change.
    #[inline]
    pub(crate) fn is_original(&self, u: u32, v: u32) -> bool {
        self.start().is_some_and(|start| start.is_edge(u, v))
    }

    /// The one rule for how many edges of the start graph may be absent.
    #[inline]
    pub(crate) fn affords(&self, changes: usize) -> bool {
        self.max_changes().is_none_or(|most| changes <= most)
    }

    /// Whether a move may leave this node with a link fewer.
    #[inline]
    pub(crate) fn may_free_port(&self, node: u32) -> bool {
        let is_unlinked = |start: &Graph| start.neighbours(node).is_empty();
        !self.keeps_degrees() || self.start().is_none_or(is_unlinked)
    }
}

impl PartialEq for Constraints {
    fn eq(&self, other: &Self) -> bool {
        self.terms() == other.terms()
    }
}

impl Serialize for Constraints {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.terms().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Constraints {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let terms = Terms::deserialize(deserializer)?;
        if !terms.is_consistent() {
            return Err(serde::de::Error::custom(
                "the parts of the constraints do not fit together",
            ));
        }
        Ok(Self::new(terms))
    }
}
