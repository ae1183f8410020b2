//! The figures beyond distances by which a network is judged: edge load, algebraic connectivity and bisection.

mod bisection;
mod cut;
mod lanczos;
mod load;
mod spectrum;
#[cfg(test)]
mod tests;
mod tridiagonal;

use std::ops::ControlFlow;

use serde::Serialize;

use crate::Graph;
use crate::score::hops::distance_sum;

/// How a graph would serve as a network. The figures do not depend on the number of threads.
///
/// ```
/// use fewhops_core::{Graph, Network};
///
/// let ring = Graph::from_edges(4, &[(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let network = Network::of(&ring);
/// assert_eq!(network.hops, [4, 2]);
/// assert_eq!(network.edge_load_max, Some(2.0));
/// assert_eq!((network.bisection_at_least, network.bisection_at_most), (2, 2));
/// # Ok::<(), fewhops_core::GraphError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Network {
    /// The pairs at distance 1, 2, …. Empty if [`Effort::Quick`] left out the edge load.
    pub hops: Vec<u64>,
    /// The second smallest eigenvalue of the Laplacian, which is 0 for a disconnected graph.
    /// `None` if it did not converge within the effort.
    pub algebraic_connectivity: Option<f64>,
    /// The highest edge betweenness: each unordered pair spreads one unit evenly over its shortest paths.
    /// `None` if there is no edge, or if [`Effort::Quick`] left it out.
    pub edge_load_max: Option<f64>,
    /// The mean edge betweenness; `None` likewise.
    pub edge_load_mean: Option<f64>,
    /// The fewest edges found between two halves whose sizes differ by at most one: an upper bound on the bisection.
    pub bisection_at_most: u64,
    /// The lower bound on the bisection that follows from the algebraic connectivity, rounded up.
    /// Without that eigenvalue it is 1.
    pub bisection_at_least: u64,
}

/// How much work [`Network::measure`] may do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Every figure, in a time that grows as nodes × edges.
    Full,
    /// The same up to about order 11,000 at degree 60. Past that it leaves out the hops and the edge load, gives up
    /// on a slow eigenvalue, and tries fewer cuts.
    Quick,
}

// Work is counted in visits to ports, each of which takes a few nanoseconds.
/// Enough for the edge load at order 10,000 and degree 64, the largest problem of Shimizu and Mori.
const QUICK_LOAD_WORK: u64 = 10_000_000_000;
/// For each other figure of a larger graph: some seconds.
const QUICK_WORK: u64 = 5_000_000_000;
/// Enough for every start of the search at that same size.
const FULL_BISECTION_WORK: u64 = 50_000_000_000;
/// A visit to a node costs as much as this many visits to a port.
const PORTS_PER_NODE: usize = 16;

impl Network {
    /// Measures every figure, on the threads of the current rayon pool.
    pub fn of(graph: &Graph) -> Self {
        Self::measure(graph, Effort::Full, |_, _| ControlFlow::Continue(()))
            .expect("nothing breaks off the work")
    }

    /// Like [`of`](Self::of), with a limit on the work and word of its progress.
    ///
    /// `watch` is called on this thread with the name of the figure in hand and the share of it that is done.
    /// If it breaks, the work ends and the result is `None`.
    pub fn measure(
        graph: &Graph,
        effort: Effort,
        mut watch: impl FnMut(&'static str, f64) -> ControlFlow<()>,
    ) -> Option<Self> {
        Self::watched(graph, effort, &mut watch).continue_value()
    }

    fn watched(
        graph: &Graph,
        effort: Effort,
        watch: &mut dyn FnMut(&'static str, f64) -> ControlFlow<()>,
    ) -> ControlFlow<(), Self> {
        let pass_work = 2 * graph.edge_count() + PORTS_PER_NODE * graph.order();
        let passes = |work: u64| work / pass_work.max(1) as u64;
        let is_full = effort == Effort::Full || graph.order() as u64 <= passes(QUICK_LOAD_WORK);
        let (spectrum_work, bisection_work) = if is_full {
            (u64::MAX, FULL_BISECTION_WORK)
        } else {
            (QUICK_WORK, QUICK_WORK)
        };

        let load = if is_full {
            load::measure(graph, &mut |share| watch("edge load", share))?
        } else {
            load::Load::default()
        };
        let spectrum = spectrum::measure(graph, passes(spectrum_work), &mut |share| {
            watch("algebraic connectivity", share)
        })?;
        let bisection_at_most = bisection::search(
            graph,
            &spectrum.fiedler_vector,
            passes(bisection_work),
            &mut |share| watch("bisection", share),
        )?;

        let edge_load_max = load.of_edges.into_iter().reduce(f64::max);
        // A pair loads as many edges as it has hops.
        let mean = distance_sum(&load.hops) as f64 / graph.edge_count() as f64;
        ControlFlow::Continue(Self {
            hops: load.hops,
            algebraic_connectivity: spectrum.algebraic_connectivity,
            // Where all edges are alike, rounding could leave the maximum below the mean.
            edge_load_max: edge_load_max.map(|max| max.max(mean)),
            edge_load_mean: edge_load_max.map(|_| mean),
            bisection_at_most,
            bisection_at_least: spectrum.bisection_at_least,
        })
    }
}
