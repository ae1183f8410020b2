//! Turns spots into graphs and scores them afresh. Only a graph that has passed here is ever reported.

use std::sync::Arc;

use fewhops_core::halt::{Halt, Halted};
use fewhops_core::measure::{Measure, Sources, measure_work};
use fewhops_core::polarity::{Plane, realise};
use fewhops_core::wiring::Wiring;
use fewhops_core::{Graph, Problem, Score};
use serde::{Deserialize, Serialize};

use crate::Budget;
use crate::chain::Record;
use crate::landscape::{Generator, Spot};
use crate::quality::Quality;

/// The best graph of a run.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Best {
    /// The graph.
    pub graph: Graph,
    /// Its score, by breadth-first search.
    pub score: Score,
}

/// A graph with its measure.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Verdict {
    pub graph: Arc<Graph>,
    measure: Measure,
}

impl Verdict {
    pub fn quality(&self) -> Quality {
        match self.measure.layers.iter().sum() {
            0 => Quality::DISCONNECTED,
            pairs => Quality::of(&self.measure.layers, pairs),
        }
    }

    /// What the graph should come to once a thin last layer is mended, at about 2d per pair.
    pub fn prospect(&self, problem: Problem) -> Quality {
        let Quality { diameter, aspl } = self.quality();
        match self.measure.layers.last() {
            Some(&far)
                if diameter > problem.diameter_bound() && far <= problem.order() as u64 / 4 =>
            {
                Quality {
                    diameter: diameter - 1,
                    aspl: aspl
                        + (2 * far * problem.degree() as u64) as f64 / problem.pairs() as f64,
                }
            }
            _ => self.quality(),
        }
    }

    pub fn is_optimal(&self, problem: Problem) -> bool {
        self.measure.exact
            && crate::quality::distance_sum(&self.measure.layers) == problem.distance_sum_bound()
    }

    pub fn to_best(&self) -> Best {
        Best {
            graph: Graph::clone(&self.graph),
            score: Score::from_measure(&self.graph, &self.measure),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Judge {
    problem: Problem,
    threads: u64,
    /// The budget in nanoseconds.
    time: f64,
    /// For graphs without symmetry.
    sources: Sources,
}

impl Judge {
    /// Settles for a sample of sources if all of them would take more than a quarter of a time budget.
    ///
    /// Without a time budget the threads do not count, since they must not change the result.
    pub fn new(problem: Problem, budget: Budget, threads: usize) -> Self {
        let threads = budget.time.map_or(1, |_| threads.max(1) as u64);
        let time = budget.time.unwrap_or(Budget::DEFAULT_TIME).as_nanos() as f64;
        let mut judge = Self {
            problem,
            threads,
            time,
            sources: Sources::All,
        };
        let work = judge.plain_work() as f64;
        if budget.time.is_some() && work > (time / 4.0).max(1e9) {
            let affordable = problem.order() as f64 * time / 30.0 / work;
            judge.sources = Sources::Sample((affordable as usize + 1).next_multiple_of(512));
        }
        judge
    }

    /// Whether the budget could pay for this much work many times over.
    pub fn is_quick(&self, work: u64) -> bool {
        work as f64 <= self.time / 25.0
    }

    fn work_for(&self, sources: usize) -> u64 {
        let threads = self.threads.min(sources.div_ceil(256) as u64);
        measure_work(self.problem, sources) / threads + 30 * self.problem.edges() as u64
    }

    /// About the nanoseconds that a graph without symmetry takes.
    pub fn plain_work(&self) -> u64 {
        self.work_for(if let Sources::Sample(count) = self.sources {
            count
        } else {
            self.problem.order()
        })
    }

    pub fn symmetric_work(&self, orbits: usize) -> u64 {
        self.work_for(orbits)
    }

    /// For a graph that has to be patched up first.
    pub fn construction_work(&self) -> u64 {
        self.plain_work() + self.patching_work()
    }

    fn patching_work(&self) -> u64 {
        400 * self.problem.edges() as u64
    }

    /// For `count` spots like this one. Each is patched on one thread, so several are patched side by side.
    pub fn work(&self, spot: &Spot, count: usize) -> u64 {
        let count = count as u64;
        match spot {
            Spot::Lift(lift) if lift.order() == self.problem.order() => {
                count * self.symmetric_work(lift.orbits())
            }
            Spot::Graph(_) => count * self.plain_work(),
            Spot::Lift(_) | Spot::Subset { .. } => {
                count * self.plain_work() + count.div_ceil(self.threads) * self.patching_work()
            }
        }
    }

    pub fn graph(&self, graph: Arc<Graph>, halt: &Halt) -> Result<Verdict, Halted> {
        Ok(Verdict {
            measure: Measure::of(&graph, self.sources, halt)?,
            graph,
        })
    }

    pub fn record(
        &self,
        record: &Record,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Verdict, Halted> {
        let graph = match &record.spot {
            Spot::Graph(graph) => return self.graph(graph.clone(), halt),
            Spot::Subset { q, points } => {
                realise(self.problem, &Plane::over(*q), points, rng, halt)?
            }
            Spot::Lift(lift) => {
                let graph = lift.expand();
                let is_whole = graph.order() == self.problem.order()
                    && graph.edge_count() == self.problem.edges();
                if is_whole && record.claim.is_connected() {
                    let measure = Measure::of(&graph, Sources::Orbits(lift.orbits()), halt)?;
                    return Ok(Verdict {
                        graph: Arc::new(graph),
                        measure,
                    });
                }
                Wiring::from_graph(&graph, self.problem).complete(rng, halt)?
            }
        };
        self.graph(Arc::new(graph), halt)
    }
}
