//! The true diameter and distance sum of any graph, by a search from every node after each swap, reassignment or repair.

use std::sync::Arc;

use fewhops_core::graph::swap::Swap;
use fewhops_core::moves::reassignment::Reassigner;
use fewhops_core::moves::repair::{self, repair};
use fewhops_core::score::bfs::{Bfs, add_layers};
use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::search_work;
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::support::kernel::Kernel;
use fewhops_core::{Graph, Problem};
use rand::RngExt;

use super::enumeration::slack;
use super::rules::Rules;
use crate::landscape::random::Generator;
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Landscape, Step};
use crate::objective::energy::Energy;

/// A repair takes about as long as this many searches.
const REPAIRING_SEARCHES: u64 = 3;
/// The share of steps that reassignment, and not swap, while no far pair is aimed at.
const REASSIGNING: f64 = 0.9;
/// The temperatures of reassignments, in standard deviations of an edge's waste. Fitted on graphs of 400 to 5000 nodes.
const HOT: f64 = 0.4;
const COLD: f64 = 0.03;

#[derive(Debug, Default)]
struct Distances {
    /// Unordered pairs at distance 1, 2, ….
    layers: Vec<u64>,
    /// One of the last layer.
    far_pair: Option<(u32, u32)>,
}

pub struct ExactBfs {
    problem: Problem,
    graph: Graph,
    bfs: Bfs,
    nodes: Vec<u32>,
    ideal_layers: Vec<u64>,
    objective: Energy,
    distances: Distances,
    rules: Rules,
    reassigner: Option<Reassigner>,
    stripe_work: u64,
    work: u64,
}

impl ExactBfs {
    pub fn new(
        problem: Problem,
        graph: Graph,
        mut rules: Rules,
        halt: &Halt,
    ) -> Result<Self, Halted> {
        let reassignments = rules.reassignments(problem);
        let known = std::mem::take(&mut rules.known_prices);
        let mut landscape = Self {
            problem,
            graph,
            bfs: Bfs::new(problem.order(), Kernel::best()),
            nodes: (0..problem.order() as u32).collect(),
            ideal_layers: problem.ideal_layers(),
            objective: rules.energy(problem),
            distances: Distances::default(),
            rules,
            reassigner: reassignments.then(|| Reassigner::new(problem, known)),
            stripe_work: search_work(problem, 1),
            work: 0,
        };
        landscape.distances = landscape
            .measure(f64::INFINITY, halt)?
            .expect("nothing is above an infinite ceiling");
        Ok(landscape)
    }

    /// Gives up as soon as the energy must end above `ceiling`, even if all other sources had ideal layers.
    fn measure(&mut self, ceiling: f64, halt: &Halt) -> Result<Option<Distances>, Halted> {
        let (mut found, mut far_pair, mut sources_left) =
            (Vec::new(), None, self.nodes.len() as u64);
        let mut hoped = Vec::new();
        for sources in self.nodes.chunks(Bfs::stripe(self.nodes.len())) {
            let (depth, layers) = (found.len(), self.bfs.search(&self.graph, sources, halt)?);
            add_layers(&mut found, layers);
            if found.len() > depth {
                far_pair = self.bfs.far_pair();
            }
            self.work += self.stripe_work;
            sources_left -= sources.len() as u64;
            hoped.clear();
            hoped.extend(self.ideal_layers.iter().map(|count| count * sources_left));
            add_layers(&mut hoped, &found);
            // Halving each running total upward keeps the sum whole and the hope a lower bound.
            let mut ordered = 0u64;
            for count in &mut hoped {
                (*count, ordered) = (
                    (ordered + *count).div_ceil(2) - ordered.div_ceil(2),
                    ordered + *count,
                );
            }
            if self.objective.of(&hoped) > ceiling {
                return Ok(None);
            }
        }
        hoped.truncate(found.len());
        Ok(Some(Distances {
            layers: hoped,
            far_pair,
        }))
    }

    /// While the last layer is thin, some moves aim at one of its pairs.
    fn aim(&self, rng: &mut Generator) -> Option<(u32, u32)> {
        let layers = &self.distances.layers;
        let thin = match repair::suits(self.problem) {
            true => repair::most_far_pairs(self.problem),
            false => self.nodes.len() as u64,
        };
        let is_thin = layers.len() as u32 > self.objective.lowest_diameter
            && layers.last().is_some_and(|&last| last <= thin);
        let descends = self.rules.enumeration.is_some();
        let aims = is_thin && rng.random_bool(if descends { 0.9 } else { 0.25 });
        self.distances.far_pair.filter(|_| aims)
    }

    fn try_swap(
        &mut self,
        far_pair: Option<(u32, u32)>,
        ceiling: f64,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<(), Halted> {
        let (diameter, mut enumeration) = (self.distances.layers.len(), self.rules.enumeration);
        let swap = match (far_pair, &mut enumeration) {
            (Some(pair), _) => Swap::shortcut(&self.graph, pair, diameter as u32 - 1, rng),
            (None, Some(enumeration)) => enumeration.next(&self.graph),
            (None, None) => Swap::random(&self.graph, rng),
        };
        if swap.is_allowed(&self.graph) {
            swap.apply(&mut self.graph);
            self.judge(ceiling, |graph| swap.inverse().apply(graph), halt)?;
        }
        self.rules.enumeration = enumeration;
        Ok(())
    }

    fn try_repair(&mut self, ceiling: f64, rng: &mut Generator, halt: &Halt) -> Result<(), Halted> {
        let swaps = repair(&self.graph, self.distances.layers.len() - 1, rng, halt)?;
        self.work += REPAIRING_SEARCHES * search_work(self.problem, self.problem.order());
        if !swaps.is_empty() {
            swaps.iter().for_each(|swap| swap.apply(&mut self.graph));
            let undo = |graph: &mut Graph| {
                swaps
                    .iter()
                    .rev()
                    .for_each(|swap| swap.inverse().apply(graph))
            };
            self.judge(ceiling, undo, halt)?;
        }
        Ok(())
    }

    fn try_reassignment(
        &mut self,
        ceiling: f64,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<(), Halted> {
        let Some(reassigner) = &mut self.reassigner else {
            return Ok(());
        };
        let reassignment = reassigner.draw(&self.graph, rng, halt)?;
        self.work += reassigner.work();
        reassignment.apply(&mut self.graph);
        let is_made = reassignment.changes_nothing()
            || self.judge(ceiling, |graph| reassignment.undo(graph), halt)?;
        if let Some(reassigner) = &mut self.reassigner {
            reassigner.note(&self.graph, &reassignment, is_made);
        }
        Ok(())
    }

    /// Keeps the move that was just made or takes it back, and returns whether it is kept.
    fn judge(
        &mut self,
        ceiling: f64,
        undo: impl FnOnce(&mut Graph),
        halt: &Halt,
    ) -> Result<bool, Halted> {
        match self.measure(ceiling, halt) {
            Ok(Some(distances)) => {
                self.distances = distances;
                Ok(true)
            }
            refused => {
                undo(&mut self.graph);
                refused.map(|_| false)
            }
        }
    }
}

impl Landscape for ExactBfs {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let before = self.energy();
        let ceiling = before + slack(self.rules.enumeration, temperature, rng);
        self.work = 0;
        match self.aim(rng) {
            None if self.reassigner.is_some() && rng.random_bool(REASSIGNING) => {
                self.try_reassignment(ceiling, rng, halt)?
            }
            Some(_) if repair::suits(self.problem) => self.try_repair(ceiling, rng, halt)?,
            far_pair => self.try_swap(far_pair, ceiling, rng, halt)?,
        }
        let moved = self.energy() != before;
        if let Some(enumeration) = self.rules.enumeration.as_mut().filter(|_| moved) {
            enumeration.restart();
        }
        Ok(Step {
            moved,
            work: self.work + 100,
        })
    }

    fn energy(&self) -> f64 {
        self.objective.of(&self.distances.layers)
    }

    fn prediction(&self) -> Hops {
        Hops::of(&self.distances.layers, self.problem.pairs())
    }

    fn far_pairs(&self) -> u64 {
        self.objective.far_pairs(&self.distances.layers)
    }

    fn cooling(&self) -> Cooling {
        match (self.rules.enumeration, &self.reassigner) {
            (Some(_), _) => Cooling::FROZEN,
            (None, Some(reassigner)) => Cooling::Temperatures {
                hot: HOT * reassigner.spread(),
                cold: COLD * reassigner.spread(),
            },
            (None, None) => Cooling::Acceptance {
                hot: 0.012,
                cold: 0.001,
                guess: 1.0,
            },
        }
    }

    fn state(&self) -> State {
        self.rules.afresh().at(Arc::new(self.graph.clone()))
    }

    fn suspend(&self) -> State {
        let rules = Rules {
            known_prices: (self.reassigner.as_ref())
                .map_or(Vec::new(), |reassigner| reassigner.known().to_vec()),
            ..self.rules
        };
        rules.at(Arc::new(self.graph.clone()))
    }

    fn copy_work(&self) -> u64 {
        2 * self.problem.edges() as u64
    }

    fn is_settled(&self) -> bool {
        self.rules
            .enumeration
            .is_some_and(|enumeration| enumeration.is_done(&self.graph))
    }
}
