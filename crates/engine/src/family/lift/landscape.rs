//! Anneals a voltage graph, whose lift is scored exactly from one node per orbit.

use fewhops_core::Problem;
use fewhops_core::construct::lift::{Guide, Rotations, Undo, VoltageGraph};
use fewhops_core::score::hops::Hops;
use fewhops_core::score::waste::{cycle_wastes, far_nodes};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::support::kernel::Kernel;
use rand::RngExt;

use super::manner::Manner;
use crate::Settings;
use crate::landscape::random::{Generator, slack};
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};
use crate::objective::energy::{Energy, FAR_PENALTY};

/// The weight of the diameter in the energy, in units of √n. Chosen on Graph Golf's sparse problems.
const PULL: f64 = 2.0;
/// About the nanoseconds of drawing a move, and how much more that takes for each short orbit.
const STEP_WORK: u64 = 120;
const SHORT_ORBIT_WORK: u64 = 300;
/// Past this depth, judging the layers so far would cost more than it saves.
const DEEPEST_EXIT: usize = 64;
/// About what the ASPL would gain if every node were added or removed, with random edges in the place of chosen ones.
const SPOILAGE: f64 = 0.3;
/// A diameter survives a change of order only if a random graph has at most this many nodes too far from each node.
const LASTING_FAR_NODES: f64 = 16.0;
/// A larger lift does without a guide.
pub const GUIDE_BYTES: u64 = 4 << 20;

pub struct Voltages {
    family: &'static str,
    graph: VoltageGraph,
    /// No move adds a loop or a repeated edge, but a first draw may have some.
    is_simple: bool,
    rotations: Rotations,
    guide: Option<Guide>,
    /// What the pairs from a node of the largest orbit count for in the layers.
    unit: u64,
    /// The ordered pairs of the graph for which one in the layers stands.
    run: u64,
    objective: Energy,
    /// Whether any graph that has the aim will do, whatever its ASPL.
    settles_at_aim: bool,
    manner: Manner,
    /// How much a lag in one layer should have grown by the end.
    widening: f64,
    layers: Vec<u64>,
    energy: f64,
    /// What the ASPL gains on the way from the graph's order to the problem's.
    resizing: f64,
    /// Below this, a diameter would not survive that.
    least_diameter: u32,
}

impl Voltages {
    pub fn new(
        family: &'static str,
        settings: &Settings,
        graph: VoltageGraph,
        aim: Option<u32>,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        let (problem, symmetry) = (settings.problem, &graph.lift().symmetry);
        let own = Problem::new(symmetry.order(), problem.degree())
            .expect("candidates have feasible orders");
        let sources = symmetry.runs() as u64;
        let run = own.order() as u64 / sources;
        let unit = symmetry.sizes().max().unwrap_or(0) as u64 / run;
        let pull = if aim.is_some() {
            0.0
        } else {
            PULL * unit as f64 * (own.order() as f64).sqrt()
        };
        let mut objective =
            Energy::new(own, sources * (own.order() as u64 - 1), pull).aimed_at(aim);
        let least_diameter = if own == problem {
            0
        } else {
            lasting_diameter(problem)
        };
        objective.lowest_diameter = objective.lowest_diameter.max(least_diameter);
        let wastes = cycle_wastes(own, aim.map(|aim| (aim, FAR_PENALTY)));
        let mut manner = Manner::new(symmetry.edge_orbits(own.degree()), wastes.len());
        let guide =
            (manner.guided > 0.0).then(|| Guide::new(&graph, wastes, GUIDE_BYTES, Kernel::best()));
        let guide = guide.flatten();
        if guide.is_none() {
            manner.guided = 0.0;
        }
        let mut rotations = Rotations::new(&graph, Kernel::best());
        rotations.search(halt, |_| true)?;
        let layers = rotations.layers().to_vec();
        let spoiled = own.order().abs_diff(problem.order()) as f64 / problem.order() as f64;
        Ok(Self {
            energy: objective.of(&layers),
            is_simple: graph.is_simple(),
            family,
            graph,
            rotations,
            guide,
            unit,
            run,
            objective,
            settles_at_aim: settings.largest.is_some(),
            manner,
            widening: (problem.degree() - 1).min(10) as f64,
            layers,
            least_diameter,
            resizing: problem.aspl_bound() - own.aspl_bound() + SPOILAGE * spoiled,
        })
    }

    /// Keeps a move or takes it back, and returns whether it is kept.
    fn judge(
        &mut self,
        undo: Undo,
        slack: f64,
        work: &mut u64,
        halt: &Halt,
    ) -> Result<bool, Halted> {
        if self.graph.has_flaws(&undo) {
            self.graph.restore(&undo);
            return Ok(false);
        }
        self.rotations.refresh(&self.graph, &undo);
        let verdict = self.evaluate(slack, halt);
        *work += self.rotations.work();
        if let Ok(Some(energy)) = verdict {
            self.energy = energy;
            self.is_simple = self.is_simple || self.graph.is_simple();
            self.rotations.layers().clone_into(&mut self.layers);
        } else {
            self.graph.restore(&undo);
            self.rotations.revert();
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
        // Large stabilisers close short cycles, and a graph with more of those may still reach furthest.
        let is_smooth = !self.graph.lift().symmetry.has_large_stabiliser();
        let current = &self.layers;
        let (mut reached, mut lag, mut lost) = (0, 0.0, 0.0);
        let is_promising = |layers: &[u64]| {
            let depth = layers.len();
            let layer = layers[depth - 1];
            reached += layer;
            lag += current.get(depth - 1).map_or(0.0, |&count| count as f64) - layer as f64;
            lost += lag;
            // While the ball still grows, a lag only widens: such a move is dropped before it is proven bad.
            let lags = is_smooth && 2 * reached < objective.pairs && lost + widening * lag > slack;
            // Before the last layers, the bound is as good as never reached.
            let is_lost =
                || 4 * reached > objective.pairs && objective.least_after(layers) > ceiling;
            depth > DEEPEST_EXIT || !(lags || is_lost())
        };
        let is_complete = self.rotations.search(halt, is_promising)?;
        let energy = is_complete.then(|| objective.of(self.rotations.layers()));
        Ok(energy.filter(|&energy| energy <= ceiling))
    }
}

/// A lift of another order would pay in ASPL for any lower diameter, and then lose it past repairing.
fn lasting_diameter(problem: Problem) -> u32 {
    (problem.diameter_bound()..problem.order() as u32)
        .find(|&diameter| far_nodes(problem, diameter) <= LASTING_FAR_NODES)
        .unwrap_or(problem.diameter_bound())
}

impl Landscape for Voltages {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let before = self.energy;
        let slack = slack(temperature, rng);
        let mut work =
            STEP_WORK + SHORT_ORBIT_WORK * self.graph.lift().symmetry.stabilisers.len() as u64;
        if let Some(mut guide) = self.guide.take_if(|_| rng.random_bool(self.manner.guided)) {
            work += guide.draw(&self.graph, &self.rotations, rng);
            let bar = slack + self.manner.tolerance() * temperature;
            let verdict = guide.promising(bar).find_map(|voltages| {
                let undo = guide.make(voltages, &mut self.graph);
                Some(self.judge(undo, slack, &mut work, halt))
                    .filter(|&verdict| verdict != Ok(false))
            });
            self.guide = Some(guide);
            verdict.transpose()?;
        } else {
            let undo = self.graph.mutate(rng);
            self.judge(undo, slack, &mut work, halt)?;
        }
        Ok(Step {
            moved: self.energy != before,
            work,
        })
    }

    fn energy(&self) -> f64 {
        self.energy
    }

    /// A lift with free ports gets further edges, so its own figures would not bind.
    fn prediction(&self) -> Hops {
        if !self.is_simple {
            return Hops::DISCONNECTED;
        }
        let own = Hops::of(&self.layers, self.objective.pairs);
        Hops {
            diameter: own.diameter.max(self.least_diameter),
            aspl: own.aspl + self.resizing,
        }
    }

    fn shortfall(&self) -> u64 {
        self.objective.far_pairs(&self.layers).div_ceil(self.unit)
    }

    fn far_pairs(&self) -> u64 {
        self.objective.far_pairs(&self.layers) * self.run / 2
    }

    fn is_settled(&self) -> bool {
        self.settles_at_aim && self.is_simple && self.shortfall() == 0
    }

    fn cooling(&self) -> Cooling {
        self.manner
            .cooling((self.graph.lift().symmetry.order() as f64).sqrt())
    }

    fn state(&self) -> State {
        State::new(self.family, self.graph.lift().clone())
    }
}
