//! A voltage graph with the buffers that search its lift.

use fewhops_core::Problem;
use fewhops_core::halt::{Halt, Halted};
use fewhops_core::kernel::Kernel;
use fewhops_core::lift::{Rotations, Undo, VoltageGraph};

use super::details::Lift;
use crate::family::symmetric::Quotient;
use crate::random::Generator;
use crate::state::State;

pub struct Voltages {
    problem: Problem,
    voltages: VoltageGraph,
    rotations: Rotations,
    last_move: Undo,
}

impl Voltages {
    pub fn new(problem: Problem, voltages: VoltageGraph) -> Self {
        Self {
            problem,
            rotations: Rotations::new(&voltages, Kernel::best()),
            voltages,
            last_move: Undo::default(),
        }
    }
}

impl Quotient for Voltages {
    fn order(&self) -> usize {
        self.voltages.order()
    }

    fn weights(&self) -> (u64, u64) {
        (1, self.voltages.orbits() as u64)
    }

    fn mutate(&mut self, rng: &mut Generator) -> bool {
        self.last_move = self.voltages.mutate(rng);
        if self.voltages.has_repeats(&self.last_move) {
            self.voltages.restore(&self.last_move);
            return false;
        }
        self.rotations.refresh(&self.voltages, &self.last_move);
        true
    }

    fn undo(&mut self) {
        self.voltages.restore(&self.last_move);
        self.rotations.refresh(&self.voltages, &self.last_move);
    }

    fn search(&mut self, halt: &Halt, go_on: impl FnMut(&[u64]) -> bool) -> Result<bool, Halted> {
        self.rotations.search(halt, go_on)
    }

    fn layers(&self) -> &[u64] {
        self.rotations.layers()
    }

    fn work(&self) -> u64 {
        self.rotations.work()
    }

    fn state(&self) -> State {
        Lift::Drawn(self.voltages.clone()).state(self.problem)
    }
}
