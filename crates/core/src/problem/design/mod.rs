//! A network as its designer describes it, by names, and how that becomes a problem on numbered nodes.

mod error;
pub mod feasibility;
mod roster;
mod servers;
#[cfg(test)]
mod tests;

pub use error::DesignError;
use error::{refusal, refuse_any};
use roster::Roster;

use crate::problem::constraints::Terms;
use crate::support::wording::{Naming, listing};
use crate::{
    Constraints, Graph, Grid, Hardware, MAX_ORDER, Metric, NamedGraph, Names, Nodes, Position,
    Problem,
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
    /// The ports of a node that has none of its own. By default the highest degree in the start graph.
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
    /// Whether each node of the start graph has as many ports as it has edges.
    pub keep_degrees: bool,
    /// The most edges of the start graph that may be removed.
    pub max_changes: Option<usize>,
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
    /// Holds a finished graph to the design. What the design leaves open, the graph supplies: its nodes, and its
    /// highest degree.
    pub fn place(&self, graph: &NamedGraph) -> Result<Placed, DesignError> {
        let mut design = self.clone();
        design.degree = self.degree.or(Some(graph.graph().max_degree()));
        if self.grid.is_none() && self.nodes.is_none() {
            design.nodes = Some(Nodes::new(graph.labels()));
        }
        let Resolved {
            problem,
            names,
            constraints,
            ..
        } = design.resolve()?;
        let roster = design.roster()?;
        let places = roster.place(graph, "graph")?;
        let hardware = self.hardware(graph, &places, &roster)?;
        let graph = roster.spread(graph, &places, "graph")?;
        let constraints = constraints.unwrap_or_else(|| Constraints::regular(problem));
        Ok(Placed {
            violations: constraints.violations(&graph, names.as_ref()),
            graph,
            hardware,
            constraints,
        })
    }

    /// Numbers the nodes and resolves the names. Whether any graph meets the result is checked when a run is made.
    pub fn resolve(&self) -> Result<Resolved, DesignError> {
        self.check_needs()?;
        let roster = self.roster()?;
        let (start, new_nodes) = self.placed_start(&roster)?;
        let ports = self.ports(&roster, start.as_ref())?;
        let problem = self.problem(&ports)?;
        let kept = self.keep.as_ref().map(|keep| {
            let places = roster.place(keep, "problem.keep")?;
            roster.spread(keep, &places, "problem.keep")
        });
        let terms = Terms {
            problem,
            ports,
            positions: self.positions(),
            grid: self.grid,
            metric: self.metric,
            max_length: self.max_length,
            kept: kept.transpose()?,
            start: start.clone(),
            new_nodes,
            max_changes: self.max_changes,
            keeps_degrees: self.keep_degrees,
        };
        let is_plain = !self.has_own_ports()
            && terms.positions.is_none()
            && terms.kept.is_none()
            && terms.new_nodes.is_empty()
            && terms.max_changes.is_none();
        Ok(Resolved {
            problem,
            names: roster.names,
            start,
            constraints: (!is_plain).then(|| Constraints::new(terms)),
        })
    }

    /// Refuses a part that lacks what it refers to.
    fn check_needs(&self) -> Result<(), DesignError> {
        let table_has_positions =
            (self.nodes.as_ref()).is_some_and(|nodes| nodes.positions.is_some());
        let needs_start = "needs a start graph to compare with; give one, or drop this";
        let (key, reason) = match self.max_length {
            Some(limit) if !(limit > 0.0 && limit.is_finite()) => {
                ("problem.max_length", "must be a number above 0")
            }
            Some(_) if self.grid.is_none() && !table_has_positions => (
                "problem.max_length",
                "needs positions; give a grid, or a node table with the columns x and y",
            ),
            _ if self.grid.is_some() && table_has_positions => (
                "problem.grid",
                "the node table gives positions too; drop the grid, or the table's columns x, y and z",
            ),
            _ if self.start.is_some() => return Ok(()),
            _ if self.max_changes.is_some() => ("problem.max_changes", needs_start),
            _ if self.keep_degrees => ("problem.keep_degrees", needs_start),
            _ => return Ok(()),
        };
        Err(refusal(key, reason))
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
                Roster::grown(start, order.unwrap_or(own))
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

    /// The start graph on all nodes, and those that it lacked.
    fn placed_start(&self, roster: &Roster) -> Result<(Option<Graph>, Vec<u32>), DesignError> {
        let Some(start) = &self.start else {
            return Ok((None, Vec::new()));
        };
        let places = roster.place(start, "search.start")?;
        let mut is_new = vec![true; roster.order];
        places
            .iter()
            .for_each(|&node| is_new[node as usize] = false);
        let new_nodes = (0..roster.order as u32).filter(|&node| is_new[node as usize]);
        let graph = roster.spread(start, &places, "search.start")?;
        Ok((Some(graph), new_nodes.collect()))
    }

    fn has_own_ports(&self) -> bool {
        let has_ports = |nodes: &Nodes| nodes.ports.iter().any(Option::is_some);
        self.keep_degrees || self.nodes.as_ref().is_some_and(has_ports)
    }

    fn ports(&self, roster: &Roster, start: Option<&Graph>) -> Result<Vec<u32>, DesignError> {
        let mut ports = self.listed_ports(roster)?;
        if let Some(start) = start.filter(|_| self.keep_degrees) {
            let is_linked = |node: &u32| !start.neighbours(*node).is_empty();
            for node in start.nodes().filter(is_linked) {
                let links = start.neighbours(node).len() as u32;
                let own = &mut ports[node as usize];
                *own = Some(own.unwrap_or(links).min(links));
            }
        }
        let Some(degree) = self.degree.or(start.map(Graph::max_degree)) else {
            let naming = Naming(roster.names.as_ref());
            let lacking = (0..).zip(&ports).filter(|(_, own)| own.is_none());
            let list = listing(lacking, |(node, _)| naming.node(node));
            refuse_any("problem.degree", list, |list| match self.has_own_ports() {
                true => {
                    format!("is missing, and the node table gives no ports for {list}; give either")
                }
                false => "is missing; give it, or a node table with the column ports".to_owned(),
            })?;
            return Ok(ports.into_iter().flatten().collect());
        };
        let degree = u32::try_from(degree).unwrap_or(u32::MAX);
        Ok(ports.into_iter().map(|own| own.unwrap_or(degree)).collect())
    }

    /// The ports that the table gives, by node.
    fn listed_ports(&self, roster: &Roster) -> Result<Vec<Option<u32>>, DesignError> {
        let mut ports = vec![None; roster.order];
        let (Some(nodes), Some(names)) = (&self.nodes, &roster.names) else {
            return Ok(ports);
        };
        let mut unknown = Vec::new();
        for (name, &own) in nodes.names().iter().zip(&nodes.ports) {
            match names.node(name) {
                Some(node) => ports[node as usize] = own,
                None => unknown.push(name),
            }
        }
        let list = listing(unknown.into_iter(), |name| format!("{name:?}"));
        refuse_any("problem.nodes", list, |list| {
            let source = &roster.source;
            format!(
                "the table names {list}, not found in {source}, whose nodes are called x,y from 0"
            )
        })?;
        Ok(ports)
    }

    fn problem(&self, ports: &[u32]) -> Result<Problem, DesignError> {
        let order = ports.len();
        let most = ports.iter().max().map_or(0, |&most| most as usize);
        // Real switches may have more ports than they can use. Too few are refused later, with their names.
        let degree = match self.has_own_ports() {
            true => most.max(2).min(order.saturating_sub(1)),
            false => self.degree.unwrap_or(most),
        };
        Problem::new(order, degree).map_err(|error| refusal("problem", error.to_string()))
    }

    fn positions(&self) -> Option<Vec<Position>> {
        match self.grid {
            Some(grid) => Some(grid.positions()),
            None => self.nodes.as_ref()?.positions.clone(),
        }
    }
}
