//! The exact score of a graph.

pub mod bfs;
pub(crate) mod census;
pub mod fabric;
pub mod hops;
pub mod measure;
pub mod network;
pub(crate) mod walks;
pub mod waste;

use serde::Serialize;

use crate::score::fabric::{Fabric, ServerScore};
use crate::score::hops::{Hops, distance_sum};
use crate::score::measure::{Measure, Sources};
use crate::support::halt::{Halt, Halted, to_the_end};
use crate::support::wording::figure;
use crate::{Bounds, Constraints, Graph, Problem};

/// What is known about a graph. Its distances are `None` if it is disconnected.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Score {
    /// The number of nodes.
    pub order: usize,
    /// The number of edges.
    pub edges: usize,
    /// The lowest degree of any node.
    pub min_degree: usize,
    /// The highest degree of any node. Without constraints, the bounds are for this degree.
    pub max_degree: usize,
    /// Whether every node reaches every other.
    pub connected: bool,
    /// The number of connected components.
    pub components: usize,
    /// The longest distance.
    pub diameter: Option<u32>,
    /// The sum of distances over unordered pairs.
    pub distance_sum: Option<u64>,
    /// The average shortest path length.
    pub aspl: Option<f64>,
    /// Graph Golf's lower bound on the diameter; `None` if no connected graph has this order and degree.
    pub diameter_bound: Option<u32>,
    /// Graph Golf's lower bound on the ASPL; `None` likewise.
    pub aspl_bound: Option<f64>,
    /// `aspl − aspl_bound`.
    pub gap: Option<f64>,
    /// Whether the graph meets [`Bounds::distance_sum`], so that none has fewer hops between its nodes.
    /// With servers, whether the hops between those meet their bound.
    pub optimal: bool,
    /// The number of 3-cycles.
    pub triangles: u64,
    /// The number of 4-cycles.
    pub squares: u64,
    /// Shimizu and Mori's bounds on the ASPL for t = 1 (lower), 2 (upper) and 3 (lower); `None` past diameter 3.
    pub series: Option<[f64; 3]>,
    /// False only for the result of a search whose time budget was too short to measure all pairs.
    /// Distances and cycles are then estimates from a sample of nodes.
    pub exact: bool,
    /// The length of the longest edge, if the nodes have positions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub longest_edge: Option<f64>,
    /// The length of all edges together, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total_length: Option<f64>,
    /// The hops between servers, if there are any.
    #[serde(flatten)]
    pub servers: Option<ServerScore>,
    /// What the cables cost, if there are prices. With a start graph, only the added ones count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cable_cost: Option<f64>,
    /// The number of pairs at distance 1, 2, …; empty if the graph is disconnected.
    #[serde(skip)]
    pub histogram: Vec<u64>,
    /// The nodes in each component, the largest first.
    #[serde(skip)]
    pub component_sizes: Vec<usize>,
}

impl Score {
    /// Measures all pairs, on the threads of the current rayon pool.
    pub fn of(graph: &Graph) -> Self {
        Self::from_measure(
            graph,
            &to_the_end(|halt| Measure::of(graph, Sources::All, halt)),
        )
    }

    /// Like [`of`](Self::of), with the bounds and lengths of the problem as posed.
    /// A graph that breaks a constraint is not optimal.
    pub fn under(constraints: &Constraints, graph: &Graph) -> Self {
        let measure = to_the_end(|halt| Measure::of(graph, Sources::All, halt));
        Self::from_measure_under(Some(constraints), graph, &measure)
    }

    #[doc(hidden)]
    pub fn from_measure_under(
        constraints: Option<&Constraints>,
        graph: &Graph,
        measure: &Measure,
    ) -> Self {
        let mut score = Self::from_measure(graph, measure);
        let Some(constraints) = constraints.filter(|own| own.problem().order() == graph.order())
        else {
            return score;
        };
        score.compare(measure, constraints.bounds());
        score.optimal = score.optimal && constraints.violations(graph, None).is_empty();
        if constraints.positions().is_some() {
            let cables = constraints.cables(graph);
            let lengths = || (cables.iter()).filter_map(|&(u, v)| constraints.length(u, v));
            score.longest_edge = Some(figure(lengths().fold(0.0, f64::max)));
            score.total_length = Some(figure(lengths().sum()));
            score.cable_cost = constraints.bill(graph).map(|bill| bill.cost);
        }
        score
    }

    fn compare(&mut self, measure: &Measure, bounds: Bounds) {
        self.diameter_bound = Some(bounds.diameter);
        self.aspl_bound = Some(bounds.aspl);
        self.gap = self.aspl.map(|aspl| aspl - bounds.aspl);
        self.optimal = measure.is_optimal(bounds);
    }

    /// Measures the pairs of nodes and of servers.
    #[doc(hidden)]
    pub fn of_fabric(
        fabric: &Fabric,
        constraints: Option<&Constraints>,
        sources: Sources,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        let graph = fabric.graph();
        let score =
            Self::from_measure_under(constraints, graph, &Measure::of(graph, sources, halt)?);
        if !fabric.has_servers() {
            return Ok(score);
        }
        let mut score = score.with_servers(fabric.server_score(fabric.hops(sources, halt)?));
        score.optimal &= constraints.is_none_or(|own| own.violations(graph, None).is_empty());
        Ok(score)
    }

    /// Adds the hops between servers, which are then the ones that can be optimal.
    #[doc(hidden)]
    pub fn with_servers(mut self, servers: Option<ServerScore>) -> Self {
        if let Some(own) = &servers {
            let meets_bound = own.server_diameter == Some(own.server_diameter_bound)
                && own.hops().aspl <= own.server_aspl_bound;
            self.optimal = self.exact && meets_bound;
        }
        Self { servers, ..self }
    }

    /// The hops that rank: between servers if there are any, and else between nodes.
    #[doc(hidden)]
    pub fn hops(&self) -> Hops {
        (self.servers.as_ref()).map_or(Hops::new(self.diameter, self.aspl), ServerScore::hops)
    }

    /// The order of Graph Golf: lower diameter first, then lower ASPL, between servers if there are any.
    /// Disconnected graphs come last.
    pub fn is_better_than(&self, other: &Self) -> bool {
        self.hops() < other.hops()
    }

    #[doc(hidden)]
    pub fn from_measure(graph: &Graph, measure: &Measure) -> Self {
        let (order, edges, max_degree) = (graph.order(), graph.edge_count(), graph.max_degree());
        let connected = measure.component_sizes.len() == 1;
        let problem = Problem::of_any_size(order, max_degree).ok();
        let pairs = problem.map(|problem| problem.pairs() as f64);

        let diameter = connected.then_some(measure.layers.len() as u32);
        let distance_sum = connected.then(|| distance_sum(&measure.layers));
        let aspl = distance_sum
            .zip(pairs)
            .map(|(sum, pairs)| sum as f64 / pairs);
        let [t1, t2, t3] = measure.terms.map(|term| term as f64);
        let series = |pairs: f64| {
            [t1, t1 - t2, t1 - t2 + t3].map(|near| 3.0 - (edges as f64 + near) / pairs)
        };
        let mut score = Self {
            order,
            edges,
            min_degree: graph.degrees().min().unwrap_or(0),
            max_degree,
            connected,
            components: measure.component_sizes.len(),
            diameter,
            distance_sum,
            aspl,
            diameter_bound: None,
            aspl_bound: None,
            gap: None,
            optimal: false,
            triangles: measure.triangles,
            squares: (measure.terms[1].saturating_sub(3 * u128::from(measure.triangles)) / 2)
                as u64,
            series: pairs
                .filter(|_| diameter.is_some_and(|diameter| diameter <= 3))
                .map(series),
            exact: measure.exact,
            longest_edge: None,
            total_length: None,
            servers: None,
            cable_cost: None,
            histogram: measure.layers.clone(),
            component_sizes: measure.component_sizes.clone(),
        };
        if let Some(problem) = problem {
            score.compare(measure, Bounds::of(problem));
        }
        score
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{any_graph, config, plain_cycles, plain_layers};

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn a_score_equals_plain_counts(graph in any_graph(70)) {
            let score = Score::of(&graph);
            let layers = plain_layers(&graph);
            let connected = layers.iter().sum::<u64>() as usize == graph.order() * (graph.order() - 1);
            prop_assert_eq!((score.triangles, score.squares), plain_cycles(&graph));
            prop_assert_eq!(score.distance_sum, connected.then(|| distance_sum(&layers) / 2));
            prop_assert_eq!(score.diameter, connected.then_some(layers.len() as u32));
            if let (Some([first, second, third]), Some(aspl)) = (score.series, score.aspl) {
                prop_assert!(first.max(third) <= aspl + 1e-9 && aspl <= second + 1e-9);
            }
        }
    }

    #[test]
    fn sparse_graphs_of_several_stripes_equal_plain_counts() {
        for (order, degree) in [(601, 3), (700, 2), (530, 12)] {
            let graph = Graph::random(Problem::new(order, degree).unwrap(), 1);
            let score = Score::of(&graph);
            assert_eq!(
                score.distance_sum,
                Some(distance_sum(&plain_layers(&graph)) / 2)
            );
            assert_eq!((score.triangles, score.squares), plain_cycles(&graph));
        }
    }

    #[test]
    fn complete_graphs_have_binomial_counts() {
        for order in [5u64, 399, 450] {
            let graph = Graph::random(Problem::new(order as usize, order as usize - 1).unwrap(), 0);
            let measure = to_the_end(|halt| Measure::of(&graph, Sources::All, halt));
            let (pairs, triples) = (
                order * (order - 1) / 2,
                order * (order - 1) * (order - 2) / 6,
            );
            assert_eq!(
                measure.terms[2],
                u128::from(pairs * (triples - (order - 1) * (order - 2) / 2))
            );
            let score = Score::from_measure(&graph, &measure);
            assert_eq!(
                (score.triangles, score.squares, score.optimal),
                (triples, triples * (order - 3) * 3 / 4, true)
            );
        }
    }
}
