//! Scores finished graphs, and is the one place that knows what a scoring costs.

use std::sync::Arc;

use fewhops_core::moves::placement::Placement;
use fewhops_core::score::bfs::{Bfs, FEW_SOURCES};
use fewhops_core::score::fabric::Fabric;
use fewhops_core::score::measure::{Measure, Service, Sources, measure_work, search_work};
use fewhops_core::score::network::load::{Traffic, load_work, rounded};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::{Constraints, Graph, Problem};
use serde::{Deserialize, Serialize};

use super::scored::Scored;
use crate::config::tuning::TUNING;
use crate::landscape::random::generator;
use crate::landscape::state::Origin;
use crate::{Budget, Goal, Settings};

/// The work per edge of building a graph from a state and copying it, measured on lifts.
const BUILDING_PER_EDGE: u64 = 30;
/// The work per edge of repairing a graph's degrees, measured on subgraphs of polarity graphs.
const PATCHING_PER_EDGE: u64 = 400;
/// The generator that fits graphs to a demand, clear of all others.
const FITTING_STREAM: u64 = 1 << 59;

/// What it takes to turn a state into a graph and score it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cost {
    /// A graph with symmetry is scored from one node per orbit.
    pub orbits: Option<usize>,
    /// Whether its degrees have to be repaired first.
    pub is_patched: bool,
}

impl Cost {
    pub const PLAIN: Self = Self {
        orbits: None,
        is_patched: false,
    };
    pub const PATCHED: Self = Self {
        orbits: None,
        is_patched: true,
    };
}

/// A finished graph that has no score yet.
pub struct Built {
    pub graph: Arc<Graph>,
    /// The nodes form this many equal runs, and symmetries map a node to any other of its run.
    pub orbits: Option<usize>,
}

impl Built {
    pub fn plain(graph: impl Into<Arc<Graph>>) -> Self {
        Self {
            graph: graph.into(),
            orbits: None,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Scorer {
    problem: Problem,
    /// How many times as many layers a search has as it would without constraints.
    depth: u64,
    threads: u64,
    /// The budget in nanoseconds.
    time: f64,
    /// How many nodes stand in for the rest, in a graph without symmetry.
    sample: Option<usize>,
    /// What is measured beside the hops between nodes, if anything.
    service: Option<Goal>,
    /// Whether uneven servers may spoil the symmetry of a graph.
    has_servers: bool,
    /// What placing a construction within the constraints may take.
    pub placing_work: u64,
}

impl Scorer {
    /// Without a time budget the threads do not count, since they must not change the result.
    pub fn new(settings: &Settings, budget: Budget, threads: usize) -> Self {
        let problem = settings.problem;
        let depth = |own: &Constraints| own.bounds().diameter.div_ceil(problem.diameter_bound());
        let time = budget.time.unwrap_or(Budget::DEFAULT_TIME).as_nanos() as f64;
        let placing = |own: &Constraints| {
            // Kept edges and ports are met within a few exchanges per node.
            let partners = if own.limits_lengths() || own.limits_cost() {
                problem.order()
            } else {
                1
            };
            let exchanges = TUNING.fitting_exchanges * (problem.order() * partners) as f64;
            (exchanges * Placement::step_work(own) as f64).min(TUNING.fitting_share * time) as u64
        };
        let scorer = Self {
            placing_work: settings.restriction().map_or(0, placing),
            problem,
            depth: settings.restriction().map_or(1, depth).into(),
            threads: budget.time.map_or(1, |_| threads.max(1) as u64),
            time,
            sample: None,
            service: (!settings.demand.is_plain()).then(|| settings.demand.goal()),
            has_servers: settings.demand.servers().is_some(),
        };
        let work = scorer.work(Cost::PLAIN) as f64;
        match budget.time.is_some()
            && work > (TUNING.exact_share * scorer.time).max(TUNING.always_exact)
        {
            true => scorer.sampling(TUNING.sample_share * scorer.time),
            false => scorer,
        }
    }

    /// For the first graphs of a run, which are wanted at once however long the budget.
    pub fn hasty(self) -> Self {
        let placing_work = self.placing_work.min(TUNING.at_once as u64 / 4);
        let scorer = Self {
            placing_work,
            ..self
        };
        match self.work(Cost::PLAIN) as f64 > TUNING.at_once {
            true => scorer.sampling(0.0),
            false => scorer,
        }
    }

    /// With the largest sample that takes about `work`.
    fn sampling(self, work: f64) -> Self {
        let all = Self {
            sample: None,
            ..self
        }
        .work(Cost::PLAIN);
        let affordable = (self.problem.order() as f64 * work / all as f64) as usize;
        let stripe = Bfs::stripe(self.problem.order());
        Self {
            sample: Some((affordable / stripe * stripe).max(FEW_SOURCES)),
            ..self
        }
    }

    /// Whether graphs without symmetry get an exact score.
    pub fn is_exact(&self) -> bool {
        self.sample.is_none()
    }

    /// Whether the budget could pay for this much work many times over.
    pub fn is_quick(&self, work: u64) -> bool {
        work as f64 <= TUNING.quick_share * self.time
    }

    /// About the nanoseconds from a state to its score.
    pub fn work(&self, cost: Cost) -> u64 {
        self.work_of_several(cost, 1)
    }

    /// The same as work of each of so many chains, which may be more than the threads.
    pub fn work_per_chain(&self, cost: Cost, chains: usize) -> f64 {
        self.work(cost) as f64 * (self.threads as f64 / chains as f64).min(1.0)
    }

    /// A graph is scored on all threads but patched on one, so several are patched side by side.
    pub fn work_of_several(&self, cost: Cost, count: usize) -> u64 {
        let edges = self.problem.edges() as u64;
        let orbits = cost.orbits.filter(|_| !self.has_servers);
        let sources = orbits.or(self.sample).unwrap_or(self.problem.order());
        let service = match self.service {
            None => 0,
            Some(Goal::Throughput) if orbits.is_some() || self.is_exact() => {
                load_work(self.problem, sources)
            }
            Some(_) => 2 * self.depth * search_work(self.problem, sources),
        };
        let threads = self.threads.min(sources.div_ceil(256) as u64);
        let scoring = (self.depth * measure_work(self.problem, sources) + service) / threads
            + BUILDING_PER_EDGE * edges;
        let patching = u64::from(cost.is_patched) * (PATCHING_PER_EDGE * edges + self.placing_work);
        count as u64 * scoring + (count as u64).div_ceil(self.threads) * patching
    }

    fn sources(&self, built: &Built) -> Sources {
        match (built.orbits, self.sample) {
            (Some(orbits), _) => Sources::Orbits(orbits),
            (None, Some(sample)) => Sources::Sample(sample),
            (None, None) => Sources::All,
        }
    }

    pub fn measure(&self, built: &Built, halt: &Halt) -> Result<Measure, Halted> {
        Measure::of(&built.graph, self.sources(built), halt)
    }

    /// Fits the graph to the demand, and measures what it does for that too.
    fn measure_fabric(
        &self,
        settings: &Settings,
        built: &mut Built,
        halt: &Halt,
    ) -> Result<Measure, Halted> {
        let (demand, constraints) = (&settings.demand, settings.constraints.as_ref());
        let mut rng = generator(settings.search.seed, FITTING_STREAM);
        if let Some(fitted) = demand.fitted(&built.graph, &mut rng) {
            *built = Built::plain(fitted);
        }
        let fabric = Fabric::new(
            &built.graph,
            &demand.hardware(&built.graph, constraints),
            constraints,
        );
        built.orbits.take_if(|_| !fabric.is_even());
        let mut measure = self.measure(built, halt)?;
        let mut traffic = Traffic::of(&fabric);
        traffic.orbits = built.orbits.unwrap_or(traffic.orbits);
        let routes =
            demand.goal() == Goal::Throughput && (built.orbits.is_some() || self.is_exact());
        let load = routes.then(|| {
            traffic
                .measure(&mut |_| halt.flow())
                .continue_value()
                .ok_or(Halted)
        });
        measure.service = Some(Service {
            hops: match fabric.has_servers() && measure.hops().is_connected() {
                true => fabric.hops(self.sources(built), halt)?,
                false => measure.hops(),
            },
            throughput: (load.transpose()?).and_then(|load| load.throughput(fabric.server_count())),
            throughput_bound: fabric.throughput_bound().map(rounded),
        });
        Ok(measure)
    }

    pub fn score(
        &self,
        settings: &Settings,
        mut built: Built,
        origin: Origin,
        halt: &Halt,
    ) -> Result<Scored, Halted> {
        let measure = match self.service {
            None => self.measure(&built, halt)?,
            Some(_) => self.measure_fabric(settings, &mut built, halt)?,
        };
        Ok(Scored::new(settings, built.graph, measure, origin))
    }
}
