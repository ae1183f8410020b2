//! When a descent may call its graph a local optimum, and how it goes on from one.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::Objective;
use crate::family::{exact, perturbed};
use crate::landscape::random::generator;
use crate::landscape::state::State;
use crate::objective::scored::Scored;
use crate::plan::stage::{Context, Outcome};

/// The generators of perturbations are numbered from here, clear of all others.
const FIRST_STREAM: u64 = 1 << 61;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Descent {
    /// Each chain descends on its objective from its own graph.
    #[default]
    Own,
    /// That objective is not the rank, or the best graph is no chain's. So every swap of the best is tried.
    Checking,
    AtLocalOptimum,
    /// The run was given more budget. It has drawn this many perturbations of the best graph.
    Iterating(u64),
}

impl Descent {
    /// What follows a stage in which every chain has settled.
    pub fn after_settling(self, context: &Context, outcomes: &[Option<Outcome>]) -> Self {
        if matches!(self, Self::Iterating(_)) {
            return self;
        }
        let Some(best) = exact_best(context) else {
            return Self::Iterating(0);
        };
        let ended_at_best = (outcomes.iter().flatten())
            .any(|outcome| outcome.best.state.graph.as_ref() == Some(&best.graph));
        let asked_for_cycles = context.settings.search.objective == Objective::Cycles;
        match self {
            Self::Own if ended_at_best && asked_for_cycles => Self::AtLocalOptimum,
            Self::Checking if ended_at_best => Self::AtLocalOptimum,
            _ => Self::Checking,
        }
    }

    /// The state that all chains check, if that is what they do.
    pub fn check(self, context: &Context, has_tables: bool) -> Option<State> {
        let best = exact_best(context).filter(|_| self == Self::Checking)?;
        // From diameter 4, the tables would take a pair at distance 5 for one at 4.
        let on_tables = has_tables && best.hops().diameter <= 3;
        let rules = exact::Rules {
            by_rank: true,
            ..exact::Rules::descent(on_tables, context.settings.search.proposal)
        };
        Some((rules.at(None)).continuing(best.graph.clone(), best.origin.clone()))
    }

    /// While it iterates, moves a chain's state to a perturbation of the best graph.
    pub fn perturb(&mut self, context: &Context, state: &mut State) {
        let Self::Iterating(drawn) = self else { return };
        if let Some(best) = exact_best(context) {
            state.graph = Some(best.graph.clone());
            state.origin = Some(best.origin.clone());
        }
        *drawn += 1;
        let mut rng = generator(context.settings.search.seed, FIRST_STREAM + *drawn);
        state.graph = state
            .graph
            .take()
            .map(|graph| Arc::new(perturbed(context.settings, &graph, &mut rng)));
    }
}

/// A start graph with free ports is no point of a landscape, and an estimate proves nothing.
fn exact_best<'a>(context: &Context<'a>) -> Option<&'a Scored> {
    let is_whole = |best: &Scored| {
        context.settings.restriction().is_some()
            || best.graph.edge_count() == context.settings.problem.edges()
    };
    context
        .best
        .filter(|best| best.measure.exact && is_whole(best))
}
