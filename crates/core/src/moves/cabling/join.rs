//! Joins the components of a graph under constraints, with as few changes to the start graph as it can find.

use std::collections::HashSet;

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::graph::{Cabling, Edge, Rewiring};
use super::mover::rotated;
use crate::graph::partition::Partition;
use crate::problem::constraints::Adjacency;
use crate::support::halt::{Halt, Halted};

/// Joining gives up after this many rounds in a row without progress, or once they have gone through this many edges.
const MOST_IDLE_ROUNDS: usize = 200;
const MOST_IDLE_EDGES: usize = 1_000_000;
const FEWEST_IDLE_ROUNDS: usize = 8;

/// Returns whether the graph is connected now. It must have no symmetry.
pub fn join(cabling: &mut Cabling, rng: &mut impl Rng, halt: &Halt) -> Result<bool, Halted> {
    let patience = MOST_IDLE_EDGES / cabling.rules().problem().edges();
    let patience = patience.clamp(FEWEST_IDLE_ROUNDS, MOST_IDLE_ROUNDS);
    let mut fewest = usize::MAX;
    let mut idle_rounds = 0;
    loop {
        halt.check()?;
        let count = cabling.components().count();
        idle_rounds = if count < fewest { 0 } else { idle_rounds + 1 };
        fewest = fewest.min(count);
        if count == 1 || idle_rounds > patience {
            return Ok(count == 1);
        }
        let mut round = Round::new(cabling, rng);
        round.join_parts(rng);
        if round.parts.count() == count {
            round.shake(rng);
        }
    }
}

/// A port for a new edge.
#[derive(Clone, Copy)]
struct Port {
    /// The edge that has to make way.
    cut: Option<Edge>,
    /// 1 if that is an edge of the start graph.
    changes: usize,
}

/// With a random spanning forest, whose edges hold the parts together while any others are removed.
struct Round<'a> {
    cabling: &'a mut Cabling,
    parts: Partition,
    forest: HashSet<Edge>,
    nodes: Vec<u32>,
}

impl<'a> Round<'a> {
    fn new(cabling: &'a mut Cabling, rng: &mut impl Rng) -> Self {
        let mut edges: Vec<Edge> = cabling.edges().collect();
        edges.shuffle(rng);
        // The dearest edges go into the forest first, which leaves the cheapest to spare.
        edges.sort_by_cached_key(|&(u, v)| {
            (cabling.may_remove(u, v), !cabling.rules().is_original(u, v))
        });
        let mut parts = Partition::of(cabling.nodes().len(), []);
        edges.retain(|&(u, v)| parts.join(u, v));
        let mut nodes: Vec<u32> = cabling.nodes().collect();
        nodes.shuffle(rng);
        Self {
            cabling,
            parts,
            forest: edges.into_iter().collect(),
            nodes,
        }
    }

    /// The cheapest joins first. Where changes are scarce, a round pays for one, since that frees ports for others.
    fn join_parts(&mut self, rng: &mut impl Rng) {
        let mut strays = self.parts.outside_largest();
        strays.shuffle(rng);
        let largest = self.parts.largest();
        let count = self.parts.count();
        let is_scarce = !self
            .cabling
            .rules()
            .affords(self.cabling.changes() + 2 * count);
        for waste in 0..=2 {
            for &node in &strays {
                if is_scarce && waste > 0 && self.parts.count() < count {
                    return;
                } else if self.parts.find(node) != self.parts.find(largest) {
                    self.join_at(node, waste, rng);
                }
            }
        }
    }

    fn join_at(&mut self, node: u32, waste: usize, rng: &mut impl Rng) {
        if self
            .port(node, node)
            .is_none_or(|port| port.changes > waste)
        {
            return;
        }
        let rules = self.cabling.rules().clone();
        let nodes = std::mem::take(&mut self.nodes);
        let candidates: Box<dyn Iterator<Item = u32>> = match rules.reach() {
            Some(reach) => Box::new(rotated(reach.partners(node), rng).chain(reach.around(node))),
            None => Box::new(rotated(&nodes, rng)),
        };
        for other in candidates {
            if self.parts.find(other) == self.parts.find(node) || !self.cabling.may_add(node, other)
            {
                continue;
            }
            if let (Some(own), Some(far)) = (self.port(node, other), self.port(other, node))
                && own.changes + far.changes <= waste
                && self.link((node, other), [own.cut, far.cut])
            {
                self.parts.join(node, other);
                self.forest.insert(ordered(node, other));
                break;
            }
        }
        self.nodes = nodes;
    }

    /// The cheapest port at `node` that splits no part. It prefers to free a node that `partner` can link to as well.
    fn port(&self, node: u32, partner: u32) -> Option<Port> {
        if self.cabling.has_free_port(node) {
            return Some(Port {
                cut: None,
                changes: 0,
            });
        }
        let changes = |other: u32| usize::from(self.cabling.rules().is_original(node, other));
        let spare =
            (self.removable(node)).filter(|&other| !self.forest.contains(&ordered(node, other)));
        let other =
            spare.min_by_key(|&other| (changes(other), !self.cabling.may_add(other, partner)))?;
        Some(Port {
            cut: Some((node, other)),
            changes: changes(other),
        })
    }

    fn removable(&self, node: u32) -> impl Iterator<Item = u32> + '_ {
        let others = self.cabling.neighbours(node).iter().copied();
        others.filter(move |&other| self.cabling.may_remove(node, other))
    }

    /// Forces one edge in at each small part, and at one node of the largest, so that free ports and cycles move on.
    fn shake(&mut self, rng: &mut impl Rng) {
        let mut shaken = HashSet::new();
        for node in self.nodes.clone() {
            let part = self.parts.find(node);
            if !shaken.contains(&part) && self.force_edge(node, rng).is_some() {
                shaken.insert(part);
            }
        }
    }

    fn force_edge(&mut self, node: u32, rng: &mut impl Rng) -> Option<()> {
        let reach = self.cabling.rules().reach();
        let partners = reach.map_or(&self.nodes[..], |reach| reach.partners(node));
        let other = *partners.choose(rng)?;
        let mut cut = |end: u32| match self.port(end, end) {
            Some(port) => Some(port.cut),
            None => {
                let removable: Vec<u32> = self.removable(end).collect();
                Some(Some((end, *removable.choose(rng)?)))
            }
        };
        let cuts = [cut(node)?, cut(other)?];
        (self.cabling.may_add(node, other) && self.link((node, other), cuts)).then_some(())
    }

    fn link(&mut self, (u, v): Edge, cuts: [Option<Edge>; 2]) -> bool {
        let mut rewiring = Rewiring::adding(u, v);
        rewiring.removed.extend(cuts.into_iter().flatten());
        self.cabling.apply(&rewiring).is_some()
    }
}

fn ordered(u: u32, v: u32) -> Edge {
    (u.min(v), u.max(v))
}
