//! The algebraic structures from which graphs are built.

pub mod catalogue;
mod classical;
pub mod factor;
pub mod field;
pub mod group;
pub mod integers;
mod matrices;
pub mod metacyclic;
pub mod spec;
pub mod subgroups;
mod table;
#[cfg(test)]
mod tests;
