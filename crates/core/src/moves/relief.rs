//! Forecasts what edge swaps do to the loads, from the paths of one and two hops, so that thousands can be compared.
//!
//! The energy is the sum of a high power of the loads. To first order, each edge then charges a toll for more load,
//! and a pair of switches pays the mean toll of its paths. The four edges of a swap change those tolls all but
//! independently, so a swap's forecast is a sum of four terms.

use crate::Graph;
use crate::graph::swap::Swap;

/// Past this, the table of pairs is too large for a chain.
const MOST_NODES: usize = 2048;
/// A higher power tells the busiest edges better, but makes the first order a poorer guide.
const POWER: i32 = 16;

/// The paths of two hops between two nodes.
#[derive(Clone, Copy, Default)]
struct Pair {
    paths: f32,
    /// Of all those paths together.
    toll: f32,
    /// 1 unless the two are joined or the same, in which case they use no such path.
    is_apart: f32,
}

pub struct Relief {
    order: usize,
    servers: Vec<f32>,
    /// By node, its neighbours with the toll of the edge to each.
    edges: Vec<Vec<(usize, f32)>>,
    pairs: Vec<Pair>,
    /// What a pair pays that is further apart, and the mean load that such pairs put on an edge.
    far_toll: f32,
    far_load: f32,
    highest: f32,
    /// By port, how much the energy falls without its edge.
    gains: Vec<f64>,
}

impl Relief {
    /// For the `loads` at the graph's ports. `None` if the graph is too large.
    pub fn new(graph: &Graph, servers: &[u32], loads: &[f64]) -> Option<Self> {
        let order = Some(graph.order()).filter(|&order| order <= MOST_NODES)?;
        let highest = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let toll =
            |load: &f64| (f64::from(POWER) * (load / highest).powi(POWER - 1) / highest) as f32;
        let mut tolls = loads.iter().map(toll);
        let row = |node| graph.neighbours(node).iter().map(|&next| next as usize);
        let mut relief = Self {
            order,
            servers: servers.iter().map(|&count| count as f32).collect(),
            edges: Vec::from_iter(
                (0..order as u32).map(|node| row(node).zip(&mut tolls).collect()),
            ),
            pairs: Vec::new(),
            far_toll: 3.0 * loads.iter().map(toll).sum::<f32>() / loads.len() as f32,
            far_load: 0.0,
            highest: highest as f32,
            gains: Vec::new(),
        };
        let far = loads.iter().sum::<f64>() - relief.list_pairs();
        relief.far_load = (far / loads.len() as f64) as f32;
        let ports =
            (0..order).flat_map(|node| relief.edges[node].iter().map(move |&edge| (node, edge)));
        let gain = |((a, (b, toll)), &load)| relief.gain_without(a, b, toll, load as f32).into();
        relief.gains = ports.zip(loads).map(gain).collect();
        Some(relief)
    }

    /// The most bytes that it takes at this order, beside those of a few graphs.
    pub fn memory(order: usize) -> u64 {
        (order.min(MOST_NODES).pow(2) * size_of::<Pair>()) as u64
    }

    /// About the nanoseconds of making it, and of finding one swap.
    pub fn work(&self) -> [u64; 2] {
        let (order, ports) = (self.order as u64, self.gains.len() as u64);
        [2 * order * order + 6 * ports * ports / order, 12 * ports]
    }

    /// Returns the load of all pairs within two hops.
    fn list_pairs(&mut self) -> f64 {
        let apart = Pair {
            is_apart: 1.0,
            ..Pair::default()
        };
        self.pairs = vec![apart; self.order * self.order];
        let mut load = 0.0;
        for (node, pairs) in self.pairs.chunks_mut(self.order).enumerate() {
            pairs[node].is_apart = 0.0;
            let mut near = 0.0;
            for &(middle, first) in &self.edges[node] {
                pairs[middle].is_apart = 0.0;
                near += self.servers[middle];
                for &(end, second) in &self.edges[middle] {
                    pairs[end].paths += 1.0;
                    pairs[end].toll += first + second;
                }
            }
            let ends = pairs.iter().zip(&self.servers);
            near += ends
                .map(|(pair, servers)| 2.0 * pair.is_apart * pair.paths.min(1.0) * servers)
                .sum::<f32>();
            load += f64::from(near * self.servers[node]);
        }
        load
    }

    fn mean_toll(&self, paths: f32, toll: f32) -> f32 {
        if paths > 0.0 {
            toll / paths
        } else {
            self.far_toll
        }
    }

    fn energy(&self, load: f32) -> f32 {
        (load / self.highest).powi(POWER)
    }

    fn gain_without(&self, a: usize, b: usize, own: f32, load: f32) -> f32 {
        let direct = self.pairs[a * self.order + b];
        let mut rise =
            self.servers[a] * self.servers[b] * self.mean_toll(direct.paths, direct.toll);
        for (from, over) in [(a, b), (b, a)] {
            for &(end, onward) in &self.edges[over] {
                let Pair {
                    paths,
                    toll,
                    is_apart,
                } = self.pairs[from * self.order + end];
                let change =
                    self.mean_toll(paths - 1.0, toll - own - onward) - (toll - own) / paths;
                rise += is_apart * self.servers[from] * self.servers[end] * change;
            }
        }
        self.energy(load) - rise
    }

    fn rise_with(&self, a: usize, c: usize) -> f32 {
        let (direct, weight) = (
            self.pairs[a * self.order + c],
            self.servers[a] * self.servers[c],
        );
        if direct.is_apart == 0.0 {
            return f32::INFINITY;
        }
        let (mut load, mut rise) = (
            weight + self.far_load,
            -weight * self.mean_toll(direct.paths, direct.toll),
        );
        for (from, over) in [(a, c), (c, a)] {
            for &(end, onward) in &self.edges[over] {
                let Pair {
                    paths,
                    toll,
                    is_apart,
                } = self.pairs[from * self.order + end];
                let weight = is_apart * self.servers[from] * self.servers[end];
                let share = (paths + 1.0).recip();
                load += weight * share;
                rise += weight * ((toll + onward) * share - self.mean_toll(paths, toll));
            }
        }
        rise + self.energy(load)
    }

    /// By port, how much the energy should fall without its edge.
    pub fn gains(&self) -> &[f64] {
        &self.gains
    }

    /// The most promising swap of the edge ab that `is_allowed`.
    pub fn best_swap(&self, (a, b): (u32, u32), is_allowed: impl Fn(Swap) -> bool) -> Option<Swap> {
        let rises =
            |from: u32| Vec::from_iter((0..self.order).map(|to| self.rise_with(from as usize, to)));
        let (from_a, from_b) = (rises(a), rises(b));
        let ports = (0..self.order).flat_map(|c| self.edges[c].iter().map(move |&(e, _)| (c, e)));
        let mut best = (f32::INFINITY, None);
        for ((c, e), &gain) in ports.zip(&self.gains) {
            let rise = from_a[c] + from_b[e] - gain as f32;
            let swap = Swap {
                a,
                b,
                c: c as u32,
                e: e as u32,
            };
            if rise < best.0 && is_allowed(swap) {
                best = (rise, Some(swap));
            }
        }
        best.1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;
    use crate::score::fabric::Fabric;
    use crate::score::network::load::Traffic;
    use crate::support::halt::Halt;

    fn loads(graph: &Graph) -> Vec<f64> {
        let load = Traffic::of(&Fabric::plain(graph)).measure_here(&Halt::default());
        load.unwrap().at_ports
    }

    #[test]
    fn the_best_forecast_swaps_nearly_all_gain_where_blind_ones_often_lose() {
        let graph = Graph::random(Problem::new(60, 11).unwrap(), 1);
        let relief = Relief::new(&graph, &[1; 60], &loads(&graph)).unwrap();
        let energy = |graph: &Graph| {
            loads(graph)
                .iter()
                .map(|load| load.powi(POWER))
                .sum::<f64>()
        };
        let gains = |swap: &Swap| {
            let mut swapped = graph.clone();
            swap.apply(&mut swapped);
            energy(&swapped) < energy(&graph)
        };
        let edges = || graph.edges().step_by(7);
        let best = edges().filter_map(|edge| relief.best_swap(edge, |own| own.is_allowed(&graph)));
        let blind = edges().filter_map(|(a, b)| {
            let mut swaps = graph
                .edges()
                .skip(3 * b as usize)
                .map(|(c, e)| Swap { a, b, c, e });
            swaps.find(|own| own.is_allowed(&graph))
        });
        let (best, blind) = (best.filter(gains).count(), blind.filter(gains).count());
        assert!(
            10 * best > 9 * edges().count() && 3 * blind < 2 * best,
            "{best} {blind}"
        );
    }
}
