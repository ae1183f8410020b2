//! Joins the components of a graph by idle ports alone, with the shortest cables first.
//!
//! No join takes the last two ports of its two parts, unless it is the last. So if any two nodes may be linked and there
//! are ports enough, the graph always ends up connected.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::graph::Cabling;
use super::rewiring::Edge;
use crate::graph::partition::Partition;
use crate::problem::constraints::Vicinity;
use crate::support::halt::{Halt, Halted};

/// A pass weighs about this many pairs of nodes, within the limits per node and line below.
const MOST_PAIRS: usize = 1_000_000;
const WIDTHS: [usize; 2] = [3, 256];
/// Each pass looks further than the last, since the nodes that are full drop out.
const MOST_PASSES: usize = 8;

pub fn span(cabling: &mut Cabling, halt: &Halt) -> Result<(), Halted> {
    let rules = cabling.rules().clone();
    let mut forest = Forest::new(cabling);
    let cares_for_lengths = rules.limits_lengths() || rules.prices().is_some();
    if let Some(vicinity) = cares_for_lengths.then(|| rules.vicinity()).flatten() {
        for _ in 0..MOST_PASSES {
            halt.check()?;
            let count = forest.parts.count();
            for edge in forest.short_edges(vicinity) {
                forest.join(edge);
            }
            if [1, count].contains(&forest.parts.count()) {
                break;
            }
        }
    }
    forest.grow_from_hubs();
    Ok(())
}

struct Forest<'a> {
    cabling: &'a mut Cabling,
    parts: Partition,
    /// By the node that stands for a part.
    idle_ports: Vec<usize>,
}

impl<'a> Forest<'a> {
    fn new(cabling: &'a mut Cabling) -> Self {
        let mut parts = cabling.components();
        let mut idle_ports = vec![0; cabling.nodes().len()];
        for node in cabling.nodes() {
            idle_ports[parts.find(node) as usize] += cabling.idle_ports(node);
        }
        Self {
            cabling,
            parts,
            idle_ports,
        }
    }

    /// Returns whether it has added the edge.
    fn join(&mut self, (u, v): Edge) -> bool {
        let [left, right] = [u, v].map(|end| self.parts.find(end) as usize);
        let ports = self.idle_ports[left] + self.idle_ports[right];
        let is_joined =
            left != right && (ports > 2 || self.parts.count() == 2) && self.cabling.lay(u, v);
        if is_joined {
            self.parts.join(u, v);
            self.idle_ports[self.parts.find(u) as usize] = ports - 2;
        }
        is_joined
    }

    /// Between near nodes of different parts, the shortest first. Equally long ones come in a sweep across the room,
    /// which leaves no node behind with only full ones around it.
    fn short_edges(&mut self, vicinity: &Vicinity) -> Vec<Edge> {
        let cabling = &*self.cabling;
        let terms = cabling.rules().terms();
        let positions = (terms.positions.as_ref()).expect("they make the vicinity");
        let is_open = |&node: &u32| cabling.idle_ports(node) > 0;
        let mut sweep: Vec<u32> = cabling.nodes().filter(is_open).collect();
        sweep.sort_by(|&left, &right| {
            (positions[left as usize].partial_cmp(&positions[right as usize]))
                .expect("positions are numbers")
        });
        let mut turns = vec![0; positions.len()];
        (0u32..)
            .zip(&sweep)
            .for_each(|(turn, &node)| turns[node as usize] = turn);

        let [narrowest, widest] = WIDTHS;
        let width = (MOST_PAIRS / sweep.len().max(1)).clamp(narrowest, widest);
        let mut edges = Vec::new();
        for line in vicinity.lines() {
            let open = line.iter().copied().filter(is_open);
            let open = Vec::from_iter(open.map(|node| (node, self.parts.find(node))));
            for (index, &(u, part)) in open.iter().enumerate() {
                for &(v, other_part) in open[index + 1..].iter().take(width) {
                    if part != other_part && cabling.leads_on(u, v) && terms.reaches(u, v) {
                        let [first, second] = [u, v].map(|end| turns[end as usize]);
                        // Rounding makes lengths equal that differ only by the noise of their last digits.
                        let length = (terms.length(u, v) as f32).to_bits();
                        edges.push((length, first.min(second), first.max(second)));
                    }
                }
            }
        }
        edges.sort_unstable();
        edges.dedup();
        let ends = |(_, first, second)| (sweep[first as usize], sweep[second as usize]);
        edges.into_iter().map(ends).collect()
    }

    /// The parts with the most idle ports come first, and each hangs on the earliest port. That keeps the tree shallow.
    fn grow_from_hubs(&mut self) {
        let is_open = |&node: &u32| self.cabling.idle_ports(node) > 0;
        let open = self.cabling.nodes().filter(is_open);
        let mut open = Vec::from_iter(open.map(|node| (self.parts.find(node), node)));
        open.sort_by_key(|&(part, _)| (Reverse(self.idle_ports[part as usize]), part));
        let mut hooks = VecDeque::new();
        for members in open.chunk_by(|left, right| left.0 == right.0) {
            while (hooks.front()).is_some_and(|&hook| self.cabling.idle_ports(hook) == 0) {
                hooks.pop_front();
            }
            if (hooks.front()).is_none_or(|&hook| self.join((hook, members[0].1))) {
                hooks.extend(members.iter().map(|&(_, node)| node));
            }
        }
    }
}
