//! Annealing of a voltage graph, scored exactly from one node per orbit.

use fewhops_core::Problem;
use fewhops_core::halt::{Halt, Halted};
use fewhops_core::kernel::Kernel;
use fewhops_core::lift::{Rotations, VoltageGraph};
use fewhops_core::quality::Quality;

use super::details::{Lift, at_order};
use crate::energy::Energy;
use crate::landscape::{Landscape, Step};
use crate::random::{Generator, slack};
use crate::schedule::Cooling;
use crate::state::State;

/// The weight of the diameter in the energy, in units of √n. Chosen on Graph Golf's sparse problems.
const PULL: f64 = 2.0;
/// Past this depth, judging the layers so far would cost more than it saves.
const DEEPEST_EXIT: usize = 64;
/// About what the ASPL would gain if every node were added or removed, with random edges in the place of chosen ones.
const SPOILAGE: f64 = 0.6;

pub struct Voltages {
    voltages: VoltageGraph,
    rotations: Rotations,
    objective: Energy,
    problem: Problem,
    layers: Vec<u64>,
    energy: f64,
    /// What the ASPL gains on the way from the lift's order to the problem's.
    resizing: f64,
}

impl Voltages {
    pub fn new(problem: Problem, voltages: VoltageGraph, halt: &Halt) -> Result<Self, Halted> {
        let own = at_order(problem, voltages.order());
        let pull = PULL * (own.order() as f64).sqrt();
        let objective = Energy::new(own, (voltages.orbits() * (own.order() - 1)) as u64, pull);
        let mut rotations = Rotations::new(&voltages, Kernel::best());
        rotations.search(halt, |_| true)?;
        let layers = rotations.layers().to_vec();
        let spoiled = own.order().abs_diff(problem.order()) as f64 / problem.order() as f64;
        let resizing = problem.aspl_bound() - own.aspl_bound() + SPOILAGE * spoiled;
        Ok(Self {
            energy: objective.of(&layers),
            voltages,
            rotations,
            objective,
            problem,
            layers,
            resizing,
        })
    }

    /// Searches the changed lift, and returns its energy if that is within `slack` of the current one.
    fn evaluate(&mut self, slack: f64, halt: &Halt) -> Result<Option<f64>, Halted> {
        let (objective, ceiling, current) = (self.objective, self.energy + slack, &self.layers);
        let (mut reached, mut lag, mut lost) = (0, 0.0, 0.0);
        let widening = (self.voltages.degree() - 1).min(10) as f64;
        let is_promising = |layers: &[u64]| {
            let (depth, layer) = (layers.len(), layers[layers.len() - 1]);
            reached += layer;
            lag += current.get(depth - 1).map_or(0.0, |&count| count as f64) - layer as f64;
            lost += lag;
            // While the ball still grows, a lag only widens: such a move is dropped before it is proven bad.
            let lags = 2 * reached < objective.pairs && lost + widening * lag > slack;
            depth > DEEPEST_EXIT || (!lags && objective.least_after(layers) <= ceiling)
        };
        let is_complete = self.rotations.search(halt, is_promising)?;
        Ok(is_complete
            .then(|| objective.of(self.rotations.layers()))
            .filter(|&energy| energy <= ceiling))
    }
}

impl Landscape for Voltages {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let undo = self.voltages.mutate(rng);
        if self.voltages.has_repeats(&undo) {
            self.voltages.restore(&undo);
            return Ok(Step {
                moved: false,
                work: 100 + 2 * self.voltages.degree() as u64,
            });
        }
        self.rotations.refresh(&self.voltages, &undo);
        let before = self.energy;
        match self.evaluate(slack(temperature, rng), halt) {
            Ok(Some(energy)) => {
                self.energy = energy;
                self.rotations.layers().clone_into(&mut self.layers);
            }
            refused => {
                self.voltages.restore(&undo);
                self.rotations.refresh(&self.voltages, &undo);
                refused?;
            }
        }
        Ok(Step {
            moved: self.energy != before,
            work: 150 + self.rotations.work(),
        })
    }

    fn energy(&self) -> f64 {
        self.energy
    }

    fn prediction(&self) -> Quality {
        let own = Quality::of(&self.layers, self.objective.pairs);
        Quality {
            aspl: own.aspl + self.resizing,
            ..own
        }
    }

    fn cooling(&self) -> Cooling {
        Cooling::Acceptance {
            hot: 0.012,
            cold: 0.001,
            guess: (self.voltages.order() as f64).sqrt(),
        }
    }

    fn state(&self) -> State {
        Lift::Drawn(self.voltages.clone()).state(self.problem)
    }
}
