//! The one annealing loop, and the chains that run it side by side.

pub mod chain;
pub mod ensemble;
