//! Anneals which node of a finished graph stands where, for cheaper cables at the same hops.

use std::sync::Arc;

use fewhops_core::Constraints;
use fewhops_core::moves::placement::{Aim, Placement};
use fewhops_core::problem::constraints::Outlay;
use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::Measure;
use fewhops_core::support::halt::{Halt, Halted};
use serde::{Deserialize, Serialize};

use super::interface::{Candidate, Family};
use super::plain;
use crate::Settings;
use crate::landscape::random::{Generator, slack};
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};
use crate::objective::scored::Scored;
use crate::objective::scorer::{Built, Cost, Scorer};

const KEY: &str = "placing";
/// A step tries this many exchanges, and so takes about as long as one on the edges.
const EXCHANGES_PER_STEP: u64 = 64;

pub struct Placing;

/// The state's graph is as it was before it was placed.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct Details {
    /// By node.
    places: Option<Vec<u32>>,
    measure: Measure,
    temperatures: [f64; 2],
}

impl Placing {
    /// `None` unless there are prices, and no start graph holds the nodes in their places.
    pub fn constraints(settings: &Settings) -> Option<&Constraints> {
        (settings.constraints.as_ref())
            .filter(|own| own.prices().is_some() && own.start().is_none())
    }

    /// The state that goes on from `best`.
    pub fn state(constraints: &Constraints, best: &Scored) -> State {
        let placement = Placement::new(constraints, best.graph.clone(), None);
        let details = Details {
            places: None,
            measure: best.measure.clone(),
            temperatures: placement.temperatures(Aim::Cost),
        };
        State::new(KEY, details).continuing(best.graph.clone(), best.origin.clone())
    }
}

fn placement(settings: &Settings, state: &State) -> Placement {
    let constraints = Placing::constraints(settings).expect("the state is of these settings");
    let graph = state.graph.clone().expect("the state has a graph");
    Placement::new(constraints, graph, state.details::<Details>().places)
}

impl Family for Placing {
    fn key(&self) -> &'static str {
        KEY
    }

    fn honours_constraints(&self) -> bool {
        true
    }

    /// It makes no graphs of its own.
    fn suits(&self, _: &Settings, _: Scorer) -> bool {
        false
    }

    fn candidates(&self, _: &Settings) -> Vec<Candidate> {
        Vec::new()
    }

    fn memory(&self, settings: &Settings) -> u64 {
        plain::memory(settings.problem)
    }

    fn predictions_bind(&self) -> bool {
        true
    }

    fn can_read(&self, state: &State) -> bool {
        state.try_details::<Details>().is_some()
    }

    fn landscape(
        &self,
        settings: &Settings,
        state: &State,
        _: &mut Generator,
        _: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted> {
        Ok(Box::new(Places {
            placement: placement(settings, state).keeping(settings.demand.fixed_servers()),
            details: state.details(),
        }))
    }

    fn graph(
        &self,
        settings: &Settings,
        state: &State,
        _: &mut Generator,
        _: &Halt,
    ) -> Result<Built, Halted> {
        Ok(Built::plain(placement(settings, state).graph()))
    }

    fn known_measure(&self, state: &State) -> Option<Measure> {
        Some(state.details::<Details>().measure)
    }

    fn cost(&self, _: &Settings, _: &State) -> Cost {
        Cost {
            orbits: Some(1),
            ..Cost::PLAIN
        }
    }

    fn describe(&self, _: &Settings, state: &State) -> String {
        plain::describe(state, "placing for cheap cables")
    }
}

struct Places {
    placement: Placement,
    details: Details,
}

impl Landscape for Places {
    fn step(&mut self, temperature: f64, rng: &mut Generator, _: &Halt) -> Result<Step, Halted> {
        let mut moved = false;
        for _ in 0..EXCHANGES_PER_STEP {
            moved |= self.placement.step(Aim::Cost, slack(temperature, rng), rng);
        }
        let work = EXCHANGES_PER_STEP * Placement::step_work(self.placement.constraints());
        Ok(Step { moved, work })
    }

    fn energy(&self) -> f64 {
        self.placement.cost().amount()
    }

    fn prediction(&self) -> Hops {
        self.details.measure.hops()
    }

    fn outlay(&self) -> Outlay {
        Outlay {
            cost: self.placement.cost(),
            changes: 0,
        }
    }

    fn cooling(&self) -> Cooling {
        let [hot, cold] = self.details.temperatures;
        Cooling::Temperatures { hot, cold }
    }

    fn state(&self) -> State {
        let details = Details {
            places: Some(self.placement.places().to_vec()),
            ..self.details.clone()
        };
        State::new(KEY, details).at(Arc::clone(self.placement.unplaced()))
    }

    fn copy_work(&self) -> u64 {
        self.placement.places().len() as u64
    }
}
