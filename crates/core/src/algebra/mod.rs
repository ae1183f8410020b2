//! The algebraic structures from which graphs are built.

pub mod field;
