//! Follows one recipe again and again, each time with more effort, and keeps the best graph.
//!
//! A build is far longer than a step of any other landscape. So steps put work by until it pays for a build, and a
//! budget of steps means about the same here as elsewhere.

use std::sync::Arc;

use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::{Measure, Sources, measure_work};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::{Graph, Problem};

use super::details::{Builds, KEY};
use crate::landscape::random::Generator;
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};

/// About a step of annealing at a few thousand nodes.
const STEP_WORK: u64 = 20_000;
/// The sources by which two builds are compared: one stripe.
const SAMPLE: usize = 512;
/// After so many builds without a gain, the effort has grown tenfold, and more of it would not be used.
const PATIENCE: u32 = 6;

pub struct Building {
    pub problem: Problem,
    pub builds: Builds,
    pub graph: Option<Arc<Graph>>,
}

/// The work of the next build and of measuring it.
pub fn build_work(problem: Problem, builds: &Builds) -> u64 {
    let measuring = measure_work(problem, SAMPLE.min(problem.order()));
    builds.recipe.work(problem) + builds.effort + measuring
}

impl Building {
    /// Returns whether the graph is better than the last.
    fn build(&mut self, rng: &mut Generator, halt: &Halt) -> Result<bool, Halted> {
        let Builds { recipe, effort, .. } = &self.builds;
        let Some(graph) = recipe.build(self.problem, *effort, rng, halt)? else {
            return Ok(false);
        };
        let prediction = Measure::of(&graph, Sources::Sample(SAMPLE), halt)?.hops();
        let is_better = prediction < self.builds.prediction;
        self.builds.in_vain += 1;
        if is_better {
            self.builds.in_vain = 0;
            self.builds.prediction = prediction;
            self.graph = Some(Arc::new(graph));
        }
        Ok(is_better)
    }
}

impl Landscape for Building {
    fn step(&mut self, _: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let build_work = build_work(self.problem, &self.builds);
        let mut moved = false;
        if self.builds.credit >= build_work {
            moved = self.build(rng, halt)?;
            self.builds.credit -= build_work;
            self.builds.effort += build_work / 2;
        }
        self.builds.credit += STEP_WORK;
        Ok(Step {
            moved,
            work: STEP_WORK,
        })
    }

    fn energy(&self) -> f64 {
        self.builds.prediction.aspl.min(self.problem.order() as f64)
    }

    fn prediction(&self) -> Hops {
        self.builds.prediction
    }

    fn cooling(&self) -> Cooling {
        // No build depends on it, but a ladder needs temperatures above zero.
        Cooling::Temperatures {
            hot: 2.0,
            cold: 1.0,
        }
    }

    fn state(&self) -> State {
        State::new(KEY, self.builds.clone()).at(self.graph.clone())
    }

    fn is_settled(&self) -> bool {
        self.builds.in_vain >= PATIENCE
    }
}
