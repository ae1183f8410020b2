//! Which edges a graph may have. Every move and every repair asks [`Adjacency`], and that asks [`Constraints`].

mod blueprint;
mod bound;
mod cables;
mod check;
mod reach;
mod spares;
mod terms;
mod vicinity;

use std::sync::{Arc, OnceLock};

pub use cables::Outlay;
pub(crate) use reach::Reach;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
pub(crate) use spares::Spares;
pub use terms::Retired;
pub(crate) use terms::Terms;
pub(crate) use vicinity::Vicinity;

use crate::graph::neighbours::Neighbours;
use crate::{Bounds, Graph, Grid, Metric, Names, Position, Prices, Problem};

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
        let admits = |rules: &Constraints| rules.terms().admits(u, v);
        u != v && self.constraints().is_none_or(admits) && !self.is_edge(u, v)
    }

    /// The one rule for removing an edge.
    #[inline(always)]
    fn may_remove(&self, u: u32, v: u32) -> bool {
        self.constraints()
            .is_none_or(|rules| !rules.terms().is_kept(u, v))
    }
}

impl<G: Neighbours> Adjacency for G {
    #[inline]
    fn is_edge(&self, u: u32, v: u32) -> bool {
        self.neighbours(u).contains(&v)
    }
}

/// What is asked of a network beyond its order and degree: ports, lengths, kept edges, and limits on changes and cost.
///
/// [`Design::resolve`](crate::Design::resolve) makes them. Clones share their memory.
#[derive(Debug, Clone)]
pub struct Constraints(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    terms: Terms,
    restricts: bool,
    bounds: OnceLock<Bounds>,
    blueprint: OnceLock<Option<Problem>>,
    reach: OnceLock<Option<Reach>>,
    vicinity: OnceLock<Option<Vicinity>>,
}

impl Constraints {
    pub(crate) fn new(mut terms: Terms) -> Self {
        terms.derive();
        let has_odd_port = terms.problem.order() * terms.problem.degree() % 2 == 1;
        let restricts = !terms.has_equal_ports()
            || terms.derived.longest.is_some()
            || terms.derived.most_money.is_some()
            || terms.kept.is_some()
            || terms.max_changes.is_some()
            || (terms.keeps_degrees && has_odd_port);
        Self(Arc::new(Shared {
            terms,
            restricts,
            bounds: OnceLock::new(),
            blueprint: OnceLock::new(),
            reach: OnceLock::new(),
            vicinity: OnceLock::new(),
        }))
    }

    /// Those that every graph of the problem meets.
    #[doc(hidden)]
    pub fn regular(problem: Problem) -> Self {
        Self::new(Terms::regular(problem))
    }

    /// Likewise, with a graph that changes are counted from.
    #[doc(hidden)]
    pub fn regular_from(problem: Problem, start: Option<&Graph>) -> Self {
        Self::new(Terms {
            start: start.map(Graph::sorted),
            ..Terms::regular(problem)
        })
    }

    /// The order, and the most links that any node can have.
    pub fn problem(&self) -> Problem {
        self.terms().problem
    }

    /// Whether they rule out some graph of that order and degree. Mere positions, prices or growth do not, nor does a
    /// limit that is too high to matter.
    pub fn restricts(&self) -> bool {
        self.0.restricts
    }

    /// The lower bounds, with the ports and lengths taken into account.
    pub fn bounds(&self) -> Bounds {
        *self.0.bounds.get_or_init(|| bound::bounds(self.terms()))
    }

    /// The order and degree whose constructions are worth placing and repairing, if there are any.
    #[doc(hidden)]
    pub fn blueprint(&self) -> Option<Problem> {
        *self
            .0
            .blueprint
            .get_or_init(|| blueprint::blueprint(self.terms()))
    }

    /// The ports of each node.
    pub fn ports(&self) -> &[u32] {
        &self.terms().ports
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

    /// The length of a cable with its slack, if there are positions.
    pub fn length(&self, u: u32, v: u32) -> Option<f64> {
        Some(self.metric().between(self.position(u)?, self.position(v)?) + self.slack())
    }

    /// The length that every cable has beyond the distance between its ends.
    pub fn slack(&self) -> f64 {
        self.terms().slack
    }

    /// What cables cost.
    pub fn prices(&self) -> Option<&Prices> {
        self.terms().prices.as_ref()
    }

    /// The most that the cables which the start graph lacks may cost.
    pub fn max_cost(&self) -> Option<f64> {
        self.terms().max_cost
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

    /// The most cables of the start graph that may be pulled.
    pub fn max_changes(&self) -> Option<usize> {
        self.terms().max_changes
    }

    /// Whether the nodes of the start graph have as many ports as they had edges.
    pub fn keeps_degrees(&self) -> bool {
        self.terms().keeps_degrees
    }

    /// One sentence for each kind of constraint that `graph` breaks. It shares no code with the search.
    pub fn violations(&self, graph: &Graph, names: Option<&Names>) -> Vec<String> {
        let order = self.problem().order();
        if graph.order() != order {
            return vec![format!("it has {} nodes, not {order}", graph.order())];
        }
        check::violations(
            self.terms(),
            &self.cables(graph),
            &self.kept_cables(),
            names,
        )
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

    /// `None` without positions.
    pub(crate) fn vicinity(&self) -> Option<&Vicinity> {
        let build = || self.positions().map(Vicinity::of);
        self.0.vicinity.get_or_init(build).as_ref()
    }

    /// Whether the limit on cost rules out some graph.
    #[doc(hidden)]
    pub fn limits_cost(&self) -> bool {
        self.terms().derived.most_money.is_some()
    }

    /// What a cable costs at most, or 0 without prices.
    #[doc(hidden)]
    pub fn dearest_cable(&self) -> f64 {
        self.terms().derived.dearest
    }

    /// Whether some nodes stand too far apart for a new cable.
    #[doc(hidden)]
    pub fn limits_lengths(&self) -> bool {
        self.terms().derived.longest.is_some()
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
