//! What a chain anneals: a state, the moves from it, and an energy.

pub mod random;
pub mod schedule;
pub mod state;

use fewhops_core::problem::constraints::Outlay;
use fewhops_core::score::hops::Hops;
use fewhops_core::support::halt::{Halt, Halted};

use crate::landscape::random::Generator;
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;

pub trait Landscape: Send {
    /// Tries one move. If it is halted, nothing has changed.
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted>;

    /// What the temperature is measured against.
    fn energy(&self) -> f64;

    /// How good the landscape expects its graph to be. It steers the search and is never reported.
    fn prediction(&self) -> Hops;

    /// What it knows of that graph beside the hops.
    fn insight(&self) -> Option<Insight> {
        None
    }

    /// What its graph takes in money and changes, if it keeps count of that.
    fn outlay(&self) -> Outlay {
        Outlay::NONE
    }

    /// In a hunt, the pairs beyond the aim. Pairs that a symmetry maps to each other count as one.
    fn shortfall(&self) -> u64 {
        0
    }

    /// The pairs of the whole graph beyond the aim, if it counts them.
    fn far_pairs(&self) -> u64 {
        0
    }

    fn cooling(&self) -> Cooling;

    /// Where it is now, for any chain to set out from.
    fn state(&self) -> State;

    /// The state with all else that steers the landscape. One built from it must go on exactly as this one would.
    fn suspend(&self) -> State {
        self.state()
    }

    /// The work of [`state`](Self::state), if that is worth counting.
    fn copy_work(&self) -> u64 {
        0
    }

    /// Whether further steps are pointless.
    fn is_settled(&self) -> bool {
        false
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Insight {
    /// The busiest edge should carry this many times the mean.
    Imbalance(f64),
    /// It has measured the fabric itself, and its hops are those between servers if there are any.
    Fabric {
        order: usize,
        throughput: Option<f64>,
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Step {
    /// Whether the energy changed.
    pub moved: bool,
    /// About the nanoseconds that the step took, by a formula, so that it is the same on every run.
    pub work: u64,
}
