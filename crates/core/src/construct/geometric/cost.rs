//! About the nanoseconds that the parts of a build take, fitted to timings from 10⁴ to 10⁸ edges.

use crate::Problem;

/// Up to so many edges, a graph under construction stays in the caches.
const CACHED_EDGES: usize = 500_000;

/// Past the caches, a step to a random node waits for memory.
fn slowed(problem: Problem, work: usize) -> u64 {
    work as u64 * if problem.edges() > CACHED_EDGES { 2 } else { 1 }
}

/// Making an edge of the template, and copying it into the graph.
pub fn template_edge(problem: Problem) -> u64 {
    slowed(problem, 55)
}

/// Pairing two ports at random.
pub fn loose_edge(problem: Problem) -> u64 {
    slowed(problem, 130)
}

/// Choosing and dropping an edge of a node that has too many.
pub fn trimmed_edge(problem: Problem) -> u64 {
    slowed(problem, 50 + 6 * problem.degree())
}

/// Marking a ball of radius 2.
pub fn ball(problem: Problem) -> u64 {
    slowed(problem, problem.degree() * (20 + 3 * problem.degree() / 2))
}

/// Drawing a node and finding the waste of an edge to it.
pub fn weighing(problem: Problem) -> u64 {
    slowed(problem, 25 + 4 * problem.degree() / 3)
}
