//! The fabrics that a design is held against: a fat tree, a dragonfly and a random graph, for the same servers and radix.

use std::iter::repeat_n;

use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::seating::{Seating, with_room, with_spare_ports_linked};
use crate::problem::sizing::Sizing;
use crate::{Cable, Graph, Hardware, MAX_ORDER, MAX_PORTS, NamedGraph};

/// A folded Clos network of as many levels as it takes, in which every switch below the top has as many cables up as
/// down. `None` at radix 3, or past the limits of a graph.
pub fn fat_tree(sizing: Sizing) -> Option<NamedGraph> {
    let radix = sizing.radix() as usize;
    let half = Some(radix / 2).filter(|&half| half > 1)?;
    let leaves = match sizing.servers() as usize {
        servers if servers <= radix => 1,
        servers => servers.div_ceil(half),
    };
    let mut switches = Some(leaves).filter(|&leaves| leaves <= MAX_ORDER)?;
    let mut cables = Vec::new();
    // A pod is known by its top switches. Each has as many cables upward as the fullest of them has downward.
    let mut pods = Vec::from_iter((0..leaves).map(|leaf| vec![leaf]));
    let mut uplinks = sizing.most_on_each(leaves) as usize;
    while pods.len() > 1 && switches <= MAX_ORDER {
        let downlinks = if pods.len() <= radix { radix } else { half };
        let count = pods.len().div_ceil(downlinks);
        let most = pods.len().div_ceil(count) * uplinks;
        let width = most.div_ceil(downlinks);
        let join = |index: usize| {
            let group = &pods[index * pods.len() / count..(index + 1) * pods.len() / count];
            let first = switches;
            // The tops at one place of their pods share the switches above them, and deal their cables out in turn.
            for place in 0..group[0].len() {
                let ends = group.iter().flat_map(|pod| repeat_n(pod[place], uplinks));
                let above = (switches..switches + width).cycle();
                cables.extend(ends.zip(above).map(<[usize; 2]>::from));
                switches += width;
            }
            Vec::from_iter(first..switches)
        };
        pods = (0..count).map(join).collect();
        uplinks = most.div_ceil(width);
    }
    assemble(sizing, switches, leaves, &cables)
}

/// Groups of switches that are all joined, with the same number of cables between any two groups. It is balanced as
/// Kim, Dally, Scott and Abts advise: a switch has half as many servers, and global cables, as its group has switches.
/// `None` if the radix allows no dragonfly of that size.
pub fn dragonfly(sizing: Sizing) -> Option<NamedGraph> {
    let radix = sizing.radix() as usize;
    let global = (radix + 1) / 4;
    let size = radix + 1 - 2 * global;
    let leaves = (sizing.servers() as usize).div_ceil(global);
    let (size, groups) = (size.min(leaves), leaves.div_ceil(size));
    if groups > size * global + 1 || groups * size * radix > MAX_PORTS {
        return None;
    }
    let between = size * global / (groups - 1).max(1);
    // A group deals its cables to each other group out to its switches in turn.
    let end = |group: usize, other: usize, turn: usize| {
        group * size + ((other + groups - group - 1) % groups * between + turn) % size
    };
    let mut cables = Vec::new();
    for group in 0..groups {
        let members = group * size..(group + 1) * size;
        cables.extend((members.clone()).flat_map(|v| (members.start..v).map(move |u| [u, v])));
        for (other, turn) in
            (0..group).flat_map(|other| (0..between).map(move |turn| (other, turn)))
        {
            // Each further round is turned by one switch, so that it makes no parallel cables.
            let shifted = turn + between / size - turn / size;
            cables.push([end(group, other, turn), end(other, group, shifted)]);
        }
    }
    assemble(sizing, groups * size, groups * size, &cables)
}

/// Evenly spread servers, and random cables between all other ports.
pub fn random(sizing: Sizing, switches: usize, seed: u64) -> Option<NamedGraph> {
    let regular = Graph::random(sizing.problem(switches).ok()?, seed);
    let graph = with_room(sizing, &regular)
        .or_else(|| with_spare_ports_linked(sizing, &regular, &mut Pcg64::seed_from_u64(seed)))
        .unwrap_or(regular);
    let hardware = Seating::Spread.hardware(sizing, &graph);
    Some(NamedGraph::new(graph, None).with_hardware(hardware))
}

/// The servers are spread evenly over the first `leaves` switches.
fn assemble(
    sizing: Sizing,
    switches: usize,
    leaves: usize,
    cables: &[[usize; 2]],
) -> Option<NamedGraph> {
    let cables = Vec::from_iter(
        cables
            .iter()
            .map(|ends| Cable::new(ends.map(|end| end as u32))),
    );
    let mut edges: Vec<(u32, u32)> = cables.iter().map(|cable| cable.ends.into()).collect();
    edges.sort_unstable();
    edges.dedup();
    let before = |at: usize| at.min(leaves) as u64 * sizing.servers() / leaves as u64;
    let hardware = Hardware {
        cables: Some(cables).filter(|cables| cables.len() > edges.len()),
        servers: Some(Vec::from_iter(
            (0..switches).map(|at| (before(at + 1) - before(at)) as u32),
        )),
        radix: Some(sizing.radix()),
    };
    Some(NamedGraph::new(Graph::from_edges(switches, &edges).ok()?, None).with_hardware(hardware))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Network;
    use crate::score::fabric::{Fabric, total};
    use crate::testing::config;

    fn sizing(servers: u64, radix: u32) -> Sizing {
        Sizing::new(servers, radix).unwrap()
    }

    proptest! {
        #![proptest_config(config(150))]

        #[test]
        fn every_baseline_connects_its_servers_within_the_radix(
            servers in 2..400u64, radix in 3..20u32, extra in 0..60usize,
        ) {
            let sizing = sizing(servers, radix);
            let switches = sizing.fewest_switches().max(2) + extra / 3 * (extra % 3);
            let (tree, random) = (fat_tree(sizing), random(sizing, switches, 1));
            prop_assert!(random.is_some() && tree.is_some() == (radix > 3));
            for built in [tree, dragonfly(sizing), random].into_iter().flatten() {
                let seats = built.hardware().servers.as_ref().unwrap();
                prop_assert_eq!(total(seats), servers);
                prop_assert!(built.used_ports().iter().zip(seats).all(|(cables, own)| cables + own <= radix));
                prop_assert_eq!(built.graph().components().len(), 1);
            }
        }
    }

    #[test]
    fn a_full_fat_tree_carries_just_over_the_line_rate_and_every_permutation() {
        for (servers, radix, switches) in [(32, 8, 12), (128, 8, 80), (512, 16, 160), (32, 4, 56)] {
            let tree = fat_tree(sizing(servers, radix)).unwrap();
            assert_eq!(tree.graph().order(), switches);
            let network = Network::of_fabric(&Fabric::new(tree.graph(), tree.hardware(), None));
            // Only the traffic within a leaf spares its uplinks.
            let expected = (servers - 1) as f64 / (servers - u64::from(radix / 2)) as f64;
            assert!((network.rates.throughput.unwrap() - expected).abs() < 1e-9);
            assert_eq!(network.rates.throughput_worst_case_at_most, Some(1.0));
            assert_eq!(network.server_bisection_at_most, Some(servers / 2));
        }
    }

    #[test]
    fn a_full_dragonfly_has_one_cable_between_any_two_groups() {
        // The example of Kim et al.: 72 servers, in 9 groups of 4 switches of radix 7.
        let built = dragonfly(sizing(72, 7)).unwrap();
        let global = built.graph().edges().map(|(u, v)| (u / 4, v / 4));
        let pairs = std::collections::BTreeSet::from_iter(global.filter(|(u, v)| u != v));
        assert_eq!((built.graph().edge_count(), pairs.len()), (9 * 6 + 36, 36));
        assert!(dragonfly(sizing(73, 7)).is_none());
    }
}
