//! Random rooms whose limits are drawn tight around a network that meets them.

use fewhops_core::{
    Cable, Design, Graph, Hardware, Metric, NamedGraph, Names, Nodes, Position, Prices,
};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

pub const PRICES: &str = "type,max_length,price,price_per_length\ncopper,3,100,\nfibre,,500,2.5\n";

type Ends = [u32; 2];

/// Four switches to a rack, and racks in rows.
pub fn racks(order: usize, racks_per_row: usize) -> Vec<Position> {
    let position = |node: usize| {
        let (row, column) = (node / 4 / racks_per_row, node / 4 % racks_per_row);
        [
            0.6 * column as f64,
            2.4 * row as f64,
            0.4 * (node % 4) as f64,
        ]
    };
    (0..order).map(position).collect()
}

pub fn names(order: usize) -> Names {
    Names::new((0..order).map(|node| format!("s{node}")).collect()).expect("the numbers differ")
}

pub fn prices() -> Prices {
    Prices::read(PRICES.as_bytes())
        .expect("it is a price list")
        .0
}

/// With mixed ports, nodes of one port, parallel cables, and perhaps a start graph of which one node retires.
pub fn planted_room(most_switches: usize, seed: u64) -> Design {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let mut design = Design::default();
    let switches = rng.random_range(3..=most_switches);
    let order = switches + rng.random_range(0..=switches) * rng.random_range(0..3);
    let mut positions = racks(switches, rng.random_range(1..8));
    positions.shuffle(rng);
    for _ in switches..order {
        positions.push(positions[rng.random_range(0..switches)]);
    }
    let length =
        |&[u, v]: &Ends| Metric::Manhattan.between(positions[u as usize], positions[v as usize]);
    let mut near_cable = |node: usize, among: usize| {
        let mut cables = Vec::from_iter((0..among as u32).map(|other| [other, node as u32]));
        cables.sort_by(|left, right| length(left).total_cmp(&length(right)));
        cables[rng.random_range(0..among.min(3))]
    };
    let mut planted = Vec::from_iter((1..order).map(|node| near_cable(node, node.min(switches))));
    for node in (1..switches).cycle().take(switches * (seed as usize % 4)) {
        planted.push(near_cable(node, node));
    }
    let mut ports = vec![0; order];
    planted
        .iter()
        .flatten()
        .for_each(|&end| ports[end as usize] += 1);
    let most_idle = rng.random_range(0..3);
    (ports[..switches].iter_mut()).for_each(|own| *own += rng.random_range(0..=most_idle));

    let nodes = Nodes::new(names(order)).with_ports(ports.iter().copied().map(Some).collect());
    design.nodes = (nodes.and_then(|nodes| nodes.with_positions(positions.clone()))).ok();
    let longest = planted.iter().map(length).fold(0.1, f64::max);
    design.max_length = rng.random::<bool>().then_some(longest);
    let (mut bought, mut pulled) = (planted.clone(), Vec::new());
    if rng.random_ratio(2, 3) {
        bought.shuffle(rng);
        let mut start = bought.split_off(rng.random_range(0..=planted.len() / 3));
        start
            .iter()
            .flatten()
            .for_each(|&end| ports[end as usize] -= 1);
        // The node after the last is the one that retires.
        ports.push(rng.random_range(0..4));
        for _ in 0..2 * order {
            let [u, v] = [(); 2].map(|()| rng.random_range(0..=order));
            if u < v && ports[u] > 0 && ports[v] > 0 && !bought.contains(&[u as u32, v as u32]) {
                (ports[u], ports[v]) = (ports[u] - 1, ports[v] - 1);
                start.push([u as u32, v as u32]);
                pulled.extend((v < order).then_some([u as u32, v as u32]));
            }
        }
        design.start = Some(cabled(order + 1, &start));
        design.retire = vec![format!("s{order}")];
        design.max_changes = rng.random::<bool>().then_some(pulled.len());
    }
    if rng.random_ratio(1, 3) {
        let kept = planted
            .sample(rng, 2)
            .filter(|cable| !pulled.contains(cable));
        design.keep = Some(cabled(order, &Vec::from_iter(kept.copied())));
    }
    if rng.random_ratio(1, 3) {
        design.max_cost = Some(1.2 * prices().bill(bought.iter().map(length)).cost);
        design.prices = Some(prices());
    }
    design
}

/// Each cable has ports of its own number.
fn cabled(order: usize, cables: &[Ends]) -> NamedGraph {
    let mut hardware = Hardware::default();
    let mut edges = Vec::from_iter(cables.iter().map(|&[u, v]| (u, v)));
    edges.sort_unstable();
    edges.dedup();
    let port = |number: usize| Some(format!("p{number}").into());
    let cable = |(number, &ends)| Cable::between_ports(ends, [port(number), port(number)]);
    hardware.cables = Some(cables.iter().enumerate().map(cable).collect());
    let graph = Graph::from_edges(order, &edges).expect("the edges differ");
    NamedGraph::new(graph, Some(names(order))).with_hardware(hardware)
}
