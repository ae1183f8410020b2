//! Plain graphs of diameter 3, judged by their short cycles: swaps on Shimizu and Mori's g = 3△ + 2□, and auctions.

mod anneal;
mod auction;
mod descent;
mod rules;

use std::sync::Arc;

use anneal::Annealing;
use auction::Auctioning;
use descent::Descent;
use fewhops_core::moves::auction::{MAX_DEGREE, MAX_ORDER};
use fewhops_core::moves::tables::{self, Narrow, Wide, Width};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::{Graph, Problem};
pub use rules::Rules;

use super::interface::{Candidate, Family};
use super::plain;
use super::scanner::Scanner;
use crate::landscape::Landscape;
use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::objective::scorer::Scorer;
use crate::{Method, Mode, Objective, Proposal, ScheduleKind, Settings};

/// Below this order an auction is too short to share among threads.
const AUCTIONED_ORDER: usize = 1000;

pub struct CycleSwaps;

/// Whether the search sets out from a random graph and a graph with few short cycles has diameter 3, so that g is
/// all that matters.
pub fn is_all_that_matters(settings: &Settings) -> bool {
    let problem = settings.problem;
    let covered = (problem.degree() as f64).powi(2) / problem.order() as f64;
    let uncovered = (1.0 - covered.min(1.0)).powi(problem.degree() as i32);
    let far_pairs = problem.pairs() as f64 * uncovered;
    let is_blank = settings.start.is_none() && settings.restriction().is_none();
    is_blank && covered <= 1.1 && far_pairs < 10.0
}

/// Whether annealing holds auctions. Any setting that speaks of swaps or their temperatures keeps the swaps.
pub fn holds_auctions(settings: &Settings) -> bool {
    let (problem, search, chains) = (settings.problem, &settings.search, &settings.chains);
    let is_plain = settings.method().0 == Method::Anneal
        && (search.objective, search.proposal) == (Objective::Auto, Proposal::Scan)
        && settings.schedule.kind == ScheduleKind::Auto
        && (chains.mode, chains.exchange_every) == (Mode::Independent, None);
    let fits =
        (AUCTIONED_ORDER..=MAX_ORDER).contains(&problem.order()) && problem.degree() <= MAX_DEGREE;
    is_plain && fits && is_all_that_matters(settings)
}

impl Family for CycleSwaps {
    fn key(&self) -> &'static str {
        rules::KEY
    }

    fn name(&self) -> &'static str {
        "edge swaps on 3△ + 2□"
    }

    /// On small graphs it gets out of traps that hold the exact objective.
    fn suits(&self, settings: &Settings, _: Scorer) -> bool {
        plain::may_race(settings) && is_all_that_matters(settings)
    }

    fn candidates(&self, _: &Settings) -> Vec<Candidate> {
        Candidate::only(Rules::annealing(Proposal::Scan).at(None))
    }

    fn memory(&self, settings: &Settings) -> u64 {
        plain::memory(settings.problem) + tables::memory(settings.problem)
    }

    fn predictions_bind(&self) -> bool {
        true
    }

    fn can_read(&self, state: &State) -> bool {
        state.try_details::<Rules>().is_some()
    }

    fn landscape(
        &self,
        settings: &Settings,
        state: &State,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted> {
        let problem = settings.problem;
        let graph = Arc::unwrap_or_clone(plain::graph(settings, state, rng, halt)?);
        match problem.degree() <= Narrow::MAX_DEGREE {
            true => landscape::<Narrow>(problem, graph, state.details(), halt),
            false => landscape::<Wide>(problem, graph, state.details(), halt),
        }
    }

    fn describe(&self, _: &Settings, state: &State) -> String {
        let method = match state.details() {
            Rules::Anneal { .. } => "annealing of swaps on 3△ + 2□",
            Rules::Auction(_) => "annealing by auctions of edges",
            Rules::Descent(_) => "first improvement of 3△ + 2□",
        };
        plain::describe(state, method)
    }
}

fn landscape<W: Width>(
    problem: Problem,
    graph: Graph,
    rules: Rules,
    halt: &Halt,
) -> Result<Box<dyn Landscape>, Halted> {
    let scanner = |graph| Scanner::<W>::new(problem, graph, halt);
    Ok(match rules {
        Rules::Anneal { proposal, pace } => {
            Box::new(Annealing::new(scanner(graph)?, proposal, pace))
        }
        Rules::Descent(agenda) => Box::new(Descent::new(scanner(graph)?, agenda)),
        Rules::Auction(tally) => Box::new(Auctioning::new(problem, &graph, tally, halt)?),
    })
}
