//! A voltage graph with the buffers that search its lift.

use fewhops_core::Problem;
use fewhops_core::construct::lift::{Guide, Rotations, Undo, VoltageGraph};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::support::kernel::Kernel;

use super::details::Lift;
use crate::family::symmetric::Quotient;
use crate::landscape::random::Generator;
use crate::landscape::state::State;

/// A larger lift does without a guide.
pub const GUIDE_BYTES: u64 = 4 << 20;

pub struct Voltages {
    problem: Problem,
    voltages: VoltageGraph,
    rotations: Rotations,
    moduli: Vec<u32>,
    last_move: Undo,
    guide: Option<Guide>,
}

impl Voltages {
    pub fn new(problem: Problem, voltages: VoltageGraph) -> Self {
        Self {
            problem,
            rotations: Rotations::new(&voltages, Kernel::best()),
            moduli: voltages.group().moduli(),
            voltages,
            last_move: Undo::default(),
            guide: None,
        }
    }

    fn keep_if_simple(&mut self) -> bool {
        if self.voltages.has_repeats(&self.last_move) {
            self.voltages.restore(&self.last_move);
            return false;
        }
        self.rotations.refresh(&self.voltages, &self.last_move);
        true
    }
}

impl Quotient for Voltages {
    fn order(&self) -> usize {
        self.voltages.order()
    }

    fn weights(&self) -> (u64, u64) {
        (1, self.voltages.orbits() as u64)
    }

    fn edges(&self) -> f64 {
        self.voltages.edges()
    }

    fn mutate(&mut self, rng: &mut Generator) -> bool {
        self.last_move = self.voltages.mutate(&self.moduli, rng);
        self.keep_if_simple()
    }

    fn take_guide(&mut self, prices: Vec<f32>) -> bool {
        let fits = Guide::bytes(&self.voltages) <= GUIDE_BYTES;
        self.guide = fits.then(|| Guide::new(&self.voltages, prices, Kernel::best()));
        fits
    }

    fn shortlist(&mut self, rng: &mut Generator) -> u64 {
        let guide = self.guide.as_mut().expect("it took a guide");
        guide.draw(&self.voltages, &self.rotations, rng)
    }

    fn forecast(&self, place: usize) -> Option<f64> {
        self.guide.as_ref()?.forecast(place)
    }

    fn make(&mut self, place: usize) -> bool {
        let guide = self.guide.as_ref().expect("it took a guide");
        self.last_move = guide.make(place, &mut self.voltages);
        self.keep_if_simple()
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
