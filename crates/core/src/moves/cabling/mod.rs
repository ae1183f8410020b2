//! Graphs under constraints: how one is built, how it is changed, and what a change does to its distances.

mod build;
mod distances;
mod fill;
mod graph;
mod join;
mod mover;
mod rewiring;
mod span;
mod symmetry;
#[cfg(test)]
mod tests;
mod wander;

pub use build::{build, is_spanned, random_graph, repair, witness};
pub use distances::{Distances, FarPenalty};
pub use graph::{Cabling, Edit};
pub use mover::{DRAWS_PER_MOVE, Mover, perturb};
pub use rewiring::Rewiring;
pub use symmetry::GridSymmetry;
