//! Symmetric graphs: lifts of a small multigraph whose edges carry elements of a group.

pub mod catalogue;
mod cosets;
mod file;
mod guide;
mod moves;
mod orbits;
mod rotations;
mod symmetry;
#[cfg(test)]
mod tests;
mod twisted;
mod voltage;
mod walks;

pub use file::LiftFile;
pub use guide::Guide;
pub use moves::Undo;
pub use orbits::Rows;
pub use rotations::Rotations;
pub use symmetry::Symmetry;
pub use voltage::{Dart, Lift, VoltageGraph};
