//! The figures beyond distances by which a network is judged: load, throughput, algebraic connectivity and bisection.

mod bisection;
mod connectivity;
mod cut;
#[cfg(test)]
mod fabric_tests;
pub mod failures;
mod lanczos;
pub mod load;
mod matching;
mod rates;
mod spectrum;
#[cfg(test)]
mod tests;
mod tridiagonal;

use std::ops::ControlFlow;

use load::{Load, Traffic};
pub use rates::Rates;
use serde::Serialize;

use crate::Graph;
use crate::score::fabric::Fabric;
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
    /// The fewest cables found between two halves of the servers. `None` without servers or parallel cables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub server_bisection_at_most: Option<u64>,
    /// What it can carry. All are `None` if [`Effort::Quick`] left out the edge load.
    #[serde(flatten)]
    pub rates: Rates,
}

/// How much work [`Network::measure`] may do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Every figure, in a time that grows as nodes × edges.
    Full,
    /// The same up to about order 11,000 at degree 60. Past that it leaves out the hops, the load and the rates, gives up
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
        Self::watched(&Fabric::plain(graph), effort, &mut watch).continue_value()
    }

    #[cfg(test)]
    pub(crate) fn of_fabric(fabric: &Fabric) -> Self {
        let watched = Self::watched(fabric, Effort::Full, &mut |_, _| ControlFlow::Continue(()));
        watched.continue_value().unwrap()
    }

    #[doc(hidden)]
    pub fn watched(
        fabric: &Fabric,
        effort: Effort,
        watch: &mut dyn FnMut(&'static str, f64) -> ControlFlow<()>,
    ) -> ControlFlow<(), Self> {
        let (graph, plain) = (fabric.graph(), Fabric::plain(fabric.graph()));
        let pass_work = 2 * graph.edge_count() + PORTS_PER_NODE * graph.order();
        let passes = |work: u64| work / pass_work.max(1) as u64;
        let is_full = effort == Effort::Full || graph.order() as u64 <= passes(QUICK_LOAD_WORK);
        let (spectrum_work, bisection_work) = if is_full {
            (u64::MAX, FULL_BISECTION_WORK)
        } else {
            (QUICK_WORK, QUICK_WORK)
        };

        let (mut load, mut rates) = (Load::default(), Rates::default());
        if is_full {
            load = Traffic::of(&plain).measure(&mut |share| watch("edge load", share))?;
            let known = fabric.is_plain().then_some(&load);
            rates = Rates::watched(fabric, known, watch)?;
        }
        let spectrum = spectrum::measure(graph, passes(spectrum_work), &mut |share| {
            watch("algebraic connectivity", share)
        })?;
        let mut bisect = |fabric: &Fabric| {
            let (vector, passes) = (&spectrum.fiedler_vector, passes(bisection_work));
            let mut watch = |share| watch("bisection", share);
            bisection::search(
                fabric.cables(),
                fabric.servers(),
                vector,
                passes,
                &mut watch,
            )
        };
        let bisection_at_most = bisect(&plain)?;
        let server_bisection_at_most = match fabric.is_plain() {
            true => None,
            false => Some(bisect(fabric)?),
        };

        // Each pair was met from both ends. It crossed an edge once each way, so either port holds the edge's load.
        let hops: Vec<u64> = load.layers.iter().map(|pairs| pairs / 2).collect();
        let edge_load_max = load.at_ports.into_iter().reduce(f64::max);
        // A pair loads as many edges as it has hops.
        let mean = distance_sum(&hops) as f64 / graph.edge_count() as f64;
        ControlFlow::Continue(Self {
            hops,
            algebraic_connectivity: spectrum.algebraic_connectivity,
            // Where all edges are alike, rounding could leave the maximum below the mean.
            edge_load_max: edge_load_max.map(|max| max.max(mean)),
            edge_load_mean: edge_load_max.map(|_| mean),
            bisection_at_most,
            bisection_at_least: spectrum.bisection_at_least,
            server_bisection_at_most,
            rates,
        })
    }
}
