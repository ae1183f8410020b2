//! The plan of the methods `anneal` and `descent`: plain swaps from start to end.

use serde::{Deserialize, Serialize};

use super::descent::Descent;
use crate::Objective;
use crate::config::tuning::TUNING;
use crate::family::{self, cycles, exact};
use crate::landscape::state::State;
use crate::plan::stage::{Context, Outcome, Purpose, Stage};

pub const START_GRAPH: &str = "the start graph";

#[derive(Debug, Serialize, Deserialize)]
pub struct Direct {
    anneals: bool,
    on_cycles: bool,
    /// Whether the exact objective may use tables.
    has_tables: bool,
    last: Option<Purpose>,
    /// How the method `descent` stands.
    descent: Descent,
    /// By chain, the best of the last stage.
    kept: Vec<Option<Kept>>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct Kept {
    state: State,
    /// If the graph was scored.
    diameter: Option<u32>,
}

impl Direct {
    pub fn new(anneals: bool, on_cycles: bool, has_tables: bool) -> Self {
        Self {
            anneals,
            on_cycles,
            has_tables,
            last: None,
            descent: Descent::default(),
            kept: Vec::new(),
        }
    }

    pub fn stretches(&self, purpose: Purpose) -> bool {
        purpose == Purpose::Anneal || !self.anneals
    }

    pub fn is_exhausted(&self) -> bool {
        self.descent == Descent::AtLocalOptimum
    }

    pub fn leave_local_optimum(&mut self) {
        self.descent = Descent::Iterating(0);
    }

    pub fn next(&mut self, context: &Context) -> (Stage, Vec<State>) {
        let polishes_first = context.start.is_some() && !self.on_cycles;
        let (purpose, from, until) = match self.last {
            _ if !self.anneals => (Purpose::Descent, 0.0, 1.0),
            None if polishes_first => (Purpose::Descent, 0.0, TUNING.descend_until),
            _ if context.spent < TUNING.anneal_until => (Purpose::Anneal, 0.0, TUNING.anneal_until),
            Some(Purpose::Anneal) => (Purpose::Descent, context.spent, 1.0),
            // The descent has ended early; the cold end of the schedule may still find something.
            _ => (Purpose::Anneal, 0.0, 1.0),
        };
        self.last = Some(purpose);
        let descends = purpose == Purpose::Descent;
        let mut kept = std::mem::take(&mut self.kept);
        kept.resize(context.chains, None);
        let mut states: Vec<State> = match self.descent.check(context, self.has_tables) {
            Some(state) => vec![state],
            None => kept
                .into_iter()
                .map(|kept| self.state(context, descends, kept))
                .collect(),
        };
        for state in &mut states {
            self.descent.perturb(context, state);
        }
        // A descent on g predicts by the paper's upper bound, which its graph may beat.
        let is_exact = |state: &State| &*state.family == exact::KEY;
        let stage = Stage {
            purpose,
            from,
            until,
            work: None,
            predictions_bind: (!descends || states.iter().all(is_exact))
                && !exact::may_sample(context.settings),
        };
        (stage, states)
    }

    /// A chain goes on from its own graph, or else from the user's, or else from a random one.
    fn state(&self, context: &Context, descends: bool, kept: Option<Kept>) -> State {
        let search = &context.settings.search;
        let best_diameter = context.best.map(|best| best.hops().diameter);
        let (graph, origin, diameter) = match (kept, context.start) {
            (Some(Kept { state, diameter }), _) => {
                let origin = family::origin(context.settings, &state);
                (state.graph, Some(origin), diameter)
            }
            (None, Some(start)) => (
                Some(start.graph.clone()),
                Some(START_GRAPH.into()),
                best_diameter,
            ),
            (None, None) => (None, None, None),
        };
        // g cannot see a pair at distance 4, so unless g was asked for, the last stage repairs any that is left.
        let repairs = descends && search.objective == Objective::Auto && diameter > Some(3);
        // Annealing chains share one landscape, so they all go by the best graph's diameter.
        let diameter = diameter.filter(|_| descends).or(best_diameter);
        let on_tables = self.has_tables && diameter <= Some(4);
        let mut state = match (self.on_cycles && !repairs, descends) {
            (true, _) if cycles::holds_auctions(context.settings) => {
                cycles::Rules::auctions(descends).at(graph)
            }
            (true, true) => cycles::Rules::descent().at(graph),
            (true, false) => cycles::Rules::annealing(search.proposal).at(graph),
            (false, true) => exact::Rules::descent(on_tables, search.proposal).at(graph),
            (false, false) => exact::Rules::annealing(on_tables, search.proposal).at(graph),
        };
        state.origin = origin;
        state
    }

    pub fn absorb(&mut self, context: &Context, outcomes: Vec<Option<Outcome>>, all_settled: bool) {
        if all_settled && !self.anneals {
            self.descent = self.descent.after_settling(context, &outcomes);
        }
        let keep = |outcome: Outcome| Kept {
            state: outcome.best.state,
            diameter: outcome.scored.map(|scored| scored.hops().diameter),
        };
        self.kept = outcomes
            .into_iter()
            .map(|outcome| outcome.map(keep))
            .collect();
    }

    pub fn kept_state(&self, chain: usize) -> Option<&State> {
        Some(&self.kept.get(chain)?.as_ref()?.state)
    }

    pub fn adopt(&mut self, latest: Option<Purpose>, states: Vec<Option<State>>) {
        let keep = |state: State| Kept {
            state,
            diameter: None,
        };
        self.kept = states.into_iter().map(|state| state.map(keep)).collect();
        self.last = latest;
    }
}
