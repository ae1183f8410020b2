//! Annealing of a graph with symmetry, scored exactly from one node per orbit. The families of lifts share it.

use fewhops_core::Problem;
use fewhops_core::score::hops::Hops;
use fewhops_core::score::waste::{cycle_wastes, far_nodes};
use fewhops_core::support::halt::{Halt, Halted};
use rand::RngExt;

use super::manner::Manner;
use crate::landscape::random::{Generator, slack};
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};
use crate::objective::energy::Energy;

/// The weight of the diameter in the energy, in units of √n. Chosen on Graph Golf's sparse problems.
const PULL: f64 = 2.0;
/// What a pair beyond the aim of a hunt costs, beside the 1 that it adds to the distance sum.
const FAR_PENALTY: f64 = 12.0;
/// About the nanoseconds of drawing a move.
const STEP_WORK: u64 = 120;
/// Past this depth, judging the layers so far would cost more than it saves.
const DEEPEST_EXIT: usize = 64;
/// About what the ASPL would gain if every node were added or removed, with random edges in the place of chosen ones.
const SPOILAGE: f64 = 0.3;
/// A diameter survives a change of order only if a random graph has at most this many nodes too far from each node.
const LASTING_FAR_NODES: f64 = 16.0;

/// A small graph that stands for a large one with symmetry.
pub trait Quotient: Send {
    /// The order of the large graph.
    fn order(&self) -> usize;
    /// What the pairs from a node of a full orbit count for in the layers, and those from all sources together.
    fn weights(&self) -> (u64, u64);
    /// Its own, each an orbit of the large graph's.
    fn edges(&self) -> f64;
    /// Makes a random move, unless it returns false.
    fn mutate(&mut self, rng: &mut Generator) -> bool;
    /// Returns whether it will list moves by these wastes of cycles. If not, the next three are never called.
    fn take_guide(&mut self, _wastes: Vec<f32>) -> bool {
        false
    }
    /// Lists some moves on the same edges, the most promising first, and returns the work of that.
    fn shortlist(&mut self, _rng: &mut Generator) -> u64 {
        0
    }
    /// By how much the move at this place of the list should raise the energy.
    fn forecast(&self, _place: usize) -> Option<f64> {
        None
    }
    /// Makes the move at this place of the list, unless it returns false.
    fn make(&mut self, _place: usize) -> bool {
        false
    }
    /// Takes back the last move.
    fn undo(&mut self);
    /// Searches until nothing is left to reach, or `go_on` says no to the layers so far. Returns whether it got to the end.
    fn search(&mut self, halt: &Halt, go_on: impl FnMut(&[u64]) -> bool) -> Result<bool, Halted>;
    /// The (source, node) pairs at distance 1, 2, … that the last search found.
    fn layers(&self) -> &[u64];
    /// Of the last search.
    fn work(&self) -> u64;
    fn state(&self) -> State;
}

/// The exact objective or, in a hunt, the distance sum plus a waste for each pair beyond the aim.
#[derive(Clone, Copy)]
struct Objective {
    energy: Energy,
    aim: Option<usize>,
}

impl Objective {
    /// The pairs that are known to lie beyond the aim, after a search that is complete or not.
    fn far_pairs(&self, layers: &[u64], is_complete: bool) -> u64 {
        match self.aim {
            Some(aim) if is_complete || layers.len() >= aim => {
                self.energy.pairs - layers.iter().take(aim).sum::<u64>()
            }
            _ => 0,
        }
    }

    fn of(&self, layers: &[u64]) -> f64 {
        self.energy.of(layers) + FAR_PENALTY * self.far_pairs(layers, true) as f64
    }

    fn least_after(&self, layers: &[u64]) -> f64 {
        self.energy.least_after(layers) + FAR_PENALTY * self.far_pairs(layers, false) as f64
    }
}

pub struct Symmetric<Q> {
    quotient: Q,
    objective: Objective,
    manner: Manner,
    /// How much a lag in one layer should have grown by the end.
    widening: f64,
    layers: Vec<u64>,
    energy: f64,
    /// What the ASPL gains on the way from the graph's order to the problem's.
    resizing: f64,
}

impl<Q: Quotient> Symmetric<Q> {
    pub fn new(
        problem: Problem,
        mut quotient: Q,
        aim: Option<u32>,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        let own = Problem::new(quotient.order(), problem.degree())
            .expect("candidates have feasible orders");
        let (unit, sources) = quotient.weights();
        let pull = if aim.is_some() {
            0.0
        } else {
            PULL * unit as f64 * (own.order() as f64).sqrt()
        };
        let mut energy = Energy::new(own, sources * (own.order() as u64 - 1), pull);
        if own != problem {
            energy.lowest_diameter = lasting_diameter(problem);
        }
        let objective = Objective {
            energy,
            aim: aim.map(|aim| aim as usize),
        };
        let wastes = cycle_wastes(own, aim.map(|aim| (aim, FAR_PENALTY)));
        let mut manner = Manner::new(quotient.edges(), wastes.len());
        if manner.guided > 0.0 && !quotient.take_guide(wastes) {
            manner = manner.blind();
        }
        quotient.search(halt, |_| true)?;
        let layers = quotient.layers().to_vec();
        let spoiled = own.order().abs_diff(problem.order()) as f64 / problem.order() as f64;
        Ok(Self {
            energy: objective.of(&layers),
            quotient,
            objective,
            manner,
            widening: (problem.degree() - 1).min(10) as f64,
            layers,
            resizing: problem.aspl_bound() - own.aspl_bound() + SPOILAGE * spoiled,
        })
    }

    /// Keeps the last move or takes it back, and returns whether it is kept.
    fn judge(&mut self, slack: f64, work: &mut u64, halt: &Halt) -> Result<bool, Halted> {
        let verdict = self.evaluate(slack, halt);
        *work += self.quotient.work();
        if let Ok(Some(energy)) = verdict {
            self.energy = energy;
            self.quotient.layers().clone_into(&mut self.layers);
        } else {
            self.quotient.undo();
        }
        Ok(verdict?.is_some())
    }

    /// Searches the changed graph, and returns its energy if that is within `slack` of the current one.
    fn evaluate(&mut self, slack: f64, halt: &Halt) -> Result<Option<f64>, Halted> {
        let Self {
            objective,
            widening,
            ..
        } = *self;
        let ceiling = self.energy + slack;
        let current = &self.layers;
        let (mut reached, mut lag, mut lost) = (0, 0.0, 0.0);
        let is_promising = |layers: &[u64]| {
            let depth = layers.len();
            let layer = layers[depth - 1];
            reached += layer;
            lag += current.get(depth - 1).map_or(0.0, |&count| count as f64) - layer as f64;
            lost += lag;
            // While the ball still grows, a lag only widens: such a move is dropped before it is proven bad.
            let lags = 2 * reached < objective.energy.pairs && lost + widening * lag > slack;
            // Before the last layers, the bound is as good as never reached.
            let is_lost =
                || 4 * reached > objective.energy.pairs && objective.least_after(layers) > ceiling;
            depth > DEEPEST_EXIT || !(lags || is_lost())
        };
        let is_complete = self.quotient.search(halt, is_promising)?;
        let energy = is_complete.then(|| objective.of(self.quotient.layers()));
        Ok(energy.filter(|&energy| energy <= ceiling))
    }
}

/// A lift of another order would pay in ASPL for any lower diameter, and then lose it past repairing.
fn lasting_diameter(problem: Problem) -> u32 {
    (problem.diameter_bound()..problem.order() as u32)
        .find(|&diameter| far_nodes(problem, diameter) <= LASTING_FAR_NODES)
        .unwrap_or(problem.diameter_bound())
}

impl<Q: Quotient> Landscape for Symmetric<Q> {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let before = self.energy;
        let slack = slack(temperature, rng);
        let mut work = STEP_WORK;
        if rng.random_bool(self.manner.guided) {
            work += self.quotient.shortlist(rng);
            let bar = slack + self.manner.tolerance() * temperature;
            for place in 0.. {
                let is_promising = self
                    .quotient
                    .forecast(place)
                    .is_some_and(|rise| rise <= bar);
                if !is_promising
                    || (self.quotient.make(place) && self.judge(slack, &mut work, halt)?)
                {
                    break;
                }
            }
        } else if self.quotient.mutate(rng) {
            self.judge(slack, &mut work, halt)?;
        }
        Ok(Step {
            moved: self.energy != before,
            work,
        })
    }

    fn energy(&self) -> f64 {
        self.energy
    }

    fn prediction(&self) -> Hops {
        let own = Hops::of(&self.layers, self.objective.energy.pairs);
        Hops {
            diameter: own.diameter.max(self.objective.energy.lowest_diameter),
            aspl: own.aspl + self.resizing,
        }
    }

    fn shortfall(&self) -> u64 {
        self.objective
            .far_pairs(&self.layers, true)
            .div_ceil(self.quotient.weights().0)
    }

    fn cooling(&self) -> Cooling {
        self.manner.cooling((self.quotient.order() as f64).sqrt())
    }

    fn state(&self) -> State {
        self.quotient.state()
    }
}
