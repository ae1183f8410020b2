//! Turns a graph of switches into a fabric: its servers take the ports that its edges leave, and cables take the rest.
//!
//! So a graph says where its servers are, and moving an edge's end from one switch to another moves a server back.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::Rng;
use rand::seq::SliceRandom;

use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::problem::sizing::Sizing;
use crate::score::fabric::total;
use crate::{Cable, Graph, Hardware};

/// How servers are seated where there are more free ports than servers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Seating {
    /// The roomiest switches are filled, since two servers on one switch are the fewest hops apart.
    Packed,
    /// As evenly as they go, so that no switch has more to send than it must.
    Spread,
}

impl Seating {
    /// The servers of each switch. The graph must leave room for them all.
    pub fn servers(self, sizing: Sizing, graph: &Graph) -> Vec<u32> {
        let mut seats = room(sizing, graph);
        if total(&seats) == sizing.servers() {
            return seats;
        }
        let mut roomiest = Vec::from_iter(0..seats.len());
        roomiest.sort_by_key(|&at| Reverse(seats[at]));
        if self == Self::Spread {
            roomiest.reverse();
        }
        let mut left = sizing.servers();
        for (done, at) in roomiest.into_iter().enumerate() {
            let share = match self {
                Self::Packed => left,
                Self::Spread => left / (seats.len() - done) as u64,
            };
            seats[at] = share.min(seats[at].into()) as u32;
            left -= u64::from(seats[at]);
        }
        seats
    }

    /// Where all switches are joined, the ports that are still free become parallel cables.
    pub fn hardware(self, sizing: Sizing, graph: &Graph) -> Hardware {
        let servers = self.servers(sizing, graph);
        let is_complete = 2 * graph.edge_count() == graph.order() * (graph.order() - 1);
        let cables = (self == Self::Spread && is_complete)
            .then(|| parallel_cables(graph, &servers, spare_ports(sizing, graph, &servers)));
        Hardware {
            cables: cables.filter(|cables| cables.len() > graph.edge_count()),
            servers: Some(servers),
            radix: Some(sizing.radix()),
        }
    }
}

/// The ports that the edges leave at each switch.
fn room(sizing: Sizing, graph: &Graph) -> Vec<u32> {
    let free = |links: usize| sizing.radix().saturating_sub(links as u32);
    graph.degrees().map(free).collect()
}

fn spare_ports(sizing: Sizing, graph: &Graph, servers: &[u32]) -> Vec<u32> {
    let seats = room(sizing, graph).into_iter().zip(servers);
    seats.map(|(room, taken)| room - taken).collect()
}

/// The most edges that leave room for the servers on so many switches.
pub fn most_edges(sizing: Sizing, switches: usize) -> usize {
    (switches * sizing.radix() as usize).saturating_sub(sizing.servers() as usize) / 2
}

/// A ring that leaves too little room for the servers, less one edge. Any other graph needs no change.
pub fn with_room(sizing: Sizing, graph: &Graph) -> Option<Graph> {
    let most = most_edges(sizing, graph.order());
    let path = || Graph::from_edges(graph.order(), &Vec::from_iter(graph.edges().take(most)));
    (graph.edge_count() > most).then(|| path().expect("the edges are a graph's"))
}

/// The graph with random edges between the ports that evenly spread servers leave, if there is room for any.
pub fn with_spare_ports_linked(sizing: Sizing, graph: &Graph, rng: &mut impl Rng) -> Option<Graph> {
    let mut spare = spare_ports(sizing, graph, &Seating::Spread.servers(sizing, graph));
    let mut builder = Builder::with_ports(std::iter::repeat_n(0, graph.order()));
    graph.edges().for_each(|(u, v)| builder.link(u, v));
    let mut open: Vec<u32> = graph.nodes().collect();
    let mut has_gained = false;
    // Each round gives a switch one edge at most, so that none is left to link to itself.
    while open.len() > 1 {
        open.retain(|&node| spare[node as usize] > 0);
        open.shuffle(rng);
        let mut waiting = std::mem::take(&mut open);
        while let Some(node) = waiting.pop() {
            let is_stranger = |other: &u32| !builder.neighbours(node).contains(other);
            if let Some(index) = waiting.iter().rposition(is_stranger) {
                let ends = [node, waiting.swap_remove(index)];
                builder.link(ends[0], ends[1]);
                ends.iter().for_each(|&end| spare[end as usize] -= 1);
                open.extend(ends);
                has_gained = true;
            }
        }
    }
    has_gained.then(|| builder.graph())
}

/// Gives the busiest edge of a complete graph another cable, for as long as one with spare ports is left.
fn parallel_cables(graph: &Graph, servers: &[u32], mut spare: Vec<u32>) -> Vec<Cable> {
    let entry = |(u, v): (u32, u32), cables: u32| {
        let pairs = f64::from(servers[u as usize]) * f64::from(servers[v as usize]);
        // Positive floats are in the order of their bits.
        (
            (pairs / f64::from(cables)).to_bits(),
            Reverse((u, v)),
            cables,
        )
    };
    let mut busiest: BinaryHeap<_> = graph.edges().map(|edge| entry(edge, 1)).collect();
    let mut all = Vec::new();
    while let Some((load, Reverse((u, v)), cables)) = busiest.pop() {
        if load > 0 && spare[u as usize] > 0 && spare[v as usize] > 0 {
            spare[u as usize] -= 1;
            spare[v as usize] -= 1;
            busiest.push(entry((u, v), cables + 1));
        } else {
            all.extend(std::iter::repeat_n(Cable::new([u, v]), cables as usize));
        }
    }
    all.sort();
    all
}
