//! Graphs of diameter 2 to 6 from finite geometry, fitted to the order and degree.

mod details;
mod landscape;

use std::sync::Arc;

use details::{Builds, KEY};
use fewhops_core::construct::geometric::{Recipe, recipes};
use fewhops_core::support::halt::{Halt, Halted};
use landscape::{Building, build_work};

use super::interface::{Candidate, Family};
use super::plain;
use crate::error::require;
use crate::landscape::Landscape;
use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::objective::scorer::Scorer;
use crate::{Error, Method, Settings};

/// Up to this many times d² nodes, a subgraph of a polarity graph has diameter 3 as soon, and a lower ASPL.
const POLARITY_REACH: f64 = 3.3;
/// Past this size, such a subgraph takes seconds.
const POLARITY_EDGES: usize = 1_000_000;
/// The work that the first graph may spend on recipes whose twins do not fit, once it has tried one.
const FIRST_GRAPH_WORK: u64 = 200_000_000;

pub struct Geometric;

impl Family for Geometric {
    fn key(&self) -> &'static str {
        KEY
    }

    fn name(&self) -> &'static str {
        "geometric constructions"
    }

    fn check(&self, settings: &Settings) -> Result<(), Error> {
        require(
            settings.method().0 != Method::Host || !recipes(settings.problem).is_empty(),
            "search.method",
            "no geometric construction suits this order and degree; the methods lift and auto serve any",
        )
    }

    fn suits(&self, settings: &Settings, _: Scorer) -> bool {
        matches!(settings.method().0, Method::Auto | Method::Host)
            && !recipes(settings.problem).is_empty()
    }

    fn may_reach(&self, settings: &Settings, diameter: u32) -> bool {
        let recipes = recipes(settings.problem);
        recipes.iter().any(|recipe| recipe.diameter() <= diameter)
    }

    fn first_graph(
        &self,
        settings: &Settings,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Option<State>, Halted> {
        let problem = settings.problem;
        let is_past_polarity = problem.order() as f64
            > POLARITY_REACH * problem.degree().pow(2) as f64
            || problem.edges() > POLARITY_EDGES;
        let is_wanted = |recipe: &Recipe| {
            recipe.diameter() == 2 || is_past_polarity || settings.method().0 == Method::Host
        };
        let mut work = 0;
        for recipe in recipes(problem).into_iter().filter(is_wanted) {
            if let Some(graph) = recipe.build(problem, 0, rng, halt)? {
                return Ok(Some(
                    State::new(KEY, Builds::of(recipe)).at(Arc::new(graph)),
                ));
            }
            work += recipe.work(problem);
            if work > FIRST_GRAPH_WORK {
                break;
            }
        }
        Ok(None)
    }

    fn candidates(&self, settings: &Settings) -> Vec<Candidate> {
        let candidate = |builds: Builds| Candidate {
            class: builds.recipe.diameter(),
            least_work: build_work(settings.problem, &builds) * 5 / 4,
            state: State::new(KEY, builds),
        };
        recipes(settings.problem)
            .into_iter()
            .map(Builds::of)
            .map(candidate)
            .collect()
    }

    fn memory(&self, settings: &Settings) -> u64 {
        let problem = settings.problem;
        let building = recipes(problem)
            .iter()
            .map(|recipe| recipe.memory(problem))
            .max();
        plain::memory(problem) + building.unwrap_or(0)
    }

    fn predictions_bind(&self) -> bool {
        false
    }

    fn can_read(&self, state: &State) -> bool {
        state.try_details::<Builds>().is_some()
    }

    fn landscape(
        &self,
        settings: &Settings,
        state: &State,
        _: &mut Generator,
        _: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted> {
        Ok(Box::new(Building {
            problem: settings.problem,
            builds: state.details(),
            graph: state.graph.clone(),
        }))
    }

    fn describe(&self, settings: &Settings, state: &State) -> String {
        state.details::<Builds>().recipe.describe(settings.problem)
    }
}
