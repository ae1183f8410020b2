//! Plain swaps on the true diameter and distance sum, with or without constraints.

mod bfs;
mod constrained;
mod enumeration;
mod rewiring;
mod rules;
mod tables;
mod toll;

use std::sync::Arc;

use bfs::ExactBfs;
pub use constrained::{rewires, rewiring_memory, sees_all_pairs};
use fewhops_core::moves::cabling::GridSymmetry;
use fewhops_core::moves::reassignment::Reassigner;
use fewhops_core::moves::tables::{Narrow, Wide, Width, memory as table_bytes};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::{Graph, Problem};
pub use rules::{KEY, Rules};
use tables::ExactTables;

use super::interface::{Candidate, Family};
use super::plain;
use super::scanner::Scanner;
use crate::landscape::Landscape;
use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::objective::scorer::Scorer;
use crate::{Proposal, Settings};

/// Tables only make this objective faster, and are not worth more than this per chain.
const MOST_TABLE_BYTES: u64 = 2 << 30;

pub struct ExactSwaps;

/// Whether the settings let this objective use the paper's tables.
pub fn may_use_tables(settings: &Settings) -> bool {
    let fits = table_bytes(settings.problem) <= MOST_TABLE_BYTES;
    settings.restriction().is_none()
        && settings.search.tables.unwrap_or(fits)
        && stays_within_four(settings.problem)
}

/// Whether its landscapes may go by a sample of the pairs, so that a graph can be better than predicted.
pub fn may_sample(settings: &Settings) -> bool {
    rewires(settings) && !sees_all_pairs(settings)
}

/// Whether a random graph has, as good as surely, no pair beyond distance 4, which the tables could not see.
pub fn stays_within_four(problem: Problem) -> bool {
    let (order, degree) = (problem.order() as f64, problem.degree() as f64);
    problem.pairs() as f64 * (-degree * (degree - 1.0).powi(3) / order).exp() < 0.01
}

impl Family for ExactSwaps {
    fn key(&self) -> &'static str {
        KEY
    }

    fn name(&self) -> &'static str {
        "edge swaps on the exact score"
    }

    fn honours_constraints(&self) -> bool {
        true
    }

    fn suits(&self, settings: &Settings, _: Scorer) -> bool {
        plain::may_race(settings)
    }

    fn candidates(&self, settings: &Settings) -> Vec<Candidate> {
        if settings.restriction().is_some() {
            return constrained::candidates(settings);
        }
        Candidate::only(Rules::annealing(may_use_tables(settings), Proposal::Scan).at(None))
    }

    fn memory(&self, settings: &Settings) -> u64 {
        let tables = u64::from(may_use_tables(settings)) * table_bytes(settings.problem);
        let may_reassignment = Reassigner::suits(settings.problem);
        let reassignments = u64::from(may_reassignment) * Reassigner::memory(settings.problem);
        plain::memory(settings.problem)
            + reassignments
            + tables.max(u64::from(rewires(settings)) * rewiring_memory(settings))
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
        let rules = Rules {
            aim: settings.aim,
            ..state.details()
        };
        let state = &rules.at(state.graph.clone()).following(state);
        if rules.is_thrifty || (!rules.on_tables && rewires(settings)) {
            return Ok(Box::new(constrained::landscape(
                settings, state, rng, halt,
            )?));
        }
        let graph = Arc::unwrap_or_clone(plain::graph(settings, state, rng, halt)?);
        if !rules.on_tables {
            Ok(Box::new(ExactBfs::new(problem, graph, rules, halt)?))
        } else if problem.degree() <= Narrow::MAX_DEGREE {
            on_tables::<Narrow>(problem, graph, rules, halt)
        } else {
            on_tables::<Wide>(problem, graph, rules, halt)
        }
    }

    fn describe(&self, settings: &Settings, state: &State) -> String {
        let rules: Rules = state.details();
        let reassignments =
            settings.restriction().is_none() && rules.reassignments(settings.problem);
        let method = match (rules.enumeration, reassignments) {
            _ if rules.is_thrifty => "rewiring for less outlay",
            (Some(_), false) => "descent by swaps on the exact score",
            (Some(_), true) => "descent by reassignments on the exact score",
            (None, false) => "annealing of swaps on the exact score",
            (None, true) => "annealing of reassignments on the exact score",
        };
        let symmetry = match rules.symmetry.unwrap_or_default() {
            GridSymmetry::None => "",
            GridSymmetry::HalfTurn => " with a half turn",
            GridSymmetry::QuarterTurn => " with a quarter turn",
        };
        plain::describe(state, &format!("{method}{symmetry}"))
    }
}

fn on_tables<W: Width>(
    problem: Problem,
    graph: Graph,
    rules: Rules,
    halt: &Halt,
) -> Result<Box<dyn Landscape>, Halted> {
    let scanner = Scanner::<W>::new(problem, graph, halt)?;
    Ok(Box::new(ExactTables::new(scanner, rules, halt)?))
}
