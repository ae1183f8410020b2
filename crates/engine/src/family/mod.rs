//! The families of graphs that a run can search, and the list of them all.

pub mod cycles;
pub mod exact;
mod geometric;
mod interface;
mod lift;
mod plain;
mod polarity;
mod scanner;
#[cfg(test)]
mod tests;

pub use interface::{Candidate, Family};
pub use plain::{RANDOM_GRAPH, completed, graph_bytes, perturbed, random_graph};

/// In a race, the likeliest winner comes first.
pub const FAMILIES: &[&dyn Family] = &[
    &polarity::Polarity,
    &geometric::Geometric,
    &lift::Lifts::Metacyclic,
    &lift::Lifts::Nearby,
    &lift::Lifts::Others,
    &exact::ExactSwaps,
    &cycles::CycleSwaps,
];

/// `None` for a name that only another release knows.
pub fn find(name: &str) -> Option<&'static dyn Family> {
    FAMILIES
        .iter()
        .copied()
        .find(|family| family.name() == name)
}

pub fn named(name: &str) -> &'static dyn Family {
    find(name).expect("a name is checked when it is loaded")
}
