//! The longest way to have each server send to one other, which bounds the throughput of any routing in the worst case.
//!
//! Servers on one switch are alike, so this is a transportation problem between switches. The Hungarian method solves it.

use std::ops::ControlFlow;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use rayon::prelude::*;

use crate::Graph;
use crate::graph::search::BreadthFirst;
use crate::score::fabric::carriers;

/// The distances within a group take 128 MiB. More switches are matched within random groups, which may loosen the bound.
const GROUP: usize = 8192;
/// A long path would take as many rounds as it has nodes. After reading this many distances, the rest is matched greedily.
const MOST_READS: usize = 1 << 31;

/// The hops between switches that all servers' traffic takes together. Every server must reach every other.
pub fn longest(
    graph: &Graph,
    servers: &[u32],
    watch: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), u64> {
    let mut switches = carriers(servers);
    switches.shuffle(&mut Pcg64::seed_from_u64(0));
    let groups = switches.len().div_ceil(GROUP).max(1);
    let (mut hops, mut done) = (0, 0);
    for group in switches.chunks(switches.len().div_ceil(groups).max(1)) {
        let mut distances = Vec::with_capacity(group.len());
        for wave in group.chunks(64 * rayon::current_num_threads()) {
            watch(done as f64 / switches.len() as f64)?;
            distances.par_extend(
                wave.par_iter()
                    .map(|&from| distances_to(group, graph, from)),
            );
            done += wave.len();
        }
        let counts = group.iter().map(|&at| servers[at as usize]).collect();
        hops += Transport::new(&distances, counts).solve();
    }
    ControlFlow::Continue(hops)
}

/// One that is cut off at the highest `u16` only loosens the bound.
fn distances_to(group: &[u32], graph: &Graph, source: u32) -> Vec<u16> {
    let mut search = BreadthFirst::new(graph);
    search.reach(&[source], graph.order());
    let to = |&node: &u32| search.distances[node as usize].min(u16::MAX.into()) as u16;
    group.iter().map(to).collect()
}

/// Each switch is a sender and a receiver. No distance is above the potentials of its two ends together, and servers
/// are matched only where it equals them, so a whole matching is a longest one.
struct Transport<'a> {
    distances: &'a [Vec<u16>],
    of_senders: Vec<i32>,
    of_receivers: Vec<i32>,
    unsent: Vec<u32>,
    unreceived: Vec<u32>,
    /// By receiver, its senders and how many servers of each.
    matched: Vec<Vec<(usize, u32)>>,
    /// Of the last search: by receiver, the sender that led to it; by sender, the receiver that did, or itself at the root.
    reached_from: Vec<Option<usize>>,
    released_by: Vec<Option<usize>>,
    reads: usize,
}

impl<'a> Transport<'a> {
    fn new(distances: &'a [Vec<u16>], servers: Vec<u32>) -> Self {
        let farthest = |row: &Vec<u16>| row.iter().copied().max().map_or(0, i32::from);
        Self {
            distances,
            of_senders: distances.iter().map(farthest).collect(),
            of_receivers: vec![0; servers.len()],
            matched: vec![Vec::new(); servers.len()],
            reached_from: vec![None; servers.len()],
            released_by: vec![None; servers.len()],
            unsent: servers.clone(),
            unreceived: servers,
            reads: 0,
        }
    }

    fn solve(mut self) -> u64 {
        let switches = 0..self.distances.len();
        while self.unsent.iter().any(|&left| left > 0) && self.reads < MOST_READS {
            // A round keeps the marks of its searches, so that it reads each row about once.
            self.reached_from.fill(None);
            self.released_by.fill(None);
            let mut has_gained = false;
            for sender in switches.clone() {
                has_gained |= self.unsent[sender] > 0 && self.send_from(sender);
            }
            if !has_gained {
                self.shift_potentials();
            }
        }
        for sender in switches.clone() {
            while self.unsent[sender] > 0 {
                let open = switches.clone().filter(|&to| self.unreceived[to] > 0);
                let farthest = open.max_by_key(|&to| self.distances[sender][to]);
                self.send_directly(sender, farthest.expect("as many receive as send"));
            }
        }
        let pairs = (self.matched.iter().enumerate())
            .flat_map(|(to, senders)| senders.iter().map(move |&(from, count)| (from, to, count)));
        pairs
            .map(|(from, to, count)| u64::from(count) * u64::from(self.distances[from][to]))
            .sum()
    }

    fn slack(&self, sender: usize, receiver: usize) -> i32 {
        self.of_senders[sender] + self.of_receivers[receiver]
            - i32::from(self.distances[sender][receiver])
    }

    /// Returns whether it has matched any more of the root's servers.
    fn send_from(&mut self, root: usize) -> bool {
        let before = self.unsent[root];
        self.reads += self.distances.len();
        for receiver in 0..self.distances.len() {
            if self.unreceived[receiver] > 0 && self.slack(root, receiver) == 0 {
                self.send_directly(root, receiver);
            }
        }
        if self.unsent[root] < before || self.released_by[root].is_some() {
            return self.unsent[root] < before;
        }
        self.released_by[root] = Some(root);
        let mut stack = vec![root];
        while let Some(sender) = stack.pop() {
            self.reads += self.distances.len();
            for receiver in 0..self.distances.len() {
                if self.slack(sender, receiver) > 0 {
                    continue;
                } else if self.unreceived[receiver] > 0 {
                    self.send_along(root, sender, receiver);
                    return true;
                } else if self.reached_from[receiver].is_none() {
                    self.reached_from[receiver] = Some(sender);
                    for &(other, _) in &self.matched[receiver] {
                        if self.released_by[other].is_none() {
                            self.released_by[other] = Some(receiver);
                            stack.push(other);
                        }
                    }
                }
            }
        }
        false
    }

    fn send_directly(&mut self, sender: usize, receiver: usize) {
        self.send_along(sender, sender, receiver);
    }

    /// Sends as much as it can along the path of the search from `root` to `last`, and on to `end`.
    fn send_along(&mut self, root: usize, last: usize, end: usize) {
        let (mut added, mut removed) = (vec![(last, end)], Vec::new());
        let mut sender = last;
        while sender != root {
            let receiver = self.released_by[sender].expect("the search came by it");
            removed.push((sender, receiver));
            sender = self.reached_from[receiver].expect("the search came by it");
            added.push((sender, receiver));
        }
        let held = removed.iter().map(|&pair| *self.count(pair));
        let count = held.min().unwrap_or(u32::MAX);
        let count = count.min(self.unsent[root]).min(self.unreceived[end]);
        self.unsent[root] -= count;
        self.unreceived[end] -= count;
        added.iter().for_each(|&pair| *self.count(pair) += count);
        removed.iter().for_each(|&pair| *self.count(pair) -= count);
        for (_, receiver) in added {
            self.matched[receiver].retain(|&(_, count)| count > 0);
        }
    }

    fn count(&mut self, (sender, receiver): (usize, usize)) -> &mut u32 {
        let senders = &mut self.matched[receiver];
        let known = senders.iter().position(|&(other, _)| other == sender);
        let index = known.unwrap_or_else(|| {
            senders.push((sender, 0));
            senders.len() - 1
        });
        &mut senders[index].1
    }

    /// After a round in which no search got through, opens the nearest way out of what they reached.
    fn shift_potentials(&mut self) {
        let switches = 0..self.distances.len();
        let senders = Vec::from_iter(
            switches
                .clone()
                .filter(|&at| self.released_by[at].is_some()),
        );
        let (inside, outside): (Vec<usize>, Vec<usize>) =
            switches.partition(|&at| self.reached_from[at].is_some());
        let ways_out = (senders.iter()).flat_map(|&from| outside.iter().map(move |&to| (from, to)));
        let step = ways_out.map(|(from, to)| self.slack(from, to)).min();
        let step = step.expect("a receiver with room was not reached");
        senders.iter().for_each(|&at| self.of_senders[at] -= step);
        inside.iter().for_each(|&at| self.of_receivers[at] += step);
    }
}
