//! A network as its designer describes it, by names, and how that becomes a problem on numbered nodes.

mod error;
pub mod feasibility;
mod ports;
mod retirement;
mod roster;
mod servers;
mod start;
#[cfg(test)]
mod tests;

pub use error::DesignError;
use error::refusal;
use retirement::Retirement;
use roster::Roster;
use start::Start;

use crate::problem::constraints::{Spares, Terms};
use crate::{
    Constraints, Graph, Grid, Hardware, MAX_ORDER, Metric, NamedGraph, Names, Nodes, Position,
    Prices, Problem,
};

/// What a network is to be. Its parts refer to each other by node name, and all of them combine.
///
/// ```
/// let mut design = fewhops_core::Design::default();
/// design.grid = Some("10x10".parse()?);
/// design.degree = Some(4);
/// design.max_length = Some(2.0);
/// let constraints = design.resolve()?.constraints.unwrap();
/// assert_eq!(constraints.bounds().diameter, 9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Design {
    /// The number of nodes. By default that of the grid, the table or the start graph, to which more adds nodes.
    pub order: Option<usize>,
    /// The ports of a node that has none of its own. By default the most cables at any node of the start graph.
    pub degree: Option<usize>,
    /// All nodes. Beside a grid, only those of its points that have ports of their own.
    pub nodes: Option<Nodes>,
    /// Nodes at the points of a grid.
    pub grid: Option<Grid>,
    /// No edge is longer than this, but for kept ones.
    pub max_length: Option<f64>,
    /// How lengths are measured.
    pub metric: Metric,
    /// The network as it is.
    pub start: Option<NamedGraph>,
    /// Edges that the result must hold.
    pub keep: Option<NamedGraph>,
    /// Whether each node of the start graph has as many ports as it has cables.
    pub keep_degrees: bool,
    /// The most cables of the start graph that may be pulled.
    pub max_changes: Option<usize>,
    /// The nodes of the start graph that leave the network. Their cables do not count as changes.
    pub retire: Vec<String>,
    /// The length that every cable has beyond the distance between its ends, for trays and bends.
    pub slack: f64,
    /// What cables cost. Of two graphs with equal hops, the cheaper is better.
    pub prices: Option<Prices>,
    /// The most that the cables which the start graph lacks may cost.
    pub max_cost: Option<f64>,
}

/// A [`Design`] on numbered nodes.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Resolved {
    /// The order, and the most links that any node can have.
    pub problem: Problem,
    /// The names of the nodes, unless they go by their numbers.
    pub names: Option<Names>,
    /// The start graph. The nodes that are to be added have no edges in it.
    pub start: Option<Graph>,
    /// `None` if the order and the degree say it all.
    pub constraints: Option<Constraints>,
}

/// A finished graph on the nodes of a [`Design`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Placed {
    /// The graph, numbered as the design's nodes are.
    pub graph: Graph,
    /// What the design asks of it.
    pub constraints: Constraints,
    /// One sentence for each kind of constraint that it breaks.
    pub violations: Vec<String>,
    /// Its cables, and the servers of the design or else its own.
    pub hardware: Hardware,
}

impl Design {
    /// Holds a finished graph to the design. What the design leaves open, the graph supplies: its nodes, and the most
    /// cables at any of them.
    pub fn place(&self, graph: &NamedGraph) -> Result<Placed, DesignError> {
        let mut design = self.clone();
        let most_used = graph.used_ports().into_iter().max().unwrap_or(0);
        design.degree = self.degree.or(Some(most_used as usize));
        if self.grid.is_none() && self.nodes.is_none() {
            design.nodes = Some(Nodes::new(graph.labels()));
        }
        let lists_cables = graph.hardware().cables.is_some();
        let (mut terms, roster) = design.terms(lists_cables)?;
        let places = roster.place(graph, "graph")?;
        terms.listed_spares = lists_cables.then(|| spares(graph, &places));
        let hardware = self.hardware(graph, &places, &roster)?;
        let graph = roster.spread(graph, &places, "graph")?;
        let constraints = Constraints::new(terms);
        Ok(Placed {
            violations: constraints.violations(&graph, roster.names.as_ref()),
            graph,
            hardware,
            constraints,
        })
    }

    /// Numbers the nodes and resolves the names. Whether any graph meets the result is checked when a run is made.
    pub fn resolve(&self) -> Result<Resolved, DesignError> {
        let (terms, roster) = self.terms(false)?;
        let is_plain = !self.has_own_ports()
            && terms.positions.is_none()
            && terms.kept.is_none()
            && terms.new_nodes.is_empty()
            && terms.max_changes.is_none()
            && terms.cables.is_none();
        Ok(Resolved {
            problem: terms.problem,
            names: roster.names,
            start: terms.start.clone(),
            constraints: (!is_plain).then(|| Constraints::new(terms)),
        })
    }

    /// `lists_cables` is of a finished graph that the terms are for.
    fn terms(&self, lists_cables: bool) -> Result<(Terms, Roster), DesignError> {
        self.check_needs()?;
        let Some(start) = self.start.as_ref().filter(|_| !self.retire.is_empty()) else {
            return self.terms_after(Retirement::default(), lists_cables);
        };
        let (retirement, start, nodes) = Retirement::of(&self.retire, start, self.nodes.as_ref())?;
        let rest = Self {
            start: Some(start),
            nodes,
            ..self.clone()
        };
        rest.terms_after(retirement, lists_cables)
    }

    /// Of a design from which the retired nodes are gone.
    fn terms_after(
        &self,
        retirement: Retirement,
        lists_cables: bool,
    ) -> Result<(Terms, Roster), DesignError> {
        let roster = self.roster()?;
        let start = (self.start.as_ref()).map(|start| Start::of(start, &roster, &retirement));
        let start = start.transpose()?;
        let ports = self.ports(&roster, start.as_ref().map(|start| &start.used_ports[..]))?;
        let lists_cables = lists_cables || start.as_ref().is_some_and(|own| own.cables.is_some());
        let problem = self.problem(&ports, lists_cables)?;
        let mut terms = Terms {
            ports,
            positions: self.positions(),
            grid: self.grid,
            metric: self.metric,
            max_length: self.max_length,
            max_changes: self.max_changes,
            keeps_degrees: self.keep_degrees,
            slack: self.slack,
            prices: self.prices.clone(),
            max_cost: self.max_cost,
            retired: retirement.nodes,
            ..Terms::regular(problem)
        };
        if let Some(start) = start {
            (terms.start, terms.cables) = (Some(start.graph), start.cables);
            terms.new_nodes = start.new_nodes;
        }
        if let Some(keep) = &self.keep {
            let places = roster.place(keep, "problem.keep")?;
            terms.kept = Some(roster.spread(keep, &places, "problem.keep")?);
            let listed = spares(keep, &places);
            let further = terms.start_spares().without(&listed);
            let further = further.iter().filter(|&(u, v)| terms.is_kept(u, v));
            terms.kept_spares = listed.iter().chain(further).collect();
        }
        Ok((terms, roster))
    }

    /// Refuses a part that is out of range, or that lacks what it refers to.
    fn check_needs(&self) -> Result<(), DesignError> {
        let is_placed = (self.nodes.as_ref()).is_some_and(|nodes| nodes.positions.is_some());
        let lacks_positions = !is_placed && self.grid.is_none();
        let needs_positions =
            "needs positions; give a grid, or a node table with the columns x and y";
        let lacks_start = self.start.is_none();
        let needs_start = "needs a start graph to compare with; give one, or drop this";
        let is_amount = |value: f64| value >= 0.0 && value.is_finite();
        let needs_amount = "must be a number of at least 0";
        let is_length = |value: f64| value > 0.0 && value.is_finite();
        let retires = !self.retire.is_empty();
        let is_retired = |name: &str| self.retire.iter().any(|retired| retired == name);
        #[rustfmt::skip]
        let faults = [
            ("problem.max_length", !self.max_length.is_none_or(is_length), "must be a number above 0"),
            ("problem.max_length", self.max_length.is_some() && lacks_positions, needs_positions),
            ("problem.slack", !is_amount(self.slack), needs_amount),
            ("problem.slack", self.slack > 0.0 && lacks_positions, needs_positions),
            ("problem.prices", self.prices.is_some() && lacks_positions, needs_positions),
            ("problem.max_cost", !self.max_cost.is_none_or(is_amount), needs_amount),
            ("problem.max_cost", self.max_cost.is_some() && self.prices.is_none(), "needs a price list; give one, or drop this"),
            ("problem.grid", self.grid.is_some() && is_placed,
                "the node table gives positions too; drop the grid, or the table's columns x, y and z"),
            ("problem.max_changes", self.max_changes.is_some() && lacks_start, needs_start),
            ("problem.keep_degrees", self.keep_degrees && lacks_start, needs_start),
            ("problem.retire", retires && lacks_start, needs_start),
            ("problem.retire", retires && self.grid.is_some(), "a grid has all of its points; list the nodes in a table instead"),
            ("problem.retire", retires && self.keep.iter().any(|keep| keep.labels().iter().any(is_retired)),
                "a kept edge ends at a node that is to leave; take it off one of the two lists"),
        ];
        let fault = faults.into_iter().find(|&(_, is_found, _)| is_found);
        fault.map_or(Ok(()), |(key, _, reason)| Err(refusal(key, reason)))
    }

    fn roster(&self) -> Result<Roster, DesignError> {
        let refuse = |reason: String| Err(refusal("problem.order", reason));
        let roster = match (self.grid, &self.nodes, &self.start, self.order) {
            (.., Some(order)) if order > MAX_ORDER => {
                return refuse(format!(
                    "{order} is too large: the order may be at most {MAX_ORDER}"
                ));
            }
            (Some(grid), ..) => Roster::named(grid.names(), format!("the grid {grid}")),
            (_, Some(nodes), ..) => Roster::named(nodes.names().clone(), "the node table"),
            (.., Some(start), order) => {
                let own = start.graph().order();
                if order.is_some_and(|order| order < own) {
                    return refuse(format!(
                        "the start graph has {own} nodes; give at least that order or none"
                    ));
                }
                Roster::grown(start, order.unwrap_or(own), &self.retire)
            }
            (.., Some(order)) => Roster::numbered(order),
            _ => {
                return refuse(
                    "is missing; give it, or a grid, a node table or a start graph".into(),
                );
            }
        };
        if self.order.is_some_and(|order| order != roster.order) {
            let Roster { source, order, .. } = roster;
            return refuse(format!(
                "{source} has {order} nodes; give that order or none"
            ));
        }
        Ok(roster)
    }

    fn positions(&self) -> Option<Vec<Position>> {
        match self.grid {
            Some(grid) => Some(grid.positions()),
            None => self.nodes.as_ref()?.positions.clone(),
        }
    }
}

fn spares(graph: &NamedGraph, places: &[u32]) -> Spares {
    let cables = graph.hardware().cables.iter().flatten();
    Spares::among(cables.map(|cable| cable.ends.map(|end| places[end as usize]).into()))
}
