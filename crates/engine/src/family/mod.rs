//! The families of graphs that a run can search, and the list of them all.

pub mod cycles;
pub mod exact;
mod fabric;
mod fitting;
mod geometric;
mod interface;
mod lift;
mod placing;
mod plain;
mod polarity;
mod polish;
mod scanner;
#[cfg(test)]
mod tests;

use fewhops_core::Constraints;
use fewhops_core::support::halt::{Halt, Halted};
pub use interface::{Candidate, Family, Improver};
pub use lift::lift_file;
pub use placing::Placing;
pub use plain::{RANDOM_GRAPH, completed, graph_bytes, perturbed, random_graph};

use crate::Settings;
use crate::landscape::random::Generator;
use crate::landscape::state::{Origin, State};
use crate::objective::scored::Scored;
use crate::objective::scorer::{Built, Cost, Scorer};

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
    &Placing,
];

pub const IMPROVERS: &[&dyn Improver] = &[&polish::Polish, &fabric::FabricSwaps];

/// Those that race. Swaps on the exact score serve whatever no other family suits.
pub fn suiting(settings: &Settings, scorer: Scorer) -> Vec<&'static dyn Family> {
    let serves = |family: &dyn Family| match to_fit(settings, family) {
        Some(constraints) => constraints.blueprint() == Some(settings.problem),
        None => (settings.restriction()).is_none_or(|own| own.problem() == settings.problem),
    };
    let suits = |&family: &&dyn Family| {
        serves(family)
            && (settings.largest).is_none_or(|largest| family.may_reach(settings, largest.diameter))
            && family.suits(settings, scorer)
    };
    let mut families = Vec::from_iter(FAMILIES.iter().copied().filter(suits));
    if families.is_empty() && serves(&exact::ExactSwaps) {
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

/// The constraints that the family's graphs have yet to be brought within.
fn to_fit<'a>(settings: &'a Settings, family: &dyn Family) -> Option<&'a Constraints> {
    (settings.restriction()).filter(|_| !family.honours_constraints())
}

/// Whether small changes may gain on the graph: it was patched up or fitted to a demand after its search, or it misses a target
/// that it may reach without its symmetry. In a race of repaired constructions, that goes for any graph.
pub fn is_improvable(settings: &Settings, graph: &Scored) -> bool {
    let is_patched = |source: &State| !of(source).predictions_bind();
    (settings.restriction()).is_some_and(|own| own.blueprint().is_some())
        || graph.rank.far_pairs() > 0
        || graph.measure.service.is_some()
        || graph.origin.source.as_deref().is_some_and(is_patched)
}

/// Whether the family's graphs are no better than predicted. They may be fitted to a demand or to constraints after the search.
pub fn binds(family: &dyn Family, settings: &Settings) -> bool {
    family.predictions_bind() && settings.demand.is_plain() && to_fit(settings, family).is_none()
}

/// What [`score`] takes.
pub fn cost(settings: &Settings, state: &State) -> Cost {
    match to_fit(settings, of(state)) {
        Some(_) => Cost::PATCHED,
        None => of(state).cost(&settings.posed(state.problem), state),
    }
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
    let (family, mut origin) = (of(state), origin(settings, state));
    let mut built = family.graph(&settings.posed(state.problem), state, rng, halt)?;
    if let Some(constraints) = to_fit(settings, family) {
        let (graph, words) =
            fitting::fit(constraints, built.graph, scorer.placing_work, rng, halt)?;
        built = Built::plain(graph);
        origin.construction = format!("{}, {words}", origin.construction).into();
    }
    match family.known_measure(state) {
        Some(measure) => Ok(Scored::new(settings, built.graph, measure, origin)),
        None => scorer.score(settings, built, origin, halt),
    }
}
