//! The algebraic structures from which graphs are built.

pub mod catalogue;
pub mod factor;
pub mod field;
pub mod group;
pub mod integers;
pub mod metacyclic;
pub mod table;
