//! Orders the steps. A cable is pulled only when its port is needed, and if at all possible only while it lies on a cycle.

use std::collections::VecDeque;
use std::iter::repeat_n;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use super::step::{Action, Step};
use crate::Cable;
use crate::graph::builder::Builder;
use crate::graph::neighbours::Neighbours;
use crate::graph::probe::Probe;

/// While an order cuts the network, others are tried until they have gone through this many cables, or are this many.
const MOST_CABLES: usize = 500_000;
const MOST_TRIES: usize = 200;
/// When no cable can be added safely, one in this many is added anyway before all are tried again.
const WAITING_PER_FORCED: usize = 64;

/// `start` and `goal` are in ascending order. The `retired` nodes come after those that have `ports`.
pub fn steps(start: &[Cable], goal: &[(u32, u32)], ports: &[u32], retired: usize) -> Vec<Step> {
    let (mut old, mut new) = (Vec::new(), Vec::new());
    let mut goal = goal.iter().map(|&ends| <[u32; 2]>::from(ends)).peekable();
    for cable in start {
        new.extend(std::iter::from_fn(|| {
            goal.next_if(|&ends| ends < cable.ends)
        }));
        old.extend(goal.next_if_eq(&cable.ends).is_none().then_some(cable));
    }
    new.extend(goal);

    let mut rng = Pcg64::seed_from_u64(0);
    let mut best = (usize::MAX, Vec::new());
    for _ in 0..(MOST_CABLES / (start.len() + new.len() + 1)).clamp(1, MOST_TRIES) {
        let mut site = Site::new(start, &old, &new, ports, retired);
        site.work();
        if site.cuts < best.0 {
            best = (site.cuts, site.steps);
        }
        if best.0 == 0 {
            break;
        }
        old.shuffle(&mut rng);
        new.shuffle(&mut rng);
    }
    best.1
}

/// The network while the work goes on.
struct Site<'a> {
    old: &'a [&'a Cable],
    new: &'a [[u32; 2]],
    ports: &'a [u32],
    /// By node, the indices of the cables that are still to be pulled and added there.
    to_pull: Vec<Vec<usize>>,
    to_add: Vec<Vec<usize>>,
    /// With and without the retired nodes, which may have failed or may still carry traffic.
    cables: Builder,
    staying: Builder,
    probe: Probe,
    freed_ports: Vec<Vec<Box<str>>>,
    steps: Vec<Step>,
    /// The cables that were pulled although they lay on no cycle.
    cuts: usize,
}

impl<'a> Site<'a> {
    fn new(
        start: &[Cable],
        old: &'a [&'a Cable],
        new: &'a [[u32; 2]],
        ports: &'a [u32],
        retired: usize,
    ) -> Self {
        let order = ports.len() + retired;
        let mut site = Self {
            old,
            new,
            ports,
            to_pull: by_node(order, old.iter().map(|cable| cable.ends)),
            to_add: by_node(order, new.iter().copied()),
            cables: Builder::with_ports(repeat_n(0, order)),
            staying: Builder::with_ports(repeat_n(0, order)),
            probe: Probe::new(order),
            freed_ports: vec![Vec::new(); order],
            steps: Vec::new(),
            cuts: 0,
        };
        start.iter().for_each(|cable| site.link(cable.ends));
        for indices in &mut site.to_pull {
            // The cables of retired nodes are missed least.
            indices.sort_by_key(|&index| (old[index].ends[1] as usize) < ports.len());
        }
        site
    }

    fn work(&mut self) {
        let mut waiting: Vec<usize> = (0..self.new.len()).collect();
        let mut forced = 0;
        while !waiting.is_empty() {
            waiting.sort_by_cached_key(|&index| self.full_ends(index));
            for (turn, &index) in waiting.iter().enumerate() {
                if self.is_waiting(index) {
                    self.add_chain(index, turn < forced);
                }
            }
            let count = waiting.len();
            waiting.retain(|&index| self.is_waiting(index));
            forced = usize::from(waiting.len() == count) * count.div_ceil(WAITING_PER_FORCED);
        }
        for (index, cable) in self.old.iter().enumerate() {
            if self.to_pull[cable.ends[0] as usize].contains(&index) {
                self.unlink(cable.ends);
                self.note_pull(index);
            }
        }
    }

    /// Adds the cable if it can, and goes on at the ports that this has freed, so that few lie idle at a time.
    fn add_chain(&mut self, first: usize, is_forced: bool) {
        let mut freed = VecDeque::from(self.add(first, is_forced).unwrap_or_default());
        while let Some(node) = freed.pop_front() {
            let mut choices = self.to_add[node as usize].clone();
            choices.sort_by_key(|&index| self.full_ends(index));
            if !self.is_full(node) {
                freed.extend(
                    (choices.into_iter().find_map(|index| self.add(index, false)))
                        .unwrap_or_default(),
                );
            }
        }
    }

    /// Returns the other nodes at which it has freed a port, or `None` if it has done nothing.
    fn add(&mut self, index: usize, is_forced: bool) -> Option<Vec<u32>> {
        let ends = self.new[index];
        // Two new nodes that are linked only to each other would be a piece apart.
        let is_island = ends
            .iter()
            .all(|&end| self.cables.neighbours(end).is_empty());
        let mut pulls = Vec::new();
        if (is_island && !is_forced) || !self.make_room(&ends, 0, &mut pulls) {
            let cuts = (0..=2).find(|&cuts| is_forced && self.make_room(&ends, cuts, &mut pulls));
            self.cuts += cuts?;
        }
        pulls.iter().for_each(|&pull| self.note_pull(pull));
        self.link(ends);
        let ports = ends.map(|end| {
            self.to_add[end as usize].retain(|&other| other != index);
            self.freed_ports[end as usize].pop()
        });
        self.steps.push(Step {
            action: Action::Add,
            cable: Cable::between_ports(ends, ports),
        });
        let pulled = pulls.into_iter().flat_map(|pull| self.old[pull].ends);
        Some(pulled.filter(|node| !ends.contains(node)).collect())
    }

    /// Unlinks a cable at each of `ends` that is full, with at most so many cuts. If it cannot, it changes nothing.
    fn make_room(&mut self, ends: &[u32], cuts: usize, pulls: &mut Vec<usize>) -> bool {
        let Some((&end, rest)) = ends.split_first() else {
            return true;
        };
        if !self.is_full(end) {
            return self.make_room(rest, cuts, pulls);
        }
        for index in self.to_pull[end as usize].clone() {
            let ends = self.old[index].ends;
            self.unlink(ends);
            pulls.push(index);
            let cuts_left = cuts.checked_sub(usize::from(!self.is_bypassed(ends)));
            if cuts_left.is_some_and(|cuts| self.make_room(rest, cuts, pulls)) {
                return true;
            }
            pulls.pop();
            self.link(ends);
        }
        false
    }

    /// Whether the network can do without a cable that has just been unlinked.
    fn is_bypassed(&mut self, [u, v]: [u32; 2]) -> bool {
        if self.stays(v) {
            return self.probe.connects(&self.staying, u, v);
        }
        // The retired nodes must not have been the only way from `u` to some other node that stays.
        let mut retired = vec![v];
        let mut index = 0;
        while let Some(&node) = retired.get(index) {
            index += 1;
            for &next in self.cables.neighbours(node) {
                if !self.stays(next) && !retired.contains(&next) {
                    retired.push(next);
                } else if self.stays(next) {
                    return self.probe.connects(&self.cables, u, v);
                }
            }
        }
        true
    }

    fn note_pull(&mut self, index: usize) {
        let cable = self.old[index].clone();
        for (end, port) in cable.ends.into_iter().zip(&cable.ports) {
            self.to_pull[end as usize].retain(|&other| other != index);
            self.freed_ports[end as usize].extend(port.clone());
        }
        self.steps.push(Step {
            action: Action::Remove,
            cable,
        });
    }

    fn link(&mut self, [u, v]: [u32; 2]) {
        self.cables.link(u, v);
        if self.stays(v) {
            self.staying.link(u, v);
        }
    }

    fn unlink(&mut self, [u, v]: [u32; 2]) {
        self.cables.unlink(u, v);
        self.staying.unlink(u, v);
    }

    fn stays(&self, node: u32) -> bool {
        (node as usize) < self.ports.len()
    }

    fn is_full(&self, node: u32) -> bool {
        let ports = self.ports.get(node as usize);
        ports.is_none_or(|&ports| self.cables.neighbours(node).len() >= ports as usize)
    }

    fn full_ends(&self, index: usize) -> usize {
        self.new[index]
            .iter()
            .filter(|&&end| self.is_full(end))
            .count()
    }

    fn is_waiting(&self, index: usize) -> bool {
        self.to_add[self.new[index][0] as usize].contains(&index)
    }
}

fn by_node(order: usize, cables: impl Iterator<Item = [u32; 2]>) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); order];
    for (index, ends) in cables.enumerate() {
        ends.into_iter()
            .for_each(|end| lists[end as usize].push(index));
    }
    lists
}
