//! The true diameter and distance sum of any graph, by a search from every node after each switch.

use std::sync::Arc;

use fewhops_core::bfs::{Bfs, FEW_SOURCES, add_layers};
use fewhops_core::halt::{Halt, Halted};
use fewhops_core::kernel::Kernel;
use fewhops_core::measure::search_work;
use fewhops_core::quality::Quality;
use fewhops_core::switch::Switch;
use fewhops_core::{Graph, Problem};
use rand::RngExt;

use super::enumeration::{Enumeration, slack};
use super::rules::Rules;
use crate::energy::Energy;
use crate::landscape::{Landscape, Step};
use crate::random::Generator;
use crate::schedule::Cooling;
use crate::state::State;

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
    stripe_work: u64,
    work: u64,
}

impl ExactBfs {
    pub fn new(problem: Problem, graph: Graph, rules: Rules, halt: &Halt) -> Result<Self, Halted> {
        let mut landscape = Self {
            problem,
            graph,
            bfs: Bfs::new(problem.order(), Kernel::best()),
            nodes: (0..problem.order() as u32).collect(),
            ideal_layers: problem.ideal_layers(),
            objective: rules.energy(problem),
            distances: Distances::default(),
            rules,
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

    /// While the last layer is thin, some switches aim at one of its pairs. Returns `None` for a dud.
    fn propose(
        &mut self,
        enumeration: &mut Option<Enumeration>,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Option<Switch>, Halted> {
        let (diameter, last) = (
            self.distances.layers.len(),
            self.distances.layers.last().copied().unwrap_or(0),
        );
        let is_thin =
            diameter as u32 > self.objective.lowest_diameter && last <= self.nodes.len() as u64;
        let aims = is_thin && rng.random_bool(if enumeration.is_some() { 0.9 } else { 0.25 });
        let far_pair = self.distances.far_pair.filter(|_| aims);
        let switch = match (far_pair, enumeration) {
            (Some(pair), _) => Switch::shortcut(&self.graph, pair, diameter as u32 - 1, rng),
            (None, Some(enumeration)) => enumeration.next(&self.graph),
            (None, None) => Switch::random(&self.graph, rng),
        };
        if !switch.is_allowed(&self.graph) {
            return Ok(None);
        }
        match far_pair.filter(|_| self.nodes.len() > 2 * Bfs::stripe(self.nodes.len())) {
            Some((far, _)) => Ok(self.seems_to_mend(switch, far, halt)?.then_some(switch)),
            None => Ok(Some(switch)),
        }
    }

    /// Whether the last layer gets thinner, as seen from a node of a far pair and from around the switch. A pair
    /// whose path the switch makes or breaks has an end near it.
    fn seems_to_mend(&mut self, switch: Switch, far: u32, halt: &Halt) -> Result<bool, Halted> {
        let mut sources = vec![switch.a, switch.b, switch.c, switch.e];
        for index in 0..FEW_SOURCES {
            let around = sources
                .get(index)
                .map_or(&[][..], |&node| self.graph.neighbours(node));
            for &node in [far].iter().chain(around) {
                if sources.len() < FEW_SOURCES && !sources.contains(&node) {
                    sources.push(node);
                }
            }
        }
        let before = self.far_pairs_of(&sources, halt)?;
        switch.apply(&mut self.graph);
        let after = self.far_pairs_of(&sources, halt);
        switch.inverse().apply(&mut self.graph);
        Ok(after? < before)
    }

    fn far_pairs_of(&mut self, sources: &[u32], halt: &Halt) -> Result<u64, Halted> {
        self.work += self.stripe_work / 2;
        let layers = self.bfs.search(&self.graph, sources, halt)?;
        Ok(layers.iter().skip(self.distances.layers.len() - 1).sum())
    }
}

impl Landscape for ExactBfs {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let (before, mut enumeration) = (self.energy(), self.rules.enumeration);
        self.work = 0;
        if let Some(switch) = self.propose(&mut enumeration, rng, halt)? {
            switch.apply(&mut self.graph);
            match self.measure(before + slack(enumeration, temperature, rng), halt) {
                Ok(Some(distances)) => self.distances = distances,
                refused => {
                    switch.inverse().apply(&mut self.graph);
                    refused?;
                }
            }
        }
        let moved = self.energy() != before;
        enumeration
            .iter_mut()
            .filter(|_| moved)
            .for_each(Enumeration::restart);
        self.rules.enumeration = enumeration;
        Ok(Step {
            moved,
            work: self.work + 100,
        })
    }

    fn energy(&self) -> f64 {
        self.objective.of(&self.distances.layers)
    }

    fn prediction(&self) -> Quality {
        Quality::of(&self.distances.layers, self.problem.pairs())
    }

    fn cooling(&self) -> Cooling {
        match self.rules.enumeration {
            Some(_) => Cooling::FROZEN,
            None => Cooling::Acceptance {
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
        self.rules.at(Arc::new(self.graph.clone()))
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
