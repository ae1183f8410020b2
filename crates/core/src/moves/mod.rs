//! The ways to change a graph that keep its degrees, from one edge swap to thousands of edges at once.

pub mod auction;
pub(crate) mod bidding;
pub mod cabling;
pub mod fabric;
pub mod placement;
pub mod reassignment;
pub mod relief;
pub mod repair;
pub mod tables;
