//! Swaps of edges and moves of servers, judged by the hops between servers or by the load on the cables.
//!
//! It searches small fabrics from the start, and improves what the other families have made of any size.

use std::sync::Arc;

use fewhops_core::moves::fabric::FabricMover;
use fewhops_core::score::bfs::Bfs;
use fewhops_core::score::fabric::{Fabric, SERVER_LINKS, carriers, server_hops};
use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::search_work;
use fewhops_core::score::network::load::{Traffic, load_work};
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::support::kernel::Kernel;
use fewhops_core::{Constraints, Graph, score};
use serde::{Deserialize, Serialize};

use super::interface::{Candidate, Family, Improver};
use super::plain;
use crate::landscape::random::{Generator, slack};
use crate::landscape::schedule::Cooling;
use crate::landscape::state::State;
use crate::landscape::{Insight, Landscape, Step};
use crate::objective::energy::{Energy, load_energy};
use crate::objective::scored::Scored;
use crate::objective::scorer::Scorer;
use crate::objective::{Rank, Ranking};
use crate::{Demand, Goal, Method, Settings};

const KEY: &str = "fabric";
/// The shares of moves that are kept at the start and at the end of a cooling: from a random graph, and from a good one.
const FRESH: [f64; 2] = [0.05, 0.003];
const POLISHING: [f64; 2] = [0.01, 0.002];
/// The weight of the diameter in the energy, in units of √n.
const PULL: f64 = 1.0;
/// About the nanoseconds of a step beside its search, and of copying a port.
const STEP_WORK: u64 = 500;
const PORT_WORK: u64 = 2;
/// An improvement is left out unless it can try this many moves.
const LEAST_MOVES: f64 = 50.0;
/// The few edges that patch up a graph cost it about this share of its throughput, which so many moves win back.
const RECOVERY: f64 = 0.06;
const RECOVERY_MOVES: f64 = 1000.0;

pub struct FabricSwaps;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default)]
struct Rules {
    polishes: bool,
}

impl Family for FabricSwaps {
    fn key(&self) -> &'static str {
        KEY
    }

    fn name(&self) -> &'static str {
        "swaps on the fabric"
    }

    fn honours_constraints(&self) -> bool {
        true
    }

    /// A large graph gets to few hops sooner by a family that need not search it anew for each move.
    fn suits(&self, settings: &Settings, _: Scorer) -> bool {
        let method = settings.method().0;
        let is_alone = method != Method::Auto || settings.restriction().is_some();
        let is_needed = settings.problem.degree() <= 2
            || (is_alone && settings.demand.goal() == Goal::Throughput);
        !settings.demand.is_plain()
            && matches!(method, Method::Auto | Method::Anneal | Method::Descent)
            && (plain::is_small(settings) || is_needed)
    }

    fn candidates(&self, settings: &Settings) -> Vec<Candidate> {
        match settings.demand.is_plain() {
            true => Vec::new(),
            false => Candidate::only(State::new(KEY, Rules::default())),
        }
    }

    fn memory(&self, settings: &Settings) -> u64 {
        // The arcs of a search and two sets of loads take as much as ten graphs.
        plain::memory(settings.problem) + 12 * plain::graph_bytes(settings.problem)
    }

    fn predictions_bind(&self) -> bool {
        true
    }

    fn can_read(&self, state: &State) -> bool {
        state.try_details::<Rules>().is_some()
    }

    fn landscape(
        &self,
        settings: &Settings,
        state: &State,
        rng: &mut Generator,
        halt: &Halt,
    ) -> Result<Box<dyn Landscape>, Halted> {
        let graph = match (&state.graph, &settings.start) {
            (Some(graph), _) => graph.clone(),
            (None, Some(start)) => plain::completed(settings, start, rng, halt)?.into(),
            (None, None) => {
                let random = plain::random_graph(settings, rng, halt)?;
                settings
                    .demand
                    .fitted(&random, rng)
                    .unwrap_or(random)
                    .into()
            }
        };
        let regular = || Constraints::regular(settings.problem);
        let mover = match settings.demand.sizing() {
            Some(sizing) => FabricMover::sized(sizing, &graph),
            None => FabricMover::within(
                &settings.constraints.clone().unwrap_or_else(regular),
                &graph,
            ),
        };
        let mut meter = Meter::new(settings, graph.order());
        Ok(Box::new(Swaps {
            now: meter.read(mover.graph(), halt)?,
            rules: state.details(),
            descends: settings.search.method == Method::Descent,
            graph,
            mover,
            meter,
        }))
    }

    fn describe(&self, settings: &Settings, state: &State) -> String {
        let moves = settings
            .demand
            .sizing()
            .map_or("swaps", |_| "swaps and moves of servers");
        let measure = match settings.demand.goal() {
            Goal::Hops => "the hops between servers",
            Goal::Throughput => "the load",
        };
        plain::describe(state, &format!("{moves} on {measure}"))
    }
}

impl Improver for FabricSwaps {
    fn key(&self) -> &'static str {
        KEY
    }

    fn memory(&self, settings: &Settings) -> u64 {
        u64::from(!settings.demand.is_plain()) * Family::memory(self, settings)
    }

    fn promise(&self, settings: &Settings, graph: &Scored, work: f64) -> Option<Rank> {
        let (service, order) = (graph.measure.service?, graph.graph.order());
        let per_move = match settings.demand.goal() {
            Goal::Hops => search_work(settings.problem, order),
            Goal::Throughput => load_work(settings.problem, order),
        };
        let moves = work / per_move as f64;
        let recovered = |(own, bound): (f64, f64)| {
            bound.min(own * (1.0 + RECOVERY * (moves / RECOVERY_MOVES).min(1.0)))
        };
        let throughput = service
            .throughput
            .zip(service.throughput_bound)
            .map(recovered);
        let hope = Ranking::of(settings).of_fabric(order, service.hops, throughput);
        (moves >= LEAST_MOVES).then_some(hope.min(graph.rank))
    }

    fn state(&self, _: &Settings, _: &Scored, _: f64) -> State {
        State::new(KEY, Rules { polishes: true })
    }
}

/// Measures the graphs of one chain.
struct Meter {
    demand: Demand,
    constraints: Option<Constraints>,
    bfs: Bfs,
    /// On the ordered pairs of servers, with those that share a switch as the first layer.
    energy: Energy,
    /// The ordered pairs of servers on two average switches, so that the energy is on the scale of a plain graph's.
    unit: f64,
    search_work: u64,
}

struct Reading {
    energy: f64,
    hops: Hops,
    throughput: Option<f64>,
    /// At the graph's ports, if they tell where it is worth moving an edge.
    loads: Option<Vec<f64>>,
    work: u64,
}

impl Meter {
    fn new(settings: &Settings, order: usize) -> Self {
        let servers = settings.demand.servers().unwrap_or(order as u64);
        let unit = 2.0 * (servers as f64 / order as f64).powi(2);
        let pull = PULL * (order as f64).sqrt() * unit;
        let pairs = servers * (servers - 1);
        let lowest = settings.bounds().diameter - 1;
        Self {
            demand: settings.demand.clone(),
            constraints: settings.constraints.clone(),
            bfs: Bfs::new(order, Kernel::best()),
            energy: Energy::new(settings.problem, pairs, pull).adapted(pairs, lowest, 1.0),
            unit,
            search_work: 3 * search_work(settings.problem, order) / 2,
        }
    }

    fn read(&mut self, graph: &Graph, halt: &Halt) -> Result<Reading, Halted> {
        match self.demand.goal() {
            Goal::Hops => self.read_hops(graph, halt),
            Goal::Throughput => self.read_load(graph, halt),
        }
    }

    fn read_hops(&mut self, graph: &Graph, halt: &Halt) -> Result<Reading, Halted> {
        let servers = self
            .demand
            .seat(graph)
            .expect("the goal is hops, so there are servers");
        let sources = carriers(&servers);
        let mut layers = self.bfs.search_servers(graph, &sources, &servers, halt)?;
        let hops = server_hops(&layers, &sources, &servers);
        layers.insert(0, self.energy.pairs - layers.iter().sum::<u64>());
        Ok(Reading {
            energy: self.energy.of(&layers) / self.unit,
            hops,
            throughput: None,
            loads: None,
            work: self.search_work,
        })
    }

    fn read_load(&self, graph: &Graph, halt: &Halt) -> Result<Reading, Halted> {
        let hardware = self.demand.hardware(graph, self.constraints.as_ref());
        let fabric = Fabric::new(graph, &hardware, None);
        let load = Traffic::of(&fabric).measure_here(halt)?;
        let links = u32::from(fabric.has_servers()) * SERVER_LINKS;
        let hop_sum: f64 = load.at_ports.iter().sum();
        let hops = Hops {
            diameter: load.layers.len() as u32 + links,
            aspl: hop_sum / self.energy.pairs as f64 + f64::from(links),
        };
        Ok(Reading {
            energy: load_energy(&load.at_ports) * graph.order() as f64 / self.unit,
            hops: if load.is_cut {
                Hops::DISCONNECTED
            } else {
                hops
            },
            throughput: load.throughput(fabric.server_count()),
            work: load.work(graph.order(), graph.order()) + 10 * load.at_ports.len() as u64,
            loads: hardware.cables.is_none().then_some(load.at_ports),
        })
    }
}

struct Swaps {
    /// The one it set out from until a move is kept, so that a graph which has not gained keeps its own description.
    graph: Arc<Graph>,
    mover: FabricMover,
    meter: Meter,
    now: Reading,
    rules: Rules,
    descends: bool,
}

impl Landscape for Swaps {
    fn step(&mut self, temperature: f64, rng: &mut Generator, halt: &Halt) -> Result<Step, Halted> {
        let before = self.now.energy;
        let ceiling = before + slack(temperature, rng);
        let mut work = STEP_WORK;
        if let Some(attempt) = self.mover.attempt(self.now.loads.as_deref(), rng) {
            let reading = self.meter.read(&attempt.graph, halt);
            work += self.copy_work() + reading.as_ref().map_or(0, |own| own.work);
            // A switch without servers could come loose unnoticed.
            let passes = |own: &Reading| own.energy <= ceiling && own.hops.is_connected();
            match reading {
                Ok(reading) if passes(&reading) && score::measure::is_connected(&attempt.graph) => {
                    self.mover.keep(attempt);
                    self.graph = self.mover.graph().clone().into();
                    self.now = reading;
                }
                other => {
                    self.mover.take_back(attempt);
                    other?;
                }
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
        Some(Insight::Fabric {
            order: self.mover.graph().order(),
            throughput: self.now.throughput,
        })
    }

    fn cooling(&self) -> Cooling {
        let [hot, cold] = if self.rules.polishes {
            POLISHING
        } else {
            FRESH
        };
        match self.descends {
            true => Cooling::FROZEN,
            false => Cooling::Acceptance {
                hot,
                cold,
                guess: 0.3,
            },
        }
    }

    fn state(&self) -> State {
        State::new(KEY, self.rules).at(self.graph.clone())
    }

    fn copy_work(&self) -> u64 {
        PORT_WORK * 2 * self.mover.graph().edge_count() as u64
    }
}
