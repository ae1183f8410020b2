//! When the exact objective goes by rewirings, and with which symmetry.

use fewhops_core::moves::cabling::{Cabling, Distances, GridSymmetry, build};
use fewhops_core::moves::reassignment::Reassigner;
use fewhops_core::support::halt::{Halt, Halted};

use super::rewiring::Rewirings;
use super::rules::Rules;
use crate::config::settings::RACED_GRID_ORDER;
use crate::family::interface::Candidate;
use crate::family::plain;
use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::{Method, Proposal, Settings};

/// A trial of a symmetry takes at least this work per pair of its free edges. Sooner, more symmetry always leads.
const TRIAL_WORK: u64 = 15_000;
/// Up to this order all trials are equally long. The best graphs of 5 × 5 and 5 × 10 were found without symmetry, and
/// cheaper trials with one would crowd those out.
const TINY_ORDER: usize = 64;
/// The usual one first. Small grids differ: 5 × 10 at degree 4 did best at 4 or 5, and 10 × 10 at degree 8 at −2.
const WARMTHS: [i8; 9] = [0, 2, -1, 4, 1, -2, 3, 5, -3];

/// Always under constraints. A start graph that reassignments do not suit gains from them too, as long as they see all its pairs.
pub fn rewires(settings: &Settings) -> bool {
    let search = &settings.search;
    let improves_a_graph = settings.start.is_some()
        && settings.method().0 == Method::Anneal
        && search.proposal == Proposal::Scan
        && search.tables != Some(false)
        && !Reassigner::suits(settings.problem);
    settings.restriction().is_some() || (improves_a_graph && sees_all_pairs(settings))
}

/// Whether the landscape of a graph without symmetry sees all its pairs, and not a sample.
pub fn sees_all_pairs(settings: &Settings) -> bool {
    Distances::is_complete(settings.problem.order(), GridSymmetry::None)
}

pub fn rewiring_memory(settings: &Settings) -> u64 {
    let order = settings.problem.order();
    let each = symmetries(settings).into_iter();
    let most = each
        .map(|symmetry| Distances::memory(order, symmetry))
        .max();
    most.unwrap_or(0)
}

fn symmetries(settings: &Settings) -> Vec<GridSymmetry> {
    (settings.restriction()).map_or(vec![GridSymmetry::None], GridSymmetry::all_of)
}

/// One for each symmetry and warmth, the largest symmetry first. Only a small grid has that choice.
pub fn candidates(settings: &Settings) -> Vec<Candidate> {
    if symmetries(settings).len() == 1 || settings.problem.order() > RACED_GRID_ORDER {
        return Candidate::only(Rules::annealing(false, Proposal::Scan).at(None));
    }
    let candidate = |class: u32, symmetry: GridSymmetry, warmth: i8| {
        let rules = Rules {
            symmetry: Some(symmetry),
            warmth,
            ..Rules::annealing(false, Proposal::Scan)
        };
        let is_tiny = settings.problem.order() <= TINY_ORDER;
        let images = if is_tiny { 1 } else { symmetry.order() };
        let free_edges = (settings.problem.edges() / images) as u64;
        Candidate {
            class,
            state: rules.at(None),
            least_work: TRIAL_WORK * free_edges * free_edges,
        }
    };
    (0..)
        .zip(symmetries(settings))
        .flat_map(|(class, symmetry)| WARMTHS.map(|warmth| candidate(class, symmetry, warmth)))
        .collect()
}

pub fn landscape(
    settings: &Settings,
    state: &State,
    rng: &mut Generator,
    halt: &Halt,
) -> Result<Rewirings, Halted> {
    let constraints = settings.rules();
    let rules: Rules = state.details();
    let symmetry = rules
        .symmetry
        .unwrap_or_else(|| fitting_symmetry(settings, state));
    let cabling = match (&state.graph, symmetry) {
        (None, GridSymmetry::HalfTurn | GridSymmetry::QuarterTurn) => {
            build(&constraints, symmetry, rng, halt)?
        }
        _ => Cabling::of(
            &constraints,
            symmetry,
            &*plain::graph(settings, state, rng, halt)?,
        ),
    };
    Rewirings::new(constraints, cabling, rules, halt)
}

/// The largest that the state's graph has. A descent does without, unless it would then see only a sample.
fn fitting_symmetry(settings: &Settings, state: &State) -> GridSymmetry {
    let descends = state.details::<Rules>().enumeration.is_some();
    let Some(constraints) = settings.restriction() else {
        return GridSymmetry::None;
    };
    let fits = |symmetry: &GridSymmetry| {
        let is_kept =
            (state.graph.as_ref()).is_none_or(|graph| symmetry.holds_in(constraints, graph));
        is_kept && !(descends && sees_all_pairs(settings))
    };
    let mut symmetries = GridSymmetry::all_of(constraints).into_iter();
    symmetries.find(fits).unwrap_or_default()
}
