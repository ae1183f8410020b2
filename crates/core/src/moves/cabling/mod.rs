//! Graphs under constraints: how one is built, how it is changed, and what a change does to its distances.

mod build;
mod distances;
mod graph;
mod join;
mod mover;
mod symmetry;
#[cfg(test)]
mod tests;

pub use build::{build, random_graph, witness};
pub use distances::{Distances, FarPenalty};
pub use graph::{Cabling, Edit, Rewiring};
pub use mover::{DRAWS_PER_MOVE, Mover, perturb};
pub use symmetry::GridSymmetry;
