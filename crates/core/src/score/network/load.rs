//! Edge betweenness, by Brandes's method: count the shortest paths from a source, then send the load back along them.

use std::ops::ControlFlow;

use rayon::prelude::*;

use crate::Graph;
use crate::graph::search::BreadthFirst;
use crate::score::bfs::add_layers;

/// Sources are summed in blocks of this many, and the blocks in order, so rounding does not depend on the threads.
/// It is large enough that adding up the blocks costs little.
const BLOCK: usize = 32;

/// Over unordered pairs.
#[derive(Default)]
pub struct Load {
    /// The pairs at distance 1, 2, ….
    pub hops: Vec<u64>,
    /// The load on the edge at each port.
    pub of_edges: Vec<f64>,
}

pub fn measure(
    graph: &Graph,
    watch: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), Load> {
    let sources: Vec<u32> = graph.nodes().collect();
    let threads = rayon::current_num_threads().min(sources.len().div_ceil(BLOCK));
    let mut routers: Vec<Router> = (0..threads).map(|_| Router::new(graph)).collect();
    let mut total = Load {
        hops: Vec::new(),
        of_edges: vec![0.0; 2 * graph.edge_count()],
    };
    for wave in sources.chunks(BLOCK * threads.max(1)) {
        watch(f64::from(wave[0]) / sources.len() as f64)?;
        let blocks = routers.par_iter_mut().zip(wave.par_chunks(BLOCK));
        blocks.for_each(|(router, block)| block.iter().for_each(|&source| router.route(source)));
        for router in &mut routers {
            add_layers(&mut total.hops, &std::mem::take(&mut router.hops));
            for (sum, load) in total.of_edges.iter_mut().zip(&mut router.loads) {
                *sum += std::mem::take(load);
            }
        }
    }
    // Each pair was met from both ends. It crossed an edge once each way, so either port holds the edge's load.
    total.hops.iter_mut().for_each(|pairs| *pairs /= 2);
    ControlFlow::Continue(total)
}

/// An edge that leads one hop further from the source.
#[derive(Clone, Copy, Default)]
struct Arc {
    from: u32,
    to: u32,
    port: u32,
}

/// The buffers and sums of one thread.
struct Router<'a> {
    graph: &'a Graph,
    search: BreadthFirst<'a, Graph>,
    arcs: Vec<Arc>,
    /// The number of shortest paths to each node, or its logarithm.
    paths: Vec<f64>,
    /// The load that passes through each node to those behind it.
    onward: Vec<f64>,
    hops: Vec<u64>,
    loads: Vec<f64>,
}

impl<'a> Router<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            search: BreadthFirst::new(graph),
            // One more, since `list_arcs` writes an arc before it knows whether to keep it.
            arcs: vec![Arc::default(); graph.edge_count() + 1],
            paths: vec![0.0; graph.order()],
            onward: vec![0.0; graph.order()],
            hops: Vec::new(),
            loads: vec![0.0; 2 * graph.edge_count()],
        }
    }

    /// Sends one unit from `source` to each node that it reaches.
    fn route(&mut self, source: u32) {
        let arcs = self.list_arcs(source);
        self.count_paths(arcs, 0.0, 1.0, |a, b| a + b);
        let is_finite = |&node: &u32| self.paths[node as usize].is_finite();
        if self.search.reached.iter().all(is_finite) {
            self.spread(arcs, |part, whole| part / whole);
        } else {
            // A mesh of 600 × 600 nodes has more shortest paths than an f64 can count.
            self.count_paths(arcs, f64::NEG_INFINITY, 0.0, add_logarithms);
            self.spread(arcs, |part, whole| (part - whole).exp());
        }

        let (reached, distances) = (&self.search.reached, &self.search.distances);
        let farthest = distances[reached[reached.len() - 1] as usize];
        self.hops.resize(self.hops.len().max(farthest as usize), 0);
        for &node in &reached[1..] {
            self.hops[distances[node as usize] as usize - 1] += 1;
            self.onward[node as usize] = 0.0;
        }
        self.onward[source as usize] = 0.0;
        self.search.clear();
    }

    /// Lists the arcs breadth first, and returns their number.
    fn list_arcs(&mut self, source: u32) -> usize {
        let (arcs, mut kept) = (&mut self.arcs[..], 0);
        self.search.reach(&[source], 1);
        while let Some(from) = self.search.upcoming() {
            let mut port = self.graph.ports(from).start as u32;
            self.search.visit(|to, is_further| {
                // No branch here, since the processor could not predict it.
                arcs[kept] = Arc { from, to, port };
                kept += usize::from(is_further);
                port += 1;
            });
        }
        kept
    }

    fn count_paths(&mut self, arcs: usize, zero: f64, one: f64, add: impl Fn(f64, f64) -> f64) {
        let paths = &mut self.paths[..];
        for &node in &self.search.reached {
            paths[node as usize] = zero;
        }
        paths[self.search.reached[0] as usize] = one;
        for arc in &self.arcs[..arcs] {
            paths[arc.to as usize] = add(paths[arc.to as usize], paths[arc.from as usize]);
        }
    }

    fn spread(&mut self, arcs: usize, divide: impl Fn(f64, f64) -> f64) {
        let paths = &self.paths[..];
        let onward = &mut self.onward[..];
        let loads = &mut self.loads[..];
        for arc in self.arcs[..arcs].iter().rev() {
            let share = divide(paths[arc.from as usize], paths[arc.to as usize]);
            let load = share * (1.0 + onward[arc.to as usize]);
            loads[arc.port as usize] += load;
            onward[arc.from as usize] += load;
        }
    }
}

/// ln(eᵃ + eᵇ), of which at least one is finite.
fn add_logarithms(a: f64, b: f64) -> f64 {
    a.max(b) + (-(a - b).abs()).exp().ln_1p()
}
