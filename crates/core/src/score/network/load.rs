//! The load on each cable, by Brandes's method: count the shortest paths from a source, then send the load back along them.

use std::ops::{ControlFlow, Range};

use rayon::prelude::*;

use crate::score::bfs::add_layers;
use crate::score::fabric::Fabric;
use crate::score::waste::far_nodes;
use crate::support::halt::{Halt, Halted};
use crate::{Graph, Problem};

/// Sources are summed in blocks of this many, and the blocks in order, so rounding does not depend on the threads.
/// It is large enough that adding up the blocks costs little.
const BLOCK: usize = 32;
const UNREACHED: u32 = u32::MAX;
/// About the nanoseconds that one source takes for each port that it looks at, and for each node.
const VISIT_WORK: u64 = 3;
const NODE_WORK: u64 = 4;

/// Every server sends one unit to every other, spread evenly over their shortest paths.
#[derive(Clone, Copy)]
pub struct Traffic<'a> {
    /// It may list a neighbour once for each of several cables.
    pub graph: &'a Graph,
    /// By switch.
    pub servers: &'a [u32],
    /// The nodes form this many equal runs, and symmetries map a node to any other of its run, port by port.
    /// Without symmetry it is the order.
    pub orbits: usize,
}

/// What [`Traffic`] comes to.
#[derive(Debug, Clone, Default)]
pub struct Load {
    /// The nodes at distance 1, 2, … from each source, added up.
    pub layers: Vec<u64>,
    /// In one direction, at each port of the first node of each orbit.
    pub at_ports: Vec<f64>,
    /// Whether some server cannot reach some other.
    pub is_cut: bool,
    /// How many ports the searches looked at.
    visits: u64,
}

impl Load {
    pub fn highest(&self) -> f64 {
        self.at_ports.iter().copied().fold(0.0, f64::max)
    }

    /// The rate that each of so many servers can send at, in units of a cable's. `None` if no cable carries any.
    pub fn throughput(&self, servers: u64) -> Option<f64> {
        match self.highest() {
            _ if self.is_cut => Some(0.0),
            0.0 => None,
            highest => Some(rounded((servers - 1) as f64 / highest)),
        }
    }

    /// About the nanoseconds that it took to find, from so many sources in a graph of this order.
    pub fn work(&self, order: usize, sources: usize) -> u64 {
        VISIT_WORK * self.visits + NODE_WORK * (order * sources) as u64
    }

    fn add(&mut self, other: &mut Self) {
        add_layers(&mut self.layers, &std::mem::take(&mut other.layers));
        for (sum, load) in self.at_ports.iter_mut().zip(&mut other.at_ports) {
            *sum += std::mem::take(load);
        }
        self.is_cut |= other.is_cut;
        self.visits += std::mem::take(&mut other.visits);
    }
}

/// About the nanoseconds that one core takes for the load from `sources` nodes of a random graph.
pub fn load_work(problem: Problem, sources: usize) -> u64 {
    let order = problem.order();
    // A search looks at the ports of all layers but the two last, and at those of the thinner of these.
    let far = |depth| far_nodes(problem, depth).min(order as f64 - 1.0);
    let thinner = |depth| (far(depth - 1) - far(depth)).min(far(depth));
    let searched: f64 = (1..=problem.diameter_bound().min(64) + 1)
        .map(thinner)
        .sum();
    let visits = (searched.max(problem.degree() as f64) as usize * problem.degree()) as u64;
    sources as u64 * (VISIT_WORK * visits + NODE_WORK * order as u64)
}

/// To twelve digits, so that rounding neither ranks equal graphs nor leaves a rate of 1 just short of it.
pub fn rounded(rate: f64) -> f64 {
    format!("{rate:.11e}").parse().unwrap_or(rate)
}

impl<'a> Traffic<'a> {
    pub fn of(fabric: &'a Fabric) -> Self {
        Self {
            graph: fabric.cables(),
            servers: fabric.servers(),
            orbits: fabric.graph().order(),
        }
    }

    /// On the threads of the current pool. `watch` hears what share is done, and may break off the work.
    pub fn measure(self, watch: &mut dyn FnMut(f64) -> ControlFlow<()>) -> ControlFlow<(), Load> {
        let sources: Vec<u32> = self.firsts().filter(|&node| self.on(node) > 0).collect();
        let threads = rayon::current_num_threads().min(sources.len().div_ceil(BLOCK));
        let counters = Counters::of(self);
        let mut routers: Vec<Router> = (0..threads).map(|_| Router::new(self, &counters)).collect();
        let mut total = counters.blank();
        for wave in sources.chunks(BLOCK * threads.max(1)) {
            watch(f64::from(wave[0]) / self.graph.order() as f64)?;
            let blocks = routers.par_iter_mut().zip(wave.par_chunks(BLOCK));
            blocks.for_each(|(router, block)| block.iter().for_each(|&node| router.route(node)));
            routers
                .iter_mut()
                .for_each(|router| total.add(&mut router.load));
        }
        ControlFlow::Continue(counters.settle(self, total))
    }

    /// The same on this thread alone, for a chain that shares the pool with others.
    pub fn measure_here(self, halt: &Halt) -> Result<Load, Halted> {
        let counters = Counters::of(self);
        let mut router = Router::new(self, &counters);
        for source in self.firsts().filter(|&node| self.on(node) > 0) {
            halt.check()?;
            router.route(source);
        }
        Ok(counters.settle(self, router.load))
    }

    fn orbit_size(self) -> usize {
        (self.graph.order() / self.orbits.max(1)).max(1)
    }

    fn firsts(self) -> impl Iterator<Item = u32> {
        self.graph.nodes().step_by(self.orbit_size())
    }

    fn on(self, node: u32) -> u64 {
        self.servers[node as usize].into()
    }
}

/// Where loads are added up. Ports that a symmetry maps to each other share a counter, and each has a second one for
/// what comes in through it, since a search may find an arc from either end.
struct Counters {
    /// By node, that of its first port.
    first: Vec<u32>,
    count: usize,
}

impl Counters {
    fn of(traffic: Traffic) -> Self {
        let (mut first, mut count) = (Vec::with_capacity(traffic.graph.order()), 0);
        for node in traffic.firsts() {
            first.extend(std::iter::repeat_n(count as u32, traffic.orbit_size()));
            count += traffic.graph.ports(node).len();
        }
        Self { first, count }
    }

    fn blank(&self) -> Load {
        Load {
            at_ports: vec![0.0; 2 * self.count],
            ..Load::default()
        }
    }

    /// Credits what came in through a port to the port at the cable's other end.
    fn settle(&self, traffic: Traffic, mut load: Load) -> Load {
        let (graph, inward) = (traffic.graph, load.at_ports.split_off(self.count));
        if inward.iter().any(|&load| load > 0.0) {
            let arcs = (traffic.firsts())
                .flat_map(|from| graph.neighbours(from).iter().map(move |&to| (from, to)));
            for (outward, (from, to)) in load.at_ports.iter_mut().zip(arcs) {
                let back = graph.port(to, from) - graph.ports(to).start;
                *outward += inward[self.first[to as usize] as usize + back];
            }
        }
        load
    }
}

/// A cable that leads one hop further from the source.
#[derive(Clone, Copy, Default)]
struct Arc {
    from: u32,
    to: u32,
    counter: u32,
}

/// The buffers and sums of one thread.
struct Router<'a> {
    traffic: Traffic<'a>,
    counters: &'a Counters,
    all_servers: u64,
    distances: Vec<u32>,
    queue: Vec<u32>,
    /// The nodes that are still to be reached, once they are few.
    rest: Vec<u32>,
    arcs: Vec<Arc>,
    /// The number of shortest paths to each node, or its logarithm.
    paths: Vec<f64>,
    /// The load that ends at each node or passes through it.
    arriving: Vec<f64>,
    load: Load,
}

impl<'a> Router<'a> {
    fn new(traffic: Traffic<'a>, counters: &'a Counters) -> Self {
        let graph = traffic.graph;
        Self {
            traffic,
            counters,
            all_servers: graph.nodes().map(|node| traffic.on(node)).sum(),
            distances: vec![UNREACHED; graph.order()],
            queue: Vec::with_capacity(graph.order()),
            rest: Vec::new(),
            // One more, since a search writes an arc before it knows whether to keep it.
            arcs: vec![Arc::default(); graph.edge_count() + 1],
            paths: vec![0.0; graph.order()],
            arriving: vec![0.0; graph.order()],
            load: counters.blank(),
        }
    }

    /// Sends one unit from each server of `source` to each server that it reaches.
    fn route(&mut self, source: u32) {
        let arcs = self.search(source);
        let mut reached = 0;
        for &node in &self.queue {
            reached += self.traffic.on(node);
            self.arriving[node as usize] = (self.traffic.on(source) * self.traffic.on(node)) as f64;
            self.distances[node as usize] = UNREACHED;
        }
        self.load.is_cut |= reached < self.all_servers;
        self.count_paths(arcs, 0.0, 1.0, |a, b| a + b);
        let is_finite = |&node: &u32| self.paths[node as usize].is_finite();
        if self.queue.iter().all(is_finite) {
            self.spread(arcs, |part, whole| part / whole);
        } else {
            // A mesh of 600 × 600 nodes has more shortest paths than an f64 can count.
            self.count_paths(arcs, f64::NEG_INFINITY, 0.0, add_logarithms);
            self.spread(arcs, |part, whole| (part - whole).exp());
        }
    }

    /// Lists the arcs layer by layer, and returns their number.
    fn search(&mut self, source: u32) -> usize {
        let graph = self.traffic.graph;
        self.distances[source as usize] = 0;
        self.queue.clear();
        self.queue.push(source);
        self.rest.clear();
        let (mut kept, mut layer, mut ports_beyond) = (0, 0..1, 2 * graph.edge_count());
        for depth in 1.. {
            let ports = |&node: &u32| graph.ports(node).len();
            let ports_here: usize = self.queue[layer.clone()].iter().map(ports).sum();
            ports_beyond -= ports_here;
            self.load.visits += ports_here.min(ports_beyond) as u64;
            // The last layer of a good graph is thin, and then far quicker to find from its own side.
            kept = match ports_here <= ports_beyond {
                true => self.push(layer.clone(), ports_here, depth, kept),
                false if ports_beyond > 0 => self.pull(depth, kept),
                false => break,
            };
            layer = layer.end..self.queue.len();
            match self.load.layers.get_mut(depth as usize - 1) {
                _ if layer.is_empty() => break,
                Some(count) => *count += layer.len() as u64,
                None => self.load.layers.push(layer.len() as u64),
            }
        }
        kept
    }

    fn push(&mut self, layer: Range<usize>, ports: usize, depth: u32, mut kept: usize) -> usize {
        let (distances, arcs) = (&mut self.distances[..], &mut self.arcs[..]);
        let mut end = self.queue.len();
        // One more, since a node is written before it is known to be new.
        self.queue.resize(distances.len().min(end + ports) + 1, 0);
        for index in layer {
            let from = self.queue[index];
            let counters = self.counters.first[from as usize]..;
            for (counter, &to) in counters.zip(self.traffic.graph.neighbours(from)) {
                // No branch here, since the processor could not predict it.
                let distance = distances[to as usize];
                distances[to as usize] = distance.min(depth);
                self.queue[end] = to;
                end += usize::from(distance == UNREACHED);
                arcs[kept] = Arc { from, to, counter };
                kept += usize::from(distance >= depth);
            }
        }
        self.queue.truncate(end);
        kept
    }

    fn pull(&mut self, depth: u32, mut kept: usize) -> usize {
        let (distances, arcs) = (&mut self.distances[..], &mut self.arcs[..]);
        if self.rest.is_empty() {
            self.rest.extend(self.traffic.graph.nodes());
        }
        self.rest
            .retain(|&node| distances[node as usize] == UNREACHED);
        for &to in &self.rest {
            let before = kept;
            let counters = self.counters.count as u32 + self.counters.first[to as usize]..;
            for (counter, &from) in counters.zip(self.traffic.graph.neighbours(to)) {
                arcs[kept] = Arc { from, to, counter };
                kept += usize::from(distances[from as usize] < depth);
            }
            if kept > before {
                distances[to as usize] = depth;
                self.queue.push(to);
            }
        }
        kept
    }

    fn count_paths(&mut self, arcs: usize, zero: f64, one: f64, add: impl Fn(f64, f64) -> f64) {
        let paths = &mut self.paths[..];
        for &node in &self.queue {
            paths[node as usize] = zero;
        }
        paths[self.queue[0] as usize] = one;
        for arc in &self.arcs[..arcs] {
            paths[arc.to as usize] = add(paths[arc.to as usize], paths[arc.from as usize]);
        }
    }

    fn spread(&mut self, arcs: usize, divide: impl Fn(f64, f64) -> f64) {
        let paths = &self.paths[..];
        let arriving = &mut self.arriving[..];
        let loads = &mut self.load.at_ports[..];
        for arc in self.arcs[..arcs].iter().rev() {
            let share = divide(paths[arc.from as usize], paths[arc.to as usize]);
            let load = share * arriving[arc.to as usize];
            loads[arc.counter as usize] += load;
            arriving[arc.from as usize] += load;
        }
    }
}

/// ln(eᵃ + eᵇ), of which at least one is finite.
fn add_logarithms(a: f64, b: f64) -> f64 {
    a.max(b) + (-(a - b).abs()).exp().ln_1p()
}
