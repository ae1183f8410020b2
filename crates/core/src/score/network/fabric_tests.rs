//! The figures of servers and parallel cables against slow counts.

use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::connectivity::edge_connectivity;
use super::failures::Failures;
use super::*;
use crate::score::hops::Hops;
use crate::score::measure::Sources;
use crate::support::halt::Halt;
use crate::testing::{any_graph, config};
use crate::{Cable, Hardware, Problem};

/// Up to `most` servers on each node, and now and then a second or third cable.
fn equipped(graph: &Graph, most: u32, seed: u64) -> Hardware {
    let mut rng = Pcg64::seed_from_u64(seed);
    let servers = graph.nodes().map(|_| rng.random_range(0..=most)).collect();
    let mut copies = || rng.random_range(0..7usize).saturating_sub(3).max(1);
    let bundle = |edge: (u32, u32)| vec![Cable::new(edge.into()); copies()];
    Hardware {
        cables: Some(graph.edges().flat_map(bundle).collect()),
        servers: Some(servers),
        radix: None,
    }
}

/// By target, every shortest path from `source` as a list of ports.
fn shortest_paths(graph: &Graph, source: u32) -> Vec<Vec<Vec<usize>>> {
    let mut paths = vec![Vec::new(); graph.order()];
    let mut layer = vec![(source, Vec::new())];
    while !layer.is_empty() {
        for (end, path) in &layer {
            paths[*end as usize].push(path.clone());
        }
        let mut next = Vec::new();
        for (end, path) in layer {
            let onward = graph.ports(end).zip(graph.neighbours(end));
            let onward = onward.filter(|&(_, &to)| paths[to as usize].is_empty());
            next.extend(onward.map(|(port, &to)| (to, [&path[..], &[port]].concat())));
        }
        layer = next;
    }
    paths
}

/// The switch of each server.
fn seats(fabric: &Fabric) -> Vec<usize> {
    let on = |(at, &count): (usize, &u32)| vec![at; count as usize];
    fabric.servers().iter().enumerate().flat_map(on).collect()
}

/// The cables between the nodes in `side`, which is a set of bits, and the others.
fn across(fabric: &Fabric, side: u32) -> usize {
    let is_cut = |&(u, v): &(u32, u32)| (side >> u ^ side >> v) & 1 == 1;
    fabric.cables().edges().filter(is_cut).count()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn throughput_and_hops_equal_a_count_of_paths(graph in any_graph(20), seed: u64) {
        let fabric = Fabric::new(&graph, &equipped(&graph, 5, seed), None);
        let seats = seats(&fabric);
        let paths = Vec::from_iter(graph.nodes().map(|from| shortest_paths(fabric.cables(), from)));
        let mut loads = vec![0.0; 2 * fabric.cable_count()];
        let mut hops = Vec::new();
        for (from, to) in (0..seats.len()).flat_map(|from| (0..seats.len()).map(move |to| (from, to))) {
            let paths = &paths[seats[from]][seats[to]];
            paths.iter().flatten().for_each(|&port| loads[port] += 1.0 / paths.len() as f64);
            hops.extend((from != to).then(|| paths.first().map(|path| path.len() as u32 + 2)));
        }
        let rates = Network::of_fabric(&fabric).rates;
        let found = fabric.hops(Sources::All, &Halt::default()).unwrap();
        let Some(hops) = hops.into_iter().collect::<Option<Vec<u32>>>() else {
            prop_assert_eq!((found, rates.throughput), (Hops::DISCONNECTED, Some(0.0)));
            return Ok(());
        };
        let highest = loads.into_iter().fold(0.0, f64::max);
        if highest == 0.0 {
            prop_assert_eq!(rates, Rates::default());
            return Ok(());
        }
        let aspl = f64::from(hops.iter().sum::<u32>()) / hops.len() as f64;
        prop_assert_eq!(found, Hops::new(hops.into_iter().max(), Some(aspl)));
        prop_assert!((rates.throughput.unwrap() * highest / (seats.len() - 1) as f64 - 1.0).abs() < 1e-9);
        prop_assert!(rates.throughput <= rates.throughput_bound);
        let score = fabric.server_score(found).unwrap();
        prop_assert!(score.server_aspl_bound <= aspl && score.server_diameter_bound <= found.diameter);
    }

    #[test]
    fn the_matching_is_the_longest_of_all(order in 3..9usize, degree in 2..4usize, seed: u64) {
        // Some edges are left out, since in a regular graph every node is soon as far out as any other.
        let regular = Graph::random(Problem::new(order, degree.min(order - 1)).unwrap(), seed);
        let graph = Graph::from_edges(order, &Vec::from_iter(regular.edges().skip(degree - 1))).unwrap();
        let fabric = Fabric::new(&graph, &equipped(&graph, 3, seed), None);
        let seats = seats(&fabric);
        prop_assume!(seats.len() <= 14 && graph.components().len() == 1);
        let paths = Vec::from_iter(graph.nodes().map(|from| shortest_paths(&graph, from)));
        // By the set of receivers, the most hops that as many of the first senders can take.
        let mut most = vec![0; 1 << seats.len()];
        for set in 1..most.len() {
            let from = seats[set.count_ones() as usize - 1];
            let with_last = |to: usize| most[set ^ 1 << to] + paths[from][seats[to]][0].len() as u64;
            most[set] = (0..seats.len()).filter(|to| set >> to & 1 == 1).map(with_last).max().unwrap();
        }
        let found = matching::longest(&graph, fabric.servers(), &mut |_| ControlFlow::Continue(()));
        prop_assert_eq!(found.continue_value(), most.pop());
    }

    #[test]
    fn cuts_equal_the_least_of_all_sides(graph in any_graph(11), seed: u64) {
        let fabric = Fabric::new(&graph, &equipped(&graph, 1, seed), None);
        let sides = 1..(1 << graph.order()) - 1;
        let least = sides.clone().map(|side| across(&fabric, side)).min();
        prop_assert_eq!(Some(edge_connectivity(fabric.cables())), least);
        let seats = seats(&fabric);
        prop_assume!(seats.len() > 1);
        let is_half = |side: &u32| seats.iter().filter(|&&at| side >> at & 1 == 1).count() == seats.len() / 2;
        let least = sides.filter(is_half).map(|side| across(&fabric, side) as u64).min();
        prop_assert_eq!(Network::of_fabric(&fabric).server_bisection_at_most, least);
    }
}

#[test]
fn hops_between_servers_span_several_stripes() {
    for (order, degree) in [(700, 2), (600, 5)] {
        let graph = Graph::random(Problem::new(order, degree).unwrap(), 1);
        let fabric = Fabric::new(&graph, &equipped(&graph, 9, 1), None);
        let load = Traffic::of(&fabric).measure_here(&Halt::default()).unwrap();
        let pairs = fabric.server_count() * (fabric.server_count() - 1);
        let aspl = 2.0 + load.at_ports.iter().sum::<f64>() / pairs as f64;
        assert!((fabric.hops(Sources::All, &Halt::default()).unwrap().aspl - aspl).abs() < 1e-9);
    }
}

#[test]
fn one_node_of_each_orbit_gives_the_loads_of_all() {
    // A generalised Petersen graph: a ring and a star polygon of 13 nodes each, joined by spokes.
    let mut graph = Graph::with_capacity(78);
    for (own, other, step) in [(0, 13, 1), (13, 0, 4)] {
        let row = |at: u32| {
            [
                own + (at + step) % 13,
                other + at,
                own + (at + 13 - step) % 13,
            ]
        };
        (0..13).for_each(|at| graph.push_node(row(at)));
    }
    let fabric = Fabric::plain(&graph);
    let [of_all, of_two] = [26, 2].map(|orbits| {
        let traffic = Traffic {
            orbits,
            ..Traffic::of(&fabric)
        };
        traffic.measure_here(&Halt::default()).unwrap().at_ports
    });
    for (port, load) in of_all.into_iter().enumerate() {
        assert!((load - of_two[port / 39 * 3 + port % 3]).abs() < 1e-9);
    }
}

#[test]
fn a_ring_survives_the_loss_of_one_cable_and_no_more() {
    let ring = Graph::random(Problem::new(40, 2).unwrap(), 1);
    let found = Failures::measure(&Fabric::plain(&ring), 0, &mut |_| ControlFlow::Continue(()));
    let Failures {
        edge_connectivity,
        failures,
    } = found.continue_value().unwrap();
    assert_eq!((edge_connectivity, failures[0].links_lost), (2, 1));
    // What is left is a path, whose middle edge carries 20 × 20 pairs.
    assert_eq!(
        (failures[0].diameter, failures[0].throughput_min),
        (Some(39), Some(39.0 / 400.0))
    );
    assert!((failures[0].aspl.unwrap() - 41.0 / 3.0).abs() < 1e-9);
    assert_eq!(
        (failures[1].disconnected, failures[1].throughput),
        (20, Some(0.0))
    );
}
