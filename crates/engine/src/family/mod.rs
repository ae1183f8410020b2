//! The families of graphs that a run can search, and the list of them all.

pub mod cycles;
pub mod exact;
mod fabric;
mod geometric;
mod interface;
mod lift;
mod plain;
mod polarity;
mod polish;
mod scanner;
#[cfg(test)]
mod tests;

use fewhops_core::support::halt::{Halt, Halted};
pub use interface::{Candidate, Family, Improver};
pub use lift::lift_file;
pub use plain::{RANDOM_GRAPH, completed, graph_bytes, perturbed, random_graph};

use crate::Settings;
use crate::landscape::random::Generator;
use crate::landscape::state::{Origin, State};
use crate::objective::scored::Scored;
use crate::objective::scorer::{Cost, Scorer};

/// In a race, the likeliest winner comes first.
pub const FAMILIES: &[&dyn Family] = &[
    &polarity::Polarity,
    &geometric::Geometric,
    &lift::Lifts::Metacyclic,
    &lift::Lifts::Nearby,
    &lift::Lifts::Others,
    &lift::Lifts::OrbitGraphs,
    &fabric::FabricSwaps,
    &exact::ExactSwaps,
    &cycles::CycleSwaps,
];

pub const IMPROVERS: &[&dyn Improver] = &[&polish::Polish, &fabric::FabricSwaps];

/// Those that race. Swaps on the exact score serve whatever no other family suits.
pub fn suiting(settings: &Settings, scorer: Scorer) -> Vec<&'static dyn Family> {
    let suits = |family: &&dyn Family| {
        (settings.restriction().is_none() || family.honours_constraints())
            && (settings.largest).is_none_or(|largest| family.may_reach(settings, largest.diameter))
            && family.suits(settings, scorer)
    };
    let mut families = Vec::from_iter(FAMILIES.iter().copied().filter(suits));
    if families.is_empty() {
        families.push(&exact::ExactSwaps);
    }
    families
}

/// `None` for a key that only another release knows.
pub fn find(key: &str) -> Option<&'static dyn Family> {
    FAMILIES.iter().copied().find(|family| family.key() == key)
}

pub fn with_key(key: &str) -> &'static dyn Family {
    find(key).expect("a key is checked when it is loaded")
}

pub fn improver(key: &str) -> &'static dyn Improver {
    let found = IMPROVERS.iter().find(|improver| improver.key() == key);
    *found.expect("a working state is of this release")
}

pub fn of(state: &State) -> &'static dyn Family {
    with_key(&state.family)
}

/// Whether small changes may gain on the graph: it was patched up or fitted to a demand after its search, or it misses a target
/// that it may reach without its symmetry.
pub fn is_improvable(graph: &Scored) -> bool {
    let is_patched = |source: &State| !of(source).predictions_bind();
    graph.rank.far_pairs() > 0
        || graph.measure.service.is_some()
        || graph.origin.source.as_deref().is_some_and(is_patched)
}

/// Whether the family's graphs are no better than predicted. Under a demand they are fitted to it after the search.
pub fn binds(family: &dyn Family, settings: &Settings) -> bool {
    family.predictions_bind() && settings.demand.is_plain()
}

/// What [`score`] takes.
pub fn cost(settings: &Settings, state: &State) -> Cost {
    of(state).cost(&settings.posed(state.problem), state)
}

/// How the state's graph was made.
pub fn origin(settings: &Settings, state: &State) -> Origin {
    let earlier = state
        .origin
        .as_ref()
        .and_then(|origin| origin.source.clone());
    Origin {
        construction: (of(state).describe(&settings.posed(state.problem), state)).into(),
        source: earlier.or_else(|| Some(state.clone().at(None).into())),
    }
}

/// The one way from a state to a graph that can be reported.
pub fn score(
    settings: &Settings,
    scorer: Scorer,
    state: &State,
    rng: &mut Generator,
    halt: &Halt,
) -> Result<Scored, Halted> {
    let built = of(state).graph(&settings.posed(state.problem), state, rng, halt)?;
    scorer.score(settings, built, origin(settings, state), halt)
}
