//! Measures the graphs of one chain: the hops between their servers, or the load on their cables.

use fewhops_core::moves::relief::Relief;
use fewhops_core::score::bfs::Bfs;
use fewhops_core::score::fabric::{Fabric, SERVER_LINKS, carriers, server_hops};
use fewhops_core::score::hops::Hops;
use fewhops_core::score::measure::search_work;
use fewhops_core::score::network::load::Traffic;
use fewhops_core::support::halt::{Halt, Halted};
use fewhops_core::support::kernel::Kernel;
use fewhops_core::{Constraints, Graph};

use crate::objective::energy::{Energy, load_energy};
use crate::{Demand, Goal, Settings};

/// The weight of the diameter in the energy, in units of √n.
const PULL: f64 = 1.0;

pub struct Meter {
    demand: Demand,
    constraints: Option<Constraints>,
    bfs: Bfs,
    /// On the ordered pairs of servers, with those that share a switch as the first layer.
    energy: Energy,
    /// The ordered pairs of servers on two average switches, so that the energy is on the scale of a plain graph's.
    unit: f64,
    search_work: u64,
}

pub struct Reading {
    pub energy: f64,
    pub hops: Hops,
    pub throughput: Option<f64>,
    /// At the graph's ports, if they tell where it is worth moving an edge.
    pub loads: Option<Vec<f64>>,
    pub work: u64,
}

impl Meter {
    pub fn new(settings: &Settings, order: usize) -> Self {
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

    pub fn read(&mut self, graph: &Graph, halt: &Halt) -> Result<Reading, Halted> {
        match self.demand.goal() {
            Goal::Hops => self.read_hops(graph, halt),
            Goal::Throughput => self.read_load(graph, halt),
        }
    }

    /// The forecasts for a graph that has this reading, if it has loads.
    pub fn relief(&self, graph: &Graph, reading: &Reading) -> Option<Relief> {
        let loads = reading.loads.as_ref()?;
        let servers = self
            .demand
            .seat(graph)
            .unwrap_or_else(|| vec![1; graph.order()]);
        Relief::new(graph, &servers, loads)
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
