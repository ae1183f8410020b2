//! Searches the orbit graphs of one group. Each choice of stabilisers has few graphs, so it hops from choice to choice.

use fewhops_core::construct::lift::{Lift, VoltageGraph};
use fewhops_core::score::hops::Hops;
use fewhops_core::support::halt::{Halt, Halted};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::landscape::Voltages;
use crate::Settings;
use crate::landscape::random::Generator;
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};

/// The mean number of steps at one choice. They take about as long as the hop to it.
const STAY: u32 = 200;
/// About the nanoseconds of a hop, for each element of the group.
const HOP_WORK: u64 = 200;

pub struct Hopping {
    pub family: &'static str,
    pub settings: Settings,
    pub aim: Option<u32>,
    /// With their stabilisers, and without edges. Those with the fewest orbits come first.
    pub choices: Vec<Lift>,
    pub current: Voltages,
}

impl Hopping {
    /// The number of orbits first, since the choices with few orbits are rare and the likeliest.
    fn choose(&self, rng: &mut Generator) -> Option<&Lift> {
        let alike = |left: &Lift, right: &Lift| left.symmetry.orbits() == right.symmetry.orbits();
        Vec::from_iter(self.choices.chunk_by(alike))
            .choose(rng)?
            .choose(rng)
    }
}

impl Landscape for Hopping {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        // Many choices have no regular graph at all, or no connected one.
        let stay = if self.prediction().is_connected() {
            STAY
        } else {
            STAY / 8
        };
        let Some(choice) = rng
            .random_ratio(1, stay)
            .then(|| self.choose(rng))
            .flatten()
        else {
            return self.current.step(temperature, rng, halt);
        };
        let work = HOP_WORK * choice.symmetry.group.order() as u64;
        let graph = VoltageGraph::new(choice.clone(), rng);
        self.current = Voltages::new(self.family, &self.settings, graph, self.aim, halt)?;
        Ok(Step { moved: true, work })
    }

    fn energy(&self) -> f64 {
        self.current.energy()
    }

    fn prediction(&self) -> Hops {
        self.current.prediction()
    }

    fn shortfall(&self) -> u64 {
        self.current.shortfall()
    }

    fn far_pairs(&self) -> u64 {
        self.current.far_pairs()
    }

    fn is_settled(&self) -> bool {
        self.current.is_settled()
    }

    /// Energies of different choices have different units, so there is no temperature to find.
    fn cooling(&self) -> Cooling {
        Cooling::FROZEN
    }

    fn state(&self) -> State {
        self.current.state()
    }
}
