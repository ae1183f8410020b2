//! Anneals a voltage graph by the load on its edges. Whole orbits of edges carry the same, so few loads need evening out.

use fewhops_core::Problem;
use fewhops_core::construct::lift::{Symmetry, VoltageGraph};
use fewhops_core::score::hops::Hops;
use fewhops_core::score::network::load::{Traffic, load_work};
use fewhops_core::support::halt::{Halt, Halted};

use crate::landscape::random::{Generator, slack};
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Insight, Landscape, Step};
use crate::objective::energy::load_energy;

/// The shares of moves that are kept at the start and at the end of a cooling.
const ACCEPTANCE: [f64; 2] = [0.08, 0.01];
/// About the nanoseconds of drawing a move, and of listing a port of the lift.
const STEP_WORK: u64 = 200;
const PORT_WORK: u64 = 2;
/// A shorter trial than of so many moves for each orbit tells nothing.
const LEAST_MOVES: u64 = 30;
/// About what the busiest edge gains when a node is added or removed. More nodes add as random errors do.
const SPOILAGE: f64 = 0.02;

/// The nodes from which the loads of a lift follow. In a short orbit, the symmetry does not keep the order of the ports.
pub fn sources(symmetry: &Symmetry) -> usize {
    match symmetry.stabilisers.is_empty() {
        true => symmetry.orbits(),
        false => symmetry.order(),
    }
}

pub fn least_work(problem: Problem, symmetry: &Symmetry) -> u64 {
    let step = load_work(problem, sources(symmetry)) + PORT_WORK * 2 * problem.edges() as u64;
    LEAST_MOVES * symmetry.orbits() as u64 * step
}

pub struct Loads {
    family: &'static str,
    graph: VoltageGraph,
    /// One server on each node.
    servers: Vec<u32>,
    now: Reading,
    spoilage: f64,
}

struct Reading {
    energy: f64,
    hops: Hops,
    /// The highest load over the mean.
    imbalance: f64,
}

impl Reading {
    /// Of a lift that is disconnected or has free ports, which any move may leave.
    const FLAWED: Self = Self {
        energy: f64::MAX,
        hops: Hops::DISCONNECTED,
        imbalance: 1.0,
    };
}

impl Loads {
    pub fn new(
        family: &'static str,
        problem: Problem,
        graph: VoltageGraph,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        let order = graph.lift().symmetry.order();
        let mut loads = Self {
            family,
            graph,
            servers: vec![1; order],
            now: Reading::FLAWED,
            spoilage: SPOILAGE * (order.abs_diff(problem.order()) as f64).sqrt(),
        };
        loads.now = loads.read(&mut 0, halt)?;
        Ok(loads)
    }

    fn read(&self, work: &mut u64, halt: &Halt) -> Result<Reading, Halted> {
        let (lift, graph) = (self.graph.lift(), self.graph.expand());
        let (order, orbits) = (graph.order(), sources(&lift.symmetry));
        *work += PORT_WORK * 2 * graph.edge_count() as u64;
        if 2 * graph.edge_count() < order * lift.degree {
            return Ok(Reading::FLAWED);
        }
        let traffic = Traffic {
            graph: &graph,
            servers: &self.servers,
            orbits,
        };
        let load = traffic.measure_here(halt)?;
        *work += load.work(order, orbits);
        let mean = load.at_ports.iter().sum::<f64>() / load.at_ports.len() as f64;
        Ok(match load.is_cut {
            true => Reading::FLAWED,
            false => Reading {
                energy: load_energy(&load.at_ports) * lift.symmetry.orbits() as f64,
                hops: Hops::of(&load.layers, (orbits * (order - 1)) as u64),
                imbalance: load.highest() / mean,
            },
        })
    }
}

impl Landscape for Loads {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let before = self.now.energy;
        let ceiling = before + slack(temperature, rng);
        let mut work = STEP_WORK;
        let undo = self.graph.mutate(rng);
        let reading = (!self.graph.has_flaws(&undo)).then(|| self.read(&mut work, halt));
        match reading.transpose() {
            Ok(Some(reading)) if reading.energy <= ceiling => self.now = reading,
            other => {
                self.graph.restore(&undo);
                other?;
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
        Some(Insight::Imbalance(self.now.imbalance + self.spoilage))
    }

    fn cooling(&self) -> Cooling {
        let [hot, cold] = ACCEPTANCE;
        Cooling::Acceptance {
            hot,
            cold,
            guess: 0.1,
        }
    }

    fn state(&self) -> State {
        State::new(self.family, self.graph.lift().clone())
    }
}
