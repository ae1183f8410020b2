//! Lanczos's iteration for the lowest eigenpair of a Laplacian, among vectors that sum to zero.
//!
//! It keeps no basis, so that memory stays linear, and runs a second time to build the eigenvector. The basis loses
//! its orthogonality, which only repeats eigenvalues that have already converged.

use std::ops::ControlFlow;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::tridiagonal::Tridiagonal;
use crate::Graph;

/// The residual to reach, per unit of the highest degree: some thousand times the rounding of one step.
const TOLERANCE: f64 = 1e-12;
/// A path takes one step per node, and a path with cliques on it a few. This only rules out an endless loop.
const MAX_STEPS_PER_NODE: u64 = 100;
/// Convergence is tested whenever the steps have grown by one part in this many, which keeps the tests cheap.
const TEST_SPACING: usize = 32;
/// A thread's share of a product has at least this many nodes, to be worth the hand-over.
const MIN_SHARE: usize = 4096;

pub struct Eigenpair {
    /// The Rayleigh quotient of `vector`, which is never below the eigenvalue.
    pub value: f64,
    pub vector: Vec<f64>,
    /// ‖L·vector − value·vector‖.
    pub residual: f64,
    pub has_converged: bool,
}

/// Makes at most about `passes` passes over `graph`, which is connected and has an edge.
pub fn lowest_pair(
    graph: &Graph,
    passes: u64,
    watch: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), Eigenpair> {
    let tolerance = TOLERANCE * graph.max_degree() as f64;
    let max_steps = (passes / 2).clamp(1, MAX_STEPS_PER_NODE * graph.order() as u64) as usize;
    let mut basis = Basis::new(graph);
    let mut projection = Tridiagonal::default();
    let mut next_test = 1;
    let mut share: f64 = 0.0;
    let (weights, has_converged) = loop {
        watch(share / 2.0)?;
        let (alpha, beta) = basis.advance();
        projection.push(alpha, beta);
        let steps = projection.order();
        if steps < next_test && beta > tolerance {
            continue;
        }
        next_test = (steps + 1 + steps / TEST_SPACING).min(max_steps);
        let weights = projection.lowest_eigenvector();
        let residual = beta * weights[steps - 1].abs();
        if residual <= tolerance || steps == max_steps {
            break (weights, residual <= tolerance);
        }
        // The digits gained, of those that are needed.
        share = share.max(residual.ln() / tolerance.ln()).min(1.0);
    };

    let mut basis = Basis::new(graph);
    let mut vector = vec![0.0; graph.order()];
    for (step, &weight) in weights.iter().enumerate() {
        watch(0.5 + 0.5 * step as f64 / weights.len() as f64)?;
        add_multiple(&mut vector, weight, &basis.current);
        basis.advance();
    }
    normalise(&mut vector);

    // A sum of squares keeps its relative precision, however small the eigenvalue is.
    let stretch = |(u, v): (u32, u32)| (vector[u as usize] - vector[v as usize]).powi(2);
    let value: f64 = graph.edges().map(stretch).sum();
    let mut error = vector.clone();
    multiply(graph, &vector, value, &mut error);
    ControlFlow::Continue(Eigenpair {
        value,
        residual: dot(&error, &error).sqrt(),
        vector,
        has_converged,
    })
}

/// The two newest vectors of the basis.
struct Basis<'a> {
    graph: &'a Graph,
    previous: Vec<f64>,
    current: Vec<f64>,
    beta: f64,
}

impl<'a> Basis<'a> {
    fn new(graph: &'a Graph) -> Self {
        let mut rng = Pcg64::seed_from_u64(0);
        let mut current: Vec<f64> = graph.nodes().map(|_| rng.random()).collect();
        normalise(&mut current);
        Self {
            graph,
            previous: vec![0.0; graph.order()],
            current,
            beta: 0.0,
        }
    }

    /// Returns the next entries of the projected matrix: on the diagonal, and beside it.
    fn advance(&mut self) -> (f64, f64) {
        let next = &mut self.previous;
        multiply(self.graph, &self.current, self.beta, next);
        let alpha = dot(next, &self.current);
        add_multiple(next, -alpha, &self.current);
        self.beta = normalise(next);
        std::mem::swap(&mut self.previous, &mut self.current);
        (alpha, self.beta)
    }
}

/// Sets `result` to L·vector − factor·result.
fn multiply(graph: &Graph, vector: &[f64], factor: f64, result: &mut [f64]) {
    let rows = result.par_iter_mut().enumerate().with_min_len(MIN_SHARE);
    rows.for_each(|(node, entry)| {
        let neighbours = graph.neighbours(node as u32).iter();
        let differences = neighbours.map(|&neighbour| vector[node] - vector[neighbour as usize]);
        *entry = differences.sum::<f64>() - factor * *entry;
    });
}

/// Removes the constant part, whose eigenvalue is 0, and scales the rest to length 1. Returns the length that it had.
fn normalise(vector: &mut [f64]) -> f64 {
    let mean = vector.iter().sum::<f64>() / vector.len() as f64;
    vector.iter_mut().for_each(|entry| *entry -= mean);
    let length = dot(vector, vector).sqrt();
    if length > 0.0 {
        vector.iter_mut().for_each(|entry| *entry /= length);
    }
    length
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn add_multiple(sum: &mut [f64], factor: f64, vector: &[f64]) {
    for (sum, entry) in sum.iter_mut().zip(vector) {
        *sum += factor * entry;
    }
}
