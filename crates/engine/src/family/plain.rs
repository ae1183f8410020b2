//! What the two families of plain swaps share. Their state holds a graph, or leaves it to be drawn at random.

use std::sync::Arc;

use fewhops_core::graph::builder::Builder;
use fewhops_core::graph::scatter;
use fewhops_core::graph::swap::Swap;
use fewhops_core::moves::cabling::{Cabling, GridSymmetry, build};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::{Graph, Problem};

use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::{Goal, Method, Settings};

/// Up to this order, plain swaps can keep up with the constructions.
const SMALL_ORDER: usize = 300;

/// The swaps that a perturbation tries. Fewer are mostly undone by the next descent.
const PERTURBATION: usize = 8;

pub const RANDOM_GRAPH: &str = "a random graph";

pub fn is_small(settings: &Settings) -> bool {
    settings.problem.order() <= SMALL_ORDER
}

/// Whether swaps that go by hops have a chance against the other families.
pub fn may_race(settings: &Settings) -> bool {
    settings.method().0 == Method::Auto
        && settings.demand.goal() == Goal::Hops
        && (settings.demand.is_plain() || settings.problem.degree() > 2)
        && (is_small(settings) || settings.restriction().is_some())
}

/// The bytes of one graph of the problem.
pub fn graph_bytes(problem: Problem) -> u64 {
    4 * (2 * problem.edges() + problem.order()) as u64
}

/// A chain's current graph, its best and a copy, and the rows of a search.
pub fn memory(problem: Problem) -> u64 {
    3 * graph_bytes(problem) + 128 * problem.order() as u64
}

pub fn graph(
    settings: &Settings,
    state: &State,
    rng: &mut Generator,
    halt: &Halt,
) -> Result<Arc<Graph>, Halted> {
    match &state.graph {
        Some(graph) => Ok(graph.clone()),
        None => random_graph(settings, rng, halt).map(Arc::new),
    }
}

/// Under constraints, it holds what it can of the start graph.
pub fn random_graph(
    settings: &Settings,
    rng: &mut Generator,
    halt: &Halt,
) -> Result<Graph, Halted> {
    match settings.restriction() {
        Some(constraints) => Ok(build(constraints, GridSymmetry::None, rng, halt)?.graph()),
        None if scatter::suits(settings.problem) => scatter::random(settings.problem, rng, halt),
        None => Builder::empty(settings.problem).complete(rng, halt),
    }
}

/// The start graph, connected, within the constraints and with its ports filled.
pub fn completed(
    settings: &Settings,
    start: &Graph,
    rng: &mut Generator,
    halt: &Halt,
) -> Result<Graph, Halted> {
    match settings.restriction() {
        Some(_) => random_graph(settings, rng, halt),
        None => Builder::from_graph(start, settings.problem).complete(rng, halt),
    }
}

/// A copy that is a few random swaps away, from which a descent may end elsewhere.
pub fn perturbed(settings: &Settings, graph: &Graph, rng: &mut Generator) -> Graph {
    if let Some(constraints) = settings.restriction() {
        let mut cabling = Cabling::of(constraints, GridSymmetry::None, graph);
        fewhops_core::moves::cabling::perturb(&mut cabling, PERTURBATION, rng);
        return cabling.graph();
    }
    let mut graph = graph.clone();
    for _ in 0..PERTURBATION {
        let swap = Swap::random(&graph, rng);
        if swap.is_allowed(&graph) {
            swap.apply(&mut graph);
        }
    }
    graph
}

/// The origin of the state's graph and then `method`, which is named once however often it was taken up again.
pub fn describe(state: &State, method: &str) -> String {
    match (state.origin.as_ref()).map_or(RANDOM_GRAPH, |origin| &origin.construction) {
        origin if origin.contains(method) => origin.to_owned(),
        origin => format!("{origin}, then {method}"),
    }
}
