//! The algebraic connectivity λ₂, and the bound on the bisection that follows from it.

use std::ops::ControlFlow;

use nalgebra::DMatrix;

use super::lanczos;
use crate::Graph;

/// Up to this order the whole spectrum takes some hundredths of a second.
const MAX_DENSE_ORDER: usize = 400;
/// Lanczos's value is within its residual of some eigenvalue. For λ₂ to lie this many residuals lower still, the
/// random start must have been about as many times closer to orthogonal to its eigenvector than is usual.
const RESIDUALS_OF_MARGIN: f64 = 1000.0;
/// A margin for rounding, per unit of the highest degree. The largest error seen, on a complete bipartite graph,
/// is a fiftieth of this.
const ROUNDING: f64 = 1e-11;

pub struct Spectrum {
    pub algebraic_connectivity: Option<f64>,
    pub bisection_at_least: u64,
    /// The eigenvector of λ₂, or as near as the passes came. Empty if the graph is disconnected.
    pub fiedler_vector: Vec<f64>,
}

/// Makes at most about `passes` passes over the graph.
pub fn measure(
    graph: &Graph,
    passes: u64,
    watch: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), Spectrum> {
    let order = graph.order();
    if order < 2 || graph.components().len() > 1 {
        return ControlFlow::Continue(Spectrum {
            algebraic_connectivity: Some(0.0),
            bisection_at_least: 0,
            fiedler_vector: Vec::new(),
        });
    }
    let pair = lanczos::lowest_pair(graph, passes, watch)?;
    let (value, margin) = if order <= MAX_DENSE_ORDER {
        (Some(from_whole_spectrum(graph)), 0.0)
    } else {
        let margin = RESIDUALS_OF_MARGIN * pair.residual;
        (pair.has_converged.then_some(pair.value), margin)
    };
    // Both solvers may err upward, and a bound that is met exactly would then be rounded past the truth.
    let at_least = value.unwrap_or(0.0) - margin - ROUNDING * graph.max_degree() as f64;
    // Sides of a and b nodes have at least λ₂·a·b/n edges between them.
    let cut = at_least * (order / 2) as f64 * order.div_ceil(2) as f64 / order as f64;
    ControlFlow::Continue(Spectrum {
        algebraic_connectivity: value,
        bisection_at_least: cut.ceil().max(1.0) as u64,
        fiedler_vector: pair.vector,
    })
}

/// λ₂ by a dense solver, which leaves nothing to chance.
pub fn from_whole_spectrum(graph: &Graph) -> f64 {
    let mut laplacian = DMatrix::<f64>::zeros(graph.order(), graph.order());
    for node in graph.nodes() {
        for &neighbour in graph.neighbours(node) {
            laplacian[(node as usize, node as usize)] += 1.0;
            laplacian[(node as usize, neighbour as usize)] = -1.0;
        }
    }
    let mut values = laplacian.symmetric_eigenvalues();
    values.as_mut_slice().sort_by(f64::total_cmp);
    values[1]
}
