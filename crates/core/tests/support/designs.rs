//! Random combinations of constraints, for the tests of this crate and of the engine.

use fewhops_core::{Design, Graph, Grid, Metric, NamedGraph, Names, Nodes};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// A design of 4 to `most_nodes` nodes, which may be impossible to meet.
pub fn random_design(most_nodes: usize, seed: u64) -> Design {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let mut design = Design::default();
    let order = rng.random_range(4..=most_nodes);
    let degree = rng.random_range(2..order.min(7));
    let grid = Grid::new(order.isqrt(), order / order.isqrt()).filter(|_| rng.random_ratio(1, 4));
    let names = match grid {
        Some(grid) => names(0..(grid.width() * grid.height()) as u32, |node| {
            let height = grid.height() as u32;
            format!("{},{}", node / height, node % height)
        }),
        None => names(0..order as u32, |node| format!("s{node}")),
    };
    let mut ports = vec![degree as u32; names.len()];
    let mut nodes = Nodes::new(names.clone());
    if rng.random() {
        ports.fill_with(|| rng.random_range(1..=degree as u32 + 2));
        nodes = nodes
            .with_ports(ports.iter().copied().map(Some).collect())
            .unwrap();
    }
    if grid.is_none() {
        let side = (order as f64).sqrt();
        let position = |_| [side, side, 1.0].map(|most| rng.random_range(0.0..most));
        nodes = nodes
            .with_positions((0..order).map(position).collect())
            .unwrap();
    }
    design.grid = grid;
    design.nodes = Some(nodes);
    design.degree = Some(degree);
    design.max_length = [None, Some(1.0), Some(2.0), Some(3.0)]
        .choose(rng)
        .copied()
        .flatten();
    design.metric = if rng.random() {
        Metric::Manhattan
    } else {
        Metric::Euclidean
    };
    if rng.random_ratio(2, 3) {
        let old = names.len() - rng.random_range(0..=names.len() / 4);
        design.start = Some(subgraph(&names, &ports, old, 3 * degree * old, rng));
        design.keep_degrees = rng.random_ratio(1, 3);
        design.max_changes = rng.random::<bool>().then(|| rng.random_range(0..=order));
    }
    if rng.random_ratio(1, 3) {
        design.keep = Some(subgraph(&names, &ports, names.len(), order / 3 + 1, rng));
    }
    design
}

fn names(nodes: impl Iterator<Item = u32>, name: impl Fn(u32) -> String) -> Names {
    Names::new(nodes.map(name).collect()).expect("the nodes differ")
}

/// On `order` of the nodes, with those of `draws` random edges that fit the ports.
fn subgraph(all: &Names, ports: &[u32], order: usize, draws: usize, rng: &mut Pcg64) -> NamedGraph {
    let mut nodes: Vec<u32> = (0..all.len() as u32).collect();
    nodes.shuffle(rng);
    nodes.truncate(order);
    let mut free: Vec<u32> = nodes.iter().map(|&node| ports[node as usize]).collect();
    let mut edges = Vec::new();
    for _ in 0..draws {
        let [u, v] = [(); 2].map(|()| rng.random_range(0..order));
        if u < v && free[u] > 0 && free[v] > 0 && !edges.contains(&(u as u32, v as u32)) {
            edges.push((u as u32, v as u32));
            free[u] -= 1;
            free[v] -= 1;
        }
    }
    let graph = Graph::from_edges(order, &edges).expect("the edges differ");
    NamedGraph::new(
        graph,
        Some(names(nodes.into_iter(), |node| all.get(node).to_owned())),
    )
}
