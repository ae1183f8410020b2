//! Anneals a fabric, which is measured anew after each move.

use std::sync::Arc;

use fewhops_core::Graph;
use fewhops_core::moves::fabric::FabricMover;
use fewhops_core::moves::relief::Relief;
use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::is_connected;
use fewhops_core::support::halt::{Halt, Halted};
use rand::RngExt;

use super::meter::{Meter, Reading};
use crate::landscape::random::{Generator, slack};
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Insight, Landscape, Step};
use crate::{Goal, Method, Settings};

/// The shares of moves that are kept at the start and at the end of a cooling: from a random graph, and from a good
/// one. For the load most moves are forecast to gain, so more are kept.
const FOR_HOPS: [[f64; 2]; 2] = [[0.05, 0.003], [0.01, 0.002]];
const FOR_LOAD: [[f64; 2]; 2] = [[0.2, 0.02], [0.08, 0.01]];
/// A temperature to start looking from.
const GUESS: f64 = 0.1;
/// The share of steps that go by forecasts of the load. Only the others move servers and fill ports.
const GUIDED: f64 = 0.85;
/// About the nanoseconds of a step beside its search, and of copying a port.
const STEP_WORK: u64 = 500;
const PORT_WORK: u64 = 2;

pub struct Swaps {
    /// With the graph that it set out from until a move is kept, so that one which has not gained keeps its description.
    state: State,
    mover: FabricMover,
    meter: Meter,
    now: Reading,
    relief: Option<Relief>,
    cooling: Cooling,
}

impl Swaps {
    /// With `polishes`, the graph is a good one already.
    pub fn new(
        settings: &Settings,
        state: State,
        graph: Arc<Graph>,
        polishes: bool,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        let mover = match settings.demand.sizing() {
            Some(sizing) => FabricMover::sized(sizing, &graph),
            None => FabricMover::within(&settings.rules(), &graph),
        };
        let mut meter = Meter::new(settings, graph.order());
        let now = meter.read(mover.graph(), halt)?;
        let [hot, cold] = match settings.demand.goal() {
            Goal::Hops => FOR_HOPS[usize::from(polishes)],
            Goal::Throughput => FOR_LOAD[usize::from(polishes)],
        };
        Ok(Self {
            state: state.at(graph),
            relief: meter.relief(mover.graph(), &now),
            cooling: match settings.search.method {
                Method::Descent => Cooling::FROZEN,
                _ => Cooling::Acceptance {
                    hot,
                    cold,
                    guess: GUESS,
                },
            },
            mover,
            meter,
            now,
        })
    }
}

impl Landscape for Swaps {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let before = self.now.energy;
        let ceiling = before + slack(temperature, rng);
        let [renewing, forecasting] = self.relief.as_ref().map_or([0, 0], Relief::work);
        let mut work = STEP_WORK + forecasting;
        let attempt = match self.relief.as_ref().filter(|_| rng.random_bool(GUIDED)) {
            Some(relief) => self.mover.attempt_relief(relief, rng),
            None => self.mover.attempt(self.now.loads.as_deref(), rng),
        };
        if let Some(attempt) = attempt {
            let reading = self.meter.read(&attempt.graph, halt);
            work += self.copy_work() + reading.as_ref().map_or(0, |own| own.work);
            match reading {
                // A switch without servers could come loose, and the reading would not show it.
                Ok(reading) if reading.energy <= ceiling && is_connected(&attempt.graph) => {
                    self.mover.keep(attempt);
                    self.state.graph = Some(self.mover.graph().clone().into());
                    self.relief = self.meter.relief(self.mover.graph(), &reading);
                    self.now = reading;
                    work += renewing;
                }
                other => {
                    self.mover.take_back(attempt);
                    other?;
                }
            }
        }
        Ok(Step {
            moved: self.now.energy != before,
            work,
        })
    }

    fn energy(&self) -> f64 {
        self.now.energy
    }

    fn prediction(&self) -> Hops {
        self.now.hops
    }

    fn insight(&self) -> Option<Insight> {
        Some(Insight::Fabric {
            order: self.mover.graph().order(),
            throughput: self.now.throughput,
        })
    }

    fn cooling(&self) -> Cooling {
        self.cooling
    }

    fn state(&self) -> State {
        self.state.clone()
    }

    fn copy_work(&self) -> u64 {
        PORT_WORK * 2 * self.mover.graph().edge_count() as u64
    }
}
