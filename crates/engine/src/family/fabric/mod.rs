//! Swaps of edges and moves of servers, judged by the hops between servers or by the load on the cables.
//!
//! It searches small fabrics from the start, and improves what the other families have made of any size.

mod landscape;
mod meter;

use fewhops_core::moves::relief::Relief;
use fewhops_core::score::measure::search_work;
use fewhops_core::score::network::load::load_work;
use fewhops_core::support::halt::{Halt, Halted};
use landscape::Swaps;
use serde::{Deserialize, Serialize};

use super::interface::{Candidate, Family, Improver};
use super::plain;
use crate::landscape::Landscape;
use crate::landscape::random::Generator;
use crate::landscape::state::State;
use crate::objective::scored::Scored;
use crate::objective::scorer::Scorer;
use crate::objective::{Rank, Ranking};
use crate::{Goal, Method, Settings};

const KEY: &str = "fabric";
/// An improvement is left out unless it can try this many moves.
const LEAST_MOVES: f64 = 50.0;
/// The few edges that patch up a graph cost it about this share of its throughput, which so many moves win back.
const RECOVERY: f64 = 0.08;
const RECOVERY_MOVES: f64 = 300.0;

pub struct FabricSwaps;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default)]
struct Rules {
    polishes: bool,
}

impl Family for FabricSwaps {
    fn key(&self) -> &'static str {
        KEY
    }

    fn name(&self) -> &'static str {
        "swaps on the fabric"
    }

    fn honours_constraints(&self) -> bool {
        true
    }

    /// A large graph gets to few hops sooner by a family that need not search it anew for each move.
    fn suits(&self, settings: &Settings, _: Scorer) -> bool {
        let method = settings.method().0;
        let is_alone = method != Method::Auto || settings.restriction().is_some();
        let is_needed = settings.problem.degree() <= 2
            || (is_alone && settings.demand.goal() == Goal::Throughput);
        !settings.demand.is_plain()
            && matches!(method, Method::Auto | Method::Anneal | Method::Descent)
            && (plain::is_small(settings) || is_needed)
    }

    fn candidates(&self, settings: &Settings) -> Vec<Candidate> {
        match settings.demand.is_plain() {
            true => Vec::new(),
            false => Candidate::only(State::new(KEY, Rules::default())),
        }
    }

    fn memory(&self, settings: &Settings) -> u64 {
        // The arcs of a search and the loads take as much as some twenty graphs. Old and new forecasts meet for a moment.
        let loads = 20 * plain::graph_bytes(settings.problem)
            + 2 * Relief::memory(settings.problem.order());
        plain::memory(settings.problem)
            + u64::from(settings.demand.goal() == Goal::Throughput) * loads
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
        let graph = match (&state.graph, &settings.start) {
            (Some(graph), _) => graph.clone(),
            (None, Some(start)) => plain::completed(settings, start, rng, halt)?.into(),
            (None, None) => {
                let random = plain::random_graph(settings, rng, halt)?;
                settings
                    .demand
                    .fitted(&random, rng)
                    .unwrap_or(random)
                    .into()
            }
        };
        let rules: Rules = state.details();
        Ok(Box::new(Swaps::new(
            settings,
            State::new(KEY, rules),
            graph,
            rules.polishes,
            halt,
        )?))
    }

    fn describe(&self, settings: &Settings, state: &State) -> String {
        let moves = settings
            .demand
            .sizing()
            .map_or("swaps", |_| "swaps and moves of servers");
        let measure = match settings.demand.goal() {
            Goal::Hops => "the hops between servers",
            Goal::Throughput => "the load",
        };
        plain::describe(state, &format!("{moves} on {measure}"))
    }
}

impl Improver for FabricSwaps {
    fn key(&self) -> &'static str {
        KEY
    }

    fn memory(&self, settings: &Settings) -> u64 {
        u64::from(!settings.demand.is_plain()) * Family::memory(self, settings)
    }

    fn promise(&self, settings: &Settings, graph: &Scored, work: f64) -> Option<Rank> {
        let (service, order) = (graph.measure.service?, graph.graph.order());
        let per_move = match settings.demand.goal() {
            Goal::Hops => search_work(settings.problem, order),
            Goal::Throughput => load_work(settings.problem, order),
        };
        let moves = work / per_move as f64;
        let recovered = |(own, bound): (f64, f64)| {
            bound.min(own * (1.0 + RECOVERY * (moves / RECOVERY_MOVES).min(1.0)))
        };
        let throughput = service
            .throughput
            .zip(service.throughput_bound)
            .map(recovered);
        let hope = Ranking::of(settings).of_fabric(order, service.hops, throughput);
        (moves >= LEAST_MOVES).then_some(hope.min(graph.rank))
    }

    fn state(&self, _: &Settings, _: &Scored, _: f64) -> State {
        State::new(KEY, Rules { polishes: true })
    }
}
